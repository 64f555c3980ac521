#include "render/picture/format.h"

#include <string.h>

/* No picture is shorter than this many bytes. */
#define MIN_FILE_SIZE 16
#define PNG_SIGNATURE_SIZE 8
/* A PNG chunk has a length and a name before its data, and a checksum after it. */
#define CHUNK_HEAD 8
#define CHUNK_FRAME 12

enum {
    PNG,
    JPEG,
    GIF,
    WEBP,
    BMP,
    TIFF,
    AVIF,
    HEIC,
    JPEG_XL
};

static const BtImageFormat formats[] = {
    [PNG] = {"image/png", "PNG", NULL, true},
    [JPEG] = {"image/jpeg", "JPEG", NULL, true},
    [GIF] = {"image/gif", "GIF", NULL, true},
    [WEBP] = {"image/webp", "WebP", "webp-pixbuf-loader", true},
    [BMP] = {"image/bmp", "BMP", NULL, false},
    [TIFF] = {"image/tiff", "TIFF", NULL, false},
    [AVIF] = {"image/avif", "AVIF", "libavif-gdk-pixbuf", false},
    [HEIC] = {"image/heif", "HEIC", "heif-gdk-pixbuf", false},
    [JPEG_XL] = {"image/jxl", "JPEG XL", "libjxl-gdk-pixbuf", false}};

/* A stretch of a file. Reading past its end gives zeros. */
typedef struct {
    const guint8 *data;
    size_t size;
    bool little_endian;
} Span;

static Span span_of(GBytes *bytes)
{
    return (Span){g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), false};
}

static Span part_of(Span span, size_t at, size_t size)
{
    at = MIN(at, span.size);
    return (Span){span.data + at, MIN(size, span.size - at), span.little_endian};
}

static size_t read_number(Span span, size_t at, size_t n_bytes)
{
    size_t value = 0;
    for (size_t i = 0; i < n_bytes && at + n_bytes <= span.size; i++)
        value = value << 8 | span.data[at + (span.little_endian ? n_bytes - 1 - i : i)];
    return value;
}

static bool has_bytes(Span span, size_t at, const char *mark, size_t length)
{
    return at + length <= span.size && memcmp(span.data + at, mark, length) == 0;
}

#define HAS(span, at, literal) has_bytes(span, at, literal, sizeof literal - 1)

/* AVIF and HEIC share their container with films, and list their brands in its first box. */
static const BtImageFormat *format_by_brand(Span file)
{
    Span brands = part_of(file, 0, read_number(file, 0, 4));
    const BtImageFormat *format = NULL;
    for (size_t at = 8; at < brands.size; at += 4) {
        if (HAS(brands, at, "avif") || HAS(brands, at, "avis"))
            return &formats[AVIF];
        if (HAS(brands, at, "hei") || HAS(brands, at, "hev") || HAS(brands, at, "mif1"))
            format = &formats[HEIC];
    }
    return format;
}

const BtImageFormat *bt_image_format(GBytes *bytes)
{
    Span file = span_of(bytes);
    if (file.size < MIN_FILE_SIZE)
        return NULL;
    if (HAS(file, 0, "\x89PNG"))
        return &formats[PNG];
    if (HAS(file, 0, "\xff\xd8\xff"))
        return &formats[JPEG];
    if (HAS(file, 0, "GIF87a") || HAS(file, 0, "GIF89a"))
        return &formats[GIF];
    if (HAS(file, 0, "RIFF") && HAS(file, 8, "WEBP"))
        return &formats[WEBP];
    /* The upper bytes of the header's size tell it from a table whose first column is BMI. */
    if (HAS(file, 0, "BM") && HAS(file, 15, "\0\0\0"))
        return &formats[BMP];
    if (HAS(file, 0, "II*\0") || HAS(file, 0, "MM\0*"))
        return &formats[TIFF];
    if (HAS(file, 0, "\xff\x0a") || HAS(file, 0, "\0\0\0\x0cJXL "))
        return &formats[JPEG_XL];
    return HAS(file, 4, "ftyp") ? format_by_brand(file) : NULL;
}

const char *bt_image_type(GBytes *bytes)
{
    const BtImageFormat *format = bt_image_format(bytes);
    return format ? format->type : NULL;
}

static BtVec size_of(size_t width, size_t height)
{
    return bt_vec((double)width, (double)height);
}

/* The first chunk is the extended header, a lossless picture or a lossy one. */
static BtVec webp_size(Span file)
{
    const size_t side_mask = (1 << 14) - 1;
    file.little_endian = true;
    if (HAS(file, 12, "VP8X"))
        return size_of(read_number(file, 24, 3) + 1, read_number(file, 27, 3) + 1);
    if (HAS(file, 12, "VP8L"))
        return size_of((read_number(file, 21, 4) & side_mask) + 1,
                       (read_number(file, 21, 4) >> 14 & side_mask) + 1);
    if (HAS(file, 12, "VP8 "))
        return size_of(read_number(file, 26, 2) & side_mask, read_number(file, 28, 2) & side_mask);
    return bt_vec(0, 0);
}

/* The content of the first box of that name, in ISO's media container. */
static Span find_box(Span boxes, const char *name)
{
    size_t at = 0, length;
    while ((length = read_number(boxes, at, 4)) >= 8 && !has_bytes(boxes, at + 4, name, 4))
        at += length;
    return part_of(boxes, at + 8, length >= 8 ? length - 8 : 0);
}

/* The file also lists its tiles and thumbnails, so the picture is the largest. */
static BtVec heif_size(Span file)
{
    Span meta = part_of(find_box(file, "meta"), 4, G_MAXSIZE),
         properties = find_box(find_box(meta, "iprp"), "ipco");
    BtVec largest = {0, 0};
    for (size_t at = 0, length; (length = read_number(properties, at, 4)) >= 8; at += length) {
        BtVec size =
            size_of(read_number(properties, at + 12, 4), read_number(properties, at + 16, 4));
        if (HAS(properties, at + 4, "ispe") && size.x * size.y > largest.x * largest.y)
            largest = size;
    }
    size_t quarter_turns = read_number(find_box(properties, "irot"), 0, 1);
    return quarter_turns % 2 ? bt_vec(largest.y, largest.x) : largest;
}

bool bt_image_read_size(GBytes *bytes, BtVec *size)
{
    const BtImageFormat *format = bt_image_format(bytes);
    if (format == &formats[WEBP])
        *size = webp_size(span_of(bytes));
    else if (format == &formats[AVIF] || format == &formats[HEIC])
        *size = heif_size(span_of(bytes));
    else
        return false;
    return true;
}

#define JPEG_FIRST_SEGMENT 2

/* Whether one of the segments that come before a JPEG's pixels starts here. */
static bool is_jpeg_header(Span file, size_t at)
{
    return at + 4 <= file.size && HAS(file, at, "\xff") && !HAS(file, at, "\xff\xda");
}

static size_t next_jpeg_segment(Span file, size_t at)
{
    bool padding = HAS(file, at, "\xff\xff");
    return at + (padding ? 1 : 2 + read_number(file, at + 2, 2));
}

static size_t next_png_chunk(Span file, size_t at)
{
    return at + CHUNK_FRAME + read_number(file, at, 4);
}

/* Where the first chunk of that name starts, which is at or past the end if there is none. */
static size_t find_png_chunk(Span file, const char *name)
{
    size_t at = PNG_SIGNATURE_SIZE;
    while (at < file.size && !has_bytes(file, at + 4, name, 4))
        at = next_png_chunk(file, at);
    return at;
}

bool bt_image_is_cut_short(GBytes *bytes)
{
    const BtImageFormat *format = bt_image_format(bytes);
    Span file = span_of(bytes);
    if (format == &formats[WEBP]) {
        file.little_endian = true;
        return read_number(file, 4, 4) + 8 > file.size;
    }
    if (format == &formats[PNG]) {
        size_t first = find_png_chunk(file, "IDAT"), at = first;
        while (HAS(file, at + 4, "IDAT"))
            at = next_png_chunk(file, at);
        return at == first || at > file.size;
    }
    if (format != &formats[JPEG])
        return false;
    /* A thumbnail in the headers has an end of its own. */
    size_t at = JPEG_FIRST_SEGMENT;
    while (is_jpeg_header(file, at))
        at = next_jpeg_segment(file, at);
    Span scan = part_of(file, at, G_MAXSIZE);
    return !memmem(scan.data, scan.size, "\xff\xd9", 2);
}

/* EXIF data has the layout of a TIFF file. The span is empty if there is none. */
static Span find_exif(GBytes *bytes)
{
    const BtImageFormat *format = bt_image_format(bytes);
    Span file = span_of(bytes);
    if (format == &formats[PNG]) {
        size_t at = find_png_chunk(file, "eXIf");
        if (at < find_png_chunk(file, "IDAT"))
            return part_of(file, at + CHUNK_HEAD, read_number(file, at, 4));
    }
    for (size_t at = JPEG_FIRST_SEGMENT; format == &formats[JPEG] && is_jpeg_header(file, at);
         at = next_jpeg_segment(file, at))
        if (HAS(file, at, "\xff\xe1") && HAS(file, at + 4, "Exif\0"))
            return part_of(part_of(file, 0, next_jpeg_segment(file, at)), at + 10, G_MAXSIZE);
    return part_of(file, 0, format == &formats[TIFF] ? file.size : 0);
}

/* The two bytes that hold the orientation, or an empty span. */
static Span find_orientation(Span exif)
{
    const size_t orientation_tag = 0x112, entry_size = 12, value_offset = 8;
    exif.little_endian = HAS(exif, 0, "II");
    size_t directory = read_number(exif, 4, 4), n_entries = read_number(exif, directory, 2);
    for (size_t i = 0, at = directory + 2; i < n_entries && at < exif.size; i++, at += entry_size)
        if (read_number(exif, at, 2) == orientation_tag)
            return part_of(exif, at + value_offset, 2);
    return part_of(exif, 0, 0);
}

int bt_image_orientation(GBytes *bytes)
{
    size_t orientation = read_number(find_orientation(find_exif(bytes)), 0, 2);
    return orientation >= 1 && orientation <= 8 ? (int)orientation : 1;
}

GBytes *bt_image_drop_orientation(GBytes *bytes)
{
    Span file = span_of(bytes), exif = find_exif(bytes), value = find_orientation(exif);
    GByteArray *copy = g_byte_array_append(g_byte_array_new(), file.data, (guint)file.size);
    if (value.size == 2 && bt_image_format(bytes) == &formats[PNG]) {
        /* The whole chunk goes, since a changed one would need a new checksum. */
        Span chunk = part_of(file, exif.data - file.data - CHUNK_HEAD, exif.size + CHUNK_FRAME);
        g_byte_array_remove_range(copy, (guint)(chunk.data - file.data), (guint)chunk.size);
    } else if (value.size == 2) {
        memcpy(copy->data + (value.data - file.data), value.little_endian ? "\1\0" : "\0\1", 2);
    }
    return g_byte_array_free_to_bytes(copy);
}
