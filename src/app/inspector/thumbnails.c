#include "app/inspector/thumbnails.h"

#include "app/job.h"
#include "render/paint.h"

#define MAX_KEPT 4096
#define MARGIN 2

struct BtThumbnails {
    GHashTable *textures; /* by revision */
    BtJob *job;
    void (*ready)(void *data);
    void *data;
};

typedef struct {
    BtDrawing *drawing;
    GArray *ids;
    int side;
    GHashTable *textures;
} Work;

static GHashTable *textures_new(void)
{
    return g_hash_table_new_full(g_int64_hash, g_int64_equal, g_free, g_object_unref);
}

BtThumbnails *bt_thumbnails_new(void (*ready)(void *data), void *data)
{
    return g_memdup2(&(BtThumbnails){textures_new(), NULL, ready, data}, sizeof(BtThumbnails));
}

void bt_thumbnails_free(BtThumbnails *self)
{
    g_clear_pointer(&self->job, bt_job_abandon);
    g_hash_table_unref(self->textures);
    g_free(self);
}

GdkPaintable *bt_thumbnails_get(BtThumbnails *self, const BtNode *node)
{
    return g_hash_table_lookup(self->textures, &node->revision);
}

static GdkTexture *paint_one(const BtDrawing *drawing, int id, int side)
{
    BtBox box = bt_drawing_bounds(drawing, id);
    double size = bt_vec_magnitude(bt_box_size(box)),
           scale = side * (1 - 2.0 * MARGIN / BT_THUMBNAIL_SIZE) / size;
    cairo_surface_t *surface = cairo_image_surface_create(CAIRO_FORMAT_ARGB32, side, side);
    cairo_t *cr = cairo_create(surface);
    if (!bt_box_is_empty(box) && size > BT_MIN_PAGE_SIDE)
        bt_paint_node(cr, drawing, id,
                      (BtView){scale, bt_vec_madd(bt_vec(side / 2.0, side / 2.0), -scale,
                                                  bt_box_centre(box))},
                      (BtBox){0, 0, side, side});
    cairo_destroy(cr);
    cairo_surface_flush(surface);
    size_t stride = cairo_image_surface_get_stride(surface);
    g_autoptr(GBytes) pixels = g_bytes_new(cairo_image_surface_get_data(surface), stride * side);
    cairo_surface_destroy(surface);
    return gdk_memory_texture_new(side, side, GDK_MEMORY_DEFAULT, pixels, stride);
}

static bool paint_all(void *data, BtProgress *progress, GError **error)
{
    Work *work = data;
    g_autoptr(BtDrawing) drawing = g_steal_pointer(&work->drawing);
    BT_IDS_FOREACH (id, work->ids)
        if (!bt_progress_is_cancelled(progress))
            g_hash_table_insert(
                work->textures,
                g_memdup2(&bt_drawing_node(drawing, *id)->revision, sizeof(guint64)),
                paint_one(drawing, *id, work->side));
    return true;
}

static gboolean hand_over(void *revision, void *texture, void *textures)
{
    g_hash_table_insert(textures, revision, texture);
    return TRUE;
}

static void on_painted(void *owner, void *data, const GError *error)
{
    BtThumbnails *self = owner;
    self->job = NULL;
    if (g_hash_table_size(self->textures) > MAX_KEPT)
        g_hash_table_remove_all(self->textures);
    g_hash_table_foreach_steal(((Work *)data)->textures, hand_over, self->textures);
    self->ready(self->data);
}

static void free_work(void *data)
{
    Work *work = data;
    g_clear_pointer(&work->drawing, bt_drawing_free);
    g_array_unref(work->ids);
    g_hash_table_unref(work->textures);
    g_free(work);
}

void bt_thumbnails_request(BtThumbnails *self, const BtDrawing *drawing, const GArray *ids,
                           int scale)
{
    static const BtJobClass klass = {paint_all, on_painted, free_work};
    g_autoptr(GArray) missing = bt_ids_new();
    BT_IDS_FOREACH (id, ids)
        if (!bt_thumbnails_get(self, bt_drawing_node(drawing, *id)))
            g_array_append_val(missing, *id);
    if (self->job || missing->len == 0)
        return;
    Work work = {bt_drawing_copy(drawing), g_steal_pointer(&missing), scale * BT_THUMBNAIL_SIZE,
                 textures_new()};
    self->job = bt_job_start(&klass, self, g_memdup2(&work, sizeof work));
}
