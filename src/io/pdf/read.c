/* Poppler draws a page into cairo's SVG, which is read like any other and then tidied. */
#include "doc/transform.h"
#include "io/input.h"
#include "io/pdf/pdf.h"

#include <glib/gi18n.h>

/* Points. */
#define CLIP_SLACK 0.01

static bool is_upright_box(const BtNode *shape)
{
    const BtCurve *curve = bt_shape_n_curves(shape) == 1 ? bt_shape_curve(shape, 0) : NULL;
    for (int i = 0; curve && curve->n_points == 4 && i < 4; i++) {
        BtVec side = bt_vec_sub(curve->points[(i + 1) % 4].pos, curve->points[i].pos);
        if (bt_point_has_handle(&curve->points[i]) || (side.x != 0 && side.y != 0))
            return false;
    }
    return curve && curve->n_points == 4;
}

/* Nearly every PDF clips its content to the page, or to a box that it lies within. */
static bool clips_nothing(const BtDrawing *drawing, const BtNode *node)
{
    const BtNode *clip = bt_drawing_node(drawing, node->clip),
                 *shape = bt_node_n_members(clip) == 1
                              ? bt_drawing_node(drawing, bt_node_member(clip, 0))
                              : NULL;
    if (!shape || clip->clip != BT_NO_NODE || shape->clip != BT_NO_NODE || !is_upright_box(shape))
        return false;
    BtBox content = node->kind == BT_GROUP ? BT_BOX_EMPTY : bt_node_ink_bounds(node);
    for (int i = 0; i < bt_node_n_members(node); i++) {
        const BtNode *member = bt_drawing_node(drawing, bt_node_member(node, i));
        content = bt_box_union(content, member->kind == BT_SHAPE ? bt_node_ink_bounds(member)
                                                                 : member->rough_bounds);
    }
    return bt_box_encloses(bt_box_grow(bt_node_bounds(shape), CLIP_SLACK),
                           bt_box_intersect(content, bt_page_box(&drawing->page)));
}

/* A group of several is a run of glyphs or an object of the file's, and is worth keeping. */
static void copy_tidily(BtDrawing *to, int group, const BtDrawing *from, int id)
{
    const BtNode *node = bt_drawing_node(from, id);
    BtNode *copy = bt_node_copy_alone(node);
    bool clipped = node->clip != BT_NO_NODE && !clips_nothing(from, node),
         wraps = node->clip != BT_NO_NODE || bt_node_n_members(node) < 2 ||
                 bt_drawing_parent(from, id) == BT_ROOT;
    if (node->kind == BT_GROUP && !clipped && wraps && bt_group_is_plain(copy)) {
        bt_node_unref(copy);
    } else {
        bt_node_set_name(copy, NULL);
        group = bt_drawing_add(to, group, copy);
    }
    if (clipped)
        bt_drawing_set_clip(to, group, bt_drawing_graft(to, BT_NO_NODE, from, node->clip));
    for (int i = 0; i < bt_node_n_members(node); i++)
        copy_tidily(to, group, from, bt_node_member(node, i));
}

BtDrawing *bt_pdf_read(const BtInput *input, GError **error)
{
    const BtReadOptions *options = input->options;
    int n_pages = 0;
    g_autoptr(GBytes) svg =
        bt_pdf_page_to_svg(input, MAX(options->page_number, 1), &n_pages, error);
    if (!svg)
        return NULL;
    if (options->n_pages)
        *options->n_pages = n_pages;
    else if (n_pages > 1 && options->page_number == 0)
        bt_input_warn(input, 0, _("this is the first of %d pages; choose another with --page"),
                      n_pages);
    BtInput inner = bt_input(input->name, svg, options);
    g_autoptr(BtDrawing) drawn = bt_read(&bt_format_svg, &inner, error);
    if (!drawn)
        return NULL;
    BtDrawing *drawing = bt_drawing_new(&drawn->page);
    const BtNode *root = bt_drawing_node(drawn, BT_ROOT);
    for (int i = 0; i < bt_node_n_members(root); i++)
        copy_tidily(drawing, BT_ROOT, drawn, bt_node_member(root, i));
    return drawing;
}
