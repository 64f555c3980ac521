#include "io/svg/text/markup.h"

#include "io/svg/text/notes.h"
#include "render/svg/text.h"
#include "render/text.h"

static BtXml *parse_with_defs(const char *element, const GPtrArray *defs)
{
    g_autoptr(GString) text = g_string_new(NULL);
    bt_append_defs(text, defs, "");
    return bt_xml_read_fragment(g_string_append(text, element)->str);
}

static bool is_only_pictures(const BtText *text)
{
    g_autofree char *data =
        bt_text_has_pictures(text) ? bt_text_path_data(text, BT_ALL_PARTS) : NULL;
    return data && !*data;
}

/* librsvg drops a font list that is not strict CSS, and knows no PostScript names. Emoji need no
 * such name, and must pass, since they stay text among the outlines of a substitute. */
static bool librsvg_can_draw(const BtText *text)
{
    g_auto(BtFontChoice) choice = bt_font_choose(text->spec.family);
    g_autofree char *strict = bt_font_list_quote(text->spec.family);
    return bt_text_is_simple(text) && !strchr(text->spec.words, '\n') &&
           (!choice.weight || is_only_pictures(text)) && g_str_equal(strict, text->spec.family);
}

char *bt_svg_outline_text(const BtSvgTextSource *source, BtXmlNode *element,
                          const BtSvgStyle *style, size_t *work)
{
    g_auto(BtSvgText) parsed = bt_svg_parse_text(source, element, style);
    *work = parsed.work;
    bt_text_notes_add(bt_capture_text_notes(source->capture), &parsed);
    if (!parsed.text || parsed.hidden || librsvg_can_draw(parsed.text))
        return NULL;
    if (bt_svg_is_in_clip(element))
        return bt_text_path_data(parsed.text, BT_ALL_PARTS);
    BtProps props = bt_props_default();
    props.text = parsed.text;
    props.style = parsed.style;
    g_autoptr(BtNode) node = bt_node_new(BT_TEXT, &props);
    g_autoptr(BtDrawing) drawing = bt_drawing_new(NULL);
    g_autoptr(GString) group = g_string_new("<g>");
    g_auto(BtSvgWriter) writer = bt_svg_writer(drawing, group, (BtFitting){0});
    /* The text element keeps its own style, which its spans may all have overridden. */
    BtStyle inherited = bt_svg_style_resolve(style);
    inherited.fill.on &= !style->fill.server;
    inherited.stroke.on &= !style->stroke.server;
    bt_svg_append_outlines(&writer, node, &inherited);
    bt_append_defs(group, writer.defs, "");
    return g_strconcat(group->str, "</g>", NULL);
}

bool bt_svg_adopt_text(BtProps *props, BtImages *images)
{
    g_autoptr(BtXml) xml = props->markup && g_str_has_prefix(props->markup->text, "<text")
                               ? parse_with_defs(props->markup->text, props->markup->defs)
                               : NULL;
    if (!xml)
        return false;
    BtXmlNode *element = ((BtXmlNode *)xml->nodes->pdata[0])->first_child;
    element = element->next ? element->next : element;
    g_autoptr(BtCss) css = bt_css_new(xml);
    g_autoptr(BtCapture) capture = bt_capture_new(xml, css, images, BT_MARKUP_VIEWPORT);
    BtSvgStyle style = bt_svg_style_in_place(xml, css, element, BT_MARKUP_VIEWPORT);
    g_auto(BtSvgText) parsed = bt_svg_parse_text(
        &(BtSvgTextSource){.xml = xml, .css = css, .capture = capture}, element, &style);
    if (!parsed.text)
        return false;
    BtProps own = *props;
    own.markup = NULL;
    own.text = parsed.text;
    own.style.fill_rule = parsed.style.fill_rule;
    bt_style_scale(&parsed.style, bt_affine_mean_scale(props->matrix));
    bt_span_paints_copy(&own.style, BT_SPAN_ALL_PAINTS, &parsed.style);
    own = bt_props_retain(&own);
    bt_props_release(props);
    *props = own;
    return true;
}
