/* The editor's commands. The window makes its menus, actions and shortcuts from these tables. */
#pragma once

#include "tools/editor.h"

#include <glib/gi18n.h>

typedef struct {
    const char *name;
    const char *label;    /* translatable; also the undo step's name */
    const char *shortcut; /* in GTK's spelling, or NULL */
    /* Commands of one section stand together in the menu. */
    int section;
    bool (*enabled)(const BtEditor *editor, int argument);
    /* Runs inside an open step, unless it gives that up for a task. */
    void (*run)(BtEditor *editor, int argument);
    int argument;
} BtCommand;

/* Each ends with an empty entry. */
extern const BtCommand bt_edit_commands[], bt_point_commands[], bt_curve_commands[],
    bt_shape_commands[], bt_arrange_commands[], bt_tree_commands[], bt_paint_commands[],
    bt_region_commands[];
/* All of those; NULL-terminated. */
extern const BtCommand *const bt_command_tables[];

const BtCommand *bt_command_find(const char *name);
/* As one undo step. False if it cannot run now, or was refused. */
bool bt_command_run(const BtCommand *self, BtEditor *editor);

/* Conditions that several tables use. The argument is the least count. */
bool bt_has_shapes(const BtEditor *editor, int least);
bool bt_has_nodes(const BtEditor *editor, int least);
bool bt_has_curves(const BtEditor *editor, int unused);
bool bt_has_points(const BtEditor *editor, int least);
bool bt_has_a_point(const BtEditor *editor, int unused);
bool bt_has_selection(const BtEditor *editor, int unused);
bool bt_is_always(const BtEditor *editor, int unused);

/* The selected nodes, on a page like the document's. */
BtDrawing *bt_editor_copy_selection(const BtEditor *editor);
/* Adds a drawing's shapes at their true size and selects them, as one step. They come to the middle
 * of the view if they would be out of sight. */
void bt_editor_paste(BtEditor *editor, BtDrawing *drawing, const char *label);
/* Puts nodes, listed in painting order, into a new group in the place of the topmost, and gives its
 * id. It needs an open step. */
int bt_editor_make_group(BtEditor *editor, const GArray *ids, const BtProps *props);
/* Moves nodes, listed in painting order, into a group, above the members that now stand below
 * `position`. False if one of them holds the group. It needs an open step. */
bool bt_editor_move_nodes(BtEditor *editor, const GArray *ids, int group, int position);
void bt_editor_delete_shapes(BtEditor *editor);
