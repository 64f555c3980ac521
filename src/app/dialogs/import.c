#include "app/dialogs/import.h"

#include "app/job.h"
#include "app/widgets/preview.h"
#include "app/widgets/widgets.h"
#include "io/input.h"

#include <glib/gi18n.h>

#define BT_TYPE_IMPORT_DIALOG (bt_import_dialog_get_type())
G_DECLARE_FINAL_TYPE(BtImportDialog, bt_import_dialog, BT, IMPORT_DIALOG, AdwWindow)

struct _BtImportDialog {
    AdwWindow parent;
    const char *name;
    GBytes *bytes;
    BtPage page;
    BtImportChosenFunc chosen;
    void *data;
    BtJob *job;
    BtDrawing *drawing;
    bool updating, columns_chosen;

    BtPreview *preview;
    GtkLabel *summary;
    AdwComboRow *x_row, *y_row, *place_row, *decimal_row;
    GtkWidget *import_button;
};

G_DEFINE_FINAL_TYPE(BtImportDialog, bt_import_dialog, ADW_TYPE_WINDOW)

typedef struct {
    char *name;
    GBytes *bytes;
    BtPage page;
    BtReadOptions options;
    char columns[2][8];
    int used[2];
    BtDrawing *drawing;
} Attempt;

static bool read_points(void *data, BtProgress *progress, GError **error)
{
    Attempt *attempt = data;
    BtInput input = bt_input(attempt->name, attempt->bytes, &attempt->options);
    attempt->options.progress = progress;
    return (attempt->drawing = bt_read(&bt_format_csv, &input, error)) != NULL;
}

static void free_attempt(void *data)
{
    Attempt *attempt = data;
    g_clear_pointer(&attempt->drawing, bt_drawing_free);
    g_ptr_array_unref(attempt->options.warnings);
    g_ptr_array_unref(attempt->options.column_names);
    g_bytes_unref(attempt->bytes);
    g_free(attempt->name);
    g_free(attempt);
}

static void list_columns(BtImportDialog *self, const Attempt *attempt)
{
    const GPtrArray *names = attempt->options.column_names;
    g_autoptr(GtkStringList) titles = gtk_string_list_new(NULL);
    for (guint i = 0; i < names->len; i++)
        gtk_string_list_take(titles, *(char *)names->pdata[i]
                                         ? g_strdup_printf("%u: %s", i + 1, (char *)names->pdata[i])
                                         : g_strdup_printf(_("Column %u"), i + 1));
    self->updating = true;
    for (int axis = 0; axis < 2; axis++) {
        adw_combo_row_set_model(axis ? self->y_row : self->x_row, G_LIST_MODEL(titles));
        adw_combo_row_set_selected(axis ? self->y_row : self->x_row, attempt->used[axis]);
    }
    self->updating = false;
}

static char *summarise(const BtDrawing *drawing, const GPtrArray *warnings)
{
    int points = (int)bt_drawing_count_points(drawing), curves = bt_drawing_n_ids(drawing);
    GString *text = g_string_new(NULL);
    g_string_printf(text, ngettext("%d point", "%d points", points), points);
    g_string_append_printf(g_string_append(text, ", "), ngettext("%d curve", "%d curves", curves),
                           curves);
    for (guint i = 0; i < warnings->len; i++)
        g_string_append_printf(text, "\n%s", (char *)warnings->pdata[i]);
    return g_string_free(text, FALSE);
}

static void on_read(void *owner, void *data, const GError *error)
{
    BtImportDialog *self = owner;
    Attempt *attempt = data;
    const BtDrawing *drawing = self->drawing = g_steal_pointer(&attempt->drawing);
    g_autofree char *text =
        drawing ? summarise(drawing, attempt->options.warnings) : g_strdup(error->message);
    self->job = NULL;
    if (!self->columns_chosen)
        list_columns(self, attempt);
    bt_label_update(self->summary, text);
    gtk_widget_set_tooltip_text(GTK_WIDGET(self->summary), text);
    bt_widget_set_class(self->summary, "error", !drawing);
    gtk_widget_set_sensitive(self->import_button, drawing != NULL);
    if (drawing && !self->columns_chosen && attempt->options.place == BT_PLACE_FIT &&
        !attempt->options.decimal)
        gtk_widget_grab_focus(self->import_button);
    bt_preview_show(self->preview, drawing,
                    drawing
                        ? bt_box_union(bt_page_box(&drawing->page), bt_drawing_ink_bounds(drawing))
                        : BT_BOX_EMPTY,
                    bt_paint_of(BT_WHITE));
}

static void update(BtImportDialog *self)
{
    static const BtJobClass klass = {read_points, on_read, free_attempt};
    if (self->updating)
        return;
    Attempt *attempt = g_new(Attempt, 1);
    *attempt = (Attempt){.name = g_path_get_basename(self->name),
                         .bytes = g_bytes_ref(self->bytes),
                         .page = self->page};
    attempt->options =
        (BtReadOptions){.place = adw_combo_row_get_selected(self->place_row),
                        .decimal = "\0.,"[adw_combo_row_get_selected(self->decimal_row)],
                        .page = &attempt->page,
                        .column_names = g_ptr_array_new_with_free_func(g_free),
                        .columns_used = attempt->used,
                        .warnings = g_ptr_array_new_with_free_func(g_free)};
    for (int axis = 0; axis < 2 && self->columns_chosen; axis++) {
        g_snprintf(attempt->columns[axis], sizeof attempt->columns[axis], "#%u",
                   adw_combo_row_get_selected(axis ? self->y_row : self->x_row) + 1);
        if (axis)
            attempt->options.y_column = attempt->columns[axis];
        else
            attempt->options.x_column = attempt->columns[axis];
    }
    g_clear_pointer(&self->job, bt_job_abandon);
    g_clear_pointer(&self->drawing, bt_drawing_free);
    gtk_widget_set_sensitive(self->import_button, FALSE);
    bt_label_update(self->summary, _("Reading…"));
    self->job = bt_job_start(&klass, self, attempt);
}

static void on_column(BtImportDialog *self)
{
    self->columns_chosen |= !self->updating;
    update(self);
}

static void on_import(BtImportDialog *self)
{
    self->chosen(g_steal_pointer(&self->drawing), gtk_window_get_transient_for(GTK_WINDOW(self)),
                 self->data);
    gtk_window_destroy(GTK_WINDOW(self));
}

static void bt_import_dialog_dispose(GObject *object)
{
    BtImportDialog *self = BT_IMPORT_DIALOG(object);
    self->updating = true;
    g_clear_pointer(&self->job, bt_job_abandon);
    g_clear_pointer(&self->drawing, bt_drawing_free);
    gtk_widget_dispose_template(GTK_WIDGET(object), BT_TYPE_IMPORT_DIALOG);
    G_OBJECT_CLASS(bt_import_dialog_parent_class)->dispose(object);
}

static void bt_import_dialog_class_init(BtImportDialogClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
    G_OBJECT_CLASS(klass)->dispose = bt_import_dialog_dispose;
    gtk_widget_class_set_template_from_resource(widget_class,
                                                "/app/batten/Batten/import-dialog.ui");
    gtk_widget_class_bind_template_child(widget_class, BtImportDialog, preview);
    gtk_widget_class_bind_template_child(widget_class, BtImportDialog, summary);
    gtk_widget_class_bind_template_child(widget_class, BtImportDialog, x_row);
    gtk_widget_class_bind_template_child(widget_class, BtImportDialog, y_row);
    gtk_widget_class_bind_template_child(widget_class, BtImportDialog, place_row);
    gtk_widget_class_bind_template_child(widget_class, BtImportDialog, decimal_row);
    gtk_widget_class_bind_template_child(widget_class, BtImportDialog, import_button);
    gtk_widget_class_bind_template_callback(widget_class, update);
    gtk_widget_class_bind_template_callback(widget_class, on_column);
    gtk_widget_class_bind_template_callback(widget_class, on_import);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void bt_import_dialog_init(BtImportDialog *self)
{
    self->updating = true;
    gtk_widget_init_template(GTK_WIDGET(self));
    self->updating = false;
}

void bt_import_dialog_show(GtkWindow *parent, const char *name, GBytes *bytes, const BtPage *page,
                           BtImportChosenFunc chosen, void *data, GDestroyNotify free_data)
{
    BtImportDialog *self = g_object_new(BT_TYPE_IMPORT_DIALOG, "transient-for", parent, NULL);
    self->name = name;
    self->bytes = bytes;
    self->page = page ? *page : bt_page_default();
    self->chosen = chosen;
    self->data = data;
    g_object_set_data_full(G_OBJECT(self), "data", data, free_data);
    update(self);
    gtk_window_set_focus(GTK_WINDOW(self), self->import_button);
    gtk_window_present(GTK_WINDOW(self));
}
