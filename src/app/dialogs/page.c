#include "app/dialogs/page.h"

#include "app/job.h"
#include "app/widgets/preview.h"
#include "app/widgets/widgets.h"
#include "io/input.h"

#include <glib/gi18n.h>

typedef struct {
    GtkWindow *parent;
    GBytes *pdf;
    BtPageChosenFunc chosen;
    void *data;
    BtPreview *preview;
    GtkSpinButton *number;
    BtJob *job;
    bool answered;
} Chooser;

typedef struct {
    GBytes *pdf;
    int number;
    BtDrawing *drawing;
} Loading;

static bool load(void *data, BtProgress *progress, GError **error)
{
    Loading *self = data;
    BtReadOptions options = {.page_number = self->number, .progress = progress};
    BtInput input = bt_input("", self->pdf, &options);
    self->drawing = bt_read(bt_format_for_reading(&input), &input, error);
    return self->drawing != NULL;
}

static void free_loading(void *data)
{
    Loading *self = data;
    g_bytes_unref(self->pdf);
    g_clear_pointer(&self->drawing, bt_drawing_free);
    g_free(self);
}

static void show_page(const Chooser *self, const BtDrawing *drawing)
{
    bt_preview_show(self->preview, drawing,
                    drawing ? bt_page_box(&drawing->page) : (BtBox){0, 0, 1, 1},
                    bt_paint_of(BT_WHITE));
}

static void on_loaded(void *owner, void *data, const GError *error)
{
    ((Chooser *)owner)->job = NULL;
    show_page(owner, ((Loading *)data)->drawing);
}

static void on_number(Chooser *self)
{
    static const BtJobClass klass = {load, on_loaded, free_loading};
    if (self->answered)
        return;
    Loading loading = {g_bytes_ref(self->pdf), gtk_spin_button_get_value_as_int(self->number),
                       NULL};
    g_clear_pointer(&self->job, bt_job_abandon);
    self->job = bt_job_start(&klass, self, g_memdup2(&loading, sizeof loading));
}

static void on_response(Chooser *self, const char *response)
{
    self->answered = true;
    g_clear_pointer(&self->job, bt_job_abandon);
    gtk_spin_button_update(self->number);
    if (g_str_equal(response, "open"))
        self->chosen(gtk_spin_button_get_value_as_int(self->number), self->parent, self->data);
}

static void on_enter(AdwMessageDialog *dialog)
{
    gtk_widget_activate_action(GTK_WIDGET(dialog), "default.activate", NULL);
}

static void free_chooser(void *data)
{
    Chooser *self = data;
    g_clear_pointer(&self->job, bt_job_abandon);
    g_bytes_unref(self->pdf);
    g_free(self);
}

void bt_page_dialog_show(GtkWindow *parent, GBytes *pdf, const BtDrawing *first, int n_pages,
                         BtPageChosenFunc chosen, void *data, GDestroyNotify free_data)
{
    g_autofree char *body = g_strdup_printf(
        ngettext("The file has %d page.", "The file has %d pages.", n_pages), n_pages);
    AdwMessageDialog *dialog =
        ADW_MESSAGE_DIALOG(adw_message_dialog_new(parent, _("Which Page?"), body));
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 12);
    Chooser *self = g_new(Chooser, 1);
    *self = (Chooser){.parent = parent,
                      .pdf = g_bytes_ref(pdf),
                      .chosen = chosen,
                      .data = data,
                      .preview = g_object_new(BT_TYPE_PREVIEW, "height-request", 220, NULL),
                      .number = GTK_SPIN_BUTTON(gtk_spin_button_new_with_range(1, n_pages, 1))};
    g_object_set_data_full(G_OBJECT(dialog), "chooser", self, free_chooser);
    g_object_set_data_full(G_OBJECT(dialog), "data", data, free_data);
    bt_widget_set_name(self->number, _("Page"));
    gtk_box_append(GTK_BOX(box), GTK_WIDGET(self->preview));
    gtk_box_append(GTK_BOX(box), GTK_WIDGET(self->number));
    adw_message_dialog_set_extra_child(dialog, box);
    adw_message_dialog_add_responses(dialog, "cancel", _("_Cancel"), "open", _("_Open"), NULL);
    adw_message_dialog_set_response_appearance(dialog, "open", ADW_RESPONSE_SUGGESTED);
    adw_message_dialog_set_default_response(dialog, "open");
    g_signal_connect_swapped(dialog, "response", G_CALLBACK(on_response), self);
    g_signal_connect_swapped(self->number, "value-changed", G_CALLBACK(on_number), self);
    g_signal_connect_swapped(gtk_editable_get_delegate(GTK_EDITABLE(self->number)), "activate",
                             G_CALLBACK(on_enter), dialog);
    show_page(self, first);
    gtk_window_present(GTK_WINDOW(dialog));
    gtk_widget_grab_focus(GTK_WIDGET(self->number));
}
