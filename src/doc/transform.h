/* Moves and deforms one node, without its members and its clip. Curves are mapped exactly, and a
 * mirror that the map would tilt is first made into plain curves. */
#pragma once

#include "doc/node.h"
#include "ops/deform/warp.h"

/* As part of a picture: the user space goes along, and with it the stroke and all else. */
void bt_node_carry(BtNode *self, BtAffine map);
/* By itself: a plain shape keeps its pen, and only its gradients go along. Anything else is
 * carried. */
void bt_node_transform(BtNode *self, BtAffine map);
/* Warps curves within a tolerance. Gradients, text and images take the nearest affine map. */
void bt_node_warp(BtNode *self, const BtWarp *warp, double tolerance);
/* Resets a matrix that serves nothing, so that a plain drawing stays plain. */
void bt_node_forget_idle_matrix(BtNode *self);
