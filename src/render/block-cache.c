#include "render/block-cache.h"

#include <string.h>

#define MAX_BYTES ((size_t)128 << 20)
/* What an entry takes besides its pixels. */
#define OVERHEAD 1024

typedef struct {
    BtBlockKey key;
    cairo_surface_t *surface; /* NULL while it is painted */
    GList link;
} Entry;

static GMutex lock;
static GCond painted;
static GHashTable *entries;
static GQueue by_age = G_QUEUE_INIT;
static size_t bytes;

static guint hash_key(const void *data)
{
    const BtBlockKey *key = data;
    BtVec corner = bt_vec_sub(key->corner, key->view.offset);
    return g_int64_hash(&key->revision) * 31 + g_double_hash(&key->view.scale) +
           (guint)fmod(fabs(corner.x + 7 * corner.y), 1e9);
}

static gboolean keys_equal(const void *first, const void *second)
{
    const BtBlockKey *a = first, *b = second;
    return a->revision == b->revision && a->variant == b->variant &&
           a->view.scale == b->view.scale && bt_vec_equal(a->view.offset, b->view.offset) &&
           bt_vec_equal(a->corner, b->corner);
}

static size_t size_of(const Entry *entry)
{
    return OVERHEAD + (size_t)cairo_image_surface_get_stride(entry->surface) *
                          cairo_image_surface_get_height(entry->surface);
}

static void make_room(void)
{
    while (bytes > MAX_BYTES && by_age.length > 1) {
        Entry *oldest = g_queue_pop_tail_link(&by_age)->data;
        bytes -= size_of(oldest);
        cairo_surface_destroy(oldest->surface);
        g_hash_table_remove(entries, &oldest->key);
    }
}

static cairo_surface_t *view_of(cairo_surface_t *shared)
{
    static const cairo_user_data_key_t owner;
    cairo_surface_t *view = cairo_image_surface_create_for_data(
        cairo_image_surface_get_data(shared), cairo_image_surface_get_format(shared),
        cairo_image_surface_get_width(shared), cairo_image_surface_get_height(shared),
        cairo_image_surface_get_stride(shared));
    cairo_surface_set_user_data(view, &owner, cairo_surface_reference(shared),
                                (cairo_destroy_func_t)cairo_surface_destroy);
    return view;
}

cairo_surface_t *bt_block_cache_get(const BtBlockKey *key, cairo_surface_t *(*paint)(void *data),
                                    void *data)
{
    Entry *entry;
    g_mutex_lock(&lock);
    if (!entries)
        entries = g_hash_table_new_full(hash_key, keys_equal, NULL, g_free);
    while ((entry = g_hash_table_lookup(entries, key)) && !entry->surface)
        g_cond_wait(&painted, &lock);
    if (entry) {
        g_queue_unlink(&by_age, &entry->link);
    } else {
        entry = g_new(Entry, 1);
        *entry = (Entry){.key = *key, .link = {.data = entry}};
        g_hash_table_insert(entries, &entry->key, entry);
        g_mutex_unlock(&lock);
        cairo_surface_t *surface = paint(data);
        cairo_surface_flush(surface);
        g_mutex_lock(&lock);
        entry->surface = surface;
        bytes += size_of(entry);
        g_cond_broadcast(&painted);
    }
    g_queue_push_head_link(&by_age, &entry->link);
    cairo_surface_t *view = view_of(entry->surface);
    make_room();
    g_mutex_unlock(&lock);
    return view;
}
