/* The state that the files of this folder share. Read rewrite.h first.
 *
 * An `element` is always the number of one of the source's elements, counted from 1 in document
 * order, with 0 for none. An `id` is a node's, unless it is a string. A `space` is the map from a
 * user space to the page. */
#pragma once

#include "io/svg/reader.h"
#include "io/svg/rewrite/compare.h"
#include "io/svg/rewrite/source.h"
#include "io/svg/rewrite/tag.h"
#include "render/svg/writer.h"

/* The offset of a plan whose element is not in the text. */
#define BT_NOT_EMITTED G_MAXSIZE

/* How a value is set, from the least intrusive way to the strongest. */
typedef enum {
    BT_SET_ATTRIBUTE, /* For a name that is not a CSS property. */
    BT_SET_PROPERTY,  /* In the style attribute if it is there already, else as an attribute. */
    BT_SET_STYLE,     /* In the style attribute, which outranks a style sheet. */
    BT_SET_IMPORTANT  /* There with !important, which outranks a sheet's important rules too. */
} BtSetting;

/* A change to one attribute or property of a start tag. */
typedef struct {
    char *name;
    char *value; /* NULL removes the attribute. */
    BtSetting setting;
    GPtrArray *defs; /* The definitions that the value refers to, or NULL. */
} BtPatch;

/* What becomes of one element of the source, or of one node that has none. */
typedef struct {
    int id; /* BT_NO_NODE for a gradient or a stop. */
    int element;
    BtAffine space; /* The user space that the element is to have. */
    GArray *patches;
    const char *rename; /* The element's new name, or NULL. */
    char *content;      /* What replaces the element's content, or NULL. */

    bool fresh;   /* It is written from its node, and keeps only what fresh.c says. */
    bool in_clip; /* It is a member of a clip, and is patched where it stands. */
    bool operand; /* It is part of a live boolean, and is kept out of sight; see operands.c. */

    /* What has been tried already, so that the next pass does not try it again. */
    bool redrawn;       /* Its curves or words have been patched. */
    bool blanks_kept;   /* Its words have been patched again, with xml:space="preserve". */
    bool clip_in_place; /* Its clip's own elements have been patched. */
    bool clip_replaced; /* It has been given a new clip. */

    size_t offset; /* Where its element starts in the latest text, or BT_NOT_EMITTED. */
} BtPlan;

/* A stretch of the emitted text whose elements are Batten's own, and must look as they would in a
 * file of their own; see shield.c. */
typedef struct {
    size_t start, end;
    bool standalone; /* Its first element must not inherit anything either. */
} BtAddition;

typedef struct {
    const BtDrawing *drawing;
    const BtSource *source;
    const BtSvgReading *original; /* The source as it reads without any edits. */

    /* These three are indexed by element. */
    int *original_ids; /* The node of `original` that it was read as, or BT_NO_NODE. */
    int *users;        /* How many nodes of `original` have it for a gradient or a clip. */
    BtPlan **by_element;

    BtPlan **by_id;   /* Use bt_plan_of(). */
    GPtrArray *plans; /* Owns them all. A group's comes before its members'. */
    BtSvgWriter writer;
    /* The page's background: an element to put first, "" for none, or NULL if it is unchanged. */
    char *background;
    GArray *additions; /* The BtAdditions of the latest text. */

    bool changed;  /* Whether this pass changed any plan, so that another must follow. */
    bool shielded; /* Whether shield.c had to add styles to the latest text. */
    bool stuck;    /* Whether something is still wrong with no stronger remedy left. */
} BtRewriter;

/* plan.c */

/* Gives a plan to every node outside the clips, and matches it with its element if it has one. */
void bt_rewriter_plan_nodes(BtRewriter *self);
/* The rewriter owns the plan. */
BtPlan *bt_plan_new(BtRewriter *self, int id, int element);
void bt_plan_free(void *plan);
BtPatch *bt_plan_find(const BtPlan *self, const char *name);
/* Replaces any patch of that name. */
void bt_plan_set(BtPlan *self, const char *name, const char *value, BtSetting setting);
/* The last remedy for an element. If it is fresh already, or is the root, the rewriter is stuck. */
void bt_rewriter_write_afresh(BtRewriter *self, BtPlan *plan);
/* Carries out a plan's patches on a start tag, and notes the definitions that they need. */
void bt_rewriter_apply(BtRewriter *self, const BtPlan *plan, GString *tag);

static inline BtPlan *bt_plan_of(const BtRewriter *self, int id)
{
    return self->by_id[id - BT_ROOT];
}

/* Whether it stays a `use`, in which case the members of its node have no elements of their own. */
static inline bool bt_plan_is_clone(const BtRewriter *self, const BtPlan *plan)
{
    return !plan->fresh && bt_source_is(self->source, plan->element, "use");
}

/* Whether an element was read as a node, unlike a definition or a title. */
static inline bool bt_element_was_node(const BtRewriter *self, int element)
{
    return self->original_ids[element] != BT_NO_NODE;
}

/* page.c */

/* Plans the changes to the page's size, its guides and its background. */
void bt_rewriter_plan_page(BtRewriter *self, const BtWriteOptions *options);

/* operands.c */

/* Plans the attributes that link each live boolean with the elements of its operands. */
void bt_rewriter_link_operands(BtRewriter *self);

/* patch.c */

/* Patches whatever differs between a plan's node and the node `id` that a reading has for it. */
void bt_rewriter_patch(BtRewriter *self, BtPlan *plan, const BtSvgReading *reading, int id);

/* reword.c */

/* Plans a text element's content and its lists of places so that it gives the node's words, with
 * `blanks_kept` as the plan has it. False if the words cannot be fitted into its markup. */
bool bt_rewriter_reword(BtRewriter *self, BtPlan *plan);

/* gradient.c */

/* Edits a gradient's own element, and gives true, if nothing else uses that element. */
bool bt_rewriter_patch_gradient(BtRewriter *self, const BtGradient *ours,
                                const BtGradient *original);

/* emit.c */

/* The source with all plans carried out. Renews the plans' offsets and the list of additions. */
GString *bt_rewriter_emit(BtRewriter *self);

/* shield.c */

/* Keeps the source's styles out of the additions to a text that has just been emitted. It adds no
 * elements, but it outdates all offsets. */
void bt_rewriter_shield(BtRewriter *self, GString *text);

/* verify.c */

/* Reads a file into a checked and solved drawing, without warnings or errors. */
bool bt_read_quietly(GBytes *file, BtSvgReading *reading);
/* By element, the node outside any clip that it was read as, or BT_NO_NODE. */
int *bt_index_elements(const BtSvgReading *reading);
/* Shields a text that has just been emitted, reads it back, and strengthens each plan that did not
 * give its node. */
void bt_rewriter_verify(BtRewriter *self, GString *text);
