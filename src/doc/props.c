#include "doc/props.h"

const char *const bt_effect_names[] = {"filter",     "mask",       "clip-path", "marker-start",
                                       "marker-mid", "marker-end", NULL};

BtProps bt_props_default(void)
{
    return (BtProps){
        .style = bt_style_default(), .offset.join = BT_JOIN_ROUND, .matrix = BT_AFFINE_IDENTITY};
}

BtProps bt_props_retain(const BtProps *self)
{
    if (self->name)
        g_ref_string_acquire(self->name);
    bt_paint_retain(&self->style.fill);
    bt_paint_retain(&self->style.stroke);
    for (int i = 0; i < BT_N_EFFECTS; i++)
        if (self->effects[i])
            bt_markup_ref(self->effects[i]);
    if (self->text)
        bt_text_ref(self->text);
    if (self->picture)
        bt_picture_ref(self->picture);
    if (self->markup)
        bt_markup_ref(self->markup);
    return *self;
}

void bt_props_release(BtProps *self)
{
    g_clear_pointer(&self->name, g_ref_string_release);
    bt_paint_release(&self->style.fill);
    bt_paint_release(&self->style.stroke);
    for (int i = 0; i < BT_N_EFFECTS; i++)
        g_clear_pointer(&self->effects[i], bt_markup_unref);
    g_clear_pointer(&self->text, bt_text_unref);
    g_clear_pointer(&self->picture, bt_picture_unref);
    g_clear_pointer(&self->markup, bt_markup_unref);
}

bool bt_props_equal(const BtProps *a, const BtProps *b)
{
    for (int i = 0; i < BT_N_EFFECTS; i++)
        if (!bt_markup_equal(a->effects[i], b->effects[i]))
            return false;
    return g_strcmp0(a->name, b->name) == 0 && bt_style_equal(&a->style, &b->style) &&
           bt_axis_line_equal(a->mirror, b->mirror) && a->offset.distance == b->offset.distance &&
           a->offset.join == b->offset.join && a->boolean == b->boolean && a->hidden == b->hidden &&
           a->locked == b->locked && a->layer == b->layer && a->hole == b->hole &&
           bt_affine_equal(a->matrix, b->matrix) && bt_text_equal(a->text, b->text) &&
           bt_picture_equal(a->picture, b->picture) && bt_markup_equal(a->markup, b->markup);
}

static int visit_markup(BtMarkup *markup, BtMarkupFunc func, void *data)
{
    if (markup && func)
        func(markup, data);
    return markup != NULL;
}

int bt_props_foreach_markup(const BtProps *self, BtMarkupFunc func, void *data)
{
    int count = visit_markup(self->markup, func, data);
    for (int i = 0; i < BT_N_EFFECTS; i++)
        count += visit_markup(self->effects[i], func, data);
    if (self->style.fill.on)
        count += visit_markup(self->style.fill.pattern, func, data);
    if (self->style.stroke.on)
        count += visit_markup(self->style.stroke.pattern, func, data);
    for (int i = 1; self->text && i < bt_text_n_spans(self->text); i++) {
        const BtStyle *style = &bt_text_span(self->text, i)->style;
        count += visit_markup(style->fill.pattern, func, data) +
                 visit_markup(style->stroke.pattern, func, data);
    }
    return count;
}
