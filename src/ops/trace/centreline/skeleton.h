/* The thin lines that run down the middle of an ink, as a graph. */
#pragma once

#include "geom/vec.h"
#include "ops/trace/colour/separation.h"

typedef struct {
    GArray *places; /* The centres of its pixels as BtVecs, with those of both forks. */
    int forks[2];   /* The numbers of the forks or tips at its ends, or -1 in a plain loop. */
} BtBranch;

/* A list of BtBranches, which frees them. A dot is a branch of one place. */
GArray *bt_separation_skeleton(const BtSeparation *self, int ink, bool grainy, int *n_forks,
                               BtProgress *progress);
