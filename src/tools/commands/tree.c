/* Groups, layers and clips. */
#include "doc/remake.h"
#include "tools/commands/command.h"
#include "tools/operate.h"
#include "tools/toolbox/toolbox.h"
#include "tools/typing.h"

static const int *first_of(const GArray *ids)
{
    return (const int *)(void *)ids->data;
}

bool bt_editor_move_nodes(BtEditor *editor, const GArray *ids, int group, int position)
{
    const BtDrawing *drawing = bt_editor_drawing(editor);
    int below = 0;
    BT_IDS_FOREACH (id, ids) {
        if (bt_drawing_is_within(drawing, group, *id))
            return false;
        below += bt_drawing_parent(drawing, *id) == group &&
                 bt_drawing_position(drawing, *id) < position;
    }
    bt_document_detach(editor->document, first_of(ids), (int)ids->len);
    bt_document_attach(editor->document, group, position - below, first_of(ids), (int)ids->len);
    return true;
}

int bt_editor_make_group(BtEditor *editor, const GArray *ids, const BtProps *props)
{
    const BtDrawing *drawing = bt_editor_drawing(editor);
    BtNode *node = bt_node_new(BT_GROUP, props);
    int top = first_of(ids)[ids->len - 1], group = bt_document_create(editor->document, node);
    bt_document_attach(editor->document, bt_drawing_parent(drawing, top),
                       bt_drawing_position(drawing, top) + 1, &group, 1);
    bt_editor_move_nodes(editor, ids, group, 0);
    return group;
}

static bool is_outside_clips(const BtEditor *editor, int least)
{
    return bt_has_nodes(editor, least) &&
           !bt_drawing_is_in_clip(bt_editor_drawing(editor), bt_first_root(editor));
}

static GArray *list_outside_clips(const BtEditor *editor)
{
    g_autoptr(GArray) roots = bt_list_editable_roots(editor);
    GArray *ids = bt_ids_new();
    BT_IDS_FOREACH (id, roots)
        if (!bt_drawing_is_in_clip(bt_editor_drawing(editor), *id))
            g_array_append_val(ids, *id);
    return ids;
}

static bool can_group(const BtEditor *editor, int unused)
{
    return is_outside_clips(editor, 1);
}

static void group(BtEditor *editor, int layer)
{
    g_autoptr(GArray) ids = list_outside_clips(editor);
    BtProps props = bt_props_default();
    props.layer = layer;
    if (ids->len > 0)
        bt_select_only_node(editor, bt_editor_make_group(editor, ids, &props));
}

static bool has_group(const BtEditor *editor, int unused)
{
    BT_INDEX_SET_FOREACH (id, &bt_editor_selection(editor)->others)
        if (bt_document_node(editor->document, id)->kind == BT_GROUP &&
            bt_editor_can_edit(editor, id))
            return true;
    return false;
}

/* Each member takes over what the group did to it. */
static void hand_down(BtDocument *document, int group, int member)
{
    const BtNode *outer = bt_document_node(document, group);
    BtProps props = bt_document_node(document, member)->props;
    /* A boolean's members kept their own. */
    if (!outer->props.boolean)
        props.style.opacity *= outer->props.style.opacity;
    props.style.blend_mode =
        props.style.blend_mode ? props.style.blend_mode : outer->props.style.blend_mode;
    bt_document_set_props(document, member, &props);
    bt_document_copy_clip(document, group, member);
}

/* Puts the members of some of a parent's groups in their places, in one pass over the parent. */
static void dissolve(BtDocument *document, int parent, const BtIndexSet *groups, GArray *freed)
{
    g_autoptr(GArray) places = g_array_new(FALSE, FALSE, sizeof(BtPlace));
    g_autoptr(GArray) leaving = bt_ids_new();
    for (int i = 0, position = 0; i < bt_node_n_members(bt_document_node(document, parent)); i++) {
        int id = bt_node_member(bt_document_node(document, parent), i);
        if (!bt_index_set_contains(groups, id)) {
            position++;
            continue;
        }
        g_array_append_val(leaving, id);
        for (int k = 0; k < bt_node_n_members(bt_document_node(document, id)); k++) {
            int member = bt_node_member(bt_document_node(document, id), k);
            hand_down(document, id, member);
            g_array_append_vals(places, &(BtPlace){position++, member}, 1);
            g_array_append_val(leaving, member);
            g_array_append_val(freed, member);
        }
    }
    bt_document_detach(document, first_of(leaving), (int)leaving->len);
    bt_document_attach_at(document, parent, (const BtPlace *)(void *)places->data,
                          (int)places->len);
}

static void ungroup(BtEditor *editor, int unused)
{
    g_auto(BtIndexSet) roots = bt_editable_roots(editor), groups = {0}, parents = {0};
    g_autoptr(GArray) selected = bt_ids_new();
    bool kept = false;
    BT_INDEX_SET_FOREACH (id, &roots) {
        const BtNode *node = bt_document_node(editor->document, id);
        int parent = bt_drawing_parent(bt_editor_drawing(editor), id) - BT_ROOT;
        bool stays = bt_node_is_container(node) && bt_node_is_foreign(node);
        kept |= stays;
        if (node->kind != BT_GROUP || stays) {
            g_array_append_val(selected, id);
            continue;
        }
        bt_index_set_add(&groups, id, id + 1);
        bt_index_set_add(&parents, parent, parent + 1);
    }
    BT_INDEX_SET_FOREACH (parent, &parents)
        dissolve(editor->document, parent + BT_ROOT, &groups, selected);
    bt_select_only_nodes(editor, selected);
    if (kept)
        bt_editor_tell(
            editor, _("A group with a filter or a mask stays whole. Remove Effects comes first."));
}

static bool can_clip(const BtEditor *editor, int unused)
{
    return is_outside_clips(editor, 2);
}

static void make_clip(BtEditor *editor, int unused)
{
    BtDocument *document = editor->document;
    g_autoptr(GArray) ids = list_outside_clips(editor);
    if (ids->len < 2)
        return;
    int top = first_of(ids)[ids->len - 1];
    g_autoptr(GArray) shapes =
        bt_drawing_list(bt_editor_drawing(editor), top, BT_LIST_LEAVES | BT_LIST_RESULTS);
    bool fine = shapes->len > 0;
    BT_IDS_FOREACH (id, shapes)
        fine &= bt_node_is_painted(bt_document_node(document, *id));
    if (!fine) {
        bt_editor_tell(
            editor,
            _("The topmost selected shape becomes the clip, and must be curves or plain text."));
        return;
    }
    g_array_set_size(ids, ids->len - 1);
    int clip = bt_document_create(document, bt_node_new(BT_GROUP, NULL)), target = first_of(ids)[0];
    if (ids->len > 1 || bt_document_node(document, target)->clip != BT_NO_NODE)
        target = bt_editor_make_group(editor, ids, NULL);
    bt_document_detach(document, &top, 1);
    if (bt_node_is_container(bt_document_node(document, top)))
        bt_document_detach(document, first_of(shapes), (int)shapes->len);
    bt_document_attach(document, clip, 0, first_of(shapes), (int)shapes->len);
    bt_document_add_clip(document, target, clip);
    bt_select_only_node(editor, target);
}

/* The selected node that has a clip, or else the nearest one around it. */
static int clipped_node(const BtEditor *editor)
{
    const BtDrawing *drawing = bt_editor_drawing(editor);
    int id = bt_first_root(editor);
    while (id >= 0 && (bt_drawing_node(drawing, id)->clip == BT_NO_NODE ||
                       bt_drawing_position(drawing, id) == BT_CLIP_POSITION))
        id = bt_drawing_parent(drawing, id);
    return id;
}

static bool has_clip(const BtEditor *editor, int unused)
{
    return clipped_node(editor) >= 0 && bt_editor_can_edit(editor, clipped_node(editor));
}

static GArray *clip_members(const BtEditor *editor, int id)
{
    return g_array_copy(
        bt_document_node(editor->document, bt_document_node(editor->document, id)->clip)->members);
}

static void edit_clip(BtEditor *editor, int unused)
{
    g_autoptr(GArray) members = clip_members(editor, clipped_node(editor));
    bt_select_only_nodes(editor, members);
    bt_typing_stop(editor);
    editor->tool = &bt_tool_edit;
}

/* A file's clip has no style, and in SVG's black it would hide what it clipped. */
static void show_as_outline(BtEditor *editor, int id)
{
    BtProps props = bt_document_node(editor->document, id)->props;
    if (props.style.stroke.on || !bt_paint_equal(props.style.fill, bt_paint_of(BT_BLACK)))
        return;
    props.style.fill.on = false;
    props.style.stroke = bt_paint_of(BT_BLACK);
    props.style.pen.width = bt_editor_pixels(editor, 1);
    props.style.unscaled = true;
    bt_document_set_props(editor->document, id, &props);
}

static void release_clip(BtEditor *editor, int unused)
{
    BtDocument *document = editor->document;
    const BtDrawing *drawing = bt_editor_drawing(editor);
    int id = clipped_node(editor), clip = bt_drawing_node(drawing, id)->clip,
        inner = bt_drawing_node(drawing, clip)->clip;
    g_autoptr(GArray) members = clip_members(editor, id);
    bt_editor_move_nodes(editor, members, bt_drawing_parent(drawing, id),
                         bt_drawing_position(drawing, id) + 1);
    bt_document_detach(document, &clip, 1);
    if (inner != BT_NO_NODE) {
        bt_document_detach(document, &inner, 1);
        bt_document_add_clip(document, id, inner);
    }
    BT_IDS_FOREACH (member, members)
        if (bt_node_is_painted(bt_drawing_node(drawing, *member)))
            show_as_outline(editor, *member);
    bt_select_only_nodes(editor, g_array_append_val(members, id));
}

const BtCommand bt_tree_commands[] = {
    {"group", N_("Group"), "<Control>g", 0, can_group, group, false},
    {"ungroup", N_("Ungroup"), "<Control><Shift>g", 0, has_group, ungroup, 0},
    {"make-layer", N_("Group as Layer"), "<Control><Alt>g", 0, can_group, group, true},
    {"make-clip", N_("Make Clip"), "<Control>7", 1, can_clip, make_clip, 0},
    {"edit-clip", N_("Edit Clip"), "<Control>8", 1, has_clip, edit_clip, 0},
    {"release-clip", N_("Release Clip"), "<Control><Alt>7", 1, has_clip, release_clip, 0},
    {0},
};
