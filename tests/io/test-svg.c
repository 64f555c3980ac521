#include "reading.h"

#include "curve/measure/measure.h"

#include <gio/gio.h>

#define NS "xmlns='http://www.w3.org/2000/svg' xmlns:xlink='http://www.w3.org/1999/xlink'"
#define SVG(body) "<svg " NS " width='100' height='100'>" body "</svg>"
#define LINE "<path d='M0 0L10 20'/>"

static BtDrawing *svg(const char *text)
{
    return read_cleanly("a.svg", text, strlen(text));
}

static const BtStyle *style_in(const BtDrawing *drawing, int shape)
{
    return &leaf_in(drawing, shape)->props.style;
}

static void test_path_commands(void)
{
    static const struct {
        const char *data;
        double u;
        BtVec at;
    } cases[] = {{"M.5.5l1e1-2", 1, {10.5, -1.5}},
                 {"M0 0A10 10 0 0110 10", 0.5, {10 * G_SQRT2 / 2, 10 - 10 * G_SQRT2 / 2}},
                 {"M0 0a1 1 0 1 0 20 0", 1, {10, 10}},
                 {"M0 0A10 10 0 1010 10", 1, {-10, 10}},
                 {"M0 0A20 10 90 0 1 0 40", 1, {10, 20}},
                 {"m1 1 2 2h3v4H0V9", 5, {0, 9}},
                 {"M0 0C0 8 8 8 8 0s8-8 8 0", 1.5, {12, -6}},
                 {"M0 0Q4 8 8 0t8 0", 1.5, {12, -4}},
                 {"M0 0A0 5 0 0 1 4 4", 0.5, {2, 2}},
                 {"M5 5C25 5 5 25 5 5", 1, {5 + 20 * 0.432, 5 + 20 * 0.288}},
                 {"M0,0 10,0 10,10z", 2.5, {5, 5}}};
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *text = g_strdup_printf(SVG("<path d='%s'/>"), cases[i].data);
        g_autoptr(BtDrawing) drawing = svg(text);
        assert_vec(bt_curve_eval(curve_in(drawing, 0), cases[i].u).p, cases[i].at, 1e-12);
    }
}

static void test_smooth_points_are_recognised(void)
{
    g_autoptr(BtDrawing) drawing = svg(SVG("<path d='M0 0C0 8 8 8 8 0S16-8 16 0V9H0z'/>"));
    const BtPoint *p = curve_in(drawing, 0)->points;
    g_assert_true(!p[1].corner && !p[2].corner && p[3].corner && p[2].tension == BT_STRAIGHT &&
                  p[1].pinned[0] && p[1].pinned[1]);
}

static void test_basic_shapes(void)
{
    g_autoptr(BtDrawing) drawing =
        svg(SVG("<circle r='10%' transform='rotate(20)'/><rect width='30' height='20' "
                "rx='5'/><ellipse cx='1' rx='4' ry='2'/><line x2='3' y2='4'/><polygon points='0,0 "
                "3,0 3,4'/><polyline points='0 0 3 0 3 4'/>"));
    const double lengths[] = {20 * G_PI, 60 + 10 * G_PI, 19.376896441, 5, 12, 7};
    for (int i = 0; i < 6; i++)
        assert_near(bt_curve_length(curve_in(drawing, i)), lengths[i], 1e-5);
    assert_near(bt_vec_length(bt_curve_eval(curve_in(drawing, 0), 1.3).p), 10, 1e-12);
}

/* Each ends its line at (30, 50). */
static void test_structure(void)
{
    static const char *const texts[] = {
        SVG("<g transform='translate(10,10)'><g transform='scale(2)'>" LINE "</g></g>"),
        "<svg " NS " width='100mm' height='10cm' viewBox='-5 -5 50 50'>" LINE "</svg>",
        SVG("<defs><path id='p' d='M0 0L10 20'/></defs><use xlink:href='#p' x='20' y='30'/>"),
        SVG("<symbol id='s' viewBox='0 0 10 20'>" LINE
            "</symbol><use href='#s' x='10' y='10' width='20' height='40'/>"),
        SVG("<switch><g requiredExtensions='x'><rect width='1' height='1'/></g><path d='M0 0L30 "
            "50'/>" LINE "</switch>"),
        SVG("<path d='M0 0L10 20' style='transform: translate(20px, 30px)'/>"),
        "<!DOCTYPE svg [<!ENTITY ns 'http://www.w3.org/2000/svg'><!ENTITY end '30 50'><!ENTITY p "
        "\"<path d='M0 0L&end;'/>\">]><svg xmlns='&ns;' viewBox='0 0 99 99'>&p;</svg>",
        "\n<?xml version='1.0'?><s:svg xmlns:s='http://www.w3.org/2000/svg' width='99' "
        "height='99'><s:path d='M0 0L30 50'/></s:svg>",
        "<svg><path d='M0 0L30 50'/></svg>"};
    for (guint i = 0; i < G_N_ELEMENTS(texts); i++) {
        g_autoptr(BtDrawing) drawing = svg(texts[i]);
        g_assert_cmpint(count_leaves(drawing), ==, 1);
        assert_at(curve_in(drawing, 0)->points[1].pos, 30, 50, 1e-12);
        g_assert_cmpstr(drawing->page.unit->name, ==, i == 1 ? "mm" : "px");
    }
}

static void test_cascade(void)
{
    g_autoptr(BtDrawing) drawing =
        svg(SVG("<style>/* a */ path {fill: red} g > .a, #z {fill: #00f; stroke-width: 4 "
                "!important} .b {fill: none} @font-face {src: url(a)}</style>"
                "<g stroke='currentColor' color='lime' stroke-linecap='round' "
                "stroke-dasharray='1,2' transform='scale(2)' fill-rule='evenodd'>"
                "<path id='one' class='b a' fill='white' style='stroke-width: 9; fill-opacity: "
                "50%' d='M0 0L1 1' opacity='.5'/></g>"
                "<g display='none'>" LINE
                "</g><path visibility='hidden' d='M0 0L1 1'><title>A &amp; B</title></path>"));
    const BtStyle *style = style_in(drawing, 0);
    g_assert_true(bt_paint_equal(style->fill, (BtPaint){.on = true, .colour = {0, 0, 255, 0.5}}) &&
                  bt_paint_equal(style->stroke, (BtPaint){.on = true, .colour = {0, 255, 0, 1}}));
    g_assert_true(style->pen.width == 8 && style->pen.dashes.lengths[1] == 4 &&
                  style->pen.cap == BT_CAP_ROUND && style->pen.join == BT_JOIN_MITER &&
                  style->opacity == 0.5 && style->fill_rule == BT_FILL_EVENODD);
    g_assert_true(!bt_drawing_is_editable(drawing, leaf_id(drawing, 1)) &&
                  leaf_in(drawing, 2)->props.hidden && style_in(drawing, 1)->fill.colour.r == 255);
    g_assert_cmpstr(leaf_in(drawing, 0)->props.name, ==, "one");
    g_assert_cmpstr(leaf_in(drawing, 2)->props.name, ==, "A & B");
}

static void test_encodings_and_gzip(void)
{
    const char *const encodings[] = {"ISO-8859-1", "UTF-16", "UTF-8"};
    for (guint i = 0; i < G_N_ELEMENTS(encodings); i++) {
        g_autofree char *text = g_strdup_printf(
            "<?xml version='1.0' encoding='%s'?>" SVG("<path id='Größe' d='M0 0L1 1'/>"),
            encodings[i]);
        size_t size, read, zipped_size;
        g_autofree char *bytes = g_convert(text, -1, encodings[i], "UTF-8", NULL, &size, NULL);
        g_autoptr(GZlibCompressor) gzip = g_zlib_compressor_new(G_ZLIB_COMPRESSOR_FORMAT_GZIP, -1);
        char zipped[1024];
        g_converter_convert(G_CONVERTER(gzip), bytes, size, zipped, sizeof zipped,
                            G_CONVERTER_INPUT_AT_END, &read, &zipped_size, NULL);
        g_autoptr(BtDrawing) drawing = i == 2 ? read_cleanly("a.svgz", zipped, zipped_size)
                                              : read_cleanly("a.svg", bytes, size);
        g_assert_cmpstr(leaf_in(drawing, 0)->props.name, ==, "Größe");
    }
}

static void test_losses_come_in_one_warning(void)
{
    static const char text[] = SVG(
        "<linearGradient id='g'><stop stop-color='#000'/><stop "
        "stop-color='#c8c8c8'/></linearGradient><marker id='m'/>"
        "<g opacity='.5' clip-path='url(#c)' mask='url(#c)' filter='url(#c)'><path "
        "fill='url(#g)' d='M0 0L1 1'/><path marker-end='url(#m)' d='M0 0L1 1 "
        "x'/></g><text>a</text><text>b</text><image/><script/><foreignObject>c</foreignObject>");
    g_autofree char *message = NULL;
    g_autoptr(BtDrawing) drawing =
        try_reading("a.svg", text, strlen(text), (BtReadOptions){0}, &message);
    g_assert_cmpint(count_leaves(drawing), ==, 4);
    assert_matches(message, "a.svg: kept when saved as SVG, but not shown: 1 animation or script, "
                            "1 text box in HTML, the rest of 1 path*");
}

static void test_refusals(void)
{
    assert_refused("a.svg", "<svg>\n<g></svg>", "a.svg:2: not valid XML*");
    assert_refused("a.svg", "<html/>", "a.svg:1: *not an SVG*");
    assert_refused("a.svg", "", "a.svg*");
    assert_refused("a.svg", SVG("<g id='a'>\n<use href='#a'/></g>"), "a.svg:2: *cycle");
    assert_refused("a.svg", SVG("\n<path d='M0 0L1e309 0'/>"), "a.svg:2: *limit of ±1e9");
    assert_refused("a.svg", "<!DOCTYPE svg [<!ENTITY a '&b;'><!ENTITY b '&a;'>]><svg>&a;</svg>",
                   "a.svg:1: *");
}

static BtDrawing *exportable(int round)
{
    BtStyle style = random_style();
    style.pen = (BtPen){.width = 3, .cap = style.pen.cap, .join = style.pen.join, .miter_limit = 4};
    style.stroke.on = true;
    BtDrawing *drawing = drawing_of(random_curve(bt_scheme_get(round % bt_scheme_count()),
                                                 round % 2, 5, round % 4 ? EVERYTHING : WIDTHS),
                                    &style);
    bt_node_set_name(bt_drawing_edit_node(drawing, 0), "'a\" <b> & ]]> \n\x01");
    drawing->page.unit = &bt_units[round % BT_N_UNITS];
    drawing->page.background = (BtPaint){.on = round % 3 == 0, .colour = {1, 2, 3, 1}};
    return drawing;
}

/* The editing data drops what looks like rounding noise on a number of six decimals. */
static bool has_noisy_number(const BtDrawing *drawing)
{
    g_autofree char *text = written(&bt_format_batten, drawing, (BtWriteOptions){0});
    return g_regex_match_simple("\\.[0-9]{6}(0000|9999)", text, 0, 0);
}

static void test_an_export_reopens_as_it_was(void)
{
    for (int round = 0; round < 18; round++) {
        g_autoptr(BtDrawing) drawing = exportable(round);
        while (has_noisy_number(drawing)) {
            bt_drawing_free(drawing);
            drawing = exportable(round);
        }
        g_autofree char *text =
            written(&bt_format_svg, drawing, (BtWriteOptions){.tolerance = 0.1});
        g_autoptr(BtDrawing) again = svg(text);
        g_assert_true(bt_drawing_equal(drawing, again));
    }
}

static void test_the_visible_path_wins(void)
{
    static const char *const edits[][2] = {{"d=\"M0 0", "d=\"m 0,0 "},
                                           {"<path", "<path transform='translate(0 5)'"},
                                           {"d=\"M0 0", "d=\"M0 5"},
                                           {" fill=", "z\" fill="}};
    g_autoptr(BtDrawing) drawing = drawing_of(CURVE("hopi", false, 0, 0, 100, 80, 200, 0), NULL);
    g_autofree char *text = written(&bt_format_svg, drawing, (BtWriteOptions){0}),
                    *plain = written(&bt_format_svg, drawing, (BtWriteOptions){.plain = true});
    g_assert_null(strstr(plain, "batten"));
    for (guint i = 0; i < G_N_ELEMENTS(edits); i++) {
        g_autoptr(GString) edited = g_string_new(text);
        g_assert_cmpuint(
            g_string_replace(edited, i == 3 ? "\" fill=" : edits[i][0], edits[i][1], 1), ==, 1);
        g_autoptr(BtDrawing) again = svg(edited->str);
        g_assert_cmpstr(curve_in(again, 0)->settings.scheme->name, ==, i < 2 ? "hopi" : "tension");
        assert_at(curve_in(again, 0)->points[0].pos, 0, i == 1 || i == 2 ? 5 : 0, 0);
    }
}

static void test_a_restyled_outline_comes_in_as_it_looks(void)
{
    static const char *const edits[] = {"<path", "<path style='stroke:red'", "<path opacity='0.5'"};
    BtCurve *curve = CURVE("tension", false, 0, 0, 100, 80, 200, 0);
    SET(curve, 1, width, 3);
    g_autoptr(BtDrawing) drawing = drawing_of(curve, NULL);
    g_autofree char *text = written(&bt_format_svg, drawing, (BtWriteOptions){0});
    for (guint i = 0; i < G_N_ELEMENTS(edits); i++) {
        g_autoptr(GString) edited = g_string_new(text);
        g_string_replace(edited, "<path", edits[i], 1);
        g_autoptr(BtDrawing) again = svg(edited->str);
        g_assert_cmpint(curve_in(again, 0)->settings.closed, ==, i > 0);
        g_assert_cmpfloat(style_in(again, 0)->opacity, ==, i == 2 ? 0.5 : 1);
    }
}

static void test_geometry_from_styles(void)
{
    g_autoptr(BtDrawing) drawing =
        svg(SVG("<style>circle{r:20px}</style><circle r='1' style='cx:50%;cy:7px'/>"
                "<path d='M0 0H1' style='d:path(\"M1 2L3 4\")'/>"));
    assert_at(curve_in(drawing, 0)->points[0].pos, 70, 7, 0);
    assert_at(curve_in(drawing, 1)->points[1].pos, 3, 4, 0);
}

static void test_a_square_is_four_lines_at_true_size(void)
{
    g_autoptr(BtDrawing) drawing =
        drawing_of(CURVE("linear", true, 0, 0, 100, 0, 100, 100, 0, 100), NULL);
    drawing->page = (BtPage){.width = 100, .height = 100, .unit = bt_unit_find("mm")};
    g_autofree char *text = written(&bt_format_svg, drawing, (BtWriteOptions){.plain = true});
    assert_matches(text, "*width=\"100mm\" height=\"100mm\" viewBox=\"0 0 100 100\"*d=\"M0 0L100 "
                         "0L100 100L0 100Z\"*");
}

static void test_a_value_that_is_not_understood_gives_way(void)
{
    static const char *const texts[] = {
        SVG("<path d='M0 0H9V9z' fill='#f24e1e' style='fill:#f24e1e;fill:plaid'/>"),
        SVG("<path d='M0 0H9V9z' fill='#fff' style='fill:light-dark(rgb(242, 78, 30), #111)'/>"),
        SVG("<style>path{fill:#f24e1e} #a{fill:#12345 !important}</style><path id='a' d='M0 "
            "0H9V9z'/>"),
        SVG("<path d='M0 0H9V9z' fill='#f24e1e' style='fill:var(--missing)'/>"),
        SVG("<path d='M0 0H9V9z' style='fill:var(--missing, var(--too, #f24e1e))'/>"),
        SVG("<style>:root{--A:#f24e1e;--a:red}</style><path d='M0 0H9V9z' style='fill:var(--A, "
            "blue)'/>"),
        SVG("<g fill='#f24e1e'><path d='M0 0H9V9z' fill='red' style='FILL:Unset'/></g>"),
        SVG("<path d='M0 0H9V9z' color='#F24E1E' fill='CURRENTCOLOR' "
            "style='--x:var(--x);fill:var(--x)'/>")};
    for (guint i = 0; i < G_N_ELEMENTS(texts); i++) {
        g_autoptr(BtDrawing) drawing = svg(texts[i]);
        g_assert_true(bt_paint_equal(style_in(drawing, 0)->fill,
                                     (BtPaint){.on = true, .colour = {242, 78, 30, 1}}));
    }
    g_autoptr(BtDrawing) drawing =
        svg(SVG("<path d='M0 0H9V9z' stroke='red' fill-rule='evenodd' stroke-width='3' "
                "stroke-linejoin='round' "
                "opacity='.5' transform='translate(4)' stroke-dasharray='2 1' "
                "style='fill-rule:even-odd;stroke-width:2 px;stroke-linejoin:x;opacity:y;"
                "transform:flat;stroke-dasharray:a b'/>"));
    const BtStyle *style = style_in(drawing, 0);
    g_assert_true(style->fill_rule == BT_FILL_EVENODD && style->pen.width == 3 &&
                  style->pen.join == BT_JOIN_ROUND && style->opacity == 0.5 &&
                  style->pen.dashes.count == 2);
    assert_at(curve_in(drawing, 0)->points[0].pos, 4, 0, 0);
}

static void test_keywords_have_no_case(void)
{
    g_autoptr(BtDrawing) drawing =
        svg(SVG("<path d='M0 0H9' style='display:NONE'/><path d='M0 0H9' visibility='Hidden'/>"
                "<path d='M0 0H9' "
                "style='fill:NONE;fill-rule:EvenOdd;stroke:RED;stroke-linecap:ROUND;transform:"
                "TranslateX(2PX)'/>"));
    g_assert_true(leaf_in(drawing, 0)->props.hidden && leaf_in(drawing, 1)->props.hidden);
    const BtStyle *style = style_in(drawing, 2);
    g_assert_true(!style->fill.on && style->fill_rule == BT_FILL_EVENODD &&
                  style->pen.cap == BT_CAP_ROUND);
    assert_at(curve_in(drawing, 2)->points[0].pos, 2, 0, 0);
}

#define BAR "<rect x='20' y='40' width='80' height='40' stroke='red' stroke-width='10' "

static void test_transform_box(void)
{
    static const struct {
        const char *text;
        BtVec corner;
    } cases[] = {
        {SVG(BAR
             "style='transform:rotate(90deg);transform-origin:center;transform-box:fill-box'/>"),
         {80, 20}},
        {SVG("<g "
             "style='transform:rotate(90deg);transform-origin:center;transform-box:fill-box'>" BAR
             "/></g>"),
         {80, 20}},
        {SVG(BAR "style='transform:scale(2);transform-box:stroke-box'/>"), {25, 45}},
        {SVG(BAR "style='transform:translate(50%,-100%);transform-box:fill-box'/>"), {60, 0}},
        {SVG(BAR
             "style='transform:scale(2);transform-origin:right  bottom;transform-box:view-box'/>"),
         {-60, -20}}};
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(BtDrawing) drawing = svg(cases[i].text);
        g_assert_cmpint(count_leaves(drawing), ==, 1);
        assert_vec(curve_in(drawing, 0)->points[0].pos, cases[i].corner, 1e-9);
    }
}

static void test_a_title_may_follow_an_outline(void)
{
    BtStyle style = bt_style_default();
    BtCurve *curve = CURVE("tension", false, 10, 10, 50, 60, 90, 10);
    style.fill = (BtPaint){.on = true, .colour = {0, 200, 0, 1}};
    SET(curve, 1, width, 3);
    g_autoptr(BtDrawing) drawing = drawing_of(curve, &style);
    g_autofree char *text = written(&bt_format_svg, drawing, (BtWriteOptions){0});
    g_autoptr(GString) titled = g_string_new(text);
    g_assert_cmpint(g_string_replace(titled, "</g>", "<title>Leaf</title></g>", 1), ==, 1);
    g_autoptr(BtDrawing) read = svg(titled->str);
    g_assert_true(bt_style_equal(style_in(read, 0), &style));
}

static void test_one_entity_may_be_used_often(void)
{
    g_autoptr(GString) text = g_string_new("<!DOCTYPE svg [<!ENTITY d 'M0 0");
    for (int i = 0; i < 100; i++)
        g_string_append(text, "l1.000000 1.000000");
    g_string_append(text, "'>]><svg " NS ">");
    for (int i = 0; i < 1500; i++)
        g_string_append(text, "<path d='&d;'/>");
    g_autoptr(BtDrawing) drawing = svg(g_string_append(text, "</svg>")->str);
    g_assert_cmpint(count_leaves(drawing), ==, 1500);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    TEST(path_commands);
    TEST(smooth_points_are_recognised);
    TEST(basic_shapes);
    TEST(structure);
    TEST(cascade);
    TEST(encodings_and_gzip);
    TEST(losses_come_in_one_warning);
    TEST(refusals);
    TEST(an_export_reopens_as_it_was);
    TEST(the_visible_path_wins);
    TEST(a_restyled_outline_comes_in_as_it_looks);
    TEST(geometry_from_styles);
    TEST(a_square_is_four_lines_at_true_size);
    TEST(a_value_that_is_not_understood_gives_way);
    TEST(keywords_have_no_case);
    TEST(transform_box);
    TEST(a_title_may_follow_an_outline);
    TEST(one_entity_may_be_used_often);
    return g_test_run();
}
