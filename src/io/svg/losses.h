/* What an SVG holds that Batten keeps but does not show, counted for one warning. */
#pragma once

#include "io/input.h"

typedef enum {
    BT_LOSS_COSTLY,
    BT_LOSS_IMAGE,
    BT_LOSS_IMAGE_FORMAT,
    BT_LOSS_ANGULAR_GRADIENT,
    BT_LOSS_MESH_GRADIENT,
    BT_LOSS_HATCH,
    BT_LOSS_SWATCH,
    BT_LOSS_LINEAR_LIGHT,
    BT_LOSS_COLOUR_FILTER,
    BT_LOSS_PIXELATED,
    BT_LOSS_BACKGROUND,
    BT_LOSS_BACKGROUND_BLUR,
    BT_LOSS_BACKDROP,
    BT_LOSS_BLEND_MODE,
    BT_LOSS_CLIP,
    BT_LOSS_MASK,
    BT_LOSS_TRANSFORM,
    BT_LOSS_STROKE,
    BT_LOSS_UNSCALED_STROKE,
    BT_LOSS_ANIMATION,
    BT_LOSS_FLOWED_TEXT,
    BT_LOSS_WEB_TEXT,
    BT_LOSS_LABEL,
    BT_LOSS_WEB_CONTENT,
    BT_LOSS_LINK,
    BT_LOSS_STYLE,
    BT_LOSS_PATH_DATA,
    BT_N_LOSSES
} BtLoss;

/* A set of kinds of loss, with a bit for each. */
typedef guint32 BtLosses;
G_STATIC_ASSERT(BT_N_LOSSES <= 32);

#define BT_LOSS_BIT(loss) ((BtLosses)1 << (loss))

/* Counts one more of each kind in the set. */
void bt_count_losses(int counts[BT_N_LOSSES], BtLosses losses);
void bt_warn_of_losses(const BtInput *input, const int counts[BT_N_LOSSES]);
