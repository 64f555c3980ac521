/* The files that images embed. librsvg ignores EXIF orientation, trusts the media type that a link
 * states, and draws an SVG as a bitmap of that SVG's own size, which is blurred when enlarged. */
#include "io/svg/geometry.h"
#include "io/svg/markup/private.h"
#include "render/decode.h"
#include "render/picture/embed.h"
#include "render/svg/attributes.h"

/* In px. A browser gives this size to an SVG that has none. */
#define DEFAULT_SIZE bt_vec(300, 150)
/* In px. An SVG in an feImage is still drawn as a bitmap, with its pattern tiles. */
#define MAX_DOCUMENT_SIDE (BT_MAX_IMAGE_SIDE / 2.0)

static BtXml *read_document(const BtCapture *self, GBytes *bytes)
{
    BtInput input = bt_input("", bytes, NULL);
    g_autoptr(BtXml) xml = self->depth < BT_MAX_LINK_DEPTH ? bt_xml_read(&input, NULL) : NULL;
    return xml && bt_xml_is(xml->nodes->pdata[0], "svg") ? g_steal_pointer(&xml) : NULL;
}

static double side_of(const BtCapture *self, const BtXmlNode *root, const char *name)
{
    const char *text = bt_xml_get(root, name);
    return text && !strchr(text, '%') ? bt_svg_length(root, name, &self->metrics, BT_ALONG_X, NAN)
                                      : NAN;
}

/* The size that an SVG gives itself. A side that it leaves open is NAN. */
static BtVec size_of(const BtCapture *self, const BtXmlNode *root)
{
    BtVec size = bt_vec(side_of(self, root, "width"), side_of(self, root, "height"));
    BtBox view;
    return bt_svg_parse_view_box(bt_xml_get(root, "viewBox"), &view)
               ? bt_svg_complete_size(size, bt_box_size(view))
               : size;
}

/* Writes the document with what it defines, and gives whether it is within the limits. */
static bool write_document(BtCapture *self, BtCapturePart *part, const BtXml *xml, BtVec size)
{
    BtXmlNode *root = xml->nodes->pdata[0];
    BtBox view = {0, 0, size.x, size.y};
    bt_svg_parse_view_box(bt_xml_get(root, "viewBox"), &view);
    part->in_viewport = true;
    bt_capture_inner(self, part, xml, root, bt_box_size(view));
    return !part->extent.too_costly;
}

static char *substitute_document(BtCapture *self, BtCapturePart *part, const BtXmlNode *node,
                                 const char *const *values, const BtXml *xml)
{
    const char *aspect = bt_xml_get(node, "preserveAspectRatio");
    BtVec size = size_of(self, xml->nodes->pdata[0]);
    bool sized = size.x > 0 && size.y > 0;
    BtBox frame = bt_svg_frame(values, &self->metrics, sized ? size : DEFAULT_SIZE);
    size = sized ? size : bt_box_size(frame);
    if (!bt_svg_frame_is_usable(frame) || !bt_svg_frame_is_usable((BtBox){0, 0, size.x, size.y}))
        return NULL;
    g_autoptr(GString) content = g_string_new(NULL);
    g_autoptr(GPtrArray) defs = bt_defs_new();
    BtCapturePart inner = bt_capture_part(content, defs);
    bool allowed = write_document(self, &inner, xml, size);
    part->extent.losses |= inner.extent.losses;
    if (!allowed)
        return NULL;
    part->extent.box = frame;
    GString *text = g_string_new("<g>");
    bt_append_defs(text, defs, "");
    bt_open_viewport(text, frame);
    bt_append_numbers(text, "viewBox", (double[]){0, 0, size.x, size.y}, 4);
    if (aspect)
        bt_append_attribute(text, "preserveAspectRatio", aspect);
    g_string_append_printf(text, ">%s</svg></g>", content->str);
    return g_string_free(text, FALSE);
}

static char *substitute_bitmap(BtCapture *self, const BtXmlNode *node, const char *const *values,
                               GBytes *bytes)
{
    bool shown, sized = true;
    for (BtCssProperty i = BT_CSS_WIDTH; i <= BT_CSS_HEIGHT; i++)
        sized &= values[i] && !g_str_equal(values[i], "auto");
    BtVec size;
    if (sized && bt_image_is_portable(bytes))
        return NULL;
    bt_images_add(self->images, bytes, &shown);
    if (!shown || !bt_image_probe(bytes, &size))
        return NULL;
    BtBox frame = bt_svg_frame(values, &self->metrics, size);
    /* One that must be converted and cannot be would call for a substitute again. */
    g_autoptr(GBytes) usable =
        bt_image_format(bytes)->in_svg ? g_bytes_ref(bytes) : bt_image_to_png(bytes);
    if (!usable || !bt_svg_frame_is_usable(frame))
        return NULL;
    GString *text = g_string_new("<g>");
    bt_append_portable_image(text, usable, frame, bt_xml_get(node, "preserveAspectRatio"));
    return g_string_free(g_string_append(text, "</g>"), FALSE);
}

char *bt_substitute_image(BtCapture *self, BtCapturePart *part, const BtXmlNode *node,
                          const char *const *values)
{
    g_autoptr(GBytes) bytes = bt_xml_href(node) ? bt_decode_data_uri(bt_xml_href(node)) : NULL;
    if (!bytes)
        return NULL;
    if (bt_image_type(bytes))
        return substitute_bitmap(self, node, values, bytes);
    g_autoptr(BtXml) xml = read_document(self, bytes);
    return xml ? substitute_document(self, part, node, values, xml) : NULL;
}

/* An SVG that librsvg is to load by itself counts toward the limits like the rest. */
static bool admit_document(BtCapture *self, BtCapturePart *part, const BtXml *xml)
{
    g_autoptr(GString) text = g_string_new(NULL);
    g_autoptr(GPtrArray) defs = bt_defs_new();
    BtCapturePart inner = bt_capture_part(text, defs);
    BtVec own = size_of(self, xml->nodes->pdata[0]),
          size = own.x > 0 && own.y > 0 ? own : DEFAULT_SIZE;
    bool allowed = bt_vec_magnitude(size) <= MAX_DOCUMENT_SIDE &&
                   write_document(self, &inner, xml, size) &&
                   inner.extent.tile <= MAX_DOCUMENT_SIDE;
    part->cost += inner.cost;
    part->extent.losses |= inner.extent.losses;
    return allowed;
}

void bt_capture_embedded(BtCapture *self, BtCapturePart *part, const BtXmlNode *node, GBytes *bytes)
{
    bool shown, in_filter = bt_xml_is(node, "feImage");
    if (bt_image_type(bytes)) {
        bt_images_add(self->images, bytes, &shown);
        /* An feImage has no transform by which to turn a picture. */
        g_autoptr(GBytes) png =
            shown && in_filter && !bt_image_is_portable(bytes) ? bt_image_to_png(bytes) : NULL;
        bt_append_image_link(part->text, png ? png : bytes);
        part->extent.losses |= bt_svg_image_losses(bytes, shown);
    } else {
        g_autoptr(BtXml) xml = read_document(self, bytes);
        /* An image has come here only if its substitute was past the limits. */
        shown = xml && in_filter && admit_document(self, part, xml);
        bt_append_attribute(part->text, "xlink:href", bt_xml_href(node));
        part->extent.losses |= xml ? 0 : BT_LOSS_BIT(BT_LOSS_IMAGE_FORMAT);
    }
    part->extent.too_costly |= !shown;
}

BtLosses bt_svg_image_losses(GBytes *bytes, bool shown)
{
    if (shown && !bt_image_is_cut_short(bytes))
        return 0;
    return BT_LOSS_BIT(bt_image_check_loader(bytes, NULL) ? BT_LOSS_IMAGE : BT_LOSS_IMAGE_FORMAT);
}
