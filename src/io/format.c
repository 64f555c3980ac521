#include "io/format.h"

#include "doc/live.h"
#include "io/export.h"
#include "io/identify.h"
#include "io/input.h"
#include "io/output.h"

#include <glib/gi18n.h>

G_DEFINE_QUARK(bt_io_error, bt_io_error)

const BtFormat *const bt_formats[] = {
    &bt_format_batten, &bt_format_svg, &bt_format_png,        &bt_format_pdf,
    &bt_format_dxf,    &bt_format_csv, &bt_format_postscript, NULL};

static bool has_suffix(const char *path, const char *suffix)
{
    const char *dot = strrchr(path, '.');
    return dot && g_ascii_strcasecmp(dot + 1, suffix) == 0;
}

const BtFormat *bt_format_for_writing(const char *path)
{
    const BtFormat *const *format = bt_formats;
    if (has_suffix(path, "svgz"))
        return &bt_format_svg;
    while (*format && !((*format)->write && has_suffix(path, (*format)->suffixes[0])))
        format++;
    return *format;
}

/* The first byte that is not blank and not part of a byte-order mark. */
static char first_byte(const BtInput *input)
{
    for (size_t i = 0; i < input->size; i++)
        if (input->bytes[i] && !strchr(" \t\r\n\xef\xbb\xbf\xff\xfe", input->bytes[i]))
            return input->bytes[i];
    return ' ';
}

const BtFormat *bt_format_for_reading(const BtInput *input)
{
    const BtFormat *identified = bt_identify(input);
    if (identified)
        return identified;
    for (const BtFormat *const *format = bt_formats; *format; format++)
        for (const char *const *suffix = (*format)->suffixes; *suffix; suffix++)
            if (has_suffix(input->name, *suffix))
                return *format;
    for (const BtFormat *const *format = bt_formats; *format; format++)
        if ((*format)->first_bytes && strchr((*format)->first_bytes, first_byte(input)))
            return *format;
    return &bt_format_csv;
}

BtDrawing *bt_read(const BtFormat *format, const BtInput *input, GError **error)
{
    if (!format->read) {
        bt_input_fail(input, 0, error, _("Batten writes %s files but cannot read them"),
                      _(format->title));
        return NULL;
    }
    g_autoptr(BtDrawing) drawing = format->read(input, error);
    if (!drawing)
        return NULL;
    if (!bt_drawing_check(drawing, error)) {
        bt_input_locate(input, 0, error);
        return NULL;
    }
    bt_drawing_solve(drawing);
    /* A result that cannot be made does not keep the file from opening. */
    g_autoptr(GError) failure = NULL;
    if (!bt_drawing_finish(drawing, input->options ? input->options->progress : NULL, &failure))
        bt_input_warn(input, 0, _("Not done: %s"), failure->message);
    return g_steal_pointer(&drawing);
}

BtDrawing *bt_read_file(const char *path, const BtReadOptions *options, const BtFormat **format,
                        GError **error)
{
    g_autofree char *name = g_filename_display_name(path);
    g_autoptr(GBytes) bytes = bt_load_file(path, error);
    if (!bytes)
        return NULL;
    BtInput input = bt_input(name, bytes, options);
    const BtFormat *found = bt_format_for_reading(&input);
    if (format)
        *format = found;
    return bt_read(found, &input, error);
}

static const BtWriteOptions default_options;

/* An export without one of its effects would be a wrong file. A save goes ahead with a warning,
 * since its editing data keeps the effect. */
static bool write_finished(const BtFormat *format, BtOutput *output, const BtDrawing *drawing,
                           const BtWriteOptions *options, GError **error)
{
    if (format->flags & BT_FORMAT_NATIVE)
        return format->write(output, drawing, options, error);
    g_autoptr(BtDrawing) finished = bt_drawing_copy(drawing);
    g_autoptr(GError) failure = NULL;
    if (!bt_drawing_require_results(finished, BT_ROOT, options->progress, &failure)) {
        if (!options->whole || bt_progress_is_cancelled(options->progress)) {
            g_propagate_error(error, g_steal_pointer(&failure));
            return false;
        }
        g_autofree char *message = g_strdup_printf(
            _("other programs will show a shape without its effects: %s"), failure->message);
        bt_export_warn(options, message);
    }
    return format->write(output, finished, options, error);
}

bool bt_write_file(const char *path, const BtFormat *format, const BtDrawing *drawing,
                   const BtWriteOptions *options, GError **error)
{
    g_autoptr(BtOutput) output = bt_output_new_file(path, error);
    BtWriteOptions own = options ? *options : default_options;
    own.compressed = has_suffix(path, "svgz");
    if (output && write_finished(format, output, drawing, &own, error) &&
        bt_output_commit(output, error))
        return true;
    g_autofree char *name = g_filename_display_name(path);
    g_prefix_error(error, _("%s: not written: "), name);
    return false;
}

GBytes *bt_write_bytes(const BtFormat *format, const BtDrawing *drawing,
                       const BtWriteOptions *options, GError **error)
{
    g_autoptr(BtOutput) output = bt_output_new_memory();
    if (!write_finished(format, output, drawing, options ? options : &default_options, error))
        return NULL;
    return g_bytes_new(output->buffer->str, output->buffer->len);
}
