#include "reading.h"

static BtDrawing *points_of(const char *text)
{
    return read_cleanly("a.txt", text, strlen(text));
}

/* Each is the points (1.5, -2), (3, 1234.25) and (4, 0.5). */
static void test_one_table_many_spellings(void)
{
    static const char *const texts[] = {
        "1.5,-2\n3,1234.25\n4,.5",
        "１．５，－２\n3,1234.25\n4,.5",
        "x;y\r\n1,5;-2\r\n3;1234,25\r\n4;0,5\r\n",
        "1,5\t-2\r3\t1.234,25\r4\t0,5\r",
        "  1.5   -2\n  3 1234.25\n 4 5D-1\n",
        "1,5 -2\n3 1234,25\n4 0,5\n",
        "\"1,5\",\"-2\"\n\"3\",\"1 234,25\"\n\"4\",\"0,5\"\n",
        "1.5,−2\n3,\"1,234.25\"\n+4,5e-1\n",
        "1.5|-2\n3|1'234.25\n4|0.5\n",
        "sep=;\n1,5;-2\n3;1234,25\n4;0,5\n",
        "Run 7, May\n# a\n\nt,Y (mm),X [mm]\n0,-2,1.5\n1,1234.25,3\n2,0.5,4\n\nRead off, 2 times\n",
        "# s_m; x_m; y_m\n0;1.5;-2\n1;3;1234.25\n2;4;0.5\n",
        "1.5mm -2mm 0mm\n0.3cm 1234.25mm 0mm\n4mm 0.5mm 0mm\n",
        "1.5 mm, -2 mm\n3 mm, 1234.25 mm\n4 mm, 0.5 mm\n",
        "\"x\" \"y\"\n\"1\" 1.5 -2\n\"2\" 3 1234.25\n\"3\" 4 0.5\n",
        "\"a\"\t\"b\"\n\"1\"\t1.5\t-2\n\"2\"\t3\t1234.25\n\"3\"\t4\t0.5\n",
        "Frame,Position X,Position Y\n1,1.5,-2\n2,3,1234.25\n3,4,0.5\n",
        "t,pose.position.x,pose.position.y\n1,1.5,-2\n2,3,1234.25\n3,4,0.5\n",
        "| x | y |\n|---|--:|\n| 1.5 | -2 |\n| 3 | 1234.25 |\n| 4 | 0.5 |\n",
        "name,a,b\nA,1.5,-2\nB,3,1234.25\nC,4,0.5\n",
        ",a,b\n0,1.5,-2\n1,3,1234.25\n2,4,0.5\n",
        "id,a,b\n1,1.5,-2\n2,3,1234.25\n3,4,0.5\n",
        "[(1.5, -2),\n (3, 1234.25),\n (4, 0.5)]\n",
        "1.5,-2,,\n\n3,1234.25,,\n\n4,0.5,,\n,,,\n",
        "x,y\nmm,mm\n1.5,-2\n3,1234.25 # peak\n4,0.5\n",
        "Gr\366\337e;H\xf6he\n1,5;-2\n3;1234,25\n4;0,5\n",
        "\xef\xbb\xbfx\ty\n1.5\t-2\n3\t1234.25\n4\t0.5\n\x1a"};
    for (guint i = 0; i < G_N_ELEMENTS(texts); i++) {
        g_test_message("%u", i);
        g_autoptr(BtDrawing) drawing = points_of(texts[i]);
        const BtCurve *curve = curve_in(drawing, 0);
        g_assert_true(count_leaves(drawing) == 1 && curve->n_points == 3);
        assert_at(curve->points[0].pos, 1.5, -2, 0);
        assert_at(curve->points[1].pos, 3, 1234.25, 1e-12);
        assert_at(curve->points[2].pos, 4, 0.5, 0);
    }
}

static void test_several_curves(void)
{
    static const char *const texts[] = {
        "0 0\n1 1\n\n5 5\n6 6\n7 7\n",
        "Up,,Down,\nX,Y,X,Y\n0,0,5,5\n1,1,6,6\n,,7,7\n",
        "curve,u,x,y\n0,0,0,0\n0,1,1,1\n1,0,5,5\n1,1,6,6\n1,2,7,7\n",
        "x,y\n0,0\n1,1\nx,y\n5,5\n6,6\n7,7\n",
        "X1,Y1,X2,Y2\n0,0,5,5\n1,1,6,6\n,,7,7\n",
        "x,y,x.1,y.1\n0,0,5,5\n1,1,6,6\n,,7,7\n"};
    for (guint i = 0; i < G_N_ELEMENTS(texts); i++) {
        g_autoptr(BtDrawing) drawing = points_of(texts[i]);
        g_assert_true(count_leaves(drawing) == 2 && curve_in(drawing, 0)->n_points == 2 &&
                      curve_in(drawing, 1)->n_points == 3);
        assert_at(curve_in(drawing, 1)->points[2].pos, 7, 7, 0);
        g_assert_cmpstr(bt_drawing_node(drawing, 1)->props.name, ==, i == 1 ? "Down" : NULL);
    }
}

#define OUTLINE "1 0\n0.6 0.06\n0.2 0.07\n0 0\n0.2 -0.03\n0.6 -0.02\n1 0\n"

static void test_airfoil_layouts(void)
{
    static const char *const texts[] = {
        "FOIL 12 34\n" OUTLINE, "FOIL\n-2 3 -2.5 3.5\n" OUTLINE,
        "FOIL\n4. 4.\n\n0 0\n0.2 0.07\n0.6 0.06\n1 0\n\n0 0\n0.2 -0.03\n0.6 -0.02\n1 0\n",
        "FOIL\n" OUTLINE "999.0 999.0\n" OUTLINE};
    for (guint i = 0; i < G_N_ELEMENTS(texts); i++) {
        g_autoptr(BtDrawing) drawing = points_of(texts[i]);
        const BtCurve *curve = curve_in(drawing, count_leaves(drawing) - 1);
        g_assert_cmpint(count_leaves(drawing), ==, i == 3 ? 2 : 1);
        g_assert_true(curve->settings.closed && curve->n_points == 6 && curve->points[0].corner &&
                      !curve->points[3].corner);
        assert_at(curve->points[4].pos, 0.2, -0.03, 0);
    }
}

static void test_derivatives_and_tensions(void)
{
    g_autoptr(BtDrawing) cubic = points_of("x,y,dy,d2y,d3y\n0,0,0,0,6\n1,1,3,6,6\n3,27,27,18,6\n");
    g_autoptr(BtDrawing) tense = points_of("x,tension,y\n0,2.5,0\n1,straight,1\n2,,0\n");
    g_assert_cmpstr(curve_in(cubic, 0)->settings.scheme->name, ==, "hopi");
    for (int k = 0; k <= 10; k++)
        assert_near(bt_curve_eval(curve_in(cubic, 0), k / 5.0).p.y,
                    pow(bt_curve_eval(curve_in(cubic, 0), k / 5.0).p.x, 3), 1e-12);
    g_assert_true(curve_in(tense, 0)->points[0].tension == 2.5 &&
                  curve_in(tense, 0)->points[1].tension == BT_STRAIGHT);
}

static void test_placement_and_columns(void)
{
    static const char text[] = "a,b,c\n0,9,0\n10,9,1\n";
    for (BtPlacement place = BT_PLACE_FIT; place <= BT_PLACE_STRETCH; place++) {
        g_autofree char *messages = NULL;
        g_autoptr(BtDrawing) drawing = try_reading(
            "a.csv", text, strlen(text),
            (BtReadOptions){.place = place, .x_column = "1", .y_column = "c"}, &messages);
        assert_at(curve_in(drawing, 0)->points[1].pos, 764, place == BT_PLACE_FIT ? 300 - 36.4 : 36,
                  1e-9);
    }
}

static void test_doubt_and_damage_are_named(void)
{
    static const char *const cases[][2] = {
        {"1,234\t2\n3\t4\n", "a.csv:1: “1,234” is ambiguous*"},
        {"x,y\n1,5,2,5\n3,5,4,5\n", "a.csv:2: *both the separator and the decimal mark*"},
        {"1,2\n3,4o4\n5,6\n7,8\n", "a.csv:2: “3,4o4” is not a point"},
        {"1,2\n3O,4\n5,6\n7,8\n", "a.csv:2: “3O,4” is not a point"},
        {"1,5, 2,5\n3, 4,5\n", "a.csv: *both the separator and the decimal mark*"},
        {"1,2\n3,1e309\n", "a.csv:2: *limit of ±1e150"},
        {"hello\n1\n2\n", "a.csv: no line has two numbers*"},
        {"x,y,dy\n1,1,0\n0,2,0\n", "a.csv:2: *x to rise*"}};
    static const char gap[] = "1,2\n3,NA\n5,6\n";
    g_autofree char *messages = NULL;
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++)
        assert_refused("a.csv", cases[i][0], cases[i][1]);
    g_autoptr(BtDrawing) drawing =
        try_reading("a.csv", gap, strlen(gap), (BtReadOptions){0}, &messages);
    g_assert_cmpint(bt_drawing_count_points(drawing), ==, 2);
    assert_matches(messages, "a.csv:2: a value is missing*");
}

static void assert_warned(const char *name, const char *text, const char *pattern)
{
    g_autofree char *messages = NULL;
    g_autoptr(BtDrawing) drawing =
        try_reading(name, text, strlen(text), (BtReadOptions){0}, &messages);
    g_assert_nonnull(drawing);
    assert_matches(messages, pattern);
}

static void test_a_damaged_first_row_is_not_taken_for_a_title(void)
{
    static const char *const texts[] = {"NaN,1\n3,4\n5,6\n",        ",1\n3,4\n5,6\n",
                                        "#DIV/0!\t1\n3\t4\n5\t6\n", "x,y\nabout 2,1\n3,4\n5,6\n",
                                        "about 2;1\n3;4\n5;6\n",    "NA 1\n3 4\n5 6\n",
                                        "2,1\n\n3,4\n5,6\n"};
    for (guint i = 0; i < G_N_ELEMENTS(texts); i++)
        assert_warned("a.csv", texts[i], *texts[i] == 'x' ? "a.csv:2: *" : "a.csv:1: *");
}

static void test_a_damaged_row_by_a_blank_line_is_not_taken_for_a_note(void)
{
    static const char *const texts[] = {"0,1\n1,2\n2,3\n3,abc\n\n4,5\n5,6\n",
                                        "0,1\n1,2\n\n3,abc\n4,5\n5,6\n",
                                        "0,1\n1,2\n2,3\n3,abc\n\n"};
    for (guint i = 0; i < G_N_ELEMENTS(texts); i++)
        assert_warned("a.csv", texts[i], "a.csv:4: “3,abc” is not a point, and is left out");
}

static void test_two_kinds_of_comma(void)
{
    static const char text[] = "1,5, 2,5\n3, 4,5\n";
    g_autofree char *messages = NULL;
    g_autoptr(BtDrawing) drawing =
        try_reading("a.csv", text, strlen(text),
                    (BtReadOptions){.place = BT_PLACE_KEEP, .decimal = ','}, &messages);
    assert_at(curve_in(drawing, 0)->points[0].pos, 1.5, 2.5, 0);
    assert_at(curve_in(drawing, 0)->points[1].pos, 3, 4.5, 0);
}

static void test_numbers_that_run_together_are_reported(void)
{
    static const char text[] = " 1.0D+01 3.0D+00\n 2.0D+01 4.0D+00\n 3.0D+011.0D+00\n";
    assert_warned("a.dat", text, "a.dat:3: * is not a point*");
}

typedef struct {
    const char *text;
    BtVec points[3];
} Case;

static void check_cases(const Case *cases, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        g_test_message("%s", cases[i].text);
        g_autoptr(BtDrawing) drawing = points_of(cases[i].text);
        g_assert_true(count_leaves(drawing) == 1 && curve_in(drawing, 0)->n_points == 3);
        for (int k = 0; k < 3; k++)
            assert_vec(curve_in(drawing, 0)->points[k].pos, cases[i].points[k], 1e-7);
    }
}

static void assert_warns(const char *text, const char *pattern)
{
    g_autofree char *messages = NULL;
    g_autoptr(BtDrawing) drawing =
        try_reading("a.csv", text, strlen(text), (BtReadOptions){0}, &messages);
    g_assert_nonnull(drawing);
    assert_matches(messages, pattern);
}

static void test_units_follow_the_first_of_their_column(void)
{
    static const Case cases[] = {
        {"f,v\n500Hz,900mV\n1kHz,1.2V\n2 kHz,800mV\n", {{500, 900}, {1000, 1200}, {2000, 800}}},
        {"0,1\n470,2\n2.2k,3\n", {{0, 1}, {470, 2}, {2200, 3}}},
        {"500k,1µF\n1M,470nF\n2M,0.002mF\n", {{5e5, 1}, {1e6, 0.47}, {2e6, 2}}},
        {"30s,1kg\n1min,500g\n1h,2kg\n", {{30, 1}, {60, 0.5}, {3600, 2}}},
        {"0,0\n1m,50cm\n250cm,1ft\n", {{0, 0}, {1, 0.5}, {2.5, 0.3048}}}};
    check_cases(cases, G_N_ELEMENTS(cases));
    assert_warns("1,20°C\n2,70°F\n", "a.csv:2: “70°F” cannot be converted*");
    assert_warns("1,0.2\n2,30%\n", "a.csv:2: “30%” cannot be converted*");
}

static void test_a_header_one_field_short(void)
{
    static const Case cases[] = {
        {"x\ty\n1\t0.0\t5\n2\t0.5\t7\n3\t2.0\t6\n", {{0, 5}, {0.5, 7}, {2, 6}}},
        {"x y\n4 0 5\n9 0.5 7\n2 2 6\n", {{0, 5}, {0.5, 7}, {2, 6}}},
        {"     a  b\n0  0.0  5\n1  0.5  7\n2  2.0  6\n", {{0, 5}, {0.5, 7}, {2, 6}}},
        {"y,x\nr1,5,0\nr2,7,0.5\nr3,6,2\n", {{0, 5}, {0.5, 7}, {2, 6}}},
        {"dose,effect\n1,0,5\n2,0.5,7\n3,2,6\n", {{0, 5}, {0.5, 7}, {2, 6}}}};
    check_cases(cases, G_N_ELEMENTS(cases));
    assert_warns("x,y\n0.5,1,9\n1.5,2,9\n",
                 "a.csv:1: the header names 2 columns but the rows have 3*");
}

static void test_each_series_may_have_its_own_x(void)
{
    static const char *const texts[] = {"x,Red,x,Blue\n0,1,0,5\n1,2,1,6\n,,2,4\n",
                                        "t,Red,t.1,Blue\n0,1,0,5\n1,2,1,6\n,,2,4\n"};
    for (guint i = 0; i < G_N_ELEMENTS(texts); i++) {
        g_autoptr(BtDrawing) drawing = points_of(texts[i]);
        g_assert_cmpint(count_leaves(drawing), ==, 2);
        g_assert_cmpstr(bt_drawing_node(drawing, 1)->props.name, ==, "Blue");
        assert_at(curve_in(drawing, 1)->points[2].pos, 2, 4, 0);
    }
}

static void test_brackets_and_touching_columns(void)
{
    static const Case cases[] = {
        {"x,y\n0,1.5\n1,(2.5)\n(2),\"(1,000.5)\"\n", {{0, 1.5}, {1, -2.5}, {-2, -1000.5}}},
        {"1 (0.02)\n0 0\n1 (-0.02)\n", {{1, 0.02}, {0, 0}, {1, -0.02}}},
        {" 1.0 0.0\n 0.5-0.04\n-1.0E-01-2.0E-02\n", {{1, 0}, {0.5, -0.04}, {-0.1, -0.02}}},
        {"1.-.5\n2.0-1.5\n3.0-2.5\n", {{1, -0.5}, {2, -1.5}, {3, -2.5}}}};
    check_cases(cases, G_N_ELEMENTS(cases));
    assert_warns("1,(2)\n2,(3)\n",
                 "a.csv: the numbers in brackets in column 2 are taken as negative");
    assert_warns("1,-2\n2,(3)\n",
                 "a.csv: the numbers in brackets in column 2 are taken as negative");
}

static void test_dates_and_times_are_x(void)
{
    static const Case cases[] = {
        {"date,temp,rain\n2024-02-28,5,0\n2024-03-01,7,3\n2024-03-04,6,1\n",
         {{0, 5}, {2, 7}, {5, 6}}},
        {"28.02.2024;5\n01.03.2024;7\n04.03.2024;6\n", {{0, 5}, {2, 7}, {5, 6}}},
        {"v,day\n5,2/28/24\n7,3/1/24\n6,3/4/24\n", {{0, 5}, {2, 7}, {5, 6}}},
        {"28/02/2024,5\n01/03/2024,7\n04/03/2024,6\n", {{0, 5}, {2, 7}, {5, 6}}},
        {"28 Feb 2024,5\n01-Mar-2024,7\n\"March 4, 2024\",6\n", {{0, 5}, {2, 7}, {5, 6}}},
        {"2024-01,5\n2024-02,7\n2024-03,6\n", {{0, 5}, {31, 7}, {60, 6}}},
        {"2024-01-01T18:00:00Z,5\n2024-01-02T02:00:00+02:00,7\n2024-01-02 12:00,6\n",
         {{0, 5}, {0.25, 7}, {0.75, 6}}},
        {"2024-01-01 18:00 5\n2024-01-02 00:00 7\n2024-01-02 12:00 6\n",
         {{0, 5}, {0.25, 7}, {0.75, 6}}},
        {"t,v\n11:59:00 PM,5\n12:00:30 AM,7\n00:01:00.5,6\n", {{0, 5}, {90, 7}, {120.5, 6}}},
        {"time,x,y\n10:00,1,5\n10:01,2,7\n10:05,3,6\n", {{1, 5}, {2, 7}, {3, 6}}},
        {"2024-01-01 10:00\n1 5\n2 7\n3 6\n", {{1, 5}, {2, 7}, {3, 6}}}};
    check_cases(cases, G_N_ELEMENTS(cases));
    assert_warns("01/02/2024,5\n01/03/2024,7\n", "a.csv: the dates are taken as month, day, year*");
}

static void test_large_numbers_are_scaled_or_refused(void)
{
    static const char text[] = "Hz,dB\n2.40e9,-3\n2.45e9,-20\n2.50e9,-4\n";
    g_autofree char *messages = NULL, *refusal = NULL;
    g_autoptr(BtDrawing) drawing = try_reading(
        "a.csv", text, strlen(text), (BtReadOptions){.place = BT_PLACE_STRETCH}, &messages);
    assert_near(curve_in(drawing, 0)->points[1].pos.x, drawing->page.width / 2, 1e-9);
    g_assert_null(try_reading("a.csv", text, strlen(text), (BtReadOptions){.place = BT_PLACE_KEEP},
                              &refusal));
    assert_matches(refusal, "a.csv:2: *limit of ±1e9");
}

#define UPPER "0.6 0.14\n0.2 0.15\n0.02 0.05\n"
#define LOWER "0.02 -0.04\n0.2 -0.1\n0.6 -0.09\n"

static void test_more_kinds_of_airfoil(void)
{
    static const struct {
        const char *text;
        int points, corners;
    } cases[] = {{"F\n1 0.05\n" UPPER "0 0\n" LOWER "1 -0.05\n", 9, 2},
                 {"F\n1 0.002\n" UPPER "0 0\n" LOWER "1 -0.002\n1 0.002\n", 9, 2},
                 {"F\n1 0\n1 0.03\n" UPPER "0 0\n" LOWER "1 -0.03\n1 0\n", 10, 2},
                 {"F\n1 0\n" UPPER "0 0\n0 0\n" LOWER "1 0\n", 8, 1},
                 {"63 412\n1 0\n" UPPER "0 0\n" LOWER "1 0\n", 8, 1},
                 {"F\n0 0\n" LOWER "1 0\n" UPPER "0 0\n", 8, 1},
                 {"F\n0 0\n" LOWER "1 -0.01\n1 0.01\n" UPPER, 9, 2},
                 {"F\n0 0\n0.02 0.05\n0.2 0.15\n0.6 0.14\n1 0\n\n0 0\n" LOWER "1 0\n", 8, 1}};
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_test_message("%s", cases[i].text);
        g_autoptr(BtDrawing) drawing = points_of(cases[i].text);
        const BtCurve *foil = curve_in(drawing, 0);
        int corners = 0;
        g_assert_true(count_leaves(drawing) == 1 && foil->settings.closed);
        g_assert_cmpint(foil->n_points, ==, cases[i].points);
        for (int k = 0; k < foil->n_points; k++) {
            corners += foil->points[k].corner;
            g_assert_true(!foil->points[k].corner || foil->points[k].pos.x == 1);
        }
        g_assert_cmpint(corners, ==, cases[i].corners);
        g_assert_cmpfloat(bt_box_tree_bounds(&foil->tree).x1, <=, 1 + 1e-9);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    TEST(one_table_many_spellings);
    TEST(several_curves);
    TEST(airfoil_layouts);
    TEST(derivatives_and_tensions);
    TEST(placement_and_columns);
    TEST(doubt_and_damage_are_named);
    TEST(a_damaged_first_row_is_not_taken_for_a_title);
    TEST(a_damaged_row_by_a_blank_line_is_not_taken_for_a_note);
    TEST(two_kinds_of_comma);
    TEST(numbers_that_run_together_are_reported);
    TEST(units_follow_the_first_of_their_column);
    TEST(a_header_one_field_short);
    TEST(each_series_may_have_its_own_x);
    TEST(brackets_and_touching_columns);
    TEST(dates_and_times_are_x);
    TEST(large_numbers_are_scaled_or_refused);
    TEST(more_kinds_of_airfoil);
    return g_test_run();
}
