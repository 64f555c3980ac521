/* Saving an SVG changes what was edited, and nothing else. Each test gives the exact difference. */
#include "reading.h"
#include "script.h"
#include "tools/gradients.h"
#include "tools/operate.h"

#define SVG(body) "<svg xmlns='http://www.w3.org/2000/svg' width='100' height='100'>" body "</svg>"

static char *artwork(void)
{
    return test_file("fuzz/seeds/artwork.svg");
}

static void choose(BtEditor *editor, int leaf)
{
    bt_select_only_node(editor, leaf_id(bt_editor_drawing(editor), leaf));
    bt_document_flush(editor->document);
}

static void move_point(BtEditor *editor, int id, int index, BtVec by)
{
    BtPoint point = bt_editor_curve(editor, (BtCurveRef){id, 0})->points[index];
    point.pos = bt_vec_add(point.pos, by);
    bt_document_begin(editor->document, "Move");
    bt_document_set_point(editor->document, (BtCurveRef){id, 0}, index, &point);
    bt_document_commit(editor->document);
}

static char *saved(const BtEditor *editor)
{
    return written(&bt_format_svg, bt_editor_drawing(editor), (BtWriteOptions){.whole = true});
}

/* The saved file is `text` with `old` replaced. */
static void assert_saved(const BtEditor *editor, const char *text, const char *old,
                         const char *replacement)
{
    g_autoptr(GString) wanted = g_string_new(text);
    g_autofree char *got = saved(editor);
    g_assert_cmpint(g_string_replace(wanted, old, replacement, 0), ==, 1);
    g_assert_cmpstr(got, ==, wanted->str);
}

static void set_paint(BtEditor *editor, const char *field, BtColour colour)
{
    g_assert_true(
        bt_field_set(bt_field_find(field), editor, (BtValue){.paint = bt_paint_of(colour)}));
}

static void set_words(BtEditor *editor, const char *words)
{
    BtValue value = {0};
    g_strlcpy(value.text, words, sizeof value.text);
    g_assert_true(bt_field_set(bt_field_find("words"), editor, value));
}

static void test_untouched_or_undone_is_the_same(void)
{
    g_autofree char *text = artwork();
    g_autoptr(BtEditor) editor = editor_on(text);
    run(editor, "select-all");
    run(editor, "delete");
    bt_document_undo(editor->document);
    g_autofree char *got = saved(editor);
    g_assert_cmpstr(got, ==, text);
}

static void test_one_drag_is_one_attribute(void)
{
    g_autofree char *text = artwork();
    g_autoptr(BtEditor) editor = editor_on(text);
    move_point(editor, leaf_id(bt_editor_drawing(editor), 7), 0, bt_vec(2.0 / 3, 0));
    assert_saved(
        editor, text, "M0 140Q70 125 140 140T280 140V180H0Z",
        "M0.3333 140C47 130 93.3333 130 140 140C186.6667 150 233.3333 150 280 140L280 180L0 180Z");
}

static void test_a_move_is_a_transform(void)
{
    g_autofree char *text = artwork();
    g_autoptr(BtEditor) editor = editor_on(text);
    choose(editor, 0);
    set_left(editor, 30);
    assert_saved(editor, text, "fill='url(#sky)'", "fill='url(#sky)' transform='translate(5 0)'");
}

static void test_a_colour_outranks_the_style_sheet(void)
{
    g_autofree char *text = artwork();
    g_autoptr(BtEditor) editor = editor_on(text);
    choose(editor, 2);
    set_paint(editor, "stroke", (BtColour){255, 0, 0, 1});
    assert_saved(editor, text, "stroke-width=\"2\"/>",
                 "stroke-width=\"2\"\n          style=\"stroke:#ff0000 !important\"/>");
}

static void test_a_stop_is_edited_in_place(void)
{
    g_autofree char *text = artwork();
    g_autoptr(BtEditor) editor = editor_on(text);
    choose(editor, 0);
    set_field(editor, "stop", 2);
    set_paint(editor, "stop-colour", (BtColour){0, 0, 255, 0.5});
    assert_saved(editor, text, "stop-color:#fff;", "stop-color:#0000ff;");
}

static void test_a_shared_gradient_is_left_to_the_others(void)
{
    g_autoptr(BtEditor) editor = editor_on(
        SVG("<linearGradient id='g'><stop/><stop offset='1'/></linearGradient><g "
            "fill='url(#g)'><rect width='9' height='9'/><rect width='5' height='5'/></g>"));
    choose(editor, 0);
    set_paint(editor, "stop-colour", BT_WHITE);
    g_autofree char *got = saved(editor);
    assert_matches(got, "*<stop/><stop offset='1'/>*<rect width='9' height='9' "
                        "fill='url(#bt-*)'/><rect width='5' height='5'/>*#ffffff*");
}

static void test_a_clip_is_edited_in_place(void)
{
    g_autofree char *text = artwork();
    g_autoptr(BtEditor) editor = editor_on(text);
    choose(editor, 8);
    run(editor, "edit-clip");
    move_point(editor, bt_first_root(editor), 1, bt_vec(10, 0));
    assert_saved(editor, text, "M20 200 H80 V250 H20 Z", "M20 200L85 200L80 250L20 250Z");
}

static void test_words_are_edited_in_place(void)
{
    g_autofree char *text = artwork();
    g_autoptr(BtEditor) editor = editor_on(text);
    choose(editor, 13);
    set_words(editor, "<Cove>");
    assert_saved(editor, text, "Harbour &amp; bay", "&lt;Cove&gt;");
    bt_document_undo(editor->document);
    choose(editor, 14);
    set_words(editor, "low water");
    assert_saved(editor, text, ">tide<", ">water<");
}

static void test_only_the_edited_clone_becomes_a_path(void)
{
    static const char text[] = SVG("<defs><rect id='r' width='9' height='9'/></defs><use "
                                   "href='#r'/><use id='b' href='#r' x='20'/>");
    g_autoptr(BtEditor) editor = editor_on(text);
    move_point(editor, 1, 2, bt_vec(1, 1));
    assert_saved(editor, text, "<use id='b' href='#r' x='20'/>",
                 "<path id=\"b\" d=\"M0 0L9 0L10 10L0 9Z\" transform=\"translate(20 0)\" "
                 "fill=\"#000000\" data-name=\"b\"/>");
}

static void test_a_basic_shape_keeps_its_arcs_and_its_attributes(void)
{
    static const char text[] =
        SVG("<rect class='a' width='20' height='10' rx='5'><title>T</title></rect>");
    g_autoptr(BtEditor) editor = editor_on(text);
    choose(editor, 0);
    editor->options.anchor = 0;
    set_field(editor, "width", 40);
    assert_saved(editor, text,
                 "<rect class='a' width='20' height='10' rx='5'><title>T</title></rect>",
                 "<path class='a' d='M10 0L30 0A10 5 0 0 1 40 5A10 5 0 0 1 30 10L10 10A10 5 0 0 1 "
                 "0 5A10 5 0 0 1 10 0Z'><title>T</title></path>");
}

static void test_a_deleted_original_stays_for_its_clones(void)
{
    static const char text[] = SVG("<rect id='r' width='9' height='9'/><use href='#r' x='20'/>");
    g_autoptr(BtEditor) editor = editor_on(text);
    choose(editor, 0);
    run(editor, "delete");
    assert_saved(editor, text, "<rect id='r' width='9' height='9'/>",
                 "<defs><rect id='r' width='9' height='9'/></defs>");
}

static void test_regrouping_keeps_the_spelling_and_the_look(void)
{
    static const char text[] = SVG("\r\n\t<g fill='red' transform='scale(2)'>\r\n\t\t<circle "
                                   "r='5'/>\r\n\t</g>\r\n\t<!-- c -->\r\n\t<circle r='3'/>\r\n");
    g_autoptr(BtEditor) editor = editor_on(text);
    bt_select_only_node(editor, 0);
    run(editor, "ungroup");
    assert_saved(
        editor, text,
        "<g fill='red' transform='scale(2)'>\r\n\t\t<circle r='5'/>\r\n\t</g>\r\n\t<!-- c -->",
        "<!-- c -->\r\n\t<circle r='5' transform='scale(2)' fill='#ff0000'/>");
    bt_document_undo(editor->document);
    choose(editor, 1);
    run(editor, "group");
    assert_saved(editor, text, "<circle r='3'/>", "<g>\r\n\t  <circle r='3'/>\r\n\t</g>");
}

static void test_editing_data_comes_only_when_needed(void)
{
    g_autoptr(BtEditor) editor = editor_on(SVG("<path d='M0 0L30 0L30 30'/>"));
    choose(editor, 0);
    run(editor, "natural");
    set_field(editor, "rotate", 90);
    g_autofree char *got = saved(editor);
    g_autoptr(BtDrawing) again = read_cleanly("a.svg", got, strlen(got));
    assert_matches(got, "<svg * "
                        "xmlns:batten=*batten:shape='{*\"points\":[{\"x\":30,\"y\":0},{\"x\":30,"
                        "\"y\":30,\"corner\":true},{\"x\":0,\"y\":30}]*");
    g_assert_cmpfloat(curve_in(again, 0)->points[0].tension, ==, 0);
}

static void test_the_encoding_and_the_entities_survive(void)
{
    static const char text[] =
        "<?xml version='1.0' encoding='ISO-8859-1'?><!DOCTYPE svg [<!ENTITY red 'fill:red'>]><!-- "
        "\xe4 -->" SVG("<text y='9' style='&red;'>a</text>");
    g_autoptr(BtEditor) editor = editor_on(text);
    choose(editor, 0);
    set_words(editor, "ö€");
    assert_saved(editor, text, ">a<", ">\xf6&#8364;<");
}

static void test_a_new_page_size_leaves_the_content(void)
{
    static const char text[] = SVG("<circle r='5'/>");
    g_autoptr(BtEditor) editor = editor_on(text);
    set_field(editor, "page-width", 150);
    assert_saved(editor, text, "width='100' height='100'",
                 "width='150px' height='100px' viewBox='0 0 150 100'");
}

/* Saves in place, checks the look, and opens the result in the same editor. */
static char *save_and_reopen(BtEditor *editor)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GBytes) bytes =
        bt_write_bytes(&bt_format_svg, bt_editor_drawing(editor),
                       &(BtWriteOptions){.whole = true, .in_place = true}, &error);
    g_assert_no_error(error);
    char *text = g_strndup(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
    g_autofree char *messages = NULL;
    BtDrawing *reopened = try_reading("a.svg", text, strlen(text), (BtReadOptions){0}, &messages);
    g_assert_cmpfloat(share_that_differs(bt_editor_drawing(editor), reopened), <, 0.001);
    bt_editor_load(editor, reopened);
    return text;
}

static int count_in(const char *text, const char *part)
{
    g_autoptr(GString) copy = g_string_new(text);
    return (int)g_string_replace(copy, part, "", 0);
}

#define SKY                                                                                        \
    "<linearGradient id='sky'><stop stop-color='red'/><stop class='end' "                          \
    "offset='1'/></linearGradient><rect width='60' height='60' fill='url(#sky)'/>"

static void test_a_new_definition_takes_a_free_id(void)
{
    g_autoptr(BtEditor) editor = editor_on(SVG(SKY));
    choose(editor, 0);
    run(editor, "duplicate");
    g_free(save_and_reopen(editor));
    choose(editor, 1);
    set_paint(editor, "stop-colour", BT_WHITE);
    g_autofree char *edited = save_and_reopen(editor),
                    *id = g_strndup(strstr(edited, "id=\"bt-"), 20);
    choose(editor, 0);
    run(editor, "duplicate");
    g_autofree char *got = save_and_reopen(editor);
    g_assert_cmpint(count_in(got, "id=\"bt-"), ==, 2);
    g_assert_cmpint(count_in(got, id), ==, 1);
}

static void test_a_style_sheet_is_kept_out_of_new_definitions(void)
{
    g_autoptr(BtEditor) editor =
        editor_on(SVG("<style>stop {stop-color: red} .end {stop-color: blue}</style>" SKY));
    choose(editor, 0);
    run(editor, "duplicate");
    g_autofree char *got = save_and_reopen(editor);
    assert_matches(got,
                   "*<stop offset=\"1\" stop-color=\"#0000ff\" style=\"stop-color:#0000ff\"/>*");
}

static void test_a_shared_id_keeps_leading_to_its_first_element(void)
{
    g_autoptr(BtEditor) editor =
        editor_on(SVG("<circle id='a' r='9'/><g id='a'><use href='#a' x='50'/></g>"));
    choose(editor, 0);
    run(editor, "raise-to-top");
    g_autofree char *got = save_and_reopen(editor);
    g_assert_cmpstr(
        got, ==,
        SVG("<g id='a-3' data-name='a'><use href='#a' x='50'/></g><circle id='a' r='9'/>"));
}

static void test_a_clone_moved_into_its_original_is_written_out(void)
{
    g_autoptr(BtEditor) editor =
        editor_on(SVG("<g id='a'><circle r='9'/></g><use href='#a' x='50'/>"));
    bt_document_begin(editor->document, "Move");
    bt_document_detach(editor->document, &(int){2}, 1);
    bt_document_attach(editor->document, 0, 1, &(int){2}, 1);
    bt_document_commit(editor->document);
    g_autofree char *got = save_and_reopen(editor);
    assert_matches(got, "*<g id='a'><circle r='9'/><g *<path *</g></g></svg>");
}

static void test_an_element_written_afresh_keeps_what_is_not_its_look(void)
{
    g_autoptr(BtEditor) editor =
        editor_on(SVG("<defs><rect id='r' width='9' height='9'/></defs><use class='k' href='#r' "
                      "data-n='&quot;' onclick='f()'><!--c--><desc>D</desc></use>"));
    move_point(editor, 0, 2, bt_vec(1, 1));
    g_autofree char *got = save_and_reopen(editor);
    assert_matches(got, "*<path class=\"k\" data-n=\"&quot;\" onclick=\"f()\" "
                        "d=*><!--c--><desc>D</desc></path></svg>");
}

static void test_ungrouping_keeps_comments_namespaces_and_what_is_not_shown(void)
{
    g_autoptr(BtEditor) editor =
        editor_on(SVG("<g xmlns:my='urn:my'><!--c--><circle my:n='1' r='9'/></g>"
                      "<switch><circle r='5'/><text>other</text></switch>"
                      "<g><circle r='3'/><flowRoot>flowed</flowRoot></g>"));
    choose(editor, 2);
    run(editor, "delete");
    run(editor, "select-all");
    run(editor, "ungroup");
    g_autofree char *got = save_and_reopen(editor);
    g_assert_cmpstr(got, ==,
                    SVG("<!--c--><defs><text>other</text></defs><g><flowRoot>flowed</flowRoot></g>"
                        "<circle xmlns:my=\"urn:my\" my:n='1' r='9'/><circle r='5'/>"));
}

#define PLATE                                                                                      \
    "<rect id='a' class='part' data-ref='7' width='50' height='50' "                               \
    "fill='lime'><desc>note</desc></rect>"
#define DISC "<g id='g'><title>T</title><circle id='b' cx='50' cy='50' r='20'/></g>"

static void test_operands_keep_their_elements(void)
{
    g_autoptr(BtEditor) editor = editor_on(SVG(PLATE DISC));
    run(editor, "select-all");
    run(editor, "union");
    g_free(save_and_reopen(editor));
    set_field(editor, "page-width", 120);
    g_free(save_and_reopen(editor));
    run(editor, "select-all");
    run(editor, "ungroup");
    g_autofree char *got = save_and_reopen(editor);
    assert_matches(got, "<svg *'>" PLATE DISC "</svg>");
}

static void test_operands_keep_their_filters_and_patterns(void)
{
    g_autoptr(BtEditor) editor = editor_on(SVG(
        "<filter id='f'><feOffset dx='5'/></filter><pattern id='p' width='1' height='1'><circle "
        "r='9'/></pattern>" PLATE "<circle r='30' fill='url(#p)' filter='url(#f)'/>"));
    run(editor, "select-all");
    run(editor, "union");
    g_free(save_and_reopen(editor));
    move_point(editor, leaf_id(bt_editor_drawing(editor), 0), 2, bt_vec(1, 1));
    g_free(save_and_reopen(editor));
    run(editor, "select-all");
    run(editor, "ungroup");
    g_autofree char *got = save_and_reopen(editor);
    assert_matches(got, "*<circle r='30' fill='url(#p)' filter='url(#f)'/>*");
}

static void test_a_small_move_in_map_coordinates_is_saved(void)
{
    g_autoptr(BtEditor) editor =
        editor_on(SVG("<path d='M4500010 9h20v20z' transform='translate(-4500000 0)'/>"));
    choose(editor, 0);
    set_left(editor, 10.03);
    g_free(save_and_reopen(editor));
    assert_near(curve_at(editor, 0)->points[0].pos.x, 10.03, 1e-4);
}

static void test_operands_go_with_their_boolean(void)
{
    g_autoptr(BtEditor) editor = editor_on(SVG(PLATE DISC));
    run(editor, "select-all");
    run(editor, "union");
    g_free(save_and_reopen(editor));
    run(editor, "select-all");
    run(editor, "delete");
    g_autofree char *got = save_and_reopen(editor);
    g_assert_cmpint(count_in(got, "<"), ==, 2);
}

static void test_a_shape_under_live_effects_keeps_its_element(void)
{
    g_autoptr(BtEditor) editor = editor_on(SVG(PLATE));
    choose(editor, 0);
    set_field(editor, "rotate", 33);
    run(editor, "mirror-vertical");
    set_field(editor, "radius", 5);
    set_field(editor, "offset", 3);
    g_autofree char *got = save_and_reopen(editor);
    const BtProps *props = &leaf_in(bt_editor_drawing(editor), 0)->props;
    g_assert_true(props->mirror.axis && props->offset.distance != 0);
    assert_matches(got, "*<path id='a' class='part' data-ref='7' *><desc>note</desc></path></svg>");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    TEST(untouched_or_undone_is_the_same);
    TEST(one_drag_is_one_attribute);
    TEST(a_move_is_a_transform);
    TEST(a_colour_outranks_the_style_sheet);
    TEST(a_stop_is_edited_in_place);
    TEST(a_shared_gradient_is_left_to_the_others);
    TEST(a_clip_is_edited_in_place);
    TEST(words_are_edited_in_place);
    TEST(only_the_edited_clone_becomes_a_path);
    TEST(a_basic_shape_keeps_its_arcs_and_its_attributes);
    TEST(a_deleted_original_stays_for_its_clones);
    TEST(regrouping_keeps_the_spelling_and_the_look);
    TEST(editing_data_comes_only_when_needed);
    TEST(the_encoding_and_the_entities_survive);
    TEST(a_new_page_size_leaves_the_content);
    TEST(a_new_definition_takes_a_free_id);
    TEST(a_style_sheet_is_kept_out_of_new_definitions);
    TEST(a_shared_id_keeps_leading_to_its_first_element);
    TEST(a_clone_moved_into_its_original_is_written_out);
    TEST(an_element_written_afresh_keeps_what_is_not_its_look);
    TEST(ungrouping_keeps_comments_namespaces_and_what_is_not_shown);
    TEST(operands_keep_their_elements);
    TEST(operands_keep_their_filters_and_patterns);
    TEST(a_small_move_in_map_coordinates_is_saved);
    TEST(operands_go_with_their_boolean);
    TEST(a_shape_under_live_effects_keeps_its_element);
    return g_test_run();
}
