#include "doc/image.h"

BtImage *bt_image_new(GBytes *bytes)
{
    BtImage *self = g_atomic_rc_box_new0(BtImage);
    self->bytes = g_bytes_ref(bytes);
    return self;
}

BtImage *bt_image_ref(BtImage *self)
{
    return g_atomic_rc_box_acquire(self);
}

static void clear_image(void *data)
{
    BtImage *self = data;
    g_bytes_unref(self->bytes);
    if (self->decoded)
        self->free_decoded(self->decoded);
}

void bt_image_unref(BtImage *self)
{
    g_atomic_rc_box_release_full(self, clear_image);
}

bool bt_image_equal(const BtImage *a, const BtImage *b)
{
    return a == b || (a && b && g_bytes_equal(a->bytes, b->bytes));
}

BtPicture *bt_picture_new(void)
{
    return g_atomic_rc_box_new0(BtPicture);
}

BtPicture *bt_picture_ref(BtPicture *self)
{
    return g_atomic_rc_box_acquire(self);
}

static void clear_picture(void *data)
{
    BtPicture *self = data;
    g_clear_pointer(&self->image, bt_image_unref);
    g_free(self->link);
    g_free(self->aspect);
}

void bt_picture_unref(BtPicture *self)
{
    g_atomic_rc_box_release_full(self, clear_picture);
}

bool bt_picture_equal(const BtPicture *a, const BtPicture *b)
{
    return a == b || (a && b && bt_image_equal(a->image, b->image) &&
                      g_strcmp0(a->link, b->link) == 0 && bt_box_equal(a->frame, b->frame) &&
                      g_strcmp0(a->aspect, b->aspect) == 0 && a->pixelated == b->pixelated);
}
