#include "doc/style.h"

#include <string.h>

const char *const bt_cap_names[] = {"butt", "round", "square", NULL};
const char *const bt_join_names[] = {"miter", "round", "bevel", NULL};
const char *const bt_fill_rule_names[] = {"nonzero", "evenodd", NULL};

const char *const bt_paint_order_names[] = {
    "normal", "stroke", "markers", "fill markers", "stroke markers", "markers stroke", NULL};
const char *const bt_blend_mode_names[] = {
    "normal",      "multiply",   "screen",     "overlay",    "darken",     "lighten",
    "color-dodge", "color-burn", "hard-light", "soft-light", "difference", "exclusion",
    "hue",         "saturation", "color",      "luminosity", NULL};

int bt_keyword_find(const char *const *names, const char *name)
{
    for (int i = 0; names[i]; i++)
        if (g_str_equal(names[i], name))
            return i;
    return -1;
}

BtStyle bt_style_default(void)
{
    return (BtStyle){
        .stroke = bt_paint_of(BT_BLACK),
        .fill = {.colour = {0x99, 0xc1, 0xf1, 1}},
        .pen = {.width = 1, .cap = BT_CAP_ROUND, .join = BT_JOIN_ROUND, .miter_limit = 4},
        .opacity = 1};
}

static bool pen_equal(const BtPen *a, const BtPen *b)
{
    if (a->dashes.count != b->dashes.count)
        return false;
    for (int i = 0; i < a->dashes.count; i++)
        if (a->dashes.lengths[i] != b->dashes.lengths[i])
            return false;
    return a->width == b->width && a->cap == b->cap && a->join == b->join &&
           a->miter_limit == b->miter_limit && a->dashes.offset == b->dashes.offset;
}

bool bt_style_equal(const BtStyle *a, const BtStyle *b)
{
    return bt_paint_equal(a->stroke, b->stroke) && bt_paint_equal(a->fill, b->fill) &&
           pen_equal(&a->pen, &b->pen) && a->fill_rule == b->fill_rule &&
           a->paint_order == b->paint_order && a->unscaled == b->unscaled && a->crisp == b->crisp &&
           a->opacity == b->opacity && a->blend_mode == b->blend_mode && a->isolated == b->isolated;
}

bool bt_style_strokes_first(const BtStyle *self)
{
    const char *order = bt_paint_order_names[self->paint_order];
    return strstr(order, "stroke") != NULL;
}

void bt_style_scale(BtStyle *self, double factor)
{
    self->pen.width *= factor;
    self->pen.dashes.offset *= factor;
    for (int i = 0; i < self->pen.dashes.count; i++)
        self->pen.dashes.lengths[i] *= factor;
}

double bt_style_radius(const BtStyle *self)
{
    double join = self->pen.join == BT_JOIN_MITER ? self->pen.miter_limit : 1,
           cap = self->pen.cap == BT_CAP_SQUARE ? G_SQRT2 : 1;
    return self->stroke.on ? self->pen.width / 2 * MAX(join, cap) : 0;
}
