/* A curve's scheme and its parameters, and the tension of the selection. */
#include "curve/measure/straightness.h"
#include "curve/run.h"
#include "curve/tension.h"
#include "curve/transform.h"
#include "doc/number.h"
#include "tools/fields/field.h"
#include "tools/operate.h"
#include "tools/sizing/measures.h"

/* Where tensions differ, the slider stands at the mean of this many. */
#define MAX_SURVEYED 2000

const BtCurveSettings *bt_editor_shown_settings(const BtEditor *editor)
{
    const BtSelected *item = bt_primary_item(editor);
    return item ? &bt_editor_curve(editor, item->ref)->settings : &editor->settings;
}

bool bt_editor_has_mixed_schemes(const BtEditor *editor)
{
    const BtScheme *shown = bt_editor_shown_settings(editor)->scheme;
    BT_SELECTION_FOREACH (item, bt_editor_selection(editor))
        if (bt_editor_curve(editor, item->ref)->settings.scheme != shown)
            return true;
    return false;
}

static bool is_set(const BtCurveSettings *settings, const BtParam *param)
{
    for (int i = 0; i < BT_MAX_PARAMS; i++)
        if (settings->values[i].param == param)
            return true;
    return false;
}

static void unset(BtCurveSettings *settings, const BtParam *param)
{
    BtCurveSettings rest = {.scheme = settings->scheme, .closed = settings->closed};
    for (int i = 0; i < BT_MAX_PARAMS && settings->values[i].param; i++)
        if (settings->values[i].param != param)
            bt_curve_settings_set(&rest, settings->values[i].param, settings->values[i].value);
    *settings = rest;
}

/* In the editor a smooth point is to stay smooth in whichever scheme is chosen, unless the curve
 * has been in such a scheme with its kinks. Either way, switching back gives the curve as it was.
 */
static void prepare_for(BtCurveSettings *settings, const BtScheme *scheme)
{
    const BtParam *param = &bt_param_beside_straight;
    bool used = bt_scheme_uses(settings->scheme, param), uses = bt_scheme_uses(scheme, param);
    if (uses && !used && !is_set(settings, param))
        bt_curve_settings_set(settings, param, BT_STRAIGHTS_FOLLOWED);
    else if (used && !uses && bt_curve_settings_get(settings, param) == BT_STRAIGHTS_FOLLOWED)
        unset(settings, param);
    else if (used && !uses)
        bt_curve_settings_set(settings, param, BT_STRAIGHTS_IGNORED);
}

static void switch_scheme(BtCurve *curve, const BtSelected *item, void *scheme)
{
    BtCurveSettings settings = curve->settings;
    prepare_for(&settings, scheme);
    bt_curve_set_settings(curve, &settings);
    bt_curve_switch_scheme(curve, scheme);
}

void bt_editor_set_scheme(BtEditor *editor, const BtScheme *scheme)
{
    if (bt_editor_is_busy(editor))
        return;
    bt_document_begin(editor->document, _("Scheme"));
    if (bt_editor_selection(editor)->count == 0) {
        prepare_for(&editor->settings, scheme);
        editor->settings.scheme = scheme;
    }
    bt_map_selected_curves(editor, switch_scheme, (void *)scheme);
    bt_document_commit(editor->document);
    bt_editor_notify(editor);
}

static bool get_param(BtEditor *editor, const BtField *field, BtValue *value)
{
    const BtParam *param = bt_params()[field->argument];
    int count = 0;
    if (bt_editor_selection(editor)->count == 0 && bt_scheme_uses(editor->settings.scheme, param))
        bt_value_merge(value, bt_curve_settings_get(&editor->settings, param), &count);
    BT_SELECTION_FOREACH (item, bt_editor_selection(editor)) {
        const BtCurve *curve = bt_editor_curve(editor, item->ref);
        if (bt_scheme_uses(curve->settings.scheme, param))
            bt_value_merge(value, bt_curve_param(curve, param), &count);
    }
    return count > 0;
}

/* With nothing selected, it is for the next curve. */
static void set_param(BtEditor *editor, const BtField *field, const BtValue *value)
{
    const BtParam *param = bt_params()[field->argument];
    if (bt_editor_selection(editor)->count == 0)
        bt_curve_settings_set(&editor->settings, param, (int)value->number);
    BT_SELECTION_FOREACH (item, bt_editor_selection(editor)) {
        BtCurveSettings settings = bt_editor_curve(editor, item->ref)->settings;
        bt_curve_settings_set(&settings, param, (int)value->number);
        if (bt_editor_can_edit(editor, item->ref.shape))
            bt_document_set_settings(editor->document, item->ref, &settings);
    }
}

static bool get_closed(BtEditor *editor, const BtField *field, BtValue *value)
{
    int count = 0;
    BT_SELECTION_FOREACH (item, bt_editor_selection(editor))
        bt_value_merge(value, bt_editor_curve(editor, item->ref)->settings.closed, &count);
    return count > 0;
}

static void set_closed(BtEditor *editor, const BtField *field, const BtValue *value)
{
    bt_set_selected_closed(editor, value->number != 0);
}

static bool get_measures(BtEditor *editor, const BtField *field, BtValue *value)
{
    if (bt_editor_selection(editor)->count == 0)
        return false;
    BtMeasures measures = bt_editor_measure(editor);
    const char *unit = bt_document_page(editor->document)->unit->name;
    BtVec size = bt_box_is_empty(measures.box) ? bt_vec(0, 0) : bt_box_size(measures.box);
    char length[BT_NUMBER_SIZE], width[BT_NUMBER_SIZE], height[BT_NUMBER_SIZE];
    g_snprintf(value->text, sizeof value->text,
               ngettext("%d point, length %s %s\nSize %s × %s",
                        "%d points, length %s %s\nSize %s × %s", measures.points),
               measures.points, bt_number_display(measures.length, 2, length), unit,
               bt_number_display(size.x, 2, width), bt_number_display(size.y, 2, height));
    return true;
}

const BtField *bt_curve_fields(void)
{
    static BtField fields[BT_MAX_PARAMS + 3];
    if (fields[0].name)
        return fields;
    int count = 0;
    for (; bt_params()[count]; count++) {
        const BtParam *param = bt_params()[count];
        fields[count] =
            (BtField){param->key, param->title, param->choices ? BT_FIELD_CHOICE : BT_FIELD_WHOLE,
                      get_param,  set_param,    count,
                      param->min, param->max,   .choices = param->choices};
    }
    fields[count++] =
        (BtField){"closed", N_("Closed"), BT_FIELD_TOGGLE, .get = get_closed, .set = set_closed};
    fields[count] =
        (BtField){"measures", N_("Measures"), BT_FIELD_NOTE, .get = get_measures, .costly = true};
    return fields;
}

static bool get_tension(BtEditor *editor, const BtField *field, BtValue *value)
{
    const BtSelection *selection = bt_editor_selection(editor);
    bool has_parts = bt_selection_has_parts(selection);
    double sum = 0;
    int count = 0;
    bool any = false;
    for (int k = 0; k < selection->count && (count < MAX_SURVEYED || !value->mixed); k++) {
        const BtCurve *curve = bt_editor_curve(editor, selection->items[k].ref);
        g_auto(BtIndexSet) intervals =
            bt_selected_intervals(&selection->items[k], curve, has_parts);
        for (int i = bt_index_set_next(&intervals, 0);
             i >= 0 && (count < MAX_SURVEYED || !value->mixed);
             i = bt_index_set_next(&intervals, i + 1)) {
            any = true;
            if (bt_curve_has(curve, BT_SCHEME_TENSION) && !bt_curve_feels_tension(curve, i))
                continue;
            double percent = bt_point_tension_percent(&curve->points[i], curve->settings.scheme);
            sum += percent;
            bt_value_merge(value, percent, &count);
        }
    }
    value->number = count ? sum / count : 0;
    value->least = bt_scheme_min_percent(bt_editor_shown_settings(editor)->scheme);
    if (!(bt_editor_shown_settings(editor)->scheme->flags & BT_SCHEME_TENSION))
        value->why = _("This scheme has no tension. The values are kept for when you switch back.");
    else if (count == 0)
        value->why = bt_explain_idle_tension();
    return any;
}

static void set_tension(BtEditor *editor, const BtField *field, const BtValue *value)
{
    bt_set_selected_tension(editor, value->number);
}

const BtField bt_tension_fields[] = {
    {"tension", N_("Tension"), BT_FIELD_SLIDER, get_tension, set_tension, .min = -100, .max = 100,
     .step = 1, .unit = "%", .preview = bt_preview_selected_tension},
    {0},
};
