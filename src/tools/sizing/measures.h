/* How long and how large the selected outlines are, as they show. */
#pragma once

#include "tools/editor.h"

typedef struct {
    int points; /* that the selected curves have */
    double length;
    BtBox box;
} BtMeasures;

/* Measures the outlines after their mirrors, radii, booleans and offsets. Hidden shapes and text do
 * not count, and clips do not shorten a length. Only what has changed since the last call is
 * measured again. The document must be solved. */
BtMeasures bt_editor_measure(BtEditor *editor);
