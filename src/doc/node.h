/* A node of a drawing's tree. Like a curve, it is shared until it is edited. */
#pragma once

#include "doc/props.h"
#include "doc/recipe.h"

/* Ids count from 0 in the order in which nodes joined their drawing, and never change. */
#define BT_ROOT (-1)
#define BT_NO_NODE (-2)

typedef enum {
    BT_SHAPE, /* curves under one style */
    BT_GROUP,
    BT_TEXT,
    BT_IMAGE,
    BT_FOREIGN, /* an element that librsvg draws */
    BT_N_KINDS
} BtKind;

typedef struct {
    BtKind kind;
    BtProps props;
    GPtrArray *curves; /* empty unless it is a shape */
    GArray *members;   /* a group's ids, the lowest first; else NULL */
    int clip;          /* the id of a group whose shapes it shows through, or BT_NO_NODE */

    /* From the last solve. */
    GPtrArray *drawn; /* the curves that are painted: its own through its effects, or a boolean's */
    GPtrArray *unstretched; /* under a stretched stroke, those curves with the stretch undone */
    BtBox rough_bounds;     /* holds all its ink and points */
    BtBox user_box;         /* what box units refer to, if a gradient has them */
    BtBoxTree boxes;        /* of the members */
    bool blends;            /* it or something in it has a blend mode */
    bool outdated;          /* it or something in it waits for a result; see live.h */
    BtRecipe *recipe;       /* NULL without live effects */
    GError *failure;        /* why its effects are not applied, or NULL; see live.h */
    guint64 revision;       /* no node that looks otherwise has the same */

    /*< private >*/
    gatomicrefcount refs;
    bool edited, restyled, rearranged;
    GArray *pending;           /* members that were edited */
    double tolerance;          /* for its effects */
    GPtrArray *result, *shown; /* the last that was made, and what holds the curves of `drawn` */
    BtRecipe *result_recipe;
} BtNode;

/* NULL gives the defaults. */
BtNode *bt_node_new(BtKind kind, const BtProps *props);
/* Shares the curves. */
BtNode *bt_node_copy(const BtNode *self);
/* The same for another place in a tree: it has no members and no clip, and no element of a source.
 */
BtNode *bt_node_copy_alone(const BtNode *self);
BtNode *bt_node_ref(const BtNode *self);
void bt_node_unref(BtNode *self);
BtNode *bt_node_unshare(BtNode **self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BtNode, bt_node_unref)

/* The properties, for changing. */
BtProps *bt_node_edit_props(BtNode *self);
void bt_node_set_name(BtNode *self, const char *name);
/* Leaves out the members and the clip. */
bool bt_node_equal(const BtNode *a, const BtNode *b);

/* Solves a node that is no group. The damage includes the stroke. */
void bt_node_solve(BtNode *self, BtDamageFunc damaged, void *data);
/* Ends any node's solve, given a box around its own ink and its members'. */
void bt_node_finish_solve(BtNode *self, BtBox bounds, BtDamageFunc damaged, void *data);
/* The least box around the curves, the letters or the frame. Empty for a container. */
BtBox bt_node_bounds(const BtNode *self);
/* The least box around the ink, or for what librsvg draws a box that holds it. */
BtBox bt_node_ink_bounds(const BtNode *self);
/* In user space, the box of a node that has neither curves nor members. */
BtBox bt_node_frame(const BtNode *self);

/* Whether librsvg paints it, with all that is in it. */
static inline bool bt_node_is_foreign(const BtNode *self)
{
    return bt_props_foreach_markup(&self->props, NULL, NULL) > 0;
}

/* Whether a group's members would look the same without it. */
static inline bool bt_group_is_plain(const BtNode *self)
{
    const BtStyle *style = &self->props.style;
    return style->opacity == 1 && !style->blend_mode && !style->isolated &&
           self->clip == BT_NO_NODE && !self->props.hidden && !bt_node_is_foreign(self);
}

/* Whether it is a shape or a boolean. */
static inline bool bt_node_draws_curves(const BtNode *self)
{
    return self->kind == BT_SHAPE || self->props.boolean;
}

/* Whether it is a group whose members are painted. */
static inline bool bt_node_is_container(const BtNode *self)
{
    return self->kind == BT_GROUP && !self->props.boolean;
}

/* Whether it has a fill and a stroke. */
static inline bool bt_node_is_painted(const BtNode *self)
{
    return bt_node_draws_curves(self) || self->kind == BT_TEXT;
}

/* What its drawn curves enclose. It borrows them. */
static inline BtOperand bt_node_area(const BtNode *self)
{
    return (BtOperand){self->drawn,
                       self->props.style.fill_rule == BT_FILL_EVENODD ? BT_WINDING_ODD
                                                                      : BT_WINDING_NONZERO,
                       false};
}

/* Whether the stroke is drawn with an oval pen. *stretch makes that of a round one, and keeps
 * areas. */
bool bt_node_get_stretch(const BtNode *self, BtAffine *stretch);
/* Whether the matrix shows in more than how a gradient is written. */
bool bt_node_needs_matrix(const BtNode *self);
/* From one of a solved node's gradients to the page. */
BtAffine bt_node_gradient_map(const BtNode *self, const BtGradient *gradient);

static inline int bt_node_n_members(const BtNode *self)
{
    return self->members ? (int)self->members->len : 0;
}

static inline int bt_node_n_painted_members(const BtNode *self)
{
    return self->props.boolean ? 0 : bt_node_n_members(self);
}

static inline int bt_node_member(const BtNode *self, int position)
{
    return g_array_index(self->members, int, position);
}
