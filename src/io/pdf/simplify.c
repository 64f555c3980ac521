/* Undoes the detours that PDF, Poppler and cairo take, without changing how an item looks: a
 * gradient in a clip becomes a filled shape, a group of one gives way to its member, and a mask
 * goes into the stops of a gradient or the alpha of a picture. */
#include "io/pdf/reader.h"

/* In units of cairo's PDF: the rounding of places, and of boxes that cairo makes whole. */
#define ROUNDING 0.01
#define WHOLE_UNIT 1.01

static bool is_only_filled(const BtPdfItem *item)
{
    return item->path && item->fill.on && !item->stroke.on;
}

static BtPdfPath *clip_at(const BtPdfItem *item, guint index)
{
    return item->clips->pdata[index];
}

static bool encloses(const BtPdfReader *self, const BtPdfPath *path, BtBox box)
{
    return bt_pdf_path_is_box(path) &&
           bt_box_encloses(bt_box_grow(path->bounds, ROUNDING * self->unit), box);
}

/* Drops the rectangles that cut nothing off. The others go innermost, since cairo fits them to each
 * item, and neighbours can then share the outer clips. */
static void tidy_clips(const BtPdfReader *self, BtPdfItem *item)
{
    if (item->clips->len == 0)
        return;
    BtBox shown = bt_pdf_item_unclipped_bounds(item), frame = BT_BOX_EVERYTHING;
    for (guint i = item->clips->len; i-- > 0;) {
        if (!bt_pdf_path_is_box(clip_at(item, i))) {
            shown = bt_box_intersect(shown, clip_at(item, i)->bounds);
            continue;
        }
        frame = bt_box_intersect(frame, clip_at(item, i)->bounds);
        g_ptr_array_remove_index(item->clips, i);
    }
    if (!bt_box_encloses(bt_box_grow(frame, ROUNDING * self->unit), shown))
        g_ptr_array_add(item->clips, bt_pdf_path_new_box(frame, BT_AFFINE_IDENTITY));
}

/* Whether the path is the other one, or a parallelogram that holds all that shows of it. */
static bool covers(const BtPdfReader *self, const BtPdfPath *path, const BtPdfPath *other)
{
    const BtVec *p = (const BtVec *)(void *)path->points->data;
    if (encloses(self, path, bt_box_intersect(other->bounds, self->visible)) ||
        bt_pdf_path_equal(path, other))
        return true;
    if (!g_str_has_prefix("MLLLZM", path->verbs->str) || path->points->len < 4)
        return false;
    BtVec u = bt_vec_sub(p[1], p[0]), v = bt_vec_sub(p[3], p[0]);
    BtAffine from_square = {u.x, u.y, v.x, v.y, p[0].x, p[0].y};
    double slack = ROUNDING * self->unit;
    if (!bt_affine_is_regular(from_square) || bt_vec_distance(p[2], bt_vec_add(p[1], v)) > slack)
        return false;
    BtAffine to_square = bt_affine_invert(from_square);
    BtBox square = bt_box_grow((BtBox){0, 0, 1, 1}, slack * bt_affine_max_scale(to_square));
    for (guint i = 0; i < other->points->len; i++)
        if (!bt_box_contains(square,
                             bt_affine_point(to_square, g_array_index(other->points, BtVec, i))))
            return false;
    return true;
}

/* A fill that covers one of its clips is that clip, filled. */
static void fill_clip(const BtPdfReader *self, BtPdfItem *item)
{
    for (guint i = item->clips->len; is_only_filled(item) && i-- > 0;)
        if (covers(self, item->path, clip_at(item, i))) {
            bt_pdf_path_unref(item->path);
            item->path = g_ptr_array_steal_index(item->clips, i);
        }
}

static void fade(BtPdfItem *item, double opacity)
{
    if (item->path && item->fill.on != item->stroke.on)
        (item->fill.on ? &item->fill : &item->stroke)->colour.alpha *= opacity;
    else
        item->opacity *= opacity;
}

/* The member's blend mode has nothing to blend with, since cairo's groups are isolated. */
static BtPdfItem *unwrap(BtPdfItem *group)
{
    BtPdfItem *member =
        group->members && group->members->len == 1 ? group->members->pdata[0] : NULL;
    if (!member || (member->mask && group->mask))
        return group;
    g_ptr_array_steal_index(group->members, 0);
    for (guint i = 0; i < group->clips->len; i++)
        g_ptr_array_insert(member->clips, (int)i, g_rc_box_acquire(clip_at(group, i)));
    fade(member, group->opacity);
    member->blend_mode = group->blend_mode;
    if (group->mask)
        member->mask = g_steal_pointer(&group->mask);
    bt_pdf_item_free(group);
    return member;
}

static bool lie_together(const BtPdfReader *self, const BtPdfItem *a, const BtPdfItem *b)
{
    for (int i = 0; i < 3; i++) {
        BtVec corner = bt_vec(i == 1, i == 2);
        if (bt_vec_distance(bt_affine_point(a->map, corner), bt_affine_point(b->map, corner)) >
            WHOLE_UNIT * self->unit)
            return false;
    }
    return true;
}

/* Whether the mask is a bitmap that Poppler has painted, which has a pixel to the unit. */
static bool is_painted_mask(const BtPdfReader *self, const BtPdfItem *mask)
{
    return mask->bitmap && mask->bitmap->pixels &&
           fabs(fabs(mask->map.a) / self->unit - mask->bitmap->width) < WHOLE_UNIT &&
           fabs(fabs(mask->map.d) / self->unit - mask->bitmap->height) < WHOLE_UNIT;
}

static bool merge_into_gradient(BtPdfReader *self, BtPdfItem *item)
{
    const BtPdfItem *mask = item->mask;
    BtPdfPaint *paint = item->fill.on ? &item->fill : &item->stroke;
    BtBox area = bt_box_intersect(bt_pdf_item_bounds(item), self->visible);
    if (paint->tile || item->fill.on == item->stroke.on ||
        !(is_painted_mask(self, mask) || (is_only_filled(mask) && bt_pdf_path_is_box(mask->path))))
        return false;
    /* A stroke's box is only an estimate. The mask is as large as the ink. */
    if (item->stroke.on &&
        bt_box_encloses(bt_box_grow(bt_pdf_item_bounds(mask), WHOLE_UNIT * self->unit),
                        bt_box_intersect(area, item->path->bounds)))
        area = bt_box_intersect(area, bt_pdf_item_bounds(mask));
    if (!bt_box_encloses(bt_box_grow(bt_pdf_item_bounds(mask), WHOLE_UNIT * self->unit), area))
        return false;
    BtGradient *faded = bt_pdf_fade(paint, item, area);
    if (faded) {
        g_clear_pointer(&paint->gradient, bt_gradient_unref);
        paint->gradient = faded;
    }
    return faded != NULL;
}

/* The item becomes a picture in the mask's place. */
static bool merge_into_picture(BtPdfReader *self, BtPdfItem *item)
{
    const BtPdfItem *mask = item->mask;
    bool plain = is_only_filled(item) && !item->fill.gradient && !item->fill.tile &&
                 !is_painted_mask(self, mask);
    if (!mask->bitmap || !(plain || (item->bitmap && lie_together(self, item, mask))))
        return false;
    BtPdfBitmap *merged = plain ? bt_pdf_bitmap_tint(self, mask->bitmap, item->fill.colour, false)
                                : bt_pdf_bitmap_mask(self, item->bitmap, mask->bitmap);
    if (!merged)
        return false;
    if (plain) {
        g_ptr_array_add(item->clips, g_steal_pointer(&item->path));
        item->opacity *= item->fill.colour.alpha;
        item->fill.on = false;
        item->map = mask->map;
    }
    item->bitmap = merged;
    item->opacity *= mask->opacity;
    return true;
}

/* A mask of one plain shape is a clip and an opacity. */
static bool merge_into_clip(BtPdfItem *item)
{
    const BtPdfItem *mask = item->mask;
    if (!is_only_filled(mask) || mask->fill.gradient || mask->fill.tile)
        return false;
    bt_pdf_item_clip(item, mask->path);
    fade(item, mask->opacity * mask->fill.colour.alpha);
    return true;
}

static void merge_mask(BtPdfReader *self, BtPdfItem *item)
{
    if (!item->mask || item->mask->mask ||
        !(merge_into_clip(item) || merge_into_gradient(self, item) ||
          merge_into_picture(self, item)))
        return;
    for (guint i = 0; i < item->mask->clips->len; i++)
        bt_pdf_item_clip(item, clip_at(item->mask, i));
    g_clear_pointer(&item->mask, bt_pdf_item_free);
}

BtPdfItem *bt_pdf_simplify(BtPdfReader *self, BtPdfItem *item)
{
    item = unwrap(item);
    /* A fill of two points has no area. */
    if (bt_box_is_empty(bt_pdf_item_bounds(item)) ||
        (is_only_filled(item) && item->path->points->len <= 2)) {
        bt_pdf_item_free(item);
        return NULL;
    }
    merge_mask(self, item);
    tidy_clips(self, item);
    fill_clip(self, item);
    return item;
}

static bool is_plain(const BtPdfItem *item)
{
    return item->path && !item->mask && !item->blend_mode && item->opacity == 1;
}

static bool is_outline_of(const BtPdfItem *stroke, const BtPdfItem *fill)
{
    if (!is_plain(stroke) || !is_plain(fill) || stroke->fill.on || fill->stroke.on ||
        stroke->clips->len != fill->clips->len)
        return false;
    for (guint i = 0; i < fill->clips->len; i++)
        if (!bt_pdf_path_equal(clip_at(stroke, i), clip_at(fill, i)))
            return false;
    BtPdfPath outline = *stroke->path;
    outline.even_odd = fill->path->even_odd;
    return bt_pdf_path_equal(&outline, fill->path);
}

void bt_pdf_append(BtPdfItem *group, BtPdfItem *item)
{
    BtPdfItem *last = group->members->len ? group->members->pdata[group->members->len - 1] : NULL;
    if (!last || !is_outline_of(item, last)) {
        g_ptr_array_add(group->members, item);
        return;
    }
    last->stroke = item->stroke;
    last->pen = item->pen;
    last->map = item->map;
    item->stroke = (BtPdfPaint){0};
    bt_pdf_item_free(item);
}

bool bt_pdf_has_painted_mask(const BtPdfReader *self, const BtPdfItem *item)
{
    return item->mask && is_painted_mask(self, item->mask);
}

static void paint_to_alpha(BtPdfPaint *paint)
{
    paint->colour.alpha *= paint->gradient ? 1 : paint->colour.g / 255.0;
    for (int i = 0; paint->gradient && i < paint->gradient->n_stops; i++)
        paint->gradient->stops[i].colour.alpha *= paint->gradient->stops[i].colour.g / 255.0;
}

/* cairo writes such a mask only for the alpha of a gradient or a mesh, as one item in greys. */
void bt_pdf_luminosity_to_alpha(BtPdfReader *self, BtPdfItem *mask)
{
    paint_to_alpha(&mask->fill);
    paint_to_alpha(&mask->stroke);
    BtPdfBitmap *bitmap =
        mask->bitmap ? bt_pdf_bitmap_tint(self, mask->bitmap, BT_WHITE, true) : NULL;
    mask->bitmap = bitmap ? bitmap : mask->bitmap;
    for (guint i = 0; mask->members && i < mask->members->len; i++)
        bt_pdf_luminosity_to_alpha(self, mask->members->pdata[i]);
}
