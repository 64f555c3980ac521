#include "ops/mend/pieces.h"

#include "ops/mend/nest.h"

/* A fill closes an open curve with a line. */
static BtCurve *closed_copy(const BtCurve *curve)
{
    if (curve->settings.closed)
        return bt_curve_ref(curve);
    BtCurve *copy = bt_curve_new(&curve->settings);
    bt_curve_splice(copy, 0, 0, curve->points, curve->n_points);
    for (int end = 0; end < 2; end++) {
        BtPoint point = *bt_curve_point(copy, -end);
        point.corner = true;
        point.tension = end ? BT_STRAIGHT : point.tension;
        bt_curve_set_point(copy, -end, &point);
    }
    bt_curve_set_closed(copy, true);
    bt_curve_solve(copy);
    return copy;
}

static bool is_filled_around(const BtNesting *nestings, int curve, BtPiecesRule rule)
{
    int winding = 0;
    if (rule != BT_PIECES_NONZERO)
        return nestings[curve].depth % 2 != 0;
    for (int outer = nestings[curve].parent; outer >= 0; outer = nestings[outer].parent)
        winding += nestings[outer].area < 0 ? -1 : 1;
    return winding != 0;
}

int *bt_curves_find_pieces(const GPtrArray *curves, BtPiecesRule rule, double tolerance, int *count)
{
    int n = (int)curves->len;
    g_autoptr(GPtrArray) loops = bt_curves_new();
    /* For each curve its index among the loops, or -1; and for each loop its piece, or -1. */
    g_autofree int *loop_of = g_new(int, n), *piece_of = g_new(int, n);
    for (int i = 0; i < n; i++) {
        const BtCurve *curve = curves->pdata[i];
        bool encloses =
            curve->n_points > 1 && (curve->settings.closed || rule != BT_PIECES_UNFILLED);
        loop_of[i] = encloses ? (int)loops->len : -1;
        piece_of[i] = -1;
        if (encloses)
            g_ptr_array_add(loops, closed_copy(curve));
    }
    bool complete;
    g_autofree BtNesting *nestings = bt_curves_nest(loops, tolerance, &complete);
    if (!complete)
        return NULL;
    int *pieces = g_new(int, n);
    *count = 0;
    for (int i = 0; i < n; i++) {
        int outline = loop_of[i];
        while (outline >= 0 && is_filled_around(nestings, outline, rule))
            outline = nestings[outline].parent;
        if (outline >= 0 && piece_of[outline] < 0)
            piece_of[outline] = (*count)++;
        pieces[i] = outline >= 0 ? piece_of[outline] : (*count)++;
    }
    return pieces;
}
