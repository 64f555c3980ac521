/* The window's own parts: title, status line, progress, and keeping them all up to date. */
#include "app/canvas/ruler.h"
#include "app/settings.h"
#include "app/widgets/preview.h"
#include "app/window/private.h"
#include "doc/number.h"
#include "tools/toolbox/toolbox.h"

/* Milliseconds. During a drag the rest of the window follows this far behind the canvas, so that
 * it never delays the frame that the pointer is waiting for. */
#define DRAG_REFRESH_DELAY 60
#define PROGRESS_DELAY 250
/* Pixels. A narrower window gives its header bar to the tools. */
#define WIDE_WINDOW 900

G_DEFINE_FINAL_TYPE(BtWindow, bt_window, ADW_TYPE_APPLICATION_WINDOW)

void bt_window_toast(BtWindow *self, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_autofree char *markup = g_markup_escape_text(text, -1);
    AdwToast *toast = adw_toast_new(markup);
    adw_toast_set_priority(toast, ADW_TOAST_PRIORITY_HIGH);
    adw_toast_set_timeout(toast, 3 + (guint)strlen(text) / 25);
    adw_toast_overlay_add_toast(self->toasts, toast);
}

void bt_window_show_banner(BtWindow *self, const char *text, bool offer_discard)
{
    gtk_label_set_text(self->banner_label, text ? text : "");
    gtk_widget_set_tooltip_text(GTK_WIDGET(self->banner_label), text);
    gtk_widget_set_visible(self->discard_button, offer_discard);
    gtk_widget_set_visible(self->banner, text != NULL);
}

static void on_close_banner(BtWindow *self)
{
    bt_window_show_banner(self, NULL, false);
}

char *bt_window_name(BtWindow *self)
{
    const BtOrigin *origin = bt_draft_origin(self->draft);
    return origin->path ? g_filename_display_basename(origin->path)
                        : g_strdup(origin->title ? origin->title : _("Untitled"));
}

static void refresh_title(BtWindow *self)
{
    g_autofree char *name = bt_window_name(self);
    g_autofree char *title = g_strconcat(
                        bt_document_is_modified(self->editor->document) ? "• " : "", name, NULL),
                    *full = g_strdup_printf("%s – Batten", title);
    adw_window_title_set_title(self->title, title);
    if (g_strcmp0(gtk_window_get_title(GTK_WINDOW(self)), full) != 0)
        gtk_window_set_title(GTK_WINDOW(self), full);
}

static void refresh_status(BtWindow *self)
{
    BtEditor *editor = self->editor;
    char number[BT_NUMBER_SIZE];
    double percent = 100 * bt_viewport_zoom(&editor->viewport, bt_document_page(editor->document));
    g_autofree char *zoom = g_strconcat(bt_number_display(percent, percent < 10 ? 1 : 0, number),
                                        "%", NULL),
                    *depth = g_strdup_printf(_("Depth %d"), bt_canvas_get_depth(self->canvas));
    bt_label_update(self->hint_label, bt_panel_is_open(self->panel)
                                          ? _("Enter applies · Escape cancels")
                                          : bt_editor_hint(editor));
    if (!editor->drag)
        bt_label_update(self->depth_label, depth);
    if (g_strcmp0(gtk_menu_button_get_label(self->zoom_button), zoom) != 0)
        gtk_menu_button_set_label(self->zoom_button, zoom);
}

static gboolean refresh(void *data)
{
    BtWindow *self = data;
    const BtEditor *editor = self->editor;
    self->refresh_timer = 0;
    refresh_title(self);
    refresh_status(self);
    bt_ruler_refresh(self->top_ruler);
    bt_ruler_refresh(self->left_ruler);
    if (gtk_widget_get_visible(self->inspector_pane))
        bt_inspector_refresh(self->inspector);
    bt_form_refresh(self->options_form);
    bt_form_refresh(self->placement_form);
    bool previewing = bt_panel_is_open(self->panel);
    gtk_widget_set_visible(self->placement,
                           gtk_widget_get_visible(GTK_WIDGET(self->placement_form)));
    gtk_widget_set_sensitive(self->inspector_pane, !previewing);
    bool wide = gtk_widget_get_width(GTK_WIDGET(self)) >= WIDE_WINDOW ||
                !gtk_widget_get_mapped(GTK_WIDGET(self));
    gtk_widget_set_visible(self->export_button, wide);
    gtk_widget_set_visible(GTK_WIDGET(self->title), wide);
    gtk_widget_set_visible(GTK_WIDGET(self->top_ruler), editor->options.show_rulers);
    gtk_widget_set_visible(GTK_WIDGET(self->left_ruler), editor->options.show_rulers);
    bool untouched = bt_drawing_is_empty(bt_editor_drawing(editor)) &&
                     !bt_document_page(editor->document)->reference.image && !editor->drag &&
                     !self->job;
    gtk_widget_set_visible(self->welcome, untouched && editor->tool == &bt_tool_pen);
    if (!bt_editor_is_busy(editor) || previewing)
        bt_window_refresh_actions(self);
    return G_SOURCE_REMOVE;
}

static void queue_refresh(BtWindow *self)
{
    if (!self->refresh_timer && self->editor && self->editor->changed)
        self->refresh_timer =
            g_timeout_add_full(G_PRIORITY_DEFAULT_IDLE, self->editor->drag ? DRAG_REFRESH_DELAY : 0,
                               refresh, self, NULL);
}

static void on_editor_changed(void *data)
{
    BtWindow *self = data;
    bt_canvas_refresh(self->canvas);
    bt_ruler_refresh(self->top_ruler);
    bt_ruler_refresh(self->left_ruler);
    queue_refresh(self);
}

static void on_document_changed(BtChanged what, void *data)
{
    if (what & BT_CHANGED_CONTENT)
        bt_window_update_effects(data);
    queue_refresh(data);
}

static void on_refused(const char *reason, void *data)
{
    bt_window_toast(data, _("Not done: %s"), reason);
}

static void on_told(const char *message, void *data)
{
    bt_window_toast(data, "%s", message);
}

typedef struct {
    const BtJobClass *klass;
    void *data;
    const char *failure;
} Task;

static bool run_task(void *data, BtProgress *progress, GError **error)
{
    return ((Task *)data)->klass->work(((Task *)data)->data, progress, error);
}

static void free_task(void *data)
{
    ((Task *)data)->klass->free_data(((Task *)data)->data);
    g_free(data);
}

static void on_task_done(void *owner, void *data, const GError *error)
{
    BtWindow *self = owner;
    const Task *task = data;
    self->job = NULL;
    g_clear_handle_id(&self->progress_timer, g_source_remove);
    gtk_widget_set_visible(self->progress_card, FALSE);
    gtk_widget_set_sensitive(self->content, TRUE);
    gtk_widget_set_can_target(self->content, TRUE);
    if (!gtk_root_get_focus(GTK_ROOT(self)))
        gtk_widget_grab_focus(GTK_WIDGET(self->canvas));
    if (error && !bt_error_is_cancelled(error))
        bt_tell(self, task->failure, error->message);
    queue_refresh(self);
    G_GNUC_UNUSED g_autoptr(BtWindow) held = g_object_ref(self);
    task->klass->done(self, task->data, error);
    if (self->canvas)
        bt_window_import_dropped(self);
}

static gboolean show_progress(void *data)
{
    BtWindow *self = data;
    gtk_progress_bar_set_fraction(self->progress_bar, bt_job_fraction(self->job));
    gtk_widget_set_sensitive(self->content, FALSE);
    gtk_widget_set_visible(self->progress_card, TRUE);
    return G_SOURCE_CONTINUE;
}

void bt_window_start_job(BtWindow *self, const BtJobClass *klass, void *data, const char *doing,
                         const char *failure)
{
    static const BtJobClass task_class = {run_task, on_task_done, free_task};
    g_return_if_fail(!self->job);
    gtk_label_set_text(self->progress_label, doing);
    gtk_widget_set_can_target(self->content, FALSE);
    self->progress_timer = g_timeout_add(PROGRESS_DELAY, show_progress, self);
    self->job =
        bt_job_start(&task_class, self, g_memdup2(&(Task){klass, data, failure}, sizeof(Task)));
}

static void on_cancel_job(BtWindow *self)
{
    if (self->job)
        bt_job_cancel(self->job);
    else if (self->effects_job)
        bt_window_cancel_effects(self);
}

/* Sees every key first, for what must win wherever the focus is. */
static gboolean on_key(BtWindow *self, guint keyval, guint code, GdkModifierType state)
{
    bool escape = keyval == GDK_KEY_Escape;
    bool waiting = self->effects_job && gtk_widget_get_visible(self->progress_card);
    if ((self->job || waiting) && escape)
        on_cancel_job(self);
    if (waiting && escape)
        return TRUE;
    if (self->job)
        return !gtk_widget_get_visible(self->progress_card);
    return bt_panel_handle_key(self->panel, keyval);
}

static void close_for_good(BtWindow *self)
{
    GSettings *settings = bt_settings();
    int width, height;
    gtk_window_get_default_size(GTK_WINDOW(self), &width, &height);
    if (settings) {
        g_settings_set(settings, "window-size", "(ii)", width, height);
        g_settings_set_boolean(settings, "maximized", gtk_window_is_maximized(GTK_WINDOW(self)));
        g_settings_set_boolean(settings, "show-inspector",
                               gtk_widget_get_visible(self->inspector_pane));
    }
    bt_settings_save_options(&self->editor->options);
    bt_window_set_draft(self, bt_draft_new());
    gtk_window_destroy(GTK_WINDOW(self));
}

static gboolean bt_window_close_request(GtkWindow *window)
{
    BtWindow *self = BT_WINDOW(window);
    /* Enters whatever is being typed. */
    gtk_widget_grab_focus(GTK_WIDGET(self->canvas));
    bt_editor_cancel(self->editor);
    bt_panel_close(self->panel, false);
    if (!self->job)
        bt_window_when_saved(self, close_for_good, NULL);
    return TRUE;
}

static void bt_window_dispose(GObject *object)
{
    BtWindow *self = BT_WINDOW(object);
    g_clear_pointer(&self->job, bt_job_abandon);
    g_clear_pointer(&self->draft, bt_draft_free);
    if (self->canvas) {
        bt_window_stop_effects(self);
        self->editor->changed = NULL;
        self->editor->told = NULL;
        bt_document_unobserve(self->editor->document, self);
        bt_panel_close(self->panel, false);
        bt_canvas_set_editor(self->canvas, NULL);
        bt_inspector_set_editor(self->inspector, NULL);
    }
    g_clear_handle_id(&self->progress_timer, g_source_remove);
    g_clear_handle_id(&self->refresh_timer, g_source_remove);
    gtk_widget_dispose_template(GTK_WIDGET(self), BT_TYPE_WINDOW);
    G_OBJECT_CLASS(bt_window_parent_class)->dispose(object);
}

static void bt_window_finalize(GObject *object)
{
    BtWindow *self = BT_WINDOW(object);
    bt_editor_free(self->editor);
    g_object_unref(self->recent_menu);
    g_object_unref(self->examples_menu);
    bt_export_set_clear(&self->last_export);
    bt_export_set_clear(&self->chosen_export);
    g_free(self->afterwards_path);
    g_queue_clear_full(&self->dropped, g_free);
    G_OBJECT_CLASS(bt_window_parent_class)->finalize(object);
}

static void bt_window_class_init(BtWindowClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
    const GType parts[] = {BT_TYPE_CANVAS, BT_TYPE_FORM, BT_TYPE_INSPECTOR, BT_TYPE_PANEL,
                           BT_TYPE_PREVIEW};
    for (guint i = 0; i < G_N_ELEMENTS(parts); i++)
        g_type_ensure(parts[i]);
    G_OBJECT_CLASS(klass)->dispose = bt_window_dispose;
    G_OBJECT_CLASS(klass)->finalize = bt_window_finalize;
    GTK_WINDOW_CLASS(klass)->close_request = bt_window_close_request;
    gtk_widget_class_set_template_from_resource(widget_class, "/app/batten/Batten/window.ui");
    gtk_widget_class_bind_template_child(widget_class, BtWindow, title);
    gtk_widget_class_bind_template_child(widget_class, BtWindow, toasts);
    gtk_widget_class_bind_template_child(widget_class, BtWindow, content);
    gtk_widget_class_bind_template_child(widget_class, BtWindow, tool_buttons);
    gtk_widget_class_bind_template_child(widget_class, BtWindow, undo_button);
    gtk_widget_class_bind_template_child(widget_class, BtWindow, redo_button);
    gtk_widget_class_bind_template_child(widget_class, BtWindow, inspector_pane);
    gtk_widget_class_bind_template_child(widget_class, BtWindow, placement);
    gtk_widget_class_bind_template_child(widget_class, BtWindow, placement_form);
    gtk_widget_class_bind_template_child(widget_class, BtWindow, anchor);
    gtk_widget_class_bind_template_child(widget_class, BtWindow, option_labels);
    gtk_widget_class_bind_template_child(widget_class, BtWindow, export_button);
    gtk_widget_class_bind_template_child(widget_class, BtWindow, welcome);
    gtk_widget_class_bind_template_child(widget_class, BtWindow, examples);
    gtk_widget_class_bind_template_child(widget_class, BtWindow, progress_card);
    gtk_widget_class_bind_template_child(widget_class, BtWindow, menu_button);
    gtk_widget_class_bind_template_child(widget_class, BtWindow, zoom_button);
    gtk_widget_class_bind_template_child(widget_class, BtWindow, canvas);
    gtk_widget_class_bind_template_child(widget_class, BtWindow, top_ruler);
    gtk_widget_class_bind_template_child(widget_class, BtWindow, left_ruler);
    gtk_widget_class_bind_template_child(widget_class, BtWindow, inspector);
    gtk_widget_class_bind_template_child(widget_class, BtWindow, options_form);
    gtk_widget_class_bind_template_child(widget_class, BtWindow, panel);
    gtk_widget_class_bind_template_child(widget_class, BtWindow, hint_label);
    gtk_widget_class_bind_template_child(widget_class, BtWindow, depth_label);
    gtk_widget_class_bind_template_child(widget_class, BtWindow, progress_label);
    gtk_widget_class_bind_template_child(widget_class, BtWindow, progress_bar);
    gtk_widget_class_bind_template_child(widget_class, BtWindow, banner);
    gtk_widget_class_bind_template_child(widget_class, BtWindow, banner_label);
    gtk_widget_class_bind_template_child(widget_class, BtWindow, discard_button);
    gtk_widget_class_bind_template_callback(widget_class, bt_window_discard_restored);
    gtk_widget_class_bind_template_callback(widget_class, on_close_banner);
    gtk_widget_class_bind_template_callback(widget_class, on_cancel_job);
    gtk_widget_class_bind_template_callback(widget_class, on_key);
    gtk_widget_class_bind_template_callback(widget_class, queue_refresh);
}

static void restore_settings(BtWindow *self)
{
    GSettings *settings = bt_settings();
    int width, height;
    if (!settings)
        return;
    g_settings_get(settings, "window-size", "(ii)", &width, &height);
    gtk_window_set_default_size(GTK_WINDOW(self), width, height);
    if (g_settings_get_boolean(settings, "maximized"))
        gtk_window_maximize(GTK_WINDOW(self));
    gtk_widget_set_visible(self->inspector_pane,
                           g_settings_get_boolean(settings, "show-inspector"));
    bt_settings_load_options(&self->editor->options);
}

static void bt_window_init(BtWindow *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    self->editor = bt_editor_new(NULL);
    bt_window_forget_export(self);
    self->recent_menu = g_menu_new();
    self->examples_menu = g_menu_new();
    restore_settings(self);
    bt_window_set_draft(self, bt_draft_new());
    bt_canvas_set_editor(self->canvas, self->editor);
    bt_ruler_attach(self->top_ruler, self->canvas, BT_AXIS_HORIZONTAL);
    bt_ruler_attach(self->left_ruler, self->canvas, BT_AXIS_VERTICAL);
    bt_inspector_set_editor(self->inspector, self->editor);
    bt_form_fill(self->options_form, self->editor, bt_option_fields, self->option_labels);
    bt_form_fill(self->placement_form, self->editor, bt_placement_fields, NULL);
    bt_anchor_attach(self->anchor, self->editor);
    bt_window_add_actions(self);
    bt_window_add_menus(self);
    bt_window_add_examples(self);
    bt_window_accept_drops(self);
    bt_document_observe(self->editor->document,
                        &(BtObserver){.changed = on_document_changed, .refused = on_refused}, self);
    self->editor->changed = on_editor_changed;
    self->editor->told = on_told;
    self->editor->run_task = bt_window_run_task;
    self->editor->data = self;
    gtk_window_set_focus(GTK_WINDOW(self), GTK_WIDGET(self->canvas));
    refresh(self);
}

BtWindow *bt_window_new(GtkApplication *application)
{
    return g_object_new(BT_TYPE_WINDOW, "application", application, NULL);
}
