#include "render/stage.h"

#include <string.h>

#define MIN_GRID_PIXELS 8
#define MAX_IMAGE_SIDE 8192

typedef struct {
    const guint8 *at;
    size_t left;
} Cursor;

static cairo_status_t read_bytes(void *data, unsigned char *buffer, unsigned length)
{
    Cursor *cursor = data;
    if (length > cursor->left)
        return CAIRO_STATUS_READ_ERROR;
    memcpy(buffer, cursor->at, length);
    cursor->at += length;
    cursor->left -= length;
    return CAIRO_STATUS_SUCCESS;
}

/* A PNG's size stands at a fixed place, so a small file cannot ask for a huge buffer. */
static bool has_sane_size(const Cursor *png)
{
    guint32 size[2];
    if (png->left < 24)
        return false;
    memcpy(size, png->at + 16, sizeof size);
    return GUINT32_FROM_BE(size[0]) <= MAX_IMAGE_SIDE && GUINT32_FROM_BE(size[1]) <= MAX_IMAGE_SIDE;
}

static cairo_surface_t *halve(cairo_surface_t *surface)
{
    int width = cairo_image_surface_get_width(surface),
        height = cairo_image_surface_get_height(surface);
    int across = (width + 1) / 2, down = (height + 1) / 2;
    cairo_surface_t *half = cairo_image_surface_create(CAIRO_FORMAT_ARGB32, across, down);
    cairo_t *cr = cairo_create(half);
    cairo_scale(cr, (double)across / width, (double)down / height);
    cairo_set_source_surface(cr, surface, 0, 0);
    cairo_pattern_set_extend(cairo_get_source(cr), CAIRO_EXTEND_PAD);
    cairo_pattern_set_filter(cairo_get_source(cr), CAIRO_FILTER_BILINEAR);
    cairo_paint(cr);
    cairo_destroy(cr);
    return half;
}

/* The image at each halved size, so that a tile costs the same at any zoom. Empty if it is bad. */
static GPtrArray *pyramid(BtImage *image)
{
    if (g_once_init_enter(&image->decoded)) {
        GPtrArray *levels = g_ptr_array_new_with_free_func((GDestroyNotify)cairo_surface_destroy);
        Cursor cursor;
        cursor.at = g_bytes_get_data(image->png, &cursor.left);
        cairo_surface_t *level =
            has_sane_size(&cursor) ? cairo_image_surface_create_from_png_stream(read_bytes, &cursor)
                                   : NULL;
        while (level && cairo_surface_status(level) == CAIRO_STATUS_SUCCESS) {
            g_ptr_array_add(levels, level);
            level = cairo_image_surface_get_width(level) > 32 ? halve(level) : NULL;
        }
        cairo_surface_destroy(level);
        image->free_decoded = (GDestroyNotify)g_ptr_array_unref;
        g_once_init_leave(&image->decoded, (void *)levels);
    }
    return image->decoded;
}

bool bt_image_get_size(BtImage *self, BtVec *size)
{
    GPtrArray *levels = pyramid(self);
    if (levels->len > 0)
        *size = bt_vec(cairo_image_surface_get_width(levels->pdata[0]),
                       cairo_image_surface_get_height(levels->pdata[0]));
    return levels->len > 0;
}

static void add_box(cairo_t *cr, BtBox box, BtBox clip)
{
    box = bt_box_intersect(box, clip);
    if (!bt_box_is_empty(box))
        cairo_rectangle(cr, box.x0, box.y0, box.x1 - box.x0, box.y1 - box.y0);
}

static void fill_box(cairo_t *cr, BtBox box, BtBox clip, BtColour colour)
{
    add_box(cr, box, clip);
    bt_set_source_colour(cr, colour);
    cairo_fill(cr);
}

static void paint_reference(cairo_t *cr, const BtReference *reference, BtView view, BtBox clip)
{
    GPtrArray *levels = pyramid(reference->image);
    BtBox box = bt_view_apply_box(view, reference->box);
    BtVec size = bt_box_size(box);
    if (levels->len == 0 || !bt_box_touches(box, clip) || size.x < 1 || size.y < 1)
        return;
    guint index = 0;
    while (index + 1 < levels->len &&
           cairo_image_surface_get_width(levels->pdata[index]) > 2 * size.x)
        index++;
    /* A surface of this thread's own over the shared pixels: cairo's are not safe to share. */
    cairo_surface_t *level = levels->pdata[index];
    int width = cairo_image_surface_get_width(level),
        height = cairo_image_surface_get_height(level);
    cairo_surface_t *own = cairo_image_surface_create_for_data(
        cairo_image_surface_get_data(level), cairo_image_surface_get_format(level), width, height,
        cairo_image_surface_get_stride(level));
    cairo_save(cr);
    add_box(cr, box, clip);
    cairo_clip(cr);
    cairo_translate(cr, box.x0, box.y0);
    cairo_scale(cr, size.x / width, size.y / height);
    cairo_set_source_surface(cr, own, 0, 0);
    cairo_pattern_set_extend(cairo_get_source(cr), CAIRO_EXTEND_PAD);
    cairo_pattern_set_filter(cairo_get_source(cr), CAIRO_FILTER_BILINEAR);
    cairo_paint_with_alpha(cr, reference->opacity);
    cairo_restore(cr);
    cairo_surface_destroy(own);
}

double bt_visible_step(double step, double least)
{
    if (step >= least)
        return step;
    step *= pow(10, floor(log10(least / step)));
    return step * (step >= least ? 1 : 2 * step >= least ? 2 : 5 * step >= least ? 5 : 10);
}

static void paint_grid(cairo_t *cr, const BtPage *page, BtView view, BtBox sheet, BtBox clip)
{
    double step = bt_visible_step(bt_page_grid(page), MIN_GRID_PIXELS / view.scale) * view.scale;
    BtBox area = bt_box_intersect(sheet, clip);
    if (bt_box_is_empty(area))
        return;
    double column = floor((area.x0 - view.offset.x) / step),
           row = floor((area.y0 - view.offset.y) / step);
    for (int i = 0; i <= (int)(bt_vec_magnitude(bt_box_size(area)) / step) + 1; i++) {
        double x = floor((column + i) * step) + view.offset.x,
               y = floor((row + i) * step) + view.offset.y;
        add_box(cr, (BtBox){x, area.y0, x + 1, area.y1}, area);
        add_box(cr, (BtBox){area.x0, y, area.x1, y + 1}, area);
    }
    bt_set_source_colour(cr, (BtColour){90, 120, 170, 0.18});
    cairo_fill(cr);
}

void bt_paint_stage(cairo_t *cr, const BtPage *page, const BtStage *stage, BtView view, BtBox clip)
{
    BtBox sheet = {view.offset.x, view.offset.y, view.offset.x + round(page->width * view.scale),
                   view.offset.y + round(page->height * view.scale)};
    if (!bt_box_encloses(sheet, clip)) {
        fill_box(cr, clip, clip, stage->desk);
        fill_box(cr, bt_box_grow(sheet, 1), clip, stage->edge);
    }
    fill_box(cr, sheet, clip, BT_WHITE);
    if (page->background.on)
        fill_box(cr, sheet, clip, page->background.colour);
    if (page->reference.image)
        paint_reference(cr, &page->reference, view, clip);
    if (stage->show_grid)
        paint_grid(cr, page, view, sheet, clip);
}
