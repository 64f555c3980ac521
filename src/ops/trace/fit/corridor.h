/* The band round an edge that a fitted chain must stay inside.
 *
 * Least squares says nothing about the places where there is no sample. The two sides of a thin
 * line fit their samples almost as well when they run on past its end and meet in a long spike. So
 * every chain is also tested against the edge itself, in both directions: each place on the chain
 * must be near the edge, and each sample of the edge must be near the chain. That bounds their
 * Hausdorff distance by the corridor's radius.
 *
 * There is one exception. A real sharp tip is too thin to cover half of a pixel, so it lies beyond
 * the edge that was found. A chain may leave the corridor where the pixels under it are partly
 * inked, which they never are in a black-and-white picture. */
#pragma once

#include "ops/trace/colour/separation.h"
#include "ops/trace/fit/link.h"

struct BtCorridor {
    const BtTrackSample *samples; /* The whole edge, as a polyline. */
    int count;
    bool closed;
    double radius; /* In pixels. It is doubled along an edge that another ink hides. */
    double slack;  /* Pixels that are added to every distance that is allowed. */
    double room;   /* The factor on each sample's room: 1, or `strict_room`. */
    /* Less than 1 where the samples are exact enough. It is for the long links of the first chain.
     * Links are never added later, so that chain must have one across the end of a thin line. */
    double strict_room;
    /* The picture in which to look for the faint ink of a tip, or NULL to allow no tips. */
    const BtSeparation *separation;
    double faintest; /* The least coverage, out of 255, that is ink and not noise. */
};

/* Whether some links and the samples from `first` up to `end` are each within reach of the other.
 * The indexes may wrap round a closed edge. `before` and `after` are the neighbouring links, which
 * may account for samples near the ends; either may be NULL. */
bool bt_corridor_holds(const BtCorridor *self, const BtLink *links, int n_links,
                       const BtLink *before, const BtLink *after, int first, int end);
