#include "io/pdf/item.h"

#include "geom/cubic.h"

#include <string.h>

/* In points. cairo rounds the places of a stroke in the space of its pen, unlike a fill's. */
#define SAME_PLACE 1e-3

BtPdfPath *bt_pdf_path_new(void)
{
    BtPdfPath *self = g_rc_box_new(BtPdfPath);
    *self = (BtPdfPath){g_string_new(NULL), g_array_new(FALSE, FALSE, sizeof(BtVec)), false,
                        BT_BOX_EMPTY};
    return self;
}

BtPdfPath *bt_pdf_path_new_box(BtBox box, BtAffine map)
{
    BtPdfPath *self = bt_pdf_path_new();
    bt_pdf_path_add_box(self, box, map);
    return self;
}

static void clear_path(void *data)
{
    BtPdfPath *self = data;
    g_string_free(self->verbs, TRUE);
    g_array_unref(self->points);
}

void bt_pdf_path_unref(BtPdfPath *self)
{
    g_rc_box_release_full(self, clear_path);
}

/* Includes the places where a coordinate's derivative, a t² + 2 b t + c, is zero. */
static BtBox include_extremes(BtBox box, const BtCubic *cubic)
{
    for (int axis = 0; axis < 2; axis++) {
        double p[4];
        for (int i = 0; i < 4; i++)
            p[i] = axis ? cubic->p[i].y : cubic->p[i].x;
        double a = p[3] - p[0] + 3 * (p[1] - p[2]), b = p[0] - 2 * p[1] + p[2], c = p[1] - p[0],
               q = -b - copysign(sqrt(b * b - a * c), b), roots[] = {q / a, c / q};
        for (int i = 0; i < 2; i++)
            if (roots[i] > 0 && roots[i] < 1)
                box = bt_box_include(box, bt_cubic_eval(cubic, roots[i]).p);
    }
    return box;
}

void bt_pdf_path_add(BtPdfPath *self, char verb, const BtVec *points, BtAffine map)
{
    if (verb != 'M' && self->points->len == 0)
        return;
    g_string_append_c(self->verbs, verb);
    for (int i = 0; i < bt_pdf_verb_n_points(verb); i++) {
        BtVec place = bt_affine_point(map, points[i]);
        g_array_append_val(self->points, place);
    }
    const BtVec *last = &g_array_index(self->points, BtVec, self->points->len - 1);
    if (verb == 'L' || verb == 'C')
        self->bounds =
            bt_box_union(self->bounds, bt_box_of(last[-bt_pdf_verb_n_points(verb)], *last));
    else if (verb == 'Z')
        self->bounds = bt_box_include(self->bounds, *last);
    if (verb == 'C')
        self->bounds =
            include_extremes(self->bounds, &(BtCubic){{last[-3], last[-2], last[-1], last[0]}});
}

void bt_pdf_path_add_box(BtPdfPath *self, BtBox box, BtAffine map)
{
    const BtVec corners[] = {
        {box.x0, box.y0}, {box.x1, box.y0}, {box.x1, box.y1}, {box.x0, box.y1}};
    for (int i = 0; i < 4; i++)
        bt_pdf_path_add(self, i ? 'L' : 'M', &corners[i], map);
    bt_pdf_path_add(self, 'Z', NULL, map);
}

bool bt_pdf_path_is_box(const BtPdfPath *self)
{
    static const char *const spellings[] = {"MLLL", "MLLLZ", "MLLLZM", NULL};
    const BtVec *p = (const BtVec *)(void *)self->points->data;
    if (!g_strv_contains(spellings, self->verbs->str))
        return false;
    return (p[0].x == p[1].x && p[1].y == p[2].y && p[2].x == p[3].x && p[3].y == p[0].y) ||
           (p[0].y == p[1].y && p[1].x == p[2].x && p[2].y == p[3].y && p[3].x == p[0].x);
}

/* Without the move that cairo puts after the last closed curve. */
static size_t count_drawing_verbs(const BtPdfPath *self)
{
    return self->verbs->len - g_str_has_suffix(self->verbs->str, "M");
}

bool bt_pdf_path_equal(const BtPdfPath *a, const BtPdfPath *b)
{
    size_t n_verbs = count_drawing_verbs(a);
    if (a->even_odd != b->even_odd || n_verbs != count_drawing_verbs(b) ||
        memcmp(a->verbs->str, b->verbs->str, n_verbs) != 0)
        return false;
    for (guint i = 0; a != b && i < MIN(a->points->len, b->points->len); i++)
        if (bt_vec_distance(g_array_index(a->points, BtVec, i),
                            g_array_index(b->points, BtVec, i)) > SAME_PLACE)
            return false;
    return true;
}

BtPdfItem *bt_pdf_item_new(void)
{
    BtPdfItem *self = g_new(BtPdfItem, 1);
    *self = (BtPdfItem){.map = BT_AFFINE_IDENTITY,
                        .clips = g_ptr_array_new_with_free_func((GDestroyNotify)bt_pdf_path_unref),
                        .opacity = 1};
    return self;
}

BtPdfItem *bt_pdf_group_new(void)
{
    BtPdfItem *self = bt_pdf_item_new();
    self->members = g_ptr_array_new_with_free_func((GDestroyNotify)bt_pdf_item_free);
    return self;
}

static void clear_paint(BtPdfPaint *paint)
{
    g_clear_pointer(&paint->gradient, bt_gradient_unref);
    g_clear_pointer(&paint->tile, bt_pdf_item_free);
}

void bt_pdf_item_free(BtPdfItem *self)
{
    g_clear_pointer(&self->path, bt_pdf_path_unref);
    clear_paint(&self->fill);
    clear_paint(&self->stroke);
    g_clear_pointer(&self->members, g_ptr_array_unref);
    g_clear_pointer(&self->mask, bt_pdf_item_free);
    g_ptr_array_unref(self->clips);
    g_free(self);
}

void bt_pdf_item_clip(BtPdfItem *self, BtPdfPath *path)
{
    g_ptr_array_add(self->clips, g_rc_box_acquire(path));
}

BtBox bt_pdf_item_unclipped_bounds(const BtPdfItem *self)
{
    if (self->bitmap)
        return bt_affine_box(self->map, (BtBox){0, 0, 1, 1});
    BtBox bounds = self->path ? self->path->bounds : BT_BOX_EMPTY;
    if (self->stroke.on) {
        BtStyle style = {.stroke.on = true, .pen = self->pen};
        bounds = bt_box_grow(bounds, bt_style_radius(&style) * bt_affine_max_scale(self->map));
    }
    for (guint i = 0; self->members && i < self->members->len; i++)
        bounds = bt_box_union(bounds, bt_pdf_item_bounds(self->members->pdata[i]));
    return bounds;
}

BtBox bt_pdf_item_bounds(const BtPdfItem *self)
{
    BtBox bounds = bt_pdf_item_unclipped_bounds(self);
    for (guint i = 0; i < self->clips->len; i++)
        bounds = bt_box_intersect(bounds, ((const BtPdfPath *)self->clips->pdata[i])->bounds);
    return bounds;
}
