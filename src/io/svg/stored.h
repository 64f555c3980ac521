/* Batten's editing data in an SVG. It counts only while it still is what one sees. */
#pragma once

#include "io/svg/capture.h"
#include "io/svg/xml.h"
#include "render/svg/writer.h"

/* The shape that a path element carries, or NULL. `map` takes the element's user space to the page.
 * Another program may have respelled the path data, as long as it stayed within `tolerance`. */
BtDrawing *bt_svg_stored_path(const BtXmlNode *path, BtAffine map, double tolerance);
/* The same for the group that holds a stroke of varying width. */
BtDrawing *bt_svg_stored_outline(const BtXmlNode *group, BtAffine map);

/* What links a live boolean with the elements of its operands; see rewrite/operands.c. */
#define BT_OPERANDS_ROLE "operands"
#define BT_OPERAND_KEY "batten:operand"
#define BT_OPERAND_KEYS "batten:operands"
/* A positive number, or 0 for a text that is no key. */
int bt_svg_parse_operand_key(const char *text);
/* Gives the operands in a drawing that has just been read the elements that were kept for them. */
void bt_svg_link_operands(const BtXml *xml, BtDrawing *drawing);

/* The attribute that lists the filters, masks, markers and patterns of a boolean's operands, which
 * are counted from 1 in painting order: "1 filter url(#a);3 fill url(#b)". */
#define BT_OPERAND_EFFECTS "batten:operand-effects"
/* Its value, or NULL if there are none. Adds the definitions that it refers to. */
char *bt_svg_list_operand_effects(const BtDrawing *drawing, const BtNode *boolean, GPtrArray *defs);
/* Gives them back to the operands of a boolean that has just been read from `element`. */
void bt_svg_restore_operand_effects(BtCapture *capture, const BtXmlNode *element,
                                    BtDrawing *drawing, int boolean);

/* Whether an interval's shape owes nothing to its neighbours, its pace or its points' types. */
bool bt_interval_is_settled(const BtCurve *curve, int interval);
/* The data that a shape needs to reopen the same from `data`, or NULL if it needs none. A literal
 * writer rounds it as it does the path data, and lets pass what shows in no curve. */
char *bt_svg_editing_data(const BtSvgWriter *writer, const BtNode *shape, BtAffine space,
                          const char *data);
/* A short digest of path data, by which the reader knows that it is as it was written. */
char *bt_svg_digest(const char *data);
/* For a BtSvgWriter: all of Batten's own attributes. */
void bt_svg_annotate(BtSvgWriter *writer, const BtNode *node, BtAffine space, const char *data);
