/* The page, and the aids that belong to it but are never exported. */
#pragma once

#include "doc/image.h"
#include "doc/paint.h"
#include "geom/axis.h"

/* In px: how closely exports and live effects follow a curve. */
#define BT_DEFAULT_TOLERANCE 0.05

typedef struct {
    const char *name;
    double pixels; /* at 96 to the inch */
    double grid;   /* a handy grid step */
} BtUnit;

#define BT_N_UNITS 5
/* The first is px. */
extern const BtUnit bt_units[BT_N_UNITS];

const BtUnit *bt_unit_find(const char *name);

/* A picture under the drawing, to trace over. */
typedef struct {
    BtImage *image; /* or NULL */
    BtBox box;
    double opacity;
    bool locked;
} BtReference;

#define BT_MAX_GUIDES 128
#define BT_MIN_PAGE_SIDE 1e-6

/* A plain value: a copy on the stack borrows the image. */
typedef struct {
    double width, height;
    const BtUnit *unit;
    BtPaint background;
    double grid; /* the step, or 0 for the unit's own */
    BtAxisLine guides[BT_MAX_GUIDES];
    int n_guides;
    BtReference reference;
} BtPage;

BtPage bt_page_default(void);
/* A copy that holds its own reference on the image, until bt_page_release(). */
BtPage bt_page_retain(const BtPage *self);
void bt_page_release(BtPage *self);
bool bt_page_equal(const BtPage *a, const BtPage *b);

static inline BtBox bt_page_box(const BtPage *self)
{
    return (BtBox){0, 0, self->width, self->height};
}

static inline double bt_page_grid(const BtPage *self)
{
    return self->grid > 0 ? self->grid : self->unit->grid;
}

typedef enum {
    BT_PLACE_FIT,
    BT_PLACE_STRETCH,
    BT_PLACE_KEEP
} BtPlacement;

/* Maps data onto the page, inside a margin and with y upward, unless they are kept as they are. */
BtAffine bt_page_placement(const BtPage *self, BtPlacement place, BtBox data);
