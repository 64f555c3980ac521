/* Gives each pixel its inks and their coverage.
 *
 * A pixel inside an area is the nearest colour. A pixel on an edge is unmixed into the two colours
 * that explain it best, of those that are seen pure nearby. The grey between black and white thus
 * never becomes a grey that the picture has elsewhere. */
#include "ops/trace/colour/separation.h"

#include <string.h>

/* In the plane of each pixel's swatch: a pixel that is no pure colour. */
#define MIXED 255
/* A share of a pixel that rounds to nothing. */
#define FAINTEST 0.003F
/* Pixels: how far pure colours are looked for at first, and if none of those explains a pixel. */
#define NEAREST_SEARCH 2
#define FARTHEST_SEARCH 5

typedef struct {
    int swatches[2];
    float share, gap;
} Mix;

void bt_separation_set(const BtSeparation *self, int x, int y, int first, int second, float share)
{
    size_t at = (size_t)y * self->width + x;
    int level = (int)lrintf(255 * share), major = level > 127 ? second : first,
        minor = level > 127 ? first : second;
    level = major == minor ? 0 : MIN(level, 255 - level);
    /* Memory that is never written costs nothing, and most of a picture is paper. */
    if (self->major[at] != major + 1)
        self->major[at] = major + 1;
    if (level || self->share[at]) {
        self->minor[at] = level ? minor + 1 : 0;
        self->share[at] = level;
    }
}

static void store(const BtSeparation *self, const BtPalette *palette, int x, int y, Mix mix)
{
    bt_separation_set(self, x, y, palette->swatches[mix.swatches[0]].ink,
                      palette->swatches[mix.swatches[1]].ink, mix.share);
}

/* The best mix of one swatch from `first` and one from `second`, which have a bit for each. */
static Mix best_mix(const BtPalette *palette, BtShade shade, guint32 first, guint32 second)
{
    Mix best = {.gap = INFINITY};
    for (int i = 0; i < palette->count; i++)
        for (int k = 0; k < palette->count && first >> i & 1; k++) {
            Mix mix = {{i, k}, 0, 0};
            if (!(second >> k & 1) || (k < i && first >> k & 1 && second >> i & 1))
                continue;
            mix.share = bt_shade_unmix(shade, palette->swatches[i].shade,
                                       palette->swatches[k].shade, &mix.gap);
            best = mix.gap < best.gap ? mix : best;
        }
    return best;
}

/* Separates a row of a picture with two colours, in which every pixel is a mix of the same pair. */
static void separate_two(const BtSeparation *self, const BtBitmap *bitmap, const BtPalette *palette,
                         int y)
{
    const guint32 *row = bitmap->pixels + (size_t)y * bitmap->stride;
    for (int x = 0, end; x < self->width; x = end) {
        size_t at = (size_t)y * self->width + x;
        Mix mix = {{0, 1}, 0, 0};
        mix.share = bt_shade_unmix(bt_shade(row[x]), palette->swatches[0].shade,
                                   palette->swatches[1].shade, &mix.gap);
        for (end = x + 1; end < self->width && row[end] == row[x];)
            end++;
        if (mix.share > 1 - FAINTEST)
            memset(self->major + at, palette->swatches[1].ink + 1, end - x);
        else if (mix.share > FAINTEST)
            for (int k = 0; k < end - x; k++)
                store(self, palette, x + k, y, mix);
    }
}

static void find_pure(const BtBitmap *bitmap, const BtPalette *palette, int y, guint8 *pure)
{
    const guint32 *row = bitmap->pixels + (size_t)y * bitmap->stride;
    int nearest = 0;
    float gap = 0;
    for (int x = 0; x < bitmap->width; x++) {
        bool repeats = x > 0 && row[x] == row[x - 1];
        if (!repeats)
            nearest = bt_palette_nearest(palette, bt_shade(row[x]), &gap);
        bool in_area = repeats && y > 0 && row[x] == row[x - bitmap->stride];
        if (gap > palette->radius * palette->radius ||
            (!in_area && bt_bitmap_is_slope(bitmap, x, y, palette->radius / 2)))
            pure[x] = MIXED;
        else if (nearest)
            pure[x] = nearest;
    }
}

static guint32 colours_near(const BtSeparation *self, const guint8 *pure, int x, int y, int radius)
{
    guint32 colours = 0;
    for (int row = MAX(y - radius, 0); row <= MIN(y + radius, self->height - 1); row++)
        for (int column = MAX(x - radius, 0); column <= MIN(x + radius, self->width - 1);
             column++) {
            int colour = pure[(size_t)row * self->width + column];
            colours |= colour == MIXED ? 0 : 1U << colour;
        }
    return colours;
}

/* A line may be too thin to be pure anywhere near, so any colour may come in where none fits. */
static Mix unmix(const BtSeparation *self, const BtPalette *palette, const guint8 *pure, int x,
                 int y, BtShade shade)
{
    float fits = palette->radius * palette->radius;
    guint32 near = colours_near(self, pure, x, y, NEAREST_SEARCH);
    Mix mix = best_mix(palette, shade, near, near);
    if (mix.gap <= fits || __builtin_popcount(near) > 2)
        return mix;
    near = colours_near(self, pure, x, y, FARTHEST_SEARCH);
    mix = best_mix(palette, shade, near, near);
    if (mix.gap <= 4 * fits)
        return mix;
    Mix foreign = best_mix(palette, shade, near ? near : G_MAXUINT32, G_MAXUINT32);
    return 4 * foreign.gap < mix.gap ? foreign : mix;
}

static void separate_many(const BtSeparation *self, const BtBitmap *bitmap,
                          const BtPalette *palette, const guint8 *pure, int y)
{
    size_t start = (size_t)y * self->width;
    const guint8 *row = pure + start, *above = y > 0 ? row - self->width : row,
                 *below = y + 1 < self->height ? row + self->width : row;
    for (int x = 0; x < self->width; x++) {
        int own = row[x];
        if (own == MIXED || above[x] != own || below[x] != own || row[MAX(x - 1, 0)] != own ||
            row[MIN(x + 1, self->width - 1)] != own)
            store(self, palette, x, y,
                  unmix(self, palette, pure, x, y, bt_shade(bt_bitmap_at(bitmap, x, y))));
        else if (own)
            self->major[start + x] = palette->swatches[own].ink + 1;
    }
}

void bt_separation_init(BtSeparation *self, const BtBitmap *bitmap, const BtPalette *palette,
                        BtProgress *progress)
{
    size_t size = (size_t)bitmap->width * bitmap->height;
    *self = (BtSeparation){bitmap->width, bitmap->height, g_malloc0(size), g_malloc0(size),
                           g_malloc0(size)};
    g_autofree guint8 *pure = palette->count > 2 ? g_malloc0(size) : NULL;
    for (int y = 0; pure && y < self->height && !bt_progress_is_cancelled(progress); y++)
        find_pure(bitmap, palette, y, pure + (size_t)y * self->width);
    for (int y = 0; palette->count > 1 && y < self->height && !bt_progress_is_cancelled(progress);
         y++) {
        if (pure)
            separate_many(self, bitmap, palette, pure, y);
        else
            separate_two(self, bitmap, palette, y);
    }
}

void bt_separation_clear(BtSeparation *self)
{
    g_free(self->major);
    g_free(self->minor);
    g_free(self->share);
}
