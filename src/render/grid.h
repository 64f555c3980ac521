/* The tiles in sight, and which parts of them are out of date. For tiles.c. */
#pragma once

#include "render/batch.h"
#include "render/tiles.h"

#define BT_WHOLE_TILE ((BtBox){0, 0, BT_TILE_SIZE, BT_TILE_SIZE})

typedef struct {
    cairo_surface_t *picture; /* NULL until painted, or until a stand-in is made */
    cairo_surface_t *shown;   /* the picture with its marks */
    guint64 marks_hash;
    BtBox dirty;   /* must be repainted */
    BtBox drifted; /* has moved by `drift` at most */
    double drift;
    bool painted; /* the picture is no stand-in */
    bool exact;
    const BtBatch *batch; /* that is painting it, or NULL */
    gint64 painted_at;
    double cost; /* of its last painting, in microseconds for each pixel */
    int depth;
} BtTile;

/* Tile (0, 0) has its corner on the page's origin, so a pan keeps the tiles that stay in sight. */
typedef struct {
    BtTile *tiles;
    gint64 column, row;
    int columns, rows;
    double scale;
} BtGrid;

/* It has no tiles yet. */
BtGrid bt_grid_for(const BtViewport *viewport);
/* Gives it tiles, and takes over those of an old grid that it can use. */
void bt_grid_fill(BtGrid *grid, BtGrid *old);
void bt_grid_clear(BtGrid *grid);

static inline int bt_grid_count(const BtGrid *grid)
{
    return grid->columns * grid->rows;
}

/* Both are in device pixels from the page's origin. */
BtVec bt_grid_origin(const BtGrid *grid, int index);
BtBox bt_grid_box(const BtGrid *grid);
/* NULL if it is out of sight. */
BtTile *bt_grid_find(const BtGrid *grid, gint64 column, gint64 row);

/* Notes that what is in an area of the page has moved by `shift` at most. False if none of that is
 * in sight. */
bool bt_grid_damage(BtGrid *grid, BtBox area, double shift);
/* Paints what it has of a tile at another zoom, to which `to_tile` maps the page. */
void bt_grid_paint_scaled(const BtGrid *grid, cairo_t *cr, BtView to_tile);
/* Takes over the picture, which may be NULL. */
void bt_tile_set_picture(BtTile *tile, cairo_surface_t *picture);
