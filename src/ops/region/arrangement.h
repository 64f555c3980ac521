/* The faces into which some curves cut the plane, and the outline of any choice of them.
 *
 * The topology is decided on fine polygons, in exact arithmetic. Every edge remembers the stretch
 * of curve that it stands for, so an outline is made of the curves themselves. */
#pragma once

#include "curve/curve.h"
#include "ops/progress.h"
#include "ops/region/graph.h"

/* Which winding numbers are inside. Round a positive one, the inside lies toward bt_vec_perp(). */
typedef enum {
    BT_WINDING_NONZERO,
    BT_WINDING_ODD,
    BT_WINDING_POSITIVE,
    BT_WINDING_NEGATIVE,
    BT_WINDING_NONE /* the curves only cut */
} BtWindingRule;

/* An area. */
typedef struct {
    GPtrArray *curves; /* solved */
    BtWindingRule rule;
    /* The open curves continue each other into loops. Else a line closes each, as in a fill. */
    bool chained;
} BtOperand;

typedef struct {
    double tolerance; /* features under a fifth of this are lost */
    BtProgress *progress;
    GError **error;
} BtRegionJob;

typedef struct {
    BtCurve *curve;
    int operand;
    BtSpan edges;
} BtRegionPath;

typedef struct {
    BtGraph graph;
    GArray *paths; /* BtRegionPaths, in the order of the operands' curves */
    BtWindingRule *rules;
    int n_operands;
    BtVec origin;
    double cell;        /* the grid's step */
    double weld_radius; /* what is nearer together than this coincides */
    double tolerance;
} BtArrangement;

/* Where the polygons follow the curves closely. Outlines are the same either way. */
typedef enum {
    BT_DETAIL_WHERE_CROWDED,
    BT_DETAIL_EVERYWHERE /* for bt_arrangement_face_at() */
} BtDetail;

/* NULL past the limit, or if cancelled. */
BtArrangement *bt_arrangement_new(const BtOperand *operands, int count, BtDetail detail,
                                  const BtRegionJob *job);
void bt_arrangement_free(BtArrangement *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BtArrangement, bt_arrangement_free)

/* Told, for each operand, whether a face lies in it, and in how many it does. */
typedef bool (*BtFaceFunc)(int face, const bool *inside, int count, const void *data);

/* Gives what `func` says of each face. */
bool *bt_arrangement_choose(const BtArrangement *self, BtFaceFunc func, const void *data);
int bt_arrangement_face_at(const BtArrangement *self, BtVec p);

static inline BtVec bt_arrangement_place(const BtArrangement *self, BtGridPoint p)
{
    return bt_vec_madd(self->origin, self->cell, bt_vec(p.x, p.y));
}

static inline BtGridPoint bt_arrangement_snap(const BtArrangement *self, BtVec p)
{
    BtVec scaled = bt_box_clamp((BtBox){0, 0, BT_GRID_SIZE, BT_GRID_SIZE},
                                bt_vec_scale(bt_vec_sub(p, self->origin), 1 / self->cell));
    return (BtGridPoint){(gint32)floor(scaled.x + 0.5), (gint32)floor(scaled.y + 0.5)};
}

static inline const BtRegionPath *bt_arrangement_path_of(const BtArrangement *self, int dart)
{
    return &g_array_index(self->paths, BtRegionPath, bt_edge_at(self->graph.edges, dart / 2)->path);
}

/* stitch.c */

/* Closed, solved curves round the chosen faces, which wind once round them and never cross. */
GPtrArray *bt_arrangement_outline(const BtArrangement *self, const bool *chosen);
/* The parts of that outline which lie on the very first curve, in that curve's direction. */
GPtrArray *bt_arrangement_outline_on_first(const BtArrangement *self, const bool *chosen);
