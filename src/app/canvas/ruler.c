#include "app/canvas/ruler.h"

#include "doc/number.h"
#include "render/stage.h"
#include "tools/toolbox/toolbox.h"

/* Pixels. */
#define MIN_LABEL_GAP 64
#define FONT_SIZE 9

typedef struct {
    BtCanvas *canvas;
    bool upright;
    BtView drawn;
} Ruler;

static Ruler *ruler_of(void *area)
{
    return g_object_get_data(area, "ruler");
}

static void draw_label(GtkWidget *widget, cairo_t *cr, double value, int decimals, double at,
                       bool upright)
{
    char text[BT_NUMBER_SIZE];
    g_autoptr(PangoLayout) layout =
        gtk_widget_create_pango_layout(widget, bt_number_display(value, decimals, text));
    g_autoptr(PangoAttrList) attributes = pango_attr_list_new();
    int width;
    pango_attr_list_insert(attributes, pango_attr_size_new_absolute(FONT_SIZE * PANGO_SCALE));
    pango_layout_set_attributes(layout, attributes);
    pango_layout_get_pixel_size(layout, &width, NULL);
    cairo_save(cr);
    cairo_translate(cr, upright ? 0 : at + 3, upright ? at + 3 + width : 0);
    cairo_rotate(cr, upright ? -G_PI_2 : 0);
    cairo_move_to(cr, 0, 0);
    pango_cairo_show_layout(cr, layout);
    cairo_restore(cr);
    cairo_new_path(cr);
}

static void draw(GtkDrawingArea *area, cairo_t *cr, int width, int height, void *data)
{
    Ruler *self = data;
    GdkRGBA ink;
    self->drawn = bt_canvas_get_editor(self->canvas)->viewport.view;
    double scale = self->drawn.scale,
           offset = self->upright ? self->drawn.offset.y : self->drawn.offset.x,
           depth = self->upright ? width : height;
    double step = bt_visible_step(1e-9, MIN_LABEL_GAP / scale),
           first = floor(-offset / scale / step);
    gtk_style_context_get_color(gtk_widget_get_style_context(GTK_WIDGET(area)), &ink);
    gdk_cairo_set_source_rgba(cr, &ink);
    for (int tick = 0; tick < 10 * (MAX(width, height) / MIN_LABEL_GAP + 2); tick++) {
        double value = (first + tick / 10.0) * step, at = floor(value * scale + offset),
               length = tick % 10 == 0  ? depth
                        : tick % 5 == 0 ? 6
                                        : 3;
        if (self->upright)
            cairo_rectangle(cr, depth - length, at, length, 1);
        else
            cairo_rectangle(cr, at, depth - length, 1, length);
        cairo_fill(cr);
        if (tick % 10 == 0)
            draw_label(GTK_WIDGET(area), cr, value, 1 - (int)floor(log10(step)), at, self->upright);
    }
}

static BtPointer pointer_for(GtkGestureDrag *gesture, double dx, double dy)
{
    GtkWidget *area = gtk_event_controller_get_widget(GTK_EVENT_CONTROLLER(gesture));
    double x, y;
    gtk_gesture_drag_get_start_point(gesture, &x, &y);
    gtk_widget_translate_coordinates(area, GTK_WIDGET(ruler_of(area)->canvas), x + dx, y + dy, &x,
                                     &y);
    return bt_canvas_pointer(ruler_of(area)->canvas, GTK_EVENT_CONTROLLER(gesture), x, y);
}

static void on_begin(GtkGestureDrag *gesture, double x, double y, Ruler *self)
{
    BtPointer pointer = pointer_for(gesture, 0, 0);
    gtk_widget_grab_focus(GTK_WIDGET(self->canvas));
    bt_editor_pull_guide(bt_canvas_get_editor(self->canvas),
                         self->upright ? BT_AXIS_VERTICAL : BT_AXIS_HORIZONTAL, &pointer);
}

static void on_update(GtkGestureDrag *gesture, double dx, double dy, Ruler *self)
{
    BtPointer pointer = pointer_for(gesture, dx, dy);
    bt_editor_motion(bt_canvas_get_editor(self->canvas), &pointer);
}

static void on_end(GtkGestureDrag *gesture, double dx, double dy, Ruler *self)
{
    bt_editor_release(bt_canvas_get_editor(self->canvas));
}

void bt_ruler_attach(GtkDrawingArea *area, BtCanvas *canvas, BtAxis guides)
{
    Ruler *self = g_new0(Ruler, 1);
    GtkGesture *drag = gtk_gesture_drag_new();
    self->canvas = canvas;
    self->upright = guides == BT_AXIS_VERTICAL;
    g_object_set_data_full(G_OBJECT(area), "ruler", self, g_free);
    gtk_drawing_area_set_draw_func(area, draw, self, NULL);
    g_signal_connect(drag, "drag-begin", G_CALLBACK(on_begin), self);
    g_signal_connect(drag, "drag-update", G_CALLBACK(on_update), self);
    g_signal_connect(drag, "drag-end", G_CALLBACK(on_end), self);
    gtk_widget_add_controller(GTK_WIDGET(area), GTK_EVENT_CONTROLLER(drag));
}

void bt_ruler_refresh(GtkDrawingArea *area)
{
    const Ruler *self = ruler_of(area);
    BtView view = bt_canvas_get_editor(self->canvas)->viewport.view;
    if (view.scale != self->drawn.scale || !bt_vec_equal(view.offset, self->drawn.offset))
        gtk_widget_queue_draw(GTK_WIDGET(area));
}
