/* SVG's text layout, against closed forms. */
#include "lettering.h"
#include "reading.h"

static BtText *text_in(const char *svg)
{
    g_autoptr(BtDrawing) drawing = read_cleanly("a.svg", svg, strlen(svg));
    return bt_text_ref(leaf_in(drawing, 0)->props.text);
}

#define TEXT(name, body) g_autoptr(BtText)(name) = text_in(LETTERING(body))

static void test_white_space_collapses_across_spans(void)
{
    TEXT(collapsed, "<text>\n a <tspan fill='red'> b\t</tspan> <a>c</a><title>x</title> </text>");
    TEXT(kept, "<text xml:space='preserve'> a\n<tspan> b</tspan></text>");
    TEXT(lines, "<text y='9' style='white-space:pre;line-height:1.5'>a \nb</text>");
    TEXT(placed, "<text style='white-space:pre'><tspan x='0' y='9'>a\n</tspan><tspan x='0' "
                 "y='99'>b</tspan></text>");
    TEXT(borrowed, "<defs><text id='t'>b<tspan>c</tspan></text></defs><text>a<tref href='#t'/>"
                   "<tspan display='none'>x</tspan></text>");
    g_assert_cmpstr(collapsed->spec.words, ==, "a b c");
    g_assert_cmpstr(kept->spec.words, ==, " a  b");
    g_assert_cmpstr(lines->spec.words, ==, "a \nb");
    assert_foot(lines, 3, 0, 159);
    g_assert_cmpstr(placed->spec.words, ==, "a\nb");
    g_assert_cmpstr(borrowed->spec.words, ==, "abc");
}

static void test_lists_place_letters_and_inner_ones_win(void)
{
    TEXT(text, "<text x='10 25% 3in' y='50' dy='0 .5em 0 0 7'>ab<tspan x='400' dx='1 2'>cd</tspan>e"
               "</text>");
    assert_foot(text, 0, 10, 50);
    assert_foot(text, 1, 200, 100);
    assert_foot(text, 2, 401, 100);
    assert_foot(text, 3, 403 + ADVANCE, 100);
    assert_foot(text, 4, 403 + 2 * ADVANCE, 107);
}

static void test_an_accent_stays_with_its_letter(void)
{
    TEXT(text, "<text x='0 300 500'>e\u0301f</text>");
    g_assert_cmpint(bt_text_step(text, 0, 1), ==, 3);
    assert_foot(text, 3, 500, 0);
}

static void test_the_last_turn_serves_for_the_rest(void)
{
    TEXT(text, "<text x='10' y='20' rotate='0 90'>abc</text>");
    assert_foot(text, 2, 10 + 2 * ADVANCE, 20);
    assert_foot(text, 3, 10 + 2 * ADVANCE, 20 + ADVANCE);
}

static void test_each_chunk_is_anchored(void)
{
    TEXT(text, "<text x='400' y='100' text-anchor='middle'>a<tspan fill='red'>b</tspan><tspan "
               "x='400' y='333' text-anchor='end'>cde</tspan></text>");
    g_assert_cmpstr(text->spec.words, ==, "ab\ncde");
    assert_foot(text, 0, 400 - ADVANCE, 100);
    assert_foot(text, 3, 400 - 3 * ADVANCE, 333);
}

static void test_lengths_and_spacing(void)
{
    TEXT(spaced, "<text textLength='400'>abc</text>");
    TEXT(stretched, "<text>a<tspan textLength='300' lengthAdjust='spacingAndGlyphs'>bc</tspan>d"
                    "</text>");
    TEXT(nested, "<text textLength='700'>a<tspan textLength='200'>bc</tspan>d</text>");
    TEXT(words, "<text word-spacing='.3em' letter-spacing='5'>a b</text>");
    assert_foot(spaced, 1, (400 - ADVANCE) / 2, 0);
    assert_foot(spaced, 3, 400, 0);
    assert_foot(stretched, 2, ADVANCE + 150, 0);
    assert_foot(stretched, 3, ADVANCE + 300, 0);
    assert_foot(nested, 1, 250, 0);
    assert_foot(nested, 2, 450 - ADVANCE, 0);
    assert_foot(words, 2, 2 * ADVANCE + 40, 0);
}

static void test_baselines(void)
{
    TEXT(text, "<g dominant-baseline='central'><text y='200'>a<tspan "
               "alignment-baseline='text-before-edge'>b</tspan><tspan baseline-shift='super'>c"
               "<tspan baseline-shift='-10%'>d</tspan></tspan></text></g>");
    double central = 200 + (ASCENT - DESCENT) / 2;
    assert_foot(text, 0, 0, central);
    assert_foot(text, 1, ADVANCE, 200 + ASCENT);
    assert_foot(text, 2, 2 * ADVANCE, central - 40);
    assert_foot(text, 3, 3 * ADVANCE, central - 30);
}

/* A letter's middle is on the circle, and its baseline is the tangent there. */
static BtVec foot_on_circle(double distance, double sense)
{
    BtVec outward = bt_vec_polar(1, sense * (distance + ADVANCE / 2) / 200);
    return bt_vec_madd(bt_vec_madd(bt_vec(400, 300), 200, outward), -sense * ADVANCE / 2,
                       bt_vec_perp(outward));
}

static void test_letters_stand_on_a_circle(void)
{
    TEXT(outside, "<defs><circle id='c' r='100' transform='translate(400 300) scale(2)'/></defs>"
                  "<text text-anchor='middle'><textPath href='#c'>abcd</textPath></text>");
    TEXT(inside, "<defs><circle id='c' cx='400' cy='300' r='200' pathLength='4'/></defs><text>"
                 "<textPath href='#c' side='right' startOffset='1'>ab</textPath></text>");
    for (int i = 0; i < 4; i++)
        assert_vec(foot_at(outside, i), foot_on_circle((i - 2) * ADVANCE, 1), 0.25);
    assert_vec(foot_at(inside, 1), foot_on_circle(100 * G_PI + ADVANCE, -1), 0.25);
    g_assert_false(bt_text_contains(outside, bt_vec(560, 300)));
    g_assert_true(bt_text_contains(outside, bt_vec(640, 300)));
}

static void test_letters_past_a_path_do_not_show(void)
{
    TEXT(text, "<text><textPath path='M0 100h200' startOffset='25%'><tspan dy='-9'>HHHH</tspan>"
               "</textPath></text>");
    g_autoptr(GPtrArray) curves = bt_text_outlines(text, BT_AFFINE_IDENTITY);
    assert_foot(text, 0, 50, 91);
    g_assert_cmpint(curves->len, ==, 2);
}

static void test_the_base_direction_orders_the_runs(void)
{
    TEXT(rightward, "<text x='400'>\u0627 ab</text>");
    TEXT(leftward, "<text x='400' direction='rtl'>ab \u0627</text>");
    TEXT(overridden,
         "<text>a<tspan direction='rtl' unicode-bidi='bidi-override'>bc</tspan></text>");
    assert_near(foot_at(rightward, 3).x, 400 + 2 * ADVANCE, 0.25);
    assert_near(foot_at(leftward, 0).x, 400 - 2 * ADVANCE, 0.25);
    assert_near(leftward->box.x0, 400 - 4 * ADVANCE, 0.25);
    assert_foot(overridden, 1, 3 * ADVANCE, 0);
}

static void test_a_column_runs_down(void)
{
    TEXT(turned, "<text x='300' y='50' writing-mode='tb'>ab</text>");
    TEXT(upright, "<text x='300' y='50' style='writing-mode:vertical-rl;text-orientation:upright'>"
                  "HH</text>");
    assert_foot(turned, 1, 300 - (ASCENT - DESCENT) / 2, 50 + ADVANCE);
    assert_near(upright->box.y1, 250, 0.25);
    assert_near(bt_box_centre(upright->ink).x, 300, 0.5);
}

static void test_kerning_goes_on_across_colours(void)
{
    TEXT(whole, "<text font-family='DejaVu Sans'>AV</text>");
    TEXT(coloured, "<text font-family='DejaVu Sans'>A<tspan fill='red'>V</tspan></text>");
    TEXT(unkerned, "<text font-family='DejaVu Sans' style='font-kerning:none'>AV</text>");
    TEXT(joined, "<text font-family='DejaVu Sans'>f<tspan fill='red'>i</tspan></text>");
    assert_near(coloured->box.x1, whole->box.x1, 1e-9);
    g_assert_cmpfloat(unkerned->box.x1, >, whole->box.x1 + 3);
    g_assert_cmpint(bt_text_n_parts(joined), ==, 2);
}

static void test_font_names_find_their_faces(void)
{
    TEXT(bold, "<text font-family='DejaVu Sans' font-weight='bold'>Mill</text>");
    TEXT(named, "<text font-family=\"'DejaVuSans-Bold', serif\">Mill</text>");
    g_autofree char *quoted = bt_font_list_quote("Quay 3,\"It's, here\" , serif");
    assert_near(named->ink.x1, bold->ink.x1, 1e-9);
    g_assert_cmpstr(quoted, ==, "'Quay 3', 'It\\'s, here', serif");
    g_assert_true(bt_font_is_installed("dejavu sans") && bt_font_is_installed("monospace") &&
                  !bt_font_is_installed("Quayside Grotesk"));
}

static void test_one_style_needs_no_spans_however_it_is_spelled(void)
{
    TEXT(text,
         "<text font-size='3' fill='red'><tspan x='5' y='100' font-size='100' fill='blue' "
         "dx='0'>a</tspan> <tspan x='5' dy='1.2em' font-size='100' fill='blue'>b</tspan></text>");
    g_assert_true(bt_text_is_simple(text) && text->spec.size == 100);
    assert_near(text->spec.line_spacing, 1.2, 1e-9);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    TEST(white_space_collapses_across_spans);
    TEST(lists_place_letters_and_inner_ones_win);
    TEST(an_accent_stays_with_its_letter);
    TEST(the_last_turn_serves_for_the_rest);
    TEST(each_chunk_is_anchored);
    TEST(lengths_and_spacing);
    TEST(baselines);
    TEST(letters_stand_on_a_circle);
    TEST(letters_past_a_path_do_not_show);
    TEST(the_base_direction_orders_the_runs);
    TEST(a_column_runs_down);
    TEST(kerning_goes_on_across_colours);
    TEST(font_names_find_their_faces);
    TEST(one_style_needs_no_spans_however_it_is_spelled);
    return g_test_run();
}
