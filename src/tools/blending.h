/* Blend on the selected shapes, which are the masters in painting order. */
#pragma once

#include "doc/blend.h"
#include "tools/editor.h"

/* How many axes the masters span, or 0 for three masters, or -1 for a count that cannot blend. */
int bt_blend_axes(int n_masters);
/* NULL if their count cannot blend. */
BtTreeBlend *bt_blending_new(const BtEditor *editor, BtPairing pairing, int *n_masters);

/* Both add new shapes and select them, inside an open step. */
void bt_blending_add(const BtTreeBlend *blend, BtEditor *editor, const double *weights);
/* Evenly between two masters, and between them in the painting order too. */
void bt_blending_add_steps(const BtTreeBlend *blend, BtEditor *editor, int steps);

#define BT_MAX_PAD_CORNERS 4
/* Gives each corner of a pad one of the selected shapes, as they lie on the page. */
void bt_blending_arrange(const BtEditor *editor, const BtVec *corners, int *masters);
