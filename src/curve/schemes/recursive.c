/* Sato's recursive interpolation: each level puts a new point between every two.
 *
 * A stretch depends on six points only, so it is reached by sliding a window of six down the
 * levels. The window holds the five differences between them, divided by their spacing in u. Those
 * converge to the derivative, where differences of positions would drown in rounding. */
#include "curve/schemes/schemes.h"

/* Below the level where tension has died away, this many more leave an error under 1e-12. */
#define FINE_LEVELS 19
/* The limit has no second derivative. What stands for one is the difference at this level. */
#define CURVATURE_LEVEL 4
#define MAX_CONSTRUCTION_DEPTH 8
#define FAR_AWAY 3

typedef struct {
    int gap; /* how many edges lie between the window's middle edge and this end, up to FAR_AWAY */
    bool pinned; /* to `tangent`; else the end is free */
    BtVec tangent;
} End;

typedef struct {
    BtVec origin; /* where edge 2, the middle one, starts */
    BtVec edges[5];
    double sigma[3]; /* of the middle edge and its neighbours, at this level's scale */
    double start, spacing;
    End ends[2];
} Window;

typedef struct {
    Window top;
    BtVec last;
    int levels;
} Recursive;

/* Sato's equation 15, for an edge whose tension at its own scale is σ. */
static double delta(double sigma)
{
    if (fabs(sigma) < 1e-8)
        return 0.125;
    double v = sigma > 0 ? cosh(sigma / 2) : cos(sigma / 2);
    return 1 / (4 * v * (1 + v));
}

/* Supplies the edge just beyond each end of the run. Those further out are never used. */
static void continue_ends(Window *w)
{
    for (int side = 0; side < 2; side++) {
        const End *end = &w->ends[side];
        int direction = side ? 1 : -1, inner = 2 + direction * end->gap;
        if (end->gap >= 2)
            continue;
        BtVec ghost =
            end->pinned ? bt_vec_mix(2, end->tangent, -1, w->edges[inner]) : w->edges[inner];
        for (int k = inner + direction; k >= 0 && k < 5; k += direction)
            w->edges[k] = ghost;
    }
}

/* How the first half of edge k (1 to 3) differs from the whole of it. */
static BtVec detail(const Window *w, int k)
{
    return bt_vec_scale(bt_vec_sub(w->edges[k - 1], w->edges[k + 1]), delta(w->sigma[k - 1]));
}

/* Moves the window one level down, onto the first (0) or second (1) half of its middle edge. */
static void descend(Window *w, int half)
{
    BtVec fine[6];
    for (int k = 1; k <= 3; k++) {
        BtVec d = detail(w, k);
        fine[2 * k - 2] = bt_vec_add(w->edges[k], d);
        fine[2 * k - 1] = bt_vec_sub(w->edges[k], d);
    }
    for (int k = 0; k < 5; k++)
        w->edges[k] = fine[k + half];
    w->sigma[half ? 0 : 2] = w->sigma[1];
    for (int k = 0; k < 3; k++)
        w->sigma[k] /= 2;
    w->spacing /= 2;
    if (half) {
        w->origin = bt_vec_madd(w->origin, w->spacing, fine[2]);
        w->start += w->spacing;
    }
    w->ends[0].gap = MIN(2 * w->ends[0].gap + half, FAR_AWAY);
    w->ends[1].gap = MIN(2 * w->ends[1].gap + 1 - half, FAR_AWAY);
    continue_ends(w);
}

static void descend_toward(Window *w, double t)
{
    descend(w, t >= w->start + w->spacing / 2);
}

/* The derivative at the start (0) or the end (1) of the middle edge: exact once σ is negligible. */
static BtVec tangent(const Window *w, int side)
{
    const BtVec *e = w->edges + side;
    const End *end = &w->ends[side];
    if (end->gap == 0 && end->pinned)
        return end->tangent;
    if (end->gap == 0)
        return bt_vec_mix(7.0 / 6, w->edges[2], -1.0 / 6, w->edges[side ? 1 : 3]);
    return bt_vec_mix(7.0 / 12, bt_vec_add(e[1], e[2]), -1.0 / 12, bt_vec_add(e[0], e[3]));
}

static bool is_plain(const Window *w)
{
    return w->sigma[0] == 0 && w->sigma[1] == 0 && w->sigma[2] == 0;
}

static BtVec bend(const Window *w, double t)
{
    BtVec first = bt_vec_sub(w->edges[2], w->edges[1]),
          second = bt_vec_sub(w->edges[3], w->edges[2]);
    return bt_vec_scale(bt_vec_lerp(first, second, (t - w->start) / w->spacing), 1 / w->spacing);
}

static BtJet eval(const BtPiece *piece, double t)
{
    const Recursive *self = BT_PIECE_DATA(const Recursive, piece);
    Window w = self->top;
    BtJet jet = {0};
    for (int level = 1; level <= self->levels; level++) {
        descend_toward(&w, t);
        if (level == CURVATURE_LEVEL)
            jet.d2 = bend(&w, t);
        if (level >= CURVATURE_LEVEL && (t == w.start || t == 1) && is_plain(&w))
            break;
    }
    double s = (t - w.start) / w.spacing;
    BtVec d0 = tangent(&w, 0), d1 = tangent(&w, 1);
    BtCubic local = bt_cubic_hermite(bt_vec(0, 0), d0, w.edges[2], d1);
    BtJet within = bt_cubic_eval(&local, s);
    jet.p = t == 1 ? self->last : bt_vec_madd(w.origin, w.spacing, within.p);
    jet.d1 = within.d1;
    return jet;
}

/* One level is made outright. From there on δ stays under 1/4, so each level at least halves
 * the second differences, and the new points' offsets sum to 2δ times the largest of them. */
static BtHull hull(const BtPiece *piece, const BtPieceSample *a, const BtPieceSample *b)
{
    Window w = BT_PIECE_DATA(const Recursive, piece)->top;
    while (w.spacing > b->t - a->t)
        descend_toward(&w, a->t);
    Window halves[2] = {w, w};
    double most = 0;
    for (int half = 0; half < 2; half++) {
        descend(&halves[half], half);
        for (int k = 0; k < 4; k++) {
            double second = bt_vec_distance(halves[half].edges[k], halves[half].edges[k + 1]);
            most = MAX(most, second);
        }
    }
    double largest_delta = w.sigma[1] < 0 ? delta(halves[0].sigma[1]) : 0.125;
    return (BtHull){
        {halves[1].origin, halves[1].origin}, 1, 2 * largest_delta * most * halves[0].spacing};
}

static const BtPieceClass piece_class = {eval, hull};

static End find_end(const BtCurve *curve, int interval, int side)
{
    End end = {0};
    for (; end.gap < FAR_AWAY - 1; end.gap++) {
        int point = side ? interval + 1 + end.gap : interval - end.gap;
        if (bt_curve_breaks_at(curve, point) || bt_point_has_handle(bt_curve_point(curve, point))) {
            end.pinned = bt_curve_pinned_tangent(curve, point, side ? BT_SIDE_IN : BT_SIDE_OUT,
                                                 &end.tangent);
            break;
        }
        end.pinned =
            bt_curve_follows_straight(curve, point, side ? BT_SIDE_IN : BT_SIDE_OUT, &end.tangent);
        if (end.pinned)
            break;
    }
    return end;
}

static Window top_window(const BtCurve *curve, int interval)
{
    Window w = {.origin = bt_curve_pos(curve, interval),
                .spacing = 1,
                .ends = {find_end(curve, interval, 0), find_end(curve, interval, 1)}};
    for (int k = -w.ends[0].gap; k <= w.ends[1].gap; k++) {
        w.edges[2 + k] = bt_curve_chord(curve, interval + k);
        if (abs(k) <= 1)
            w.sigma[1 + k] = bt_curve_point(curve, interval + k)->tension;
    }
    continue_ends(&w);
    return w;
}

static void load(const BtCurve *curve, int interval, BtPiece *piece)
{
    if (curve->points[interval].tension == BT_STRAIGHT) {
        bt_piece_init_line(piece, bt_curve_pos(curve, interval), bt_curve_pos(curve, interval + 1));
        return;
    }
    Recursive *self = BT_PIECE_DATA(Recursive, piece);
    piece->klass = &piece_class;
    self->top = top_window(curve, interval);
    self->last = bt_curve_pos(curve, interval + 1);
    double tightest = 1;
    for (int k = 0; k < 3; k++)
        if (self->top.sigma[k] != BT_STRAIGHT)
            tightest = MAX(tightest, self->top.sigma[k]);
    self->levels = FINE_LEVELS + ilogb(tightest);
}

static void collect(const Window *w, int depth, BtVec **next)
{
    if (depth == 0)
        *(*next)++ = w->origin;
    for (int half = 0; depth > 0 && half < 2; half++) {
        Window below = *w;
        descend(&below, half);
        collect(&below, depth - 1, next);
    }
}

static void construct(const BtCurve *curve, int interval, double t, int depth, BtLadderFunc emit,
                      void *data)
{
    Window top = top_window(curve, interval);
    for (int level = 0; level <= MIN(depth, MAX_CONSTRUCTION_DEPTH); level++) {
        BtVec points[(1 << MAX_CONSTRUCTION_DEPTH) + 1], *next = points;
        collect(&top, level, &next);
        *next++ = bt_curve_pos(curve, interval + 1);
        emit(level, points, (int)(next - points), data);
    }
}

static int continuity(const BtCurve *curve)
{
    return 1;
}

const BtScheme bt_scheme_recursive = {
    .name = "recursive",
    .title = N_("Recursive"),
    .summary = N_("Halves each interval again and again; best for even spacing."),
    .flags = BT_SCHEME_INTERPOLATES | BT_SCHEME_TENSION | BT_SCHEME_HANDLES | BT_SCHEME_CIRCLES,
    .params = {&bt_param_beside_straight},
    .support = 3,
    .continuity = continuity,
    .load = load,
    .construct = construct,
    .constructs_by_depth = true,
};
