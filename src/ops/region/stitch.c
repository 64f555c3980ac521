/* Follows the border of the chosen faces, and covers each loop of it with the fewest runs along the
 * input curves. */
#include "ops/region/arrangement.h"
#include "ops/region/junction.h"

/* In weld radii: the thickness of a hairline, and the length of a run that is only noise. */
#define HAIRLINE 3
#define SHORT_RUN 2
/* Also in weld radii. What runs out and back for longer than this is a whisker. */
#define LONGEST_TIP 300
#define MAX_TIP_EDGES 256
/* Radians. The sides of a tip meet at less than this; a whisker can stand on any corner or side. */
#define WIDEST_TIP 0.6

/* Darts that follow each other along one path. */
typedef struct {
    int first, last;
    int count;
    double length;
} Run;

typedef struct {
    const BtArrangement *arrangement;
    const BtGraph *graph;
    const bool *chosen;
    GArray *loop; /* of half-edges */
    GArray *runs;
    GPtrArray *curves;
} Stitcher;

static bool is_border(const Stitcher *self, int half)
{
    return self->chosen[self->graph->face[half]] &&
           !self->chosen[self->graph->face[bt_graph_twin(self->graph, half)]];
}

static void follow_border(const Stitcher *self, int half, bool *done)
{
    g_array_set_size(self->loop, 0);
    while (!done[half]) {
        done[half] = true;
        g_array_append_val(self->loop, half);
        half = self->graph->next[half];
        while (!is_border(self, half))
            half = self->graph->next[bt_graph_twin(self->graph, half)];
    }
}

static int half_at(const Stitcher *self, int index)
{
    return g_array_index(self->loop, int, index % self->loop->len);
}

static BtVec place_of(const Stitcher *self, int half, int end)
{
    return bt_arrangement_place(self->arrangement, bt_graph_half_end(self->graph, half, end));
}

static double length_of(const Stitcher *self, int half)
{
    return bt_vec_distance(place_of(self, half, 0), place_of(self, half, 1));
}

/* Whether the loop is nowhere thicker than a hairline. Its mean thickness tells most loops apart.
 */
static bool is_hairline(const Stitcher *self)
{
    double area = 0, length = 0, thickness = HAIRLINE * self->arrangement->weld_radius;
    BtVec origin = place_of(self, half_at(self, 0), 0);
    for (int i = 0; i < (int)self->loop->len; i++) {
        int half = half_at(self, i);
        area += bt_vec_cross(bt_vec_sub(place_of(self, half, 0), origin),
                             bt_vec_sub(place_of(self, half, 1), origin)) /
                2;
        length += length_of(self, half);
    }
    if (2 * fabs(area) > thickness * length)
        return false;
    for (int i = 0; i < (int)self->loop->len; i++) {
        BtVec a = place_of(self, half_at(self, i), 0), b = place_of(self, half_at(self, i), 1),
              inward = bt_vec_scale(bt_vec_perp(bt_vec_unit(bt_vec_sub(b, a))),
                                    copysign(thickness, area));
        if (bt_vec_distance(a, b) > thickness &&
            self->chosen[bt_arrangement_face_at(
                self->arrangement, bt_vec_add(bt_vec_lerp(a, b, 0.5), inward))] == (area > 0))
            return false;
    }
    return true;
}

/* The dart after this one on its path, in its own direction; or -1. */
static int next_dart(const Stitcher *self, int dart)
{
    const BtRegionPath *path = bt_arrangement_path_of(self->arrangement, dart);
    int edge = dart / 2 + (dart % 2 ? -1 : 1);
    if (edge >= path->edges.first && edge < path->edges.end)
        return 2 * edge + dart % 2;
    if (!path->curve->settings.closed)
        return -1;
    return dart % 2 ? 2 * path->edges.end - 1 : 2 * path->edges.first;
}

/* Of the paths that take the half-edge at `start`, the one that stays on the loop longest. */
static Run longest_run(const Stitcher *self, int start, int most)
{
    const BtGraph *graph = self->graph;
    int half = half_at(self, start);
    Run best = {0};
    for (int i = graph->first_dart[half]; i < graph->first_dart[half + 1]; i++) {
        Run run = {graph->darts[i], graph->darts[i], 1, 0};
        for (int dart = next_dart(self, run.last);
             run.count < most && dart >= 0 &&
             graph->half_of[dart] == half_at(self, start + run.count);
             dart = next_dart(self, dart)) {
            run.last = dart;
            run.count++;
        }
        if (run.count > best.count || (run.count == best.count && run.first < best.first))
            best = run;
    }
    for (int i = 0; i < best.count; i++)
        best.length += length_of(self, half_at(self, start + i));
    return best;
}

static double u_at(const Stitcher *self, int dart, int end)
{
    return bt_edge_at(self->graph->edges, dart / 2)->u[(dart ^ end) & 1];
}

static BtVec heading_of(const Stitcher *self, int dart)
{
    int half = self->graph->half_of[dart];
    return bt_vec_sub(place_of(self, half, 1), place_of(self, half, 0));
}

/* Whether a path goes on from one run to the other, but for a speck or for a sharp tip whose two
 * sides were welded together. */
static bool goes_on(const Stitcher *self, const Run *before, const Run *after, int *skipped)
{
    const BtGraph *graph = self->graph;
    int halves[MAX_TIP_EDGES], count = 0, dart = next_dart(self, before->last);
    double length = 0, span = 0;
    if (bt_arrangement_path_of(self->arrangement, before->last) !=
        bt_arrangement_path_of(self->arrangement, after->first))
        return false;
    for (; dart >= 0 && dart != after->first && count < MAX_TIP_EDGES && span < 1;
         dart = next_dart(self, dart)) {
        halves[count++] = graph->half_of[dart];
        length += length_of(self, graph->half_of[dart]);
        span += fabs(u_at(self, dart, 1) - u_at(self, dart, 0));
    }
    double turn = bt_vec_angle(heading_of(self, before->last), heading_of(self, after->first));
    bool tip = span < 1 && length <= 2 * LONGEST_TIP * self->arrangement->weld_radius &&
               fabs(turn) > G_PI - WIDEST_TIP;
    for (int i = 0; i < count; i++)
        tip &= halves[i] == bt_graph_twin(graph, halves[count - 1 - i]);
    *skipped = count;
    return dart == after->first && (tip || length <= 2 * HAIRLINE * self->arrangement->weld_radius);
}

static void join_runs(Run *before, const Run *after, int skipped)
{
    before->last = after->last;
    before->count += skipped + after->count;
    before->length += after->length;
}

static void find_runs(const Stitcher *self)
{
    GArray *runs = g_array_set_size(self->runs, 0);
    int count = (int)self->loop->len, start = longest_run(self, 0, count).count, skipped;
    for (int done = 0; done < count;) {
        Run run = longest_run(self, start + done, count - done),
            *last = runs->len ? &g_array_index(runs, Run, runs->len - 1) : NULL;
        done += run.count;
        if (last && goes_on(self, last, &run, &skipped))
            join_runs(last, &run, skipped);
        else if (run.length > SHORT_RUN * self->arrangement->weld_radius)
            g_array_append_val(runs, run);
    }
    Run *first = (Run *)runs->data;
    if (first && runs->len > 1 && goes_on(self, &first[runs->len - 1], first, &skipped)) {
        join_runs(&first[runs->len - 1], first, skipped);
        g_array_remove_index(runs, 0);
    }
}

/* An edge's u is only interpolated, which is far off where a straight cubic runs unevenly. */
static double true_u_at(const Stitcher *self, int dart, int end)
{
    double u = u_at(self, dart, end);
    if (u == floor(u))
        return u;
    return bt_curve_locate(
        bt_arrangement_path_of(self->arrangement, dart)->curve, (int)u, u,
        bt_arrangement_place(self->arrangement, bt_graph_dart_end(self->graph, dart, end)),
        2 * self->arrangement->weld_radius);
}

static BtPart part_of(const Stitcher *self, const Run *run)
{
    const BtCurve *curve = bt_arrangement_path_of(self->arrangement, run->first)->curve;
    BtPart part = {curve, true_u_at(self, run->first, 0), true_u_at(self, run->last, 1)};
    if (run->first % 2 == 0 && run->last < run->first)
        part.to += bt_curve_n_intervals(curve);
    if (run->first % 2 == 1 && run->last > run->first)
        part.to -= bt_curve_n_intervals(curve);
    return part;
}

static bool is_whole_curve(const Stitcher *self)
{
    const Run *run = &g_array_index(self->runs, Run, 0);
    const BtRegionPath *path = bt_arrangement_path_of(self->arrangement, run->first);
    int skipped;
    return self->runs->len == 1 && path->curve->settings.closed &&
           goes_on(self, run, run, &skipped) &&
           run->count + skipped == path->edges.end - path->edges.first;
}

static void add_curve(const Stitcher *self, const BtPart *parts, int count, bool closed)
{
    g_autoptr(BtCurve) curve =
        bt_curve_from_parts(parts, count, closed, self->arrangement->tolerance);
    if (curve->n_points > 1)
        g_ptr_array_add(self->curves, g_steal_pointer(&curve));
}

/* The parts on one open curve, joined wherever they follow each other on the loop. */
static void add_parts_on(const Stitcher *self, const BtCurve *curve, BtPart *parts, int count)
{
    g_autofree BtPart *chain = g_new(BtPart, count);
    int start = 0, length = 0;
    while (start < count && parts[start].curve == curve)
        start++;
    for (int k = 1; k <= count; k++) {
        const BtPart *part = &parts[(start + k) % count];
        if (part->curve == curve)
            chain[length++] = *part;
        if (length == 0 || (part->curve == curve && k < count))
            continue;
        if (chain[0].to < chain[0].from)
            bt_parts_reverse(chain, length);
        add_curve(self, chain, length, start == count);
        length = 0;
    }
}

static void stitch_loop(const Stitcher *self, const BtCurve *only)
{
    find_runs(self);
    int count = (int)self->runs->len;
    if (count == 0)
        return;
    g_autofree BtPart *parts = g_new(BtPart, count);
    for (int i = 0; i < count; i++)
        parts[i] = part_of(self, &g_array_index(self->runs, Run, i));
    if (!only && is_whole_curve(self)) {
        g_ptr_array_add(
            self->curves,
            bt_curve_copy_plain(parts[0].curve, g_array_index(self->runs, Run, 0).first % 2));
        return;
    }
    for (int i = 0; i < count; i++)
        bt_parts_meet(&parts[i], &parts[(i + 1) % count], self->arrangement->weld_radius);
    if (only)
        add_parts_on(self, only, parts, count);
    else
        add_curve(self, parts, count, true);
}

static GPtrArray *stitch(const BtArrangement *arrangement, const bool *chosen, const BtCurve *only)
{
    const BtGraph *graph = &arrangement->graph;
    g_autoptr(GArray) loop = g_array_new(FALSE, FALSE, sizeof(int));
    g_autoptr(GArray) runs = g_array_new(FALSE, FALSE, sizeof(Run));
    g_autofree bool *done = g_new0(bool, graph->n_halves + 1);
    Stitcher stitcher = {arrangement, graph, chosen, loop, runs, bt_curves_new()};
    for (int half = 0; half < graph->n_halves; half++) {
        if (done[half] || !is_border(&stitcher, half))
            continue;
        follow_border(&stitcher, half, done);
        if (!is_hairline(&stitcher))
            stitch_loop(&stitcher, only);
    }
    return stitcher.curves;
}

GPtrArray *bt_arrangement_outline(const BtArrangement *self, const bool *chosen)
{
    return stitch(self, chosen, NULL);
}

GPtrArray *bt_arrangement_outline_on_first(const BtArrangement *self, const bool *chosen)
{
    return self->paths->len
               ? stitch(self, chosen, g_array_index(self->paths, BtRegionPath, 0).curve)
               : bt_curves_new();
}
