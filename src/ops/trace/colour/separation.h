/* A picture as inks: each pixel is one of them, or a mix of two. */
#pragma once

#include "ops/progress.h"
#include "ops/trace/colour/palette.h"

/* Three planes with a byte for each pixel. `major` is the ink that owns the pixel, and `minor` the
 * other one in it. Both hold an ink plus 1, so that paper is 0 and costs no memory. */
typedef struct {
    int width, height;
    guint8 *major, *minor;
    guint8 *share; /* The minor ink's share in 255ths. It is under half, except on a hairline. */
} BtSeparation;

/* If cancelled, it is left unfinished. */
void bt_separation_init(BtSeparation *self, const BtBitmap *bitmap, const BtPalette *palette,
                        BtProgress *progress);
/* Makes a pixel a mix of two inks, with a share from 0 to 1 of the second. Either may be paper. */
void bt_separation_set(const BtSeparation *self, int x, int y, int first, int second, float share);
void bt_separation_clear(BtSeparation *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(BtSeparation, bt_separation_clear)

static inline bool bt_separation_contains(const BtSeparation *self, int x, int y)
{
    return (guint)x < (guint)self->width && (guint)y < (guint)self->height;
}

/* Outside the picture there is paper. */
static inline int bt_separation_ink(const BtSeparation *self, int x, int y)
{
    return bt_separation_contains(self, x, y) ? self->major[(size_t)y * self->width + x] - 1
                                              : BT_PAPER;
}

/* How much of a pixel an ink covers, from 0 to 255. */
static inline int bt_separation_coverage(const BtSeparation *self, int x, int y, int ink)
{
    size_t at = (size_t)y * self->width + x;
    if (!bt_separation_contains(self, x, y))
        return 0;
    return (self->major[at] == ink + 1 ? 255 - self->share[at] : 0) +
           (self->minor[at] == ink + 1 ? self->share[at] : 0);
}
