/* Gradients, with their stops and their transparency as the designer had them.
 *
 * Poppler samples a gradient at up to 256 offsets. The method of Douglas and Peucker finds the few
 * stops that keep every sample within STOP_TOLERANCE. PDF has no transparent stops, so programs
 * write a soft mask instead, which Poppler turns into a bitmap. If that bitmap's alpha is a
 * function of the gradient's offset alone, then the function goes back into the stops. */
#include "io/pdf/reader.h"
#include "render/image.h"
#include "render/matrix.h"

/* In levels of 255. It is just over the rounding of a sample and of the stops on either side. */
#define STOP_TOLERANCE 1.5
/* How far a mask's pixel may be from the fitted function, in levels of 255, and the share of the
 * pixels that may be further. */
#define MASK_TOLERANCE 4
#define MAX_STRAY_SHARE 0.01
/* In a mask's pixels: the rim that smoothed edges may have touched. */
#define MASK_RIM 2
#define MAX_SAMPLES_PER_SIDE 512
#define N_BINS 256

static GArray *stops_new(void)
{
    return g_array_new(FALSE, FALSE, sizeof(BtStop));
}

static void add_stop(GArray *stops, double offset, BtColour colour)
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

/* A copy of the gradient with as few of these stops as will do. There must be at least one. */
static BtGradient *with_stops(const BtGradient *gradient, const GArray *stops)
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

/* The offset at a place in the gradient's own space, or NAN where it paints nothing. */
static double offset_at(const BtGradient *self, BtVec place)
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
    GArray *stops = stops_new();
    for (int i = 0; i < CLAMP(bt_pdf_length(ramps), 1, BT_MAX_STOPS / 4); i++) {
        const BtPdfValue *ramp = ramps ? bt_pdf_at(file, ramps, i) : function;
        for (int end = 0; end < 2; end++) {
            double t = bt_pdf_number(bt_pdf_at(file, bounds, i - 1 + end), ends[end]);
            add_stop(stops, (t - domain[0]) / (domain[1] - domain[0]),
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
        double t = offset_at(gradient, bt_affine_point(from_page, corner));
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
    return with_stops(plain, stops);
}

typedef struct {
    double offset, alpha;
} Sample;

static double alpha_of_pixel(const BtBitmap *pixels, int x, int y)
{
    return (pixels->pixels[(size_t)y * pixels->stride + x] >> 24) / 255.0;
}

static void clip_to(cairo_t *cr, const BtPdfPath *path)
{
    const BtVec *p = (const BtVec *)(void *)path->points->data;
    for (const char *verb = path->verbs->str; *verb; p += bt_pdf_verb_n_points(*verb++)) {
        if (*verb == 'M')
            cairo_move_to(cr, p->x, p->y);
        else if (*verb == 'L')
            cairo_line_to(cr, p->x, p->y);
        else if (*verb == 'C')
            cairo_curve_to(cr, p[0].x, p[0].y, p[1].x, p[1].y, p[2].x, p[2].y);
        else
            cairo_close_path(cr);
    }
    cairo_set_fill_rule(cr, path->even_odd ? CAIRO_FILL_RULE_EVEN_ODD : CAIRO_FILL_RULE_WINDING);
    cairo_clip(cr);
}

/* An A8 surface that is opaque where the shape can show within the area. */
static cairo_surface_t *paint_coverage(const BtPdfItem *shape, BtBox area, const BtBitmap *pixels,
                                       BtAffine to_page)
{
    cairo_surface_t *surface =
        cairo_image_surface_create(CAIRO_FORMAT_A8, pixels->width, pixels->height);
    cairo_t *cr = cairo_create(surface);
    bt_cairo_transform(cr, bt_affine_invert(to_page));
    for (guint i = 0; i < shape->clips->len; i++)
        clip_to(cr, shape->clips->pdata[i]);
    /* A shading's own shape is endless, which is past cairo's range. */
    if (shape->fill.on && bt_box_encloses(bt_box_grow(area, bt_vec_magnitude(bt_box_size(area))),
                                          shape->path->bounds))
        clip_to(cr, shape->path);
    cairo_rectangle(cr, area.x0, area.y0, area.x1 - area.x0, area.y1 - area.y0);
    cairo_fill(cr);
    cairo_destroy(cr);
    return surface;
}

/* The pixels of a picture that lie well within the shape. Elsewhere they could be anything. */
static GArray *sample_picture(const BtGradient *gradient, const BtPdfItem *shape, BtBox area)
{
    GArray *samples = g_array_new(FALSE, FALSE, sizeof(Sample));
    BtBitmap pixels = bt_surface_pixels(shape->mask->bitmap->pixels);
    BtAffine to_page = bt_affine_then(bt_affine_scale(1.0 / pixels.width, 1.0 / pixels.height),
                                      shape->mask->map),
             to_gradient = bt_affine_then(to_page, bt_affine_invert(gradient->transform));
    cairo_surface_t *coverage = paint_coverage(shape, area, &pixels, to_page);
    const guint8 *covered = cairo_image_surface_get_data(coverage);
    gssize stride = cairo_image_surface_get_stride(coverage);
    BtVec size = bt_box_size(bt_affine_box(bt_affine_invert(to_page), area));
    int step_x = 1 + (int)(size.x / MAX_SAMPLES_PER_SIDE),
        step_y = 1 + (int)(size.y / MAX_SAMPLES_PER_SIDE);
    for (int y = MASK_RIM; covered && y + MASK_RIM < pixels.height; y += step_y)
        for (int x = MASK_RIM; x + MASK_RIM < pixels.width; x += step_x) {
            const guint8 *here = covered + y * stride + x;
            if ((*here & here[-MASK_RIM] & here[MASK_RIM] & here[-MASK_RIM * stride] &
                 here[MASK_RIM * stride]) != 0xff)
                continue;
            double t = offset_at(gradient, bt_affine_point(to_gradient, bt_vec(x + 0.5, y + 0.5)));
            if (isfinite(t))
                g_array_append_val(samples,
                                   ((Sample){CLAMP(t, 0, 1), alpha_of_pixel(&pixels, x, y)}));
        }
    cairo_surface_destroy(coverage);
    return samples;
}

/* Offsets of just 0 and 1, which hold all that lies beyond, have bins of their own. */
static int bin_of(double offset)
{
    return offset == 1 ? N_BINS + 1 : (int)ceil(offset * N_BINS);
}

/* Continues the first or the last ramp to the gradient's end, which the samples stop short of. */
static void extend_ramp(BtStop *end, const BtStop *inner, double offset)
{
    double span = end->offset - inner->offset;
    if (fabs(offset - end->offset) >= fabs(span))
        return;
    double alpha = end->colour.alpha +
                   (offset - end->offset) / span * (end->colour.alpha - inner->colour.alpha);
    /* One that is nearly opaque or nearly clear was meant to be so. */
    if (fabs(alpha - 0.5) <= 0.5 + MASK_TOLERANCE / 255.0)
        *end = (BtStop){offset, {.alpha = CLAMP(alpha, 0, 1)}};
}

/* A gradient whose alpha follows the samples, or NULL if none does. */
static BtGradient *fit_alpha(const BtGradient *gradient, const GArray *samples)
{
    struct {
        double count, offset, alpha;
    } sums[N_BINS + 2] = {0};
    for (guint i = 0; i < samples->len; i++) {
        Sample sample = g_array_index(samples, Sample, i);
        int bin = bin_of(sample.offset);
        sums[bin].count++;
        sums[bin].offset += sample.offset;
        sums[bin].alpha += sample.alpha;
    }
    g_autoptr(GArray) stops = stops_new();
    for (int bin = 0; bin < N_BINS + 2; bin++)
        if (sums[bin].count > 0)
            add_stop(stops, sums[bin].offset / sums[bin].count,
                     (BtColour){.alpha = sums[bin].alpha / sums[bin].count});
    if (stops->len == 0)
        return NULL;
    g_autoptr(BtGradient) fit = with_stops(gradient, stops);
    double n_strays = 0;
    for (guint i = 0; i < samples->len; i++) {
        Sample sample = g_array_index(samples, Sample, i);
        n_strays += 255 * fabs(bt_gradient_colour_at(fit, sample.offset).alpha - sample.alpha) >
                    MASK_TOLERANCE;
    }
    if (n_strays > MAX_STRAY_SHARE * samples->len)
        return NULL;
    if (fit->n_stops > 1) {
        extend_ramp(&fit->stops[0], &fit->stops[1], 0);
        extend_ramp(&fit->stops[fit->n_stops - 1], &fit->stops[fit->n_stops - 2], 1);
    }
    return g_steal_pointer(&fit);
}

static bool have_same_geometry(const BtGradient *a, const BtGradient *b, BtBox area)
{
    for (int i = 0; i < 9; i++) {
        int column = i % 3, row = i / 3;
        BtVec place = bt_affine_point(bt_affine_onto(area), bt_vec(column / 2.0, row / 2.0));
        if (fabs(offset_at(a, bt_affine_point(bt_affine_invert(a->transform), place)) -
                 offset_at(b, bt_affine_point(bt_affine_invert(b->transform), place))) >
            1.0 / N_BINS)
            return false;
    }
    return a->radial == b->radial;
}

/* The stops of both, each with the colour of one and the product of their alphas, in whole
 * percent. */
static BtGradient *multiply(const BtGradient *colours, const BtGradient *alphas, double opacity)
{
    g_autoptr(GArray) stops = stops_new();
    for (int i = 0, k = 0; i < colours->n_stops || k < alphas->n_stops;) {
        double next_colour = i < colours->n_stops ? colours->stops[i].offset : INFINITY,
               next_alpha = k < alphas->n_stops ? alphas->stops[k].offset : INFINITY,
               offset = MIN(next_colour, next_alpha);
        BtColour colour = offset == next_colour ? colours->stops[i++].colour
                                                : bt_gradient_colour_at(colours, offset),
                 fade = offset == next_alpha ? alphas->stops[k++].colour
                                             : bt_gradient_colour_at(alphas, offset);
        colour.alpha = round(100 * colour.alpha * fade.alpha * opacity) / 100;
        add_stop(stops, offset, colour);
    }
    return with_stops(colours, stops);
}

BtGradient *bt_pdf_fade_gradient(const BtGradient *gradient, const BtPdfItem *shape, BtBox area)
{
    const BtPdfItem *mask = shape->mask;
    if (!bt_affine_is_regular(gradient->transform))
        return NULL;
    if (mask->bitmap) {
        g_autoptr(GArray) samples = sample_picture(gradient, shape, area);
        g_autoptr(BtGradient) fit = fit_alpha(gradient, samples);
        return fit ? multiply(gradient, fit, mask->opacity) : NULL;
    }
    const BtGradient *alphas = mask->fill.gradient;
    return alphas && have_same_geometry(gradient, alphas, area)
               ? multiply(gradient, alphas, mask->opacity * mask->fill.colour.alpha)
               : NULL;
}
