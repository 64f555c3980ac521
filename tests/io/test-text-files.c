/* Text through files: version 3, the ways out and back in, and the warnings. */
#include "lettering.h"
#include "reading.h"
#include "render/text/edit.h"

static BtDrawing *parse(const char *name, const char *text)
{
    return read_cleanly(name, text, strlen(text));
}

static BtDrawing *sent_through(const BtFormat *format, const BtDrawing *drawing, bool plain)
{
    g_autofree char *text = written(format, drawing, (BtWriteOptions){.plain = plain});
    return parse(format == &bt_format_svg ? "a.svg" : "a.batten", text);
}

/* The fixture uses every key that version 3 added, and never changes. */
static void test_version_3_opens_whole(void)
{
    g_autofree char *file = test_file("fixtures/version-3.batten");
    g_autoptr(BtDrawing) drawing = parse("a.batten", file);
    g_autoptr(BtDrawing) again = sent_through(&bt_format_batten, drawing, false);
    g_autoptr(BtDrawing) from_svg = sent_through(&bt_format_svg, drawing, false);
    const BtText *text = leaf_in(drawing, 0)->props.text;
    guint32 given = 0;
    for (int i = 0; i < 3; i++)
        for (int k = 0; k < bt_text_n_spans(leaf_in(drawing, i)->props.text); k++)
            given |= bt_text_span(leaf_in(drawing, i)->props.text, k)->given;
    g_assert_cmphex(given, ==, (1U << BT_N_TEXT_PROPERTIES) - 1);
    g_assert_true(bt_text_span(text, 2)->start == 2 && bt_text_span(text, 2)->end == 6);
    g_assert_true(bt_text_span(text, 1)->paints == BT_SPAN_ALL_PAINTS &&
                  bt_text_span(text, 1)->style.fill.colour.alpha == 0.5);
    /* The curve is in page coordinates, and the text's matrix doubles its user space. */
    assert_at(bt_vec_lerp(foot_at(leaf_in(drawing, 1)->props.text, 2),
                          foot_at(leaf_in(drawing, 1)->props.text, 3), 0.5),
              50, 60, 0.3);
    g_assert_true(leaf_in(drawing, 4)->props.hole);
    assert_near(bt_curve_eval_in(curve_in(drawing, 5), 1, 0).d1.y, 0, 1e-12);
    g_assert_true(bt_text_equal(text, leaf_in(again, 0)->props.text));
    g_assert_cmpfloat(share_that_differs(drawing, again), ==, 0);
    g_assert_cmpfloat(share_that_differs(drawing, from_svg), ==, 0);
}

static void test_version_2_markup_becomes_text(void)
{
    g_autoptr(BtDrawing) drawing = parse(
        "a.batten",
        "{\"batten\": 2, \"page\": {\"width\": 800, \"height\": 600}, \"defs\": [\"<path id='p' "
        "d='M0 200h700'/>\"], \"shapes\": [{\"opacity\": 0.5, \"matrix\": [2, 0, 0, 2, 0, 0], "
        "\"svg\": \"<text style='font-family:DejaVu Sans "
        "Mono;font-size:100px;stroke:red'><textPath "
        "xlink:href='#p' startOffset='30'>ab</textPath></text>\"}]}");
    const BtProps *props = &leaf_in(drawing, 0)->props;
    assert_foot(props->text, 1, 30 + ADVANCE, 200);
    g_assert_true(props->style.opacity == 0.5 && props->style.fill.on &&
                  props->style.stroke.colour.r == 255 && props->style.pen.width == 2);
}

#define OLD_SOURCE                                                                                 \
    LETTERING("<!-- kept --><clipPath id='c'><text y='99' dx='0 9'>ab</text></clipPath><text "     \
              "y='99' clip-path='url(#c)'>\u0627 ab</text>")

static void test_version_2_keeps_its_source(void)
{
    g_autoptr(BtDrawing) drawing = parse(
        "a.batten",
        "{\"batten\": 2, \"page\": {\"width\": 800, \"height\": 600}, \"root\": {\"element\": 1}, "
        "\"defs\": [\"<clipPath id='c'><text y='99' dx='0 9'>ab</text></clipPath>\"], \"shapes\": "
        "[{\"element\": 4, \"clip-path\": \"url(#c)\", \"fill\": \"#000000\", \"stroke\": null, "
        "\"text\": {\"words\": \"\u0627 ab\", \"origin\": [0, 99], \"font-size\": 100, "
        "\"font-family\": \"DejaVu Sans Mono\"}}], \"source\": \"" OLD_SOURCE "\"}");
    g_autofree char *svg = written(&bt_format_svg, drawing, (BtWriteOptions){0});
    assert_foot(leaf_in(drawing, 0)->props.text, 3, 2 * ADVANCE, 99);
    g_assert_cmpstr(svg, ==, OLD_SOURCE);
}

static void test_spans_that_overlap_are_refused(void)
{
    assert_refused("a.batten",
                   "{\"batten\": 3, \"shapes\": [{\"text\": {\"words\": \"abcd\", \"spans\": "
                   "[{\"range\": [0, 2]}, {\"range\": [1, 3]}]}}]}",
                   "a.batten:1: *spans*overlap*");
}

static void add_random_content(GString *svg, int depth)
{
    static const char *const words[] = {"a", "fi ", " Hg", "é", "&lt;", "\u0627\u0644"};
    static const char *const looks[] = {"fill='red'",
                                        "fill='url(#g)'",
                                        "stroke='blue' stroke-width='3' stroke-linejoin='round'",
                                        "font-size='70'",
                                        "font-weight='bold'",
                                        "dx='5 -3 9' dy='8 -8'",
                                        "x='90' y='420'",
                                        "x='40' dy='130'",
                                        "x='300 380 500'",
                                        "rotate='20 -10'",
                                        "baseline-shift='super'",
                                        "word-spacing='30' letter-spacing='4'",
                                        "text-decoration='underline'",
                                        "textLength='250'",
                                        "opacity='.5'",
                                        "visibility='hidden'"};
    for (int count = 1 + below(3); count > 0; count--) {
        g_string_append(svg, words[below(G_N_ELEMENTS(words))]);
        if (depth == 0 || chance(0.4))
            continue;
        g_string_append_printf(svg, "<tspan %s>", looks[below(G_N_ELEMENTS(looks))]);
        add_random_content(svg, depth - 1);
        g_string_append(svg, "</tspan>");
    }
}

static char *random_svg(void)
{
    g_autoptr(GString) content = g_string_new(NULL);
    bool follows = chance(0.3);
    add_random_content(content, 2);
    return g_strdup_printf(
        LETTERING("<linearGradient id='g'><stop stop-color='red'/><stop offset='1'/>"
                  "</linearGradient><text x='50' y='150' text-anchor='%s'>%s%s%s</text>"),
        bt_align_names[below(2)], follows ? "<textPath path='M50 500Q400 0 750 500'>" : "",
        content->str, follows ? "</textPath>" : "");
}

static void edit_at_random(BtDrawing *drawing)
{
    BtProps *props = bt_node_edit_props(bt_drawing_edit_node(drawing, leaf_id(drawing, 0)));
    g_autoptr(BtText) old = props->text;
    int from = bt_text_step(old, below((int)strlen(old->spec.words) + 1), 0);
    props->text = bt_text_replace(old, from, bt_text_step(old, from, below(4)),
                                  (const char *[]){"x", "y z", "\nq"}[below(3)]);
    bt_drawing_solve(drawing);
}

static void test_any_text_looks_the_same_by_every_route(void)
{
    for (int round = 0; round < 6; round++) {
        g_autofree char *svg = random_svg();
        g_autoptr(BtDrawing) drawing = parse("a.svg", svg);
        g_autoptr(BtDrawing) saved = sent_through(&bt_format_batten, drawing, false);
        g_autofree char *kept = written(&bt_format_svg, saved, (BtWriteOptions){0});
        g_test_message("%s", svg);
        g_assert_cmpstr(kept, ==, svg);
        edit_at_random(drawing);
        g_autoptr(BtDrawing) edited = sent_through(&bt_format_svg, drawing, false);
        g_autoptr(BtDrawing) plain = sent_through(&bt_format_svg, drawing, true);
        g_assert_cmpfloat(share_that_differs(drawing, edited), <, 1e-4);
        g_assert_cmpfloat(share_that_differs(drawing, plain), <, 1e-4);
    }
}

#define CURVED                                                                                     \
    "<textPath path='M50 500Q400 0 750 500'>Harbour <tspan fill='%s'>Mill</tspan></textPath>"
#define SHEET(attributes) "<rect width='800' height='600' " attributes "/>"

static void test_text_looks_the_same_wherever_librsvg_paints(void)
{
    static const char *const settings[][2] = {
        {"<filter id='f'><feOffset/></filter><text filter='url(#f)'>", "</text>"},
        {"<filter id='f'><feOffset/></filter><g filter='url(#f)'><text>", "</text></g>"},
        {"<mask id='m'><text fill='white'>", "</text></mask>" SHEET("mask='url(#m)'")},
        {"<clipPath id='c'><text>", "</text></clipPath>" SHEET("clip-path='url(#c)'")},
        {"<clipPath id='c'><text>",
         "</text></clipPath><mask id='m'>" SHEET(
             "fill='white' clip-path='url(#c)'") "</mask>" SHEET("mask='url(#m)'")},
        {"<pattern id='p' width='1' height='1'><text>",
         "</text></pattern>" SHEET("fill='url(#p)'")},
        {"<marker id='k' overflow='visible'><text>",
         "</text></marker><path d='M0 0h1' marker-start='url(#k)'/>"}};
    g_autofree char *alone = g_strdup_printf(LETTERING("<text>" CURVED "</text>"), "black");
    g_autoptr(BtDrawing) wanted = parse("a.svg", alone);
    for (guint i = 0; i < G_N_ELEMENTS(settings); i++) {
        g_autofree char *svg = g_strdup_printf(
            LETTERING("%s" CURVED "%s"), settings[i][0],
            strstr(settings[i][0], "white") ? "#fffffe" : "#000001", settings[i][1]);
        g_autoptr(BtDrawing) drawing = parse("a.svg", svg);
        g_autoptr(BtDrawing) saved = sent_through(&bt_format_batten, drawing, false);
        g_autofree char *kept = written(&bt_format_svg, saved, (BtWriteOptions){0});
        g_test_message("%s", svg);
        g_assert_cmpfloat(share_that_differs(drawing, wanted), <, 1e-4);
        g_assert_cmpstr(kept, ==, svg);
    }
}

static void assert_warns(const char *name, const char *text, const char *pattern)
{
    g_autofree char *message = NULL;
    g_autoptr(BtDrawing) drawing =
        try_reading(name, text, strlen(text), (BtReadOptions){0}, &message);
    g_assert_nonnull(drawing);
    assert_matches(message, pattern);
}

static void test_what_is_missing_is_named_once(void)
{
    assert_warns("a.svg",
                 LETTERING("<text font-family='Quay 3, DejaVu Serif'>a</text><text>b<tspan "
                           "font-family='\"Quay 3\"'>c</tspan></text><text font-family='serif'>d"
                           "</text><text display='none' font-family='Unseen'>e</text>"),
                 "a.svg: the font “Quay 3” is not installed; “DejaVu Serif” stands in for it");
    assert_warns(
        "a.svg",
        LETTERING("<style>@font-face{font-family:'Plank';src:url(a.ttf)}</style><mask "
                  "id='m'><text font-family='Plank'>a</text></mask>" SHEET("mask='url(#m)'")),
        "*the font “Plank” comes with the file*");
    assert_warns("a.batten",
                 "{\"batten\": 2, \"page\": {\"width\": 9, \"height\": 9}, \"shapes\": [{\"text\": "
                 "{\"words\": \"a\", \"font-family\": \"Quay\"}}]}",
                 "*the font “Quay” is not installed*");
    assert_warns("a.svg", LETTERING("<text style='inline-size:90px'>a b</text>"), "*wrap*");
    assert_warns("a.svg", LETTERING("<text><textPath href='#no'>a</textPath></text>"), "*path*");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    TEST(version_3_opens_whole);
    TEST(version_2_markup_becomes_text);
    TEST(version_2_keeps_its_source);
    TEST(spans_that_overlap_are_refused);
    TEST(any_text_looks_the_same_by_every_route);
    TEST(text_looks_the_same_wherever_librsvg_paints);
    TEST(what_is_missing_is_named_once);
    return g_test_run();
}
