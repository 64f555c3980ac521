/* Images and mesh shadings. A plain JPEG is kept. Anything else is put on a page of its own, at a
 * pixel to the point, for Poppler to decode. */
#include "doc/limits.h"
#include "doc/number.h"
#include "io/pdf/pdf.h"
#include "io/pdf/reader.h"
#include "render/image.h"

#include <png.h>

#define MAX_TOTAL_PIXELS 256e6
/* Of a mesh's picture: pixels to the point, and the most along a side. */
#define MESH_RESOLUTION 3
#define MAX_MESH_SIDE 2048
#define MIN_TINTED_SIDE 512
/* With more colours, a picture compresses better without a palette. */
#define MAX_PALETTE 16

void bt_pdf_bitmap_free(BtPdfBitmap *self)
{
    g_clear_pointer(&self->jpeg, g_bytes_unref);
    cairo_surface_destroy(self->pixels);
    g_free(self);
}

static bool reserve_pixels(BtPdfReader *self, double width, double height)
{
    bool fits = MIN(width, height) >= 1 && MAX(width, height) <= BT_MAX_IMAGE_SIDE &&
                width * height <= MIN(BT_MAX_IMAGE_PIXELS, MAX_TOTAL_PIXELS - self->n_pixels);
    self->n_pixels += fits ? width * height : 0;
    return fits;
}

static BtPdfBitmap *add_bitmap(BtPdfReader *self, BtPdfBitmap bitmap)
{
    if (!bitmap.jpeg && (!bitmap.pixels || cairo_surface_status(bitmap.pixels))) {
        cairo_surface_destroy(bitmap.pixels);
        self->losses.pictures++;
        return NULL;
    }
    g_ptr_array_add(self->bitmaps, g_memdup2(&bitmap, sizeof bitmap));
    return self->bitmaps->pdata[self->bitmaps->len - 1];
}

/* Runs `operators` in a colour, under a map to pixels from the bottom left corner. */
static BtPdfBitmap *rasterise(BtPdfReader *self, const BtPdfValue *resource, BtPdfSpan operators,
                              BtColour colour, BtAffine map, BtVec size)
{
    if (!reserve_pixels(self, size.x, size.y))
        return add_bitmap(self, (BtPdfBitmap){0});
    const double numbers[] = {colour.r / 255.0,
                              colour.g / 255.0,
                              colour.b / 255.0,
                              map.a,
                              map.b,
                              map.c,
                              map.d,
                              map.e,
                              map.f};
    g_autoptr(GString) content = g_string_new(NULL);
    for (guint i = 0; i < G_N_ELEMENTS(numbers); i++) {
        bt_append_fixed(content, numbers[i], 9);
        g_string_append(content, i == 2 ? " rg " : " ");
    }
    g_string_append(content, "cm ");
    g_string_append_len(content, operators.start, (gssize)bt_pdf_span_size(operators));
    int width = (int)size.x, height = (int)size.y;
    g_autoptr(GBytes) pdf = bt_pdf_file_extract(self->file, resource, width, height, content);
    return add_bitmap(self, (BtPdfBitmap){width, height, .pixels = bt_pdf_rasterise(pdf)});
}

static BtPdfSpan span_of(const char *text)
{
    return (BtPdfSpan){text, text + strlen(text)};
}

/* An image past the limits is reduced to fit them. */
static BtPdfBitmap *decode_image(BtPdfReader *self, const BtPdfValue *image, BtPdfSpan operators,
                                 BtColour colour, BtVec size)
{
    double factor = MIN(1, MIN(BT_MAX_IMAGE_SIDE / bt_vec_magnitude(size),
                               sqrt(BT_MAX_IMAGE_PIXELS / (size.x * size.y))));
    size = bt_vec(floor(size.x * factor), floor(size.y * factor));
    return rasterise(self, image, operators, colour, bt_affine_scale(size.x, size.y), size);
}

/* Programs disagree on the colours of a CMYK JPEG, so that is not kept. */
static BtPdfBitmap *keep_jpeg(BtPdfReader *self, const BtPdfValue *image, BtVec size)
{
    BtPdfFile *file = self->file;
    if (!bt_pdf_is(bt_pdf_get(file, image, "Filter"), "DCTDecode") ||
        bt_pdf_is(bt_pdf_get(file, image, "ColorSpace"), "DeviceCMYK") ||
        bt_pdf_get(file, image, "SMask") || bt_pdf_get(file, image, "Decode") ||
        !bt_pdf_stream(file, image).start)
        return NULL;
    BtPdfSpan data = bt_pdf_stream(file, image);
    g_autoptr(GBytes) stored = g_bytes_new_static(data.start, bt_pdf_span_size(data));
    /* In a PDF only the page turns a picture. */
    g_autoptr(GBytes) jpeg = bt_image_drop_orientation(stored);
    BtVec found;
    if (!bt_image_probe(jpeg, &found) || !bt_vec_equal(found, size) ||
        !reserve_pixels(self, size.x, size.y))
        return NULL;
    return add_bitmap(self,
                      (BtPdfBitmap){(int)size.x, (int)size.y, .jpeg = g_steal_pointer(&jpeg)});
}

static BtVec size_of(BtPdfFile *file, const BtPdfValue *image)
{
    return bt_vec(bt_pdf_number(bt_pdf_get(file, image, "Width"), 0),
                  bt_pdf_number(bt_pdf_get(file, image, "Height"), 0));
}

static char *image_key(const void *image, BtColour colour)
{
    return g_strdup_printf("%p %d %d %d", image, colour.r, colour.g, colour.b);
}

BtPdfBitmap *bt_pdf_read_image(BtPdfReader *self, const BtPdfValue *image, BtColour colour)
{
    BtPdfFile *file = self->file;
    bool stencil = bt_pdf_is(bt_pdf_get(file, image, "ImageMask"), "true");
    g_autofree char *key = image_key(image, stencil ? colour : BT_BLACK);
    BtPdfBitmap *bitmap = NULL;
    if (g_hash_table_lookup_extended(self->images, key, NULL, (void **)&bitmap))
        return bitmap;
    BtVec size = size_of(file, image), mask_size = size_of(file, bt_pdf_get(file, image, "SMask"));
    size = bt_vec(MAX(size.x, mask_size.x), MAX(size.y, mask_size.y));
    if (!(bitmap = keep_jpeg(self, image, size)))
        bitmap = decode_image(self, image, span_of("/R Do"), colour, size);
    if (bitmap)
        bitmap->interpolate = bt_pdf_is(bt_pdf_get(file, image, "Interpolate"), "true");
    g_hash_table_insert(self->images, g_steal_pointer(&key), bitmap);
    return bitmap;
}

BtPdfBitmap *bt_pdf_take_inline_image(BtPdfReader *self, BtPdfSpan *content, BtColour colour)
{
    BtPdfSpan whole = {content->start - strlen("BI"), NULL};
    BtVec size = {0, 0};
    for (bool in_header = true; in_header;) {
        g_autoptr(BtPdfValue) key = bt_pdf_parse(content);
        in_header = key && key->type == BT_PDF_NAME;
        g_autoptr(BtPdfValue) value = in_header ? bt_pdf_parse(content) : NULL;
        if (bt_pdf_is(key, "W") || bt_pdf_is(key, "H"))
            *(bt_pdf_is(key, "W") ? &size.x : &size.y) = fmax(bt_pdf_number(value, 0), 0);
    }
    /* One blank follows the ID, and then the rows of bits. */
    content->start +=
        (size_t)fmin(1 + ceil(size.x / 8) * size.y, (double)bt_pdf_span_size(*content));
    bt_pdf_value_free(bt_pdf_parse(content));
    whole.end = content->start;
    g_autofree char *key = image_key(whole.start, colour);
    BtPdfBitmap *bitmap = NULL;
    if (!g_hash_table_lookup_extended(self->images, key, NULL, (void **)&bitmap)) {
        bitmap = decode_image(self, NULL, whole, colour, size);
        g_hash_table_insert(self->images, g_steal_pointer(&key), bitmap);
    }
    return bitmap;
}

BtPdfItem *bt_pdf_read_mesh(BtPdfReader *self, const BtPdfValue *shading, BtAffine map, BtBox area)
{
    double range[] = {-BT_MAX_COORDINATE, BT_MAX_COORDINATE, -BT_MAX_COORDINATE, BT_MAX_COORDINATE};
    bt_pdf_get_numbers(self->file, shading, "Decode", range, 4);
    area = bt_box_intersect(bt_box_intersect(area, self->visible),
                            bt_affine_box(map, (BtBox){range[0], range[2], range[1], range[3]}));
    BtVec size = bt_box_size(area);
    if (!(size.x > 0 && size.y > 0))
        return NULL;
    double resolution = MIN(MESH_RESOLUTION, MAX_MESH_SIDE / bt_vec_magnitude(size));
    size = bt_vec(ceil(size.x * resolution), ceil(size.y * resolution));
    BtAffine to_square = bt_affine_then(map, bt_affine_invert(bt_affine_onto(area))),
             to_pixels = bt_affine_then(to_square, (BtAffine){size.x, 0, 0, -size.y, 0, size.y});
    BtPdfBitmap *bitmap = rasterise(self, shading, span_of("/R sh"), BT_BLACK, to_pixels, size);
    if (!bitmap)
        return NULL;
    bitmap->interpolate = true;
    self->losses.meshes++;
    BtPdfItem *picture = bt_pdf_item_new();
    picture->bitmap = bitmap;
    picture->map = bt_affine_onto(area);
    return picture;
}

/* A pattern that stretches the bitmap over this many pixels. */
static cairo_pattern_t *stretch(BtPdfBitmap *self, int width, int height)
{
    if (!self->pixels)
        self->pixels = bt_image_decode(self->jpeg, NULL);
    cairo_pattern_t *pattern = cairo_pattern_create_for_surface(self->pixels);
    cairo_matrix_t matrix;
    cairo_matrix_init_scale(&matrix, (double)self->width / width, (double)self->height / height);
    cairo_pattern_set_matrix(pattern, &matrix);
    cairo_pattern_set_extend(pattern, CAIRO_EXTEND_PAD);
    /* A few large pixels are meant to show as squares. */
    if (!self->interpolate && (width >= 4 * self->width || height >= 4 * self->height))
        cairo_pattern_set_filter(pattern, CAIRO_FILTER_NEAREST);
    return pattern;
}

/* Takes over both patterns. */
static BtPdfBitmap *compose(BtPdfReader *self, cairo_pattern_t *source, cairo_pattern_t *mask,
                            BtPdfBitmap result)
{
    if (reserve_pixels(self, result.width, result.height)) {
        result.pixels =
            cairo_image_surface_create(CAIRO_FORMAT_ARGB32, result.width, result.height);
        cairo_t *cr = cairo_create(result.pixels);
        cairo_set_source(cr, source);
        cairo_mask(cr, mask);
        cairo_destroy(cr);
    }
    cairo_pattern_destroy(source);
    cairo_pattern_destroy(mask);
    return add_bitmap(self, result);
}

BtPdfBitmap *bt_pdf_bitmap_mask(BtPdfReader *self, BtPdfBitmap *bitmap, BtPdfBitmap *mask)
{
    int width = MAX(bitmap->width, mask->width), height = MAX(bitmap->height, mask->height);
    return compose(self, stretch(bitmap, width, height), stretch(mask, width, height),
                   (BtPdfBitmap){width, height, .interpolate = bitmap->interpolate});
}

BtPdfBitmap *bt_pdf_bitmap_tint(BtPdfReader *self, BtPdfBitmap *bitmap, BtColour colour,
                                bool by_brightness)
{
    /* librsvg smooths every picture in a mask, so a few large pixels are made into many. */
    int zoom =
            bitmap->interpolate ? 1 : MAX(1, MIN_TINTED_SIDE / MAX(bitmap->width, bitmap->height)),
        width = zoom * bitmap->width, height = zoom * bitmap->height;
    BtPdfBitmap *result =
        compose(self, stretch(bitmap, width, height), cairo_pattern_create_rgb(0, 0, 0),
                (BtPdfBitmap){width, height, .interpolate = bitmap->interpolate});
    guint32 *pixels =
        result ? (guint32 *)(void *)cairo_image_surface_get_data(result->pixels) : NULL;
    for (size_t i = 0; pixels && i < (size_t)result->width * result->height; i++) {
        /* Only greys are ever taken by their brightness. */
        guint32 alpha = by_brightness ? pixels[i] & 0xff : pixels[i] >> 24;
        pixels[i] = alpha << 24 | (colour.r * alpha + 127) / 255 << 16 |
                    (colour.g * alpha + 127) / 255 << 8 | (colour.b * alpha + 127) / 255;
    }
    if (result)
        cairo_surface_mark_dirty(result->pixels);
    return result;
}

/* What a PNG must be able to hold. */
typedef struct {
    bool coloured, translucent;
    guint32 palette[MAX_PALETTE + 1];
    int n_colours; /* it stops at one past the most */
} Survey;

static int palette_index(const Survey *self, guint32 pixel)
{
    int index = 0;
    while (index < self->n_colours && self->palette[index] != pixel)
        index++;
    return index;
}

static Survey survey(const guint32 *pixels, size_t count)
{
    Survey self = {0};
    for (size_t i = 0; i < count; i++) {
        self.coloured |= (pixels[i] & 0xffff) != (pixels[i] >> 8 & 0xffff);
        self.translucent |= pixels[i] >> 24 != 0xff;
        if (self.n_colours <= MAX_PALETTE && palette_index(&self, pixels[i]) == self.n_colours)
            self.palette[self.n_colours++] = pixels[i];
    }
    return self;
}

/* Writes a premultiplied pixel's channels as PNG has them, and gives their end. */
static guint8 *put_pixel(guint8 *out, guint32 pixel, const Survey *needs)
{
    guint32 alpha = pixel >> 24;
    for (int shift = needs->coloured ? 16 : 0; shift >= 0; shift -= 8) {
        guint32 level = pixel >> shift & 0xff;
        *out++ = alpha == 0xff || alpha == 0 ? level : MIN((255 * level + alpha / 2) / alpha, 255);
    }
    if (needs->translucent)
        *out++ = alpha;
    return out;
}

GBytes *bt_pdf_bitmap_encode(const BtPdfBitmap *self)
{
    if (self->jpeg)
        return g_bytes_ref(self->jpeg);
    const guint32 *pixels = bt_surface_pixels(self->pixels).pixels;
    size_t count = (size_t)self->width * self->height;
    Survey needs = survey(pixels, count);
    bool indexed = needs.n_colours <= MAX_PALETTE;
    png_image png = {.version = PNG_IMAGE_VERSION,
                     .width = self->width,
                     .height = self->height,
                     .format = (needs.coloured ? PNG_FORMAT_FLAG_COLOR : 0) |
                               (needs.translucent ? PNG_FORMAT_FLAG_ALPHA : 0) |
                               (indexed ? PNG_FORMAT_FLAG_COLORMAP : 0),
                     .colormap_entries = indexed ? needs.n_colours : 0};
    guint8 palette[4 * MAX_PALETTE], *out = palette;
    for (guint i = 0; i < png.colormap_entries; i++)
        out = put_pixel(out, needs.palette[i], &needs);
    g_autofree guint8 *rows = out = g_malloc(count * PNG_IMAGE_PIXEL_CHANNELS(png.format));
    for (size_t i = 0; i < count; i++) {
        if (indexed)
            *out++ = palette_index(&needs, pixels[i]);
        else
            out = put_pixel(out, pixels[i], &needs);
    }
    png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(png);
    guint8 *file = g_malloc(size);
    if (!png_image_write_to_memory(&png, file, &size, 0, rows, 0, palette))
        size = 0;
    return g_bytes_new_take(g_realloc(file, size), size);
}
