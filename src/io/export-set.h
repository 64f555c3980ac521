/* One export that writes several files: sizes, formats, and the selected items one by one. */
#pragma once

#include "io/format.h"

typedef enum {
    BT_EXPORT_PAGE,
    BT_EXPORT_DRAWING,
    BT_EXPORT_SELECTION,
    BT_EXPORT_EACH
} BtExportScope;

/* What is written besides the chosen format. A PNG's factor is on the chosen size. */
typedef enum {
    BT_EXTRA_1X,
    BT_EXTRA_2X,
    BT_EXTRA_3X,
    BT_EXTRA_SVG,
    BT_N_EXTRAS
} BtExtra;

/* Zero-initialised has not been chosen yet. */
typedef struct {
    const BtFormat *format;
    BtWriteOptions options;
    BtExportScope scope;
    bool extras[BT_N_EXTRAS];
    GArray *ids; /* the selected nodes in painting order, or NULL */
    char *path;  /* from which the files are named, or NULL */
} BtExportSet;

BtExportSet bt_export_set_copy(const BtExportSet *self);
void bt_export_set_clear(BtExportSet *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(BtExportSet, bt_export_set_clear)

typedef struct {
    char *path;
    const BtFormat *format;
    int factor;
    int item; /* an index into the ids, for BT_EXPORT_EACH */
} BtExportFile;

/* A list of BtExportFiles, which frees them. Nodes that have been deleted have none. No name that
 * is made up is `spared`, which may be NULL. */
GArray *bt_export_set_list_files(const BtExportSet *self, const BtDrawing *drawing,
                                 const char *spared);
/* What one item's files show, solved. */
BtDrawing *bt_export_set_content(const BtExportSet *self, const BtDrawing *drawing, int item);
/* Stops at the first that fails. */
bool bt_export_set_write(const BtExportSet *self, const BtDrawing *drawing, const GArray *files,
                         GError **error);
