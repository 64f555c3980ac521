/* What must hold for any bytes at all: a refusal names the file, and whatever opens can be saved,
 * reopened as it was, drawn and exported. */
#pragma once

#include "doc/edit.h"
#include "doc/plot.h"
#include "doc/tracing.h"
#include "io/format.h"
#include "io/identify.h"
#include "render/image.h"

/* Many points or dashes are rightly slow to export, and a fuzzer would take that for a hang. */
static inline bool is_quick_to_export(const BtDrawing *drawing)
{
    for (int i = 0; i < bt_drawing_n_ids(drawing); i++) {
        const BtNode *shape = bt_drawing_node(drawing, i);
        if (bt_style_is_dashed(&shape->props.style) && bt_shape_varies_width(shape) &&
            bt_vec_magnitude(bt_box_size(bt_drawing_ink_bounds(drawing))) >
                300 * bt_dashes_period(&shape->props.style.pen.dashes))
            return false;
    }
    return bt_drawing_count_points(drawing) <= 80;
}

static inline void attempt_export(const BtFormat *format, const BtDrawing *drawing)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GBytes) bytes =
        bt_write_bytes(format, drawing, &(BtWriteOptions){.width = 16}, &error);
    g_assert_true(!bytes != !error);
}

static inline BtDrawing *read_svg(GBytes *bytes, GError **error)
{
    const char *data = g_bytes_get_size(bytes) ? g_bytes_get_data(bytes, NULL) : "";
    return bt_read(&bt_format_svg,
                   &(BtInput){"in", data, g_bytes_get_size(bytes), &(BtReadOptions){0}}, error);
}

static inline void exercise(const BtFormat *format, const char *bytes, size_t size)
{
    g_autoptr(GError) error = NULL;
    BtReadOptions options = {0};
    g_autoptr(BtDrawing) drawing = bt_read(format, &(BtInput){"in", bytes, size, &options}, &error);
    if (!drawing) {
        g_assert_true(g_str_has_prefix(error->message, "in:"));
        g_assert_true(g_utf8_validate(error->message, -1, NULL));
        return;
    }
    g_autoptr(GBytes) saved = bt_write_bytes(&bt_format_batten, drawing, NULL, &error);
    g_assert_no_error(error);
    BtInput copy = {"saved", g_bytes_get_data(saved, NULL), g_bytes_get_size(saved), &options};
    g_autoptr(BtDrawing) again = bt_read(&bt_format_batten, &copy, &error);
    g_assert_no_error(error);
    g_assert_true(bt_drawing_equal(drawing, again));
    if (is_quick_to_export(drawing)) {
        attempt_export(&bt_format_png, drawing);
        attempt_export(&bt_format_svg, drawing);
        g_autoptr(GBytes) plain =
            bt_write_bytes(&bt_format_svg, drawing, &(BtWriteOptions){.plain = true}, NULL);
        g_autoptr(BtDrawing) reopened = plain ? read_svg(plain, &error) : NULL;
        g_assert_true(!plain || reopened || !strstr(error->message, "XML"));
    }
}

static inline void edit_node(BtDocument *document, int id, guint choice)
{
    const BtNode *node = bt_document_node(document, id);
    BtProps props = node->props;
    g_autoptr(GRefString) name = g_ref_string_new("<&\"'ä€>");
    int parent = bt_drawing_parent(bt_document_drawing(document), id);
    props.name = choice == 0 ? name : props.name;
    props.hidden ^= choice == 1;
    if (choice == 2 && bt_node_is_painted(node))
        props.style.fill = bt_paint_of((BtColour){1, 2, 3, 0.5});
    bt_document_set_props(document, id, &props);
    if (choice == 3)
        bt_document_transform(document, id, (BtAffine){1.5, 0.25, 0, 1, 2, 3});
    if (choice == 4 && bt_shape_n_curves(node) > 0 && bt_shape_curve(node, 0)->n_points > 0) {
        BtPoint point = bt_shape_curve(node, 0)->points[0];
        point.pos.y += 1;
        bt_document_set_point(document, (BtCurveRef){id, 0}, 0, &point);
    }
    if (choice >= 5 && !bt_drawing_is_in_clip(bt_document_drawing(document), id)) {
        bt_document_detach(document, &id, 1);
        if (choice > 5)
            bt_document_attach(document, choice == 6 ? parent : BT_ROOT, 0, &id, 1);
    }
}

/* Edits that follow from the bytes must give a file that is still XML. */
static inline void exercise_rewriting(const char *bytes, size_t size)
{
    g_autoptr(GBytes) file = g_bytes_new_static(bytes, size);
    BtDrawing *drawing = read_svg(file, NULL);
    if (!drawing)
        return;
    g_autoptr(BtDocument) document = bt_document_new(drawing);
    g_autoptr(GRand) dice = g_rand_new_with_seed(g_bytes_hash(file));
    for (int edit = 0; edit < 4; edit++) {
        g_autoptr(GArray) ids = bt_drawing_list(drawing, BT_ROOT, BT_LIST_EVERYTHING);
        if (ids->len < 2 || !is_quick_to_export(drawing))
            return;
        int id = g_array_index(ids, int, g_rand_int_range(dice, 1, (int)ids->len));
        bt_document_begin(document, "Edit");
        if (bt_drawing_position(drawing, id) != BT_CLIP_POSITION)
            edit_node(document, id, g_rand_int_range(dice, 0, 8));
        bt_document_commit(document);
    }
    g_autoptr(GError) error = NULL;
    g_autoptr(GBytes) saved =
        bt_write_bytes(&bt_format_svg, drawing, &(BtWriteOptions){.whole = true}, NULL);
    g_autoptr(BtDrawing) again = saved ? read_svg(saved, &error) : NULL;
    g_assert_true(!saved || again || !strstr(error->message, "XML"));
}

/* Up to four lines: y, x and the two ends of the range. A mistake must lie within its text. */
static inline void exercise_formula(const char *bytes, size_t size)
{
    static const BtPlotText order[] = {BT_PLOT_Y, BT_PLOT_X, BT_PLOT_FROM, BT_PLOT_TO};
    static const char *const defaults[] = {"t", "", "-2", "3"};
    g_autofree char *text = g_strndup(size ? bytes : "", size);
    g_auto(GStrv) lines = g_strsplit(text, "\n", 5);
    g_auto(BtPlotRequest) request = {.order = 1 + (int)(size % BT_MAX_ORDER), .tolerance = 5};
    g_autoptr(GError) error = NULL;
    BtPage page = bt_page_default();
    for (guint i = 0; i < G_N_ELEMENTS(order); i++)
        request.texts[order[i]] = g_strdup(i < g_strv_length(lines) ? lines[i] : defaults[i]);
    g_autoptr(BtNode) shape = bt_plot_request_run(&request, &page, NULL, &error);
    g_assert_true(shape ? bt_node_check(shape, 0, NULL)
                        : g_utf8_validate(error->message, -1, NULL));
    if (!shape && request.faulty < BT_N_PLOT_TEXTS) {
        g_assert_cmpint(request.mistake.start, <=, request.mistake.end);
        g_assert_cmpint(request.mistake.end, <=, (int)strlen(request.texts[request.faulty]));
    }
}

/* A picture that decodes can be traced, with options that follow from the bytes, and the result is
 * a drawing that keeps the limits. Larger pictures are rightly slow. */
static inline void exercise_picture(const char *bytes, size_t size)
{
    const double max_pixels = 96 * 96;
    g_autoptr(GBytes) file = g_bytes_new_static(bytes, size);
    g_autoptr(GError) error = NULL;
    BtVec sides;
    g_assert_true(bt_identify(&(BtInput){"in", bytes, size, NULL}) || !bt_image_format(file));
    g_bytes_unref(bt_image_drop_orientation(file));
    g_assert_false(bt_image_is_plain_jpeg(file) && bt_image_is_cut_short(file));
    if (bt_image_probe(file, &sides) && sides.x * sides.y > max_pixels)
        return;
    cairo_surface_t *surface = bt_image_decode(file, &error);
    g_assert_true(!surface != !error);
    if (!surface)
        return;
    guint choice = g_bytes_hash(file);
    BtTraceOptions options = {
        .centreline = choice & 1, .swapped = choice & 2, .n_inks = (int)(choice >> 2 & 3)};
    BtBitmap bitmap = bt_surface_pixels(surface);
    g_autoptr(GArray) layers = bt_bitmap_trace(&bitmap, &options, NULL, &error);
    cairo_surface_destroy(surface);
    g_assert_true(!layers != !error);
    if (!layers)
        return;
    g_autoptr(BtDrawing) drawing = bt_drawing_new(NULL);
    bt_drawing_add_traced(drawing, BT_ROOT, layers, BT_AFFINE_IDENTITY);
    bt_drawing_check(drawing, &error);
    g_assert_no_error(error);
    bt_drawing_solve(drawing);
}
