/* Scripted gestures on an editor with no window. The view is at true size, so places are pixels. */
#pragma once

#include "support.h"
#include "tools/commands/command.h"
#include "tools/fields/field.h"
#include "tools/toolbox/toolbox.h"

/* Takes the curve, which may be NULL. Snapping is off. */
BtEditor *editor_with(BtCurve *curve);

/* The same on the text of an SVG. */
BtEditor *editor_on(const char *svg);

void hover(BtEditor *editor, BtVec at, BtModifiers modifiers);
void press(BtEditor *editor, BtVec at, BtModifiers modifiers);
void click(BtEditor *editor, BtVec at, BtModifiers modifiers);
void double_click(BtEditor *editor, BtVec at);
/* In several moves. `hold` leaves the button down. */
void hold(BtEditor *editor, BtVec from, BtVec to, BtModifiers modifiers);
void drag(BtEditor *editor, BtVec from, BtVec to, BtModifiers modifiers);

/* Both must succeed. */
void run(BtEditor *editor, const char *command);
void set_field(BtEditor *editor, const char *name, double number);
/* Of the selection, with its upper left corner as the anchor. */
void set_left(BtEditor *editor, double x);
double get_field(BtEditor *editor, const char *name);

/* Where a control of the selection is. */
BtVec control_at(BtEditor *editor, BtHitKind kind, int index, int detail);
/* How many steps can be undone. Undoing them all and redoing them must change nothing. */
int count_steps(BtEditor *editor);

static inline const BtCurve *curve_at(const BtEditor *editor, int shape)
{
    return curve_in(bt_editor_drawing(editor), shape);
}

static inline BtVec place_at(const BtEditor *editor, double u)
{
    return bt_curve_eval(curve_at(editor, 0), u).p;
}

static inline int count_shapes(const BtEditor *editor)
{
    return count_leaves(bt_editor_drawing(editor));
}
