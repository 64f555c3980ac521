/* The values that came with version 2: gradients, images and markup. */
#pragma once

#include "io/batten/member.h"
#include "io/svg/capture.h"

/* What the nodes of one file share. Zero-initialised is ready. */
typedef struct {
    BtImages *images;
    BtXml *xml; /* of the definitions */
    BtCss *css;
    BtCapture *capture;
} BtLibrary;

void bt_library_clear(BtLibrary *self);

BtKeyResult bt_read_matrix(BtMember m, BtAffine *matrix);
BtKeyResult bt_read_gradient(BtMember m, BtGradient **gradient);
BtKeyResult bt_read_picture(BtMember m, BtLibrary *library, BtPicture **picture);
/* Markup is read as any SVG is, so a file can bring in nothing that an SVG could not. `kind` is
 * what a value must refer to, or NULL for an element. */
BtKeyResult bt_read_markup(BtMember m, BtLibrary *library, const char *kind, BtMarkup **markup);
BtKeyResult bt_read_source(BtMember m, GBytes **source);
