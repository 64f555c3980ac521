/* Commands that change the tree, on a large drawing against one a tenth its size. */
#include "bench.h"
#include "tools/commands/command.h"
#include "tools/operate.h"
#include "tools/toolbox/toolbox.h"

#define LARGE 40000

/* With every `stride`th shape selected. */
static double measure(const char *command, int count, int stride)
{
    g_autoptr(BtDrawing) one = drawing_of(CURVE("tension", true, 0, 0, 9, 2, 7, 9), NULL);
    BtDrawing *drawing = bt_drawing_copy(one);
    g_autoptr(GArray) ids = bt_ids_new();
    for (int i = 1; i < count; i++) {
        int id = bt_drawing_add(drawing, BT_ROOT, bt_node_ref(bt_drawing_node(one, 0)));
        if (i % stride == 1)
            g_array_append_val(ids, id);
    }
    bt_drawing_solve(drawing);
    g_autoptr(BtEditor) editor = bt_editor_new(drawing);
    bt_select_only_nodes(editor, ids);
    bt_document_flush(editor->document);
    gint64 start = g_get_monotonic_time();
    bool done = bt_command_run(bt_command_find(command), editor);
    bt_document_flush(editor->document);
    g_assert_true(done);
    return (double)(g_get_monotonic_time() - start) / 1000;
}

int main(void)
{
    static const char *const commands[] = {"raise", "raise-to-top", "group", "delete"};
    printf("Among 40,000 shapes:\n");
    for (guint i = 0; i < G_N_ELEMENTS(commands); i++) {
        g_autofree char *half = g_strconcat(commands[i], ", every other shape", NULL),
                        *one = g_strconcat(commands[i], ", one shape", NULL);
        print_ratio(half, measure(commands[i], LARGE, 2), "that among 4,000",
                    measure(commands[i], LARGE / 10, 2));
        print_ratio(one, measure(commands[i], LARGE, LARGE), "that among 4,000",
                    measure(commands[i], LARGE / 10, LARGE));
    }
    return 0;
}
