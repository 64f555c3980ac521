/* Groups, gradients, clips, text, images and markup, through both formats. */
#include "reading.h"

#define SVG(body) "<svg xmlns='http://www.w3.org/2000/svg' width='100' height='100'>" body "</svg>"

static BtDrawing *parse(const char *name, const char *text)
{
    return read_cleanly(name, text, strlen(text));
}

static guint32 colour_at(const char *svg, int x, int y)
{
    g_autoptr(BtDrawing) drawing = parse("a.svg", svg);
    g_autoptr(cairo_surface_t) picture = picture_of(drawing, 100);
    return pixel_at(picture, x, y) & 0xffffff;
}

/* The fixture uses every key that version 2 added, and never changes. */
static void test_version_2_opens_whole(void)
{
    g_autofree char *text = test_file("fixtures/version-2.batten");
    g_autoptr(BtDrawing) drawing = parse("a.batten", text);
    const BtNode *root = bt_drawing_node(drawing, BT_ROOT),
                 *layer = bt_drawing_node(drawing, bt_node_member(root, 0));
    const BtProps *shape = &leaf_in(drawing, 0)->props, *marked = &leaf_in(drawing, 1)->props;
    const BtGradient *linear = shape->style.fill.gradient, *radial = shape->style.stroke.gradient;
    const BtTextSpec *spec = &leaf_in(drawing, 2)->props.text->spec;
    const BtPicture *image = leaf_in(drawing, 3)->props.picture;
    g_assert_true(root->props.style.opacity == 0.9 && root->props.matrix.a == 2 &&
                  root->props.element == 1 && g_bytes_get_size(drawing->source) > 100);
    g_assert_true(layer->props.layer && layer->props.style.isolated &&
                  layer->props.style.blend_mode == 1 && layer->props.element == 2 &&
                  bt_node_n_members(bt_drawing_node(drawing, layer->clip)) == 1);
    g_assert_true(shape->matrix.d == 0.5 && bt_style_strokes_first(&shape->style) &&
                  shape->style.crisp && shape->style.fill.colour.alpha == 0.75);
    g_assert_true(linear->box_units && linear->spread == BT_SPREAD_REFLECT &&
                  linear->end.y == 0.75 && linear->stops[1].colour.b == 255 &&
                  linear->stops[1].colour.alpha == 0.5);
    g_assert_true(radial->radial && !radial->box_units && radial->start.y == 21 &&
                  radial->start_radius == 1 && radial->end_radius == 9 &&
                  radial->transform.c == 0.5 && radial->stops[0].offset == 0.25);
    g_assert_true(marked->style.unscaled &&
                  bt_props_foreach_markup(marked, NULL, NULL) == BT_N_EFFECTS + 1);
    g_assert_cmpstr(spec->words, ==, "Two <lines>\n& more");
    g_assert_cmpstr(spec->family, ==, "DejaVu Sans");
    g_assert_true(spec->origin.x == 60 && spec->size == 8 && spec->weight == 700 && spec->italic &&
                  spec->align == BT_ALIGN_MIDDLE && spec->letter_spacing == 0.5 &&
                  spec->line_spacing == 1.5);
    g_assert_true(image->image && image->pixelated && image->frame.y1 == 30 &&
                  g_str_equal(image->aspect, "xMinYMax slice"));
    g_assert_cmpstr(leaf_in(drawing, 4)->props.picture->link, ==, "photo.jpg");
    const BtPoint *fair = curve_in(drawing, 5)->points;
    g_assert_true(fair[0].arc && fair[1].trim[BT_SIDE_IN].stretch == -0.125);
    g_assert_cmpint(leaf_in(drawing, 6)->kind, ==, BT_TEXT);
    g_assert_cmpstr(leaf_in(drawing, 6)->props.text->spec.words, ==, "a b");
    const BtProps *boolean =
        &bt_drawing_node(drawing, bt_node_member(root, bt_node_n_members(root) - 1))->props;
    g_assert_true(boolean->boolean == BT_BOOLEAN_SUBTRACT && boolean->offset.distance == 0.5 &&
                  boolean->offset.join == BT_JOIN_MITER &&
                  curve_in(drawing, 7)->points[1].radius == 3);

    g_autofree char *saved = written(&bt_format_batten, drawing, (BtWriteOptions){0}),
                    *svg = written(&bt_format_svg, drawing, (BtWriteOptions){0});
    g_autoptr(BtDrawing) again = parse("a.batten", saved);
    g_assert_true(bt_drawing_equal(drawing, again) &&
                  g_bytes_equal(drawing->source, again->source));
    assert_matches(svg, "*<!-- kept --><g id=\"kept\"*");
}

static void test_a_plain_drawing_stays_version_1(void)
{
    g_autoptr(BtDrawing) drawing = drawing_of(CURVE("tension", false, 0, 0, 5, 5, 9, 0), NULL);
    bt_drawing_convert(drawing, bt_unit_find("mm"));
    g_autofree char *plain = written(&bt_format_batten, drawing, (BtWriteOptions){0});
    bt_drawing_add(drawing, BT_ROOT, bt_node_new(BT_GROUP, NULL));
    g_autofree char *grouped = written(&bt_format_batten, drawing, (BtWriteOptions){0});
    g_assert_true(g_str_has_prefix(plain, "{\"batten\": 1,") &&
                  g_str_has_prefix(grouped, "{\"batten\": 2,"));
}

static void test_pixels_have_their_closed_forms(void)
{
    /* Opacity is the group's, so the overlap is no darker. */
    g_assert_cmphex(
        colour_at(SVG("<g opacity='.6'><path d='M0 0H60V99H0z'/><path d='M40 0H99V99H40z'/></g>"),
                  50, 50),
        ==, 0x666666);
    g_assert_cmphex(colour_at(SVG("<path d='M0 0H99V99H0z' fill='#f0f'/><path d='M0 0H99V99H0z' "
                                  "fill='#ff0' style='mix-blend-mode:multiply'/>"),
                              50, 50),
                    ==, 0xff0000);
    /* The drawing does not blend with the paper. */
    g_assert_cmphex(
        colour_at(SVG("<path d='M0 0H99V99H0z' fill='#f00' style='mix-blend-mode:difference'/>"),
                  50, 50),
        ==, 0xff0000);
    g_assert_cmphex(
        colour_at(SVG("<linearGradient id='g' x2='.51' spreadMethod='reflect'><stop/><stop "
                      "offset='1' stop-color='#fff'/></linearGradient><rect width='100' "
                      "height='100' fill='url(#g)'/>"),
                  91, 50) &
            0xf8,
        ==, 0x30);
    /* A clip is the union of its shapes, whichever way they run. */
    g_assert_cmphex(
        colour_at(SVG("<clipPath id='c'><path d='M0 0H60V99H0z'/><path d='M40 "
                      "0V99H99V0z'/></clipPath><rect width='99' height='99' clip-path='url(#c)'/>"),
                  50, 50),
        ==, 0);
    g_assert_cmphex(colour_at(SVG("<path d='M20 20H80V80H20z' stroke='#f00' stroke-width='20' "
                                  "paint-order='stroke'/>"),
                              25, 50),
                    ==, 0);
    /* The clip is the left half of a box that includes the invisible shape. */
    g_assert_cmphex(colour_at(SVG("<clipPath id='c' clipPathUnits='objectBoundingBox'><rect "
                                  "width='.5' height='1'/></clipPath>"
                                  "<g clip-path='url(#c)'><rect width='99' height='99' "
                                  "visibility='hidden'/><rect width='40' height='99'/></g>"),
                              30, 50),
                    ==, 0);
    /* An upright stroke under scale(4 1) is four times as wide. */
    g_assert_cmphex(
        colour_at(
            SVG("<path d='M10 0V99' transform='scale(4 1)' stroke='#000' stroke-width='10'/>"), 58,
            50),
        ==, 0);
    g_assert_cmphex(
        colour_at(
            SVG("<path d='M10 0V99' transform='scale(4 1)' stroke='#000' stroke-width='10'/>"), 61,
            50),
        ==, 0xffffff);
    g_assert_cmphex(
        colour_at(SVG("<filter id='f' x='-1' width='3'><feOffset dx='40'/></filter><rect x='10' "
                      "width='30' height='99' filter='url(#f)'/>"),
                  65, 50),
        ==, 0);
}

static void test_a_plain_export_looks_the_same(void)
{
    g_autofree char *text = test_file("fuzz/seeds/artwork.svg");
    g_autoptr(BtDrawing) drawing = parse("a.svg", text);
    g_autofree char *plain = written(&bt_format_svg, drawing, (BtWriteOptions){.plain = true});
    g_autoptr(BtDrawing) again = parse("a.svg", plain);
    g_assert_cmpfloat(share_that_differs(drawing, again), ==, 0);
    g_assert_true(!strstr(plain, "batten") && !strstr(plain, "<use") && !strstr(plain, "class="));
}

static void test_markup_holds_no_script_and_no_link(void)
{
    static const char text[] = SVG(
        "<pattern id='p' width='1' height='1'><script>evil()</script><a "
        "href='javascript:evil()'><rect width='9' height='9' onload='evil()'/></a><image "
        "href='file:///evil.png' width='9' "
        "height='9'/><foreignObject>evil</foreignObject></pattern><rect width='9' height='9' "
        "fill='url(#p)' onclick='evil()'/><image href='javascript:evil()' width='9' height='9'/>");
    g_autofree char *message = NULL;
    g_autoptr(BtDrawing) drawing =
        try_reading("a.svg", text, strlen(text), (BtReadOptions){0}, &message);
    g_autofree char *plain = written(&bt_format_svg, drawing, (BtWriteOptions){.plain = true}),
                    *kept = written(&bt_format_svg, drawing, (BtWriteOptions){0});
    assert_matches(message, "*linked image*evil.png*1 animation or script*");
    g_assert_true(strstr(plain, "<pattern") && !strstr(plain, "evil"));
    g_assert_cmpstr(kept, ==, text);
}

static void test_a_linked_image_is_named(void)
{
    static const char text[] = SVG("\n<image href='photos/cat.png' width='50' height='50'/>");
    g_autofree char *message = NULL;
    g_autoptr(BtDrawing) drawing =
        try_reading("a.svg", text, strlen(text), (BtReadOptions){0}, &message);
    assert_matches(message, "a.svg:2: the linked image “photos/cat.png” is kept but not loaded*");
    g_assert_cmpstr(leaf_in(drawing, 0)->props.picture->link, ==, "photos/cat.png");
}

static void test_even_lines_in_one_style_are_text(void)
{
    g_autoptr(BtDrawing) drawing = parse(
        "a.svg",
        SVG("<text style='font: italic bold 10px/2 Sans'><tspan x='5' y='20'> a  b </tspan><tspan "
            "x='5' y='35'>c</tspan></text><text y='50'>a<tspan fill='red'>b</tspan></text>"));
    const BtTextSpec *spec = &leaf_in(drawing, 0)->props.text->spec;
    g_assert_cmpstr(spec->words, ==, "a b\nc");
    g_assert_true(spec->italic && spec->weight == 700 && spec->size == 10 &&
                  spec->line_spacing == 1.5 && spec->origin.y == 20);
    g_assert_cmpstr(leaf_in(drawing, 1)->props.text->spec.words, ==, "ab");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    TEST(version_2_opens_whole);
    TEST(a_plain_drawing_stays_version_1);
    TEST(pixels_have_their_closed_forms);
    TEST(a_plain_export_looks_the_same);
    TEST(markup_holds_no_script_and_no_link);
    TEST(a_linked_image_is_named);
    TEST(even_lines_in_one_style_are_text);
    return g_test_run();
}
