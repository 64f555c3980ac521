/* Splits a line into cells, and reads a cell as a number. */
#pragma once

#include "doc/page.h"

#define BT_MAX_COLUMNS 512
#define BT_SUFFIX_SIZE 9

typedef struct {
    char separator; /* ' ' stands for any run of blanks */
    char decimal;   /* '.' or ',', or 0 if the file does not say */
} BtDialect;

/* Zero-initialised is ready. The cells live until the next split. */
typedef struct {
    GString *text;
    const char *cells[BT_MAX_COLUMNS];
    int count;
    bool comment; /* the line started with a comment sign, which is not in the cells */
} BtRow;

/* Quotes, blanks and empty cells at the end are dropped. A blank line has no cells. */
void bt_row_split(BtRow *self, const char *line, char separator);
void bt_row_clear(BtRow *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(BtRow, bt_row_clear)

static inline const char *bt_row_cell(const BtRow *self, int column)
{
    return column >= 0 && column < self->count ? self->cells[column] : "";
}

typedef enum {
    BT_CELL_TEXT,
    BT_CELL_MISSING, /* empty, or a placeholder such as NA */
    BT_CELL_NUMBER,
    BT_CELL_AMBIGUOUS, /* such as 1,234 when the decimal mark is not known */
} BtCellKind;

typedef struct {
    BtCellKind kind;
    double value;
    char suffix[BT_SUFFIX_SIZE]; /* its unit, or empty */
    char shows;                  /* the decimal mark that its spelling proves, or 0 */
    bool bracketed;              /* and unsigned, as accountants write a negative number */
} BtCell;

BtCell bt_cell_read(const char *text, char decimal);
