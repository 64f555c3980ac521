#include "render/picture/format.h"

#include "render/picture/headers.h"

#include <string.h>

/* No picture is shorter than this many bytes. */
#define MIN_FILE_SIZE 16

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

/* AVIF and HEIC share their container with films, and list their brands in its first box. */
static const BtImageFormat *format_by_brand(BtSlice file)
{
    BtSlice brands = bt_slice_part(file, 0, bt_slice_number(file, 0, 4));
    const BtImageFormat *format = NULL;
    for (size_t at = 8; at < brands.size; at += 4) {
        if (BT_SLICE_HAS(brands, at, "avif") || BT_SLICE_HAS(brands, at, "avis"))
            return &formats[AVIF];
        if (BT_SLICE_HAS(brands, at, "hei") || BT_SLICE_HAS(brands, at, "hev") ||
            BT_SLICE_HAS(brands, at, "mif1"))
            format = &formats[HEIC];
    }
    return format;
}

const BtImageFormat *bt_image_format(GBytes *bytes)
{
    BtSlice file = bt_slice_of(bytes);
    if (file.size < MIN_FILE_SIZE)
        return NULL;
    if (BT_SLICE_HAS(file, 0, "\x89PNG"))
        return &formats[PNG];
    if (BT_SLICE_HAS(file, 0, "\xff\xd8\xff"))
        return &formats[JPEG];
    if (BT_SLICE_HAS(file, 0, "GIF87a") || BT_SLICE_HAS(file, 0, "GIF89a"))
        return &formats[GIF];
    if (BT_SLICE_HAS(file, 0, "RIFF") && BT_SLICE_HAS(file, 8, "WEBP"))
        return &formats[WEBP];
    /* The upper bytes of the header's size tell it from a table whose first column is BMI. */
    if (BT_SLICE_HAS(file, 0, "BM") && BT_SLICE_HAS(file, 15, "\0\0\0"))
        return &formats[BMP];
    if (BT_SLICE_HAS(file, 0, "II*\0") || BT_SLICE_HAS(file, 0, "MM\0*"))
        return &formats[TIFF];
    if (BT_SLICE_HAS(file, 0, "\xff\x0a") || BT_SLICE_HAS(file, 0, "\0\0\0\x0cJXL "))
        return &formats[JPEG_XL];
    return BT_SLICE_HAS(file, 4, "ftyp") ? format_by_brand(file) : NULL;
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
static BtVec webp_size(BtSlice file)
{
    const size_t side_mask = (1 << 14) - 1;
    file.little_endian = true;
    if (BT_SLICE_HAS(file, 12, "VP8X"))
        return size_of(bt_slice_number(file, 24, 3) + 1, bt_slice_number(file, 27, 3) + 1);
    if (BT_SLICE_HAS(file, 12, "VP8L"))
        return size_of((bt_slice_number(file, 21, 4) & side_mask) + 1,
                       (bt_slice_number(file, 21, 4) >> 14 & side_mask) + 1);
    if (BT_SLICE_HAS(file, 12, "VP8 "))
        return size_of(bt_slice_number(file, 26, 2) & side_mask,
                       bt_slice_number(file, 28, 2) & side_mask);
    return bt_vec(0, 0);
}

/* The content of the first box of that name, in ISO's media container. */
static BtSlice find_box(BtSlice boxes, const char *name)
{
    size_t at = 0, length;
    while ((length = bt_slice_number(boxes, at, 4)) >= 8 && !bt_slice_has(boxes, at + 4, name, 4))
        at += length;
    return bt_slice_part(boxes, at + 8, length >= 8 ? length - 8 : 0);
}

/* The file also lists its tiles and thumbnails, so the picture is the largest. */
static BtVec heif_size(BtSlice file)
{
    BtSlice meta = bt_slice_part(find_box(file, "meta"), 4, G_MAXSIZE),
            properties = find_box(find_box(meta, "iprp"), "ipco");
    BtVec largest = {0, 0};
    for (size_t at = 0, length; (length = bt_slice_number(properties, at, 4)) >= 8; at += length) {
        BtVec size = size_of(bt_slice_number(properties, at + 12, 4),
                             bt_slice_number(properties, at + 16, 4));
        if (BT_SLICE_HAS(properties, at + 4, "ispe") && size.x * size.y > largest.x * largest.y)
            largest = size;
    }
    size_t quarter_turns = bt_slice_number(find_box(properties, "irot"), 0, 1);
    return quarter_turns % 2 ? bt_vec(largest.y, largest.x) : largest;
}

/* GdkPixbuf sets memory aside for a BMP's header and palette before it knows that they are there.
 */
static bool bmp_header_fits(BtSlice file)
{
    const size_t header_size_offset = 14, palette_size_offset = 46, full_header_size = 40;
    file.little_endian = true;
    size_t header = bt_slice_number(file, header_size_offset, 4),
           colours = header >= full_header_size ? bt_slice_number(file, palette_size_offset, 4) : 0;
    return header <= file.size && colours <= file.size / 4;
}

bool bt_image_read_size(GBytes *bytes, BtVec *size)
{
    const BtImageFormat *format = bt_image_format(bytes);
    if (format == &formats[WEBP])
        *size = webp_size(bt_slice_of(bytes));
    else if (format == &formats[AVIF] || format == &formats[HEIC])
        *size = heif_size(bt_slice_of(bytes));
    else if (format == &formats[BMP] && !bmp_header_fits(bt_slice_of(bytes)))
        *size = bt_vec(0, 0);
    else
        return false;
    return true;
}

bool bt_image_is_cut_short(GBytes *bytes)
{
    const BtImageFormat *format = bt_image_format(bytes);
    BtSlice file = bt_slice_of(bytes);
    if (format == &formats[WEBP]) {
        file.little_endian = true;
        return bt_slice_number(file, 4, 4) + 8 > file.size;
    }
    if (format == &formats[PNG]) {
        size_t first = bt_png_find_chunk(file, "IDAT"), at = first;
        while (BT_SLICE_HAS(file, at + 4, "IDAT"))
            at = bt_png_next_chunk(file, at);
        return at == first || at > file.size;
    }
    if (format != &formats[JPEG])
        return false;
    /* A thumbnail in the headers has an end of its own. */
    size_t at = BT_JPEG_FIRST_SEGMENT;
    while (bt_jpeg_is_header(file, at))
        at = bt_jpeg_next_segment(file, at);
    BtSlice scan = bt_slice_part(file, at, G_MAXSIZE);
    return !memmem(scan.data, scan.size, "\xff\xd9", 2);
}

bool bt_image_is_plain_jpeg(GBytes *bytes)
{
    BtSlice file = bt_slice_of(bytes);
    if (bt_image_format(bytes) != &formats[JPEG] || bt_image_is_cut_short(bytes))
        return false;
    for (size_t at = BT_JPEG_FIRST_SEGMENT; bt_jpeg_is_header(file, at);
         at = bt_jpeg_next_segment(file, at)) {
        size_t marker = bt_slice_number(file, at + 1, 1), bits = bt_slice_number(file, at + 4, 1),
               channels = bt_slice_number(file, at + 9, 1);
        /* These start a baseline, an extended and a progressive frame. */
        if (marker >= 0xc0 && marker <= 0xc2)
            return bits == 8 && (channels == 1 || channels == 3);
    }
    return false;
}

/* The two bytes that hold the orientation, or an empty slice. */
static BtSlice find_orientation(BtSlice exif)
{
    const size_t orientation_tag = 0x112;
    return bt_slice_part(bt_exif_find(exif, bt_exif_first_directory(exif), orientation_tag), 0, 2);
}

int bt_image_orientation(GBytes *bytes)
{
    size_t orientation = bt_slice_number(find_orientation(bt_exif_of(bytes)), 0, 2);
    return orientation >= 1 && orientation <= 8 ? (int)orientation : 1;
}

GBytes *bt_image_drop_orientation(GBytes *bytes)
{
    BtSlice file = bt_slice_of(bytes), exif = bt_exif_of(bytes), value = find_orientation(exif);
    GByteArray *copy = g_byte_array_append(g_byte_array_new(), file.data, (guint)file.size);
    if (value.size == 2 && bt_image_format(bytes) == &formats[PNG]) {
        /* The whole chunk goes, since a changed one would need a new checksum. */
        BtSlice chunk = bt_slice_part(file, exif.data - file.data - BT_PNG_CHUNK_HEAD,
                                      exif.size + BT_PNG_CHUNK_FRAME);
        g_byte_array_remove_range(copy, (guint)(chunk.data - file.data), (guint)chunk.size);
    } else if (value.size == 2) {
        memcpy(copy->data + (value.data - file.data), value.little_endian ? "\1\0" : "\0\1", 2);
    }
    return g_byte_array_free_to_bytes(copy);
}
