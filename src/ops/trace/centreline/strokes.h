/* The strokes of a pen or a pencil, from what they left on the paper. */
#pragma once

#include "ops/trace/colour/separation.h"
#include "ops/trace/track.h"

/* Adds the centrelines of an ink, with their widths. Those that cover less than `speck` square
 * pixels are left out. Where the ink is `grainy`, fainter pixels count, and small gaps are bridged.
 */
void bt_separation_find_strokes(const BtSeparation *self, int ink, bool grainy, double speck,
                                GArray *tracks, BtProgress *progress);

/* centre.c */

/* How far ink reaches from a place in one direction, up to a limit. */
double bt_ink_run(const BtSeparation *self, int ink, BtVec from, BtVec direction, double limit);
/* Moves a track's samples to the middle of the ink, and gives them its width. `radius` is about
 * half of that. An end that is a tip goes to the centre of its cap. */
void bt_track_centre(const BtTrack *self, const BtSeparation *separation, double radius,
                     const bool tips[2]);
