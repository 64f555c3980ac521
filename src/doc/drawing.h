/* A drawing: what a file holds. Shapes are in painting order, the lowest first. */
#pragma once

#include "doc/page.h"
#include "doc/shape.h"

#define BT_MAX_POINTS 2000000
/* Shapes and curves together. */
#define BT_MAX_PARTS 1000000

typedef struct {
    BtPage page;
    GPtrArray *shapes;
} BtDrawing;

typedef struct {
    int shape, curve;
} BtCurveRef;

/* NULL gives the default page. */
BtDrawing *bt_drawing_new(const BtPage *page);
/* Cheap, since it shares the shapes. The copy of a solved drawing may go to another thread. */
BtDrawing *bt_drawing_copy(const BtDrawing *self);
void bt_drawing_free(BtDrawing *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BtDrawing, bt_drawing_free)

/* Takes over the caller's reference. */
void bt_drawing_add_shape(BtDrawing *self, BtShape *shape);
BtShape *bt_drawing_edit_shape(BtDrawing *self, int index);
void bt_drawing_solve(BtDrawing *self);
/* Gives the same drawing, at the same size, in another unit. */
void bt_drawing_convert(BtDrawing *self, const BtUnit *unit);

bool bt_drawing_equal(const BtDrawing *a, const BtDrawing *b);
/* 0.05 px, in the page's unit. */
static inline double bt_drawing_tolerance(const BtDrawing *self)
{
    return 0.05 / self->page.unit->pixels;
}

gint64 bt_drawing_count_points(const BtDrawing *self);
/* Whether it keeps all the limits that the reader of the native format enforces. */
bool bt_drawing_check(const BtDrawing *self, GError **error);
/* Sets the error if that many points are too many for one drawing. */
bool bt_check_point_count(gint64 count, GError **error);
/* The same for a count of shapes and curves. */
bool bt_check_part_count(gint64 count, GError **error);
/* The least box around all visible ink. */
BtBox bt_drawing_ink_bounds(const BtDrawing *self);

static inline int bt_drawing_n_shapes(const BtDrawing *self)
{
    return (int)self->shapes->len;
}

static inline const BtShape *bt_drawing_shape(const BtDrawing *self, int index)
{
    return self->shapes->pdata[index];
}

static inline const BtCurve *bt_drawing_curve(const BtDrawing *self, BtCurveRef ref)
{
    return bt_shape_curve(bt_drawing_shape(self, ref.shape), ref.curve);
}

static inline bool bt_curve_ref_equal(BtCurveRef a, BtCurveRef b)
{
    return a.shape == b.shape && a.curve == b.curve;
}
