/* Shared by the files that rewrite a source. */
#pragma once

#include "io/svg/reader.h"
#include "io/svg/rewrite/compare.h"
#include "io/svg/rewrite/source.h"
#include "io/svg/rewrite/tag.h"
#include "render/svg/writer.h"

/* How a value is set, from the least intrusive way to the strongest. */
typedef enum {
    BT_SET_ATTRIBUTE, /* it is no CSS property */
    BT_SET_PROPERTY,  /* in the style attribute if it is there already, else as an attribute */
    BT_SET_STYLE,
    BT_SET_IMPORTANT
} BtSetting;

typedef struct {
    char *name;
    char *value; /* NULL removes the attribute */
    BtSetting setting;
    GPtrArray *defs; /* or NULL */
} BtPatch;

/* What becomes of one element of the source, or of one node that has none. */
typedef struct {
    int id;      /* the node, or BT_NO_NODE for a gradient or a stop */
    int element; /* or 0 */
    BtAffine space;
    GArray *patches;
    const char *rename;
    char *content; /* in the stead of the element's own, or NULL */
    bool fresh;    /* written anew, with nothing of the element but its id and its place */
    bool in_clip;  /* it is patched where it stands */
    bool redrawn;  /* its content has been patched */
    bool clip_in_place, clip_replaced;
    size_t offset; /* in the text last made, or G_MAXSIZE if it is not there */
} BtPlan;

typedef struct {
    const BtDrawing *drawing;
    const BtSource *source;
    const BtSvgReading *original;
    int *original_ids; /* by element: the node that it was read as, or BT_NO_NODE */
    int *users;        /* by element: how many nodes had it for a gradient or a clip */
    BtPlan **by_id;    /* from the root's */
    BtPlan **by_element;
    GPtrArray *plans;
    BtSvgWriter writer;
    char *background; /* an element to put first, "" to have none, or NULL to leave it be */
    bool changed;     /* a plan was, in this pass */
    bool stuck;
} BtRewriter;

/* plan.c */
BtPlan *bt_plan_new(BtRewriter *self, int id, int element);
void bt_plan_free(void *plan);
BtPatch *bt_plan_find(const BtPlan *self, const char *name);
void bt_plan_set(BtPlan *self, const char *name, const char *value, BtSetting setting);
/* The last resort. */
void bt_rewriter_write_afresh(BtRewriter *self, BtPlan *plan);
void bt_plan_apply(const BtPlan *self, GString *tag, BtSvgWriter *writer);

static inline BtPlan *bt_plan_of(const BtRewriter *self, int id)
{
    return self->by_id[id - BT_ROOT];
}

/* Whether the members of its node are no elements of their own. */
static inline bool bt_plan_is_clone(const BtRewriter *self, const BtPlan *plan)
{
    return !plan->fresh && bt_source_is(self->source, plan->element, "use");
}

/* patch.c */
/* Patches whatever differs between a plan's node and the node that a reading has for it. */
void bt_rewriter_patch(BtRewriter *self, BtPlan *plan, const BtSvgReading *reading, int id);

/* gradient.c */
/* Edits a gradient where it stands, if nothing else uses it. */
bool bt_rewriter_patch_gradient(BtRewriter *self, const BtGradient *ours,
                                const BtGradient *original);

/* emit.c */
/* The source with all plans carried out. */
GString *bt_rewriter_emit(BtRewriter *self);
