/* A card over the canvas for an edit that is tried before it is kept. While it is open, the
 * document has an open step, which each new trial rewinds. */
#pragma once

#include "app/job.h"
#include "tools/editor.h"

#include <adwaita.h>

#define BT_TYPE_PANEL (bt_panel_get_type())
G_DECLARE_FINAL_TYPE(BtPanel, bt_panel, BT, PANEL, GtkBox)

/* `closed` is given `data` once the panel is done with the content. */
void bt_panel_open(BtPanel *self, BtEditor *editor, const char *title, GtkWidget *content,
                   GDestroyNotify closed, void *data);
/* Apply waits until the trial is ready. A fraction under 1 shows as progress. */
void bt_panel_set_status(BtPanel *self, const char *text, double fraction);
/* Shows why there is nothing to apply. */
void bt_panel_set_failure(BtPanel *self, const char *text);
/* Drops any trial under way and starts this one, whose `done` is given the panel's `data`. If it
 * takes a while, the panel says `doing` and shows its progress. */
void bt_panel_try(BtPanel *self, const BtJobClass *klass, void *trial, const char *doing);
/* Closes it and keeps the edit, as soon as the trial is ready. */
void bt_panel_apply(BtPanel *self);
void bt_panel_close(BtPanel *self, bool keep);
bool bt_panel_is_open(BtPanel *self);
bool bt_panel_handle_key(BtPanel *self, guint keyval);

void bt_simplify_panel_open(BtPanel *panel, BtEditor *editor);
void bt_fair_panel_open(BtPanel *panel, BtEditor *editor);
void bt_formula_panel_open(BtPanel *panel, BtEditor *editor);
void bt_blend_panel_open(BtPanel *panel, BtEditor *editor);
void bt_trace_panel_open(BtPanel *panel, BtEditor *editor);
