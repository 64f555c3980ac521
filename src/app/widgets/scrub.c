/* Labels that are dragged to change their field's number. */
#include "app/widgets/widgets.h"

#define PIXELS_PER_STEP 3

typedef struct {
    BtScrubHandler handler;
    GtkGesture *drag;
    GtkEventController *keys; /* on the window, while the step is open */
    double value, step, passed;
} Scrub;

static void end_step(Scrub *self, bool keep)
{
    GtkEventController *keys = g_steal_pointer(&self->keys);
    BtEditor *editor = self->handler.edit.editor;
    if (!keys)
        return;
    gtk_widget_remove_controller(gtk_event_controller_get_widget(keys), keys);
    if (keep)
        bt_document_commit(editor->document);
    else
        bt_document_abort(editor->document);
    bt_editor_notify(editor);
}

static void on_cancel(Scrub *self)
{
    end_step(self, false);
}

static void on_end(Scrub *self)
{
    end_step(self, true);
}

/* The step is taken back at once, and closed when the button comes up. */
static gboolean on_key(Scrub *self, guint keyval)
{
    if (keyval != GDK_KEY_Escape)
        return FALSE;
    self->step = 0;
    bt_document_rewind(self->handler.edit.editor->document);
    bt_document_flush(self->handler.edit.editor->document);
    return TRUE;
}

static void begin_step(Scrub *self)
{
    GtkWidget *label = gtk_event_controller_get_widget(GTK_EVENT_CONTROLLER(self->drag));
    self->value = self->handler.start(&self->step, self->handler.edit.data);
    self->passed = 0;
    self->keys = gtk_event_controller_key_new();
    gtk_event_controller_set_propagation_phase(self->keys, GTK_PHASE_CAPTURE);
    g_signal_connect_swapped(self->keys, "key-pressed", G_CALLBACK(on_key), self);
    gtk_widget_add_controller(GTK_WIDGET(gtk_widget_get_root(label)), self->keys);
    bt_document_begin(self->handler.edit.editor->document, self->handler.edit.label);
}

static void on_update(Scrub *self, double dx)
{
    BtEditor *editor = self->handler.edit.editor;
    GdkModifierType state =
        gtk_event_controller_get_current_event_state(GTK_EVENT_CONTROLLER(self->drag));
    double steps = trunc(dx / PIXELS_PER_STEP);
    if (!self->keys && steps != 0 && !bt_editor_is_busy(editor))
        begin_step(self);
    if (!self->keys || self->step == 0 || steps == self->passed)
        return;
    self->value += (steps - self->passed) * self->step * (state & GDK_SHIFT_MASK ? 10 : 1) /
                   (state & GDK_ALT_MASK ? 10 : 1);
    self->passed = steps;
    bt_document_rewind(editor->document);
    bt_document_flush(editor->document);
    self->handler.edit.apply(editor, round(1e9 * self->value) / 1e9, self->handler.edit.data);
    bt_document_flush(editor->document);
    bt_editor_notify(editor);
}

void bt_scrub_attach(GtkWidget *label, BtScrubHandler handler)
{
    Scrub *self = g_new(Scrub, 1);
    *self = (Scrub){.handler = handler, .drag = gtk_gesture_drag_new()};
    g_object_set_data_full(G_OBJECT(self->drag), "scrub", self, g_free);
    g_signal_connect_swapped(self->drag, "drag-update", G_CALLBACK(on_update), self);
    g_signal_connect_swapped(self->drag, "drag-end", G_CALLBACK(on_end), self);
    g_signal_connect_swapped(self->drag, "cancel", G_CALLBACK(on_cancel), self);
    gtk_widget_add_controller(label, GTK_EVENT_CONTROLLER(self->drag));
    gtk_widget_set_cursor_from_name(label, "ew-resize");
}
