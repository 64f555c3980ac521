/* Which of very many selected intervals show most, so that an edit of all can show those first. */
#pragma once

#include "tools/editor.h"

typedef struct {
    BtCurveRef ref;
    BtIndexSet intervals;
} BtProminent;

/* The BtProminents in sight, as many as one frame can edit; or NULL if it can edit all that is
 * selected. */
GArray *bt_list_prominent_intervals(const BtEditor *editor);
