/* The steps of reading a page, which pdf.h describes, and the tidying of the result. */
#include "doc/transform.h"
#include "io/input.h"
#include "io/pdf/pdf.h"
#include "io/pdf/reader.h"

#include <glib/gi18n.h>

/* Points. */
#define CLIP_SLACK 0.01
/* Programs use a larger unit for a page past PDF's limit of 14,400 units, and make it 10 points at
 * most. So a page with no side of this many units is unlikely to have one. */
#define LARGE_PAGE_SIDE 1440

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

/* The size of the page's unit in points, which Poppler ignores. NAN if the page is not found. */
static double find_user_unit(BtPdfFile *file, int number)
{
    const BtPdfValue *page = bt_pdf_file_page(file, number);
    double unit = bt_pdf_number(bt_pdf_get(file, page, "UserUnit"), 1);
    return !page ? NAN : unit > 0 ? unit : 1;
}

static void warn_of_losses(const BtInput *input, const BtPdfLosses *losses)
{
    if (losses->meshes)
        bt_input_warn(input, 0,
                      ngettext("%d mesh or cone gradient became a bitmap",
                               "%d mesh or cone gradients became bitmaps", losses->meshes),
                      losses->meshes);
    if (losses->soft_masks)
        bt_input_warn(input, 0,
                      ngettext("%d opacity mask became a bitmap", "%d opacity masks became bitmaps",
                               losses->soft_masks),
                      losses->soft_masks);
    if (losses->flattened)
        bt_input_warn(input, 0,
                      _("part of the page became a bitmap, since it has transparency that curves "
                        "cannot show, such as a knockout group"));
    if (losses->pictures)
        bt_input_warn(input, 0,
                      ngettext("%d image is left out, since it is broken or past the limits",
                               "%d images are left out, since they are broken or past the limits",
                               losses->pictures),
                      losses->pictures);
    if (losses->fonts)
        bt_input_warn(input, 0,
                      ngettext("the text in %d damaged font is left out",
                               "the text in %d damaged fonts is left out", losses->fonts),
                      losses->fonts);
}

static GBytes *translate(const BtInput *input, const BtPdfRedrawn *redrawn, double unit,
                         GError **error)
{
    g_autoptr(BtPdfReader) reader =
        bt_pdf_reader_new(redrawn->pdf, bt_vec_scale(redrawn->size, unit),
                          unit / redrawn->magnification, input->options->progress);
    const BtPdfItem *page = bt_pdf_interpret(reader);
    GBytes *svg = reader->error ? NULL : bt_pdf_write_svg(reader, page);
    if (svg) {
        warn_of_losses(input, &reader->losses);
        return svg;
    }
    g_propagate_error(error, g_steal_pointer(&reader->error));
    bt_input_locate(input, 0, error);
    return NULL;
}

static GBytes *page_to_svg(const BtInput *input, int number, int *n_pages, GError **error)
{
    BtPdfFile *file = bt_pdf_file_new(input->bytes, input->size);
    double unit = find_user_unit(file, number);
    int n_soft_masks =
        isnan(unit) ? 1 : bt_pdf_file_count(file, "/Luminosity") + bt_pdf_file_count(file, "/TR");
    bt_pdf_file_free(file);
    BtPdfRedrawn redrawn;
    if (!bt_pdf_redraw(input, number, n_soft_masks, n_pages, &redrawn, error))
        return NULL;
    if (isnan(unit) && bt_vec_magnitude(redrawn.size) >= LARGE_PAGE_SIDE)
        bt_input_warn(input, 0,
                      _("the file is locked or damaged, so a scale for large pages (UserUnit) "
                        "could not be looked up; check the drawing’s size"));
    GBytes *svg = translate(input, &redrawn, isnan(unit) ? 1 : unit, error);
    g_bytes_unref(redrawn.pdf);
    return svg;
}

static BtDrawing *read_page(const BtInput *input, int number, int *n_pages, GError **error)
{
    g_autoptr(GBytes) svg = page_to_svg(input, number, n_pages, error);
    if (!svg)
        return NULL;
    BtInput inner = bt_input(input->name, svg, input->options);
    g_autoptr(BtDrawing) drawn = bt_read(&bt_format_svg, &inner, error);
    if (!drawn)
        return NULL;
    BtDrawing *drawing = bt_drawing_new(&drawn->page);
    const BtNode *root = bt_drawing_node(drawn, BT_ROOT);
    for (int i = 0; i < bt_node_n_members(root); i++)
        copy_tidily(drawing, BT_ROOT, drawn, bt_node_member(root, i));
    return drawing;
}

BtDrawing *bt_pdf_read(const BtInput *input, GError **error)
{
    const BtReadOptions *options = input->options;
    int n_pages = 0;
    BtDrawing *drawing = read_page(input, MAX(options->page_number, 1), &n_pages, error);
    if (options->n_pages)
        *options->n_pages = n_pages;
    else if (n_pages > 1 && options->page_number == 0)
        bt_input_warn(input, 0, _("this is the first of %d pages; choose another with --page"),
                      n_pages);
    return drawing;
}
