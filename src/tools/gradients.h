/* The gradient that the gradient tool and the inspector work on: the fill's or the stroke's, of the
 * first selected node that has one. Changes need an open step. */
#pragma once

#include "tools/editor.h"

/* BT_NO_NODE, or NULL, if there is none. */
int bt_editor_gradient_node(const BtEditor *editor);
const BtGradient *bt_editor_gradient(const BtEditor *editor);
bool bt_editor_gradient_is_stroke(const BtEditor *editor);
/* The index of its current stop. */
int bt_editor_stop(const BtEditor *editor);
/* From the gradient to the page. */
BtAffine bt_editor_gradient_map(const BtEditor *editor);

/* These take the gradient, which may be NULL for a plain colour. */
void bt_editor_set_gradient(BtEditor *editor, BtGradient *gradient);
void bt_set_node_gradient(BtEditor *editor, int id, bool stroke, BtGradient *gradient);
/* Maps it on the page. */
void bt_editor_transform_gradient(BtEditor *editor, BtAffine map);
void bt_editor_add_stop(BtEditor *editor, double offset);
/* The last but one leaves a plain colour. */
void bt_editor_remove_stop(BtEditor *editor);
/* It stops at its neighbours. */
void bt_editor_move_stop(BtEditor *editor, double offset);

/* A gradient across the box, with the paint's own stops or else from its colour to nothing. */
BtGradient *bt_gradient_for(BtPaint paint, bool radial);
