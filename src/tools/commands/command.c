#include "tools/commands/command.h"

#include "tools/operate.h"

const BtCommand *const bt_command_tables[] = {
    bt_edit_commands,  bt_point_commands,   bt_curve_commands,
    bt_shape_commands, bt_arrange_commands, bt_tree_commands,
    bt_paint_commands, bt_region_commands,  NULL};

const BtCommand *bt_command_find(const char *name)
{
    for (const BtCommand *const *table = bt_command_tables; *table; table++)
        for (const BtCommand *command = *table; command->name; command++)
            if (g_str_equal(command->name, name))
                return command;
    return NULL;
}

bool bt_command_run(const BtCommand *self, BtEditor *editor)
{
    if (bt_editor_is_busy(editor) || !self->enabled(editor, self->argument))
        return false;
    bt_document_begin(editor->document, _(self->label));
    self->run(editor, self->argument);
    return !bt_document_is_editing(editor->document) || bt_document_commit(editor->document);
}

bool bt_has_shapes(const BtEditor *editor, int least)
{
    int last = BT_NO_NODE;
    BT_SELECTION_FOREACH (item, bt_editor_selection(editor)) {
        if (item->ref.shape != last && bt_editor_can_edit(editor, item->ref.shape) && --least <= 0)
            return true;
        last = item->ref.shape;
    }
    return least <= 0;
}

bool bt_has_nodes(const BtEditor *editor, int least)
{
    if (least == 1 && bt_editor_can_edit(editor, bt_first_root(editor)))
        return true;
    g_auto(BtIndexSet) roots = bt_editable_roots(editor);
    return bt_index_set_count(&roots) >= least;
}

bool bt_has_curves(const BtEditor *editor, int unused)
{
    return bt_has_shapes(editor, 1);
}
bool bt_has_points(const BtEditor *editor, int least)
{
    return !editor->tool->whole_shapes &&
           bt_selection_count_points(bt_editor_selection(editor)) >= least &&
           bt_has_shapes(editor, 1);
}

bool bt_has_selection(const BtEditor *editor, int unused)
{
    return bt_has_nodes(editor, 1);
}

bool bt_is_always(const BtEditor *editor, int unused)
{
    return true;
}

bool bt_has_a_point(const BtEditor *editor, int unused)
{
    return bt_has_points(editor, 1);
}
