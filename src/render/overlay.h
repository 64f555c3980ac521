/* What is drawn over the picture: points, handles, guides and the like. Tools list them afresh
 * for each frame, and only the tiles whose marks differ are drawn again. */
#pragma once

#include "curve/curve.h"
#include "render/viewport.h"

#include <cairo.h>

/* 0xRRGGBBAA. */
typedef guint32 BtInk;

typedef enum {
    BT_MARK_LINE,
    BT_MARK_DISC,
    BT_MARK_SQUARE,
    BT_MARK_DIAMOND,
    BT_MARK_BOX,
    BT_MARK_LABEL
} BtMarkKind;

/* In device pixels. */
typedef struct {
    BtMarkKind kind;
    BtVec a, b;
    double size; /* a line's width, or a marker's radius */
    BtInk ink, fill;
    const char *text; /* a label's; the overlay keeps it */
} BtMark;

typedef struct {
    BtViewport viewport;
    GArray *marks;
    GStringChunk *texts;
} BtOverlay;

BtOverlay *bt_overlay_new(const BtViewport *viewport);
void bt_overlay_free(BtOverlay *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BtOverlay, bt_overlay_free)

/* Places are on the page, and sizes in logical pixels. What is out of sight is dropped. */
void bt_overlay_line(BtOverlay *self, BtVec from, BtVec to, double width, BtInk ink);
void bt_overlay_axis(BtOverlay *self, BtAxisLine line, BtInk ink);
void bt_overlay_marker(BtOverlay *self, BtMarkKind kind, BtVec at, double radius, BtInk ink,
                       BtInk fill);
/* Upright lines are moved onto whole pixels. The fill may be 0. */
void bt_overlay_box(BtOverlay *self, BtBox box, BtInk ink, BtInk fill);
/* A few figures in white, on a plate whose upper left corner is at a place, or as near as is in
 * sight. */
void bt_overlay_label(BtOverlay *self, BtVec at, const char *text, BtInk fill);
void bt_overlay_piece(BtOverlay *self, const BtPiece *piece, double width, BtInk ink);
void bt_overlay_intervals(BtOverlay *self, const BtCurve *curve, BtSpan intervals, double width,
                          BtInk ink);

/* The marks, sorted into a grid of square cells whose corner is at `origin`. */
typedef struct BtBins BtBins;

BtBins *bt_overlay_bin(const BtOverlay *self, BtVec origin, int size, int columns, int rows);
void bt_bins_free(BtBins *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BtBins, bt_bins_free)
/* The same for the same marks at the same places in the cell. */
guint64 bt_bins_hash(const BtBins *self, int cell);
/* A new reference: the picture with the cell's marks on it, or the picture itself if it has none.
 */
cairo_surface_t *bt_bins_compose(const BtBins *self, int cell, cairo_surface_t *picture);
