/* Writes an SVG file. A drawing that came from an SVG is handed to rewrite/ first. */
#include "io/batten/batten.h"
#include "io/export.h"
#include "io/output.h"
#include "io/svg/rewrite/rewrite.h"
#include "io/svg/stored.h"
#include "io/svg/svg.h"

#include <gio/gio.h>
#include <glib/gi18n.h>

const BtFormat bt_format_svg = {
    N_("SVG"),   {"svg", "svgz"},
    "<\x1f",     BT_FORMAT_FITTED | BT_FORMAT_PICTURE | BT_FORMAT_EDITABLE,
    bt_svg_read, bt_svg_write};

void bt_svg_append_background(GString *text, BtBox area, BtPaint paint, bool plain)
{
    static const char *const names[] = {"x", "y", "width", "height"};
    const double values[] = {area.x0, area.y0, area.x1 - area.x0, area.y1 - area.y0};
    char hex[BT_COLOUR_HEX_SIZE];
    g_string_append(text, "<rect");
    for (guint i = 0; i < G_N_ELEMENTS(names); i++)
        if (values[i] != 0)
            bt_append_numbers(text, names[i], &values[i], 1);
    bt_append_attribute(text, "fill", bt_colour_format(paint.colour, hex));
    if (paint.colour.alpha != 1)
        bt_append_numbers(text, "fill-opacity", &paint.colour.alpha, 1);
    if (!plain)
        bt_append_attribute(text, "batten:role", "background");
    g_string_append(text, "/>");
}

static void write_root(GString *text, const BtDrawing *drawing, const BtWriteOptions *options,
                       bool has_links)
{
    BtBox area = bt_export_area(drawing, options);
    BtVec size = bt_box_size(area);
    g_autofree char *aids =
        options->whole && !options->plain ? bt_batten_print_aids(&drawing->page) : NULL;
    g_string_append(text, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<svg");
    bt_append_attribute(text, "xmlns", BT_SVG_NAMESPACE);
    if (has_links)
        bt_append_attribute(text, "xmlns:xlink", BT_XLINK_NAMESPACE);
    if (!options->plain)
        bt_append_attribute(text, "xmlns:batten", BT_DATA_NAMESPACE);
    bt_append_rounded(g_string_append(text, " width=\""), size.x);
    g_string_append_printf(text, "%s\" height=\"", drawing->page.unit->name);
    bt_append_rounded(text, size.y);
    g_string_append_printf(text, "%s\"", drawing->page.unit->name);
    bt_append_numbers(text, "viewBox", (double[]){area.x0, area.y0, size.x, size.y}, 4);
    if (!options->plain)
        bt_append_numbers(text, "batten:tolerance",
                          &(double){bt_export_tolerance(drawing, options)}, 1);
    if (aids) {
        bt_append_escaped(g_string_append(text, " batten:page='"), aids, '\'');
        g_string_append_c(text, '\'');
    }
    g_string_append(text, ">\n");
}

static bool write_fresh(GString *text, const BtDrawing *drawing, const BtWriteOptions *options,
                        GError **error)
{
    g_autoptr(GString) body = g_string_new(NULL);
    g_auto(BtSvgWriter) writer =
        bt_svg_writer(drawing, body,
                      bt_fitting(drawing, bt_export_tolerance(drawing, options), options->nodes,
                                 options->progress));
    const BtNode *root = bt_drawing_node(drawing, BT_ROOT);
    BtPaint background = bt_export_background(drawing, options);
    writer.annotate = options->plain ? NULL : bt_svg_annotate;
    writer.with_hidden = options->whole;
    if (background.on) {
        bt_svg_append_background(body, bt_export_area(drawing, options), background,
                                 options->plain);
        g_string_append_c(body, '\n');
    }
    if (!bt_group_is_plain(root))
        bt_svg_write_node(&writer, BT_ROOT, BT_AFFINE_IDENTITY);
    for (int i = 0; bt_group_is_plain(root) && i < bt_node_n_members(root); i++)
        bt_svg_write_node(&writer, bt_node_member(root, i), BT_AFFINE_IDENTITY);
    if (writer.error) {
        g_propagate_error(error, g_steal_pointer(&writer.error));
        return false;
    }
    g_autoptr(GString) defs = g_string_new(NULL);
    bt_append_defs(defs, writer.defs, "\n");
    write_root(text, drawing, options,
               strstr(body->str, " xlink:href=") || strstr(defs->str, " xlink:href="));
    g_string_append_len(text, defs->str, (gssize)defs->len);
    g_string_append_len(text, body->str, (gssize)body->len);
    g_string_append(text, "</svg>\n");
    return true;
}

static void compress(GString *bytes)
{
    g_autoptr(GZlibCompressor) gzip = g_zlib_compressor_new(G_ZLIB_COMPRESSOR_FORMAT_GZIP, -1);
    g_autoptr(GOutputStream) memory = g_memory_output_stream_new_resizable();
    g_autoptr(GOutputStream) stream = g_converter_output_stream_new(memory, G_CONVERTER(gzip));
    g_output_stream_write_all(stream, bytes->str, bytes->len, NULL, NULL, NULL);
    g_output_stream_close(stream, NULL, NULL);
    g_string_append_len(
        g_string_truncate(bytes, 0),
        g_memory_output_stream_get_data(G_MEMORY_OUTPUT_STREAM(memory)),
        (gssize)g_memory_output_stream_get_data_size(G_MEMORY_OUTPUT_STREAM(memory)));
}

static void warn_of_fresh_file(GBytes *source, const BtWriteOptions *options)
{
    g_autofree char *extras = bt_svg_describe_extras(source);
    g_autofree char *message =
        extras ? g_strdup_printf(_("the edits could not be made in the original SVG, so the file "
                                   "was written afresh, without: %s"),
                                 extras)
               : g_strdup(_("the edits could not be made in the original SVG, so the file was "
                            "written afresh"));
    bt_export_warn(options, message);
}

bool bt_svg_write(BtOutput *output, const BtDrawing *drawing, const BtWriteOptions *options,
                  GError **error)
{
    GString *text = output->buffer;
    BtRewriteResult result = drawing->source && !options->plain
                                 ? bt_svg_rewrite(text, drawing, options, error)
                                 : BT_REWRITE_IMPOSSIBLE;
    bool falls_back = result == BT_REWRITE_IMPOSSIBLE && drawing->source && !options->plain;
    if (falls_back && options->in_place) {
        g_set_error_literal(error, BT_IO_ERROR, BT_IO_ERROR_NOT_IN_PLACE,
                            _("the edits could not be made in the original SVG"));
        return false;
    }
    if (result == BT_REWRITE_FAILED ||
        (result == BT_REWRITE_IMPOSSIBLE && !write_fresh(text, drawing, options, error)))
        return false;
    if (falls_back)
        warn_of_fresh_file(drawing->source, options);
    if (options->compressed && !g_str_has_prefix(text->str, "\x1f\x8b"))
        compress(text);
    return true;
}
