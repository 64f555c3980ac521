#include "app/inspector/inspector.h"

#include "app/inspector/form.h"
#include "app/widgets/widgets.h"
#include "tools/operate.h"
#include "tools/toolbox/toolbox.h"

struct _BtInspector {
    GtkBox parent;
    BtEditor *editor;
    const BtTool *tool; /* as last seen */
    GtkStack *stack;
    GtkSizeGroup *curve_labels, *style_labels, *shape_labels, *page_labels;
    GtkMenuButton *scheme_button;
    BtForm *curve_form, *effect_form, *point_form, *tension_form, *style_form, *text_form,
        *gradient_form, *shape_form, *page_form;
    GtkWidget *point_section, *tension_section, *tension_scroller, *influence_section, *curve_note,
        *style_note;
    GtkGrid *swatches;
    GtkListView *tension_list, *shape_list;
    GtkDrawingArea *influence_plot;
};

G_DEFINE_FINAL_TYPE(BtInspector, bt_inspector, GTK_TYPE_BOX)

static void refresh_curve_page(BtInspector *self)
{
    const BtEditor *editor = self->editor;
    bt_scheme_chooser_refresh(self->scheme_button, editor);
    bt_form_refresh(self->curve_form);
    bt_form_refresh(self->effect_form);
    bt_form_refresh(self->point_form);
    bt_form_refresh(self->tension_form);
    gtk_widget_set_visible(self->curve_note, !bt_primary_item(editor));
    gtk_widget_set_visible(self->point_section,
                           gtk_widget_get_visible(GTK_WIDGET(self->point_form)));
    gtk_widget_set_visible(self->tension_section,
                           gtk_widget_get_visible(GTK_WIDGET(self->tension_form)));
    gtk_widget_set_visible(self->tension_scroller, bt_tension_list_refresh(self->tension_list));
    gtk_widget_set_visible(self->influence_section, editor->options.show_influence);
    if (editor->options.show_influence)
        gtk_widget_queue_draw(GTK_WIDGET(self->influence_plot));
}

void bt_inspector_refresh(BtInspector *self)
{
    /* These tools are of little use without their fields. */
    if (self->editor && self->tool != self->editor->tool) {
        self->tool = self->editor->tool;
        if (self->tool == &bt_tool_text || self->tool == &bt_tool_gradient)
            gtk_stack_set_visible_child_name(self->stack, "style");
    }
    const char *page = gtk_stack_get_visible_child_name(self->stack);
    if (!self->editor || !page)
        return;
    if (g_str_equal(page, "curve")) {
        refresh_curve_page(self);
    } else if (g_str_equal(page, "style")) {
        bt_form_refresh(self->text_form);
        bt_form_refresh(self->style_form);
        bt_form_refresh(self->gradient_form);
        bt_swatches_refresh(self->swatches, self->editor);
        gtk_widget_set_visible(self->style_note,
                               bt_selection_is_empty(bt_editor_selection(self->editor)));
    } else if (g_str_equal(page, "shapes")) {
        bt_shape_list_refresh(self->shape_list);

        bt_form_refresh(self->shape_form);
    } else {
        bt_form_refresh(self->page_form);
    }
}

void bt_inspector_turn_page(BtInspector *self, int by)
{
    GtkWidget *stack = GTK_WIDGET(self->stack), *page = gtk_stack_get_visible_child(self->stack);
    page = by > 0 ? gtk_widget_get_next_sibling(page) : gtk_widget_get_prev_sibling(page);
    if (!page)
        page = by > 0 ? gtk_widget_get_first_child(stack) : gtk_widget_get_last_child(stack);
    gtk_stack_set_visible_child(self->stack, page);
}

void bt_inspector_rename(BtInspector *self)
{
    gtk_stack_set_visible_child_name(self->stack, "shapes");
    bt_inspector_refresh(self);
    bt_form_focus(self->shape_form, "name");
}

void bt_inspector_set_editor(BtInspector *self, BtEditor *editor)
{
    if (self->editor && !editor)
        bt_shape_list_detach(self->shape_list);
    self->editor = editor;
    if (!editor)
        return;
    bt_form_fill(self->curve_form, editor, bt_curve_fields(), self->curve_labels);
    bt_form_fill(self->effect_form, editor, bt_effect_fields, self->curve_labels);
    bt_form_fill(self->point_form, editor, bt_point_fields, self->curve_labels);
    bt_form_fill(self->tension_form, editor, bt_tension_fields, self->curve_labels);
    bt_form_fill(self->style_form, editor, bt_style_fields, self->style_labels);
    bt_form_fill(self->text_form, editor, bt_text_fields, self->style_labels);
    bt_form_fill(self->gradient_form, editor, bt_gradient_fields, self->style_labels);

    bt_form_fill(self->shape_form, editor, bt_shape_fields, self->shape_labels);
    bt_form_fill(self->page_form, editor, bt_page_fields, self->page_labels);
    bt_scheme_chooser_attach(self->scheme_button, editor);
    bt_tension_list_attach(self->tension_list, editor);
    bt_shape_list_attach(self->shape_list, editor);
    bt_influence_plot_attach(self->influence_plot, editor);
    g_signal_connect_swapped(self->stack, "notify::visible-child", G_CALLBACK(bt_inspector_refresh),
                             self);
}

static void keep_row(GPtrArray *rows, GtkListItem *item)
{
    g_ptr_array_add(rows, item);
}

static void drop_row(GPtrArray *rows, GtkListItem *item)
{
    g_ptr_array_remove_fast(rows, item);
}

void bt_list_view_connect(GtkListView *view, GtkSelectionModel *selection, GPtrArray *rows,
                          GCallback setup, GCallback bind, void *data)
{
    g_autoptr(GtkListItemFactory) factory = gtk_signal_list_item_factory_new();
    g_signal_connect_swapped(factory, "setup", setup, data);
    g_signal_connect_swapped(factory, "bind", bind, data);
    g_signal_connect_swapped(factory, "bind", G_CALLBACK(keep_row), rows);
    g_signal_connect_swapped(factory, "unbind", G_CALLBACK(drop_row), rows);
    gtk_list_view_set_factory(view, factory);
    gtk_list_view_set_model(view, selection);
    g_object_unref(selection);
}

void bt_list_view_reveal(GtkListView *view, guint position)
{
    gtk_widget_activate_action(GTK_WIDGET(view), "list.scroll-to-item", "u", position);
}

static void bt_inspector_dispose(GObject *object)
{
    gtk_widget_dispose_template(GTK_WIDGET(object), BT_TYPE_INSPECTOR);
    G_OBJECT_CLASS(bt_inspector_parent_class)->dispose(object);
}

static void bt_inspector_class_init(BtInspectorClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
    G_OBJECT_CLASS(klass)->dispose = bt_inspector_dispose;
    g_type_ensure(BT_TYPE_FORM);
    gtk_widget_class_set_template_from_resource(widget_class, "/app/batten/Batten/inspector.ui");
    gtk_widget_class_bind_template_child(widget_class, BtInspector, stack);
    gtk_widget_class_bind_template_child(widget_class, BtInspector, curve_labels);
    gtk_widget_class_bind_template_child(widget_class, BtInspector, style_labels);
    gtk_widget_class_bind_template_child(widget_class, BtInspector, shape_labels);
    gtk_widget_class_bind_template_child(widget_class, BtInspector, page_labels);
    gtk_widget_class_bind_template_child(widget_class, BtInspector, scheme_button);
    gtk_widget_class_bind_template_child(widget_class, BtInspector, curve_form);
    gtk_widget_class_bind_template_child(widget_class, BtInspector, effect_form);
    gtk_widget_class_bind_template_child(widget_class, BtInspector, point_form);
    gtk_widget_class_bind_template_child(widget_class, BtInspector, tension_form);
    gtk_widget_class_bind_template_child(widget_class, BtInspector, style_form);
    gtk_widget_class_bind_template_child(widget_class, BtInspector, text_form);
    gtk_widget_class_bind_template_child(widget_class, BtInspector, gradient_form);
    gtk_widget_class_bind_template_child(widget_class, BtInspector, swatches);
    gtk_widget_class_bind_template_child(widget_class, BtInspector, shape_form);
    gtk_widget_class_bind_template_child(widget_class, BtInspector, page_form);
    gtk_widget_class_bind_template_child(widget_class, BtInspector, point_section);
    gtk_widget_class_bind_template_child(widget_class, BtInspector, tension_section);
    gtk_widget_class_bind_template_child(widget_class, BtInspector, tension_scroller);
    gtk_widget_class_bind_template_child(widget_class, BtInspector, influence_section);
    gtk_widget_class_bind_template_child(widget_class, BtInspector, curve_note);
    gtk_widget_class_bind_template_child(widget_class, BtInspector, style_note);
    gtk_widget_class_bind_template_child(widget_class, BtInspector, tension_list);
    gtk_widget_class_bind_template_child(widget_class, BtInspector, shape_list);
    gtk_widget_class_bind_template_child(widget_class, BtInspector, influence_plot);
}

static void bt_inspector_init(BtInspector *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
