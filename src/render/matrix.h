/* Affine maps as cairo takes them. */
#pragma once

#include "geom/affine.h"

#include <cairo.h>

static inline cairo_matrix_t bt_cairo_matrix(BtAffine m)
{
    return (cairo_matrix_t){m.a, m.b, m.c, m.d, m.e, m.f};
}

/* False for a map that would leave the context in error for good. */
static inline bool bt_cairo_transform(cairo_t *cr, BtAffine m)
{
    cairo_matrix_t matrix = bt_cairo_matrix(m);
    if (!bt_affine_is_regular(m))
        return false;
    cairo_transform(cr, &matrix);
    return true;
}
