/* The state of a content stream while it is interpreted. */
#pragma once

#include "io/pdf/reader.h"

typedef struct {
    BtColour colour;
    const BtPdfValue *pattern; /* or NULL */
} BtPdfInk;

/* What q saves and Q restores. */
typedef struct {
    BtAffine map; /* from user space to the page */
    BtPdfInk fill, stroke;
    BtPen pen;
    int blend_mode;
    const BtPdfValue *soft_mask; /* or NULL */
    BtAffine soft_mask_map;
    guint n_clips;
    const BtPdfValue *font;
    double font_size;
} BtPdfState;

typedef struct {
    BtPdfReader *reader;
    const BtPdfValue *resources;
    BtPdfItem *group; /* which gets the items */
    int depth;        /* of streams within each other */
    BtAffine base;    /* the map at the start, which patterns go by */
    BtPdfState state;
    GArray *saved;    /* of BtPdfState */
    GPtrArray *clips; /* of BtPdfPath */
    BtPdfPath *path;
    BtAffine text_map, line_map; /* from text space to user space, here and at the line's start */
    BtPdfSpan rest;              /* of the stream */
    GPtrArray *operands;
} BtPdfContent;

/* content.c */

/* A state as at the start of a stream. */
BtPdfState bt_pdf_state_initial(BtAffine map);
/* The items of a stream within another, as a group. */
BtPdfItem *bt_pdf_content_run(const BtPdfContent *outer, const BtPdfValue *stream,
                              BtPdfState state);

/* paint.c */

/* The matrix under a key, or else the identity. */
BtAffine bt_pdf_get_matrix(BtPdfFile *file, const BtPdfValue *dictionary, const char *key);
/* These add an item in the present state. */
void bt_pdf_paint_path(BtPdfContent *self, BtPdfPath *path, bool fill, bool stroke);
void bt_pdf_paint_shading(BtPdfContent *self, const BtPdfValue *shading);
void bt_pdf_paint_bitmap(BtPdfContent *self, BtPdfBitmap *bitmap);
void bt_pdf_paint_object(BtPdfContent *self, const BtPdfValue *object);
/* `text` is a string, or an array of strings and of gaps between them. */
void bt_pdf_paint_text(BtPdfContent *self, const BtPdfValue *text);
