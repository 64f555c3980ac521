#include "tools/insight.h"

#include "curve/measure/measure.h"
#include "tools/controls.h"
#include "tools/ink.h"

/* With more intervals than this in sight, there is no room to show anything between the points. */
#define MAX_INTERVALS 2000
/* Pixels. At scale 0 a circle as large as the page has teeth of TOOTH; none is over MAX_TOOTH. */
#define TOOTH_GAP 6
#define TOOTH 14
#define MAX_TOOTH 140
#define MAX_TEETH 256
/* The line along the tips has this many steps from one tooth to the next. */
#define TIP_STEPS 3
#define INFLECTION_STEPS 30
/* Pixels: the radius of the ring round an open end, which leaves the end itself to be seen. */
#define END_RADIUS 8

typedef struct {
    BtOverlay *overlay;
    double scale, cap; /* page units for each unit of curvature, and at most */
    double flat;       /* curvature under this is noise */
    int sign;          /* of the last curvature that was not */
    double sign_t;     /* where that was, in the piece at hand; 0 if in an earlier one */
} Comb;

static void mark_inflection(const Comb *self, const BtPiece *piece, double low, double high)
{
    for (int step = 0; step < INFLECTION_STEPS; step++) {
        double middle = (low + high) / 2;
        BtJet jet = bt_piece_eval(piece, middle);
        if (bt_jet_curvature(&jet) * self->sign > 0)
            low = middle;
        else
            high = middle;
    }
    bt_overlay_marker(self->overlay, BT_MARK_DISC, bt_piece_eval(piece, high).p, 6,
                      BT_INK_INFLECTION, 0);
}

static void comb_piece(Comb *self, const BtPiece *piece)
{
    BtRuler ruler;
    BtVec tips[TIP_STEPS * MAX_TEETH + 1];
    bt_ruler_init(&ruler, piece);
    double length = ruler.length[BT_RULER_STEPS];
    int steps = TIP_STEPS *
                (int)CLAMP(length * self->overlay->viewport.view.scale / TOOTH_GAP, 2, MAX_TEETH);
    self->sign_t = 0;
    for (int k = 0; k <= steps; k++) {
        double t = bt_ruler_find(&ruler, length * k / steps);
        BtJet jet = bt_piece_eval(piece, t);
        double curvature = bt_jet_curvature(&jet),
               tooth = CLAMP(curvature * self->scale, -self->cap, self->cap);
        tips[k] = bt_vec_madd(jet.p, -tooth, bt_vec_perp(bt_vec_unit(jet.d1)));
        if (k % TIP_STEPS == 0)
            bt_overlay_line(self->overlay, jet.p, tips[k], 1, BT_INK_COMB);
        if (curvature * self->sign < -self->flat)
            mark_inflection(self, piece, self->sign_t, t);
        if (fabs(curvature) > self->flat) {
            self->sign = curvature > 0 ? 1 : -1;
            self->sign_t = t;
        }
    }
    for (int k = 0; k < steps; k++)
        bt_overlay_line(self->overlay, tips[k], tips[k + 1], 1, BT_INK_INFLECTION);
}

static void draw_comb(BtEditor *editor, BtOverlay *overlay, const BtCurve *curve,
                      const BtIndexSet *intervals)
{
    /* The page's size, not the curve's, so that the teeth hold still while a point is dragged. */
    const BtPage *page = bt_document_page(editor->document);
    double size = MIN(page->width, page->height);
    Comb comb = {.overlay = overlay,
                 .scale = bt_editor_pixels(editor, TOOTH) * size / 2 *
                          pow(10, editor->options.comb_scale),
                 .cap = bt_editor_pixels(editor, MAX_TOOTH),
                 .flat = 1e-6 / size};
    BT_INDEX_SET_FOREACH (i, intervals) {
        BtPiece piece;
        if (!bt_index_set_contains(intervals, i - 1) || curve->points[i].corner)
            comb.sign = 0;
        bt_curve_load(curve, i, &piece);
        comb_piece(&comb, &piece);
    }
}

typedef struct {
    BtOverlay *overlay;
    int last; /* the level to stress, or -1 to show all alike */
} Ladder;

static void draw_level(int level, const BtVec *points, int count, void *data)
{
    static const BtInk inks[] = {0x77767bff, 0xe66100ff, 0x2190a4ff,
                                 0x9141acff, 0xc88800ff, 0xd56199ff};
    const Ladder *self = data;
    BtInk ink = inks[level % G_N_ELEMENTS(inks)];
    bool stressed = self->last < 0 || level == self->last;
    for (int i = 1; i < count; i++)
        bt_overlay_line(self->overlay, points[i - 1], points[i], 1,
                        stressed ? ink : (ink & 0xffffff00) | 0x70);
    for (int i = 0; stressed && i < count && count <= 33; i++)
        bt_overlay_marker(self->overlay, BT_MARK_DISC, points[i], count == 1 ? 4.5 : 2.5, 0, ink);
}

static void construct(BtEditor *editor, BtOverlay *overlay, const BtCurve *curve, int interval,
                      double t)
{
    const BtScheme *scheme = curve->settings.scheme;
    int depth = (int)editor->options.depth;
    curve = bt_curve_resolve(curve, &interval);
    scheme->construct(curve, interval, t, depth, draw_level,
                      &(Ladder){overlay, scheme->constructs_by_depth ? depth : -1});
}

/* A ladder stands at the place nearest to the pointer, or else in the first interval. */
static void draw_construction(BtEditor *editor, BtOverlay *overlay, const BtCurve *curve,
                              const BtIndexSet *intervals)
{
    const BtScheme *scheme = curve->settings.scheme;
    if (!scheme->construct || intervals->n_spans == 0)
        return;
    if (scheme->constructs_by_depth) {
        BT_INDEX_SET_FOREACH (i, intervals)
            construct(editor, overlay, curve, i, 0);
        return;
    }
    BtNearest nearest = {.interval = intervals->spans[0].first, .t = 0.5, .distance = INFINITY};
    if (editor->pointer_inside)
        bt_curve_nearest(curve, editor->pointer.pos, bt_editor_pixels(editor, 0.1), &nearest);
    construct(editor, overlay, curve, nearest.interval, nearest.t);
}

bool bt_editor_influence(const BtEditor *editor, BtInfluence *influence, int *point)
{
    BtCurveRef ref;
    if (!bt_editor_single_point(editor, &ref, point) || bt_editor_curve(editor, ref)->n_points < 2)
        return false;
    const BtCurve *curve = bt_editor_curve(editor, ref);
    *influence = bt_curve_influence(
        curve, *point, MIN((int)editor->options.influence_order, bt_curve_handle_order(curve)));
    return true;
}

/* Ends that share a cell of the screen share a ring, which bounds how many are drawn. */
static void mark_end(BtEditor *editor, BtOverlay *overlay, BtVec end, GHashTable *marked)
{
    BtBox visible =
        bt_box_grow(bt_viewport_visible(&editor->viewport), bt_editor_pixels(editor, END_RADIUS));
    BtVec cell = bt_vec_scale(bt_vec_sub(end, bt_box_origin(visible)),
                              1 / bt_editor_pixels(editor, END_RADIUS));
    if (!bt_box_contains(visible, end) ||
        !g_hash_table_add(marked, GUINT_TO_POINTER((guint)cell.x << 16 | (guint)cell.y)))
        return;
    bt_overlay_marker(overlay, BT_MARK_DISC, end, END_RADIUS + 2, BT_INK_OPEN_END_HALO, 0);
    bt_overlay_marker(overlay, BT_MARK_DISC, end, END_RADIUS + 1, BT_INK_OPEN_END, 0);
    bt_overlay_marker(overlay, BT_MARK_DISC, end, END_RADIUS, BT_INK_OPEN_END, 0);
}

/* A fill closes its curves, so those have no open ends. */
static void draw_open_ends(BtEditor *editor, BtOverlay *overlay)
{
    g_autoptr(GHashTable) marked = g_hash_table_new(NULL, NULL);
    g_autoptr(GArray) ids =
        bt_drawing_list_in(bt_editor_drawing(editor), bt_viewport_visible(&editor->viewport),
                           BT_LIST_LOCKED | BT_LIST_RESULTS);
    BT_IDS_FOREACH (id, ids) {
        const BtNode *node = bt_document_node(editor->document, *id);
        if (!bt_node_draws_curves(node) || node->props.style.fill.on)
            continue;
        for (int i = 0; i < bt_shape_n_drawn(node); i++) {
            const BtCurve *curve = bt_shape_drawn(node, i);
            if (curve->settings.closed || curve->n_points < 2)
                continue;
            mark_end(editor, overlay, bt_curve_eval(curve, 0).p, marked);
            mark_end(editor, overlay, bt_curve_eval(curve, curve->n_points - 1).p, marked);
        }
    }
}

void bt_draw_insights(BtEditor *editor, BtOverlay *overlay)
{
    const BtOptions *options = &editor->options;
    g_auto(BtInfluence) influence = {0};
    BtCurveRef ref;
    int room = MAX_INTERVALS, point;
    if (options->show_influence && bt_editor_influence(editor, &influence, &point) &&
        bt_editor_single_point(editor, &ref, &point))
        bt_overlay_intervals(overlay, bt_editor_curve(editor, ref), influence.support, 12,
                             BT_INK_INFLUENCE);
    if (options->show_open_ends)
        draw_open_ends(editor, overlay);
    if (!options->show_comb && !options->show_construction)
        return;
    BT_SELECTION_FOREACH (item, bt_editor_selection(editor)) {
        const BtCurve *curve = bt_editor_curve(editor, item->ref);
        g_auto(BtIndexSet) intervals = {0};
        if (!bt_curve_visible_leaves(curve, bt_viewport_visible(&editor->viewport), room,
                                     &intervals))
            continue;
        bt_index_set_remove(&intervals, bt_curve_n_intervals(curve), G_MAXINT);
        room -= bt_index_set_count(&intervals);
        if (options->show_comb)
            draw_comb(editor, overlay, curve, &intervals);
        if (options->show_construction)
            draw_construction(editor, overlay, curve, &intervals);
    }
}
