#include "io/batten/batten.h"
#include "io/export.h"
#include "io/output.h"
#include "io/svg/svg.h"

#include <glib/gi18n.h>

/* Lines and cubics that go out as they are get this many more decimals than fitted ones. */
#define EXACT_DECIMALS 3
#define DIGEST_LENGTH 12

const BtFormat bt_format_svg = {
    N_("SVG"),   {"svg", "svgz"},
    "<\x1f",     BT_FORMAT_FITTED | BT_FORMAT_PICTURE | BT_FORMAT_EDITABLE,
    bt_svg_read, bt_svg_write};

typedef struct {
    BtOutput *output;
    GString *text;
    int decimals;
    bool plain;
} Writer;

char *bt_svg_digest(const char *data)
{
    g_autofree char *digest = g_compute_checksum_for_string(G_CHECKSUM_MD5, data, -1);
    return g_strndup(digest, DIGEST_LENGTH);
}

/* For content, or for an attribute in single quotes. What XML cannot hold at all becomes U+FFFD. */
static void append_escaped(GString *text, const char *value)
{
    for (const char *at = value; *at; at = g_utf8_next_char(at)) {
        gunichar c = g_utf8_get_char(at);
        if (c == '<' || c == '>' || c == '&')
            g_string_append(text, c == '<' ? "&lt;" : c == '>' ? "&gt;" : "&amp;");
        else if (c == '\'' || c == '\n' || c == '\r' || c == '\t')
            g_string_append_printf(text, "&#%u;", c);
        else
            g_string_append_unichar(text, c < 0x20 || c == 0xfffe || c == 0xffff ? 0xfffd : c);
    }
}

static void attribute(Writer *self, const char *name, const char *value)
{
    g_string_append_printf(self->text, " %s=\"%s\"", name, value);
}

static void numbers(Writer *self, const char *name, const double *values, int count,
                    const char *unit)
{
    g_string_append_printf(self->text, " %s=\"", name);
    for (int i = 0; i < count; i++) {
        char rounded[G_ASCII_DTOSTR_BUF_SIZE];
        g_string_append(self->text, i ? " " : "");
        bt_append_number(
            self->text,
            g_ascii_strtod(g_ascii_formatd(rounded, sizeof rounded, "%.12g", values[i]), NULL));
    }
    g_string_append_printf(self->text, "%s\"", unit);
}

static void number(Writer *self, const char *name, double value, double unless)
{
    if (value != unless)
        numbers(self, name, &value, 1, "");
}

static void append_places(GString *data, char command, const BtVec *places, int count, int decimals)
{
    g_string_append_c(data, command);
    for (int i = 0; i < count; i++) {
        g_string_append(data, i ? " " : "");
        bt_append_fixed(data, places[i].x, decimals);
        g_string_append_c(data, ' ');
        bt_append_fixed(data, places[i].y, decimals);
    }
}

/* A short arm needs more decimals, or rounding would turn it and leave a kink. */
static int decimals_for(const Writer *self, const BtSegment *segment)
{
    const BtVec *p = segment->cubic.p;
    double arm = MIN(bt_vec_distance(p[0], p[1]), bt_vec_distance(p[2], p[3]));
    return segment->exact || arm * pow(10, self->decimals) < 5e3 ? self->decimals + EXACT_DECIMALS
                                                                 : self->decimals;
}

static void append_contour(const Writer *self, GString *data, const BtContour *contour)
{
    guint count = contour->segments->len;
    for (guint i = 0; i < count; i++) {
        const BtSegment *segment = bt_contour_segment(contour, i),
                        *next = bt_contour_segment(contour, (i + 1) % count);
        int own = decimals_for(self, segment), joint = MAX(own, decimals_for(self, next));
        BtVec end = contour->closed && i + 1 == count ? contour->start : segment->cubic.p[3];
        if (i == 0)
            append_places(data, 'M', &contour->start, 1,
                          contour->closed
                              ? MAX(own, decimals_for(self, bt_contour_segment(contour, count - 1)))
                              : own);
        if (!segment->line)
            append_places(data, 'C', &segment->cubic.p[1], 2, own);
        if (!segment->line || !contour->closed || i + 1 < count)
            append_places(data, segment->line ? 'L' : ' ', &end, 1, joint);
    }
    if (count == 0)
        append_places(data, 'M', &contour->start, 1, self->decimals);
    if (count == 0 || contour->closed)
        g_string_append_c(data, 'Z');
}

static char *path_data(const Writer *self, const GArray *contours)
{
    GString *data = g_string_new(NULL);
    for (guint i = 0; i < contours->len; i++)
        append_contour(self, data, &g_array_index(contours, BtContour, i));
    return g_string_free(data, FALSE);
}

static void write_paint(Writer *self, const char *name, const char *opacity, BtPaint paint)
{
    char hex[BT_COLOUR_HEX_SIZE];
    attribute(self, name, paint.on ? bt_colour_format(paint.colour, hex) : "none");
    if (paint.on)
        number(self, opacity, paint.colour.alpha, 1);
}

static void write_fill(Writer *self, BtPaint paint, BtFillRule rule)
{
    write_paint(self, "fill", "fill-opacity", paint);
    if (paint.on && rule != BT_FILL_NONZERO)
        attribute(self, "fill-rule", bt_fill_rule_names[rule]);
}

static void write_stroke(Writer *self, const BtStyle *style)
{
    const BtPen *pen = &style->pen;
    write_paint(self, "stroke", "stroke-opacity", style->stroke);
    number(self, "stroke-width", pen->width, 1);
    if (pen->cap != BT_CAP_BUTT)
        attribute(self, "stroke-linecap", bt_cap_names[pen->cap]);
    if (pen->join != BT_JOIN_MITER)
        attribute(self, "stroke-linejoin", bt_join_names[pen->join]);
    number(self, "stroke-miterlimit", pen->miter_limit, 4);
    if (pen->dashes.count)
        numbers(self, "stroke-dasharray", pen->dashes.lengths, pen->dashes.count, "");
    number(self, "stroke-dashoffset", pen->dashes.offset, 0);
}

/* Ends the start tag of a shape's element. Gives whether it still needs an end tag. */
static bool finish_tag(Writer *self, const BtShape *shape, const char *data, bool has_children)
{
    number(self, "opacity", shape->props.style.opacity, 1);
    if (!self->plain) {
        g_autofree char *json = bt_batten_print_shape(shape), *digest = bt_svg_digest(data);
        attribute(self, "batten:digest", digest);
        g_string_append(self->text, " batten:shape='");
        append_escaped(self->text, json);
        g_string_append_c(self->text, '\'');
    }
    g_string_append(self->text, has_children || shape->props.name ? ">" : "/>\n");
    if (shape->props.name) {
        g_string_append(self->text, "<title>");
        append_escaped(self->text, shape->props.name);
        g_string_append(self->text, "</title>");
    }
    return has_children || shape->props.name;
}

static void write_filled_path(Writer *self, const char *data, BtPaint paint, BtFillRule rule)
{
    g_string_append(self->text, "<path");
    attribute(self, "d", data);
    write_fill(self, paint, rule);
}

/* The fill, if there is one, and then the stroke as a filled outline. */
static void write_outlined(Writer *self, const BtExported *exported, const char *data)
{
    const BtStyle *style = &exported->shape->props.style;
    g_autofree char *outline = path_data(self, exported->outline),
                    *both = g_strconcat(style->fill.on ? data : "", outline, NULL);
    g_string_append(self->text, "<g");
    finish_tag(self, exported->shape, both, true);
    if (style->fill.on) {
        write_filled_path(self, data, style->fill, style->fill_rule);
        g_string_append(self->text, "/>");
    }
    write_filled_path(self, outline, style->stroke, BT_FILL_NONZERO);
    g_string_append(self->text, "/></g>\n");
}

static void write_shape(const BtExported *exported, void *user_data)
{
    Writer *self = user_data;
    const BtStyle *style = &exported->shape->props.style;
    g_autofree char *data = path_data(self, exported->contours);
    if (exported->outline) {
        write_outlined(self, exported, data);
    } else if (*data || !self->plain) {
        write_filled_path(self, data, style->fill, style->fill_rule);
        if (style->stroke.on)
            write_stroke(self, style);
        if (finish_tag(self, exported->shape, data, false))
            g_string_append(self->text, "</path>\n");
    }
    bt_output_drain(self->output);
}

static void write_background(Writer *self, BtBox area, BtPaint paint)
{
    g_string_append(self->text, "<rect");
    number(self, "x", area.x0, 0);
    number(self, "y", area.y0, 0);
    number(self, "width", area.x1 - area.x0, 0);
    number(self, "height", area.y1 - area.y0, 0);
    write_fill(self, paint, BT_FILL_NONZERO);
    if (!self->plain)
        attribute(self, "batten:role", "background");
    g_string_append(self->text, "/>\n");
}

bool bt_svg_write(BtOutput *output, const BtDrawing *drawing, const BtWriteOptions *options,
                  GError **error)
{
    double tolerance = bt_export_tolerance(drawing, options);
    /* Rounding moves a place by less than one unit of the last decimal. */
    Writer writer = {output, output->buffer, MAX((int)ceil(-log10(tolerance / 100)), 2),
                     options->plain};
    BtBox area = bt_export_area(drawing, options);
    BtVec size = bt_box_size(area);
    BtPaint background = bt_export_background(drawing, options);
    g_string_append(writer.text, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<svg");
    attribute(&writer, "xmlns", BT_SVG_NAMESPACE);
    if (!writer.plain)
        attribute(&writer, "xmlns:batten", BT_DATA_NAMESPACE);
    numbers(&writer, "width", &size.x, 1, drawing->page.unit->name);
    numbers(&writer, "height", &size.y, 1, drawing->page.unit->name);
    numbers(&writer, "viewBox", (double[]){area.x0, area.y0, size.x, size.y}, 4, "");
    if (!writer.plain)
        number(&writer, "batten:tolerance", tolerance, 0);
    g_string_append(writer.text, ">\n");
    if (background.on)
        write_background(&writer, area, background);
    if (!bt_export_shapes(drawing, options, write_shape, &writer, error))
        return false;
    g_string_append(writer.text, "</svg>\n");
    return true;
}
