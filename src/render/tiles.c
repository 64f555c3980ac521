#include "render/tiles.h"

#include "render/grid.h"

/* Device pixels from the pointer. Tiles this near are painted first, and waited for. */
#define NEAR 96
/* Microseconds. If all the tiles will take no longer, they are shown in the same frame. */
#define BRIEF 5000
#define SMALL_PART 16

struct BtTiles {
    BtGrid grid;
    BtGrid backdrop; /* the last sharp picture, while a new zoom is painted */
    BtVec offset;
    BtStage stage;
    GPtrArray *batches; /* all but the last are stopped, and only finish what they had begun */
    bool settling;
    bool outdated; /* there has been damage since the last batch began */
    void (*wake)(void *data);
    void *data;
};

BtTiles *bt_tiles_new(void (*wake)(void *data), void *data)
{
    BtTiles *self = g_new0(BtTiles, 1);
    self->stage = (BtStage){.desk = {230, 230, 230, 1}, .edge = {0, 0, 0, 0.25}};
    self->batches = g_ptr_array_new_with_free_func((GDestroyNotify)bt_batch_free);
    self->wake = wake;
    self->data = data;
    return self;
}

/* Only a settling batch, or those for a zoom that is gone, are ever dropped: no damage is lost. */
static void drop_batches(BtTiles *self)
{
    g_ptr_array_set_size(self->batches, 0);
    for (int i = 0; i < bt_grid_count(&self->grid); i++) {
        self->grid.tiles[i].exact &= !self->grid.tiles[i].batch;
        self->grid.tiles[i].batch = NULL;
    }
    self->settling = false;
}

void bt_tiles_free(BtTiles *self)
{
    g_ptr_array_unref(self->batches);
    bt_grid_clear(&self->grid);
    bt_grid_clear(&self->backdrop);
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

void bt_tiles_damage(const BtDamage *damage, void *tiles)
{
    BtTiles *self = tiles;
    if (!bt_grid_damage(&self->grid, bt_box_grow(damage->box, self->stage.pixel_size),
                        damage->shift))
        return;
    self->outdated = true;
    if (self->settling)
        drop_batches(self);
}

static void follow_viewport(BtTiles *self, const BtViewport *viewport)
{
    BtGrid grid = bt_grid_for(viewport), *old = &self->grid;
    bool zoomed = grid.scale != old->scale;
    self->offset = bt_viewport_device_view(viewport).offset;
    if (!zoomed && grid.column == old->column && grid.row == old->row &&
        grid.columns == old->columns && grid.rows == old->rows)
        return;
    if (zoomed || self->settling)
        drop_batches(self);
    bt_grid_fill(&grid, old);
    if (zoomed && !self->backdrop.tiles)
        self->backdrop = *old;
    else
        bt_grid_clear(old);
    self->grid = grid;
}

/* NULL if the tile has gone out of sight since, or has the job's result already. */
static BtTile *tile_awaiting(const BtTiles *self, const BtBatch *batch, const BtPaintJob *job)
{
    BtTile *tile = bt_grid_find(&self->grid, job->x / BT_TILE_SIZE, job->y / BT_TILE_SIZE);
    return tile && tile->batch == batch ? tile : NULL;
}

/* In pixels, of which even a tiny part costs as much as some. */
static double work_of(BtBox part)
{
    return (part.x1 - part.x0 + SMALL_PART) * (part.y1 - part.y0 + SMALL_PART);
}

static void take_result(BtTile *tile, const BtPaintJob *job)
{
    bt_tile_set_picture(tile, cairo_surface_reference(job->surface));
    tile->depth = job->base ? MAX(tile->depth, job->depth) : job->depth;
    tile->painted = true;
    tile->batch = NULL;
    tile->painted_at = g_get_monotonic_time();
    tile->cost = (double)job->microseconds / work_of(job->part);
    if (tile->exact) {
        tile->drifted = BT_BOX_EMPTY;
        tile->drift = 0;
    }
}

static void take_results(BtTiles *self)
{
    for (guint k = self->batches->len; k-- > 0;) {
        BtBatch *batch = self->batches->pdata[k];
        bool over = bt_batch_wait(batch, bt_batch_count(batch), 0);
        for (int i = 0; i < bt_batch_count(batch); i++) {
            const BtPaintJob *job = bt_batch_job(batch, i);
            BtTile *tile = tile_awaiting(self, batch, job);
            if (tile && bt_batch_has_painted(batch, i))
                take_result(tile, job);
        }
        if (over)
            g_ptr_array_remove_index(self->batches, k);
    }
    self->settling &= self->batches->len > 0;
}

/* What the last batch has not begun is dirty again. */
static void stop_last_batch(BtTiles *self)
{
    if (self->batches->len == 0)
        return;
    BtBatch *batch = self->batches->pdata[self->batches->len - 1];
    for (int i = bt_batch_stop(batch); i < bt_batch_count(batch); i++) {
        const BtPaintJob *job = bt_batch_job(batch, i);
        BtTile *tile = tile_awaiting(self, batch, job);
        if (!tile)
            continue;
        tile->dirty = bt_box_union(tile->dirty, job->part);
        tile->exact = false;
        tile->batch = NULL;
    }
}

static BtBatch *add_batch(BtTiles *self, const BtDrawing *drawing)
{
    BtBatch *batch =
        bt_batch_new(drawing, (BtView){.scale = self->grid.scale}, &self->stage, (BtPaint){0});
    g_ptr_array_add(self->batches, batch);
    return batch;
}

/* The focus may be NULL. */
static void add_job(BtTiles *self, BtBatch *batch, int index, BtFocus *focus)
{
    BtTile *tile = &self->grid.tiles[index];
    BtVec origin = bt_grid_origin(&self->grid, index);
    bool whole = self->settling || bt_box_encloses(tile->dirty, BT_WHOLE_TILE);
    BtPaintJob job = {.x = (gint64)origin.x,
                      .y = (gint64)origin.y,
                      .width = BT_TILE_SIZE,
                      .height = BT_TILE_SIZE,
                      .part = whole ? BT_WHOLE_TILE : tile->dirty,
                      .base = whole ? NULL : tile->picture,
                      .focus = tile->painted ? focus : NULL};
    bt_batch_add(batch, job);
    if (!self->settling && bt_box_encloses(job.part, tile->drifted)) {
        tile->drifted = BT_BOX_EMPTY;
        tile->drift = 0;
    }
    tile->dirty = BT_BOX_EMPTY;
    tile->exact = whole && !job.focus;
    tile->batch = batch;
}

static bool needs_job(const BtTile *tile)
{
    return !tile->batch && !bt_box_is_empty(tile->dirty);
}

typedef struct {
    int index;
    double distance; /* of its dirty part from the pointer */
    gint64 painted_at;
} Turn;

/* Beyond the near ones the oldest come first, so that all get their turn in a long drag. */
static int compare_turns(const void *first, const void *second)
{
    const Turn *a = first, *b = second;
    if (a->distance > NEAR && b->distance > NEAR && a->painted_at != b->painted_at)
        return a->painted_at < b->painted_at ? -1 : 1;
    return (a->distance > b->distance) - (a->distance < b->distance);
}

static GArray *list_turns(const BtGrid *grid, BtVec pointer)
{
    GArray *turns = g_array_new(FALSE, FALSE, sizeof(Turn));
    for (int i = 0; i < bt_grid_count(grid); i++) {
        const BtTile *tile = &grid->tiles[i];
        BtVec place = bt_vec_sub(bt_vec_scale(pointer, grid->scale), bt_grid_origin(grid, i));
        Turn turn = {i, bt_box_distance(tile->dirty, place), tile->painted_at};
        if (needs_job(tile))
            g_array_append_val(turns, turn);
    }
    g_array_sort(turns, compare_turns);
    return turns;
}

/* The tiles' last costs say whether the frame waits for all of them, for the near ones, or would
 * wait in vain. */
static void paint_dirty(BtTiles *self, const BtDrawing *drawing, const BtAttention *attention,
                        gint64 patience)
{
    g_autoptr(GArray) turns = list_turns(&self->grid, attention->pointer);
    g_autoptr(BtFocus) focus =
        attention->selection ? bt_focus_new(drawing, attention->selection) : NULL;
    BtBatch *batch = add_batch(self, drawing);
    double time = 0, near_time = 0, cores = g_get_num_processors();
    int near = 0;
    for (guint i = 0; i < turns->len; i++) {
        const Turn *turn = &g_array_index(turns, Turn, i);
        add_job(self, batch, turn->index, focus);
        time +=
            self->grid.tiles[turn->index].cost * work_of(bt_batch_job(batch, (int)i)->part) / cores;
        if (turn->distance <= NEAR) {
            near++;
            near_time = time;
        }
    }
    bt_batch_start(batch, self->wake, self->data);
    if (patience < 0 || time <= BRIEF)
        bt_batch_wait(batch, bt_batch_count(batch), patience);
    else if (near_time <= (double)patience)
        bt_batch_wait(batch, near, patience);
}

static bool any_tile(const BtGrid *grid, bool (*test)(const BtTile *tile))
{
    for (int i = 0; i < bt_grid_count(grid); i++)
        if (test(&grid->tiles[i]))
            return true;
    return false;
}

static bool is_stand_in(const BtTile *tile)
{
    return !tile->painted;
}

/* The bare page, under whatever the backdrop has of this place. */
static cairo_surface_t *make_stand_in(const BtTiles *self, const BtPage *page, BtVec origin)
{
    cairo_surface_t *surface =
        cairo_image_surface_create(CAIRO_FORMAT_RGB24, BT_TILE_SIZE, BT_TILE_SIZE);
    cairo_t *cr = cairo_create(surface);
    BtView to_tile = {self->grid.scale, bt_vec_scale(origin, -1)};
    bt_paint_stage(cr, page, &self->stage, to_tile, BT_WHOLE_TILE);
    bt_grid_paint_scaled(&self->backdrop, cr, to_tile);
    cairo_destroy(cr);
    return surface;
}

bool bt_tiles_update(BtTiles *self, const BtDrawing *drawing, const BtViewport *viewport,
                     const BtAttention *attention, gint64 patience)
{
    BtAttention idle = {.pointer = bt_box_centre(bt_viewport_visible(viewport))};
    follow_viewport(self, viewport);
    for (guint i = 0; patience < 0 && i < self->batches->len; i++)
        bt_batch_wait(self->batches->pdata[i], G_MAXINT, -1);
    take_results(self);
    if (self->outdated || any_tile(&self->grid, needs_job))
        stop_last_batch(self);
    self->outdated = false;
    if (any_tile(&self->grid, needs_job)) {
        paint_dirty(self, drawing, attention ? attention : &idle, patience);
        take_results(self);
    }
    for (int i = 0; i < bt_grid_count(&self->grid); i++)
        if (!self->grid.tiles[i].picture)
            bt_tile_set_picture(
                &self->grid.tiles[i],
                make_stand_in(self, &drawing->page, bt_grid_origin(&self->grid, i)));
    if (!any_tile(&self->grid, is_stand_in))
        bt_grid_clear(&self->backdrop);
    return self->batches->len == 0;
}

static bool is_inexact(const BtTile *tile)
{
    return !tile->exact;
}

void bt_tiles_settle(BtTiles *self, const BtDrawing *drawing)
{
    if (self->batches->len > 0 || any_tile(&self->grid, needs_job) ||
        !any_tile(&self->grid, is_inexact))
        return;
    self->outdated = false;
    BtBatch *batch = add_batch(self, drawing);
    self->settling = true;
    for (int i = 0; i < bt_grid_count(&self->grid); i++)
        if (is_inexact(&self->grid.tiles[i]))
            add_job(self, batch, i, NULL);
    bt_batch_start(batch, self->wake, self->data);
}

int bt_tiles_depth(const BtTiles *self)
{
    int depth = 0;
    for (int i = 0; i < bt_grid_count(&self->grid); i++)
        depth = MAX(depth, self->grid.tiles[i].depth);
    return depth;
}

void bt_tiles_present(BtTiles *self, const BtOverlay *overlay, BtTileFunc func, void *data)
{
    const BtGrid *grid = &self->grid;
    BtVec corner = bt_vec_add(bt_box_origin(bt_grid_box(grid)), self->offset);
    g_autoptr(BtBins) bins =
        bt_overlay_bin(overlay, corner, BT_TILE_SIZE, grid->columns, grid->rows);
    for (int i = 0; i < bt_grid_count(grid); i++) {
        BtTile *tile = &grid->tiles[i];
        BtVec at = bt_vec_add(bt_grid_origin(grid, i), self->offset);
        guint64 hash = bt_bins_hash(bins, i);
        if (!tile->shown || hash != tile->marks_hash) {
            cairo_surface_destroy(tile->shown);
            tile->shown = bt_bins_compose(bins, i, tile->picture);
            tile->marks_hash = hash;
        }
        func(tile->shown, (int)at.x, (int)at.y, data);
    }
}
