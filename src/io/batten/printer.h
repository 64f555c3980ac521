/* Prints JSON as a .batten file lays it out. */
#pragma once

#include "io/batten/json.h"
#include "io/output.h"

typedef struct {
    BtOutput *output;
    GString *text;
    BtProgress *progress;
    size_t size; /* drained so far */
    int level;   /* the indentation of the node being written */
    /* On one line and without the noise of arithmetic, for an SVG attribute. Lengths then get
     * `decimals`, unless that is BT_EXACT. */
    bool compact;
    int decimals;
} BtPrinter;

/* Starts an item of the innermost list or object, on a new line if `indent` is not 0. */
void bt_print_item(BtPrinter *self, int indent);
void bt_print_key_at(BtPrinter *self, int indent, const char *name);
void bt_print_key(BtPrinter *self, const char *name);
void bt_print(BtPrinter *self, const char *literal);
void bt_print_numbers(BtPrinter *self, const double *values, int count);
void bt_print_vector(BtPrinter *self, BtVec v);
void bt_print_base64(BtPrinter *self, GBytes *bytes);
/* Passes a full buffer on. */
void bt_printer_drain(BtPrinter *self);

/* Whole members, left out if they have the default. NAN as the default prints a number always. */
void bt_print_number(BtPrinter *self, const char *name, double value, double unless);
void bt_print_length(BtPrinter *self, const char *name, double value);
void bt_print_string(BtPrinter *self, const char *name, const char *value, const char *unless);
void bt_print_flag(BtPrinter *self, const char *name, bool value);
void bt_print_box(BtPrinter *self, BtBox box);
void bt_print_matrix(BtPrinter *self, BtAffine m);

/* write.c */
void bt_print_curve(BtPrinter *self, const BtCurve *curve);
/* A colour that is `unless` is left out. If that is NULL, a paint that is off is left out. */
void bt_print_paint(BtPrinter *self, const char *name, const char *opacity, BtPaint paint,
                    const char *unless);
void bt_print_pen(BtPrinter *self, const BtPen *pen, double usual_width);

/* write-content.c */
void bt_print_gradient(BtPrinter *self, const char *name, const BtGradient *gradient);
/* The value for a text, an image or a foreign node. */
void bt_print_content(BtPrinter *self, const BtProps *props);
void bt_print_source(BtPrinter *self, GBytes *source);
