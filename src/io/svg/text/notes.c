#include "io/svg/text/notes.h"

#include "render/text.h"

#include <glib/gi18n.h>

/* Further missing fonts are only counted. */
#define MAX_NAMED_FONTS 12
/* In bytes: how far after the start of a font-family declaration its name may start. */
#define MAX_NAME_OFFSET 24

struct BtTextNotes {
    GHashTable *lists;  /* the font lists that have been looked at */
    GHashTable *names;  /* the set of the missing fonts' names */
    GPtrArray *missing; /* a list that starts with each of those, in the order in which they came */
    gunichar character;
    BtTextGaps gaps;
};

BtTextNotes *bt_text_notes_new(void)
{
    BtTextNotes *self = g_rc_box_new(BtTextNotes);
    *self = (BtTextNotes){.lists = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
                          .names = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
                          .missing = g_ptr_array_new_with_free_func(g_free)};
    return self;
}

BtTextNotes *bt_text_notes_ref(BtTextNotes *self)
{
    return g_rc_box_acquire(self);
}

static void clear_notes(void *data)
{
    BtTextNotes *self = data;
    g_hash_table_unref(self->lists);
    g_hash_table_unref(self->names);
    g_ptr_array_unref(self->missing);
}

void bt_text_notes_unref(BtTextNotes *self)
{
    g_rc_box_release_full(self, clear_notes);
}

/* A list such as "Arial, sans-serif" says that a like font will do, so a stand-in with the same
 * widths is no news. Nor is one for the default font, which exports name where a file named none.
 */
static void add_font(BtTextNotes *self, const char *list)
{
    if (!g_hash_table_add(self->lists, g_strdup(list)))
        return;
    g_auto(BtFontChoice) choice = bt_font_choose(list);
    if (choice.match != BT_FONT_FOUND &&
        !(choice.match == BT_FONT_STAND_IN &&
          (choice.ends_generic || g_str_equal(list, BT_SVG_DEFAULT_FAMILY))) &&
        g_hash_table_add(self->names, g_strdup(choice.wanted)))
        g_ptr_array_add(self->missing, g_strdup(list));
}

void bt_text_notes_add(BtTextNotes *self, const BtSvgText *text)
{
    self->gaps |= text->gaps;
    if (!text->text)
        return;
    g_autofree bool *used = bt_text_find_used_spans(text->text);
    self->character = self->character ? self->character : bt_text_missing_character(text->text);
    for (int i = 0; i < bt_text_n_spans(text->text); i++) {
        const char *list = bt_text_value(text->text, i, BT_TEXT_FAMILY).string;
        if (used[i] && (text->names_font || !g_str_equal(list, BT_SVG_DEFAULT_FAMILY)))
            add_font(self, list);
    }
}

/* Parsing has cut the style sheet into strings where it lies, so this searches past their ends. */
static bool sheet_carries(const GString *sheet, const char *name)
{
    static const char rule[] = "@font-face", property[] = "font-family";
    const char *at = sheet->str, *end = at + sheet->len;
    while ((at = memmem(at, end - at, rule, strlen(rule))) &&
           (at = memmem(at, end - at, property, strlen(property))))
        if (memmem(at, MIN((size_t)(end - at), strlen(name) + MAX_NAME_OFFSET), name, strlen(name)))
            return true;
    return false;
}

static bool carries(const BtXml *xml, const char *name)
{
    for (guint i = 0; xml && i < xml->nodes->len; i++) {
        const BtXmlNode *node = xml->nodes->pdata[i];
        const char *family = bt_xml_is(node, "font-face") ? bt_xml_get(node, "font-family") : NULL;
        if (family ? strstr(family, name) != NULL
                   : bt_xml_is(node, "style") && sheet_carries(node->text, name))
            return true;
    }
    return false;
}

static void warn_of_font(const BtInput *input, const BtXml *xml, const char *list)
{
    g_auto(BtFontChoice) choice = bt_font_choose(list);
    g_autofree char *name = bt_excerpt(choice.wanted), *other = bt_font_drawn_family(list);
    if (carries(xml, choice.wanted))
        bt_input_warn(input, 0,
                      _("the font “%s” comes with the file, but only installed fonts are used; "
                        "“%s” stands in for it"),
                      name, other);
    else if (choice.match == BT_FONT_STAND_IN)
        bt_input_warn(
            input, 0,
            _("the font “%s” is not installed; “%s”, whose letters are as wide, stands in for it"),
            name, other);
    else
        bt_input_warn(input, 0, _("the font “%s” is not installed; “%s” stands in for it"), name,
                      other);
}

static void warn_of_gaps(const BtInput *input, BtTextGaps gaps)
{
    static const struct {
        BtTextGaps gap;
        const char *message;
    } messages[] = {
        {BT_TEXT_GAP_WRAPPING, N_("text that should wrap in a frame is shown without wrapping")},
        {BT_TEXT_GAP_SPAN_EFFECT,
         N_("a filter, mask, clip or blend mode on a part of a text is not shown")},
        {BT_TEXT_GAP_SHADOW, N_("text shadows are not shown")},
        {BT_TEXT_GAP_SIZE_ADJUST, N_("text is not resized by “font-size-adjust”")},
        {BT_TEXT_GAP_LINE_STYLE, N_("wavy, double and dashed underlines are shown solid")},
        {BT_TEXT_GAP_BENDING, N_("letters on a path are turned, but not bent")},
        {BT_TEXT_GAP_LOST_LINK,
         N_("some text is not shown, since the path or the words that it refers to are missing")},
        {BT_TEXT_GAP_TOO_LONG,
         N_("a text past the limit of 100,000 bytes, 2,000 to a line, or 10,000 spans is shown "
            "roughly, and cannot be converted to curves")}};
    for (guint i = 0; i < G_N_ELEMENTS(messages); i++)
        if (gaps & messages[i].gap)
            bt_input_warn(input, 0, "%s", _(messages[i].message));
}

void bt_text_notes_warn(const BtTextNotes *self, const BtInput *input, const BtXml *xml)
{
    int named = MIN((int)self->missing->len, MAX_NAMED_FONTS),
        rest = (int)self->missing->len - named;
    char character[8] = "";
    for (int i = 0; i < named; i++)
        warn_of_font(input, xml, self->missing->pdata[i]);
    if (rest > 0)
        bt_input_warn(
            input, 0,
            ngettext("%d more font is not installed", "%d more fonts are not installed", rest),
            rest);
    g_unichar_to_utf8(self->character, character);
    if (self->character)
        bt_input_warn(input, 0,
                      _("characters that no installed font has, such as “%s”, are left blank"),
                      character);
    warn_of_gaps(input, self->gaps);
}
