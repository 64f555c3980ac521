/* Moves and deforms one node, without its members and its clip. Curves are mapped exactly, and a
 * mirror that the map would tilt is first made into plain curves. A node is treated alike wherever
 * it stands in the tree, so grouping makes no difference to the result. */
#pragma once

#include "doc/node.h"
#include "ops/deform/warp.h"

typedef void (*BtNodeTransformFunc)(BtNode *self, BtAffine map);

/* Transforms the node as part of a picture. Its stroke, dashes, corner radii and offset are scaled
 * with it, and a stretch makes its pen oval. */
void bt_node_carry(BtNode *self, BtAffine map);
/* Transforms the node while its stroke, dashes, markers, corner radii and offset keep their size.
 * Gradients, text and images follow. So do patterns, masks and filters, and since only the user
 * space can take them or text along, a stretch makes the pen of such a node oval. A boolean must be
 * solved. */
void bt_node_transform(BtNode *self, BtAffine map);
/* Warps curves within a tolerance. Gradients, text and images take the nearest affine map. */
void bt_node_warp(BtNode *self, const BtWarp *warp, double tolerance);
/* Resets a matrix that serves nothing, so that a plain drawing stays plain. */
void bt_node_forget_idle_matrix(BtNode *self);
