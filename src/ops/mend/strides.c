#include "ops/mend/strides.h"

#include "ops/edit/builder.h"

/* A sliver's neighbours are at least this many times as long, so a finely divided curve has none.
 */
#define SLIVER_RATIO 20
/* Of the gap tolerance. A shorter sliver is only the rounding of a number, and is not counted. */
#define ROUNDING_SHARE 1e-3
/* The cosine of the turn beyond which a stride doubles back. */
#define DOUBLING_BACK (-0.98)
/* Tangents are followed to their crossing for at most this many times the gap. */
#define MAX_REACH 3
/* The sine of the least turn that is a corner. The tangents of one broken arc cross off its circle.
 */
#define LEAST_CORNER 0.05
#define AREA_STEPS 4

static BtStride straight_stride(BtVec from, BtVec to)
{
    BtVec arm = bt_vec_scale(bt_vec_sub(to, from), 1.0 / 3);
    return (BtStride){from, to, arm, bt_vec_scale(arm, -1), BT_STRAIGHT};
}

BtStride bt_stride_of(const BtCurve *curve, int interval, bool reversed)
{
    const BtPoint *from = bt_curve_point(curve, interval),
                  *to = bt_curve_point(curve, interval + 1);
    BtStride stride = {from->pos, to->pos, from->handle[BT_SIDE_OUT], to->handle[BT_SIDE_IN],
                       from->tension};
    if (stride.tension == BT_STRAIGHT)
        stride = straight_stride(stride.from, stride.to);
    return reversed ? (BtStride){stride.to, stride.from, stride.in, stride.out, stride.tension}
                    : stride;
}

BtStride bt_stride_part(const BtCurve *curve, int interval, double t0, double t1)
{
    if (t0 == 0 && t1 == 1)
        return bt_stride_of(curve, interval, false);
    BtJet a = bt_curve_eval_in(curve, interval, t0), b = bt_curve_eval_in(curve, interval, t1);
    return (BtStride){a.p, b.p, bt_vec_scale(a.d1, (t1 - t0) / 3),
                      bt_vec_scale(b.d1, (t0 - t1) / 3),
                      curve->points[interval].tension * (t1 - t0)};
}

BtCubic bt_stride_cubic(const BtStride *self)
{
    return (BtCubic){
        {self->from, bt_vec_add(self->from, self->out), bt_vec_add(self->to, self->in), self->to}};
}

static BtVec direction_of(const BtStride *stride, int end)
{
    BtCubic cubic = bt_stride_cubic(stride);
    return bt_cubic_direction(&cubic, end);
}

/* The length of its control polygon, which is a little more than its own. */
static double size_of(const BtStride *stride)
{
    BtCubic cubic = bt_stride_cubic(stride);
    return bt_vec_length(stride->out) + bt_vec_distance(cubic.p[1], cubic.p[2]) +
           bt_vec_length(stride->in);
}

double bt_curve_chord_length(const BtCurve *curve)
{
    double length = 0;
    for (int i = 0; i < bt_curve_n_intervals(curve); i++)
        length += bt_vec_length(bt_curve_chord(curve, i));
    return length;
}

GArray *bt_strides_new(void)
{
    return g_array_new(FALSE, FALSE, sizeof(BtStride));
}

void bt_strides_append(GArray *strides, const BtCurve *curve, bool reversed)
{
    int count = bt_curve_n_intervals(curve);
    for (int i = 0; i < count; i++) {
        BtStride stride = bt_stride_of(curve, reversed ? count - 1 - i : i, reversed);
        g_array_append_val(strides, stride);
    }
}

double bt_strides_area(const GArray *strides, double *length)
{
    BtVec last = {0, 0};
    double area = 0;
    *length = 0;
    for (guint i = 0; i < strides->len; i++) {
        BtCubic cubic = bt_stride_cubic(bt_stride_at(strides, i));
        for (int k = 0; k <= AREA_STEPS; k++) {
            BtVec p = bt_vec_sub(bt_cubic_eval(&cubic, (double)k / AREA_STEPS).p,
                                 bt_stride_at(strides, 0)->from);
            area += bt_vec_cross(last, p) / 2;
            *length += bt_vec_distance(last, p);
            last = p;
        }
    }
    return area;
}

/* Tidying */

static bool doubles_back(const BtStride *a, const BtStride *b)
{
    return bt_vec_dot(direction_of(a, 1), direction_of(b, 0)) < DOUBLING_BACK;
}

/* Whether the strides from `first` up to `end`, of that size in all, are noise between their
 * neighbours. A spike may be as long as a gap, since it is an overshoot that comes back. */
static bool is_sliver(const GArray *strides, guint first, guint end, double size, double gap)
{
    const BtStride *before = bt_stride_at(strides, (first + strides->len - 1) % strides->len),
                   *after = bt_stride_at(strides, end % strides->len);
    bool spike = doubles_back(before, bt_stride_at(strides, first)) ||
                 doubles_back(bt_stride_at(strides, end - 1), after);
    return size < (spike ? 1 : BT_DOUBLE_SHARE) * gap &&
           SLIVER_RATIO * size <= MIN(size_of(before), size_of(after));
}

static void drop_slivers(GArray *strides, bool closed, BtMending *mending)
{
    g_autoptr(GArray) kept = bt_strides_new();
    guint count = strides->len;
    for (guint first = 0, end = 0; first < count; first = end) {
        double size = 0;
        while (end < count && size_of(bt_stride_at(strides, end)) < mending->gap)
            size += size_of(bt_stride_at(strides, end++));
        bool between = closed ? end - first + 2 <= count : first > 0 && end < count;
        if (end > first && between && is_sliver(strides, first, end, size, mending->gap)) {
            mending->slivers += size > ROUNDING_SHARE * mending->gap;
            continue;
        }
        end = MAX(end, first + 1);
        g_array_append_vals(kept, bt_stride_at(strides, first), end - first);
    }
    g_array_set_size(strides, 0);
    g_array_append_vals(strides, kept->data, kept->len);
}

/* Whether three lines go forward, back and forward again along one line. A slit, which goes out and
 * back just once, is a real feature. */
static bool is_zigzag(const BtStride *a, const BtStride *b, const BtStride *c, double weld)
{
    return a->tension == BT_STRAIGHT && b->tension == BT_STRAIGHT && c->tension == BT_STRAIGHT &&
           bt_vec_dot(a->out, b->out) < 0 && bt_segment_distance(a->from, c->to, a->to) <= weld &&
           bt_segment_distance(a->from, c->to, c->from) <= weld && size_of(b) > weld;
}

static void straighten_zigzags(GArray *strides, BtMending *mending)
{
    BtStride *all = bt_stride_at(strides, 0);
    guint count = 0;
    for (guint i = 0; i < strides->len; i++) {
        if (count < 2 ||
            !is_zigzag(&all[count - 2], &all[count - 1], &all[i], BT_WELD_SHARE * mending->gap)) {
            all[count++] = all[i];
            continue;
        }
        count--;
        all[count - 1] = straight_stride(all[count - 1].from, all[i].to);
        mending->doubles++;
    }
    g_array_set_size(strides, count);
}

/* The same across the seam of a closed list, which then starts two strides later. */
static void straighten_seam(GArray *strides, BtMending *mending)
{
    guint count = strides->len;
    if (count < 5)
        return;
    BtStride seam[] = {*bt_stride_at(strides, count - 2), *bt_stride_at(strides, count - 1),
                       *bt_stride_at(strides, 0), *bt_stride_at(strides, 1)};
    double weld = BT_WELD_SHARE * mending->gap;
    if (!is_zigzag(seam, seam + 1, seam + 2, weld) &&
        !is_zigzag(seam + 1, seam + 2, seam + 3, weld))
        return;
    g_array_remove_range(strides, 0, 2);
    g_array_append_vals(strides, seam + 2, 2);
    straighten_zigzags(strides, mending);
}

static bool goes_round_twice(const GArray *strides, double near)
{
    guint half = strides->len / 2;
    for (guint i = 0; i < half; i++) {
        const BtStride *a = bt_stride_at(strides, i), *b = bt_stride_at(strides, half + i);
        if (bt_vec_distance(a->from, b->from) + bt_vec_distance(a->out, b->out) >
            MIN(near, size_of(a) / SLIVER_RATIO))
            return false;
    }
    return half > 1 && strides->len % 2 == 0;
}

bool bt_strides_tidy(GArray *strides, bool *closed, BtMending *mending)
{
    guint count = strides->len;
    if (count < 2)
        return false;
    drop_slivers(strides, *closed, mending);
    straighten_zigzags(strides, mending);
    if (*closed)
        straighten_seam(strides, mending);
    bool there_and_back = strides->len == 2 && bt_stride_at(strides, 0)->tension == BT_STRAIGHT &&
                          bt_stride_at(strides, 1)->tension == BT_STRAIGHT;
    if (*closed && (there_and_back || goes_round_twice(strides, BT_DOUBLE_SHARE * mending->gap))) {
        g_array_set_size(strides, strides->len / 2);
        *closed = !there_and_back;
        mending->doubles++;
    }
    return strides->len != count;
}

/* Connecting */

static BtVec joint_of(const BtStride *a, const BtStride *b)
{
    if (bt_vec_equal(a->to, b->from))
        return a->to;
    BtVec gap = bt_vec_sub(b->from, a->to), u = direction_of(a, 1), v = direction_of(b, 0);
    double onward = bt_vec_cross(gap, v) / bt_vec_cross(u, v),
           backward = bt_vec_cross(u, gap) / bt_vec_cross(u, v),
           reach = MAX_REACH * bt_vec_length(gap);
    if (fabs(bt_vec_cross(u, v)) > LEAST_CORNER && fabs(onward) <= MIN(reach, size_of(a) / 3) &&
        fabs(backward) <= MIN(reach, size_of(b) / 3))
        return bt_vec_madd(a->to, onward, u);
    bool a_straight = a->tension == BT_STRAIGHT, b_straight = b->tension == BT_STRAIGHT;
    return (a_straight == b_straight ? size_of(a) > size_of(b) : a_straight) ? b->from : a->to;
}

/* The angle that a stride turns by, if it is an arc of a circle; else 0. */
static double circular_sweep(const BtStride *stride)
{
    double sweep = bt_vec_angle(stride->out, bt_vec_scale(stride->in, -1)),
           error = fabs(fabs(sweep) + stride->tension) +
                   fabs(bt_vec_length(stride->in) / bt_vec_length(stride->out) - 1);
    return stride->tension < 0 && error < 1e-9 ? sweep : 0;
}

/* Adds a stride from where the builder stands. An arc whose ends have moved keeps to its circle. */
static void add_stride(BtBuilder *builder, const BtStride *stride, BtVec to)
{
    BtVec from = builder->current;
    double sweep = circular_sweep(stride);
    if (stride->tension == BT_STRAIGHT) {
        bt_builder_line(builder, to);
    } else if (stride->tension == 0) {
        bt_builder_cubic(builder, bt_vec_add(from, stride->out), bt_vec_add(to, stride->in), to);
    } else if (sweep != 0) {
        BtVec centre = bt_vec_madd(stride->from, 3 / sweep, bt_vec_perp(stride->out));
        sweep += bt_vec_angle(bt_vec_sub(stride->to, centre), bt_vec_sub(to, centre)) -
                 bt_vec_angle(bt_vec_sub(stride->from, centre), bt_vec_sub(from, centre));
        bt_builder_bend(builder, CLAMP(sweep, BT_MIN_TENSION, -BT_MIN_TENSION), to);
    } else {
        BtPoint ends[] = {bt_point(from), bt_point(to)};
        ends[0].tension = stride->tension;
        bt_point_pin(&ends[0], BT_SIDE_OUT, stride->out);
        bt_point_pin(&ends[1], BT_SIDE_IN, stride->in);
        bt_builder_interval(builder, &(BtCurve){.points = ends, .n_points = 2}, 0);
    }
}

BtCurve *bt_strides_connect(const GArray *strides, bool closed)
{
    const BtStride *first = bt_stride_at(strides, 0),
                   *last = bt_stride_at(strides, strides->len - 1);
    BtVec start = closed ? joint_of(last, first) : first->from;
    g_auto(BtBuilder) builder;
    bt_builder_init(&builder, BT_AFFINE_IDENTITY);
    bt_builder_move(&builder, start);
    for (const BtStride *stride = first; stride < last; stride++)
        add_stride(&builder, stride, joint_of(stride, stride + 1));
    add_stride(&builder, last, closed ? start : last->to);
    if (closed)
        bt_builder_close(&builder);
    return bt_curve_ref(bt_builder_finish(&builder)->pdata[0]);
}
