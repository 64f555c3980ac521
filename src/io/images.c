#include "io/images.h"

#include "render/image.h"

#include <string.h>

#define MAX_TOTAL_PIXELS 128e6

struct BtImages {
    GHashTable *images; /* by their bytes */
    GHashTable *refused;
    GPtrArray *advice; /* on missing loaders */
    double pixels;
};

BtImages *bt_images_new(void)
{
    BtImages *self = g_new(BtImages, 1);
    *self = (BtImages){
        g_hash_table_new_full(g_bytes_hash, g_bytes_equal, NULL, (GDestroyNotify)bt_image_unref),
        g_hash_table_new(NULL, NULL), g_ptr_array_new_with_free_func(g_free), 0};
    return self;
}

void bt_images_free(BtImages *self)
{
    g_hash_table_unref(self->images);
    g_hash_table_unref(self->refused);
    g_ptr_array_unref(self->advice);
    g_free(self);
}

static void note_loader(BtImages *self, GBytes *bytes)
{
    g_autoptr(GError) error = NULL;
    if (!bt_image_check_loader(bytes, &error) &&
        !g_ptr_array_find_with_equal_func(self->advice, error->message, g_str_equal, NULL))
        g_ptr_array_add(self->advice, g_strdup(error->message));
}

void bt_images_warn_of_loaders(const BtImages *self, const BtInput *input)
{
    for (guint i = 0; i < self->advice->len; i++)
        bt_input_warn(input, 0, "%s", (const char *)self->advice->pdata[i]);
}

BtImage *bt_images_add(BtImages *self, GBytes *bytes, bool *shown)
{
    BtImage *image = g_hash_table_lookup(self->images, bytes);
    if (!image) {
        BtVec size;
        image = bt_image_new(bytes);
        g_hash_table_insert(self->images, image->bytes, image);
        if (bt_image_probe(bytes, &size) && bt_image_size_is_allowed(size) &&
            size.x * size.y <= MAX_TOTAL_PIXELS - self->pixels) {
            self->pixels += size.x * size.y;
        } else {
            bt_image_refuse(image);
            note_loader(self, bytes);
            g_hash_table_add(self->refused, image);
        }
    }
    *shown = !g_hash_table_contains(self->refused, image);
    return image;
}

bool bt_link_is_file_or_web(const char *link)
{
    static const char *const known[] = {"file:", "http:", "https:"};
    size_t length = strcspn(link, ":/\\");
    for (guint i = 0; i < G_N_ELEMENTS(known); i++)
        if (g_ascii_strncasecmp(link, known[i], strlen(known[i])) == 0)
            return true;
    /* One letter is a drive. */
    return link[length] != ':' || length == 1;
}

GBytes *bt_decode_data_uri(const char *uri)
{
    const char *comma = strchr(uri, ',');
    if (g_ascii_strncasecmp(uri, "data:", 5) != 0 || !comma)
        return NULL;
    GBytes *plain = g_uri_unescape_bytes(comma + 1, -1, NULL, NULL);
    if (!plain)
        plain = g_bytes_new(comma + 1, strlen(comma + 1));
    if (comma - uri < 12 || g_ascii_strncasecmp(comma - 7, ";base64", 7) != 0)
        return plain;
    g_autofree char *text = g_strndup(g_bytes_get_size(plain) ? g_bytes_get_data(plain, NULL) : "",
                                      g_bytes_get_size(plain));
    size_t size;
    guint8 *data = g_base64_decode(text, &size);
    g_bytes_unref(plain);
    return g_bytes_new_take(data, size);
}
