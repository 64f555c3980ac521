/* Colours and styles that are taken from the document. */
#pragma once

#include "tools/editor.h"

/* The plain colours that are used most, the commonest first. Gives their count. */
int bt_editor_list_colours(const BtEditor *editor, BtColour *colours, int most);
/* What the page shows at a place, with the reference image at full strength. */
BtColour bt_editor_colour_at(const BtEditor *editor, BtVec place);
/* As one step, on the selection and the next new shape: to the fill, or to the stroke if there is
 * only that. `other` takes the other one. */
void bt_editor_apply_colour(BtEditor *editor, BtColour colour, bool other);
