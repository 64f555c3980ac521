/* Clips: clipPath elements, CSS's basic shapes, and the frames of inner viewports. */
#include "io/svg/css/basic-shape.h"
#include "io/svg/css/syntax.h"
#include "io/svg/reader.h"

/* Adds a clip to any that the node has. */
static void add_clip(BtDrawing *drawing, int id, int clip)
{
    while (bt_drawing_node(drawing, id)->clip != BT_NO_NODE)
        id = bt_drawing_node(drawing, id)->clip;
    bt_drawing_set_clip(drawing, id, clip);
}

/* Cuts a node to the curves that a builder has made. */
static bool clip_to_curves(BtSvgReader *self, const BtSvgScope *scope, int id, BtBuilder *builder,
                           bool even_odd)
{
    BtSvgScope own = *scope;
    own.group = BT_NO_NODE;
    own.cloned = own.in_clip = true;
    own.style = bt_svg_style_initial();
    own.style.spelled[BT_CSS_CLIP_RULE] = even_odd ? "evenodd" : NULL;
    own.group = bt_svg_add(self, &own, bt_node_new(BT_GROUP, NULL));
    if (own.group == BT_SVG_FAILED)
        return false;
    add_clip(self->reading.drawing, id, own.group);
    if (bt_builder_finish(builder)->len == 0)
        return true;
    BtNode *shape = bt_shape_new(NULL);
    g_ptr_array_extend_and_steal(bt_shape_edit_curves(shape), g_steal_pointer(&builder->curves));
    shape->props.style = bt_svg_read_style(self, &own);
    return bt_svg_add(self, &own, shape) != BT_SVG_FAILED;
}

bool bt_svg_clip_to_frame(BtSvgReader *self, const BtSvgScope *scope, int id, BtBox frame)
{
    g_auto(BtBuilder) builder;
    bt_builder_init(&builder, scope->map);
    bt_svg_build_rect(&builder, bt_box_origin(frame), bt_box_size(frame), bt_vec(0, 0));
    return clip_to_curves(self, scope, id, &builder, false);
}

/* The value has a shape, the box that the shape is laid in, or both. */
static bool read_basic_shape(BtSvgReader *self, const BtSvgScope *scope, const char *value, int id)
{
    g_auto(GStrv) words = bt_css_split(value, BT_CSS_BLANKS);
    const char *shape = "inset(0)", *which = scope->node->parent ? "stroke-box" : "view-box";
    for (char **word = words; *word; word++)
        *(g_str_has_suffix(*word, "-box") ? &which : &shape) = *word;
    BtBox box = bt_svg_reference_box(self, scope, which);
    BtSvgMetrics metrics = scope->style.metrics;
    metrics.viewport = bt_box_size(box);
    bool even_odd;
    g_auto(BtBuilder) builder;
    bt_builder_init(&builder, bt_affine_then(bt_affine_translate(bt_box_origin(box)), scope->map));
    if (bt_css_build_basic_shape(&builder, shape, &metrics, &even_odd))
        return clip_to_curves(self, scope, id, &builder, even_odd);
    bt_svg_losses(self, scope)[BT_LOSS_CLIP]++;
    return true;
}

static bool read_clip(BtSvgReader *self, const BtSvgScope *scope, const BtSvgScope *user, int id);

/* `user` is the element whose user space and box it takes. */
static int read_clip_path(BtSvgReader *self, BtXmlNode *element, const BtSvgScope *user, int depth)
{
    BtSvgScope outer = {.node = element->parent,
                        .style = bt_svg_style_in_place(self->xml, self->css, element->parent,
                                                       user->style.metrics.viewport),
                        .map = user->map,
                        .group = BT_NO_NODE,
                        .depth = depth,
                        .hidden = user->hidden,
                        .in_clip = true},
               scope;
    bt_svg_enter(self, element, &outer, &scope);
    if (g_strcmp0(bt_xml_get(element, "clipPathUnits"), "objectBoundingBox") == 0)
        scope.map = bt_affine_then(bt_affine_onto(bt_svg_measure(self, user, false)), scope.map);
    bool flat = !bt_matrix_in_range(scope.map);
    scope.map = flat ? user->map : scope.map;
    int clip = bt_svg_add(self, &scope, bt_node_new(BT_GROUP, NULL));
    scope.group = clip;
    for (BtXmlNode *child = element->first_child; child && !flat && clip != BT_SVG_FAILED;
         child = child->next) {
        bool counts =
            bt_svg_draws(child) &&
            !bt_xml_is_one_of(child, (const char *[]){"g", "a", "switch", "svg", "image", NULL});
        if (counts && !child->active && bt_svg_walk(self, child, &scope) == BT_SVG_FAILED)
            return BT_SVG_FAILED;
    }
    return clip == BT_SVG_FAILED || read_clip(self, &scope, user, clip) ? clip : BT_SVG_FAILED;
}

static bool has_foreign_member(const BtDrawing *drawing, int clip)
{
    g_autoptr(GArray) ids = bt_drawing_list(drawing, clip, BT_LIST_EVERYTHING);
    BT_IDS_FOREACH (id, ids)
        if (bt_node_is_foreign(bt_drawing_node(drawing, *id)))
            return true;
    return false;
}

static bool read_clip(BtSvgReader *self, const BtSvgScope *scope, const BtSvgScope *user, int id)
{
    const char *value = scope->values[BT_CSS_CLIP_PATH];
    if (!value || g_str_equal(value, "none") || self->measuring)
        return true;
    if (g_ascii_strncasecmp(value, "url(", 4) != 0)
        return read_basic_shape(self, user, value, id);
    BtXmlNode *element = bt_xml_resolve(self->xml, value);
    BtDrawing *drawing = self->reading.drawing;
    if (!element || !bt_xml_is(element, "clipPath") || element->active)
        return true;
    element->active = true;
    int clip = scope->depth < BT_MAX_NESTING ? read_clip_path(self, element, user, scope->depth)
                                             : BT_NO_NODE;
    element->active = false;
    if (clip < 0)
        return clip != BT_SVG_FAILED;
    if (has_foreign_member(drawing, clip))
        bt_node_edit_props(bt_drawing_edit_node(drawing, id))->effects[BT_EFFECT_CLIP] =
            bt_svg_capture(self, scope, value, "clipPath");
    else
        add_clip(drawing, id, clip);
    return true;
}

bool bt_svg_read_clip(BtSvgReader *self, const BtSvgScope *scope, int id)
{
    return read_clip(self, scope, scope, id);
}
