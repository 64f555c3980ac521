/* The selected points: place, type, width and handles. */
#include "tools/controls.h"
#include "tools/fields/field.h"
#include "tools/operate.h"

/* Fields for the two coordinates of something share its number, times two, and add 1 for y. */
static double *coordinate(BtVec *v, const BtField *field)
{
    return field->argument % 2 ? &v->y : &v->x;
}

static bool survey(BtEditor *editor, const BtField *field, BtValue *value,
                   double (*read)(BtPoint point, const BtField *field))
{
    int count = 0;
    BT_SELECTION_FOREACH (item, bt_editor_selection(editor))
        for (int i = bt_index_set_next(&item->points, 0); i >= 0 && !value->mixed;
             i = bt_index_set_next(&item->points, i + 1))
            bt_value_merge(value, read(bt_editor_curve(editor, item->ref)->points[i], field),
                           &count);
    return count > 0;
}

static double read_place(BtPoint point, const BtField *field)
{
    return *coordinate(&point.pos, field);
}

static double read_type(BtPoint point, const BtField *field)
{
    return bt_point_type(&point);
}

static double read_width(BtPoint point, const BtField *field)
{
    return 100 * point.width;
}

static bool get_place(BtEditor *editor, const BtField *field, BtValue *value)
{
    return survey(editor, field, value, read_place);
}

static bool get_type(BtEditor *editor, const BtField *field, BtValue *value)
{
    return survey(editor, field, value, read_type);
}

static bool get_width(BtEditor *editor, const BtField *field, BtValue *value)
{
    return survey(editor, field, value, read_width);
}

typedef struct {
    const BtField *field;
    double number;
} Setting;

static void write_place(BtPoint *point, const BtCurve *curve, int index, void *data)
{
    *coordinate(&point->pos, ((Setting *)data)->field) = ((Setting *)data)->number;
}

static void write_width(BtPoint *point, const BtCurve *curve, int index, void *data)
{
    point->width = ((Setting *)data)->number / 100;
}

static void set_place(BtEditor *editor, const BtField *field, const BtValue *value)
{
    bt_map_selected_points(editor, write_place, &(Setting){field, value->number});
}

static void set_width(BtEditor *editor, const BtField *field, const BtValue *value)
{
    bt_map_selected_points(editor, write_width, &(Setting){field, value->number});
}

static void set_type(BtEditor *editor, const BtField *field, const BtValue *value)
{
    bt_map_selected_points(editor, bt_set_point_type, &(BtPointType){(BtPointType)value->number});
}

/* Numbers 0 and 1 are the sides of the tangent, and those from 2 on are the orders. */
static bool find_handle(const BtEditor *editor, const BtField *field, BtCurveRef *ref, int *index,
                        BtVec *vector)
{
    int number = field->argument / 2;
    if (!bt_editor_single_point(editor, ref, index))
        return false;
    const BtCurve *curve = bt_editor_curve(editor, *ref);
    BtSide side = number < 2 ? (BtSide)number : bt_curve_higher_side(curve, *index);
    if (!bt_curve_get_handle(curve, *index, side, vector) || number > bt_curve_handle_order(curve))
        return false;
    if (number >= 2)
        *vector = bt_curve_derivative(curve, *index, side, number);
    return true;
}

static bool get_handle(BtEditor *editor, const BtField *field, BtValue *value)
{
    BtCurveRef ref;
    BtVec vector = {0, 0};
    int index;
    bool found = find_handle(editor, field, &ref, &index, &vector);
    value->number = *coordinate(&vector, field);
    if (!found && field->argument / 2 == BT_SIDE_OUT &&
        bt_editor_single_point(editor, &ref, &index) &&
        !bt_curve_has(bt_editor_curve(editor, ref), BT_SCHEME_HANDLES))
        value->why =
            _("This scheme has no handles. Pinned ones are kept for when you switch back.");
    return found || value->why;
}

static void set_handle(BtEditor *editor, const BtField *field, const BtValue *value)
{
    BtCurveRef ref;
    BtVec vector;
    int index, number = field->argument / 2;
    if (!find_handle(editor, field, &ref, &index, &vector))
        return;
    BtPoint point = bt_editor_curve(editor, ref)->points[index];
    *coordinate(&vector, field) = value->number;
    g_autoptr(BtHigher) higher = number >= 2 ? bt_higher_with(point.higher, number, &vector) : NULL;
    if (higher)
        point.higher = higher;
    else
        bt_point_set_handle(&point, number, vector);
    bt_document_set_point(editor->document, ref, index, &point);
}

static const BtChoice types[] = {[BT_POINT_CORNER] = {"corner", N_("Corner")},
                                 [BT_POINT_SMOOTH] = {"smooth", N_("Smooth")},
                                 [BT_POINT_SYMMETRIC] = {"symmetric", N_("Symmetric")},
                                 [BT_POINT_AUTOMATIC] = {"automatic", N_("Automatic")},
                                 [BT_POINT_AIMED] = {"aimed", N_("Pinned Direction")}};

#define HANDLE(name, number, title)                                                                \
    {name "-x",  N_("Handle X"), BT_FIELD_LENGTH, get_handle,                                      \
     set_handle, 2 * (number),   .pair = (title)},                                                 \
    {                                                                                              \
        name "-y", N_("Handle Y"), BT_FIELD_LENGTH, get_handle, set_handle,                        \
            .argument = 2 * (number) + 1                                                           \
    }

const BtField bt_point_fields[] = {
    {"x", N_("Point X"), BT_FIELD_LENGTH, get_place, set_place, 0, .pair = N_("Point"), .tag = "X"},
    {"y", N_("Point Y"), BT_FIELD_LENGTH, get_place, set_place, .tag = "Y", .argument = 1},
    {"type", N_("Type"), BT_FIELD_CHOICE, get_type, set_type, .max = G_N_ELEMENTS(types) - 1,
     .choices = types},
    HANDLE("in", BT_SIDE_IN, N_("Handle in")),
    HANDLE("out", BT_SIDE_OUT, N_("Handle out")),
    HANDLE("d2", 2, N_("2nd order")),
    HANDLE("d3", 3, N_("3rd order")),
    HANDLE("d4", 4, N_("4th order")),
    HANDLE("d5", 5, N_("5th order")),
    HANDLE("d6", 6, N_("6th order")),
    HANDLE("d7", 7, N_("7th order")),
    HANDLE("d8", 8, N_("8th order")),
    {"point-width", N_("Width here"), BT_FIELD_NUMBER, get_width, set_width,
     .max = 100 * BT_MAX_WIDTH, .unit = "%"},
    {0},
};
