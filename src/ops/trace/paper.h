/* Measures and removes what a scanner, a camera or a JPEG adds to a drawing: noise, ringing, blur
 * and uneven light. */
#pragma once

#include "ops/trace/bitmap.h"

/* The standard deviation of a pixel's luma where the picture is flat. */
float bt_bitmap_noise(const BtBitmap *self);
/* Whether there are faint ripples beside the edges, as JPEG and other lossy formats leave. */
bool bt_bitmap_has_ringing(const BtBitmap *self);
/* New pixels with no padding, whose paper is as bright everywhere; or NULL if it already is. */
guint32 *bt_bitmap_even_out(const BtBitmap *self);
/* New pixels with no padding, blurred by a binomial of 3 by 3. */
guint32 *bt_bitmap_soften(const BtBitmap *self);

/* The standard deviation of the blur on the sharper edges, roughly; or 0 if there are none. */
float bt_bitmap_blur(const BtBitmap *self);
/* A smaller bitmap, whose pixels are the caller's to free. Each is the mean of a square. */
BtBitmap bt_bitmap_reduce(const BtBitmap *self, int factor);

/* Gives the median, and reorders the values. There must be at least one. */
float bt_median(float *values, int count);
