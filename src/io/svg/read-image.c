/* Embedded and linked images. */
#include "io/svg/reader.h"
#include "render/image.h"

#include <glib/gi18n.h>

/* Of a linked image that does not give its size. */
#define DEFAULT_SIDE 100

static BtBox frame_of(const BtSvgScope *scope, BtVec pixels)
{
    const BtSvgMetrics *metrics = &scope->style.metrics;
    BtVec corner = {0, 0}, size = {NAN, NAN};
    bt_svg_parse_length(scope->values[BT_CSS_X], metrics, BT_ALONG_X, &corner.x);
    bt_svg_parse_length(scope->values[BT_CSS_Y], metrics, BT_ALONG_Y, &corner.y);
    bt_svg_parse_length(scope->values[BT_CSS_WIDTH], metrics, BT_ALONG_X, &size.x);
    bt_svg_parse_length(scope->values[BT_CSS_HEIGHT], metrics, BT_ALONG_Y, &size.y);
    if (isnan(size.x))
        size.x = isnan(size.y) ? pixels.x : size.y * pixels.x / pixels.y;
    if (isnan(size.y))
        size.y = size.x * pixels.y / pixels.x;
    return (BtBox){corner.x, corner.y, corner.x + size.x, corner.y + size.y};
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
    self->losses[BT_LOSS_IMAGE] += !shown;
    g_hash_table_insert(self->pictures, scope->node, image);
    return image;
}

int bt_svg_read_image(BtSvgReader *self, const BtSvgScope *scope)
{
    const char *href = bt_xml_href(scope->node);
    bool foreign = false;
    BtImage *image = href ? embedded_image(self, scope, href, &foreign) : NULL;
    if (foreign)
        return bt_svg_read_foreign(self, scope);
    if (!href || !*href || !(image || bt_link_is_file_or_web(href)))
        return BT_NO_NODE;
    BtVec pixels;
    if (!image || !bt_image_probe(image->bytes, &pixels))
        pixels = bt_vec(DEFAULT_SIDE, DEFAULT_SIDE);
    BtBox frame = frame_of(scope, pixels);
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
