/* Blend: steps or a slider for two shapes, a pad for three or four, and a slider for each axis. */
#include "ops/deform/blend.h"
#include "app/dialogs/panel.h"
#include "app/widgets/widgets.h"
#include "tools/blending.h"

#include <glib/gi18n.h>

#define PAD_MARGIN 18
#define KEY_STEP 0.02

typedef struct {
    BtPanel *panel;
    BtEditor *editor;
    BtTreeBlend *blend;
    int n_masters, n_axes;
    double at[BT_MAX_BLEND_AXES]; /* on a pad, the first two are the place in its unit square */
    GtkSpinButton *steps;
    GtkWidget *pad, *sliders;
    int masters[BT_MAX_PAD_CORNERS]; /* by corner of the pad */
} Blending;

/* NULL if there is no pad. */
static const BtVec *pad_corners(const Blending *self)
{
    static const BtVec triangle[] = {{0, 1}, {1, 1}, {0.5, 0}},
                       square[] = {{0, 0}, {1, 0}, {0, 1}, {1, 1}};
    return self->n_masters == 3 ? triangle : self->n_masters == 4 ? square : NULL;
}

/* The triangle's corners are (0, 1), (1, 1) and (½, 0). A place outside it is brought in. */
static void triangle_weights(double *at, double *weights)
{
    double sum = 0, raw[] = {0.5 - at[0] + at[1] / 2, at[0] - 0.5 + at[1] / 2, 1 - at[1]};
    for (int i = 0; i < 3; i++)
        sum += weights[i] = MAX(raw[i], 0);
    for (int i = 0; i < 3; i++)
        weights[i] /= sum;
    at[0] = weights[1] + weights[2] / 2;
    at[1] = 1 - weights[2];
}

static void update(Blending *self)
{
    double by_corner[BT_MAX_MASTERS], weights[BT_MAX_MASTERS] = {0};
    int steps = self->n_masters == 2 ? gtk_spin_button_get_value_as_int(self->steps) : 1;
    g_autoptr(GString) text = g_string_new(NULL);
    if (self->n_masters == 3)
        triangle_weights(self->at, by_corner);
    else
        bt_nlinear_weights(self->at, self->n_axes, by_corner);
    for (int i = 0; i < self->n_masters; i++)
        weights[pad_corners(self) ? self->masters[i] : i] = by_corner[i];
    bt_document_rewind(self->editor->document);
    if (steps > 1)
        bt_blending_add_steps(self->blend, self->editor, steps);
    else
        bt_blending_add(self->blend, self->editor, weights);
    bt_document_flush(self->editor->document);
    for (int i = 0; steps == 1 && i < MIN(self->n_masters, 4); i++)
        g_string_append_printf(text, "%s%d: %ld%%", i ? "   " : "", i + 1,
                               lround(100 * weights[i]));
    bt_panel_set_status(
        self->panel,
        self->n_masters <= 4 && steps == 1 ? text->str : _("The shapes count from the lowest."), 1);
    gtk_widget_set_sensitive(self->sliders, steps == 1);
    gtk_widget_queue_draw(self->pad);
}

static BtVec pad_place(const Blending *self, BtVec share)
{
    return bt_vec(PAD_MARGIN + share.x * (gtk_widget_get_width(self->pad) - 2 * PAD_MARGIN),
                  PAD_MARGIN + share.y * (gtk_widget_get_height(self->pad) - 2 * PAD_MARGIN));
}

static void draw_pad(GtkDrawingArea *area, cairo_t *cr, int width, int height, void *data)
{
    const Blending *self = data;
    const BtVec *corners = pad_corners(self);
    GdkRGBA ink;
    gtk_style_context_get_color(gtk_widget_get_style_context(self->pad), &ink);
    for (int i = 0; i < self->n_masters; i++) {
        BtVec corner = pad_place(self, corners[self->n_masters == 4 && i >= 2 ? 5 - i : i]);
        cairo_line_to(cr, corner.x, corner.y);
    }
    cairo_set_source_rgba(cr, ink.red, ink.green, ink.blue, 0.15);
    cairo_fill(cr);
    gdk_cairo_set_source_rgba(cr, &ink);
    for (int i = 0; i < self->n_masters; i++) {
        g_autoptr(PangoLayout) layout = gtk_widget_create_pango_layout(
            self->pad, (char[]){(char)('1' + self->masters[i]), '\0'});
        BtVec corner = pad_place(self, corners[i]);
        cairo_move_to(cr, corner.x - 4 + 22 * (corners[i].x - 0.5),
                      corner.y - 9 + 18 * (corners[i].y - 0.5));
        pango_cairo_show_layout(cr, layout);
    }
    BtVec knob = pad_place(self, bt_vec(self->at[0], self->at[1]));
    cairo_new_path(cr);
    cairo_arc(cr, knob.x, knob.y, 7, 0, 2 * G_PI);
    cairo_set_source_rgb(cr, 0.21, 0.52, 0.89);
    cairo_fill(cr);
}

static void move_knob(Blending *self, double x, double y)
{
    self->at[0] = CLAMP(x, 0, 1);
    self->at[1] = CLAMP(y, 0, 1);
    update(self);
}

static void on_pad_dragged(Blending *self, double dx, double dy, GtkGesture *gesture)
{
    BtVec at, far = pad_place(self, bt_vec(1, 1));
    gtk_gesture_get_point(gesture,
                          gtk_gesture_single_get_current_sequence(GTK_GESTURE_SINGLE(gesture)),
                          &at.x, &at.y);
    gtk_widget_grab_focus(self->pad);
    move_knob(self, (at.x - PAD_MARGIN) / (far.x - PAD_MARGIN),
              (at.y - PAD_MARGIN) / (far.y - PAD_MARGIN));
}

static gboolean on_pad_key(Blending *self, guint keyval)
{
    int across = (keyval == GDK_KEY_Right) - (keyval == GDK_KEY_Left),
        down = (keyval == GDK_KEY_Down) - (keyval == GDK_KEY_Up);
    if (across || down)
        move_knob(self, self->at[0] + KEY_STEP * across, self->at[1] + KEY_STEP * down);
    return across || down;
}

static void on_slid(Blending *self)
{
    double *at = self->at;
    for (GtkWidget *slider = gtk_widget_get_first_child(self->sliders); slider;
         slider = gtk_widget_get_next_sibling(slider))
        *at++ = gtk_range_get_value(GTK_RANGE(slider));
    update(self);
}

/* The masters are selected again once the trial is taken back. */
static void on_pairing(Blending *self, GtkCheckButton *in_order)
{
    bt_document_rewind(self->editor->document);
    bt_tree_blend_free(self->blend);
    self->blend = bt_blending_new(
        self->editor, gtk_check_button_get_active(in_order) ? BT_PAIRING_INDEX : BT_PAIRING_AUTO,
        &self->n_masters);
    update(self);
}

static void add_sliders(Blending *self)
{
    for (int axis = 0; axis < self->n_axes; axis++) {
        GtkWidget *slider = gtk_scale_new_with_range(GTK_ORIENTATION_HORIZONTAL, 0, 1, 0.01);
        g_autofree char *name = g_strdup_printf(_("From shape 1 to shape %d"), (1 << axis) + 1);
        gtk_range_set_value(GTK_RANGE(slider), 0.5);
        gtk_widget_set_tooltip_text(slider, name);
        bt_widget_set_name(slider, name);
        g_signal_connect_swapped(slider, "value-changed", G_CALLBACK(on_slid), self);
        gtk_box_append(GTK_BOX(self->sliders), slider);
    }
}

static void on_closed(void *data)
{
    bt_tree_blend_free(((Blending *)data)->blend);
    g_free(data);
}

void bt_blend_panel_open(BtPanel *panel, BtEditor *editor)
{
    int count;
    BtTreeBlend *blend = bt_blending_new(editor, BT_PAIRING_AUTO, &count);
    if (!blend) {
        bt_tell(gtk_widget_get_root(GTK_WIDGET(panel)), _("Cannot Blend"),
                _("Select 2, 3, 4, 8, 16, 32 or 64 shapes."));
        return;
    }
    g_autoptr(GtkBuilder) builder = gtk_builder_new_from_resource("/app/batten/Batten/blend.ui");
    Blending *self = g_new(Blending, 1);
    *self = (Blending){panel,
                       editor,
                       blend,
                       count,
                       bt_blend_axes(count),
                       {0.5, count == 3 ? 2.0 / 3 : 0.5, 0.5, 0.5, 0.5, 0.5},
                       GTK_SPIN_BUTTON(gtk_builder_get_object(builder, "steps")),
                       GTK_WIDGET(gtk_builder_get_object(builder, "pad")),
                       GTK_WIDGET(gtk_builder_get_object(builder, "sliders")),
                       {0}};
    bool with_pad = pad_corners(self) != NULL;
    if (with_pad)
        bt_blending_arrange(editor, pad_corners(self), self->masters);
    else
        add_sliders(self);
    gtk_widget_set_visible(self->pad, with_pad);
    gtk_widget_set_visible(gtk_widget_get_parent(GTK_WIDGET(self->steps)), count == 2);
    gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(self->pad), draw_pad, self, NULL);
    g_signal_connect_swapped(self->steps, "value-changed", G_CALLBACK(update), self);
    g_signal_connect_swapped(gtk_builder_get_object(builder, "in_order"), "toggled",
                             G_CALLBACK(on_pairing), self);
    g_signal_connect_swapped(gtk_builder_get_object(builder, "drag"), "drag-begin",
                             G_CALLBACK(on_pad_dragged), self);
    g_signal_connect_swapped(gtk_builder_get_object(builder, "drag"), "drag-update",
                             G_CALLBACK(on_pad_dragged), self);
    g_signal_connect_swapped(gtk_builder_get_object(builder, "keys"), "key-pressed",
                             G_CALLBACK(on_pad_key), self);
    bt_panel_open(panel, editor, _("Blend"), GTK_WIDGET(gtk_builder_get_object(builder, "content")),
                  on_closed, self);
    update(self);
}
