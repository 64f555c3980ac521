/* Writes a drawing as its source file with the edits made in it.
 *
 * The tree is the truth, and the source only remembers the spelling. The source is read again and
 * compared with the tree, and what differs is patched. The result is then read and compared in its
 * turn, since style sheets, inheritance and clones can all defeat a patch; each that fails is made
 * stronger, and at last the element is written afresh. */
#pragma once

#include "io/format.h"

typedef enum {
    BT_REWRITE_DONE,
    BT_REWRITE_IMPOSSIBLE, /* nothing was written, and there is no error */
    BT_REWRITE_FAILED
} BtRewriteResult;

BtRewriteResult bt_svg_rewrite(GString *bytes, const BtDrawing *drawing,
                               const BtWriteOptions *options, GError **error);
