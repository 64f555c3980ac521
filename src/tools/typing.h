/* Typing on the canvas. A run of keys is one undo step. */
#pragma once

#include "tools/editor.h"

/* With the caret at the end. */
void bt_typing_start(BtEditor *editor, int id);
/* A new text, which becomes a node with its first character. */
void bt_typing_start_at(BtEditor *editor, BtVec origin);
void bt_typing_stop(BtEditor *editor);
/* Follows a change of the document, such as an undo. */
void bt_typing_follow(BtEditor *editor);

/* These need typing to be active. *matrix takes the text to the page. */
const BtText *bt_typing_text(const BtEditor *editor, BtAffine *matrix);
/* Replaces the selected text. */
void bt_typing_insert(BtEditor *editor, const char *characters);
char *bt_typing_selected(const BtEditor *editor);
void bt_typing_select_all(BtEditor *editor);
/* Selects the word, or the gap between words, that the letter at a position is in. */
void bt_typing_select_word(BtEditor *editor, int position);
bool bt_typing_key(BtEditor *editor, BtKey key, BtModifiers modifiers);

/* Gives a text node another text. It needs an open step. */
void bt_set_text(BtEditor *editor, int id, BtText *text);
