#include "render/tiles.h"

#include "render/batch.h"

/* Device pixels that a tile's content may move before it is repainted. */
#define MAX_DRIFT 0.02
#define WHOLE_TILE ((BtBox){0, 0, BT_TILE_SIZE, BT_TILE_SIZE})

typedef struct {
    cairo_surface_t *picture; /* NULL until painted, or until a stand-in is made */
    cairo_surface_t *shown;   /* the picture with its marks */
    guint64 marks_hash;
    BtBox dirty;   /* must be repainted */
    BtBox drifted; /* has moved by `drift` at most */
    double drift;
    bool painted; /* the picture is no stand-in */
    bool exact;
    bool queued; /* in the batch under way */
    int depth;
} Tile;

/* Tile (0, 0) has its corner on the page's origin, so a pan keeps the tiles that stay in sight. */
typedef struct {
    Tile *tiles;
    gint64 column, row;
    int columns, rows;
    double scale;
} Grid;

struct BtTiles {
    Grid grid;
    Grid backdrop; /* the last sharp picture, while a new zoom is painted */
    BtVec offset;
    BtStage stage;
    BtBatch *batch;
    bool settling;
    void (*wake)(void *data);
    void *data;
};

static int count_tiles(const Grid *grid)
{
    return grid->columns * grid->rows;
}

static BtVec tile_origin(const Grid *grid, int index)
{
    gint64 column = grid->column + index % grid->columns, row = grid->row + index / grid->columns;
    return bt_vec((double)column * BT_TILE_SIZE, (double)row * BT_TILE_SIZE);
}

static Tile *find_tile(const Grid *grid, gint64 column, gint64 row)
{
    column -= grid->column;
    row -= grid->row;
    return column >= 0 && column < grid->columns && row >= 0 && row < grid->rows
               ? &grid->tiles[row * grid->columns + column]
               : NULL;
}

static BtBox grid_box(const Grid *grid)
{
    double x = (double)grid->column * BT_TILE_SIZE, y = (double)grid->row * BT_TILE_SIZE;
    return (BtBox){x, y, x + grid->columns * BT_TILE_SIZE, y + grid->rows * BT_TILE_SIZE};
}

static void set_picture(Tile *tile, cairo_surface_t *picture)
{
    cairo_surface_destroy(tile->picture);
    g_clear_pointer(&tile->shown, cairo_surface_destroy);
    tile->picture = picture;
}

static void clear_grid(Grid *grid)
{
    for (int i = 0; grid->tiles && i < count_tiles(grid); i++)
        set_picture(&grid->tiles[i], NULL);
    g_free(grid->tiles);
    *grid = (Grid){0};
}

BtTiles *bt_tiles_new(void (*wake)(void *data), void *data)
{
    BtTiles *self = g_new0(BtTiles, 1);
    self->stage = (BtStage){.desk = {230, 230, 230, 1}, .edge = {0, 0, 0, 0.25}};
    self->wake = wake;
    self->data = data;
    return self;
}

/* Only a settling batch, or one for a zoom that is gone, is ever dropped: no damage is lost. */
static void drop_batch(BtTiles *self)
{
    g_clear_pointer(&self->batch, bt_batch_free);
    for (int i = 0; self->grid.tiles && i < count_tiles(&self->grid); i++) {
        self->grid.tiles[i].exact &= !self->grid.tiles[i].queued;
        self->grid.tiles[i].queued = false;
    }
    self->settling = false;
}

void bt_tiles_free(BtTiles *self)
{
    drop_batch(self);
    clear_grid(&self->grid);
    clear_grid(&self->backdrop);
    g_free(self);
}

void bt_tiles_set_stage(BtTiles *self, const BtStage *stage)
{
    if (bt_paint_equal(bt_paint_of(stage->desk), bt_paint_of(self->stage.desk)) &&
        bt_paint_equal(bt_paint_of(stage->edge), bt_paint_of(self->stage.edge)) &&
        stage->show_grid == self->stage.show_grid && stage->outlines == self->stage.outlines &&
        stage->pixel_size == self->stage.pixel_size)
        return;
    self->stage = *stage;
    bt_tiles_damage(&(BtDamage){BT_BOX_EVERYTHING, INFINITY, false}, self);
}

static void damage_tile(Tile *tile, BtBox part, double shift)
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
static bool touched_tiles(const Grid *grid, BtBox box, BtSpan *columns, BtSpan *rows)
{
    BtBox all = grid_box(grid);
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

void bt_tiles_damage(const BtDamage *damage, void *tiles)
{
    BtTiles *self = tiles;
    Grid *grid = &self->grid;
    BtBox box = bt_view_apply_box((BtView){.scale = grid->scale},
                                  bt_box_grow(damage->box, self->stage.pixel_size));
    box = (BtBox){floor(box.x0) - 1, floor(box.y0) - 1, ceil(box.x1) + 1, ceil(box.y1) + 1};
    BtSpan columns, rows;
    if (!grid->tiles || !touched_tiles(grid, box, &columns, &rows))
        return;
    if (self->settling)
        drop_batch(self);
    for (int row = rows.first; row < rows.end; row++)
        for (int i = row * grid->columns + columns.first; i < row * grid->columns + columns.end;
             i++)
            damage_tile(
                &grid->tiles[i],
                bt_box_intersect(shifted(box, bt_vec_scale(tile_origin(grid, i), -1)), WHOLE_TILE),
                damage->shift * grid->scale);
}

static Grid grid_for(const BtViewport *viewport)
{
    BtView view = bt_viewport_device_view(viewport);
    Grid grid = {.column = (gint64)floor(-view.offset.x / BT_TILE_SIZE),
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

static void follow_viewport(BtTiles *self, const BtViewport *viewport)
{
    Grid grid = grid_for(viewport), *old = &self->grid;
    bool zoomed = grid.scale != old->scale;
    self->offset = bt_viewport_device_view(viewport).offset;
    if (!zoomed && grid.column == old->column && grid.row == old->row &&
        grid.columns == old->columns && grid.rows == old->rows)
        return;
    if (zoomed || self->settling)
        drop_batch(self);
    grid.tiles = g_new0(Tile, count_tiles(&grid));
    for (int i = 0; i < count_tiles(&grid); i++) {
        Tile *kept =
            zoomed ? NULL
                   : find_tile(old, grid.column + i % grid.columns, grid.row + i / grid.columns);
        grid.tiles[i] = kept ? *kept : (Tile){.dirty = WHOLE_TILE, .drifted = BT_BOX_EMPTY};
        if (kept)
            *kept = (Tile){0};
    }
    if (zoomed && !self->backdrop.tiles)
        self->backdrop = *old;
    else
        clear_grid(old);
    self->grid = grid;
}

static void start_batch(BtTiles *self, const BtDrawing *drawing, bool settling)
{
    for (int i = 0; i < count_tiles(&self->grid); i++) {
        Tile *tile = &self->grid.tiles[i];
        if (settling ? tile->exact : bt_box_is_empty(tile->dirty))
            continue;
        if (!self->batch)
            self->batch = bt_batch_new(drawing, (BtView){.scale = self->grid.scale}, &self->stage,
                                       (BtPaint){0});
        BtVec origin = tile_origin(&self->grid, i);
        bool whole = settling || !tile->painted || bt_box_encloses(tile->dirty, WHOLE_TILE);
        bt_batch_add(self->batch, (BtPaintJob){.x = (gint64)origin.x,
                                               .y = (gint64)origin.y,
                                               .width = BT_TILE_SIZE,
                                               .height = BT_TILE_SIZE,
                                               .part = whole ? WHOLE_TILE : tile->dirty,
                                               .base = whole ? NULL : tile->picture});
        if (!settling && (whole || bt_box_encloses(tile->dirty, tile->drifted))) {
            tile->drifted = BT_BOX_EMPTY;
            tile->drift = 0;
        }
        tile->dirty = BT_BOX_EMPTY;
        tile->exact = whole;
        tile->queued = true;
    }
    self->settling = settling && self->batch;
    if (self->batch)
        bt_batch_start(self->batch, self->wake, self->data);
}

static void take_batch(BtTiles *self)
{
    for (int i = 0; i < bt_batch_count(self->batch); i++) {
        const BtPaintJob *job = bt_batch_job(self->batch, i);
        Tile *tile = find_tile(&self->grid, job->x / BT_TILE_SIZE, job->y / BT_TILE_SIZE);
        if (!tile || !tile->queued)
            continue;
        set_picture(tile, cairo_surface_reference(job->surface));
        tile->depth = job->base ? MAX(tile->depth, job->depth) : job->depth;
        tile->painted = true;
        tile->queued = false;
        if (self->settling) {
            tile->drifted = BT_BOX_EMPTY;
            tile->drift = 0;
        }
    }
    drop_batch(self);
    clear_grid(&self->backdrop);
}

/* The bare page, under whatever the backdrop has of this place. */
static cairo_surface_t *make_stand_in(const BtTiles *self, const BtPage *page, BtVec origin)
{
    cairo_surface_t *surface =
        cairo_image_surface_create(CAIRO_FORMAT_RGB24, BT_TILE_SIZE, BT_TILE_SIZE);
    cairo_t *cr = cairo_create(surface);
    const Grid *old = &self->backdrop;
    BtView to_tile = {self->grid.scale, bt_vec_scale(origin, -1)};
    BtSpan columns, rows = {0, 0};
    bt_paint_stage(cr, page, &self->stage, to_tile, WHOLE_TILE);
    if (old->tiles) {
        to_tile.scale /= old->scale;
        if (to_tile.scale > 1.0 / BT_TILE_SIZE && to_tile.scale < BT_TILE_SIZE)
            touched_tiles(old, bt_view_invert_box(to_tile, WHOLE_TILE), &columns, &rows);
    }
    for (int row = rows.first; row < rows.end; row++)
        for (int i = row * old->columns + columns.first; i < row * old->columns + columns.end;
             i++) {
            BtVec at = bt_view_apply(to_tile, tile_origin(old, i));
            if (!old->tiles[i].picture)
                continue;
            cairo_identity_matrix(cr);
            cairo_translate(cr, at.x, at.y);
            cairo_scale(cr, to_tile.scale, to_tile.scale);
            cairo_set_source_surface(cr, old->tiles[i].picture, 0, 0);
            cairo_pattern_set_filter(cairo_get_source(cr), CAIRO_FILTER_NEAREST);
            cairo_paint(cr);
        }
    cairo_destroy(cr);
    return surface;
}

bool bt_tiles_update(BtTiles *self, const BtDrawing *drawing, const BtViewport *viewport,
                     gint64 patience)
{
    follow_viewport(self, viewport);
    /* A batch that has already outlasted one frame is not waited for again. */
    if (self->batch && bt_batch_wait(self->batch, MIN(patience, 0)))
        take_batch(self);
    if (!self->batch) {
        start_batch(self, drawing, false);
        if (self->batch && bt_batch_wait(self->batch, patience))
            take_batch(self);
    }
    for (int i = 0; i < count_tiles(&self->grid); i++)
        if (!self->grid.tiles[i].picture)
            set_picture(&self->grid.tiles[i],
                        make_stand_in(self, &drawing->page, tile_origin(&self->grid, i)));
    return !self->batch;
}

void bt_tiles_settle(BtTiles *self, const BtDrawing *drawing)
{
    for (int i = 0; i < count_tiles(&self->grid); i++)
        if (!bt_box_is_empty(self->grid.tiles[i].dirty))
            return;
    if (!self->batch)
        start_batch(self, drawing, true);
}

int bt_tiles_depth(const BtTiles *self)
{
    int depth = 0;
    for (int i = 0; i < count_tiles(&self->grid); i++)
        depth = MAX(depth, self->grid.tiles[i].depth);
    return depth;
}

void bt_tiles_present(BtTiles *self, const BtOverlay *overlay, BtTileFunc func, void *data)
{
    const Grid *grid = &self->grid;
    BtVec corner = bt_vec_add(bt_box_origin(grid_box(grid)), self->offset);
    g_autoptr(BtBins) bins =
        bt_overlay_bin(overlay, corner, BT_TILE_SIZE, grid->columns, grid->rows);
    for (int i = 0; i < count_tiles(grid); i++) {
        Tile *tile = &grid->tiles[i];
        BtVec at = bt_vec_add(tile_origin(grid, i), self->offset);
        guint64 hash = bt_bins_hash(bins, i);
        if (!tile->shown || hash != tile->marks_hash) {
            cairo_surface_destroy(tile->shown);
            tile->shown = bt_bins_compose(bins, i, tile->picture);
            tile->marks_hash = hash;
        }
        func(tile->shown, (int)at.x, (int)at.y, data);
    }
}
