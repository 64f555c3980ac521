/* A ruler along the canvas, from which guides are pulled. */
#pragma once

#include "app/canvas/canvas.h"

/* Makes a drawing area a ruler. `guides` is the direction of the guides that it gives. */
void bt_ruler_attach(GtkDrawingArea *area, BtCanvas *canvas, BtAxis guides);
/* Redraws it if the view has changed. */
void bt_ruler_refresh(GtkDrawingArea *area);
