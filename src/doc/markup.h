/* SVG that Batten keeps and librsvg draws: a filter, a mask, a marker, a pattern or a whole
 * element.
 *
 * Markup stands by itself, so it can go into any file: styles are written on its elements, it has
 * no scripts and no links to the outside, and each definition's id is a hash of its content. Only
 * io/svg/capture.c makes it. */
#pragma once

#include "geom/box.h"

/* Of every definition's id, which goes on with hexadecimal digits. */
#define BT_ID_PREFIX "bt-"

/* What painting must know beforehand. Lengths are in the user space of the node. */
typedef struct {
    BtBox box;     /* an element's ink, or a filter's region; else empty */
    bool relative; /* `box` is in shares of the node's box, or `radius` in stroke widths */
    double radius; /* how far a filter moves ink, or a marker lies from its point */
    double spread; /* the largest radius of an feMorphology */
    double tile, relative_tile; /* the largest side of a pattern's tile, and that in shares of the
                                   node's box */
    int primitives;             /* of filters, each of which takes a picture's worth of memory */
    bool too_costly;            /* it is kept, but not drawn */
    guint32 losses;             /* what in it is not drawn, as BtLosses in io/svg/losses.h */
} BtMarkupExtent;

/* Immutable and reference counted. */
typedef struct {
    char *text;      /* a property's value, or an element */
    GPtrArray *defs; /* all the definitions that it needs, as interned GRefStrings */
    BtMarkupExtent extent;
} BtMarkup;

BtMarkup *bt_markup_new(const char *text, GPtrArray *defs, BtMarkupExtent extent);
BtMarkup *bt_markup_ref(BtMarkup *self);
void bt_markup_unref(BtMarkup *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BtMarkup, bt_markup_unref)
/* Either may be NULL. */
bool bt_markup_equal(const BtMarkup *a, const BtMarkup *b);

/* Appends text for an element's content or for an attribute in either kind of quotes; `quote` is
 * the kind, or 0 for content. What XML cannot hold at all becomes U+FFFD. */
void bt_append_escaped(GString *xml, const char *text, char quote);

/* The words of an element are its runs: the stretches of text between tags that are not blank,
 * without the blanks at their ends. */

/* Moves *start to the next run before `limit`, and gives its length or 0. */
size_t bt_xml_next_run(const char **start, const char *limit);
/* The runs, one to a line. NULL unless the markup is a text element. */
char *bt_markup_words(const BtMarkup *self);
/* The element with a line of `words` in the place of each run. The last takes any that are left. */
char *bt_xml_reword(const char *element, size_t length, const char *words);
