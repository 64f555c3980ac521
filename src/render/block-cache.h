/* Pictures that are slow to paint, kept for all threads until the room is needed. */
#pragma once

#include "render/viewport.h"

#include <cairo.h>

typedef struct {
    guint64 revision; /* of the node, or a hash of those of several */
    BtView view;
    BtVec corner;
    double side; /* of the blocks that it is one of, or 0 for a whole */
} BtBlockKey;

/* Gives a surface of the caller's own over the shared pixels. On a miss one thread runs `paint`,
 * which gives an ARGB32 image, and any others wait for it. */
cairo_surface_t *bt_block_cache_get(const BtBlockKey *key, cairo_surface_t *(*paint)(void *data),
                                    void *data);
