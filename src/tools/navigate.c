#include "tools/navigate.h"

#include "render/stage.h"
#include "tools/operate.h"

#include <glib/gi18n.h>

#define REVEAL_MARGIN 20
/* The most nudges that cross a page. */
#define NUDGES 300
#define PIXEL_NUDGES 4000
#define LEAST_PIXEL_PAGE 12

/* Pixels are not split, since artwork in them keeps to their grid. */
double bt_page_nudge(const BtPage *page)
{
    double side = MAX(page->width, page->height);
    return page->unit == &bt_units[0] && side >= LEAST_PIXEL_PAGE
               ? bt_visible_step(1, side / PIXEL_NUDGES)
               : bt_visible_step(1e-9, side / NUDGES);
}

BtVec bt_nudge_for(const BtEditor *editor, BtKey key, BtModifiers modifiers)
{
    double step = bt_page_nudge(bt_document_page(editor->document)) *
                  (modifiers & BT_SHIFT ? 10 : 1) / (modifiers & BT_ALT ? 10 : 1);
    return bt_vec(step * ((key == BT_KEY_RIGHT) - (key == BT_KEY_LEFT)),
                  step * ((key == BT_KEY_DOWN) - (key == BT_KEY_UP)));
}

void bt_editor_reveal(BtEditor *editor, BtVec place)
{
    BtViewport *viewport = &editor->viewport;
    if (!bt_box_contains(
            bt_box_grow(bt_viewport_visible(viewport), -bt_editor_pixels(editor, REVEAL_MARGIN)),
            place))
        bt_viewport_pan(viewport, bt_vec_sub(bt_viewport_centre(viewport),
                                             bt_view_apply(viewport->view, place)));
}

void bt_select_next_shape(BtEditor *editor, int direction)
{
    const BtDrawing *drawing = bt_editor_drawing(editor);
    int selected = bt_first_root(editor);
    const BtNode *group = bt_drawing_node(
        drawing, selected == BT_NO_NODE ? BT_ROOT : bt_drawing_parent(drawing, selected));
    int count = bt_node_n_members(group), at = direction > 0 ? -1 : 0;
    if (selected != BT_NO_NODE)
        at = bt_drawing_position(drawing, selected);
    for (int tried = 0; tried < count; tried++) {
        at = (at + direction + count) % count;
        if (bt_editor_can_edit(editor, bt_node_member(group, at))) {
            bt_select_only_node(editor, bt_node_member(group, at));
            return;
        }
    }
}
/* Goes on through all the selected curves, and round again. */
static void select_next_point(BtEditor *editor, int direction)
{
    const BtSelection *selection = bt_editor_selection(editor);
    int at = 0, index = -1;
    g_return_if_fail(selection->count > 0);
    for (int i = 0; i < selection->count && index < 0; i++) {
        const BtSelected *item = &selection->items[i];
        const BtIndexSet *parts = item->points.n_spans ? &item->points : &item->intervals;
        if (parts->n_spans) {
            at = i;
            index = direction > 0 ? parts->spans[parts->n_spans - 1].end - 1
                                  : parts->spans[0].first + (parts == &item->intervals);
        }
    }
    index += index < 0 && direction < 0 ? 0 : direction;
    for (int tried = 0; tried <= selection->count; tried++) {
        BtCurveRef ref = selection->items[at].ref;
        const BtCurve *curve = bt_editor_curve(editor, ref);
        if (index >= 0 && index < curve->n_points) {
            bt_select_only_point(editor, ref, index);
            bt_editor_reveal(editor, curve->points[index].pos);
            return;
        }
        at = (at + direction + selection->count) % selection->count;
        index = direction > 0 ? 0 : bt_editor_curve(editor, selection->items[at].ref)->n_points - 1;
    }
}

static void nudge(BtEditor *editor, BtVec by)
{
    if (editor->tool->whole_shapes || bt_selection_count_points(bt_editor_selection(editor)) == 0) {
        bt_document_begin(editor->document, _("Move Shapes"));
        bt_transform_selected_shapes(editor, bt_affine_translate(by));
    } else {
        bt_document_begin(editor->document, _("Move Points"));
        bt_move_selected_points(editor, by);
    }
    bt_document_commit(editor->document);
}

bool bt_navigate_key(BtEditor *editor, BtKey key, BtModifiers modifiers)
{
    int direction = modifiers & BT_SHIFT ? -1 : 1;
    if (bt_selection_is_empty(bt_editor_selection(editor)) || key == BT_KEY_ENTER ||
        key > BT_KEY_DOWN || (modifiers & BT_CONTROL))
        return false;
    if (key == BT_KEY_ESCAPE && bt_selection_has_parts(bt_editor_selection(editor)))
        bt_selection_clear_parts(bt_document_edit_selection(editor->document));
    else if (key == BT_KEY_ESCAPE)
        bt_selection_clear(bt_document_edit_selection(editor->document));
    else if (key == BT_KEY_TAB &&
             (editor->tool->whole_shapes || bt_editor_selection(editor)->count == 0))
        bt_select_next_shape(editor, direction);
    else if (key == BT_KEY_TAB)
        select_next_point(editor, direction);
    else
        nudge(editor, bt_nudge_for(editor, key, modifiers));
    return true;
}
