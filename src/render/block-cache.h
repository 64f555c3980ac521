/* Pictures that are slow to paint, kept for all threads until the room is needed. */
#pragma once

#include "render/viewport.h"

#include <cairo.h>

typedef struct {
    guint64 revision; /* of the node, or a hash of those of several */
    BtView view;
    BtVec corner;
    guint64 variant; /* tells apart what else is alike, such as blocks of two sizes */
} BtBlockKey;

/* Takes one more value into a hash. */
static inline guint64 bt_block_hash(guint64 hash, guint64 value)
{
    hash = (hash ^ value ^ (value >> 32)) * 0x9e3779b97f4a7c15U + 1;
    return hash ^ (hash >> 29);
}

/* Gives a surface of the caller's own over the shared pixels. On a miss one thread runs `paint`,
 * which gives an image, and any others wait for it. */
cairo_surface_t *bt_block_cache_get(const BtBlockKey *key, cairo_surface_t *(*paint)(void *data),
                                    void *data);
