/* Every file format, behind one table. */
#pragma once

#include "doc/limits.h"
#include "ops/progress.h"
#include "render/contours.h"

#define BT_IO_ERROR (bt_io_error_quark())
GQuark bt_io_error_quark(void);
typedef enum {
    BT_IO_ERROR_BAD_FILE,
    BT_IO_ERROR_LIMIT,
    BT_IO_ERROR_NOT_IN_PLACE, /* see `in_place` below */
    BT_IO_ERROR_SYSTEM
} BtIoError;

#define BT_MAX_FILE_SIZE ((size_t)128 << 20)
#define BT_MAX_NESTING 256
#define BT_MAX_PNG_SIDE 32767

/* Zero-initialised gives the defaults. */
typedef struct {
    /* For point lists. */
    BtPlacement place;
    const char *x_column, *y_column; /* a header's name, or else a number from 1, as 2 or #2 */
    char decimal;                    /* '.' or ',', or 0 to find out */
    const BtPage *page;              /* to place the points on */
    GPtrArray *column_names;         /* if given, gets the names of the file's columns */
    int *columns_used;               /* if given, gets the two that were read, from 0 */

    /* For Batten's own format. If given, gets the first few keys that were passed over. */
    GPtrArray *unknown_keys;

    /* For PDF and PostScript. */
    int page_number; /* from 1 */
    int *n_pages;    /* if given, gets their count */

    GPtrArray *warnings; /* if given, gets a string for each */
    BtProgress *progress;
} BtReadOptions;

typedef enum {
    BT_AREA_PAGE,
    BT_AREA_DRAWING
} BtArea;

/* Zero-initialised gives the defaults. */
typedef struct {
    double tolerance; /* in page units */
    BtNodes nodes;
    double dpi;
    int width; /* in pixels; wins over dpi */
    BtArea area;
    bool has_background; /* else the page's own */
    BtPaint background;
    bool plain;
    bool arcs;           /* free curves become tangent arcs */
    bool whole;          /* a save, not an export: hidden nodes, guides and the like go in too */
    bool in_place;       /* an SVG whose edits cannot be made in its source is not written */
    bool compressed;     /* set by bt_write_file() for the suffix .svgz */
    GPtrArray *warnings; /* if given, gets a string for each */
    BtProgress *progress;
} BtWriteOptions;

typedef struct {
    const char *name; /* for messages */
    const char *bytes;
    size_t size;
    const BtReadOptions *options;
} BtInput;

typedef struct BtOutput BtOutput;

typedef enum {
    BT_FORMAT_NATIVE = 1 << 0,   /* holds a drawing whole */
    BT_FORMAT_PIXELS = 1 << 1,   /* takes a size and a density */
    BT_FORMAT_FITTED = 1 << 2,   /* takes a tolerance */
    BT_FORMAT_PICTURE = 1 << 3,  /* takes an area and a background */
    BT_FORMAT_EDITABLE = 1 << 4, /* carries editing data unless it is plain */
    BT_FORMAT_COLUMNS = 1 << 5,  /* is read with columns and a placement */
    BT_FORMAT_ARCS = 1 << 6,     /* can hold free curves as arcs */
} BtFormatFlags;

typedef struct {
    const char *title;       /* translatable */
    const char *suffixes[8]; /* NULL-terminated; the first is the one that is written */
    const char *first_bytes; /* any of which suggests this format, if nothing else does */
    BtFormatFlags flags;
    /* Either may be NULL. A reader's errors start with the input's name. */
    BtDrawing *(*read)(const BtInput *input, GError **error);
    bool (*write)(BtOutput *output, const BtDrawing *drawing, const BtWriteOptions *options,
                  GError **error);
} BtFormat;

extern const BtFormat bt_format_batten, bt_format_svg, bt_format_png, bt_format_pdf, bt_format_dxf,
    bt_format_csv, bt_format_postscript;

/* NULL-terminated. */
extern const BtFormat *const bt_formats[];

/* By the suffix alone; NULL if no format writes it. */
const BtFormat *bt_format_for_writing(const char *path);
/* By the content, or else by the suffix. A file that Batten cannot read gives a format whose reader
 * says so. */
const BtFormat *bt_format_for_reading(const BtInput *input);

/* These give a solved drawing that keeps all limits. `options` and `format` may be NULL. */
BtDrawing *bt_read_file(const char *path, const BtReadOptions *options, const BtFormat **format,
                        GError **error);
BtDrawing *bt_read(const BtFormat *format, const BtInput *input, GError **error);
/* Atomic: after a failure or a crash the old file is whole. */
bool bt_write_file(const char *path, const BtFormat *format, const BtDrawing *drawing,
                   const BtWriteOptions *options, GError **error);
GBytes *bt_write_bytes(const BtFormat *format, const BtDrawing *drawing,
                       const BtWriteOptions *options, GError **error);
