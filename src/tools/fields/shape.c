/* The selected shapes: name, place, size, angle and mirror. */
#include "tools/commands/command.h"
#include "tools/fields/field.h"
#include "tools/operate.h"
#include "tools/placement.h"
#include "tools/sizing/resizing.h"

static const BtNode *shown_shape(const BtEditor *editor)
{
    int id = bt_first_root(editor);
    return id == BT_NO_NODE ? NULL : bt_document_node(editor->document, id);
}

static bool get_name(BtEditor *editor, const BtField *field, BtValue *value)
{
    const BtNode *shape = shown_shape(editor);
    g_auto(BtIndexSet) roots =
        bt_selection_roots(bt_editor_selection(editor), bt_editor_drawing(editor));
    if (!shape)
        return false;
    BT_INDEX_SET_FOREACH (id, &roots)
        value->mixed |=
            g_strcmp0(bt_document_node(editor->document, id)->props.name, shape->props.name) != 0;
    if (shape->props.name && !value->mixed)
        g_utf8_strncpy(value->text, shape->props.name, sizeof value->text / 4 - 1);
    return true;
}

static void set_name(BtEditor *editor, const BtField *field, const BtValue *value)
{
    g_auto(BtIndexSet) shapes =
        bt_selection_roots(bt_editor_selection(editor), bt_editor_drawing(editor));
    g_autoptr(GRefString) name = *value->text ? g_ref_string_new(value->text) : NULL;
    BT_INDEX_SET_FOREACH (i, &shapes) {
        BtProps props = bt_document_node(editor->document, i)->props;
        props.name = name;
        bt_document_set_props(editor->document, i, &props);
    }
}

enum {
    LEFT,
    TOP,
    WIDTH,
    HEIGHT
};

static bool can_transform(BtEditor *editor, BtValue *value)
{
    if (!bt_has_nodes(editor, 1))
        value->why = _("The shape is locked or hidden");
    return !bt_box_is_empty(bt_editor_bounds(editor));
}

static bool get_box(BtEditor *editor, const BtField *field, BtValue *value)
{
    BtBox box = bt_editor_bounds(editor);
    BtVec anchor = bt_editor_anchor(editor);
    value->number =
        (double[]){anchor.x, anchor.y, box.x1 - box.x0, box.y1 - box.y0}[field->argument];
    return can_transform(editor, value);
}

static void set_position(BtEditor *editor, const BtField *field, const BtValue *value)
{
    BtVec anchor = bt_editor_anchor(editor);
    bt_transform_selected_shapes(
        editor, bt_affine_translate(field->argument == LEFT ? bt_vec(value->number - anchor.x, 0)
                                                            : bt_vec(0, value->number - anchor.y)));
}

/* The anchor holds still. The other side keeps its size, or its ratio to this one. */
static void set_size(BtEditor *editor, const BtField *field, const BtValue *value)
{
    BtVec size = bt_box_size(bt_editor_bounds(editor));
    bool across = field->argument == WIDTH;
    double scale = value->number / (across ? size.x : size.y),
           other = editor->options.keep_proportions ? scale : 1;
    if (!isfinite(scale) || scale == 0) {
        bt_editor_tell(editor, scale == 0 ? _("A size cannot be zero.")
                               : across   ? _("The selection has no width to scale.")
                                          : _("The selection has no height to scale."));
        return;
    }
    g_autoptr(BtResizing) resizing = bt_resizing_new(editor);
    BtResize resize =
        bt_resizing_find(resizing, across ? bt_vec(scale, other) : bt_vec(other, scale),
                         bt_editor_anchor(editor), value->passing);
    if (resize.outcome != BT_RESIZE_TOO_SMALL || value->passing)
        bt_transform_selected_shapes(editor, resize.map);
    if (!value->passing)
        bt_resize_explain(&resize, editor);
}

/* The argument of a switch is its offset in BtOptions. */
static bool get_switch(BtEditor *editor, const BtField *field, BtValue *value)
{
    value->number = G_STRUCT_MEMBER(bool, &editor->options, field->argument);
    return shown_shape(editor) != NULL;
}

static void set_switch(BtEditor *editor, const BtField *field, const BtValue *value)
{
    G_STRUCT_MEMBER(bool, &editor->options, field->argument) = value->number != 0;
}

static bool get_angle(BtEditor *editor, const BtField *field, BtValue *value)
{
    return can_transform(editor, value);
}

static void set_angle(BtEditor *editor, const BtField *field, const BtValue *value)
{
    bt_transform_selected_shapes(editor,
                                 bt_affine_about(bt_affine_rotate(value->number * G_PI / 180),
                                                 bt_editor_turning_point(editor)));
}

static bool get_mirror(BtEditor *editor, const BtField *field, BtValue *value)
{
    int count = 0;
    BT_SELECTION_FOREACH (item, bt_editor_selection(editor)) {
        BtAxisLine mirror = bt_document_node(editor->document, item->ref.shape)->props.mirror;
        if (field->kind == BT_FIELD_CHOICE)
            bt_value_merge(value, mirror.axis, &count);
        else if (mirror.axis)
            bt_value_merge(value, mirror.at, &count);
    }
    return count > 0 && can_transform(editor, value);
}

static void set_mirror(BtEditor *editor, const BtField *field, const BtValue *value)
{
    g_auto(BtIndexSet) shapes = bt_editable_shapes(editor);
    if (field->kind == BT_FIELD_CHOICE) {
        bt_set_selected_mirror(editor, (BtAxis)value->number);
        return;
    }
    BT_INDEX_SET_FOREACH (i, &shapes)
        if (bt_document_node(editor->document, i)->props.mirror.axis)
            bt_move_mirror(editor, i, value->number);
}

static bool get_layer(BtEditor *editor, const BtField *field, BtValue *value)
{
    const BtNode *node = shown_shape(editor);
    value->number = node && node->props.layer;
    return node && bt_node_is_container(node);
}

static void set_layer(BtEditor *editor, const BtField *field, const BtValue *value)
{
    BtProps props = shown_shape(editor)->props;
    props.layer = value->number != 0;
    bt_document_set_props(editor->document, bt_first_root(editor), &props);
}

static const BtChoice mirrors[] = {
    {"none", N_("None")}, {"vertical", N_("Left and right")}, {"horizontal", N_("Top and bottom")}};

const BtField bt_shape_fields[] = {
    {"name", N_("Name"), BT_FIELD_TEXT, .get = get_name, .set = set_name},
    {"layer", N_("Layer"), BT_FIELD_TOGGLE, .get = get_layer, .set = set_layer},
    {"mirror", N_("Mirror"), BT_FIELD_CHOICE, get_mirror, set_mirror,
     .max = G_N_ELEMENTS(mirrors) - 1, .choices = mirrors},
    {"mirror-at", N_("Axis at"), BT_FIELD_LENGTH, .get = get_mirror, .set = set_mirror},
    {0},
};

const BtField bt_placement_fields[] = {
    {"position-x", N_("Position across"), BT_FIELD_LENGTH, get_box, set_position, LEFT, .pair = "",
     .tag = "X", .costly = true},
    {"position-y", N_("Position down"), BT_FIELD_LENGTH, get_box, set_position, TOP, .tag = "Y",
     .costly = true},
    {"width", N_("Width"), BT_FIELD_LENGTH, get_box, set_size, WIDTH, .pair = "", .tag = N_("W"),
     .costly = true},
    {"height", N_("Height"), BT_FIELD_LENGTH, get_box, set_size, HEIGHT, .tag = N_("H"),
     .costly = true},
    {"rotate", N_("Rotate by"), BT_FIELD_NUMBER, get_angle, set_angle, .min = -360, .max = 360,
     .unit = "°", .pair = "", .tag = "↻", .costly = true},
    {"proportions", N_("Keep ratio"), BT_FIELD_TOGGLE, get_switch, set_switch,
     G_STRUCT_OFFSET(BtOptions, keep_proportions), .tag = N_("Keep ratio")},
    {"scale-effects", N_("Scale strokes and effects"), BT_FIELD_TOGGLE, get_switch, set_switch,
     G_STRUCT_OFFSET(BtOptions, scale_effects), .tag = N_("Scale strokes and effects")},
    {0},
};
