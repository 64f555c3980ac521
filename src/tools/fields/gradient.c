/* The current gradient and its current stop. */
#include "tools/fields/field.h"
#include "tools/gradients.h"

enum {
    TARGET,
    STOP,
    COLOUR,
    OFFSET,
    ANGLE,
    SPREAD
};

static double angle_of(const BtEditor *editor)
{
    const BtGradient *gradient = bt_editor_gradient(editor);
    BtVec axis = bt_affine_direction(bt_editor_gradient_map(editor),
                                     gradient->radial ? bt_vec(1, 0)
                                                      : bt_vec_sub(gradient->end, gradient->start));
    return atan2(axis.y, axis.x) * 180 / G_PI;
}

static bool get(BtEditor *editor, const BtField *field, BtValue *value)
{
    const BtGradient *gradient = bt_editor_gradient(editor);
    if (!gradient)
        return false;
    const BtStyle *style =
        &bt_document_node(editor->document, bt_editor_gradient_node(editor))->props.style;
    const BtStop *stop = &gradient->stops[bt_editor_stop(editor)];
    const double numbers[] = {[TARGET] = bt_editor_gradient_is_stroke(editor),
                              [STOP] = bt_editor_stop(editor) + 1,
                              [OFFSET] = 100 * stop->offset,
                              [ANGLE] = angle_of(editor),
                              [SPREAD] = gradient->spread};
    value->number = numbers[field->argument];
    value->paint = (BtPaint){.on = stop->colour.alpha > 0, .colour = stop->colour};
    return field->argument != TARGET ||
           (style->fill.on && style->fill.gradient && style->stroke.on && style->stroke.gradient);
}

static void turn(BtEditor *editor, double degrees)
{
    const BtGradient *gradient = bt_editor_gradient(editor);
    BtVec centre = bt_affine_point(
        bt_editor_gradient_map(editor),
        gradient->radial ? gradient->end : bt_vec_lerp(gradient->start, gradient->end, 0.5));
    bt_editor_transform_gradient(
        editor,
        bt_affine_about(bt_affine_rotate((degrees - angle_of(editor)) * G_PI / 180), centre));
}

/* A stop that is off is transparent. */
static BtColour stop_colour(BtColour old, BtPaint paint)
{
    if (!paint.on || (old.alpha == 0 && bt_colour_equal(old, paint.colour)))
        paint.colour.alpha = paint.on;
    return paint.colour;
}

static void set(BtEditor *editor, const BtField *field, const BtValue *value)
{
    const BtGradient *old = bt_editor_gradient(editor);
    if (field->argument == TARGET) {
        editor->stop_on_stroke = value->number != 0;
    } else if (field->argument == STOP) {
        editor->stop = (int)MIN(value->number, old->n_stops) - 1;
    } else if (field->argument == OFFSET) {
        bt_editor_move_stop(editor, value->number / 100);
    } else if (field->argument == ANGLE) {
        turn(editor, value->number);
    } else {
        BtGradient *gradient = bt_gradient_copy(old, old->n_stops);
        BtStop *stop = &gradient->stops[bt_editor_stop(editor)];
        if (field->argument == SPREAD)
            gradient->spread = (BtSpread)value->number;
        else
            stop->colour = stop_colour(stop->colour, value->paint);
        bt_editor_set_gradient(editor, gradient);
    }
}

static const BtChoice targets[] = {{"fill", N_("Fill")}, {"stroke", N_("Stroke")}};
static const BtChoice spreads[] = {
    {"pad", N_("End colours")}, {"reflect", N_("Reflect")}, {"repeat", N_("Repeat")}};

const BtField bt_gradient_fields[] = {
    {"gradient-of", N_("Gradient of"), BT_FIELD_CHOICE, get, set, TARGET, .max = 1,
     .choices = targets},
    {"stop", N_("Stop"), BT_FIELD_WHOLE, get, set, STOP, .min = 1, .max = BT_MAX_STOPS},
    {"stop-colour", N_("Stop colour"), BT_FIELD_PAINT, get, set, .argument = COLOUR},
    {"stop-offset", N_("Stop at"), BT_FIELD_SLIDER, get, set, OFFSET, .max = 100, .step = 1,
     .unit = "%"},
    {"gradient-angle", N_("Direction"), BT_FIELD_NUMBER, get, set, ANGLE, .min = -360, .max = 360,
     .unit = "°"},
    {"spread", N_("Beyond ends"), BT_FIELD_CHOICE, get, set, SPREAD, .max = 2, .choices = spreads},
    {0},
};
