#include "render/winding.h"

#include <glib.h>
#include <string.h>

cairo_surface_t *bt_winding_new(int width, int height)
{
    return cairo_image_surface_create(CAIRO_FORMAT_ARGB32, width, height);
}

static float *row_of(cairo_surface_t *self, int y)
{
    return (float *)(void *)(cairo_image_surface_get_data(self) +
                             (size_t)y * cairo_image_surface_get_stride(self));
}

/* Of an edge that rises by `rise` while it goes from `left` to `right`. */
static void add_to_row(float *row, int width, double left, double right, double rise)
{
    if (right <= 0) {
        row[0] += (float)rise;
        return;
    }
    if (left < 0)
        row[0] += (float)(rise * left / (left - right));
    for (int x = (int)CLAMP(left, 0, width); x < width && x <= right; x++) {
        double from = MAX(left, x), to = MIN(right, x + 1), passed = (from + to) / 2 - x,
               part = left < right ? rise * (to - from) / (right - left) : rise;
        row[x] += (float)(part * (1 - passed));
        if (x + 1 < width)
            row[x + 1] += (float)(part * passed);
    }
}

void bt_winding_add_edge(cairo_surface_t *self, BtVec from, BtVec to)
{
    int width = cairo_image_surface_get_width(self), height = cairo_image_surface_get_height(self);
    double top = MIN(from.y, to.y), bottom = MAX(from.y, to.y);
    for (int y = (int)CLAMP(top, 0, height); y < height && y < bottom && top < bottom; y++) {
        double upper = MAX(top, y), lower = MIN(bottom, y + 1),
               slope = (to.x - from.x) / (to.y - from.y), a = from.x + slope * (upper - from.y),
               b = from.x + slope * (lower - from.y);
        add_to_row(row_of(self, y), width, MIN(a, b), MAX(a, b),
                   from.y < to.y ? lower - upper : upper - lower);
    }
}

/* Most of a row is zero, which is passed several pixels at a time. */
static int next_change(const float *row, int x, int width)
{
    static const float zeros[8];
    while (x + (int)G_N_ELEMENTS(zeros) <= width &&
           memcmp((const guint8 *)(row + x), (const guint8 *)zeros, sizeof zeros) == 0)
        x += G_N_ELEMENTS(zeros);
    while (x < width && row[x] == 0)
        x++;
    return x;
}

cairo_surface_t *bt_winding_to_mask(cairo_surface_t *self, bool even_odd)
{
    int width = cairo_image_surface_get_width(self), height = cairo_image_surface_get_height(self);
    cairo_surface_t *mask = cairo_image_surface_create(CAIRO_FORMAT_A8, width, height);
    for (int y = 0; y < height; y++) {
        const float *row = row_of(self, y);
        guint8 *covers =
            cairo_image_surface_get_data(mask) + (size_t)y * cairo_image_surface_get_stride(mask);
        float winding = 0;
        for (int x = 0, end; x < width; x = end) {
            winding += row[x];
            end = next_change(row, x + 1, width);
            int cover = (int)(256 * fabsf(winding) + 0.5F);
            if (even_odd)
                cover = 256 - abs(cover % 512 - 256);
            memset(covers + x, MIN(cover, 255), end - x);
        }
    }
    cairo_surface_mark_dirty(mask);
    return mask;
}
