#include "io/points/column.h"

#include "io/points/moment.h"
#include "io/points/units.h"

#include <glib/gi18n.h>

#define SECONDS_PER_DAY 86400.0

static BtCell read_moment(BtColumn *self, const BtTable *table, const BtRow *row)
{
    const char *text = bt_row_cell(row, self->index), *next = bt_row_cell(row, self->index + 1);
    g_autofree char *whole =
        g_strjoin(" ", text, table->moments[self->index + 1] ? next : NULL, NULL);
    BtMoment moment;
    if (!bt_moment_parse(whole, &moment) && !bt_moment_parse(text, &moment))
        return (BtCell){.kind = bt_cell_read(text, '.').kind == BT_CELL_MISSING ? BT_CELL_MISSING
                                                                                : BT_CELL_TEXT};
    double value = bt_moment_value(&moment, table->swap_dates);
    if (isnan(value))
        return (BtCell){.kind = BT_CELL_TEXT};
    if (self->count++ == 0)
        self->origin = self->last = value;
    /* A clock that goes back by over half a day has passed midnight. */
    if (!moment.has_date && self->last - value > SECONDS_PER_DAY / 2 &&
        self->last < SECONDS_PER_DAY)
        self->origin -= SECONDS_PER_DAY;
    self->last = value;
    return (BtCell){.kind = BT_CELL_NUMBER, .value = value - self->origin};
}

/* A number with no unit beside ones that have one is mostly in that unit too, as the 0 above 5m. */
static double ratio_of(const char *from, const char *to)
{
    if (*from && *to)
        return bt_suffix_ratio(from, to);
    const char *given = *from ? from : to;
    if (g_str_equal(given, "%"))
        return NAN;
    return *given && strstr("M G T n u µ μ", given) ? bt_suffix_ratio(from, to) : 1;
}

static void convert(BtColumn *self, const BtTable *table, const BtRow *row, int line, BtCell *cell)
{
    double ratio = ratio_of(cell->suffix, self->unit);
    if (!isnan(ratio)) {
        cell->value *= ratio;
        if (!*self->unit && ratio == 1)
            g_strlcpy(self->unit, cell->suffix, sizeof self->unit);
    } else if (!self->warned && cell->value != 0) {
        g_autofree char *text = bt_excerpt(bt_row_cell(row, self->index));
        bt_input_warn(table->input, line,
                      _("“%s” cannot be converted to the unit of the numbers above it, and is "
                        "taken as it is"),
                      text);
        self->warned = true;
    }
}

bool bt_column_read(BtColumn *self, const BtTable *table, const BtRow *row, int line, BtCell *cell,
                    GError **error)
{
    if (self->index >= 0 && table->moments[self->index]) {
        *cell = read_moment(self, table, row);
        return true;
    }
    if (!bt_table_read(table, row, self->index, line, cell, error))
        return false;
    /* Zero is the same in every unit. */
    if (cell->kind != BT_CELL_NUMBER || (cell->value == 0 && !*cell->suffix))
        return true;
    self->bracketed += cell->bracketed;
    self->negative += cell->value < 0;
    if (self->count++ == 0)
        g_strlcpy(self->unit, cell->suffix, sizeof self->unit);
    else if (!g_str_equal(cell->suffix, self->unit))
        convert(self, table, row, line, cell);
    return true;
}

void bt_column_finish(const BtColumn *self, const BtTable *table)
{
    if (self->bracketed > 0 && (self->bracketed == self->count || self->negative > self->bracketed))
        bt_input_warn(table->input, 0,
                      _("the numbers in brackets in column %d are taken as negative"),
                      self->index + 1);
    if (self->count > 0 && table->moments[self->index] && table->doubtful_dates)
        bt_input_warn(
            table->input, 0, "%s",
            table->month_first
                ? _("the dates are taken as month, day, year; write them as 2024-12-31 to be sure")
                : _("the dates are taken as day, month, year; write them as 2024-12-31 to be "
                    "sure"));
}
