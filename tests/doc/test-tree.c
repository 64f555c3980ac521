/* The tree against plain arrays, and what its edits cost. */
#include "doc/edit.h"
#include "support.h"

static BtNode *dot_at(double x, double y)
{
    BtNode *shape = bt_shape_new(NULL);
    bt_shape_add_curve(shape, CURVE("linear", false, x, y, x + 1, y + 1));
    return shape;
}

static BtDocument *row_of_dots(int count)
{
    BtDrawing *drawing = bt_drawing_new(NULL);
    for (int i = 0; i < count; i++)
        bt_drawing_add(drawing, BT_ROOT, dot_at(10.0 * i, 0));
    return bt_document_new(drawing);
}

static void assert_order(const BtDocument *document, const GArray *model)
{
    const BtNode *root = bt_document_node(document, BT_ROOT);
    g_assert_cmpmem(root->members->data, root->members->len * sizeof(int), model->data,
                    model->len * sizeof(int));
    for (int i = 0; i < bt_node_n_members(root); i++)
        g_assert_cmpint(bt_drawing_position(bt_document_drawing(document), bt_node_member(root, i)),
                        ==, i);
}

static void test_places_follow_a_plain_array(void)
{
    g_autoptr(BtDocument) document = row_of_dots(600);
    g_autoptr(GArray) first = g_array_copy(bt_document_node(document, BT_ROOT)->members),
                      model = g_array_copy(first);
    for (int round = 0; round < 40; round++) {
        g_autoptr(GArray) moved = bt_ids_new();
        g_autoptr(BtDrawing) snapshot = bt_drawing_copy(bt_document_drawing(document));
        for (guint i = model->len; i-- > 0;)
            if (i == 7 || chance(0.05)) {
                g_array_prepend_val(moved, g_array_index(model, int, i));
                g_array_remove_index(model, i);
            }
        int at = below((int)model->len + 1);
        g_array_insert_vals(model, at, moved->data, moved->len);
        bt_document_begin(document, "Move");
        bt_document_detach(document, (int *)(void *)moved->data, (int)moved->len);
        bt_document_attach(document, BT_ROOT, at, (int *)(void *)moved->data, (int)moved->len);
        g_assert_true(bt_document_commit(document));
        assert_order(document, model);
        g_assert_false(bt_drawing_equal(snapshot, bt_document_drawing(document)));
    }
    while (bt_document_undo(document))
        continue;
    assert_order(document, first);
}

static void test_a_restack_stores_what_moved(void)
{
    g_autoptr(BtDocument) document = row_of_dots(20000);
    bt_document_begin(document, "Raise");
    bt_document_detach(document, &(int){0}, 1);
    bt_document_attach(document, BT_ROOT, 19999, &(int){0}, 1);
    bt_document_commit(document);
    g_assert_cmpint(bt_document_history_size(document), <, 1000);
}

static void test_culling_finds_what_a_search_does(void)
{
    g_autoptr(BtDrawing) drawing = bt_drawing_new(NULL);
    g_autoptr(GArray) groups = g_array_append_vals(bt_ids_new(), &(int){BT_ROOT}, 1);
    for (int i = 0; i < 500; i++) {
        int parent = g_array_index(groups, int, below((int)groups->len));
        if (chance(0.1))
            g_array_append_vals(
                groups, &(int){bt_drawing_add(drawing, parent, bt_node_new(BT_GROUP, NULL))}, 1);
        else
            bt_drawing_add(drawing, parent, dot_at(uniform(0, 100), uniform(0, 100)));
    }
    for (int round = 0; round < 50; round++) {
        bt_drawing_transform(drawing, below(500), bt_affine_translate(random_vec(30)));
        bt_drawing_solve(drawing);
        BtBox box = bt_box_of(random_vec(100), random_vec(100));
        g_autoptr(GArray) all = bt_drawing_list(drawing, BT_ROOT, BT_LIST_LEAVES),
                          near = bt_drawing_list_in(drawing, box, BT_LIST_LEAVES);
        guint found = 0;
        BT_IDS_FOREACH (id, all)
            if (bt_box_touches(bt_drawing_node(drawing, *id)->rough_bounds, box))
                g_assert_cmpint(g_array_index(near, int, found++), ==, *id);
        g_assert_cmpint(found, ==, near->len);
    }
}

static double offset_at(const BtGradient *gradient, BtAffine map, BtVec p)
{
    BtVec axis = bt_vec_sub(gradient->end, gradient->start);
    return bt_vec_dot(bt_vec_sub(bt_affine_point(bt_affine_invert(map), p), gradient->start),
                      axis) /
           bt_vec_dot(axis, axis);
}

static void test_a_gradient_goes_with_its_shape(void)
{
    for (int round = 0; round < 40; round++) {
        g_autoptr(BtDrawing) drawing =
            drawing_of(random_curve(bt_scheme_default(), true, 4, PLAIN), NULL);
        BtGradient *gradient = bt_gradient_new(1);
        BtAffine map =
            round % 4 < 2
                ? (BtAffine){uniform(1, 2), 0, 0, uniform(1, 2), 5, 6}
                : (BtAffine){uniform(1, 2), uniform(-1, 0), uniform(0, 1), uniform(1, 2), 5, 6};
        BtVec p = random_vec(300);
        gradient->box_units = round % 2;
        gradient->end = bt_vec(1, 0.5);
        bt_paint_take_gradient(&bt_node_edit_props(bt_drawing_edit_node(drawing, 0))->style.fill,
                               gradient);
        bt_drawing_solve(drawing);
        double before = offset_at(gradient, bt_node_gradient_map(leaf_in(drawing, 0), gradient), p);
        bt_drawing_transform(drawing, 0, map);
        bt_drawing_solve(drawing);
        gradient = leaf_in(drawing, 0)->props.style.fill.gradient;
        assert_near(offset_at(gradient, bt_node_gradient_map(leaf_in(drawing, 0), gradient),
                              bt_affine_point(map, p)),
                    before, 1e-5);
        g_assert_cmpfloat(leaf_in(drawing, 0)->props.style.pen.width, ==, 1);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    TEST(places_follow_a_plain_array);
    TEST(a_restack_stores_what_moved);
    TEST(culling_finds_what_a_search_does);
    TEST(a_gradient_goes_with_its_shape);
    return g_test_run();
}
