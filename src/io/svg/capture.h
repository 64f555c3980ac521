/* Turns what librsvg is to draw into BtMarkup, which stands by itself and is safe; see
 * doc/markup.h. Capturing markup again gives the same markup. */
#pragma once

#include "io/images.h"
#include "io/svg/losses.h"
#include "io/svg/style.h"

/* A viewport for reading captured markup again. Any will do, since capturing leaves no percentage
 * that refers to it. */
#define BT_MARKUP_VIEWPORT bt_vec(100, 100)

typedef struct BtCapture BtCapture;
typedef struct BtTextNotes BtTextNotes;

/* `viewport` is what percentages refer to. All three are borrowed. */
BtCapture *bt_capture_new(const BtXml *xml, BtCss *css, BtImages *images, BtVec viewport);
void bt_capture_free(BtCapture *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BtCapture, bt_capture_free)

/* A new reference, or NULL unless the value refers to an element called `kind` or is a filter
 * function. */
BtMarkup *bt_capture_value(BtCapture *self, const char *value, const char *kind);
/* The kind that an effect's value refers to. */
const char *bt_effect_element(BtEffect effect);
/* A text, an image or a foreignObject, given its computed style, and without what a node holds
 * itself. The last two may come out as a group. NULL for a foreignObject that cannot be drawn. */
BtMarkup *bt_capture_element(BtCapture *self, BtXmlNode *node, const BtSvgStyle *style);

/* Whether it has done more work than any real drawing needs. */
bool bt_capture_is_exhausted(const BtCapture *self);
/* Where all the texts of its file are noted; see text/notes.h. */
BtTextNotes *bt_capture_text_notes(const BtCapture *self);
/* The elements whose links to the outside it has dropped. */
const GPtrArray *bt_capture_unlinked(const BtCapture *self);
/* What is lost of an embedded bitmap. `shown` is from bt_images_add(). */
BtLosses bt_svg_image_losses(GBytes *bytes, bool shown);
