/* The cascade: which value each property has on an element, from its attributes, the style sheets
 * and its style attribute. */
#pragma once

#include "io/svg/properties.h"
#include "io/svg/xml.h"

typedef struct BtCss BtCss;

/* Reads every style element of the tree. */
BtCss *bt_css_new(const BtXml *xml);
void bt_css_free(BtCss *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BtCss, bt_css_free)

/* Fills in the winning value of each property, or NULL, as bt_css_check_value() spells it. As in a
 * browser, a value that is not valid gives way to the one before it. The strings live as long as
 * the tree. */
void bt_css_cascade(BtCss *self, BtXmlNode *node, const char *values[BT_CSS_N_PROPERTIES]);
/* Whether the element gives any custom property a value. */
bool bt_css_sets_variables(BtCss *self, BtXmlNode *node);
/* How many rules and imports were beyond this reader, and values that had no fallback. */
int bt_css_count_unread(const BtCss *self);
/* Whether matching has taken more steps than any real drawing needs. */
bool bt_css_is_exhausted(const BtCss *self);
