#include "app/dialogs/panel.h"

#include "app/widgets/widgets.h"

/* Milliseconds. */
#define PROGRESS_INTERVAL 150

struct _BtPanel {
    GtkBox parent;
    BtEditor *editor; /* NULL while closed */
    GDestroyNotify closed;
    void *data;
    BtJob *job;
    void (*trial_done)(void *owner, void *trial, const GError *error);
    const char *doing;
    guint timer;
    bool applying; /* once the trial is ready */

    GtkLabel *title, *status;
    AdwBin *bin;
    GtkProgressBar *progress;
    GtkWidget *apply_button;
};

G_DEFINE_FINAL_TYPE(BtPanel, bt_panel, GTK_TYPE_BOX)

void bt_panel_open(BtPanel *self, BtEditor *editor, const char *title, GtkWidget *content,
                   GDestroyNotify closed, void *data)
{
    self->editor = editor;
    self->closed = closed;
    self->data = data;
    bt_document_begin(editor->document, title);
    gtk_label_set_text(self->title, title);
    adw_bin_set_child(self->bin, content);
    gtk_widget_set_visible(GTK_WIDGET(self), TRUE);
    gtk_widget_child_focus(GTK_WIDGET(self->bin), GTK_DIR_TAB_FORWARD);
}

void bt_panel_set_status(BtPanel *self, const char *text, double fraction)
{
    if (text)
        bt_label_update(self->status, text);
    bt_widget_set_class(self->status, "error", false);
    gtk_progress_bar_set_fraction(self->progress, fraction);
    gtk_widget_set_opacity(GTK_WIDGET(self->progress), fraction < 1);
    gtk_widget_set_sensitive(self->apply_button, fraction >= 1);
}

void bt_panel_set_failure(BtPanel *self, const char *text)
{
    bt_panel_set_status(self, text, 1);
    bt_widget_set_class(self->status, "error", true);
    gtk_widget_set_sensitive(self->apply_button, FALSE);
}

static gboolean show_progress(void *data)
{
    BtPanel *self = data;
    bt_panel_set_status(self, self->doing, MIN(bt_job_fraction(self->job), 0.99));
    return G_SOURCE_CONTINUE;
}

static void on_trial_done(void *owner, void *trial, const GError *error)
{
    BtPanel *self = owner;
    bool applying = self->applying;
    self->job = NULL;
    self->applying = false;
    g_clear_handle_id(&self->timer, g_source_remove);
    bt_document_rewind(self->editor->document);
    self->trial_done(self->data, trial, error);
    bt_document_flush(self->editor->document);
    if (applying)
        bt_panel_apply(self);
}

void bt_panel_try(BtPanel *self, const BtJobClass *klass, void *trial, const char *doing)
{
    g_clear_pointer(&self->job, bt_job_abandon);
    self->trial_done = klass->done;
    self->doing = doing;
    self->applying = false;
    self->job =
        bt_job_start(&(BtJobClass){klass->work, on_trial_done, klass->free_data}, self, trial);
    if (!self->timer)
        self->timer = g_timeout_add(PROGRESS_INTERVAL, show_progress, self);
}

void bt_panel_apply(BtPanel *self)
{
    if (self->job)
        self->applying = true;
    else if (gtk_widget_get_sensitive(self->apply_button))
        bt_panel_close(self, true);
}

void bt_panel_close(BtPanel *self, bool keep)
{
    BtEditor *editor = g_steal_pointer(&self->editor);
    if (!editor)
        return;
    if (gtk_widget_get_focus_child(GTK_WIDGET(self)))
        gtk_widget_activate_action(GTK_WIDGET(self), "win.switch-focus", NULL);
    adw_bin_set_child(self->bin, NULL);
    g_clear_pointer(&self->job, bt_job_abandon);
    g_clear_handle_id(&self->timer, g_source_remove);
    self->closed(self->data);
    gtk_widget_set_visible(GTK_WIDGET(self), FALSE);
    if (keep)
        bt_document_commit(editor->document);
    else
        bt_document_abort(editor->document);
}

bool bt_panel_is_open(BtPanel *self)
{
    return self->editor != NULL;
}

/* Enter belongs to a button or a field that has the focus. A spin button would keep it for ever. */
bool bt_panel_handle_key(BtPanel *self, guint keyval)
{
    GtkWidget *focus = gtk_root_get_focus(gtk_widget_get_root(GTK_WIDGET(self)));
    bool in_popover = focus && gtk_widget_get_ancestor(focus, GTK_TYPE_POPOVER);
    GtkWidget *spin = focus ? gtk_widget_get_ancestor(focus, GTK_TYPE_SPIN_BUTTON) : NULL;
    bool enter = (keyval == GDK_KEY_Return || keyval == GDK_KEY_KP_Enter) &&
                 (spin || (!GTK_IS_BUTTON(focus) && !GTK_IS_TEXT(focus)));
    if (!self->editor || in_popover || (keyval != GDK_KEY_Escape && !enter))
        return false;
    if (enter && spin)
        gtk_spin_button_update(GTK_SPIN_BUTTON(spin));
    if (enter)
        bt_panel_apply(self);
    else
        bt_panel_close(self, false);
    return true;
}

static void on_apply(BtPanel *self)
{
    bt_panel_apply(self);
}

static void on_cancel(BtPanel *self)
{
    bt_panel_close(self, false);
}

static void bt_panel_class_init(BtPanelClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
    gtk_widget_class_set_template_from_resource(widget_class, "/app/batten/Batten/panel.ui");
    gtk_widget_class_bind_template_child(widget_class, BtPanel, title);
    gtk_widget_class_bind_template_child(widget_class, BtPanel, status);
    gtk_widget_class_bind_template_child(widget_class, BtPanel, bin);
    gtk_widget_class_bind_template_child(widget_class, BtPanel, progress);
    gtk_widget_class_bind_template_child(widget_class, BtPanel, apply_button);
    gtk_widget_class_bind_template_callback(widget_class, on_apply);
    gtk_widget_class_bind_template_callback(widget_class, on_cancel);
}

static void bt_panel_init(BtPanel *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
