#include "render/viewport.h"

#define FIT_MARGIN 24

BtViewport bt_viewport_default(void)
{
    return (BtViewport){
        .view = {.scale = 1}, .width = 800, .height = 600, .density = 1, .fitted = true};
}

static void round_offset(BtViewport *self)
{
    self->view.offset = bt_vec(round(self->exact_offset.x * self->density) / self->density,
                               round(self->exact_offset.y * self->density) / self->density);
}

static void place(BtViewport *self, double scale, BtVec on_page, BtVec on_screen)
{
    self->view.scale = scale;
    self->exact_offset = bt_vec_madd(on_screen, -scale, on_page);
    round_offset(self);
    self->fitted = false;
}

static BtVec exact_place(const BtViewport *self, BtVec on_screen)
{
    return bt_view_invert((BtView){self->view.scale, self->exact_offset}, on_screen);
}

void bt_viewport_fit_box(BtViewport *self, const BtPage *page, BtBox box)
{
    BtVec size = bt_box_size(box);
    double across = MAX(self->width - 2 * FIT_MARGIN, 1) / size.x,
           down = MAX(self->height - 2 * FIT_MARGIN, 1) / size.y;
    place(self, MIN(MIN(across, down), BT_MAX_ZOOM * page->unit->pixels), bt_box_centre(box),
          bt_viewport_centre(self));
}

void bt_viewport_fit_page(BtViewport *self, const BtPage *page)
{
    bt_viewport_fit_box(self, page, bt_page_box(page));
    self->fitted = true;
}

void bt_viewport_resize(BtViewport *self, const BtPage *page, int width, int height, double density)
{
    self->width = width;
    self->height = height;
    self->density = density;
    round_offset(self);
    if (self->fitted)
        bt_viewport_fit_page(self, page);
}

void bt_viewport_pan(BtViewport *self, BtVec by)
{
    place(self, self->view.scale, bt_vec(0, 0), bt_vec_add(self->exact_offset, by));
}

void bt_viewport_set_zoom(BtViewport *self, const BtPage *page, double zoom, BtVec anchor)
{
    /* A huge page fits at less than the least zoom, and zooming out must not jump in. */
    double least = MIN(BT_MIN_ZOOM, bt_viewport_zoom(self, page));
    place(self, CLAMP(zoom, least, BT_MAX_ZOOM) * page->unit->pixels, exact_place(self, anchor),
          anchor);
}

double bt_viewport_zoom(const BtViewport *self, const BtPage *page)
{
    return self->view.scale / page->unit->pixels;
}

BtView bt_viewport_device_view(const BtViewport *self)
{
    return (BtView){
        self->view.scale * self->density,
        {round(self->view.offset.x * self->density), round(self->view.offset.y * self->density)}};
}

BtBox bt_viewport_visible(const BtViewport *self)
{
    return bt_view_invert_box(self->view, (BtBox){0, 0, self->width, self->height});
}
