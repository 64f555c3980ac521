/* Simplify and Fair: a tolerance slider, with the counts and the true error of each trial. */
#include "app/dialogs/panel.h"
#include "app/widgets/widgets.h"
#include "doc/number.h"
#include "tools/refitting.h"

#include <glib/gi18n.h>

enum {
    EASIEST_TO_EDIT,
    FEWEST_POINTS,
    FEWEST_HANDLES,
    ONE_BEZIER
};

typedef struct {
    BtPanel *panel;
    BtEditor *editor;
    BtRefitting *subject;
    bool fairing, had_comb;
    double tolerance;
    GtkRange *slider; /* the power of ten, in px */
    GtkEntry *entry;
    GtkDropDown *aim;
} Refit;

typedef struct {
    BtRefitting *refitting;
    BtSimplifyOptions options;
    bool fairing;
} Trial;

static const BtUnit *unit_of(const Refit *self)
{
    return bt_document_page(self->editor->document)->unit;
}

static bool run_trial(void *data, BtProgress *progress, GError **error)
{
    Trial *trial = data;
    trial->options.progress = progress;
    if (trial->fairing)
        return bt_refitting_fair(trial->refitting, trial->options.tolerance, progress, error);
    bt_refitting_simplify(trial->refitting, trial->options);
    return true;
}

static void free_trial(void *data)
{
    bt_refitting_free(((Trial *)data)->refitting);
    g_free(data);
}

static char *describe_simplifying(const BtRefitting *result)
{
    if (result->points_after == result->points_before &&
        result->pinned_after == result->pinned_before)
        return g_strdup(_("No curve with fewer points was found within this tolerance."));
    g_autofree char *counts =
        g_strdup_printf(_("Points: %d → %d\nWith pinned handles: %d%% → %d%%"),
                        result->points_before, result->points_after,
                        (int)lround(100.0 * result->pinned_before / MAX(result->points_before, 1)),
                        (int)lround(100.0 * result->pinned_after / MAX(result->points_after, 1)));
    return g_strjoin("\n", counts,
                     result->hurried ? _("A smaller selection gets fewer pinned handles.") : NULL,
                     NULL);
}

static char *describe_fairing(const BtRefitting *result)
{
    int kept = result->flaws_after.kept_jumps;
    g_autofree char *counts =
        g_strdup_printf(_("Jumps in curvature: %d → %d\nWiggles: %d → %d"),
                        result->flaws_before.jumps + result->flaws_before.kept_jumps,
                        result->flaws_after.jumps + kept, result->flaws_before.wiggles,
                        result->flaws_after.wiggles);
    g_autofree char *note =
        g_strdup_printf(ngettext("%d jump is kept, at a straight side or a corner.",
                                 "%d jumps are kept, at straight sides or corners.", kept),
                        kept);
    return g_strjoin("\n", counts, kept > 0 ? note : NULL, NULL);
}

static void on_trial_done(void *owner, void *data, const GError *error)
{
    const Refit *self = owner;
    const BtRefitting *result = ((Trial *)data)->refitting;
    char number[BT_NUMBER_SIZE];
    if (error) {
        bt_panel_set_failure(self->panel, error->message);
        return;
    }
    bt_refitting_apply(result, self->editor);
    g_autofree char *counts =
                        self->fairing ? describe_fairing(result) : describe_simplifying(result),
                    *moved = g_strdup_printf(
                        _("Largest error: %s %s"),
                        bt_number_display(result->error,
                                          1 - (int)floor(log10(MAX(result->error, 1e-4))), number),
                        unit_of(self)->name),
                    *text = g_strjoin("\n", counts, moved, NULL);
    bt_panel_set_status(self->panel, text, 1);
}

static void start_trial(Refit *self)
{
    static const BtJobClass klass = {run_trial, on_trial_done, free_trial};
    guint aim = gtk_drop_down_get_selected(self->aim);
    Trial trial = {bt_refitting_again(self->subject),
                   {.tolerance = self->tolerance,
                    .fewest_points = aim == FEWEST_POINTS,
                    .shun_handles = aim == FEWEST_HANDLES,
                    .bernstein = aim == ONE_BEZIER},
                   self->fairing};
    bt_entry_show_tolerance(self->entry, self->tolerance, unit_of(self));
    bt_panel_try(self->panel, &klass, g_memdup2(&trial, sizeof trial), _("Fitting…"));
}

static void on_slid(Refit *self)
{
    double tolerance = pow(10, gtk_range_get_value(self->slider)) / unit_of(self)->pixels,
           grain = pow(10, floor(log10(tolerance)) - 1);
    self->tolerance = grain * round(tolerance / grain);
    start_trial(self);
}

static bool on_entered(const char *text, void *data)
{
    Refit *self = data;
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
    Refit *self = data;
    if (self->fairing)
        self->editor->options.show_comb = self->had_comb;
    bt_refitting_free(self->subject);
    g_free(self);
}

static void open_panel(BtPanel *panel, BtEditor *editor, bool fairing)
{
    g_autoptr(GtkBuilder) builder = gtk_builder_new_from_resource("/app/batten/Batten/refit.ui");
    Refit *self = g_new(Refit, 1);
    *self = (Refit){.panel = panel,
                    .editor = editor,
                    .fairing = fairing,
                    .had_comb = editor->options.show_comb,
                    .subject = bt_refitting_new(editor),
                    .slider = GTK_RANGE(gtk_builder_get_object(builder, "slider")),
                    .entry = GTK_ENTRY(gtk_builder_get_object(builder, "entry")),
                    .aim = GTK_DROP_DOWN(gtk_builder_get_object(builder, "aim"))};
    gtk_range_set_value(self->slider, log10(bt_editor_pixels(editor, 1) * unit_of(self)->pixels));
    bt_entry_attach(self->entry, (BtEntryHandler){on_entered, NULL, self});
    g_signal_connect_swapped(self->slider, "value-changed", G_CALLBACK(on_slid), self);
    g_signal_connect_swapped(self->aim, "notify::selected", G_CALLBACK(start_trial), self);
    gtk_widget_set_visible(GTK_WIDGET(self->aim), !fairing);
    editor->options.show_comb |= fairing;
    bt_panel_open(panel, editor, fairing ? _("Fair") : _("Simplify"),
                  GTK_WIDGET(gtk_builder_get_object(builder, "content")), on_closed, self);
    bt_panel_set_status(panel, "", 0);
    on_slid(self);
}

void bt_simplify_panel_open(BtPanel *panel, BtEditor *editor)
{
    open_panel(panel, editor, false);
}

void bt_fair_panel_open(BtPanel *panel, BtEditor *editor)
{
    open_panel(panel, editor, true);
}
