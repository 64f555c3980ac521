#include "io/points/series.h"

#include "doc/number.h"
#include "io/points/column.h"
#include "io/points/units.h"

#include <glib/gi18n.h>

#define PROGRESS_STEP 4096

typedef struct {
    BtColumn x, y;
    BtSeries *open;
} Pair;

typedef struct {
    const BtTable *table;
    BtSeriesList *list;
    Pair pairs[BT_MAX_COLUMNS / 2];
    int n_pairs;
    int tension, curve, slopes[BT_MAX_ORDER + 1]; /* columns, or -1 */
    char length_unit[BT_SUFFIX_SIZE];             /* the first that any column has */
    char *last_curve;
    gint64 n_points;
    /* Since the last point: whether a blank line came, and the first line that was not understood.
     */
    bool gap;
    int stray_line;
    char *stray;
    bool stray_has_number, stray_has_coordinate, stray_is_row;
} Reader;

static void series_free(void *data)
{
    BtSeries *series = data;
    g_array_unref(series->points);
    g_clear_pointer(&series->slopes, g_array_unref);
    g_free(series->name);
    g_free(series);
}

BtSeries *bt_series_list_add(BtSeriesList *self, const char *name, int line)
{
    BtSeries *series = g_new(BtSeries, 1);
    *series =
        (BtSeries){g_strdup(name), g_array_new(FALSE, FALSE, sizeof(BtPoint)),
                   self->order ? g_array_new(FALSE, FALSE, sizeof(BtSlopes)) : NULL, line, false};
    g_ptr_array_add(self->all, series);
    return series;
}

void bt_series_list_clear(BtSeriesList *self)
{
    g_clear_pointer(&self->all, g_ptr_array_unref);
}

static bool find_asked_column(const BtTable *table, const char *name, int *column, GError **error)
{
    guint64 number;
    *column = -1;
    for (int i = table->header.count - 1; i >= 0; i--)
        if (g_ascii_strcasecmp(table->header.cells[i], name) == 0)
            *column = i;
    if (*column < 0 &&
        g_ascii_string_to_unsigned(name + (*name == '#'), 10, 1,
                                   MAX(table->n_columns, table->header.count), &number, NULL))
        *column = (int)number - 1;
    if (*column < 0)
        *column = bt_table_find(table, name, 0);
    g_autofree char *shown = bt_excerpt(name);
    return *column >= 0 ||
           bt_input_fail(
               table->input, 0, error,
               _("there is no column “%s”; give a name from the header, or a number from 1 to %d"),
               shown, table->n_columns);
}

static bool counts_rows(const BtTable *table, int column)
{
    static const char *const names[] = {"#", "id", "index", "no", "no.", "nr", "point", "curve"};
    for (guint i = 0; i < G_N_ELEMENTS(names); i++)
        if (bt_table_find(table, names[i], column) == column)
            return true;
    return table->header.count > 0 && !*bt_row_cell(&table->header, column);
}

/* X and X, or X1 and X2, but not x_m and x_err. */
static bool are_alike(const char *a, const char *b)
{
    size_t stem = strcspn(a, "0123456789."), other = strcspn(b, "0123456789.");
    return stem == other && strncmp(a, b, stem) == 0;
}

static void add_pair(Reader *self, int x, int y)
{
    self->pairs[self->n_pairs++] = (Pair){.x.index = x, .y.index = y};
}

/* Series side by side, each with an x of its own: x,y,x,y or x,Red,x,Blue or t,A,t,B. */
static bool find_repeated_x(Reader *self)
{
    const BtTable *table = self->table;
    const BtRow *header = &table->header;
    int first = MAX(bt_table_find(table, "x", 0), 0);
    const char *name = bt_row_cell(header, first);
    bool named_x = bt_table_find(table, "x", first) == first;
    for (int i = first; *name && i + 1 < header->count; i++) {
        const char *own = header->cells[i], *next = header->cells[i + 1];
        /* pandas numbers a repeated name as t.1. */
        bool same = named_x ? are_alike(own, name)
                            : g_str_has_prefix(own, name) && strchr(".", own[strlen(name)]);
        if (same && !are_alike(next, name)) {
            add_pair(self, i, i + 1);
            i++;
        }
    }
    if (self->n_pairs < 2)
        self->n_pairs = 0;
    return self->n_pairs > 0;
}

/* A date or a time is x, unless the other columns are a place. */
static int find_moment(const BtTable *table)
{
    static const char *const places[] = {"lat", "latitude", "easting", "east"};
    for (guint i = 0; i < G_N_ELEMENTS(places); i++)
        if (bt_table_find(table, places[i], 0) >= 0)
            return -1;
    for (int i = 0; i < BT_MAX_COLUMNS; i++)
        if (table->moments[i])
            return i;
    return -1;
}

static void find_pairs(Reader *self)
{
    const BtTable *table = self->table;
    if (find_repeated_x(self))
        return;
    int found[2] = {bt_table_find(table, "x", 0), bt_table_find(table, "y", 0)}, spare = -2;
    if (found[0] >= 0 && bt_table_find(table, "y", found[0] + 1) == found[0] + 1)
        found[1] = found[0] + 1;
    if (found[0] < 0 && (found[0] = find_moment(table)) >= 0)
        spare++;
    for (int i = 0; i < table->n_columns; i++)
        spare += table->numeric[i];
    for (int i = 0; i < BT_MAX_COLUMNS; i++) {
        if (!table->numeric[i] || i == found[0] || i == found[1] ||
            (counts_rows(table, i) && spare-- > 0))
            continue;
        if (found[0] < 0 || found[1] < 0)
            found[found[0] >= 0] = i;
    }
    add_pair(self, found[0], found[1]);
}

static bool find_columns(Reader *self, GError **error)
{
    const BtTable *table = self->table;
    const BtReadOptions *options = table->input->options;
    for (int i = 0; options->column_names && i < MAX(table->n_columns, table->header.count); i++)
        g_ptr_array_add(options->column_names, bt_excerpt(bt_row_cell(&table->header, i)));
    if (options->x_column)
        self->n_pairs = 1;
    else
        find_pairs(self);
    if (options->x_column &&
        (!find_asked_column(table, options->x_column, &self->pairs[0].x.index, error) ||
         !find_asked_column(table, options->y_column, &self->pairs[0].y.index, error)))
        return false;
    if (options->columns_used)
        memcpy(options->columns_used, (int[]){self->pairs[0].x.index, self->pairs[0].y.index},
               2 * sizeof(int));
    if (!options->x_column && table->header.count > 1 &&
        table->header.count == table->n_columns - 1)
        bt_input_warn(table->input, table->body_line - 1,
                      _("the header names %d columns but the rows have %d; the last is taken to "
                        "have no name"),
                      table->header.count, table->n_columns);
    self->tension = bt_table_find(table, "tension", 0);
    self->curve = bt_table_find(table, "curve", 0);
    for (int k = 1; k <= BT_MAX_ORDER; k++) {
        char name[8];
        g_snprintf(name, sizeof name, k == 1 ? "dy" : "d%dy", k);
        int column = bt_table_find(table, name, 0);
        self->slopes[k] = self->n_pairs == 1 && column != self->pairs[0].x.index &&
                                  column != self->pairs[0].y.index
                              ? column
                              : -1;
        self->list->order = self->slopes[k] >= 0 ? k : self->list->order;
    }
    return true;
}

static bool read_optional(const Reader *self, const BtRow *row, int column, int line, double *value,
                          GError **error)
{
    BtCell cell;
    if (!bt_table_read(self->table, row, column, line, &cell, error))
        return false;
    if (cell.kind == BT_CELL_NUMBER)
        *value = cell.value;
    if (cell.kind != BT_CELL_TEXT)
        return true;
    g_autofree char *text = bt_excerpt(bt_row_cell(row, column));
    return bt_input_fail(self->table->input, line, error, _("“%s” in column %d is not a number"),
                         text, column + 1);
}

static bool read_extras(const Reader *self, const BtRow *row, int line, BtSeries *series,
                        BtPoint *point, GError **error)
{
    BtSlopes slopes;
    for (int k = 1; k <= self->list->order; k++) {
        slopes.of[k] = NAN;
        if (!read_optional(self, row, self->slopes[k], line, &slopes.of[k], error))
            return false;
    }
    if (series->slopes)
        g_array_append_val(series->slopes, slopes);
    if (g_ascii_strcasecmp(bt_row_cell(row, self->tension), "straight") == 0) {
        point->tension = BT_STRAIGHT;
        return true;
    }
    if (self->tension >= 0 &&
        !read_optional(self, row, self->tension, line, &point->tension, error))
        return false;
    return (point->tension >= BT_MIN_TENSION && point->tension <= BT_MAX_TENSION) ||
           bt_input_fail(self->table->input, line, error,
                         _("a tension must be from -3 to 1e6, or “straight”"));
}

/* Lengths in x and in y get one unit, so that the shape is right. */
static double in_list_unit(Reader *self, const BtColumn *column, double value)
{
    if (!*column->unit || g_str_equal(column->unit, self->length_unit) ||
        !bt_suffix_is_length(column->unit))
        return value;
    if (!*self->length_unit) {
        g_strlcpy(self->length_unit, column->unit, sizeof self->length_unit);
        self->list->unit = bt_unit_find(column->unit);
    }
    return value * bt_suffix_ratio(column->unit, self->length_unit);
}

static const char *name_of(const Reader *self, const Pair *pair)
{
    const BtTable *table = self->table;
    const char *above = bt_row_cell(&table->above, pair->x.index);
    if (self->n_pairs == 1)
        return table->title;
    if (*above || bt_table_find(table, "y", pair->y.index) == pair->y.index)
        return above;
    return bt_row_cell(&table->header, pair->y.index);
}

static bool add_point(Reader *self, Pair *pair, const BtRow *row, int line, const BtCell *xy,
                      GError **error)
{
    const BtTable *table = self->table;
    if (!pair->open)
        pair->open = bt_series_list_add(self->list, name_of(self, pair), line);
    double x = in_list_unit(self, &pair->x, xy[0].value);
    BtPoint point = bt_point(bt_vec(x, in_list_unit(self, &pair->y, xy[1].value)));
    if (!read_extras(self, row, line, pair->open, &point, error))
        return false;
    g_array_append_val(pair->open->points, point);
    return (bt_check_point_count(++self->n_points, error) &&
            bt_check_part_count(2 * (gint64)self->list->all->len, error)) ||
           bt_input_locate(table->input, line, error);
}

/* Text between rows heads a new curve. A row that is half a point is damaged, not a heading. */
static bool before_point(Reader *self, const BtRow *row, GError **error)
{
    if (self->stray && self->n_points > 0 && !self->gap && self->stray_has_number)
        return bt_input_fail(self->table->input, self->stray_line, error, _("“%s” is not a point"),
                             self->stray);
    if (self->stray && (self->gap ? self->stray_is_row && self->n_points > 0
                                  : self->n_points > 0 || self->stray_has_coordinate))
        bt_input_warn(self->table->input, self->stray_line,
                      _("“%s” is not a point, and is left out"), self->stray);
    g_clear_pointer(&self->stray, g_free);
    bool renamed =
        self->curve >= 0 && g_strcmp0(self->last_curve, bt_row_cell(row, self->curve)) != 0;
    if (renamed) {
        g_free(self->last_curve);
        self->last_curve = g_strdup(bt_row_cell(row, self->curve));
    }
    for (int i = 0; i < self->n_pairs && (self->gap || renamed); i++)
        self->pairs[i].open = NULL;
    self->gap = false;
    return true;
}

static void note_stray(Reader *self, const BtRow *row, const char *text, int line, const BtCell *xy)
{
    g_autofree char *whole = g_strndup(text, MIN(strcspn(text, "\n"), 200));
    bool has_number = xy[0].kind == BT_CELL_NUMBER || xy[1].kind == BT_CELL_NUMBER;
    /* A header that comes again starts another curve. */
    self->gap |= self->table->header.count > 0 && !has_number &&
                 strstr(whole, bt_row_cell(&self->table->header, self->pairs[0].y.index)) &&
                 g_str_has_prefix(whole, self->table->header.cells[0]);
    if (self->stray)
        return;
    self->stray = bt_excerpt(whole);
    self->stray_line = line;
    self->stray_has_coordinate = has_number;
    self->stray_has_number =
        xy[0].kind == BT_CELL_NUMBER || (has_number && strpbrk(whole, "0123456789") == whole);
    self->stray_is_row =
        (self->stray_has_number && row->count == self->table->n_columns) ||
        (strpbrk(whole, "0123456789") && !whole[strspn(whole, "0123456789+-.,;|eEdD \t")]);
}

/* Words where the table has numbers, in a row too short to reach the coordinates. */
static bool is_note(const Reader *self, const BtRow *row)
{
    return row->count < self->table->n_columns && self->table->numeric[0] &&
           bt_cell_read(row->cells[0], '.').kind == BT_CELL_TEXT;
}

static bool read_row(Reader *self, const BtRow *row, const char *text, int line, GError **error)
{
    for (Pair *pair = self->pairs; pair < self->pairs + self->n_pairs; pair++) {
        BtCell xy[2];
        if (!bt_column_read(&pair->x, self->table, row, line, &xy[0], error) ||
            !bt_column_read(&pair->y, self->table, row, line, &xy[1], error))
            return false;
        int numbers = (xy[0].kind == BT_CELL_NUMBER) + (xy[1].kind == BT_CELL_NUMBER);
        if (numbers == 2 &&
            (!before_point(self, row, error) || !add_point(self, pair, row, line, xy, error)))
            return false;
        if (xy[0].kind == BT_CELL_TEXT || xy[1].kind == BT_CELL_TEXT ||
            (numbers < 2 && is_note(self, row)))
            note_stray(self, row, text, line, xy);
        else if (numbers == 1 || (numbers == 0 && self->n_pairs == 1))
            bt_input_warn(self->table->input, line,
                          _("a value is missing, so the row is left out"));
    }
    return true;
}

/* MSES files give the four or five numbers of the flow domain before the points. */
static bool is_domain_line(const Reader *self, const BtRow *row)
{
    return self->n_points == 0 && self->table->n_columns == 2 &&
           self->table->dialect.separator == ' ' && (row->count == 4 || row->count == 5) &&
           !*bt_cell_read(row->cells[3], '.').suffix &&
           bt_cell_read(row->cells[3], '.').kind == BT_CELL_NUMBER;
}

/* A line drawn across the table. */
static bool is_rule(const char *text)
{
    size_t length = strspn(text, "-=|:+ ");
    return (!text[length] || text[length] == '\n') && g_strstr_len(text, (gssize)length, "---");
}

static bool read_rows(Reader *self, GError **error)
{
    const BtTable *table = self->table;
    g_auto(BtRow) row = {0};
    int line = table->body_line;
    double size = (double)strlen(table->text);
    for (const char *text = table->body; *text; text = bt_next_line(text), line++) {
        bt_row_split(&row, text, table->dialect.separator);
        self->gap |= row.count == 0 && !row.comment;
        if (line % PROGRESS_STEP == 0 &&
            !bt_progress_report(table->input->options->progress,
                                (double)(text - table->text) / size, error))
            return false;
        if (row.count > 0 && !row.comment && !is_rule(text) && !is_domain_line(self, &row) &&
            !read_row(self, &row, text, line, error))
            return false;
    }
    if (self->stray && (self->stray_is_row || (!self->gap && self->stray_has_number)))
        bt_input_warn(table->input, self->stray_line, _("“%s” is not a point, and is left out"),
                      self->stray);
    for (const Pair *pair = self->pairs; pair < self->pairs + self->n_pairs; pair++) {
        bt_column_finish(&pair->x, table);
        bt_column_finish(&pair->y, table);
    }
    return self->n_points > 0 ||
           bt_input_fail(table->input, table->body_line, error,
                         _("no row has numbers in both column %d and column %d"),
                         self->pairs[0].x.index + 1, self->pairs[0].y.index + 1);
}

/* A blank line after every row is double spacing, not a curve for each point. */
static void undo_double_spacing(BtSeriesList *self)
{
    for (guint i = 0; i < self->all->len; i++)
        if (((BtSeries *)self->all->pdata[i])->points->len > 1)
            return;
    BtSeries *first = self->all->pdata[0];
    for (guint i = 1; i < self->all->len; i++) {
        const BtSeries *next = self->all->pdata[i];
        g_array_append_vals(first->points, next->points->data, 1);
        if (first->slopes)
            g_array_append_vals(first->slopes, next->slopes->data, 1);
    }
    g_ptr_array_set_size(self->all, 1);
}

bool bt_series_list_read(BtSeriesList *self, const BtTable *table, GError **error)
{
    *self = (BtSeriesList){.all = g_ptr_array_new_with_free_func(series_free)};
    Reader reader = {.table = table, .list = self};
    bool fine = find_columns(&reader, error) && read_rows(&reader, error);
    g_free(reader.last_curve);
    g_free(reader.stray);
    if (fine && reader.n_pairs == 1 && reader.curve < 0)
        undo_double_spacing(self);
    return fine;
}
