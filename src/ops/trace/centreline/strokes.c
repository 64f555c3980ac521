/* Joins the branches of a skeleton into the strokes that a pen made.
 *
 * Thinning leaves spurs, and pulls a crossing apart into two forks with a bridge between them. The
 * spurs are dropped and such forks merged into one junction. The branches at each junction then
 * pair up by how straight one runs on into the other, so that a stroke continues through a
 * crossing. */
#include "ops/trace/centreline/strokes.h"

#include "ops/trace/centreline/skeleton.h"
#include "ops/trace/paper.h"

/* Pixels: the longest gap that grain leaves in a line. */
#define MAX_GAP 10
/* The ink's radius at a place is the shortest of so many rays, and at most MAX_RADIUS pixels. */
#define RAYS 12
#define MAX_RADIUS 200
/* In radii of the ink at a fork: the longest spur, the longest bridge in a shallow crossing, and
 * the reach of the zone in which thinning has bent the branches. */
#define SPUR 1.6
#define BRIDGE 14
#define ZONE 1.7
/* Radians by which a stroke may turn at a junction and still be one stroke. */
#define MAX_TURN 0.9
/* Radians by which each of two strokes may seem to turn where they cross. */
#define MAX_CROSSING_TURN 0.6
/* With more branches than this, a junction is a blot and joins none. */
#define MAX_DEGREE 16

typedef struct {
    BtVec p;
    double radius;
    int junction; /* Another fork of the same junction, or itself: a union-find forest. */
    int degree;
    int first_end; /* The head of a list through End.next, or -1. */
} Fork;

/* Ends 2b and 2b + 1 are those of branch b. */
typedef struct {
    int next;        /* The next end at the same junction, or -1. */
    int partner;     /* The end into which the stroke runs on, or -1. */
    int cut;         /* How many of its places lie in the fork's zone. */
    BtVec p, inward; /* Its place and its direction at the edge of that zone. */
} End;

typedef struct {
    const BtSeparation *separation;
    int ink, n_forks, n_ends;
    const BtBranch *branches;
    Fork *forks;
    End *ends;
    bool *gone; /* For each branch, whether it was dropped or is already in a track. */
} Graph;

static int length_of(const Graph *self, int end)
{
    return (int)self->branches[end / 2].places->len;
}

/* A branch's place, counted from one of its ends. */
static BtVec place_from(const Graph *self, int end, int index)
{
    index = MIN(index, length_of(self, end) - 1);
    return g_array_index(self->branches[end / 2].places, BtVec,
                         end % 2 ? length_of(self, end) - 1 - index : index);
}

static Fork *fork_at(const Graph *self, int end)
{
    int fork = self->branches[end / 2].forks[end % 2];
    return fork < 0 ? NULL : &self->forks[fork];
}

static Fork *junction_of(const Graph *self, Fork *fork)
{
    while (fork != &self->forks[fork->junction]) {
        fork->junction = self->forks[fork->junction].junction;
        fork = &self->forks[fork->junction];
    }
    return fork;
}

static double radius_at(const Graph *self, BtVec p)
{
    double least = MAX_RADIUS;
    for (int k = 0; k < RAYS; k++)
        least = bt_ink_run(self->separation, self->ink, p,
                           bt_vec_polar(1, 2 * G_PI * (5 * k) / RAYS), least);
    return least + 0.5;
}

/* Lists the ends that are left at each junction. */
static void gather_ends(const Graph *self)
{
    for (int i = 0; i < self->n_forks; i++) {
        self->forks[i].first_end = -1;
        self->forks[i].degree = 0;
    }
    for (int end = 0; end < self->n_ends; end++) {
        if (self->gone[end / 2] || !fork_at(self, end))
            continue;
        Fork *junction = junction_of(self, fork_at(self, end));
        self->ends[end].next = junction->first_end;
        junction->first_end = end;
        junction->degree++;
    }
}

static void survey(const Graph *self)
{
    for (int end = 0; end < self->n_ends; end++) {
        Fork *fork = fork_at(self, end);
        self->ends[end] = (End){.partner = -1};
        if (fork && fork->radius == 0)
            *fork = (Fork){.p = place_from(self, end, 0),
                           .radius = radius_at(self, place_from(self, end, 0)),
                           .junction = (int)(fork - self->forks)};
    }
    gather_ends(self);
    for (int i = 0; i < self->n_ends; i++) {
        const Fork *fork = fork_at(self, i);
        End *end = &self->ends[i];
        if (!fork || fork->degree < 3)
            continue;
        end->cut = MIN(2 + (int)(ZONE * fork->radius), (length_of(self, i) - 1) / 2);
        end->p = place_from(self, i, end->cut);
        end->inward = bt_vec_unit(
            bt_vec_sub(place_from(self, i, end->cut / 2), place_from(self, i, 2 * end->cut + 6)));
    }
}

static void drop_spurs(const Graph *self)
{
    for (int end = 0; end < self->n_ends; end++) {
        const Fork *fork = fork_at(self, end), *tip = fork_at(self, end ^ 1);
        if (fork && fork->degree > 2 && tip->degree == 1 &&
            (length_of(self, end) + tip->radius < 2 + SPUR * fork->radius ||
             (tip->radius < 0.6 * fork->radius && length_of(self, end) < 2 + SPUR * fork->radius)))
            self->gone[end / 2] = true;
    }
    gather_ends(self);
}

/* Whether two other branches run into this end side by side. */
static bool is_funnel(const Graph *self, int end)
{
    const Fork *fork = fork_at(self, end);
    BtVec along = bt_vec_unit(bt_vec_sub(fork_at(self, end ^ 1)->p, fork->p));
    for (int other = fork->first_end; other >= 0 && fork->degree == 3;
         other = self->ends[other].next)
        if (other != end && bt_vec_dot(self->ends[other].inward, along) < cos(MAX_TURN))
            return false;
    return fork->degree == 3;
}

static double turn_between(const End *a, const End *b)
{
    BtVec gap = bt_vec_sub(b->p, a->p), out = bt_vec_scale(b->inward, -1);
    return (fabs(bt_vec_angle(a->inward, out)) + fabs(bt_vec_angle(a->inward, gap)) +
            fabs(bt_vec_angle(gap, out))) /
           2;
}

/* Whether each of the two other branches at this end runs on into one of those at the far end. */
static bool runs_through(const Graph *self, int bridge)
{
    const End *arms[2][2] = {{NULL}};
    for (int side = 0; side < 2; side++) {
        const Fork *fork = fork_at(self, bridge ^ side);
        int count = 0;
        for (int end = fork->first_end; end >= 0 && fork->degree == 3; end = self->ends[end].next)
            if (end / 2 != bridge / 2 && count < 2)
                arms[side][count++] = &self->ends[end];
        if (count < 2)
            return false;
    }
    for (int k = 0; k < 2; k++)
        if (MAX(turn_between(arms[0][0], arms[1][k]), turn_between(arms[0][1], arms[1][!k])) <
            MAX_CROSSING_TURN)
            return true;
    return false;
}

static bool is_bridge(const Graph *self, int end)
{
    return (is_funnel(self, end) && is_funnel(self, end ^ 1)) || runs_through(self, end);
}

static void merge_forks(const Graph *self)
{
    for (int end = 0; end < self->n_ends; end += 2) {
        Fork *a = fork_at(self, end), *b = fork_at(self, end + 1);
        if (!a || self->gone[end / 2] || MIN(a->degree, b->degree) < 3)
            continue;
        double radius = (a->radius + b->radius) / 2;
        if (length_of(self, end) > 2 + 2 * radius &&
            !(length_of(self, end) < BRIDGE * radius && is_bridge(self, end)))
            continue;
        self->gone[end / 2] = true;
        junction_of(self, a)->junction = junction_of(self, b)->junction;
    }
    gather_ends(self);
}

static bool pair_straightest(const Graph *self, const Fork *junction)
{
    double least = junction->degree == 2 ? INFINITY : MAX_TURN;
    int pair[2] = {-1, -1};
    for (int a = junction->first_end; a >= 0; a = self->ends[a].next)
        for (int b = self->ends[a].next; b >= 0 && self->ends[a].partner < 0;
             b = self->ends[b].next) {
            double turn = turn_between(&self->ends[a], &self->ends[b]);
            if (self->ends[b].partner < 0 && turn < least) {
                least = turn;
                pair[0] = a;
                pair[1] = b;
            }
        }
    for (int k = 0; k < 2 && pair[0] >= 0; k++)
        self->ends[pair[k]].partner = pair[!k];
    return pair[0] >= 0;
}

static bool is_tip(const Graph *self, int end)
{
    return fork_at(self, end) && junction_of(self, fork_at(self, end))->degree <= 1 &&
           self->ends[end].partner < 0;
}

static int compare_tips(const void *first, const void *second, void *ends)
{
    double a = ((End *)ends)[*(const int *)first].p.x, b = ((End *)ends)[*(const int *)second].p.x;
    return (a > b) - (a < b);
}

/* Pairs tips that face each other. */
static void bridge_gaps(const Graph *self)
{
    g_autoptr(GArray) list = g_array_new(FALSE, FALSE, sizeof(int));
    for (int end = 0; end < self->n_ends; end++)
        if (!self->gone[end / 2] && is_tip(self, end) && length_of(self, end) > 3) {
            self->ends[end].p = place_from(self, end, 1);
            self->ends[end].inward =
                bt_vec_unit(bt_vec_sub(self->ends[end].p, place_from(self, end, MAX_GAP)));
            g_array_append_val(list, end);
        }
    g_array_sort_with_data(list, compare_tips, self->ends);
    const int *tips = (const int *)(void *)list->data;
    for (guint i = 0; i < list->len; i++) {
        End *a = &self->ends[tips[i]];
        for (guint k = i + 1;
             k < list->len && a->partner < 0 && self->ends[tips[k]].p.x - a->p.x <= MAX_GAP + 2;
             k++) {
            End *b = &self->ends[tips[k]];
            if (b->partner < 0 && bt_vec_distance(a->p, b->p) <= MAX_GAP + 2 &&
                turn_between(a, b) < MAX_TURN / 2) {
                a->partner = tips[k];
                b->partner = tips[i];
            }
        }
    }
}

static void add_sample(const BtTrack *track, BtVec p, float trust)
{
    g_array_append_vals(track->samples, &(BtTrackSample){.p = p, .trust = trust}, 1);
}

/* A stroke that ends on another runs on to the middle of it. */
static void add_stub(const Graph *self, const BtTrack *track, int index)
{
    const End *end = &self->ends[index];
    if (end->partner < 0 && end->cut > 0 && !is_tip(self, index))
        add_sample(track,
                   bt_vec_madd(end->p,
                               bt_vec_dot(bt_vec_sub(fork_at(self, index)->p, end->p), end->inward),
                               end->inward),
                   0.05F);
}

static double typical_radius(const Graph *self, const GArray *samples)
{
    float radii[9];
    for (size_t k = 0; k < G_N_ELEMENTS(radii); k++)
        radii[k] = (float)radius_at(
            self, g_array_index(samples, BtTrackSample,
                                samples->len * (2 * k + 1) / (2 * G_N_ELEMENTS(radii)))
                      .p);
    return bt_median(radii, G_N_ELEMENTS(radii));
}

/* Adds the stroke that starts at an end, going from each branch into its partner. */
static void follow(const Graph *self, int start, double speck, GArray *tracks)
{
    BtTrack track = {g_array_new(FALSE, FALSE, sizeof(BtTrackSample)),
                     self->ends[start].partner >= 0 || !fork_at(self, start), self->ink, NULL};
    int last = start;
    add_stub(self, &track, start);
    for (int end = start; end >= 0 && !self->gone[end / 2]; end = self->ends[last].partner) {
        last = end ^ 1;
        self->gone[end / 2] = true;
        for (int i = self->ends[end].cut; i < length_of(self, end) - self->ends[last].cut; i++)
            add_sample(&track, place_from(self, end, i), 1);
    }
    add_stub(self, &track, last);
    track.closed &= track.samples->len >= 4;
    double radius = typical_radius(self, track.samples);
    bt_track_centre(&track, self->separation, radius,
                    (bool[]){is_tip(self, start), is_tip(self, last)});
    if (2 * radius * (track.samples->len - 1) + G_PI * radius * radius >= speck)
        g_array_append_val(tracks, track);
    else
        g_array_unref(track.samples);
}

/* Adds a blot whose branches were all spurs, as a stroke of no length. */
static void add_dot(const Graph *self, const Fork *fork, GArray *tracks)
{
    BtTrack track = {g_array_new(FALSE, FALSE, sizeof(BtTrackSample)), false, self->ink, NULL};
    g_array_append_vals(
        track.samples,
        &(BtTrackSample){.p = fork->p, .length = 1, .trust = 1, .width = 2 * (float)fork->radius},
        1);
    g_array_append_val(tracks, track);
}

void bt_separation_find_strokes(const BtSeparation *self, int ink, bool grainy, double speck,
                                GArray *tracks, BtProgress *progress)
{
    int n_forks;
    g_autoptr(GArray) branches = bt_separation_skeleton(self, ink, grainy, &n_forks, progress);
    g_autofree Fork *forks = g_new0(Fork, n_forks + 1);
    g_autofree End *ends = g_new0(End, 2 * branches->len + 1);
    g_autofree bool *gone = g_new0(bool, branches->len + 1), *forked = g_new0(bool, n_forks + 1);
    Graph graph = {
        self,  ink,  n_forks, 2 * (int)branches->len, &g_array_index(branches, BtBranch, 0),
        forks, ends, gone};
    g_assert(forks && ends);
    survey(&graph);
    for (int i = 0; i < n_forks; i++)
        forked[i] = forks[i].degree > 2;
    drop_spurs(&graph);
    merge_forks(&graph);
    for (int i = 0; i < n_forks; i++) {
        if (forked[i] && forks[i].junction == i && forks[i].degree == 0 &&
            G_PI * forks[i].radius * forks[i].radius >= speck)
            add_dot(&graph, &forks[i], tracks);
        while (forks[i].degree <= MAX_DEGREE && pair_straightest(&graph, &forks[i]))
            continue;
    }
    if (grainy)
        bridge_gaps(&graph);
    for (int loops = 0; loops < 2; loops++)
        for (int end = 0; end < graph.n_ends && !bt_progress_is_cancelled(progress); end++)
            if (!gone[end / 2] && (loops || ends[end].partner < 0))
                follow(&graph, end, speck, tracks);
}
