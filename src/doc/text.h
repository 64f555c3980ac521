/* A text: its words, the font that they have unless a span says otherwise, and those spans.
 * render/text.h lays it out. */
#pragma once

#include "doc/text/span.h"

/* In bytes. */
#define BT_MAX_TEXT 100000
#define BT_MAX_LINE 2000
#define BT_MAX_SPANS 10000
/* Of spans within each other. */
#define BT_MAX_SPAN_DEPTH 256

/* A plain value, which borrows what it points to. Lengths are in user space. */
typedef struct {
    /* A \n starts a line, `line_spacing` below the start of the last one. If a span gives the
     * letter after it an x, that letter is placed just as SVG would place it without the \n. */
    const char *words;
    const char *family; /* a list, as in CSS */
    BtVec origin;       /* where the first line's baseline is anchored */
    double size;
    int weight;
    bool italic;
    BtAlign align;
    double letter_spacing;
    double line_spacing; /* in sizes */
    /* BtTextSpans, or NULL for a text in one style. The first holds the further properties of the
     * whole text, but no paints. The others follow as the start tags of nested elements would. */
    GArray *spans;
} BtTextSpec;

/* Immutable and reference counted. Its spec always has at least the first span. */
typedef struct {
    BtTextSpec spec;
    BtBox box; /* of its letters' cells */
    BtBox ink;
    void *layout; /* its setter's own */
    GDestroyNotify free_layout;
} BtText;

BtTextSpec bt_text_spec_default(void);
/* The value of any inherited property for the text as a whole. */
BtTextValue bt_text_spec_get(const BtTextSpec *self, BtTextProperty property);
/* Sets one of the first BT_N_TEXT_FIELDS properties, borrowing a string. */
void bt_text_spec_set(BtTextSpec *self, BtTextProperty property, BtTextValue value);
/* Whether the words keep the limits on bytes. */
bool bt_text_fits(const char *words);
/* A list of its own with the spec's spans, of which there is at least the first. */
GArray *bt_text_copy_spans(const BtTextSpec *spec);

/* Not yet laid out. The spans must nest, and must start and end between characters. */
BtText *bt_text_new(const BtTextSpec *spec);
BtText *bt_text_ref(BtText *self);
void bt_text_unref(BtText *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BtText, bt_text_unref)
/* Either may be NULL. */
bool bt_text_equal(const BtText *a, const BtText *b);

static inline int bt_text_n_spans(const BtText *self)
{
    return (int)self->spec.spans->len;
}

static inline const BtTextSpan *bt_text_span(const BtText *self, int index)
{
    return bt_spans_at(self->spec.spans, index);
}

/* Whether the spec's fields say all that there is to it. */
static inline bool bt_text_is_simple(const BtText *self)
{
    return bt_text_n_spans(self) == 1 && !bt_text_span(self, 0)->given;
}

/* The innermost span that holds the byte at a position. */
int bt_text_span_at(const BtText *self, int position);
/* Whether the byte at a position is in a span that follows a path. */
bool bt_text_is_on_path(const BtText *self, int position);
/* For each span, whether it has characters outside the spans in it, so that its style shows. */
bool *bt_text_find_used_spans(const BtText *self);
/* The value of an inherited property in a span. */
BtTextValue bt_text_value(const BtText *self, int span, BtTextProperty property);
/* How a span is painted in a node with this style and matrix. The result borrows its paints, has
 * the pen in page units, and has the span's own opacity in the place of the node's. */
BtStyle bt_text_span_style(const BtText *self, int span, const BtStyle *style, BtAffine matrix);
/* As bt_style_radius(), for the widest stroke of any span. */
double bt_text_stroke_radius(const BtText *self, const BtStyle *style, BtAffine matrix);
