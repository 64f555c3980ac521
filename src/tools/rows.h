/* A drawing's tree as the rows of a list: the topmost first, and each node before what is in it. A
 * clip's shapes come before the members of what they clip. */
#pragma once

#include "doc/selection.h"

typedef struct {
    int id, depth;
    bool in_clip;
} BtRow;

/* Zero-initialised is empty. */
typedef struct {
    BtRow *rows;
    int count;
    BtIndexSet open; /* the nodes whose content is shown */

    /*< private >*/
    int *row_of; /* by id */
    int n_ids;
} BtRows;

void bt_rows_clear(BtRows *self);
/* After the tree or `open` has changed. */
void bt_rows_update(BtRows *self, const BtDrawing *drawing);
/* Opens what is around some nodes. True if that needs an update. */
bool bt_rows_reveal(BtRows *self, const BtDrawing *drawing, const BtIndexSet *ids);
/* Or -1. */
int bt_rows_find(const BtRows *self, int id);

static inline bool bt_node_has_rows(const BtNode *node)
{
    return bt_node_n_members(node) > 0 || node->clip != BT_NO_NODE;
}
