/* The density that a picture's file records. The files are only headers, put together here. */
#include "render/picture/density.h"
#include "support.h"

#define BYTES(literal) g_bytes_new_static((literal), sizeof(literal) - 1)
#define PNG(physical) BYTES("\x89PNG\r\n\x1a\n\0\0\0\x09pHYs" physical "sum.\0\0\0\0IDATsum.")
#define JFIF(density) "\xff\xd8\xff\xe0\0\x10JFIF\0\1\1" density "\0\0"
#define NO_DENSITY "\0\0\1\0\1"
/* Big-endian EXIF data with 600 by 300 pixels to the unit, one more entry, and a second directory
 * that has an exposure time. */
#define EXIF(entry)                                                                                \
    "\xff\xe1\0\x54"                                                                               \
    "Exif\0\0MM\0*\0\0\0\x08\0\3"                                                                  \
    "\1\x1a\0\5\0\0\0\1\0\0\0\x2e"                                                                 \
    "\1\x1b\0\5\0\0\0\1\0\0\0\x36" entry "\0\0\4\xb0\0\0\0\2"                                      \
    "\0\0\1\x2c\0\0\0\1"                                                                           \
    "\0\1\x82\x9a\0\5\0\0\0\1\0\0\0\x2e"
#define UNIT(code) "\1\x28\0\3\0\0\0\1\0" code "\0\0"
#define QUARTER_TURN "\1\x12\0\3\0\0\0\1\0\6\0\0"
#define CAMERA "\x87\x69\0\4\0\0\0\1\0\0\0\x3e"
#define BMP(density) BYTES("BMsize....data\x28\0\0\0wideHIGH\1\0\1\0\0\0\0\0\0\0\0\0" density)

/* Takes the file. A density of 0 stands for none. No shorter part of it may be read past its end.
 */
static void check(GBytes *file, double across, double down)
{
    BtVec density;
    g_assert_cmpint(bt_image_density(file, &density), ==, across > 0);
    if (across > 0)
        assert_vec(density, bt_vec(across, down), 1e-9);
    for (size_t size = 1; size < g_bytes_get_size(file); size++) {
        g_autoptr(GBytes) start = g_bytes_new(g_bytes_get_data(file, NULL), size);
        if (bt_image_density(start, &density))
            g_assert_true(isfinite(density.x) && isfinite(density.y));
    }
    g_bytes_unref(file);
}

static void test_a_scanners_setting_is_restored(void)
{
    check(PNG("\0\0\x2e\x23\0\0\x2e\x23\1"), 300, 300);
    check(PNG("\0\0\x1f\x5f\0\0\x0f\x12\1"), 204, 98);
    check(BYTES(JFIF("\1\0\xc8\0\x64")), 200, 100);
    check(BYTES(JFIF("\2\0\x76\0\x76")), 300, 300);
    check(BMP("\x46\x5c\0\0\x46\x5c\0\0"), 600, 600);
}

static void test_exif_gives_what_jfif_does_not(void)
{
    check(BYTES(JFIF(NO_DENSITY) EXIF(UNIT("\2"))), 600, 300);
    check(BYTES(JFIF("\1\0\x48\0\x48") EXIF(UNIT("\3"))), 1524, 762);
    check(BYTES(JFIF("\1\0\x96\0\x96") EXIF(UNIT("\2"))), 150, 150);
    check(BYTES(JFIF(NO_DENSITY) EXIF(QUARTER_TURN)), 300, 600);
}

static void test_defaults_and_photos_have_no_true_size(void)
{
    check(PNG("\0\0\x0b\x13\0\0\x0b\x13\1"), 0, 0);
    check(PNG("\0\0\x0e\xc3\0\0\x0e\xc3\1"), 0, 0);
    check(PNG("\0\0\x2e\x23\0\0\x2e\x23\0"), 0, 0);
    check(BYTES(JFIF(NO_DENSITY)), 0, 0);
    check(BYTES(JFIF("\1\0\1\0\1")), 0, 0);
    check(BYTES(JFIF(NO_DENSITY) EXIF(UNIT("\1"))), 0, 0);
    check(BYTES(JFIF("\1\1\x2c\1\x2c") EXIF(CAMERA)), 0, 0);
    check(BMP("\0\0\0\0\0\0\0\0"), 0, 0);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    TEST(a_scanners_setting_is_restored);
    TEST(exif_gives_what_jfif_does_not);
    TEST(defaults_and_photos_have_no_true_size);
    return g_test_run();
}
