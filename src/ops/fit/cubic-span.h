/* How much of a polyline one cubic can cover. */
#pragma once

#include "ops/fit/cubic-fit.h"

/* Fits a cubic from the job's first sample over as many of the `available` edges as it can, and
 * gives their number, or 0. With `free_ends`, an end short of the last sample may turn. */
int bt_cubic_fit_longest(BtCubicFit job, bool free_ends, int available, int guess, BtCubic *cubic);
