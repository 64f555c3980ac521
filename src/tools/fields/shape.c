/* The selected shapes: name, place, size, angle and mirror. */
#include "tools/commands/command.h"
#include "tools/fields/field.h"
#include "tools/operate.h"
#include "tools/placement.h"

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

/* The anchor holds still. */
static void set_box(BtEditor *editor, const BtField *field, const BtValue *value)
{
    BtValue old;
    bt_field_get(field, editor, &old);
    double shift = value->number - old.number, scale = value->number / old.number,
           other = editor->options.keep_proportions ? scale : 1;
    BtAffine maps[] = {bt_affine_translate(bt_vec(shift, 0)), bt_affine_translate(bt_vec(0, shift)),
                       bt_affine_scale(scale, other), bt_affine_scale(other, scale)};
    if (field->argument <= TOP)
        bt_transform_selected_shapes(editor, maps[field->argument]);
    else if (isfinite(scale) && scale != 0)
        bt_transform_selected_shapes(
            editor, bt_affine_about(maps[field->argument], bt_editor_anchor(editor)));
}

static bool get_proportions(BtEditor *editor, const BtField *field, BtValue *value)
{
    value->number = editor->options.keep_proportions;
    return shown_shape(editor) != NULL;
}

static void set_proportions(BtEditor *editor, const BtField *field, const BtValue *value)
{
    editor->options.keep_proportions = value->number != 0;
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
    {"position-x", N_("Position across"), BT_FIELD_LENGTH, get_box, set_box, LEFT, .pair = "",
     .tag = "X", .costly = true},
    {"position-y", N_("Position down"), BT_FIELD_LENGTH, get_box, set_box, TOP, .tag = "Y",
     .costly = true},
    {"width", N_("Width"), BT_FIELD_LENGTH, get_box, set_box, WIDTH, .pair = "", .tag = N_("W"),
     .costly = true},
    {"height", N_("Height"), BT_FIELD_LENGTH, get_box, set_box, HEIGHT, .tag = N_("H"),
     .costly = true},
    {"rotate", N_("Rotate by"), BT_FIELD_NUMBER, get_angle, set_angle, .min = -360, .max = 360,
     .unit = "°", .pair = "", .tag = "↻", .costly = true},
    {"proportions", N_("Keep ratio"), BT_FIELD_TOGGLE, .get = get_proportions,
     .set = set_proportions, .tag = N_("Keep ratio")},
    {0},
};
