/* Decides what to change in one element, by comparing its node with the node that it reads as.
 *
 * The same code serves for the first patches, where the reading is of the unedited source, and for
 * each check, where it is of the latest text. A patch_ function gives false when it has no remedy
 * left for a difference, and the element is then written afresh. */
#include "io/svg/rewrite/private.h"
#include "io/svg/rewrite/text.h"
#include "io/svg/stored.h"
#include "io/svg/svg.h"

/* How far the rounding of written transforms may move an origin, as a share of the tolerance. */
#define TRANSFORM_SLACK 0.05
/* How far it may turn an element, in radians. */
#define ROUNDED_TURN 1e-7

/* A node of the drawing, `ours`, and the node of `reading` that its element gives, `theirs`. */
typedef struct {
    BtRewriter *rewriter;
    BtPlan *plan;
    const BtSvgReading *reading;
    BtCompared ours, theirs;
} Pair;

/* Whether the source's element has this name and is still in use. */
static bool is_element(const Pair *self, const char *name)
{
    return !self->plan->fresh && bt_source_is(self->rewriter->source, self->plan->element, name);
}

/* Sets a property, or sets it more strongly if it has been tried. False if there is no stronger
 * way. */
static bool set_property(Pair *self, const char *name, const char *value, GPtrArray *defs,
                         BtSetting least)
{
    const BtPatch *old = bt_plan_find(self->plan, name);
    BtSetting setting = old ? old->setting : least;
    if (old && bt_same_value(old->value, value))
        setting++;
    /* What a clone's original or a text's spans set for themselves, no importance can change. */
    bool has_parts = is_element(self, "use") || is_element(self, "text");
    if (setting > (has_parts ? BT_SET_STYLE : BT_SET_IMPORTANT))
        return false;
    bt_plan_set(self->plan, name, value, setting);
    bt_plan_find(self->plan, name)->defs = defs ? g_ptr_array_ref(defs) : NULL;
    self->rewriter->changed = true;
    return true;
}

/* Whether a transform that Batten wrote has held. It cannot be expected to read back digit for
 * digit, since it was rounded in another space if the element is a clone or lies in a viewport. */
static bool is_rounded_transform(const Pair *self)
{
    BtAffine ours = self->ours.space,
             theirs = bt_affine_then(
                 bt_affine_then(self->theirs.space, bt_affine_invert(self->theirs.parent_space)),
                 self->ours.parent_space);
    double shift = hypot(ours.e - theirs.e, ours.f - theirs.f);
    ours.e = ours.f = theirs.e = theirs.f = 0;
    g_autofree char *a = bt_svg_format_transform(ours), *b = bt_svg_format_transform(theirs);
    return (self->plan->fresh || bt_plan_find(self->plan, "transform")) && bt_same_value(a, b) &&
           shift <= TRANSFORM_SLACK * self->rewriter->writer.fitting.tolerance;
}

/* An element's transform is only one factor of its node's matrix. A viewport around it adds
 * `between`, and a clone's position and original add `inner`; both are divided out. */
static bool patch_transform(Pair *self)
{
    if (is_rounded_transform(self))
        return true;
    const BtSvgOrigin *origin = bt_svg_origin(self->reading, self->theirs.id);
    BtAffine local = bt_affine_then(self->ours.space, bt_affine_invert(self->ours.parent_space)),
             between = bt_affine_then(origin->base, bt_affine_invert(self->theirs.parent_space)),
             inner = self->plan->rename ? BT_AFFINE_IDENTITY : origin->inner;
    g_autofree char *value = bt_svg_format_transform(
        bt_affine_then(bt_affine_then(bt_affine_invert(inner), local), bt_affine_invert(between)));
    /* SVG 1.1 gives an inner svg no transform. */
    if (is_element(self, "svg") || !set_property(self, "transform", value, NULL, BT_SET_PROPERTY))
        return false;
    /* A sheet that sets the transform may also say what it turns about. */
    BtSetting setting = bt_plan_find(self->plan, "transform")->setting;
    if (setting > BT_SET_PROPERTY) {
        bt_plan_set(self->plan, "transform-origin", "0 0", setting);
        bt_plan_set(self->plan, "transform-box", "view-box", setting);
    }
    return true;
}

/* Edits the gradient that the element refers to. That is tried only before the first check. */
static bool patch_paint_in_place(Pair *self, BtSvgAttribute attribute)
{
    const BtStyle *ours = &bt_compared_node(&self->ours)->props.style,
                  *theirs = &bt_compared_node(&self->theirs)->props.style;
    BtPaint wanted = attribute == BT_SVG_FILL ? ours->fill : ours->stroke,
            present = attribute == BT_SVG_FILL ? theirs->fill : theirs->stroke;
    bool done = self->reading == self->rewriter->original && wanted.on &&
                bt_rewriter_patch_gradient(self->rewriter, wanted.gradient, present.gradient);
    self->rewriter->changed |= done;
    return done;
}

static bool patch_attribute(Pair *self, const BtSvgDescription *ours, BtSvgAttribute attribute)
{
    if (attribute == BT_SVG_TRANSFORM)
        return self->plan->id == BT_ROOT || patch_transform(self);
    if ((attribute == BT_SVG_FILL || attribute == BT_SVG_STROKE) &&
        patch_paint_in_place(self, attribute))
        return true;
    if (attribute == BT_SVG_DISPLAY && bt_svg_origin(self->reading, self->theirs.id)->invisible)
        return set_property(self, "visibility", "visible", NULL, BT_SET_PROPERTY);
    return set_property(self, bt_svg_attribute_name(attribute), ours->values[attribute],
                        ours->defs[attribute],
                        bt_svg_is_only_css(attribute) ? BT_SET_STYLE : BT_SET_PROPERTY);
}

/* Shielding adds styles to a pattern, a mask or the like, which then reads back as other markup
 * with the same look. */
static bool is_shielded_markup(const Pair *self, const BtSvgDescription *ours,
                               const BtSvgDescription *theirs, BtSvgAttribute attribute)
{
    const BtStyle *style = &bt_compared_node(&self->ours)->props.style;
    const GPtrArray *a = ours->defs[attribute], *b = theirs->defs[attribute];
    bool is_gradient = (attribute == BT_SVG_FILL && style->fill.gradient) ||
                       (attribute == BT_SVG_STROKE && style->stroke.gradient);
    return self->rewriter->shielded && self->plan->fresh && !is_gradient && a && b &&
           a->len == b->len;
}

/* Version 2 of the .batten format kept some clips as markup, which cannot be edited, where reading
 * gives nodes. */
static bool is_old_clip(const Pair *self)
{
    const BtNode *ours = bt_compared_node(&self->ours);
    return ours->props.effects[BT_EFFECT_CLIP] && ours->clip == BT_NO_NODE &&
           bt_compared_node(&self->theirs)->clip != BT_NO_NODE;
}

/* A clip that is a node is not in the description, and patch_clip() has dealt with it. */
static bool is_settled_clip(const Pair *self, const BtSvgDescription *ours,
                            BtSvgAttribute attribute)
{
    return attribute == BT_SVG_CLIP_PATH && (self->plan->clip_replaced || is_old_clip(self) ||
                                             (self->plan->fresh && ours->defs[attribute]));
}

/* From the fill to the paint order. */
static bool is_paint(BtSvgAttribute attribute)
{
    return attribute >= BT_SVG_FILL && attribute <= BT_SVG_PAINT_ORDER;
}

/* Reading gives a text as a whole what all its letters share. An edit can leave only letters that
 * override the text's own style, and a check must not expect that style back. */
static BtSvgDescription describe(const Pair *self, const BtCompared *side)
{
    BtNode node = *bt_compared_node(side);
    if (!node.props.text || self->reading == self->rewriter->original)
        return bt_compared_describe(side);
    BtText text = *node.props.text;
    bt_text_find_shared(&bt_compared_node(side)->props, &text.spec, &node.props.style);
    node.props.text = &text;
    return bt_svg_describe(&node, &(BtSvgContext){side->space, side->parent_space,
                                                  1 / side->drawing->page.unit->pixels,
                                                  side->in_clip, false});
}

static bool patch_attributes(Pair *self, bool with_paints)
{
    g_auto(BtSvgDescription) ours = describe(self, &self->ours),
                             theirs = describe(self, &self->theirs);
    for (BtSvgAttribute i = 0; i < BT_SVG_N_ATTRIBUTES; i++) {
        if ((is_paint(i) && !with_paints) || bt_same_attribute(&ours, &theirs, i) ||
            is_settled_clip(self, &ours, i) || patch_attribute(self, &ours, i) ||
            is_shielded_markup(self, &ours, &theirs, i))
            continue;
        g_debug("node %d: %s reads as '%s', not '%s'", self->plan->id, bt_svg_attribute_name(i),
                theirs.values[i], ours.values[i]);
        return false;
    }
    return true;
}

/* Sets an attribute that is not a property, and so has no stronger form. Gives false if it has been
 * tried. */
static bool set_once(Pair *self, const char *name, const char *value)
{
    if (bt_plan_find(self->plan, name))
        return false;
    bt_plan_set(self->plan, name, value, BT_SET_ATTRIBUTE);
    self->rewriter->changed = true;
    return true;
}

static bool has_attribute(const BtSource *source, int element, const char *name)
{
    return element && bt_tag_has(bt_source_tag(source, element), name);
}

/* The name, the lock and being a layer. None of them shows in the picture. */
static bool patch_labels(Pair *self)
{
    const BtProps *ours = &bt_compared_node(&self->ours)->props,
                  *theirs = &bt_compared_node(&self->theirs)->props;
    const BtSource *source = self->rewriter->source;
    if (g_strcmp0(ours->name, theirs->name) != 0)
        set_once(self,
                 has_attribute(source, self->plan->element, "inkscape:label") ? "inkscape:label"
                                                                              : "data-name",
                 ours->name ? ours->name : "");
    if (ours->layer != theirs->layer &&
        set_once(self, "inkscape:groupmode", ours->layer ? "layer" : NULL) && ours->layer &&
        !has_attribute(source, 1, "xmlns:inkscape"))
        set_once(self, "xmlns:inkscape", BT_INKSCAPE_NAMESPACE);
    if (ours->locked == theirs->locked)
        return true;
    set_once(self, "sodipodi:insensitive", NULL);
    return set_once(self, "batten:locked", ours->locked ? "true" : NULL);
}

/* Gives the element new path data, and takes away the attributes that described its old shape.
 * Those include Inkscape's, which would draw its stars, arcs and path effects again from them. */
static void redraw_as_path(Pair *self)
{
    static const char *const geometry[] = {"x",  "y", "width", "height", "rx", "ry", "cx",
                                           "cy", "r", "x1",    "y1",     "x2", "y2", "points"};
    BtSvgWriter *writer = &self->rewriter->writer;
    const BtNode *shape = bt_compared_node(&self->ours), *old = bt_compared_node(&self->theirs);
    g_autofree char *data = bt_svg_path_data(writer, shape, self->ours.space),
                    *json = bt_svg_editing_data(writer, shape, self->ours.space, data),
                    *digest = json ? bt_svg_digest(data) : NULL;
    bool same_nodes = shape->curves->len == old->curves->len && !json,
         path = is_element(self, "path");
    for (int i = 0; same_nodes && i < bt_shape_n_curves(shape); i++)
        same_nodes = bt_shape_curve(shape, i)->n_points == bt_shape_curve(old, i)->n_points;
    self->plan->rename = path ? NULL : "path";
    set_once(self, "d", data);
    set_once(self, "batten:digest", digest);
    set_once(self, "batten:shape", json);
    for (guint i = 0; !path && i < G_N_ELEMENTS(geometry); i++)
        set_once(self, geometry[i], NULL);
    set_once(self, "sodipodi:type", NULL);
    set_once(self, "inkscape:original-d", NULL);
    set_once(self, "inkscape:path-effect", NULL);
    if (!same_nodes)
        set_once(self, "sodipodi:nodetypes", NULL);
}

static void reword(Pair *self, const char *words)
{
    const BtSource *source = self->rewriter->source;
    const BtElementSpan *span = bt_source_span(source, self->plan->element);
    self->plan->content =
        bt_xml_reword(source->text + span->content, span->content_end - span->content, words);
    self->rewriter->changed = true;
}

/* The second try keeps blanks, for words whose spaces would collapse. */
static bool patch_text(Pair *self)
{
    BtPlan *plan = self->plan;
    const BtProps *theirs = &bt_compared_node(&self->theirs)->props;
    if (plan->redrawn && theirs->text &&
        bt_same_letters(&bt_compared_node(&self->ours)->props, theirs))
        return true;
    if (plan->blanks_kept || !is_element(self, "text"))
        return false;
    plan->blanks_kept = plan->redrawn;
    plan->redrawn = self->rewriter->changed = true;
    return bt_rewriter_reword(self->rewriter, plan);
}

/* Curves that have been written are rounded or fitted, so after that only their bounds are
 * compared. That is enough to notice a sheet that overrides the geometry. */
static bool patch_content(Pair *self)
{
    const BtNode *node = bt_compared_node(&self->ours);
    BtPlan *plan = self->plan;
    if (plan->fresh || bt_same_content(&self->ours, &self->theirs))
        return true;
    if (node->props.text)
        return patch_text(self);
    /* A result that is not worked out yet can only have come from the editing data just written. */
    if (plan->redrawn && bt_compared_node(&self->theirs)->outdated)
        return true;
    if (plan->redrawn)
        return node->kind == BT_SHAPE &&
               bt_same_bounds(&self->ours, &self->theirs,
                              2 * self->rewriter->writer.fitting.tolerance);
    plan->redrawn = true;
    g_autofree char *words = node->props.markup ? bt_markup_words(node->props.markup) : NULL;
    if (node->kind == BT_SHAPE && !is_element(self, "use") && !is_element(self, "g"))
        redraw_as_path(self);
    else if (words && is_element(self, "text"))
        reword(self, words);
    else
        return false;
    return true;
}

/* Whether the clip still has the members that its element has, and nothing else uses it. */
static bool can_patch_clip_in_place(const Pair *self)
{
    const BtRewriter *rewriter = self->rewriter;
    int first = bt_compared_node(&self->ours)->clip, second = bt_compared_node(&self->theirs)->clip;
    if (first == BT_NO_NODE || second == BT_NO_NODE)
        return false;
    const BtNode *ours = bt_drawing_node(self->ours.drawing, first),
                 *theirs = bt_drawing_node(self->theirs.drawing, second);
    int element = ours->props.element;
    g_autofree char *a = bt_svg_format_transform(
                        bt_affine_then(ours->props.matrix, bt_affine_invert(self->ours.space))),
                    *b = bt_svg_format_transform(
                        bt_affine_then(theirs->props.matrix, bt_affine_invert(self->theirs.space)));
    if (!bt_same_value(a, b) || bt_node_n_members(ours) != bt_node_n_members(theirs) ||
        ours->clip != BT_NO_NODE || theirs->clip != BT_NO_NODE)
        return false;
    if (self->reading != rewriter->original)
        return self->plan->clip_in_place;
    if (!element || element != theirs->props.element || rewriter->users[element] != 1 ||
        bt_source_count_mentions(rewriter->source, element) != 1)
        return false;
    for (int i = 0; i < bt_node_n_members(ours); i++) {
        const BtNode *member = bt_drawing_node(self->ours.drawing, bt_node_member(ours, i)),
                     *old = bt_drawing_node(self->theirs.drawing, bt_node_member(theirs, i));
        if (member->kind != old->kind || member->kind == BT_GROUP ||
            member->props.element != old->props.element || rewriter->by_element[old->props.element])
            return false;
    }
    return true;
}

static void patch_clip_in_place(Pair *self)
{
    const BtNode *ours = bt_drawing_node(self->ours.drawing, bt_compared_node(&self->ours)->clip),
                 *theirs =
                     bt_drawing_node(self->theirs.drawing, bt_compared_node(&self->theirs)->clip);
    for (int i = 0; i < bt_node_n_members(ours); i++) {
        int id = bt_node_member(ours, i);
        const BtProps *props = &bt_drawing_node(self->ours.drawing, id)->props;
        BtPlan *plan = self->plan->clip_in_place ? bt_plan_of(self->rewriter, id)
                                                 : bt_plan_new(self->rewriter, id, props->element);
        plan->in_clip = true;
        plan->space = props->matrix;
        bt_rewriter_patch(self->rewriter, plan, self->reading, bt_node_member(theirs, i));
    }
    self->plan->clip_in_place = true;
}

/* The check of a clip that Batten wrote, whose curves are rounded. It may read back as markup, if
 * it has text in it. While the element is still turned the wrong way, there is no telling. */
static bool same_clip_bounds(const Pair *self)
{
    int ours = bt_compared_node(&self->ours)->clip, theirs = bt_compared_node(&self->theirs)->clip;
    if (ours == BT_NO_NODE || theirs == BT_NO_NODE)
        return ours == theirs || (ours != BT_NO_NODE &&
                                  bt_compared_node(&self->theirs)->props.effects[BT_EFFECT_CLIP]);
    /* A slow live effect is not worked out just for this check, so its bounds say nothing. */
    if (bt_drawing_node(self->theirs.drawing, theirs)->outdated)
        return true;
    BtAffine map = bt_affine_then(bt_affine_invert(self->theirs.space), self->ours.space);
    if (fabs(map.b) + fabs(map.c) > ROUNDED_TURN * bt_affine_max_scale(map))
        return true;
    BtBox a = bt_drawing_bounds(self->ours.drawing, ours),
          b = bt_affine_box(map, bt_drawing_bounds(self->theirs.drawing, theirs));
    double slack = 4 * self->rewriter->writer.fitting.tolerance;
    return bt_box_is_empty(a) || bt_box_is_empty(b) ||
           (bt_box_encloses(bt_box_grow(a, slack), b) && bt_box_encloses(bt_box_grow(b, slack), a));
}

/* Edits the clip's own elements if possible, and else refers to a new clip. */
static bool patch_clip(Pair *self)
{
    BtPlan *plan = self->plan;
    bool written = plan->fresh || plan->clip_replaced;
    if (is_old_clip(self) || (written && same_clip_bounds(self)))
        return true;
    if (!written && !plan->clip_in_place && bt_same_clips(&self->ours, &self->theirs))
        return true;
    if (!written && can_patch_clip_in_place(self)) {
        patch_clip_in_place(self);
        return true;
    }
    g_auto(BtSvgDescription) ours = bt_compared_describe(&self->ours);
    bt_svg_describe_clip(&self->rewriter->writer, bt_compared_node(&self->ours), self->ours.space,
                         &ours);
    plan->clip_replaced = true;
    return !is_element(self, "svg") && !is_element(self, "use") &&
           patch_attribute(self, &ours, BT_SVG_CLIP_PATH);
}

/* Such a shape is written as a group of filled paths, whose paints and curves cannot be patched. */
static bool is_outlined(const BtNode *node)
{
    return bt_style_strokes(&node->props.style) && bt_shape_varies_width(node);
}

static bool same_paints(const Pair *self)
{
    g_auto(BtSvgDescription) ours = bt_compared_describe(&self->ours),
                             theirs = bt_compared_describe(&self->theirs);
    for (BtSvgAttribute i = 0; i < BT_SVG_N_ATTRIBUTES; i++)
        if (is_paint(i) && !bt_same_attribute(&ours, &theirs, i))
            return false;
    return true;
}

static bool patch_all(Pair *self)
{
    const BtNode *ours = bt_compared_node(&self->ours), *theirs = bt_compared_node(&self->theirs);
    /* Only the writer can give an element another kind, or new outlines. What it wrote inside the
     * element is shielded, but the element's own place, opacity and clip must still be checked. */
    bool outlined = is_outlined(ours) || (is_outlined(theirs) && is_element(self, "g"));
    bool unpatchable = ours->kind != theirs->kind || (outlined && !self->ours.in_clip);
    if (unpatchable && !self->plan->fresh &&
        (ours->kind != theirs->kind || !same_paints(self) ||
         !bt_same_content(&self->ours, &self->theirs)))
        return false;
    if (bt_plan_is_clone(self->rewriter, self->plan) &&
        !bt_same_members(&self->ours, &self->theirs))
        return false;
    return patch_content(self) && patch_clip(self) && patch_attributes(self, !unpatchable) &&
           patch_labels(self);
}

void bt_rewriter_patch(BtRewriter *self, BtPlan *plan, const BtSvgReading *reading, int id)
{
    const BtDrawing *ours = self->drawing, *theirs = reading->drawing;
    const BtNode *node = bt_drawing_node(ours, plan->id), *other = bt_drawing_node(theirs, id);
    int parent = bt_drawing_parent(ours, plan->id), other_parent = bt_drawing_parent(theirs, id);
    Pair pair = {self,
                 plan,
                 reading,
                 {ours, plan->id, plan->space, plan->space, plan->in_clip},
                 {theirs, id, other->props.matrix, other->props.matrix, plan->in_clip}};
    if (plan->id != BT_ROOT) {
        pair.ours.parent_space = plan->in_clip ? bt_drawing_node(ours, parent)->props.matrix
                                               : bt_plan_of(self, parent)->space;
        pair.theirs.parent_space = bt_drawing_node(theirs, other_parent)->props.matrix;
    }
    /* Most nodes are exactly as they were read, and this spares describing them. */
    bool untouched = bt_affine_equal(pair.ours.parent_space, pair.theirs.parent_space) &&
                     bt_affine_equal(plan->space, other->props.matrix) &&
                     bt_node_equal(node, other) &&
                     bt_subtrees_equal(ours, node->clip, theirs, other->clip) &&
                     (!node->members || !(bt_plan_is_clone(self, plan) || node->props.boolean) ||
                      bt_subtrees_equal(ours, plan->id, theirs, id));
    if (untouched || patch_all(&pair))
        return;
    g_debug("node %d: %s", plan->id,
            plan->fresh ? "wrong even when written afresh" : "written afresh");
    bt_rewriter_write_afresh(self, plan);
}
