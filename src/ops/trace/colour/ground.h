/* Tells a dark frame from a dark ground.
 *
 * The paper is usually the colour of the picture's border. But a border is also dark where there is
 * a frame, where the scanner saw past the sheet, and where artwork bleeds off the edge. In those
 * cases a lighter colour is the paper, and it gives itself away by how it is laid out. */
#pragma once

#include "ops/trace/bitmap.h"

/* Levels of luma by which a colour must be lighter than the border to take its place as paper. */
#define BT_GROUND_CONTRAST 40

typedef enum {
    BT_PROBE_OTHER,
    BT_PROBE_BORDER, /* The colour that most of the border has. */
    BT_PROBE_LIGHT   /* The commonest of the colours that are lighter than that. */
} BtProbe;

/* Evenly spaced probes of a whole picture, row by row. */
typedef struct {
    const guint8 *probes; /* BtProbes */
    int columns, rows;
    BtShade light;
} BtGroundSurvey;

/* Whether the light colour is the paper, and the border's colour therefore an ink. */
bool bt_ground_is_light(const BtGroundSurvey *self);
