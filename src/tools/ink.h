/* The overlay's colours and sizes. Sizes are in logical pixels. */
#pragma once

#define BT_INK_ACCENT 0x1c71d8ff
#define BT_INK_FAINT 0x1c71d880
#define BT_INK_WASH 0x3584e420
#define BT_INK_HALO 0x3584e438
#define BT_INK_PAPER 0xffffffff
#define BT_INK_HOVER 0x99c1f1ff
#define BT_INK_POLYGON 0x77767b90
#define BT_INK_GRIP 0xe66100ff
#define BT_INK_HIGHER 0x9141acff
#define BT_INK_CIRCLE 0x9141ac60
#define BT_INK_WIDTH 0x5e5c64ff
#define BT_INK_COMB 0xe01b2468
#define BT_INK_INFLECTION 0xc01c28ff
#define BT_INK_REMOVED 0xe01b24ff
#define BT_INK_OPEN_END 0xe01b24ff
#define BT_INK_OPEN_END_HALO 0xffffffd0
#define BT_INK_EFFECT 0x26a269ff
#define BT_INK_INFLUENCE 0xf5c21170
#define BT_INK_GUIDE 0x00a3c4c0
#define BT_INK_AXIS 0x9141acb0
#define BT_INK_LABEL 0x241f31e0
#define BT_INK_SNAP 0xe0218ac0

/* How near the pointer must come to take hold of something, or to snap to it. */
#define BT_PICK_RADIUS 7
