/* The polygon through the points. */
#include "curve/schemes/schemes.h"

static void load(const BtCurve *curve, int interval, BtPiece *piece)
{
    bt_piece_init_line(piece, bt_curve_pos(curve, interval), bt_curve_pos(curve, interval + 1));
}

static int continuity(const BtCurve *curve)
{
    return 0;
}

const BtScheme bt_scheme_linear = {
    .name = "linear",
    .title = N_("Linear"),
    .summary = N_("Straight lines from point to point."),
    .flags = BT_SCHEME_INTERPOLATES | BT_SCHEME_SPLITS,
    .support = 1,
    .continuity = continuity,
    .load = load,
};
