/* What the parts of the DXF reader share. It works in three steps. read.c walks the entities, with
 * their blocks inserted, and lists them as items in page units. parts.c mends the curves among
 * those, and sorts the closed ones into parts and holes. tree.c puts the result into layers and
 * groups, on a page that fits it. */
#pragma once

#include "io/dxf/records.h"
#include "io/input.h"

/* What a curve is for, as far as the file tells. */
typedef enum {
    BT_DXF_CUT,       /* the edge of a part or of a hole */
    BT_DXF_MARK,      /* engraved, folded or hidden: it nests only with curves that look the same */
    BT_DXF_SHEET,     /* the material or the drawing's frame, in which nothing is a hole */
    BT_DXF_ANNOTATION /* dashed, or in a dimension: it is left just as it is */
} BtDxfRole;

/* What the words in a layer's name suggest. */
typedef enum {
    BT_DXF_SAYS_CUT = 1 << 0,
    BT_DXF_SAYS_HOLE = 1 << 1,
    BT_DXF_SAYS_MARK = 1 << 2,
    BT_DXF_SAYS_SHEET = 1 << 3
} BtDxfHints;

typedef struct {
    char *name; /* in UTF-8 */
    BtColour colour;
    int weight; /* in hundredths of a millimetre */
    const char *line_type;
    bool off, frozen, locked;
    BtDxfHints hints;
    int group; /* its id in the drawing, or BT_NO_NODE while it has none */
} BtDxfLayerState;

/* How an entity is drawn, and what those of a block inherit from its insert. */
typedef struct {
    BtDxfLayerState *layer;
    BtColour colour;
    double width; /* in page units; 0 if the file leaves it open */
    bool wide;    /* the width is a polyline's own, with square ends and sharp corners */
    const BtDxfRecord *line_type; /* NULL for a solid line */
    double line_scale;            /* page units for each unit of the line type */
    bool hidden;
    BtDxfRole role;
} BtDxfLook;

#define BT_DXF_NO_COPY (-1)

/* One copy of a block. */
typedef struct {
    const char *name;
    BtDxfLayerState *layer;
    int parent; /* the copy that it is in */
    int group;  /* as for a layer */
} BtDxfCopy;

/* Where a list of entities is drawn. */
typedef struct {
    int copy, depth;
    BtAffine map; /* to page units */
    BtDxfLook inherited;
    bool frozen; /* whether any insert around it is on a frozen layer */
} BtDxfScope;

/* Something that the file draws. It has either a curve or a node, and holds a reference on that. */
typedef struct {
    BtDxfLook look;
    int copy;
    BtCurve *curve; /* a line that is still to be mended and nested */
    BtNode *node;
    int part; /* the shapes of one part share a number above 0 if there are several */
    int order;
} BtDxfItem;

typedef struct {
    const BtInput *input;
    BtDxfFile file;
    const BtDxfRecord *end;
    /* The records of the tables, by name in upper case. */
    GHashTable *layer_records, *blocks, *line_types, *styles;
    GHashTable *layers; /* BtDxfLayerStates, by the same names */
    GHashTable *fonts;  /* text.c's own */
    GHashTable *counts; /* how many copies one insert of a block makes in all, by its record */
    GTree *omissions;   /* counts, by the type of entity or the BT_DXF_LOST_ name */
    GArray *items, *copies;

    const BtUnit *unit;       /* that items are measured in */
    const BtUnit *page_unit;  /* the same, unless the drawing is too large for it */
    double scale, millimetre; /* the file's unit and a millimetre, in the page's */
    double line_scale;
    bool unit_guessed, garment;

    gint64 n_points, work, n_hatch_lines;
    GError **error;
} BtDxfReader;

static inline BtDxfItem *bt_dxf_item_at(const GArray *items, guint index)
{
    return &g_array_index(items, BtDxfItem, index);
}

/* read.c */
GArray *bt_dxf_items_new(void);
/* The record of that name in a table, or NULL. */
const BtDxfRecord *bt_dxf_find(GHashTable *table, const char *name);
/* Adds each curve as a line of its own. */
void bt_dxf_add_lines(BtDxfReader *self, const BtDxfScope *scope, const BtDxfLook *look,
                      const GPtrArray *curves);
/* Adds one shape of some curves through a map: filled or else stroked. */
void bt_dxf_add_shape(BtDxfReader *self, const BtDxfScope *scope, const BtDxfLook *look,
                      const GPtrArray *curves, BtAffine map, bool filled);
/* Takes over the node. */
void bt_dxf_add_node(BtDxfReader *self, const BtDxfScope *scope, const BtDxfLook *look,
                     BtNode *node);

/* units.c. Sets the reader's unit and scales. */
void bt_dxf_choose_unit(BtDxfReader *self);

/* look.c */
BtDxfLayerState *bt_dxf_layer(BtDxfReader *self, const char *name);
void bt_dxf_layer_free(void *layer);
BtDxfLook bt_dxf_look_of(BtDxfReader *self, const BtDxfScope *scope, const BtDxfRecord *entity);
/* The properties of a shape that is stroked in that look, and is about `length` long. */
BtProps bt_dxf_stroke(BtDxfReader *self, const BtDxfLook *look, double length);
BtProps bt_dxf_fill(const BtDxfLook *look);

/* omissions.c. Besides the types of entities, these can be left out. */
#define BT_DXF_LOST_LAYOUT "*layout"
#define BT_DXF_LOST_CLIP "*clip"
#define BT_DXF_LOST_GRADIENT "*gradient"
#define BT_DXF_LOST_PATTERN "*pattern"
#define BT_DXF_LOST_LINE_TYPE "*line type"
#define BT_DXF_LOST_SYMBOLS "*symbols"
#define BT_DXF_LOST_FORMAT "*format"
#define BT_DXF_LOST_REFERENCE "*reference"
void bt_dxf_omit(const BtDxfReader *self, const char *what);
void bt_dxf_report_omissions(const BtDxfReader *self);

/* Each of these adds one entity, and gives false if its values make no sense. */

/* widths.c */
bool bt_dxf_read_polyline(BtDxfReader *self, const BtDxfScope *scope, const BtDxfRecord *entity,
                          const BtDxfLook *look);
bool bt_dxf_read_solid(BtDxfReader *self, const BtDxfScope *scope, const BtDxfRecord *entity,
                       const BtDxfLook *look);
/* hatch.c */
bool bt_dxf_read_hatch(BtDxfReader *self, const BtDxfScope *scope, const BtDxfRecord *entity,
                       const BtDxfLook *look);
/* text.c. The first is for TEXT, ATTRIB and ATTDEF. */
bool bt_dxf_read_text(BtDxfReader *self, const BtDxfScope *scope, const BtDxfRecord *entity,
                      const BtDxfLook *look);
bool bt_dxf_read_paragraphs(BtDxfReader *self, const BtDxfScope *scope, const BtDxfRecord *entity,
                            const BtDxfLook *look);

/* pattern.c. The lines of a hatch's pattern within solved loops, which have had `origin` taken from
 * their coordinates; or NULL if it has no lines, or would have more than `most`. It adds
 * the steps that it took to *work. */
GPtrArray *bt_dxf_pattern_lines(const BtDxfRecord *hatch, const GPtrArray *loops, BtVec origin,
                                gint64 most, gint64 *work);

/* parts.c. Leaves only items that have nodes, in the order of the file. `size` is the diagonal of
 * the box round the drawing. */
bool bt_dxf_make_parts(BtDxfReader *self, double size);

/* tree.c. The first moves the items near the origin, checks their extent and gives its diagonal. */
bool bt_dxf_gather(BtDxfReader *self, double *size);
BtDrawing *bt_dxf_make_drawing(BtDxfReader *self);
