/* Walks the headers of PNG, JPEG and TIFF files, and of the EXIF data inside them. Nothing here
 * reads outside a file, however damaged it is. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <string.h>

#define BT_PNG_SIGNATURE_SIZE 8
/* A PNG chunk has a length and a name before its data, and a checksum after it. */
#define BT_PNG_CHUNK_HEAD 8
#define BT_PNG_CHUNK_FRAME 12

/* A stretch of a file. Reading past its end gives zeros. */
typedef struct {
    const guint8 *data;
    size_t size;
    bool little_endian;
} BtSlice;

static inline BtSlice bt_slice_of(GBytes *bytes)
{
    return (BtSlice){g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), false};
}

static inline BtSlice bt_slice_part(BtSlice slice, size_t at, size_t size)
{
    at = MIN(at, slice.size);
    return (BtSlice){slice.data + at, MIN(size, slice.size - at), slice.little_endian};
}

static inline size_t bt_slice_number(BtSlice slice, size_t at, size_t n_bytes)
{
    size_t value = 0;
    for (size_t i = 0; i < n_bytes && at + n_bytes <= slice.size; i++)
        value = value << 8 | slice.data[at + (slice.little_endian ? n_bytes - 1 - i : i)];
    return value;
}

static inline bool bt_slice_has(BtSlice slice, size_t at, const char *mark, size_t length)
{
    return at + length <= slice.size && memcmp(slice.data + at, mark, length) == 0;
}

#define BT_SLICE_HAS(slice, at, literal) bt_slice_has(slice, at, literal, sizeof(literal) - 1)

#define BT_JPEG_FIRST_SEGMENT 2

/* Whether one of the segments that come before a JPEG's pixels starts here. */
static inline bool bt_jpeg_is_header(BtSlice file, size_t at)
{
    return at + 4 <= file.size && BT_SLICE_HAS(file, at, "\xff") &&
           !BT_SLICE_HAS(file, at, "\xff\xda");
}

static inline size_t bt_jpeg_next_segment(BtSlice file, size_t at)
{
    bool padding = BT_SLICE_HAS(file, at, "\xff\xff");
    return at + (padding ? 1 : 2 + bt_slice_number(file, at + 2, 2));
}

static inline size_t bt_png_next_chunk(BtSlice file, size_t at)
{
    return at + BT_PNG_CHUNK_FRAME + bt_slice_number(file, at, 4);
}

/* Where the first chunk of that name starts, which is at or past the end if there is none. */
static inline size_t bt_png_find_chunk(BtSlice file, const char *name)
{
    size_t at = BT_PNG_SIGNATURE_SIZE;
    while (at < file.size && !bt_slice_has(file, at + 4, name, 4))
        at = bt_png_next_chunk(file, at);
    return at;
}

/* EXIF data has the layout of a TIFF file. The slice is empty if there is none. */
BtSlice bt_exif_of(GBytes *bytes);
/* Where the directory that describes the picture itself starts. */
size_t bt_exif_first_directory(BtSlice exif);
/* The four bytes of a directory's entry that hold its value, or for a longer value its place in the
 * EXIF data. The slice is empty if there is no such entry. */
BtSlice bt_exif_find(BtSlice exif, size_t directory, size_t tag);
