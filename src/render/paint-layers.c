/* A group that holds the focus: its members under and over that come from the cache, a tile's worth
 * at a time. A layer is known by the revisions of what is in it, so no edit has to say that it is
 * outdated. */
#include "render/block-cache.h"
#include "render/painter.h"

typedef struct {
    BtPainter *painter;
    const BtNode *group;
    BtBox tile, visible; /* in pixels, and on the page */
    GArray *positions;   /* of the members that touch the tile */
    BtSpan run;          /* indices into those */
} Layering;

static bool note_member(BtBox box, int first, int end, bool leaf, void *data)
{
    Layering *self = data;
    if (!bt_box_touches(box, self->visible))
        return false;
    if (leaf)
        g_array_append_val(self->positions, first);
    return true;
}

static int member_at(const Layering *self, int index)
{
    return bt_node_member(self->group, g_array_index(self->positions, int, index));
}

static const BtNode *node_at(const Layering *self, int index)
{
    return bt_drawing_node(self->painter->drawing, member_at(self, index));
}

static int count_before(const Layering *self, int position)
{
    int count = 0;
    while (count < (int)self->positions->len &&
           g_array_index(self->positions, int, count) < position)
        count++;
    return count;
}

static void paint_run(const Layering *self, BtPainter *painter, BtSpan run)
{
    BtBox visible = bt_view_invert_box(painter->view, painter->clip);
    for (int i = run.first; i < run.end; i++)
        if (bt_box_touches(node_at(self, i)->rough_bounds, visible))
            bt_painter_walk(painter, member_at(self, i));
}

static cairo_surface_t *make_layer(void *data)
{
    const Layering *self = data;
    BtPainter painter = *self->painter;
    cairo_surface_t *surface =
        cairo_image_surface_create(CAIRO_FORMAT_ARGB32, (int)self->tile.x1, (int)self->tile.y1);
    painter.cr = cairo_create(surface);
    painter.clip = bt_box_grow(self->tile, 1);
    painter.focus = NULL;
    cairo_set_tolerance(painter.cr, BT_PAINT_TOLERANCE);
    paint_run(self, &painter, self->run);
    cairo_destroy(painter.cr);
    return surface;
}

static void paint_layer(Layering *self, BtSpan run)
{
    BtBlockKey key = {.view = self->painter->view};
    if (run.first == run.end)
        return;
    for (int i = run.first; i < run.end; i++)
        key.revision = bt_block_hash(key.revision, node_at(self, i)->revision);
    self->run = run;
    cairo_surface_t *layer = bt_block_cache_get(&key, make_layer, self);
    cairo_set_source_surface(self->painter->cr, layer, 0, 0);
    cairo_paint(self->painter->cr);
    cairo_surface_destroy(layer);
}

void bt_paint_around_focus(BtPainter *painter, const BtNode *group, BtSpan focus, bool isolated)
{
    cairo_surface_t *target = cairo_get_target(painter->cr);
    g_autoptr(GArray) positions = g_array_new(FALSE, FALSE, sizeof(int));
    BtBox tile = {0, 0, cairo_image_surface_get_width(target),
                  cairo_image_surface_get_height(target)};
    Layering self = {.painter = painter,
                     .group = group,
                     .tile = tile,
                     .visible = bt_view_invert_box(painter->view, bt_box_grow(tile, 1)),
                     .positions = positions};
    bt_box_tree_visit(&group->boxes, note_member, &self);
    int count = (int)positions->len;
    BtSpan live = {count_before(&self, focus.first), count_before(&self, focus.end)};
    /* A member with a blend mode needs all that is under it, and a layer has only itself. */
    for (int i = 0; i < count; i++) {
        if (node_at(&self, i)->blends && !isolated)
            live.first = MIN(live.first, i);
        if (node_at(&self, i)->blends && i >= live.end)
            live.end = i + 1;
    }
    paint_layer(&self, (BtSpan){0, live.first});
    paint_run(&self, painter, live);
    paint_layer(&self, (BtSpan){live.end, count});
}
