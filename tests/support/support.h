/* What the tests share. Random numbers come from GLib's test seed, which meson.build fixes. */
#pragma once

#include "curve/curve.h"
#include "doc/limits.h"
#include "doc/transform.h"

#include <cairo.h>

#define assert_near(a, b, tolerance) g_assert_cmpfloat(fabs((double)(a) - (b)), <=, (tolerance))
#define assert_vec(a, b, tolerance) g_assert_cmpfloat(bt_vec_distance((a), (b)), <=, (tolerance))
#define assert_at(a, x, y, tolerance) assert_vec((a), bt_vec((x), (y)), (tolerance))

/* A solved curve from x, y, x, y and so on. */
#define CURVE(scheme, closed, ...)                                                                 \
    curve_of((scheme), (closed), (const double[]){__VA_ARGS__},                                    \
             sizeof((const double[]){__VA_ARGS__}) / (2 * sizeof(double)))
/* Changes one member of a point, and solves the curve. */
#define SET(curve, index, member, value)                                                           \
    G_STMT_START                                                                                   \
    {                                                                                              \
        int set_at = (index);                                                                      \
        BtPoint set_to = *bt_curve_point((curve), set_at);                                         \
        set_to.member = (value);                                                                   \
        set_point((curve), set_at, set_to);                                                        \
    }                                                                                              \
    G_STMT_END

#define TEST(name) g_test_add_func("/" #name, test_##name)

/* Gives the rest of a test case the same numbers under any seed. It is for a figure that was
 * measured on a sample, and that is no promise for every input. */
void use_fixed_numbers(void);
double uniform(double low, double high);
int below(int count);
bool chance(double probability);
BtVec random_vec(double radius);

BtCurve *curve_of(const char *scheme, bool closed, const double *xy, size_t count);
BtCurve *circle_of(const char *scheme, int count, double radius);
void set_point(BtCurve *curve, int index, BtPoint point);
void pin(BtCurve *curve, int index, BtSide side, double x, double y);
void set_param(BtCurve *curve, const char *key, int value);
void set_all_tensions(BtCurve *curve, double sigma);

typedef enum {
    PLAIN = 0,
    TENSIONS = 1,
    CORNERS = 2,
    HANDLES = 4,
    WIDTHS = 8,
    EVERYTHING = 7
} Features;

BtPoint random_point(Features features);
/* With random parameters, inside a box of 600. */
BtCurve *random_curve(const BtScheme *scheme, bool closed, int count, Features features);

/* By brute force on dense samples, with none of the engine's own searching. */
GArray *dense_samples(const BtCurve *curve, int per);
double distance_to(const GArray *polyline, BtVec p);
double hausdorff(const GArray *a, const GArray *b);
double curve_gap(const BtCurve *a, const BtCurve *b);
/* The signed area inside closed curves, by Gauss's rule. */
double area_of(const GPtrArray *curves);
/* The greatest distance at equal u. */
double pointwise_gap(const BtCurve *a, const BtCurve *b);

/* Takes the curve. */
BtDrawing *drawing_of(BtCurve *curve, const BtStyle *style);
BtStyle random_style(void);
/* Leaves are the nodes that are no groups, outside clips, counted in painting order. */
int count_leaves(const BtDrawing *drawing);
int leaf_id(const BtDrawing *drawing, int index);

static inline const BtNode *leaf_in(const BtDrawing *drawing, int index)
{
    return bt_drawing_node(drawing, leaf_id(drawing, index));
}

static inline const BtCurve *curve_in(const BtDrawing *drawing, int index)
{
    return bt_shape_curve(leaf_in(drawing, index), 0);
}
/* The page, on white. */
cairo_surface_t *picture_of(const BtDrawing *drawing, int width);
/* Of the pixels of two drawings' pictures. */
double share_that_differs(const BtDrawing *a, const BtDrawing *b);
/* The text of a file under tests/. */
char *test_file(const char *path);

guint32 pixel_at(cairo_surface_t *surface, int x, int y);
/* The greatest difference in any channel. */
int surface_gap(cairo_surface_t *a, cairo_surface_t *b);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(cairo_surface_t, cairo_surface_destroy)
