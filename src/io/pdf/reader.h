/* What the parts share that turn cairo's PDF of a page into SVG; see pdf.h. They know only as much
 * of PDF as cairo writes. */
#pragma once

#include "io/pdf/file.h"
#include "io/pdf/item.h"
#include "ops/progress.h"

/* Counts of what did not arrive as it was. */
typedef struct {
    int meshes, soft_masks, flattened; /* became bitmaps */
    int pictures, fonts;               /* are left out */
} BtPdfLosses;

typedef struct BtPdfFonts BtPdfFonts;

typedef struct {
    BtPdfFile *file;
    BtBox page;
    BtBox visible; /* the page, or everything while a pattern's tile is read */
    double unit;   /* the size in points of a unit of cairo's PDF */
    BtProgress *progress;
    GError *error; /* the first, which ends the work */
    BtPdfLosses losses;

    BtPdfItem *root;
    gint64 n_points, n_parts;
    BtPdfFonts *fonts;
    GPtrArray *bitmaps;
    GHashTable *images; /* bitmaps, by a key for the image and the colour that it is painted in */
    double n_pixels;    /* of all bitmaps */
} BtPdfReader;

/* content.c */

/* Borrows the PDF. `size` is the page's, in points. */
BtPdfReader *bt_pdf_reader_new(GBytes *pdf, BtVec size, double unit, BtProgress *progress);
void bt_pdf_reader_free(BtPdfReader *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BtPdfReader, bt_pdf_reader_free)
/* The page as a group, which belongs to the reader. It is incomplete if the error is set. */
const BtPdfItem *bt_pdf_interpret(BtPdfReader *self);

/* simplify.c */

/* Gives an item that looks the same and is easier to edit, or NULL if nothing shows. It takes over
 * the item, whose members and mask must have been simplified. */
BtPdfItem *bt_pdf_simplify(BtPdfReader *self, BtPdfItem *item);
/* Takes over an item and puts it on top in a group. A stroke joins the fill of the same path. */
void bt_pdf_append(BtPdfItem *group, BtPdfItem *item);
/* Whether the item has a mask that Poppler has turned into a bitmap. */
bool bt_pdf_has_painted_mask(const BtPdfReader *self, const BtPdfItem *item);
/* Changes a mask whose brightness counts into one whose alpha does. */
void bt_pdf_luminosity_to_alpha(BtPdfReader *self, BtPdfItem *mask);

/* gradient.c */

/* An axial or radial shading with as few stops as will do, or NULL if SVG has none like it. `map`
 * takes it to the page, where it must be right within `area`. */
BtGradient *bt_pdf_read_gradient(BtPdfReader *self, const BtPdfValue *shading, BtAffine map,
                                 BtBox area);
/* Appends a BtStop, with its offset brought into order and into range. */
void bt_pdf_add_stop(GArray *stops, double offset, BtColour colour);
/* A copy of the gradient with as few of these stops as will do. There must be at least one. */
BtGradient *bt_pdf_gradient_with_stops(const BtGradient *gradient, const GArray *stops);
/* The offset at a place in the gradient's own space, or NAN where it paints nothing. */
double bt_pdf_gradient_offset(const BtGradient *self, BtVec place);

/* fade.c */

/* A gradient that looks within `area` as a shape's colour or gradient does through its mask, or
 * NULL. The mask is one filled shape or one decoded picture. */
BtGradient *bt_pdf_fade(const BtPdfPaint *paint, const BtPdfItem *shape, BtBox area);

/* bitmap.c */

/* These give NULL, and count the loss, for a bitmap that is broken or past the limits. */

/* An image XObject. A stencil is painted in `colour`. */
BtPdfBitmap *bt_pdf_read_image(BtPdfReader *self, const BtPdfValue *image, BtColour colour);
/* Takes an inline stencil from a content stream, just after its BI. */
BtPdfBitmap *bt_pdf_take_inline_image(BtPdfReader *self, BtPdfSpan *content, BtColour colour);
/* A picture of as much of a shading, such as a mesh, as lies in `area`. */
BtPdfItem *bt_pdf_read_mesh(BtPdfReader *self, const BtPdfValue *shading, BtAffine map, BtBox area);
/* One bitmap through the alpha of another, at the finer of their resolutions. */
BtPdfBitmap *bt_pdf_bitmap_mask(BtPdfReader *self, BtPdfBitmap *bitmap, BtPdfBitmap *mask);
/* The same in one colour, with its alpha or else its brightness as the alpha. */
BtPdfBitmap *bt_pdf_bitmap_tint(BtPdfReader *self, BtPdfBitmap *bitmap, BtColour colour,
                                bool by_brightness);

void bt_pdf_bitmap_free(BtPdfBitmap *self);
/* As a JPEG or PNG file. */
GBytes *bt_pdf_bitmap_encode(const BtPdfBitmap *self);

/* font.c */

BtPdfFonts *bt_pdf_fonts_new(void);
void bt_pdf_fonts_free(BtPdfFonts *self);
/* Adds the outline of a character in a font that is not of Type 3. The map takes the em square to
 * the page. Gives the advance in ems. */
double bt_pdf_add_glyph(BtPdfReader *self, const BtPdfValue *font, guint code, BtAffine map,
                        BtPdfPath *path);

/* svg.c */

/* NULL, with the reader's error set, if it is past the size limit. */
GBytes *bt_pdf_write_svg(BtPdfReader *self, const BtPdfItem *page);
