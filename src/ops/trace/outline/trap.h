/* Stacks the inks, and lets each run on a little under those above it.
 *
 * Two shapes that only abut let the paper shine through as a hairline, since each covers only a
 * part of the pixels between them. Printers call the remedy trapping. An edge that is hidden in
 * this way need not be exact, so its samples are trusted less, and it takes fewer points. */
#pragma once

#include "ops/trace/colour/separation.h"
#include "ops/trace/track.h"

/* Lists the inks from the lowest up. They keep their order, except that one whose outline runs on
 * where another's ends against it goes above, and so stays whole. */
void bt_separation_stack(const BtSeparation *self, int n_inks, int order[BT_MAX_INKS]);
/* Moves an ink's edges out a little wherever a higher ink will cover them, and drops the holes that
 * higher inks fill. It works on the tracks from `first` on, which are all of one ink. `higher` has
 * a bit for each ink. */
void bt_tracks_trap(GArray *tracks, guint first, const BtSeparation *separation, guint32 higher);
