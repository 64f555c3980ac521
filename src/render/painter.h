/* Shared by the paint*.c files. */
#pragma once

#include "render/contours.h"
#include "render/matrix.h"
#include "render/path.h"

typedef struct {
    cairo_t *cr;
    const BtDrawing *drawing;
    BtView view; /* from the page to the context's user space */
    BtBox clip;  /* in that space */
    bool placeholders;
    int top;              /* the node at which painting started */
    const BtFocus *focus; /* or NULL */
    GArray *polyline;
    int depth;
    int part; /* of the text that is being painted */
    /* For vectors; NULL for pixels. */
    BtFitting *fitting;
    GError *error;
    double print_resolution; /* with `fitting`: see bt_foreign_print_resolution() */
} BtPainter;

/* Paints a node with all that is in it. */
void bt_painter_walk(BtPainter *self, int id);
/* Paints a group's members. With `isolated`, nothing lies under them. */
void bt_paint_around_focus(BtPainter *painter, const BtNode *group, BtSpan focus, bool isolated);

/* Whether a shape is a long curve that is being edited in one place. If so, these paint the source
 * through its fill or its solid stroke, nearly as exactly and far sooner. */
bool bt_can_draft(const BtPainter *self, const BtNode *node);
void bt_draft_fill(BtPainter *painter, const BtNode *node);
void bt_draft_stroke(BtPainter *painter, const BtNode *node);

void bt_set_pen(cairo_t *cr, const BtPen *pen, double scale, bool with_dashes);

/* Each paints a node of its kind without its clip and blend mode, and with `alpha` for its opacity.
 */
void bt_paint_shape_or_text(BtPainter *self, const BtNode *node, double alpha);
void bt_paint_image(BtPainter *self, const BtNode *node, double alpha);
void bt_paint_hairlines(BtPainter *self, const BtNode *node);
void bt_paint_placeholder(BtPainter *self, const BtNode *node);
/* Adds what a shape or a text encloses to the path, and sets its fill rule. */
void bt_painter_add_area(BtPainter *self, const BtNode *node);

/* text/paint.c */
void bt_paint_text(BtPainter *self, const BtNode *node, double alpha);
void bt_painter_add_glyphs(BtPainter *self, const BtNode *node, int part);
/* Fills the current part with the source. */
void bt_painter_fill_glyphs(BtPainter *self, const BtNode *node);
/* Makes the texts in a node that librsvg paints searchable in a PDF. */
void bt_paint_unseen_words(BtPainter *self, int id);
