/* Stroke and fill. A change goes to the selected shapes, and to the next new one. */
#include "doc/number.h"
#include "tools/fields/field.h"
#include "tools/operate.h"

enum {
    STROKE,
    WIDTH,
    CAP,
    JOIN,
    MITER,
    DASHES,
    DASH_OFFSET,
    FILL,
    FILL_RULE,
    OPACITY
};

static void parse_dashes(const char *text, const BtUnit *unit, BtDashes *dashes)
{
    BtDashes parsed = {.offset = dashes->offset};
    parsed.count = bt_number_parse_list(text, unit, parsed.lengths, BT_MAX_DASHES);
    if (parsed.count >= 0 && !strchr(text, '-'))
        *dashes = parsed;
}

static bool applies(const BtStyle *style, int what)
{
    switch (what) {
    case STROKE:
    case FILL:
    case OPACITY:
        return true;
    case FILL_RULE:
        return style->fill.on;
    case MITER:
        return style->stroke.on && style->pen.join == BT_JOIN_MITER;
    case DASH_OFFSET:
        return bt_style_is_dashed(style);
    default:
        return style->stroke.on;
    }
}

static double number_of(const BtStyle *style, int what)
{
    const BtPen *pen = &style->pen;
    const double numbers[] = {[WIDTH] = pen->width,
                              [CAP] = pen->cap,
                              [JOIN] = pen->join,
                              [MITER] = pen->miter_limit,
                              [DASHES] = pen->dashes.count,
                              [DASH_OFFSET] = pen->dashes.offset,
                              [FILL_RULE] = style->fill_rule,
                              [OPACITY] = 100 * style->opacity};
    return numbers[what];
}

/* Takes in one more style, if the field applies to it. *first is the first that it did. */
static void merge(BtValue *value, const BtStyle *style, int what, const BtStyle **first)
{
    if (!applies(style, what))
        return;
    BtPaint paint = what == FILL ? style->fill : style->stroke;
    if (!*first) {
        *first = style;
        value->number = number_of(style, what);
        value->paint = paint;
    }
    value->mixed |= number_of(style, what) != value->number;
    for (int i = 0; what == DASHES && i < style->pen.dashes.count; i++)
        value->mixed |= style->pen.dashes.lengths[i] != (*first)->pen.dashes.lengths[i];
    if (what == STROKE || what == FILL) {
        value->mixed |= !bt_paint_equal(paint, value->paint);
        value->partly_on |= paint.on != value->paint.on;
    }
}

static bool get(BtEditor *editor, const BtField *field, BtValue *value)
{
    const BtStyle *first = NULL;
    if (bt_editor_selection(editor)->count == 0)
        merge(value, &editor->style, field->argument, &first);
    BT_SELECTION_FOREACH (item, bt_editor_selection(editor))
        merge(value, &bt_document_shape(editor->document, item->ref.shape)->props.style,
              field->argument, &first);
    for (int i = 0;
         first && field->argument == DASHES && !value->mixed && i < first->pen.dashes.count; i++)
        bt_value_append(value, first->pen.dashes.lengths[i]);
    return first != NULL;
}

static void change_paint(BtPaint *paint, const BtValue *value)
{
    paint->on = value->paint.on;
    if (!value->mixed)
        paint->colour = value->paint.colour;
}

static void change(BtStyle *style, int what, const BtValue *value, const BtUnit *unit)
{
    BtPen *pen = &style->pen;
    double *const numbers[] = {[WIDTH] = &pen->width,
                               [MITER] = &pen->miter_limit,
                               [DASH_OFFSET] = &pen->dashes.offset,
                               [OPACITY] = &style->opacity};
    if (numbers[what])
        *numbers[what] = value->number / (what == OPACITY ? 100 : 1);
    else if (what == STROKE || what == FILL)
        change_paint(what == FILL ? &style->fill : &style->stroke, value);
    else if (what == CAP)
        pen->cap = (BtCap)value->number;
    else if (what == JOIN)
        pen->join = (BtJoin)value->number;
    else if (what == FILL_RULE)
        style->fill_rule = (BtFillRule)value->number;
    else
        parse_dashes(value->text, unit, &pen->dashes);
}

static void set(BtEditor *editor, const BtField *field, const BtValue *value)
{
    const BtUnit *unit = bt_document_page(editor->document)->unit;
    g_auto(BtIndexSet) shapes = bt_editable_shapes(editor);
    change(&editor->style, field->argument, value, unit);
    BT_INDEX_SET_FOREACH (i, &shapes) {
        BtShapeProps props = bt_document_shape(editor->document, i)->props;
        change(&props.style, field->argument, value, unit);
        bt_document_set_props(editor->document, i, &props);
    }
}

static const BtChoice caps[] = {
    {"butt", N_("Butt")}, {"round", N_("Round")}, {"square", N_("Square")}};
static const BtChoice joins[] = {
    {"miter", N_("Miter")}, {"round", N_("Round")}, {"bevel", N_("Bevel")}};
static const BtChoice rules[] = {{"nonzero", N_("Nonzero")}, {"evenodd", N_("Even-odd")}};

const BtField bt_style_fields[] = {
    {"stroke", N_("Stroke"), BT_FIELD_PAINT, get, set, .argument = STROKE},
    {"stroke-width", N_("Stroke width"), BT_FIELD_LENGTH, get, set, WIDTH,
     .max = BT_MAX_COORDINATE},
    {"cap", N_("Caps"), BT_FIELD_CHOICE, get, set, CAP, .max = 2, .choices = caps},
    {"join", N_("Joins"), BT_FIELD_CHOICE, get, set, JOIN, .max = 2, .choices = joins},
    {"miter-limit", N_("Miter limit"), BT_FIELD_NUMBER, get, set, MITER, .min = 1, .max = 1000},
    {"dashes", N_("Dashes"), BT_FIELD_TEXT, get, set, DASHES, .unit = N_("such as 8 4")},
    {"dash-offset", N_("Dash offset"), BT_FIELD_LENGTH, get, set, .argument = DASH_OFFSET},
    {"fill", N_("Fill"), BT_FIELD_PAINT, get, set, .argument = FILL},
    {"fill-rule", N_("Fill rule"), BT_FIELD_CHOICE, get, set, FILL_RULE, .max = 1,
     .choices = rules},
    {"opacity", N_("Opacity"), BT_FIELD_SLIDER, get, set, OPACITY, .max = 100, .step = 1,
     .unit = "%"},
    {0},
};
