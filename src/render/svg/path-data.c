#include "render/svg/path-data.h"

#include "doc/number.h"

/* Lines and cubics that go out as they are get this many more decimals than fitted ones. */
#define EXACT_DECIMALS 3
/* A number that has up to this many more decimals than are needed came so from a file. */
#define KEPT_DECIMALS 3

/* Rounding moves a place by less than one unit of the last decimal. */
int bt_svg_decimals(double tolerance)
{
    return (int)CLAMP(ceil(-log10(tolerance / 100)), 2, 12);
}

static void append_places(GString *data, char command, const BtVec *places, int count, int decimals)
{
    g_string_append_c(data, command);
    for (int i = 0; i < count; i++) {
        g_string_append(data, i ? " " : "");
        bt_append_fixed(data, places[i].x, decimals);
        g_string_append_c(data, ' ');
        bt_append_fixed(data, places[i].y, decimals);
    }
}

/* Half a unit of the last decimal in x and in y must stay within the share left for rounding. */
static int brief_decimals(double tolerance)
{
    return (int)CLAMP(ceil(-log10(G_SQRT2 * BT_BRIEF_ROUNDING_SHARE * tolerance)), 0, 12);
}

/* A short arm needs more decimals, or rounding would turn it and leave a kink. */
static int decimals_for(int decimals, bool brief, const BtSegment *segment)
{
    if (brief)
        return decimals;
    const BtVec *p = segment->cubic.p;
    double arm = MIN(bt_vec_distance(p[0], p[1]), bt_vec_distance(p[2], p[3]));
    return segment->exact || arm * pow(10, decimals) < 5e3 ? decimals + EXACT_DECIMALS : decimals;
}

static void append_contour(int decimals, bool brief, GString *data, const BtContour *contour)
{
    guint count = contour->segments->len;
    for (guint i = 0; i < count; i++) {
        const BtSegment *segment = bt_contour_segment(contour, i),
                        *next = bt_contour_segment(contour, (i + 1) % count);
        int own = decimals_for(decimals, brief, segment),
            joint = MAX(own, decimals_for(decimals, brief, next));
        BtVec end = contour->closed && i + 1 == count ? contour->start : segment->cubic.p[3];
        if (i == 0)
            append_places(data, 'M', &contour->start, 1,
                          contour->closed
                              ? MAX(own, decimals_for(decimals, brief,
                                                      bt_contour_segment(contour, count - 1)))
                              : own);
        if (!segment->line)
            append_places(data, 'C', &segment->cubic.p[1], 2, own);
        if (!segment->line || !contour->closed || i + 1 < count)
            append_places(data, segment->line ? 'L' : ' ', &end, 1, joint);
    }
    if (count == 0)
        append_places(data, 'M', &contour->start, 1, decimals);
    if (count == 0 || contour->closed)
        g_string_append_c(data, 'Z');
}

char *bt_svg_format_contours(const GArray *contours, const BtFitting *fitting)
{
    bool brief = fitting->nodes == BT_NODES_POINTS;
    int decimals = brief ? brief_decimals(fitting->tolerance) : bt_svg_decimals(fitting->tolerance);
    GString *data = g_string_new(NULL);
    for (guint i = 0; i < contours->len; i++)
        append_contour(decimals, brief, data, &g_array_index(contours, BtContour, i));
    return g_string_free(data, FALSE);
}

void bt_append_brief(GString *text, double value, int decimals)
{
    double scaled = value * pow(10, decimals + KEPT_DECIMALS);
    bool is_short = fabs(scaled - round(scaled)) <= 1e-4;
    bt_append_fixed(text, value, is_short ? decimals + KEPT_DECIMALS : decimals);
}

static void append_command(GString *data, char command, const double *values, int count,
                           int decimals)
{
    g_string_append_c(data, command);
    for (int i = 0; i < count; i++)
        bt_append_brief(g_string_append(data, i ? " " : ""), values[i], decimals);
}

/* At the tension -θ an interval is an ellipse, centre + u cos θt + v sin θt, unless it also drifts.
 */
static bool append_arc(GString *data, const BtPiece *piece, double angle, int decimals)
{
    BtJet from = bt_piece_eval(piece, 0), to = bt_piece_eval(piece, 1);
    BtVec u = bt_vec_scale(from.d2, -1 / (angle * angle)), v = bt_vec_scale(from.d1, 1 / angle),
          centre = bt_vec_sub(from.p, u);
    BtAffine axes = {u.x, u.y, v.x, v.y, centre.x, centre.y};
    double major = bt_affine_max_scale(axes), minor = fabs(bt_affine_determinant(axes)) / major,
           slack = 1e-7 * bt_vec_distance(from.p, to.p);
    for (int k = 1; k <= 3; k++)
        if (!(bt_vec_distance(bt_affine_point(axes, bt_vec_polar(1, angle * k / 3)),
                              bt_piece_eval(piece, k / 3.0).p) <= slack))
            return false;
    double tilt =
        major - minor <= 1e-9 * major
            ? 0
            : atan2(2 * (u.x * u.y + v.x * v.y), u.x * u.x + v.x * v.x - u.y * u.y - v.y * v.y) *
                  90 / G_PI;
    append_command(
        data, 'A',
        (double[]){major, minor, tilt, 0, bt_affine_determinant(axes) > 0, to.p.x, to.p.y}, 7,
        decimals);
    return minor > 1e-3 * major && angle < 2;
}

static bool append_interval(GString *data, const BtCurve *curve, int interval, int decimals)
{
    BtPiece piece;
    bt_curve_load(curve, interval, &piece);
    const BtCubic *cubic = bt_piece_get_cubic(&piece);
    double tension = bt_curve_has(curve, BT_SCHEME_TENSION) ? curve->points[interval].tension : 0;
    BtVec end = bt_curve_knot(curve, interval + 1);
    if (tension == BT_STRAIGHT && bt_curve_has(curve, BT_SCHEME_INTERPOLATES)) {
        if (interval + 1 < curve->n_points)
            append_command(data, 'L', (double[]){end.x, end.y}, 2, decimals);
        return true;
    }
    if (!cubic)
        return tension < 0 && append_arc(data, &piece, -tension, decimals);
    append_command(
        data, 'C',
        (double[]){cubic->p[1].x, cubic->p[1].y, cubic->p[2].x, cubic->p[2].y, end.x, end.y}, 6,
        decimals);
    return true;
}

char *bt_svg_format_literally(const GPtrArray *curves, int decimals)
{
    g_autoptr(GString) data = g_string_new(NULL);
    for (guint i = 0; i < curves->len; i++) {
        const BtCurve *curve = curves->pdata[i];
        if (bt_curve_n_intervals(curve) == 0)
            continue;
        if (!bt_curve_has(curve, BT_SCHEME_INTERPOLATES))
            return NULL;
        append_command(data, 'M', (double[]){curve->points[0].pos.x, curve->points[0].pos.y}, 2,
                       decimals);
        for (int k = 0; k < bt_curve_n_intervals(curve); k++)
            if (!append_interval(data, curve, k, decimals))
                return NULL;
        g_string_append(data, curve->settings.closed ? "Z" : "");
    }
    return g_string_free(g_steal_pointer(&data), FALSE);
}
