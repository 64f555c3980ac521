#include "geom/affine.h"

#include <string.h>

#define ROUNDING 1e-9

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

BtAffine bt_affine_invert(BtAffine m)
{
    double determinant = bt_affine_determinant(m);
    BtAffine linear = {
        m.d / determinant, -m.b / determinant, -m.c / determinant, m.a / determinant, 0, 0};
    return bt_affine_then(bt_affine_translate(bt_vec(-m.e, -m.f)), linear);
}

bool bt_affine_is_regular(BtAffine m)
{
    BtAffine inverse = bt_affine_invert(m);
    return isnormal(bt_affine_determinant(m)) && isnormal(bt_affine_determinant(inverse)) &&
           isfinite(inverse.e + inverse.f);
}

bool bt_affine_equal(BtAffine a, BtAffine b)
{
    return a.a == b.a && a.b == b.b && a.c == b.c && a.d == b.d && a.e == b.e && a.f == b.f;
}

bool bt_affine_is_near(BtAffine a, BtAffine b)
{
    double size = fabs(a.a) + fabs(a.b) + fabs(a.c) + fabs(a.d);
    return fabs(a.a - b.a) + fabs(a.b - b.b) + fabs(a.c - b.c) + fabs(a.d - b.d) <=
               ROUNDING * size &&
           fabs(a.e - b.e) + fabs(a.f - b.f) <= ROUNDING * (size + fabs(a.e) + fabs(a.f));
}

double bt_affine_max_scale(BtAffine m)
{
    return (hypot(m.a + m.d, m.b - m.c) + hypot(m.a - m.d, m.b + m.c)) / 2;
}

double bt_affine_mean_scale(BtAffine m)
{
    return sqrt(fabs(bt_affine_determinant(m)));
}

BtAffine bt_affine_onto(BtBox box)
{
    return (BtAffine){box.x1 - box.x0, 0, 0, box.y1 - box.y0, box.x0, box.y0};
}

static double alignment(const char *aspect, const char *start, const char *end)
{
    if (strstr(aspect, start))
        return 0;
    return strstr(aspect, end) ? 1 : 0.5;
}

BtAffine bt_affine_fit(BtBox box, BtBox frame, const char *aspect)
{
    BtVec own = bt_box_size(box), size = bt_box_size(frame),
          scale = bt_vec(size.x / own.x, size.y / own.y);
    aspect = aspect ? aspect : "";
    if (!strstr(aspect, "none"))
        scale.x = scale.y = strstr(aspect, "slice") ? MAX(scale.x, scale.y) : MIN(scale.x, scale.y);
    double x = frame.x0 + alignment(aspect, "xMin", "xMax") * (size.x - scale.x * own.x),
           y = frame.y0 + alignment(aspect, "YMin", "YMax") * (size.y - scale.y * own.y);
    return (BtAffine){scale.x, 0, 0, scale.y, x - scale.x * box.x0, y - scale.y * box.y0};
}

BtBox bt_affine_box(BtAffine m, BtBox box)
{
    if (bt_box_is_empty(box))
        return BT_BOX_EMPTY;
    return bt_box_union(bt_box_of(bt_affine_point(m, bt_vec(box.x0, box.y0)),
                                  bt_affine_point(m, bt_vec(box.x1, box.y1))),
                        bt_box_of(bt_affine_point(m, bt_vec(box.x0, box.y1)),
                                  bt_affine_point(m, bt_vec(box.x1, box.y0))));
}
