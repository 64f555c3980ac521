#include "render/picture/headers.h"

#include "render/picture/format.h"

static BtSlice locate_exif(GBytes *bytes)
{
    const char *type = bt_image_type(bytes);
    BtSlice file = bt_slice_of(bytes);
    if (g_strcmp0(type, "image/png") == 0) {
        size_t at = bt_png_find_chunk(file, "eXIf");
        if (at < bt_png_find_chunk(file, "IDAT"))
            return bt_slice_part(file, at + BT_PNG_CHUNK_HEAD, bt_slice_number(file, at, 4));
    }
    for (size_t at = BT_JPEG_FIRST_SEGMENT;
         g_strcmp0(type, "image/jpeg") == 0 && bt_jpeg_is_header(file, at);
         at = bt_jpeg_next_segment(file, at))
        if (BT_SLICE_HAS(file, at, "\xff\xe1") && BT_SLICE_HAS(file, at + 4, "Exif\0"))
            return bt_slice_part(bt_slice_part(file, 0, bt_jpeg_next_segment(file, at)), at + 10,
                                 G_MAXSIZE);
    return bt_slice_part(file, 0, g_strcmp0(type, "image/tiff") == 0 ? file.size : 0);
}

BtSlice bt_exif_of(GBytes *bytes)
{
    BtSlice exif = locate_exif(bytes);
    exif.little_endian = BT_SLICE_HAS(exif, 0, "II");
    return exif;
}

size_t bt_exif_first_directory(BtSlice exif)
{
    return bt_slice_number(exif, 4, 4);
}

BtSlice bt_exif_find(BtSlice exif, size_t directory, size_t tag)
{
    const size_t entry_size = 12, value_offset = 8;
    size_t n_entries = bt_slice_number(exif, directory, 2);
    for (size_t i = 0, at = directory + 2; i < n_entries && at < exif.size; i++, at += entry_size)
        if (bt_slice_number(exif, at, 2) == tag)
            return bt_slice_part(exif, at + value_offset, 4);
    return bt_slice_part(exif, 0, 0);
}
