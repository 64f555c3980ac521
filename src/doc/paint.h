/* What a fill or a stroke is painted with. */
#pragma once

#include "doc/gradient.h"
#include "doc/markup.h"

/* A plain value: a copy on the stack borrows the gradient or the pattern. With either, the colour's
 * alpha is the paint's opacity. Turning it off keeps the colour for the next time. */
typedef struct {
    bool on;
    BtColour colour;
    BtGradient *gradient;
    BtMarkup *pattern;
} BtPaint;

static inline BtPaint bt_paint_of(BtColour colour)
{
    return (BtPaint){.on = true, .colour = colour};
}

void bt_paint_retain(const BtPaint *self);
void bt_paint_release(BtPaint *self);
/* Takes over the gradient, and releases what the paint had. */
void bt_paint_take_gradient(BtPaint *self, BtGradient *gradient);
/* A colour, or "none". */
bool bt_paint_parse(const char *text, BtPaint *paint);
bool bt_paint_equal(BtPaint a, BtPaint b);
/* The plain colour that comes nearest. */
BtPaint bt_paint_flatten(BtPaint self);
