/* Cubic Hermite pieces whose free tangents come from a parabola through three points. */
#include "curve/schemes/schemes.h"
#include "curve/tension.h"

static BtVec derivative(const BtCurve *curve, int interval, int end, int order)
{
    return bt_curve_local_jet(curve, interval, end).d1;
}

static void load(const BtCurve *curve, int interval, BtPiece *piece)
{
    double r = bt_tension_bulge(curve->points[interval].tension);
    if (bt_curve_step(curve, interval) == 0) {
        bt_piece_init_line(piece, bt_curve_pos(curve, interval), bt_curve_pos(curve, interval + 1));
        return;
    }
    BtJet a = bt_curve_local_jet(curve, interval, 0), b = bt_curve_local_jet(curve, interval, 1);
    bt_piece_init_cubic(piece,
                        bt_cubic_hermite(a.p, bt_vec_scale(a.d1, r), b.p, bt_vec_scale(b.d1, r)));
}

static int continuity(const BtCurve *curve)
{
    return 1;
}

const BtScheme bt_scheme_catmull_rom = {
    .name = "catmull-rom",
    .title = N_("Catmull–Rom"),
    .summary = N_("Plain cubics; a point moves only the curve close to it."),
    .flags = BT_SCHEME_INTERPOLATES | BT_SCHEME_TENSION | BT_SCHEME_HANDLES | BT_SCHEME_STEPS |
             BT_SCHEME_SHRINKS_HANDLES,
    .params = {&bt_param_spacing, &bt_param_beside_straight},
    .support = 2,
    .continuity = continuity,
    .load = load,
    .derivative = derivative,
};
