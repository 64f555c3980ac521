#pragma once

#include "app/canvas/canvas.h"
#include "render/tiles.h"

struct _BtCanvas {
    GtkWidget parent;
    BtEditor *editor;

    BtTiles *tiles;
    GHashTable *nodes; /* from a tile's surface to its render node, as of the last frame */
    GSource *wake;

    guint settle_timer;
    const char *cursor;

    BtVec at; /* the pointer, in the widget */
    BtVec press_at;
    guint32 press_time;
    int clicks;
    bool space_down, panning;
    double pinch_zoom;
};

void bt_canvas_add_controllers(BtCanvas *self);
