/* The values that the inspector shows and edits, apart from any widget. */
#pragma once

#include "tools/editor.h"

#include <glib/gi18n.h>

typedef enum {
    BT_FIELD_NUMBER,
    BT_FIELD_WHOLE,
    BT_FIELD_LENGTH, /* in the page's unit; another may be typed */
    BT_FIELD_SLIDER,
    BT_FIELD_TOGGLE,
    BT_FIELD_CHOICE,
    BT_FIELD_PAINT,
    BT_FIELD_TEXT,
    BT_FIELD_FONT, /* a family, in the text */
    BT_FIELD_NOTE, /* text that cannot be changed */
} BtFieldKind;

typedef struct {
    double number;
    double least; /* if not 0, where a slider starts for this selection */
    BtPaint paint;
    char text[2048];
    /* The selected things differ. Setting a paint that is still mixed only turns it on or off. */
    bool mixed;
    bool partly_on;  /* some have the paint, and some have none */
    bool passing;    /* it is set at one move of a drag, where speed matters and messages do not */
    const char *why; /* it does not apply just now; translated */
} BtValue;

typedef struct BtField BtField;

struct BtField {
    const char *name;
    const char *label; /* translatable; also the undo step's name */
    BtFieldKind kind;
    /* False if the field is not to be shown. */
    bool (*get)(BtEditor *editor, const BtField *field, BtValue *value);
    /* Runs inside an open step. */
    void (*set)(BtEditor *editor, const BtField *field, const BtValue *value);
    int argument;
    double min, max;
    double step;             /* of a slider */
    const BtChoice *choices; /* max + 1 of them */
    const char *unit; /* a sign that follows the number, or an example of the text; "" for a slider
                         whose number means nothing */
    /* If set, it shares a row with the field after it, under this translatable title, which may be
     * empty. */
    const char *pair;
    const char *tag; /* a short label before it, in place of the row's; translatable */
    /* Reading it takes long for a large selection, so during a drag that is done less often. */
    bool costly;
    /* Of a slider, or NULL: does the part of `set` that shows most, at a cost that follows the
     * screen. False, with nothing done, if all of it is quick enough. */
    bool (*preview)(BtEditor *editor, double number);
};

/* Each ends with an empty entry. */
extern const BtField bt_point_fields[], bt_tension_fields[], bt_shape_fields[], bt_style_fields[],
    bt_page_fields[], bt_option_fields[], bt_placement_fields[], bt_gradient_fields[],
    bt_text_fields[], bt_effect_fields[];
/* Has one for each parameter of any scheme. */
const BtField *bt_curve_fields(void);
/* Each of the tables above in turn, and NULL after the last. */
const BtField *bt_field_table(guint index);

const BtField *bt_field_find(const char *name);
bool bt_field_get(const BtField *self, BtEditor *editor, BtValue *value);
/* With its number brought into range. */
BtValue bt_field_constrain(const BtField *self, BtValue value);
/* As one undo step, with the number brought into range. */
bool bt_field_set(const BtField *self, BtEditor *editor, BtValue value);

/* What the selected curves have, or with none selected what the next one will get. */
const BtCurveSettings *bt_editor_shown_settings(const BtEditor *editor);
bool bt_editor_has_mixed_schemes(const BtEditor *editor);
void bt_editor_set_scheme(BtEditor *editor, const BtScheme *scheme);
/* A reference image that fills the page, or none for NULL. */
void bt_editor_set_reference(BtEditor *editor, BtImage *image);

/* Adds a number to the list in the text. */
void bt_value_append(BtValue *self, double number);

/* Takes in one more of the selected things' values. `count` starts at 0. */
static inline void bt_value_merge(BtValue *self, double number, int *count)
{
    self->mixed |= *count > 0 && number != self->number;
    self->number = (*count)++ ? self->number : number;
}
