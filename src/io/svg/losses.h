/* What an SVG holds that Batten keeps but does not show, counted for one warning. */
#pragma once

#include "io/input.h"

typedef enum {
    BT_LOSS_COSTLY,
    BT_LOSS_IMAGE,
    BT_LOSS_STROKE,
    BT_LOSS_ANIMATION,
    BT_LOSS_FOREIGN,
    BT_LOSS_LINK,
    BT_LOSS_STYLE,
    BT_LOSS_PATH_DATA,
    BT_N_LOSSES
} BtLoss;

void bt_warn_of_losses(const BtInput *input, const int counts[BT_N_LOSSES]);
