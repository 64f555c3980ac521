/* Writes nodes as fresh SVG elements, with transforms applied wherever that changes nothing. */
#pragma once

#include "render/contours.h"
#include "render/svg/attributes.h"

#define BT_SVG_NAMESPACE "http://www.w3.org/2000/svg"
#define BT_XLINK_NAMESPACE "http://www.w3.org/1999/xlink"

typedef struct BtSvgWriter BtSvgWriter;

struct BtSvgWriter {
    const BtDrawing *drawing;
    GString *text;
    GPtrArray *defs; /* that the elements so far need */
    BtFitting fitting;
    GError *error; /* nothing more is written after one */

    /* If set, adds editing data to the open start tag. `data` is all of a shape's path data, else
     * NULL. */
    void (*annotate)(BtSvgWriter *self, const BtNode *node, BtAffine space, const char *data);

    bool with_hidden;
    bool literal; /* path data keeps each interval, and other files' styles are kept out */
    /* For painting: this node goes without its clip, opacity and blend mode, and nothing that is
     * too costly goes at all. Else BT_NO_NODE. */
    int painted;

    bool in_clip;
    bool paints_clip;       /* it writes a clip for a writer that paints */
    GHashTable *known_defs; /* the set of `defs` */
};

BtSvgWriter bt_svg_writer(const BtDrawing *drawing, GString *text, BtFitting fitting);
void bt_svg_writer_clear(BtSvgWriter *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(BtSvgWriter, bt_svg_writer_clear)

/* Whether what it writes is for librsvg to paint. */
static inline bool bt_svg_writer_paints(const BtSvgWriter *self)
{
    return self->painted != BT_NO_NODE || self->paints_clip;
}

/* A node with all that is in it. */
void bt_svg_write_node(BtSvgWriter *self, int id, BtAffine parent_space);
/* One element, but of a group only what comes before its members. */
void bt_svg_write_element(BtSvgWriter *self, int id, BtAffine space, BtAffine parent_space);
/* Sets a node's clip-path in its description. */
void bt_svg_describe_clip(BtSvgWriter *self, const BtNode *node, BtAffine space,
                          BtSvgDescription *description);
void bt_svg_writer_need(BtSvgWriter *self, const GPtrArray *defs);
/* A shape's `d` in a user space; empty after an error. */
char *bt_svg_path_data(BtSvgWriter *self, const BtNode *shape, BtAffine space);
