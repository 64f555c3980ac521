/* Tracing, on drawings that cairo has rasterised. */
#include "curve/measure/measure.h"
#include "ops/fit/arcs.h"
#include "ops/trace/paper.h"
#include "ops/trace/trace.h"
#include "render/image.h"
#include "support.h"

#define SIDE 200
/* cairo's own coverage is only good to a fifteenth, so it draws this much larger. */
#define ZOOM 4

static cairo_t *new_canvas(void)
{
    g_autoptr(cairo_surface_t) surface =
        cairo_image_surface_create(CAIRO_FORMAT_RGB24, ZOOM * SIDE, ZOOM * SIDE);
    cairo_t *cr = cairo_create(surface);
    cairo_set_source_rgb(cr, 1, 1, 1);
    cairo_paint(cr);
    cairo_set_source_rgb(cr, 0, 0, 0);
    cairo_set_line_cap(cr, CAIRO_LINE_CAP_ROUND);
    cairo_set_tolerance(cr, 0.01);
    cairo_scale(cr, ZOOM, ZOOM);
    return cr;
}

/* Takes the canvas. A scan is blurred, noisy, and darker toward one corner. */
static GArray *trace(cairo_t *cr, BtTraceOptions options, bool scan)
{
    cairo_surface_flush(cairo_get_target(cr));
    BtBitmap large = bt_surface_pixels(cairo_get_target(cr)),
             bitmap = bt_bitmap_reduce(&large, ZOOM);
    g_autofree guint32 *sharp = (guint32 *)bitmap.pixels, *soft = bt_bitmap_soften(&bitmap);
    for (int i = 0; scan && i < SIDE * SIDE; i++) {
        double light = 0.9 - 0.2 * (i % SIDE) * i / pow(SIDE, 3);
        soft[i] = 0xff000000 |
                  0x010101 * (guint32)(light * (30 + 0.85 * (soft[i] & 255)) + uniform(-7, 7));
    }
    bitmap.pixels = scan ? soft : sharp;
    GArray *layers = bt_bitmap_trace(&bitmap, &options, NULL, NULL);
    cairo_destroy(cr);
    for (guint i = 0; i < layers->len; i++)
        for (guint k = 0; k < g_array_index(layers, BtTraceLayer, i).curves->len; k++)
            bt_curve_solve(g_array_index(layers, BtTraceLayer, i).curves->pdata[k]);
    return layers;
}

static const GPtrArray *curves_of(const GArray *layers, guint layer, guint count)
{
    g_assert_cmpuint(layer, <, layers->len);
    g_assert_cmpuint(g_array_index(layers, BtTraceLayer, layer).curves->len, ==, count);
    return g_array_index(layers, BtTraceLayer, layer).curves;
}

static void add_disc(cairo_t *cr, double x, double y, double radius)
{
    cairo_arc(cr, x, y, radius, 0, 2 * G_PI);
    cairo_fill(cr);
}

static void add_line(cairo_t *cr, BtVec from, BtVec to, double width)
{
    cairo_set_line_width(cr, width);
    cairo_move_to(cr, from.x, from.y);
    cairo_line_to(cr, to.x, to.y);
    cairo_stroke(cr);
}

static void test_a_disc_is_a_true_circle(void)
{
    for (int round = 0; round < 12; round++) {
        BtVec centre = bt_vec_add(bt_vec(100, 100), random_vec(5)), found = {0};
        double radius = uniform(6, 80), found_radius = 0, slack = round % 2 ? 0.08 : 0.02;
        cairo_t *cr = new_canvas();
        add_disc(cr, centre.x, centre.y, radius);
        g_autoptr(GArray) layers = trace(cr, (BtTraceOptions){0}, round % 2);
        g_autoptr(GArray) arcs = bt_curve_exact_arcs(curves_of(layers, 0, 1)->pdata[0]);
        g_assert_true(layers->len == 1 && arcs && bt_arcs_are_circle(arcs, &found, &found_radius));
        assert_vec(found, centre, slack);
        assert_near(found_radius, radius, slack);
    }
}

static void test_a_triangle_has_three_sharp_corners(void)
{
    for (int round = 0; round < 12; round++) {
        BtVec corners[3];
        cairo_t *cr = new_canvas();
        for (int k = 0; k < 3; k++) {
            corners[k] =
                bt_vec_add(bt_vec(100, 100), bt_vec_polar(uniform(60, 85), round + 2.1 * k));
            cairo_line_to(cr, corners[k].x, corners[k].y);
        }
        cairo_fill(cr);
        g_autoptr(GArray) layers = trace(cr, (BtTraceOptions){0}, round % 2);
        const BtCurve *curve = curves_of(layers, 0, 1)->pdata[0];
        g_assert_cmpint(curve->n_points, ==, 3);
        for (int k = 0; k < 3; k++) {
            g_assert_true(curve->points[k].corner && curve->points[k].tension == BT_STRAIGHT);
            g_assert_cmpint(
                bt_curve_nearest_point(curve, corners[k], &(double){round % 2 ? 0.3 : 0.06}), >=,
                0);
        }
    }
}

static void test_a_rounded_box_has_level_sides_and_true_arcs(void)
{
    cairo_t *cr = new_canvas();
    for (int k = 0; k < 4; k++)
        cairo_arc(cr, k % 3 ? 50.3 : 150.6, k < 2 ? 130.2 : 60.7, 18, k * G_PI_2, (k + 1) * G_PI_2);
    cairo_fill(cr);
    g_autoptr(GArray) layers = trace(cr, (BtTraceOptions){0}, false);
    g_autoptr(GArray) arcs = bt_curve_exact_arcs(curves_of(layers, 0, 1)->pdata[0]);
    g_assert_cmpuint(arcs->len, ==, 8);
    for (guint i = 0; i < arcs->len; i++) {
        const BtArc *arc = &g_array_index(arcs, BtArc, i);
        if (arc->sweep == 0)
            g_assert_true(arc->from.x == arc->to.x || arc->from.y == arc->to.y);
        else
            assert_near(bt_vec_distance(bt_arc_centre(arc), arc->from), 18, 0.1);
    }
}

static void test_a_free_curve_is_smooth_and_near(void)
{
    g_autoptr(BtCurve) blob =
        CURVE("fair", true, 30, 90, 70, 25, 120, 60, 165, 80, 140, 160, 80, 150);
    g_autoptr(GArray) samples = dense_samples(blob, 100);
    cairo_t *cr = new_canvas();
    for (guint i = 0; i < samples->len; i++)
        cairo_line_to(cr, g_array_index(samples, BtVec, i).x, g_array_index(samples, BtVec, i).y);
    cairo_fill(cr);
    g_autoptr(GArray) layers = trace(cr, (BtTraceOptions){0}, false);
    const BtCurve *curve = curves_of(layers, 0, 1)->pdata[0];
    g_assert_cmpint(curve->n_points, <=, 12);
    g_assert_cmpfloat(curve_gap(curve, blob), <, 0.15);
    for (int i = 0; i < curve->n_points; i++)
        g_assert_false(curve->points[i].corner);
}

static void test_dots_and_holes_survive_unless_they_are_specks(void)
{
    for (int speck = 0; speck <= 4; speck += 4) {
        cairo_t *cr = new_canvas();
        add_disc(cr, 60, 60, 30);
        add_disc(cr, 150.2, 150.4, 1.2);
        cairo_set_source_rgb(cr, 1, 1, 1);
        add_disc(cr, 60.3, 60.1, 1.2);
        g_autoptr(GArray) layers = trace(cr, (BtTraceOptions){.speck = speck}, false);
        assert_near(fabs(area_of(curves_of(layers, 0, speck ? 1 : 3))), G_PI * 900, 2);
    }
}

/* The grey is also what black and white mix to. */
static cairo_t *three_colours(void)
{
    cairo_t *cr = new_canvas();
    cairo_set_source_rgb(cr, 0.5, 0.5, 0.5);
    cairo_rectangle(cr, 20.3, 40.4, 110, 110);
    cairo_fill(cr);
    cairo_set_source_rgb(cr, 1, 0, 0);
    add_disc(cr, 130, 95, 30);
    cairo_set_source_rgb(cr, 0, 0, 0);
    add_disc(cr, 60, 95, 10);
    add_disc(cr, 170, 170, 10);
    return cr;
}

static void test_colours_have_no_fringes_and_no_gaps(void)
{
    g_autoptr(GArray) layers = trace(three_colours(), (BtTraceOptions){0}, false);
    const guint32 colours[] = {0xff808080, 0xffff0000, 0xff000000};
    g_assert_cmpuint(layers->len, ==, 3);
    for (int i = 0; i < 3; i++)
        g_assert_cmphex(g_array_index(layers, BtTraceLayer, i).colour, ==, colours[i]);
    assert_near(area_of(curves_of(layers, 1, 1)), G_PI * 900, 3);
    assert_near(area_of(curves_of(layers, 2, 2)), G_PI * 200, 2);
    for (int k = -10; k <= 10; k++)
        g_assert_cmpint(bt_curve_winding(curves_of(layers, 0, 1)->pdata[0],
                                         bt_vec_sub(bt_vec(130, 95), bt_vec_polar(29.6, k / 8.0)),
                                         1e-3),
                        ==, 1);
    for (guint count = 1; count <= 2; count++) {
        g_autoptr(GArray) fewer =
            trace(three_colours(), (BtTraceOptions){.n_inks = (int)count}, false);
        g_assert_cmpuint(fewer->len, ==, count);
    }
}

static void test_strokes_run_through_their_crossing(void)
{
    for (int round = 0; round < 10; round++) {
        const BtVec middle = {100.3, 99.8},
                    arms[] = {bt_vec_polar(70, round), bt_vec_polar(80, round + uniform(0.5, 1.5))};
        double width = uniform(2.5, 7);
        cairo_t *cr = new_canvas();
        for (int k = 0; k < 2; k++)
            add_line(cr, bt_vec_sub(middle, arms[k]), bt_vec_add(middle, arms[k]), width);
        g_autoptr(GArray) layers =
            trace(cr, (BtTraceOptions){.n_inks = 1, .centreline = true}, round % 2);
        const GPtrArray *curves = curves_of(layers, 0, 2);
        assert_near(g_array_index(layers, BtTraceLayer, 0).width, width,
                    round % 2 ? 0.35 * width : 0.2);
        for (int k = 0; k < 2; k++) {
            const BtCurve *curve = curves->pdata[k];
            BtVec arm = arms[bt_curve_length(curve) > 150], a = bt_vec_sub(middle, arm),
                  b = bt_vec_add(middle, arm);
            g_autoptr(BtCurve) line = CURVE("linear", false, a.x, a.y, b.x, b.y);
            g_assert_cmpfloat(curve_gap(curve, line), <, 1.2);
        }
    }
}

static void test_a_stroke_keeps_its_varying_width(void)
{
    cairo_t *cr = new_canvas();
    for (int x = 20; x <= 180; x++)
        add_line(cr, bt_vec(x, 100), bt_vec(x + 1, 100), 2 + 8 * sin(G_PI * (x - 20) / 160));
    g_autoptr(GArray) layers = trace(cr, (BtTraceOptions){.centreline = true}, false);
    const BtCurve *curve = curves_of(layers, 0, 1)->pdata[0];
    g_assert_cmpint(curve->n_points, >, 2);
    for (int i = 0; i < curve->n_points; i++)
        assert_near(curve->points[i].width * g_array_index(layers, BtTraceLayer, 0).width,
                    2 + 8 * sin(G_PI * (curve->points[i].pos.x - 20) / 160), 0.8);
}

static void test_any_small_bitmap_gives_finite_curves(void)
{
    for (int round = 0; round < 150; round++) {
        guint32 pixels[24 * 24], colours[] = {0xffffffff, 0xff000000, 0xffff0000, 0, 0xff808080};
        BtBitmap bitmap = {pixels, 1 + below(24), 1 + below(24), 24};
        for (int i = 0; i < 24 * 24; i++)
            pixels[i] = i > 24 && chance(0.8) ? pixels[i - (chance(0.5) ? 1 : 24)]
                                              : colours[below(2 + round % 4)];
        g_autoptr(GArray) layers = bt_bitmap_trace(
            &bitmap, &(BtTraceOptions){.n_inks = below(4), .centreline = chance(0.4)}, NULL, NULL);
        for (guint i = 0; layers && i < layers->len; i++) {
            const GPtrArray *curves = g_array_index(layers, BtTraceLayer, i).curves;
            for (guint k = 0; k < curves->len; k++) {
                bt_curve_solve(curves->pdata[k]);
                g_assert_true(
                    bt_box_encloses((BtBox){-12, -12, 36, 36}, bt_curve_bounds(curves->pdata[k])));
            }
        }
    }
}

#define SHEET 64

static BtBitmap blank_sheet(guint32 *pixels, int side)
{
    for (int i = 0; i < side * side; i++)
        pixels[i] = 0xffffffff;
    return (BtBitmap){pixels, side, side, side};
}

static GPtrArray *outlines_of(const BtBitmap *bitmap)
{
    g_autoptr(GArray) layers = bt_bitmap_trace(bitmap, &(BtTraceOptions){.n_inks = 1}, NULL, NULL);
    g_assert_cmpuint(layers->len, ==, 1);
    GPtrArray *curves = g_ptr_array_ref(g_array_index(layers, BtTraceLayer, 0).curves);
    for (guint i = 0; i < curves->len; i++)
        bt_curve_solve(curves->pdata[i]);
    return curves;
}

static bool is_black(const BtBitmap *bitmap, int x, int y)
{
    return MIN(x, y) >= 0 && MAX(x, y) < bitmap->width && (bt_bitmap_at(bitmap, x, y) & 255) < 128;
}

/* To the nearest pixel's square of one colour, if that is within 3 px. */
static double distance_to_pixel(const BtBitmap *bitmap, bool black, BtVec place)
{
    double least = INFINITY;
    for (int y = (int)place.y - 3; y <= (int)place.y + 3; y++)
        for (int x = (int)place.x - 3; x <= (int)place.x + 3; x++)
            if (is_black(bitmap, x, y) == black)
                least =
                    MIN(least,
                        bt_vec_distance(place, bt_box_clamp((BtBox){x, y, x + 1, y + 1}, place)));
    return least;
}

/* Both ways round: no curve is far from a pixel's edge, and no edge is far from a curve. */
static void assert_follows_the_pixels(const BtBitmap *bitmap, double reach)
{
    g_autoptr(GPtrArray) curves = outlines_of(bitmap);
    g_autoptr(GPtrArray) polylines = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    for (guint i = 0; i < curves->len; i++) {
        GArray *samples = dense_samples(curves->pdata[i], 12);
        g_ptr_array_add(polylines, samples);
        for (guint k = 0; k < samples->len; k++) {
            BtVec place = g_array_index(samples, BtVec, k);
            g_assert_cmpfloat(MAX(distance_to_pixel(bitmap, true, place),
                                  distance_to_pixel(bitmap, false, place)),
                              <=, reach);
        }
    }
    for (int y = 0; y < bitmap->height; y++)
        for (int x = 0; x <= bitmap->width; x++) {
            bool is_followed = is_black(bitmap, x - 1, y) == is_black(bitmap, x, y);
            for (guint i = 0; i < curves->len && !is_followed; i++)
                is_followed = distance_to(polylines->pdata[i], bt_vec(x, y + 0.5)) <= reach;
            g_assert_true(is_followed);
        }
}

static void test_black_and_white_lines_get_no_spikes(void)
{
    for (int round = 0; round < 6; round++) {
        guint32 pixels[SHEET * SHEET];
        BtBitmap bitmap = blank_sheet(pixels, SHEET);
        double raggedness = round % 3 ? 0 : 0.5, angle = uniform(0, G_PI);
        for (int line = 0; line < 6; line++) {
            BtVec middle = bt_vec_add(bt_vec(32, 32), random_vec(12)),
                  arm = bt_vec_polar(uniform(3, 18), round % 2 ? angle : uniform(0, G_PI));
            double radius = uniform(0.5, 1.5);
            for (int y = 0; y < SHEET; y++)
                for (int x = 0; x < SHEET; x++)
                    if (bt_segment_distance(bt_vec_sub(middle, arm), bt_vec_add(middle, arm),
                                            bt_vec(x, y)) < radius + raggedness * uniform(-1, 1))
                        pixels[y * SHEET + x] = 0xff000000;
        }
        /* The corridor with its room for tidying, and the half pixel by which stairs are ramped. */
        assert_follows_the_pixels(&bitmap, 1.75);
    }
}

static void test_a_grid_of_single_pixels_is_exact(void)
{
    guint32 pixels[SHEET * SHEET];
    BtBitmap bitmap = blank_sheet(pixels, SHEET);
    int pitch = 6 + below(7);
    for (int line = 0; line < 4; line++)
        for (int along = 4; along < 60; along++)
            pixels[(14 + line * pitch) * SHEET + along] =
                pixels[along * SHEET + 14 + line * pitch] = 0xff000000;
    assert_follows_the_pixels(&bitmap, 0.001);
}

static void test_a_hairline_keeps_its_width_at_any_angle(void)
{
    for (int round = 0; round < 6; round++) {
        BtVec middle = bt_vec(100, round ? uniform(99, 101) : 100),
              arm = bt_vec_polar(60, round ? uniform(0, G_PI) : 0);
        double width = uniform(0.8, 1.5);
        cairo_t *cr = new_canvas();
        add_disc(cr, 20, 20, 10); /* It shows how dark the ink is. */
        add_line(cr, bt_vec_sub(middle, arm), bt_vec_add(middle, arm), width);
        g_autoptr(GArray) layers = trace(cr, (BtTraceOptions){.n_inks = 1}, false);
        const GPtrArray *curves = g_array_index(layers, BtTraceLayer, 0).curves;
        assert_near((area_of(curves) - 100 * G_PI) / 120, width, 0.2);
        for (guint i = 1; i < curves->len; i++) {
            g_autoptr(GArray) samples = dense_samples(curves->pdata[i], 8);
            for (guint k = 0; k < samples->len; k++)
                g_assert_cmpfloat(bt_segment_distance(bt_vec_sub(middle, arm),
                                                      bt_vec_add(middle, arm),
                                                      g_array_index(samples, BtVec, k)),
                                  <, width / 2 + 1.5);
        }
    }
}

static void test_a_tiny_arrow_keeps_its_shape(void)
{
    const BtVec corners[] = {{-7, -1.5}, {1, -1.5}, {1, -5}, {7, 0}, {1, 5}, {1, 1.5}, {-7, 1.5}};
    for (int side = 16; side <= 48; side += 8) {
        g_autoptr(BtCurve) arrow = CURVE("linear", true, 0, 0, 1, 0, 1, 1, 2, 1, 2, 2, 3, 2, 0, 3);
        double angle = uniform(0, 2 * G_PI);
        cairo_t *cr = new_canvas();
        for (int k = 0; k < 7; k++) {
            BtPoint point = arrow->points[k];
            point.pos = bt_vec_scale(bt_vec_add(bt_vec(8, 8), bt_vec_rotate(corners[k], angle)),
                                     side / 16.0);
            bt_curve_set_point(arrow, k, &point);
            cairo_line_to(cr, point.pos.x, point.pos.y);
        }
        cairo_fill(cr);
        cairo_surface_flush(cairo_get_target(cr));
        BtBitmap large = bt_surface_pixels(cairo_get_target(cr));
        large.width = large.height = ZOOM * side;
        BtBitmap icon = bt_bitmap_reduce(&large, ZOOM);
        g_autoptr(GPtrArray) curves = outlines_of(&icon);
        g_free((guint32 *)icon.pixels);
        cairo_destroy(cr);
        bt_curve_solve(arrow);
        g_assert_cmpuint(curves->len, ==, 1);
        g_assert_cmpfloat(curve_gap(curves->pdata[0], arrow), <, 1.25);
        assert_near(area_of(curves), 54 * pow(side / 16.0, 2), 0.1 * side);
    }
}

static void test_it_can_be_cancelled(void)
{
    g_autoptr(GError) error = NULL;
    g_assert_null(bt_bitmap_trace(&(BtBitmap){(guint32[]){0, 0xff000000}, 2, 1, 2},
                                  &(BtTraceOptions){0}, &(BtProgress){.cancelled = true}, &error));
    g_assert_error(error, BT_CURVE_ERROR, BT_CURVE_ERROR_CANCELLED);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    TEST(a_disc_is_a_true_circle);
    TEST(a_triangle_has_three_sharp_corners);
    TEST(a_rounded_box_has_level_sides_and_true_arcs);
    TEST(a_free_curve_is_smooth_and_near);
    TEST(dots_and_holes_survive_unless_they_are_specks);
    TEST(colours_have_no_fringes_and_no_gaps);
    TEST(strokes_run_through_their_crossing);
    TEST(a_stroke_keeps_its_varying_width);
    TEST(any_small_bitmap_gives_finite_curves);
    TEST(black_and_white_lines_get_no_spikes);
    TEST(a_grid_of_single_pixels_is_exact);
    TEST(a_hairline_keeps_its_width_at_any_angle);
    TEST(a_tiny_arrow_keeps_its_shape);
    TEST(it_can_be_cancelled);
    return g_test_run();
}
