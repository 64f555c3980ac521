/* Trapping: two shapes that only abut let the paper shine through as a hairline. */
#pragma once

#include "ops/trace/edges.h"

/* Lists the inks from the lowest up. They keep their order, except that one whose outline runs on
 * where another's ends against it goes above, and so stays whole. */
void bt_separation_stack(const BtSeparation *self, int n_inks, int order[BT_MAX_INKS]);
/* Moves an ink's edges out a little wherever a higher ink will cover them, and drops the holes that
 * higher inks fill. It works on the tracks from `first` on, which are all of one ink. `higher` has
 * a bit for each ink. */
void bt_tracks_trap(GArray *tracks, guint first, const BtSeparation *separation, guint32 higher);
