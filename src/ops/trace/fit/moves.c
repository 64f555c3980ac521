#include "ops/trace/fit/moves.h"

/* Prices, as shares of the job's, which is that of a cubic. They were chosen on sample logos. */
#define LINE_PRICE 0.55
#define ARC_PRICE 0.72
#define CORNER_PRICE 0.12
#define CURVED_CORNER_PRICE 0.3
#define FOLD_PRICE 3
#define SQUARE_BONUS 0.3
#define EXTREMUM_BONUS 0.55
/* A cubic pays this for each quarter turn beyond CUBIC_QUARTERS. An arc is exported in quarters, so
 * it pays for one more link for each beyond ARC_QUARTERS. */
#define WIDE_CUBIC_PRICE 1.3
#define CUBIC_QUARTERS 1.15
#define ARC_QUARTERS 1.1
/* Radians. A corner of about this or less is a kink, which looks like a mistake. */
#define KINK 0.45
/* Radians: the sharpest corner that a move tries to smooth over. */
#define MAX_SMOOTHED 0.7
/* Radians short of a half turn. An outline that doubles back so encloses nothing that shows. */
#define FOLD 0.15
/* How far off a line may be to be made level or upright: in radians, and in pixels at its end. */
#define MAX_TILT 0.04
#define MAX_TILT_OFFSET 0.15
/* Radians through which a smooth joint may slide to reach an extremum. */
#define MAX_SLIDE 0.75
/* Radians by which a cubic's two ends may differ in their bend, for it to be tried as an arc. */
#define MAX_ARC_ASYMMETRY 0.3
/* In prices: how much worse than two links one may fit before their neighbours are adjusted too. */
#define MERGED_CUBIC_SLACK 25
#define MERGED_SLACK 5

static double length_of(const BtLink *link)
{
    return bt_vec_length(bt_link_chord(link));
}

/* Whether a link is so short that it may only be a corner which the pixels have rounded. */
static bool is_short(const BtChainJob *job, const BtLink *link)
{
    return length_of(link) < 2 + 5 * job->blur;
}

bool bt_link_is_step(const BtLink *link)
{
    return !link->smooth && length_of(link) < BT_LEAST_STEP;
}

static double turn_at(const BtLink *before, const BtLink *link)
{
    return fabs(bt_turn(before->angle[1], link->angle[0]));
}

static bool replace(BtMove *self, int from, int n_old, int n_new)
{
    self->from = from;
    self->n_old = n_old;
    self->n_new = n_new;
    return true;
}

/* Replaces a link and the one before it with a single link of that kind. */
static bool merge(BtMove *self, int kind)
{
    const BtLink *a = self->before, *b = self->link;
    if (!a || (turn_at(a, b) > MAX_SMOOTHED && !is_short(self->job, a) && !is_short(self->job, b)))
        return false;
    BtLink *made = self->made;
    *made = (BtLink){BT_LINK_ARC,
                     {a->p[0], b->p[1]},
                     .smooth = a->smooth,
                     .first = a->first,
                     .count = a->count + b->count};
    bt_link_bend_through(made, bt_chain_sample(self->job, made->first + made->count / 2)->p);
    if (kind == BT_LINK_CUBIC) {
        made->angle[0] = is_short(self->job, a) && !a->smooth ? made->angle[0] : a->angle[0];
        made->angle[1] = is_short(self->job, b) && !b->smooth ? made->angle[1] : b->angle[1];
    }
    bt_link_set_kind(made, kind);
    made->squared = a->squared && fabs(bt_angle_from_axis(made->angle[0])) < MAX_TILT &&
                    (kind == BT_LINK_LINE || a->smooth);
    /* Adjusting the neighbours can make up for only so much. */
    BtStretch alone = {.links = {*made}, .count = 1}, old = {.links = {*a, *b}, .count = 2};
    double goal = bt_stretch_adjust(&old, self->job, (BtAdjustment){.stiffness = 1}).energy +
                  (kind == BT_LINK_CUBIC ? MERGED_CUBIC_SLACK : MERGED_SLACK) * self->job->price;
    if (!(bt_stretch_adjust(&alone, self->job, (BtAdjustment){4, 1, false, goal}).energy < goal))
        return false;
    *made = alone.links[0];
    return replace(self, -1, 2, 1);
}

/* Proposes the two neighbours alone, meeting in a corner at a place and sharing the samples. */
static void make_meet(BtMove *self, BtVec place)
{
    BtLink *a = &self->made[0], *b = &self->made[1];
    int half = self->link->count / 2;
    *a = *self->before;
    *b = *self->after;
    a->p[1] = b->p[0] = place;
    a->count += half;
    b->count += self->link->count - half;
    b->first = (self->link->first + half) % self->job->count;
    b->smooth = false;
    b->squared &= b->kind == BT_LINK_LINE;
    bt_link_settle(a);
    bt_link_settle(b);
}

/* Drops a short link, and runs its neighbours on until they meet. */
static bool sharpen(BtMove *self, int unused)
{
    const BtLink *a = self->before, *b = self->after, *link = self->link;
    if (!a || !b || length_of(link) > 3 + 8 * self->job->blur + 4 * cbrt(self->job->price))
        return false;
    BtVec in = bt_vec_polar(1, a->angle[1]), out = bt_vec_polar(1, b->angle[0]);
    double run = bt_vec_cross(bt_link_chord(link), out) / bt_vec_cross(in, out);
    bool meets = run > -length_of(link) && run < 4 * length_of(link) + 4 * self->job->blur;
    make_meet(self,
              meets ? bt_vec_madd(link->p[0], run, in) : bt_vec_lerp(link->p[0], link->p[1], 0.5));
    return replace(self, -1, 3, 2);
}

/* Shares a link out between its neighbours, which become cubics. */
static bool dissolve(BtMove *self, int unused)
{
    const BtLink *a = self->before, *b = self->after, *link = self->link;
    if (!a || !b || MAX(turn_at(a, link), turn_at(link, b)) > MAX_SMOOTHED / 2)
        return false;
    BtLink half = bt_link_part(link, 0, 0.5);
    make_meet(self, half.p[1]);
    self->made[0].angle[0] = a->angle[0];
    self->made[0].angle[1] = self->made[1].angle[0] = half.angle[1];
    self->made[1].angle[1] = b->angle[1];
    for (int k = 0; k < 2; k++) {
        self->made[k].kind = BT_LINK_CUBIC;
        self->made[k].arm[0] = self->made[k].arm[1] = bt_link_natural_arm(&self->made[k]);
    }
    self->made[0].squared &= a->kind != BT_LINK_LINE;
    self->made[1].squared = false;
    self->made[1].smooth = true;
    return replace(self, -1, 3, 2);
}

/* Makes the corner before a link smooth. `cubics` has a bit for each side that becomes a cubic. */
static bool smooth(BtMove *self, int cubics)
{
    const BtLink *a = self->before, *b = self->link;
    if (!a || b->smooth ||
        turn_at(a, b) >
            (is_short(self->job, a) || is_short(self->job, b) ? 1.5 : 1) * MAX_SMOOTHED ||
        (cubics == 0 && a->kind == BT_LINK_LINE && b->kind == BT_LINK_LINE))
        return false;
    self->made[0] = *a;
    self->made[1] = *b;
    self->made[1].smooth = true;
    for (int k = 0; k < 2; k++) {
        BtLink *made = &self->made[k];
        if (!(cubics >> k & 1))
            continue;
        if (made->kind == BT_LINK_CUBIC)
            return false;
        made->squared &= made->kind != BT_LINK_LINE;
        bt_link_set_kind(made, BT_LINK_CUBIC);
    }
    return replace(self, -1, 2, 2);
}

/* Makes a short link between corners a tight bend. Smoothing either end alone would gain nothing.
 */
static bool round_off(BtMove *self, int kind)
{
    const BtLink *a = self->before, *b = self->after, *link = self->link;
    if (!a || !b || a == b || (link->smooth && b->smooth) ||
        length_of(link) > 6 + 10 * self->job->blur ||
        MAX(turn_at(a, link), turn_at(link, b)) > 2 * MAX_SMOOTHED)
        return false;
    BtLink *made = self->made;
    made[0] = (BtLink){BT_LINK_ARC,    {link->p[0], link->p[1]}, {a->angle[1], b->angle[0]},
                       .smooth = true, .first = link->first,     .count = link->count};
    bt_link_set_kind(made, kind);
    made[1] = *b;
    made[1].smooth = true;
    return replace(self, 0, 2, 2);
}

static bool change_kind(BtMove *self, int kind)
{
    const BtLink *link = self->link;
    double bends[] = {bt_link_bend(link, 0), bt_link_bend(link, 1)};
    if ((int)link->kind == kind ||
        (kind == BT_LINK_LINE &&
         (fabs(bends[0]) + fabs(bends[1])) * length_of(link) > 10 + 20 * cbrt(self->job->price)) ||
        (kind == BT_LINK_ARC && fabs(bends[0] - bends[1]) > MAX_ARC_ASYMMETRY))
        return false;
    self->made[0] = *link;
    bt_link_set_kind(self->made, kind);
    if (kind == BT_LINK_LINE)
        self->made[0].squared &= fabs(bt_angle_from_axis(self->made[0].angle[0])) < MAX_TILT;
    else
        self->made[0].squared &= link->smooth;
    return replace(self, 0, 1, 1);
}

/* Makes the smooth joint before a link a corner. */
static bool unsmooth(BtMove *self, int unused)
{
    self->made[0] = *self->link;
    self->made[0].smooth = false;
    self->made[0].squared &= self->link->kind == BT_LINK_LINE;
    return self->link->smooth && replace(self, 0, 1, 1);
}

/* Makes a line exactly level or upright. */
static bool square_line(BtMove *self, int unused)
{
    self->made[0] = *self->link;
    self->made[0].squared = true;
    return self->link->kind == BT_LINK_LINE && !self->link->squared &&
           fabs(bt_angle_from_axis(self->link->angle[0])) <
               MAX_TILT + MAX_TILT_OFFSET / length_of(self->link) &&
           replace(self, 0, 1, 1);
}

/* The parameter, on the half of a link at one end, where it comes nearest to a direction. */
static double find_direction(const BtLink *link, int end, double angle, double *miss)
{
    const int steps = 24;
    BtCubic cubic = bt_link_cubic(link);
    BtVec direction = bt_vec_polar(1, angle);
    double best = end;
    *miss = INFINITY;
    for (int k = 0; k <= steps; k++) {
        double t = fabs(end - 0.6 * k / steps),
               own = fabs(bt_vec_cross(bt_vec_unit(bt_cubic_eval(&cubic, t).d1), direction));
        best = own < *miss ? t : best;
        *miss = MIN(*miss, own);
    }
    return best;
}

/* Slides a smooth joint along the chain to where that is level or upright. */
static bool slide_to_extremum(BtMove *self, int unused)
{
    const BtLink *a = self->before, *b = self->link;
    double off = bt_angle_from_axis(b->angle[0]), angle = b->angle[0] - off, misses[2];
    if (!a || !b->smooth || b->squared || MIN(a->kind, b->kind) == BT_LINK_LINE ||
        fabs(off) > MAX_SLIDE)
        return false;
    double back = find_direction(a, 1, angle, &misses[0]),
           on = find_direction(b, 0, angle, &misses[1]);
    if (MIN(misses[0], misses[1]) > MAX_TILT)
        return false;
    bool backward = misses[0] < misses[1];
    BtLink *made = self->made, *longer = &made[backward];
    made[0] = bt_link_part(a, 0, backward ? back : 1);
    made[1] = bt_link_part(b, backward ? 0 : on, 1);
    double length = length_of(longer);
    longer->p[!backward] = made[!backward].p[backward];
    made[0].angle[1] = made[1].angle[0] = angle;
    for (int end = 0; end < 2; end++)
        longer->arm[end] *= length_of(longer) / length;
    made[1].squared = true;
    bt_link_settle(&made[0]);
    bt_link_settle(&made[1]);
    return replace(self, -1, 2, 2);
}

const BtMoveClass bt_moves[BT_N_MOVES] = {{merge, BT_LINK_LINE, 2},
                                          {sharpen, 0, 2},
                                          {merge, BT_LINK_ARC, 2},
                                          {smooth, 0, 1.6},
                                          {merge, BT_LINK_CUBIC, 1.6},
                                          {smooth, 1, 1},
                                          {smooth, 2, 1},
                                          {round_off, BT_LINK_ARC, 0.6},
                                          {round_off, BT_LINK_CUBIC, 0.4},
                                          {dissolve, 0, 0.4},
                                          {smooth, 3, 0.6},
                                          {change_kind, BT_LINK_LINE, 0.4},
                                          {change_kind, BT_LINK_ARC, 0.1},
                                          {change_kind, BT_LINK_CUBIC, 0.1},
                                          {unsmooth, 0, 0.1},
                                          {square_line, 0, 0.1},
                                          {slide_to_extremum, 0, 0.01}};

double bt_link_price(const BtLink *before, const BtLink *link)
{
    double price = link->kind == BT_LINK_LINE ? LINE_PRICE : 1;
    if (link->kind == BT_LINK_ARC)
        price =
            ARC_PRICE + MAX(4 * fabs(bt_link_bend(link, 0)) / G_PI - ARC_QUARTERS, 0) * LINE_PRICE;
    if (link->kind == BT_LINK_CUBIC)
        price += MAX((fabs(bt_link_bend(link, 0)) + fabs(bt_link_bend(link, 1))) / G_PI_2 -
                         CUBIC_QUARTERS,
                     0) *
                 WIDE_CUBIC_PRICE;
    if (before && !link->smooth && MAX(before->kind, link->kind) == BT_LINK_LINE)
        price += CORNER_PRICE + exp(-pow(2 * turn_at(before, link) / KINK, 2)) * BT_KINK_PRICE / 2;
    else if (before && !link->smooth)
        price += CURVED_CORNER_PRICE + exp(-pow(turn_at(before, link) / KINK, 2)) * BT_KINK_PRICE;
    if (before && !link->smooth && turn_at(before, link) > G_PI - 3 * FOLD)
        price += exp(-pow((G_PI - turn_at(before, link)) / FOLD, 2)) * FOLD_PRICE;
    if (before && bt_link_is_step(link))
        price += FOLD_PRICE;
    if (link->squared && link->kind == BT_LINK_LINE)
        price -= SQUARE_BONUS;
    if (before && link->smooth &&
        (link->squared || (before->kind == BT_LINK_LINE && before->squared)))
        price -= EXTREMUM_BONUS;
    return price;
}
