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
    GtkIMContext *input_method; /* only while typing */
};

void bt_canvas_add_controllers(BtCanvas *self);
void bt_canvas_follow_typing(BtCanvas *self);
/* Whether the text tool has used the key. */
bool bt_canvas_type_key(BtCanvas *self, GdkEvent *event, BtModifiers modifiers);
