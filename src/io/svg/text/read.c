/* Text elements as nodes. Only a text past the limits is left to librsvg. */
#include "io/svg/reader.h"
#include "io/svg/text/notes.h"

typedef struct {
    BtSvgReader *reader;
    const BtSvgScope *scope;
} Context;

static BtStyle read_style(BtXmlNode *element, const BtSvgStyle *style, void *data)
{
    const Context *context = data;
    BtSvgScope scope = *context->scope;
    scope.node = element;
    scope.style = *style;
    scope.map = BT_AFFINE_IDENTITY;
    return bt_svg_read_style(context->reader, &scope);
}

int bt_svg_read_text(BtSvgReader *self, const BtSvgScope *scope)
{
    BtSvgTextSource source = {self->xml, self->css, self->capture, read_style,
                              &(Context){self, scope}};
    g_auto(BtSvgText) parsed = bt_svg_parse_text(&source, scope->node, &scope->style);
    self->work += parsed.work;
    if (!scope->hidden && !parsed.hidden)
        bt_text_notes_add(bt_capture_text_notes(self->capture), &parsed);
    if (parsed.gaps & BT_TEXT_GAP_TOO_LONG)
        return bt_svg_read_markup(self, scope);
    if (!parsed.text)
        return BT_NO_NODE;
    BtProps props = bt_props_default();
    BtSvgScope own = *scope;
    props.text = parsed.text;
    props.style = parsed.style;
    props.style.crisp = false;
    props.style.unscaled = props.style.stroke.on && g_strcmp0(scope->values[BT_CSS_VECTOR_EFFECT],
                                                              "non-scaling-stroke") == 0;
    if (!props.style.unscaled)
        bt_style_scale(&props.style, bt_affine_mean_scale(scope->map));
    own.style.spelled[BT_CSS_VISIBILITY] = parsed.hidden ? "hidden" : NULL;
    return bt_svg_add(self, &own, bt_node_new(BT_TEXT, &props));
}
