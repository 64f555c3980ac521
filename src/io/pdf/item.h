/* What a page of a PDF shows, as a tree. Places are in points from the page's top left corner. */
#pragma once

#include "doc/style.h"

#include <cairo.h>

/* Reference counted, and immutable once it is shared. */
typedef struct {
    GString *verbs; /* M, L, C and Z, as in SVG */
    GArray *points; /* of BtVec: one for M and L, and three for C */
    bool even_odd;
    BtBox bounds;
} BtPdfPath;

BtPdfPath *bt_pdf_path_new(void);
BtPdfPath *bt_pdf_path_new_box(BtBox box, BtAffine map);
void bt_pdf_path_unref(BtPdfPath *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BtPdfPath, bt_pdf_path_unref)
/* Adds a verb with as many points as it takes, through a map. */
void bt_pdf_path_add(BtPdfPath *self, char verb, const BtVec *points, BtAffine map);
void bt_pdf_path_add_box(BtPdfPath *self, BtBox box, BtAffine map);
/* Whether it is one upright rectangle. */
bool bt_pdf_path_is_box(const BtPdfPath *self);
bool bt_pdf_path_equal(const BtPdfPath *a, const BtPdfPath *b);

static inline int bt_pdf_verb_n_points(char verb)
{
    return verb == 'C' ? 3 : verb == 'Z' ? 0 : 1;
}

/* An image as a JPEG file or as pixels. It belongs to the reader. */
typedef struct {
    int width, height;
    GBytes *jpeg;
    cairo_surface_t *pixels; /* ARGB32; NULL for a JPEG that has not been decoded */
    bool interpolate;
} BtPdfBitmap;

typedef struct BtPdfItem BtPdfItem;

typedef struct {
    bool on;
    BtColour colour;      /* its alpha applies to a gradient or a tile too */
    BtGradient *gradient; /* in user units, with a transform to the page; or NULL */
    /* A pattern has the tile at its origin, that tile's cell in the pattern's space, and the map
     * from that space to the page. */
    BtPdfItem *tile;
    BtBox cell;
    BtAffine map;
} BtPdfPaint;

/* A shape if it has a path, a picture if it has a bitmap, and else a group. It owns all that it
 * points to but the bitmap. */
struct BtPdfItem {
    BtPdfPath *path;
    BtPdfPaint fill, stroke;
    BtPen pen;
    BtPdfBitmap *bitmap;
    GPtrArray *members;
    /* To the page: from the space of a shape's pen, or from the unit square that a bitmap fills. */
    BtAffine map;

    GPtrArray *clips; /* of BtPdfPath, the outermost first */
    BtPdfItem *mask;  /* only its alpha counts; or NULL */
    double opacity;
    int blend_mode; /* an index into bt_blend_mode_names */
};

/* It has neither a path, a bitmap nor members yet. */
BtPdfItem *bt_pdf_item_new(void);
BtPdfItem *bt_pdf_group_new(void);
void bt_pdf_item_free(BtPdfItem *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BtPdfItem, bt_pdf_item_free)
/* Adds a reference to the path as the innermost clip. */
void bt_pdf_item_clip(BtPdfItem *self, BtPdfPath *path);
/* A box that holds the ink, before the item's own clips and after them. */
BtBox bt_pdf_item_unclipped_bounds(const BtPdfItem *self);
BtBox bt_pdf_item_bounds(const BtPdfItem *self);
