/* A slider for each interval of the selected curve, linked to the canvas by hover and selection. */
#include "curve/tension.h"
#include "app/inspector/inspector.h"
#include "app/widgets/widgets.h"
#include "curve/measure/straightness.h"
#include "doc/number.h"
#include "tools/operate.h"

#include <glib/gi18n.h>

typedef struct {
    BtEditor *editor;
    BtCounter *counter;
    GPtrArray *rows;
    BtCurveRef ref;
    int revealed;
} List;

static List *list_of(GtkListView *view)
{
    return g_object_get_data(G_OBJECT(view), "list");
}

/* The list is refreshed a moment after the document, so a row may outlive its interval. */
static const BtCurve *curve_with(const List *self, guint interval)
{
    const BtSelected *item = bt_primary_item(self->editor);
    const BtCurve *curve = item && bt_curve_ref_equal(item->ref, self->ref)
                               ? bt_editor_curve(self->editor, item->ref)
                               : NULL;
    return curve && interval < (guint)bt_curve_n_intervals(curve) ? curve : NULL;
}

static void update_row(List *self, GtkListItem *item)
{
    int i = (int)gtk_list_item_get_position(item);
    const BtCurve *curve = curve_with(self, i);
    if (!curve)
        return;
    const BtHit *hover = &self->editor->hover;
    GtkWidget *row = gtk_list_item_get_child(item), *name = gtk_widget_get_first_child(row),
              *stack = gtk_widget_get_next_sibling(name),
              *slider = gtk_stack_get_child_by_name(GTK_STACK(stack), "slider");
    bool felt = bt_curve_feels_tension(curve, i);
    gtk_stack_set_visible_child_name(GTK_STACK(stack), felt ? "slider" : "reason");
    double percent = bt_point_tension_percent(&curve->points[i], curve->settings.scheme);
    char text[64];
    g_snprintf(text, sizeof text, "%d–%d", i + 1, bt_curve_wrap(curve, i + 1) + 1);
    if (!g_str_equal(text, gtk_label_get_text(GTK_LABEL(name)))) {
        g_autofree char *spoken = g_strdup_printf(_("Tension between points %s"), text);
        bt_widget_set_name(slider, spoken);
    }
    bt_label_update(GTK_LABEL(name), text);
    g_snprintf(text, sizeof text, "%s%%", bt_number_display(percent, 1, (char[BT_NUMBER_SIZE]){0}));
    bt_label_update(GTK_LABEL(gtk_widget_get_last_child(row)), felt ? text : "");
    bt_slider_set_least(GTK_RANGE(slider), bt_scheme_min_percent(curve->settings.scheme));
    bt_slider_show(GTK_RANGE(slider), percent);
    const BtSelected *selected = bt_primary_item(self->editor);
    bt_widget_set_class(row, "chosen",
                        bt_index_set_contains(&selected->intervals, i) ||
                            bt_index_set_contains(&selected->points, i) ||
                            bt_index_set_contains(&selected->points, bt_curve_wrap(curve, i + 1)));
    bt_widget_set_class(row, "hovered",
                        (hover->kind == BT_HIT_CURVE || hover->kind == BT_HIT_GRIP) &&
                            bt_curve_ref_equal(hover->ref, self->ref) && hover->index == i);
}

static List *list_for(GtkListItem *item)
{
    return g_object_get_data(G_OBJECT(item), "list");
}

static void select_interval(GtkListItem *item)
{
    List *self = list_for(item);
    BtSelection *selection = bt_document_edit_selection(self->editor->document);
    self->revealed = (int)gtk_list_item_get_position(item);
    bt_selection_clear_parts(selection);
    bt_index_set_add(&bt_selection_add(selection, self->ref)->intervals, self->revealed,
                     self->revealed + 1);
}

static void on_slid(BtEditor *editor, double percent, void *item)
{
    guint i = gtk_list_item_get_position(item);
    const BtCurve *curve = curve_with(list_for(item), i);
    if (!curve || !bt_editor_can_edit(editor, list_for(item)->ref.shape))
        return;
    BtPoint point = curve->points[i];
    bt_point_set_tension_percent(&point, curve->settings.scheme, percent);
    bt_document_set_point(editor->document, list_for(item)->ref, (int)i, &point);
    update_row(list_for(item), item);
}

static void on_clicked(GtkListItem *item)
{
    BtEditor *editor = list_for(item)->editor;
    if (bt_editor_is_busy(editor) || !curve_with(list_for(item), gtk_list_item_get_position(item)))
        return;
    select_interval(item);
    bt_document_flush(editor->document);
}

static void on_enter(GtkListItem *item)
{
    const List *self = list_for(item);
    guint i = gtk_list_item_get_position(item);
    if (curve_with(self, i))
        bt_editor_set_hover(self->editor,
                            (BtHit){.kind = BT_HIT_CURVE, .ref = self->ref, .index = (int)i});
}

static void on_leave(GtkListItem *item)
{
    BtEditor *editor = list_for(item)->editor;
    if (!editor->pointer_inside)
        bt_editor_set_hover(editor, (BtHit){0});
}

static GtkWidget *label_new(int characters, double align)
{
    return g_object_new(GTK_TYPE_LABEL, "width-chars", characters, "xalign", align, "css-classes",
                        (const char *[]){"caption", "numeric", NULL}, NULL);
}

/* Where tension would have no effect, the reason takes the slider's place. */
static GtkWidget *with_reason(GtkWidget *slider)
{
    GtkStack *stack = GTK_STACK(gtk_stack_new());
    gtk_stack_add_named(stack, slider, "slider");
    gtk_stack_add_named(stack,
                        g_object_new(GTK_TYPE_LABEL, "label", _("No bulge to tighten"), "ellipsize",
                                     PANGO_ELLIPSIZE_END, "max-width-chars", 4, "tooltip-text",
                                     bt_explain_idle_tension(), "css-classes",
                                     (const char *[]){"caption", "dim-label", NULL}, NULL),
                        "reason");
    return GTK_WIDGET(stack);
}

static void setup_row(List *self, GtkListItem *item)
{
    GtkWidget *row = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0),
              *slider = gtk_scale_new_with_range(GTK_ORIENTATION_HORIZONTAL, -100, 100, 1);
    GtkEventController *motion = gtk_event_controller_motion_new(),
                       *click = GTK_EVENT_CONTROLLER(gtk_gesture_click_new());
    g_object_set_data(G_OBJECT(item), "list", self);
    gtk_widget_set_hexpand(slider, TRUE);
    bt_slider_attach(GTK_RANGE(slider),
                     (BtSliderHandler){self->editor, _("Change Tension"), 1, on_slid, item, NULL});
    gtk_box_append(GTK_BOX(row), label_new(6, 0));
    gtk_box_append(GTK_BOX(row), with_reason(slider));
    gtk_box_append(GTK_BOX(row), label_new(6, 1));
    g_signal_connect_object(motion, "enter", G_CALLBACK(on_enter), item, G_CONNECT_SWAPPED);
    g_signal_connect_object(motion, "leave", G_CALLBACK(on_leave), item, G_CONNECT_SWAPPED);
    g_signal_connect_object(click, "pressed", G_CALLBACK(on_clicked), item, G_CONNECT_SWAPPED);
    gtk_widget_add_controller(row, motion);
    gtk_widget_add_controller(row, click);
    gtk_list_item_set_activatable(item, FALSE);
    gtk_list_item_set_child(item, row);
}

static void free_list(void *data)
{
    g_ptr_array_unref(((List *)data)->rows);
    g_free(data);
}

void bt_tension_list_attach(GtkListView *view, BtEditor *editor)
{
    List *self = g_new(List, 1);
    *self = (List){.editor = editor,
                   .counter = g_object_new(BT_TYPE_COUNTER, NULL),
                   .rows = g_ptr_array_new(),
                   .revealed = -1};
    g_object_set_data_full(G_OBJECT(view), "list", self, free_list);
    bt_list_view_connect(view,
                         GTK_SELECTION_MODEL(gtk_no_selection_new(G_LIST_MODEL(self->counter))),
                         self->rows, G_CALLBACK(setup_row), G_CALLBACK(update_row), self);
}

bool bt_tension_list_refresh(GtkListView *view)
{
    List *self = list_of(view);
    const BtSelected *item = bt_primary_item(self->editor);
    const BtCurve *curve = item ? bt_editor_curve(self->editor, item->ref) : NULL;
    /* Hidden, it keeps its rows: making them is the slow part of selecting a long curve. */
    if (!curve || !bt_curve_has(curve, BT_SCHEME_TENSION) || curve->n_points < 2)
        return false;
    self->ref = item->ref;
    bt_counter_set(self->counter, bt_curve_n_intervals(curve));
    for (guint i = 0; i < self->rows->len; i++)
        update_row(self, self->rows->pdata[i]);
    int chosen = bt_index_set_next(item->intervals.n_spans ? &item->intervals : &item->points, 0);
    if (chosen >= 0 && chosen != self->revealed)
        bt_list_view_reveal(view, MIN(chosen, bt_curve_n_intervals(curve) - 1));
    self->revealed = chosen;
    return true;
}
