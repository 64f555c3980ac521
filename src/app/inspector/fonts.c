/* GtkDropDown's search would not do here. It does not take the focus, it lags behind the keys, and
 * Enter in it chooses nothing. */
#include "app/inspector/fonts.h"

#include "app/inspector/inspector.h"
#include "app/widgets/widgets.h"
#include "render/text.h"

#include <glib/gi18n.h>

/* Pixels. */
#define LIST_WIDTH 240
#define LIST_HEIGHT 320

typedef struct {
    BtFontFunc chosen;
    void *data;
    GtkMenuButton *button;
    GtkLabel *label;
    /* The rest is made when the list is first opened. */
    GStrv families;
    GtkEditable *entry;
    GtkListView *view;
    GtkStringList *matches;
    GtkSingleSelection *selection;
} Chooser;

static guint count_matches(const Chooser *self)
{
    return g_list_model_get_n_items(G_LIST_MODEL(self->matches));
}

static void select_match(const Chooser *self, guint position)
{
    if (position >= count_matches(self))
        return;
    gtk_single_selection_set_selected(self->selection, position);
    bt_list_view_reveal(self->view, position);
}

/* Families that start with the typed text come before those that have it further on. */
static void on_typed(const Chooser *self)
{
    g_autofree char *wanted = g_utf8_casefold(gtk_editable_get_text(self->entry), -1);
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    int leading = 0;
    for (char **family = self->families; *family; family++) {
        g_autofree char *folded = g_utf8_casefold(*family, -1);
        const char *found = strstr(folded, wanted);
        if (found)
            g_ptr_array_insert(names, found == folded ? leading++ : -1, *family);
    }
    g_ptr_array_add(names, NULL);
    gtk_string_list_splice(self->matches, 0, count_matches(self), (const char **)names->pdata);
    select_match(self, 0);
}

static void choose(const Chooser *self, guint position)
{
    g_autofree char *family = g_strdup(gtk_string_list_get_string(self->matches, position));
    if (!family)
        return;
    gtk_menu_button_popdown(self->button);
    self->chosen(family, self->data);
}

static void on_enter(const Chooser *self)
{
    choose(self, gtk_single_selection_get_selected(self->selection));
}

static gboolean on_key(const Chooser *self, guint keyval)
{
    int step = (keyval == GDK_KEY_Down) - (keyval == GDK_KEY_Up);
    if (step)
        select_match(self, gtk_single_selection_get_selected(self->selection) + step);
    return step != 0;
}

static void on_opened(const Chooser *self)
{
    gtk_editable_set_text(self->entry, "");
    on_typed(self);
    for (guint i = 0; self->families[i]; i++)
        if (g_str_equal(self->families[i], gtk_label_get_text(self->label)))
            select_match(self, i);
    gtk_widget_grab_focus(GTK_WIDGET(self->entry));
}

static GtkWidget *name_label_new(void)
{
    return g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "ellipsize", PANGO_ELLIPSIZE_END,
                        "max-width-chars", 10, "hexpand", TRUE, NULL);
}

static void setup_row(GtkListItemFactory *factory, GtkListItem *item)
{
    gtk_list_item_set_child(item, name_label_new());
}

static void bind_row(GtkListItemFactory *factory, GtkListItem *item)
{
    gtk_label_set_text(GTK_LABEL(gtk_list_item_get_child(item)),
                       gtk_string_object_get_string(gtk_list_item_get_item(item)));
}

static GtkWidget *build_list(Chooser *self)
{
    GtkListItemFactory *factory = gtk_signal_list_item_factory_new();
    g_signal_connect(factory, "setup", G_CALLBACK(setup_row), NULL);
    g_signal_connect(factory, "bind", G_CALLBACK(bind_row), NULL);
    self->matches = gtk_string_list_new(NULL);
    self->selection = gtk_single_selection_new(G_LIST_MODEL(self->matches));
    self->view = GTK_LIST_VIEW(gtk_list_view_new(GTK_SELECTION_MODEL(self->selection), factory));
    gtk_list_view_set_single_click_activate(self->view, TRUE);
    gtk_widget_add_css_class(GTK_WIDGET(self->view), "navigation-sidebar");
    bt_widget_set_name(self->view, _("Font"));
    g_signal_connect_swapped(self->view, "activate", G_CALLBACK(choose), self);
    return g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", self->view, "hscrollbar-policy",
                        GTK_POLICY_NEVER, "width-request", LIST_WIDTH, "height-request",
                        LIST_HEIGHT, NULL);
}

static void build_popover(GtkMenuButton *button, void *data)
{
    Chooser *self = data;
    if (self->families)
        return;
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 6), *entry = gtk_search_entry_new(),
              *popover = g_object_new(GTK_TYPE_POPOVER, "child", box, "has-arrow", FALSE, "halign",
                                      GTK_ALIGN_END, NULL);
    GtkEventController *keys = gtk_event_controller_key_new();
    self->families = bt_font_families();
    self->entry = GTK_EDITABLE(entry);
    bt_widget_set_name(entry, _("Search fonts"));
    gtk_box_append(GTK_BOX(box), entry);
    gtk_box_append(GTK_BOX(box), build_list(self));
    gtk_event_controller_set_propagation_phase(keys, GTK_PHASE_CAPTURE);
    gtk_widget_add_controller(entry, keys);
    g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(on_key), self);
    g_signal_connect_swapped(entry, "changed", G_CALLBACK(on_typed), self);
    g_signal_connect_swapped(entry, "activate", G_CALLBACK(on_enter), self);
    g_signal_connect_swapped(entry, "stop-search", G_CALLBACK(gtk_menu_button_popdown), button);
    g_signal_connect_swapped(popover, "map", G_CALLBACK(on_opened), self);
    gtk_menu_button_set_popover(button, popover);
}

static void free_chooser(void *data)
{
    g_strfreev(((Chooser *)data)->families);
    g_free(data);
}

GtkWidget *bt_font_button_new(BtFontFunc chosen, void *data)
{
    GtkWidget *label = name_label_new(), *box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0),
              *button = g_object_new(GTK_TYPE_MENU_BUTTON, "child", box, NULL);
    gtk_box_append(GTK_BOX(box), label);
    gtk_box_append(GTK_BOX(box), gtk_image_new_from_icon_name("pan-down-symbolic"));
    /* The button would centre its child, and leave a long name no room. */
    gtk_widget_set_halign(gtk_widget_get_parent(box), GTK_ALIGN_FILL);
    Chooser *self = g_new(Chooser, 1);
    *self = (Chooser){chosen, data, GTK_MENU_BUTTON(button), .label = GTK_LABEL(label)};
    g_object_set_data_full(G_OBJECT(button), "chooser", self, free_chooser);
    gtk_menu_button_set_create_popup_func(self->button, build_popover, self, NULL);
    return button;
}

void bt_font_button_show(GtkWidget *button, const char *family)
{
    const Chooser *self = g_object_get_data(G_OBJECT(button), "chooser");
    bt_label_update(self->label, family);
}
