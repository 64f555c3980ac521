/* PDF: the fitted curves as vectors, at true size. */
#include "io/export.h"
#include "io/output.h"
#include "io/pdf/pdf.h"
#include "render/paint.h"

#include <cairo-pdf.h>
#include <glib/gi18n.h>

#define POINTS_PER_PIXEL 0.75
/* cairo holds a place in 24.8 fixed point. Paths cannot reach further than this many points. */
#define MAX_EXTENT 4e6

static cairo_status_t take_bytes(void *data, const unsigned char *bytes, unsigned size)
{
    BtOutput *output = data;
    g_string_append_len(output->buffer, (const char *)bytes, size);
    bt_output_drain(output);
    return CAIRO_STATUS_SUCCESS;
}

static bool check_extent(const BtDrawing *drawing, BtBox area, double scale, GError **error)
{
    BtBox all = area;
    g_autoptr(GArray) ids = bt_drawing_list(drawing, BT_ROOT, BT_LIST_LOCKED);
    BT_IDS_FOREACH (id, ids)
        if (!bt_node_is_foreign(bt_drawing_node(drawing, *id)))
            all = bt_box_union(all, bt_drawing_node(drawing, *id)->rough_bounds);
    if (bt_vec_magnitude(bt_box_size(all)) * scale <= MAX_EXTENT)
        return true;
    g_set_error_literal(error, BT_IO_ERROR, BT_IO_ERROR_LIMIT,
                        _("the drawing is past PDF’s limit of 4,000,000 pt across"));
    return false;
}

static bool write_pdf(BtOutput *output, const BtDrawing *drawing, const BtWriteOptions *options,
                      GError **error)
{
    BtBox area = bt_export_area(drawing, options);
    BtPaint background = bt_export_background(drawing, options);
    double scale = drawing->page.unit->pixels * POINTS_PER_PIXEL;
    if (!check_extent(drawing, area, scale, error))
        return false;
    cairo_surface_t *surface = cairo_pdf_surface_create_for_stream(
        take_bytes, output, (area.x1 - area.x0) * scale, (area.y1 - area.y0) * scale);
    cairo_t *cr = cairo_create(surface);
    cairo_pdf_surface_set_metadata(surface, CAIRO_PDF_METADATA_CREATOR, "Batten");
    if (background.on) {
        bt_set_source_colour(cr, background.colour);
        cairo_paint(cr);
    }
    cairo_scale(cr, scale, scale);
    cairo_translate(cr, -area.x0, -area.y0);
    bool fine = bt_paint_vectors(cr, drawing, area, bt_export_tolerance(drawing, options),
                                 options->nodes, options->progress, error);
    cairo_status_t status = cairo_status(cr);
    cairo_destroy(cr);
    cairo_surface_finish(surface);
    status = status ? status : cairo_surface_status(surface);
    cairo_surface_destroy(surface);
    if (fine && status)
        g_set_error_literal(error, BT_IO_ERROR, BT_IO_ERROR_SYSTEM, cairo_status_to_string(status));
    return fine && !status;
}

const BtFormat bt_format_pdf = {
    N_("PDF"), {"pdf", "ai"}, NULL, BT_FORMAT_FITTED | BT_FORMAT_PICTURE, bt_pdf_read, write_pdf};
