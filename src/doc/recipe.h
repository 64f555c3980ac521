/* What a node's live effects are to be made from: corner radii, then a boolean, then an offset. A
 * recipe holds its own references and never changes, so any thread can follow it. */
#pragma once

#include "ops/region/region.h"

/* As a share of the tolerance: booleans and offsets lose any gap or sliver narrower than this. */
#define BT_FINEST_FEATURE 0.2

typedef struct BtRecipe BtRecipe;

typedef struct {
    BtOperand area;
    BtRecipe *nested; /* If it is not NULL, its result is the area. A clipped shape is one. */
    int member;       /* The ingredients of one member are united first. */
} BtIngredient;

struct BtRecipe {
    GArray *ingredients;
    BtBoolean boolean;
    BtOffset offset;
    bool filled;   /* open curves then enclose an area, and have no parallel */
    bool measured; /* the result is to have lengths */
    double tolerance;
};

/* Takes the model's settings, and no ingredients. */
BtRecipe *bt_recipe_new(const BtRecipe *model);
/* Only before the recipe is shared. */
void bt_recipe_add(BtRecipe *self, const GPtrArray *curves, BtWindingRule rule, int member);
void bt_recipe_add_nested(BtRecipe *self, BtRecipe *nested, int member);
BtRecipe *bt_recipe_ref(BtRecipe *self);
void bt_recipe_unref(BtRecipe *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BtRecipe, bt_recipe_unref)

bool bt_recipe_equal(const BtRecipe *a, const BtRecipe *b);
/* Whether following it is quick enough for every move of a drag. */
bool bt_recipe_is_quick(const BtRecipe *self);
/* Solved curves, or NULL. */
GPtrArray *bt_recipe_follow(const BtRecipe *self, BtProgress *progress, GError **error);
/* The ingredients' curves, without their clips, to show in place of a result. */
GPtrArray *bt_recipe_list_input(const BtRecipe *self);

/* Whether a solved curve is closed, or has ends that meet so nearly that a boolean sees no gap. */
bool bt_curve_is_loop(const BtCurve *self, double tolerance);
/* A box around all the intervals that only one of two lists of curves has. */
BtBox bt_curves_difference(const GPtrArray *a, const GPtrArray *b);
