#include "geom/cubic.h"

/* Both coordinates in one register. */
typedef double Pair __attribute__((vector_size(2 * sizeof(double))));

static Pair pair_of(BtVec v)
{
    return (Pair){v.x, v.y};
}

void bt_cubic_sample(const BtCubic *self, int count, BtVec *places)
{
    const BtVec *p = self->p;
    Pair start = pair_of(p[0]), a = pair_of(bt_vec_sub(p[1], p[0]));
    Pair b = pair_of(bt_vec_sub(p[2], p[1])), c = pair_of(bt_vec_sub(p[3], p[2]));
    for (int k = 0; k < count; k++) {
        double t = (double)k / count, s = 1 - t;
        Pair ab = s * a + t * b, abc = s * ab + t * (s * b + t * c);
        Pair place = start + t * (a + (ab + abc));
        places[k] = bt_vec(place[0], place[1]);
    }
}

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
