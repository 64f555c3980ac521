#include "tools/toolbox/warp.h"

#include "doc/transform.h"
#include "ops/deform/warp-curve.h"
#include "tools/drags/drag.h"
#include "tools/ink.h"
#include "tools/navigate.h"
#include "tools/operate.h"
#include "tools/pick.h"
#include "tools/toolbox/toolbox.h"

#define MAX_PINS 256
#define MAX_INVERSE_STEPS 8
/* While dragging, the preview need only be as fine as the screen, in pixels. */
#define PREVIEW_TOLERANCE 0.3

struct BtWarping {
    BtIndexSet shapes;
    GPtrArray *originals;
    BtWarp *warp;
    BtPin pins[MAX_PINS];
    int n_pins;
    int current; /* the handle or pin that the keyboard moves */
    bool by_pins, deformed, applying;
    guint64 revision;  /* of the document, as this cage or these pins have made it */
    GHashTable *poses; /* by revision, for undo and redo */
};

typedef struct {
    guint64 revision;
    BtWarp *warp;
    BtPin *pins;
    int n_pins;
    bool deformed;
} Pose;

static void pose_free(void *data)
{
    bt_warp_free(((Pose *)data)->warp);
    g_free(((Pose *)data)->pins);
    g_free(data);
}

static void remember_pose(BtWarping *self)
{
    Pose *pose = g_new(Pose, 1);
    *pose =
        (Pose){self->revision, bt_warp_copy(self->warp),
               g_memdup2(self->pins, self->n_pins * sizeof(BtPin)), self->n_pins, self->deformed};
    g_hash_table_replace(self->poses, &pose->revision, pose);
}

static void resume_pose(BtWarping *self, const Pose *pose, BtOptions *options)
{
    bt_warp_free(self->warp);
    self->warp = bt_warp_copy(pose->warp);
    for (self->n_pins = 0; self->n_pins < pose->n_pins; self->n_pins++)
        self->pins[self->n_pins] = pose->pins[self->n_pins];
    self->deformed = pose->deformed;
    self->revision = pose->revision;
    self->current = 0;
    options->warp_method = self->warp->method;
    options->warp_columns = self->warp->columns;
    options->warp_rows = self->warp->rows;
}

void bt_warping_follow(BtEditor *editor, BtChanged what)
{
    BtWarping *self = editor->warping;
    guint64 revision = bt_document_revision(editor->document);
    if (!self)
        return;
    const Pose *pose = g_hash_table_lookup(self->poses, &revision);
    if (self->applying || !(what & (BT_CHANGED_CONTENT | BT_CHANGED_SELECTION))) {
        self->revision = revision;
    } else if (pose && revision != self->revision) {
        remember_pose(self);
        resume_pose(self, pose, &editor->options);
    } else {
        bt_warping_forget(editor);
    }
}

void bt_warping_forget(BtEditor *editor)
{
    BtWarping *self = editor->warping;
    if (!self)
        return;
    g_hash_table_unref(self->poses);
    bt_index_set_clear(&self->shapes);
    g_ptr_array_unref(self->originals);
    bt_warp_free(self->warp);
    g_clear_pointer(&editor->warping, g_free);
}

static BtWarp *warp_for(const BtOptions *options, BtBox box)
{
    return bt_warp_new((BtWarpMethod)options->warp_method, box, (int)options->warp_columns,
                       (int)options->warp_rows);
}

/* NULL if nothing is selected. */
static BtWarping *warping_of(BtEditor *editor)
{
    if (editor->warping || bt_box_is_empty(bt_editor_bounds(editor)))
        return editor->warping;
    BtWarping *self = editor->warping = g_new0(BtWarping, 1);
    g_auto(BtIndexSet) roots = bt_editable_roots(editor);
    BT_INDEX_SET_FOREACH (root, &roots) {
        g_autoptr(GArray) ids =
            bt_drawing_list(bt_editor_drawing(editor), root, BT_LIST_LEAVES | BT_LIST_CLIPS);
        BT_IDS_FOREACH (id, ids)
            bt_index_set_add(&self->shapes, *id, *id + 1);
    }
    self->originals = g_ptr_array_new_with_free_func((GDestroyNotify)bt_node_unref);
    self->warp = warp_for(&editor->options, bt_editor_bounds(editor));
    self->by_pins = editor->options.warp_by_pins != 0;
    self->revision = bt_document_revision(editor->document);
    self->poses = g_hash_table_new_full(g_int64_hash, g_int64_equal, NULL, pose_free);
    BT_INDEX_SET_FOREACH (i, &self->shapes)
        g_ptr_array_add(self->originals, bt_node_ref(bt_document_node(editor->document, i)));
    return self;
}

static int count_handles(const BtWarping *self)
{
    return self->by_pins ? self->n_pins : self->warp->columns * self->warp->rows;
}

static BtVec handle_place(const BtWarping *self, int index)
{
    return self->by_pins ? self->pins[index].to
                         : bt_vec_add(bt_warp_node(self->warp, index), self->warp->shifts[index]);
}

static void place_handle(BtWarping *self, int index, BtVec place)
{
    self->current = index;
    self->deformed = true;
    if (self->by_pins)
        self->pins[index].to = place;
    else
        self->warp->shifts[index] = bt_vec_sub(place, bt_warp_node(self->warp, index));
}

static void solve(BtWarping *self)
{
    if (self->by_pins)
        bt_warp_solve_pins(self->warp, self->pins, self->n_pins);
    else
        bt_warp_solve_cage(self->warp);
}

static void apply(BtWarping *self, BtEditor *editor, double tolerance)
{
    guint next = 0;
    solve(self);
    BT_INDEX_SET_FOREACH (i, &self->shapes) {
        g_autoptr(BtNode) shape = bt_node_copy(self->originals->pdata[next++]);
        bt_node_warp(shape, self->warp, tolerance);
        bt_document_set_node(editor->document, i, shape);
        if (bt_selection_has_node(bt_editor_selection(editor), i))
            bt_selection_add_node(bt_document_edit_selection(editor->document),
                                  bt_editor_drawing(editor), i);
    }
    bt_selection_clear_parts(bt_document_edit_selection(editor->document));
}

static void apply_as_step(BtWarping *self, BtEditor *editor)
{
    self->applying = true;
    bt_document_begin(editor->document, _("Warp"));
    apply(self, editor, bt_drawing_tolerance(bt_editor_drawing(editor)));
    bool kept = bt_document_commit(editor->document);
    self->applying = false;
    if (!kept)
        bt_warping_forget(editor);
}

void bt_warping_update(BtEditor *editor)
{
    BtWarping *self = editor->warping;
    if (!self || self->by_pins != (editor->options.warp_by_pins != 0)) {
        bt_warping_forget(editor);
        return;
    }
    remember_pose(self);
    g_autoptr(BtWarp) old = self->warp;
    self->warp = warp_for(&editor->options, old->box);
    self->current = 0;
    for (int i = 0; i < self->warp->columns * self->warp->rows; i++)
        self->warp->shifts[i] =
            bt_vec_sub(bt_warp_apply(old, bt_warp_node(self->warp, i), bt_vec(0, 0)).p,
                       bt_warp_node(self->warp, i));
    if (!self->deformed)
        return;
    self->applying = true;
    apply(self, editor, bt_drawing_tolerance(bt_editor_drawing(editor)));
    bt_document_flush(editor->document);
    self->applying = false;
}

typedef struct {
    BtDrag drag;
    BtEditor *editor;
    guint64 revision; /* at the press */
} WarpDrag;

static void move(BtDrag *drag, BtEditor *editor, const BtPointer *pointer)
{
    editor->warping->applying = true;
    place_handle(editor->warping, drag->hit.index, bt_drag_target(drag, pointer));
    apply(editor->warping, editor, bt_editor_pixels(editor, PREVIEW_TOLERANCE));
}

static void finish(BtDrag *drag, BtEditor *editor)
{
    bt_document_rewind(editor->document);
    apply(editor->warping, editor, bt_drawing_tolerance(bt_editor_drawing(editor)));
}

/* After Escape or a refusal the document is as it was, so the handle goes back too. */
static void clear(BtDrag *drag)
{
    const WarpDrag *self = (WarpDrag *)drag;
    BtWarping *warping = self->editor->warping;
    if (!warping || !drag->started)
        return;
    warping->applying = false;
    if (self->revision != bt_document_revision(self->editor->document))
        return;
    place_handle(warping, drag->hit.index, drag->hit.pos);
    solve(warping);
}

/* A new pin starts from the place that the deformation has brought under the pointer. */
static int add_pin(BtWarping *self, BtVec place)
{
    BtVec from = place;
    for (int step = 0; step < MAX_INVERSE_STEPS; step++) {
        BtJet across = bt_warp_apply(self->warp, from, bt_vec(1, 0)),
              down = bt_warp_apply(self->warp, from, bt_vec(0, 1));
        BtVec miss = bt_vec_sub(place, across.p);
        double area = bt_vec_cross(across.d1, down.d1);
        if (fabs(area) > 1e-3)
            from = bt_vec_add(from, bt_vec(bt_vec_cross(miss, down.d1) / area,
                                           bt_vec_cross(across.d1, miss) / area));
    }
    self->pins[self->n_pins] = (BtPin){from, place};
    return self->current = self->n_pins++;
}

static BtHit pick(BtEditor *editor, BtVec pos)
{
    const BtWarping *self = warping_of(editor);
    for (int i = 0; self && i < count_handles(self); i++)
        if (bt_vec_distance(handle_place(self, i), pos) < bt_editor_pixels(editor, BT_PICK_RADIUS))
            return (BtHit){.kind = BT_HIT_WARP, .index = i, .pos = handle_place(self, i)};
    return self && self->by_pins ? (BtHit){0} : bt_pick_shape(editor, pos);
}

static BtDrag *press(BtEditor *editor, const BtPointer *pointer)
{
    static const BtDragClass klass = {
        .label = N_("Warp"), .move = move, .finish = finish, .clear = clear};
    BtWarping *self = warping_of(editor);
    BtHit *hit = &editor->hover;
    if (self && self->by_pins && hit->kind == BT_HIT_WARP && pointer->clicks == 2) {
        remember_pose(self);
        self->pins[hit->index] = self->pins[--self->n_pins];
        self->current = 0;
        *hit = (BtHit){0};
        apply_as_step(self, editor);
        return NULL;
    }
    if (self && self->by_pins && hit->kind != BT_HIT_WARP && self->n_pins < MAX_PINS)
        *hit =
            (BtHit){.kind = BT_HIT_WARP, .index = add_pin(self, pointer->pos), .pos = pointer->pos};
    if (!self || hit->kind != BT_HIT_WARP)
        return bt_drag_band(editor, true);
    remember_pose(self);
    WarpDrag *drag = bt_drag_new(&klass, sizeof *drag, editor);
    drag->editor = editor;
    drag->revision = bt_document_revision(editor->document);
    self->current = hit->index;
    return &drag->drag;
}

/* Enter drops a pin, Tab goes from handle to handle, and the arrows move one. */
static bool key(BtEditor *editor, BtKey pressed, BtModifiers modifiers)
{
    BtWarping *self = warping_of(editor);
    if (!self || pressed == BT_KEY_ESCAPE || (modifiers & BT_CONTROL))
        return false;
    int count = count_handles(self), nodes = self->warp->columns * self->warp->rows;
    if (pressed == BT_KEY_ENTER && self->by_pins && count < nodes) {
        add_pin(self, bt_warp_apply(
                          self->warp,
                          bt_warp_node(self->warp, count % 2 ? nodes - 1 - count / 2 : count / 2),
                          bt_vec(0, 0))
                          .p);
    } else if (pressed == BT_KEY_TAB && count > 0) {
        self->current = (self->current + (modifiers & BT_SHIFT ? count - 1 : 1)) % count;
    } else if (pressed >= BT_KEY_LEFT && count > 0) {
        remember_pose(self);
        place_handle(self, self->current,
                     bt_vec_add(handle_place(self, self->current),
                                bt_nudge_for(editor, pressed, modifiers)));
        apply_as_step(self, editor);
    }
    bt_editor_notify(editor);
    return true;
}

static void draw_grid_line(const BtWarp *warp, BtOverlay *overlay, int from, int to, BtInk ink)
{
    BtPiece line, image;
    bt_piece_init_line(&line, bt_warp_node(warp, from), bt_warp_node(warp, to));
    bt_piece_init_warped(&image, warp, &line, 0, 1);
    bt_overlay_piece(overlay, &image, 1, ink);
}

static void draw(BtEditor *editor, BtOverlay *overlay)
{
    const BtWarping *self = warping_of(editor);
    if (!self)
        return;
    const BtWarp *warp = self->warp;
    BtInk ink = self->by_pins ? BT_INK_HALO : BT_INK_FAINT;
    for (int i = 0, nodes = warp->columns * warp->rows; i < nodes; i++) {
        bool right = (i + 1) % warp->columns != 0, below = i + warp->columns < nodes;
        if (right)
            draw_grid_line(warp, overlay, i, i + 1, ink);
        if (below)
            draw_grid_line(warp, overlay, i, i + warp->columns, ink);
        if (right && below && warp->method == BT_WARP_TRIANGLES)
            draw_grid_line(warp, overlay, i, i + warp->columns + 1, BT_INK_HALO);
    }
    for (int i = 0; i < count_handles(self); i++) {
        BtInk own = self->by_pins ? BT_INK_GRIP : BT_INK_ACCENT;
        bool hovered = editor->hover.kind == BT_HIT_WARP && editor->hover.index == i;
        bt_overlay_marker(overlay, self->by_pins ? BT_MARK_DISC : BT_MARK_SQUARE,
                          handle_place(self, i), 4 + hovered, own,
                          i == self->current ? own : BT_INK_PAPER);
    }
}

static const char *hint(BtEditor *editor)
{
    const BtWarping *self = warping_of(editor);
    if (!self)
        return _("Select the shapes to warp");
    if (self->deformed && bt_warp_folds(self->warp))
        return _("The warp folds the shapes over or flattens them here");
    return self->by_pins
               ? _("Click to drop a pin · Drag a pin to warp · Double-click a pin to remove it")
               : _("Drag a handle of the cage to warp the selection");
}

static const char *cursor(const BtEditor *editor)
{
    return editor->hover.kind == BT_HIT_WARP             ? "pointer"
           : editor->warping && editor->warping->by_pins ? "crosshair"
                                                         : "default";
}

const BtTool bt_tool_warp = {.name = "warp",
                             .title = N_("Warp"),
                             .shortcut = "w",
                             .pick = pick,
                             .press = press,
                             .draw = draw,
                             .hint = hint,
                             .cursor = cursor,
                             .key = key,
                             .leave = bt_warping_forget};
