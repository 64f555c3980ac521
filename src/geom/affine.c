#include "geom/affine.h"

BtAffine bt_affine_translate(BtVec by)
{
    return (BtAffine){1, 0, 0, 1, by.x, by.y};
}

BtAffine bt_affine_scale(double x, double y)
{
    return (BtAffine){x, 0, 0, y, 0, 0};
}

BtAffine bt_affine_rotate(double radians)
{
    BtVec u = bt_vec_polar(1, radians);
    /* Quarter turns are exact, so that upright lines stay upright. */
    if (fabs(u.x * u.y) < 1e-15)
        u = bt_vec(round(u.x), round(u.y));
    return (BtAffine){u.x, u.y, -u.y, u.x, 0, 0};
}

BtAffine bt_affine_then(BtAffine first, BtAffine second)
{
    BtVec x = bt_affine_direction(second, bt_vec(first.a, first.b));
    BtVec y = bt_affine_direction(second, bt_vec(first.c, first.d));
    BtVec origin = bt_affine_point(second, bt_vec(first.e, first.f));
    return (BtAffine){x.x, x.y, y.x, y.y, origin.x, origin.y};
}

BtAffine bt_affine_about(BtAffine m, BtVec centre)
{
    BtVec shift = bt_vec_sub(centre, bt_affine_direction(m, centre));
    return bt_affine_then(m, bt_affine_translate(shift));
}

bool bt_affine_is_similarity(BtAffine m, double tolerance)
{
    BtVec x = bt_vec(m.a, m.b), y = bt_vec(m.c, m.d);
    double xx = bt_vec_dot(x, x), yy = bt_vec_dot(y, y);
    return hypot(xx - yy, 2 * bt_vec_dot(x, y)) <= tolerance * (xx + yy);
}

BtBox bt_affine_box(BtAffine m, BtBox box)
{
    return bt_box_union(bt_box_of(bt_affine_point(m, bt_vec(box.x0, box.y0)),
                                  bt_affine_point(m, bt_vec(box.x1, box.y1))),
                        bt_box_of(bt_affine_point(m, bt_vec(box.x0, box.y1)),
                                  bt_affine_point(m, bt_vec(box.x1, box.y0))));
}
