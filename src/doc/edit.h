/* The edits that a step is made of. Each records only what differs, and nothing if nothing does. */
#pragma once

#include "doc/document.h"
#include "doc/transform.h"

void bt_document_splice_points(BtDocument *self, BtCurveRef ref, int at, int removed,
                               const BtPoint *points, int added);
void bt_document_set_point(BtDocument *self, BtCurveRef ref, int index, const BtPoint *point);
void bt_document_set_settings(BtDocument *self, BtCurveRef ref, const BtCurveSettings *settings);
/* Gives a curve the points and settings of another. */
void bt_document_set_curve(BtDocument *self, BtCurveRef ref, const BtCurve *curve);

typedef void (*BtPointFunc)(BtPoint *point, const BtCurve *curve, int index, void *data);
/* Lets `func` change a copy of each point in the set. The curve that it sees is the old one. */
void bt_document_map_points(BtDocument *self, BtCurveRef ref, const BtIndexSet *indices,
                            BtPointFunc func, void *data);

/* Takes its own references. */
void bt_document_splice_curves(BtDocument *self, int shape, int at, int removed,
                               BtCurve *const *curves, int added);

/* Removes the shape too, if this was its only curve. */
void bt_document_remove_curve(BtDocument *self, BtCurveRef ref);

void bt_document_set_props(BtDocument *self, int id, const BtProps *props);
/* Gives a node the curves and properties of another. */
void bt_document_set_node(BtDocument *self, int id, const BtNode *node);
/* Applies one of the functions of transform.h to a node, to all that is in it and to its clip. */
void bt_document_transform_by(BtDocument *self, int id, BtAffine map,
                              BtNodeTransformFunc transform);
/* The same with bt_node_transform(), under which strokes and effects keep their size. */
void bt_document_transform(BtDocument *self, int id, BtAffine map);
void bt_document_set_page(BtDocument *self, const BtPage *page);

/* The tree. A node that is created or detached is loose until it is attached; left loose, it is
 * deleted. Lists of ids are in painting order. Each call makes one pass over a group, so many nodes
 * go best in one. */

/* Takes over a node that has no members, and gives its id. */
int bt_document_create(BtDocument *self, BtNode *node);
/* Creates a copy of a node of any drawing, with all that is in it. */
int bt_document_import_node(BtDocument *self, const BtDrawing *from, int id);
/* Creates copies of all that is in a group of another drawing, and gives the outermost ones' ids.
 */
GArray *bt_document_import(BtDocument *self, const BtDrawing *from, int group);
/* At BT_CLIP_POSITION, one group becomes the parent's clip. */
void bt_document_attach(BtDocument *self, int parent, int position, const int *ids, int count);
/* The same for places that need not be neighbours; see bt_drawing_link(). */
void bt_document_attach_at(BtDocument *self, int parent, const BtPlace *places, int count);
void bt_document_detach(BtDocument *self, const int *ids, int count);
/* Detaches nodes, and any group or clip that this leaves empty, unless it is a layer. */
void bt_document_delete(BtDocument *self, const int *ids, int count);
/* Takes over a node, puts it on top in a group, and gives its id. */
int bt_document_add(BtDocument *self, int group, BtNode *node);
