#include "doc/change.h"

#include "doc/point-delta.h"

#include <string.h>

/* Fewer points than this are held as they are. */
#define LEAST_FOR_DELTA 3

#define SWAP(Type, a, b)                                                                           \
    G_STMT_START                                                                                   \
    {                                                                                              \
        Type swapped = (a);                                                                        \
        (a) = (b);                                                                                 \
        (b) = swapped;                                                                             \
    }                                                                                              \
    G_STMT_END

static void swap_points(BtChange *self, BtCurve *curve, BtSelected *selected)
{
    if (self->delta) {
        self->held = bt_point_delta_apply(self->delta, curve->points + self->at, self->count);
        bt_points_retain(self->held, self->count);
    }
    GBytes *delta = self->present == self->count && self->count >= LEAST_FOR_DELTA
                        ? bt_point_delta_new(curve->points + self->at, self->held, self->count)
                        : NULL;
    BtPoint *old = NULL;
    if (!delta && self->present > 0) {
        old = g_memdup2(curve->points + self->at, self->present * sizeof(BtPoint));
        bt_points_retain(old, self->present);
    }
    bt_curve_splice(curve, self->at, self->present, self->held, self->count);
    if (selected && self->present != self->count) {
        bt_index_set_splice(&selected->points, self->at, self->present, self->count);
        bt_index_set_splice(&selected->intervals, self->at, self->present, self->count);
    }
    bt_change_clear(self);
    self->held = old;
    self->delta = delta;
}

/* References move between the change and the array; none is taken or dropped. */
static void swap_pointers(BtChange *self, GPtrArray *array)
{
    gsize length;
    g_autofree void **before = g_ptr_array_steal(array, &length);
    g_autofree void **held = self->held;
    for (int i = 0; i < self->at; i++)
        g_ptr_array_add(array, before[i]);
    for (int i = 0; i < self->count; i++)
        g_ptr_array_add(array, held[i]);
    for (gsize i = self->at + self->present; i < length; i++)
        g_ptr_array_add(array, before[i]);
    self->held =
        self->present ? g_memdup2(before + self->at, self->present * sizeof(void *)) : NULL;
}

static void swap_nodes(BtChange *self, BtDrawing *drawing)
{
    g_autofree BtNode **held = self->held;
    BtNode **popped = self->held = g_new(BtNode *, self->present);
    for (int i = self->present - 1; i >= 0; i--)
        popped[i] = bt_drawing_pop(drawing);
    for (int i = 0; i < self->count; i++)
        bt_drawing_add(drawing, BT_NO_NODE, held[i]);
}

static void swap_places(BtChange *self, BtDrawing *drawing, BtDamageFunc damaged, void *data)
{
    const BtPlace *places = self->held;
    if (self->count)
        bt_drawing_link(drawing, self->ref.shape, places, self->count);
    else
        bt_drawing_unlink(drawing, self->ref.shape, places, self->present);
    for (int i = 0; i < self->count + self->present; i++)
        damaged(&(BtDamage){bt_drawing_node(drawing, places[i].id)->rough_bounds, INFINITY, false},
                data);
}
static void swap_page(BtPage *held, BtPage *page, BtDamageFunc damaged, void *data)
{
    /* Guides are drawn over the tiles, so moving one repaints nothing. */
    BtPage same_guides = *held;
    memcpy(same_guides.guides, page->guides, sizeof page->guides);
    same_guides.n_guides = page->n_guides;
    if (!bt_page_equal(&same_guides, page))
        damaged(&(BtDamage){BT_BOX_EVERYTHING, INFINITY, false}, data);
    SWAP(BtPage, *held, *page);
}

static void swap_in_shape(BtChange *self, BtNode *shape, BtSelection *selection)
{
    if (self->kind == BT_CHANGE_PROPS) {
        BtProps *props = bt_node_edit_props(shape);
        SWAP(BtProps, *(BtProps *)self->held, *props);
    } else if (self->kind == BT_CHANGE_CURVES) {
        swap_pointers(self, bt_shape_edit_curves(shape));
        bt_selection_splice(selection, self->ref.shape, self->at, self->present, self->count);
    } else {
        BtCurve *curve = bt_shape_edit_curve(shape, self->ref.curve);
        BtSelected *selected = bt_selection_find(selection, self->ref);
        if (self->kind == BT_CHANGE_POINTS) {
            swap_points(self, curve, selected);
        } else {
            BtCurveSettings old = curve->settings;
            bt_curve_set_settings(curve, self->held);
            *(BtCurveSettings *)self->held = old;
        }
        if (selected)
            bt_index_set_remove(&selected->intervals, bt_curve_n_intervals(curve), G_MAXINT);
    }
}

void bt_change_swap(BtChange *self, BtDrawing *drawing, BtSelection *selection,
                    BtDamageFunc damaged, void *data)
{
    if (self->kind == BT_CHANGE_PAGE) {
        swap_page(self->held, &drawing->page, damaged, data);
    } else if (self->kind == BT_CHANGE_NODES) {
        swap_nodes(self, drawing);
    } else if (self->kind == BT_CHANGE_PLACES) {
        swap_places(self, drawing, damaged, data);
    } else {
        swap_in_shape(self, bt_drawing_edit_node(drawing, self->ref.shape), selection);
    }
    SWAP(int, self->present, self->count);
}

void bt_change_clear(BtChange *self)
{
    if (self->kind == BT_CHANGE_POINTS)
        bt_points_release(self->held, self->held ? self->count : 0);
    else if (self->kind == BT_CHANGE_PROPS)
        bt_props_release(self->held);
    else if (self->kind == BT_CHANGE_PAGE)
        bt_page_release(self->held);
    for (int i = 0; self->kind == BT_CHANGE_CURVES && i < self->count; i++)
        bt_curve_unref(((BtCurve **)self->held)[i]);
    for (int i = 0; self->kind == BT_CHANGE_NODES && i < self->count; i++)
        bt_node_unref(((BtNode **)self->held)[i]);
    g_clear_pointer(&self->held, g_free);
    g_clear_pointer(&self->delta, g_bytes_unref);
}

static size_t curves_size(void *const *curves, int count)
{
    size_t size = 0;
    for (int i = 0; i < count; i++)
        size += sizeof(BtCurve) +
                ((const BtCurve *)curves[i])->n_points * (sizeof(BtPoint) + 2 * sizeof(BtBox));
    return size;
}

size_t bt_change_size(const BtChange *self)
{
    size_t size = sizeof *self;
    if (self->kind == BT_CHANGE_POINTS)
        return size + (self->delta ? g_bytes_get_size(self->delta) : self->count * sizeof(BtPoint));
    if (self->kind == BT_CHANGE_CURVES)
        return size + curves_size(self->held, self->count);
    if (self->kind == BT_CHANGE_NODES || self->kind == BT_CHANGE_PLACES)
        return size + (self->count + self->present) * sizeof(BtPlace);
    return size + (self->kind == BT_CHANGE_PAGE ? sizeof(BtPage) : sizeof(BtProps));
}
