#include "tools/toolbox/toolbox.h"

#include "ops/deform/warp.h"
#include "tools/drags/drag.h"
#include "tools/ink.h"
#include "tools/insight.h"
#include "tools/navigate.h"
#include "tools/operate.h"
#include "tools/pick.h"
#include "tools/pictures.h"
#include "tools/placement.h"
#include "tools/snap.h"
#include "tools/toolbox/warp.h"
#include "tools/typing.h"

/* In px. */
#define NEW_STROKE_WIDTH 2
#define NEW_FONT_SIZE 32

const BtTool *const bt_tools[] = {
    &bt_tool_select,  &bt_tool_edit,    &bt_tool_pen,      &bt_tool_pencil,     &bt_tool_rectangle,
    &bt_tool_ellipse, &bt_tool_polygon, &bt_tool_star,     &bt_tool_builder,    &bt_tool_knife,
    &bt_tool_warp,    &bt_tool_text,    &bt_tool_gradient, &bt_tool_eyedropper, NULL};

BtHit bt_pick_nothing(BtEditor *editor, BtVec pos)
{
    return (BtHit){0};
}

void bt_draw_nothing(BtEditor *editor, BtOverlay *overlay)
{
}

const char *bt_cursor_crosshair(const BtEditor *editor)
{
    return "crosshair";
}

/* Both keep their true size when the unit changes, whether by an edit or by undoing one. */
static void follow_page(BtEditor *self)
{
    const BtPage *page = bt_document_page(self->document);
    double factor = self->unit->pixels / page->unit->pixels;
    bt_style_scale(&self->style, factor);
    self->pivot = bt_vec_scale(self->pivot, factor);
    self->font.size *= factor;
    self->font.letter_spacing *= factor;
    self->viewport.view.scale /= factor;
    self->unit = page->unit;
    if (self->viewport.fitted)
        bt_viewport_fit_page(&self->viewport, page);
}

static void on_changed(BtChanged what, void *data)
{
    BtEditor *self = data;
    bt_warping_follow(self, what);
    if (!(what & (BT_CHANGED_CONTENT | BT_CHANGED_SELECTION)))
        return;
    bt_typing_follow(self);
    g_clear_pointer(&self->preview, bt_curve_unref);
    self->has_bounds = false;
    /* Indices may have shifted under it. The next motion finds it again. */
    if (!self->drag)
        self->hover = (BtHit){0};
    if (what & BT_CHANGED_PAGE)
        follow_page(self);
    bt_editor_notify(self);
}

BtEditor *bt_editor_new(BtDrawing *drawing)
{
    BtEditor *self = g_new0(BtEditor, 1);
    self->document = bt_document_new(NULL);
    self->viewport = bt_viewport_default();
    self->options = (BtOptions){.snap = true,
                                .show_rulers = true,
                                .show_guides = true,
                                .anchor = BT_CENTRE_ANCHOR,
                                .depth = 3,
                                .smoothing = 3,
                                .sides = 5,
                                .warp_method = BT_WARP_BSPLINE,
                                .warp_columns = 3,
                                .warp_rows = 3};
    self->settings = (BtCurveSettings){.scheme = bt_scheme_for_drawing()};
    bt_document_observe(self->document, &(BtObserver){.changed = on_changed}, self);
    bt_editor_load(self, drawing);
    return self;
}

void bt_editor_free(BtEditor *self)
{
    self->changed = NULL;
    bt_editor_cancel(self);
    bt_warping_forget(self);
    bt_editor_forget_picture_edges(self);
    g_clear_pointer(&self->style_model, bt_node_unref);
    bt_typing_stop(self);
    g_clear_pointer(&self->preview, bt_curve_unref);
    g_clear_pointer(&self->lengths, g_hash_table_unref);
    bt_document_free(self->document);
    g_free(self);
}

void bt_editor_load(BtEditor *self, BtDrawing *drawing)
{
    bt_editor_cancel(self);
    self->viewport.fitted = true;
    self->has_pivot = false;
    self->duplicate = BT_NO_NODE;
    self->export_dpi = 96;
    g_clear_pointer(&self->style_model, bt_node_unref);
    self->tool = drawing && !bt_drawing_is_empty(drawing) ? &bt_tool_edit : &bt_tool_pen;
    self->style = bt_style_default();
    self->unit = drawing ? drawing->page.unit : bt_page_default().unit;
    self->style.pen.width = round(100 * NEW_STROKE_WIDTH / self->unit->pixels) / 100;
    self->font = bt_text_spec_default();
    self->font.size = round(10 * NEW_FONT_SIZE / self->unit->pixels) / 10;
    bt_typing_stop(self);
    bt_document_reset(self->document, drawing);
}

static void select_hit(BtEditor *self, const BtHit *hit)
{
    BtSelection *selection = bt_document_edit_selection(self->document);
    const BtSelected *item = bt_selection_find(selection, hit->ref);
    if (hit->kind == BT_HIT_NOTHING) {
        bt_selection_clear(selection);
    } else if (hit->kind == BT_HIT_SHAPE) {
        if (!bt_selection_has_node(selection, hit->ref.shape))
            bt_select_only_node(self, hit->ref.shape);
        bt_selection_clear_parts(selection);
    } else if (hit->kind == BT_HIT_CURVE || hit->kind == BT_HIT_GRIP) {
        g_auto(BtIndexSet) intervals = {0};
        if (item && bt_has_stretch(self))
            intervals = bt_selected_intervals(item, bt_editor_curve(self, hit->ref), true);
        if (bt_index_set_contains(&intervals, hit->index))
            return;
        bt_selection_clear(selection);
        bt_index_set_add(&bt_selection_add(selection, hit->ref)->intervals, hit->index,
                         hit->index + 1);
    } else if (hit->kind <= BT_HIT_RADIUS &&
               !(item && bt_index_set_contains(&item->points, hit->index))) {
        bt_select_only_point(self, hit->ref, hit->index);
    }
}

void bt_editor_select_at(BtEditor *self, BtVec pos)
{
    if (bt_editor_is_busy(self))
        return;
    bool whole_shapes = self->tool->whole_shapes || self->tool == &bt_tool_warp;
    self->pointer.modifiers = 0;
    BtHit hit = whole_shapes ? bt_tool_select.pick(self, pos) : bt_pick_part(self, pos);
    select_hit(self, &hit);
    bt_document_flush(self->document);
}

void bt_editor_pull_guide(BtEditor *self, BtAxis axis, const BtPointer *pointer)
{
    if (bt_editor_is_busy(self))
        return;
    self->pointer = *pointer;
    self->options.show_guides = true;
    self->hover = (BtHit){.kind = BT_HIT_GUIDE, .index = -1, .detail = axis, .pos = pointer->pos};
    bt_editor_start_drag(self, bt_drag_line(self));
}

bool bt_editor_key(BtEditor *self, BtKey key, BtModifiers modifiers)
{
    if (key == BT_KEY_ESCAPE && bt_editor_cancel(self))
        return true;
    if (bt_editor_is_busy(self))
        return self->drag != NULL;
    bool used = (self->tool->key && self->tool->key(self, key, modifiers)) ||
                bt_navigate_key(self, key, modifiers);
    bt_document_flush(self->document);
    return used;
}

static void draw_lines(BtEditor *self, BtOverlay *overlay)
{
    const BtPage *page = bt_document_page(self->document);
    for (int i = 0; self->options.show_guides && i < page->n_guides; i++)
        bt_overlay_axis(overlay, page->guides[i],
                        self->hover.kind == BT_HIT_GUIDE && self->hover.index == i ? BT_INK_ACCENT
                                                                                   : BT_INK_GUIDE);
    BT_SELECTION_FOREACH (item, bt_editor_selection(self)) {
        BtAxisLine mirror = bt_document_node(self->document, item->ref.shape)->props.mirror;
        if (mirror.axis)
            bt_overlay_axis(overlay, mirror, BT_INK_AXIS);
    }
}

BtOverlay *bt_editor_draw(BtEditor *self)
{
    BtOverlay *overlay = bt_overlay_new(&self->viewport);
    draw_lines(self, overlay);
    if (self->has_pivot) {
        bt_overlay_marker(overlay, BT_MARK_DISC, self->pivot, 6, BT_INK_GRIP, 0);
        bt_overlay_marker(overlay, BT_MARK_DISC, self->pivot, 1.5, BT_INK_GRIP, BT_INK_GRIP);
    }
    bt_draw_insights(self, overlay);
    self->tool->draw(self, overlay);
    if (self->drag && self->drag->started && self->drag->klass->draw)
        self->drag->klass->draw(self->drag, self, overlay);
    if (self->framing.changed && !bt_box_is_empty(self->framing.box))
        bt_overlay_box(overlay, self->framing.box, BT_INK_ACCENT, 0);
    bt_snap_draw_cue(self, overlay);
    return overlay;
}
