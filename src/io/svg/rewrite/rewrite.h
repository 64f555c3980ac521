/* Saves a drawing that came from an SVG as that same file, with the edits made in it.
 *
 * The problem. The drawing's tree says what the picture is, but the file that it was read from, the
 * *source*, holds much else: comments, ids, style sheets, scripts, other programs' data and its
 * author's spelling. All that was not edited must come through byte for byte.
 *
 * The method is to patch and then check, since style sheets, inheritance and clones can each defeat
 * a patch in ways that are far easier to observe than to predict.
 *
 *  1. The source is read again, and each node of the drawing gets a *plan*: which element it came
 *     from, and which of that element's attributes must change (plan.c, page.c, patch.c).
 *  2. The source is copied with the plans carried out (emit.c).
 *  3. That text is read back and compared with the drawing (verify.c). A patch that did not hold is
 *     made stronger: first an attribute, then a style, then an important style, and at last the
 *     element is written *afresh* from its node (fresh.c). Then step 2 is repeated.
 *
 * The guarantee. A text is returned only once it has read back as the drawing. An ordinary edit
 * takes two readings in all, and a drawing that was not edited gives the source's own bytes. */
#pragma once

#include "io/format.h"

typedef enum {
    BT_REWRITE_DONE,
    BT_REWRITE_IMPOSSIBLE, /* Nothing was written, and no error is set. */
    BT_REWRITE_FAILED
} BtRewriteResult;

/* Appends the file to `bytes`. The drawing must have a source. */
BtRewriteResult bt_svg_rewrite(GString *bytes, const BtDrawing *drawing,
                               const BtWriteOptions *options, GError **error);

/* Lists, for people, what an SVG file holds that a file written afresh would not, as in "2
 * comments; 1 style sheet". Gives NULL if it holds nothing of the kind, or is not XML. */
char *bt_svg_describe_extras(GBytes *file);
