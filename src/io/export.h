/* What the writers of pictures share: the area, the background and the tolerance. */
#pragma once

#include "io/format.h"
#include "render/contours.h"

/* The part of the page that is written. It is never empty. */
BtBox bt_export_area(const BtDrawing *drawing, const BtWriteOptions *options);
/* The same for a format that leaves out masks and filters, and so shows what those hide. */
BtBox bt_export_unmasked_area(const BtDrawing *drawing, const BtWriteOptions *options);
BtPaint bt_export_background(const BtDrawing *drawing, const BtWriteOptions *options);
/* In page units. */
double bt_export_tolerance(const BtDrawing *drawing, const BtWriteOptions *options);
void bt_export_warn(const BtWriteOptions *options, const char *message);

/* What a format that holds only curves leaves out. */
typedef enum {
    BT_OMITTED_TEXTS,
    BT_OMITTED_IMAGES,
    BT_OMITTED_FILTERS,
    BT_OMITTED_MASKS,
    BT_OMITTED_MARKERS,
    BT_OMITTED_PATTERNS,
    BT_OMITTED_CLIPS,
    BT_OMITTED_GRADIENTS,
    BT_OMITTED_DASHED_FILLS,
    BT_N_OMISSIONS
} BtOmission;

/* Adds what is visible in a drawing to the counts, but for dashed fills. `clipped` says that the
 * writer trims its curves to the clips that are shapes. */
void bt_export_count_omissions(const BtDrawing *drawing, bool clipped, int counts[BT_N_OMISSIONS]);
void bt_export_warn_of_omissions(const BtWriteOptions *options, const int counts[BT_N_OMISSIONS]);
