#include "render/grid.h"

/* Device pixels that a tile's content may move before it is repainted. */
#define MAX_DRIFT 0.02

BtVec bt_grid_origin(const BtGrid *grid, int index)
{
    gint64 column = grid->column + index % grid->columns, row = grid->row + index / grid->columns;
    return bt_vec((double)column * BT_TILE_SIZE, (double)row * BT_TILE_SIZE);
}

BtTile *bt_grid_find(const BtGrid *grid, gint64 column, gint64 row)
{
    column -= grid->column;
    row -= grid->row;
    return column >= 0 && column < grid->columns && row >= 0 && row < grid->rows
               ? &grid->tiles[row * grid->columns + column]
               : NULL;
}

BtBox bt_grid_box(const BtGrid *grid)
{
    double x = (double)grid->column * BT_TILE_SIZE, y = (double)grid->row * BT_TILE_SIZE;
    return (BtBox){x, y, x + grid->columns * BT_TILE_SIZE, y + grid->rows * BT_TILE_SIZE};
}

void bt_tile_set_picture(BtTile *tile, cairo_surface_t *picture)
{
    cairo_surface_destroy(tile->picture);
    g_clear_pointer(&tile->shown, cairo_surface_destroy);
    tile->picture = picture;
}

void bt_grid_clear(BtGrid *grid)
{
    for (int i = 0; grid->tiles && i < bt_grid_count(grid); i++)
        bt_tile_set_picture(&grid->tiles[i], NULL);
    g_free(grid->tiles);
    *grid = (BtGrid){0};
}

static void damage_tile(BtTile *tile, BtBox part, double shift)
{
    tile->exact = false;
    if (shift > MAX_DRIFT) {
        tile->dirty = bt_box_union(tile->dirty, part);
        return;
    }
    tile->drifted = bt_box_union(tile->drifted, part);
    tile->drift += shift;
    if (tile->drift > MAX_DRIFT) {
        tile->dirty = bt_box_union(tile->dirty, tile->drifted);
        tile->drifted = BT_BOX_EMPTY;
        tile->drift = 0;
    }
}

/* The rows and columns that a box in pixels touches, counted from the grid's own first tile. */
static bool touched_tiles(const BtGrid *grid, BtBox box, BtSpan *columns, BtSpan *rows)
{
    BtBox all = bt_grid_box(grid);
    box = bt_box_intersect(box, all);
    if (!(box.x0 < box.x1 && box.y0 < box.y1))
        return false;
    *columns = (BtSpan){(int)((box.x0 - all.x0) / BT_TILE_SIZE),
                        (int)ceil((box.x1 - all.x0) / BT_TILE_SIZE)};
    *rows = (BtSpan){(int)((box.y0 - all.y0) / BT_TILE_SIZE),
                     (int)ceil((box.y1 - all.y0) / BT_TILE_SIZE)};
    return true;
}

static BtBox shifted(BtBox box, BtVec by)
{
    return bt_view_apply_box((BtView){1, by}, box);
}

bool bt_grid_damage(BtGrid *grid, BtBox area, double shift)
{
    BtBox box = bt_view_apply_box((BtView){.scale = grid->scale}, area);
    box = (BtBox){floor(box.x0) - 1, floor(box.y0) - 1, ceil(box.x1) + 1, ceil(box.y1) + 1};
    BtSpan columns, rows;
    if (!grid->tiles || !touched_tiles(grid, box, &columns, &rows))
        return false;
    for (int row = rows.first; row < rows.end; row++)
        for (int i = row * grid->columns + columns.first; i < row * grid->columns + columns.end;
             i++)
            damage_tile(&grid->tiles[i],
                        bt_box_intersect(shifted(box, bt_vec_scale(bt_grid_origin(grid, i), -1)),
                                         BT_WHOLE_TILE),
                        shift * grid->scale);
    return true;
}

BtGrid bt_grid_for(const BtViewport *viewport)
{
    BtView view = bt_viewport_device_view(viewport);
    BtGrid grid = {.column = (gint64)floor(-view.offset.x / BT_TILE_SIZE),
                   .row = (gint64)floor(-view.offset.y / BT_TILE_SIZE),
                   .scale = view.scale};
    /* At a fractional scale the widget may start within its first pixel, and reach one further. */
    BtVec size = bt_vec_scale(bt_vec(viewport->width, viewport->height), viewport->density);
    double spare = viewport->density != floor(viewport->density);
    grid.columns =
        (int)((gint64)ceil((size.x + spare - view.offset.x) / BT_TILE_SIZE) - grid.column);
    grid.rows = (int)((gint64)ceil((size.y + spare - view.offset.y) / BT_TILE_SIZE) - grid.row);
    return grid;
}

void bt_grid_fill(BtGrid *grid, BtGrid *old)
{
    grid->tiles = g_new0(BtTile, bt_grid_count(grid));
    for (int i = 0; i < bt_grid_count(grid); i++) {
        BtTile *kept =
            old->scale == grid->scale
                ? bt_grid_find(old, grid->column + i % grid->columns, grid->row + i / grid->columns)
                : NULL;
        grid->tiles[i] = kept ? *kept : (BtTile){.dirty = BT_WHOLE_TILE, .drifted = BT_BOX_EMPTY};
        if (kept)
            *kept = (BtTile){0};
    }
}

void bt_grid_paint_scaled(const BtGrid *grid, cairo_t *cr, BtView to_tile)
{
    BtSpan columns, rows = {0, 0};
    if (grid->tiles) {
        to_tile.scale /= grid->scale;
        if (to_tile.scale > 1.0 / BT_TILE_SIZE && to_tile.scale < BT_TILE_SIZE)
            touched_tiles(grid, bt_view_invert_box(to_tile, BT_WHOLE_TILE), &columns, &rows);
    }
    for (int row = rows.first; row < rows.end; row++)
        for (int i = row * grid->columns + columns.first; i < row * grid->columns + columns.end;
             i++) {
            BtVec at = bt_view_apply(to_tile, bt_grid_origin(grid, i));
            if (!grid->tiles[i].picture)
                continue;
            cairo_identity_matrix(cr);
            cairo_translate(cr, at.x, at.y);
            cairo_scale(cr, to_tile.scale, to_tile.scale);
            cairo_set_source_surface(cr, grid->tiles[i].picture, 0, 0);
            cairo_pattern_set_filter(cairo_get_source(cr), CAIRO_FILTER_NEAREST);
            cairo_paint(cr);
        }
}
