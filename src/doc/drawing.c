#include "doc/drawing.h"

#include <glib/gi18n.h>

BtDrawing *bt_drawing_new(const BtPage *page)
{
    BtDrawing *self = g_new(BtDrawing, 1);
    self->page = page ? bt_page_retain(page) : bt_page_default();
    self->shapes = g_ptr_array_new_with_free_func((GDestroyNotify)bt_shape_unref);
    return self;
}

BtDrawing *bt_drawing_copy(const BtDrawing *self)
{
    BtDrawing *copy = bt_drawing_new(&self->page);
    for (int i = 0; i < bt_drawing_n_shapes(self); i++)
        bt_drawing_add_shape(copy, bt_shape_ref(bt_drawing_shape(self, i)));
    return copy;
}

void bt_drawing_free(BtDrawing *self)
{
    bt_page_release(&self->page);
    g_ptr_array_unref(self->shapes);
    g_free(self);
}

void bt_drawing_add_shape(BtDrawing *self, BtShape *shape)
{
    g_ptr_array_add(self->shapes, shape);
}

BtShape *bt_drawing_edit_shape(BtDrawing *self, int index)
{
    return bt_shape_unshare((BtShape **)&self->shapes->pdata[index]);
}

void bt_drawing_solve(BtDrawing *self)
{
    for (guint i = 0; i < self->shapes->len; i++)
        bt_shape_solve(self->shapes->pdata[i], NULL, NULL);
}

void bt_drawing_convert(BtDrawing *self, const BtUnit *unit)
{
    BtPage *page = &self->page;
    double k = page->unit->pixels / unit->pixels;
    BtBox box = page->reference.box;
    page->unit = unit;
    page->width *= k;
    page->height *= k;
    page->grid *= k;
    page->reference.box = (BtBox){box.x0 * k, box.y0 * k, box.x1 * k, box.y1 * k};
    for (int i = 0; i < page->n_guides; i++)
        page->guides[i].at *= k;
    for (int i = 0; k != 1 && i < bt_drawing_n_shapes(self); i++) {
        BtShape *shape = bt_drawing_edit_shape(self, i);
        bt_shape_transform(shape, bt_affine_scale(k, k));
        bt_style_scale(&bt_shape_edit_props(shape)->style, k);
    }
    bt_drawing_solve(self);
}

bool bt_drawing_equal(const BtDrawing *a, const BtDrawing *b)
{
    if (a->shapes->len != b->shapes->len || !bt_page_equal(&a->page, &b->page))
        return false;
    for (int i = 0; i < bt_drawing_n_shapes(a); i++)
        if (!bt_shape_equal(bt_drawing_shape(a, i), bt_drawing_shape(b, i)))
            return false;
    return true;
}

gint64 bt_drawing_count_points(const BtDrawing *self)
{
    gint64 count = 0;
    for (int i = 0; i < bt_drawing_n_shapes(self); i++)
        for (int k = 0; k < bt_shape_n_curves(bt_drawing_shape(self, i)); k++)
            count += bt_drawing_curve(self, (BtCurveRef){i, k})->n_points;
    return count;
}

bool bt_check_point_count(gint64 count, GError **error)
{
    if (count > BT_MAX_POINTS)
        g_set_error_literal(error, BT_CURVE_ERROR, BT_CURVE_ERROR_LIMIT,
                            _("the drawing is past the limit of 2,000,000 points"));
    return count <= BT_MAX_POINTS;
}

bool bt_check_part_count(gint64 count, GError **error)
{
    if (count > BT_MAX_PARTS)
        g_set_error_literal(error, BT_CURVE_ERROR, BT_CURVE_ERROR_LIMIT,
                            _("the drawing is past the limit of 1,000,000 shapes and curves"));
    return count <= BT_MAX_PARTS;
}

static bool in_range(double value)
{
    return fabs(value) <= BT_MAX_COORDINATE;
}

static bool props_in_range(const BtShapeProps *props)
{
    const BtPen *pen = &props->style.pen;
    bool fine = in_range(pen->width) && in_range(pen->miter_limit) &&
                in_range(pen->dashes.offset) && in_range(props->mirror.at);
    for (int i = 0; i < pen->dashes.count; i++)
        fine &= in_range(pen->dashes.lengths[i]);
    return fine;
}

static bool page_in_range(const BtPage *page)
{
    BtBox all = bt_box_grow((BtBox){0}, BT_MAX_COORDINATE);
    bool fine = in_range(page->width) && in_range(page->height) && in_range(page->grid) &&
                bt_box_encloses(all, page->reference.box);
    for (int i = 0; i < page->n_guides; i++)
        fine &= in_range(page->guides[i].at);
    return fine && MIN(page->width, page->height) >= BT_MIN_PAGE_SIDE;
}

bool bt_drawing_check(const BtDrawing *self, GError **error)
{
    bool fine = page_in_range(&self->page);
    gint64 parts = 0;
    for (int i = 0; i < bt_drawing_n_shapes(self); i++) {
        const BtShape *shape = bt_drawing_shape(self, i);
        fine &= props_in_range(&shape->props);
        parts += 1 + bt_shape_n_curves(shape);
        for (int k = 0; k < bt_shape_n_curves(shape); k++)
            if (!bt_curve_check(bt_shape_curve(shape, k), NULL, error)) {
                g_prefix_error(error, _("shape %d, curve %d: "), i + 1, k + 1);
                return false;
            }
    }
    if (!fine)
        g_set_error_literal(error, BT_CURVE_ERROR, BT_CURVE_ERROR_LIMIT,
                            _("a length is past the limit of ±1e9, or the page has no size"));
    return fine && bt_check_part_count(parts, error) &&
           bt_check_point_count(bt_drawing_count_points(self), error);
}

BtBox bt_drawing_ink_bounds(const BtDrawing *self)
{
    BtBox box = BT_BOX_EMPTY;
    for (int i = 0; i < bt_drawing_n_shapes(self); i++) {
        const BtShape *shape = bt_drawing_shape(self, i);
        if (!shape->props.hidden && !bt_box_encloses(box, shape->rough_bounds))
            box = bt_box_union(box, bt_shape_ink_bounds(shape));
    }
    return box;
}
