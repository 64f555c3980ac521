#include "app/compat.h"

#include <glib/gi18n.h>
#include <math.h>

typedef struct {
    BtChosenFunc chosen;
    void *data;
} Choice;

static void on_response(GtkNativeDialog *dialog, int response, Choice *choice)
{
    g_autoptr(GFile) file = response == GTK_RESPONSE_ACCEPT
                                ? gtk_file_chooser_get_file(GTK_FILE_CHOOSER(dialog))
                                : NULL;
    choice->chosen(file ? g_file_peek_path(file) : NULL, choice->data);
    g_free(choice);
    g_object_unref(dialog);
}

static void add_filters(GtkFileChooser *chooser, const BtFileRequest *request)
{
    g_autoptr(GtkFileFilter) wanted = gtk_file_filter_new();
    g_autoptr(GtkFileFilter) all = gtk_file_filter_new();
    gtk_file_filter_set_name(wanted, request->filter_name);
    for (const char *const *suffix = request->suffixes; suffix && *suffix; suffix++)
        gtk_file_filter_add_suffix(wanted, *suffix);
    if (!request->suffixes)
        gtk_file_filter_add_pixbuf_formats(wanted);
    gtk_file_filter_set_name(all, _("All files"));
    gtk_file_filter_add_pattern(all, "*");
    gtk_file_chooser_add_filter(chooser, wanted);
    gtk_file_chooser_add_filter(chooser, all);
}

void bt_choose_file(GtkWindow *parent, const BtFileRequest *request, BtChosenFunc chosen,
                    void *data)
{
    GtkFileChooserNative *dialog = gtk_file_chooser_native_new(
        request->title, parent,
        request->save_as ? GTK_FILE_CHOOSER_ACTION_SAVE : GTK_FILE_CHOOSER_ACTION_OPEN, NULL, NULL);
    g_autofree char *start =
        request->near ? g_path_get_dirname(request->near) : g_get_current_dir();
    g_autoptr(GFile) folder = g_file_new_for_path(start);
    add_filters(GTK_FILE_CHOOSER(dialog), request);
    gtk_file_chooser_set_current_folder(GTK_FILE_CHOOSER(dialog), folder, NULL);
    if (request->save_as)
        gtk_file_chooser_set_current_name(GTK_FILE_CHOOSER(dialog), request->save_as);
    g_signal_connect(dialog, "response", G_CALLBACK(on_response),
                     g_memdup2(&(Choice){chosen, data}, sizeof(Choice)));
    gtk_native_dialog_set_modal(GTK_NATIVE_DIALOG(dialog), TRUE);
    gtk_native_dialog_show(GTK_NATIVE_DIALOG(dialog));
}

GtkWidget *bt_colour_button_new(const char *title, GCallback picked, void *data)
{
    GtkWidget *button = g_object_new(GTK_TYPE_COLOR_BUTTON, "use-alpha", TRUE, "title", title,
                                     "tooltip-text", title, NULL);
    gtk_accessible_update_property(GTK_ACCESSIBLE(gtk_widget_get_first_child(button)),
                                   GTK_ACCESSIBLE_PROPERTY_LABEL, title, -1);
    /* A new button claims to be black, but shows nothing until it is given a colour. */
    bt_colour_button_set(button, BT_WHITE);
    g_signal_connect_swapped(button, "color-set", picked, data);
    return button;
}

BtColour bt_colour_button_get(GtkWidget *button)
{
    GdkRGBA rgba;
    gtk_color_chooser_get_rgba(GTK_COLOR_CHOOSER(button), &rgba);
    return (BtColour){lround(255.0 * rgba.red), lround(255.0 * rgba.green),
                      lround(255.0 * rgba.blue), round(100.0 * rgba.alpha) / 100};
}

void bt_colour_button_set(GtkWidget *button, BtColour colour)
{
    gtk_color_chooser_set_rgba(GTK_COLOR_CHOOSER(button),
                               &(GdkRGBA){(float)(colour.r / 255.0), (float)(colour.g / 255.0),
                                          (float)(colour.b / 255.0), (float)colour.alpha});
}
