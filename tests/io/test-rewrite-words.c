/* Typing in the texts of an SVG, and saving it in place. */
#include "io/format.h"
#include "lettering.h"
#include "script.h"
#include "tools/operate.h"
#include "tools/typing.h"

#define SHEET(body)                                                                                \
    "<svg xmlns='http://www.w3.org/2000/svg' width='400' height='300'><style>"                     \
    ".a{fill:#a21}.b{font-family:'DejaVu Sans "                                                    \
    "Mono';font-size:26px}.c{font-style:italic;fill:#06c}"                                         \
    ".d{font-size:34px;stroke:#080;stroke-width:2}</style>"                                        \
    "<path id='p' d='M10 200Q200 0 390 200' fill='none'/>" body "<!-- kept --></svg>"
#define BADGE(spans) SHEET("<text transform='translate(40 60)'>" spans "</text>")
#define FIRST(words) "<tspan x='0' y='0' class='a b'>" words "</tspan>"
#define SECOND(x, words) "<tspan x='" x "' y='0' class='b c'>" words "</tspan>"
#define THIRD "<tspan x='20' y='34' class='a b'>since 1987</tspan>"
#define ROASTED BADGE(FIRST("Roasted ") SECOND("125", "daily") THIRD)

/* Of a picture's pixels, for letters whose places were rounded. */
#define MAX_DIFFERENCE 0.0005
#define ROUNDS 3

static const BtText *text_of(const BtEditor *editor)
{
    return leaf_in(bt_editor_drawing(editor), 1)->props.text;
}

static BtEditor *typing_in(const char *file)
{
    BtEditor *editor = editor_on(file);
    bt_select_only_node(editor, leaf_id(bt_editor_drawing(editor), 1));
    bt_editor_set_tool(editor, &bt_tool_text);
    g_assert_true(editor->typing.active);
    return editor;
}

static void replace(BtEditor *editor, int from, int to, const char *characters)
{
    editor->typing.anchor = from;
    editor->typing.caret = to;
    bt_typing_insert(editor, characters);
}

/* Fails unless the file can be saved in place, and then shows what the editor does. */
static char *save(const BtEditor *editor)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GBytes) bytes =
        bt_write_bytes(&bt_format_svg, bt_editor_drawing(editor),
                       &(BtWriteOptions){.whole = true, .in_place = true}, &error);
    g_assert_no_error(error);
    char *file = g_strndup(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
    g_autoptr(BtEditor) reopened = editor_on(file);
    g_test_message("Saved: %s", file);
    g_assert_nonnull(strstr(file, "<!-- kept -->"));
    g_assert_cmpfloat(share_that_differs(bt_editor_drawing(editor), bt_editor_drawing(reopened)),
                      <=, MAX_DIFFERENCE);
    return file;
}

static void assert_replaced(const char *file, int from, int to, const char *characters,
                            const char *expected)
{
    g_autoptr(BtEditor) editor = typing_in(file);
    replace(editor, from, to, characters);
    g_autofree char *saved = save(editor);
    g_assert_cmpstr(saved, ==, expected);
}

static void test_spans_go_with_their_last_letters(void)
{
    assert_replaced(ROASTED, 8, 13, "", BADGE(FIRST("Roasted ") THIRD));
    assert_replaced(ROASTED, 0, 24, "Baked", BADGE(FIRST("Baked")));
    assert_replaced(ROASTED, 0, 8, "", BADGE(SECOND("0", "daily") THIRD));
}

/* Two letters of 26 px are 31.31 px wide. */
static void test_spans_keep_their_attributes(void)
{
    assert_replaced(ROASTED, 0, 7, "Baked", BADGE(FIRST("Baked ") SECOND("93.69", "daily") THIRD));
}

static void test_a_new_line_copies_its_span(void)
{
    assert_replaced(BADGE(FIRST("ab") THIRD), 1, 1, "\n",
                    BADGE(FIRST("a") "<tspan x='0' y='32.5' class='a b'>b</tspan>"
                                     "<tspan x='20' y='66.5' class='a b'>since 1987</tspan>"));
}

static void test_a_line_breaks_early_in_a_later_span(void)
{
    assert_replaced(
        BADGE(FIRST("a") SECOND("16", "daily")), 2, 2, "\n",
        BADGE(FIRST("a") SECOND("16", "d") "<tspan x='0' y='32.5' class='b c'>aily</tspan>"));
}

static void test_letters_at_a_line_end_continue_its_span(void)
{
    assert_replaced(BADGE(FIRST("a") THIRD), 1, 12, "b", BADGE(FIRST("ab")));
    g_autoptr(BtEditor) editor = typing_in(ROASTED);
    replace(editor, 13, 13, "\n");
    bt_typing_insert(editor, "here");
    g_autofree char *saved = save(editor);
    g_assert_nonnull(strstr(saved, "<tspan x='0' y='32.5' class='b c'>here</tspan>"));
}

static void test_spaces_before_the_only_span_are_kept(void)
{
    g_autoptr(BtEditor) editor =
        typing_in(SHEET("<text y='60'>a<tspan class='c'>b</tspan></text>"));
    replace(editor, 0, 1, "  ");
    g_autofree char *saved = save(editor);
    g_autoptr(BtEditor) reopened = editor_on(saved);
    g_assert_cmpstr(text_of(reopened)->spec.words, ==, "  b");
}

static void type_at_random(BtEditor *editor)
{
    static const char *const typed[] = {"",  "",      "",    "x",  "Baked",
                                        " ", "a  b ", "é<&", "\n", "1\n2"};
    const BtText *text = text_of(editor);
    int length = (int)strlen(text->spec.words), from = bt_text_step(text, below(length + 1), 0),
        to = bt_text_step(text, from, chance(0.4) ? 0 : below(chance(0.5) ? 4 : length + 1));
    const char *characters = typed[below(G_N_ELEMENTS(typed))];
    from = chance(0.15) ? 0 : from;
    /* A text without letters is no longer in the file. */
    if ((int)strspn(text->spec.words, "\n") >= from &&
        !text->spec.words[to + strspn(text->spec.words + to, "\n")])
        characters = "Baked";
    g_test_message("From %d to %d: '%s'", from, to, characters);
    replace(editor, from, to, characters);
}

static void test_any_typing_is_saved_in_place(void)
{
    static const char *const files[] = {
        ROASTED,
        SHEET("<text x='20' y='60' class='b'>\n One <tspan class='c'>two <tspan class='d'>three"
              "</tspan></tspan>\n four &amp; <!-- c --> five\n</text>"),
        SHEET("<text class='b' text-anchor='middle' xml:space='preserve'><tspan x='200' y='50' "
              "class='a'>One line</tspan><tspan x='200' y='90' class='d'>and two</tspan><tspan "
              "x='200' y='130'>three</tspan></text>"),
        SHEET("<text y='40' class='b'>\n <tspan x='9' dy='1.2em'>First</tspan>\n <tspan x='9' "
              "dy='1.2em' class='c'>second</tspan>\n</text>"),
        SHEET("<text x='10 40 70 100' y='80' dy='0 5 -5' class='a b'>Lists <tspan dx='4 8 2' "
              "rotate='10 20 30' class='c'>turn</tspan> on</text>"),
        SHEET("<text text-anchor='middle'><textPath href='#p' startOffset='50%'><tspan class='a b'>"
              "Harbour </tspan><tspan class='c d'>coffee</tspan></textPath></text>"),
        SHEET("<text x='20' y='60' class='b' style='white-space:pre'>Kept\n<tspan class='d'>line"
              "</tspan> ends</text>")};
    for (guint i = 0; i < G_N_ELEMENTS(files); i++) {
        g_autofree char *file = g_strdup(files[i]);
        for (int round = 0; round < ROUNDS; round++) {
            g_autoptr(BtEditor) editor = typing_in(file);
            for (int count = 1 + below(3); count > 0; count--)
                type_at_random(editor);
            g_free(file);
            file = save(editor);
        }
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    TEST(any_typing_is_saved_in_place);
    TEST(spans_go_with_their_last_letters);
    TEST(spans_keep_their_attributes);
    TEST(a_new_line_copies_its_span);
    TEST(a_line_breaks_early_in_a_later_span);
    TEST(spaces_before_the_only_span_are_kept);
    TEST(letters_at_a_line_end_continue_its_span);
    return g_test_run();
}
