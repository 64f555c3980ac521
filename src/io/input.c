#include "io/input.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n.h>
#include <sys/stat.h>
#include <unistd.h>

#define MAX_WARNINGS 20
#define MAX_EXCERPT 40
#define CHUNK (1 << 16)

/* Gives an errno. Pipes have no size beforehand, so the limit is watched while reading too. */
static int read_all(int fd, GByteArray *bytes)
{
    struct stat info;
    if (fstat(fd, &info) == 0 && (size_t)info.st_size > BT_MAX_FILE_SIZE)
        return EFBIG;
    while (bytes->len <= BT_MAX_FILE_SIZE) {
        guint8 chunk[CHUNK];
        ssize_t count = read(fd, chunk, sizeof chunk);
        if (count > 0)
            g_byte_array_append(bytes, chunk, count);
        else if (count == 0 || errno != EINTR)
            return count ? errno : 0;
    }
    return EFBIG;
}

GBytes *bt_load_file(const char *path, GError **error)
{
    g_autoptr(GByteArray) bytes = g_byte_array_new();
    int fd = open(path, O_RDONLY | O_CLOEXEC), fault = fd < 0 ? errno : read_all(fd, bytes);
    if (fd >= 0)
        close(fd);
    if (fault == 0)
        return g_byte_array_free_to_bytes(g_steal_pointer(&bytes));
    g_autofree char *name = g_filename_display_name(path);
    g_set_error(
        error, BT_IO_ERROR, fault == EFBIG ? BT_IO_ERROR_LIMIT : BT_IO_ERROR_SYSTEM, "%s: %s", name,
        fault == EFBIG ? _("the file is past the size limit of 128 MB") : g_strerror(fault));
    return NULL;
}

bool bt_inflate(const char *data, size_t size, GZlibCompressorFormat format, size_t limit,
                GByteArray *out)
{
    g_autoptr(GZlibDecompressor) zlib = g_zlib_decompressor_new(format);
    GConverterResult result = G_CONVERTER_CONVERTED;
    for (size_t done = 0, read, written; result != G_CONVERTER_FINISHED; done += read) {
        guint8 chunk[CHUNK];
        result = g_converter_convert(G_CONVERTER(zlib), data + done, size - done, chunk,
                                     sizeof chunk, G_CONVERTER_INPUT_AT_END, &read, &written, NULL);
        if (result == G_CONVERTER_ERROR || g_byte_array_append(out, chunk, written)->len > limit)
            return false;
    }
    return true;
}

BtInput bt_input(const char *name, GBytes *bytes, const BtReadOptions *options)
{
    static const BtReadOptions defaults;
    size_t size;
    const char *data = g_bytes_get_data(bytes, &size);
    return (BtInput){name, data ? data : "", size, options ? options : &defaults};
}

static char *place_of(const BtInput *self, int line)
{
    return line > 0 ? g_strdup_printf("%s:%d: ", self->name, line)
                    : g_strconcat(self->name, ": ", NULL);
}

bool bt_input_locate(const BtInput *self, int line, GError **error)
{
    g_autofree char *place = place_of(self, line);
    g_prefix_error_literal(error, place);
    return false;
}

bool bt_input_fail(const BtInput *self, int line, GError **error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *cause = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    /* A library's message may quote the file, and cut it in the middle of a character. */
    g_autofree char *valid = g_utf8_make_valid(cause, -1);
    g_set_error_literal(error, BT_IO_ERROR, BT_IO_ERROR_BAD_FILE, valid);
    return bt_input_locate(self, line, error);
}

void bt_input_warn(const BtInput *self, int line, const char *format, ...)
{
    GPtrArray *warnings = self->options->warnings;
    if (!warnings || warnings->len > MAX_WARNINGS)
        return;
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *cause = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    bool last = warnings->len == MAX_WARNINGS;
    g_autofree char *place = place_of(self, last ? 0 : line);
    g_ptr_array_add(warnings,
                    g_strconcat(place, last ? _("further warnings are left out") : cause, NULL));
}

char *bt_excerpt(const char *text)
{
    size_t length = strnlen(text, MAX_EXCERPT);
    g_autofree char *valid = g_utf8_make_valid(text, (gssize)length);
    for (char *c = valid; *c; c++)
        if (g_ascii_iscntrl(*c))
            *c = ' ';
    return g_strconcat(valid, text[length] ? "…" : "", NULL);
}

int bt_line_of(const char *text, const char *at)
{
    int line = 1;
    for (; (text = memchr(text, '\n', at - text)); text++)
        line++;
    return line;
}

/* NULL for UTF-8. Without a mark, zero bytes in the first characters give UTF-16 away. */
const char *bt_input_wide_encoding(const BtInput *self, size_t *mark)
{
    static const struct {
        const char *bytes, *name;
        size_t size;
    } marks[] = {{"\xff\xfe\0\0", "UTF-32LE", 4},
                 {"\0\0\xfe\xff", "UTF-32BE", 4},
                 {"\xff\xfe", "UTF-16LE", 2},
                 {"\xfe\xff", "UTF-16BE", 2},
                 {"\xef\xbb\xbf", NULL, 3}};
    for (guint i = 0; i < G_N_ELEMENTS(marks); i++)
        if (self->size >= marks[i].size &&
            memcmp(self->bytes, marks[i].bytes, marks[i].size) == 0) {
            *mark = marks[i].size;
            return marks[i].name;
        }
    size_t zeros[2] = {0, 0}, count = MIN(self->size, 256);
    for (size_t i = 0; i < count; i++)
        zeros[i % 2] += self->bytes[i] == 0;
    *mark = 0;
    return 4 * zeros[1] > count ? "UTF-16LE" : 4 * zeros[0] > count ? "UTF-16BE" : NULL;
}

/* Also drops the end-of-file byte of DOS, and a mark left by joining files. */
static void normalise(char *text)
{
    char *out = text;
    for (const char *in = text; *in; in++) {
        if (*in == '\xef' && g_str_has_prefix(in, "\xef\xbb\xbf"))
            in += 2;
        else if (*in == '\r' && in[1] != '\n' && !(in[1] == '\r' && in[2] == '\n'))
            *out++ = '\n';
        else if (*in != '\r' && *in != '\x1a')
            *out++ = *in;
    }
    *out = '\0';
}

static char *from_legacy(const char *bytes, size_t size)
{
    char *text = g_convert(bytes, (gssize)size, "UTF-8", "WINDOWS-1252", NULL, NULL, NULL);
    return text ? text : g_convert(bytes, (gssize)size, "UTF-8", "ISO-8859-1", NULL, NULL, NULL);
}

/* Text in a legacy encoding hardly ever holds one by chance. */
static bool has_utf8_sequence(const char *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++)
        if ((bytes[i] & 0x80) &&
            g_unichar_validate(g_utf8_get_char_validated(bytes + i, (gssize)(size - i))))
            return true;
    return false;
}

char *bt_input_decode(const BtInput *self, bool legacy, GError **error)
{
    size_t mark, length;
    const char *encoding = bt_input_wide_encoding(self, &mark), *bytes = self->bytes + mark, *bad;
    size_t size = self->size - mark;
    g_autofree char *text = NULL;
    while (!encoding && size > 0 && bytes[size - 1] == '\0')
        size--;
    if (encoding) {
        text = g_convert(bytes, (gssize)size, "UTF-8", encoding, NULL, &length, NULL);
        if (!text || strlen(text) != length) {
            bt_input_fail(self, 0, error, _("this is not a text file, or its %s is broken"),
                          encoding);
            return NULL;
        }
    } else if (g_utf8_validate_len(bytes, size, &bad)) {
        text = g_strndup(bytes, size);
    } else if (memchr(bytes, 0, size)) {
        bt_input_fail(self, 0, error, _("this is not a text file"));
        return NULL;
    } else if (!legacy || !(text = from_legacy(bytes, size))) {
        bt_input_fail(self, bt_line_of(bytes, bad), error,
                      _("the text is not UTF-8; save the file as UTF-8"));
        return NULL;
    } else if (has_utf8_sequence(bytes, size)) {
        bt_input_warn(
            self, bt_line_of(bytes, bad),
            _("the text mixes UTF-8 with another encoding, so some letters may show wrongly"));
    }
    normalise(text);
    return g_steal_pointer(&text);
}
