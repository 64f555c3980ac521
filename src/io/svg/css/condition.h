/* The conditions of @media and @supports. A drawing is taken to be shown on a light colour screen.
 */
#pragma once

typedef enum {
    BT_CONDITION_FALSE,
    BT_CONDITION_UNKNOWN, /* It depends on the viewer, as a window's width does. */
    BT_CONDITION_TRUE
} BtCondition;

/* Evaluates a list of media queries, or the condition of @supports. */
BtCondition bt_css_evaluate(const char *text);
