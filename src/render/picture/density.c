#include "render/picture/density.h"

#include "render/picture/format.h"
#include "render/picture/headers.h"

#define METRES_PER_INCH 0.0254
#define CENTIMETRES_PER_INCH 2.54
/* Pixels per inch: no scanner is set to less or to more. */
#define LEAST_DENSITY 50
#define MOST_DENSITY 20000

enum {
    TAG_X_RESOLUTION = 0x11a,
    TAG_Y_RESOLUTION = 0x11b,
    TAG_RESOLUTION_UNIT = 0x128,
    TAG_EXIF_DIRECTORY = 0x8769,
    TAG_EXPOSURE_TIME = 0x829a,
    TAG_FOCAL_LENGTH = 0x920a
};

/* Two whole numbers of pixels per unit, each `n_bytes` long. A format that counts per metre or per
 * centimetre cannot hold 300 per inch exactly, so what could be a rounded setting is restored. */
static BtVec read_pair(BtSlice pair, size_t n_bytes, double units_per_inch)
{
    const double settings_apart[] = {50, 24, 1};
    double densities[2];
    for (size_t axis = 0; axis < 2; axis++) {
        double stored = (double)bt_slice_number(pair, axis * n_bytes, n_bytes) * units_per_inch;
        densities[axis] = stored;
        for (int k = G_N_ELEMENTS(settings_apart) - 1; k >= 0; k--) {
            double setting = settings_apart[k] * round(stored / settings_apart[k]);
            if (fabs(setting - stored) < (units_per_inch < 1 ? 1 : 0.5) * units_per_inch)
                densities[axis] = setting;
        }
    }
    return bt_vec(densities[0], densities[1]);
}

static BtVec png_density(BtSlice file)
{
    const size_t unit_offset = 8, metre = 1;
    BtSlice chunk = bt_slice_part(file, bt_png_find_chunk(file, "pHYs") + BT_PNG_CHUNK_HEAD, 9);
    return read_pair(chunk, 4,
                     bt_slice_number(chunk, unit_offset, 1) == metre ? METRES_PER_INCH : 0);
}

static BtVec jfif_density(BtSlice file)
{
    const size_t unit_offset = 11, inch = 1, centimetre = 2;
    for (size_t at = BT_JPEG_FIRST_SEGMENT; bt_jpeg_is_header(file, at);
         at = bt_jpeg_next_segment(file, at))
        if (BT_SLICE_HAS(file, at, "\xff\xe0") && BT_SLICE_HAS(file, at + 4, "JFIF\0")) {
            size_t unit = bt_slice_number(file, at + unit_offset, 1);
            return read_pair(bt_slice_part(file, at + unit_offset + 1, 4), 2,
                             unit == centimetre ? CENTIMETRES_PER_INCH : unit == inch);
        }
    return bt_vec(0, 0);
}

static BtVec bmp_density(BtSlice file)
{
    /* OS/2's short header ends before the density. */
    const size_t size_offset = 14, least_size = 40, density_offset = 38;
    file.little_endian = true;
    return read_pair(bt_slice_part(file, density_offset, 8), 4,
                     bt_slice_number(file, size_offset, 4) >= least_size ? METRES_PER_INCH : 0);
}

static double read_fraction(BtSlice exif, size_t tag)
{
    size_t at = bt_slice_number(bt_exif_find(exif, bt_exif_first_directory(exif), tag), 0, 4),
           denominator = at ? bt_slice_number(exif, at + 4, 4) : 0;
    return denominator ? (double)bt_slice_number(exif, at, 4) / (double)denominator : 0;
}

static BtVec exif_density(BtSlice exif)
{
    const size_t no_unit = 1, centimetre = 3; /* The inch is the default. */
    size_t unit = bt_slice_number(
        bt_exif_find(exif, bt_exif_first_directory(exif), TAG_RESOLUTION_UNIT), 0, 2);
    return bt_vec_scale(
        bt_vec(read_fraction(exif, TAG_X_RESOLUTION), read_fraction(exif, TAG_Y_RESOLUTION)),
        unit == centimetre ? CENTIMETRES_PER_INCH : unit != no_unit);
}

static bool is_from_camera(BtSlice exif)
{
    size_t directory = bt_slice_number(
        bt_exif_find(exif, bt_exif_first_directory(exif), TAG_EXIF_DIRECTORY), 0, 4);
    return directory && (bt_exif_find(exif, directory, TAG_EXPOSURE_TIME).size ||
                         bt_exif_find(exif, directory, TAG_FOCAL_LENGTH).size);
}

/* Programs write 72 or 96 when they know no better, and a Mac's screenshots say 144. */
static bool is_measured(BtVec density)
{
    double least = MIN(density.x, density.y), most = MAX(density.x, density.y);
    bool is_screen = round(least) == round(most) &&
                     (round(most) == 72 || round(most) == 96 || round(most) == 144);
    return least >= LEAST_DENSITY && most <= MOST_DENSITY && !is_screen;
}

bool bt_image_density(GBytes *bytes, BtVec *density)
{
    const char *type = bt_image_type(bytes);
    BtSlice file = bt_slice_of(bytes), exif = bt_exif_of(bytes);
    BtVec stored = g_strcmp0(type, "image/png") == 0    ? png_density(file)
                   : g_strcmp0(type, "image/jpeg") == 0 ? jfif_density(file)
                   : g_strcmp0(type, "image/bmp") == 0  ? bmp_density(file)
                                                        : bt_vec(0, 0);
    if (!is_measured(stored))
        stored = exif_density(exif);
    *density = bt_orientation_is_sideways(bt_image_orientation(bytes)) ? bt_vec(stored.y, stored.x)
                                                                       : stored;
    return is_measured(stored) && !is_from_camera(exif);
}
