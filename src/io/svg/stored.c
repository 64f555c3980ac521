#include "io/svg/stored.h"

#include "curve/measure/distance.h"
#include "doc/live.h"
#include "doc/transform.h"
#include "io/batten/batten.h"
#include "io/svg/geometry.h"
#include "io/svg/reader.h"
#include "io/svg/svg.h"
#include "render/svg/path-data.h"

/* Leaves room for the other program's rounding. */
#define TOLERANCE_SLACK 1.25

/* The relative error of a few nested transforms, each written with nine digits. */
#define ROUNDED_TRANSFORM 1e-7

#define DIGEST_LENGTH 12

char *bt_svg_digest(const char *data)
{
    g_autofree char *digest = g_compute_checksum_for_string(G_CHECKSUM_MD5, data, -1);
    return g_strndup(digest, DIGEST_LENGTH);
}

/* A transform in a file is rounded, which would leave a trace of a turn in a map that has none. A
 * mirror would not survive that. */
static BtAffine without_rounding(BtAffine map)
{
    double noise = ROUNDED_TRANSFORM * bt_affine_max_scale(map);
    if (fabs(map.b) + fabs(map.c) < noise)
        map.b = map.c = 0;
    else if (fabs(map.a) + fabs(map.d) < noise)
        map.a = map.d = 0;
    return map;
}

/* The data's own matrix takes the element's user space to the data's coordinates. */
static BtDrawing *parse_stored(const BtXmlNode *node, BtAffine map)
{
    const char *text = bt_xml_get(node, "batten:shape");
    BtDrawing *lone = text ? bt_batten_parse_shape(text, NULL) : NULL;
    BtAffine matrix = lone ? bt_drawing_node(lone, BT_LONE_SHAPE)->props.matrix : map;
    for (int id = 0; lone && !bt_affine_is_near(matrix, map) && id < bt_drawing_n_ids(lone); id++)
        bt_node_carry(bt_drawing_edit_node(lone, id),
                      without_rounding(bt_affine_then(bt_affine_invert(matrix), map)));
    return lone;
}

static bool has_digest(const BtXmlNode *node, const char *data)
{
    g_autofree char *digest = bt_svg_digest(data);
    return g_strcmp0(digest, bt_xml_get(node, "batten:digest")) == 0;
}

static bool looks_like(BtDrawing *lone, const char *data, BtAffine map, double tolerance)
{
    if (!bt_drawing_check(lone, NULL))
        return false;
    g_auto(BtBuilder) builder;
    bt_builder_init(&builder, map);
    bt_drawing_solve(lone);
    bt_drawing_finish(lone, NULL, NULL);
    const BtNode *shape = bt_drawing_node(lone, BT_LONE_SHAPE);
    if (!bt_svg_build_path(&builder, data) || bt_builder_finish(&builder)->len != shape->drawn->len)
        return false;
    for (int i = 0; i < bt_shape_n_drawn(shape); i++) {
        const BtCurve *stored = bt_shape_drawn(shape, i);
        BtCurve *visible = builder.curves->pdata[i];
        if (visible->settings.closed != stored->settings.closed ||
            !bt_curve_check(visible, NULL, NULL))
            return false;
        bt_curve_solve(visible);
        double size = bt_vec_magnitude(bt_box_size(
            bt_box_union(bt_box_tree_bounds(&visible->tree), bt_box_tree_bounds(&stored->tree))));
        double precision = MAX(tolerance / 10, 1e-7 * size);
        if (bt_vec_distance(bt_curve_eval(stored, 0).p, visible->points[0].pos) > tolerance ||
            bt_curve_distance(stored, visible, precision, tolerance + precision) >
                tolerance + precision)
            return false;
    }
    return true;
}

BtDrawing *bt_svg_stored_path(const BtXmlNode *path, BtAffine map, double tolerance)
{
    const char *data = bt_xml_get(path, "d");
    g_autoptr(BtDrawing) shape = data ? parse_stored(path, map) : NULL;
    return shape && (has_digest(path, data) ||
                     looks_like(shape, data, map,
                                TOLERANCE_SLACK * tolerance * fmax(bt_affine_max_scale(map), 1)))
               ? g_steal_pointer(&shape)
               : NULL;
}

BtDrawing *bt_svg_stored_outline(const BtXmlNode *group, BtAffine map)
{
    if (!bt_xml_get(group, "batten:shape"))
        return NULL;
    g_autoptr(GString) data = g_string_new(NULL);
    for (const BtXmlNode *child = group->first_child; child; child = child->next) {
        if (bt_xml_is(child, "path") && bt_xml_get(child, "d") && !bt_xml_get(child, "transform"))
            g_string_append(data, bt_xml_get(child, "d"));
        else if (bt_svg_draws(child))
            return NULL;
    }
    /* The data is empty for a curve of one point. */
    return group->first_child && has_digest(group, data->str) ? parse_stored(group, map) : NULL;
}

int bt_svg_parse_operand_key(const char *text)
{
    guint64 key = 0;
    g_ascii_string_to_unsigned(text, 10, 1, G_MAXINT, &key, NULL);
    return (int)key;
}

static void index_operands(const BtXmlNode *parent, GHashTable *elements)
{
    for (const BtXmlNode *child = parent->first_child; child; child = child->next) {
        const char *text = bt_xml_get(child, BT_OPERAND_KEY);
        int key = text ? bt_svg_parse_operand_key(text) : 0;
        if (key)
            g_hash_table_insert(elements, GINT_TO_POINTER(key), GINT_TO_POINTER(child->number));
        if (!bt_xml_is(child, "defs"))
            index_operands(child, elements);
    }
}

static void link_boolean(BtDrawing *drawing, int boolean, const char *list, GHashTable *elements)
{
    g_autoptr(GArray) ids = bt_drawing_list(drawing, boolean, BT_LIST_NODES);
    g_auto(GStrv) keys = g_strsplit(list, " ", -1);
    if (g_strv_length(keys) + 1 != ids->len)
        return;
    for (guint i = 0; keys[i]; i++) {
        void *key = GINT_TO_POINTER(bt_svg_parse_operand_key(keys[i]));
        BtNode *operand = bt_drawing_edit_node(drawing, g_array_index(ids, int, i + 1));
        bt_node_edit_props(operand)->element = GPOINTER_TO_INT(g_hash_table_lookup(elements, key));
        /* Another program may have copied the boolean, keys and all. */
        g_hash_table_remove(elements, key);
    }
}

void bt_svg_link_operands(const BtXml *xml, BtDrawing *drawing)
{
    g_autoptr(GHashTable) elements = g_hash_table_new(NULL, NULL);
    for (guint i = 0; i < xml->nodes->len; i++) {
        const BtXmlNode *node = xml->nodes->pdata[i];
        if (bt_xml_is(node, "defs") &&
            g_strcmp0(bt_xml_get(node, "batten:role"), BT_OPERANDS_ROLE) == 0)
            index_operands(node, elements);
    }
    if (g_hash_table_size(elements) == 0)
        return;
    g_autoptr(GArray) ids = bt_drawing_list(drawing, BT_ROOT, BT_LIST_NODES | BT_LIST_RESULTS);
    BT_IDS_FOREACH (id, ids) {
        const BtProps *props = &bt_drawing_node(drawing, *id)->props;
        const char *list = props->boolean && props->element
                               ? bt_xml_get(xml->nodes->pdata[props->element - 1], BT_OPERAND_KEYS)
                               : NULL;
        if (list)
            link_boolean(drawing, *id, list, elements);
    }
}

static bool points_match(const BtPoint *a, const BtPoint *b, double slack, bool strict)
{
    for (int side = 0; side < 2; side++)
        if (a->pinned[side] != b->pinned[side] ||
            bt_vec_distance(a->handle[side], b->handle[side]) > 4 * slack)
            return false;
    return bt_vec_distance(a->pos, b->pos) <= slack &&
           (a->tension == b->tension || fabs(a->tension - b->tension) <= 1e-3) &&
           a->width == b->width && !a->higher && !bt_point_is_aimed(a) && a->radius == 0 &&
           (!strict || (a->corner == b->corner && fabs(a->pace - b->pace) <= 1e-9));
}

bool bt_interval_is_settled(const BtCurve *curve, int interval)
{
    const BtPoint *from = &curve->points[interval];
    bool pinned =
        from->pinned[BT_SIDE_OUT] && bt_curve_point(curve, interval + 1)->pinned[BT_SIDE_IN];
    return curve->settings.scheme == bt_scheme_default() &&
           (from->tension == BT_STRAIGHT || pinned);
}

static bool reads_back(const BtNode *shape, BtAffine space, const char *data, double slack,
                       bool strict)
{
    g_auto(BtBuilder) builder;
    bt_builder_init(&builder, space);
    bt_svg_build_path(&builder, data);
    const GPtrArray *read = bt_builder_finish(&builder);
    if (shape->props.mirror.axis || read->len == 0 || read->len != shape->curves->len)
        return false;
    for (guint i = 0; i < read->len; i++) {
        const BtCurve *own = shape->curves->pdata[i], *other = read->pdata[i];
        if (own->n_points != other->n_points ||
            !bt_curve_settings_equal(&own->settings, &other->settings))
            return false;
        for (int k = 0; k < own->n_points; k++)
            if (!points_match(&own->points[k], &other->points[k], slack, strict) ||
                (bt_curve_has_interval(own, k) && !bt_interval_is_settled(own, k)))
                return false;
    }
    return true;
}

/* An operand's markup would refer to definitions that the data does not hold, so it is left to
 * bt_svg_list_operand_effects(). */
static void add_members(BtDrawing *lone, const BtDrawing *drawing, const BtNode *boolean)
{
    for (int i = 0; i < bt_node_n_members(boolean); i++)
        bt_drawing_graft(lone, BT_LONE_SHAPE, drawing, bt_node_member(boolean, i));
    for (int id = BT_LONE_SHAPE + 1; id < bt_drawing_n_ids(lone); id++) {
        BtProps *props = bt_node_edit_props(bt_drawing_edit_node(lone, id));
        for (int i = 0; i < BT_N_EFFECTS; i++)
            g_clear_pointer(&props->effects[i], bt_markup_unref);
        g_clear_pointer(&props->style.fill.pattern, bt_markup_unref);
        g_clear_pointer(&props->style.stroke.pattern, bt_markup_unref);
    }
}

static void list_markup(GString *list, guint operand, const char *property, const BtMarkup *markup,
                        GPtrArray *defs)
{
    if (!markup)
        return;
    g_string_append_printf(list, "%s%u %s %s", list->len ? ";" : "", operand, property,
                           markup->text);
    bt_defs_extend(defs, markup->defs);
}

char *bt_svg_list_operand_effects(const BtDrawing *drawing, const BtNode *boolean, GPtrArray *defs)
{
    GString *list = g_string_new(NULL);
    guint operand = 0;
    for (int i = 0; i < bt_node_n_members(boolean); i++) {
        g_autoptr(GArray) ids = bt_drawing_list(drawing, bt_node_member(boolean, i), BT_LIST_NODES);
        BT_IDS_FOREACH (id, ids) {
            const BtProps *props = &bt_drawing_node(drawing, *id)->props;
            list_markup(list, ++operand, "fill", props->style.fill.pattern, defs);
            list_markup(list, operand, "stroke", props->style.stroke.pattern, defs);
            for (int effect = 0; effect < BT_N_EFFECTS; effect++)
                list_markup(list, operand, bt_effect_names[effect], props->effects[effect], defs);
        }
    }
    return g_string_free(list, list->len == 0);
}

static void restore_effect(BtCapture *capture, BtNode *operand, const char *property,
                           const char *value)
{
    BtProps *props = bt_node_edit_props(operand);
    int effect = bt_keyword_find(bt_effect_names, property);
    BtPaint *paint = g_str_equal(property, "fill") ? &props->style.fill : &props->style.stroke;
    if (effect >= 0 && !props->effects[effect])
        props->effects[effect] = bt_capture_value(capture, value, bt_effect_element(effect));
    else if (effect < 0 && paint->on && !paint->gradient && !paint->pattern)
        paint->pattern = bt_capture_value(capture, value, "pattern");
}

void bt_svg_restore_operand_effects(BtCapture *capture, const BtXmlNode *element,
                                    BtDrawing *drawing, int boolean)
{
    const char *list = bt_xml_get(element, BT_OPERAND_EFFECTS);
    if (!list)
        return;
    g_autoptr(GArray) ids = bt_drawing_list(drawing, boolean, BT_LIST_NODES);
    g_auto(GStrv) entries = g_strsplit(list, ";", -1);
    for (char **entry = entries; *entry; entry++) {
        g_auto(GStrv) words = g_strsplit(*entry, " ", 3);
        int operand = g_strv_length(words) == 3 ? bt_svg_parse_operand_key(words[0]) : 0;
        if (operand > 0 && operand < (int)ids->len)
            restore_effect(capture, bt_drawing_edit_node(drawing, g_array_index(ids, int, operand)),
                           words[1], words[2]);
    }
}

/* Whether rounding could change what shows by more than it moves the points. A scheme that is not
 * linear may settle on another of its solutions, and a live result may start at another corner,
 * which moves its markers and dashes. */
static bool needs_every_digit(const BtDrawing *lone, const BtNode *shape)
{
    if (shape->recipe &&
        (bt_props_have_markers(&shape->props) || bt_style_is_dashed(&shape->props.style)))
        return true;
    for (int id = 0; id < bt_drawing_n_ids(lone); id++) {
        const BtNode *node = bt_drawing_node(lone, id);
        for (int i = 0; i < bt_shape_n_curves(node); i++)
            if (bt_curve_has(bt_shape_curve(node, i), BT_SCHEME_NONLINEAR))
                return true;
    }
    return false;
}

char *bt_svg_editing_data(const BtSvgWriter *writer, const BtNode *shape, BtAffine space,
                          const char *data)
{
    const BtStyle *style = &shape->props.style;
    bool outlined = bt_style_strokes(style) && bt_shape_varies_width(shape);
    int decimals = bt_svg_decimals(writer->fitting.tolerance);
    if (!outlined && !shape->recipe && !shape->props.hole &&
        reads_back(shape, space, data, writer->fitting.tolerance / 50, !writer->literal))
        return NULL;
    g_autoptr(BtDrawing) lone = bt_drawing_new(NULL);
    BtNode *bare = bt_node_new(shape->kind, NULL);
    BtProps *props = bt_node_edit_props(bare);
    for (int i = 0; i < bt_shape_n_curves(shape); i++)
        bt_shape_add_curve(bare, bt_curve_ref(bt_shape_curve(shape, i)));
    props->mirror = shape->props.mirror;
    props->matrix = space;
    props->boolean = shape->props.boolean;
    props->offset = shape->props.offset;
    props->hole = shape->props.hole;
    if (outlined || !(style->stroke.on || writer->literal))
        props->style.pen = style->pen;
    if (outlined || !(style->fill.on || writer->literal))
        props->style.fill_rule = style->fill_rule;
    if (outlined)
        props->style.paint_order = style->paint_order;
    /* A title loses blanks at its ends, and characters that XML cannot hold. */
    if (!writer->literal)
        bt_node_set_name(bare, shape->props.name);
    bt_drawing_add(lone, BT_ROOT, bare);
    add_members(lone, writer->drawing, shape);
    bool rounded = writer->literal && !needs_every_digit(lone, shape);
    return bt_batten_print_shape(lone, rounded ? decimals + 1 : BT_EXACT);
}

void bt_svg_annotate(BtSvgWriter *writer, const BtNode *node, BtAffine space, const char *data)
{
    g_autofree char *json = data ? bt_svg_editing_data(writer, node, space, data) : NULL,
                    *digest = json ? bt_svg_digest(data) : NULL;
    if (node->props.locked)
        bt_append_attribute(writer->text, "batten:locked", "true");
    if (node->props.layer)
        g_string_append(writer->text, " xmlns:inkscape=\"" BT_INKSCAPE_NAMESPACE
                                      "\" inkscape:groupmode=\"layer\"");
    if (!json)
        return;
    bt_append_attribute(writer->text, "batten:digest", digest);
    bt_append_escaped(g_string_append(writer->text, " batten:shape='"), json, '\'');
    g_string_append_c(writer->text, '\'');
    g_autoptr(GPtrArray) defs = bt_defs_new();
    g_autofree char *effects = bt_svg_list_operand_effects(writer->drawing, node, defs);
    if (effects)
        bt_append_attribute(writer->text, BT_OPERAND_EFFECTS, effects);
    bt_svg_writer_need(writer, defs);
}
