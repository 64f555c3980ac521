/* Lines of text in one style. render/text.h sets them. */
#pragma once

#include "geom/box.h"

/* Bytes. Pango's whole numbers hold no longer line. */
#define BT_MAX_TEXT 100000
#define BT_MAX_LINE 2000
#define BT_MIN_FONT_SIZE 1e-6

typedef enum {
    BT_ALIGN_START,
    BT_ALIGN_MIDDLE,
    BT_ALIGN_END
} BtAlign;

/* SVG's keywords, by enumerator; NULL-terminated. */
extern const char *const bt_align_names[];

/* A plain value, which borrows its strings. Lengths are in user space. */
typedef struct {
    const char *words;  /* with \n between lines */
    const char *family; /* a list, as in CSS */
    BtVec origin;       /* where the first line's baseline is anchored */
    double size;
    int weight;
    bool italic;
    BtAlign align;
    double letter_spacing;
    double line_spacing; /* in sizes */
} BtTextSpec;

/* Immutable and reference counted. */
typedef struct {
    BtTextSpec spec;
    BtBox box; /* of its lines */
    BtBox ink;
    void *layout; /* its setter's own */
    GDestroyNotify free_layout;
} BtText;

BtTextSpec bt_text_spec_default(void);
/* Whether the words keep those limits. */
bool bt_text_fits(const char *words);
/* Not yet set. */
BtText *bt_text_new(const BtTextSpec *spec);
BtText *bt_text_ref(BtText *self);
void bt_text_unref(BtText *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BtText, bt_text_unref)
/* Either may be NULL. */
bool bt_text_equal(const BtText *a, const BtText *b);
