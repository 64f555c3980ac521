/* A key counts first as what it types. Failing that it counts as the Latin letter or the digit that
 * is printed on it: GTK does that only without Shift, and only if a Latin layout is installed. */
#include "app/window/keys.h"

#include "app/window/menu-model.h"

#define MODIFIERS (GDK_SHIFT_MASK | GDK_CONTROL_MASK | GDK_ALT_MASK | GDK_SUPER_MASK)
#define LAST_LATIN 0x24f

typedef struct {
    guint keyval;
    GdkModifierType modifiers;
    char *action;
    GVariant *target;
} Shortcut;

/* What the key types on an American keyboard. X11 and Wayland number the keys alike. */
static guint american_keyval(guint keycode)
{
    static const struct {
        guint first;
        const char *keys;
    } rows[] = {
        {10, "1234567890-="}, {24, "qwertyuiop[]"}, {38, "asdfghjkl;'"}, {52, "zxcvbnm,./"}};
    for (guint i = 0; i < G_N_ELEMENTS(rows); i++)
        if (keycode >= rows[i].first && keycode - rows[i].first < strlen(rows[i].keys))
            return (guint)rows[i].keys[keycode - rows[i].first];
    return 0;
}

static bool is_latin_letter(guint keyval)
{
    return keyval >= GDK_KEY_a && keyval <= GDK_KEY_z;
}

/* The letter that another installed layout has on the key, or else the American one's. */
static guint printed_keyval(GdkDisplay *display, guint keycode)
{
    g_autofree GdkKeymapKey *keys = NULL;
    g_autofree guint *keyvals = NULL;
    int count = 0;
    gdk_display_map_keycode(display, keycode, &keys, &keyvals, &count);
    for (int i = 0; i < count; i++)
        if (keys[i].level == 0 && is_latin_letter(keyvals[i]))
            return keyvals[i];
    return american_keyval(keycode);
}

static bool is_in_layout(GdkDisplay *display, guint keyval, guint layout)
{
    g_autofree GdkKeymapKey *keys = NULL;
    int count = 0;
    gdk_display_map_keyval(display, keyval, &keys, &count);
    for (int i = 0; i < count; i++)
        if (keys[i].group == (int)layout && keys[i].level == 0)
            return true;
    return false;
}

/* What the key stands in for, or 0. A letter or a digit that has a key of its own has no stand-in,
 * and punctuation has one only in another script. */
static guint stand_in_keyval(GdkEvent *event)
{
    GdkDisplay *display = gdk_event_get_display(event);
    guint printed = printed_keyval(display, gdk_key_event_get_keycode(event));
    if (printed && !g_ascii_isalnum(printed))
        return gdk_keyval_to_unicode(gdk_key_event_get_keyval(event)) > LAST_LATIN ? printed : 0;
    return printed && !is_in_layout(display, printed, gdk_key_event_get_layout(event)) ? printed
                                                                                       : 0;
}

/* GTK passes these on when it does not know the key or has no text to act on, and they would then
 * act on the drawing. */
static bool edit_text(GtkWidget *focus, guint keyval, GdkModifierType modifiers)
{
    static const struct {
        guint keyval;
        const char *action;
    } keys[] = {{GDK_KEY_a, "selection.select-all"},
                {GDK_KEY_c, "clipboard.copy"},
                {GDK_KEY_x, "clipboard.cut"},
                {GDK_KEY_v, "clipboard.paste"}};
    for (guint i = 0; GTK_IS_TEXT(focus) && modifiers == GDK_CONTROL_MASK && i < G_N_ELEMENTS(keys);
         i++)
        if (keys[i].keyval == keyval) {
            gtk_widget_activate_action(focus, keys[i].action, NULL);
            return true;
        }
    return false;
}

static const Shortcut *find_shortcut(const GArray *shortcuts, GdkEvent *event)
{
    const Shortcut *all = (const Shortcut *)(void *)shortcuts->data;
    for (guint i = 0; i < shortcuts->len; i++)
        if (gdk_key_event_matches(event, all[i].keyval, all[i].modifiers) == GDK_KEY_MATCH_EXACT)
            return &all[i];
    guint keyval = stand_in_keyval(event);
    for (guint i = 0; i < shortcuts->len; i++)
        if (all[i].keyval == keyval &&
            all[i].modifiers == (gdk_event_get_modifier_state(event) & MODIFIERS))
            return &all[i];
    return NULL;
}

static gboolean on_key(GtkEventController *controller, guint keyval, guint code,
                       GdkModifierType state, const GArray *shortcuts)
{
    GtkWidget *window = gtk_event_controller_get_widget(controller);
    const Shortcut *shortcut =
        find_shortcut(shortcuts, gtk_event_controller_get_current_event(controller));
    return shortcut &&
           (edit_text(gtk_root_get_focus(GTK_ROOT(window)), shortcut->keyval,
                      shortcut->modifiers) ||
            gtk_widget_activate_action_variant(window, shortcut->action, shortcut->target));
}

static void clear_shortcut(void *data)
{
    g_free(((Shortcut *)data)->action);
    g_clear_pointer(&((Shortcut *)data)->target, g_variant_unref);
}

GtkEventController *bt_shortcut_controller_new(const GArray *entries)
{
    GtkEventController *controller = gtk_event_controller_key_new();
    GArray *shortcuts = g_array_new(FALSE, FALSE, sizeof(Shortcut));
    g_array_set_clear_func(shortcuts, clear_shortcut);
    for (guint i = 0; i < entries->len; i++) {
        const BtMenuEntry *entry = &g_array_index(entries, BtMenuEntry, i);
        g_auto(GStrv) alternatives = g_strsplit(entry->shortcut ? entry->shortcut : "", "|", -1);
        for (char **text = alternatives; *text; text++) {
            Shortcut shortcut = {0};
            if (gtk_accelerator_parse(*text, &shortcut.keyval, &shortcut.modifiers) &&
                g_action_parse_detailed_name(entry->action, &shortcut.action, &shortcut.target,
                                             NULL))
                g_array_append_val(shortcuts, shortcut);
        }
    }
    g_object_set_data_full(G_OBJECT(controller), "shortcuts", shortcuts,
                           (GDestroyNotify)g_array_unref);
    g_signal_connect(controller, "key-pressed", G_CALLBACK(on_key), shortcuts);
    return controller;
}
