/* The selected texts' words and font. A change of font also goes to the next new text. */
#include "render/text.h"
#include "render/foreign.h"
#include "render/text/edit.h"
#include "tools/fields/field.h"
#include "tools/operate.h"
#include "tools/toolbox/toolbox.h"
#include "tools/typing.h"

/* Stands for a line end in a field of one line. */
#define BREAK "¶"
#define BOLD 700
#define LEAST_BOLD 600

/* A field's argument is a BtTextProperty, or this. */
#define LINE_SPACING BT_N_TEXT_PROPERTIES

static bool get_words(BtEditor *editor, const BtField *field, BtValue *value)
{
    const BtSelection *selection = bt_editor_selection(editor);
    if (selection->count > 0 || bt_index_set_count(&selection->others) != 1)
        return false;
    int id = bt_first_root(editor);
    const BtProps *props = &bt_document_node(editor->document, id)->props;
    g_autofree char *words = props->markup ? bt_markup_words(props->markup)
                                           : g_strdup(props->text ? props->text->spec.words : NULL);
    if (!words)
        return false;
    g_autoptr(GString) line = g_string_new(words);
    g_string_replace(line, "\n", BREAK, 0);
    if (!bt_editor_can_edit(editor, id))
        value->why = _("The shape is locked or hidden");
    else if (strstr(words, BREAK) ||
             g_utf8_strlen(line->str, -1) >= (glong)sizeof value->text / 4 - 1)
        value->why = _("These words do not fit in a field");
    g_utf8_strncpy(value->text, line->str, sizeof value->text / 4 - 1);
    return true;
}

static void set_words(BtEditor *editor, const BtField *field, const BtValue *value)
{
    int id = bt_first_root(editor);
    BtProps props = bt_document_node(editor->document, id)->props;
    g_autoptr(GString) words = g_string_new(value->text);
    g_string_replace(words, BREAK, "\n", 0);
    if (!words->str[strspn(words->str, " \n")] || !bt_text_fits(words->str))
        return;
    if (props.text) {
        g_autoptr(BtText) text = bt_text_reword(props.text, words->str);
        bt_set_text(editor, id, text);
        return;
    }
    g_autoptr(BtMarkup) markup = bt_foreign_reword(props.markup, words->str);
    props.markup = markup;
    bt_document_set_props(editor->document, id, &props);
}

/* `scale` is from the text's user space to the page. */
static void merge(BtValue *value, BtTextValue own, double scale, int what, int *count)
{
    if (what == BT_TEXT_FAMILY) {
        if (*count == 0)
            g_utf8_strncpy(value->text, own.string, sizeof value->text / 4 - 1);
        value->mixed |= !g_str_has_prefix(own.string, value->text);
        own.number = 0;
    } else if (what == BT_TEXT_WEIGHT) {
        own.number = own.number >= LEAST_BOLD;
    } else if (what == LINE_SPACING) {
        own.number *= 100;
    } else if (bt_text_rows[what].is_length) {
        own.number *= scale;
    }
    bt_value_merge(value, own.number, count);
}

static BtTextValue value_in(const BtTextSpec *spec, int what)
{
    return what == LINE_SPACING ? (BtTextValue){.number = spec->line_spacing}
                                : bt_text_spec_get(spec, what);
}

/* A text's size is that of its first letter, since the others keep their proportions to it. */
static void merge_text(BtValue *value, const BtProps *props, int what, int *count)
{
    const BtText *text = props->text;
    double scale = bt_affine_mean_scale(props->matrix);
    g_autofree bool *used = bt_text_find_used_spans(text);
    if (what == LINE_SPACING)
        merge(value, value_in(&text->spec, what), scale, what, count);
    else if (what == BT_TEXT_SIZE)
        merge(value, bt_text_value(text, bt_text_span_at(text, 0), what), scale, what, count);
    else
        for (int i = 0; i < bt_text_n_spans(text); i++)
            if (used[i])
                merge(value, bt_text_value(text, i, what), scale, what, count);
}

static bool get(BtEditor *editor, const BtField *field, BtValue *value)
{
    int count = 0;
    BT_INDEX_SET_FOREACH (id, &bt_editor_selection(editor)->others) {
        const BtProps *props = &bt_document_node(editor->document, id)->props;
        if (props->text)
            merge_text(value, props, field->argument, &count);
    }
    if (count == 0 && editor->tool == &bt_tool_text &&
        bt_selection_is_empty(bt_editor_selection(editor)))
        merge(value, value_in(&editor->font, field->argument), 1, field->argument, &count);
    return count > 0;
}

/* What a field's value means in a user space. */
static BtTextValue from_field(const BtValue *value, double scale, int what)
{
    if (what == BT_TEXT_FAMILY)
        return (BtTextValue){.string = g_intern_string(value->text)};
    if (what == BT_TEXT_WEIGHT)
        return (BtTextValue){.number = value->number != 0 ? BOLD : bt_text_rows[what].initial};
    double number = bt_text_rows[what].is_length ? value->number / scale : value->number;
    return (BtTextValue){.number = what == BT_TEXT_SIZE ? MAX(number, BT_MIN_FONT_SIZE) : number};
}

static BtText *change(const BtProps *props, int what, const BtValue *value)
{
    BtTextSpec spec = props->text->spec;
    spec.line_spacing = value->number / 100;
    return what == LINE_SPACING
               ? bt_text_set(&spec)
               : bt_text_restyle(props->text, what,
                                 from_field(value, bt_affine_mean_scale(props->matrix), what));
}

static void set(BtEditor *editor, const BtField *field, const BtValue *value)
{
    int what = field->argument;
    if (what == BT_TEXT_FAMILY && !*value->text)
        return;
    if (what == LINE_SPACING)
        editor->font.line_spacing = value->number / 100;
    else
        bt_text_spec_set(&editor->font, what, from_field(value, 1, what));
    BT_INDEX_SET_FOREACH (id, &bt_editor_selection(editor)->others) {
        const BtProps *props = &bt_document_node(editor->document, id)->props;
        if (!props->text || !bt_editor_can_edit(editor, id))
            continue;
        g_autoptr(BtText) text = change(props, what, value);
        bt_set_text(editor, id, text);
    }
}

static const BtChoice aligns[] = {
    {"start", N_("Left")}, {"middle", N_("Centre")}, {"end", N_("Right")}};

const BtField bt_text_fields[] = {
    {"words", N_("Words"), BT_FIELD_TEXT, .get = get_words, .set = set_words},
    {"font", N_("Font"), BT_FIELD_FONT, get, set, .argument = BT_TEXT_FAMILY},
    {"font-size", N_("Font size"), BT_FIELD_LENGTH, get, set, BT_TEXT_SIZE, .min = 1e-3,
     .max = 1e6},
    {"bold", N_("Bold"), BT_FIELD_TOGGLE, get, set, .argument = BT_TEXT_WEIGHT},
    {"italic", N_("Italic"), BT_FIELD_TOGGLE, get, set, .argument = BT_TEXT_ITALIC},
    {"align", N_("Alignment"), BT_FIELD_CHOICE, get, set, BT_TEXT_ALIGN, .max = 2,
     .choices = aligns},
    {"letter-spacing", N_("Letter spacing"), BT_FIELD_LENGTH, get, set, BT_TEXT_LETTER_SPACING,
     .min = -1e6, .max = 1e6},
    {"line-spacing", N_("Line spacing"), BT_FIELD_NUMBER, get, set, LINE_SPACING, .min = 10,
     .max = 1000, .unit = "%"},
    {0},
};
