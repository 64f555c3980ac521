/* Lists of curves as areas, judged by brute force on polygons. */
#pragma once

#include "support.h"

/* Takes the curve. */
static inline GPtrArray *list_of(BtCurve *curve)
{
    GPtrArray *curves = bt_curves_new();
    g_ptr_array_add(curves, curve);
    return curves;
}

static inline int count_points(const GPtrArray *curves)
{
    int count = 0;
    for (guint i = 0; i < curves->len; i++)
        count += ((const BtCurve *)curves->pdata[i])->n_points;
    return count;
}

static inline GPtrArray *polygons_of(const GPtrArray *curves, int per_interval)
{
    GPtrArray *polygons = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    for (guint i = 0; i < curves->len; i++)
        g_ptr_array_add(polygons, dense_samples(curves->pdata[i], per_interval));
    return polygons;
}

static inline int winding(const GPtrArray *polygons, BtVec p)
{
    int turns = 0;
    for (guint i = 0; i < polygons->len; i++) {
        const GArray *polygon = polygons->pdata[i];
        for (guint k = 0; k < polygon->len; k++) {
            BtVec a = bt_vec_sub(g_array_index(polygon, BtVec, k), p),
                  b = bt_vec_sub(g_array_index(polygon, BtVec, (k + 1) % polygon->len), p);
            if ((a.y <= 0) != (b.y <= 0) && (bt_vec_cross(a, b) > 0) == (b.y > 0))
                turns += b.y > 0 ? 1 : -1;
        }
    }
    return turns;
}

static inline double distance_from(const GPtrArray *polygons, BtVec p)
{
    double least = INFINITY;
    for (guint i = 0; i < polygons->len; i++)
        least = MIN(least, distance_to(polygons->pdata[i], p));
    return least;
}
