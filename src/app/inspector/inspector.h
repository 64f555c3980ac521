/* The inspector beside the canvas. */
#pragma once

#include "tools/editor.h"

#include <adwaita.h>

#define BT_TYPE_INSPECTOR (bt_inspector_get_type())
G_DECLARE_FINAL_TYPE(BtInspector, bt_inspector, BT, INSPECTOR, GtkBox)

void bt_inspector_set_editor(BtInspector *self, BtEditor *editor);
/* Brings the page that is in front up to date. */
void bt_inspector_refresh(BtInspector *self);
void bt_inspector_turn_page(BtInspector *self, int by);
/* Turns to the list of shapes, and lets the selection's name be typed. */
void bt_inspector_rename(BtInspector *self);

/* Its parts. Each takes over a widget of the template, and has a function that refreshes it. */

void bt_scheme_chooser_attach(GtkMenuButton *button, BtEditor *editor);
void bt_scheme_chooser_refresh(GtkMenuButton *button, const BtEditor *editor);
void bt_tension_list_attach(GtkListView *view, BtEditor *editor);
/* Gives whether there is anything to list. */
bool bt_tension_list_refresh(GtkListView *view);
void bt_shape_list_attach(GtkListView *view, BtEditor *editor);
void bt_shape_list_detach(GtkListView *view);
void bt_shape_list_refresh(GtkListView *view);
void bt_anchor_attach(GtkGrid *grid, BtEditor *editor);
void bt_swatches_refresh(GtkGrid *grid, BtEditor *editor);
void bt_influence_plot_attach(GtkDrawingArea *area, BtEditor *editor);

/* Makes the view show `selection`, with rows from `setup`, and keeps its list items in `rows`. */
void bt_list_view_connect(GtkListView *view, GtkSelectionModel *selection, GPtrArray *rows,
                          GCallback setup, GCallback bind, void *data);
void bt_list_view_reveal(GtkListView *view, guint position);
