/* Asks how to export, with a preview. */
#pragma once

#include "io/export-set.h"

#include <adwaita.h>

typedef void (*BtExportChosenFunc)(GtkWindow *parent, const BtExportSet *set);

void bt_export_dialog_show(GtkWindow *parent, const BtDrawing *drawing, const BtExportSet *set,
                           BtExportChosenFunc chosen);
