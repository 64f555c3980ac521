/* Order, flips and turns, aligning and distributing. The last two move the selected points if there
 * are several, and else the selected shapes. */
#include "tools/commands/command.h"
#include "tools/operate.h"

/* `ids` are members of one group, in order. None overtakes another. */
static void restack_members(BtEditor *editor, const int *ids, int count, int by)
{
    const BtDrawing *drawing = bt_editor_drawing(editor);
    int group = bt_drawing_parent(drawing, ids[0]),
        room = bt_node_n_members(bt_drawing_node(drawing, group)) - count;
    g_autofree BtPlace *places = g_new(BtPlace, count);
    bool moves = false;
    for (int i = 0; i < count; i++) {
        int position = bt_drawing_position(drawing, ids[i]);
        places[i] = (BtPlace){CLAMP(position + by, i, room + i), ids[i]};
        moves |= places[i].position != position;
    }
    if (!moves)
        return;
    bt_document_detach(editor->document, ids, count);
    bt_document_attach_at(editor->document, group, places, count);
}

static int compare_parents(const void *a, const void *b, void *drawing)
{
    return bt_drawing_parent(drawing, *(const int *)a) -
           bt_drawing_parent(drawing, *(const int *)b);
}

static void restack(BtEditor *editor, int by)
{
    void *drawing = (void *)bt_editor_drawing(editor);
    g_autoptr(GArray) sorted = bt_list_editable_roots(editor);
    g_array_sort_with_data(sorted, compare_parents, drawing);
    const int *ids = (const int *)(void *)sorted->data;
    for (int first = 0, end = 0; first < (int)sorted->len; first = end) {
        while (end < (int)sorted->len && compare_parents(&ids[first], &ids[end], drawing) == 0)
            end++;
        restack_members(editor, ids + first, end - first, by);
    }
}

enum {
    FLIP_ACROSS,
    FLIP_DOWN,
    TURN_RIGHT,
    TURN_LEFT
};

static void turn(BtEditor *editor, int how)
{
    static const BtAffine maps[] = {
        {-1, 0, 0, 1, 0, 0}, {1, 0, 0, -1, 0, 0}, {0, 1, -1, 0, 0, 0}, {0, -1, 1, 0, 0, 0}};
    if (!bt_box_is_empty(bt_editor_bounds(editor)))
        bt_transform_selected_shapes(
            editor, bt_affine_about(maps[how], bt_box_centre(bt_editor_bounds(editor))));
}

typedef struct {
    BtCurveRef ref;
    int point; /* or -1 for the whole shape */
    double low, high;
} Thing;

/* What is to be moved, with its extent along one axis, in the order of the selection. */
static GArray *list_things(BtEditor *editor, bool vertical)
{
    GArray *things = g_array_new(FALSE, FALSE, sizeof(Thing));
    bool points = bt_has_points(editor, 2);
    g_auto(BtIndexSet) shapes = points ? bt_editable_shapes(editor) : bt_editable_roots(editor);
    BT_SELECTION_FOREACH (item, bt_editor_selection(editor))
        BT_INDEX_SET_FOREACH (i, &item->points) {
            BtVec p = bt_editor_curve(editor, item->ref)->points[i].pos;
            if (points && bt_index_set_contains(&shapes, item->ref.shape))
                g_array_append_vals(
                    things, &(Thing){item->ref, i, vertical ? p.y : p.x, vertical ? p.y : p.x}, 1);
        }
    BT_INDEX_SET_FOREACH (i, &shapes) {
        BtBox box = points ? BT_BOX_EMPTY : bt_drawing_bounds(bt_editor_drawing(editor), i);
        if (!bt_box_is_empty(box))
            g_array_append_vals(
                things,
                &(Thing){{i, 0}, -1, vertical ? box.y0 : box.x0, vertical ? box.y1 : box.x1}, 1);
    }
    return things;
}

/* Brings the place `share` of the way across a thing to `target`. */
static void move_thing(BtEditor *editor, const Thing *thing, bool vertical, double share,
                       double target)
{
    double by = target - (thing->low + share * (thing->high - thing->low));
    if (thing->point < 0) {
        bt_transform_shape(editor, thing->ref.shape,
                           bt_affine_translate(vertical ? bt_vec(0, by) : bt_vec(by, 0)));
        return;
    }
    BtPoint point = bt_editor_curve(editor, thing->ref)->points[thing->point];
    if (vertical)
        point.pos.y = target;
    else
        point.pos.x = target;
    bt_document_set_point(editor->document, thing->ref, thing->point, &point);
}

/* `how` counts left, centre, right, top, middle, bottom. One shape alone aligns to the page. */
static void align(BtEditor *editor, int how)
{
    bool vertical = how >= 3;
    const BtPage *page = bt_document_page(editor->document);
    g_autoptr(GArray) things = list_things(editor, vertical);
    double share = how % 3 / 2.0, low = INFINITY, high = -INFINITY;
    for (guint i = 0; i < things->len; i++) {
        low = things->len == 1 ? 0 : MIN(low, g_array_index(things, Thing, i).low);
        high = things->len == 1 ? vertical ? page->height : page->width
                                : MAX(high, g_array_index(things, Thing, i).high);
    }
    for (guint i = 0; i < things->len; i++)
        move_thing(editor, &g_array_index(things, Thing, i), vertical, share,
                   (1 - share) * low + share * high);
}

static double middle_of(const Thing *thing)
{
    return (thing->low + thing->high) / 2;
}

static int compare_things(const void *a, const void *b)
{
    return (middle_of(a) > middle_of(b)) - (middle_of(a) < middle_of(b));
}

static void distribute(BtEditor *editor, int vertical)
{
    g_autoptr(GArray) things = list_things(editor, vertical);
    g_array_sort(things, compare_things);
    const Thing *all = (const Thing *)(void *)things->data;
    for (guint i = 1, last = things->len - 1; things->len > 2 && i < last; i++)
        move_thing(editor, &all[i], vertical, 0.5,
                   middle_of(all) + (middle_of(all + last) - middle_of(all)) * i / last);
}

static bool can_distribute(const BtEditor *editor, int unused)
{
    return bt_has_points(editor, 3) || bt_has_nodes(editor, 3);
}

const BtCommand bt_arrange_commands[] = {
    {"raise-to-top", N_("Raise to Top"), "Home", 0, bt_has_selection, restack, BT_MAX_PARTS},
    {"raise", N_("Raise"), "Page_Up", 0, bt_has_selection, restack, 1},
    {"lower", N_("Lower"), "Page_Down", 0, bt_has_selection, restack, -1},
    {"lower-to-bottom", N_("Lower to Bottom"), "End", 0, bt_has_selection, restack, -BT_MAX_PARTS},
    {"flip-horizontal", N_("Flip Horizontally"), "h", 1, bt_has_selection, turn, FLIP_ACROSS},
    {"flip-vertical", N_("Flip Vertically"), "<Shift>h", 1, bt_has_selection, turn, FLIP_DOWN},
    {"turn-right", N_("Turn Right"), "<Control>bracketright", 1, bt_has_selection, turn,
     TURN_RIGHT},
    {"turn-left", N_("Turn Left"), "<Control>bracketleft", 1, bt_has_selection, turn, TURN_LEFT},
    {"align-left", N_("Align Left"), "1", 2, bt_has_selection, align, 0},
    {"align-centre", N_("Align Centres"), "2", 2, bt_has_selection, align, 1},
    {"align-right", N_("Align Right"), "3", 2, bt_has_selection, align, 2},
    {"align-top", N_("Align Top"), "4", 2, bt_has_selection, align, 3},
    {"align-middle", N_("Align Middles"), "5", 2, bt_has_selection, align, 4},
    {"align-bottom", N_("Align Bottom"), "6", 2, bt_has_selection, align, 5},
    {"distribute-across", N_("Distribute Horizontally"), "7", 3, can_distribute, distribute, false},
    {"distribute-down", N_("Distribute Vertically"), "8", 3, can_distribute, distribute, true},
    {0},
};
