/* Text fields that apply when they are left. */
#include "app/widgets/widgets.h"
#include "doc/number.h"

typedef struct {
    BtEntryHandler handler;
    GtkEntry *entry;
    char *shown;   /* what the field held before any typing */
    bool entering; /* the button went down while it had no focus */
} Entry;

static bool is_typed(const Entry *self)
{
    return !g_str_equal(gtk_editable_get_text(GTK_EDITABLE(self->entry)), self->shown);
}

static void revert(Entry *self)
{
    if (is_typed(self))
        gtk_editable_set_text(GTK_EDITABLE(self->entry), self->shown);
    bt_widget_set_class(self->entry, "error", false);
}

/* The old text comes back first, and the handler then shows whatever the new value has become. */
static void enter(Entry *self)
{
    if (!is_typed(self))
        return;
    g_autofree char *text = g_strdup(gtk_editable_get_text(GTK_EDITABLE(self->entry)));
    revert(self);
    if (self->handler.entered(text, self->handler.data))
        return;
    gtk_editable_set_text(GTK_EDITABLE(self->entry), text);
    gtk_editable_set_position(GTK_EDITABLE(self->entry), -1);
    bt_widget_set_class(self->entry, "error", true);
}

/* Back to the canvas, where there is one, so that the next key is a shortcut again. */
static void on_activate(Entry *self)
{
    enter(self);
    if (!gtk_widget_has_css_class(GTK_WIDGET(self->entry), "error"))
        gtk_widget_activate_action(GTK_WIDGET(self->entry), "win.switch-focus", NULL);
}

static void on_leave(Entry *self)
{
    enter(self);
    revert(self);
}

static gboolean on_key(Entry *self, guint keyval, guint code, GdkModifierType state)
{
    if (keyval == GDK_KEY_Escape)
        revert(self);
    if ((keyval != GDK_KEY_Up && keyval != GDK_KEY_Down) || !self->handler.stepped)
        return FALSE;
    on_leave(self);
    self->handler.stepped((keyval == GDK_KEY_Up ? 1 : -1) * (state & GDK_SHIFT_MASK ? 10 : 1),
                          self->handler.data);
    return TRUE;
}

/* The click that enters the field selects all of it, unless it was a drag over a part. */
static gboolean on_event(Entry *self, GdkEvent *event)
{
    GtkEditable *editable = GTK_EDITABLE(self->entry);
    if (gdk_event_get_event_type(event) == GDK_BUTTON_PRESS)
        self->entering = !gtk_widget_has_focus(GTK_WIDGET(gtk_editable_get_delegate(editable)));
    else if (gdk_event_get_event_type(event) == GDK_BUTTON_RELEASE && self->entering &&
             !gtk_editable_get_selection_bounds(editable, NULL, NULL))
        gtk_editable_select_region(editable, 0, -1);
    return FALSE;
}

static void free_entry(void *data)
{
    g_free(((Entry *)data)->shown);
    g_free(data);
}

void bt_entry_attach(GtkEntry *entry, BtEntryHandler handler)
{
    Entry *self = g_new(Entry, 1);
    GtkEventController *focus = gtk_event_controller_focus_new(),
                       *keys = gtk_event_controller_key_new(),
                       *events = gtk_event_controller_legacy_new();
    *self = (Entry){handler, entry, g_strdup(""), false};
    gtk_event_controller_set_propagation_phase(events, GTK_PHASE_CAPTURE);
    g_signal_connect_swapped(events, "event", G_CALLBACK(on_event), self);
    gtk_widget_add_controller(GTK_WIDGET(entry), events);
    g_object_set_data_full(G_OBJECT(entry), "entry", self, free_entry);
    /* Ctrl+Z then reaches the document. */
    gtk_editable_set_enable_undo(GTK_EDITABLE(entry), FALSE);
    gtk_event_controller_set_propagation_phase(keys, GTK_PHASE_CAPTURE);
    g_signal_connect_swapped(entry, "activate", G_CALLBACK(on_activate), self);
    g_signal_connect_swapped(focus, "leave", G_CALLBACK(on_leave), self);
    g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(on_key), self);
    gtk_widget_add_controller(GTK_WIDGET(entry), focus);
    gtk_widget_add_controller(GTK_WIDGET(entry), keys);
}

void bt_entry_show(GtkEntry *entry, const char *text)
{
    Entry *self = g_object_get_data(G_OBJECT(entry), "entry");
    if (g_str_equal(text, self->shown))
        return;
    bool typed = is_typed(self);
    g_free(self->shown);
    self->shown = g_strdup(text);
    if (!typed)
        gtk_editable_set_text(GTK_EDITABLE(entry), text);
}

void bt_entry_show_number(GtkEntry *entry, double value, int decimals, const char *unit)
{
    char number[BT_NUMBER_SIZE];
    g_autofree char *text = g_strconcat(bt_number_display(value, decimals, number),
                                        unit && g_ascii_isalpha(*unit) ? " " : "", unit, NULL);
    bt_entry_show(entry, text);
}

void bt_entry_show_tolerance(GtkEntry *entry, double value, const BtUnit *unit)
{
    bt_entry_show_number(entry, value, 1 - (int)floor(log10(value)), unit->name);
}
