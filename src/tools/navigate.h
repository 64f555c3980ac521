/* The keys that work in every tool: arrows nudge, Tab moves on, Escape lets go. */
#pragma once

#include "tools/editor.h"

/* A round length that suits the page's size. */
double bt_page_nudge(const BtPage *page);

bool bt_navigate_key(BtEditor *editor, BtKey key, BtModifiers modifiers);
/* How far an arrow key moves things: 1, or 10 with Shift, in tenths for large units. */
BtVec bt_nudge_for(const BtEditor *editor, BtKey key, BtModifiers modifiers);
/* Pans if the place is out of sight. */
void bt_editor_reveal(BtEditor *editor, BtVec place);
/* Selects the next node of the same group that can be edited, or with -1 the one before. */
void bt_select_next_shape(BtEditor *editor, int direction);
