/* Finds the table of numbers in a text: its separator, decimal mark, header and columns. */
#pragma once

#include "io/input.h"
#include "io/points/cell.h"

typedef struct {
    const BtInput *input;
    char *text;
    BtDialect dialect;
    /* Where the rows start, after any titles and the header. */
    const char *body;
    int body_line;
    /* How many cells most rows have, and which of them mostly hold numbers. */
    int n_columns;
    bool numeric[BT_MAX_COLUMNS];
    /* Which of those hold dates or times instead, and how dates such as 1/2/2024 are read. */
    bool moments[BT_MAX_COLUMNS + 1];
    bool swap_dates, month_first, doubtful_dates;
    bool brackets_negate; /* unless a number in brackets has a sign of its own */
    double limit;         /* on the size of a number */
    BtRow header;         /* no cells if there is none */
    BtRow above;          /* the line above the header, which may name side-by-side series */
    char *title;          /* the first line, if it is text and not the header */
} BtTable;

bool bt_table_init(BtTable *self, const BtInput *input, GError **error);
void bt_table_clear(BtTable *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(BtTable, bt_table_clear)

/* The first column from `from` on whose header is `name`, ignoring case and a unit; or -1. */
int bt_table_find(const BtTable *self, const char *name, int from);
/* Reads one cell. Text and gaps are the caller's to judge; a doubtful or endless number fails. */
bool bt_table_read(const BtTable *self, const BtRow *row, int column, int line, BtCell *cell,
                   GError **error);

static inline const char *bt_next_line(const char *line)
{
    line += strcspn(line, "\n");
    return line + (*line != '\0');
}
