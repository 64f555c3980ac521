/* Makes a chain simpler by greedy descent on its energy.
 *
 * The first chain has too many links. Each move of moves.h changes one to three of them, and is
 * judged after they and their neighbours have been adjusted to the samples. Moves that gain much
 * are made first, so that a small gain does not block a large one. The result is a local minimum.
 * It is inside the corridor, since the first chain is, and no change that leaves it is kept. */
#include "ops/trace/fit/corridor.h"
#include "ops/trace/fit/moves.h"

#include <string.h>

/* In prices: what a whole circle is favoured by; and the energy below which it beats a chain that
 * makes no sense. */
#define CIRCLE_PRICE (-1.0)
#define MAX_CIRCLE_ENERGY 50
/* Pixels by which making lines level and joints smooth may take a chain out of its corridor. */
#define TIDYING_ROOM 0.25
/* Steps of adjustment for judging a move, and for each stretch when the whole chain is adjusted. */
#define TRIAL_STEPS 9
#define CHAIN_STEPS 5
/* The most passes over the chain at each threshold. */
#define MAX_PASSES 4
/* At the end the joints are stiffened by this factor a round, until they are as good as exact. */
#define STIFFENING 20
#define STIFFENING_ROUNDS 4

/* In prices: the gain that a move must bring, in each round of passes. */
static const double thresholds[] = {1.9, 1.4, 0.9, 0.5, 0.2, 0.02, 0.001};

/* A link in a doubly linked list, from which it can be removed in place. */
typedef struct Entry Entry;
struct Entry {
    BtLink link;
    Entry *before, *after; /* NULL past an open chain's ends. */
    bool removed;
    float gains[BT_N_MOVES]; /* What each move gained here, or NAN if it is yet to be tried. */
};

typedef struct {
    const BtChainJob *job; /* Its samples are the summary. */
    const int *starts;     /* Where each of those starts among the corridor's samples. */
    Entry *entries;
    int n_entries, count;
} Chain;

static double price_of_stretch(const BtStretch *self)
{
    const BtLink *last = &self->links[self->count - 1];
    double price = self->after ? bt_link_price(last, self->after) : 0;
    for (int i = 0; i < self->count; i++)
        price += bt_link_price(i > 0         ? &self->links[i - 1]
                               : self->whole ? last
                                             : self->before,
                               &self->links[i]);
    return price;
}

/* Some entries in a row, and one more on each side where there is one. */
typedef struct {
    Entry *entries[BT_MAX_STRETCH];
    int count, start; /* `start` is the index of the first one that was asked for. */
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

/* Copies a span's links. If there is a move, it is made in the copy, at the span's start. */
static BtStretch stretch_of(const Span *span, const BtMove *move)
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
    for (guint k = 0; entry && k < BT_N_MOVES; k++)
        entry->gains[k] = NAN;
}

/* Puts a changed stretch back in place of its span, which may be one link longer. */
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
    BtMove move = {.job = job,
                   .before = entry->before ? &entry->before->link : NULL,
                   .link = &entry->link,
                   .after = entry->after ? &entry->after->link : NULL};
    if (!bt_moves[index].propose(&move, bt_moves[index].argument) ||
        (job->closed && (move.n_old > self->count || self->count - move.n_old + move.n_new < 2)))
        return -INFINITY;
    Span span = span_around(self, move.from ? entry->before : entry, move.n_old);
    BtStretch old = stretch_of(&span, NULL), made = stretch_of(&span, &move);
    BtMisfit was = bt_stretch_adjust(&old, job, (BtAdjustment){.stiffness = 1});
    double energy = was.energy + job->price * price_of_stretch(&old);
    BtMisfit now = bt_stretch_adjust(
        &made, job,
        (BtAdjustment){TRIAL_STEPS, 1, false,
                       energy - job->price * (price_of_stretch(&made) - BT_KINK_PRICE)});
    double allowed = MAX(job->tolerance,
                         bt_link_is_step(move.link) && move.n_new < move.n_old ? BT_LEAST_STEP : 0);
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
    for (int k = 0; k < BT_N_MOVES; k++) {
        if (bt_moves[k].most_gain <= threshold || entry->gains[k] <= threshold)
            continue;
        double gain = try_move(self, entry, k, threshold);
        if (gain > threshold)
            return true;
        entry->gains[k] = (float)gain;
    }
    return false;
}

/* Adjusts the whole chain, in stretches that overlap. */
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
    adjust_all(self, (BtAdjustment){CHAIN_STEPS, 1, false, INFINITY});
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
    for (int round = 0; round < STIFFENING_ROUNDS; round++)
        adjust_all(self, (BtAdjustment){CHAIN_STEPS, pow(STIFFENING, round), true, INFINITY});
}

/* The energy of a closed chain, with its prices. */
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
                  job->price * bt_link_price(before, one.links);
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
    g_autoptr(GArray) summary = g_array_new(FALSE, FALSE, sizeof(BtTrackSample));
    g_autoptr(GArray) starts = g_array_new(FALSE, FALSE, sizeof(int));
    g_autoptr(GArray) first = bt_chain_partition(given, summary, starts);
    job.samples = &g_array_index(summary, BtTrackSample, 0);
    job.count = (int)summary->len;
    job.ends[0] = given->samples[0].p;
    job.ends[1] = given->samples[given->count - 1].p;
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
