/* Makes a live boolean of the selection. */
#pragma once

#include "tools/editor.h"

/* Clipped shapes count as what shows of them, and open lines stay outside the boolean. A boolean
 * that is selected alone only changes its kind. It needs an open step and a selected shape. */
void bt_editor_combine(BtEditor *editor, int boolean);
