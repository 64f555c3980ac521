#include "io/svg/rewrite/compare.h"

#include "curve/transform.h"
#include "doc/number.h"
#include "io/svg/rewrite/text.h"
#include "io/svg/stored.h"

/* Written numbers have about nine digits, and arithmetic on them loses one or two. */
#define RELATIVE_SLACK 1e-7
/* User units. The slack stops here, or a visible move would be missed in map coordinates. */
#define MAX_SLACK 2e-3
/* How far a point may be off and still count as unmoved, as a share of the drawing's tolerance. */
#define PLACE_SLACK 1e-4

BtSvgDescription bt_compared_describe(const BtCompared *self)
{
    return bt_svg_describe(bt_compared_node(self),
                           &(BtSvgContext){self->space, self->parent_space,
                                           1 / self->drawing->page.unit->pixels, self->in_clip,
                                           false});
}

bool bt_same_number(double a, double b)
{
    return a == b || fabs(a - b) <= fmin(RELATIVE_SLACK * (fabs(a) + fabs(b) + 1), MAX_SLACK);
}

/* Numbers may differ by rounding, and with them the hashes that name definitions. */
bool bt_same_value(const char *a, const char *b)
{
    static const char hex[] = "0123456789abcdef";
    if (g_str_equal(a, b))
        return true;
    while (*a && *b) {
        double x, y;
        const char *after_a = a, *after_b = b;
        if (strncmp(a, BT_ID_PREFIX, 3) == 0 && strncmp(b, BT_ID_PREFIX, 3) == 0) {
            a += 3 + strspn(a + 3, hex);
            b += 3 + strspn(b + 3, hex);
        } else if (*a == '#') {
            size_t length = a[1] == 'b' && a[2] == 't' ? 1 : 1 + strspn(a + 1, hex);
            if (strncmp(a, b, length) != 0)
                return false;
            a += length;
            b += length;
        } else if (bt_number_scan(&after_a, &x) && bt_number_scan(&after_b, &y)) {
            if (!bt_same_number(x, y))
                return false;
            a = after_a;
            b = after_b;
        } else if (*a++ != *b++) {
            return false;
        }
    }
    return *a == *b;
}

bool bt_same_attribute(const BtSvgDescription *a, const BtSvgDescription *b,
                       BtSvgAttribute attribute)
{
    const GPtrArray *first = a->defs[attribute], *second = b->defs[attribute];
    if (!a->values[attribute] || !b->values[attribute] ||
        g_str_equal(a->values[attribute], b->values[attribute]))
        return true;
    if (!first != !second || (first && first->len != second->len))
        return false;
    for (guint i = 0; first && i < first->len; i++)
        if (!bt_same_value(first->pdata[i], second->pdata[i]))
            return false;
    return bt_same_value(a->values[attribute], b->values[attribute]);
}

static bool same_higher(const BtPoint *a, const BtPoint *b, double slack)
{
    for (int order = 2; (a->higher || b->higher) && order <= BT_MAX_ORDER; order++)
        if (bt_point_has_higher(a, order) != bt_point_has_higher(b, order) ||
            (a->higher && b->higher && bt_point_has_higher(a, order) &&
             bt_vec_distance(a->higher->value[order], b->higher->value[order]) > slack))
            return false;
    return true;
}

/* A point's type and pace count only where they shape the curve. */
static bool same_point(const BtCurve *first, const BtCurve *second, int index, double slack)
{
    const BtPoint *a = &first->points[index], *b = &second->points[index];
    bool leaves = bt_curve_has_interval(first, index),
         loose = leaves && !bt_interval_is_settled(first, index);
    for (int side = 0; side < 2; side++)
        if (a->pinned[side] != b->pinned[side] || a->aimed[side] != b->aimed[side] ||
            (a->aimed[side] && bt_vec_distance(a->handle[side], b->handle[side]) > 1e-9) ||
            fabs(a->trim[side].stretch - b->trim[side].stretch) > 1e-9 ||
            fabs(a->trim[side].turn - b->trim[side].turn) > 1e-9 ||
            bt_vec_distance(a->handle[side], b->handle[side]) > slack)
            return false;
    if (loose && !bt_same_number(a->pace / first->points[0].pace, b->pace / second->points[0].pace))
        return false;
    loose |= bt_curve_has_interval(first, index - 1) &&
             !bt_interval_is_settled(first, bt_curve_wrap(first, index - 1));
    return bt_vec_distance(a->pos, b->pos) <= slack && bt_same_number(a->tension, b->tension) &&
           isinf(a->tension) == isinf(b->tension) && a->arc == b->arc &&
           bt_same_number(a->width, b->width) && fabs(a->radius - b->radius) <= slack &&
           same_higher(a, b, slack) && (!loose || a->corner == b->corner);
}

bool bt_same_curve(const BtCurve *a, const BtCurve *b, BtAffine map, double slack)
{
    g_autoptr(BtCurve) mapped = bt_curve_ref(b);
    if (a->n_points != b->n_points)
        return false;
    if (!bt_affine_equal(map, BT_AFFINE_IDENTITY))
        bt_curve_transform(bt_curve_unshare(&mapped), map);
    for (int i = 0; i < a->n_points; i++)
        if (!same_point(a, mapped, i, slack + 1e-12 * bt_vec_magnitude(a->points[i].pos)))
            return false;
    return bt_curve_settings_equal(&a->settings, &mapped->settings);
}

/* From the second one's page to the first one's. */
static BtAffine map_between(const BtCompared *a, const BtCompared *b)
{
    return bt_affine_equal(a->space, b->space)
               ? BT_AFFINE_IDENTITY
               : bt_affine_then(bt_affine_invert(b->space), a->space);
}

/* A boolean's members are part of its element's editing data. */
static bool same_effects(const BtCompared *first, const BtCompared *second, double scale,
                         double slack)
{
    const BtProps *a = &bt_compared_node(first)->props, *b = &bt_compared_node(second)->props;
    return a->boolean == b->boolean && a->hole == b->hole &&
           fabs(a->offset.distance - scale * b->offset.distance) <= slack &&
           (a->offset.distance == 0 || a->offset.join == b->offset.join) &&
           (!a->boolean || bt_same_members(first, second));
}

static bool same_shape(const BtCompared *first, const BtCompared *second)
{
    const BtNode *a = bt_compared_node(first), *b = bt_compared_node(second);
    BtAffine map = map_between(first, second);
    double slack = PLACE_SLACK * bt_drawing_tolerance(first->drawing);
    BtAxisLine mirror = b->props.mirror;
    if (a->curves->len != b->curves->len || !a->props.mirror.axis != !mirror.axis ||
        !same_effects(first, second, bt_affine_mean_scale(map), slack))
        return false;
    for (int i = 0; mirror.axis && i < 2; i++)
        if (bt_axis_line_distance(a->props.mirror,
                                  bt_affine_point(map, mirror.axis == BT_AXIS_VERTICAL
                                                           ? bt_vec(mirror.at, i)
                                                           : bt_vec(i, mirror.at))) > slack)
            return false;
    for (int i = 0; i < bt_shape_n_curves(a); i++)
        if (!bt_same_curve(bt_shape_curve(a, i), bt_shape_curve(b, i), map, slack))
            return false;
    return true;
}

bool bt_same_content(const BtCompared *first, const BtCompared *second)
{
    const BtProps *a = &bt_compared_node(first)->props, *b = &bt_compared_node(second)->props;
    if (a->text && b->text)
        return bt_same_text(a->text, b->text);
    return !a->text && !b->text && bt_picture_equal(a->picture, b->picture) &&
           bt_markup_equal(a->markup, b->markup) && same_shape(first, second);
}

bool bt_same_bounds(const BtCompared *first, const BtCompared *second, double tolerance)
{
    BtBox a = bt_shape_bounds_in(bt_compared_node(first), first->space),
          b = bt_shape_bounds_in(bt_compared_node(second), second->space);
    double slack = tolerance * bt_affine_max_scale(bt_affine_invert(first->space));
    return bt_box_encloses(bt_box_grow(a, slack), b) && bt_box_encloses(bt_box_grow(b, slack), a);
}

static BtCompared inner(const BtCompared *outer, int id, bool in_clip)
{
    return (BtCompared){outer->drawing, id,
                        bt_svg_choose_space(bt_drawing_node(outer->drawing, id), outer->space),
                        outer->space, in_clip};
}

static bool same_subtree(const BtCompared *first, const BtCompared *second)
{
    const BtNode *a = bt_compared_node(first), *b = bt_compared_node(second);
    g_auto(BtSvgDescription) ours = bt_compared_describe(first),
                             theirs = bt_compared_describe(second);
    for (BtSvgAttribute i = 0; i < BT_SVG_N_ATTRIBUTES; i++)
        if (!bt_same_attribute(&ours, &theirs, i))
            return false;
    return a->kind == b->kind && g_strcmp0(a->props.name, b->props.name) == 0 &&
           a->props.locked == b->props.locked && bt_same_content(first, second) &&
           bt_same_clips(first, second) && bt_same_members(first, second);
}

bool bt_same_members(const BtCompared *first, const BtCompared *second)
{
    const BtNode *a = bt_compared_node(first), *b = bt_compared_node(second);
    if (bt_node_n_members(a) != bt_node_n_members(b))
        return false;
    for (int i = 0; i < bt_node_n_members(a); i++) {
        BtCompared ours = inner(first, bt_node_member(a, i), first->in_clip),
                   theirs = inner(second, bt_node_member(b, i), second->in_clip);
        if (!same_subtree(&ours, &theirs))
            return false;
    }
    return true;
}

bool bt_same_clips(const BtCompared *first, const BtCompared *second)
{
    int a = bt_compared_node(first)->clip, b = bt_compared_node(second)->clip;
    if (a == BT_NO_NODE || b == BT_NO_NODE)
        return a == b;
    BtCompared ours = inner(first, a, true), theirs = inner(second, b, true);
    return bt_same_members(&ours, &theirs) && bt_same_clips(&ours, &theirs);
}
