/* The small changes that simplify a chain, and the prices that say which chains are simple.
 *
 * A move only proposes new links, roughly in place. simplify.c adjusts them and keeps them if the
 * energy falls. The prices stand for a designer's taste: few points, lines and arcs before cubics,
 * level and upright directions, points at extrema, and no corner so slight that it looks a mistake.
 */
#pragma once

#include "ops/trace/fit/link.h"

/* The most that a kink costs, as a share of the job's price. */
#define BT_KINK_PRICE 1.5
/* Pixels. A step shorter than this is the picture's noise, and is worth that error to be rid of. */
#define BT_LEAST_STEP 0.7

typedef struct {
    const BtChainJob *job;
    const BtLink *before, *link, *after; /* A neighbour is NULL where there is none. */
    /* The proposal: `n_new` links in place of `n_old`, from `before` (-1) or `link` (0) on. */
    BtLink made[2];
    int from, n_old, n_new;
} BtMove;

typedef struct {
    /* Fills in the proposal, or gives false if the move does not apply there. */
    bool (*propose)(BtMove *self, int argument);
    int argument;
    double most_gain; /* About the most that it can gain, in prices. */
} BtMoveClass;

#define BT_N_MOVES 17
/* In the order in which they are tried. */
extern const BtMoveClass bt_moves[BT_N_MOVES];

/* Whether a link is a tiny jog between two others. */
bool bt_link_is_step(const BtLink *link);
/* The price of a link and of the joint at its start, as a share of the job's. `before` may be NULL.
 */
double bt_link_price(const BtLink *before, const BtLink *link);
