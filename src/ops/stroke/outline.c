#include "ops/stroke/outline.h"

#include "curve/measure/measure.h"
#include "ops/stroke/legs.h"

/* Radians. A corner this near to turning straight back has two outer sides. */
#define FULL_TURN_SLACK 1e-6
/* Of the outliner's stub. A round pen has no direction to go wrong, so it leaves out only what
 * would add needless points. */
#define ROUND_STUB_SHARE 0.25
/* In stubs: the sweep's curl_length. A loop that an arrangement overlooks is a few stubs long at
 * most, and so loses less on its way round than BT_HAIRPIN_TURN allows for. */
#define CURL_LENGTH 10
/* Of a miter's or a bevel's turn, what counts toward a curl: too little to make one by itself, so
 * that a cusp stays bevelled. */
#define SHARP_CURL_SHARE 0.85
/* In widths of the gap that stubs leave at a corner: how far that may move a miter's tip. */
#define MAX_TIP_SHIFT 8

typedef struct {
    const BtCurve *curve;
    const BtPen *pen;
    bool even; /* the points' widths are not heard */
    BtLegLimits limits;
    BtSweep sweep;
} Stroker;

static void add_cap(Stroker *self, const BtSection *end)
{
    BtVec left = bt_section_rim(end), right = bt_vec_mix(2, end->centre, -1, left),
          beyond = bt_vec_scale(end->direction, end->radius);
    bt_sweep_line_to(&self->sweep, left);
    if (self->pen->cap == BT_CAP_ROUND) {
        bt_sweep_arc(&self->sweep, end, -G_PI);
    } else if (self->pen->cap == BT_CAP_SQUARE) {
        bt_sweep_line_to(&self->sweep, bt_vec_add(left, beyond));
        bt_sweep_line_to(&self->sweep, bt_vec_add(right, beyond));
    }
    bt_sweep_line_to(&self->sweep, right);
}

/* Where the two rims cross, unless they are so nearly parallel that a gap between the sections
 * would carry that far off. */
static BtVec miter_tip(const BtSection *a, const BtSection *b, double turn)
{
    BtVec gap = bt_vec_sub(b->centre, a->centre);
    double reach = a->radius * tan(-turn / 2), shift = bt_vec_cross(gap, b->direction) / sin(turn);
    if (fabs(shift) <= fmin(MAX_TIP_SHIFT * bt_vec_length(gap), reach))
        reach += shift;
    return bt_vec_madd(bt_section_rim(a), reach, a->direction);
}

/* The inner side goes by way of the corner itself, which keeps every winding number true. */
static void add_join(Stroker *self, const BtSection *a, const BtSection *b)
{
    bool round = self->pen->join == BT_JOIN_ROUND;
    double turn = bt_vec_angle(a->direction, b->direction);
    if (turn > (round ? BT_HAIRPIN_TURN : G_PI - FULL_TURN_SLACK))
        turn = round ? turn - 2 * G_PI : -G_PI;
    if (fabs(turn) * a->radius <= self->sweep.tolerance)
        return;
    bt_sweep_note_turn(&self->sweep, a, round ? turn : SHARP_CURL_SHARE * turn);
    if (turn > 0) {
        bt_sweep_line_to(&self->sweep, a->centre);
        bt_sweep_line_to(&self->sweep, b->centre);
        return;
    }
    bt_sweep_line_to(&self->sweep, bt_section_rim(a));
    if (round)
        bt_sweep_arc_between(&self->sweep, a, b, turn);
    else if (self->pen->join == BT_JOIN_MITER && self->pen->miter_limit * cos(turn / 2) >= 1)
        bt_sweep_line_to(&self->sweep, miter_tip(a, b, turn));
    bt_sweep_line_to(&self->sweep, bt_section_rim(b));
}

static BtFlank load_flank(const Stroker *self, const BtLeg *leg, bool backward, BtPiece *spine)
{
    BtVec half = {self->pen->width / 2, 0};
    bt_curve_load_leg(self->curve, leg, self->limits, spine);
    return (BtFlank){spine,
                     self->even
                         ? bt_cubic_line(half, half)
                         : bt_curve_radius_profile(self->curve, leg->interval, spine, half.x),
                     backward ? leg->to : leg->from, backward ? leg->from : leg->to};
}

/* One side of some legs, of which there must be one. Gives the last section. */
static BtSection add_side(Stroker *self, const GArray *legs, bool backward, bool loop)
{
    BtSection opening = {0}, last = {0};
    for (guint k = 0; k < legs->len; k++) {
        BtPiece spine;
        BtFlank flank = load_flank(
            self, &g_array_index(legs, BtLeg, backward ? legs->len - 1 - k : k), backward, &spine);
        BtSection start = bt_flank_section(&flank, flank.from);
        if (k > 0)
            add_join(self, &last, &start);
        else
            opening = start;
        bt_sweep_flank(&self->sweep, &flank);
        last = bt_flank_section(&flank, flank.to);
    }
    if (loop) {
        add_join(self, &last, &opening);
        bt_sweep_note_closing(&self->sweep, &opening);
    }
    return last;
}

static void add_dot(Stroker *self, double u)
{
    int interval = MIN((int)floor(u), (int)ceil(u) - (u > 0));
    BtPiece spine;
    BtFlank flank = load_flank(self, &(BtLeg){interval, 0, 1}, false, &spine);
    BtSection section = bt_flank_section(&flank, u - interval);
    if (bt_vec_is_zero(section.direction))
        section.direction = bt_vec(1, 0);
    for (int end = 0; end < 2 && self->pen->cap != BT_CAP_BUTT; end++) {
        add_cap(self, &section);
        section.direction = bt_vec_scale(section.direction, -1);
    }
}

static void add_stretch(Stroker *self, double u0, double u1)
{
    bool loop = self->curve->settings.closed && u1 - u0 >= self->curve->n_points;
    g_autoptr(GArray) legs = bt_curve_list_legs(self->curve, u0, u1, self->limits);
    if (legs->len == 0)
        add_dot(self, u0);
    for (int backward = 0; backward < 2 && legs->len > 0; backward++) {
        BtSection end = add_side(self, legs, backward, loop);
        if (loop)
            bt_sweep_end(&self->sweep, true);
        else
            add_cap(self, &end);
    }
    bt_sweep_end(&self->sweep, true);
}

static double parameter_at(const BtCurve *curve, double length)
{
    int low = 0, high = bt_curve_n_intervals(curve) - 1;
    while (low < high) {
        int middle = (low + high) / 2;
        if (curve->lengths[middle] >= length)
            high = middle;
        else
            low = middle + 1;
    }
    BtPiece piece;
    BtRuler ruler;
    bt_curve_load(curve, low, &piece);
    bt_ruler_init(&ruler, &piece);
    return low + bt_ruler_find(&ruler, length - (low ? curve->lengths[low - 1] : 0));
}

static void add_dash(double from, double to, void *data)
{
    Stroker *self = data;
    add_stretch(self, parameter_at(self->curve, from), parameter_at(self->curve, to));
}

static Stroker stroker_for(const BtCurve *curve, const BtOutliner *outliner, bool even, bool dashed)
{
    const BtPen *pen = outliner->pen;
    bool has_ends = dashed || !curve->settings.closed,
         round = pen->join == BT_JOIN_ROUND && (pen->cap == BT_CAP_ROUND || !has_ends);
    return (Stroker){curve,
                     pen,
                     even,
                     round ? (BtLegLimits){ROUND_STUB_SHARE * outliner->stub, 0}
                           : (BtLegLimits){outliner->stub, outliner->stub},
                     {.sink = &outliner->sink, .tolerance = outliner->tolerance}};
}

void bt_curve_outline(const BtCurve *self, const BtOutliner *outliner, bool dashed,
                      BtSpan intervals)
{
    Stroker stroker = stroker_for(self, outliner, !self->varies_width, dashed);
    const BtDashes *dashes = &outliner->pen->dashes;
    int n = bt_curve_n_intervals(self);
    if (intervals.first >= intervals.end)
        return;
    if (!dashed) {
        add_stretch(&stroker, intervals.first, intervals.end);
        return;
    }
    bt_dashes_foreach(dashes, intervals.first ? self->lengths[intervals.first - 1] : 0,
                      self->lengths[MIN(intervals.end, n) - 1], add_dash, &stroker);
    if (intervals.end > n)
        bt_dashes_foreach(dashes, 0, self->lengths[intervals.end - n - 1], add_dash, &stroker);
}

void bt_curve_outline_side(const BtCurve *self, const BtOutliner *outliner, bool backward)
{
    Stroker stroker = stroker_for(self, outliner, true, false);
    g_autoptr(GArray) legs =
        bt_curve_list_legs(self, 0, bt_curve_n_intervals(self), stroker.limits);
    bool closed = self->settings.closed;
    if (legs->len == 0)
        return;
    stroker.sweep.curl_length = closed ? CURL_LENGTH * outliner->stub : 0;
    add_side(&stroker, legs, backward, closed);
    BtVec start = stroker.sweep.start, finish = stroker.sweep.current;
    bt_sweep_end(&stroker.sweep, closed);
    if (closed)
        return;
    bt_sweep_line_to(&stroker.sweep, finish);
    add_side(&stroker, legs, !backward, false);
    bt_sweep_line_to(&stroker.sweep, start);
    bt_sweep_end(&stroker.sweep, false);
}
