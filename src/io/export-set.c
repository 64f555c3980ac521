#include "io/export-set.h"

#include "io/export.h"
#include "io/raster.h"

#define MAX_NAME 60

BtExportSet bt_export_set_copy(const BtExportSet *self)
{
    BtExportSet copy = *self;
    copy.ids = self->ids ? g_array_ref(self->ids) : NULL;
    copy.path = g_strdup(self->path);
    return copy;
}

void bt_export_set_clear(BtExportSet *self)
{
    g_clear_pointer(&self->ids, g_array_unref);
    g_clear_pointer(&self->path, g_free);
}

static bool is_there(const BtExportSet *self, const BtDrawing *drawing, int item)
{
    int id = g_array_index(self->ids, int, item);
    return id < bt_drawing_n_ids(drawing) && bt_drawing_is_within(drawing, id, BT_ROOT);
}

/* A name from the drawing must not lead out of the folder. */
static char *suffix_for(const BtNode *node, int item)
{
    const char *name = node->props.name;
    GString *safe = g_string_new("-");
    for (const char *at = name; at && *at && safe->len < MAX_NAME; at = g_utf8_next_char(at))
        g_string_append_unichar(
            safe, g_unichar_isalnum(g_utf8_get_char(at)) || *at == '_' ? g_utf8_get_char(at) : '-');
    if (!name)
        g_string_append_printf(safe, "%d", item + 1);
    return g_string_free(safe, FALSE);
}

typedef struct {
    GArray *files;
    GHashTable *taken; /* in folded case, as some file systems have them */
} Listing;

static void add_file(const Listing *self, const char *stem, BtExportFile file)
{
    g_autofree char *size = file.factor > 1 ? g_strdup_printf("@%dx", file.factor) : g_strdup("");
    file.path = g_strconcat(stem, size, ".", file.format->suffixes[0], NULL);
    for (int k = 2; !g_hash_table_add(self->taken, g_ascii_strdown(file.path, -1)); k++) {
        g_free(file.path);
        file.path = g_strdup_printf("%s-%d%s.%s", stem, k, size, file.format->suffixes[0]);
    }
    g_array_append_val(self->files, file);
}

static void add_extras(const Listing *listing, const BtExportSet *self, const char *stem, int item)
{
    for (BtExtra extra = 0; extra < BT_N_EXTRAS; extra++) {
        BtExportFile file = {NULL, extra == BT_EXTRA_SVG ? &bt_format_svg : &bt_format_png,
                             extra == BT_EXTRA_SVG ? 1 : 1 + (int)extra, item};
        if (self->extras[extra] && (file.format != self->format || file.factor > 1))
            add_file(listing, stem, file);
    }
}

static void clear_file(void *file)
{
    g_free(((BtExportFile *)file)->path);
}

GArray *bt_export_set_list_files(const BtExportSet *self, const BtDrawing *drawing,
                                 const char *spared)
{
    g_autoptr(GHashTable) taken = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    Listing listing = {g_array_new(FALSE, FALSE, sizeof(BtExportFile)), taken};
    g_autofree char *stem = g_strndup(self->path, strrchr(self->path, '.') - self->path);
    bool any = self->scope < BT_EXPORT_SELECTION;
    g_array_set_clear_func(listing.files, clear_file);
    if (spared)
        g_hash_table_add(taken, g_ascii_strdown(spared, -1));
    for (int item = 0; self->scope >= BT_EXPORT_SELECTION && item < (int)self->ids->len; item++) {
        any |= is_there(self, drawing, item);
        if (self->scope != BT_EXPORT_EACH || !is_there(self, drawing, item))
            continue;
        g_autofree char *suffix = suffix_for(
                            bt_drawing_node(drawing, g_array_index(self->ids, int, item)), item),
                        *own = g_strconcat(stem, suffix, NULL);
        add_file(&listing, own, (BtExportFile){NULL, self->format, 1, item});
        add_extras(&listing, self, own, item);
    }
    if (any && self->scope != BT_EXPORT_EACH) {
        g_array_append_vals(listing.files,
                            &(BtExportFile){g_strdup(self->path), self->format, 1, 0}, 1);
        add_extras(&listing, self, stem, 0);
    }
    return listing.files;
}

BtDrawing *bt_export_set_content(const BtExportSet *self, const BtDrawing *drawing, int item)
{
    if (self->scope < BT_EXPORT_SELECTION)
        return bt_drawing_copy(drawing);
    BtDrawing *part = bt_drawing_new(&drawing->page);
    for (int i = 0; i < (int)self->ids->len; i++)
        if ((self->scope == BT_EXPORT_SELECTION || i == item) && is_there(self, drawing, i))
            bt_drawing_graft(part, BT_ROOT, drawing, g_array_index(self->ids, int, i));
    bt_drawing_solve(part);
    return part;
}

bool bt_export_set_write(const BtExportSet *self, const BtDrawing *drawing, const GArray *files,
                         GError **error)
{
    for (guint i = 0; i < files->len; i++) {
        const BtExportFile *file = &g_array_index(files, BtExportFile, i);
        g_autoptr(BtDrawing) content = bt_export_set_content(self, drawing, file->item);
        BtWriteOptions options = self->options;
        BtRaster raster;
        if (file->factor > 1 && bt_raster_for_area(bt_export_area(content, &options),
                                                   content->page.unit, &options, &raster, NULL))
            options.width = file->factor * raster.width;
        if (!bt_write_file(file->path, file->format, content, &options, error))
            return false;
    }
    return true;
}
