/* Makes outlines of the loose lines and arcs that CAD files hold, and mends what keeps them from
 * closing: gaps and overshoots too small to see, slivers, and edges that are drawn twice.
 *
 * Outlines that are not in doubt are closed first, so that neighbours which touch keep their own
 * edges. Doubled stretches are then taken out of what is left, and the rest is joined. No end moves
 * by more than a few times the gap that it closes, lines stay lines and arcs stay arcs. */
#pragma once

#include "curve/curve.h"

typedef struct {
    BtCurve *curve; /* as a BtBuilder makes them; the list holds a reference */
    int source;     /* the caller's own. A joined curve gets that of its largest piece. */
    int family;     /* strands of different families are joined only if that closes an outline */
    bool doubled;   /* whether a second copy of it was taken out */
} BtStrand;

/* The tolerance, and counts that each call adds to. */
typedef struct {
    double gap; /* narrower gaps are closed; the other tolerances are shares of this */
    int gaps, slivers, doubles;
    int gaps_left;   /* a little too wide to close; see bt_strands_count_gaps() */
    double widest;   /* of those */
    bool incomplete; /* the curves were too tangled to compare them all */
} BtMending;

/* Ends this near are at one place, and no fault is counted. */
#define BT_WELD_SHARE 0.02
/* Edges this near each other are one, and a shorter edge between long ones is a sliver. */
#define BT_DOUBLE_SHARE 0.25

GArray *bt_strands_new(void);

static inline BtStrand *bt_strand_at(const GArray *strands, guint index)
{
    return &g_array_index(strands, BtStrand, index);
}

/* Adds a strand like the model, and takes over the reference on its curve. */
static inline void bt_strands_add(GArray *strands, const BtStrand *model, BtCurve *curve)
{
    g_array_append_vals(strands, &(BtStrand){curve, model->source, model->family, model->doubled},
                        1);
}

/* All the steps. It gives a new list, as each of them does. */
GArray *bt_strands_mend(const GArray *strands, BtMending *mending);

/* Closes the outlines that are not in doubt, and leaves all other strands as they are. */
GArray *bt_strands_close(const GArray *strands, BtMending *mending);
/* Closes outlines through junctions too, and joins the other strands where just two ends meet. */
GArray *bt_strands_join(const GArray *strands, BtMending *mending);
/* Takes out the stretches of open strands that a longer open one covers, or with `by_closed` those
 * that a closed one covers. It solves the curves. */
GArray *bt_strands_trim_doubles(const GArray *strands, bool by_closed, BtMending *mending);
/* Takes out the closed strands that repeat an earlier one. It solves the curves. */
GArray *bt_strands_drop_repeats(const GArray *strands, BtMending *mending);
/* Counts the pairs of open ends that are so near, for the size of their curves, that they may have
 * been meant to meet. */
void bt_strands_count_gaps(const GArray *strands, BtMending *mending);
