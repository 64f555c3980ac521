/* Where a dash pattern is on, by distance along a curve. */
#pragma once

#include <stdbool.h>

#define BT_MAX_DASHES 32

typedef struct {
    int count; /* 0 for a solid line */
    double lengths[BT_MAX_DASHES];
    double offset;
} BtDashes;

typedef void (*BtDashFunc)(double from, double to, void *data);

/* The length after which on and off repeat. Zero means solid. */
double bt_dashes_period(const BtDashes *self);
/* The share of the line that is covered, if caps add `caps` to the length of each dash. */
double bt_dashes_coverage(const BtDashes *self, double caps);
/* Reports the dashes between two distances, cut to them. The period must not be zero. */
void bt_dashes_foreach(const BtDashes *self, double from, double to, BtDashFunc func, void *data);
