/* Long work on regions, off the main thread: live results that are outdated, and tasks. */
#include "app/window/private.h"
#include "doc/live.h"
#include "tools/task.h"

#include <glib/gi18n.h>

/* Milliseconds. */
#define PROGRESS_DELAY 400

static bool finish(void *snapshot, BtProgress *progress, GError **error)
{
    return bt_drawing_finish(snapshot, progress, error);
}

void bt_window_stop_effects(BtWindow *self)
{
    g_clear_pointer(&self->effects_job, bt_job_abandon);
    if (self->effects_timer && !self->job)
        gtk_widget_set_visible(self->progress_card, FALSE);
    g_clear_handle_id(&self->effects_timer, g_source_remove);
}

/* Finishing a snapshot under a cancelled progress does no work, and marks every node that waits. */
void bt_window_cancel_effects(BtWindow *self)
{
    g_autoptr(BtDrawing) snapshot = bt_drawing_copy(bt_editor_drawing(self->editor));
    bt_window_stop_effects(self);
    bt_drawing_finish(snapshot, &(BtProgress){.cancelled = true}, NULL);
    bt_document_adopt_results(self->editor->document, snapshot);
    bt_window_toast(self, _("Cancelled. The shape is shown without its effects."));
}

/* A failure is not worth a message if its node has been edited since. */
static void on_finished(void *owner, void *snapshot, const GError *error)
{
    BtWindow *self = owner;
    self->effects_job = NULL;
    bt_window_stop_effects(self);
    bt_document_adopt_results(self->editor->document, snapshot);
    if (error && bt_drawing_find_failure(bt_editor_drawing(self->editor), BT_ROOT) != BT_NO_NODE)
        bt_window_toast(self, _("Not done: %s"), error->message);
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
    static const BtJobClass klass = {finish, on_finished, (GDestroyNotify)bt_drawing_free};
    const BtDrawing *drawing = bt_editor_drawing(self->editor);
    if (!bt_drawing_is_outdated(drawing)) {
        bt_window_stop_effects(self);
    } else if (!self->effects_job) {
        self->effects_job = bt_job_start(&klass, self, bt_drawing_copy(drawing));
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
