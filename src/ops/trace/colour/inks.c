/* Decides which of a palette's colours is the paper, and which ink each of the others is traced as.
 * Where there are more colours than inks, those whose loss shows least are merged into the others.
 */
#include "ops/trace/colour/ground.h"
#include "ops/trace/colour/palette.h"

#include <stdlib.h>

/* Probes along each side of the picture, for finding the paper. */
#define GROUND_PROBES 128
/* One ink takes the colours that stand out from the paper by this share of the most that any does.
 */
#define INK_CONTRAST 0.3F
/* Uneven light can split paper into shades that differ by this share of its contrast. */
#define SAME_PAPER 0.3F

static int border_swatch(const BtPalette *self, const BtBitmap *bitmap)
{
    int votes[BT_MAX_SHADES] = {0}, winner = 0;
    float gap;
    for (int i = 0; i < 2 * (bitmap->width + bitmap->height); i++) {
        int along = i / 2, far = i % 2;
        guint32 pixel = along < bitmap->width
                            ? bt_bitmap_at(bitmap, along, far * bitmap->height)
                            : bt_bitmap_at(bitmap, far * bitmap->width, along - bitmap->width);
        int swatch = bt_palette_nearest(self, bt_shade(pixel), &gap);
        winner = ++votes[swatch] > votes[winner] ? swatch : winner;
    }
    return winner;
}

/* Transparency is paper wherever it is. Failing that, paper is what most of the border is, unless
 * that is a frame round a lighter colour. */
static int find_paper(const BtPalette *self, const BtBitmap *bitmap)
{
    for (int i = 0; i < self->count; i++)
        if (self->swatches[i].shade.alpha < self->radius)
            return i;
    int columns = MIN(bitmap->width, GROUND_PROBES), rows = MIN(bitmap->height, GROUND_PROBES),
        border = border_swatch(self, bitmap), light = border, votes[BT_MAX_SHADES] = {0};
    guint8 probes[GROUND_PROBES * GROUND_PROBES];
    float gap;
    for (int i = 0; i < columns * rows; i++) {
        guint32 pixel =
            bt_bitmap_at(bitmap, i % columns * (bitmap->width - 1) / MAX(columns - 1, 1),
                         i / columns * (bitmap->height - 1) / MAX(rows - 1, 1));
        int swatch = probes[i] = bt_palette_nearest(self, bt_shade(pixel), &gap);
        if (self->swatches[swatch].shade.luma >
            self->swatches[border].shade.luma + BT_GROUND_CONTRAST)
            light = ++votes[swatch] > votes[light] ? swatch : light;
    }
    if (light == border)
        return border;
    BtShade pale = self->swatches[light].shade;
    float slack =
        SAME_PAPER * SAME_PAPER * bt_shade_distance_squared(pale, self->swatches[border].shade);
    for (int i = 0; i < columns * rows; i++)
        probes[i] = probes[i] == border ? BT_PROBE_BORDER
                    : bt_shade_distance_squared(self->swatches[probes[i]].shade, pale) <= slack
                        ? BT_PROBE_LIGHT
                        : BT_PROBE_OTHER;
    BtGroundSurvey survey = {probes, columns, rows, pale};
    return bt_ground_is_light(&survey) ? light : border;
}

static void put_first(BtPalette *self, int index)
{
    BtSwatch first = self->swatches[0];
    self->swatches[0] = self->swatches[index];
    self->swatches[index] = first;
}

static void choose_one_ink(BtPalette *self)
{
    float most = 0;
    for (int i = 1; i < self->count; i++)
        most =
            MAX(most, bt_shade_distance_squared(self->swatches[i].shade, self->swatches[0].shade));
    for (int i = 1; i < self->count; i++)
        self->swatches[i].ink =
            bt_shade_distance_squared(self->swatches[i].shade, self->swatches[0].shade) >=
                    INK_CONTRAST * INK_CONTRAST * most
                ? 0
                : BT_PAPER;
    self->n_inks = self->count > 1;
}

static int compare_areas(const void *first, const void *second)
{
    const BtSwatch *a = first, *b = second;
    return (a->area < b->area) - (a->area > b->area);
}

/* Gives up the colour whose loss shows least, to the nearest that stays. The largest go lowest. */
static void choose_inks(BtPalette *self, int n_inks)
{
    int heir[BT_MAX_SHADES];
    qsort(self->swatches + 1, self->count - 1, sizeof(BtSwatch), compare_areas);
    for (int i = 0; i < self->count; i++)
        heir[i] = i;
    for (int left = self->count - 1; left > n_inks; left--) {
        int lost = 0, kept = 0;
        double least = INFINITY;
        for (int i = 1; i < self->count; i++)
            for (int k = 0; k < i && heir[i] == i; k++) {
                double loss =
                    sqrt(self->swatches[i].area) *
                    bt_shade_distance_squared(self->swatches[i].shade, self->swatches[k].shade);
                if (heir[k] == k && loss < least) {
                    least = loss;
                    lost = i;
                    kept = k;
                }
            }
        for (int i = 0; i < self->count; i++)
            heir[i] = heir[i] == lost ? kept : heir[i];
    }
    for (int i = 1; i < self->count; i++)
        self->swatches[i].ink = heir[i] == i ? self->n_inks++ : self->swatches[heir[i]].ink;
}

static const BtSwatch *largest_swatch(const BtPalette *self, int ink)
{
    const BtSwatch *largest = NULL;
    for (int i = 0; i < self->count; i++)
        if (self->swatches[i].ink == ink && (!largest || self->swatches[i].area > largest->area))
            largest = &self->swatches[i];
    return largest;
}

/* Exchanges the paper with ink 0, which is the largest. Transparency has no colour to be traced in,
 * so it takes over that of the ink. */
static void swap_ink_and_paper(BtPalette *self)
{
    const BtSwatch *largest = largest_swatch(self, 0);
    if (self->swatches[0].shade.alpha >= self->radius)
        self->colours[0] = self->swatches[0].shade;
    for (int i = 0; i < self->count; i++)
        if (self->swatches[i].ink <= 0)
            self->swatches[i].ink = self->swatches[i].ink == 0 ? BT_PAPER : 0;
    put_first(self, (int)(largest - self->swatches));
}

void bt_palette_choose_inks(BtPalette *self, const BtBitmap *bitmap, int n_inks, bool swapped)
{
    put_first(self, find_paper(self, bitmap));
    self->swatches[0].ink = BT_PAPER;
    if (n_inks == 1)
        choose_one_ink(self);
    else
        choose_inks(self, n_inks > 0 ? n_inks : BT_MAX_INKS);
    for (int ink = 0; ink < self->n_inks; ink++)
        self->colours[ink] = largest_swatch(self, ink)->shade;
    if (swapped && self->n_inks > 0)
        swap_ink_and_paper(self);
}
