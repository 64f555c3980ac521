#include "cli/command.h"

#include "curve/transform.h"
#include "doc/live.h"
#include "doc/number.h"
#include "io/export.h"
#include "io/replace.h"
#include "ops/edit/overshoot.h"

#include <stdio.h>

#define WRITING_SHARE 0.1

/* Not g_printerr(), which would turn a file's name into question marks in the C locale. */
void bt_cli_complain(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *message = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    (void)fprintf(stderr, "batten: %s\n", message);
}

bool bt_invocation_misused(BtInvocation *self, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_propagate_error(&self->error, g_error_new_valist(G_OPTION_ERROR, G_OPTION_ERROR_BAD_VALUE,
                                                       format, arguments));
    va_end(arguments);
    return false;
}

bool bt_invocation_number(BtInvocation *self, const char *option, const char *text, double low,
                          double high, double *value)
{
    char from[BT_NUMBER_SIZE], to[BT_NUMBER_SIZE];
    return !text || (bt_number_parse(text, value) && *value >= low && *value <= high) ||
           bt_invocation_misused(self, _("--%s takes a number from %s to %s, not “%s”"), option,
                                 bt_number_format(low, from), bt_number_format(high, to), text);
}

bool bt_invocation_integer(BtInvocation *self, const char *option, const char *text, int low,
                           int high, int *value)
{
    gint64 number = *value;
    if (text && !g_ascii_string_to_signed(text, 10, low, high, &number, NULL))
        return bt_invocation_misused(self, _("--%s takes a whole number from %d to %d, not “%s”"),
                                     option, low, high, text);
    *value = (int)number;
    return true;
}

static bool not_one_of(BtInvocation *self, const char *option, const char *text, char *names)
{
    bt_invocation_misused(self, _("--%s takes one of %s, not “%s”"), option, names, text);
    g_free(names);
    return false;
}

bool bt_invocation_keyword(BtInvocation *self, const char *option, const char *text,
                           const char *const *names, int *value)
{
    return !text || (*value = bt_keyword_find(names, text)) >= 0 ||
           not_one_of(self, option, text, g_strjoinv(", ", (char **)names));
}

enum {
    SCHEME,
    SPACING,
    TENSION,
    COLUMNS,
    PLACE,
    DECIMAL,
    PAGE,
    TOLERANCE,
    DPI,
    WIDTH,
    AREA,
    BACKGROUND,
    DXF,
    NODES,
    N_OPTIONS
};

static bool take_curve_options(BtInvocation *self, char *const *text)
{
    self->spacing = text[SPACING] ? bt_param_find_choice(&bt_param_spacing, text[SPACING]) : -1;
    self->auto_tension = g_strcmp0(text[TENSION], "auto") == 0;
    self->tension = g_strcmp0(text[TENSION], "straight") == 0 ? BT_STRAIGHT : NAN;
    if (text[SCHEME] && !(self->scheme = bt_scheme_find(text[SCHEME])))
        return not_one_of(self, "scheme", text[SCHEME], bt_scheme_list_names());
    if (text[SPACING] && self->spacing < 0)
        return not_one_of(self, "spacing", text[SPACING], bt_param_list_choices(&bt_param_spacing));
    if (!text[TENSION] || self->auto_tension || self->tension == BT_STRAIGHT)
        return true;
    return (bt_number_parse(text[TENSION], &self->tension) && self->tension >= BT_MIN_TENSION &&
            self->tension <= BT_MAX_TENSION) ||
           bt_invocation_misused(
               self, _("--tension takes a number from -3 to 1e6, “straight” or “auto”"));
}

static bool take_read_options(BtInvocation *self, char *const *text)
{
    int place = 0, decimal = -1;
    if (!bt_invocation_keyword(self, "place", text[PLACE],
                               (const char *[]){"fit", "stretch", "keep", NULL}, &place) ||
        !bt_invocation_keyword(self, "decimal", text[DECIMAL],
                               (const char *[]){"point", "comma", NULL}, &decimal))
        return false;
    self->read.place = place;
    self->read.decimal = (char)(decimal < 0 ? 0 : ".,"[decimal]);
    if (!text[COLUMNS])
        return true;
    self->columns = g_strsplit(text[COLUMNS], ",", -1);
    if (g_strv_length(self->columns) != 2)
        return bt_invocation_misused(self, _("--columns takes two names or numbers, such as 2,3"));
    self->read.x_column = g_strstrip(self->columns[0]);
    self->read.y_column = g_strstrip(self->columns[1]);
    return true;
}

static bool take_write_options(BtInvocation *self, char *const *text)
{
    BtWriteOptions *write = &self->write;
    int area = 0, arcs = 0, nodes = self->write.nodes;
    if (!self->output)
        return bt_invocation_misused(self, _("give the file to write with -o"));
    if (!(self->format = bt_format_for_writing(self->output)))
        return bt_invocation_misused(
            self, _("“%s” must end in .svg, .png, .pdf, .dxf, .csv or .batten"), self->output);
    if (text[DPI] && text[WIDTH])
        return bt_invocation_misused(self, _("give --%s or --%s, not both"), "dpi", "width");
    write->has_background = text[BACKGROUND] != NULL;
    if (write->has_background && !bt_paint_parse(text[BACKGROUND], &write->background))
        return bt_invocation_misused(
            self, _("--background takes a colour such as white or #3584e4, or none, not “%s”"),
            text[BACKGROUND]);
    bool fine = bt_invocation_number(self, "tolerance", text[TOLERANCE], 1e-9, BT_MAX_COORDINATE,
                                     &write->tolerance) &&
                bt_invocation_number(self, "dpi", text[DPI], 1e-9, 1e12, &write->dpi) &&
                bt_invocation_integer(self, "width", text[WIDTH], 1, G_MAXINT, &write->width) &&
                bt_invocation_keyword(self, "area", text[AREA],
                                      (const char *[]){"page", "drawing", NULL}, &area) &&
                bt_invocation_keyword(self, "dxf", text[DXF],
                                      (const char *[]){"splines", "arcs", NULL}, &arcs) &&
                bt_invocation_keyword(self, "nodes", text[NODES],
                                      (const char *[]){"fewest", "points", NULL}, &nodes);
    write->nodes = nodes;
    write->area = area;
    write->arcs = arcs;
    return fine;
}

static bool take_inputs(BtInvocation *self, int least, int most)
{
    GStrvBuilder *inputs = g_strv_builder_new();
    for (char **argument = self->arguments + 1; *argument; argument++)
        if (!g_str_equal(*argument, "--"))
            g_strv_builder_add(inputs, *argument);
    g_strfreev(self->arguments);
    self->arguments = g_strv_builder_end(inputs);
    g_strv_builder_unref(inputs);
    int count = (int)g_strv_length(self->arguments);
    if (count > most)
        return bt_invocation_misused(self, _("“%s” is one file too many"), self->arguments[most]);
    return count >= least || bt_invocation_misused(self, _("a file to read is missing"));
}

bool bt_invocation_parse(BtInvocation *self, const GOptionEntry *own, bool writes, int min_inputs,
                         int max_inputs)
{
    char *text[N_OPTIONS] = {0};
    gboolean plain = FALSE;
    const GOptionEntry writing[] = {
        {"output", 'o', 0, G_OPTION_ARG_FILENAME, &self->output,
         N_("The file to write; its suffix gives the format"), "OUT"},
        BT_OPTION("tolerance", &text[TOLERANCE],
                  N_("The largest error, in page units (default: 0.05 px)"), "T"),
        BT_OPTION("nodes", &text[NODES],
                  N_("The fewest nodes (the default), or one at every point"), "fewest|points"),
        BT_OPTION("dpi", &text[DPI], N_("A PNG’s density (default: 96)"), "N"),
        BT_OPTION("width", &text[WIDTH], N_("A PNG’s width in pixels"), "PX"),
        BT_OPTION("area", &text[AREA], N_("What to include (default: page)"), "page|drawing"),
        BT_OPTION("background", &text[BACKGROUND],
                  N_("A CSS colour, or none (default: the page’s)"), "COLOUR"),
        BT_OPTION("dxf", &text[DXF], N_("What free curves become in a DXF (default: splines)"),
                  "splines|arcs"),
        {"plain", 0, 0, G_OPTION_ARG_NONE, &plain, N_("Leave Batten’s editing data out of an SVG"),
         NULL},
        G_OPTION_ENTRY_NULL};
    const GOptionEntry reading[] = {
        BT_OPTION("scheme", &text[SCHEME], N_("The scheme of every curve"), "NAME"),
        BT_OPTION("spacing", &text[SPACING], N_("The spacing of every curve"),
                  "uniform|centripetal|chordal|x"),
        BT_OPTION("tension", &text[TENSION],
                  N_("The tension of every interval; auto removes overshoot"), "S|straight|auto"),
        BT_OPTION("columns", &text[COLUMNS],
                  N_("A point list’s columns, by name or by number from 1"), "X,Y"),
        BT_OPTION("place", &text[PLACE], N_("How a point list goes on the page (default: fit)"),
                  "fit|stretch|keep"),
        BT_OPTION("page", &text[PAGE], N_("The page of a PDF or PostScript file, from 1"), "N"),
        BT_OPTION("decimal", &text[DECIMAL],
                  N_("A point list’s decimal mark, where the file leaves it open"), "point|comma"),
        G_OPTION_ENTRY_NULL};
    g_autofree char *usage =
        g_strconcat(self->command->name, " ", _(self->command->arguments), NULL);
    g_autoptr(GOptionContext) context = g_option_context_new(usage);
    const GOptionEntry *const lists[] = {own, writes ? writing : NULL, reading};
    g_option_context_set_summary(context, _(self->command->summary));
    for (guint i = 0; i < G_N_ELEMENTS(lists); i++)
        if (lists[i])
            g_option_context_add_main_entries(context, lists[i], textdomain(NULL));
    bool fine =
        g_option_context_parse_strv(context, &self->arguments, &self->error) &&
        take_inputs(self, min_inputs, max_inputs) && take_curve_options(self, text) &&
        take_read_options(self, text) &&
        bt_invocation_integer(self, "page", text[PAGE], 1, G_MAXINT, &self->read.page_number) &&
        (!writes || take_write_options(self, text));
    self->write.plain = plain;
    for (int i = 0; i < N_OPTIONS; i++)
        g_free(text[i]);
    return fine;
}

static void override_curve(const BtInvocation *self, BtCurve *curve)
{
    if (self->scheme)
        bt_curve_switch_scheme(curve, self->scheme);
    BtCurveSettings settings = curve->settings;
    if (self->spacing >= 0)
        bt_curve_settings_set(&settings, &bt_param_spacing, self->spacing);
    bt_curve_set_settings(curve, &settings);
    for (int i = 0; !isnan(self->tension) && i < bt_curve_n_intervals(curve); i++) {
        BtPoint point = curve->points[i];
        bt_point_set_tension(&point, self->tension);
        bt_curve_set_point(curve, i, &point);
    }
    if (self->auto_tension)
        bt_curve_remove_overshoot(curve, NULL);
}

static bool finish(BtInvocation *self, BtDrawing *drawing, const char *path)
{
    if (bt_drawing_check(drawing, &self->error)) {
        bt_drawing_solve(drawing);
        if (bt_drawing_require_results(drawing, BT_ROOT, NULL, &self->error))
            return true;
    }
    g_prefix_error(&self->error, "%s: ", path);
    return false;
}

BtDrawing *bt_invocation_read(BtInvocation *self, int index)
{
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    BtReadOptions options = self->read;
    options.warnings = warnings;
    g_autoptr(BtDrawing) drawing =
        bt_read_file(self->arguments[index], &options, NULL, &self->error);
    for (guint i = 0; drawing && i < warnings->len; i++)
        bt_cli_complain(_("warning: %s"), (char *)warnings->pdata[i]);
    if (!drawing ||
        (!self->scheme && self->spacing < 0 && isnan(self->tension) && !self->auto_tension))
        return g_steal_pointer(&drawing);
    g_autoptr(GArray) ids = bt_drawing_list(drawing, BT_ROOT, BT_LIST_LEAVES);
    BT_IDS_FOREACH (id, ids) {
        BtNode *shape = bt_drawing_edit_node(drawing, *id);
        for (int k = 0; k < bt_shape_n_curves(shape); k++)
            override_curve(self, bt_shape_edit_curve(shape, k));
    }
    return finish(self, drawing, self->arguments[index]) ? g_steal_pointer(&drawing) : NULL;
}

bool bt_invocation_write(BtInvocation *self, BtDrawing *drawing)
{
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    BtWriteOptions options = self->write;
    options.warnings = warnings;
    /* Only these two formats bring the rest of their file through a drawing. */
    if (!(self->format->flags & (BT_FORMAT_NATIVE | BT_FORMAT_EDITABLE)) && self->arguments[0] &&
        bt_is_same_file(self->arguments[0], self->output))
        g_ptr_array_add(
            warnings,
            g_strdup(
                _("it has replaced the input, and lacks whatever that held besides the drawing")));
    if (!finish(self, drawing, self->arguments[0] ? self->arguments[0] : self->output) ||
        !bt_write_file(self->output, self->format, drawing, &options, &self->error))
        return false;
    g_autofree char *name = g_filename_display_name(self->output);
    for (guint i = 0; i < warnings->len; i++)
        bt_cli_complain(_("warning: %s: %s"), name, (char *)warnings->pdata[i]);
    return true;
}

double bt_invocation_share_tolerance(BtInvocation *self, const BtDrawing *drawing)
{
    double tolerance = bt_export_tolerance(drawing, &self->write);
    if (!(self->format->flags & BT_FORMAT_FITTED))
        return tolerance;
    self->write.tolerance = WRITING_SHARE * tolerance;
    return (1 - WRITING_SHARE) * tolerance;
}
