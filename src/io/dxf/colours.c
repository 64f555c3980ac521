#include "io/dxf/colours.h"

#include <math.h>

#define FIRST_HUE 10
#define FIRST_GREY 250
#define LAST_INDEX 254

static guint8 channel(double phase, double hue, double value, double saturation)
{
    double k = fmod(phase + hue / 60, 6);
    return (guint8)(value * (1 - saturation * CLAMP(fmin(k, 4 - k), 0, 1)));
}

/* From 10 on there are 24 hues, each in five values, each full and then half saturated. */
BtColour bt_dxf_colour(int index)
{
    static const BtColour named[] = {{255, 0, 0, 1},   {255, 255, 0, 1},   {0, 255, 0, 1},
                                     {0, 255, 255, 1}, {0, 0, 255, 1},     {255, 0, 255, 1},
                                     {0, 0, 0, 1},     {128, 128, 128, 1}, {192, 192, 192, 1}};
    static const double values[] = {255, 165, 127, 76, 38};
    if (index < FIRST_HUE)
        return named[index - 1];
    if (index >= FIRST_GREY) {
        guint8 grey = (guint8)(51 + 40.8 * (index - FIRST_GREY));
        return (BtColour){grey, grey, grey, 1};
    }
    int row = index / 10 - 1;
    double hue = 15.0 * row, value = values[index % 10 / 2], saturation = index % 2 ? 0.5 : 1;
    return (BtColour){channel(5, hue, value, saturation), channel(3, hue, value, saturation),
                      channel(1, hue, value, saturation), 1};
}

int bt_dxf_colour_index(BtColour colour, bool *exact)
{
    int best = BT_DXF_FOREGROUND, least = 3 * 255 * 255;
    *exact = colour.r == 255 && colour.g == 255 && colour.b == 255;
    for (int index = 1; index <= LAST_INDEX && !*exact; index++) {
        BtColour own = bt_dxf_colour(index);
        int r = own.r - colour.r, g = own.g - colour.g, b = own.b - colour.b;
        if (r * r + g * g + b * b < least) {
            least = r * r + g * g + b * b;
            best = index;
        }
        /* Programs differ on the rest of the palette. */
        *exact = least == 0 && index < FIRST_HUE;
    }
    return best;
}
