#include "ops/deform/warp-curve.h"

#include "curve/measure/flatten.h"
#include "curve/transform.h"
#include "ops/edit/builder.h"
#include "ops/edit/splice.h"
#include "ops/fit/fitter.h"
#include "ops/stroke/outline.h"

/* A crease is found to this share of a piece. */
#define CREASE_PRECISION 1e-10
/* A curve that crosses a crease by less than this share of the tolerance is not split there. */
#define CREASE_DEPTH 0.02
/* Rounding can put a curve that runs along a crease on either side, again and again. */
#define MAX_CREASES (8 * BT_MAX_WARP_SIDE)

typedef struct {
    const BtWarp *warp;
    const BtPiece *inner;
    double t0, t1;
} Warped;

static BtJet warped_eval(const BtPiece *piece, double t)
{
    const Warped *self = BT_PIECE_DATA(const Warped, piece);
    BtJet jet =
        bt_piece_eval(self->inner, t == 1 ? self->t1 : self->t0 + t * (self->t1 - self->t0));
    BtVec direction = bt_vec_scale(jet.d1, self->t1 - self->t0);
    BtJet image = bt_warp_apply(self->warp, jet.p, direction);
    /* An end may lie on a crease, where the tangent is the one from inside. */
    if (t == 0 || t == 1)
        image.d1 =
            bt_warp_apply(self->warp, bt_vec_madd(jet.p, t ? -1e-7 : 1e-7, direction), direction)
                .d1;
    return image;
}

void bt_piece_init_warped(BtPiece *self, const BtWarp *warp, const BtPiece *inner, double t0,
                          double t1)
{
    static const BtPieceClass warped_class = {warped_eval, bt_piece_sampled_hull};
    self->klass = &warped_class;
    *BT_PIECE_DATA(Warped, self) = (Warped){warp, inner, t0, t1};
}

typedef struct {
    const BtWarp *warp;
    const BtPiece *piece;
    BtFitter *fitter;
    double done;
    int creases;
} Splitter;

static void add_up_to(Splitter *self, double t)
{
    BtPiece part;
    bt_piece_init_warped(&part, self->warp, self->piece, self->done, t);
    bt_fitter_add(&part, self->fitter);
    self->done = t;
}

static int patch_at(const Splitter *self, double t)
{
    return bt_warp_patch(self->warp, bt_piece_eval(self->piece, t).p);
}

/* Patches are convex, so a nearly straight stretch with both ends in one lies in it. */
static void split_at_creases(Splitter *self, double t0, int first, double t1, int last)
{
    if (first == last || self->creases >= MAX_CREASES)
        return;
    double middle = (t0 + t1) / 2;
    if (t1 - t0 > CREASE_PRECISION) {
        int patch = patch_at(self, middle);
        split_at_creases(self, t0, first, middle, patch);
        split_at_creases(self, middle, patch, t1, last);
    } else if (middle - self->done > 1e-6 && middle < 1 - 1e-6) {
        self->creases++;
        add_up_to(self, middle);
    }
}

static BtCurve *warp_intervals(const BtCurve *self, BtSpan intervals, bool closed,
                               const BtWarp *warp, double tolerance)
{
    BtFitter *fitter = bt_fitter_new(tolerance, BT_FIT_MERGE);
    g_autoptr(GArray) polyline = bt_polyline_new();
    for (int i = intervals.first; i < intervals.end; i++) {
        BtPiece piece;
        Splitter splitter = {warp, &piece, fitter, 0, 0};
        bt_curve_load(self, i, &piece);
        g_array_set_size(polyline, 0);
        bt_piece_flatten(&piece, i,
                         &(BtFlattenOptions){CREASE_DEPTH * tolerance, BT_BOX_EVERYTHING, 0},
                         polyline);
        for (guint k = 1; k < polyline->len; k++) {
            const BtVertex *end = bt_polyline_at(polyline, k);
            split_at_creases(&splitter, end[-1].t, bt_warp_patch(warp, end[-1].p), end->t,
                             bt_warp_patch(warp, end->p));
        }
        add_up_to(&splitter, 1);
    }
    g_autoptr(GArray) segments = bt_fitter_finish(fitter);
    BtCurve *result = bt_curve_from_segments(segments, closed);
    if (result->n_points == 0)
        bt_curve_append(
            result,
            bt_point(bt_warp_apply(warp, bt_curve_eval(self, intervals.first).p, bt_vec(0, 0)).p));
    return result;
}

/* Interval by interval, so that every point that carries a width is still there. */
static BtCurve *warp_with_widths(const BtCurve *self, const BtWarp *warp, double tolerance)
{
    BtCurve *result = bt_curve_new(NULL);
    for (int i = 0; i < bt_curve_n_intervals(self); i++) {
        g_autoptr(BtCurve) part = warp_intervals(self, (BtSpan){i, i + 1}, false, warp, tolerance);
        double length = 0, passed = 0;
        for (int k = 0; k + 1 < part->n_points; k++)
            length += bt_vec_length(bt_curve_chord(part, k));
        for (int k = 0; k < part->n_points; k++) {
            BtPoint point = part->points[k];
            point.width = bt_curve_width_at(self, i, length > 0 ? MIN(passed / length, 1) : 0);
            bt_curve_set_point(part, k, &point);
            passed += bt_vec_length(bt_curve_chord(part, k));
        }
        bt_curve_concatenate(result, part);
    }
    if (self->settings.closed)
        bt_curve_close_up(result);
    return result;
}

BtCurve *bt_curve_warp(const BtCurve *self, const BtWarp *warp, double tolerance)
{
    BtAffine map;
    if (self->n_points == 0 || bt_warp_get_affine(warp, &map)) {
        BtCurve *copy = bt_curve_copy(self);
        if (self->n_points > 0)
            bt_curve_transform(copy, map);
        return copy;
    }
    if (self->varies_width && self->n_points > 1)
        return warp_with_widths(self, warp, tolerance);
    return warp_intervals(self, (BtSpan){0, bt_curve_n_intervals(self)}, self->settings.closed,
                          warp, tolerance);
}
