/* The AutoCAD Color Index, by which cutting programs tell one job from another. */
#pragma once

#include "doc/colour.h"

/* Black on a light background and white on a dark one. */
#define BT_DXF_FOREGROUND 7

/* For an index from 1 to 255. */
BtColour bt_dxf_colour(int index);
/* The nearest index, from 1 to 254. *exact tells whether it is that very colour. */
int bt_dxf_colour_index(BtColour colour, bool *exact);
