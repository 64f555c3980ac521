/* What an SVG holds that Batten cannot, counted for one warning. */
#pragma once

#include "io/input.h"

typedef enum {
    BT_LOSS_GRADIENT,
    BT_LOSS_PATTERN,
    BT_LOSS_CLIP,
    BT_LOSS_MASK,
    BT_LOSS_FILTER,
    BT_LOSS_TEXT,
    BT_LOSS_IMAGE,
    BT_LOSS_MARKER,
    BT_LOSS_GROUP_OPACITY,
    BT_LOSS_BLEND_MODE,
    BT_LOSS_PAINT_ORDER,
    BT_LOSS_STROKE,
    BT_LOSS_ANIMATION,
    BT_LOSS_FOREIGN,
    BT_LOSS_LINK,
    BT_LOSS_STYLE,
    BT_LOSS_PATH_DATA,
    BT_N_LOSSES
} BtLoss;

void bt_warn_of_losses(const BtInput *input, const int counts[BT_N_LOSSES]);
