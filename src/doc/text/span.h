/* A span is a stretch of a text's words with properties of its own, like SVG's tspan. Each property
 * is a row of one table, over which comparing, scaling, reading and writing are written once. */
#pragma once

#include "doc/style.h"

#define BT_MIN_FONT_SIZE 1e-6

typedef enum {
    /* A BtTextSpec has these in fields of its own. */
    BT_TEXT_FAMILY,
    BT_TEXT_SIZE,
    BT_TEXT_WEIGHT,
    BT_TEXT_ITALIC,
    BT_TEXT_ALIGN,
    BT_TEXT_LETTER_SPACING,

    BT_TEXT_WORD_SPACING,
    BT_TEXT_STRETCH, /* as a percentage */
    BT_TEXT_SMALL_CAPS,
    BT_TEXT_FEATURES,   /* as in CSS's font-feature-settings */
    BT_TEXT_VARIATIONS, /* as in font-variation-settings */
    BT_TEXT_CASE,
    BT_TEXT_DIRECTION,
    BT_TEXT_WRITING_MODE,
    BT_TEXT_ORIENTATION,
    BT_TEXT_BASELINE,
    BT_TEXT_HIDDEN,
    BT_TEXT_BIDI,
    BT_TEXT_SHIFT, /* of the baseline, upward */
    BT_TEXT_DECORATION,
    BT_TEXT_OPACITY,
    BT_TEXT_LENGTH, /* that the span is fitted to, unless it is 0 */
    BT_TEXT_STRETCH_GLYPHS,
    /* These lists have a number for each of the span's first characters, not counting line ends. */
    BT_TEXT_X,
    BT_TEXT_Y,
    BT_TEXT_DX,
    BT_TEXT_DY,
    BT_TEXT_ROTATE, /* in degrees; the last number serves for the rest */
    BT_TEXT_ALONG,  /* the curves that the letters stand on */
    BT_TEXT_START,  /* the anchor's place on them, as a share of their length */
    BT_N_TEXT_PROPERTIES
} BtTextProperty;

#define BT_N_TEXT_FIELDS (BT_TEXT_LETTER_SPACING + 1)

/* The values of the keyword properties. */

typedef enum {
    BT_ALIGN_START,
    BT_ALIGN_MIDDLE,
    BT_ALIGN_END
} BtAlign;

/* SVG's keywords, by enumerator; NULL-terminated. */
extern const char *const bt_align_names[];

typedef enum {
    BT_CASE_AS_TYPED,
    BT_CASE_UPPER,
    BT_CASE_LOWER,
    BT_CASE_CAPITALS
} BtTextCase;

typedef enum {
    BT_DIRECTION_AUTO, /* each line reads as its first letter does, and "start" is on the left */
    BT_DIRECTION_LTR,
    BT_DIRECTION_RTL
} BtTextDirection;

typedef enum {
    BT_WRITING_HORIZONTAL,
    BT_WRITING_VERTICAL_RL,
    BT_WRITING_VERTICAL_LR
} BtWritingMode;

typedef enum {
    BT_ORIENTATION_MIXED,
    BT_ORIENTATION_UPRIGHT,
    BT_ORIENTATION_SIDEWAYS
} BtTextOrientation;

typedef enum {
    BT_BASELINE_AUTO,
    BT_BASELINE_ALPHABETIC,
    BT_BASELINE_CENTRAL,
    BT_BASELINE_MIDDLE,
    BT_BASELINE_HANGING,
    BT_BASELINE_MATHEMATICAL,
    BT_BASELINE_TOP,
    BT_BASELINE_BOTTOM
} BtBaseline;

typedef enum {
    BT_BIDI_NORMAL,
    BT_BIDI_EMBED,
    BT_BIDI_OVERRIDE,
    BT_BIDI_ISOLATE,
    BT_BIDI_ISOLATE_OVERRIDE,
    BT_BIDI_PLAINTEXT
} BtBidi;

typedef enum {
    BT_UNDERLINE = 1 << 0,
    BT_OVERLINE = 1 << 1,
    BT_LINE_THROUGH = 1 << 2
} BtDecoration;

typedef enum {
    BT_TEXT_TYPE_NUMBER,
    BT_TEXT_TYPE_FLAG,
    BT_TEXT_TYPE_KEYWORD,
    BT_TEXT_TYPE_STRING,
    BT_TEXT_TYPE_LIST,
    BT_TEXT_TYPE_CURVES
} BtTextType;

typedef struct {
    const char *key; /* in a .batten file */
    const char *svg; /* the attribute's name */
    BtTextType type;
    bool inherited;              /* by the spans inside */
    bool is_length;              /* so it follows a change of the font size */
    const char *const *keywords; /* SVG's; a flag has two */
    double initial, min, max;
} BtTextRow;

extern const BtTextRow bt_text_rows[BT_N_TEXT_PROPERTIES];

/* What a value points to is shared, and is never changed. */
typedef union {
    double number; /* also a flag, or the index of a keyword */
    const char *string;
    GArray *list;      /* of doubles */
    GPtrArray *curves; /* solved, and in the text's user space */
} BtTextValue;

typedef enum {
    BT_SPAN_FILL = 1 << 0,
    BT_SPAN_STROKE = 1 << 1,
    BT_SPAN_PEN = 1 << 2, /* with the paint order */
    BT_SPAN_ALL_PAINTS = BT_SPAN_FILL | BT_SPAN_STROKE | BT_SPAN_PEN
} BtSpanPaints;

/* Zero-initialised sets nothing. */
typedef struct {
    int start, end; /* byte offsets into the words */
    int parent;     /* the index of the span around it, or -1; bt_text_new() works it out */
    guint32 given;  /* a bit for each property that it sets */
    BtTextValue values[BT_N_TEXT_PROPERTIES];
    BtSpanPaints paints; /* which members of `style` it sets */
    BtStyle style;       /* with the pen in user units, unless the text's stroke is unscaled */
} BtTextSpan;

static inline bool bt_span_has(const BtTextSpan *self, BtTextProperty property)
{
    return self->given >> property & 1;
}

/* The value of a property that is not inherited. */
static inline double bt_span_number(const BtTextSpan *self, BtTextProperty property)
{
    return bt_span_has(self, property) ? self->values[property].number
                                       : bt_text_rows[property].initial;
}

/* Copies a string, and takes a reference of its own to a list or to curves. */
void bt_span_set(BtTextSpan *self, BtTextProperty property, BtTextValue value);
/* Brings the number into the property's range. */
void bt_span_set_number(BtTextSpan *self, BtTextProperty property, double number);
void bt_span_unset(BtTextSpan *self, BtTextProperty property);
void bt_span_set_paints(BtTextSpan *self, BtSpanPaints paints, const BtStyle *style);
void bt_span_unset_paints(BtTextSpan *self, BtSpanPaints paints);
BtTextSpan bt_span_copy(const BtTextSpan *self);
void bt_span_clear(BtTextSpan *self);

bool bt_text_value_equal(BtTextProperty property, BtTextValue a, BtTextValue b);
bool bt_span_equal(const BtTextSpan *a, const BtTextSpan *b);
/* Which of the members that a span can set differ between two styles. */
BtSpanPaints bt_span_paints_between(const BtStyle *a, const BtStyle *b);
/* Copies those members, borrowing what they point to. */
void bt_span_paints_copy(BtStyle *to, BtSpanPaints paints, const BtStyle *from);

/* An empty list of spans, which owns them. */
GArray *bt_spans_new(void);
/* Drops the spans after the first that are empty or set nothing. */
void bt_spans_prune(GArray *spans);

static inline BtTextSpan *bt_spans_at(const GArray *spans, int index)
{
    return &g_array_index(spans, BtTextSpan, index);
}
