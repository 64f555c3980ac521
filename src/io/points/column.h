/* Reads the numbers down one column, where each depends on those above: units are converted to the
 * column's first, and dates and times count from its first. */
#pragma once

#include "io/points/table.h"

/* Zero-initialised but for `index` is ready. */
typedef struct {
    int index;
    char unit[BT_SUFFIX_SIZE]; /* of the first number */
    int count, bracketed, negative;
    bool warned;
    double origin, last; /* of dates and times */
} BtColumn;

/* As bt_table_read(). A date comes as days, and a time alone as seconds. */
bool bt_column_read(BtColumn *self, const BtTable *table, const BtRow *row, int line, BtCell *cell,
                    GError **error);
/* Warns of what only the whole column shows. */
void bt_column_finish(const BtColumn *self, const BtTable *table);
