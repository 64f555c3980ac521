/* PNG through libpng, a band at a time: cairo's writer needs the whole picture in memory and
 * leaves out the density. */
#include "io/export.h"
#include "io/output.h"
#include "io/raster.h"
#include "render/batch.h"

#include <glib/gi18n.h>
#include <png.h>

#define TILE 128
#define METRES_PER_INCH 0.0254

bool bt_raster_for_area(BtBox area, const BtUnit *unit, const BtWriteOptions *options,
                        BtRaster *raster, GError **error)
{
    BtVec size = bt_box_size(area);
    double scale = options->width > 0 ? options->width / size.x
                                      : (options->dpi > 0 ? options->dpi : 96) / 96 * unit->pixels;
    BtVec exact = bt_vec_scale(size, scale), pixels = bt_vec(round(exact.x), round(exact.y)),
          spare = {0, 0};
    /* A drawing's area is rounded outward, so that none of the stroke is cut off. */
    if (options->area == BT_AREA_DRAWING) {
        pixels = bt_vec(ceil(exact.x - 1e-6), ceil(exact.y - 1e-6));
        spare = bt_vec_scale(bt_vec_sub(pixels, exact), 0.5);
    }
    if (!(bt_vec_magnitude(pixels) <= BT_MAX_PNG_SIDE)) {
        g_set_error(error, BT_IO_ERROR, BT_IO_ERROR_LIMIT,
                    _("%.0f × %.0f pixels are past the limit of 32,767 pixels a side"), pixels.x,
                    pixels.y);
        return false;
    }
    *raster = (BtRaster){MAX((int)pixels.x, 1),
                         MAX((int)pixels.y, 1),
                         96 * scale / unit->pixels,
                         {scale, bt_vec_madd(spare, -scale, bt_box_origin(area))}};
    return true;
}

static BtBatch *start_band(const BtDrawing *drawing, const BtRaster *raster, BtPaint background,
                           int y)
{
    if (y >= raster->height)
        return NULL;
    BtBatch *batch = bt_batch_new(drawing, raster->view, NULL, background);
    int height = MIN(TILE, raster->height - y);
    for (int x = 0; x < raster->width; x += TILE) {
        int width = MIN(TILE, raster->width - x);
        bt_batch_add(
            batch,
            (BtPaintJob){
                .x = x, .y = y, .width = width, .height = height, .part = {0, 0, width, height}});
    }
    bt_batch_start(batch, NULL, NULL);
    return batch;
}

/* PNG's colours are not multiplied by their alpha. Left so, every soft edge would be dark. */
static void unpremultiply(const guint32 *pixels, int count, guint8 *out)
{
    for (int i = 0; i < count; i++, out += 4) {
        guint32 alpha = pixels[i] >> 24;
        for (int c = 0; c < 3; c++) {
            guint32 value = pixels[i] >> (16 - 8 * c) & 255;
            out[c] = alpha == 0 || alpha == 255 ? value : (value * 255 + alpha / 2) / alpha;
        }
        out[3] = alpha;
    }
}

static void write_band(png_struct *png, const BtBatch *band, guint8 *row)
{
    for (int y = 0; y < bt_batch_job(band, 0)->height; y++) {
        for (int i = 0; i < bt_batch_count(band); i++) {
            const BtPaintJob *job = bt_batch_job(band, i);
            const void *pixels = cairo_image_surface_get_data(job->surface) +
                                 (size_t)y * cairo_image_surface_get_stride(job->surface);
            unpremultiply(pixels, job->width, row + 4 * job->x);
        }
        png_write_row(png, row);
    }
}

static void take_bytes(png_struct *png, guint8 *bytes, size_t size)
{
    BtOutput *output = png_get_io_ptr(png);
    g_string_append_len(output->buffer, (const char *)bytes, (gssize)size);
}

static void flush_nothing(png_struct *png)
{
}

/* Every value is checked beforehand and writing goes to memory, so libpng can only run out of that.
 */
static void fail(png_struct *png, const char *message)
{
    g_error("libpng: %s", message);
}

static bool write_png(BtOutput *output, const BtDrawing *drawing, const BtWriteOptions *options,
                      GError **error)
{
    BtRaster raster;
    if (!bt_raster_for_area(bt_export_area(drawing, options), drawing->page.unit, options, &raster,
                            error))
        return false;
    BtPaint background = bt_export_background(drawing, options);
    png_struct *png = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, fail, NULL);
    png_info *info = png_create_info_struct(png);
    guint32 per_metre = (guint32)CLAMP(round(raster.dpi / METRES_PER_INCH), 1, G_MAXINT32);
    png_set_write_fn(png, output, take_bytes, flush_nothing);
    png_set_IHDR(png, info, raster.width, raster.height, 8, PNG_COLOR_TYPE_RGB_ALPHA,
                 PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
    png_set_pHYs(png, info, per_metre, per_metre, PNG_RESOLUTION_METER);
    /* Flat colours gain nothing from filters, and trying them takes most of the time. */
    png_set_filter(png, 0, PNG_FILTER_NONE);
    png_set_compression_level(png, 5);
    png_write_info(png, info);

    g_autofree guint8 *row = g_malloc_n(raster.width, 4);
    g_autoptr(BtBatch) next = start_band(drawing, &raster, background, 0);
    bool going = true;
    for (int y = 0; going && next; y += TILE) {
        g_autoptr(BtBatch) band = next;
        bt_batch_wait(band, bt_batch_count(band), -1);
        next = start_band(drawing, &raster, background, y + TILE);
        write_band(png, band, row);
        going = bt_progress_report(options->progress, (double)y / raster.height, error);
        bt_output_drain(output);
    }
    if (going)
        png_write_end(png, info);
    png_destroy_write_struct(&png, &info);
    return going;
}

const BtFormat bt_format_png = {N_("PNG"), {"png"},  NULL, BT_FORMAT_PIXELS | BT_FORMAT_PICTURE,
                                NULL,      write_png};
