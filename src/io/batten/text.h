/* A text and its spans in a .batten file. */
#pragma once

#include "io/batten/content.h"
#include "io/batten/printer.h"

/* The text's curves are left in page coordinates, until its node's matrix is known. */
BtKeyResult bt_read_text(BtMember m, BtLibrary *library, BtText **text);
/* Finishes a node's text once all its keys have been read, and makes a text of version 2's markup.
 * Gives whether the node is a text. */
bool bt_finish_text(BtProps *props, BtLibrary *library, int version);
/* Names the fonts that a drawing's visible texts need and that are not installed. */
void bt_warn_of_missing_fonts(const BtInput *input, const BtDrawing *drawing, BtLibrary *library);

/* The members of a text's object. */
void bt_print_text(BtPrinter *self, const BtProps *props);
