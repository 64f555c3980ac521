#include "io/points/table.h"

#include "io/points/moment.h"

#include <glib/gi18n.h>

/* The layout is judged from this many lines. The decimal mark is judged from all. */
#define SURVEY_LINES 2000
#define SURVEY_BYTES 65536
/* For numbers that will be scaled to the page: their squares must still be finite. */
#define MAX_SCALED 1e150

static bool is_number(const char *text)
{
    BtCellKind kind = bt_cell_read(text, '.').kind;
    return kind == BT_CELL_NUMBER || kind == BT_CELL_AMBIGUOUS;
}

static bool is_moment(const char *text)
{
    BtMoment moment;
    return bt_moment_parse(text, &moment);
}

/* A date and a time together count as one number. */
static int count_numbers(const BtRow *row)
{
    int count = 0;
    bool moment = false;
    for (int i = 0; i < row->count; i++) {
        if (is_moment(row->cells[i]))
            moment = true;
        else
            count += is_number(row->cells[i]);
    }
    return count + moment;
}

/* Text that still holds digits and another separator is the sign of a wrong split. */
static int count_misfits(const BtRow *row)
{
    int count = 0;
    for (int i = 0; i < row->count; i++)
        count += !is_number(row->cells[i]) && !is_moment(row->cells[i]) &&
                 strpbrk(row->cells[i], "0123456789") && strpbrk(row->cells[i], ",;\t| ");
    return count;
}

/* Among equals the earlier wins: a comma or a blank can be part of a number, the others cannot. */
static char find_separator(const char *text)
{
    g_auto(BtRow) row = {0};
    int best = 0;
    char found = 0;
    for (const char *separator = ";\t|, "; *separator; separator++) {
        int score = 0, lines = 0;
        for (const char *line = text; *line && lines < SURVEY_LINES; line = bt_next_line(line)) {
            bt_row_split(&row, line, *separator);
            lines += row.count > 0 && !row.comment;
            if (!row.comment && count_numbers(&row) >= 2)
                score += count_misfits(&row) ? 2 : 3;
        }
        if (score > best) {
            best = score;
            found = *separator;
        }
    }
    return found;
}

static void survey_columns(BtTable *self)
{
    g_auto(BtRow) row = {0};
    int widths[BT_MAX_COLUMNS + 1] = {0}, numbers[BT_MAX_COLUMNS] = {0},
                                moments[BT_MAX_COLUMNS] = {0}, rows = 0;
    for (const char *line = self->text; *line && rows < SURVEY_LINES; line = bt_next_line(line)) {
        bt_row_split(&row, line, self->dialect.separator);
        if (row.comment || count_numbers(&row) < 2)
            continue;
        rows++;
        if (++widths[row.count] >= widths[self->n_columns])
            self->n_columns = row.count;
        for (int i = 0; i < row.count; i++) {
            numbers[i] += is_number(row.cells[i]);
            moments[i] += is_moment(row.cells[i]);
        }
    }
    for (int i = 0; i < BT_MAX_COLUMNS; i++) {
        self->moments[i] = 2 * moments[i] > rows;
        self->numeric[i] = 2 * numbers[i] > rows && !self->moments[i];
    }
}

/* What follows a word such as "Position" or "pose.pos.", or else the whole cell. */
static const char *skip_place_word(const char *cell)
{
    static const char *const words[] = {"position", "pos",      "coordinate", "coord",
                                        "point",    "location", "centre",     "center"};
    for (const char *at = cell; *at; at += strcspn(at, " ._"), at += *at != '\0')
        for (guint i = 0; i < G_N_ELEMENTS(words); i++) {
            size_t length = strlen(words[i]);
            if (g_ascii_strncasecmp(at, words[i], length) != 0)
                continue;
            const char *rest = at + length + strspn(at + length, " ._-");
            if (*rest && strchr("xyXY", *rest))
                return rest;
        }
    return cell;
}

/* "X (mm)", "x_m", "Position X" and "x [in]" all name x. "x_error" and "xy" do not. */
static bool names(const char *cell, const char *name)
{
    size_t length = strlen(name);
    cell = skip_place_word(cell + strspn(cell, "([' "));
    if (g_ascii_strncasecmp(cell, name, length) != 0)
        return false;
    cell += length;
    if (!*cell || strchr(" ([/)]':", *cell))
        return true;
    return strchr("_-.", *cell) &&
           (strlen(cell) <= 3 || g_ascii_strncasecmp(cell + 1, "coord", 5) == 0 ||
            g_ascii_strncasecmp(cell + 1, "pos", 3) == 0);
}

static int find_in(const BtRow *row, const char *name, int from)
{
    for (int i = from; i < row->count; i++)
        if (names(row->cells[i], name))
            return i;
    /* Failing that, a numbered one, as in X1, Y1, X2, Y2. */
    for (int i = from; i < row->count && strlen(name) == 1; i++)
        if (g_ascii_tolower(*row->cells[i]) == *name && g_ascii_isdigit(row->cells[i][1]))
            return i;
    return -1;
}

int bt_table_find(const BtTable *self, const char *name, int from)
{
    return find_in(&self->header, name, from);
}

static bool is_data(const BtTable *self, const BtRow *row)
{
    int wanted = 0, found = 0;
    for (int i = 0; i < BT_MAX_COLUMNS && wanted < 2; i++)
        if (self->numeric[i] || self->moments[i]) {
            const char *cell = bt_row_cell(row, i);
            wanted++;
            found += self->moments[i] ? is_moment(cell) : is_number(cell);
        }
    /* A title can start with two numbers, but it goes on with words that the rows lack. */
    bool wordy = row->count > self->n_columns && count_numbers(row) < row->count &&
                 self->dialect.separator == ' ';
    return !row->comment && found == 2 && !wordy;
}

/* Whether the first cells of the rows from `line` on are the names that R and pandas give rows:
 * words, or whole numbers of which no two are the same. */
static bool has_row_names(const BtTable *self, const char *line)
{
    g_auto(BtRow) row = {0};
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (int count = 0; *line && count < SURVEY_LINES; line = bt_next_line(line), count++) {
        bt_row_split(&row, line, self->dialect.separator);
        if (!is_data(self, &row) && count == 0)
            return false;
        if (is_data(self, &row) && self->numeric[0] &&
            (row.cells[0][strspn(row.cells[0], "0123456789")] ||
             !g_hash_table_add(seen, g_strdup(row.cells[0]))))
            return false;
    }
    return !self->moments[0] && g_hash_table_size(seen) >= (guint)self->numeric[0];
}

/* R and pandas give the column of row names no heading. Between blanks, a title could look the
 * same.
 */
static bool is_one_short(const BtTable *self, const BtRow *row, const char *line)
{
    if (row->count != self->n_columns - 1 || row->count < 2 || count_numbers(row) > 0)
        return false;
    if (*line == '"' && *bt_next_line(line) == '"')
        return true;
    return !row->comment &&
           (self->dialect.separator != ' ' || *line == ' ' || !self->numeric[0] ||
            (find_in(row, "x", 0) >= 0 && find_in(row, "y", 0) >= 0)) &&
           has_row_names(self, bt_next_line(line));
}

/* Between blanks, a unit in brackets belongs to the name before it. */
static void split_header(const BtTable *self, BtRow *row, const char *line)
{
    int kept = 0;
    bt_row_split(row, line, self->dialect.separator);
    if (row->count < 2 && self->dialect.separator == '\t')
        bt_row_split(row, line, ' ');
    for (int i = 0; i < row->count; i++)
        if (self->dialect.separator != ' ' || i == 0 || !strchr("([", *row->cells[i]))
            row->cells[kept++] = row->cells[i];
    row->count = kept;
    if (is_one_short(self, row, line)) {
        memmove(row->cells + 1, row->cells, row->count++ * sizeof *row->cells);
        row->cells[0] = "";
    }
}

/* A line that names x and y is the header wherever it stands above the rows. */
static bool find_named_header(BtTable *self)
{
    const char *above = NULL;
    int number = 1, rows = 0;
    for (const char *line = self->text; *line && number < SURVEY_LINES && rows < 3;
         line = bt_next_line(line), number++) {
        split_header(self, &self->header, line);
        bool fits = self->header.count == self->n_columns ||
                    (self->dialect.separator != ' ' && !self->header.comment);
        if (fits && count_numbers(&self->header) == 0 && bt_table_find(self, "x", 0) >= 0 &&
            bt_table_find(self, "y", 0) >= 0) {
            self->body = bt_next_line(line);
            self->body_line = number + 1;
            if (above)
                bt_row_split(&self->above, above, self->dialect.separator);
            return true;
        }
        rows = is_data(self, &self->header) ? rows + 1 : 0;
        above = line;
    }
    self->header.count = 0;
    return false;
}

/* A row with one value damaged, which must not pass for a title. Between blanks, only a value that
 * is marked as missing tells it from a title such as "NACA 2412". */
static bool is_half_data(const BtTable *self, const BtRow *row)
{
    return !row->comment && row->count == self->n_columns && count_numbers(row) == row->count - 1 &&
           (self->dialect.separator != ' ' ||
            bt_cell_read(row->cells[0], '.').kind != BT_CELL_TEXT);
}

/* Otherwise it is the last line of words above the first row, if it has a cell for each column. */
static void find_first_row(BtTable *self)
{
    g_auto(BtRow) row = {0};
    const char *header = NULL;
    self->body_line = 1;
    for (self->body = self->text; *self->body;
         self->body = bt_next_line(self->body), self->body_line++) {
        bt_row_split(&row, self->body, self->dialect.separator);
        if (is_data(self, &row))
            break;
        if (is_half_data(self, &row)) {
            bt_row_split(&row, bt_next_line(self->body), self->dialect.separator);
            if (is_data(self, &row))
                break;
        }
        split_header(self, &row, self->body);
        bool units = header && row.count > 0 && strchr("([", *row.cells[row.count - 1]);
        if (row.count == self->n_columns && count_numbers(&row) == 0 && !units)
            header = self->body;
    }
    if (header)
        split_header(self, &self->header, header);
    if (self->body != self->text && (header != self->text || self->dialect.separator == ' ') &&
        !strchr("#%!/\n", *self->text))
        self->title = g_strstrip(g_strndup(
            self->text, strcspn(self->text, self->dialect.separator == ' '
                                                ? "\n"
                                                : (char[]){'\n', self->dialect.separator, 0})));
}

/* A point is the decimal mark unless the file shows otherwise. Semicolons go with commas. */
static char find_decimal(const BtTable *self)
{
    g_auto(BtRow) row = {0};
    bool point = false, comma = false, doubtful_comma = false, doubtful_point = false;
    if (!strchr(self->body, ',') || (self->dialect.separator == ',' && !strchr(self->body, '"')))
        return '.';
    for (const char *line = self->body; *line; line = bt_next_line(line)) {
        bt_row_split(&row, line, self->dialect.separator);
        for (int i = 0; i < row.count && !row.comment; i++) {
            BtCell cell = bt_cell_read(row.cells[i], 0);
            point |= cell.kind == BT_CELL_NUMBER && cell.shows == '.';
            comma |= cell.kind == BT_CELL_NUMBER && cell.shows == ',';
            if (cell.kind == BT_CELL_AMBIGUOUS && strchr(row.cells[i], ','))
                doubtful_comma = true;
            else if (cell.kind == BT_CELL_AMBIGUOUS)
                doubtful_point = true;
        }
    }
    if (point != comma)
        return point ? '.' : ',';
    if (point || (doubtful_comma && doubtful_point))
        return 0;
    return (char)(!doubtful_comma ? '.' : self->dialect.separator == ';' ? ',' : 0);
}

/* A day past 12 shows which of day and month comes first. Failing that, dates that are in order
 * only one way are read that way, and else as their marks suggest. */
static void find_date_order(BtTable *self)
{
    g_auto(BtRow) row = {0};
    int column = 0, invalid[2] = {0, 0}, falls[2] = {0, 0};
    double last[2] = {-INFINITY, -INFINITY};
    bool differs = false, slashes = false;
    while (column < BT_MAX_COLUMNS && !self->moments[column])
        column++;
    for (const char *line = self->body; *line && column < BT_MAX_COLUMNS;
         line = bt_next_line(line)) {
        BtMoment moment;
        bt_row_split(&row, line, self->dialect.separator);
        if (!bt_moment_parse(bt_row_cell(&row, column), &moment) || !moment.swappable)
            continue;
        slashes = strchr(row.cells[column], '/') != NULL;
        differs |= moment.day != moment.month;
        for (int swapped = 0; swapped < 2; swapped++) {
            double value = bt_moment_value(&moment, swapped);
            invalid[swapped] += isnan(value) != 0;
            falls[swapped] += value < last[swapped];
            last[swapped] = value;
        }
    }
    self->swap_dates =
        invalid[0] != invalid[1] ? invalid[1] < invalid[0] : falls[1] == 0 && falls[0] > 0;
    self->month_first = slashes != self->swap_dates;
    self->doubtful_dates = differs && invalid[0] == invalid[1] && (slashes || self->swap_dates);
}

/* East Asian keyboards type digits and marks in their full-width forms. */
static void narrow(char *text)
{
    char *out = text;
    for (const char *in = text; *in;) {
        gunichar c = (guchar)*in == 0xef ? g_utf8_get_char(in) : 0;
        bool wide = c >= 0xff01 && c <= 0xff5e;
        c = wide ? c - 0xff01 + '!' : (guchar)*in;
        *out++ = (char)c;
        in += wide ? 3 : 1;
    }
    *out = '\0';
}

/* Whether an early row looks like "1,5, 2,5", and none has a decimal point or a plain "1,2,3". */
static bool has_two_commas(const char *text)
{
    g_autoptr(GRegex) both =
        g_regex_new("^ *-?\\d+,\\d+(, +-?\\d+,\\d+)+ *$", G_REGEX_MULTILINE | G_REGEX_RAW, 0, NULL);
    g_autofree char *start = g_strndup(text, SURVEY_BYTES);
    return g_regex_match(both, start, 0, NULL) &&
           !g_regex_match_simple("\\d\\.\\d|\\d,\\d+,\\d", start, G_REGEX_RAW, 0);
}

static bool settle_two_commas(BtTable *self, GError **error)
{
    char decimal = self->input->options->decimal;
    if (decimal == '.' || !has_two_commas(self->text))
        return true;
    for (char *at = self->text; (at = strstr(at, ", "));)
        *at = ';';
    return decimal || bt_input_fail(self->input, 0, error,
                                    _("commas seem to be both the separator and the decimal mark; "
                                      "say which is the decimal mark (--decimal)"));
}

bool bt_table_init(BtTable *self, const BtInput *input, GError **error)
{
    *self = (BtTable){.input = input, .text = bt_input_decode(input, true, error)};
    if (!self->text)
        return false;
    self->limit = input->options->place == BT_PLACE_KEEP ? BT_MAX_COORDINATE : MAX_SCALED;
    narrow(self->text);
    if (!settle_two_commas(self, error))
        return false;
    self->dialect.separator = find_separator(self->text);
    if (!self->dialect.separator)
        return bt_input_fail(input, 0, error,
                             _("no line has two numbers on it, so there are no points to read"));
    survey_columns(self);
    if (!find_named_header(self))
        find_first_row(self);
    if (self->dialect.separator == ',' && self->header.count > 0 &&
        self->n_columns > self->header.count + 1 && !input->options->decimal)
        return bt_input_fail(input, self->body_line, error,
                             _("the header names %d columns but the rows have %d, so commas seem "
                               "to be both the separator and the decimal mark; save the file with "
                               "semicolons or with decimal points"),
                             self->header.count, self->n_columns);
    self->dialect.decimal =
        (char)(input->options->decimal ? input->options->decimal : find_decimal(self));
    self->brackets_negate = !strstr(self->body, "(-");
    find_date_order(self);
    return true;
}

void bt_table_clear(BtTable *self)
{
    g_clear_pointer(&self->text, g_free);
    g_clear_pointer(&self->title, g_free);
    bt_row_clear(&self->header);
    bt_row_clear(&self->above);
}

bool bt_table_read(const BtTable *self, const BtRow *row, int column, int line, BtCell *cell,
                   GError **error)
{
    *cell = bt_cell_read(bt_row_cell(row, column), self->dialect.decimal);
    cell->bracketed &= self->brackets_negate;
    if (cell->bracketed)
        cell->value = -cell->value;
    if (cell->kind != BT_CELL_AMBIGUOUS &&
        (cell->kind != BT_CELL_NUMBER || fabs(cell->value) <= self->limit))
        return true;
    g_autofree char *text = bt_excerpt(bt_row_cell(row, column));
    if (cell->kind == BT_CELL_AMBIGUOUS)
        return bt_input_fail(self->input, line, error,
                             _("“%s” is ambiguous: its mark may be a decimal mark or may group "
                               "thousands; say which is the decimal mark (--decimal)"),
                             text);
    if (self->limit == BT_MAX_COORDINATE)
        return bt_input_fail(self->input, line, error, _("“%s” is past the limit of ±1e9"), text);
    return bt_input_fail(self->input, line, error, _("“%s” is past the limit of ±1e150"), text);
}
