#include "ops/stroke/legs.h"

/* How many times longer than a row of stubs one of its neighbours must be. Without that the stubs
 * are the shape itself, as in a dot or a dense polyline. */
#define STUB_CONTRAST 4
/* A handle has nearly no length up to this share of the hook limit, and of its interval's chord. */
#define HANDLE_SHARE 0.5
#define HANDLE_CHORD_SHARE 0.02
/* A hook lies within this share of its interval's parameter. A small fillet turns as tightly, but
 * evenly all along, so it is no hook. */
#define HOOK_SHARE 0.02
/* Radians. A hook is cut off by degrees as its turn grows from this to twice this. */
#define HOOK_TURN 0.15
/* In hook limits. A cubic's handle of twice this length is followed however it hooks, since it may
 * have been drawn so, and other programs follow it. Up to this length it is not. */
#define SHORT_HANDLE 2
#define HOOK_BISECTIONS 20

/* Where a leg is. Beyond the stub limit the box holds only its ends. */
typedef struct {
    BtBox box;
    bool dropped;
} Extent;

typedef struct {
    Extent *extents;
    int count;
    bool loop;
} Row;

static double diagonal(BtBox box)
{
    return bt_vec_length(bt_box_size(box));
}

/* The index wraps round a loop. There is nothing beyond the ends of an open row. */
static double size_at(const Row *self, int index)
{
    bool exists = self->loop || (index >= 0 && index < self->count);
    return exists ? diagonal(self->extents[index % self->count].box) : 0;
}

/* A row that is too long to drop is searched again for much shorter stubs. */
static void drop_stubs(const Row *self, int first, int end, double limit)
{
    for (int start = first; start < end; start++) {
        BtBox box = BT_BOX_EMPTY;
        int stop = start;
        for (; stop < end && size_at(self, stop) <= limit; stop++)
            box = bt_box_union(box, self->extents[stop % self->count].box);
        if (stop == start)
            continue;
        double beside = fmax(size_at(self, start - 1), size_at(self, stop));
        if (diagonal(box) <= fmin(2 * limit, beside / STUB_CONTRAST)) {
            for (int i = start; i < stop; i++)
                self->extents[i % self->count].dropped = true;
        } else {
            drop_stubs(self, start, stop, limit / STUB_CONTRAST);
        }
        start = stop;
    }
}

static void remove_stubs(GArray *legs, const Row *row, double limit)
{
    int longest = 0, kept = 0;
    for (int i = 1; i < row->count && row->loop; i++)
        longest = size_at(row, i) > size_at(row, longest) ? i : longest;
    drop_stubs(row, longest + row->loop, longest + row->count, limit);
    for (int i = 0; i < row->count; i++)
        if (!row->extents[i].dropped)
            g_array_index(legs, BtLeg, kept++) = g_array_index(legs, BtLeg, i);
    g_array_set_size(legs, kept);
}

void bt_curve_load_leg(const BtCurve *self, const BtLeg *leg, BtLegLimits limits, BtPiece *piece)
{
    bt_curve_load(self, leg->interval, piece);
    if (limits.hook == 0 || !bt_piece_get_cubic(piece))
        return;
    BtCubic cubic = *bt_piece_get_cubic(piece);
    BtVec *p = cubic.p;
    double least =
        fmin(HANDLE_SHARE * limits.hook, HANDLE_CHORD_SHARE * bt_vec_distance(p[0], p[3]));
    for (int k = 1; k <= 2 && bt_vec_distance(p[k], p[0]) <= least; k++)
        p[k] = p[0];
    for (int k = 2; k >= 1 && bt_vec_distance(p[k], p[3]) <= least; k--)
        p[k] = p[3];
    bt_piece_init_cubic(piece, cubic);
}

static double turn_from_end(const BtPiece *piece, int end, double share)
{
    return fabs(
        bt_vec_angle(bt_piece_direction(piece, end), bt_piece_direction(piece, fabs(end - share))));
}

/* The share of the parameter that a hook takes at the start (end 0) or the end (1); or 0. */
static double hook_share(const BtPiece *piece, int end, double limit)
{
    const BtCubic *cubic = bt_piece_get_cubic(piece);
    BtVec tip = bt_piece_eval(piece, end).p;
    double handle = cubic ? bt_vec_distance(cubic->p[1 + end], tip) : 0,
           shortness = fmin(2 - handle / (SHORT_HANDLE * limit), 1);
    if (shortness <= 0 || turn_from_end(piece, end, HOOK_SHARE) <= HOOK_TURN)
        return 0;
    double within = 0, beyond = HOOK_SHARE;
    for (int i = 0; i < HOOK_BISECTIONS; i++) {
        double middle = (within + beyond) / 2;
        if (bt_vec_distance(bt_piece_eval(piece, fabs(end - middle)).p, tip) <= limit)
            within = middle;
        else
            beyond = middle;
    }
    return within * shortness * CLAMP(turn_from_end(piece, end, within) / HOOK_TURN - 1, 0, 1);
}

static void cut_hooks(BtLeg *leg, const BtPiece *piece, double limit)
{
    double from = fmax(leg->from, hook_share(piece, 0, limit)),
           to = fmin(leg->to, 1 - hook_share(piece, 1, limit));
    if (from < to)
        *leg = (BtLeg){leg->interval, from, to};
}

GArray *bt_curve_list_legs(const BtCurve *self, double u0, double u1, BtLegLimits limits)
{
    int first = (int)floor(u0), count = u1 > u0 ? (int)ceil(u1) - first : 0;
    GArray *legs = g_array_sized_new(FALSE, FALSE, sizeof(BtLeg), count);
    g_autofree Extent *extents = g_new0(Extent, count + 1);
    for (int i = first; i < first + count; i++) {
        BtLeg leg = {i, fmax(u0 - i, 0), fmin(u1 - i, 1)};
        BtPiece piece;
        bt_curve_load_leg(self, &leg, limits, &piece);
        BtBox box = bt_box_of(bt_piece_eval(&piece, 0).p, bt_piece_eval(&piece, 1).p);
        if (diagonal(box) <= limits.stub)
            box = bt_piece_rough_bounds(&piece);
        if (!(diagonal(box) > 0) || bt_vec_is_zero(bt_piece_direction(&piece, 0)))
            continue;
        if (limits.hook > 0 && bt_curve_point(self, i)->tension != BT_STRAIGHT)
            cut_hooks(&leg, &piece, limits.hook);
        extents[legs->len].box = box;
        g_array_append_val(legs, leg);
    }
    bool loop = self->settings.closed && u1 - u0 >= self->n_points;
    if (legs->len > 1)
        remove_stubs(legs, &(Row){extents, (int)legs->len, loop}, limits.stub);
    return legs;
}
