#include "doc/paint.h"

#define PATTERN_GREY 160

void bt_paint_retain(const BtPaint *self)
{
    if (self->gradient)
        bt_gradient_ref(self->gradient);
    if (self->pattern)
        bt_markup_ref(self->pattern);
}

void bt_paint_release(BtPaint *self)
{
    g_clear_pointer(&self->gradient, bt_gradient_unref);
    g_clear_pointer(&self->pattern, bt_markup_unref);
}

void bt_paint_take_gradient(BtPaint *self, BtGradient *gradient)
{
    bt_paint_release(self);
    self->gradient = gradient;
}

bool bt_paint_parse(const char *text, BtPaint *paint)
{
    BtColour colour = paint->colour;
    bool none = g_ascii_strcasecmp(text, "none") == 0;
    if (!none && !bt_colour_parse(text, &colour))
        return false;
    *paint = (BtPaint){.on = !none, .colour = colour};
    return true;
}

bool bt_paint_equal(BtPaint a, BtPaint b)
{
    if (!a.on || !b.on)
        return a.on == b.on;
    if (!bt_gradient_equal(a.gradient, b.gradient) || !bt_markup_equal(a.pattern, b.pattern))
        return false;
    return a.gradient || a.pattern ? a.colour.alpha == b.colour.alpha
                                   : bt_colour_equal(a.colour, b.colour);
}

BtPaint bt_paint_flatten(BtPaint self)
{
    BtColour colour = self.colour;
    if (self.gradient) {
        colour = bt_gradient_mean(self.gradient);
        colour.alpha *= self.colour.alpha;
    } else if (self.pattern) {
        colour = (BtColour){PATTERN_GREY, PATTERN_GREY, PATTERN_GREY, colour.alpha};
    }
    return (BtPaint){.on = self.on, .colour = colour};
}
