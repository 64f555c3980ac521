/* Something that can be evaluated: one smooth stretch of curve over t in [0, 1]. Flattening,
 * fitting, length and nearest point know nothing else about a curve. */
#pragma once

#include "geom/cubic.h"

typedef struct BtPiece BtPiece;

typedef struct {
    double t;
    BtJet jet;
} BtPieceSample;

/* Encloses the stretch between two samples: each of its places is within `slack` of a weighted
 * mean of its ends and the two `inner` points, in which those two weigh `weight` at most. */
typedef struct {
    BtVec inner[2];
    double weight;
    double slack;
} BtHull;

typedef struct {
    BtJet (*eval)(const BtPiece *self, double t);
    /* The samples always come from halving [0, 1] again and again. */
    BtHull (*hull)(const BtPiece *self, const BtPieceSample *a, const BtPieceSample *b);
} BtPieceClass;

/* Room for the largest kind, the control polygon of a Bézier curve of degree 128. */
#define BT_PIECE_ROOM 264

/* A value for the stack, with nothing to free. */
struct BtPiece {
    const BtPieceClass *klass;
    double room[BT_PIECE_ROOM];
};

typedef void (*BtPieceFunc)(const BtPiece *piece, void *data);

#define BT_PIECE_DATA(Type, piece)                                                                 \
    (G_STATIC_ASSERT_EXPR(sizeof(Type) <= sizeof(piece)->room), (Type *)(piece)->room)

static inline BtJet bt_piece_eval(const BtPiece *self, double t)
{
    return self->klass->eval(self, t);
}

static inline BtPieceSample bt_piece_sample(const BtPiece *self, double t)
{
    return (BtPieceSample){t, bt_piece_eval(self, t)};
}

/* An upper bound on the distance between the stretch and its chord, in both directions. */
static inline double bt_hull_deviation(const BtHull *self, BtVec a, BtVec b)
{
    if (self->weight == 0)
        return self->slack;
    double first = bt_segment_distance(a, b, self->inner[0]),
           second = bt_segment_distance(a, b, self->inner[1]);
    return self->weight * MAX(first, second) + self->slack;
}

static inline BtBox bt_hull_box(const BtHull *self, BtVec a, BtVec b)
{
    return bt_box_grow(bt_box_union(bt_box_of(a, b), bt_box_of(self->inner[0], self->inner[1])),
                       self->slack);
}

/* The hull of a stretch that stays within `slack` of its chord. */
static inline BtHull bt_hull_of_chord(const BtPieceSample *a, const BtPieceSample *b, double slack)
{
    return (BtHull){{a->jet.p, b->jet.p}, 0, slack};
}

extern const BtPieceClass bt_piece_cubic_class;

static inline void bt_piece_init_cubic(BtPiece *self, BtCubic cubic)
{
    self->klass = &bt_piece_cubic_class;
    *BT_PIECE_DATA(BtCubic, self) = cubic;
}

void bt_piece_init_line(BtPiece *self, BtVec from, BtVec to);
/* An arc from the angle `start`, which turns by `sweep`. */
void bt_piece_init_arc(BtPiece *self, BtVec centre, double radius, double start, double sweep);
/* The Bézier curve of `count` control points, 129 at most. */
void bt_piece_init_bezier(BtPiece *self, const BtVec *points, int count);
/* The cubic that the piece is exactly, or NULL. */
const BtCubic *bt_piece_get_cubic(const BtPiece *self);

/* A hull for kinds that have no closed form for one, from samples and a safety factor. */
BtHull bt_piece_sampled_hull(const BtPiece *self, const BtPieceSample *a, const BtPieceSample *b);
/* A box that holds the piece, with some room to spare. */
BtBox bt_piece_rough_bounds(const BtPiece *self);
/* The unit direction of travel at t, from the side of the piece's middle where the speed is zero.
 */
BtVec bt_piece_direction(const BtPiece *self, double t);

/* One level of de Casteljau's algorithm, in place: `count` points become count - 1. */
void bt_de_casteljau_step(BtVec *points, int count, double t);
