/* Greedy descent on the energy. A move changes one to three links, and is judged after they and
 * their neighbours have been adjusted. Moves that gain much are made first. */
#include "ops/trace/corridor.h"

#include <string.h>

/* Shares of the job's price. */
#define LINE_PRICE 0.55
#define ARC_PRICE 0.72
#define CORNER_PRICE 0.12
#define CURVED_CORNER_PRICE 0.3
#define KINK_PRICE 1.5
#define FOLD_PRICE 3
#define SQUARE_BONUS 0.3
#define EXTREMUM_BONUS 0.55
/* For each quarter turn beyond the first. */
#define WIDE_CUBIC_PRICE 1.3
#define CIRCLE_PRICE (-1.0)
#define MAX_CIRCLE_ENERGY 50
/* Radians: a corner slight enough to look like a mistake; the most that a move smooths over; how
 * far off a line may be to be made level; and a point, to be slid to an extremum. */
#define KINK 0.45
#define MAX_SMOOTHED 0.7
/* Radians short of a half turn: an outline that doubles back so encloses nothing that shows. */
#define FOLD 0.15
#define MAX_TILT 0.04
#define MAX_SLIDE 0.75
/* Pixels. A step shorter than this is the picture's noise, and is worth that error to be rid of. */
#define LEAST_STEP 0.7
/* Pixels by which making lines level and joints smooth may take a chain out of its corridor. */
#define TIDYING_ROOM 0.25
#define TRIAL_STEPS 9
#define MAX_PASSES 4

/* A move sees a link with its neighbours, which are NULL where there is none. */
typedef struct {
    const BtChainJob *job;
    const BtLink *before, *link, *after;
    /* The result: what stands in place of `n_old` links from `before` (-1) or `link` (0) on. */
    BtLink made[2];
    int from, n_old, n_new;
} Move;

static double length_of(const BtLink *link)
{
    return bt_vec_length(bt_link_chord(link));
}

/* So short that it may only be a corner that the pixels have rounded. */
static bool is_crumb(const BtChainJob *job, const BtLink *link)
{
    return length_of(link) < 2 + 5 * job->blur;
}

static bool is_step(const BtLink *link)
{
    return !link->smooth && length_of(link) < LEAST_STEP;
}

static double turn_at(const BtLink *before, const BtLink *link)
{
    return fabs(bt_turn(before->angle[1], link->angle[0]));
}

static bool replace(Move *self, int from, int n_old, int n_new)
{
    self->from = from;
    self->n_old = n_old;
    self->n_new = n_new;
    return true;
}

static bool merge(Move *self, int kind)
{
    const BtLink *a = self->before, *b = self->link;
    if (!a || (turn_at(a, b) > MAX_SMOOTHED && !is_crumb(self->job, a) && !is_crumb(self->job, b)))
        return false;
    BtLink *made = self->made;
    *made = (BtLink){BT_LINK_ARC,
                     {a->p[0], b->p[1]},
                     .smooth = a->smooth,
                     .first = a->first,
                     .count = a->count + b->count};
    bt_link_bend_through(made, bt_chain_measure(self->job, made->first + made->count / 2)->p);
    if (kind == BT_LINK_CUBIC) {
        made->angle[0] = is_crumb(self->job, a) && !a->smooth ? made->angle[0] : a->angle[0];
        made->angle[1] = is_crumb(self->job, b) && !b->smooth ? made->angle[1] : b->angle[1];
    }
    bt_link_set_kind(made, kind);
    made->squared = a->squared && fabs(bt_angle_from_axis(made->angle[0])) < MAX_TILT &&
                    (kind == BT_LINK_LINE || a->smooth);
    /* Adjusting the neighbours can make up for only so much. */
    BtStretch alone = {.links = {*made}, .count = 1}, old = {.links = {*a, *b}, .count = 2};
    double goal = bt_stretch_adjust(&old, self->job, (BtAdjustment){.stiffness = 1}).energy +
                  (kind == BT_LINK_CUBIC ? 25 : 5) * self->job->price;
    if (!(bt_stretch_adjust(&alone, self->job, (BtAdjustment){4, 1, false, goal}).energy < goal))
        return false;
    *made = alone.links[0];
    return replace(self, -1, 2, 1);
}

static void make_meet(Move *self, BtVec place)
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
static bool sharpen(Move *self, int unused)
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
static bool dissolve(Move *self, int unused)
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

/* `cubics` has a bit for each side that is to become one. */
static bool smooth(Move *self, int cubics)
{
    const BtLink *a = self->before, *b = self->link;
    if (!a || b->smooth ||
        turn_at(a, b) >
            (is_crumb(self->job, a) || is_crumb(self->job, b) ? 1.5 : 1) * MAX_SMOOTHED ||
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

/* A short link between corners may be a tight bend, which is smooth at both ends or at neither. */
static bool round_off(Move *self, int kind)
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

static bool change_kind(Move *self, int kind)
{
    const BtLink *link = self->link;
    double bends[] = {bt_link_bend(link, 0), bt_link_bend(link, 1)};
    if ((int)link->kind == kind ||
        (kind == BT_LINK_LINE &&
         (fabs(bends[0]) + fabs(bends[1])) * length_of(link) > 10 + 20 * cbrt(self->job->price)) ||
        (kind == BT_LINK_ARC && fabs(bends[0] - bends[1]) > 0.3))
        return false;
    self->made[0] = *link;
    bt_link_set_kind(self->made, kind);
    if (kind == BT_LINK_LINE)
        self->made[0].squared &= fabs(bt_angle_from_axis(self->made[0].angle[0])) < MAX_TILT;
    else
        self->made[0].squared &= link->smooth;
    return replace(self, 0, 1, 1);
}

static bool unsmooth(Move *self, int unused)
{
    self->made[0] = *self->link;
    self->made[0].smooth = false;
    self->made[0].squared &= self->link->kind == BT_LINK_LINE;
    return self->link->smooth && replace(self, 0, 1, 1);
}

static bool square_line(Move *self, int unused)
{
    self->made[0] = *self->link;
    self->made[0].squared = true;
    return self->link->kind == BT_LINK_LINE && !self->link->squared &&
           fabs(bt_angle_from_axis(self->link->angle[0])) <
               MAX_TILT + 0.15 / length_of(self->link) &&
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

static bool slide_to_extremum(Move *self, int unused)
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

/* In the order of trying. `most` is about the most that each can gain, in prices. */
static const struct {
    bool (*propose)(Move *self, int argument);
    int argument;
    double most;
} moves[] = {{merge, BT_LINK_LINE, 2},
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

/* The gain that each pass asks for. */
static const double thresholds[] = {1.9, 1.4, 0.9, 0.5, 0.2, 0.02, 0.001};

typedef struct Entry Entry;
struct Entry {
    BtLink link;
    Entry *before, *after; /* NULL past an open chain's ends */
    bool removed;
    float gains[G_N_ELEMENTS(moves)]; /* NAN until a move has been tried here */
};

typedef struct {
    const BtChainJob *job; /* Its samples are the summary. */
    const int *starts;     /* Where each of those starts among the corridor's samples. */
    Entry *entries;
    int n_entries, count;
} Chain;

static double price_of(const BtLink *before, const BtLink *link)
{
    double price = link->kind == BT_LINK_LINE ? LINE_PRICE : 1;
    if (link->kind == BT_LINK_ARC)
        price = ARC_PRICE + MAX(4 * fabs(bt_link_bend(link, 0)) / G_PI - 1.1, 0) * LINE_PRICE;
    if (link->kind == BT_LINK_CUBIC)
        price +=
            MAX((fabs(bt_link_bend(link, 0)) + fabs(bt_link_bend(link, 1))) / G_PI_2 - 1.15, 0) *
            WIDE_CUBIC_PRICE;
    if (before && !link->smooth && MAX(before->kind, link->kind) == BT_LINK_LINE)
        price += CORNER_PRICE + exp(-pow(2 * turn_at(before, link) / KINK, 2)) * KINK_PRICE / 2;
    else if (before && !link->smooth)
        price += CURVED_CORNER_PRICE + exp(-pow(turn_at(before, link) / KINK, 2)) * KINK_PRICE;
    if (before && !link->smooth && turn_at(before, link) > G_PI - 3 * FOLD)
        price += exp(-pow((G_PI - turn_at(before, link)) / FOLD, 2)) * FOLD_PRICE;
    if (before && is_step(link))
        price += FOLD_PRICE;
    if (link->squared && link->kind == BT_LINK_LINE)
        price -= SQUARE_BONUS;
    if (before && link->smooth &&
        (link->squared || (before->kind == BT_LINK_LINE && before->squared)))
        price -= EXTREMUM_BONUS;
    return price;
}

static double price_of_stretch(const BtStretch *self)
{
    const BtLink *last = &self->links[self->count - 1];
    double price = self->after ? price_of(last, self->after) : 0;
    for (int i = 0; i < self->count; i++)
        price += price_of(i > 0         ? &self->links[i - 1]
                          : self->whole ? last
                                        : self->before,
                          &self->links[i]);
    return price;
}

/* Some entries in a row, and one more on each side where there is one. */
typedef struct {
    Entry *entries[BT_MAX_STRETCH];
    int count, start; /* where the ones that were asked for start */
    bool whole;
} Span;

static Span span_around(const Chain *self, Entry *first, int count)
{
    g_assert(first);
    Span span = {.whole = self->job->closed && self->count <= count + 2};
    span.start = first->before && !span.whole;
    Entry *at = span.start ? first->before : first;
    for (; at && span.count < (span.whole ? self->count : span.start + count + 1); at = at->after)
        span.entries[span.count++] = at;
    g_assert(span.count > 0);
    return span;
}

/* With the move, if there is one, made at the span's start. */
static BtStretch stretch_of(const Span *span, const Move *move)
{
    g_assert(span->count > 0);
    const Entry *before = span->entries[0]->before, *after = span->entries[span->count - 1]->after;
    BtStretch stretch = {.whole = span->whole,
                         .before = before && !span->whole ? &before->link : NULL,
                         .after = after && !span->whole ? &after->link : NULL,
                         .loose = {!before, !after}};
    for (int i = 0; i < span->count; i++) {
        int k = i - span->start;
        if (!move || k < 0 || k >= move->n_old)
            stretch.links[stretch.count++] = span->entries[i]->link;
        else if (k < move->n_new)
            stretch.links[stretch.count++] = move->made[k];
    }
    return stretch;
}

static bool is_in_corridor(const Chain *self, const BtStretch *stretch)
{
    const BtChainJob *job = self->job;
    int first = stretch->links[0].first % job->count, end = first;
    for (int i = 0; i < stretch->count; i++)
        end += stretch->links[i].count;
    int laps = end / job->count;
    return bt_corridor_holds(job->corridor, stretch->links, stretch->count, stretch->before,
                             stretch->after, self->starts[first],
                             self->starts[end % job->count] + laps * job->corridor->count);
}

static void forget_gains(Entry *entry)
{
    for (guint k = 0; entry && k < G_N_ELEMENTS(moves); k++)
        entry->gains[k] = NAN;
}

static void store(Chain *self, const Span *span, const BtStretch *stretch)
{
    g_assert(span->count > 0 && stretch->count <= span->count);
    for (int i = 0; i < stretch->count; i++) {
        span->entries[i]->link = stretch->links[i];
        forget_gains(span->entries[i]);
    }
    if (stretch->count == span->count)
        return;
    Entry *last = span->entries[span->count - 1];
    last->removed = true;
    last->before->after = last->after;
    if (last->after)
        last->after->before = last->before;
    self->count--;
}

/* Makes the move if it gains more than the threshold. Gives its gain, in prices. */
static double try_move(Chain *self, Entry *entry, int index, double threshold)
{
    const BtChainJob *job = self->job;
    Move move = {.job = job,
                 .before = entry->before ? &entry->before->link : NULL,
                 .link = &entry->link,
                 .after = entry->after ? &entry->after->link : NULL};
    if (!moves[index].propose(&move, moves[index].argument) ||
        (job->closed && (move.n_old > self->count || self->count - move.n_old + move.n_new < 2)))
        return -INFINITY;
    Span span = span_around(self, move.from ? entry->before : entry, move.n_old);
    BtStretch old = stretch_of(&span, NULL), made = stretch_of(&span, &move);
    BtMisfit was = bt_stretch_adjust(&old, job, (BtAdjustment){.stiffness = 1});
    double energy = was.energy + job->price * price_of_stretch(&old);
    BtMisfit now = bt_stretch_adjust(
        &made, job,
        (BtAdjustment){TRIAL_STEPS, 1, false,
                       energy - job->price * (price_of_stretch(&made) - KINK_PRICE)});
    double allowed =
        MAX(job->tolerance, is_step(move.link) && move.n_new < move.n_old ? LEAST_STEP : 0);
    if (!isfinite(now.energy) || now.farthest > MAX(allowed, was.farthest))
        return -INFINITY;
    double gain = (energy - now.energy) / job->price - price_of_stretch(&made);
    if (gain <= threshold)
        return gain;
    if (!is_in_corridor(self, &made))
        return -INFINITY;
    store(self, &span, &made);
    return gain;
}

static bool improve(Chain *self, Entry *entry, double threshold)
{
    for (int k = 0; k < (int)G_N_ELEMENTS(moves); k++) {
        if (moves[k].most <= threshold || entry->gains[k] <= threshold)
            continue;
        double gain = try_move(self, entry, k, threshold);
        if (gain > threshold)
            return true;
        entry->gains[k] = (float)gain;
    }
    return false;
}

static void adjust_all(Chain *self, BtAdjustment adjustment)
{
    bool skip = false;
    for (int i = 0; i < self->n_entries; i++) {
        Entry *entry = &self->entries[i];
        if (entry->removed)
            continue;
        Span span = span_around(self, entry, 2);
        BtStretch stretch = stretch_of(&span, NULL);
        if (!skip || !entry->after) {
            bt_stretch_adjust(&stretch, self->job, adjustment);
            bool is_allowed = is_in_corridor(self, &stretch);
            for (int k = 0; is_allowed && k < span.count; k++)
                span.entries[k]->link = stretch.links[k];
        }
        skip = !skip;
    }
}

static void simplify(Chain *self)
{
    adjust_all(self, (BtAdjustment){5, 1, false, INFINITY});
    for (guint t = 0; t < G_N_ELEMENTS(thresholds); t++) {
        bool changed = true;
        for (int pass = 0; pass < MAX_PASSES && changed; pass++) {
            changed = false;
            for (int i = 0; i < self->n_entries && !bt_progress_is_cancelled(self->job->progress);
                 i++)
                if (!self->entries[i].removed)
                    changed |= improve(self, &self->entries[i], thresholds[t]);
        }
    }
    for (int round = 0; round < 4; round++)
        adjust_all(self, (BtAdjustment){5, pow(20, round), true, INFINITY});
}

/* Of a closed chain. */
static double energy_of(const BtChainJob *job, const GArray *links)
{
    double energy = 0;
    for (guint i = 0; i < links->len; i++) {
        const BtLink *before = &g_array_index(links, BtLink, (i + links->len - 1) % links->len);
        BtStretch one = {.links = {g_array_index(links, BtLink, i)},
                         .count = 1,
                         .before = before,
                         .after = &g_array_index(links, BtLink, (i + 1) % links->len)};
        energy += bt_stretch_adjust(&one, job, (BtAdjustment){.stiffness = 1}).energy +
                  job->price * price_of(before, one.links);
    }
    return energy;
}

/* A simpler chain than the given one. The job's samples are the summary. */
static GArray *simplified(const BtChainJob *job, const GArray *given, const int *starts)
{
    int n = (int)given->len;
    GArray *links = g_array_new(FALSE, FALSE, sizeof(BtLink));
    g_autofree Entry *entries = g_new(Entry, n);
    for (int i = 0; i < n; i++) {
        entries[i] = (Entry){.link = g_array_index(given, BtLink, i),
                             .before = i > 0 || job->closed ? &entries[(i + n - 1) % n] : NULL,
                             .after = i + 1 < n || job->closed ? &entries[(i + 1) % n] : NULL};
        forget_gains(&entries[i]);
    }
    simplify(&(Chain){job, starts, entries, n, n});
    for (int i = 0; i < n; i++)
        if (!entries[i].removed)
            g_array_append_val(links, entries[i].link);
    return links;
}

static bool holds_whole_chain(const BtCorridor *corridor, double room, const BtLink *links,
                              int count)
{
    BtCorridor wider = *corridor;
    wider.slack += room;
    return bt_corridor_holds(&wider, links, count, NULL, NULL, 0, corridor->count);
}

/* Tidies a chain if that keeps it near the edge. */
static bool try_tidying(const BtChainJob *job, GArray *links)
{
    g_autofree BtLink *tidy = g_memdup2(links->data, links->len * sizeof *tidy);
    bt_chain_tidy(tidy, (int)links->len, job->closed);
    if (!holds_whole_chain(job->corridor, TIDYING_ROOM, tidy, (int)links->len))
        return false;
    memcpy(links->data, tidy, links->len * sizeof *tidy);
    return true;
}

GArray *bt_chain_fit(const BtChainJob *given)
{
    BtLink halves[2];
    BtChainJob job = *given;
    g_autoptr(GArray) summary = g_array_new(FALSE, FALSE, sizeof(BtMeasure));
    g_autoptr(GArray) starts = g_array_new(FALSE, FALSE, sizeof(int));
    g_autoptr(GArray) first = bt_chain_partition(given, summary, starts);
    job.measures = &g_array_index(summary, BtMeasure, 0);
    job.count = (int)summary->len;
    job.ends[0] = given->measures[0].p;
    job.ends[1] = given->measures[given->count - 1].p;
    double circle =
        job.closed ? bt_chain_fit_circle(&job, halves) + CIRCLE_PRICE * job.price : INFINITY;
    if (isfinite(circle) && !holds_whole_chain(job.corridor, 0, halves, 2))
        circle = INFINITY;
    g_autoptr(GArray) links =
        circle < 0 ? NULL : simplified(&job, first, &g_array_index(starts, int, 0));
    /* A chain that makes no sense has infinite energy, yet unless it is tiny it is nearer than a
     * circle. */
    double energy = links && job.closed ? energy_of(&job, links) : 0;
    if (!links || circle < (isfinite(energy) ? energy : MAX_CIRCLE_ENERGY * job.price))
        return g_array_append_vals(g_array_new(FALSE, FALSE, sizeof(BtLink)), halves, 2);
    bool is_near = try_tidying(&job, links) ||
                   holds_whole_chain(job.corridor, TIDYING_ROOM, &g_array_index(links, BtLink, 0),
                                     (int)links->len);
    return g_array_ref(is_near ? links : first);
}
