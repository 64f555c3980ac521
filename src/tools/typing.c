#include "tools/typing.h"

#include "render/text.h"
#include "render/text/edit.h"
#include "tools/operate.h"

#include <glib/gi18n.h>

void bt_typing_stop(BtEditor *editor)
{
    g_clear_pointer(&editor->typing.blank, bt_text_unref);
    editor->typing = (BtTyping){.id = BT_NO_NODE};
}

void bt_typing_start(BtEditor *editor, int id)
{
    int end = (int)strlen(bt_document_node(editor->document, id)->props.text->spec.words);
    bt_typing_stop(editor);
    editor->typing = (BtTyping){.active = true, .id = id, .caret = end, .anchor = end};
}

void bt_typing_start_at(BtEditor *editor, BtVec origin)
{
    BtTextSpec spec = editor->font;
    /* No more digits than a click can mean. */
    double per_unit = pow(10, -floor(log10(bt_editor_pixels(editor, 0.1))));
    spec.origin =
        bt_vec(round(origin.x * per_unit) / per_unit, round(origin.y * per_unit) / per_unit);
    bt_typing_stop(editor);
    editor->typing.active = true;
    editor->typing.blank = bt_text_set(&spec);
}

const BtText *bt_typing_text(const BtEditor *editor, BtAffine *matrix)
{
    const BtNode *node =
        editor->typing.blank ? NULL : bt_document_node(editor->document, editor->typing.id);
    *matrix = node ? node->props.matrix : BT_AFFINE_IDENTITY;
    return node ? node->props.text : editor->typing.blank;
}

static const BtText *text_of(const BtEditor *editor)
{
    return bt_typing_text(editor, &(BtAffine){0});
}

void bt_typing_follow(BtEditor *editor)
{
    BtTyping *self = &editor->typing;
    if (!self->active || self->blank)
        return;
    if (!bt_selection_has_node(bt_editor_selection(editor), self->id) ||
        !bt_editor_can_edit(editor, self->id)) {
        bt_typing_stop(editor);
        return;
    }
    self->caret = bt_text_step(text_of(editor), self->caret, 0);
    self->anchor = bt_text_step(text_of(editor), self->anchor, 0);
}

void bt_set_text(BtEditor *editor, int id, BtText *text)
{
    BtProps props = bt_document_node(editor->document, id)->props;
    props.text = text;
    bt_document_set_props(editor->document, id, &props);
}

/* Text is filled, in the fill's colour if new shapes have one. */
static int add_text(BtEditor *editor, const BtTextSpec *spec)
{
    BtNode *node = bt_node_new(BT_TEXT, NULL);
    BtProps *props = bt_node_edit_props(node);
    props->text = bt_text_set(spec);
    props->style.fill = bt_paint_of(editor->style.fill.on ? editor->style.fill.colour
                                                          : editor->style.stroke.colour);
    props->style.stroke.on = false;
    props->style.pen = editor->style.pen;
    int id = bt_document_add(editor->document, bt_current_layer(editor), node);
    bt_select_only_node(editor, id);
    return id;
}

static void replace_text(BtEditor *editor, BtText *text, int caret)
{
    BtTyping *self = &editor->typing;
    BtAffine matrix;
    BtVec origin = bt_typing_text(editor, &matrix)->spec.origin;
    bt_document_resume(editor->document, _("Type"), self->revision);
    if (self->blank) {
        BtTextSpec spec = editor->font;
        spec.origin = origin;
        spec.words = text->spec.words;
        self->id = add_text(editor, &spec);
        g_clear_pointer(&self->blank, bt_text_unref);
    } else if (*text->spec.words) {
        bt_set_text(editor, self->id, text);
    } else {
        const BtText *old = text_of(editor);
        origin = bt_text_is_simple(old) ? origin : bt_box_centre(bt_text_caret(old, 0));
        bt_document_delete(editor->document, &self->id, 1);
        bt_typing_start_at(editor, bt_affine_point(matrix, origin));
    }
    self->caret = self->anchor = caret;
    bt_document_commit(editor->document);
    self->revision = bt_document_revision(editor->document);
}

void bt_typing_insert(BtEditor *editor, const char *characters)
{
    const BtTyping *self = &editor->typing;
    int from = MIN(self->caret, self->anchor), to = MAX(self->caret, self->anchor);
    g_autoptr(GString) added = g_string_new(NULL);
    g_autofree char *valid = g_utf8_make_valid(characters, -1);
    for (const char *at = valid; *at; at = g_utf8_next_char(at)) {
        gunichar c = g_utf8_get_char(at);
        if (c == '\n' || c == '\t' || (!g_unichar_iscntrl(c) && c != 0xfffe && c != 0xffff))
            g_string_append_unichar(added, c == '\t' ? ' ' : c);
    }
    g_autoptr(BtText) text = bt_text_replace(text_of(editor), from, to, added->str);
    if (!text)
        bt_editor_tell(editor, _("A text holds up to 100,000 bytes, and 2,000 to a line."));
    else if (!bt_editor_is_busy(editor) && !(self->blank && added->len == 0))
        replace_text(editor, text, from + (int)added->len);
}

char *bt_typing_selected(const BtEditor *editor)
{
    const BtTyping *self = &editor->typing;
    return g_strndup(text_of(editor)->spec.words + MIN(self->caret, self->anchor),
                     ABS(self->caret - self->anchor));
}

void bt_typing_select_all(BtEditor *editor)
{
    editor->typing.anchor = 0;
    editor->typing.caret = (int)strlen(text_of(editor)->spec.words);
    bt_editor_notify(editor);
}

void bt_typing_select_word(BtEditor *editor, int position)
{
    bt_text_find_word(text_of(editor), position, &editor->typing.anchor, &editor->typing.caret);
    bt_editor_notify(editor);
}

static int step_word(const BtText *text, int at, int direction)
{
    const char *words = text->spec.words;
    for (int next; (next = bt_text_step(text, at, direction)) != at;) {
        at = next;
        if (at > 0 && g_ascii_isspace(words[at - 1]) && !g_ascii_isspace(words[at]))
            break;
    }
    return at;
}

static int start_of_line(const char *words, int at)
{
    while (at > 0 && words[at - 1] != '\n')
        at--;
    return at;
}

/* To the nearest caret of the next line, or of the one before. Lines may lie anywhere. */
static int step_line(const BtText *text, int at, int direction)
{
    const char *words = text->spec.words;
    int beyond =
        direction < 0 ? start_of_line(words, at) - 1 : at + (int)strcspn(words + at, "\n") + 1;
    if (beyond < 0 || beyond > (int)strlen(words))
        return at;
    return bt_text_position_in_line(text, start_of_line(words, beyond),
                                    bt_box_centre(bt_text_caret(text, at)));
}

static int moved_caret(const BtText *text, int at, BtKey key, BtModifiers modifiers)
{
    const char *words = text->spec.words;
    int direction = key == BT_KEY_LEFT || key == BT_KEY_UP || key == BT_KEY_BACKSPACE ? -1 : 1;
    if (key == BT_KEY_UP || key == BT_KEY_DOWN)
        return step_line(text, at, direction);
    if (key == BT_KEY_END)
        return at + (int)strcspn(words + at, "\n");
    if (key != BT_KEY_HOME)
        return modifiers & BT_CONTROL ? step_word(text, at, direction)
                                      : bt_text_step(text, at, direction);
    return start_of_line(words, at);
}

bool bt_typing_key(BtEditor *editor, BtKey key, BtModifiers modifiers)
{
    BtTyping *self = &editor->typing;
    if (key == BT_KEY_TAB)
        return false;
    if (key == BT_KEY_ESCAPE) {
        bt_typing_stop(editor);
    } else if (key == BT_KEY_ENTER) {
        bt_typing_insert(editor, "\n");
    } else if (key == BT_KEY_BACKSPACE || key == BT_KEY_DELETE) {
        if (self->caret == self->anchor)
            self->caret = moved_caret(text_of(editor), self->caret, key, modifiers);
        bt_typing_insert(editor, "");
    } else {
        self->caret = moved_caret(text_of(editor), self->caret, key, modifiers);
        self->anchor = modifiers & BT_SHIFT ? self->anchor : self->caret;
        self->revision = 0;
    }
    bt_editor_notify(editor);
    return true;
}
