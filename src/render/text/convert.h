/* Puts outlines in the place of a drawing's texts, for work that knows only curves. */
#pragma once

#include "doc/drawing.h"

typedef enum {
    BT_TEXTS_IN_CLIPS,
    BT_TEXTS_ALL
} BtTexts;

/* Each visible text becomes a group of shapes. Letters that overlap are united, so
 * that a machine does not cut through them. The drawing must be solved, and is solved again with
 * its results up to date. False with the job's error. */
bool bt_drawing_convert_texts(BtDrawing *self, BtTexts which, const BtRegionJob *job);
