/* A small picture of part of a drawing, painted off the main thread. */
#pragma once

#include "doc/drawing.h"

#include <gtk/gtk.h>

#define BT_TYPE_PREVIEW (bt_preview_get_type())
G_DECLARE_FINAL_TYPE(BtPreview, bt_preview, BT, PREVIEW, GtkWidget)

/* Keeps a snapshot of the drawing, which may be NULL. No background shows as a chequerboard. */
void bt_preview_show(BtPreview *self, const BtDrawing *drawing, BtBox area, BtPaint background);
