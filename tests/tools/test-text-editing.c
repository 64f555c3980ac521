/* Typing in, restyling and converting a text that has spans. */
#include "io/format.h"
#include "lettering.h"
#include "render/text/edit.h"
#include "script.h"
#include "tools/typing.h"

static const BtText *text_of(const BtEditor *editor)
{
    return leaf_in(bt_editor_drawing(editor), 0)->props.text;
}

static void type_at(BtEditor *editor, int position, const char *characters)
{
    bt_editor_set_tool(editor, &bt_tool_text);
    click(editor, bt_box_centre(bt_text_caret(text_of(editor), position)), 0);
    g_assert_cmpint(editor->typing.caret, ==, position);
    bt_typing_insert(editor, characters);
}

static char *saved(const BtEditor *editor)
{
    g_autoptr(GBytes) bytes =
        bt_write_bytes(&bt_format_svg, bt_editor_drawing(editor), &(BtWriteOptions){0}, NULL);
    return g_strndup(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
}

#define BADGE(first, second)                                                                       \
    LETTERING("<path id='p' d='M50 500Q400 0 750 500' fill='none'/><text><textPath href='#p'>\n"   \
              "  " first " <tspan class='c' fill='red'>" second "</tspan>\n</textPath></text>")

static void test_typing_on_a_path_keeps_the_markup(void)
{
    g_autoptr(BtEditor) editor = editor_on(BADGE("Quay", "Mill"));
    const BtText *text = leaf_in(bt_editor_drawing(editor), 1)->props.text;
    bt_editor_set_tool(editor, &bt_tool_text);
    click(editor, bt_box_centre(bt_text_caret(text, 7)), 0);
    bt_typing_insert(editor, "&");
    g_autofree char *svg = saved(editor);
    g_assert_cmpstr(svg, ==, BADGE("Quay", "Mi&amp;ll"));
}

static void test_other_words_keep_their_styles(void)
{
    g_autoptr(BtEditor) editor = editor_on(LETTERING("<text>Quay <a fill='red'>Mill</a></text>"));
    g_autoptr(BtText) text = bt_text_reword(text_of(editor), "Old Bakery");
    g_assert_cmpstr(text->spec.words, ==, "Old Bakery");
    g_assert_true(bt_text_span(text, 1)->start == 4 && bt_text_span(text, 1)->end == 10);
}

static void test_shifts_stay_with_their_letters(void)
{
    g_autoptr(BtEditor) editor = editor_on(LETTERING("<text y='200' dx='10 0 30'>abc</text>"));
    type_at(editor, 1, "xy");
    assert_foot(text_of(editor), 3, 10 + 3 * ADVANCE, 200);
    assert_foot(text_of(editor), 4, 40 + 4 * ADVANCE, 200);
}

static void test_placed_pieces_and_lines_make_room(void)
{
    g_autoptr(BtEditor) editor = editor_on(
        LETTERING("<text y='200'>ab<tspan x='130'>c</tspan><tspan x='7' y='390'>d</tspan></text>"));
    type_at(editor, 1, "x");
    assert_foot(text_of(editor), 3, 130 + ADVANCE, 200);
    assert_foot(text_of(editor), 5, 7, 390);
    bt_editor_key(editor, BT_KEY_DOWN, 0);
    bt_editor_key(editor, BT_KEY_HOME, 0);
    bt_editor_key(editor, BT_KEY_BACKSPACE, 0);
    g_assert_cmpstr(text_of(editor)->spec.words, ==, "axbcd");
    assert_foot(text_of(editor), 4, 130 + 2 * ADVANCE, 200);
}

static void test_placed_pieces_follow_a_deletion(void)
{
    g_autoptr(BtEditor) editor = editor_on(LETTERING(
        "<text><tspan x='0' y='200'>abc</tspan><tspan x='190' y='200'>de</tspan><tspan x='320' "
        "y='200'>f</tspan></text>"));
    type_at(editor, 0, "");
    bt_editor_key(editor, BT_KEY_DELETE, 0);
    assert_foot(text_of(editor), 2, 190 - ADVANCE, 200);
    bt_editor_key(editor, BT_KEY_RIGHT, 0);
    bt_editor_key(editor, BT_KEY_RIGHT, BT_SHIFT);
    bt_editor_key(editor, BT_KEY_RIGHT, BT_SHIFT);
    bt_editor_key(editor, BT_KEY_DELETE, 0);
    g_assert_cmpstr(text_of(editor)->spec.words, ==, "bef");
    assert_foot(text_of(editor), 1, 190 - 2 * ADVANCE, 200);
    assert_foot(text_of(editor), 2, 320 - 3 * ADVANCE, 200);
    bt_editor_key(editor, BT_KEY_BACKSPACE, 0);
    assert_foot(text_of(editor), 0, 0, 200);
    assert_foot(text_of(editor), 1, 130 - ADVANCE, 200);
}

static void test_a_double_click_selects_a_word(void)
{
    static const struct {
        double letters;
        const char *word;
    } cases[] = {{0.2, "Café"}, {3.9, "Café"}, {6.1, "it's"}, {9.9, "it's"}};
    g_autoptr(BtEditor) editor = editor_on(LETTERING("<text y='200'>Café, it's</text>"));
    bt_editor_set_tool(editor, &bt_tool_text);
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        double_click(editor, bt_vec(cases[i].letters * ADVANCE, 170));
        g_autofree char *selected = bt_typing_selected(editor);
        g_assert_cmpstr(selected, ==, cases[i].word);
    }
}

static void test_a_size_keeps_the_proportions(void)
{
    g_autoptr(BtEditor) editor = editor_on(LETTERING(
        "<text x='10' y='200'>a<tspan font-size='50' dy='-20' font-weight='700'>b</tspan></text>"));
    run(editor, "select-all");
    set_field(editor, "font-size", 200);
    assert_foot(text_of(editor), 2, 10 + 3 * ADVANCE, 160);
    set_field(editor, "bold", 1);
    g_assert_cmpfloat(bt_text_value(text_of(editor), 0, BT_TEXT_WEIGHT).number, ==, 700);
    g_assert_false(bt_span_has(bt_text_span(text_of(editor), 1), BT_TEXT_WEIGHT));
}

static void test_converting_keeps_each_paint(void)
{
    g_autoptr(BtEditor) editor = editor_on(LETTERING(
        "<linearGradient id='g'><stop stop-color='red'/><stop offset='1'/></linearGradient><text "
        "transform='scale(.9)' opacity='.8' fill='url(#g)'><textPath path='M50 500Q400 0 750 500'>"
        "Quay <tspan fill='lime' stroke='blue' stroke-width='4' text-decoration='underline'>Mill"
        "</tspan> Co</textPath></text>"));
    g_autoptr(BtDrawing) before = bt_drawing_copy(bt_editor_drawing(editor));
    run(editor, "select-all");
    run(editor, "convert-to-curves");
    g_assert_cmpint(count_shapes(editor), ==, 4);
    g_assert_cmpint(count_steps(editor), ==, 1);
    g_assert_cmpfloat(share_that_differs(before, bt_editor_drawing(editor)), ==, 0);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    TEST(typing_on_a_path_keeps_the_markup);
    TEST(other_words_keep_their_styles);
    TEST(shifts_stay_with_their_letters);
    TEST(placed_pieces_and_lines_make_room);
    TEST(placed_pieces_follow_a_deletion);
    TEST(a_double_click_selects_a_word);
    TEST(a_size_keeps_the_proportions);
    TEST(converting_keeps_each_paint);
    return g_test_run();
}
