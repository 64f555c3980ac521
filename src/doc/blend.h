/* Blends between shapes, and between whole parts of drawings. */
#pragma once

#include "doc/tree.h"
#include "ops/deform/blend.h"

#define BT_MAX_BLEND_AXES 6
#define BT_MAX_MASTERS (1 << BT_MAX_BLEND_AXES)

typedef struct BtBlend BtBlend;

/* Matches the masters once; see bt_curves_match(). A master with fewer curves than another gets
 * ones that are a single place. */
BtBlend *bt_blend_new(const BtNode *const *masters, int count, BtPairing pairing, double tolerance);
void bt_blend_free(BtBlend *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BtBlend, bt_blend_free)

/* One weight for each master, summing to 1. With all the weight on one, it is that master. */
BtNode *bt_blend_at(const BtBlend *self, const double *weights);

/* Mixes the fills of solved shapes, or their strokes. A gradient comes in page coordinates. */
BtPaint bt_paints_mix(const BtNode *const *masters, const double *weights, int count, bool fill);

typedef struct {
    const BtDrawing *drawing;
    int id;
} BtMaster;

typedef struct BtTreeBlend BtTreeBlend;

/* The masters' shapes pair up in painting order, and so do their clips' shapes. Where the counts
 * differ, and for text and images, the heaviest master's are moved and scaled into place. */
BtTreeBlend *bt_tree_blend_new(const BtMaster *masters, int count, BtPairing pairing,
                               double tolerance);
void bt_tree_blend_free(BtTreeBlend *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BtTreeBlend, bt_tree_blend_free)
/* Adds a blend on top of a drawing, with the groups of the heaviest master. */
void bt_tree_blend_add(const BtTreeBlend *self, const double *weights, BtDrawing *drawing);
/* How many shapes a master has outside clips. */
int bt_master_count_shapes(BtMaster master);
