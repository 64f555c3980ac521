#include "doc/limits.h"

#include <glib/gi18n.h>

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

static bool gradient_in_range(const BtGradient *gradient)
{
    return !gradient ||
           (in_range(bt_vec_magnitude(gradient->start)) &&
            in_range(bt_vec_magnitude(gradient->end)) && in_range(gradient->start_radius) &&
            in_range(gradient->end_radius) && bt_matrix_in_range(gradient->transform));
}

bool bt_matrix_in_range(BtAffine m)
{
    return bt_affine_is_regular(m) &&
           fabs(m.a) + fabs(m.b) + fabs(m.c) + fabs(m.d) + fabs(m.e) + fabs(m.f) <= BT_MAX_MATRIX;
}

static bool spans_in_range(const BtText *text)
{
    bool fine = true;
    for (int i = 1; i < bt_text_n_spans(text); i++) {
        const BtStyle *style = &bt_text_span(text, i)->style;
        fine = fine && in_range(style->pen.width) && in_range(style->pen.dashes.offset) &&
               in_range(bt_dashes_period(&style->pen.dashes)) &&
               gradient_in_range(style->fill.gradient) && gradient_in_range(style->stroke.gradient);
    }
    return fine;
}

static bool content_in_range(const BtProps *props)
{
    const BtTextSpec *text = props->text ? &props->text->spec : NULL;
    return (!props->picture ||
            bt_box_encloses(bt_box_grow((BtBox){0}, BT_MAX_COORDINATE), props->picture->frame)) &&
           (!text || (in_range(bt_vec_magnitude(text->origin)) && in_range(text->size) &&
                      in_range(text->letter_spacing) && in_range(text->line_spacing) &&
                      spans_in_range(props->text)));
}

static bool props_in_range(const BtProps *props)
{
    const BtPen *pen = &props->style.pen;
    bool fine = in_range(pen->width) && in_range(pen->miter_limit) &&
                in_range(pen->dashes.offset) && in_range(props->mirror.at) &&
                in_range(props->offset.distance) && bt_matrix_in_range(props->matrix) &&
                gradient_in_range(props->style.fill.gradient) &&
                gradient_in_range(props->style.stroke.gradient) && content_in_range(props);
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

static bool check_range(bool fine, GError **error)
{
    if (!fine)
        g_set_error_literal(error, BT_CURVE_ERROR, BT_CURVE_ERROR_LIMIT,
                            _("a length is past the limit of ±1e9, or the page has no size"));
    return fine;
}

bool bt_page_check(const BtPage *self, GError **error)
{
    return check_range(page_in_range(self), error);
}

bool bt_node_check(const BtNode *self, int id, GError **error)
{
    for (int k = 0; k < bt_shape_n_curves(self); k++)
        if (!bt_curve_check(bt_shape_curve(self, k), NULL, error)) {
            g_prefix_error(error, _("shape %d, curve %d: "), id + 1, k + 1);
            return false;
        }
    return check_range(props_in_range(&self->props), error);
}

typedef struct {
    gint64 points, parts;
    int depth;
} Counts;

static void count(const BtDrawing *self, int id, int depth, Counts *counts)
{
    const BtNode *node = bt_drawing_node(self, id);
    counts->parts += (id != BT_ROOT) + bt_shape_n_curves(node);
    counts->depth = MAX(counts->depth, depth);
    for (int i = 0; i < bt_shape_n_curves(node); i++)
        counts->points += bt_shape_curve(node, i)->n_points;
    for (int i = 0; i < bt_node_n_members(node); i++)
        count(self, bt_node_member(node, i), depth + 1, counts);
    if (node->clip != BT_NO_NODE)
        count(self, node->clip, depth + 1, counts);
}

gint64 bt_drawing_count_points(const BtDrawing *self)
{
    Counts counts = {0};
    count(self, BT_ROOT, 0, &counts);
    return counts.points;
}

bool bt_check_depth(int depth, GError **error)
{
    if (depth > BT_MAX_DEPTH)
        g_set_error_literal(error, BT_CURVE_ERROR, BT_CURVE_ERROR_LIMIT,
                            _("groups are nested past the limit of 250"));
    return depth <= BT_MAX_DEPTH;
}

bool bt_drawing_check_counts(const BtDrawing *self, GError **error)
{
    Counts counts = {0};
    count(self, BT_ROOT, 0, &counts);
    return bt_check_depth(counts.depth, error) && bt_check_part_count(counts.parts, error) &&
           bt_check_point_count(counts.points, error);
}

bool bt_drawing_check(const BtDrawing *self, GError **error)
{
    g_autoptr(GArray) ids = bt_drawing_list(self, BT_ROOT, BT_LIST_EVERYTHING);
    BT_IDS_FOREACH (id, ids)
        if (!bt_node_check(bt_drawing_node(self, *id), *id, error))
            return false;
    return bt_page_check(&self->page, error) && bt_drawing_check_counts(self, error);
}
