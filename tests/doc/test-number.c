#include "doc/number.h"
#include "support.h"

static void test_shortest_exact_form(void)
{
    char text[BT_NUMBER_SIZE];
    g_assert_cmpstr(bt_number_format(0.1, text), ==, "0.1");
    g_assert_cmpstr(bt_number_format(-0.0, text), ==, "0");
    g_assert_cmpstr(bt_number_format(0.1 + 0.2, text), ==, "0.30000000000000004");
    g_assert_cmpstr(bt_number_format(-1e9, text), ==, "-1000000000");
    g_assert_cmpstr(bt_number_format_fixed(-0.0004, 3, text), ==, "0");
    g_assert_cmpstr(bt_number_format_fixed(-0.0504, 3, text), ==, "-0.05");
    for (int round = 0; round < 5000; round++) {
        double value =
                   round % 2 ? uniform(-1, 1) * pow(10, below(40) - 30) : below(10000000) / 1000.0,
               read;
        g_assert_true(bt_number_parse(bt_number_format(value, text), &read));
        g_assert_true(read == value && g_ascii_strtod(text, NULL) == value);
    }
}

static void test_typed_numbers(void)
{
    double value, list[4];
    g_assert_true(bt_number_parse_typed(" 12,5 mm", bt_unit_find("cm"), &value));
    assert_near(value, 1.25, 1e-15);
    g_assert_true(bt_number_parse_typed("−1in", bt_unit_find("px"), &value) && value == -96);
    g_assert_true(bt_number_parse_typed("12 cm", bt_unit_find("mm"), &value) && value == 120);
    g_assert_true(bt_number_parse_typed("50%", NULL, &value) && value == 50);
    g_assert_false(bt_number_parse_typed("12 parsec", bt_unit_find("px"), &value) ||
                   bt_number_parse_typed("1e999", NULL, &value) ||
                   bt_number_parse_typed("", NULL, &value));
    g_assert_true(bt_number_parse_list("1,5 2, 3", NULL, list, 4) == 3 && list[0] == 1.5 &&
                  list[2] == 3);
    g_assert_true(bt_number_parse_list("12,5 mm 2  cm, 1 in; 7", bt_unit_find("mm"), list, 4) ==
                      4 &&
                  list[0] == 12.5 && list[1] == 20 && list[2] == 25.4 && list[3] == 7);
}

static void test_css_colours(void)
{
    static const struct {
        const char *text;
        BtColour colour;
    } cases[] = {{"#f80", {255, 136, 0, 1}},
                 {"#00C00033", {0, 192, 0, 0.2}},
                 {" RebeccaPurple ", {102, 51, 153, 1}},
                 {"rgb(10%, 20%, 300%)", {26, 51, 255, 1}},
                 {"rgb(1 2 3 / 50%)", {1, 2, 3, 0.5}},
                 {"hsla(120deg, 100%, 25%, .5)", {0, 128, 0, 0.5}},
                 {"aliceblue", {240, 248, 255, 1}},
                 {"yellowgreen", {154, 205, 50, 1}}};
    BtPaint paint = {0};
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++)
        g_assert_true(bt_paint_parse(cases[i].text, &paint) &&
                      bt_paint_equal(paint, bt_paint_of(cases[i].colour)));
    g_assert_false(bt_paint_parse("#12345", &paint) || bt_paint_parse("rgb(1,2)", &paint) ||
                   bt_paint_parse("blurple", &paint));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    TEST(shortest_exact_form);
    TEST(typed_numbers);
    TEST(css_colours);
    return g_test_run();
}
