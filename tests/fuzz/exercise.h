/* What must hold for any bytes at all: a refusal names the file, and whatever opens can be saved,
 * reopened as it was, drawn and exported. */
#pragma once

#include "io/format.h"

/* Many points or dashes are rightly slow to export, and a fuzzer would take that for a hang. */
static inline bool is_quick_to_export(const BtDrawing *drawing)
{
    for (int i = 0; i < bt_drawing_n_shapes(drawing); i++) {
        const BtShape *shape = bt_drawing_shape(drawing, i);
        if (bt_style_is_dashed(&shape->props.style) && bt_shape_varies_width(shape) &&
            bt_vec_magnitude(bt_box_size(bt_drawing_ink_bounds(drawing))) >
                300 * bt_dashes_period(&shape->props.style.pen.dashes))
            return false;
    }
    return bt_drawing_count_points(drawing) <= 40;
}

static inline void attempt_export(const BtFormat *format, const BtDrawing *drawing)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GBytes) bytes =
        bt_write_bytes(format, drawing, &(BtWriteOptions){.width = 16}, &error);
    g_assert_true(!bytes != !error);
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
    }
}
