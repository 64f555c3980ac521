#include "tools/pictures.h"

#include "curve/transform.h"
#include "doc/tracing.h"
#include "render/image.h"
#include "tools/operate.h"

#include <glib/gi18n.h>

/* Pixels of the picture. For snapping, a cell is traced with one more on every side. */
#define LEAST_CELL 16
#define LARGEST_CELL 64

struct BtPictureEdges {
    BtImage *image;
    BtAffine map;
    BtBox pixels;
    GPtrArray *curves;
};

static bool place_reference(const BtEditor *editor, BtPlacedImage *placed)
{
    const BtReference *reference = &bt_document_page(editor->document)->reference;
    BtVec size;
    if (!reference->image || !bt_image_get_size(reference->image, &size))
        return false;
    *placed = (BtPlacedImage){
        reference->image,
        bt_affine_then(bt_affine_scale(1 / size.x, 1 / size.y), bt_affine_onto(reference->box)),
        {0, 0, size.x, size.y},
        BT_NO_NODE};
    return bt_affine_is_regular(placed->map);
}

static bool place_node(const BtEditor *editor, int id, BtPlacedImage *placed)
{
    const BtProps *props = &bt_document_node(editor->document, id)->props;
    BtVec size;
    if (!props->picture || !props->picture->image ||
        !bt_image_get_size(props->picture->image, &size))
        return false;
    BtBox whole = {0, 0, size.x, size.y};
    BtAffine fit = bt_affine_fit(whole, props->picture->frame, props->picture->aspect);
    *placed = (BtPlacedImage){
        props->picture->image, bt_affine_then(fit, props->matrix),
        bt_box_intersect(whole, bt_affine_box(bt_affine_invert(fit), props->picture->frame)), id};
    return bt_affine_is_regular(placed->map);
}

static bool place_topmost(const BtEditor *editor, BtBox box, BtPlacedImage *placed)
{
    g_autoptr(GArray) ids = bt_drawing_list_in(bt_editor_drawing(editor), box, BT_LIST_LOCKED);
    for (guint i = ids->len; i-- > 0;)
        if (place_node(editor, g_array_index(ids, int, i), placed))
            return true;
    return false;
}

bool bt_editor_find_image(const BtEditor *editor, BtPlacedImage *found)
{
    BT_INDEX_SET_FOREACH (id, &bt_editor_selection(editor)->others)
        if (place_node(editor, id, found))
            return true;
    return place_reference(editor, found) || place_topmost(editor, BT_BOX_EVERYTHING, found);
}

GArray *bt_placed_image_trace(const BtPlacedImage *self, BtBox pixels,
                              const BtTraceOptions *options, BtAffine *map, BtProgress *progress,
                              GError **error)
{
    BtBitmap bitmap;
    bt_image_get_pixels(self->image, &bitmap);
    BtVec low = bt_box_clamp(self->shown, bt_box_origin(pixels)),
          high = bt_box_clamp(self->shown, bt_vec(pixels.x1, pixels.y1));
    int x = MIN((int)low.x, bitmap.width - 1), y = MIN((int)low.y, bitmap.height - 1);
    BtBitmap part = {bitmap.pixels + (size_t)y * bitmap.stride + x, MAX((int)ceil(high.x) - x, 1),
                     MAX((int)ceil(high.y) - y, 1), bitmap.stride};
    *map = bt_affine_then(bt_affine_translate(bt_vec(x, y)), self->map);
    return bt_bitmap_trace(&part, options, progress, error);
}

void bt_editor_add_traced(BtEditor *editor, const BtPlacedImage *image, const GArray *layers,
                          BtAffine map)
{
    const BtDrawing *drawing = bt_editor_drawing(editor);
    g_autoptr(BtDrawing) traced = bt_drawing_new(NULL);
    int id = bt_drawing_add_traced(traced, BT_ROOT, layers, map);
    if (id == BT_NO_NODE)
        return;
    bool beside = image->id != BT_NO_NODE &&
                  bt_editor_can_edit(editor, bt_drawing_parent(drawing, image->id));
    int group = beside ? bt_drawing_parent(drawing, image->id) : bt_current_layer(editor),
        position = beside ? bt_drawing_position(drawing, image->id) + 1
                          : bt_node_n_members(bt_drawing_node(drawing, group));
    id = bt_document_import_node(editor->document, traced, id);
    bt_document_attach(editor->document, group, position, &id, 1);
    bt_select_only_node(editor, id);
}

void bt_editor_place_scan(BtEditor *editor, BtImage *image, BtVec inches, bool as_page)
{
    BtPage page = *bt_document_page(editor->document);
    if (bt_editor_is_busy(editor))
        return;
    if (as_page)
        page.unit = bt_unit_find("mm");
    BtVec size = bt_vec_scale(inches, bt_unit_find("in")->pixels / page.unit->pixels);
    if (as_page) {
        page.width = size.x;
        page.height = size.y;
        editor->viewport.fitted = true;
    }
    BtVec corner = bt_vec((page.width - size.x) / 2, (page.height - size.y) / 2);
    page.reference = bt_page_default().reference;
    page.reference.image = image;
    page.reference.box = bt_box_of(corner, bt_vec_add(corner, size));
    bt_document_begin(editor->document, _("Place Reference Image"));
    bt_document_set_page(editor->document, &page);
    bt_document_commit(editor->document);
}

void bt_editor_forget_picture_edges(BtEditor *editor)
{
    g_autofree BtPictureEdges *edges = g_steal_pointer(&editor->picture_edges);
    if (edges) {
        bt_image_unref(edges->image);
        g_ptr_array_unref(edges->curves);
    }
}

static BtPictureEdges *find_edges(const BtPlacedImage *image, BtBox pixels)
{
    BtAffine map;
    BtPictureEdges edges = {bt_image_ref(image->image), image->map, pixels, bt_curves_new()};
    g_autoptr(GArray) layers = bt_placed_image_trace(
        image, pixels, &(BtTraceOptions){.abutting = true, .speck = 2}, &map, NULL, NULL);
    for (guint i = 0; layers && i < layers->len; i++) {
        const GPtrArray *curves = g_array_index(layers, BtTraceLayer, i).curves;
        for (guint k = 0; k < curves->len; k++) {
            bt_curve_transform(curves->pdata[k], map);
            bt_curve_solve(curves->pdata[k]);
            g_ptr_array_add(edges.curves, bt_curve_ref(curves->pdata[k]));
        }
    }
    return g_memdup2(&edges, sizeof edges);
}

const GPtrArray *bt_editor_picture_edges(BtEditor *editor, BtVec place, double *radius)
{
    BtPlacedImage image;
    if (!place_topmost(editor, bt_box_of(place, place), &image) && !place_reference(editor, &image))
        return NULL;
    BtVec p = bt_affine_point(bt_affine_invert(image.map), place);
    double scale = bt_affine_mean_scale(image.map),
           cell = CLAMP(exp2(ceil(log2(3 * *radius / scale))), LEAST_CELL, LARGEST_CELL);
    BtVec corner = bt_vec(cell * floor(p.x / cell), cell * floor(p.y / cell));
    BtBox pixels = {corner.x - cell, corner.y - cell, corner.x + 2 * cell, corner.y + 2 * cell};
    const BtPictureEdges *last = editor->picture_edges;
    if (!bt_box_contains(image.shown, p))
        return NULL;
    if (!last || last->image != image.image || !bt_affine_equal(last->map, image.map) ||
        !bt_box_encloses(last->pixels, pixels) || !bt_box_encloses(pixels, last->pixels)) {
        bt_editor_forget_picture_edges(editor);
        editor->picture_edges = find_edges(&image, pixels);
    }
    *radius = MIN(*radius, scale * cell / 2);
    return editor->picture_edges->curves;
}
