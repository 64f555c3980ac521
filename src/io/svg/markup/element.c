/* Writes a captured element with its content, or with a substitute for that, and adds up what
 * drawing it would cost. */
#include "io/svg/gaps/gaps.h"
#include "io/svg/geometry.h"
#include "io/svg/markup/private.h"
#include "io/svg/text/markup.h"
#include "io/svg/text/notes.h"
#include "render/svg/writer.h"

/* Elements that drawing one piece of markup may visit, and one marker. */
#define MAX_COST 200000
#define MAX_MARKER_COST 2000
/* Of substitutes within substitutes. Only a damaged picture calls for one again and again. */
#define MAX_SUBSTITUTE_DEPTH 4

static void write_characters(BtCapturePart *part, const GString *characters)
{
    g_autofree char *text =
        g_strdelimit(g_strdup(characters ? characters->str : ""), "\t\r\n", ' ');
    bt_append_escaped(part->text, text, 0);
}

static void write_children(BtCapture *self, BtCapturePart *part, const BtXmlNode *node);

/* Captures part of another document with this capture's limits. */
static void write_from(BtCapture *self, BtCapturePart *part, const BtXml *xml, BtXmlNode *element,
                       BtVec viewport, bool only_children)
{
    g_autoptr(BtCss) css = bt_css_new(xml);
    g_autoptr(BtCapture) inner = bt_capture_new(xml, css, self->images, viewport);
    bt_text_notes_unref(inner->text_notes);
    inner->text_notes = bt_text_notes_ref(self->text_notes);
    inner->depth = self->depth + !only_children;
    inner->substitute_depth = self->substitute_depth + only_children;
    inner->work = self->work + 64.0 * xml->nodes->len;
    if (only_children)
        write_children(inner, part, element);
    else
        bt_capture_write_element(inner, part, element, NULL, false);
    self->work = inner->work;
    part->extent.losses |= (inner->unlinked->len > 0 ? BT_LOSS_BIT(BT_LOSS_LINK) : 0) |
                           (bt_css_count_unread(css) > 0 ? BT_LOSS_BIT(BT_LOSS_STYLE) : 0);
}

void bt_capture_inner(BtCapture *self, BtCapturePart *part, const BtXml *xml, BtXmlNode *element,
                      BtVec viewport)
{
    write_from(self, part, xml, element, viewport, false);
}

/* A substitute is captured like any other SVG, so capturing the result again changes nothing. */
static void write_substitute(BtCapture *self, BtCapturePart *part, const char *substitute)
{
    g_autoptr(BtXml) xml =
        self->substitute_depth < MAX_SUBSTITUTE_DEPTH ? bt_xml_read_fragment(substitute) : NULL;
    if (xml)
        write_from(self, part, xml, xml->nodes->pdata[1], self->metrics.viewport, true);
    else
        part->extent.too_costly = true;
}

/* The element is active meanwhile, since a span's pattern may hold this very text. */
static char *substitute_text(BtCapture *self, BtXmlNode *node)
{
    BtSvgStyle style = bt_svg_style_in_place(self->xml, self->css, node, self->metrics.viewport);
    BtSvgTextSource source = {.xml = self->xml, .css = self->css, .capture = self};
    size_t work = 0;
    if (node->active || bt_capture_is_exhausted(self))
        return NULL;
    node->active = true;
    char *outlines = bt_svg_outline_text(&source, node, &style, &work);
    node->active = false;
    self->work += (double)work + 16.0 * (double)(outlines ? strlen(outlines) : 0);
    return outlines;
}

/* What stands in for the content of an image or a foreignObject, which then becomes a group. */
static char *substitute_content(BtCapture *self, BtCapturePart *part, const BtXmlNode *node,
                                const char *const *values)
{
    if (bt_xml_is(node, "image"))
        return bt_substitute_image(self, part, node, values);
    if (!bt_xml_is(node, "foreignObject") || !bt_svg_meets_conditions(node))
        return NULL;
    BtBox frame = bt_svg_frame(values, &self->metrics, bt_vec(0, 0));
    return bt_svg_frame_is_usable(frame) ? bt_substitute_angular_gradient(node, frame) : NULL;
}

static void write_child(BtCapture *self, BtCapturePart *part, BtXmlNode *child)
{
    const char *values[BT_CSS_N_PROPERTIES];
    BtCapturePart inner = bt_capture_part(part->text, part->defs);
    inner.paint_cost = part->paint_cost;
    inner.marker_cost = part->marker_cost;
    inner.in_viewport = part->in_viewport || bt_xml_get(child->parent, "viewBox");
    if (bt_xml_is(child, "feDropShadow")) {
        bt_css_cascade(self->css, child, values);
        g_autofree char *steps = bt_substitute_drop_shadow(child, values);
        write_substitute(self, part, steps);
        inner.extent.losses = bt_svg_find_gaps(self->xml, self->css, child, BT_DRAWN_BY_LIBRSVG);
    } else if (bt_capture_is_content(child) || bt_xml_is(child, "foreignObject")) {
        bt_capture_write_element(self, &inner, child, NULL, false);
    } else {
        inner.extent.losses = bt_svg_find_omitted(child);
    }
    part->cost += inner.cost;
    bt_extent_merge(&part->extent, &inner.extent);
}

static void write_children(BtCapture *self, BtCapturePart *part, const BtXmlNode *node)
{
    write_characters(part, node->text);
    for (BtXmlNode *child = node->first_child; child; child = child->next) {
        write_child(self, part, child);
        write_characters(part, child->tail);
    }
}

void bt_capture_write_element(BtCapture *self, BtCapturePart *part, BtXmlNode *node,
                              const BtSvgStyle *inherited, bool is_node)
{
    const char *values[BT_CSS_N_PROPERTIES],
        *data = bt_xml_get(node, bt_xml_is(node, "path") ? "d" : "points");
    bt_css_cascade(self->css, node, values);
    g_autofree char *substitute = bt_xml_is(node, "text") && !is_node
                                      ? substitute_text(self, node)
                                      : substitute_content(self, part, node, values);
    bool is_path = substitute && bt_xml_is(node, "text") && bt_svg_is_in_clip(node);
    if (!substitute && bt_xml_is(node, "foreignObject")) {
        part->extent.losses |= bt_svg_find_omitted(node);
        return;
    }
    if (!is_node)
        part->extent.losses |= bt_svg_find_gaps(self->xml, self->css, node, BT_DRAWN_BY_LIBRSVG);
    const char *name = is_path ? "path" : substitute ? "g" : node->name;
    bool was_active = node->active;
    node->active = true;
    g_string_append_printf(part->text, "<%s", name);
    if (is_path)
        bt_append_attribute(part->text, "d", substitute);
    else if (!substitute)
        bt_capture_write_geometry(self, part, node, values);
    if (!is_node)
        bt_capture_write_transform(self, part, values);
    if (!substitute)
        bt_capture_write_attributes(self, part, node, inherited, is_node);
    g_autoptr(GString) style = g_string_new(NULL);
    GString *text = part->text;
    part->text = style;
    bt_capture_write_style(self, part, node, values, inherited, is_node);
    part->text = text;
    if (!substitute)
        bt_capture_write_link(self, part, node);
    g_string_append_printf(text, "%s>", style->str);
    if (substitute && !is_path)
        write_substitute(self, part, substitute);
    else if (!substitute)
        write_children(self, part, node);
    g_string_append_printf(text, "</%s>", name);
    part->cost += 1;
    if (bt_svg_is_shape(node) || node->text)
        part->cost += part->paint_cost + part->marker_cost * (data ? (double)strlen(data) / 4 : 4);
    part->extent.too_costly |=
        part->cost > (bt_xml_is(node, "marker") ? MAX_MARKER_COST : MAX_COST);
    bt_extent_add_element(&part->extent, self->xml, node, &self->metrics);
    node->active = was_active;
}
