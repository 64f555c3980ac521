/* Long work on regions, off the main thread: live results that are outdated, and tasks. */
#include "app/window/private.h"
#include "doc/live.h"
#include "tools/task.h"

#include <glib/gi18n.h>

/* Milliseconds. */
#define PROGRESS_DELAY 400

static guint64 revision_of(const BtDrawing *drawing)
{
    return bt_drawing_node(drawing, BT_ROOT)->revision;
}

typedef struct {
    BtDrawing *drawing;
    guint64 revision; /* of the snapshot, before the work */
} Update;

static bool finish(void *data, BtProgress *progress, GError **error)
{
    return bt_drawing_finish(((Update *)data)->drawing, progress, error);
}

static void free_update(void *data)
{
    bt_drawing_free(((Update *)data)->drawing);
    g_free(data);
}

void bt_window_stop_effects(BtWindow *self, bool undo)
{
    BtDocument *document = self->editor->document;
    g_clear_pointer(&self->effects_job, bt_job_abandon);
    if (self->effects_timer && !self->job)
        gtk_widget_set_visible(self->progress_card, FALSE);
    g_clear_handle_id(&self->effects_timer, g_source_remove);
    if (!undo)
        return;
    self->hopeless_revision = revision_of(bt_document_drawing(document));
    if (!bt_editor_cancel(self->editor) && !bt_window_is_busy(self))
        bt_document_undo(document);
}

static void on_finished(void *owner, void *data, const GError *error)
{
    BtWindow *self = owner;
    const Update *update = data;
    bool failed = error && update->revision == revision_of(bt_editor_drawing(self->editor));
    self->effects_job = NULL;
    bt_window_stop_effects(self, failed);
    if (failed)
        bt_window_toast(self, _("Not done: %s"), error->message);
    else if (!error)
        bt_document_adopt_results(self->editor->document, update->drawing);
    bt_window_update_effects(self);
}

static gboolean show_progress(void *data)
{
    BtWindow *self = data;
    if (!self->job) {
        gtk_label_set_text(self->progress_label, _("Working out the outline…"));
        gtk_progress_bar_set_fraction(self->progress_bar, bt_job_fraction(self->effects_job));
        gtk_widget_set_visible(self->progress_card, !self->editor->drag);
    }
    return G_SOURCE_CONTINUE;
}

/* Work under way is left to end, so that a long drag still sees its outline follow now and then. */
void bt_window_update_effects(BtWindow *self)
{
    static const BtJobClass klass = {finish, on_finished, free_update};
    const BtDrawing *drawing = bt_editor_drawing(self->editor);
    if (!bt_drawing_is_outdated(drawing)) {
        bt_window_stop_effects(self, false);
    } else if (!self->effects_job && revision_of(drawing) != self->hopeless_revision) {
        Update update = {bt_drawing_copy(drawing), revision_of(drawing)};
        self->effects_job = bt_job_start(&klass, self, g_memdup2(&update, sizeof update));
        self->effects_timer = g_timeout_add(PROGRESS_DELAY, show_progress, self);
    }
}

static bool work(void *task, BtProgress *progress, GError **error)
{
    return bt_task_work(task, progress, error);
}

static void on_task_done(void *owner, void *task, const GError *error)
{
    if (!error)
        bt_task_apply(task, BT_WINDOW(owner)->editor);
}

void bt_window_run_task(BtTask *task, void *window)
{
    static const BtJobClass klass = {work, on_task_done, (GDestroyNotify)bt_task_free};
    bt_window_start_job(window, &klass, task, _("Working out the outline…"),
                        _("Nothing Was Changed"));
}
