/* Colours, and their CSS spellings. */
#pragma once

#include <glib.h>
#include <stdbool.h>

typedef struct {
    guint8 r, g, b;
    double alpha;
} BtColour;

#define BT_BLACK ((BtColour){0, 0, 0, 1})
#define BT_WHITE ((BtColour){255, 255, 255, 1})
#define BT_COLOUR_HEX_SIZE 10

/* Reads a name, #rgb, #rgba, #rrggbb, #rrggbbaa, rgb(), rgba(), hsl() or hsla(). */
bool bt_colour_parse(const char *text, BtColour *colour);

/* Writes #rrggbb, without the alpha. */
const char *bt_colour_format(BtColour self, char buffer[BT_COLOUR_HEX_SIZE]);
static inline bool bt_colour_equal(BtColour a, BtColour b)
{
    return a.r == b.r && a.g == b.g && a.b == b.b && a.alpha == b.alpha;
}
