#include "geom/cubic.h"

BtCubic bt_cubic_part(const BtCubic *self, double t0, double t1)
{
    BtJet a = bt_cubic_eval(self, t0), b = bt_cubic_eval(self, t1);
    return bt_cubic_hermite(a.p, bt_vec_scale(a.d1, t1 - t0), b.p, bt_vec_scale(b.d1, t1 - t0));
}

bool bt_cubic_is_line(const BtCubic *self, double tolerance)
{
    return bt_segment_distance(self->p[0], self->p[3], self->p[1]) <= tolerance &&
           bt_segment_distance(self->p[0], self->p[3], self->p[2]) <= tolerance;
}

BtVec bt_cubic_direction(const BtCubic *self, int end)
{
    BtVec arm = {0, 0};
    for (int k = 1; k <= 3 && bt_vec_is_zero(arm); k++)
        arm = end ? bt_vec_sub(self->p[3], self->p[3 - k]) : bt_vec_sub(self->p[k], self->p[0]);
    return bt_vec_unit(arm);
}

double bt_jet_curvature(const BtJet *self)
{
    double square = bt_vec_dot(self->d1, self->d1);
    double curvature = bt_vec_cross(bt_vec_unit(self->d1), self->d2) / square;
    return isfinite(curvature) ? curvature : 0;
}
