/* The canvas: shows an editor's tiles, and feeds it the pointer and the keys. */
#pragma once

#include "tools/editor.h"

#include <adwaita.h>

#define BT_TYPE_CANVAS (bt_canvas_get_type())
G_DECLARE_FINAL_TYPE(BtCanvas, bt_canvas, BT, CANVAS, GtkWidget)

/* It emits "shown" after a finished frame or a resize, and "menu" with x and y for a context menu.
 */

/* The editor must outlive the canvas's next dispose. */
void bt_canvas_set_editor(BtCanvas *self, BtEditor *editor);
BtEditor *bt_canvas_get_editor(BtCanvas *self);
/* Redraws, and follows the tool's cursor. */
void bt_canvas_refresh(BtCanvas *self);
/* The deepest subdivision in sight. */
int bt_canvas_get_depth(BtCanvas *self);
/* The pointer at a place in the widget, for the event that a controller is handling. */
BtPointer bt_canvas_pointer(BtCanvas *self, GtkEventController *controller, double x, double y);
