/* Stroke, fill, opacity and blend mode. A change goes to the selected shapes, and to the next new
 * one. */
#include "doc/number.h"
#include "render/text/edit.h"
#include "tools/fields/field.h"
#include "tools/gradients.h"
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
    STROKE_KIND,
    FILL_KIND,
    ORDER,
    BLEND_MODE,
    OPACITY
};

enum {
    COLOUR,
    LINEAR,
    RADIAL,
    PATTERN
};

static int kind_of(BtPaint paint)
{
    if (paint.gradient)
        return paint.gradient->radial ? RADIAL : LINEAR;
    return paint.pattern ? PATTERN : COLOUR;
}

/* Opacity and blend mode belong to a group as a whole, and the rest to what is in it. */
static BtIndexSet targets(const BtEditor *editor, int what)
{
    return what >= BLEND_MODE
               ? bt_selection_roots(bt_editor_selection(editor), bt_editor_drawing(editor))
               : bt_selected_painted(editor);
}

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
    case BLEND_MODE:
    case OPACITY:
        return true;
    case ORDER:
        return style->fill.on && style->stroke.on;
    case FILL_KIND:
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
                              [STROKE_KIND] = kind_of(style->stroke),
                              [FILL_KIND] = kind_of(style->fill),
                              [ORDER] = bt_style_strokes_first(style),
                              [BLEND_MODE] = style->blend_mode,
                              [OPACITY] = 100 * style->opacity};
    return numbers[what];
}

/* Takes in one more style, if the field applies to it. *first is the first that it did. */
static void merge(BtValue *value, const BtStyle *style, int what, const BtStyle **first)
{
    if (!applies(style, what))
        return;
    BtPaint paint = bt_paint_flatten(what == FILL ? style->fill : style->stroke);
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

/* The paints of a text's spans that a field is about. */
static BtSpanPaints span_paints(int what)
{
    if (what == FILL || what == FILL_KIND)
        return BT_SPAN_FILL;
    if (what == STROKE || what == STROKE_KIND)
        return BT_SPAN_STROKE;
    return what <= DASH_OFFSET || what == ORDER ? BT_SPAN_PEN : 0;
}

/* A text shows what its letters have. `styles` keeps the first that the field applies to. */
static void merge_node(BtValue *value, const BtProps *props, int what, const BtStyle **first,
                       BtStyle styles[2])
{
    const BtText *text = span_paints(what) ? props->text : NULL;
    g_autofree bool *used = text ? bt_text_find_used_spans(text) : NULL;
    if (!text)
        merge(value, &props->style, what, first);
    for (int i = 0; text && i < bt_text_n_spans(text); i++) {
        BtStyle *style = &styles[*first != NULL];
        *style = bt_text_span_style(text, i, &props->style, props->matrix);
        if (used[i])
            merge(value, style, what, first);
    }
}

static bool get(BtEditor *editor, const BtField *field, BtValue *value)
{
    const BtStyle *first = NULL;
    BtStyle of_letters[2];
    g_auto(BtIndexSet) ids = targets(editor, field->argument);
    if (bt_selection_is_empty(bt_editor_selection(editor)) &&
        (field->argument < STROKE_KIND || field->argument == OPACITY))
        merge(value, &editor->style, field->argument, &first);
    BT_INDEX_SET_FOREACH (id, &ids)
        merge_node(value, &bt_document_node(editor->document, id)->props, field->argument, &first,
                   of_letters);
    for (int i = 0;
         first && field->argument == DASHES && !value->mixed && i < first->pen.dashes.count; i++)
        bt_value_append(value, first->pen.dashes.lengths[i]);
    return first != NULL;
}

static void change_paint(BtPaint *paint, const BtValue *value)
{
    bool recoloured =
        !value->mixed && !bt_colour_equal(bt_paint_flatten(*paint).colour, value->paint.colour);
    if (recoloured)
        *paint = bt_paint_of(value->paint.colour);
    paint->on = value->paint.on;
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
    else if (what == ORDER)
        style->paint_order = value->number != 0;
    else if (what == BLEND_MODE)
        style->blend_mode = (int)value->number;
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
    g_auto(BtIndexSet) ids = targets(editor, field->argument);
    if (field->argument < STROKE_KIND || field->argument == OPACITY)
        change(&editor->style, field->argument, value, unit);
    BT_INDEX_SET_FOREACH (id, &ids) {
        BtProps props = bt_document_node(editor->document, id)->props;
        BtSpanPaints paints = span_paints(field->argument);
        g_autoptr(BtText) text = props.text ? bt_text_drop_paints(props.text, paints) : NULL;
        props.text = text;
        change(&props.style, field->argument, value, unit);
        if (bt_editor_can_edit(editor, id))
            bt_document_set_props(editor->document, id, &props);
    }
}

/* Box units give no gradient on a level or an upright line, so it is placed in user units. */
static BtGradient *gradient_across(const BtNode *node, BtPaint paint, bool radial)
{
    g_autoptr(BtGradient) gradient = bt_gradient_for(paint, radial);
    BtBox box = bt_node_draws_curves(node) ? bt_shape_bounds_in(node, node->props.matrix)
                                           : bt_node_frame(node);
    BtVec size = bt_box_size(box);
    if (bt_box_is_empty(box) || MIN(size.x, size.y) > 0 || bt_vec_is_zero(size))
        return g_steal_pointer(&gradient);
    BtVec origin = bt_vec_madd(bt_box_origin(box), -0.5, bt_vec_perp(size));
    return bt_gradient_place(gradient,
                             (BtAffine){size.x, size.y, -size.y, size.x, origin.x, origin.y});
}

static void set_kind(BtEditor *editor, const BtField *field, const BtValue *value)
{
    g_auto(BtIndexSet) ids = targets(editor, field->argument);
    bool stroke = editor->stop_on_stroke = field->argument == STROKE_KIND;
    int kind = (int)value->number;
    if (kind == PATTERN)
        bt_editor_tell(editor,
                       _("Patterns come only with files. Batten keeps them, but makes none."));
    BT_INDEX_SET_FOREACH (id, &ids) {
        const BtNode *node = bt_document_node(editor->document, id);
        BtPaint paint = stroke ? node->props.style.stroke : node->props.style.fill;
        if (kind != PATTERN && kind != kind_of(paint) && paint.on && bt_editor_can_edit(editor, id))
            bt_set_node_gradient(editor, id, stroke,
                                 kind == COLOUR ? NULL
                                                : gradient_across(node, paint, kind == RADIAL));
    }
}

static bool get_effects(BtEditor *editor, const BtField *field, BtValue *value)
{
    const char *const names[BT_N_EFFECTS] = {_("a filter"), _("a mask"),  _("a clip"),
                                             _("markers"),  _("markers"), _("markers")};
    g_autoptr(GString) list = g_string_new(NULL);
    int id = bt_first_root(editor);
    for (int i = 0; id != BT_NO_NODE && i < BT_N_EFFECTS; i++)
        if (bt_document_node(editor->document, id)->props.effects[i] &&
            !strstr(list->str, names[i]))
            g_string_append_printf(list, "%s%s", list->len ? ", " : "", names[i]);
    g_snprintf(value->text, sizeof value->text, _("Kept from its file: %s."), list->str);
    return list->len > 0;
}

static const BtChoice kinds[] = {{"colour", N_("Colour")},
                                 {"linear", N_("Linear gradient")},
                                 {"radial", N_("Radial gradient")},
                                 {"pattern", N_("Pattern")}};
static const BtChoice modes[] = {{"normal", N_("Normal")},
                                 {"multiply", N_("Multiply")},
                                 {"screen", N_("Screen")},
                                 {"overlay", N_("Overlay")},
                                 {"darken", N_("Darken")},
                                 {"lighten", N_("Lighten")},
                                 {"color-dodge", N_("Colour dodge")},
                                 {"color-burn", N_("Colour burn")},
                                 {"hard-light", N_("Hard light")},
                                 {"soft-light", N_("Soft light")},
                                 {"difference", N_("Difference")},
                                 {"exclusion", N_("Exclusion")},
                                 {"hue", N_("Hue")},
                                 {"saturation", N_("Saturation")},
                                 {"color", N_("Colour")},
                                 {"luminosity", N_("Luminosity")}};

static const BtChoice caps[] = {
    {"butt", N_("Butt")}, {"round", N_("Round")}, {"square", N_("Square")}};
static const BtChoice joins[] = {
    {"miter", N_("Miter")}, {"round", N_("Round")}, {"bevel", N_("Bevel")}};
static const BtChoice rules[] = {{"nonzero", N_("Nonzero")}, {"evenodd", N_("Even-odd")}};

const BtField bt_style_fields[] = {
    {"stroke", N_("Stroke"), BT_FIELD_PAINT, get, set, .argument = STROKE},
    {"stroke-kind", N_("Stroke with"), BT_FIELD_CHOICE, get, set_kind, STROKE_KIND, .max = PATTERN,
     .choices = kinds},
    {"stroke-width", N_("Stroke width"), BT_FIELD_LENGTH, get, set, WIDTH,
     .max = BT_MAX_COORDINATE},
    {"cap", N_("Caps"), BT_FIELD_CHOICE, get, set, CAP, .max = 2, .choices = caps},
    {"join", N_("Joins"), BT_FIELD_CHOICE, get, set, JOIN, .max = 2, .choices = joins},
    {"miter-limit", N_("Miter limit"), BT_FIELD_NUMBER, get, set, MITER, .min = 1, .max = 1000},
    {"dashes", N_("Dashes"), BT_FIELD_TEXT, get, set, DASHES, .unit = N_("such as 8 4")},
    {"dash-offset", N_("Dash offset"), BT_FIELD_LENGTH, get, set, .argument = DASH_OFFSET},
    {"fill", N_("Fill"), BT_FIELD_PAINT, get, set, .argument = FILL},
    {"fill-kind", N_("Fill with"), BT_FIELD_CHOICE, get, set_kind, FILL_KIND, .max = PATTERN,
     .choices = kinds},
    {"fill-on-top", N_("Fill on top"), BT_FIELD_TOGGLE, get, set, .argument = ORDER},
    {"fill-rule", N_("Fill rule"), BT_FIELD_CHOICE, get, set, FILL_RULE, .max = 1,
     .choices = rules},
    {"opacity", N_("Opacity"), BT_FIELD_SLIDER, get, set, OPACITY, .max = 100, .step = 1,
     .unit = "%"},
    {"blend-mode", N_("Blend mode"), BT_FIELD_CHOICE, get, set, BLEND_MODE,
     .max = G_N_ELEMENTS(modes) - 1, .choices = modes},
    {"effects", N_("Effects"), BT_FIELD_NOTE, .get = get_effects},
    {0},
};
