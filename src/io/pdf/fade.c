/* Puts a soft mask back into the stops of a gradient.
 *
 * PDF has no transparent stops, so programs write a soft mask instead, which Poppler turns into a
 * bitmap. If that bitmap's alpha is a function of the gradient's offset alone, then the function
 * goes into the stops. A gradient of one colour has become a plain fill on the way, so its geometry
 * is first estimated from the bitmap, as a direction or as concentric ellipses. Either way, the
 * result is accepted only if it reproduces the bitmap within MASK_TOLERANCE. */
#include "io/pdf/reader.h"
#include "render/image.h"
#include "render/matrix.h"

#include <gsl/gsl_linalg.h>

/* How far a mask's pixel may be from the fitted function, in levels of 255, and the share of the
 * pixels that may be further. */
#define MASK_TOLERANCE 4
#define MAX_STRAY_SHARE 0.01
/* In a mask's pixels: the rim that smoothed edges may have touched. */
#define MASK_RIM 2
#define MAX_SAMPLES_PER_SIDE 512
#define N_BINS 256

typedef struct {
    BtVec place; /* on the page */
    int level;   /* of the alpha, up to 255 */
    BtVec slope; /* the direction in which the level rises, and longer the faster it does */
} Sample;

static int level_at(const BtBitmap *pixels, int x, int y)
{
    return (int)(pixels->pixels[(size_t)y * pixels->stride + x] >> 24);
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
static GArray *sample_picture(const BtPdfItem *shape, BtBox area)
{
    GArray *samples = g_array_new(FALSE, FALSE, sizeof(Sample));
    BtBitmap pixels = bt_surface_pixels(shape->mask->bitmap->pixels);
    BtAffine to_page =
        bt_affine_then(bt_affine_scale(1.0 / pixels.width, 1.0 / pixels.height), shape->mask->map);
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
            BtVec slope =
                bt_vec(level_at(&pixels, x + MASK_RIM, y) - level_at(&pixels, x - MASK_RIM, y),
                       level_at(&pixels, x, y + MASK_RIM) - level_at(&pixels, x, y - MASK_RIM));
            Sample sample = {bt_affine_point(to_page, bt_vec(x + 0.5, y + 0.5)),
                             level_at(&pixels, x, y), bt_affine_direction(to_page, slope)};
            g_array_append_val(samples, sample);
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
    BtAffine from_page = bt_affine_invert(gradient->transform);
    g_autofree double *offsets = g_new(double, samples->len);
    for (guint i = 0; i < samples->len; i++) {
        const Sample *sample = &g_array_index(samples, Sample, i);
        offsets[i] = fmin(
            fmax(bt_pdf_gradient_offset(gradient, bt_affine_point(from_page, sample->place)), 0),
            1);
        int bin = bin_of(offsets[i]);
        sums[bin].count++;
        sums[bin].offset += offsets[i];
        sums[bin].alpha += sample->level / 255.0;
    }
    g_autoptr(GArray) stops = g_array_new(FALSE, FALSE, sizeof(BtStop));
    for (int bin = 0; bin < N_BINS + 2; bin++)
        if (sums[bin].count > 0)
            bt_pdf_add_stop(stops, sums[bin].offset / sums[bin].count,
                            (BtColour){.alpha = sums[bin].alpha / sums[bin].count});
    if (stops->len == 0)
        return NULL;
    g_autoptr(BtGradient) fit = bt_pdf_gradient_with_stops(gradient, stops);
    double n_strays = 0;
    for (guint i = 0; i < samples->len; i++)
        n_strays += fabs(255 * bt_gradient_colour_at(fit, offsets[i]).alpha -
                         g_array_index(samples, Sample, i).level) > MASK_TOLERANCE;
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
        if (fabs(bt_pdf_gradient_offset(a, bt_affine_point(bt_affine_invert(a->transform), place)) -
                 bt_pdf_gradient_offset(
                     b, bt_affine_point(bt_affine_invert(b->transform), place))) > 1.0 / N_BINS)
            return false;
    }
    return a->radial == b->radial;
}

/* The stops of both, each with the colour of one and the product of their alphas, in whole
 * percent. */
static BtGradient *multiply(const BtGradient *colours, const BtGradient *alphas, double opacity)
{
    g_autoptr(GArray) stops = g_array_new(FALSE, FALSE, sizeof(BtStop));
    for (int i = 0, k = 0; i < colours->n_stops || k < alphas->n_stops;) {
        double next_colour = i < colours->n_stops ? colours->stops[i].offset : INFINITY,
               next_alpha = k < alphas->n_stops ? alphas->stops[k].offset : INFINITY,
               offset = MIN(next_colour, next_alpha);
        BtColour colour = offset == next_colour ? colours->stops[i++].colour
                                                : bt_gradient_colour_at(colours, offset),
                 fade = offset == next_alpha ? alphas->stops[k++].colour
                                             : bt_gradient_colour_at(alphas, offset);
        colour.alpha = round(100 * colour.alpha * fade.alpha * opacity) / 100;
        bt_pdf_add_stop(stops, offset, colour);
    }
    return bt_pdf_gradient_with_stops(colours, stops);
}

static BtGradient *plain_gradient(BtColour colour)
{
    BtGradient *gradient = bt_gradient_new(1);
    gradient->stops[0] = (BtStop){0, {colour.r, colour.g, colour.b, 1}};
    gradient->box_units = false;
    return gradient;
}

/* A linear gradient across the area, along the sum of the slopes. A slope that runs against the sum
 * so far is turned round, since the alpha may rise and fall again. */
static BtGradient *guess_linear(const GArray *samples, BtColour colour, BtBox area)
{
    BtVec sum = {0, 0}, centre = bt_box_centre(area), size = bt_box_size(area);
    for (guint i = 0; i < samples->len; i++) {
        BtVec slope = g_array_index(samples, Sample, i).slope;
        sum = bt_vec_madd(sum, bt_vec_dot(sum, slope) < 0 ? -1 : 1, slope);
    }
    BtVec along = bt_vec_is_zero(sum) ? bt_vec(1, 0) : bt_vec_unit(sum);
    double reach = (fabs(along.x) * size.x + fabs(along.y) * size.y) / 2;
    BtGradient *gradient = plain_gradient(colour);
    gradient->start = bt_vec_madd(centre, -reach, along);
    gradient->end = bt_vec_madd(centre, reach, along);
    return gradient;
}

/* The terms of x² + y² + a (x² - y²) + b x y + c x + d y, where the first has no factor. */
#define N_TERMS 5

static void list_terms(const Sample *sample, BtAffine to_square, double terms[N_TERMS])
{
    BtVec p = bt_affine_point(to_square, sample->place);
    memcpy(terms, (double[]){p.x * p.x + p.y * p.y, p.x * p.x - p.y * p.y, p.x * p.y, p.x, p.y},
           N_TERMS * sizeof *terms);
}

/* The factors that make that sum as nearly constant as can be on each level's pixels, by least
 * squares. The lowest and the highest level may be flat areas, and so are left out. */
static bool fit_level_conics(const GArray *samples, BtAffine to_square, double factors[N_TERMS - 1])
{
    double sums[256][N_TERMS] = {0}, counts[256] = {0}, terms[N_TERMS];
    double normal[N_TERMS - 1][N_TERMS - 1] = {0};
    int lowest = 255, highest = 0, sign;
    for (guint i = 0; i < samples->len; i++) {
        const Sample *sample = &g_array_index(samples, Sample, i);
        list_terms(sample, to_square, terms);
        for (int k = 0; k < N_TERMS; k++)
            sums[sample->level][k] += terms[k];
        counts[sample->level]++;
        lowest = MIN(lowest, sample->level);
        highest = MAX(highest, sample->level);
    }
    for (guint i = 0; i < samples->len; i++) {
        const Sample *sample = &g_array_index(samples, Sample, i);
        if (sample->level <= lowest + 1 || sample->level >= highest - 1)
            continue;
        list_terms(sample, to_square, terms);
        for (int k = 0; k < N_TERMS; k++)
            terms[k] -= sums[sample->level][k] / counts[sample->level];
        for (int row = 1; row < N_TERMS; row++) {
            factors[row - 1] -= terms[row] * terms[0];
            for (int column = 1; column < N_TERMS; column++)
                normal[row - 1][column - 1] += terms[row] * terms[column];
        }
    }
    gsl_matrix_view matrix = gsl_matrix_view_array(normal[0], N_TERMS - 1, N_TERMS - 1);
    gsl_vector_view vector = gsl_vector_view_array(factors, N_TERMS - 1);
    gsl_permutation order = {N_TERMS - 1, (size_t[N_TERMS - 1]){0}};
    gsl_linalg_LU_decomp(&matrix.matrix, &order, &sign);
    return isnormal(gsl_linalg_LU_det(&matrix.matrix, sign)) &&
           gsl_linalg_LU_svx(&matrix.matrix, &order, &vector.vector) == 0;
}

/* A radial gradient over the area whose ellipses follow the levels, or NULL. */
static BtGradient *guess_radial(const GArray *samples, BtColour colour, BtBox area)
{
    BtAffine to_square = bt_affine_invert(bt_affine_onto(area));
    double v[N_TERMS - 1] = {0};
    if (!bt_affine_is_regular(to_square) || !fit_level_conics(samples, to_square, v))
        return NULL;
    /* Completing the squares gives (p x + q y + e)² + (r y + f)². */
    double p = sqrt(1 + v[0]), q = v[1] / (2 * p), r = sqrt(1 - v[0] - q * q), e = v[2] / (2 * p);
    BtAffine to_circles =
        bt_affine_then(to_square, (BtAffine){p, 0, q, r, e, (v[3] / 2 - q * e) / r});
    if (!bt_affine_is_regular(to_circles))
        return NULL;
    BtGradient *gradient = plain_gradient(colour);
    gradient->radial = true;
    gradient->transform = bt_affine_invert(to_circles);
    gradient->start = gradient->end = bt_vec(0, 0);
    gradient->start_radius = gradient->end_radius = 0;
    for (int i = 0; i < 4; i++) {
        BtVec corner = bt_vec(i & 1 ? area.x1 : area.x0, i & 2 ? area.y1 : area.y0);
        gradient->end_radius =
            MAX(gradient->end_radius, bt_vec_length(bt_affine_point(to_circles, corner)));
    }
    return gradient;
}

/* Takes over the gradient, which may be NULL. */
static BtGradient *try_fading(BtGradient *gradient, const GArray *samples, double opacity)
{
    g_autoptr(BtGradient) colours = gradient;
    g_autoptr(BtGradient) fit = colours ? fit_alpha(colours, samples) : NULL;
    return fit ? multiply(colours, fit, opacity) : NULL;
}

BtGradient *bt_pdf_fade(const BtPdfPaint *paint, const BtPdfItem *shape, BtBox area)
{
    const BtPdfItem *mask = shape->mask;
    if (paint->gradient && !bt_affine_is_regular(paint->gradient->transform))
        return NULL;
    if (!mask->bitmap) {
        const BtGradient *alphas = mask->fill.gradient;
        if (!alphas || (paint->gradient && !have_same_geometry(paint->gradient, alphas, area)))
            return NULL;
        g_autoptr(BtGradient) plain = bt_gradient_copy(alphas, 1);
        plain->stops[0] = (BtStop){0, {paint->colour.r, paint->colour.g, paint->colour.b, 1}};
        return multiply(paint->gradient ? paint->gradient : plain, alphas,
                        mask->opacity * mask->fill.colour.alpha);
    }
    g_autoptr(GArray) samples = sample_picture(shape, area);
    if (paint->gradient)
        return try_fading(bt_gradient_ref(paint->gradient), samples, mask->opacity);
    BtGradient *linear =
        try_fading(guess_linear(samples, paint->colour, area), samples, mask->opacity);
    return linear ? linear
                  : try_fading(guess_radial(samples, paint->colour, area), samples, mask->opacity);
}
