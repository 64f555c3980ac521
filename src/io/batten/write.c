#include "io/batten/batten.h"

#include "io/batten/json.h"
#include "io/output.h"

#include <glib/gi18n.h>

const char *const bt_axis_names[] = {"", "x", "y", NULL};

const BtFormat bt_format_batten = {N_("Batten drawing"), {"batten"},     "{",
                                   BT_FORMAT_NATIVE,     bt_batten_read, bt_batten_write};

typedef struct {
    BtOutput *output;
    GString *text;
    bool compact;
    size_t size; /* drained so far */
} Writer;

/* Starts an item of the innermost list or object, on a new line if `indent` is not 0. */
static void item(Writer *self, int indent)
{
    int last = self->text->len ? self->text->str[self->text->len - 1] : '}';
    bool first = last == '{' || last == '[';
    if (!first)
        g_string_append_c(self->text, ',');
    if (!self->compact && (indent || !first))
        g_string_append_len(self->text, indent ? "\n    " : " ", indent + 1);
}

static void key_at(Writer *self, int indent, const char *name)
{
    item(self, indent);
    g_string_append_c(self->text, '"');
    g_string_append(self->text, name);
    g_string_append(self->text, self->compact ? "\":" : "\": ");
}

static void key(Writer *self, const char *name)
{
    key_at(self, 0, name);
}

static void put(Writer *self, const char *literal)
{
    g_string_append(self->text, literal);
}

/* NAN as the default writes the value always. */
static void number(Writer *self, const char *name, double value, double unless)
{
    if (value == unless)
        return;
    key(self, name);
    bt_append_number(self->text, value);
}

static void string(Writer *self, const char *name, const char *value, const char *unless)
{
    if (g_strcmp0(value, unless) == 0)
        return;
    key(self, name);
    bt_append_json_string(self->text, value);
}

static void flag(Writer *self, const char *name, bool value)
{
    if (!value)
        return;
    key(self, name);
    put(self, "true");
}

static void numbers(Writer *self, const double *values, int count)
{
    put(self, "[");
    for (int i = 0; i < count; i++) {
        item(self, 0);
        bt_append_number(self->text, values[i]);
    }
    put(self, "]");
}

static void vector(Writer *self, BtVec v)
{
    numbers(self, (double[]){v.x, v.y}, 2);
}

static void write_higher(Writer *self, const BtHigher *higher)
{
    int last = BT_MAX_ORDER;
    while (!higher->pinned[last])
        last--;
    key(self, "higher");
    put(self, "[");
    for (int k = 2; k <= last; k++) {
        item(self, 0);
        if (higher->pinned[k])
            vector(self, higher->value[k]);
        else
            put(self, "null");
    }
    put(self, "]");
}

static void write_point(Writer *self, const BtPoint *point)
{
    item(self, 4);
    put(self, "{");
    number(self, "x", point->pos.x, NAN);
    number(self, "y", point->pos.y, NAN);
    flag(self, "corner", point->corner);
    for (int side = 0; side < 2; side++)
        if (point->pinned[side]) {
            key(self, side == BT_SIDE_IN ? "in" : "out");
            vector(self, point->handle[side]);
        }
    if (point->higher)
        write_higher(self, point->higher);
    number(self, "width", point->width, 1);
    if (point->tension == BT_STRAIGHT)
        string(self, "tension", "straight", NULL);
    else
        number(self, "tension", point->tension, 0);
    number(self, "pace", point->pace, 1);
    put(self, "}");
}

static void drain(Writer *self)
{
    size_t length = self->text->len;
    bt_output_drain(self->output);
    self->size += length - self->text->len;
}

static void write_curve(Writer *self, const BtCurve *curve)
{
    item(self, 3);
    put(self, "{");
    string(self, "scheme", curve->settings.scheme->name, bt_scheme_get(0)->name);
    flag(self, "closed", curve->settings.closed);
    for (const BtParam *const *each = bt_params(); *each; each++) {
        const BtParam *param = *each;
        int value = bt_curve_param(curve, param);
        if (param->choices)
            string(self, param->key, param->choices[value].name,
                   param->choices[param->initial].name);
        else
            number(self, param->key, value, param->initial);
    }
    key(self, "points");
    put(self, "[");
    for (int i = 0; i < curve->n_points; i++) {
        write_point(self, &curve->points[i]);
        drain(self);
    }
    put(self, "]}");
}

static void write_paint(Writer *self, const char *name, const char *opacity, BtPaint paint,
                        const char *unless)
{
    char hex[BT_COLOUR_HEX_SIZE];
    if (paint.on) {
        string(self, name, bt_colour_format(paint.colour, hex), unless);
        number(self, opacity, paint.colour.alpha, 1);
    } else if (unless) {
        key(self, name);
        put(self, "null");
    }
}

static void write_style(Writer *self, const BtStyle *style)
{
    const BtPen *pen = &style->pen;
    write_paint(self, "stroke", "stroke-opacity", style->stroke, "#000000");
    number(self, "stroke-width", pen->width, 1);
    string(self, "stroke-linecap", bt_cap_names[pen->cap], "round");
    string(self, "stroke-linejoin", bt_join_names[pen->join], "round");
    number(self, "stroke-miterlimit", pen->miter_limit, 4);
    if (pen->dashes.count) {
        key(self, "stroke-dasharray");
        numbers(self, pen->dashes.lengths, pen->dashes.count);
    }
    number(self, "stroke-dashoffset", pen->dashes.offset, 0);
    write_paint(self, "fill", "fill-opacity", style->fill, NULL);
    string(self, "fill-rule", bt_fill_rule_names[style->fill_rule], "nonzero");
    number(self, "opacity", style->opacity, 1);
}

static void write_line(Writer *self, BtAxisLine line)
{
    put(self, "{");
    number(self, bt_axis_names[line.axis], line.at, NAN);
    put(self, "}");
}

static void write_shape(Writer *self, const BtShape *shape)
{
    put(self, "{");
    string(self, "name", shape->props.name, NULL);
    flag(self, "hidden", shape->props.hidden);
    flag(self, "locked", shape->props.locked);
    write_style(self, &shape->props.style);
    if (shape->props.mirror.axis) {
        key(self, "mirror");
        write_line(self, shape->props.mirror);
    }
    key(self, "curves");
    put(self, "[");
    for (int i = 0; i < bt_shape_n_curves(shape); i++)
        write_curve(self, bt_shape_curve(shape, i));
    put(self, "]}");
}

static void write_reference(Writer *self, const BtReference *reference)
{
    size_t size;
    const guint8 *png = g_bytes_get_data(reference->image->png, &size);
    g_autofree char *encoded = g_base64_encode(png, size);
    key_at(self, 2, "reference");
    put(self, "{");
    key(self, "box");
    numbers(self,
            (double[]){reference->box.x0, reference->box.y0, reference->box.x1, reference->box.y1},
            4);
    number(self, "opacity", reference->opacity, 0.5);
    flag(self, "movable", !reference->locked);
    key_at(self, 3, "png");
    g_string_append_printf(self->text, "\"%s\"}", encoded);
}

static void write_page(Writer *self, const BtPage *page)
{
    key_at(self, 1, "page");
    put(self, "{");
    number(self, "width", page->width, NAN);
    number(self, "height", page->height, NAN);
    string(self, "unit", page->unit->name, "px");
    write_paint(self, "background", "background-opacity", page->background, NULL);
    number(self, "grid", page->grid, 0);
    if (page->n_guides) {
        key(self, "guides");
        put(self, "[");
        for (int i = 0; i < page->n_guides; i++) {
            item(self, 0);
            write_line(self, page->guides[i]);
        }
        put(self, "]");
    }
    if (page->reference.image)
        write_reference(self, &page->reference);
    put(self, "}");
}

bool bt_batten_write(BtOutput *output, const BtDrawing *drawing, const BtWriteOptions *options,
                     GError **error)
{
    Writer writer = {.output = output, .text = output->buffer};
    put(&writer, "{");
    number(&writer, "batten", BT_FORMAT_VERSION, NAN);
    write_page(&writer, &drawing->page);
    key_at(&writer, 1, "shapes");
    put(&writer, "[");
    for (int i = 0; i < bt_drawing_n_shapes(drawing); i++) {
        if (!bt_progress_report(options->progress, (double)i / bt_drawing_n_shapes(drawing), error))
            return false;
        item(&writer, 2);
        write_shape(&writer, bt_drawing_shape(drawing, i));
    }
    put(&writer, "]}\n");
    if (writer.size + writer.text->len <= BT_MAX_FILE_SIZE)
        return true;
    g_set_error_literal(error, BT_IO_ERROR, BT_IO_ERROR_LIMIT,
                        _("the file would be past the size limit of 128 MB, and could not be "
                          "opened again; split or simplify the drawing"));
    return false;
}

char *bt_batten_print_shape(const BtShape *shape)
{
    g_autoptr(BtOutput) output = bt_output_new_memory();
    write_shape(&(Writer){.output = output, .text = output->buffer, .compact = true}, shape);
    return g_strdup(output->buffer->str);
}
