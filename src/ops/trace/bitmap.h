/* Pixels, and a colour space in which to compare and mix them. */
#pragma once

#include <glib.h>
#include <math.h>
#include <stdbool.h>

/* Borrowed, premultiplied ARGB. Pixel (x, y) covers the square from there to (x + 1, y + 1). */
typedef struct {
    const guint32 *pixels;
    int width, height;
    int stride; /* From one row to the next, in pixels. */
} BtBitmap;

/* Beyond its sides a bitmap repeats its last pixels. */
static inline guint32 bt_bitmap_at(const BtBitmap *self, int x, int y)
{
    return self->pixels[(size_t)CLAMP(y, 0, self->height - 1) * self->stride +
                        CLAMP(x, 0, self->width - 1)];
}

/* Luma, two colour differences and alpha, in levels of 255. It is linear in the pixel, so coverage
 * mixes shades. The differences count for half, since JPEG stores them coarsely. */
typedef struct {
    float luma, blue, red, alpha;
} BtShade;

#define BT_LUMA_RED 0.299F
#define BT_LUMA_GREEN 0.587F
#define BT_LUMA_BLUE 0.114F

static inline BtShade bt_shade(guint32 pixel)
{
    float r = (float)(pixel >> 16 & 255), g = (float)(pixel >> 8 & 255), b = (float)(pixel & 255),
          luma = BT_LUMA_RED * r + BT_LUMA_GREEN * g + BT_LUMA_BLUE * b;
    return (BtShade){luma, (b - luma) / 2, (r - luma) / 2, (float)(pixel >> 24)};
}

static inline guint32 bt_shade_to_pixel(BtShade self)
{
    float r = self.luma + 2 * self.red, b = self.luma + 2 * self.blue,
          g = (self.luma - BT_LUMA_RED * r - BT_LUMA_BLUE * b) / BT_LUMA_GREEN;
    const float channels[] = {self.alpha, r, g, b};
    guint32 pixel = 0;
    for (int i = 0; i < 4; i++)
        pixel = pixel << 8 | (guint32)CLAMP(channels[i] + 0.5F, 0, 255);
    return pixel;
}

static inline BtShade bt_shade_madd(BtShade a, float k, BtShade b)
{
    return (BtShade){a.luma + k * b.luma, a.blue + k * b.blue, a.red + k * b.red,
                     a.alpha + k * b.alpha};
}

static inline BtShade bt_shade_sub(BtShade a, BtShade b)
{
    return bt_shade_madd(a, -1, b);
}

static inline float bt_shade_dot(BtShade a, BtShade b)
{
    return a.luma * b.luma + a.blue * b.blue + a.red * b.red + a.alpha * b.alpha;
}

/* The square of the distance between two shades, in squared levels. */
static inline float bt_shade_distance_squared(BtShade a, BtShade b)
{
    BtShade difference = bt_shade_sub(a, b);
    return bt_shade_dot(difference, difference);
}

/* Finds the mix of `a` and `b` that is nearest to a shade, and gives its share of `b`. *gap gets
 * the square of the distance that is left. */
static inline float bt_shade_unmix(BtShade self, BtShade a, BtShade b, float *gap)
{
    BtShade step = bt_shade_sub(b, a);
    float share = bt_shade_dot(bt_shade_sub(self, a), step) / (bt_shade_dot(step, step) + 1e-6F);
    share = CLAMP(share, 0, 1);
    *gap = bt_shade_distance_squared(self, bt_shade_madd(a, share, step));
    return share;
}

/* Whether a pixel lies on a slope, more than `least` from a neighbour on each side of it. */
static inline bool bt_bitmap_is_slope(const BtBitmap *self, int x, int y, float least)
{
    guint32 pixel = bt_bitmap_at(self, x, y);
    for (int axis = 0; axis < 2; axis++) {
        guint32 before = bt_bitmap_at(self, x - !axis, y - axis),
                after = bt_bitmap_at(self, x + !axis, y + axis);
        if (pixel == before || pixel == after)
            continue;
        BtShade up = bt_shade_sub(bt_shade(pixel), bt_shade(before)),
                on = bt_shade_sub(bt_shade(after), bt_shade(pixel));
        if (bt_shade_dot(up, on) > 0 &&
            MIN(bt_shade_dot(up, up), bt_shade_dot(on, on)) > least * least)
            return true;
    }
    return false;
}
