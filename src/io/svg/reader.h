/* Shared by the read*.c files, and what rewriting needs to know of a reading. */
#pragma once

#include "io/svg/capture.h"
#include "io/svg/losses.h"

/* How a node came about. Its matrix is `inner`, then its element's transform, then `base`. */
typedef struct {
    BtAffine inner, base;
    bool invisible; /* hidden by `visibility`, not by `display` */
} BtSvgOrigin;

typedef struct {
    BtDrawing *drawing;
    GArray *origins; /* by id, from the root's */
    int background;  /* the element that gave it, or 0 */
    int n_elements;
} BtSvgReading;

/* The drawing is not yet checked or solved. */
bool bt_svg_read_with_origins(const BtInput *input, BtSvgReading *reading, GError **error);
void bt_svg_reading_clear(BtSvgReading *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(BtSvgReading, bt_svg_reading_clear)

static inline BtSvgOrigin *bt_svg_origin(const BtSvgReading *self, int id)
{
    return &g_array_index(self->origins, BtSvgOrigin, id - BT_ROOT);
}

typedef struct {
    const BtInput *input;
    GError **error;
    BtXml *xml;
    BtCss *css;
    BtCapture *capture;
    BtImages *images;
    GHashTable *gradients, *pictures; /* by element */
    BtSvgReading reading;
    double tolerance; /* to which Batten wrote the file, if it did */
    int losses[BT_N_LOSSES], hidden_losses[BT_N_LOSSES];
    gint64 n_points, n_parts;
    size_t work;
    bool measuring; /* the nodes will be thrown away */
} BtSvgReader;

/* An element on the way down. */
typedef struct BtSvgScope BtSvgScope;

struct BtSvgScope {
    const BtSvgScope *parent;
    BtXmlNode *node;
    const char *values[BT_CSS_N_PROPERTIES];
    BtSvgStyle style;
    BtAffine map; /* from its user space to the page */
    int group;    /* that its node goes into */
    int depth;
    bool hidden;
    bool cloned; /* it was reached through `use` */
    bool in_clip;
};

/* read.c. Functions that give an id give BT_NO_NODE for an element that draws nothing, and
 * BT_SVG_FAILED with the error. */
#define BT_SVG_FAILED (-3)

void bt_svg_enter(BtSvgReader *self, BtXmlNode *node, const BtSvgScope *parent, BtSvgScope *scope);
int bt_svg_walk(BtSvgReader *self, BtXmlNode *node, const BtSvgScope *parent);
bool bt_svg_draws(const BtXmlNode *node);
/* The box around an element in its own user space. */
BtBox bt_svg_measure(BtSvgReader *self, const BtSvgScope *scope, bool with_stroke);
/* The box that a keyword such as "fill-box" names. NULL stands for "view-box". */
BtBox bt_svg_reference_box(BtSvgReader *self, const BtSvgScope *scope, const char *which);
/* Takes the node, and gives it the scope's matrix. */
int bt_svg_add(BtSvgReader *self, const BtSvgScope *scope, BtNode *node);

static inline int *bt_svg_losses(BtSvgReader *self, const BtSvgScope *scope)
{
    return scope->hidden || self->measuring ? self->hidden_losses : self->losses;
}

/* read-props.c */
/* The fill and the stroke, with the pen in page units. The caller releases the paints. */
BtStyle bt_svg_read_style(BtSvgReader *self, const BtSvgScope *scope);
/* Whether the element has a clip, a mask or a filter. */
bool bt_svg_has_effects(const BtSvgScope *scope);
/* Gives a node what any element may have: a name, opacity, a blend mode, effects and a clip. */
bool bt_svg_read_props(BtSvgReader *self, const BtSvgScope *scope, int id);
/* Counts whatever in the markup is not drawn. */
void bt_svg_count_markup(BtSvgReader *self, const BtSvgScope *scope, const BtMarkup *markup);
/* bt_capture_value(), with its losses counted. NULL while measuring. */
BtMarkup *bt_svg_capture(BtSvgReader *self, const BtSvgScope *scope, const char *value,
                         const char *kind);

/* read-clip.c. Each gives false with the error. */
/* Gives a node the clip that its element's `clip-path` names. */
bool bt_svg_read_clip(BtSvgReader *self, const BtSvgScope *scope, int id);
/* Cuts a node to a box in the scope's user space. */
bool bt_svg_clip_to_frame(BtSvgReader *self, const BtSvgScope *scope, int id, BtBox frame);

/* read-shape.c, text/read.c and read-image.c */
int bt_svg_read_shape(BtSvgReader *self, const BtSvgScope *scope);
/* A group that Batten wrote for a stroke of varying width, or BT_NO_NODE. */
int bt_svg_read_outlined(BtSvgReader *self, const BtSvgScope *scope);
int bt_svg_read_text(BtSvgReader *self, const BtSvgScope *scope);
int bt_svg_read_image(BtSvgReader *self, const BtSvgScope *scope);
/* An SVG image, a foreignObject or a text past the limits, which librsvg draws if it is drawn at
 * all. */
int bt_svg_read_markup(BtSvgReader *self, const BtSvgScope *scope);
void bt_svg_warn_of_linked_image(const BtSvgReader *self, const BtXmlNode *element);
