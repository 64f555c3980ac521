/* The graph whose edges are open strands, and whose nodes are the places where their ends meet. */
#pragma once

#include "ops/mend/mend.h"

/* Ends 2s and 2s + 1 are the start and the end of strand s. An end also stands for the way along
 * its strand, from there to the end `e ^ 1`. */
typedef struct {
    BtVec place;
    BtVec inward; /* the unit tangent, into the strand */
    double chord; /* the length across its last interval */
    int node;     /* the number of one of the ends that meet there */
    double size;  /* the diagonal of the box round all that is welded to its strand */
} BtEnd;

typedef struct {
    GArray *strands; /* the open ones */
    BtEnd *ends;
    int n_ends;
} BtNetwork;

typedef enum {
    BT_BRIDGE_PLAIN_GAPS, /* those with just two ends near */
    BT_BRIDGE_ALL_GAPS
} BtBridging;

/* Takes the open strands, and adds the closed ones to `closed`. */
void bt_network_init(BtNetwork *self, const GArray *strands, BtBridging bridging, GArray *closed,
                     BtMending *mending);
void bt_network_clear(BtNetwork *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(BtNetwork, bt_network_clear)
