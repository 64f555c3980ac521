/* Turns a table's rows into runs of points, one for each curve. */
#pragma once

#include "io/points/table.h"

/* Derivatives of y by x, by order. NAN where a row gives none. */
typedef struct {
    double of[BT_MAX_ORDER + 1];
} BtSlopes;

typedef struct {
    char *name;
    GArray *points; /* BtPoints */
    GArray *slopes; /* BtSlopes for each point, or NULL */
    int line;       /* of its first point */
    bool closed;
} BtSeries;

typedef struct {
    GPtrArray *all;
    int order;          /* the highest derivative that has a column */
    const BtUnit *unit; /* that the numbers carry, or NULL */
} BtSeriesList;

bool bt_series_list_read(BtSeriesList *self, const BtTable *table, GError **error);
void bt_series_list_clear(BtSeriesList *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(BtSeriesList, bt_series_list_clear)

BtSeries *bt_series_list_add(BtSeriesList *self, const char *name, int line);
/* Rebuilds the list if it is an airfoil in the Selig, Lednicer or MSES layout: lines that are not
 * points go, and each element becomes one closed outline with a sharp trailing edge. */
void bt_series_list_shape_airfoil(BtSeriesList *self, const BtTable *table);

static inline BtPoint *bt_series_point(const BtSeries *self, guint index)
{
    return &g_array_index(self->points, BtPoint, index);
}
