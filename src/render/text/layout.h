/* Shared by the files that lay text out. layout.c describes the steps. */
#pragma once

#include "render/text.h"

#include <pango/pangocairo.h>

/* Glyphs are shaped at this size and then scaled, so that neither Pango's grid nor cairo's shows at
 * any zoom. */
#define BT_EM 512

/* Something to paint: a glyph, or a stretch of an underline or the like. */
typedef struct {
    cairo_scaled_font_t *font; /* NULL for a line, which is the unit square */
    unsigned long index;
    BtAffine map; /* to its cluster's space at first, and to user space once that is placed */
    BtBox ink;    /* before the map */
    int cluster;
    bool is_picture;
} BtTextMark;

/* Characters that move as one: a letter with its accents, or a ligature. Its own space has the
 * origin at its left end on the baseline, and user units. */
typedef struct {
    int start, end; /* bytes of the words; an empty line has a cluster of none */
    int letter, span;
    int first_glyph, n_glyphs;
    double advance, ascent, descent;
    double gap;     /* between it and the next cluster on its right */
    double stretch; /* of its width, to fit a length */
    bool leftward;  /* it is read from right to left */
    bool off_path;  /* it lies past an end of its path, and does not show */
    BtAffine map;   /* from its own space to user space */
} BtCluster;

typedef struct {
    int position;
    BtVec ends[2];
} BtCaret;

typedef struct {
    int span;
    int first, end; /* marks */
} BtTextPart;

/* What a BtText keeps. */
typedef struct {
    GArray *clusters; /* chunk by chunk, and from left to right in each */
    GArray *marks, *parts, *carets, *line_origins;
    GPtrArray *fonts; /* holds those of the marks */
    double baseline_drop;
    gunichar missing;
} BtTextLayout;

/* A character of the words. A last one of no bytes stands for their end. */
typedef struct {
    gunichar character;
    int start, span, cluster;
    bool starts_grapheme;
    double x, y, dx, dy, rotate; /* x and y are NAN unless they are given */
} BtLetter;

/* A font's measures, in user units. Heights count upward from the baseline. */
typedef struct {
    double ascent, descent, x_height;
    double underline, underline_thickness, strike, strike_thickness; /* heights of upper edges */
} BtFontMetrics;

/* A span's properties after inheritance, and what follows from them. */
typedef struct {
    BtTextValue values[BT_N_TEXT_PROPERTIES];
    int first_letter, end_letter;
    /* The innermost spans around it that change the font, change the paint, and have a path. The
     * last is -1 if none has. */
    int font_span, paint_span, path_span;
    double shift; /* the sum of the baseline shifts */
    /* These are worked out when they are first needed. */
    PangoFontDescription *font;
    BtFontMetrics metrics;
    bool measured;
} BtSpanState;

/* SVG's anchored chunk: letters that are shaped, ordered and aligned together. */
typedef struct {
    int first_letter, end_letter;
    int first_cluster, end_cluster;
    BtTextDirection direction;
    bool starts_line;
} BtChunk;

/* A layout in the making. */
typedef struct {
    const BtText *text;
    BtTextLayout *layout;
    PangoContext *context;
    BtLetter *letters;
    int n_letters; /* without the last */
    BtSpanState *spans;
    GArray *chunks, *glyphs;
    bool vertical;
} BtSetter;

static inline const BtTextLayout *bt_text_layout(const BtText *text)
{
    return text->layout;
}

static inline BtCluster *bt_layout_cluster(const BtTextLayout *self, int index)
{
    return &g_array_index(self->clusters, BtCluster, index);
}

static inline BtBox bt_cluster_cell(const BtCluster *self)
{
    return (BtBox){MIN(self->advance, 0), -self->ascent, MAX(self->advance, 0), self->descent};
}

static inline double bt_setter_number(const BtSetter *self, int span, BtTextProperty property)
{
    return self->spans[span].values[property].number;
}

/* The marks of a part, or all of them for BT_ALL_PARTS. */
static inline BtTextPart bt_layout_part(const BtTextLayout *self, int part)
{
    return part == BT_ALL_PARTS ? (BtTextPart){0, 0, (int)self->marks->len}
                                : g_array_index(self->parts, BtTextPart, part);
}

static inline const BtTextMark *bt_layout_mark(const BtTextLayout *self, int index)
{
    return &g_array_index(self->marks, BtTextMark, index);
}

/* faces.c */
/* A font map is not safe to share, so its one context is used only between these calls. */
PangoContext *bt_lock_fonts(void);
void bt_unlock_fonts(void);
const BtFontMetrics *bt_setter_metrics(BtSetter *self, int span);
const PangoFontDescription *bt_setter_font(BtSetter *self, int span);
/* Borrowed, and NULL for no font. */
cairo_scaled_font_t *bt_scaled_font(PangoFont *font);

/* shape.c */
/* Adds a chunk's clusters and glyphs, and gives each of its letters a cluster. */
void bt_shape_chunk(BtSetter *self, BtChunk *chunk);

/* place.c */
void bt_place_clusters(BtSetter *self);

/* marks.c */
void bt_gather_marks(BtSetter *self);

/* carets.c */
void bt_gather_carets(BtSetter *self);
