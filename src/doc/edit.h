/* The edits that a step is made of. Each records only what differs, and nothing if nothing does. */
#pragma once

#include "doc/document.h"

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

/* These take their own references. */
void bt_document_splice_curves(BtDocument *self, int shape, int at, int removed,
                               BtCurve *const *curves, int added);
void bt_document_splice_shapes(BtDocument *self, int at, int removed, BtShape *const *shapes,
                               int added);
/* Puts a shape on top, and gives its index. */
int bt_document_add_shape(BtDocument *self, BtShape *shape);
/* Removes the shape too, if this was its only curve. */
void bt_document_remove_curve(BtDocument *self, BtCurveRef ref);

void bt_document_set_props(BtDocument *self, int shape, const BtShapeProps *props);
/* Gives a shape the curves and properties of another. */
void bt_document_set_shape(BtDocument *self, int index, const BtShape *shape);
void bt_document_set_page(BtDocument *self, const BtPage *page);
