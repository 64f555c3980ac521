/* Places on the curves, as rows of curve,u,x,y. */
#pragma once

#include "io/format.h"

/* At u = 0, 1/per, and so on to the end of each visible curve. */
void bt_csv_write_samples(BtOutput *output, const BtDrawing *drawing, int per);
