/* The scheme chooser: every scheme, with the selected curve drawn in it. */
#include "app/inspector/inspector.h"
#include "app/widgets/preview.h"
#include "app/widgets/widgets.h"
#include "curve/transform.h"
#include "ops/edit/splice.h"
#include "tools/fields/field.h"
#include "tools/operate.h"

#define THUMBNAIL_WIDTH 64
#define THUMBNAIL_HEIGHT 40
/* Of a longer curve, a thumbnail shows this many points near the selection. */
#define MAX_THUMBNAIL_POINTS 24

static BtCurve *model_curve(const BtEditor *editor)
{
    static const BtVec sample[] = {{0, 30}, {14, 2}, {30, 26}, {42, 8}, {60, 22}};
    const BtSelected *item = bt_primary_item(editor);
    const BtCurve *curve = item ? bt_editor_curve(editor, item->ref) : NULL;
    if (curve && curve->n_points > MAX_THUMBNAIL_POINTS) {
        int first = CLAMP(bt_index_set_next(&item->points, 0) - MAX_THUMBNAIL_POINTS / 2, 0,
                          curve->n_points - MAX_THUMBNAIL_POINTS);
        return bt_curve_extract(curve, (BtSpan){first, first + MAX_THUMBNAIL_POINTS - 1});
    }
    if (curve && curve->n_points > 2)
        return bt_curve_copy(curve);
    BtCurve *stand_in = bt_curve_new(NULL);
    for (guint i = 0; i < G_N_ELEMENTS(sample); i++)
        bt_curve_append(stand_in, bt_point(sample[i]));
    return stand_in;
}

static void add_stroke(BtDrawing *drawing, const BtCurve *model, const BtScheme *scheme,
                       BtColour colour, double width)
{
    BtNode *shape = bt_shape_new(NULL);
    BtCurveSettings settings = model->settings;
    BtCurve *curve = bt_curve_new(NULL);
    bt_curve_set_settings(curve, &settings);
    for (int i = 0; i < model->n_points; i++) {
        BtPoint point = model->points[i];
        point.width = 1;
        bt_curve_append(curve, point);
    }
    bt_curve_switch_scheme(curve, scheme);
    bt_node_edit_props(shape)->style.stroke.colour = colour;
    bt_node_edit_props(shape)->style.pen.width = width;
    bt_shape_add_curve(shape, curve);
    bt_drawing_add(drawing, BT_ROOT, shape);
}

static void show_thumbnail(BtPreview *preview, const BtCurve *model, const BtScheme *scheme)
{
    BtBox box = BT_BOX_EMPTY;
    for (int i = 0; i < model->n_points; i++)
        box = bt_box_include(box, model->points[i].pos);
    double pixel =
        1.35 * MAX((box.x1 - box.x0) / THUMBNAIL_WIDTH, (box.y1 - box.y0) / THUMBNAIL_HEIGHT);
    BtVec half = bt_vec(pixel * THUMBNAIL_WIDTH / 2, pixel * THUMBNAIL_HEIGHT / 2);
    g_autoptr(BtDrawing) drawing = bt_drawing_new(NULL);
    add_stroke(drawing, model, bt_scheme_find("linear"), (BtColour){0, 0, 0, 0.2}, pixel);
    add_stroke(drawing, model, scheme, (BtColour){0x1c, 0x71, 0xd8, 1}, 1.6 * pixel);
    bt_drawing_solve(drawing);
    bt_preview_show(
        preview, drawing,
        bt_box_of(bt_vec_sub(bt_box_centre(box), half), bt_vec_add(bt_box_centre(box), half)),
        bt_paint_of(BT_WHITE));
}

static void on_show(GtkWidget *list, BtEditor *editor)
{
    g_autoptr(BtCurve) model = model_curve(editor);
    for (int i = 0; i < bt_scheme_count(); i++) {
        GtkListBoxRow *row = gtk_list_box_get_row_at_index(GTK_LIST_BOX(list), i);
        show_thumbnail(BT_PREVIEW(gtk_widget_get_first_child(gtk_list_box_row_get_child(row))),
                       model, bt_scheme_get(i));
        if (bt_scheme_get(i) == bt_editor_shown_settings(editor)->scheme)
            gtk_list_box_select_row(GTK_LIST_BOX(list), row);
    }
}

static void on_activated(GtkWidget *list, GtkListBoxRow *row, BtEditor *editor)
{
    gtk_popover_popdown(GTK_POPOVER(gtk_widget_get_ancestor(list, GTK_TYPE_POPOVER)));
    bt_editor_set_scheme(editor, bt_scheme_get(gtk_list_box_row_get_index(row)));
}

static GtkWidget *label_new(const char *text, const char *css_class)
{
    return g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", 0.0, "css-classes",
                        (const char *[]){css_class, NULL}, NULL);
}

static bool interpolates(GtkListBoxRow *row)
{
    return bt_scheme_get(gtk_list_box_row_get_index(row))->flags & BT_SCHEME_INTERPOLATES;
}

static void add_heading(GtkListBoxRow *row, GtkListBoxRow *before, void *unused)
{
    if (!gtk_list_box_row_get_header(row) && (!before || interpolates(before) != interpolates(row)))
        gtk_list_box_row_set_header(
            row, label_new(interpolates(row) ? _("Through the points") : _("Near the points"),
                           "heading"));
}

void bt_scheme_chooser_attach(GtkMenuButton *button, BtEditor *editor)
{
    GtkWidget *list = g_object_new(GTK_TYPE_LIST_BOX, "css-classes",
                                   (const char *[]){"navigation-sidebar", "schemes", NULL}, NULL);
    for (int i = 0; i < bt_scheme_count(); i++) {
        GtkWidget *row = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 10),
                  *text = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL,
                                       "valign", GTK_ALIGN_CENTER, NULL);
        gtk_box_append(GTK_BOX(text), label_new(_(bt_scheme_get(i)->title), "body"));
        gtk_box_append(GTK_BOX(text), label_new(_(bt_scheme_get(i)->summary), "caption"));
        gtk_box_append(GTK_BOX(row), g_object_new(BT_TYPE_PREVIEW, "width-request", THUMBNAIL_WIDTH,
                                                  "height-request", THUMBNAIL_HEIGHT, NULL));
        gtk_box_append(GTK_BOX(row), text);
        gtk_list_box_append(GTK_LIST_BOX(list), row);
        bt_widget_set_name(gtk_widget_get_parent(row), _(bt_scheme_get(i)->title));
    }
    gtk_list_box_set_header_func(GTK_LIST_BOX(list), add_heading, NULL, NULL);
    g_signal_connect(list, "map", G_CALLBACK(on_show), editor);
    g_signal_connect(list, "row-activated", G_CALLBACK(on_activated), editor);
    GtkWidget *scroller = g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", list, "hscrollbar-policy",
                                       GTK_POLICY_NEVER, "propagate-natural-height", TRUE, NULL);
    gtk_menu_button_set_popover(
        button, g_object_new(GTK_TYPE_POPOVER, "child", scroller, "has-arrow", FALSE, NULL));
}

void bt_scheme_chooser_refresh(GtkMenuButton *button, const BtEditor *editor)
{
    const char *title = bt_editor_has_mixed_schemes(editor)
                            ? _("Mixed")
                            : _(bt_editor_shown_settings(editor)->scheme->title);
    if (g_strcmp0(gtk_menu_button_get_label(button), title) != 0)
        gtk_menu_button_set_label(button, title);
}
