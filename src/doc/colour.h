/* Colours, and their CSS spellings. */
#pragma once

#include <glib.h>
#include <stdbool.h>

typedef struct {
    guint8 r, g, b;
    double alpha;
} BtColour;

/* A colour, or none. Turning it off keeps the colour for the next time. */
typedef struct {
    bool on;
    BtColour colour;
} BtPaint;

#define BT_BLACK ((BtColour){0, 0, 0, 1})
#define BT_WHITE ((BtColour){255, 255, 255, 1})
#define BT_COLOUR_HEX_SIZE 10

/* Reads a name, #rgb, #rgba, #rrggbb, #rrggbbaa, rgb(), rgba(), hsl() or hsla(). */
bool bt_colour_parse(const char *text, BtColour *colour);
/* Also reads "none". */
bool bt_paint_parse(const char *text, BtPaint *paint);
/* Writes #rrggbb, without the alpha. */
const char *bt_colour_format(BtColour self, char buffer[BT_COLOUR_HEX_SIZE]);
bool bt_paint_equal(BtPaint a, BtPaint b);
