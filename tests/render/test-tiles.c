#include "doc/edit.h"
#include "render/tiles.h"
#include "support.h"

/* cairo takes 15 samples down a pixel in some rows and the exact area in others, by what else is
 * in the row. That is the most that two correct paintings of a sharp edge differ by. */
#define ANTIALIASING 24

/* Where a nearly level edge crosses another at the very border of a row, cairo misses the crossing
 * when it takes the exact area, and gets that one pixel wrong. A picture may have this many. */
#define MAX_MISSED_CROSSINGS 2

static const BtStage stage = {{200, 200, 200, 1}, {0, 0, 0, 0.3}, true, false, 0};

static void put_tile(cairo_surface_t *tile, int x, int y, void *cr)
{
    cairo_set_source_surface(cr, tile, x, y);
    cairo_paint(cr);
}

static cairo_surface_t *blank(const BtViewport *viewport)
{
    return cairo_image_surface_create(CAIRO_FORMAT_ARGB32,
                                      (int)(viewport->width * viewport->density),
                                      (int)(viewport->height * viewport->density));
}

static cairo_surface_t *screen_of(BtTiles *tiles, const BtDrawing *drawing,
                                  const BtViewport *viewport, const BtOverlay *overlay)
{
    cairo_surface_t *surface = blank(viewport);
    cairo_t *cr = cairo_create(surface);
    bt_tiles_set_stage(tiles, &stage);
    g_assert_true(bt_tiles_update(tiles, drawing, viewport, NULL, -1));
    bt_tiles_present(tiles, overlay, put_tile, cr);
    cairo_destroy(cr);
    return surface;
}

static cairo_surface_t *fresh_screen(const BtDrawing *drawing, const BtViewport *viewport)
{
    g_autoptr(BtTiles) tiles = bt_tiles_new(NULL, NULL);
    return screen_of(tiles, drawing, viewport, NULL);
}

static bool pixels_differ(cairo_surface_t *a, cairo_surface_t *b, int x, int y, int gap)
{
    guint32 p = pixel_at(a, x, y), q = pixel_at(b, x, y);
    for (int shift = 0; shift < 32; shift += 8)
        if (abs((int)(p >> shift & 255) - (int)(q >> shift & 255)) > gap)
            return true;
    return false;
}

/* A seam or a stale patch is a run of pixels, and a missed crossing is one that stands alone. */
static void assert_alike(cairo_surface_t *a, cairo_surface_t *b, int gap)
{
    int width = cairo_image_surface_get_width(a), height = cairo_image_surface_get_height(a);
    BtVec wrong[MAX_MISSED_CROSSINGS];
    int count = 0;
    if (surface_gap(a, b) <= gap)
        return;
    for (int y = 0; y < height; y++) {
        for (int x = 0; x < width; x++) {
            if (!pixels_differ(a, b, x, y, gap))
                continue;
            g_assert_cmpint(count, <, MAX_MISSED_CROSSINGS);
            for (int i = 0; i < count; i++)
                g_assert_cmpfloat(bt_vec_distance(wrong[i], bt_vec(x, y)), >=, 2);
            wrong[count++] = bt_vec(x, y);
        }
    }
}

/* Against a fresh start: within `gap` as the tiles are, and the same once they have settled. */
static void assert_near_then_exact(BtTiles *tiles, const BtDrawing *drawing,
                                   const BtViewport *viewport, int gap)
{
    g_autoptr(cairo_surface_t) fresh = fresh_screen(drawing, viewport);
    g_autoptr(cairo_surface_t) patched = screen_of(tiles, drawing, viewport, NULL);
    assert_alike(patched, fresh, gap);
    bt_tiles_settle(tiles, drawing);
    g_autoptr(cairo_surface_t) settled = screen_of(tiles, drawing, viewport, NULL);
    g_assert_cmpint(surface_gap(settled, fresh), ==, 0);
}

static cairo_surface_t *in_one_piece(const BtDrawing *drawing, const BtViewport *viewport)
{
    cairo_surface_t *surface = blank(viewport);
    cairo_t *cr = cairo_create(surface);
    BtBox all = {0, 0, viewport->width * viewport->density, viewport->height * viewport->density};
    bt_paint_stage(cr, &drawing->page, &stage, bt_viewport_device_view(viewport), all);
    bt_paint_drawing(cr, drawing, bt_viewport_device_view(viewport), all);
    cairo_destroy(cr);
    return surface;
}

static BtViewport viewport_for(const BtDrawing *drawing, double density)
{
    BtViewport viewport = bt_viewport_default();
    bt_viewport_resize(&viewport, &drawing->page, (int)(540 / density), (int)(420 / density),
                       density);
    return viewport;
}

static BtDrawing *random_drawing(int round)
{
    BtStyle style = random_style();
    return drawing_of(random_curve(bt_scheme_get(round % bt_scheme_count()), chance(0.5), 8,
                                   chance(0.25) ? EVERYTHING | WIDTHS : EVERYTHING),
                      &style);
}

static void test_tiles_have_no_seams(void)
{
    for (int round = 0; round < 36; round++) {
        g_autoptr(BtDrawing) drawing = random_drawing(round);
        BtViewport viewport = viewport_for(drawing, (double[]){1, 2, 1.25, 1.5, 3}[round % 5]);
        if (round % 3 == 0)
            bt_viewport_set_zoom(
                &viewport, &drawing->page, 6,
                bt_view_apply(viewport.view, bt_curve_eval(curve_in(drawing, 0), 2).p));
        g_autoptr(cairo_surface_t) tiled = fresh_screen(drawing, &viewport);
        g_autoptr(cairo_surface_t) whole = in_one_piece(drawing, &viewport);
        assert_alike(tiled, whole, ANTIALIASING);
    }
}

static void edit_at_random(BtDocument *document)
{
    const BtCurveRef ref = {0, 0};
    const BtCurve *curve = bt_document_curve(document, ref);
    BtProps props = bt_document_node(document, 0)->props;
    int at = below(curve->n_points), kind = below(10);
    BtPoint point = curve->points[at], other = random_point(EVERYTHING);
    point.pos = bt_vec_add(point.pos, random_vec(kind < 2 ? 0.01 : 40));
    point.width = kind == 4 ? uniform(0, 3) : point.width;
    props.style = kind == 8 ? random_style() : props.style;
    props.mirror = kind == 9 ? (BtAxisLine){below(3), bt_curve_pos(curve, 0).x} : props.mirror;
    bt_document_begin(document, "Edit");
    bt_document_set_props(document, 0, &props);
    bt_document_splice_points(document, ref, at, kind != 6,
                              kind == 5 || kind == 6 ? &other : &point,
                              kind != 7 || curve->n_points < 4);
    bt_document_commit(document);
    if (chance(0.2))
        bt_document_undo(document);
}

static void test_edits_leave_a_full_repaint(void)
{
    for (int round = 0; round < 27; round++) {
        g_autoptr(BtDocument) document = bt_document_new(random_drawing(round));
        g_autoptr(BtTiles) tiles = bt_tiles_new(NULL, NULL);
        const BtDrawing *drawing = bt_document_drawing(document);
        BtViewport viewport = viewport_for(drawing, 1);
        bt_document_observe(document, &(BtObserver){.damaged = bt_tiles_damage}, tiles);
        for (int edit = 0; edit < 8; edit++) {
            /* With no patience, the next edit comes while tiles are still being painted. */
            bt_tiles_update(tiles, drawing, &viewport, NULL, chance(0.5) ? 0 : -1);
            edit_at_random(document);
            if (chance(0.2))
                bt_viewport_pan(&viewport, random_vec(60));
        }
        assert_near_then_exact(tiles, drawing, &viewport, ANTIALIASING);
    }
}

/* Shapes 0 to 11, of which each three are in a group, with all manner of opacity and blending. */
static BtDocument *layered_document(void)
{
    BtDrawing *drawing = bt_drawing_new(NULL);
    for (int i = 0; i < 12; i++) {
        BtProps props = bt_props_default();
        props.style = random_style();
        props.style.blend_mode = chance(0.2) ? 1 + below(4) : 0;
        BtNode *shape = bt_shape_new(&props);
        bt_shape_add_curve(shape, random_curve(bt_scheme_default(), true, 4, PLAIN));
        bt_drawing_add(drawing, BT_ROOT, shape);
    }
    BtDocument *document = bt_document_new(drawing);
    bt_document_begin(document, "Group");
    for (int i = 0; i < 4; i++) {
        BtProps props = bt_props_default();
        props.style.opacity = chance(0.5) ? 1 : 0.7;
        const int members[] = {3 * i, 3 * i + 1, 3 * i + 2},
                  group = bt_document_create(document, bt_node_new(BT_GROUP, &props));
        bt_document_detach(document, members, 3);
        bt_document_attach(document, group, 0, members, 3);
        bt_document_attach(document, BT_ROOT, i, &group, 1);
    }
    bt_document_commit(document);
    return document;
}

static void test_cached_layers_give_the_same_picture(void)
{
    for (int round = 0; round < 8; round++) {
        g_autoptr(BtDocument) document = layered_document();
        g_autoptr(BtTiles) tiles = bt_tiles_new(NULL, NULL);
        const BtDrawing *drawing = bt_document_drawing(document);
        BtViewport viewport = viewport_for(drawing, 1);
        int selected = below(12);
        BtAttention attention = {bt_vec(100, 100), bt_document_selection(document)};
        bt_selection_add_node(bt_document_edit_selection(document), drawing, selected);
        bt_document_observe(document, &(BtObserver){.damaged = bt_tiles_damage}, tiles);
        cairo_surface_destroy(screen_of(tiles, drawing, &viewport, NULL));
        for (int edit = 0; edit < 4; edit++) {
            bt_document_begin(document, "Move");
            /* An edit outside the selection outdates a layer. */
            bt_document_transform(document, edit == 2 ? below(12) : selected,
                                  bt_affine_translate(random_vec(30)));
            bt_document_commit(document);
            bt_tiles_update(tiles, drawing, &viewport, &attention, chance(0.3) ? 0 : -1);
        }
        assert_near_then_exact(tiles, drawing, &viewport, ANTIALIASING);
    }
}

static void test_a_draft_of_a_long_curve_is_true(void)
{
    for (int round = 0; round < 12; round++) {
        BtStyle style = bt_style_default();
        BtCurve *curve = curve_of(round % 3 ? "tension" : "fair", round % 2, NULL, 0);
        for (int i = 0; i < 2400; i++)
            bt_curve_append(curve, bt_point(bt_vec_add(bt_vec(400, 300),
                                                       bt_vec_polar(280 - i / 12.0, i / 130.0))));
        style.fill = (BtPaint){.on = true, .colour = {200, 60, 0, 0.8}};
        style.fill_rule = round % 4 < 2 ? BT_FILL_EVENODD : BT_FILL_NONZERO;
        style.pen.width = uniform(4, 9);
        g_autoptr(BtDocument) document = bt_document_new(drawing_of(curve, &style));
        g_autoptr(BtTiles) tiles = bt_tiles_new(NULL, NULL);
        const BtDrawing *drawing = bt_document_drawing(document);
        BtViewport viewport = viewport_for(drawing, 1);
        BtAttention attention = {bt_vec(100, 100), bt_document_selection(document)};
        bt_selection_add_node(bt_document_edit_selection(document), drawing, 0);
        bt_document_observe(document, &(BtObserver){.damaged = bt_tiles_damage}, tiles);
        cairo_surface_destroy(screen_of(tiles, drawing, &viewport, NULL));
        bt_document_begin(document, "Move");
        /* The second place, and then the pen, must each outdate what is cached. */
        for (int move = 0, at = round < 6 ? 0 : below(2400); move < 5; move++) {
            at = move == 2 ? (at + 820) % 2400 : at;
            BtPoint point = bt_point(bt_vec_add(bt_vec(400, 300), random_vec(250)));
            BtProps props = bt_document_node(document, 0)->props;
            props.style.pen.width += move == 4 ? 5 : 0;
            bt_document_set_point(document, (BtCurveRef){0, 0}, at, &point);
            bt_document_set_props(document, 0, &props);
            bt_document_flush(document);
            bt_tiles_update(tiles, drawing, &viewport, &attention, -1);
        }
        g_assert_cmpuint(curve_in(drawing, 0)->calm_stamp, !=, 0);
        /* Where the two parts overlap, their smoothed edges add up. */
        assert_near_then_exact(tiles, drawing, &viewport, 64 + ANTIALIASING);
    }
}

static void test_a_handle_hides_no_curve_that_it_shows_on(void)
{
    const BtColour colours[] = {{0, 192, 0, 1}, {40, 110, 220, 1}};
    for (int blue = 0; blue < 2; blue++) {
        BtStyle style = bt_style_default();
        style.stroke.colour = colours[blue];
        style.pen.width = 40;
        g_autoptr(BtDrawing) drawing = drawing_of(CURVE("linear", false, 0, 300, 800, 300), &style);
        g_autoptr(BtTiles) tiles = bt_tiles_new(NULL, NULL);
        BtViewport viewport = viewport_for(drawing, 1);
        g_autoptr(BtOverlay) overlay = bt_overlay_new(&viewport);
        bt_overlay_axis(overlay, (BtAxisLine){BT_AXIS_HORIZONTAL, 300}, 0x1c71d8ff);
        g_autoptr(cairo_surface_t) screen = screen_of(tiles, drawing, &viewport, overlay);
        guint32 beside =
            pixel_at(screen, 200, (int)floor(bt_view_apply(viewport.view, bt_vec(0, 300)).y) + 1);
        g_assert_cmpint((beside >> 16 & 255) > colours[blue].r + 50U, ==, blue);
    }
}

/* The document's first shape becomes a member of a boolean. */
static void add_effects(BtDocument *document, int round)
{
    BtProps props = bt_props_default();
    props.style = random_style();
    props.boolean = BT_BOOLEAN_UNION + round % 4;
    props.offset.distance = round % 3 ? 0 : uniform(-5, 10);
    BtNode *other = bt_shape_new(NULL);
    bt_shape_add_curve(other, random_curve(bt_scheme_get(0), true, 5, CORNERS));
    bt_document_begin(document, "Combine");
    const int members[] = {0, bt_document_create(document, other)},
              group = bt_document_create(document, bt_node_new(BT_GROUP, &props));
    bt_document_detach(document, members, 1);
    bt_document_attach(document, group, 0, members, 2);
    bt_document_attach(document, BT_ROOT, 0, &group, 1);
    bt_document_commit(document);
}

static void test_live_results_leave_a_full_repaint(void)
{
    for (int round = 0; round < 12; round++) {
        g_autoptr(BtDocument) document = bt_document_new(random_drawing(round));
        g_autoptr(BtTiles) tiles = bt_tiles_new(NULL, NULL);
        const BtDrawing *drawing = bt_document_drawing(document);
        BtViewport viewport = viewport_for(drawing, 1);
        add_effects(document, round);
        bt_document_observe(document, &(BtObserver){.damaged = bt_tiles_damage}, tiles);
        for (int edit = 0; edit < 4; edit++) {
            bt_tiles_update(tiles, drawing, &viewport, NULL, -1);
            edit_at_random(document);
        }
        assert_near_then_exact(tiles, drawing, &viewport, ANTIALIASING);
    }
}

static void count_new(cairo_surface_t *tile, int x, int y, void *seen)
{
    g_hash_table_add(seen, cairo_surface_reference(tile));
}

static void test_an_edit_replaces_few_tiles(void)
{
    g_autoptr(BtDocument) document =
        bt_document_new(drawing_of(circle_of("tension", 400, 550), NULL));
    g_autoptr(BtTiles) tiles = bt_tiles_new(NULL, NULL);
    g_autoptr(GHashTable) seen =
        g_hash_table_new_full(NULL, NULL, (GDestroyNotify)cairo_surface_destroy, NULL);
    BtViewport viewport = viewport_for(bt_document_drawing(document), 1);
    BtPoint point = bt_point(bt_vec(395, 395));
    guint before = 0;
    bt_document_observe(document, &(BtObserver){.damaged = bt_tiles_damage}, tiles);
    bt_document_begin(document, "Move");
    for (int frame = 0; frame < 2; frame++) {
        before = g_hash_table_size(seen);
        bt_document_flush(document);
        bt_tiles_update(tiles, bt_document_drawing(document), &viewport, NULL, -1);
        bt_tiles_present(tiles, NULL, count_new, seen);
        bt_document_set_point(document, (BtCurveRef){0, 0}, 50, &point);
    }
    g_assert_cmpuint(before, >=, 20);
    g_assert_cmpuint(g_hash_table_size(seen) - before, >=, 1);
    g_assert_cmpuint(g_hash_table_size(seen) - before, <=, 4);
}

/* Each pixel's cover by a filled circle tells where its edge is, whatever the zoom. */
static void test_edge_is_true_at_every_zoom(void)
{
    for (int round = 0; round < 12; round++) {
        BtStyle style = bt_style_default();
        bool stroked = round >= 6;
        BtCurve *circle = circle_of(round % 2 ? "recursive" : "tension", 5, stroked ? 990 : 1000);
        style.fill = (BtPaint){.on = !stroked, .colour = BT_BLACK};
        style.pen.width = stroked ? 20 : 0;
        set_all_tensions(circle, -0.4 * G_PI);
        g_autoptr(BtDrawing) drawing = drawing_of(circle, &style);
        g_autoptr(cairo_surface_t) surface =
            cairo_image_surface_create(CAIRO_FORMAT_ARGB32, 64, 200);
        double zoom = pow(10, round % 6 - 1 + (stroked && round == 6));
        BtView view = {zoom, {32.3 - 1000 * zoom, 100}};
        cairo_t *cr = cairo_create(surface);
        bt_paint_drawing(cr, drawing, view, (BtBox){0, 0, 64, 200});
        cairo_destroy(cr);
        for (int y = 70; y < 130; y++) {
            double edge = view.offset.x + sqrt(pow(1000 * zoom, 2) - pow(y + 0.5 - 100, 2)),
                   cover = 24;
            for (int x = 24; x < 64; x++)
                cover += (pixel_at(surface, x, y) >> 24) / 255.0;
            assert_near(cover, edge, 0.1);
        }
    }
}

static void test_fine_dashes_are_painted_pale(void)
{
    BtStyle style = bt_style_default();
    style.pen = (BtPen){.width = 10, .miter_limit = 4, .dashes = {2, {1e-7, 3e-7}, 0}};
    g_autoptr(BtDrawing) drawing = drawing_of(CURVE("linear", false, -1e9, 8, 1e9, 8), &style);
    g_autoptr(cairo_surface_t) surface = cairo_image_surface_create(CAIRO_FORMAT_ARGB32, 16, 16);
    cairo_t *cr = cairo_create(surface);
    bt_paint_drawing(cr, drawing, (BtView){.scale = 1}, (BtBox){0, 0, 16, 16});
    cairo_destroy(cr);
    assert_near(pixel_at(surface, 8, 8) >> 24, 64, 1);
}

static void test_zoom_holds_its_anchor(void)
{
    BtPage page = bt_page_default();
    BtViewport viewport = bt_viewport_default();
    BtVec anchor = {123, 456}, place = bt_view_invert(viewport.view, anchor);
    for (int step = 0; step < 60; step++)
        bt_viewport_set_zoom(&viewport, &page, 1.25 * bt_viewport_zoom(&viewport, &page), anchor);
    g_assert_cmpfloat(bt_viewport_zoom(&viewport, &page), ==, BT_MAX_ZOOM);
    assert_vec(bt_view_apply(viewport.view, place), anchor, 0.75);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    TEST(tiles_have_no_seams);
    TEST(edits_leave_a_full_repaint);
    TEST(cached_layers_give_the_same_picture);
    TEST(a_draft_of_a_long_curve_is_true);
    TEST(a_handle_hides_no_curve_that_it_shows_on);
    TEST(live_results_leave_a_full_repaint);
    TEST(an_edit_replaces_few_tiles);
    TEST(edge_is_true_at_every_zoom);
    TEST(fine_dashes_are_painted_pale);
    TEST(zoom_holds_its_anchor);
    return g_test_run();
}
