/* Random edits to awkward SVG files are always made in place, and read back as they were made.
 *
 * The files are put together at random from the pieces below. Given paths as arguments, the program
 * edits those files instead. */
#include "doc/live.h"
#include "reading.h"
#include "script.h"
#include "tools/operate.h"

#include <libxml/parser.h>

#define FILES 4
/* Each file is edited, saved and opened again this many times. */
#define SAVES 3
#define MAX_EDITS 5
/* Of the pixels. Fitted curves are rounded, which can change a few along an edge. */
#define MAX_DIFFERENCE 0.002

#define ANY_OF(list) ((list)[below(G_N_ELEMENTS(list))])

static const char *const rules[] = {
    "stop { stop-color: red }",
    "stop { stop-opacity: .5 !important }",
    ".end { stop-color: lime }",
    "defs stop:first-child { stop-color: gold }",
    "linearGradient + linearGradient stop { stop-color: navy }",
    "* { stroke: purple }",
    "* { opacity: .9 }",
    "* { stroke-width: 3 !important }",
    "path { fill: orange !important }",
    "path { display: none }",
    "path { transform: translate(9px, 4px) }",
    "path { clip-rule: evenodd; stroke-dasharray: 4 }",
    "rect { fill: teal }",
    "rect.a { fill: url(#sky) !important }",
    "circle { r: 12px }",
    "g { opacity: .6 }",
    "g { transform: scale(.9) !important }",
    "g g { visibility: hidden }",
    "g > circle { fill: brown; filter: url(#blur) }",
    "g path { marker: url(#dot) }",
    "g :last-child { clip-path: url(#window) !important }",
    "rect + circle { fill: pink !important }",
    "rect ~ path { stroke: green }",
    "svg > :first-child { display: none }",
    ":nth-child(2n) { fill: gray }",
    "g > :nth-child(2) { transform: rotate(8deg) }",
    "use { fill: maroon }",
    "#a { fill: olive }",
    "[data-part] { stroke: blue }",
    "text { font-size: 20px !important; fill: blue }",
    "tspan { fill: green }",
};

static const char definitions[] =
    "<linearGradient id='sky'><stop/><stop class='end' offset='1' "
    "stop-color='blue'/></linearGradient>\n"
    "<linearGradient id='sea' href='#sky' gradientUnits='userSpaceOnUse' x1='20' x2='150'/>\n"
    "<clipPath id='window'><circle cx='80' cy='80' r='70'/></clipPath>\n"
    "<mask id='veil'><rect width='120' height='150' fill='white'/></mask>\n"
    "<pattern id='tiles' width='20' height='20' patternUnits='userSpaceOnUse'><rect width='12' "
    "height='12'/></pattern>\n"
    "<marker id='dot' overflow='visible'><path d='M-2 0L0 2L2 0Z'/></marker>\n"
    "<filter id='blur'><feOffset dx='3'/></filter>\n"
    "<symbol id='sign' viewBox='0 0 9 9'><path d='M0 0L12 4L0 9Z'/></symbol>\n";

static const char *const looks[] = {"",
                                    "",
                                    "fill='red'",
                                    "fill='url(#sky)'",
                                    "fill='url(#sea)' class='a'",
                                    "fill='url(#tiles)'",
                                    "style='fill:none;stroke:black;stroke-width:4'",
                                    "clip-path='url(#window)'",
                                    "mask='url(#veil)'",
                                    "transform='rotate(20 100 100)' data-part='7'",
                                    "transform='scale(1.2 .7)'",
                                    "class='a' marker-end='url(#dot)'"};

static void append_element(GString *text, int depth)
{
    static const char *const ids[] = {"", "", "id='a'", "id='b'", "id='c'"};
    static const char *const groups[] = {"g", "g", "g", "a", "switch", "svg"};
    g_autofree char *common = g_strjoin(" ", ANY_OF(ids), ANY_OF(looks), NULL);
    int x = 10 + below(120), y = 20 + below(120), kind = below(depth < 2 ? 9 : 6);
    if (kind == 0) {
        g_string_append_printf(
            text, "<rect %s x='%d' y='%d' width='50' height='40'><desc>d</desc></rect>", common, x,
            y);
    } else if (kind == 1) {
        g_string_append_printf(text, "<circle %s cx='%d' cy='%d' r='25'/>", common, x, y);
    } else if (kind == 2) {
        g_string_append_printf(text, "<path %s d='M%d %dh40q20 30-20 50z'/>", common, x, y);
    } else if (kind == 3) {
        g_string_append_printf(text, "<use %s href='#%c' x='%d'/>", common, 'a' + below(3), x / 4);
    } else if (kind == 4) {
        g_string_append_printf(text, "<use %s href='#sign' x='%d' width='40' height='40'/>", common,
                               x);
    } else if (kind == 5) {
        g_string_append_printf(text, "<text %s x='%d' y='%d'>Bay%s</text>", common, x, y,
                               chance(0.3) ? " <tspan font-weight='bold'>tide</tspan>" : "");
    } else {
        const char *name = ANY_OF(groups);
        g_string_append_printf(
            text, "<%s %s xmlns:my='urn:my'>\n<rect my:part='1' x='%d' width='20' height='30'/>\n",
            name, common, x);
        for (int count = below(3); count > 0; count--)
            append_element(text, depth + 1);
        g_string_append_printf(text, "</%s>", name);
    }
    g_string_append_c(text, '\n');
}

static char *random_file(void)
{
    static const char *const roots[] = {"", "", "fill='navy' stroke='gray' clip-rule='evenodd'",
                                        "viewBox='0 0 230 230'"};
    GString *text = g_string_new(NULL);
    g_string_printf(text,
                    "<svg xmlns='http://www.w3.org/2000/svg' width='200' height='200' %s>\n"
                    "<!-- kept -->\n<metadata>kept</metadata>\n<style>\n",
                    ANY_OF(roots));
    for (int count = below(4); count > 0; count--)
        g_string_append_printf(text, "%s\n", ANY_OF(rules));
    g_string_append_printf(text, "</style>\n<defs>\n%s</defs>\n", definitions);
    for (int count = 3 + below(3); count > 0; count--)
        append_element(text, 0);
    return g_string_free(g_string_append(text, "</svg>\n"), FALSE);
}

static void select_at_random(BtEditor *editor)
{
    g_autoptr(GArray) all = bt_drawing_list(bt_editor_drawing(editor), BT_ROOT, BT_LIST_GROUPS);
    g_autoptr(GArray) chosen = bt_ids_new();
    for (int count = 1 + below(3); count > 0 && all->len > 1; count--)
        g_array_append_val(chosen, g_array_index(all, int, 1 + below((int)all->len - 1)));
    bt_select_only_nodes(editor, chosen);
    bt_document_flush(editor->document);
}

static BtDrawing *read_quietly(const char *text)
{
    g_autofree char *messages = NULL;
    return try_reading("a.svg", text, strlen(text), (BtReadOptions){0}, &messages);
}

/* Shapes from another file bring definitions that were made under other styles. */
static void paste_another_file(BtEditor *editor)
{
    g_autofree char *text = random_file();
    g_autoptr(BtDrawing) other = read_quietly(text);
    if (other)
        bt_editor_paste(editor, other, "Paste");
}

static void edit_point(BtEditor *editor, int id)
{
    const BtNode *node = bt_document_node(editor->document, id);
    if (bt_shape_n_curves(node) == 0)
        return;
    BtPoint point = bt_shape_curve(node, 0)->points[0];
    point.pos = bt_vec_add(point.pos, random_vec(9));
    point.width = chance(0.5) ? 3 : point.width;
    bt_document_set_point(editor->document, (BtCurveRef){id, 0}, 0, &point);
}

static void move_to_another_group(BtEditor *editor, int id)
{
    const BtDrawing *drawing = bt_editor_drawing(editor);
    g_autoptr(GArray) all = bt_drawing_list(drawing, BT_ROOT, BT_LIST_NODES | BT_LIST_RESULTS);
    int group = g_array_index(all, int, below((int)all->len));
    if (!bt_node_is_container(bt_drawing_node(drawing, group)) ||
        bt_drawing_is_within(drawing, group, id))
        return;
    bt_document_detach(editor->document, &id, 1);
    bt_document_attach(editor->document, group, 0, &id, 1);
}

/* The edits that are made with the pointer. */
static void drag_at_random(BtEditor *editor)
{
    int id = bt_first_root(editor);
    if (id < 0)
        return;
    bt_document_begin(editor->document, "Drag");
    if (chance(0.5))
        edit_point(editor, id);
    else
        move_to_another_group(editor, id);
    bt_document_commit(editor->document);
}

static void run_at_random(BtEditor *editor)
{
    static const char *const commands[] = {"duplicate",       "duplicate",     "raise-to-top",
                                           "lower-to-bottom", "group",         "ungroup",
                                           "ungroup",         "delete",        "union",
                                           "subtract",        "flatten",       "outset",
                                           "flip-horizontal", "make-clip",     "release-clip",
                                           "mirror-vertical", "toggle-hidden", "convert-to-curves",
                                           "add-stop",        "combine",       "natural"};
    static const char *const fields[] = {"fill",         "stroke",  "stop-colour",    "background",
                                         "stroke-width", "opacity", "rotate",         "width",
                                         "position-x",   "radius",  "gradient-angle", "page-width"};
    BtValue value = {.number = 5 + below(60),
                     .paint = bt_paint_of((BtColour){below(256), below(256), 0, 1})};
    const char *name = chance(0.6) ? ANY_OF(commands) : ANY_OF(fields);
    g_test_message("%s, from node %d", name, bt_first_root(editor));
    if (bt_command_find(name))
        bt_command_run(bt_command_find(name), editor);
    else
        bt_field_set(bt_field_find(name), editor, value);
}

/* Batten's own reader lets a prefix without a declaration pass, but a browser does not. */
static bool has_sound_namespaces(const char *text)
{
    xmlParserCtxt *parser = xmlNewParserCtxt();
    xmlFreeDoc(xmlCtxtReadMemory(parser, text, (int)strlen(text), NULL, NULL,
                                 XML_PARSE_NOERROR | XML_PARSE_NOWARNING | XML_PARSE_NONET));
    bool sound = parser->nsWellFormed;
    xmlFreeParserCtxt(parser);
    return sound;
}

/* Gives what is wrong with a saved file, or NULL. */
static const char *find_fault(const char *before, const char *after, const BtDrawing *drawing)
{
    g_autoptr(BtDrawing) reopened = read_quietly(after);
    if (!reopened || (has_sound_namespaces(before) && !has_sound_namespaces(after)))
        return "it does not open";
    if (strstr(before, "<!-- kept -->") &&
        !(strstr(after, "<!-- kept -->") && strstr(after, "<metadata>kept")))
        return "it has lost content";
    if (count_leaves(reopened) != count_leaves(drawing))
        return "it has another number of shapes";
    return share_that_differs(drawing, reopened) > MAX_DIFFERENCE ? "it looks different" : NULL;
}

/* Gives the saved file, or NULL after a failure. */
static char *edit_and_save(const char *text)
{
    g_autoptr(BtEditor) editor = editor_on(text);
    g_autoptr(GError) error = NULL;
    if (chance(0.1))
        paste_another_file(editor);
    for (int count = 1 + below(MAX_EDITS); count > 0; count--) {
        select_at_random(editor);
        if (chance(0.2))
            drag_at_random(editor);
        else
            run_at_random(editor);
    }
    g_autoptr(BtDrawing) drawing = bt_drawing_copy(bt_editor_drawing(editor));
    bt_drawing_finish(drawing, NULL, NULL);
    g_autoptr(GBytes) bytes = bt_write_bytes(
        &bt_format_svg, drawing, &(BtWriteOptions){.whole = true, .in_place = true}, &error);
    g_autofree char *saved =
        bytes ? g_strndup(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes)) : NULL;
    const char *fault = bytes ? find_fault(text, saved, drawing) : error->message;
    if (!fault)
        return g_steal_pointer(&saved);
    g_test_message("Before:\n%s\nAfter:\n%s", text, saved ? saved : "");
    g_test_fail_printf("%s", fault);
    return NULL;
}

/* Takes the text. One that cannot be opened, as when a clone lies in its original, is passed over.
 */
static bool edit_repeatedly(char *text)
{
    g_autoptr(BtDrawing) drawing = read_quietly(text);
    for (int save = 0; drawing && text && save < SAVES; save++) {
        g_autofree char *before = text;
        text = edit_and_save(before);
    }
    g_free(text);
    return drawing != NULL;
}

static void test_awkward_files_are_edited_in_place(void)
{
    for (int done = 0; done < FILES && !g_test_failed();)
        done += edit_repeatedly(random_file());
}

static void edit_given_file(const void *path)
{
    char *text;
    g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
    if (!edit_repeatedly(text))
        g_test_skip("it cannot be opened");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    if (argc == 1)
        TEST(awkward_files_are_edited_in_place);
    for (int i = 1; i < argc; i++) {
        g_autofree char *name = g_strconcat("/file/", argv[i] + (*argv[i] == '/'), NULL);
        g_test_add_data_func(name, argv[i], edit_given_file);
    }
    g_test_set_nonfatal_assertions();
    return g_test_run();
}
