/* The selected texts' words and font. A change of font also goes to the next new text. */
#include "render/foreign.h"
#include "tools/fields/field.h"
#include "tools/operate.h"
#include "tools/toolbox/toolbox.h"
#include "tools/typing.h"

/* Stands for a line end in a field of one line. */
#define BREAK "¶"
#define BOLD 700

enum {
    FAMILY,
    SIZE,
    WEIGHT,
    ITALIC,
    ALIGN,
    LETTER_SPACING,
    LINE_SPACING
};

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
        BtTextSpec spec = props.text->spec;
        spec.words = words->str;
        bt_set_text(editor, id, &spec);
        return;
    }
    g_autoptr(BtMarkup) markup = bt_foreign_reword(props.markup, words->str);
    props.markup = markup;
    bt_document_set_props(editor->document, id, &props);
}

/* `scale` is from the text's user space to the page. */
static void merge(BtValue *value, const BtTextSpec *spec, double scale, int what, int *count)
{
    const double numbers[] = {[SIZE] = spec->size * scale,
                              [WEIGHT] = spec->weight >= 600,
                              [ITALIC] = spec->italic,
                              [ALIGN] = spec->align,
                              [LETTER_SPACING] = spec->letter_spacing * scale,
                              [LINE_SPACING] = 100 * spec->line_spacing};
    if (what == FAMILY && *count == 0)
        g_utf8_strncpy(value->text, spec->family, sizeof value->text / 4 - 1);
    value->mixed |= what == FAMILY && !g_str_has_prefix(spec->family, value->text);
    bt_value_merge(value, numbers[what], count);
}

static bool get(BtEditor *editor, const BtField *field, BtValue *value)
{
    int count = 0;
    BT_INDEX_SET_FOREACH (id, &bt_editor_selection(editor)->others) {
        const BtProps *props = &bt_document_node(editor->document, id)->props;
        if (props->text)
            merge(value, &props->text->spec, bt_affine_mean_scale(props->matrix), field->argument,
                  &count);
    }
    if (count == 0 && editor->tool == &bt_tool_text &&
        bt_selection_is_empty(bt_editor_selection(editor)))
        merge(value, &editor->font, 1, field->argument, &count);
    return count > 0;
}

static void change(BtTextSpec *spec, double scale, int what, const BtValue *value)
{
    if (what == FAMILY && *value->text)
        spec->family = g_intern_string(value->text);
    else if (what == SIZE)
        spec->size = MAX(value->number / scale, BT_MIN_FONT_SIZE);
    else if (what == WEIGHT)
        spec->weight = value->number != 0 ? BOLD : bt_text_spec_default().weight;
    else if (what == ITALIC)
        spec->italic = value->number != 0;
    else if (what == ALIGN)
        spec->align = (BtAlign)value->number;
    else if (what == LETTER_SPACING)
        spec->letter_spacing = value->number / scale;
    else if (what == LINE_SPACING)
        spec->line_spacing = value->number / 100;
}

static void set(BtEditor *editor, const BtField *field, const BtValue *value)
{
    change(&editor->font, 1, field->argument, value);
    BT_INDEX_SET_FOREACH (id, &bt_editor_selection(editor)->others) {
        const BtProps *props = &bt_document_node(editor->document, id)->props;
        if (!props->text || !bt_editor_can_edit(editor, id))
            continue;
        BtTextSpec spec = props->text->spec;
        change(&spec, bt_affine_mean_scale(props->matrix), field->argument, value);
        bt_set_text(editor, id, &spec);
    }
}

static const BtChoice aligns[] = {
    {"start", N_("Left")}, {"middle", N_("Centre")}, {"end", N_("Right")}};

const BtField bt_text_fields[] = {
    {"words", N_("Words"), BT_FIELD_TEXT, .get = get_words, .set = set_words},
    {"font", N_("Font"), BT_FIELD_FONT, get, set, .argument = FAMILY},
    {"font-size", N_("Font size"), BT_FIELD_LENGTH, get, set, SIZE, .min = 1e-3, .max = 1e6},
    {"bold", N_("Bold"), BT_FIELD_TOGGLE, get, set, .argument = WEIGHT},
    {"italic", N_("Italic"), BT_FIELD_TOGGLE, get, set, .argument = ITALIC},
    {"align", N_("Alignment"), BT_FIELD_CHOICE, get, set, ALIGN, .max = 2, .choices = aligns},
    {"letter-spacing", N_("Letter spacing"), BT_FIELD_LENGTH, get, set, LETTER_SPACING, .min = -1e6,
     .max = 1e6},
    {"line-spacing", N_("Line spacing"), BT_FIELD_NUMBER, get, set, LINE_SPACING, .min = 10,
     .max = 1000, .unit = "%"},
    {0},
};
