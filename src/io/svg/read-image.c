/* Embedded and linked images, and foreign objects. */
#include "io/svg/gaps/gaps.h"
#include "io/svg/geometry.h"
#include "io/svg/reader.h"
#include "render/image.h"

#include <glib/gi18n.h>

/* Of a linked image that does not give its size. */
#define DEFAULT_SIDE 100

int bt_svg_read_markup(BtSvgReader *self, const BtSvgScope *scope)
{
    BtMarkup *markup = bt_capture_element(self->capture, scope->node, &scope->style);
    if (!markup) {
        bt_count_losses(bt_svg_losses(self, scope), bt_svg_find_omitted(scope->node));
        return BT_NO_NODE;
    }
    BtNode *node = bt_node_new(BT_FOREIGN, NULL);
    node->props.markup = markup;
    self->work += strlen(markup->text);
    bt_svg_count_markup(self, scope, markup);
    return bt_svg_add(self, scope, node);
}

/* *foreign is set for one that is no bitmap, and so may be an SVG. */
static BtImage *embedded_image(BtSvgReader *self, const BtSvgScope *scope, const char *href,
                               bool *foreign)
{
    BtImage *image = g_hash_table_lookup(self->pictures, scope->node);
    g_autoptr(GBytes) bytes = image ? NULL : bt_decode_data_uri(href);
    bool shown;
    *foreign = bytes && !bt_image_type(bytes);
    if (!bytes || *foreign)
        return image;
    image = bt_images_add(self->images, bytes, &shown);
    bt_count_losses(self->losses, bt_svg_image_losses(bytes, shown));
    g_hash_table_insert(self->pictures, scope->node, image);
    return image;
}

int bt_svg_read_image(BtSvgReader *self, const BtSvgScope *scope)
{
    const char *href = bt_xml_href(scope->node);
    bool foreign = false;
    BtImage *image = href ? embedded_image(self, scope, href, &foreign) : NULL;
    if (foreign)
        return bt_svg_read_markup(self, scope);
    if (!href || !*href)
        return BT_NO_NODE;
    if (!image && !bt_link_is_file_or_web(href)) {
        bt_svg_losses(self, scope)[BT_LOSS_LINK]++;
        return BT_NO_NODE;
    }
    BtVec pixels;
    if (!image || !bt_image_probe(image->bytes, &pixels))
        pixels = bt_vec(DEFAULT_SIDE, DEFAULT_SIDE);
    BtBox frame = bt_svg_frame(scope->values, &scope->style.metrics, pixels);
    if (!(frame.x0 < frame.x1 && frame.y0 < frame.y1))
        return BT_NO_NODE;
    if (!image && !self->measuring)
        bt_svg_warn_of_linked_image(self, scope->node);
    BtNode *node = bt_node_new(BT_IMAGE, NULL);
    BtPicture *picture = node->props.picture = bt_picture_new();
    const char *rendering = scope->style.spelled[BT_CSS_IMAGE_RENDERING];
    *picture =
        (BtPicture){image ? bt_image_ref(image) : NULL, image ? NULL : g_strdup(href), frame,
                    g_strdup(bt_xml_get(scope->node, "preserveAspectRatio")),
                    rendering && g_strv_contains((const char *[]){"optimizespeed", "pixelated",
                                                                  "crisp-edges", NULL},
                                                 rendering)};
    return bt_svg_add(self, scope, node);
}

void bt_svg_warn_of_linked_image(const BtSvgReader *self, const BtXmlNode *element)
{
    const char *href = bt_xml_href(element);
    g_autofree char *name = bt_excerpt(href + MAX((gssize)strlen(href) - 39, 0));
    bt_input_warn(self->input, element->line, _("the linked image “%s” is kept but not loaded"),
                  name);
}
