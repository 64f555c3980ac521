#include "doc/page.h"

/* The share of the page's shorter side that is left free round placed points. */
#define MARGIN 0.06

const BtUnit bt_units[BT_N_UNITS] = {{"px", 1, 10},
                                     {"mm", 96 / 25.4, 5},
                                     {"cm", 96 / 2.54, 0.5},
                                     {"in", 96, 0.125},
                                     {"pt", 96.0 / 72, 12}};

const BtUnit *bt_unit_find(const char *name)
{
    for (int i = 0; i < BT_N_UNITS; i++)
        if (g_ascii_strcasecmp(name, bt_units[i].name) == 0)
            return &bt_units[i];
    return NULL;
}

BtPage bt_page_default(void)
{
    return (BtPage){.width = 800,
                    .height = 600,
                    .unit = &bt_units[0],
                    .background = {.colour = BT_WHITE},
                    .reference = {.opacity = 0.5, .locked = true}};
}

BtPage bt_page_retain(const BtPage *self)
{
    if (self->reference.image)
        bt_image_ref(self->reference.image);
    return *self;
}

void bt_page_release(BtPage *self)
{
    g_clear_pointer(&self->reference.image, bt_image_unref);
}

static bool reference_equal(const BtReference *a, const BtReference *b)
{
    if (!a->image || !b->image)
        return a->image == b->image;
    return bt_image_equal(a->image, b->image) && bt_box_equal(a->box, b->box) &&
           a->opacity == b->opacity && a->locked == b->locked;
}

bool bt_page_equal(const BtPage *a, const BtPage *b)
{
    if (a->n_guides != b->n_guides)
        return false;
    for (int i = 0; i < a->n_guides; i++)
        if (!bt_axis_line_equal(a->guides[i], b->guides[i]))
            return false;
    return a->width == b->width && a->height == b->height && a->unit == b->unit &&
           bt_paint_equal(a->background, b->background) && a->grid == b->grid &&
           reference_equal(&a->reference, &b->reference);
}

BtAffine bt_page_placement(const BtPage *self, BtPlacement place, BtBox data)
{
    if (place == BT_PLACE_KEEP)
        return BT_AFFINE_IDENTITY;
    BtVec room =
              bt_box_size(bt_box_grow(bt_page_box(self), -MARGIN * MIN(self->width, self->height))),
          size = bt_box_size(data);
    double across = room.x / size.x, down = room.y / size.y, least = MIN(across, down);
    if (place == BT_PLACE_FIT || !isfinite(across + down))
        across = down = isfinite(least) ? least : 1;
    BtAffine map = bt_affine_then(bt_affine_translate(bt_vec_scale(bt_box_centre(data), -1)),
                                  bt_affine_scale(across, -down));
    return bt_affine_then(map, bt_affine_translate(bt_box_centre(bt_page_box(self))));
}
