/* All that there is to a node besides its curves and its members. */
#pragma once

#include "doc/image.h"
#include "doc/style.h"
#include "doc/text.h"
#include "ops/region/region.h"

/* What librsvg adds to a node. */
typedef enum {
    BT_EFFECT_FILTER,
    BT_EFFECT_MASK,
    BT_EFFECT_CLIP, /* one that is more than shapes and plain text */
    BT_EFFECT_MARKER_START,
    BT_EFFECT_MARKER_MID,
    BT_EFFECT_MARKER_END,
    BT_N_EFFECTS
} BtEffect;

/* SVG's properties, by enumerator; NULL-terminated. */
extern const char *const bt_effect_names[];

/* A plain value. A copy on the stack borrows what it points to, and every pointer may be NULL. */
typedef struct {
    char *name;    /* a GRefString */
    BtStyle style; /* with the pen in page units */
    BtAxisLine mirror;
    BtOffset offset;
    /* Whether a shape's curves are holes in a part, whose material lies around them. */
    bool hole;
    BtBoolean boolean; /* a group that has one is painted as its result, in its own style */
    bool hidden, locked;
    bool layer; /* a group whose members are picked one by one */
    /* From the node's user space to the page. Curves are in page coordinates all the same. */
    BtAffine matrix;
    BtMarkup *effects[BT_N_EFFECTS];
    /* The content of a text, an image or a foreign node. */
    BtText *text;
    BtPicture *picture;
    BtMarkup *markup;
    /* Which element of the drawing's source it is, counted from 1 in document order; or 0. */
    int element;
} BtProps;

BtProps bt_props_default(void);
BtProps bt_props_retain(const BtProps *self);
void bt_props_release(BtProps *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(BtProps, bt_props_release)
/* Which element they came from makes no difference. */
bool bt_props_equal(const BtProps *a, const BtProps *b);

typedef void (*BtMarkupFunc)(BtMarkup *markup, void *data);
/* Visits the effects, the patterns that are on, and the foreign content. `func` may be NULL. Gives
 * their count. */
int bt_props_foreach_markup(const BtProps *self, BtMarkupFunc func, void *data);

/* Turns an offset of the material into the offset of a node's own curves. */
static inline BtOffset bt_props_orient_offset(const BtProps *self, BtOffset offset)
{
    return (BtOffset){self->hole ? -offset.distance : offset.distance, offset.join};
}

static inline bool bt_props_have_markers(const BtProps *self)
{
    return self->effects[BT_EFFECT_MARKER_START] || self->effects[BT_EFFECT_MARKER_MID] ||
           self->effects[BT_EFFECT_MARKER_END];
}
