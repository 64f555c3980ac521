/* Rectangles, ellipses, polygons and stars. */
#pragma once

#include "tools/editor.h"

typedef enum {
    BT_STARTER_ELLIPSE,
    BT_STARTER_RECTANGLE,
    BT_STARTER_POLYGON,
    BT_STARTER_STAR
} BtStarter;

/* The height of a regular one over its width. */
double bt_starter_aspect(const BtEditor *editor, BtStarter kind);
/* Both add one and select it, in an open step: filling a box, or in a handy size about a place. */
void bt_add_starter_in(BtEditor *editor, BtStarter kind, BtBox box);
void bt_add_starter_at(BtEditor *editor, BtStarter kind, const BtVec *centre_or_null);
