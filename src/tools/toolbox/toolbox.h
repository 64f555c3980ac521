/* An editor with its tools. The tools know the editor, and only this file knows them all. */
#pragma once

#include "tools/editor.h"

extern const BtTool bt_tool_edit, bt_tool_pen, bt_tool_pencil, bt_tool_select, bt_tool_warp,
    bt_tool_text, bt_tool_gradient, bt_tool_builder, bt_tool_knife, bt_tool_rectangle,
    bt_tool_ellipse, bt_tool_polygon, bt_tool_star, bt_tool_eyedropper;
/* NULL-terminated. */
extern const BtTool *const bt_tools[];

/* For tools that take hold of nothing. */
BtHit bt_pick_nothing(BtEditor *editor, BtVec pos);
void bt_draw_nothing(BtEditor *editor, BtOverlay *overlay);
const char *bt_cursor_crosshair(const BtEditor *editor);

/* Takes over the drawing, which may be NULL. */
BtEditor *bt_editor_new(BtDrawing *drawing);
void bt_editor_free(BtEditor *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BtEditor, bt_editor_free)

/* Shows another drawing whole, with the edit tool, or with the pen if it is empty. */
void bt_editor_load(BtEditor *self, BtDrawing *drawing);
/* Before a context menu: selects what is under the pointer, unless that is selected already. */
void bt_editor_select_at(BtEditor *self, BtVec pos);
/* Whether the key was used. */
bool bt_editor_key(BtEditor *self, BtKey key, BtModifiers modifiers);
/* Starts dragging a new guide, as from a ruler. */
void bt_editor_pull_guide(BtEditor *self, BtAxis axis, const BtPointer *pointer);
BtOverlay *bt_editor_draw(BtEditor *self);
