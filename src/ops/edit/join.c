#include "ops/edit/join.h"

#include "curve/transform.h"
#include "ops/edit/builder.h"

#define NONE (-1)
#define SEVERAL (-2)

/* Ends 2c and 2c + 1 are those of curve c. */
typedef struct {
    double column; /* as wide as the tolerance */
    BtVec p;
    int number;
} End;

static int compare_ends(const void *first, const void *second)
{
    const End *a = first, *b = second;
    if (a->column != b->column)
        return a->column > b->column ? 1 : -1;
    return a->p.y != b->p.y ? (a->p.y > b->p.y) - (a->p.y < b->p.y) : a->number - b->number;
}

static guint first_from(const GArray *ends, End key)
{
    guint low = 0, high = ends->len;
    while (low < high) {
        guint middle = (low + high) / 2;
        if (compare_ends(&g_array_index(ends, End, middle), &key) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static int find_partner(const GArray *ends, const End *end, double tolerance)
{
    int partner = NONE;
    for (int step = -1; step <= 1; step++) {
        End key = {end->column + step, {0, end->p.y - tolerance}, NONE};
        for (guint i = first_from(ends, key); i < ends->len; i++) {
            const End *other = &g_array_index(ends, End, i);
            if (other->column != key.column || other->p.y > end->p.y + tolerance)
                break;
            if (other == end || bt_vec_distance(other->p, end->p) > tolerance)
                continue;
            if (partner != NONE)
                return SEVERAL;
            partner = other->number;
        }
    }
    return partner;
}

static BtVec place_of(const GPtrArray *curves, int end)
{
    const BtCurve *curve = curves->pdata[end / 2];
    return curve->points[end % 2 ? curve->n_points - 1 : 0].pos;
}

/* By end; below 0 for one that stays open. */
static int *pair_ends(const GPtrArray *curves, double tolerance)
{
    g_autoptr(GArray) ends = g_array_new(FALSE, FALSE, sizeof(End));
    int count = 2 * (int)curves->len, *partners = g_new0(int, count + 1);
    for (int i = 0; i < count; i++) {
        const BtCurve *curve = curves->pdata[i / 2];
        BtVec p = place_of(curves, i);
        partners[i] = NONE;
        if (!curve->settings.closed && isfinite(p.x / tolerance + p.y))
            g_array_append_vals(ends, &(End){floor(p.x / tolerance), p, i}, 1);
    }
    g_array_sort(ends, compare_ends);
    for (guint i = 0; i < ends->len; i++)
        partners[g_array_index(ends, End, i).number] =
            find_partner(ends, &g_array_index(ends, End, i), tolerance);
    for (int i = 0; i < count; i++)
        if (partners[i] >= 0 && partners[partners[i]] != i)
            partners[i] = NONE;
    return partners;
}

/* An arc whose end moves to close a gap stays an arc. */
static void add_interval(BtBuilder *builder, const BtCurve *curve, int index, BtVec to)
{
    const BtPoint *from = &curve->points[index], *end = from + 1;
    BtVec out = from->handle[BT_SIDE_OUT], in = end->handle[BT_SIDE_IN];
    double sweep = bt_vec_angle(out, bt_vec_scale(in, -1));
    if (from->tension == BT_STRAIGHT)
        bt_builder_line(builder, to);
    else if (from->tension < 0 &&
             fabs(fabs(sweep) + from->tension) + fabs(bt_vec_length(in) / bt_vec_length(out) - 1) <
                 1e-9)
        bt_builder_bend(builder, sweep, to);
    else
        bt_builder_interval(builder, curve, index);
}

/* A line gives way to whatever it meets. */
static BtVec joint_at(const GPtrArray *curves, const int *partners, int end)
{
    int other = partners[end] >= 0 ? partners[end] : end, first = MIN(end, other);
    const BtCurve *curve = curves->pdata[first / 2];
    return place_of(curves,
                    curve->points[first % 2 ? curve->n_points - 2 : 0].tension == BT_STRAIGHT
                        ? MAX(end, other)
                        : first);
}

static void add_chain(BtBuilder *builder, const GPtrArray *curves, const int *partners, int start,
                      bool *used)
{
    bt_builder_move(builder, joint_at(curves, partners, start));
    for (int end = start; end >= 0 && !used[end / 2]; end = partners[end ^ 1]) {
        g_autoptr(BtCurve) curve = bt_curve_copy(curves->pdata[end / 2]);
        used[end / 2] = true;
        if (end % 2)
            bt_curve_reverse(curve);
        for (int i = 1; i < curve->n_points; i++)
            add_interval(builder, curve, i - 1,
                         i + 1 < curve->n_points ? curve->points[i].pos
                                                 : joint_at(curves, partners, end ^ 1));
    }
    if (partners[start] >= 0) {
        builder->current = builder->start;
        bt_builder_close(builder);
    }
}

GPtrArray *bt_curves_join(const GPtrArray *curves, double tolerance)
{
    g_autofree int *partners = pair_ends(curves, tolerance);
    g_autofree bool *used = g_new0(bool, curves->len + 1);
    g_auto(BtBuilder) builder;
    bt_builder_init(&builder, BT_AFFINE_IDENTITY);
    for (int i = 0; i < (int)curves->len; i++) {
        int start = 2 * i;
        if (used[i])
            continue;
        if (partners[start] < 0 && partners[start + 1] < 0) {
            g_ptr_array_add(bt_builder_finish(&builder), bt_curve_ref(curves->pdata[i]));
            continue;
        }
        while (partners[start] >= 0 && partners[start] != 2 * i + 1)
            start = partners[start] ^ 1;
        add_chain(&builder, curves, partners, partners[start] >= 0 ? 2 * i : start, used);
    }
    return g_ptr_array_ref(bt_builder_finish(&builder));
}
