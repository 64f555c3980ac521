/* The document's own colours, to give to the selection. */
#include "app/inspector/inspector.h"
#include "app/widgets/widgets.h"
#include "render/paint.h"
#include "tools/colours.h"

#include <glib/gi18n.h>

#define COLUMNS 9
#define MAX_SWATCHES (2 * COLUMNS)
#define SIDE 20

typedef struct {
    BtEditor *editor;
    BtColour colour;
} Swatch;

static void draw(GtkDrawingArea *area, cairo_t *cr, int width, int height, void *data)
{
    cairo_rectangle(cr, 0.5, 0.5, width - 1, height - 1);
    cairo_set_source_rgb(cr, 1, 1, 1);
    cairo_fill_preserve(cr);
    bt_set_source_colour(cr, ((const Swatch *)data)->colour);
    cairo_fill_preserve(cr);
    cairo_set_source_rgb(cr, 0.5, 0.5, 0.5);
    cairo_set_line_width(cr, 1);
    cairo_stroke(cr);
}

static void on_clicked(GtkWidget *button, const Swatch *self)
{
    GdkSeat *seat = gdk_display_get_default_seat(gtk_widget_get_display(button));
    GdkDevice *keyboard = seat ? gdk_seat_get_keyboard(seat) : NULL;
    bt_editor_apply_colour(self->editor, self->colour,
                           keyboard && gdk_device_get_modifier_state(keyboard) & GDK_SHIFT_MASK);
}

static GtkWidget *add_swatch(GtkGrid *grid, BtEditor *editor, int index)
{
    Swatch *swatch = g_memdup2(&(Swatch){editor, {0, 0, 0, -1}}, sizeof *swatch);
    GtkWidget *area = g_object_new(GTK_TYPE_DRAWING_AREA, "content-width", SIDE, "content-height",
                                   SIDE, NULL),
              *button = g_object_new(GTK_TYPE_BUTTON, "child", area, "has-frame", FALSE,
                                     "focus-on-click", FALSE, NULL);
    gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(area), draw, swatch, NULL);
    g_object_set_data_full(G_OBJECT(button), "swatch", swatch, g_free);
    g_signal_connect(button, "clicked", G_CALLBACK(on_clicked), swatch);
    gtk_grid_attach(grid, button, index % COLUMNS, index / COLUMNS, 1, 1);
    return button;
}

static void show_colour(GtkWidget *button, BtColour colour)
{
    Swatch *swatch = g_object_get_data(G_OBJECT(button), "swatch");
    char hex[BT_COLOUR_HEX_SIZE];
    if (bt_colour_equal(swatch->colour, colour))
        return;
    g_autofree char *name = g_strdup_printf(_("Use %s"), bt_colour_format(colour, hex)),
                    *tip = g_strconcat(name, "\n",
                                       _("Shift gives it to the other of fill and stroke"), NULL);
    swatch->colour = colour;
    bt_widget_set_name(button, name);
    gtk_widget_set_tooltip_text(button, tip);
    gtk_widget_queue_draw(gtk_button_get_child(GTK_BUTTON(button)));
}

void bt_swatches_refresh(GtkGrid *grid, BtEditor *editor)
{
    BtColour colours[MAX_SWATCHES];
    guint64 revision = bt_document_node(editor->document, BT_ROOT)->revision;
    if (bt_editor_is_busy(editor) ||
        g_object_get_data(G_OBJECT(grid), "revision") == GSIZE_TO_POINTER(revision + 1))
        return;
    g_object_set_data(G_OBJECT(grid), "revision", GSIZE_TO_POINTER(revision + 1));
    int count = bt_editor_list_colours(editor, colours, MAX_SWATCHES);
    for (int i = 0; i < MAX_SWATCHES; i++) {
        GtkWidget *button = gtk_grid_get_child_at(grid, i % COLUMNS, i / COLUMNS);
        if (i < count)
            show_colour(button ? button : add_swatch(grid, editor, i), colours[i]);
        if (button)
            gtk_widget_set_visible(button, i < count);
    }
}
