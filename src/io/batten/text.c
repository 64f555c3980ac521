#include "io/batten/text.h"

#include "curve/transform.h"
#include "io/batten/values.h"
#include "io/svg/text/markup.h"
#include "io/svg/text/notes.h"
#include "render/text.h"

#include <glib/gi18n.h>

/* Solved copies of curves through a map, or NULL if one of them would be past the limits. */
static GPtrArray *map_curves(const GPtrArray *curves, BtAffine map)
{
    g_autoptr(GPtrArray) mapped = bt_curves_new();
    for (guint i = 0; i < curves->len; i++) {
        BtCurve *curve = bt_curve_ref(curves->pdata[i]);
        bt_curve_transform(bt_curve_unshare(&curve), map);
        g_ptr_array_add(mapped, curve);
        if (!bt_curve_check(curve, NULL, NULL))
            return NULL;
        bt_curve_solve(curve);
    }
    return g_steal_pointer(&mapped);
}

static BtKeyResult read_point_key(BtMember m, void *point)
{
    return bt_read_point_key(m.json, m.key, m.value, point);
}

static BtKeyResult read_curve_key(BtMember m, void *settings)
{
    return g_str_equal(m.key, "points") ? BT_KEY_READ
                                        : bt_read_curve_key(m.json, m.key, m.value, settings);
}

static BtKeyResult read_curve(BtMember m, GPtrArray *curves)
{
    BtMember points = {m.json, m.key, json_object_get(m.value, "points")};
    BtCurveSettings settings = bt_curve_settings_default();
    BtCurve *curve = bt_curve_new(NULL);
    BtKeyResult result = bt_read_object(m, read_curve_key, &settings);
    g_ptr_array_add(curves, curve);
    for (size_t i = 0; result != BT_KEY_BAD && i < json_array_size(points.value); i++) {
        BtPoint point = bt_point(bt_vec(NAN, NAN));
        result = bt_read_object(bt_member_at(points, i), read_point_key, &point);
        if (!isnan(point.pos.x + point.pos.y))
            bt_curve_append(curve, point);
        bt_points_release(&point, 1);
    }
    if (result == BT_KEY_BAD)
        return BT_KEY_BAD;
    if (curve->n_points == 0 || (size_t)curve->n_points != json_array_size(points.value))
        return bt_must_be(m, _("a curve whose “points” each have “x” and “y”"));
    bt_curve_set_settings(curve, &settings);
    if (!bt_curve_check(curve, NULL, m.json->error)) {
        bt_input_locate(m.json->input, bt_json_line(m.json), m.json->error);
        return BT_KEY_BAD;
    }
    bt_curve_solve(curve);
    return BT_KEY_READ;
}

static BtKeyResult read_curves(BtMember m, BtTextSpan *span)
{
    g_autoptr(GPtrArray) curves = bt_curves_new();
    size_t count = json_array_size(m.value);
    for (size_t i = 0; i < MAX(count, 1); i++)
        if (read_curve(count ? bt_member_at(m, i) : m, curves) == BT_KEY_BAD)
            return BT_KEY_BAD;
    bt_span_set(span, BT_TEXT_ALONG, (BtTextValue){.curves = curves});
    return BT_KEY_READ;
}

static BtKeyResult read_list(BtMember m, BtTextSpan *span, BtTextProperty property)
{
    size_t count = json_array_size(m.value);
    if (count == 0 || count > BT_MAX_TEXT)
        return bt_must_be(m, _("a list of 1 to 100,000 numbers"));
    g_autoptr(GArray) list =
        g_array_set_size(g_array_new(FALSE, TRUE, sizeof(double)), (guint)count);
    bt_span_set(span, property, (BtTextValue){.list = list});
    return bt_read_numbers(m, -BT_MAX_COORDINATE, &g_array_index(list, double, 0));
}

static BtKeyResult read_property(BtMember m, BtTextSpan *span, BtTextProperty property)
{
    const BtTextRow *row = &bt_text_rows[property];
    BtTextValue value = {0};
    BtKeyResult result;
    bool flag = false;
    switch (row->type) {
    case BT_TEXT_TYPE_LIST:
        return read_list(m, span, property);
    case BT_TEXT_TYPE_CURVES:
        return read_curves(m, span);
    case BT_TEXT_TYPE_STRING:
        result = bt_read_string(m, &value.string);
        break;
    case BT_TEXT_TYPE_FLAG:
        result = bt_read_flag(m, &flag);
        value.number = flag;
        break;
    case BT_TEXT_TYPE_KEYWORD:
        value.number = bt_read_keyword(m, row->keywords);
        result = value.number < 0 ? BT_KEY_BAD : BT_KEY_READ;
        break;
    default:
        result = bt_read_number(m, row->min, row->max, &value.number);
    }
    if (result == BT_KEY_READ)
        bt_span_set(span, property, value);
    return result;
}

static BtKeyResult read_any_property(BtMember m, BtTextSpan *span, bool whole)
{
    for (BtTextProperty i = 0; i < BT_N_TEXT_PROPERTIES; i++)
        if (g_str_equal(m.key, bt_text_rows[i].key) &&
            i != (whole ? BT_TEXT_OPACITY : BT_TEXT_WRITING_MODE))
            return read_property(m, span, i);
    return BT_KEY_UNKNOWN;
}

typedef struct {
    BtTextSpan *span;
    BtShapeKeys paints;
    BtSpanPaints given;
} SpanKeys;

static BtKeyResult read_span_key(BtMember m, void *data)
{
    SpanKeys *self = data;
    const char *key = m.key;
    if (IS("range"))
        return BT_KEY_READ;
    if (!IS("fill") && !IS("fill-opacity") && !g_str_has_prefix(key, "stroke") &&
        !IS("paint-order"))
        return read_any_property(m, self->span, false);
    BtKeyResult result = bt_read_shape_key(m.json, key, m.value, &self->paints);
    if (result == BT_KEY_READ && !g_str_has_suffix(key, "-opacity"))
        self->given |= IS("fill") ? BT_SPAN_FILL : IS("stroke") ? BT_SPAN_STROKE : BT_SPAN_PEN;
    return result;
}

static BtKeyResult read_span(BtMember m, BtLibrary *library, BtTextSpan *span)
{
    SpanKeys keys = {span, {bt_props_default(), 1, 1, library}, 0};
    BtStyle *style = &keys.paints.props.style;
    BtKeyResult result = bt_read_object(m, read_span_key, &keys);
    style->fill.colour.alpha *= keys.paints.fill_opacity;
    style->stroke.colour.alpha *= keys.paints.stroke_opacity;
    bt_span_set_paints(span, keys.given, style);
    bt_props_release(&keys.paints.props);
    return result;
}

/* The file counts characters, where a span counts bytes. */
static bool read_range(const json_t *range, const GArray *offsets, BtTextSpan *span)
{
    double start = json_number_value(json_array_get(range, 0)),
           end = json_number_value(json_array_get(range, 1));
    if (json_array_size(range) != 2 || !json_is_number(json_array_get(range, 0)) || start < 0 ||
        end <= start || end >= offsets->len || start != floor(start) || end != floor(end))
        return false;
    span->start = g_array_index(offsets, int, (int)start);
    span->end = g_array_index(offsets, int, (int)end);
    return true;
}

static BtKeyResult read_spans(BtMember m, BtLibrary *library, const BtTextSpec *spec)
{
    g_autoptr(GArray) offsets = g_array_new(FALSE, FALSE, sizeof(int));
    int ends[BT_MAX_SPAN_DEPTH + 1] = {G_MAXINT}, depth = 0;
    if (!json_is_array(m.value) || json_array_size(m.value) > BT_MAX_SPANS)
        return bt_must_be(m, _("a list of at most 10,000 spans"));
    for (int at = 0; at == 0 || spec->words[at - 1]; at++)
        if ((spec->words[at] & 0xc0) != 0x80)
            g_array_append_val(offsets, at);
    for (size_t i = 0; i < json_array_size(m.value); i++) {
        BtMember entry = bt_member_at(m, i);
        BtTextSpan *span = bt_spans_at(g_array_set_size(spec->spans, (guint)i + 2), (int)i + 1);
        if (read_span(entry, library, span) == BT_KEY_BAD)
            return BT_KEY_BAD;
        if (!read_range(json_object_get(entry.value, "range"), offsets, span))
            return bt_must_be(m, _("spans that each have a “range” of the words, such as [0, 5]"));
        while (ends[depth] <= span->start)
            depth--;
        if (span->start < span[-1].start || span->end > ends[depth] || depth == BT_MAX_SPAN_DEPTH)
            return bt_must_be(m, _("spans in the order of their starts, which nest at most 256 "
                                   "deep and do not otherwise overlap"));
        ends[++depth] = span->end;
    }
    return BT_KEY_READ;
}

static BtKeyResult read_text_key(BtMember m, void *data)
{
    BtTextSpec *spec = data;
    const char *key = m.key;
    if (IS("words"))
        return bt_read_string(m, &spec->words);
    if (IS("origin"))
        return bt_read_place(m, &spec->origin);
    if (IS("line-spacing"))
        return bt_read_coordinate(m, &spec->line_spacing);
    return IS("spans") ? BT_KEY_READ : read_any_property(m, bt_spans_at(spec->spans, 0), true);
}

BtKeyResult bt_read_text(BtMember m, BtLibrary *library, BtText **text)
{
    BtTextSpec spec = bt_text_spec_default();
    g_autoptr(GArray) spans = spec.spans = bt_text_copy_spans(&spec);
    BtMember list = {m.json, "spans", json_object_get(m.value, "spans")};
    if (bt_read_object(m, read_text_key, &spec) == BT_KEY_BAD)
        return BT_KEY_BAD;
    if (!bt_text_fits(spec.words))
        return bt_must_be(m, _("within the limit of 100,000 bytes, and 2,000 to a line"));
    if (list.value && read_spans(list, library, &spec) == BT_KEY_BAD)
        return BT_KEY_BAD;
    BtTextSpan fields = bt_span_copy(bt_spans_at(spans, 0));
    for (BtTextProperty i = 0; i < BT_N_TEXT_FIELDS; i++) {
        if (bt_span_has(&fields, i))
            bt_text_spec_set(&spec, i, fields.values[i]);
        bt_span_unset(bt_spans_at(spans, 0), i);
    }
    *text = bt_text_new(&spec);
    bt_span_clear(&fields);
    return BT_KEY_READ;
}

bool bt_finish_text(BtProps *props, BtLibrary *library, int version)
{
    if (!props->text)
        return props->markup && bt_svg_adopt_text(props, library->images);
    g_autoptr(BtText) unset = props->text;
    BtTextSpec spec = unset->spec;
    g_autoptr(GArray) spans = spec.spans = bt_text_copy_spans(&spec);
    for (int i = 0; !bt_affine_equal(props->matrix, BT_AFFINE_IDENTITY) && i < (int)spans->len;
         i++) {
        BtTextSpan *span = bt_spans_at(spans, i);
        g_autoptr(GPtrArray) curves =
            bt_span_has(span, BT_TEXT_ALONG)
                ? map_curves(span->values[BT_TEXT_ALONG].curves, bt_affine_invert(props->matrix))
                : NULL;
        if (curves)
            bt_span_set(span, BT_TEXT_ALONG, (BtTextValue){.curves = curves});
    }
    /* Version 2 had no key for the direction, which in a text from an SVG is left to right. */
    if (version < 3 && props->element && bt_text_has_leftward(spec.words) &&
        !bt_span_has(bt_spans_at(spans, 0), BT_TEXT_DIRECTION))
        bt_span_set_number(bt_spans_at(spans, 0), BT_TEXT_DIRECTION, BT_DIRECTION_LTR);
    props->text = bt_text_set(&spec);
    return true;
}

void bt_warn_of_missing_fonts(const BtInput *input, const BtDrawing *drawing, BtLibrary *library)
{
    g_autoptr(BtTextNotes) notes = library->capture
                                       ? bt_text_notes_ref(bt_capture_text_notes(library->capture))
                                       : bt_text_notes_new();
    g_autoptr(GArray) ids = bt_drawing_list(drawing, BT_ROOT, BT_LIST_LOCKED | BT_LIST_CLIPS);
    BT_IDS_FOREACH (id, ids)
        bt_text_notes_add(notes, &(BtSvgText){.text = bt_drawing_node(drawing, *id)->props.text});
    bt_text_notes_warn(notes, input, NULL);
}

static void print_curves(BtPrinter *self, const GPtrArray *curves, BtAffine matrix)
{
    g_autoptr(GPtrArray) mapped =
        bt_affine_equal(matrix, BT_AFFINE_IDENTITY) ? NULL : map_curves(curves, matrix);
    curves = mapped ? mapped : curves;
    bt_print(self, curves->len > 1 ? "[" : "");
    for (guint i = 0; i < curves->len; i++) {
        if (curves->len > 1)
            bt_print_item(self, self->level + 1);
        bt_print_curve(self, curves->pdata[i]);
    }
    bt_print(self, curves->len > 1 ? "]" : "");
}

static void print_property(BtPrinter *self, BtTextProperty property, BtTextValue value,
                           BtAffine matrix)
{
    const BtTextRow *row = &bt_text_rows[property];
    if (row->type == BT_TEXT_TYPE_NUMBER) {
        bt_print_number(self, row->key, value.number, NAN);
        return;
    }
    bt_print_key(self, row->key);
    if (row->type == BT_TEXT_TYPE_FLAG)
        bt_print(self, value.number != 0 ? "true" : "false");
    else if (row->type == BT_TEXT_TYPE_LIST)
        bt_print_numbers(self, &g_array_index(value.list, double, 0), (int)value.list->len);
    else if (row->type == BT_TEXT_TYPE_CURVES)
        print_curves(self, value.curves, matrix);
    else
        bt_append_json_string(self->text,
                              row->keywords ? row->keywords[(int)value.number] : value.string);
}

static void print_span(BtPrinter *self, const BtTextSpan *span, BtAffine matrix)
{
    for (BtTextProperty i = 0; i < BT_N_TEXT_PROPERTIES; i++)
        if (bt_span_has(span, i))
            print_property(self, i, span->values[i], matrix);
    if (span->paints & BT_SPAN_FILL)
        bt_print_paint(self, "fill", "fill-opacity", span->style.fill, "");
    if (span->paints & BT_SPAN_STROKE)
        bt_print_paint(self, "stroke", "stroke-opacity", span->style.stroke, "");
    if (span->paints & BT_SPAN_PEN) {
        bt_print_pen(self, &span->style.pen, NAN);
        bt_print_string(self, "paint-order", bt_paint_order_names[span->style.paint_order],
                        "normal");
    }
}

void bt_print_text(BtPrinter *self, const BtProps *props)
{
    const BtText *text = props->text;
    const BtTextSpec *spec = &text->spec, usual = bt_text_spec_default();
    bt_print_string(self, "words", spec->words, NULL);
    bt_print_key(self, "origin");
    bt_print_vector(self, spec->origin);
    for (BtTextProperty i = 0; i < BT_N_TEXT_FIELDS; i++)
        if (!bt_text_value_equal(i, bt_text_spec_get(spec, i), bt_text_spec_get(&usual, i)))
            print_property(self, i, bt_text_spec_get(spec, i), props->matrix);
    bt_print_number(self, "line-spacing", spec->line_spacing, usual.line_spacing);
    print_span(self, bt_text_span(text, 0), props->matrix);
    if (bt_text_n_spans(text) == 1)
        return;
    bt_print_key(self, "spans");
    bt_print(self, "[");
    for (int i = 1, done = 0, count = 0; i < bt_text_n_spans(text); i++) {
        const BtTextSpan *span = bt_text_span(text, i);
        count += (int)g_utf8_strlen(spec->words + done, span->start - done);
        done = span->start;
        int length = (int)g_utf8_strlen(spec->words + done, span->end - done);
        bt_print_item(self, self->level + 1);
        bt_print(self, "{");
        bt_print_key(self, "range");
        bt_print_numbers(self, (double[]){count, count + length}, 2);
        print_span(self, span, props->matrix);
        bt_print(self, "}");
    }
    bt_print(self, "]");
}
