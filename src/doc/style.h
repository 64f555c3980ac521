/* How a node is painted. Groups, images and foreign nodes use only the last three members. */
#pragma once

#include "doc/paint.h"
#include "ops/stroke/outline.h"

typedef enum {
    BT_FILL_NONZERO,
    BT_FILL_EVENODD
} BtFillRule;

typedef struct {
    BtPaint stroke, fill;
    BtPen pen;
    BtFillRule fill_rule;
    int paint_order; /* an index into bt_paint_order_names */
    bool unscaled;   /* the stroke takes no part in the node's matrix */
    bool crisp;      /* edges are not smoothed */
    double opacity;
    int blend_mode; /* an index into bt_blend_mode_names */
    bool isolated;  /* a group's members blend only with each other */
} BtStyle;

/* SVG's keywords, by enumerator; NULL-terminated. */
extern const char *const bt_cap_names[],
    *const bt_join_names[], *const bt_fill_rule_names[], *const bt_paint_order_names[],
                                                             *const bt_blend_mode_names[];

/* The index of `name` in such a list, or -1. */
int bt_keyword_find(const char *const *names, const char *name);

BtStyle bt_style_default(void);
bool bt_style_equal(const BtStyle *a, const BtStyle *b);
bool bt_style_strokes_first(const BtStyle *self);
/* Scales the stroke's width and dashes. */
void bt_style_scale(BtStyle *self, double factor);
/* How far ink can lie from the curve, where its width factor is 1. */
double bt_style_radius(const BtStyle *self);

static inline bool bt_style_strokes(const BtStyle *self)
{
    return self->stroke.on && self->pen.width > 0;
}

static inline bool bt_style_is_dashed(const BtStyle *self)
{
    return self->stroke.on && self->pen.dashes.count > 0 && bt_dashes_period(&self->pen.dashes) > 0;
}
