/* Tells a file's format by its content. */
#pragma once

#include "io/format.h"

/* The format that the content shows, or NULL if it has no mark of one, as a point list has none.
 * For a picture or for another program's file, this is a format whose reader only fails, with the
 * name of what the file is and what to bring instead. */
const BtFormat *bt_identify(const BtInput *input);
