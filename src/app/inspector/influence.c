/* Plots the selected point's basis function, with its neighbours' behind it. */
#include "app/inspector/inspector.h"
#include "doc/number.h"
#include "tools/controls.h"
#include "tools/insight.h"

#include <glib/gi18n.h>

#define MARGIN 16
/* Intervals on each side of the point. */
#define MIN_HALF_WIDTH 2
#define MAX_HALF_WIDTH 12

typedef struct {
    double first, last, low, high;
    int width, height;
} Plot;

static double across(const Plot *plot, double u)
{
    return MARGIN + (plot->width - 2 * MARGIN) * (u - plot->first) / (plot->last - plot->first);
}

static double down(const Plot *plot, double value)
{
    return 4 + (plot->height - MARGIN - 6) * (plot->high - value) / (plot->high - plot->low);
}

static double u_at(const Plot *plot, int step)
{
    return plot->first + (plot->last - plot->first) * step / plot->width;
}

static void draw_function(cairo_t *cr, const Plot *plot, const BtInfluence *influence, double width)
{
    for (int step = 0; step <= plot->width; step++) {
        double u = u_at(plot, step);
        cairo_line_to(cr, across(plot, u),
                      down(plot, u >= influence->support.first && u <= influence->support.end
                                     ? bt_influence_at(influence, u)
                                     : 0));
    }
    cairo_set_line_width(cr, width);
    cairo_stroke(cr);
}

static void draw_text(GtkWidget *widget, cairo_t *cr, const char *text, double x, double y,
                      double align)
{
    g_autoptr(PangoLayout) layout = gtk_widget_create_pango_layout(widget, text);
    int width;
    pango_layout_get_pixel_size(layout, &width, NULL);
    cairo_move_to(cr, x - align * width, y);
    pango_cairo_show_layout(cr, layout);
    cairo_new_path(cr);
}

static Plot plot_for(const BtCurve *curve, const BtInfluence *influence, int point, int width,
                     int height)
{
    int half_width = CLAMP(MAX(point - influence->support.first, influence->support.end - point),
                           MIN_HALF_WIDTH, MAX_HALF_WIDTH);
    Plot plot = {point - half_width, point + half_width, 0, 1e-12, width, height};
    if (!curve->settings.closed) {
        plot.first = MAX(plot.first, 0);
        plot.last = MIN(plot.last, curve->n_points - 1);
    }
    for (int step = 0; step <= width; step++) {
        plot.low = MIN(plot.low, bt_influence_at(influence, u_at(&plot, step)));
        plot.high = MAX(plot.high, bt_influence_at(influence, u_at(&plot, step)));
    }
    return plot;
}

static void draw(GtkDrawingArea *area, cairo_t *cr, int width, int height, void *data)
{
    const BtEditor *editor = data;
    g_auto(BtInfluence) influence = {0};
    GdkRGBA ink;
    BtCurveRef ref;
    int point;
    char text[BT_NUMBER_SIZE];
    gtk_style_context_get_color(gtk_widget_get_style_context(GTK_WIDGET(area)), &ink);
    gdk_cairo_set_source_rgba(cr, &ink);
    if (!bt_editor_influence(editor, &influence, &point) ||
        !bt_editor_single_point(editor, &ref, &point)) {
        draw_text(GTK_WIDGET(area), cr, _("Select one point"), width / 2.0,
                  height / 2.0 - MARGIN / 2.0, 0.5);
        return;
    }
    const BtCurve *curve = bt_editor_curve(editor, ref);
    Plot plot = plot_for(curve, &influence, point, width, height);
    bool with_neighbours = editor->options.influence_order == 0 &&
                           (curve->settings.scheme->support != BT_SUPPORT_RUN ||
                            curve->n_points <= 2 * MAX_HALF_WIDTH);
    draw_text(GTK_WIDGET(area), cr, bt_number_display(plot.high, 3, text), 4, 0, 0);
    for (int i = (int)plot.first; i <= (int)plot.last; i++) {
        g_auto(BtInfluence) other = with_neighbours
                                        ? bt_curve_influence(curve, bt_curve_wrap(curve, i), 0)
                                        : (BtInfluence){0};
        gdk_cairo_set_source_rgba(cr, &ink);
        if (plot.last - plot.first <= MAX_HALF_WIDTH || (i - point) % 3 == 0)
            draw_text(GTK_WIDGET(area), cr, bt_number_display(bt_curve_wrap(curve, i) + 1, 0, text),
                      across(&plot, i), height - MARGIN, 0.5);
        cairo_rectangle(cr, round(across(&plot, i)), down(&plot, 0) - 2, 1, 5);
        cairo_fill(cr);
        cairo_set_source_rgba(cr, ink.red, ink.green, ink.blue, 0.22);
        if (other.curve && i == bt_curve_wrap(curve, i))
            draw_function(cr, &plot, &other, 1);
    }
    cairo_rectangle(cr, MARGIN, round(down(&plot, 0)), width - 2 * MARGIN, 1);
    cairo_fill(cr);
    cairo_set_source_rgb(cr, 0.21, 0.52, 0.89);
    draw_function(cr, &plot, &influence, 2);
}

void bt_influence_plot_attach(GtkDrawingArea *area, BtEditor *editor)
{
    gtk_drawing_area_set_draw_func(area, draw, editor, NULL);
}
