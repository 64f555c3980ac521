#include "tools/fields/field.h"

#include "doc/number.h"

const BtField *bt_field_table(guint index)
{
    const BtField *const tables[] = {bt_curve_fields(), bt_point_fields,     bt_tension_fields,
                                     bt_shape_fields,   bt_style_fields,     bt_page_fields,
                                     bt_option_fields,  bt_placement_fields, bt_gradient_fields,
                                     bt_text_fields,    bt_effect_fields};
    return index < G_N_ELEMENTS(tables) ? tables[index] : NULL;
}

const BtField *bt_field_find(const char *name)
{
    for (guint i = 0; bt_field_table(i); i++)
        for (const BtField *field = bt_field_table(i); field->name; field++)
            if (g_str_equal(field->name, name))
                return field;
    return NULL;
}

bool bt_field_get(const BtField *self, BtEditor *editor, BtValue *value)
{
    *value = (BtValue){0};
    return self->get(editor, self, value);
}

BtValue bt_field_constrain(const BtField *self, BtValue value)
{
    if (self->min < self->max)
        value.number = CLAMP(value.number, self->min, self->max);
    if (self->kind == BT_FIELD_WHOLE)
        value.number = round(value.number);
    return value;
}

bool bt_field_set(const BtField *self, BtEditor *editor, BtValue value)
{
    BtValue current;
    if (!self->set || bt_editor_is_busy(editor) || !bt_field_get(self, editor, &current) ||
        current.why)
        return false;
    value = bt_field_constrain(self, value);
    bt_document_begin(editor->document, _(self->label));
    self->set(editor, self, &value);
    bool kept = bt_document_commit(editor->document);
    bt_editor_notify(editor);
    return kept;
}

void bt_value_append(BtValue *self, double number)
{
    char buffer[BT_NUMBER_SIZE];
    g_strlcat(self->text, *self->text ? " " : "", sizeof self->text);
    g_strlcat(self->text, bt_number_display(number, 3, buffer), sizeof self->text);
}
