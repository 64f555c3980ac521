/* Which curves of two masters belong together, and which points of two closed curves. Both are
 * judged with each master's own position and size taken out. */
#include "curve/measure/measure.h"
#include "curve/transform.h"
#include "ops/deform/blend.h"

/* Pairing by index gives way to one that costs less than this share of it. */
#define CLEARLY_BETTER 0.25
/* The same where it costs over BAD_MISMATCH, as a twist of 60° does. */
#define SOMEWHAT_BETTER 0.75
#define BAD_MISMATCH 1.0
/* Radians. Unlike shapes that twist more than this are paired by length instead. */
#define MAX_TWIST 0.45
/* Each start is judged from at most this many points. */
#define MAX_COMPARED 256

/* In units of the squared size of the whole master. */
#define HOLE_COST 4.0
#define DEPTH_COST 1.0
#define CLOSURE_COST 0.5
#define COUNT_COST 0.002
#define MAX_SWAP_ROUNDS 4

/* The points about their mean, scaled to a mean square of 1. */
static BtVec *normalised_points(const BtCurve *curve)
{
    int n = curve->n_points;
    BtVec *places = g_new0(BtVec, n), mean = {0, 0};
    double square = 0;
    for (int i = 0; i < n; i++)
        mean = bt_vec_madd(mean, 1.0 / n, curve->points[i].pos);
    for (int i = 0; i < n; i++) {
        places[i] = bt_vec_sub(curve->points[i].pos, mean);
        square += bt_vec_dot(places[i], places[i]) / n;
    }
    for (int i = 0; i < n && square > 0; i++)
        places[i] = bt_vec_scale(places[i], 1 / sqrt(square));
    return places;
}

/* Point i of the model pairs with point start + direction × i. */
typedef struct {
    int start, direction;
    double mismatch; /* the mean squared distance */
    double twist;
} Alignment;

static Alignment try_alignment(const BtVec *model, const BtVec *places, int n, int start,
                               int direction)
{
    double square = 0, dot = 0, cross = 0;
    int count = 0;
    for (int i = 0; i < n; i += n / MAX_COMPARED + 1, count++) {
        BtVec own = places[(start + direction * i + n) % n], gap = bt_vec_sub(own, model[i]);
        square += bt_vec_dot(gap, gap);
        dot += bt_vec_dot(model[i], own);
        cross += bt_vec_cross(model[i], own);
    }
    return (Alignment){start, direction, square / MAX(count, 1), fabs(atan2(cross, dot))};
}

static bool has_same_corners(const BtCurve *a, const BtCurve *b)
{
    for (int i = 0; i < a->n_points; i++)
        if (a->points[i].corner != b->points[i].corner)
            return false;
    return true;
}

bool bt_curve_align_points(BtCurve **curve, const BtCurve *model)
{
    int n = model->n_points;
    g_autofree BtVec *theirs = normalised_points(model), *own = normalised_points(*curve);
    Alignment drawn = try_alignment(theirs, own, n, 0, 1), best = drawn;
    for (int start = 0; start < n; start++)
        for (int direction = 1; direction >= -1; direction -= 2) {
            Alignment next = try_alignment(theirs, own, n, start, direction);
            if (next.mismatch < best.mismatch - 1e-9)
                best = next;
        }
    if (best.mismatch >=
        drawn.mismatch * (drawn.mismatch > BAD_MISMATCH ? SOMEWHAT_BETTER : CLEARLY_BETTER))
        best = drawn;
    if (best.start != 0)
        bt_curve_rotate_start(bt_curve_unshare(curve), best.start);
    if (best.direction < 0)
        bt_curve_reverse(bt_curve_unshare(curve));
    bt_curve_solve(*curve);
    return best.twist <= MAX_TWIST || has_same_corners(*curve, model);
}

/* Where a curve lies in its master. */
typedef struct {
    BtBox box; /* in units of the master's own box */
    int depth; /* how many of the other curves enclose it */
    const BtCurve *curve;
} Placement;

static Placement *place_curves(const GPtrArray *curves)
{
    Placement *all = g_new0(Placement, curves->len);
    BtBox whole = BT_BOX_EMPTY;
    for (guint i = 0; i < curves->len; i++) {
        all[i] = (Placement){bt_curve_bounds(curves->pdata[i]), 0, curves->pdata[i]};
        whole = bt_box_union(whole, all[i].box);
    }
    double size = bt_vec_magnitude(bt_box_size(whole));
    for (guint i = 0; i < curves->len; i++)
        for (guint k = 0; k < curves->len && all[i].curve->n_points > 0; k++)
            if (k != i && bt_box_encloses(all[k].box, all[i].box))
                all[i].depth += bt_curve_winding(all[k].curve, bt_curve_eval(all[i].curve, 0).p,
                                                 1e-4 * size) != 0;
    BtAffine map = bt_affine_then(bt_affine_translate(bt_vec_scale(bt_box_centre(whole), -1)),
                                  bt_affine_scale(1 / size, 1 / size));
    for (guint i = 0; i < curves->len; i++)
        all[i].box =
            size > 0 && all[i].curve->n_points > 0 ? bt_affine_box(map, all[i].box) : (BtBox){0};
    return all;
}

typedef struct {
    const Placement *model, *own;
    int count;
} Pairing;

static double cost_of(const Pairing *self, int index, int partner)
{
    const Placement *a = &self->model[index];
    BtVec size = bt_box_size(a->box);
    /* A curve with no partner shrinks to its centre. */
    if (partner < 0)
        return bt_vec_dot(size, size) / 2;
    const Placement *b = &self->own[partner];
    BtVec low = bt_vec_sub(bt_box_origin(a->box), bt_box_origin(b->box)),
          high = bt_vec(a->box.x1 - b->box.x1, a->box.y1 - b->box.y1);
    return bt_vec_dot(low, low) + bt_vec_dot(high, high) + HOLE_COST * ((a->depth + b->depth) % 2) +
           DEPTH_COST * abs(a->depth - b->depth) +
           CLOSURE_COST * (a->curve->settings.closed != b->curve->settings.closed) +
           COUNT_COST * (a->curve->n_points != b->curve->n_points);
}

static double total_cost(const Pairing *self, const int *partners)
{
    double sum = 0;
    for (int i = 0; i < self->count; i++)
        sum += cost_of(self, i, partners[i]);
    return sum;
}

/* Two of the model's curves exchange their partners for as long as that lowers the cost. */
static void improve(const Pairing *self, int *partners)
{
    bool swapped = true;
    for (int round = 0; round < MAX_SWAP_ROUNDS && swapped; round++) {
        swapped = false;
        for (int a = 0; a < self->count; a++)
            for (int b = a + 1; b < self->count; b++) {
                int first = partners[a], second = partners[b];
                if (cost_of(self, a, second) + cost_of(self, b, first) <
                    cost_of(self, a, first) + cost_of(self, b, second) - 1e-12) {
                    partners[a] = second;
                    partners[b] = first;
                    swapped = true;
                }
            }
    }
}

int *bt_curves_pair(const GPtrArray *model, const GPtrArray *curves)
{
    g_assert(curves->len <= model->len);
    g_autofree Placement *theirs = place_curves(model), *own = place_curves(curves);
    Pairing pairing = {theirs, own, (int)model->len};
    g_autofree int *drawn = g_new0(int, model->len);
    for (guint i = 0; i < model->len; i++)
        drawn[i] = i < curves->len ? (int)i : -1;
    g_autofree int *placed = g_memdup2(drawn, model->len * sizeof *drawn);
    improve(&pairing, placed);
    if (curves->len < model->len ||
        total_cost(&pairing, placed) < SOMEWHAT_BETTER * total_cost(&pairing, drawn))
        return g_steal_pointer(&placed);
    return g_steal_pointer(&drawn);
}
