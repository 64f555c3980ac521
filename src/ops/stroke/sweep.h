/* The border of what a normal of a curve sweeps over, on the side toward bt_vec_perp().
 *
 * Where the curve turns more tightly than the normal is long, the sweep folds over at the evolute,
 * and the parallel curve alone would wind the wrong way and leave a hole. There the border follows
 * the evolute, and the fold becomes a loop of its own (Nehab, Converting Stroked Primitives to
 * Filled Primitives, 2020). Every place is then wound round once for each normal that covers it. */
#pragma once

#include "curve/piece.h"

/* Radians. The sides of a tip that turns by more than this may cross unseen. */
#define BT_HAIRPIN_TURN (G_PI - 0.3)

/* A line, a cubic, or an arc. */
typedef struct {
    BtCubic cubic; /* of an arc, only the ends count */
    bool line;
    double sweep; /* if not 0, it is an arc, which turns by this from +x toward +y */
    BtVec centre;
} BtSweptSegment;

typedef struct {
    void (*segment)(const BtSweptSegment *segment, void *data);
    void (*end)(void *data); /* of a chain of segments; or NULL */
    void *data;
} BtSweepSink;

typedef struct {
    BtVec centre, direction;
    double radius;
} BtSection;

/* A stretch of one interval, from one t to another in either order. */
typedef struct {
    const BtPiece *spine;
    BtCubic radius; /* in x */
    double from, to;
} BtFlank;

typedef struct {
    const BtSweepSink *sink;
    double tolerance;
    /* For one side of a closed outline, or else 0. A loop too small to see can turn the wrong way
     * round a tip, which this side then misses. Wherever the curve turns about half a turn toward
     * this side within a few times this length, the pen's whole disc is added. */
    double curl_length;

    BtVec start, current; /* of the chain so far */

    /*< private >*/
    bool started;
    /* Radians turned toward this side, less one for each curl_length of travel: over the latest
     * stretch that gives the most, since the start, and the most that the latter has been. */
    double curl, total_curl, opening_curl;
    GArray *folds;
} BtSweep;

BtSection bt_flank_section(const BtFlank *self, double t);

static inline BtVec bt_section_rim(const BtSection *self)
{
    return bt_vec_madd(self->centre, self->radius, bt_vec_perp(self->direction));
}

/* Each of these goes on from where the chain is, by a line if need be. */
void bt_sweep_line_to(BtSweep *self, BtVec to);
/* Round the section's centre, from its rim. */
void bt_sweep_arc(BtSweep *self, const BtSection *from, double sweep);
/* An arc from one section's rim to another's, whose centre may be a little apart. */
void bt_sweep_arc_between(BtSweep *self, const BtSection *from, const BtSection *to, double sweep);
/* Counts a join's turn toward a curl; see curl_length. */
void bt_sweep_note_turn(BtSweep *self, const BtSection *at, double turn);
/* Counts the turns at the start of a loop again, once it has come round to there. */
void bt_sweep_note_closing(BtSweep *self, const BtSection *at);
void bt_sweep_flank(BtSweep *self, const BtFlank *flank);
/* Ends the chain, with a line back to its start if it is `closed`, and then gives its folds. */
void bt_sweep_end(BtSweep *self, bool closed);

void bt_swept_segment_load(const BtSweptSegment *self, BtPiece *piece);
