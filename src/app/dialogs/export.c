#include "app/dialogs/export.h"

#include "app/compat.h"
#include "app/widgets/preview.h"
#include "app/widgets/widgets.h"
#include "doc/number.h"
#include "io/export.h"
#include "io/raster.h"

#include <glib/gi18n.h>

#define BT_TYPE_EXPORT_DIALOG (bt_export_dialog_get_type())
G_DECLARE_FINAL_TYPE(BtExportDialog, bt_export_dialog, BT, EXPORT_DIALOG, AdwWindow)

struct _BtExportDialog {
    AdwWindow parent;
    BtDrawing *whole, *drawing; /* the document, and what the first file shows of it */
    BtBox area;
    BtExportSet set;
    BtExportChosenFunc chosen;
    GPtrArray *formats;
    bool updating;

    BtPreview *preview;
    GtkLabel *summary;
    GtkBox *extras;
    AdwComboRow *format_row, *area_row;
    GtkWidget *background_row, *width_row, *height_row, *density_row, *tolerance_row, *editable_row,
        *arcs_row, *nodes_row, *export_button, *colour_button;
    GtkSwitch *background_switch, *editable_switch, *arcs_switch, *nodes_switch;
    GtkEntry *width_entry, *height_entry, *density_entry, *tolerance_entry;
};

G_DEFINE_FINAL_TYPE(BtExportDialog, bt_export_dialog, ADW_TYPE_WINDOW)

static const BtFormat *format_of(BtExportDialog *self)
{
    return self->formats->pdata[adw_combo_row_get_selected(self->format_row)];
}

static BtBox area_of(BtExportDialog *self)
{
    if (bt_box_is_empty(self->area))
        self->area = bt_export_area(self->drawing, &self->set.options);
    return self->area;
}

static bool makes_pixels(BtExportDialog *self)
{
    const bool *extras = self->set.extras;
    return (format_of(self)->flags & BT_FORMAT_PIXELS) || extras[BT_EXTRA_1X] ||
           extras[BT_EXTRA_2X] || extras[BT_EXTRA_3X];
}

static void update_scope(BtExportDialog *self)
{
    BtExportScope scope = adw_combo_row_get_selected(self->area_row);
    if (self->drawing && scope == self->set.scope)
        return;
    self->set.scope = scope;
    self->set.options.area = scope == BT_EXPORT_PAGE ? BT_AREA_PAGE : BT_AREA_DRAWING;
    self->area = BT_BOX_EMPTY;
    g_clear_pointer(&self->drawing, bt_drawing_free);
    self->drawing = bt_export_set_content(&self->set, self->whole, 0);
}

static void update_size(BtExportDialog *self)
{
    const BtUnit *unit = self->drawing->page.unit, *size_unit = unit;
    g_autoptr(GError) error = NULL;
    BtRaster raster;
    BtVec size = bt_box_size(area_of(self));
    char width[BT_NUMBER_SIZE], height[BT_NUMBER_SIZE];
    if (makes_pixels(self) &&
        bt_raster_for_area(area_of(self), unit, &self->set.options, &raster, &error)) {
        bt_entry_show_number(self->width_entry, raster.width, 0, "px");
        bt_entry_show_number(self->height_entry, raster.height, 0, "px");
        bt_entry_show_number(self->density_entry, raster.dpi, 2, NULL);
        size = bt_vec(raster.width, raster.height);
        size_unit = &bt_units[0];
    }
    g_autofree char *text = g_strdup_printf("%s × %s %s", bt_number_display(size.x, 2, width),
                                            bt_number_display(size.y, 2, height), size_unit->name);
    bt_label_update(self->summary, error ? error->message : text);
    bt_widget_set_class(self->summary, "error", error != NULL);
    gtk_widget_set_sensitive(self->export_button, !error);
    bt_entry_show_tolerance(self->tolerance_entry,
                            bt_export_tolerance(self->drawing, &self->set.options), unit);
}

static void update(BtExportDialog *self)
{
    if (self->updating)
        return;
    BtWriteOptions *options = &self->set.options;
    GtkWidget *extra = gtk_widget_get_first_child(GTK_WIDGET(self->extras));
    for (int i = 0; i < BT_N_EXTRAS; i++, extra = gtk_widget_get_next_sibling(extra)) {
        bool is_main = (i == BT_EXTRA_1X && format_of(self) == &bt_format_png) ||
                       (i == BT_EXTRA_SVG && format_of(self) == &bt_format_svg);
        self->set.extras[i] = gtk_toggle_button_get_active(GTK_TOGGLE_BUTTON(extra));
        gtk_widget_set_visible(extra, !is_main);
    }
    BtFormatFlags flags =
        format_of(self)->flags | (makes_pixels(self) ? BT_FORMAT_PIXELS | BT_FORMAT_PICTURE : 0);
    update_scope(self);
    options->background = (BtPaint){.on = gtk_switch_get_active(self->background_switch),
                                    .colour = bt_colour_button_get(self->colour_button)};
    options->has_background = !bt_paint_equal(options->background, self->drawing->page.background);
    options->plain = !gtk_switch_get_active(self->editable_switch);
    options->arcs = gtk_switch_get_active(self->arcs_switch);
    options->nodes = gtk_switch_get_active(self->nodes_switch) ? BT_NODES_POINTS : BT_NODES_FEWEST;
    const struct {
        GtkWidget *row;
        BtFormatFlags flag;
    } rows[] = {
        {self->background_row, BT_FORMAT_PICTURE}, {self->width_row, BT_FORMAT_PIXELS},
        {self->height_row, BT_FORMAT_PIXELS},      {self->density_row, BT_FORMAT_PIXELS},
        {self->tolerance_row, BT_FORMAT_FITTED},   {self->nodes_row, BT_FORMAT_FITTED},
        {self->arcs_row, BT_FORMAT_ARCS},          {self->editable_row, BT_FORMAT_EDITABLE}};
    for (guint i = 0; i < G_N_ELEMENTS(rows); i++)
        gtk_widget_set_visible(rows[i].row, (flags & rows[i].flag) != 0);
    update_size(self);
    bt_preview_show(self->preview, self->drawing, area_of(self),
                    flags & BT_FORMAT_PICTURE ? options->background : (BtPaint){0});
}

static void on_colour(BtExportDialog *self)
{
    gtk_switch_set_active(self->background_switch, TRUE);
    update(self);
}

static bool set_size(BtExportDialog *self, const char *text, bool in_pixels, double factor)
{
    double value;
    if (!bt_number_parse_typed(text, in_pixels ? &bt_units[0] : NULL, &value) ||
        !(value > 0 && value * factor < 1e9))
        return false;
    self->set.options.width = in_pixels ? MAX((int)lround(value * factor), 1) : 0;
    self->set.options.dpi = in_pixels ? 0 : value;
    update_size(self);
    return true;
}

static bool on_width(const char *text, void *self)
{
    return set_size(self, text, true, 1);
}

static bool on_height(const char *text, void *self)
{
    return set_size(self, text, true, bt_box_size(area_of(self)).x / bt_box_size(area_of(self)).y);
}

static bool on_density(const char *text, void *self)
{
    return set_size(self, text, false, 1);
}

static bool on_tolerance(const char *text, void *data)
{
    BtExportDialog *self = data;
    double value;
    if (!bt_number_parse_typed(text, self->drawing->page.unit, &value) || value < 1e-9)
        return false;
    self->set.options.tolerance = value;
    update_size(self);
    return true;
}

static void on_export(BtExportDialog *self)
{
    gtk_widget_grab_focus(self->export_button);
    if (!gtk_widget_get_sensitive(self->export_button))
        return;
    GtkWindow *parent = gtk_window_get_transient_for(GTK_WINDOW(self));
    g_auto(BtExportSet) set = bt_export_set_copy(&self->set);
    set.format = format_of(self);
    BtExportChosenFunc chosen = self->chosen;
    gtk_window_destroy(GTK_WINDOW(self));
    chosen(parent, &set);
}

static void bt_export_dialog_dispose(GObject *object)
{
    BT_EXPORT_DIALOG(object)->updating = true;
    gtk_window_set_focus(GTK_WINDOW(object), NULL);
    gtk_widget_dispose_template(GTK_WIDGET(object), BT_TYPE_EXPORT_DIALOG);
    G_OBJECT_CLASS(bt_export_dialog_parent_class)->dispose(object);
}

static void bt_export_dialog_finalize(GObject *object)
{
    bt_drawing_free(BT_EXPORT_DIALOG(object)->drawing);
    bt_drawing_free(BT_EXPORT_DIALOG(object)->whole);
    bt_export_set_clear(&BT_EXPORT_DIALOG(object)->set);
    g_ptr_array_unref(BT_EXPORT_DIALOG(object)->formats);
    G_OBJECT_CLASS(bt_export_dialog_parent_class)->finalize(object);
}

static void bt_export_dialog_class_init(BtExportDialogClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
    G_OBJECT_CLASS(klass)->dispose = bt_export_dialog_dispose;
    G_OBJECT_CLASS(klass)->finalize = bt_export_dialog_finalize;
    gtk_widget_class_set_template_from_resource(widget_class,
                                                "/app/batten/Batten/export-dialog.ui");
    gtk_widget_class_bind_template_child(widget_class, BtExportDialog, preview);
    gtk_widget_class_bind_template_child(widget_class, BtExportDialog, summary);
    gtk_widget_class_bind_template_child(widget_class, BtExportDialog, extras);
    gtk_widget_class_bind_template_child(widget_class, BtExportDialog, format_row);
    gtk_widget_class_bind_template_child(widget_class, BtExportDialog, area_row);
    gtk_widget_class_bind_template_child(widget_class, BtExportDialog, background_row);
    gtk_widget_class_bind_template_child(widget_class, BtExportDialog, width_row);
    gtk_widget_class_bind_template_child(widget_class, BtExportDialog, height_row);
    gtk_widget_class_bind_template_child(widget_class, BtExportDialog, density_row);
    gtk_widget_class_bind_template_child(widget_class, BtExportDialog, tolerance_row);
    gtk_widget_class_bind_template_child(widget_class, BtExportDialog, editable_row);
    gtk_widget_class_bind_template_child(widget_class, BtExportDialog, arcs_row);
    gtk_widget_class_bind_template_child(widget_class, BtExportDialog, arcs_switch);
    gtk_widget_class_bind_template_child(widget_class, BtExportDialog, nodes_row);
    gtk_widget_class_bind_template_child(widget_class, BtExportDialog, nodes_switch);
    gtk_widget_class_bind_template_child(widget_class, BtExportDialog, export_button);
    gtk_widget_class_bind_template_child(widget_class, BtExportDialog, background_switch);
    gtk_widget_class_bind_template_child(widget_class, BtExportDialog, editable_switch);
    gtk_widget_class_bind_template_child(widget_class, BtExportDialog, width_entry);
    gtk_widget_class_bind_template_child(widget_class, BtExportDialog, height_entry);
    gtk_widget_class_bind_template_child(widget_class, BtExportDialog, density_entry);
    gtk_widget_class_bind_template_child(widget_class, BtExportDialog, tolerance_entry);
    gtk_widget_class_bind_template_callback(widget_class, update);
    gtk_widget_class_bind_template_callback(widget_class, on_export);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void bt_export_dialog_init(BtExportDialog *self)
{
    g_autoptr(GtkStringList) titles = gtk_string_list_new(NULL);
    self->updating = true;
    gtk_widget_init_template(GTK_WIDGET(self));
    self->formats = g_ptr_array_new();

    for (const BtFormat *const *format = bt_formats; *format; format++)
        if ((*format)->write && !((*format)->flags & BT_FORMAT_NATIVE)) {
            g_ptr_array_add(self->formats, (void *)*format);
            gtk_string_list_append(titles, _((*format)->title));
        }
    adw_combo_row_set_model(self->format_row, G_LIST_MODEL(titles));
    self->colour_button = bt_colour_button_new(_("Background"), G_CALLBACK(on_colour), self);
    gtk_widget_set_valign(self->colour_button, GTK_ALIGN_CENTER);
    adw_action_row_add_suffix(ADW_ACTION_ROW(self->background_row), self->colour_button);
    bt_entry_attach(self->width_entry, (BtEntryHandler){on_width, NULL, self});
    bt_entry_attach(self->height_entry, (BtEntryHandler){on_height, NULL, self});
    bt_entry_attach(self->density_entry, (BtEntryHandler){on_density, NULL, self});
    bt_entry_attach(self->tolerance_entry, (BtEntryHandler){on_tolerance, NULL, self});
}

static void add_extras(BtExportDialog *self)
{
    static const char *const labels[BT_N_EXTRAS] = {"1×", "2×", "3×", "SVG"},
                             *const names[BT_N_EXTRAS] = {
                                 N_("PNG at this size"), N_("PNG at twice the size"),
                                 N_("PNG at three times the size"), N_("SVG")};
    for (int i = 0; i < BT_N_EXTRAS; i++) {
        GtkWidget *button = g_object_new(GTK_TYPE_TOGGLE_BUTTON, "label", labels[i], "tooltip-text",
                                         _(names[i]), "active", self->set.extras[i], NULL);
        bt_widget_set_name(button, _(names[i]));
        g_signal_connect_swapped(button, "toggled", G_CALLBACK(update), self);
        gtk_box_append(self->extras, button);
    }
}

void bt_export_dialog_show(GtkWindow *parent, const BtDrawing *drawing, const BtExportSet *set,
                           BtExportChosenFunc chosen)
{
    BtExportDialog *self = g_object_new(BT_TYPE_EXPORT_DIALOG, "transient-for", parent, NULL);
    const BtWriteOptions *options = &set->options;
    BtPaint background = bt_export_background(drawing, options);
    guint position = 0;
    self->whole = bt_drawing_copy(drawing);
    self->set = bt_export_set_copy(set);
    self->chosen = chosen;
    add_extras(self);
    g_ptr_array_find(self->formats, set->format, &position);
    adw_combo_row_set_selected(self->format_row, position);
    if (set->ids->len == 0)
        gtk_string_list_splice(GTK_STRING_LIST(adw_combo_row_get_model(self->area_row)),
                               BT_EXPORT_SELECTION, 2, NULL);
    adw_combo_row_set_selected(self->area_row, set->ids->len > 0 || set->scope < BT_EXPORT_SELECTION
                                                   ? set->scope
                                                   : BT_EXPORT_PAGE);
    gtk_switch_set_active(self->background_switch, background.on);
    gtk_switch_set_active(self->editable_switch, !options->plain);
    gtk_switch_set_active(self->arcs_switch, options->arcs);
    gtk_switch_set_active(self->nodes_switch, options->nodes == BT_NODES_POINTS);
    bt_colour_button_set(self->colour_button, background.colour);
    self->updating = false;
    update(self);
    gtk_window_set_focus(GTK_WINDOW(self), self->export_button);
    gtk_window_present(GTK_WINDOW(self));
}
