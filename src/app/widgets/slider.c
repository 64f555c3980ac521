/* Sliders that edit the document live, one undo step to a gesture. */
#include "app/widgets/widgets.h"

/* Milliseconds of rest after which a previewed value is applied whole. */
#define REST 120

typedef struct {
    BtSliderHandler handler;
    bool pressed, open, aborted, showing;
    double value;
    guint rest_timer; /* runs while the value is only previewed */
} Slider;

static void slider_free(void *data)
{
    Slider *self = data;
    g_clear_handle_id(&self->rest_timer, g_source_remove);
    g_free(self);
}

static void apply(Slider *self)
{
    bt_document_rewind(self->handler.editor->document);
    self->handler.apply(self->handler.editor, self->value, self->handler.data);
}

static void on_rest(void *data)
{
    Slider *self = data;
    self->rest_timer = 0;
    apply(self);
    bt_document_flush(self->handler.editor->document);
    bt_editor_notify(self->handler.editor);
}

static void end_step(Slider *self, bool keep)
{
    if (!self->open)
        return;
    if (self->rest_timer && keep)
        apply(self);
    g_clear_handle_id(&self->rest_timer, g_source_remove);
    self->open = false;
    if (keep)
        bt_document_commit(self->handler.editor->document);
    else
        bt_document_abort(self->handler.editor->document);
    bt_editor_notify(self->handler.editor);
}

void bt_slider_show(GtkRange *slider, double value)
{
    Slider *self = g_object_get_data(G_OBJECT(slider), "slider");
    self->showing = true;
    gtk_range_set_value(slider, value);
    self->showing = false;
}

void bt_slider_set_least(GtkRange *slider, double least)
{
    Slider *self = g_object_get_data(G_OBJECT(slider), "slider");
    GtkAdjustment *range = gtk_range_get_adjustment(slider);
    self->showing = true;
    if (gtk_adjustment_get_lower(range) != least)
        gtk_range_set_range(slider, least, gtk_adjustment_get_upper(range));
    self->showing = false;
}

static gboolean on_change(GtkRange *slider, GtkScrollType scroll, double value, Slider *self)
{
    BtEditor *editor = self->handler.editor;
    GtkAdjustment *range = gtk_range_get_adjustment(slider);
    if (self->aborted || (!self->open && bt_editor_is_busy(editor)))
        return TRUE;
    value = self->handler.step * round(value / self->handler.step);
    value = CLAMP(value, gtk_adjustment_get_lower(range), gtk_adjustment_get_upper(range));
    if (self->open && value == gtk_range_get_value(slider))
        return TRUE;
    bt_slider_show(slider, value);
    if (!self->open)
        bt_document_begin(editor->document, self->handler.label);
    self->open = true;
    self->value = value;
    g_clear_handle_id(&self->rest_timer, g_source_remove);
    if (self->pressed && self->handler.preview && self->handler.preview(editor, value))
        self->rest_timer = g_timeout_add_once(REST, on_rest, self);
    else
        apply(self);
    bt_document_flush(editor->document);
    bt_editor_notify(editor);
    if (!self->pressed)
        end_step(self, true);
    return TRUE;
}

static void on_value_set(GtkRange *slider, Slider *self)
{
    if (!self->showing)
        on_change(slider, GTK_SCROLL_JUMP, gtk_range_get_value(slider), self);
}

static void on_release(Slider *self)
{
    self->pressed = self->aborted = false;
    end_step(self, true);
}

/* The range's own gestures claim the pointer, so its raw events are watched instead. */
static gboolean on_event(Slider *self, GdkEvent *event)
{
    GdkEventType type = gdk_event_get_event_type(event);
    if (type == GDK_BUTTON_PRESS || type == GDK_TOUCH_BEGIN)
        self->pressed = true;
    else if (type == GDK_BUTTON_RELEASE || type == GDK_TOUCH_END || type == GDK_TOUCH_CANCEL ||
             type == GDK_GRAB_BROKEN)
        on_release(self);
    if (type != GDK_KEY_PRESS || gdk_key_event_get_keyval(event) != GDK_KEY_Escape || !self->open)
        return FALSE;
    self->aborted = true;
    end_step(self, false);
    return TRUE;
}

/* The wheel should scroll the inspector, not change whichever slider passes under the pointer. */
static void ignore_wheel(GtkWidget *slider)
{
    g_autoptr(GListModel) controllers = gtk_widget_observe_controllers(slider);
    for (guint i = 0; i < g_list_model_get_n_items(controllers); i++) {
        g_autoptr(GtkEventController) controller = g_list_model_get_item(controllers, i);
        if (GTK_IS_EVENT_CONTROLLER_SCROLL(controller))
            gtk_event_controller_set_propagation_phase(controller, GTK_PHASE_NONE);
    }
}

void bt_slider_attach(GtkRange *slider, BtSliderHandler handler)
{
    Slider *self = g_new0(Slider, 1);
    GtkEventController *events = gtk_event_controller_legacy_new();
    self->handler = handler;
    g_object_set_data_full(G_OBJECT(slider), "slider", self, slider_free);
    ignore_wheel(GTK_WIDGET(slider));
    gtk_event_controller_set_propagation_phase(events, GTK_PHASE_CAPTURE);
    g_signal_connect_swapped(events, "event", G_CALLBACK(on_event), self);
    g_signal_connect_swapped(slider, "unmap", G_CALLBACK(on_release), self);
    g_signal_connect(slider, "change-value", G_CALLBACK(on_change), self);
    g_signal_connect(slider, "value-changed", G_CALLBACK(on_value_set), self);
    gtk_widget_add_controller(GTK_WIDGET(slider), events);
}
