#include "geom/box.h"

static bool clip_axis(double low, double high, double start, double step, double *from, double *to)
{
    if (step == 0)
        return low <= start && start <= high;
    double a = (low - start) / step, b = (high - start) / step;
    *from = MAX(*from, MIN(a, b));
    *to = MIN(*to, MAX(a, b));
    return *from <= *to;
}

bool bt_box_clip_segment(BtBox box, BtVec a, BtVec b, double *from, double *to)
{
    return clip_axis(box.x0, box.x1, a.x, b.x - a.x, from, to) &&
           clip_axis(box.y0, box.y1, a.y, b.y - a.y, from, to);
}
