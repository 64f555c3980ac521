/* Simplify: a tolerance slider, with the count and the true error of each trial. */
#include "app/dialogs/panel.h"
#include "app/job.h"
#include "app/widgets/widgets.h"
#include "doc/number.h"
#include "tools/simplifying.h"

#include <glib/gi18n.h>

#define PROGRESS_INTERVAL 150

enum {
    FEWEST_POINTS,
    FEWEST_HANDLES,
    ONE_BEZIER
};

typedef struct {
    BtPanel *panel;
    BtEditor *editor;
    BtSimplifying *subject;
    BtJob *job;
    guint timer;
    double tolerance;
    GtkRange *slider; /* the power of ten, in px */
    GtkEntry *entry;
    GtkDropDown *aim;
} Simplify;

typedef struct {
    BtSimplifying *simplifying;
    BtSimplifyOptions options;
} Trial;

static const BtUnit *unit_of(const Simplify *self)
{
    return bt_document_page(self->editor->document)->unit;
}

static bool run_trial(void *data, BtProgress *progress, GError **error)
{
    Trial *trial = data;
    trial->options.progress = progress;
    bt_simplifying_run(trial->simplifying, trial->options);
    return true;
}

static void free_trial(void *data)
{
    bt_simplifying_free(((Trial *)data)->simplifying);
    g_free(data);
}

static void on_trial_done(void *owner, void *data, const GError *error)
{
    Simplify *self = owner;
    const BtSimplifying *result = ((Trial *)data)->simplifying;
    char number[BT_NUMBER_SIZE];
    self->job = NULL;
    g_clear_handle_id(&self->timer, g_source_remove);
    bt_document_rewind(self->editor->document);
    bt_simplifying_apply(result, self->editor);
    bt_document_flush(self->editor->document);
    g_autofree char *text =
        g_strdup_printf(_("Points: %d → %d, with handles: %d. Largest error: %s %s"),
                        result->points_before, result->points_after, result->handles,
                        bt_number_display(result->error, 4, number), unit_of(self)->name);
    g_autofree char *full =
        g_strjoin("\n", text,
                  result->points_after < result->points_before
                      ? NULL
                      : _("No curve with fewer points was found within this tolerance."),
                  NULL);
    bt_panel_set_status(self->panel, full, 1);
}

static gboolean show_progress(void *data)
{
    Simplify *self = data;
    bt_panel_set_status(self->panel, _("Fitting…"), MIN(bt_job_fraction(self->job), 0.99));
    return G_SOURCE_CONTINUE;
}

static void start_trial(Simplify *self)
{
    static const BtJobClass klass = {run_trial, on_trial_done, free_trial};
    guint aim = gtk_drop_down_get_selected(self->aim);
    Trial trial = {bt_simplifying_again(self->subject),
                   {.tolerance = self->tolerance,
                    .shun_handles = aim == FEWEST_HANDLES,
                    .bernstein = aim == ONE_BEZIER}};
    bt_entry_show_number(self->entry, self->tolerance, 4, unit_of(self)->name);
    bt_panel_set_status(self->panel, NULL, 0);
    g_clear_pointer(&self->job, bt_job_abandon);
    self->job = bt_job_start(&klass, self, g_memdup2(&trial, sizeof trial));
    if (!self->timer)
        self->timer = g_timeout_add(PROGRESS_INTERVAL, show_progress, self);
}

static void on_slid(Simplify *self)
{
    double tolerance = pow(10, gtk_range_get_value(self->slider)) / unit_of(self)->pixels,
           grain = pow(10, floor(log10(tolerance)) - 1);
    self->tolerance = grain * round(tolerance / grain);
    start_trial(self);
}

static bool on_entered(const char *text, void *data)
{
    Simplify *self = data;
    double value;
    if (!bt_number_parse_typed(text, unit_of(self), &value) || value < 1e-6)
        return false;
    g_signal_handlers_block_by_func(self->slider, on_slid, self);
    gtk_range_set_value(self->slider, log10(value * unit_of(self)->pixels));
    g_signal_handlers_unblock_by_func(self->slider, on_slid, self);
    self->tolerance = value;
    start_trial(self);
    return true;
}

static void on_closed(void *data)
{
    Simplify *self = data;
    g_clear_pointer(&self->job, bt_job_abandon);
    g_clear_handle_id(&self->timer, g_source_remove);
    bt_simplifying_free(self->subject);
    g_free(self);
}

void bt_simplify_panel_open(BtPanel *panel, BtEditor *editor)
{
    g_autoptr(GtkBuilder) builder = gtk_builder_new_from_resource("/app/batten/Batten/simplify.ui");
    Simplify *self = g_new(Simplify, 1);
    *self = (Simplify){.panel = panel,
                       .editor = editor,
                       .subject = bt_simplifying_new(editor),
                       .slider = GTK_RANGE(gtk_builder_get_object(builder, "slider")),
                       .entry = GTK_ENTRY(gtk_builder_get_object(builder, "entry")),
                       .aim = GTK_DROP_DOWN(gtk_builder_get_object(builder, "aim"))};
    gtk_range_set_value(self->slider, log10(bt_editor_pixels(editor, 1) * unit_of(self)->pixels));
    bt_entry_attach(self->entry, (BtEntryHandler){on_entered, NULL, self});
    g_signal_connect_swapped(self->slider, "value-changed", G_CALLBACK(on_slid), self);
    g_signal_connect_swapped(self->aim, "notify::selected", G_CALLBACK(start_trial), self);
    bt_panel_open(panel, editor, _("Simplify"),
                  GTK_WIDGET(gtk_builder_get_object(builder, "content")), on_closed, self);
    bt_panel_set_status(panel, "", 0);
    on_slid(self);
}
