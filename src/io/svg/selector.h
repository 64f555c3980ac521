/* CSS selectors: types, classes, ids, attributes, :first-child, :last-child and :root, joined by
 * any of the four combinators. */
#pragma once

#include "io/svg/xml.h"

typedef struct BtSelector BtSelector;

/* NULL for one that is beyond this reader. */
BtSelector *bt_selector_parse(const char *text);
void bt_selector_free(BtSelector *self);
/* Something that every match has: "#id", ".class", a type, or else "*". */
const char *bt_selector_key(const BtSelector *self);
guint32 bt_selector_specificity(const BtSelector *self);
/* Each element tried takes one of *steps, and nothing matches once they are used up. */
bool bt_selector_matches(const BtSelector *self, const BtXmlNode *node, gint64 *steps);
