/* The images that one file embeds, which share a limit. */
#pragma once

#include "doc/image.h"
#include "io/input.h"

typedef struct BtImages BtImages;

BtImages *bt_images_new(void);
void bt_images_free(BtImages *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BtImages, bt_images_free)

/* The image with those bytes, which the set keeps alive. One that is broken or past a limit is kept
 * but never decoded, and *shown is then false. */
BtImage *bt_images_add(BtImages *self, GBytes *bytes, bool *shown);
/* Says what to install, once for each format that has no loader. */
void bt_images_warn_of_loaders(const BtImages *self, const BtInput *input);
/* False for an address with a scheme of its own, which could be a script. */
bool bt_link_is_file_or_web(const char *link);
/* The content of a `data:` address, or NULL for any other. */
GBytes *bt_decode_data_uri(const char *uri);
