#include "doc/tracing.h"

#include "curve/transform.h"
#include "doc/shape.h"

#include <glib/gi18n.h>

static BtColour colour_of(guint32 pixel)
{
    guint32 alpha = MAX(pixel >> 24, 1), channels[3];
    for (int i = 0; i < 3; i++)
        channels[i] = MIN(((pixel >> 8 * i & 255) * 255 + alpha / 2) / alpha, 255);
    return (BtColour){channels[2], channels[1], channels[0],
                      alpha > 245 ? 1 : round(alpha / 2.55) / 100};
}

static const char *name_of(BtColour colour)
{
    static const struct {
        double degrees; /* where it ends */
        const char *name;
    } hues[] = {{15, N_("Red")},     {42, N_("Orange")},     {68, N_("Yellow")},
                {165, N_("Green")},  {190, N_("Turquoise")}, {255, N_("Blue")},
                {295, N_("Purple")}, {342, N_("Pink")},      {361, N_("Red")}};
    int high = MAX(colour.r, MAX(colour.g, colour.b)), low = MIN(colour.r, MIN(colour.g, colour.b)),
        k = 0;
    double hue =
        fmod(360 + atan2(sqrt(3) * (colour.g - colour.b), 2 * colour.r - colour.g - colour.b) *
                       180 / G_PI,
             360);
    if (high - low < 30)
        return high < 64 ? _("Black") : low > 232 ? _("White") : _("Grey");
    while (hues[k].degrees < hue)
        k++;
    return k == 1 && high < 170 ? _("Brown") : _(hues[k].name);
}

static BtNode *shape_of(const BtTraceLayer *layer, BtAffine map)
{
    char hex[BT_COLOUR_HEX_SIZE];
    BtProps props = bt_props_default();
    BtColour colour = colour_of(layer->colour);
    props.style.stroke = props.style.fill = bt_paint_of(colour);
    props.style.fill.on = layer->width == 0;
    props.style.stroke.on = layer->width > 0;
    if (layer->width > 0)
        props.style.pen.width = layer->width * sqrt(fabs(bt_affine_determinant(map)));
    BtNode *shape = bt_shape_new(&props);
    g_autofree char *name = g_strjoin(" ", name_of(colour), bt_colour_format(colour, hex), NULL);
    bt_node_set_name(shape, name);
    for (guint i = 0; i < layer->curves->len; i++) {
        BtCurve *curve = bt_curve_copy(layer->curves->pdata[i]);
        bt_curve_transform(curve, map);
        bt_shape_add_curve(shape, curve);
    }
    return shape;
}

int bt_drawing_add_traced(BtDrawing *self, int group, const GArray *layers, BtAffine map)
{
    int id = BT_NO_NODE;
    if (layers->len > 1) {
        BtNode *node = bt_node_new(BT_GROUP, NULL);
        bt_node_set_name(node, _("Traced Image"));
        group = bt_drawing_add(self, group, node);
    }
    for (guint i = 0; i < layers->len; i++)
        id = bt_drawing_add(self, group, shape_of(&g_array_index(layers, BtTraceLayer, i), map));
    return layers->len > 1 ? group : id;
}
