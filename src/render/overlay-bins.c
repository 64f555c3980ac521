/* Sorts marks into tiles, and draws them there. */
#include "render/block-cache.h"
#include "render/overlay.h"

#include <pango/pangocairo.h>
#include <string.h>

/* Markers and thin lines get a pale casing where they would not show without one. Elsewhere it
 * would only hide the curve that a handle lies along. */
#define CASING 0xffffff90
#define CASING_WIDTH 1.6
/* The sum of the differences in red, green and blue from which a line shows without one. */
#define ENOUGH_CONTRAST 260
/* Pixels between the places under a line that are looked at. */
#define CONTRAST_STEP 4
#define LABEL_FONT_SIZE 11

typedef struct {
    GArray *marks; /* in the cell's own pixels; NULL if there are none */
    guint64 hash;
} Cell;

struct BtBins {
    Cell *cells;
    int count;
    double density;
};

static void add_to_cell(Cell *cell, BtMark mark, BtVec corner)
{
    mark.a = bt_vec_sub(mark.a, corner);
    mark.b = bt_vec_sub(mark.b, corner);
    if (!cell->marks)
        cell->marks = g_array_new(FALSE, FALSE, sizeof(BtMark));
    g_array_append_val(cell->marks, mark);
    const double numbers[] = {mark.a.x, mark.a.y, mark.b.x, mark.b.y, mark.size, mark.kind};
    for (guint i = 0; i < G_N_ELEMENTS(numbers); i++)
        cell->hash = bt_block_hash(cell->hash, (guint64)(gint64)(numbers[i] * 64));
    cell->hash = bt_block_hash(cell->hash, (guint64)mark.ink << 32 | mark.fill);
    if (mark.text)
        cell->hash = bt_block_hash(cell->hash, g_str_hash(mark.text));
}

BtBins *bt_overlay_bin(const BtOverlay *self, BtVec origin, int size, int columns, int rows)
{
    BtBins *bins = g_new(BtBins, 1);
    *bins = (BtBins){NULL, columns * rows, self ? self->viewport.density : 1};
    bins->cells = g_new0(Cell, bins->count);
    for (guint i = 0; self && i < self->marks->len; i++) {
        BtMark mark = g_array_index(self->marks, BtMark, i);
        double radius = mark.size + 2 * bins->density;
        BtBox box =
            bt_box_grow(bt_box_of(bt_vec_sub(mark.a, origin), bt_vec_sub(mark.b, origin)), radius);
        for (int row = MAX((int)(box.y0 / size), 0); row < rows && row * size < box.y1; row++)
            for (int column = MAX((int)(box.x0 / size), 0);
                 column < columns && column * size < box.x1; column++) {
                BtVec corner = bt_vec_madd(origin, size, bt_vec(column, row));
                BtBox cell = {corner.x, corner.y, corner.x + size, corner.y + size};
                double from = 0, to = 1;
                BtMark part = mark;
                if (mark.kind == BT_MARK_BOX) {
                    part.a = bt_box_clamp(cell, mark.a);
                    part.b = bt_box_clamp(cell, mark.b);
                }
                if (mark.kind != BT_MARK_LINE ||
                    bt_box_clip_segment(bt_box_grow(cell, radius), mark.a, mark.b, &from, &to))
                    add_to_cell(&bins->cells[row * columns + column], part, corner);
            }
    }
    return bins;
}

void bt_bins_free(BtBins *self)
{
    for (int i = 0; i < self->count; i++)
        g_clear_pointer(&self->cells[i].marks, g_array_unref);
    g_free(self->cells);
    g_free(self);
}

guint64 bt_bins_hash(const BtBins *self, int cell)
{
    return self->cells[cell].hash;
}

static void set_ink(cairo_t *cr, BtInk ink)
{
    cairo_set_source_rgba(cr, (ink >> 24) / 255.0, (ink >> 16 & 255) / 255.0,
                          (ink >> 8 & 255) / 255.0, (ink & 255) / 255.0);
}

static void draw_casing(cairo_t *cr, double width, double density)
{
    cairo_set_line_width(cr, width + CASING_WIDTH * density);
    set_ink(cr, CASING);
    cairo_stroke_preserve(cr);
}

static void draw_label(cairo_t *cr, const BtMark *mark, double density)
{
    g_autoptr(PangoLayout) layout = pango_cairo_create_layout(cr);
    g_autoptr(PangoFontDescription) font = pango_font_description_from_string("sans");
    int width, height;
    pango_font_description_set_absolute_size(font, LABEL_FONT_SIZE * density * PANGO_SCALE);
    pango_layout_set_font_description(layout, font);
    pango_layout_set_text(layout, mark->text, -1);
    pango_layout_get_pixel_size(layout, &width, &height);
    cairo_rectangle(cr, mark->a.x, mark->a.y, mark->b.x - mark->a.x, mark->b.y - mark->a.y);
    set_ink(cr, mark->fill);
    cairo_fill(cr);
    cairo_move_to(cr, floor((mark->a.x + mark->b.x - width) / 2),
                  floor((mark->a.y + mark->b.y - height) / 2));
    cairo_set_source_rgb(cr, 1, 1, 1);
    pango_cairo_show_layout(cr, layout);
    cairo_new_path(cr);
}

static bool lacks_contrast(const BtMark *line, cairo_surface_t *picture)
{
    BtBox inside = {0, 0, cairo_image_surface_get_width(picture) - 1,
                    cairo_image_surface_get_height(picture) - 1};
    const guint32 *pixels = (const guint32 *)(void *)cairo_image_surface_get_data(picture);
    size_t stride = cairo_image_surface_get_stride(picture) / sizeof *pixels;
    double from = 0, to = 1;
    if (!bt_box_clip_segment(bt_box_grow(inside, 2), line->a, line->b, &from, &to))
        return false;
    int steps = 1 + (int)((to - from) * bt_vec_distance(line->a, line->b) / CONTRAST_STEP);
    for (int i = 0; i <= steps; i++) {
        BtVec at =
            bt_box_clamp(inside, bt_vec_lerp(line->a, line->b, from + (to - from) * i / steps));
        guint32 pixel = pixels[(size_t)at.y * stride + (size_t)at.x];
        int contrast = 0;
        for (int shift = 0; shift < 24; shift += 8)
            contrast += abs((int)(pixel >> shift & 255) - (int)(line->ink >> (shift + 8) & 255));
        if (contrast < ENOUGH_CONTRAST)
            return true;
    }
    return false;
}

/* Like lines in a row make one path, so that translucent ones do not darken where they meet. */
static const BtMark *draw_lines(cairo_t *cr, const BtMark *first, const BtMark *end, double density,
                                cairo_surface_t *picture)
{
    const BtMark *mark = first;
    bool thin = (first->ink & 255) >= 128 && first->size <= 2 * density, cased = false;
    for (; mark < end && mark->kind == BT_MARK_LINE && mark->ink == first->ink &&
           mark->size == first->size;
         mark++) {
        if (mark == first || !bt_vec_equal(mark->a, mark[-1].b))
            cairo_move_to(cr, mark->a.x, mark->a.y);
        cairo_line_to(cr, mark->b.x, mark->b.y);
        cased = cased || (thin && lacks_contrast(mark, picture));
    }
    if (cased)
        draw_casing(cr, first->size, density);
    cairo_set_line_width(cr, first->size);
    set_ink(cr, first->ink);
    cairo_stroke(cr);
    return mark;
}

static bool marker_lacks_contrast(const BtMark *marker, cairo_surface_t *picture)
{
    BtMark diagonal = *marker;
    diagonal.a = bt_vec_madd(marker->a, -marker->size, bt_vec(1, 1));
    diagonal.b = bt_vec_madd(marker->b, marker->size, bt_vec(1, 1));
    return lacks_contrast(&diagonal, picture);
}

static void draw_marker(cairo_t *cr, const BtMark *mark, double density, cairo_surface_t *picture)
{
    double x = mark->a.x, y = mark->a.y, r = mark->size;
    if (mark->kind == BT_MARK_DISC) {
        cairo_arc(cr, x, y, r, 0, 2 * G_PI);
    } else if (mark->kind == BT_MARK_DIAMOND) {
        cairo_move_to(cr, x - r, y);
        cairo_line_to(cr, x, y - r);
        cairo_line_to(cr, x + r, y);
        cairo_line_to(cr, x, y + r);
        cairo_close_path(cr);
    } else {
        cairo_rectangle(cr, x - r, y - r, mark->b.x - x + 2 * r, mark->b.y - y + 2 * r);
    }
    if (mark->ink && marker_lacks_contrast(mark, picture))
        draw_casing(cr, 1.3 * density, density);
    set_ink(cr, mark->fill);
    cairo_fill_preserve(cr);
    if (mark->ink) {
        cairo_set_line_width(cr, mark->kind == BT_MARK_SQUARE ? round(density) : 1.3 * density);
        set_ink(cr, mark->ink);
        cairo_stroke(cr);
    }
    cairo_new_path(cr);
}

cairo_surface_t *bt_bins_compose(const BtBins *self, int cell, cairo_surface_t *picture)
{
    const GArray *marks = self->cells[cell].marks;
    if (!marks)
        return cairo_surface_reference(picture);
    int height = cairo_image_surface_get_height(picture);
    cairo_surface_t *surface = cairo_image_surface_create(
        CAIRO_FORMAT_RGB24, cairo_image_surface_get_width(picture), height);
    memcpy(cairo_image_surface_get_data(surface), cairo_image_surface_get_data(picture),
           (size_t)height * cairo_image_surface_get_stride(surface));
    cairo_surface_mark_dirty(surface);
    cairo_t *cr = cairo_create(surface);
    cairo_set_line_cap(cr, CAIRO_LINE_CAP_ROUND);
    cairo_set_line_join(cr, CAIRO_LINE_JOIN_ROUND);
    const BtMark *mark = &g_array_index(marks, BtMark, 0), *end = mark + marks->len;
    while (mark < end) {
        if (mark->kind == BT_MARK_LINE)
            mark = draw_lines(cr, mark, end, self->density, picture);
        else if (mark->kind == BT_MARK_LABEL)
            draw_label(cr, mark++, self->density);
        else
            draw_marker(cr, mark++, self->density, picture);
    }
    cairo_destroy(cr);
    return surface;
}
