#include "reading.h"

#define HEAD "{\"batten\": 1, \"page\": {\"width\": 10, \"height\": 10},\n"
#define POINTS(text)                                                                               \
    HEAD "\"shapes\": [{\"curves\": [{\"points\": [\n{\"x\": 0, \"y\": 0},\n" text "]}]}]}"

static char *fixture(void)
{
    return test_file("fixtures/version-1.batten");
}
/* The fixture uses every key of version 1 and never changes. Every later release must pass this. */
static void test_version_1_opens_whole(void)
{
    g_autofree char *text = fixture();
    g_autoptr(BtDrawing) drawing = read_cleanly("a.batten", text, strlen(text));
    const BtPage *page = &drawing->page;
    const BtProps *props = &bt_drawing_node(drawing, 0)->props;
    const BtPen *pen = &props->style.pen;
    const BtCurve *curve = curve_in(drawing, 0);
    const BtPoint *p = curve->points;
    g_assert_true(page->width == 210 && page->height == 148.5 && page->unit == bt_unit_find("mm") &&
                  page->grid == 2.5);
    g_assert_true(
        bt_paint_equal(page->background, (BtPaint){.on = true, .colour = {255, 248, 231, 0.75}}));
    g_assert_true(page->n_guides == 2 &&
                  bt_axis_line_equal(page->guides[1], (BtAxisLine){BT_AXIS_HORIZONTAL, 20.25}));
    g_assert_true(page->reference.image && page->reference.box.y1 == 70 &&
                  page->reference.opacity == 0.3 && !page->reference.locked);
    g_assert_cmpstr(props->name, ==, "=\"Leaf\" <&>\nÄ");
    g_assert_true(props->hidden && props->locked &&
                  bt_axis_line_equal(props->mirror, (BtAxisLine){BT_AXIS_VERTICAL, 100}));
    g_assert_true(
        bt_paint_equal(props->style.stroke, (BtPaint){.on = true, .colour = {0, 192, 0, 0.5}}) &&
        bt_paint_equal(props->style.fill, (BtPaint){.on = true, .colour = {16, 32, 48, 0.25}}));
    g_assert_true(props->style.fill_rule == BT_FILL_EVENODD && props->style.opacity == 0.9 &&
                  !bt_drawing_node(drawing, 1)->props.style.stroke.on);
    g_assert_true(pen->width == 3 && pen->cap == BT_CAP_SQUARE && pen->join == BT_JOIN_MITER &&
                  pen->miter_limit == 7);
    g_assert_true(pen->dashes.count == 3 && pen->dashes.lengths[1] == 2 &&
                  pen->dashes.offset == -1.5);
    g_assert_true(curve->settings.scheme == bt_scheme_find("hopi") && curve->settings.closed &&
                  bt_curve_param(curve, &bt_param_spacing) == BT_SPACING_CHORDAL);
    g_assert_true(bt_curve_handle_order(curve) == 4 &&
                  bt_curve_param(curve, bt_param_find("degree")) == 5 &&
                  bt_curve_param(curve, bt_param_find("blend")) == 3);
    g_assert_true(p[0].corner && p[0].tension == 4 && p[1].width == 2.5 && p[1].pace == 0.8 &&
                  p[2].tension == BT_STRAIGHT && p[2].pos.y > 24);
    g_assert_true(p[1].handle[BT_SIDE_IN].x == -3 && p[1].handle[BT_SIDE_OUT].x == 6 &&
                  !bt_point_has_higher(&p[1], 3) && p[1].higher->value[4].y == 0.5);
    g_assert_cmpint(bt_shape_n_curves(bt_drawing_node(drawing, 1)), ==, 8);
    g_autofree char *again = written(&bt_format_batten, drawing, (BtWriteOptions){0});
    g_assert_cmpstr(again, ==, text);
}

static void test_however_it_was_saved(void)
{
    const char *const encodings[] = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE"};
    g_autofree char *text = fixture();
    g_autoptr(BtDrawing) plain = read_cleanly("a.batten", text, strlen(text));
    for (guint i = 0; i < 2 * G_N_ELEMENTS(encodings) - 1; i++) {
        g_autoptr(GString) windows =
            g_string_append(g_string_new(i % 2 ? "" : "\xef\xbb\xbf"), text);
        size_t size;
        g_string_replace(windows, "\n", "\r\n", 0);
        g_autofree char *bytes =
            g_convert(windows->str, -1, encodings[i / 2], "UTF-8", NULL, &size, NULL);
        g_autoptr(BtDrawing) drawing = read_cleanly("no-suffix", bytes, size);
        g_assert_true(bt_drawing_equal(drawing, plain));
    }
}

static void test_errors_name_the_file_the_place_and_the_cause(void)
{
    static const char *const cases[][2] = {
        {POINTS("{\"x\": \"1\", \"y\": 0}"),
         "a.batten:4: “x” must be a number, not \"1\" (shape 1, curve 1, point 2)"},
        {POINTS("{\"x\": 1}"), "a.batten:4: *both “x” and “y”*"},
        {POINTS("{\"x\": 1e309, \"y\": 0}"), "a.batten:4: *not finite*"},
        {POINTS("{\"x\": 2e9, \"y\": 0}"), "a.batten:4: *limit of ±1e9*"},
        {POINTS("{\"x\": 1, \"y\": 0, \"tension\": -4}"), "a.batten:4: “tension” *-3*"},
        {POINTS("{\"x\": 1, \"y\": 0, \"out\": [1]}"), "a.batten:4: “out” must be a pair*"},
        {POINTS("{\"x\": 1, \"x\": 2, \"y\": 0}"), "a.batten:4: *duplicate*"},
        {POINTS("{\"x\": 1, \"y\": 0} {}"), "a.batten:4: expected “,” or “]”*"},
        {HEAD "\"shapes\": [{\"curves\": [{\"scheme\": \"nurbs\"}]}]}",
         "a.batten:2: “scheme” must be one of fair, tension, *"},
        {HEAD "\"shapes\": [{\"curves\": [{\"spacing\": \"x\", \"points\": [{\"x\": 1, \"y\": "
              "0},\n{\"x\": 0, \"y\": 0}]}]}]}",
         "a.batten:3: *x to rise*"},
        {HEAD "\"shapes\": [{\"curves\": [", "a.batten:2: the file ends too soon*"},
        {"{\"shapes\": 5, \"batten\": 4}", "a.batten:1: *format version 4*"},
        {HEAD "\"shapes\": [{\"curves\": [], \"shapes\": []}]}", "a.batten:2: *only one kind*"},
        {HEAD "\"shapes\": [{\"filter\": \"url(#x)\", \"curves\": []}]}",
         "a.batten:2: “filter” must be a reference*"},
        {HEAD "\"shapes\": [{\"svg\": \"<script/>\"}]}",
         "a.batten:2: “svg” must be an SVG text or image*"},
        {HEAD "\"shapes\": [{\"matrix\": [1, 1, 1, 1, 0, 0], \"curves\": []}]}",
         "a.batten:2: *has an inverse*"},
        {"{\"batten\": 1}", "a.batten:1: the key “page” is missing"},
        {"{}", "a.batten:1: this is not a Batten file*"},
        {"", "a.batten:1: *"},
        {HEAD "\"shapes\": [{\"name\": \"\xe4\"}]}", "a.batten:2: *not UTF-8*"},
    };
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++)
        assert_refused("a.batten", cases[i][0], cases[i][1]);
}

static void test_nesting_is_limited_everywhere(void)
{
    const char *const starts[] = {HEAD "\"extra\": ", HEAD "\"shapes\": [{\"extra\": "};
    g_autofree char *open = g_strnfill(300, '['), *close = g_strnfill(300, ']');
    for (guint i = 0; i < G_N_ELEMENTS(starts); i++) {
        g_autofree char *text =
            g_strconcat(starts[i], open, close, i ? ", \"curves\": []}]}" : "}", NULL);
        assert_refused("a.batten", text, "a.batten:2: *limit of 256");
    }
}

static void test_unknown_key_warns_once(void)
{
    static const char text[] =
        POINTS("{\"x\": 1, \"y\": 0, \"z\": 1},\n{\"x\": 2, \"y\": 0, \"z\": 1}");
    g_autofree char *messages = NULL;
    g_autoptr(BtDrawing) drawing =
        try_reading("a.batten", text, strlen(text), (BtReadOptions){0}, &messages);
    g_assert_cmpint(bt_drawing_count_points(drawing), ==, 3);
    g_assert_cmpstr(messages, ==, "a.batten:4: the unknown key “z” is ignored");
}

/* Batten's own spacing takes a short cut past Jansson, and any other spacing does not. */
static void test_spacing_does_not_change_what_a_number_means(void)
{
    static const char *const numbers[] = {"0",
                                          "-0.1",
                                          "123456.789012345",
                                          "0.30000000000000004",
                                          "1e-7",
                                          "2E+3",
                                          "1e9",
                                          "2e9",
                                          "01",
                                          "1.",
                                          ".5",
                                          "+1",
                                          "-",
                                          "1e",
                                          "1.5.2"};
    for (guint i = 0; i < G_N_ELEMENTS(numbers); i++) {
        double x[2];
        for (int gap = 0; gap < 2; gap++) {
            g_autofree char
                *message = NULL,
                *text = g_strdup_printf(
                    "{\"batten\": 1, \"page\": {\"width\": 9, \"height\": 9}, \"shapes\": "
                    "[{\"curves\": [{\"points\": [{\"x\":%*s%s, \"y\": 2}]}]}]}",
                    gap, "", numbers[i]);
            g_autoptr(BtDrawing) drawing =
                try_reading("a.batten", text, strlen(text), (BtReadOptions){0}, &message);
            g_assert_true((drawing != NULL) == (i < 7));
            x[gap] = drawing ? curve_in(drawing, 0)->points[0].pos.x : 0;
        }
        g_assert_cmpfloat(x[0], ==, x[1]);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    TEST(version_1_opens_whole);
    TEST(however_it_was_saved);
    TEST(errors_name_the_file_the_place_and_the_cause);
    TEST(nesting_is_limited_everywhere);
    TEST(unknown_key_warns_once);
    TEST(spacing_does_not_change_what_a_number_means);
    return g_test_run();
}
