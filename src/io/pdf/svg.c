/* Writes a page's items as SVG, whose reader knows how to keep masks and patterns. */
#include "doc/number.h"
#include "io/format.h"
#include "io/pdf/reader.h"
#include "render/svg/attributes.h"
#include "render/svg/writer.h"

#include <glib/gi18n.h>

/* Of a place in points. */
#define DECIMALS 4
/* In points. Pixels of this size, which is 4 px, show as squares unless the file says otherwise. */
#define BLOCKY_PIXEL 3
/* A pen whose axes differ by a smaller share is round. */
#define ROUND_PEN 1e-4

typedef struct {
    BtPdfReader *reader;
    GString *text;
    int n_ids;
    GHashTable *image_ids[2]; /* by bitmap, as it is and in white */
    bool in_mask;             /* SVG takes a mask's brightness, so all in it must be white */
} Writer;

static void write_members(Writer *self, BtPdfItem *const *items, guint count);

static void append_number(Writer *self, const char *name, double value)
{
    bt_append_numbers(self->text, name, &value, 1);
}

static void append_map(Writer *self, const char *name, BtAffine map)
{
    g_autofree char *transform = bt_svg_format_transform(map);
    if (*transform)
        bt_append_attribute(self->text, name, transform);
}

static void append_box(Writer *self, BtBox box)
{
    append_number(self, "x", box.x0);
    append_number(self, "y", box.y0);
    append_number(self, "width", box.x1 - box.x0);
    append_number(self, "height", box.y1 - box.y0);
}

/* Starts the tag of a definition, and gives the number in its id. */
static int begin_definition(Writer *self, const char *element)
{
    g_string_append_printf(self->text, "<%s id=\"d%d\"", element, ++self->n_ids);
    return self->n_ids;
}

static void append_link(Writer *self, const char *name, int id)
{
    g_string_append_printf(self->text, " %s=\"url(#d%d)\"", name, id);
}

/* A move that starts nothing is left out; cairo ends every closed path with one. */
static void append_path(Writer *self, const BtPdfPath *path, BtAffine map)
{
    const BtVec *point = (const BtVec *)(void *)path->points->data;
    g_string_append(self->text, " d=\"");
    for (const char *verb = path->verbs->str; *verb; point += bt_pdf_verb_n_points(*verb++)) {
        if (*verb == 'M' && (verb[1] == 'M' || verb[1] == '\0'))
            continue;
        g_string_append_c(self->text, *verb);
        for (int i = 0; i < 2 * bt_pdf_verb_n_points(*verb); i++) {
            BtVec place = bt_affine_point(map, point[i / 2]);
            bt_append_fixed(self->text, i % 2 ? place.y : place.x, DECIMALS);
            g_string_append_c(self->text, ' ');
        }
    }
    g_string_append_c(self->text, '"');
}

static int define_gradient(Writer *self, const BtGradient *gradient, BtAffine from_page)
{
    const char *element = gradient->radial ? "radialGradient" : "linearGradient";
    g_autoptr(BtGradient) placed =
        bt_gradient_place(gradient, bt_affine_then(gradient->transform, from_page));
    for (int i = 0; self->in_mask && i < placed->n_stops; i++)
        placed->stops[i].colour = (BtColour){255, 255, 255, placed->stops[i].colour.alpha};
    g_auto(GStrv) attributes = bt_svg_gradient_attributes(placed);
    int id = begin_definition(self, element);
    for (char **name = attributes; *name; name += 2)
        bt_append_attribute(self->text, name[0], name[1]);
    g_string_append(self->text, ">");
    bt_append_stops(self->text, placed);
    g_string_append_printf(self->text, "</%s>", element);
    return id;
}

static int define_pattern(Writer *self, const BtPdfPaint *paint, BtAffine from_page)
{
    int id = begin_definition(self, "pattern");
    g_string_append(self->text, " patternUnits=\"userSpaceOnUse\"");
    append_box(self, paint->cell);
    append_map(self, "patternTransform", bt_affine_then(paint->map, from_page));
    g_string_append(self->text, "><g");
    append_map(self, "transform",
               bt_affine_invert(
                   bt_affine_then(bt_affine_translate(bt_box_origin(paint->cell)), paint->map)));
    g_string_append(self->text, ">");
    write_members(self, &paint->tile, 1);
    g_string_append(self->text, "</g></pattern>");
    return id;
}

/* Gives 0 for a plain colour. */
static int define_paint(Writer *self, const BtPdfPaint *paint, BtAffine from_page)
{
    if (paint->gradient)
        return define_gradient(self, paint->gradient, from_page);
    return paint->tile ? define_pattern(self, paint, from_page) : 0;
}

static void append_paint(Writer *self, const char *name, const char *opacity_name,
                         const BtPdfPaint *paint, int id)
{
    char hex[BT_COLOUR_HEX_SIZE];
    if (id)
        append_link(self, name, id);
    else
        bt_append_attribute(
            self->text, name,
            paint->on ? bt_colour_format(self->in_mask ? BT_WHITE : paint->colour, hex) : "none");
    if (paint->on && paint->colour.alpha < 1)
        append_number(self, opacity_name, paint->colour.alpha);
}

static void append_pen(Writer *self, const BtPen *pen, double scale)
{
    double lengths[BT_MAX_DASHES];
    append_number(self, "stroke-width", pen->width * scale);
    bt_append_attribute(self->text, "stroke-linecap", bt_cap_names[pen->cap]);
    bt_append_attribute(self->text, "stroke-linejoin", bt_join_names[pen->join]);
    append_number(self, "stroke-miterlimit", pen->miter_limit);
    if (pen->dashes.count == 0)
        return;
    for (int i = 0; i < pen->dashes.count; i++)
        lengths[i] = pen->dashes.lengths[i] * scale;
    bt_append_numbers(self->text, "stroke-dasharray", lengths, pen->dashes.count);
    append_number(self, "stroke-dashoffset", pen->dashes.offset * scale);
}

/* Writes all but the end of the tag. Only an oval pen needs a transform. */
static void begin_shape(Writer *self, const BtPdfItem *item)
{
    double scale = bt_affine_mean_scale(item->map);
    bool oval = item->stroke.on && bt_affine_is_regular(item->map) &&
                !bt_affine_is_similarity(item->map, ROUND_PEN);
    BtAffine to_page = oval ? bt_affine_then(bt_affine_scale(1 / scale, 1 / scale), item->map)
                            : BT_AFFINE_IDENTITY,
             from_page = bt_affine_invert(to_page);
    int fill = define_paint(self, &item->fill, from_page),
        stroke = define_paint(self, &item->stroke, from_page);
    g_string_append(self->text, "<path");
    append_path(self, item->path, from_page);
    append_map(self, "transform", to_page);
    append_paint(self, "fill", "fill-opacity", &item->fill, fill);
    if (item->path->even_odd)
        g_string_append(self->text, " fill-rule=\"evenodd\"");
    if (item->stroke.on) {
        append_paint(self, "stroke", "stroke-opacity", &item->stroke, stroke);
        append_pen(self, &item->pen, scale);
    }
}

/* An image is written once, however often it shows. Gives 0 if it is left out. */
static int define_image(Writer *self, BtPdfBitmap *bitmap)
{
    GHashTable *ids = self->image_ids[self->in_mask];
    int id = GPOINTER_TO_INT(g_hash_table_lookup(ids, bitmap));
    if (id)
        return id;
    const BtPdfBitmap *shown =
        self->in_mask ? bt_pdf_bitmap_tint(self->reader, bitmap, BT_WHITE, false) : bitmap;
    if (!shown)
        return 0;
    g_autoptr(GBytes) file = bt_pdf_bitmap_encode(shown);
    g_autofree char *data = g_base64_encode(g_bytes_get_data(file, NULL), g_bytes_get_size(file));
    g_string_append(self->text, "<defs>");
    id = begin_definition(self, "image");
    append_box(self, (BtBox){0, 0, bitmap->width, bitmap->height});
    g_string_append_printf(self->text, " href=\"data:image/%s;base64,%s\"/></defs>",
                           shown->jpeg ? "jpeg" : "png", data);
    g_hash_table_insert(ids, bitmap, GINT_TO_POINTER(id));
    return id;
}

static void write_picture(Writer *self, const BtPdfItem *item)
{
    BtPdfBitmap *bitmap = item->bitmap;
    BtAffine map =
        bt_affine_then(bt_affine_scale(1.0 / bitmap->width, 1.0 / bitmap->height), item->map);
    int id = define_image(self, bitmap);
    if (!id)
        return;
    g_string_append_printf(self->text, "<use href=\"#d%d\"", id);
    append_map(self, "transform", map);
    if (!bitmap->interpolate && bt_affine_max_scale(map) >= BLOCKY_PIXEL)
        g_string_append(self->text, " image-rendering=\"optimizeSpeed\"");
    g_string_append(self->text, "/>");
}

static int define_mask(Writer *self, const BtPdfItem *item)
{
    bool was_in_mask = self->in_mask;
    int id = begin_definition(self, "mask");
    g_string_append(self->text, " maskUnits=\"userSpaceOnUse\"");
    append_box(self, bt_pdf_item_bounds(item->mask));
    g_string_append(self->text, ">");
    self->in_mask = true;
    write_members(self, &item->mask, 1);
    self->in_mask = was_in_mask;
    g_string_append(self->text, "</mask>");
    self->reader->losses.soft_masks += bt_pdf_has_painted_mask(self->reader, item);
    return id;
}

static void open_clip(Writer *self, const BtPdfPath *path)
{
    int id = begin_definition(self, "clipPath");
    g_string_append(self->text, "><path");
    append_path(self, path, BT_AFFINE_IDENTITY);
    g_string_append_printf(self->text, " clip-rule=\"%s\"/></clipPath><g",
                           path->even_odd ? "evenodd" : "nonzero");
    append_link(self, "clip-path", id);
    g_string_append(self->text, ">");
}

static void close_groups(Writer *self, guint count)
{
    for (guint i = 0; i < count; i++)
        g_string_append(self->text, "</g>\n");
}

static bool has_blending_member(const BtPdfItem *item)
{
    for (guint i = 0; item->members && i < item->members->len; i++)
        if (((const BtPdfItem *)item->members->pdata[i])->blend_mode)
            return true;
    return false;
}

/* Writes the item without its clips and its blend mode. */
static void write_item(Writer *self, const BtPdfItem *item)
{
    bool wrapped = item->members || item->mask || item->opacity < 1;
    int mask = item->mask ? define_mask(self, item) : 0;
    if (wrapped) {
        g_string_append(self->text, "<g");
        append_number(self, "opacity", item->opacity);
        if (mask)
            append_link(self, "mask", mask);
        g_string_append(self->text,
                        has_blending_member(item) ? " style=\"isolation:isolate\">" : ">");
    }
    if (item->members) {
        write_members(self, (BtPdfItem **)item->members->pdata, item->members->len);
    } else if (item->bitmap) {
        write_picture(self, item);
    } else {
        begin_shape(self, item);
        g_string_append(self->text, "/>\n");
    }
    close_groups(self, wrapped);
}

/* Neighbours share the groups for the clips that they have in common. A clip isolates what is in
 * it, so an item that blends has its own, inside the group that has the blend mode. */
static void write_members(Writer *self, BtPdfItem *const *items, guint count)
{
    const GPtrArray *open = NULL;
    guint n_open = 0;
    for (guint i = 0; i < count && self->text->len <= BT_MAX_FILE_SIZE; i++) {
        const BtPdfItem *item = items[i];
        guint shared = 0;
        while (!item->blend_mode && shared < MIN(n_open, item->clips->len) &&
               bt_pdf_path_equal(open->pdata[shared], item->clips->pdata[shared]))
            shared++;
        close_groups(self, n_open - shared);
        if (item->blend_mode)
            g_string_append_printf(self->text, "<g style=\"mix-blend-mode:%s\">",
                                   bt_blend_mode_names[item->blend_mode]);
        open = item->clips;
        for (n_open = shared; n_open < open->len; n_open++)
            open_clip(self, open->pdata[n_open]);
        write_item(self, item);
        if (item->blend_mode) {
            close_groups(self, n_open + 1);
            n_open = 0;
        }
    }
    close_groups(self, n_open);
}

GBytes *bt_pdf_write_svg(BtPdfReader *reader, const BtPdfItem *page)
{
    g_autoptr(GString) text = g_string_new("<svg xmlns=\"" BT_SVG_NAMESPACE "\"");
    g_autoptr(GHashTable) images = g_hash_table_new(NULL, NULL);
    g_autoptr(GHashTable) white_images = g_hash_table_new(NULL, NULL);
    Writer self = {.reader = reader, .text = text, .image_ids = {images, white_images}};
    BtVec size = bt_box_size(reader->page);
    g_string_append(text, " width=\"");
    bt_append_rounded(text, size.x);
    g_string_append(text, "pt\" height=\"");
    bt_append_rounded(text, size.y);
    g_string_append(text, "pt\"");
    bt_append_numbers(text, "viewBox", (double[]){0, 0, size.x, size.y}, 4);
    g_string_append(text, "><g>");
    write_members(&self, (BtPdfItem **)page->members->pdata, page->members->len);
    g_string_append(text, "</g></svg>");
    if (text->len <= BT_MAX_FILE_SIZE)
        return g_string_free_to_bytes(g_steal_pointer(&text));
    g_set_error_literal(&reader->error, BT_IO_ERROR, BT_IO_ERROR_LIMIT,
                        _("the page is past the size limit of 128 MB"));
    return NULL;
}
