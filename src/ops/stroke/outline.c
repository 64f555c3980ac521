#include "ops/stroke/outline.h"

#include "curve/measure/measure.h"

/* Radians. A corner this near to turning straight back has two outer sides. */
#define FULL_TURN_SLACK 1e-6
/* The same for a round join, where that does no harm. The sides of so sharp a tip may cross unseen.
 */
#define HAIRPIN_SLACK 0.3
/* An interval ends in a hook if it turns by this many radians in this share of its parameter. */
#define HOOK_TURN 0.1
#define HOOK_SHARE 0.005

typedef struct {
    const BtCurve *curve;
    const BtPen *pen;
    bool even; /* the points' widths are not heard */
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

/* The inner side goes by way of the corner itself, which keeps every winding number true. */
static void add_join(Stroker *self, const BtSection *a, const BtSection *b)
{
    double turn = bt_vec_angle(a->direction, b->direction);
    if (turn > G_PI - (self->pen->join == BT_JOIN_ROUND ? HAIRPIN_SLACK : FULL_TURN_SLACK))
        turn = self->pen->join == BT_JOIN_ROUND ? turn - 2 * G_PI : -G_PI;
    if (fabs(turn) * a->radius <= self->sweep.tolerance)
        return;
    if (turn > 0) {
        bt_sweep_line_to(&self->sweep, a->centre);
        return;
    }
    bt_sweep_line_to(&self->sweep, bt_section_rim(a));
    if (self->pen->join == BT_JOIN_ROUND)
        bt_sweep_arc(&self->sweep, a, turn);
    else if (self->pen->join == BT_JOIN_MITER && self->pen->miter_limit * cos(turn / 2) >= 1)
        bt_sweep_line_to(&self->sweep,
                         bt_vec_madd(bt_section_rim(a), a->radius * tan(-turn / 2), a->direction));
    bt_sweep_line_to(&self->sweep, bt_section_rim(b));
}

/* False for an interval that is a single point. */
static bool load_flank(const Stroker *self, int interval, double u0, double u1, BtPiece *spine,
                       BtFlank *flank)
{
    BtVec half = {self->pen->width / 2, 0};
    bt_curve_load(self->curve, interval, spine);
    *flank = (BtFlank){spine,
                       self->even ? bt_cubic_line(half, half)
                                  : bt_curve_radius_profile(self->curve, interval, spine, half.x),
                       CLAMP(u0 - interval, 0, 1), CLAMP(u1 - interval, 0, 1)};
    return !bt_vec_is_zero(bt_piece_direction(spine, 0));
}

/* A hook may be too small to see and still turn the wrong way round a tip, which must be round. The
 * pen's whole disc does no harm there, unless a cap would lay it bare. */
static void round_hook(Stroker *self, const BtFlank *flank, double end, const BtSection *section)
{
    if ((end != 0 && end != 1) || self->pen->join != BT_JOIN_ROUND || !self->even ||
        !self->curve->settings.closed || self->pen->dashes.count > 0)
        return;
    BtSection inner = bt_flank_section(flank, fabs(end - HOOK_SHARE));
    if (fabs(bt_vec_angle(section->direction, inner.direction)) > HOOK_TURN)
        bt_sweep_arc(&self->sweep, section, -2 * G_PI);
}

/* One side, from u0 to u1 in either direction. Gives the last section, if it has any length. */
static bool add_side(Stroker *self, double u0, double u1, bool loop, BtSection *last)
{
    int step = u1 > u0 ? 1 : -1, first = (int)(step > 0 ? floor(u0) : ceil(u0) - 1),
        count = (int)(ceil(MAX(u0, u1)) - floor(MIN(u0, u1)));
    BtSection opening = {0};
    bool any = false;
    for (int k = 0; k < count; k++) {
        BtPiece spine;
        BtFlank flank;
        if (!load_flank(self, first + k * step, u0, u1, &spine, &flank))
            continue;
        BtSection start = bt_flank_section(&flank, flank.from);
        if (any)
            add_join(self, last, &start);
        else
            opening = start;
        round_hook(self, &flank, flank.from, &start);
        bt_sweep_flank(&self->sweep, &flank);
        *last = bt_flank_section(&flank, flank.to);
        round_hook(self, &flank, flank.to, last);
        any = true;
    }
    if (any && loop)
        add_join(self, last, &opening);
    return any;
}

static void add_dot(Stroker *self, double u)
{
    int interval = MIN((int)floor(u), (int)ceil(u) - (u > 0));
    BtPiece spine;
    BtFlank flank;
    bool has_direction = load_flank(self, interval, interval, interval + 1, &spine, &flank);
    BtSection section = bt_flank_section(&flank, u - interval);
    section.direction = has_direction ? section.direction : bt_vec(1, 0);
    for (int end = 0; end < 2 && self->pen->cap != BT_CAP_BUTT; end++) {
        add_cap(self, &section);
        section.direction = bt_vec_scale(section.direction, -1);
    }
}

static void add_stretch(Stroker *self, double u0, double u1)
{
    bool loop = self->curve->settings.closed && u1 - u0 >= self->curve->n_points;
    BtSection end;
    if (u1 <= u0 || !add_side(self, u0, u1, loop, &end)) {
        add_dot(self, u0);
    } else if (loop) {
        bt_sweep_end(&self->sweep, true);
        add_side(self, u1, u0, loop, &end);
    } else {
        add_cap(self, &end);
        add_side(self, u1, u0, loop, &end);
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

static Stroker stroker_for(const BtCurve *curve, const BtOutliner *outliner, bool even)
{
    return (Stroker){
        curve, outliner->pen, even, {.sink = &outliner->sink, .tolerance = outliner->tolerance}};
}

void bt_curve_outline(const BtCurve *self, const BtOutliner *outliner, bool dashed,
                      BtSpan intervals)
{
    Stroker stroker = stroker_for(self, outliner, !self->varies_width);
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
    Stroker stroker = stroker_for(self, outliner, true);
    double n = bt_curve_n_intervals(self), from = backward ? n : 0;
    bool closed = self->settings.closed;
    BtSection end;
    if (n == 0 || !add_side(&stroker, from, n - from, closed, &end))
        return;
    BtVec start = stroker.sweep.start, finish = stroker.sweep.current;
    bt_sweep_end(&stroker.sweep, closed);
    if (closed)
        return;
    bt_sweep_line_to(&stroker.sweep, finish);
    add_side(&stroker, n - from, from, false, &end);
    bt_sweep_line_to(&stroker.sweep, start);
    bt_sweep_end(&stroker.sweep, false);
}
