#include "app/widgets/preview.h"

#include "app/job.h"
#include "render/paint.h"

#define CHEQUER 8

typedef struct {
    BtDrawing *drawing;
    BtBox area;
    BtPaint background;
    int width, height, density;
    cairo_surface_t *surface;
} Picture;

struct _BtPreview {
    GtkWidget parent;
    Picture wanted; /* with the size and the surface of the last painting */
    BtJob *job;
};

G_DEFINE_FINAL_TYPE(BtPreview, bt_preview, GTK_TYPE_WIDGET)

static void paint_chequer(cairo_t *cr, int width, int height, int size)
{
    bt_set_source_colour(cr, BT_WHITE);
    cairo_paint(cr);
    for (int y = 0; y < height; y += size)
        for (int x = y % (2 * size); x < width; x += 2 * size)
            cairo_rectangle(cr, x, y, size, size);
    bt_set_source_colour(cr, (BtColour){228, 228, 228, 1});
    cairo_fill(cr);
}

static bool paint(void *data, BtProgress *progress, GError **error)
{
    Picture *picture = data;
    BtVec size = bt_box_size(picture->area);
    double scale = picture->density * MIN(picture->width / size.x, picture->height / size.y);
    int width = MAX((int)(size.x * scale), 1), height = MAX((int)(size.y * scale), 1);
    picture->surface = cairo_image_surface_create(CAIRO_FORMAT_RGB24, width, height);
    cairo_t *cr = cairo_create(picture->surface);
    paint_chequer(cr, width, height, CHEQUER * picture->density);
    bt_set_source_faded(cr, picture->background.colour, picture->background.on);
    cairo_paint(cr);
    bt_paint_drawing(cr, picture->drawing,
                     (BtView){scale, bt_vec_scale(bt_box_origin(picture->area), -scale)},
                     (BtBox){0, 0, width, height});
    cairo_destroy(cr);
    cairo_surface_set_device_scale(picture->surface, picture->density, picture->density);
    return true;
}

static void on_painted(void *owner, void *data, const GError *error)
{
    BtPreview *self = owner;
    self->job = NULL;
    cairo_surface_destroy(self->wanted.surface);
    self->wanted.surface = g_steal_pointer(&((Picture *)data)->surface);
    gtk_widget_queue_draw(owner);
}

static void clear_picture(Picture *picture)
{
    g_clear_pointer(&picture->drawing, bt_drawing_free);
    g_clear_pointer(&picture->surface, cairo_surface_destroy);
}

static void free_picture(void *data)
{
    clear_picture(data);
    g_free(data);
}

static void bt_preview_snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    static const BtJobClass klass = {paint, on_painted, free_picture};
    BtPreview *self = BT_PREVIEW(widget);
    Picture *wanted = &self->wanted;
    int width = gtk_widget_get_width(widget), height = gtk_widget_get_height(widget),
        density = gtk_widget_get_scale_factor(widget);
    if (wanted->drawing && !self->job &&
        (width != wanted->width || height != wanted->height || density != wanted->density)) {
        *wanted = (Picture){wanted->drawing, wanted->area, wanted->background, width,
                            height,          density,      wanted->surface};
        Picture *copy = g_memdup2(wanted, sizeof *wanted);
        copy->drawing = bt_drawing_copy(wanted->drawing);
        copy->surface = NULL;
        self->job = bt_job_start(&klass, self, copy);
    }
    if (!wanted->drawing || !wanted->surface)
        return;
    cairo_t *cr =
        gtk_snapshot_append_cairo(snapshot, &GRAPHENE_RECT_INIT(0, 0, (float)width, (float)height));
    int left = (width - cairo_image_surface_get_width(wanted->surface) / density) / 2,
        top = (height - cairo_image_surface_get_height(wanted->surface) / density) / 2;
    cairo_set_source_surface(cr, wanted->surface, left, top);
    cairo_paint(cr);
    cairo_destroy(cr);
}

static void bt_preview_dispose(GObject *object)
{
    g_clear_pointer(&BT_PREVIEW(object)->job, bt_job_abandon);
    clear_picture(&BT_PREVIEW(object)->wanted);
    G_OBJECT_CLASS(bt_preview_parent_class)->dispose(object);
}

static void bt_preview_class_init(BtPreviewClass *klass)
{
    G_OBJECT_CLASS(klass)->dispose = bt_preview_dispose;
    GTK_WIDGET_CLASS(klass)->snapshot = bt_preview_snapshot;
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(klass), GTK_ACCESSIBLE_ROLE_PRESENTATION);
}

static void bt_preview_init(BtPreview *self)
{
}

void bt_preview_show(BtPreview *self, const BtDrawing *drawing, BtBox area, BtPaint background)
{
    g_clear_pointer(&self->wanted.drawing, bt_drawing_free);
    self->wanted = (Picture){.drawing = drawing && area.x0 < area.x1 && area.y0 < area.y1
                                            ? bt_drawing_copy(drawing)
                                            : NULL,
                             .area = area,
                             .background = background,
                             .surface = self->wanted.surface};
    gtk_widget_queue_draw(GTK_WIDGET(self));
}
