/* Small pictures of nodes, painted in another thread. */
#pragma once

#include "doc/drawing.h"

#include <gtk/gtk.h>

/* Logical pixels. */
#define BT_THUMBNAIL_SIZE 24

typedef struct BtThumbnails BtThumbnails;

/* `ready` is called when there are new ones. */
BtThumbnails *bt_thumbnails_new(void (*ready)(void *data), void *data);
void bt_thumbnails_free(BtThumbnails *self);
/* The node's picture as it is now, or NULL. */
GdkPaintable *bt_thumbnails_get(BtThumbnails *self, const BtNode *node);
/* Starts on those of some nodes that are missing, unless it is busy. */
void bt_thumbnails_request(BtThumbnails *self, const BtDrawing *drawing, const GArray *ids,
                           int scale);
