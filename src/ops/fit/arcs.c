/* Free stretches are fitted with cubics first, and each cubic is covered by biarcs: pairs of arcs
 * that share a tangent, and have the cubic's at both ends. */
#include "ops/fit/arcs.h"

/* Of an arc's length: how far a piece may stray from it and still be that arc. */
#define EXACT 1e-8
#define EXACT_SAMPLES 8
/* Of the radius: how far apart two arcs' centres may be. */
#define SAME_CIRCLE 1e-7
/* Of the tolerance. The rest is for the places between the samples. */
#define CUBIC_SHARE 0.2
#define BIARC_SHARE 0.75
#define BIARC_SAMPLES 32
#define BISECTIONS 10
/* In t. Near a cusp no biarc fits, and a line this short stands in. */
#define LEAST_STEP 1e-6
/* Merging stops at a half circle, past which some machines misread a bulge. */
#define MAX_SWEEP (G_PI + 1e-6)

static double radius_of(const BtArc *arc)
{
    return bt_vec_distance(arc->from, arc->to) / (2 * sin(arc->sweep / 2));
}

BtVec bt_arc_centre(const BtArc *arc)
{
    return bt_vec_madd(bt_vec_lerp(arc->from, arc->to, 0.5), 0.5 / tan(arc->sweep / 2),
                       bt_vec_perp(bt_vec_sub(arc->to, arc->from)));
}

static BtVec direction_at(const BtArc *arc, int end)
{
    BtVec chord = bt_vec_unit(bt_vec_sub(arc->to, arc->from));
    double turn = end ? arc->sweep / 2 : -arc->sweep / 2;
    return bt_vec_mix(cos(turn), chord, sin(turn), bt_vec_perp(chord));
}

/* Works without the centre, which a nearly straight arc has very far away. */
static double distance_from(const BtArc *arc, BtVec p)
{
    BtVec offset = bt_vec_sub(p, arc->from), start = direction_at(arc, 0);
    if (bt_vec_dot(offset, start) <= 0 ||
        bt_vec_dot(bt_vec_sub(p, arc->to), direction_at(arc, 1)) >= 0)
        return fmin(bt_vec_length(offset), bt_vec_distance(p, arc->to));
    double curvature = arc->sweep == 0 ? 0 : 1 / radius_of(arc),
           power = curvature * bt_vec_dot(offset, offset) - 2 * bt_vec_cross(start, offset);
    return fabs(power) / (1 + sqrt(fmax(1 + curvature * power, 0)));
}

bool bt_piece_is_arc(const BtPiece *piece, BtArc *arc)
{
    BtVec from = bt_piece_eval(piece, 0).p, to = bt_piece_eval(piece, 1).p,
          middle = bt_piece_eval(piece, 0.5).p;
    double sweep = 2 * bt_vec_angle(bt_vec_sub(middle, from), bt_vec_sub(to, middle)),
           slack = EXACT * bt_vec_distance(from, to) + 1e-13 * bt_vec_magnitude(from);
    *arc = (BtArc){from, to, bt_segment_distance(from, to, middle) <= slack ? 0 : sweep};
    for (int k = 1; k < EXACT_SAMPLES; k++)
        if (!(distance_from(arc, bt_piece_eval(piece, (double)k / EXACT_SAMPLES).p) <= slack))
            return false;
    return fabs(arc->sweep) <= MAX_SWEEP;
}

static bool share_circle(const BtArc *a, const BtArc *b)
{
    return a->sweep * b->sweep > 0 &&
           bt_vec_distance(bt_arc_centre(a), bt_arc_centre(b)) <= SAME_CIRCLE * fabs(radius_of(a));
}

static void add_exact(GArray *arcs, BtArc arc)
{
    BtArc *last = arcs->len ? &g_array_index(arcs, BtArc, arcs->len - 1) : NULL;
    if (bt_vec_equal(arc.from, arc.to))
        return;
    if (last && share_circle(last, &arc) && fabs(last->sweep + arc.sweep) <= MAX_SWEEP) {
        last->to = arc.to;
        last->sweep += arc.sweep;
    } else {
        g_array_append_val(arcs, arc);
    }
}

static GArray *arcs_new(void)
{
    return g_array_new(FALSE, FALSE, sizeof(BtArc));
}

GArray *bt_curve_exact_arcs(const BtCurve *self)
{
    g_autoptr(GArray) arcs = arcs_new();
    for (int i = 0; i < bt_curve_n_intervals(self); i++) {
        BtPiece piece;
        BtArc arc;
        bt_curve_load(self, i, &piece);
        if (!bt_piece_is_arc(&piece, &arc))
            return NULL;
        add_exact(arcs, arc);
    }
    return g_steal_pointer(&arcs);
}

/* The joint lies equally far from both ends. */
static bool fit_biarc(const BtCubic *cubic, double tolerance, BtArc *pair)
{
    BtVec chord = bt_vec_sub(cubic->p[3], cubic->p[0]);
    double start = bt_vec_angle(chord, bt_cubic_direction(cubic, 0)),
           end = bt_vec_angle(chord, bt_cubic_direction(cubic, 1)), at_joint = -(start + end) / 2;
    BtVec joint = bt_vec_madd(bt_vec_lerp(cubic->p[0], cubic->p[3], 0.5),
                              tan((start - end) / 4) / 2, bt_vec_perp(chord));
    pair[0] = (BtArc){cubic->p[0], joint, at_joint - start};
    pair[1] = (BtArc){joint, cubic->p[3], end - at_joint};
    if (bt_vec_is_zero(chord) || fabs(start) > G_PI_2 || fabs(end) > G_PI_2)
        return false;
    for (int k = 1; k < BIARC_SAMPLES; k++) {
        BtVec p = bt_cubic_eval(cubic, (double)k / BIARC_SAMPLES).p;
        if (!(fmin(distance_from(&pair[0], p), distance_from(&pair[1], p)) <= tolerance))
            return false;
    }
    return true;
}

static bool fits_between(const BtCubic *cubic, double from, double to, double tolerance,
                         BtArc *pair)
{
    BtCubic part = bt_cubic_part(cubic, from, to);
    return fit_biarc(&part, tolerance, pair);
}

/* The furthest t that one biarc reaches, or `from` if there is none. */
static double end_of_biarc(const BtCubic *cubic, double from, double tolerance)
{
    BtArc pair[2];
    double good = 1, bad = 1;
    while (!fits_between(cubic, from, good, tolerance, pair)) {
        bad = good;
        good = (from + good) / 2;
        if (good - from < LEAST_STEP)
            return from;
    }
    for (int step = 0; step < BISECTIONS && good < bad; step++) {
        double middle = (good + bad) / 2;
        if (fits_between(cubic, from, middle, tolerance, pair))
            good = middle;
        else
            bad = middle;
    }
    /* Two of equal length are better than a long one and a sliver. */
    double even = (from + 1) / 2;
    return good < 1 && good > even && fits_between(cubic, from, even, tolerance, pair) ? even
                                                                                       : good;
}

static void add_cubic(GArray *arcs, const BtCubic *cubic, double tolerance)
{
    double to = 0;
    while (to < 1) {
        double from = to;
        BtArc pair[2];
        to = end_of_biarc(cubic, from, tolerance);
        if (to > from) {
            fits_between(cubic, from, to, tolerance, pair);
            add_exact(arcs, pair[0]);
            add_exact(arcs, pair[1]);
        } else {
            to = fmin(from + LEAST_STEP, 1);
            add_exact(arcs, (BtArc){bt_cubic_eval(cubic, from).p, bt_cubic_eval(cubic, to).p, 0});
        }
    }
}

static void add_segments(GArray *arcs, const GArray *segments, double tolerance)
{
    for (guint i = 0; i < segments->len; i++) {
        const BtSegment *segment = &g_array_index(segments, BtSegment, i);
        if (segment->line)
            add_exact(arcs, (BtArc){segment->cubic.p[0], segment->cubic.p[3], 0});
        else
            add_cubic(arcs, &segment->cubic, BIARC_SHARE * tolerance);
    }
}

GArray *bt_segments_fit_arcs(const GArray *segments, double tolerance)
{
    GArray *arcs = arcs_new();
    add_segments(arcs, segments, tolerance);
    return arcs;
}

GArray *bt_curve_fit_arcs(const BtCurve *self, double tolerance)
{
    GArray *arcs = arcs_new();
    for (int i = 0, first_free = 0, n = bt_curve_n_intervals(self); i <= n; i++) {
        BtPiece piece;
        BtArc arc = {0};
        if (i < n)
            bt_curve_load(self, i, &piece);
        if (i < n && !bt_piece_is_arc(&piece, &arc))
            continue;
        if (i > first_free) {
            g_autoptr(GArray) segments =
                bt_curve_fit(self, (BtSpan){first_free, i}, CUBIC_SHARE * tolerance, BT_FIT_MERGE);
            add_segments(arcs, segments, tolerance);
        }
        add_exact(arcs, arc);
        first_free = i + 1;
    }
    return arcs;
}

bool bt_arcs_are_circle(const GArray *arcs, BtVec *centre, double *radius)
{
    const BtArc *all = (const BtArc *)(void *)arcs->data;
    double sweep = 0;
    for (guint i = 0; i < arcs->len; i++) {
        if (!share_circle(all, &all[i]))
            return false;
        sweep += all[i].sweep;
    }
    if (fabs(fabs(sweep) - 2 * G_PI) > 1e-6)
        return false;
    *centre = bt_arc_centre(all);
    *radius = fabs(radius_of(all));
    return true;
}
