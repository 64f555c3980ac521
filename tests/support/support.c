#include "support.h"

#include "render/paint.h"

/* While a test case has them, these take the place of the run's own numbers. */
static GRand *fixed_numbers;

static void free_fixed_numbers(void *unused)
{
    g_clear_pointer(&fixed_numbers, g_rand_free);
}

void use_fixed_numbers(void)
{
    fixed_numbers = g_rand_new_with_seed_array((const guint32[]){0, 0, 0, 1}, 4);
    g_test_queue_destroy(free_fixed_numbers, NULL);
}

static void unmark_case(void *marked)
{
    *(bool *)marked = false;
}

/* build-aux/seeds.py repeats only the test cases that say this. */
static void mark_case_as_random(void)
{
    static bool marked;
    if (marked)
        return;
    marked = true;
    g_test_queue_destroy(unmark_case, &marked);
    g_test_message("This case draws random numbers.");
}

double uniform(double low, double high)
{
    if (fixed_numbers)
        return g_rand_double_range(fixed_numbers, low, high);
    mark_case_as_random();
    return g_test_rand_double_range(low, high);
}

int below(int count)
{
    if (fixed_numbers)
        return g_rand_int_range(fixed_numbers, 0, count);
    mark_case_as_random();
    return g_test_rand_int_range(0, count);
}

bool chance(double probability)
{
    return uniform(0, 1) < probability;
}

BtVec random_vec(double radius)
{
    double x = uniform(-radius, radius);
    return bt_vec(x, uniform(-radius, radius));
}

BtCurve *curve_of(const char *scheme, bool closed, const double *xy, size_t count)
{
    BtCurve *curve =
        bt_curve_new(&(BtCurveSettings){.scheme = bt_scheme_find(scheme), .closed = closed});
    for (size_t i = 0; i < count; i++)
        bt_curve_append(curve, bt_point(bt_vec(xy[2 * i], xy[2 * i + 1])));
    bt_curve_solve(curve);
    return curve;
}

BtCurve *circle_of(const char *scheme, int count, double radius)
{
    BtCurve *curve = curve_of(scheme, true, NULL, 0);
    for (int i = 0; i < count; i++)
        bt_curve_append(curve, bt_point(bt_vec_polar(radius, 2 * G_PI * i / count)));
    bt_curve_solve(curve);
    return curve;
}

void set_point(BtCurve *curve, int index, BtPoint point)
{
    bt_curve_set_point(curve, index, &point);
    bt_curve_solve(curve);
}

void pin(BtCurve *curve, int index, BtSide side, double x, double y)
{
    BtPoint point = curve->points[index];
    bt_point_pin(&point, side, bt_vec(x, y));
    set_point(curve, index, point);
}

void set_param(BtCurve *curve, const char *key, int value)
{
    BtCurveSettings settings = curve->settings;
    bt_curve_settings_set(&settings, bt_param_find(key), value);
    bt_curve_set_settings(curve, &settings);
    bt_curve_solve(curve);
}

void set_all_tensions(BtCurve *curve, double sigma)
{
    for (int i = 0; i < curve->n_points; i++) {
        BtPoint point = curve->points[i];
        point.tension = sigma;
        bt_curve_set_point(curve, i, &point);
    }
    bt_curve_solve(curve);
}

BtPoint random_point(Features features)
{
    static const double tensions[] = {0, 0, -3, -1, 0.01, 2, 3.5, 12, 300, BT_STRAIGHT};
    BtPoint point = bt_point(bt_vec_add(bt_vec(300, 300), random_vec(280)));
    point.tension = features & TENSIONS ? tensions[below(G_N_ELEMENTS(tensions))] : 0;
    point.pace = (features & TENSIONS) && chance(0.3) ? uniform(0.5, 2) : 1;
    point.corner = (features & CORNERS) && chance(0.2);
    point.width = features & WIDTHS ? uniform(0, 3) : 1;
    for (int side = 0; side < 2; side++)
        if ((features & HANDLES) && chance(0.2))
            bt_point_pin(&point, side, bt_vec_polar(uniform(30, 70), uniform(0, 7)));
    return point;
}

BtCurve *random_curve(const BtScheme *scheme, bool closed, int count, Features features)
{
    BtCurveSettings settings = {.scheme = scheme, .closed = closed};
    for (const BtParam *const *param = scheme->params; *param; param++)
        bt_curve_settings_set(&settings, *param,
                              *param == &bt_param_spacing
                                  ? below(BT_SPACING_X)
                                  : (*param)->min + below((*param)->max - (*param)->min + 1));
    BtCurve *curve = bt_curve_new(&settings);
    while (curve->n_points < count) {
        BtPoint point = random_point(features);
        if (curve->n_points == 0 || (bt_vec_distance(point.pos, bt_curve_pos(curve, -1)) > 80 &&
                                     bt_vec_distance(point.pos, bt_curve_pos(curve, 0)) > 80))
            bt_curve_append(curve, point);
    }
    bt_curve_solve(curve);
    return curve;
}

GArray *dense_samples(const BtCurve *curve, int per)
{
    GArray *samples = g_array_new(FALSE, FALSE, sizeof(BtVec));
    for (int i = 0; i < bt_curve_n_intervals(curve); i++) {
        BtPiece piece;
        bt_curve_load(curve, i, &piece);
        /* Crowded toward the ends, where a tight interval turns. */
        for (int k = i > 0; k <= per; k++)
            g_array_append_vals(
                samples, (BtVec[]){bt_piece_eval(&piece, 0.5 - 0.5 * cos(G_PI * k / per)).p}, 1);
    }
    return samples;
}

static bool is_plainly_farther(BtVec a, BtVec b, BtVec p, double distance)
{
    return !bt_box_contains(bt_box_grow(bt_box_of(a, b), distance), p);
}

/* Gives up early once it is under `enough`. *hint is where to start looking. */
static double search(const GArray *polyline, BtVec p, double enough, guint *hint)
{
    const BtVec *v = (const BtVec *)(void *)polyline->data;
    double least = bt_vec_distance(v[0], p);
    for (guint k = 0, start = *hint, edges = polyline->len - 1; k < edges && least > enough; k++) {
        /* It looks to both sides of the hint in turn. */
        guint i = (k % 2 ? start + (k + 1) / 2 : start + edges - k / 2) % edges;
        if (is_plainly_farther(v[i], v[i + 1], p, least))
            continue;
        double distance = bt_segment_distance(v[i], v[i + 1], p);
        if (distance < least) {
            least = distance;
            *hint = i;
        }
    }
    return least;
}

double distance_to(const GArray *polyline, BtVec p)
{
    return search(polyline, p, 0, &(guint){0});
}

double hausdorff(const GArray *a, const GArray *b)
{
    double worst = 0;
    for (int way = 0; way < 2; way++) {
        const GArray *from = way ? b : a;
        for (guint i = 0, hint = 0; i < from->len; i++) {
            double distance = search(way ? a : b, g_array_index(from, BtVec, i), worst, &hint);
            g_assert_true(isfinite(distance));
            worst = MAX(worst, distance);
        }
    }
    return worst;
}

double curve_gap(const BtCurve *a, const BtCurve *b)
{
    g_autoptr(GArray) first = dense_samples(a, MAX(4000 / a->n_points, 4));
    g_autoptr(GArray) second = dense_samples(b, MAX(4000 / b->n_points, 4));
    return hausdorff(first, second);
}

double area_of(const GPtrArray *curves)
{
    const int steps = 256;
    double area = 0;
    for (guint c = 0; c < curves->len; c++)
        for (int i = 0; i < bt_curve_n_intervals(curves->pdata[c]); i++) {
            BtPiece piece;
            bt_curve_load(curves->pdata[c], i, &piece);
            for (int k = 0; k < 2 * steps; k++) {
                double angle =
                    G_PI * (floor(k / 2.0) + 0.5 + (k % 2 ? 0.5 : -0.5) / sqrt(3)) / steps;
                BtJet jet = bt_piece_eval(&piece, 0.5 - 0.5 * cos(angle));
                area += bt_vec_cross(jet.p, jet.d1) * G_PI * sin(angle) / (8 * steps);
            }
        }
    return area;
}

double pointwise_gap(const BtCurve *a, const BtCurve *b)
{
    double worst = 0;
    g_assert_cmpint(bt_curve_n_intervals(a), ==, bt_curve_n_intervals(b));
    for (int k = 0; k <= 7 * bt_curve_n_intervals(a); k++) {
        double distance = bt_vec_distance(bt_curve_eval(a, k / 7.0).p, bt_curve_eval(b, k / 7.0).p);
        g_assert_true(isfinite(distance));
        worst = MAX(worst, distance);
    }
    return worst;
}

BtDrawing *drawing_of(BtCurve *curve, const BtStyle *style)
{
    BtDrawing *drawing = bt_drawing_new(NULL);
    BtNode *shape = bt_shape_new(NULL);
    bt_node_edit_props(shape)->style = style ? *style : bt_style_default();
    bt_shape_add_curve(shape, curve);
    bt_drawing_add(drawing, BT_ROOT, shape);
    bt_drawing_solve(drawing);
    return drawing;
}

int count_leaves(const BtDrawing *drawing)
{
    g_autoptr(GArray) ids = bt_drawing_list(drawing, BT_ROOT, BT_LIST_LEAVES);
    return (int)ids->len;
}

int leaf_id(const BtDrawing *drawing, int index)
{
    g_autoptr(GArray) ids = bt_drawing_list(drawing, BT_ROOT, BT_LIST_LEAVES);
    g_assert_cmpint(index, <, ids->len);
    return g_array_index(ids, int, index);
}

cairo_surface_t *picture_of(const BtDrawing *drawing, int width)
{
    double scale = width / drawing->page.width;
    int height = (int)CLAMP(drawing->page.height * scale, 1, 4 * width);
    cairo_surface_t *surface = cairo_image_surface_create(CAIRO_FORMAT_ARGB32, width, height);
    cairo_t *cr = cairo_create(surface);
    bt_set_source_colour(cr, BT_WHITE);
    cairo_paint(cr);
    bt_paint_drawing(cr, drawing, (BtView){.scale = scale}, (BtBox){0, 0, width, height});
    g_assert_cmpint(cairo_status(cr), ==, CAIRO_STATUS_SUCCESS);
    cairo_destroy(cr);
    return surface;
}

double share_that_differs(const BtDrawing *a, const BtDrawing *b)
{
    const int width = 200, visible = 64;
    g_autoptr(cairo_surface_t) first = picture_of(a, width), second = picture_of(b, width);
    int height = MIN(cairo_image_surface_get_height(first), cairo_image_surface_get_height(second)),
        count = 0;
    for (int i = 0; i < width * height; i++) {
        guint32 p = pixel_at(first, i % width, i / width),
                q = pixel_at(second, i % width, i / width);
        bool differs = false;
        for (int shift = 0; shift < 24; shift += 8)
            differs |= abs((int)(p >> shift & 255) - (int)(q >> shift & 255)) > visible;
        count += differs;
    }
    return (double)count / (width * height);
}

char *test_file(const char *path)
{
    char *text;
    g_assert_true(
        g_file_get_contents(g_test_get_filename(G_TEST_DIST, path, NULL), &text, NULL, NULL));
    return text;
}

BtStyle random_style(void)
{
    BtStyle style = bt_style_default();
    style.stroke =
        (BtPaint){.on = chance(0.9), .colour = {below(256), below(256), 0, chance(0.5) ? 1 : 0.5}};
    style.fill =
        (BtPaint){.on = chance(0.5), .colour = {0, below(256), below(256), chance(0.5) ? 1 : 0.4}};
    style.pen =
        (BtPen){.width = uniform(0.5, 14), .cap = below(3), .join = below(3), .miter_limit = 4};
    if (chance(0.4))
        style.pen.dashes = (BtDashes){2, {uniform(2, 30), uniform(2, 20)}, uniform(-20, 20)};
    style.fill_rule = below(2);
    style.opacity = chance(0.7) ? 1 : 0.6;
    return style;
}

guint32 pixel_at(cairo_surface_t *surface, int x, int y)
{
    cairo_surface_flush(surface);
    return ((guint32 *)(void *)(cairo_image_surface_get_data(surface) +
                                (ptrdiff_t)y * cairo_image_surface_get_stride(surface)))[x];
}

int surface_gap(cairo_surface_t *a, cairo_surface_t *b)
{
    int worst = 0, stride = cairo_image_surface_get_stride(a),
        size = cairo_image_surface_get_height(a) * stride;
    cairo_surface_flush(a);
    cairo_surface_flush(b);
    const guint8 *first = cairo_image_surface_get_data(a),
                 *second = cairo_image_surface_get_data(b);
    for (int row = 0; row < size; row += stride)
        if (memcmp(first + row, second + row, stride) != 0)
            for (int i = row; i < row + stride; i++)
                worst = MAX(worst, abs(first[i] - second[i]));
    return worst;
}
