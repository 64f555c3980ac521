/* The select tool: moves, scales and rotates whole shapes, and an unlocked reference image. */
#include "tools/commands/command.h"
#include "tools/drags/drag.h"
#include "tools/ink.h"
#include "tools/operate.h"
#include "tools/pick.h"
#include "tools/placement.h"
#include "tools/sizing/resizing.h"
#include "tools/snap.h"
#include "tools/toolbox/toolbox.h"

/* Pixels. */
#define ROTATOR_GAP 26
#define ANGLE_STEP (G_PI / 12)
/* A shape scaled to nothing could not be scaled back. */
#define LEAST_SCALE 1e-3
#define MAX_OUTLINED_SHAPES 200
#define MAX_MEASURED_CURVES 2000

/* The frame's handles are numbered row by row over a grid of three. The middle one rotates. */
#define ROTATOR 4
#define N_HANDLES 9

typedef struct {
    BtDrag drag;
    BtBox box;
    BtVec centre; /* of a turn */
    BtAffine map;
    bool image;
    bool was_selected;
    /* While shapes are scaled: what was last asked for. */
    BtResizing *resizing;
    BtVec scale, anchor;
    bool reached;
} Transform;

static const BtReference *movable_image(const BtEditor *editor)
{
    const BtReference *reference = &bt_document_page(editor->document)->reference;
    return reference->image && !reference->locked ? reference : NULL;
}

static bool frames_image(const BtEditor *editor)
{
    return bt_selection_is_empty(bt_editor_selection(editor)) && movable_image(editor);
}

static BtBox frame_of(BtEditor *editor)
{
    return frames_image(editor) ? movable_image(editor)->box : bt_editor_bounds(editor);
}

static BtVec share_of(int handle)
{
    int column = handle % 3, row = handle / 3;
    return bt_vec(column / 2.0, row / 2.0);
}

static BtVec at_share(BtBox box, BtVec share)
{
    return bt_vec(box.x0 + share.x * (box.x1 - box.x0), box.y0 + share.y * (box.y1 - box.y0));
}

static bool handle_place(const BtEditor *editor, BtBox box, int handle, BtVec *place)
{
    BtVec size = bt_vec_scale(bt_box_size(box), editor->viewport.view.scale),
          share = share_of(handle);
    *place = handle == ROTATOR
                 ? bt_vec(bt_box_centre(box).x, box.y0 - bt_editor_pixels(editor, ROTATOR_GAP))
                 : at_share(box, share);
    if (bt_box_is_empty(box) || !(frames_image(editor) || bt_has_nodes(editor, 1)))
        return false;
    if (handle == ROTATOR)
        return !frames_image(editor);
    /* On a small frame the handles of the sides would crowd out the corners. */
    return (share.x == 0.5 ? size.x > 4 * BT_PICK_RADIUS || size.x == 0 : size.x > 0) &&
           (share.y == 0.5 ? size.y > 4 * BT_PICK_RADIUS || size.y == 0 : size.y > 0);
}

static BtHit pick(BtEditor *editor, BtVec pos)
{
    BtBox box = frame_of(editor);
    BtVec place;
    for (int handle = 0; handle < N_HANDLES; handle++)
        if (handle_place(editor, box, handle, &place) &&
            bt_vec_distance(place, pos) < bt_editor_pixels(editor, BT_PICK_RADIUS))
            return (BtHit){.kind = BT_HIT_FRAME, .index = handle, .pos = place};
    if (editor->has_pivot &&
        bt_vec_distance(editor->pivot, pos) < bt_editor_pixels(editor, BT_PICK_RADIUS))
        return (BtHit){.kind = BT_HIT_PIVOT, .pos = editor->pivot};
    /* A mirror's axis runs through the middle of its shape, and is dragged outside the frame. */
    BtHit line = bt_pick_line(editor, pos),
          hit = line.kind == BT_HIT_GUIDE ? line : bt_pick_shape(editor, pos);
    if (hit.kind == BT_HIT_SHAPE && !(editor->pointer.modifiers & BT_CONTROL))
        hit.ref.shape = bt_pick_level(editor, hit.ref.shape);
    /* A selected clip has no ink, and lies over what it clips. */
    bool on_clip = bt_first_root(editor) >= 0 &&
                   bt_drawing_is_in_clip(bt_editor_drawing(editor), bt_first_root(editor));
    if ((!hit.kind || on_clip) && bt_box_contains(box, pos) && bt_has_nodes(editor, 1))
        return (BtHit){
            .kind = BT_HIT_SHAPE, .ref = {bt_first_root(editor), 0}, .detail = -1, .pos = pos};
    hit = hit.kind ? hit : line;
    if (!hit.kind && movable_image(editor) && bt_box_contains(movable_image(editor)->box, pos))
        return (BtHit){.kind = BT_HIT_REFERENCE, .pos = pos};
    return hit;
}

static void apply(Transform *self, BtEditor *editor, BtAffine map)
{
    BtPage page = *bt_document_page(editor->document);
    self->map = map;
    page.reference.box = bt_affine_box(map, self->box);
    if (self->image)
        bt_document_set_page(editor->document, &page);
    else
        bt_transform_selected_shapes(editor, map);
}

static void move_shapes(BtDrag *drag, BtEditor *editor, const BtPointer *pointer)
{
    Transform *self = (Transform *)drag;
    BtVec by = bt_vec_sub(pointer->pos, drag->press.pos);
    by = pointer->modifiers & BT_SHIFT
             ? bt_constrain(by)
             : bt_vec_add(by, bt_snap_box(editor, bt_affine_box(bt_affine_translate(by), self->box),
                                          pointer->modifiers));
    bt_read_out_offset(editor, by);
    if ((pointer->modifiers & BT_ALT) && !self->image)
        bt_duplicate_selection(editor);
    apply(self, editor, bt_affine_translate(by));
}

static double away_from_zero(double scale)
{
    return copysign(MAX(fabs(scale), LEAST_SCALE), scale);
}

/* Makes the shapes show the frame that the pointer has dragged out. */
static BtResize resize_shapes(Transform *self, BtEditor *editor, bool hurried)
{
    BtResize resize = bt_resizing_find(self->resizing, self->scale, self->anchor, hurried);
    if (bt_resizing_needs_solving(self->resizing))
        bt_document_flush(editor->document);
    bt_transform_selected_shapes(editor, resize.map);
    return resize;
}

static void finish_scaling(BtDrag *drag, BtEditor *editor)
{
    Transform *self = (Transform *)drag;
    if (self->image || self->reached)
        return;
    bt_document_rewind(editor->document);
    BtResize resize = resize_shapes(self, editor, false);
    if (resize.outcome != BT_RESIZE_UNCHECKED)
        bt_resize_explain(&resize, editor);
}

static void clear_scaling(BtDrag *drag)
{
    g_clear_pointer(&((Transform *)drag)->resizing, bt_resizing_free);
}

static void scale_shapes(BtDrag *drag, BtEditor *editor, const BtPointer *pointer)
{
    Transform *self = (Transform *)drag;
    BtVec share = share_of(drag->hit.index),
          anchor = pointer->modifiers & BT_ALT
                       ? bt_box_centre(self->box)
                       : at_share(self->box, bt_vec(1 - share.x, 1 - share.y));
    BtVec from = bt_vec_sub(drag->hit.pos, anchor),
          to = bt_vec_sub(bt_snap(editor, bt_drag_target(drag, pointer), pointer->modifiers,
                                  BT_SNAP_MOVING_SHAPES),
                          anchor);
    BtVec scale = bt_vec(share.x == 0.5 ? 1 : to.x / from.x, share.y == 0.5 ? 1 : to.y / from.y);
    if ((pointer->modifiers & BT_SHIFT) || self->image)
        scale.x = scale.y = bt_vec_dot(to, from) / bt_vec_dot(from, from);
    self->scale = bt_vec(away_from_zero(scale.x), away_from_zero(scale.y));
    self->anchor = anchor;
    self->map = bt_affine_about(bt_affine_scale(self->scale.x, self->scale.y), anchor);
    BtResize resize = {.box = bt_affine_box(self->map, self->box)};
    if (self->image)
        apply(self, editor, self->map);
    else
        resize = resize_shapes(self, editor, true);
    self->reached = resize.outcome == BT_RESIZE_REACHED;
    bt_read_out_size(editor, bt_box_size(resize.box));
}

static void rotate_shapes(BtDrag *drag, BtEditor *editor, const BtPointer *pointer)
{
    Transform *self = (Transform *)drag;
    double angle = bt_vec_angle(bt_vec_sub(drag->press.pos, self->centre),
                                bt_vec_sub(pointer->pos, self->centre));
    if (pointer->modifiers & BT_SHIFT)
        angle = ANGLE_STEP * round(angle / ANGLE_STEP);
    bt_read_out_angle(editor, angle);
    if (pointer->modifiers & BT_ALT)
        bt_duplicate_selection(editor);
    apply(self, editor, bt_affine_about(bt_affine_rotate(angle), self->centre));
}

static void move_pivot(BtDrag *drag, BtEditor *editor, const BtPointer *pointer)
{
    editor->pivot =
        bt_snap(editor, bt_drag_target(drag, pointer), pointer->modifiers, BT_SNAP_TO_ALL);
}

/* `detail` is -1 for the empty part of the frame, which drags the selection but is no shape. */
static void click_shape(BtDrag *drag, BtEditor *editor)
{
    BtSelection *selection = bt_document_edit_selection(editor->document);
    bool adding = drag->press.modifiers & BT_SHIFT;
    bool on_shape = drag->hit.kind == BT_HIT_SHAPE && drag->hit.detail >= 0;
    if (!adding && on_shape)
        bt_select_only_node(editor, drag->hit.ref.shape);
    else if (!adding)
        bt_selection_clear(selection);
    else if (on_shape && ((Transform *)drag)->was_selected)
        bt_selection_remove_node(selection, bt_editor_drawing(editor), drag->hit.ref.shape);
}

static void draw_moved_frame(BtDrag *drag, BtEditor *editor, BtOverlay *overlay)
{
    const Transform *self = (Transform *)drag;
    BtVec corners[] = {{0, 0}, {1, 0}, {1, 1}, {0, 1}};
    for (int i = 0; i < 4; i++)
        corners[i] = bt_affine_point(self->map, at_share(self->box, corners[i]));
    for (int i = 0; i < 4; i++)
        bt_overlay_line(overlay, corners[i], corners[(i + 1) % 4], 1, BT_INK_FAINT);
}

static void select_for_press(Transform *self, BtEditor *editor)
{
    const BtHit *hit = &self->drag.hit;
    BtSelection *selection = bt_document_edit_selection(editor->document);
    self->was_selected =
        hit->kind == BT_HIT_SHAPE && bt_selection_has_node(selection, hit->ref.shape);
    if (!self->was_selected &&
        (hit->kind == BT_HIT_REFERENCE || !(self->drag.press.modifiers & BT_SHIFT)))
        bt_selection_clear(selection);
    bt_selection_clear_parts(selection);
    if (hit->kind == BT_HIT_SHAPE)
        bt_selection_add_node(selection, bt_editor_drawing(editor), hit->ref.shape);
    bt_document_flush(editor->document);
}

/* Goes into a group, or on to the tool that edits the node. */
static void enter(BtEditor *editor, const BtHit *hit)
{
    const BtDrawing *drawing = bt_editor_drawing(editor);
    const BtNode *node = bt_drawing_node(drawing, hit->ref.shape);
    BtHit leaf = bt_pick_shape(editor, hit->pos);
    if (node->kind != BT_GROUP || hit->detail < 0 || !leaf.kind) {
        bt_editor_set_tool(editor, node->props.text ? &bt_tool_text : &bt_tool_edit);
        return;
    }
    int id = leaf.ref.shape;
    while (id >= 0 && bt_drawing_parent(drawing, id) != hit->ref.shape)
        id = bt_drawing_parent(drawing, id);
    if (id >= 0)
        bt_select_only_node(editor, id);
}

static BtDrag *press(BtEditor *editor, const BtPointer *pointer)
{
    static const BtDragClass moving = {
        .label = N_("Move Shapes"),
        .hint = N_("Shift keeps to an angle · Alt leaves a copy · Ctrl stops snapping"),
        .rigid = true,
        .move = move_shapes,
        .draw = draw_moved_frame,
        .click = click_shape};
    static const BtDragClass scaling = {
        .label = N_("Scale"),
        .hint = N_("Shift keeps the proportions · Alt scales about the centre · Escape cancels"),
        .move = scale_shapes,
        .finish = finish_scaling,
        .clear = clear_scaling,
        .draw = draw_moved_frame};
    static const BtDragClass rotating = {.label = N_("Rotate"),
                                         .hint = N_("Shift keeps to an angle · Alt leaves a copy"),
                                         .rigid = true,
                                         .move = rotate_shapes,
                                         .draw = draw_moved_frame};
    static const BtDragClass pivoting = {.move = move_pivot};
    BtHit hit = editor->hover;
    if (hit.kind == BT_HIT_PIVOT)
        return bt_drag_new(&pivoting, sizeof(BtDrag), editor);
    bool beside_selection = hit.kind == BT_HIT_SHAPE &&
                            !bt_selection_has_node(bt_editor_selection(editor), hit.ref.shape);
    if (hit.kind == BT_HIT_NOTHING || (beside_selection && (pointer->modifiers & BT_SHIFT)))
        return bt_drag_band(editor, true);
    if (hit.kind == BT_HIT_GUIDE || hit.kind == BT_HIT_AXIS)
        return bt_drag_line(editor);
    if (hit.kind == BT_HIT_SHAPE && pointer->clicks == 2 && !(pointer->modifiers & BT_SHIFT)) {
        enter(editor, &hit);
        return NULL;
    }
    Transform *self = bt_drag_new(hit.kind != BT_HIT_FRAME ? &moving
                                  : hit.index == ROTATOR   ? &rotating
                                                           : &scaling,
                                  sizeof *self, editor);
    if (hit.kind != BT_HIT_FRAME)
        select_for_press(self, editor);
    self->image = frames_image(editor);
    self->box = frame_of(editor);
    self->centre = bt_editor_turning_point(editor);
    if (self->drag.klass == &scaling && !self->image)
        self->resizing = bt_resizing_new(editor);
    return &self->drag;
}

static void draw_frame(BtEditor *editor, BtOverlay *overlay, BtBox box)
{
    BtVec place;
    bt_overlay_box(overlay, box, BT_INK_ACCENT, 0);
    for (int handle = 0; handle < N_HANDLES; handle++) {
        if (!handle_place(editor, box, handle, &place))
            continue;
        bool hovered = editor->hover.kind == BT_HIT_FRAME && editor->hover.index == handle;
        if (handle == ROTATOR)
            bt_overlay_line(overlay, place, bt_vec(place.x, box.y0), 1, BT_INK_FAINT);
        bt_overlay_marker(overlay, handle == ROTATOR ? BT_MARK_DISC : BT_MARK_SQUARE, place, 4,
                          BT_INK_ACCENT, hovered ? BT_INK_HOVER : BT_INK_PAPER);
    }
}

static void draw(BtEditor *editor, BtOverlay *overlay)
{
    if (editor->drag && editor->drag->started && editor->drag->klass->draw == draw_moved_frame)
        return;
    g_auto(BtIndexSet) shapes =
        bt_selection_roots(bt_editor_selection(editor), bt_editor_drawing(editor));
    int count = bt_index_set_count(&shapes);
    if (count > 1 && count <= MAX_OUTLINED_SHAPES &&
        bt_editor_selection(editor)->count <= MAX_MEASURED_CURVES)
        BT_INDEX_SET_FOREACH (i, &shapes)
            bt_overlay_box(overlay, bt_drawing_bounds(bt_editor_drawing(editor), i), BT_INK_HALO,
                           0);
    draw_frame(editor, overlay, frame_of(editor));
}

static const char *hint(BtEditor *editor)
{
    switch (editor->hover.kind) {
    case BT_HIT_FRAME:
        return editor->hover.index == ROTATOR ? _("Drag to rotate")
                                              : _("Drag to scale · Shift keeps the proportions");
    case BT_HIT_SHAPE:
        if (bt_document_node(editor->document, editor->hover.ref.shape)->kind == BT_GROUP)
            return _("Drag to move · Double-click to enter the group · Ctrl+click picks inside it "
                     "· Shift+drag selects by box");
        return _("Drag to move · Shift+click to select more · Double-click to edit the points");
    case BT_HIT_PIVOT:
        return _("Shapes turn about this pivot · Drag to move it · Ctrl+. removes it");
    case BT_HIT_REFERENCE:
        return _("Drag to move the reference image");
    case BT_HIT_NOTHING:
        return _("Click a shape to select it · Drag to select several");
    default:
        return _("Drag to move this line");
    }
}

static const char *cursor(const BtEditor *editor)
{
    static const char *const handles[N_HANDLES] = {"nw-resize", "n-resize", "ne-resize",
                                                   "w-resize",  "grab",     "e-resize",
                                                   "sw-resize", "s-resize", "se-resize"};
    return editor->hover.kind == BT_HIT_FRAME ? handles[editor->hover.index]
           : editor->hover.kind               ? "move"
                                              : "default";
}

const BtTool bt_tool_select = {.name = "select",
                               .whole_shapes = true,
                               .title = N_("Select Shapes"),
                               .shortcut = "v",
                               .pick = pick,
                               .press = press,
                               .draw = draw,
                               .hint = hint,
                               .cursor = cursor};
