/* Collects marks. */
#include "render/overlay.h"

#include "curve/measure/flatten.h"
#include "render/paint.h"

/* Logical pixels beyond the window within which a mark can still show. */
#define MARGIN 16
/* Logical pixels: the room for a label's figure, and its plate's height. */
#define FIGURE_WIDTH 7
#define LABEL_HEIGHT 17

BtOverlay *bt_overlay_new(const BtViewport *viewport)
{
    BtOverlay *self = g_new(BtOverlay, 1);
    *self =
        (BtOverlay){*viewport, g_array_new(FALSE, FALSE, sizeof(BtMark)), g_string_chunk_new(64)};
    return self;
}

void bt_overlay_free(BtOverlay *self)
{
    g_array_unref(self->marks);
    g_string_chunk_free(self->texts);
    g_free(self);
}

static BtBox screen(const BtOverlay *self)
{
    const BtViewport *v = &self->viewport;
    return bt_box_grow((BtBox){0, 0, v->width * v->density, v->height * v->density},
                       MARGIN * v->density);
}

static BtVec to_device(const BtOverlay *self, BtVec p)
{
    return bt_view_apply(bt_viewport_device_view(&self->viewport), p);
}

static void add_line(BtOverlay *self, BtVec a, BtVec b, double width, BtInk ink)
{
    double from = 0, to = 1;
    if (!isfinite(a.x + a.y + b.x + b.y) || !bt_box_clip_segment(screen(self), a, b, &from, &to))
        return;
    BtMark mark = {BT_MARK_LINE,
                   bt_vec_lerp(a, b, from),
                   bt_vec_lerp(a, b, to),
                   width * self->viewport.density,
                   ink,
                   0,
                   NULL};
    g_array_append_val(self->marks, mark);
}

void bt_overlay_line(BtOverlay *self, BtVec from, BtVec to, double width, BtInk ink)
{
    add_line(self, to_device(self, from), to_device(self, to), width, ink);
}

/* Where a line one logical pixel wide is sharp. */
static BtVec crisp(const BtOverlay *self, BtVec p)
{
    double half = lround(self->viewport.density) % 2 ? 0.5 : 0;
    return bt_vec(floor(p.x + 0.5 - half) + half, floor(p.y + 0.5 - half) + half);
}

void bt_overlay_axis(BtOverlay *self, BtAxisLine line, BtInk ink)
{
    BtBox all = screen(self);
    BtVec at = crisp(self, to_device(self, bt_vec(line.at, line.at)));
    if (line.axis == BT_AXIS_VERTICAL)
        add_line(self, bt_vec(at.x, all.y0), bt_vec(at.x, all.y1), 1, ink);
    else
        add_line(self, bt_vec(all.x0, at.y), bt_vec(all.x1, at.y), 1, ink);
}

void bt_overlay_marker(BtOverlay *self, BtMarkKind kind, BtVec at, double radius, BtInk ink,
                       BtInk fill)
{
    at = to_device(self, at);
    if (!bt_box_contains(screen(self), at))
        return;
    /* On a grid of eighths, so that a move too small to see redraws nothing. */
    at =
        kind == BT_MARK_SQUARE ? crisp(self, at) : bt_vec(round(8 * at.x) / 8, round(8 * at.y) / 8);
    BtMark mark = {kind, at, at, radius * self->viewport.density, ink, fill, NULL};
    g_array_append_val(self->marks, mark);
}

void bt_overlay_box(BtOverlay *self, BtBox box, BtInk ink, BtInk fill)
{
    if (bt_box_is_empty(box))
        return;
    BtVec a = crisp(self, bt_box_clamp(screen(self), to_device(self, bt_box_origin(box))));
    BtVec b = crisp(self, bt_box_clamp(screen(self), to_device(self, bt_vec(box.x1, box.y1))));
    BtVec corners[] = {a, {b.x, a.y}, b, {a.x, b.y}, a};
    BtMark inside = {BT_MARK_BOX, a, b, 0, 0, fill, NULL};
    if (fill)
        g_array_append_val(self->marks, inside);
    for (int i = 0; i < 4; i++)
        add_line(self, corners[i], corners[i + 1], 1, ink);
}

void bt_overlay_label(BtOverlay *self, BtVec at, const char *text, BtInk fill)
{
    const BtViewport *v = &self->viewport;
    BtVec size = bt_vec_scale(
        bt_vec(FIGURE_WIDTH * (double)(g_utf8_strlen(text, -1) + 1), LABEL_HEIGHT), v->density);
    at = to_device(self, at);
    if (!bt_box_contains(bt_box_grow(screen(self), size.y), at))
        return;
    at = bt_vec(round(MAX(MIN(at.x, v->width * v->density - size.x), 0)),
                round(MAX(MIN(at.y, v->height * v->density - size.y), 0)));
    BtMark mark = {BT_MARK_LABEL,
                   at,
                   bt_vec_add(at, size),
                   0,
                   0,
                   fill,
                   g_string_chunk_insert(self->texts, text)};
    g_array_append_val(self->marks, mark);
}

void bt_overlay_piece(BtOverlay *self, const BtPiece *piece, double width, BtInk ink)
{
    BtView view = bt_viewport_device_view(&self->viewport);
    g_autoptr(GArray) polyline = bt_polyline_new();
    bt_piece_flatten(piece, 0,
                     &(BtFlattenOptions){BT_PAINT_TOLERANCE / view.scale,
                                         bt_view_invert_box(view, screen(self)), 0},
                     polyline);
    for (guint i = 1; i < polyline->len; i++) {
        const BtVertex *end = bt_polyline_at(polyline, i);
        if (!end->skipped)
            bt_overlay_line(self, end[-1].p, end->p, width, ink);
    }
}

void bt_overlay_intervals(BtOverlay *self, const BtCurve *curve, BtSpan intervals, double width,
                          BtInk ink)
{
    BtBox visible = bt_view_invert_box(bt_viewport_device_view(&self->viewport), screen(self));
    for (int i = intervals.first; i < intervals.end; i++) {
        if (!bt_curve_has_interval(curve, i) ||
            !bt_box_touches(curve->tree.boxes[bt_curve_wrap(curve, i)], visible))
            continue;
        BtPiece piece;
        bt_curve_load(curve, i, &piece);
        bt_overlay_piece(self, &piece, width, ink);
    }
}
