/* Asks how to export, with a preview. */
#pragma once

#include "io/format.h"

#include <adwaita.h>

typedef void (*BtExportChosenFunc)(GtkWindow *parent, const BtFormat *format,
                                   const BtWriteOptions *options);

void bt_export_dialog_show(GtkWindow *parent, const BtDrawing *drawing, const BtFormat *format,
                           const BtWriteOptions *options, BtExportChosenFunc chosen);
