/* Trace Image: the curves appear over the picture as the controls change. */
#include "app/dialogs/panel.h"
#include "app/widgets/widgets.h"
#include "tools/pictures.h"
#include "tools/toolbox/toolbox.h"

#include <glib/gi18n.h>

typedef struct {
    BtPanel *panel;
    BtEditor *editor;
    BtPlacedImage image;
    GtkDropDown *colours;
    GtkRange *detail;
    GtkSpinButton *specks;
    GtkCheckButton *centreline, *swap;
} Tracing;

typedef struct {
    BtPlacedImage image; /* with a reference */
    BtBox pixels;
    BtTraceOptions options;
    GArray *layers;
    BtAffine map;
} Trial;

static bool run_trial(void *data, BtProgress *progress, GError **error)
{
    Trial *trial = data;
    trial->layers = bt_placed_image_trace(&trial->image, trial->pixels, &trial->options,
                                          &trial->map, progress, error);
    return trial->layers != NULL;
}

static void free_trial(void *data)
{
    Trial *trial = data;
    bt_image_unref(trial->image.image);
    g_clear_pointer(&trial->layers, g_array_unref);
    g_free(trial);
}

static void on_trial_done(void *owner, void *data, const GError *error)
{
    const Tracing *self = owner;
    const Trial *trial = data;
    int points = 0, colours = error ? 0 : (int)trial->layers->len;
    for (int i = 0; i < colours; i++) {
        const GPtrArray *curves = g_array_index(trial->layers, BtTraceLayer, i).curves;
        for (guint k = 0; k < curves->len; k++)
            points += ((const BtCurve *)curves->pdata[k])->n_points;
    }
    if (colours == 0) {
        g_autofree char *sentence = error ? bt_as_sentence(error->message) : NULL;
        bt_panel_set_failure(self->panel, error ? sentence : _("There is nothing to trace here."));
        return;
    }
    g_autofree char *first = g_strdup_printf(ngettext("%d point", "%d points", points), points),
                    *second =
                        g_strdup_printf(ngettext("%d colour", "%d colours", colours), colours),
                    *text = g_strjoin(" · ", first, second, NULL);
    bt_editor_add_traced(self->editor, &self->image, trial->layers, trial->map);
    bt_panel_set_status(self->panel, text, 1);
}

static void start_trial(void *data)
{
    static const BtJobClass klass = {run_trial, on_trial_done, free_trial};
    const Tracing *self = data;
    BtBox part = self->editor->framing.box;
    Trial trial = {.image = self->image,
                   .pixels = bt_box_is_empty(part)
                                 ? self->image.shown
                                 : bt_affine_box(bt_affine_invert(self->image.map), part),
                   .options = {.n_inks = (int)gtk_drop_down_get_selected(self->colours),
                               .centreline = gtk_check_button_get_active(self->centreline),
                               .swapped = gtk_check_button_get_active(self->swap),
                               .detail = gtk_range_get_value(self->detail),
                               .speck = gtk_spin_button_get_value(self->specks)}};
    bt_image_ref(trial.image.image);
    bt_panel_try(self->panel, &klass, g_memdup2(&trial, sizeof trial), _("Tracing…"));
}

static void on_closed(void *data)
{
    Tracing *self = data;
    bt_editor_cancel(self->editor);
    self->editor->framing = (BtFraming){0};
    g_free(self);
}

static void connect_controls(Tracing *self)
{
    g_autoptr(GtkStringList) counts = gtk_string_list_new((const char *[]){_("Automatic"), NULL});
    for (int count = 1; count <= BT_MAX_INKS; count++)
        gtk_string_list_take(counts, g_strdup_printf("%d", count));
    gtk_drop_down_set_model(self->colours, G_LIST_MODEL(counts));
    g_signal_connect_swapped(self->colours, "notify::selected", G_CALLBACK(start_trial), self);
    g_signal_connect_swapped(self->detail, "value-changed", G_CALLBACK(start_trial), self);
    g_signal_connect_swapped(self->specks, "value-changed", G_CALLBACK(start_trial), self);
    g_signal_connect_swapped(self->centreline, "toggled", G_CALLBACK(start_trial), self);
    g_signal_connect_swapped(self->swap, "toggled", G_CALLBACK(start_trial), self);
}

void bt_trace_panel_open(BtPanel *panel, BtEditor *editor)
{
    BtPlacedImage image;
    if (!bt_editor_find_image(editor, &image)) {
        bt_editor_tell(editor, _("There is no picture to trace. Drop or paste one first."));
        return;
    }
    g_autoptr(GtkBuilder) builder = gtk_builder_new_from_resource("/app/batten/Batten/trace.ui");
    Tracing *self = g_new(Tracing, 1);
    *self = (Tracing){panel,
                      editor,
                      image,
                      GTK_DROP_DOWN(gtk_builder_get_object(builder, "colours")),
                      GTK_RANGE(gtk_builder_get_object(builder, "detail")),
                      GTK_SPIN_BUTTON(gtk_builder_get_object(builder, "specks")),
                      GTK_CHECK_BUTTON(gtk_builder_get_object(builder, "centreline")),
                      GTK_CHECK_BUTTON(gtk_builder_get_object(builder, "swap"))};
    connect_controls(self);
    bt_editor_set_tool(editor, &bt_tool_edit);
    editor->framing = (BtFraming){start_trial, self, BT_BOX_EMPTY};
    bt_panel_open(panel, editor, _("Trace Image"),
                  GTK_WIDGET(gtk_builder_get_object(builder, "content")), on_closed, self);
    bt_panel_set_status(panel, "", 0);
    /* The first control is a list, which Enter would open. */
    gtk_widget_grab_focus(GTK_WIDGET(self->detail));
    start_trial(self);
}
