/* What is amiss with a file's texts, gathered so that each thing is said once. */
#pragma once

#include "io/svg/text/parse.h"

BtTextNotes *bt_text_notes_new(void);
BtTextNotes *bt_text_notes_ref(BtTextNotes *self);
void bt_text_notes_unref(BtTextNotes *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BtTextNotes, bt_text_notes_unref)

void bt_text_notes_add(BtTextNotes *self, const BtSvgText *text);
/* Warns of missing fonts and characters, and of the gaps. `xml` is the file, which may carry fonts
 * of its own, or NULL. */
void bt_text_notes_warn(const BtTextNotes *self, const BtInput *input, const BtXml *xml);
