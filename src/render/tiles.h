/* The canvas's pixels, as square tiles at device resolution.
 *
 * Only the damaged rectangle of a tile is repainted, and only once it has moved enough to see.
 * Painting runs on other threads, from the pointer outward. A frame waits a moment for it, and
 * otherwise shows what it has: the old picture, scaled if the zoom changed. Work that a newer edit
 * has outdated is not begun. When the canvas is at rest, every touched tile is painted again whole,
 * which leaves exactly the pixels of a fresh start. */
#pragma once

#include "doc/selection.h"
#include "render/overlay.h"
#include "render/stage.h"

#define BT_TILE_SIZE 128

typedef struct BtTiles BtTiles;

/* `wake` runs in another thread when there is something new for bt_tiles_update() to show. */
BtTiles *bt_tiles_new(void (*wake)(void *data), void *data);
void bt_tiles_free(BtTiles *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BtTiles, bt_tiles_free)

void bt_tiles_set_stage(BtTiles *self, const BtStage *stage);
/* A BtDamageFunc. */
void bt_tiles_damage(const BtDamage *damage, void *tiles);
/* Where the designer is working. */
typedef struct {
    BtVec pointer;                /* on the page */
    const BtSelection *selection; /* what is likely to change again, or NULL */
} BtAttention;

/* Waits up to `patience` microseconds, or for good if that is negative. True if no painting is
 * left under way. `attention` may be NULL. */
bool bt_tiles_update(BtTiles *self, const BtDrawing *drawing, const BtViewport *viewport,
                     const BtAttention *attention, gint64 patience);
/* Starts the exact repaint of what was only patched. Any new damage cancels it. */
void bt_tiles_settle(BtTiles *self, const BtDrawing *drawing);
/* The deepest subdivision in sight. */
int bt_tiles_depth(const BtTiles *self);

/* Told of a tile's pixels and where they go, in device pixels. A surface never changes, so the
 * same surface means the same picture. */
typedef void (*BtTileFunc)(cairo_surface_t *surface, int x, int y, void *data);
/* Lays the overlay, which may be NULL, over the tiles whose marks changed, and reports them all. */
void bt_tiles_present(BtTiles *self, const BtOverlay *overlay, BtTileFunc func, void *data);
