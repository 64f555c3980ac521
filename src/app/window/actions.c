/* The window's actions. */
#include "config.h"

#include "app/window/menu-model.h"
#include "app/window/private.h"
#include "tools/commands/command.h"
#include "tools/toolbox/toolbox.h"

#define ZOOM_STEP 1.5

static void undo(BtWindow *self)
{
    bt_document_undo(self->editor->document);
}

static void redo(BtWindow *self)
{
    bt_document_redo(self->editor->document);
}

static void new_window(BtWindow *self)
{
    gtk_window_present(GTK_WINDOW(bt_window_new(gtk_window_get_application(GTK_WINDOW(self)))));
}

static void close_window(BtWindow *self)
{
    gtk_window_close(GTK_WINDOW(self));
}

static void quit(BtWindow *self)
{
    g_autoptr(GList) windows =
        g_list_copy(gtk_application_get_windows(gtk_window_get_application(GTK_WINDOW(self))));
    for (GList *link = windows; link; link = link->next)
        gtk_window_close(link->data);
}

static void remove_reference(BtWindow *self)
{
    bt_editor_set_reference(self->editor, NULL);
}

static void simplify(BtWindow *self)
{
    bt_simplify_panel_open(self->panel, self->editor);
}

static void fair(BtWindow *self)
{
    bt_fair_panel_open(self->panel, self->editor);
}

static void insert_formula(BtWindow *self)
{
    bt_formula_panel_open(self->panel, self->editor);
}

static void trace_image(BtWindow *self)
{
    bt_trace_panel_open(self->panel, self->editor);
}

static void blend(BtWindow *self)
{
    bt_blend_panel_open(self->panel, self->editor);
}

static void zoom_by(BtWindow *self, double factor)
{
    BtEditor *editor = self->editor;
    const BtPage *page = bt_document_page(editor->document);
    BtVec anchor = editor->pointer_inside
                       ? bt_view_apply(editor->viewport.view, editor->pointer.pos)
                       : bt_viewport_centre(&editor->viewport);
    bt_viewport_set_zoom(&editor->viewport, page,
                         factor > 0 ? factor * bt_viewport_zoom(&editor->viewport, page) : 1,
                         anchor);
}

static void zoom_in(BtWindow *self)
{
    zoom_by(self, ZOOM_STEP);
}

static void zoom_out(BtWindow *self)
{
    zoom_by(self, 1 / ZOOM_STEP);
}

static void zoom_true(BtWindow *self)
{
    zoom_by(self, 0);
}

static void zoom_page(BtWindow *self)
{
    bt_viewport_fit_page(&self->editor->viewport, bt_document_page(self->editor->document));
}

static void zoom_selection(BtWindow *self)
{
    BtEditor *editor = self->editor;
    BtBox box = bt_editor_selection(editor)->count
                    ? bt_editor_bounds(editor)
                    : bt_drawing_ink_bounds(bt_editor_drawing(editor));
    if (!bt_box_is_empty(box))
        bt_viewport_fit_box(&editor->viewport, bt_document_page(editor->document),
                            bt_box_grow(box, 0.05 * bt_vec_magnitude(bt_box_size(box))));
}

static void switch_focus(BtWindow *self)
{
    if (!gtk_widget_is_focus(GTK_WIDGET(self->canvas)))
        gtk_widget_grab_focus(GTK_WIDGET(self->canvas));
    else if (!gtk_widget_get_visible(GTK_WIDGET(self->options_form)) ||
             !gtk_widget_child_focus(GTK_WIDGET(self->options_form), GTK_DIR_TAB_FORWARD))
        gtk_widget_child_focus(self->inspector_pane, GTK_DIR_TAB_FORWARD);
}

static void edit_placement(BtWindow *self)
{
    gtk_widget_set_visible(self->inspector_pane, TRUE);
    gtk_widget_grab_focus(GTK_WIDGET(self->canvas));
    gtk_widget_child_focus(GTK_WIDGET(self->placement_form), GTK_DIR_TAB_FORWARD);
}

static void rename_selection(BtWindow *self)
{
    gtk_widget_set_visible(self->inspector_pane, TRUE);
    bt_inspector_rename(self->inspector);
}

static void turn_page(BtWindow *self)
{
    bt_inspector_turn_page(self->inspector, 1);
}

static void show_shortcuts(BtWindow *self);

static void show_about(BtWindow *self)
{
    adw_show_about_window(GTK_WINDOW(self), "application-name", "Batten", "application-icon",
                          BT_APP_ID, "version", BT_VERSION, "license-type", GTK_LICENSE_GPL_3_0,
                          "comments", _("Draw fair curves from few points"), NULL);
}

static bool can_undo(BtWindow *self)
{
    return bt_document_undo_label(self->editor->document) != NULL;
}

static bool can_redo(BtWindow *self)
{
    return bt_document_redo_label(self->editor->document) != NULL;
}

static bool has_selection(BtWindow *self)
{
    return !bt_selection_is_empty(bt_editor_selection(self->editor));
}

static bool has_editable(BtWindow *self)
{
    return bt_has_shapes(self->editor, 1);
}

static bool can_cut(BtWindow *self)
{
    return bt_has_nodes(self->editor, 1);
}

static bool can_blend(BtWindow *self)
{
    return bt_has_nodes(self->editor, 2);
}

static bool has_reference(BtWindow *self)
{
    return bt_document_page(self->editor->document)->reference.image != NULL;
}

typedef struct {
    const char *name, *label, *shortcut;
    BtMenu menu;
    int section;
    BtWindowFunc run;
    bool (*enabled)(BtWindow *self); /* or NULL for always */
} Action;

static const Action actions[] = {
    {"new", N_("New"), "<Control>n", BT_MENU_FILE, 0, bt_window_new_document, NULL},
    {"new-window", N_("New Window"), "<Control><Shift>n", BT_MENU_FILE, 0, new_window, NULL},
    {"open", N_("Open…"), "<Control>o", BT_MENU_FILE, 0, bt_window_choose_and_open, NULL},
    {"save", N_("Save"), "<Control>s", BT_MENU_FILE, 1, bt_window_save, NULL},
    {"save-as", N_("Save As…"), "<Control><Shift>s", BT_MENU_FILE, 1, bt_window_save_as, NULL},
    {"import", N_("Import…"), "<Control>i", BT_MENU_FILE, 2, bt_window_choose_and_import, NULL},
    {"export", N_("Export…"), "<Control>e", BT_MENU_FILE, 2, bt_window_export, NULL},
    {"export-again", N_("Export Again"), "F5", BT_MENU_FILE, 2, bt_window_export_again, NULL},
    {"reference", N_("Place Reference Image…"), "<Control><Shift>i", BT_MENU_FILE, 3,
     bt_window_choose_reference, NULL},
    {"remove-reference", N_("Remove Reference Image"), "<Control><Alt>i", BT_MENU_FILE, 3,
     remove_reference, has_reference},
    {"trace", N_("Trace Image…"), "<Control>t", BT_MENU_FILE, 3, trace_image, NULL},
    {"close", N_("Close Window"), "<Control>w", BT_MENU_FILE, 4, close_window, NULL},
    {"quit", N_("Quit"), "<Control>q", BT_MENU_FILE, 4, quit, NULL},
    {"undo", N_("Undo"), "<Control>z", BT_MENU_EDIT, 0, undo, can_undo},
    {"redo", N_("Redo"), "<Control><Shift>z|<Control>y", BT_MENU_EDIT, 0, redo, can_redo},
    {"cut", N_("Cut"), "<Control>x", BT_MENU_EDIT, 1, bt_window_cut, can_cut},
    {"copy", N_("Copy"), "<Control>c", BT_MENU_EDIT, 1, bt_window_copy, has_selection},
    {"paste", N_("Paste"), "<Control>v", BT_MENU_EDIT, 1, bt_window_paste, NULL},
    {"rename", N_("Rename"), "F2", BT_MENU_EDIT, 2, rename_selection, has_selection},
    {"simplify", N_("Simplify…"), "<Control>l", BT_MENU_CURVE, 1, simplify, has_editable},
    {"fair", N_("Fair…"), "<Control>j", BT_MENU_CURVE, 1, fair, has_editable},
    {"formula", N_("Insert Formula…"), "<Control><Shift>f", BT_MENU_SHAPE, 0, insert_formula, NULL},
    {"blend", N_("Blend…"), "<Control>b", BT_MENU_SHAPE, 1, blend, can_blend},
    {"zoom-in", N_("Zoom In"), "<Control>plus|<Control>equal|<Control>KP_Add", BT_MENU_VIEW, 0,
     zoom_in, NULL},
    {"zoom-out", N_("Zoom Out"), "<Control>minus|<Control>KP_Subtract", BT_MENU_VIEW, 0, zoom_out,
     NULL},
    {"zoom-page", N_("Fit Page"), "<Control>0", BT_MENU_VIEW, 0, zoom_page, NULL},
    {"zoom-true", N_("True Size"), "<Control>1", BT_MENU_VIEW, 0, zoom_true, NULL},
    {"zoom-selection", N_("Fit Selection"), "<Control>2", BT_MENU_VIEW, 0, zoom_selection, NULL},
    {"switch-focus", N_("Go to Canvas or Controls"), "F6", BT_MENU_VIEW, 3, switch_focus, NULL},
    {"placement", N_("Go to Position and Size"), "F7", BT_MENU_VIEW, 3, edit_placement,
     has_selection},
    {"turn-page", N_("Next Inspector Page"), "F8", BT_MENU_VIEW, 3, turn_page, NULL},
    {"search", N_("Search Commands…"), "<Control>f|slash", BT_MENU_HELP, 0,
     bt_window_search_commands, NULL},
    {"shortcuts", N_("Keyboard Shortcuts"), "<Control>question|F1", BT_MENU_HELP, 0, show_shortcuts,
     NULL},
    {"about", N_("About Batten"), NULL, BT_MENU_HELP, 0, show_about, NULL},
};

typedef struct {
    const char *name, *label, *shortcut;
    BtMenu menu;
    int section;
    glong offset;
} Toggle;

static const Toggle toggles[] = {
    {"comb", N_("Curvature Comb"), "k", BT_MENU_VIEW, 1, G_STRUCT_OFFSET(BtOptions, show_comb)},
    {"influence", N_("Influence"), "f", BT_MENU_VIEW, 1,
     G_STRUCT_OFFSET(BtOptions, show_influence)},
    {"construction", N_("Construction"), "d", BT_MENU_VIEW, 1,
     G_STRUCT_OFFSET(BtOptions, show_construction)},
    {"open-ends", N_("Open Ends"), "<Control>4", BT_MENU_VIEW, 1,
     G_STRUCT_OFFSET(BtOptions, show_open_ends)},
    {"outlines", N_("Outline View"), "<Control>5", BT_MENU_VIEW, 1,
     G_STRUCT_OFFSET(BtOptions, show_outlines)},
    {"pixels", N_("Pixel Preview"), "<Control>6", BT_MENU_VIEW, 1,
     G_STRUCT_OFFSET(BtOptions, show_pixels)},
    {"rulers", N_("Rulers"), "<Control>r", BT_MENU_VIEW, 2,
     G_STRUCT_OFFSET(BtOptions, show_rulers)},
    {"grid", N_("Grid"), "numbersign|<Control>apostrophe", BT_MENU_VIEW, 2,
     G_STRUCT_OFFSET(BtOptions, show_grid)},
    {"guides", N_("Guides"), "<Shift>g", BT_MENU_VIEW, 2, G_STRUCT_OFFSET(BtOptions, show_guides)},
    {"snap", N_("Snapping"), "x", BT_MENU_VIEW, 2, G_STRUCT_OFFSET(BtOptions, snap)},
    {"scale-effects", N_("Scale Strokes and Effects"), NULL, BT_MENU_ARRANGE, 3,
     G_STRUCT_OFFSET(BtOptions, scale_effects)},
};

/* Where each of bt_command_tables goes, and after how many of the window's own sections. */
static const struct {
    BtMenu menu;
    int section;
} command_places[] = {{BT_MENU_EDIT, 2},  {BT_MENU_POINTS, 0},  {BT_MENU_CURVE, 0},
                      {BT_MENU_SHAPE, 0}, {BT_MENU_ARRANGE, 2}, {BT_MENU_ARRANGE, 0},
                      {BT_MENU_SHAPE, 4}, {BT_MENU_COMBINE, 0}};

static void add_entry(GArray *entries, BtMenu menu, int section, const char *prefix,
                      const char *name, const char *label, const char *shortcut)
{
    BtMenuEntry entry = {.menu = menu, .section = section, .label = label, .shortcut = shortcut};
    g_snprintf(entry.action, sizeof entry.action, "%s%s", prefix, name);
    g_array_append_val(entries, entry);
}

GArray *bt_window_list_entries(void)
{
    GArray *entries = g_array_new(FALSE, FALSE, sizeof(BtMenuEntry));
    for (guint i = 0; i < G_N_ELEMENTS(command_places); i++)
        for (const BtCommand *command = bt_command_tables[i]; command->name; command++)
            add_entry(entries, command_places[i].menu, command_places[i].section + command->section,
                      "win.", command->name, command->label, command->shortcut);
    for (const Action *action = actions; action < actions + G_N_ELEMENTS(actions); action++)
        add_entry(entries, action->menu, action->section, "win.", action->name, action->label,
                  action->shortcut);
    for (const Toggle *toggle = toggles; toggle < toggles + G_N_ELEMENTS(toggles); toggle++)
        add_entry(entries, toggle->menu, toggle->section, "win.", toggle->name, toggle->label,
                  toggle->shortcut);
    for (const BtTool *const *tool = bt_tools; *tool; tool++)
        add_entry(entries, BT_MENU_TOOLS, 0, "win.tool::", (*tool)->name, (*tool)->title,
                  (*tool)->shortcut);
    add_entry(entries, BT_MENU_VIEW, 3, "win.", "inspector", N_("Inspector"), "F9");
    return entries;
}

static void show_shortcuts(BtWindow *self)
{
    g_autoptr(GArray) entries = bt_window_list_entries();
    bt_show_shortcuts(GTK_WINDOW(self), entries);
}

static const void *subject_of(GSimpleAction *action)
{
    return g_object_get_data(G_OBJECT(action), "subject");
}

/* Actions that change nothing in the document stay usable while an edit is under way. */
static bool is_harmless(const Action *action)
{
    return action->menu >= BT_MENU_VIEW || action->run == close_window || action->run == quit;
}

static void on_action(GSimpleAction *activated, GVariant *parameter, BtWindow *self)
{
    const Action *action = subject_of(activated);
    G_GNUC_UNUSED g_autoptr(BtWindow) held = g_object_ref(self);
    /* Whatever is being typed in a field belongs in the file. */
    if (action->menu == BT_MENU_FILE)
        gtk_widget_grab_focus(GTK_WIDGET(self->canvas));
    if ((bt_window_is_busy(self) && !is_harmless(action)) ||
        (action->enabled && !action->enabled(self)))
        return;
    action->run(self);
    bt_editor_notify(self->editor);
}

static void on_command(GSimpleAction *action, GVariant *parameter, BtWindow *self)
{
    if (!self->job)
        bt_command_run(subject_of(action), self->editor);
    bt_editor_notify(self->editor);
}

static bool *option_of(BtWindow *self, const Toggle *toggle)
{
    return G_STRUCT_MEMBER_P(&self->editor->options, toggle->offset);
}

static void on_toggle(GSimpleAction *action, GVariant *parameter, BtWindow *self)
{
    *option_of(self, subject_of(action)) ^= true;
    bt_editor_notify(self->editor);
}

static void on_tool(GSimpleAction *action, GVariant *name, BtWindow *self)
{
    for (const BtTool *const *tool = bt_tools; *tool; tool++)
        if (g_str_equal((*tool)->name, g_variant_get_string(name, NULL)))
            bt_editor_set_tool(self->editor, *tool);
    bt_window_refresh_actions(self);
    if (!bt_panel_is_open(self->panel))
        gtk_widget_grab_focus(GTK_WIDGET(self->canvas));
}

static void on_recent(GSimpleAction *action, GVariant *path, BtWindow *self)
{
    if (!bt_window_is_busy(self))
        bt_window_ask_and_open(self, g_variant_get_bytestring(path));
}

static void on_example(GSimpleAction *action, GVariant *name, BtWindow *self)
{
    if (!bt_window_is_busy(self))
        bt_window_open_example(self, g_variant_get_string(name, NULL));
}

static void add_action(BtWindow *self, GSimpleAction *action, GCallback activated,
                       const void *subject)
{
    g_object_set_data(G_OBJECT(action), "subject", (void *)subject);
    g_signal_connect(action, "activate", activated, self);
    g_action_map_add_action(G_ACTION_MAP(self), G_ACTION(action));
    g_object_unref(action);
}

static GSimpleAction *find_action(BtWindow *self, const char *name)
{
    return G_SIMPLE_ACTION(g_action_map_lookup_action(G_ACTION_MAP(self), name));
}

static void describe_step(GtkWidget *button, const char *verb, const char *label)
{
    g_autofree char *text = label ? g_strdup_printf("%s: %s", verb, label) : g_strdup(verb);
    if (g_strcmp0(gtk_widget_get_tooltip_text(button), text) != 0)
        gtk_widget_set_tooltip_text(button, text);
}

void bt_window_refresh_actions(BtWindow *self)
{
    bool idle = !bt_editor_is_busy(self->editor);
    for (const BtCommand *const *table = bt_command_tables; *table; table++)
        for (const BtCommand *command = *table; command->name; command++)
            g_simple_action_set_enabled(find_action(self, command->name),
                                        idle && command->enabled(self->editor, command->argument));
    for (const Action *action = actions; action < actions + G_N_ELEMENTS(actions); action++)
        g_simple_action_set_enabled(find_action(self, action->name),
                                    (idle || is_harmless(action)) &&
                                        (!action->enabled || action->enabled(self)));
    for (const Toggle *toggle = toggles; toggle < toggles + G_N_ELEMENTS(toggles); toggle++)
        g_simple_action_set_state(find_action(self, toggle->name),
                                  g_variant_new_boolean(*option_of(self, toggle)));
    g_simple_action_set_state(find_action(self, "tool"),
                              g_variant_new_string(self->editor->tool->name));
    describe_step(self->undo_button, _("Undo"), bt_document_undo_label(self->editor->document));
    describe_step(self->redo_button, _("Redo"), bt_document_redo_label(self->editor->document));
}

void bt_window_add_actions(BtWindow *self)
{
    for (const BtCommand *const *table = bt_command_tables; *table; table++)
        for (const BtCommand *command = *table; command->name; command++)
            add_action(self, g_simple_action_new(command->name, NULL), G_CALLBACK(on_command),
                       command);
    for (const Action *action = actions; action < actions + G_N_ELEMENTS(actions); action++)
        add_action(self, g_simple_action_new(action->name, NULL), G_CALLBACK(on_action), action);
    for (const Toggle *toggle = toggles; toggle < toggles + G_N_ELEMENTS(toggles); toggle++)
        add_action(self,
                   g_simple_action_new_stateful(toggle->name, NULL, g_variant_new_boolean(FALSE)),
                   G_CALLBACK(on_toggle), toggle);
    add_action(
        self, g_simple_action_new_stateful("tool", G_VARIANT_TYPE_STRING, g_variant_new_string("")),
        G_CALLBACK(on_tool), NULL);
    add_action(self, g_simple_action_new("recent", G_VARIANT_TYPE_BYTESTRING),
               G_CALLBACK(on_recent), NULL);
    add_action(self, g_simple_action_new("example", G_VARIANT_TYPE_STRING), G_CALLBACK(on_example),
               NULL);
    g_autoptr(GPropertyAction) inspector =
        g_property_action_new("inspector", self->inspector_pane, "visible");
    g_action_map_add_action(G_ACTION_MAP(self), G_ACTION(inspector));
}
