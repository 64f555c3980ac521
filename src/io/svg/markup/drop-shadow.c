/* An feDropShadow is its input over a blurred, shifted and tinted copy of it. Filter Effects 1
 * defines it by those steps. */
#include "io/svg/markup/private.h"
#include "render/svg/attributes.h"

#define INPUT BT_ID_PREFIX "shadow-input"
#define SHAPE BT_ID_PREFIX "shadow-shape"
/* Of the blur and of the shift along each axis. */
#define DEFAULT_SIZE "2"

static void copy_attribute(GString *text, const BtXmlNode *node, const char *name,
                           const char *otherwise)
{
    const char *value = bt_xml_get(node, name) ? bt_xml_get(node, name) : otherwise;
    if (value)
        bt_append_attribute(text, name, value);
}

static void copy_property(GString *text, const char *const *values, BtCssProperty property)
{
    if (values[property])
        bt_append_attribute(text, bt_css_property_name(property), values[property]);
}

static void open_step(GString *text, const char *start, const char *const *values)
{
    g_string_append(text, start);
    copy_property(text, values, BT_CSS_COLOR_INTERPOLATION_FILTERS);
}

char *bt_substitute_drop_shadow(const BtXmlNode *node, const char *const *values)
{
    static const char *const of_the_whole[] = {"x", "y", "width", "height", "result"};
    const char *input = bt_xml_get(node, "in");
    GString *text = g_string_new("<filter");
    copy_attribute(text, node->parent, "primitiveUnits", NULL);
    if (input)
        bt_append_attribute(text, "result", input);
    /* The input is needed twice, so this step gives it a name. */
    g_string_append(text, "><feOffset result=\"" INPUT "\"");
    if (input)
        bt_append_respelled(text, node, "in", input, NULL, BT_ALONG_X);
    open_step(text, "/><feGaussianBlur", values);
    copy_attribute(text, node, "stdDeviation", DEFAULT_SIZE);
    g_string_append(text, "/><feOffset result=\"" SHAPE "\"");
    copy_attribute(text, node, "dx", DEFAULT_SIZE);
    copy_attribute(text, node, "dy", DEFAULT_SIZE);
    g_string_append(text, "/><feFlood");
    copy_property(text, values, BT_CSS_COLOR);
    copy_property(text, values, BT_CSS_FLOOD_COLOR);
    copy_property(text, values, BT_CSS_FLOOD_OPACITY);
    open_step(text, "/><feComposite operator=\"in\" in2=\"" SHAPE "\"", values);
    open_step(text, "/><feMerge", values);
    for (guint i = 0; i < G_N_ELEMENTS(of_the_whole); i++)
        copy_attribute(text, node, of_the_whole[i], NULL);
    g_string_append(text, "><feMergeNode/><feMergeNode in=\"" INPUT "\"/></feMerge></filter>");
    return g_string_free(text, FALSE);
}
