/* Rows of controls for a table of fields. */
#pragma once

#include "tools/fields/field.h"

#include <gtk/gtk.h>

#define BT_TYPE_FORM (bt_form_get_type())
G_DECLARE_FINAL_TYPE(BtForm, bt_form, BT, FORM, GtkBox)

/* `labels`, if given, keeps the labels of several forms equally wide. */
void bt_form_fill(BtForm *self, BtEditor *editor, const BtField *fields, GtkSizeGroup *labels);
/* Touches only the rows that changed. The form hides itself when none applies. */
void bt_form_refresh(BtForm *self);
/* Puts the keyboard's focus in the entry of the field with that name. */
void bt_form_focus(BtForm *self, const char *name);
