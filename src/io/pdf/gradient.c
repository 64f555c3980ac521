/* Gradients, with the few stops that the designer had.
 *
 * Poppler samples a gradient at up to 256 offsets. The method of Douglas and Peucker finds the
 * stops that keep every sample within STOP_TOLERANCE. */
#include "io/pdf/reader.h"

/* In levels of 255. It is just over the rounding of a sample and of the stops on either side. */
#define STOP_TOLERANCE 1.5

void bt_pdf_add_stop(GArray *stops, double offset, BtColour colour)
{
    double least = stops->len ? g_array_index(stops, BtStop, stops->len - 1).offset : 0;
    g_array_append_val(stops, ((BtStop){fmin(fmax(offset, least), 1), colour}));
}

/* How far a stop is from the ramp between two others, in levels of 255. */
static double deviation(const BtStop *stop, const BtStop *first, const BtStop *last)
{
    double span = last->offset - first->offset,
           t = span > 0 ? (stop->offset - first->offset) / span : 0;
    BtColour c = stop->colour, a = first->colour, b = last->colour;
    return fmax(fmax(fabs(a.r + t * (b.r - a.r) - c.r), fabs(a.g + t * (b.g - a.g) - c.g)),
                fmax(fabs(a.b + t * (b.b - a.b) - c.b),
                     255 * fabs(a.alpha + t * (b.alpha - a.alpha) - c.alpha)));
}

/* The stop between two others that is furthest from their ramp, or NULL if all are near it. */
static const BtStop *find_stray(const BtStop *first, const BtStop *last)
{
    const BtStop *worst = NULL;
    double most = STOP_TOLERANCE;
    for (const BtStop *stop = first + 1; stop < last; stop++)
        if (deviation(stop, first, last) > most)
            most = deviation(worst = stop, first, last);
    return worst;
}

/* Appends the stops that are needed after `first`, up to and with `last`. */
static void keep_needed(GPtrArray *kept, const BtStop *first, const BtStop *last)
{
    const BtStop *stray = find_stray(first, last);
    if (stray) {
        keep_needed(kept, first, stray);
        keep_needed(kept, stray, last);
    } else if (last > first) {
        /* A split may have fallen in the middle of a ramp. */
        if (kept->len > 1 && !find_stray(kept->pdata[kept->len - 2], last))
            g_ptr_array_remove_index(kept, kept->len - 1);
        g_ptr_array_add(kept, (void *)last);
    }
}

BtGradient *bt_pdf_gradient_with_stops(const BtGradient *gradient, const GArray *stops)
{
    const BtStop *all = &g_array_index(stops, BtStop, 0);
    g_autoptr(GPtrArray) kept = g_ptr_array_new();
    g_ptr_array_add(kept, (void *)all);
    keep_needed(kept, all, all + stops->len - 1);
    BtGradient *result = bt_gradient_copy(gradient, (int)kept->len);
    for (guint i = 0; i < kept->len; i++)
        result->stops[i] = *(const BtStop *)kept->pdata[i];
    return result;
}

double bt_pdf_gradient_offset(const BtGradient *self, BtVec place)
{
    BtVec axis = bt_vec_sub(self->end, self->start), p = bt_vec_sub(place, self->start);
    if (!self->radial)
        return bt_vec_dot(p, axis) / bt_vec_dot(axis, axis);
    /* The last circle through the place solves a t² - 2 b t + c = 0. */
    double r = self->start_radius, growth = self->end_radius - r,
           a = bt_vec_dot(axis, axis) - growth * growth, b = bt_vec_dot(p, axis) + r * growth,
           c = bt_vec_dot(p, p) - r * r, q = b + copysign(sqrt(b * b - a * c), b), best = NAN;
    const double roots[] = {q / a, c / q};
    for (int i = 0; i < 2; i++)
        if (isfinite(roots[i]) && r + roots[i] * growth >= 0)
            best = fmax(best, roots[i]);
    return best;
}

static BtColour read_colour(BtPdfFile *file, const BtPdfValue *function, const char *key)
{
    double rgb[3] = {0};
    bt_pdf_get_numbers(file, function, key, rgb, 3);
    if (bt_pdf_length(bt_pdf_get(file, function, key)) == 1)
        rgb[1] = rgb[2] = rgb[0];
    guint8 levels[3];
    for (int i = 0; i < 3; i++)
        levels[i] = (guint8)round(255 * CLAMP(rgb[i], 0, 1));
    return (BtColour){levels[0], levels[1], levels[2], 1};
}

/* The function is one linear ramp, or several that are stitched together. */
static GArray *read_stops(BtPdfFile *file, const BtPdfValue *shading)
{
    const BtPdfValue *function = bt_pdf_get(file, shading, "Function"),
                     *ramps = bt_pdf_get(file, function, "Functions"),
                     *bounds = bt_pdf_get(file, function, "Bounds");
    double domain[] = {0, 1}, ends[] = {0, 1};
    bt_pdf_get_numbers(file, shading, "Domain", domain, 2);
    bt_pdf_get_numbers(file, function, "Domain", ends, 2);
    GArray *stops = g_array_new(FALSE, FALSE, sizeof(BtStop));
    for (int i = 0; i < CLAMP(bt_pdf_length(ramps), 1, BT_MAX_STOPS / 4); i++) {
        const BtPdfValue *ramp = ramps ? bt_pdf_at(file, ramps, i) : function;
        for (int end = 0; end < 2; end++) {
            double t = bt_pdf_number(bt_pdf_at(file, bounds, i - 1 + end), ends[end]);
            bt_pdf_add_stop(stops, (t - domain[0]) / (domain[1] - domain[0]),
                            read_colour(file, ramp, end ? "C1" : "C0"));
        }
    }
    return stops;
}

/* Whether some of the area lies before the start (end 0) or past the end (1). */
static bool reaches_past(const BtGradient *gradient, BtBox area, int end)
{
    const double slack = 1e-3;
    BtAffine from_page = bt_affine_invert(gradient->transform);
    if (gradient->radial && (end ? gradient->end_radius : gradient->start_radius) == 0)
        return false;
    for (int i = 0; !gradient->radial && i < 4; i++) {
        BtVec corner = bt_vec(i & 1 ? area.x1 : area.x0, i & 2 ? area.y1 : area.y0);
        double t = bt_pdf_gradient_offset(gradient, bt_affine_point(from_page, corner));
        if (end ? t > 1 + slack : t < -slack)
            return true;
    }
    return gradient->radial;
}

BtGradient *bt_pdf_read_gradient(BtPdfReader *self, const BtPdfValue *shading, BtAffine map,
                                 BtBox area)
{
    double type = bt_pdf_number(bt_pdf_get(self->file, shading, "ShadingType"), 0), v[6] = {0};
    if (type != 2 && type != 3)
        return NULL;
    bt_pdf_get_numbers(self->file, shading, "Coords", v, 6);
    g_autoptr(BtGradient) plain = bt_gradient_new(1);
    plain->stops[0] = (BtStop){0, BT_BLACK};
    plain->box_units = false;
    plain->transform = map;
    plain->radial = type == 3;
    plain->start = bt_vec(v[0], v[1]);
    plain->end = plain->radial ? bt_vec(v[3], v[4]) : bt_vec(v[2], v[3]);
    plain->start_radius = plain->radial ? v[2] : 0;
    plain->end_radius = v[5];
    g_autoptr(GArray) stops = read_stops(self->file, shading);
    for (int end = 0; end < 2; end++) {
        const BtPdfValue *extend = bt_pdf_get(self->file, shading, "Extend");
        BtStop clear = {end, g_array_index(stops, BtStop, end ? stops->len - 1 : 0).colour};
        clear.colour.alpha = 0;
        if (bt_pdf_is(bt_pdf_at(self->file, extend, end), "true") ||
            !reaches_past(plain, area, end))
            continue;
        /* In a cone, the clear circles past the end would hide the last painted ones. */
        if (end == 1 && plain->radial &&
            bt_vec_distance(plain->start, plain->end) >
                fabs(plain->end_radius - plain->start_radius))
            return NULL;
        g_array_insert_val(stops, end ? stops->len : 0, clear);
    }
    return bt_pdf_gradient_with_stops(plain, stops);
}
