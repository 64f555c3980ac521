/* The examples, which are built into the program. */
#include "app/widgets/preview.h"
#include "app/window/private.h"
#include "io/input.h"

#define N_FEATURED 4

/* The empty window offers the first few. */
static const struct {
    const char *name, *title;
} examples[] = {
    {"swallow", N_("Swallow")},
    {"vase", N_("Vase")},
    {"lettering", N_("Lettering")},
    {"bracket", N_("Bracket")},
    {"logo", N_("Traced Logo")},
    {"tension", N_("Tension")},
    {"sato-1", N_("Sato: Line, Circle and Loop")},
    {"sato-3", N_("Sato: Control of Tension")},
    {"kamada", N_("Kamada: Piecewise Tension")},
};

static BtDrawing *load_example(const char *name)
{
    g_autofree char *path = g_strdup_printf("/app/batten/Batten/examples/%s.batten", name);
    g_autoptr(GBytes) bytes = g_resources_lookup_data(path, G_RESOURCE_LOOKUP_FLAGS_NONE, NULL);
    if (!bytes)
        return NULL;
    BtInput input = bt_input(name, bytes, NULL);
    return bt_read(&bt_format_batten, &input, NULL);
}

static void open_example(BtWindow *self)
{
    for (guint i = 0; i < G_N_ELEMENTS(examples); i++)
        if (g_str_equal(examples[i].name, self->afterwards_path))
            bt_window_show_untitled(self, load_example(examples[i].name), _(examples[i].title));
}

void bt_window_open_example(BtWindow *self, const char *name)
{
    bt_window_when_saved(self, open_example, name);
}

static GtkWidget *example_button(const char *name, const char *title)
{
    g_autoptr(BtDrawing) drawing = load_example(name);
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 4),
              *preview =
                  g_object_new(BT_TYPE_PREVIEW, "width-request", 96, "height-request", 72, NULL);
    if (drawing)
        bt_preview_show(BT_PREVIEW(preview), drawing, bt_page_box(&drawing->page),
                        drawing->page.background.on ? drawing->page.background
                                                    : bt_paint_of(BT_WHITE));
    gtk_box_append(GTK_BOX(box), preview);
    gtk_box_append(GTK_BOX(box), g_object_new(GTK_TYPE_LABEL, "label", title, "css-classes",
                                              (const char *[]){"caption", NULL}, NULL));
    GtkWidget *button =
        g_object_new(GTK_TYPE_BUTTON, "child", box, "has-frame", FALSE, "action-name",
                     "win.example", "action-target", g_variant_new_string(name), NULL);
    bt_widget_set_name(button, title);
    return button;
}

void bt_window_add_examples(BtWindow *self)
{
    for (guint i = 0; i < G_N_ELEMENTS(examples); i++) {
        g_autofree char *action = g_strconcat("win.example::", examples[i].name, NULL);
        g_menu_append(self->examples_menu, _(examples[i].title), action);
        if (i < N_FEATURED)
            gtk_grid_attach(self->examples, example_button(examples[i].name, _(examples[i].title)),
                            (int)i % 2, (int)i / 2, 1, 1);
    }
}
