/* The marks of the formats that Batten reads, and of those that people bring and it does not.
 *
 * A point list can start with any words, and is read from whatever rows have two numbers. So each
 * mark of a text format is something that no table has, and no such format may go unnoticed. */
#include "io/identify.h"

#include "io/input.h"
#include "render/picture/format.h"

#include <glib/gi18n.h>

/* Bytes that are searched at the start of a file, and at the end of a ZIP file for its index. */
#define HEAD_SIZE (1 << 16)

/* What to bring instead. */
typedef enum {
    DRAWING,
    CAD,
    PICTURE,
    TABLE,
    TOOLPATH,
    DOCUMENT,
    ARCHIVE
} Remedy;

typedef struct {
    const char *pattern; /* a regular expression over bytes */
    const char *name;    /* of a format that cannot be read; else NULL */
    Remedy remedy;
    const BtFormat *format; /* that can */
} Mark;

#define START "\\A(?:\\xef\\xbb\\xbf)?\\s*+"
#define LINE "(?<![^\\r\\n])[ \\t]*+"
#define XML_PROLOGUE START "(?:<\\?[^>]*+>\\s*+|(?><!--.*?-->)\\s*+)*+"
#define ZIP "\\APK\\x03\\x04"

/* The first that matches counts. */
static const Mark marks[] = {
    {ZIP ".*?(?:vnd\\.corel|content/riffData\\.cdr|content/root\\.dat)|\\ARIFF....(?i:cdr|cmx)",
     "CorelDRAW", DRAWING, NULL},
    {ZIP ".*?canvas\\.fig|\\Afig-(?:kiwi|jam)", "Figma", DRAWING, NULL},
    {ZIP "(?=.*?document\\.json).*?(?:pages/|meta\\.json)", "Sketch", DRAWING, NULL},
    {ZIP ".*?opendocument\\.graphics", "LibreOffice Draw", DRAWING, NULL},
    {ZIP ".*?opendocument\\.spreadsheet", "LibreOffice Calc", TABLE, NULL},
    {ZIP ".*?xl/workbook|\\A\\xd0\\xcf\\x11\\xe0.*?W\\0o\\0r\\0k\\0b\\0o\\0o\\0k", "Excel", TABLE,
     NULL},
    {ZIP ".*?application/x-krita", "Krita", PICTURE, NULL},
    {ZIP ".*?(?:word/document|ppt/presentation|visio/document)|\\A\\xd0\\xcf\\x11\\xe0",
     "Microsoft Office", DOCUMENT, NULL},
    {"\\APK(?:\\x03\\x04|\\x05\\x06)", "ZIP", ARCHIVE, NULL},
    {"\\A7z\\xbc\\xaf", "7-Zip", ARCHIVE, NULL},
    {"\\ARar!\\x1a", "RAR", ARCHIVE, NULL},
    {"\\AAC[12][0-9.]{2,3}(?:\\0|\\z)", "AutoCAD DWG", CAD, NULL},
    {"\\A3D Geometry File Format", "Rhino", CAD, NULL},
    {"\\A8BPS\\0", "Photoshop (PSD)", PICTURE, NULL},
    {"\\Agimp xcf ", "GIMP (XCF)", PICTURE, NULL},
    {"\\A\\0\\0\\0\\x0cjP  |\\A\\xff\\x4f\\xff\\x51", "JPEG 2000", PICTURE, NULL},
    {"\\A\\0\\xffKA", "Affinity", DRAWING, NULL},
    {"\\A\\x06\\x06\\xed\\xf5", "InDesign", DRAWING, NULL},
    {"\\Asilhouette0", "Silhouette Studio", DRAWING, NULL},
    {"\\A\\x01\\0\\0\\0.{36} EMF", "EMF", DRAWING, NULL},
    {"\\A\\xd7\\xcd\\xc6\\x9a|\\A[\\x01\\x02]\\0\\x09\\0\\0[\\x01\\x03]", "WMF", DRAWING, NULL},

    {START "\\{.*?\"batten\"\\s*:", .format = &bt_format_batten},
    {XML_PROLOGUE
     "<(?i:!DOCTYPE\\s+html(?![^>]*>\\s*<svg)|(?:html|head|body|meta|table|div)[\\s>])",
     "HTML", DOCUMENT, NULL},
    {XML_PROLOGUE "<LightBurnProject", "LightBurn", DRAWING, NULL},
    {START "<(?:\\?xml|!--|!DOCTYPE|(?:\\w+:)?svg[\\s>/])", .format = &bt_format_svg},
    {START "(?:\\x04|\\x1b%-12345X.*?)?%!|\\A\\xc5\\xd0\\xd3\\xc6",
     .format = &bt_format_postscript},
    {"\\A.{0,1024}?%PDF-[12]\\.\\d", .format = &bt_format_pdf},
    {"\\AAutoCAD Binary DXF|" START "(?:999[ \\t]*+\\R[^\\r\\n]*+\\s*+)*+0\\s++(?i:SECTION)\\s",
     .format = &bt_format_dxf},
    {"%!PS-Adobe|" LINE
     "%%BoundingBox:|\\A(?=.*?[\\d)]\\s+moveto\\s).*?\\s(?:r?lineto|r?curveto|show)\\s",
     .format = &bt_format_postscript},

    {START "\\{\\\\rtf", "RTF", DOCUMENT, NULL},
    {START "#FIG \\d", "Xfig", DRAWING, NULL},
    {START "ISO-10303-21;", "STEP", CAD, NULL},
    {"\\A[^\\r\\n]{72}S[ 0]{6}1\\R", "IGES", CAD, NULL},
    {START "solid\\b[^\\r\\n]*+\\s++facet\\s+normal", "STL", CAD, NULL},
    {"%FS[LT]?[AI]X\\d\\dY\\d\\d\\*", "Gerber", TOOLPATH, NULL},
    {LINE "M48\\s*\\R.*?\\RT\\d+[^\\r\\n]*?C[\\d.]", "Excellon", TOOLPATH, NULL},
    {START "(?:\\x1b[^;]*?|;)?(?:IN|DF|BP);\\s*+(?:[A-Z]{2}[-\\d,. ]*+;\\s*+)*?P[UDA]|"
           "\\A(?=.*?(?<![A-Z])P[UA][-\\d,. ]*+;).*?(?<![A-Z])PD[-\\d,. ]*+;\\s*+P[UDA](?:;|[-\\d. "
           "]++,)|" LINE "PU ?-?\\d++[, ]-?\\d++;?\\s*+PD ?-?\\d++[, ]-?\\d",
     "HPGL", TOOLPATH, NULL},
    {"(?i)" LINE
     "(?:N\\d++ *+)?(?:[GMF][\\d.]++ *+)*?G0?[0-3] *+(?:[FZ]-?[\\d.]++ *+)*+[XY] ?[-+]?[\\d.]",
     "G-code", TOOLPATH, NULL}};

static const Mark compressed = {NULL, "gzip", ARCHIVE, NULL};

/* The start of the file, with wide characters cut down to their ASCII. */
static GByteArray *read_head(const BtInput *input)
{
    GByteArray *head = g_byte_array_sized_new(1);
    size_t size = MIN(input->size, HEAD_SIZE), mark;
    const guint8 *bytes = (const guint8 *)input->bytes;
    bool wide = bt_input_wide_encoding(input, &mark) &&
                (mark || g_ascii_isprint(bytes[0] | bytes[input->size > 1]));
    for (size_t i = mark; wide && i < size; i++)
        if (bytes[i])
            g_byte_array_append(head, &bytes[i], 1);
    if (!wide)
        g_byte_array_append(head, bytes, size);
    if (input->size > size && memcmp(bytes, "PK", 2) == 0)
        g_byte_array_append(head, bytes + input->size - size, size);
    return head;
}

static const Mark *match_marks(const char *bytes, size_t size)
{
    for (guint i = 0; size > 0 && i < G_N_ELEMENTS(marks); i++) {
        g_autoptr(GRegex) regex =
            g_regex_new(marks[i].pattern, G_REGEX_RAW | G_REGEX_DOTALL, 0, NULL);
        if (g_regex_match_full(regex, bytes, (gssize)size, 0, 0, NULL, NULL))
            return &marks[i];
    }
    return NULL;
}

static const Mark *find_plain_mark(const BtInput *input)
{
    g_autoptr(GByteArray) head = read_head(input);
    return match_marks((const char *)head->data, head->len);
}

/* Of compressed files, only SVG is read. One that is damaged is left to its suffix. */
static const Mark *find_mark(const BtInput *input)
{
    if (input->size < 2 || memcmp(input->bytes, "\x1f\x8b", 2) != 0)
        return find_plain_mark(input);
    g_autoptr(GByteArray) start = g_byte_array_new();
    bool whole =
        bt_inflate(input->bytes, input->size, G_ZLIB_COMPRESSOR_FORMAT_GZIP, HEAD_SIZE, start);
    if (start->len == 0 || (!whole && start->len <= HEAD_SIZE))
        return NULL;
    const Mark *mark =
        find_plain_mark(&(BtInput){input->name, (const char *)start->data, start->len, NULL});
    if (mark && (mark->name || mark->format == &bt_format_svg))
        return mark;
    return g_str_has_suffix(input->name, ".svgz") ? NULL : &compressed;
}

static const BtImageFormat *find_picture(const BtInput *input)
{
    g_autoptr(GBytes) bytes = g_bytes_new_static(input->bytes, input->size);
    return bt_image_format(bytes);
}

static char *advise(const Mark *mark)
{
    const char *name = mark->name;
    switch (mark->remedy) {
    case DRAWING:
        return g_strdup_printf(_("Batten cannot read %s files; export the drawing as SVG or PDF"),
                               name);
    case CAD:
        return g_strdup_printf(_("Batten cannot read %s files; export the drawing as DXF"), name);
    case PICTURE:
        return g_strdup_printf(_("Batten cannot read %s files; export the picture as PNG to trace "
                                 "it, or its paths as SVG or PDF"),
                               name);
    case TABLE:
        return g_strdup_printf(_("Batten cannot read %s spreadsheets; save the sheet as CSV"),
                               name);
    case TOOLPATH:
        return g_strdup_printf(_("Batten cannot read %s, which drives a machine; export the "
                                 "drawing that it was made from as DXF or SVG"),
                               name);
    case DOCUMENT:
        return g_strdup_printf(_("Batten cannot read %s documents; save the drawing in it as SVG "
                                 "or PDF, or its table as CSV"),
                               name);
    default:
        return g_strdup_printf(_("this is a %s archive; unpack it, and open the drawing in it"),
                               name);
    }
}

static BtDrawing *refuse(const BtInput *input, GError **error)
{
    const BtImageFormat *picture = find_picture(input);
    g_autofree char *advice = picture
                                  ? g_strdup_printf(_("this is a picture in the format %s, not a "
                                                      "drawing; “batten trace” makes curves of it"),
                                                    picture->name)
                                  : advise(find_mark(input));
    bt_input_fail(input, 0, error, "%s", advice);
    return NULL;
}

const BtFormat *bt_identify(const BtInput *input)
{
    static const BtFormat unreadable = {.read = refuse};
    if (find_picture(input))
        return &unreadable;
    const Mark *mark = find_mark(input);
    return !mark ? NULL : mark->format ? mark->format : &unreadable;
}
