/* What a scanner or a camera adds to a drawing: noise, blur and uneven light. */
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

/* Reorders the values, of which there must be some. */
float bt_median(float *values, int count);
