/* One element of a text, for the files that parse it. */
#pragma once

#include "io/svg/text/parse.h"

typedef struct {
    BtXmlNode *node;
    const char *values[BT_CSS_N_PROPERTIES];
    BtSvgStyle style;
    double outer_size;   /* the font size of its parent */
    double word_spacing; /* in user units, as it is inherited */
    BtBaseline baseline;
    int span;
} BtTextElement;

/* element.c */
/* Gives a span every inherited property as the element has it, and those others that it sets. */
BtTextGaps bt_text_element_read(BtTextElement *self, BtTextSpan *span);
/* The numbers of a list attribute, or NULL if it has none. */
GArray *bt_text_element_list(const BtTextElement *self, BtTextProperty property);
bool bt_text_element_is_vertical(const BtTextElement *self);
/* The distance between lines that line-height asks for, in sizes, or `otherwise`. */
double bt_text_element_line_spacing(const BtTextElement *self, double otherwise);
/* Gives a span the path of a textPath, and the place on it. False if there is no such path. */
bool bt_text_element_read_path(const BtTextElement *self, const BtSvgTextSource *source,
                               BtTextSpan *span, size_t *work);

/* reduce.c */
/* Takes spans that each set everything, with their parents, and leaves in each only what differs
 * from its parent. What all the letters share goes to the whole text: to the first span, to the
 * spec's fields and to result->style. `used` tells which spans have letters of their own. The
 * caller frees the spec's family. */
void bt_text_reduce(BtTextSpec *spec, const bool *used, BtSvgText *result);
