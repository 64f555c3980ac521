/* The least-squares curve in a B-spline or Bernstein basis. Time is linear in the data. */
#pragma once

#include "ops/fit/spline.h"

typedef struct {
    BtVec p;
    double u, weight;
    /* From the last correction: the curve's unit tangent at u, or zero, and its distance from p. */
    BtVec tangent;
    double error;
} BtDatum;

/* What holds at one end of an open curve. */
typedef struct {
    bool through;    /* it lies on the end datum */
    bool natural;    /* its second derivative is zero */
    BtVec direction; /* if not zero, its tangent lies along this */
} BtEndCondition;

typedef struct {
    const BtBasis *basis;
    BtDatum *data;
    int count;
    BtEndCondition ends[2];
    BtVec *coefficients; /* the caller's, bt_basis_n_coefficients() of them */
} BtLeastSquares;

/* Work on the data is shared among the cores in blocks of this many. */
#define BT_DATA_BLOCK 4096

static inline int bt_count_data_blocks(int count)
{
    return (count + BT_DATA_BLOCK - 1) / BT_DATA_BLOCK;
}

/* The data are in the order of u. Where a datum has a tangent, an error along it counts for little,
 * which makes correction converge in a few rounds. False if the data leave the curve undetermined.
 */
bool bt_least_squares_solve(BtLeastSquares *self);
/* Moves each u to the nearest place, in order. Gives the greatest error. */
double bt_least_squares_correct(BtLeastSquares *self);
/* Lawson's step: more weight where the error is large, which leads toward the least greatest one.
 */
void bt_least_squares_reweight(BtLeastSquares *self);
