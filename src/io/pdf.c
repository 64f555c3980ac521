/* PDF: the fitted curves as vectors, at true size. */
#include "io/export.h"
#include "io/output.h"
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

/* cairo gives a line of no length round caps only, so for square ones it gets this many points. */
#define DOT_LENGTH 0.01

static void add_contours(cairo_t *cr, const GArray *contours)
{
    for (guint i = 0; i < contours->len; i++) {
        const BtContour *contour = &g_array_index(contours, BtContour, i);
        cairo_move_to(cr, contour->start.x, contour->start.y);
        for (guint k = 0; k < contour->segments->len; k++) {
            const BtVec *p = bt_contour_segment(contour, k)->cubic.p;
            if (bt_contour_segment(contour, k)->line)
                cairo_line_to(cr, p[3].x, p[3].y);
            else
                cairo_curve_to(cr, p[1].x, p[1].y, p[2].x, p[2].y, p[3].x, p[3].y);
        }
        BtVec dot = {DOT_LENGTH, 0};
        cairo_device_to_user_distance(cr, &dot.x, &dot.y);
        if (contour->segments->len == 0 && cairo_get_line_cap(cr) == CAIRO_LINE_CAP_SQUARE)
            cairo_rel_line_to(cr, bt_vec_length(dot), 0);
        else if (contour->closed || contour->segments->len == 0)
            cairo_close_path(cr);
    }
}

static void fill(cairo_t *cr, const GArray *contours, BtColour colour, double alpha,
                 BtFillRule rule)
{
    add_contours(cr, contours);
    bt_set_source_faded(cr, colour, alpha);
    bt_set_fill_rule(cr, rule);
    cairo_fill(cr);
}

static void write_shape(const BtExported *exported, void *data)
{
    cairo_t *cr = data;
    const BtStyle *style = &exported->shape->props.style;
    const BtDashes *dashes = &style->pen.dashes;
    double alpha = bt_begin_shape(cr, style);
    if (style->fill.on)
        fill(cr, exported->contours, style->fill.colour, alpha, style->fill_rule);
    if (exported->outline) {
        fill(cr, exported->outline, style->stroke.colour, alpha, BT_FILL_NONZERO);
    } else if (bt_style_strokes(style)) {
        double period = bt_dashes_period(dashes);
        bt_set_pen(cr, &style->pen, 1);
        add_contours(cr, exported->contours);
        bt_set_source_faded(cr, style->stroke.colour, alpha);
        cairo_set_dash(cr, dashes->lengths, period > 0 ? dashes->count : 0,
                       period > 0 ? dashes->offset - period * floor(dashes->offset / period) : 0);
        cairo_stroke(cr);
    }
    bt_end_shape(cr, style);
}

static bool check_extent(const BtDrawing *drawing, BtBox area, double scale, GError **error)
{
    BtBox all = area;
    for (int i = 0; i < bt_drawing_n_shapes(drawing); i++)
        if (!bt_drawing_shape(drawing, i)->props.hidden)
            all = bt_box_union(all, bt_drawing_shape(drawing, i)->rough_bounds);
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
    bool fine = bt_export_shapes(drawing, options, write_shape, cr, error);
    cairo_status_t status = cairo_status(cr);
    cairo_destroy(cr);
    cairo_surface_finish(surface);
    status = status ? status : cairo_surface_status(surface);
    cairo_surface_destroy(surface);
    if (fine && status)
        g_set_error_literal(error, BT_IO_ERROR, BT_IO_ERROR_SYSTEM, cairo_status_to_string(status));
    return fine && !status;
}

const BtFormat bt_format_pdf = {N_("PDF"), {"pdf"},  NULL, BT_FORMAT_FITTED | BT_FORMAT_PICTURE,
                                NULL,      write_pdf};
