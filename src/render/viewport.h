/* Which part of the page a window shows. */
#pragma once

#include "doc/page.h"

/* Maps the page to pixels: p × scale + offset. */
typedef struct {
    double scale;
    BtVec offset;
} BtView;

static inline BtVec bt_view_apply(BtView self, BtVec p)
{
    return bt_vec_madd(self.offset, self.scale, p);
}

static inline BtAffine bt_view_affine(BtView self)
{
    return (BtAffine){self.scale, 0, 0, self.scale, self.offset.x, self.offset.y};
}

static inline BtVec bt_view_invert(BtView self, BtVec pixel)
{
    return bt_vec((pixel.x - self.offset.x) / self.scale, (pixel.y - self.offset.y) / self.scale);
}

static inline BtBox bt_view_apply_box(BtView self, BtBox box)
{
    return (BtBox){box.x0 * self.scale + self.offset.x, box.y0 * self.scale + self.offset.y,
                   box.x1 * self.scale + self.offset.x, box.y1 * self.scale + self.offset.y};
}

static inline BtBox bt_view_invert_box(BtView self, BtBox box)
{
    return bt_box_of(bt_view_invert(self, bt_box_origin(box)),
                     bt_view_invert(self, bt_vec(box.x1, box.y1)));
}

/* As multiples of true size. */
#define BT_MIN_ZOOM 0.01
#define BT_MAX_ZOOM 10000.0

/* Sizes and places are in logical pixels, each of which is `density` device pixels wide. */
typedef struct {
    /* Its offset is whole in device pixels, so that tiles land on pixels and survive a pan. */
    BtView view;
    BtVec exact_offset;
    int width, height;
    double density;
    /* Whether it still shows the whole page, and so refits when the window's size changes. */
    bool fitted;
} BtViewport;

BtViewport bt_viewport_default(void);
void bt_viewport_resize(BtViewport *self, const BtPage *page, int width, int height,
                        double density);
void bt_viewport_fit_page(BtViewport *self, const BtPage *page);
void bt_viewport_fit_box(BtViewport *self, const BtPage *page, BtBox box);
void bt_viewport_pan(BtViewport *self, BtVec by);
/* Keeps the place under `anchor` still. */
void bt_viewport_set_zoom(BtViewport *self, const BtPage *page, double zoom, BtVec anchor);
double bt_viewport_zoom(const BtViewport *self, const BtPage *page);
BtView bt_viewport_device_view(const BtViewport *self);
/* The part of the page that is in sight. */
BtBox bt_viewport_visible(const BtViewport *self);

static inline BtVec bt_viewport_centre(const BtViewport *self)
{
    return bt_vec(self->width / 2.0, self->height / 2.0);
}
