/* Insert Formula: the curve appears on the page as its formula is typed. */
#include "app/dialogs/panel.h"
#include "app/widgets/widgets.h"
#include "doc/number.h"
#include "doc/plot.h"
#include "tools/operate.h"

#include <glib/gi18n.h>

static const struct {
    const char *title;
    const char *texts[BT_N_PLOT_TEXTS];
} classics[] = {
    {N_("Sine wave"), {"", "sin(t)", "0", "4pi"}},
    {N_("Spiral"), {"t cos(t)", "t sin(t)", "0", "8pi"}},
    {N_("Golden spiral"), {"1.618^(2t/pi) cos(t)", "1.618^(2t/pi) sin(t)", "0", "5pi"}},
    {N_("Lissajous figure"), {"sin(3t)", "sin(2t)", "0", "2pi"}},
    {N_("Rose"), {"cos(5t) cos(t)", "cos(5t) sin(t)", "0", "pi"}},
    {N_("Bell curve"), {"", "3exp(-t^2/2)", "-4", "4"}},
};

typedef struct {
    BtPanel *panel;
    BtEditor *editor;
    double tolerance;
    bool filling;
    GtkEntry *entries[BT_N_PLOT_TEXTS], *tolerance_entry;
    GtkDropDown *classics;
    GtkSpinButton *order;
    GtkCheckButton *stretch;
} Formula;

typedef struct {
    BtPlotRequest request;
    BtPage page;
    BtNode *shape;
} Trial;

static bool run_trial(void *data, BtProgress *progress, GError **error)
{
    Trial *trial = data;
    trial->shape = bt_plot_request_run(&trial->request, &trial->page, progress, error);
    return trial->shape != NULL;
}

static void free_trial(void *data)
{
    Trial *trial = data;
    bt_plot_request_clear(&trial->request);
    g_clear_pointer(&trial->shape, bt_node_unref);
    g_free(trial);
}

/* A mistake at the very end has no character of its own, so the last one stands for it. */
static void mark_mistake(GtkEntry *entry, const BtMistake *mistake)
{
    const char *text = gtk_editable_get_text(GTK_EDITABLE(entry));
    g_autoptr(PangoAttrList) list = pango_attr_list_new();
    int length = (int)g_utf8_strlen(text, -1);
    if (mistake && length > 0) {
        int start = MIN(mistake->start, length - 1), end = CLAMP(mistake->end, start + 1, length);
        PangoAttribute *marks[] = {pango_attr_underline_new(PANGO_UNDERLINE_ERROR),
                                   pango_attr_weight_new(PANGO_WEIGHT_HEAVY)};
        for (guint i = 0; i < G_N_ELEMENTS(marks); i++) {
            marks[i]->start_index = g_utf8_offset_to_pointer(text, start) - text;
            marks[i]->end_index = g_utf8_offset_to_pointer(text, end) - text;
            pango_attr_list_insert(list, marks[i]);
        }
    }
    gtk_entry_set_attributes(entry, list);
    bt_widget_set_class(entry, "error", mistake != NULL);
}

static void on_trial_done(void *owner, void *data, const GError *error)
{
    const Formula *self = owner;
    Trial *trial = data;
    for (BtPlotText i = 0; i < BT_N_PLOT_TEXTS; i++)
        mark_mistake(self->entries[i],
                     error && trial->request.faulty == i ? &trial->request.mistake : NULL);
    const char *message = error ? error->message : trial->request.warning;
    g_autofree char *sentence = message ? bt_as_sentence(message) : NULL;
    if (error) {
        bt_panel_set_failure(self->panel, sentence);
        return;
    }
    int points = 0;
    for (int i = 0; i < bt_shape_n_curves(trial->shape); i++)
        points += bt_shape_curve(trial->shape, i)->n_points;
    g_autofree char *count = g_strdup_printf(ngettext("%d point", "%d points", points), points),
                    *text = g_strjoin("\n", count, sentence, NULL);
    bt_add_shape(self->editor, g_steal_pointer(&trial->shape));
    bt_panel_set_status(self->panel, text, 1);
}

static void start_trial(Formula *self)
{
    static const BtJobClass klass = {run_trial, on_trial_done, free_trial};
    if (self->filling)
        return;
    const BtPage *page = bt_document_page(self->editor->document);
    Trial *trial = g_new(Trial, 1);
    *trial =
        (Trial){.request = {.order = gtk_spin_button_get_value_as_int(self->order),
                            .place = gtk_check_button_get_active(self->stretch) ? BT_PLACE_STRETCH
                                                                                : BT_PLACE_FIT,
                            .tolerance = self->tolerance},
                .page = {.width = page->width, .height = page->height, .unit = page->unit}};
    for (int i = 0; i < BT_N_PLOT_TEXTS; i++)
        trial->request.texts[i] = g_strdup(gtk_editable_get_text(GTK_EDITABLE(self->entries[i])));
    bt_entry_show_tolerance(self->tolerance_entry, self->tolerance, page->unit);
    bt_panel_try(self->panel, &klass, trial, _("Fitting…"));
}

static void on_classic(Formula *self)
{
    self->filling = true;
    for (int i = 0; i < BT_N_PLOT_TEXTS; i++)
        gtk_editable_set_text(GTK_EDITABLE(self->entries[i]),
                              classics[gtk_drop_down_get_selected(self->classics)].texts[i]);
    self->filling = false;
    start_trial(self);
}

static bool on_tolerance(const char *text, void *data)
{
    Formula *self = data;
    double value;
    if (!bt_number_parse_typed(text, bt_document_page(self->editor->document)->unit, &value) ||
        value < 1e-6)
        return false;
    self->tolerance = value;
    start_trial(self);
    return true;
}

static void connect_controls(Formula *self)
{
    g_autoptr(GtkStringList) titles = gtk_string_list_new(NULL);
    for (guint i = 0; i < G_N_ELEMENTS(classics); i++)
        gtk_string_list_append(titles, _(classics[i].title));
    gtk_drop_down_set_model(self->classics, G_LIST_MODEL(titles));
    gtk_spin_button_set_adjustment(
        self->order, gtk_adjustment_new(BT_DEFAULT_PLOT_ORDER, 1, BT_MAX_ORDER, 1, 1, 0));
    for (int i = 0; i < BT_N_PLOT_TEXTS; i++) {
        g_signal_connect_swapped(self->entries[i], "changed", G_CALLBACK(start_trial), self);
        g_signal_connect_swapped(self->entries[i], "activate", G_CALLBACK(bt_panel_apply),
                                 self->panel);
    }
    g_signal_connect_swapped(self->classics, "notify::selected", G_CALLBACK(on_classic), self);
    g_signal_connect_swapped(self->order, "value-changed", G_CALLBACK(start_trial), self);
    g_signal_connect_swapped(self->stretch, "toggled", G_CALLBACK(start_trial), self);
    bt_entry_attach(self->tolerance_entry, (BtEntryHandler){on_tolerance, NULL, self});
}

void bt_formula_panel_open(BtPanel *panel, BtEditor *editor)
{
    static const char *const ids[BT_N_PLOT_TEXTS] = {"x", "y", "from", "to"};
    g_autoptr(GtkBuilder) builder = gtk_builder_new_from_resource("/app/batten/Batten/formula.ui");
    Formula *self = g_new(Formula, 1);
    *self = (Formula){.panel = panel,
                      .editor = editor,
                      .tolerance = bt_drawing_tolerance(bt_editor_drawing(editor)),
                      .tolerance_entry = GTK_ENTRY(gtk_builder_get_object(builder, "tolerance")),
                      .classics = GTK_DROP_DOWN(gtk_builder_get_object(builder, "classics")),
                      .order = GTK_SPIN_BUTTON(gtk_builder_get_object(builder, "order")),
                      .stretch = GTK_CHECK_BUTTON(gtk_builder_get_object(builder, "stretch"))};
    for (int i = 0; i < BT_N_PLOT_TEXTS; i++)
        self->entries[i] = GTK_ENTRY(gtk_builder_get_object(builder, ids[i]));
    connect_controls(self);
    bt_panel_open(panel, editor, _("Insert Formula"),
                  GTK_WIDGET(gtk_builder_get_object(builder, "content")), g_free, self);
    bt_panel_set_status(panel, "", 0);
    on_classic(self);
    gtk_widget_grab_focus(GTK_WIDGET(self->entries[BT_PLOT_Y]));
}
