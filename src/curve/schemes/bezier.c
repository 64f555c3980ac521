/* Each run is the control polygon of one Bézier curve, by de Casteljau's algorithm. */
#include "curve/schemes/schemes.h"

#define MAX_RUN 128
/* A loop repeats its first point. */
#define ROOM (MAX_RUN + 1)

/* Gives the count, or 0 for a run past the limit, which is drawn as its polygon. */
static int gather(const BtCurve *curve, int interval, BtRun *run, BtVec *points)
{
    *run = bt_curve_run(curve, interval, ROOM);
    int count = run->last - run->first + 1;
    if (count > ROOM)
        return 0;
    for (int k = 0; k < count; k++)
        points[k] = bt_curve_pos(curve, run->first + k);
    return count;
}

static void reverse(BtVec *points, int count)
{
    for (int i = 0, j = count - 1; i < j; i++, j--) {
        BtVec swap = points[i];
        points[i] = points[j];
        points[j] = swap;
    }
}

/* Leaves the polygon of the part from t on: each level's last point stays behind in place. */
static void keep_tail(BtVec *points, int count, double t)
{
    for (; count > 1; count--)
        bt_de_casteljau_step(points, count, t);
}

static void load(const BtCurve *curve, int interval, BtPiece *piece)
{
    BtRun run;
    BtVec points[ROOM];
    int count = gather(curve, interval, &run, points);
    if (count == 0) {
        bt_piece_init_line(piece, bt_curve_pos(curve, interval), bt_curve_pos(curve, interval + 1));
        return;
    }
    int remaining = run.last - interval;
    keep_tail(points, count, (double)(interval - run.first) / (count - 1));
    reverse(points, count);
    keep_tail(points, count, (remaining - 1.0) / remaining);
    reverse(points, count);
    bt_piece_init_bezier(piece, points, count);
}

static void construct(const BtCurve *curve, int interval, double t, int depth, BtLadderFunc emit,
                      void *data)
{
    BtRun run;
    BtVec points[ROOM];
    int total = gather(curve, interval, &run, points);
    for (int count = total; count >= 1; count--) {
        emit(total - count, points, count, data);
        bt_de_casteljau_step(points, count, (interval - run.first + t) / (total - 1));
    }
}

/* Degree elevation: every inner point slides toward the one before it. */
static int elevate(BtCurve *curve, int interval)
{
    BtRun run;
    BtVec points[ROOM];
    int count = gather(curve, interval, &run, points);
    BtPoint added = bt_point(
        bt_vec_lerp(bt_curve_pos(curve, interval), bt_curve_pos(curve, interval + 1), 0.5));
    for (int k = 1; k < count; k++) {
        BtVec pos = bt_vec_lerp(points[k], points[k - 1], (double)k / count);
        int old = run.first + k - (run.first + k > interval + 1);
        BtPoint point = *bt_curve_point(curve, old);
        point.pos = pos;
        if (run.first + k == interval + 1)
            added.pos = pos;
        else
            bt_curve_set_point(curve, old, &point);
    }
    bt_curve_splice(curve, interval + 1, 0, &added, 1);
    return interval + 1;
}

static int continuity(const BtCurve *curve)
{
    return BT_INFINITELY_SMOOTH;
}

const BtScheme bt_scheme_bezier = {
    .name = "bezier",
    .title = N_("Bézier"),
    .summary = N_("One sweep from corner to corner, pulled by all the points."),
    .flags = BT_SCHEME_SEAM,
    .support = BT_SUPPORT_RUN,
    .max_run = MAX_RUN,
    .continuity = continuity,
    .load = load,
    .construct = construct,
    .elevate = elevate,
};
