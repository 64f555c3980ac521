/* Bitmaps, and their place in a drawing. */
#pragma once

#include "geom/box.h"

/* An image file in memory. Immutable and reference counted. */
typedef struct {
    GBytes *bytes;
    /* Whoever draws it keeps the decoded pixels here, under g_once. */
    void *decoded;
    GDestroyNotify free_decoded;
} BtImage;

BtImage *bt_image_new(GBytes *bytes);
BtImage *bt_image_ref(BtImage *self);
void bt_image_unref(BtImage *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BtImage, bt_image_unref)
/* Either may be NULL. */
bool bt_image_equal(const BtImage *a, const BtImage *b);

/* What an image node shows. Reference counted, and immutable once it is shared. */
typedef struct {
    BtImage *image; /* NULL for a link */
    char *link;     /* to a file outside, which is never loaded */
    BtBox frame;    /* in user space */
    char *aspect;   /* how the image fits the frame, as SVG's preserveAspectRatio; or NULL */
    bool pixelated;
} BtPicture;

BtPicture *bt_picture_new(void);
BtPicture *bt_picture_ref(BtPicture *self);
void bt_picture_unref(BtPicture *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BtPicture, bt_picture_unref)
/* Either may be NULL. */
bool bt_picture_equal(const BtPicture *a, const BtPicture *b);
