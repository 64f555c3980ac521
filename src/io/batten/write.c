#include "curve/run.h"
#include "io/batten/batten.h"

#include "io/batten/printer.h"
#include "io/output.h"

#include "render/svg/writer.h"

#include <glib/gi18n.h>

const char *const bt_axis_names[] = {"", "x", "y", NULL};

const char *const bt_content_keys[] = {
    [BT_SHAPE] = "curves", [BT_GROUP] = "shapes", [BT_TEXT] = "text",
    [BT_IMAGE] = "image",  [BT_FOREIGN] = "svg",  [BT_N_KINDS] = NULL};

const BtFormat bt_format_batten = {N_("Batten drawing"), {"batten"},     "{",
                                   BT_FORMAT_NATIVE,     bt_batten_read, bt_batten_write};

static void write_higher(BtPrinter *self, const BtHigher *higher)
{
    int last = BT_MAX_ORDER;
    while (!higher->pinned[last])
        last--;
    bt_print_key(self, "higher");
    bt_print(self, "[");
    for (int k = 2; k <= last; k++) {
        bt_print_item(self, 0);
        if (higher->pinned[k])
            bt_print_vector(self, higher->value[k]);
        else
            bt_print(self, "null");
    }
    bt_print(self, "]");
}

static void write_side(BtPrinter *self, const BtPoint *point, BtSide side)
{
    bool in = side == BT_SIDE_IN;
    if (point->pinned[side]) {
        bt_print_key(self, in ? "in" : "out");
        bt_print_vector(self, point->handle[side]);
    } else if (point->aimed[side]) {
        bt_print_key(self, in ? "in-direction" : "out-direction");
        bt_print_numbers(self, (double[]){point->handle[side].x, point->handle[side].y}, 2);
    }
    if (!bt_trim_is_zero(point->trim[side])) {
        bt_print_key(self, in ? "in-trim" : "out-trim");
        bt_print_numbers(self, (double[]){point->trim[side].stretch, point->trim[side].turn}, 2);
    }
}

static void write_point(BtPrinter *self, const BtPoint *point)
{
    bt_print_item(self, self->level + 2);
    bt_print(self, "{");
    bt_print_length(self, "x", point->pos.x);
    bt_print_length(self, "y", point->pos.y);
    bt_print_flag(self, "corner", point->corner);
    if (point->radius > 0)
        bt_print_length(self, "radius", point->radius);
    write_side(self, point, BT_SIDE_IN);
    write_side(self, point, BT_SIDE_OUT);
    if (point->higher)
        write_higher(self, point->higher);
    bt_print_number(self, "width", point->width, 1);
    if (point->tension == BT_STRAIGHT)
        bt_print_string(self, "tension", "straight", NULL);
    else
        bt_print_number(self, "tension", point->tension, 0);
    bt_print_flag(self, "arc", point->arc);
    bt_print_number(self, "pace", point->pace, 1);
    bt_print(self, "}");
}

void bt_print_curve(BtPrinter *self, const BtCurve *curve)
{
    bt_print(self, "{");
    bt_print_string(self, "scheme", curve->settings.scheme->name, bt_scheme_default()->name);
    bt_print_flag(self, "closed", curve->settings.closed);
    for (const BtParam *const *each = bt_params(); *each; each++) {
        const BtParam *param = *each;
        int value = bt_curve_param(curve, param);
        if (param->choices)
            bt_print_string(self, param->key, param->choices[value].name,
                            param->choices[param->initial].name);
        else
            bt_print_number(self, param->key, value, param->initial);
    }
    bt_print_key(self, "points");
    bt_print(self, "[");
    for (int i = 0; i < curve->n_points; i++) {
        write_point(self, &curve->points[i]);
        bt_printer_drain(self);
    }
    bt_print(self, "]}");
}

void bt_print_paint(BtPrinter *self, const char *name, const char *opacity, BtPaint paint,
                    const char *unless)
{
    char hex[BT_COLOUR_HEX_SIZE];
    if (paint.on) {
        if (paint.gradient)
            bt_print_gradient(self, name, paint.gradient);
        else
            bt_print_string(
                self, name,
                paint.pattern ? paint.pattern->text : bt_colour_format(paint.colour, hex), unless);
        bt_print_number(self, opacity, paint.colour.alpha, 1);
    } else if (unless) {
        bt_print_key(self, name);
        bt_print(self, "null");
    }
}

void bt_print_pen(BtPrinter *self, const BtPen *pen, double usual_width)
{
    bt_print_number(self, "stroke-width", pen->width, usual_width);
    bt_print_string(self, "stroke-linecap", bt_cap_names[pen->cap], "round");
    bt_print_string(self, "stroke-linejoin", bt_join_names[pen->join], "round");
    bt_print_number(self, "stroke-miterlimit", pen->miter_limit, 4);
    if (pen->dashes.count) {
        bt_print_key(self, "stroke-dasharray");
        bt_print_numbers(self, pen->dashes.lengths, pen->dashes.count);
    }
    bt_print_number(self, "stroke-dashoffset", pen->dashes.offset, 0);
}

static void write_style(BtPrinter *self, const BtStyle *style)
{
    bt_print_paint(self, "stroke", "stroke-opacity", style->stroke, "#000000");
    bt_print_pen(self, &style->pen, 1);
    bt_print_paint(self, "fill", "fill-opacity", style->fill, NULL);
    bt_print_string(self, "fill-rule", bt_fill_rule_names[style->fill_rule], "nonzero");
    bt_print_string(self, "paint-order", bt_paint_order_names[style->paint_order], "normal");
    bt_print_flag(self, "unscaled-stroke", style->unscaled);
    bt_print_flag(self, "crisp", style->crisp);
}

static void write_line(BtPrinter *self, BtAxisLine line)
{
    bt_print(self, "{");
    bt_print_length(self, bt_axis_names[line.axis], line.at);
    bt_print(self, "}");
}

static void write_props(BtPrinter *self, const BtNode *node)
{
    const BtProps *props = &node->props;
    bt_print_string(self, "name", props->name, NULL);
    bt_print_flag(self, "hidden", props->hidden);
    bt_print_flag(self, "locked", props->locked);
    bt_print_flag(self, "layer", props->layer);
    if (bt_node_is_painted(node))
        write_style(self, &props->style);
    bt_print_number(self, "opacity", props->style.opacity, 1);
    bt_print_string(self, "mix-blend-mode", bt_blend_mode_names[props->style.blend_mode], "normal");
    bt_print_flag(self, "isolated", props->style.isolated);
    if (props->mirror.axis) {
        bt_print_key(self, "mirror");
        write_line(self, props->mirror);
    }
    bt_print_string(self, "boolean", bt_boolean_names[props->boolean], "none");
    if (props->offset.distance != 0)
        bt_print_length(self, "offset", props->offset.distance);
    bt_print_flag(self, "hole", props->hole);
    bt_print_string(self, "offset-join", bt_join_names[props->offset.join], "round");
    bt_print_matrix(self, props->matrix);
    for (int i = 0; i < BT_N_EFFECTS; i++)
        bt_print_string(self, bt_effect_names[i],
                        props->effects[i] ? props->effects[i]->text : NULL, NULL);
    bt_print_number(self, "element", props->element, 0);
}

static void write_node(BtPrinter *self, const BtDrawing *drawing, const BtNode *node);

static void write_clip(BtPrinter *self, const BtDrawing *drawing, const BtNode *node)
{
    if (node->clip == BT_NO_NODE)
        return;
    bt_print_key_at(self, ++self->level, "clip");
    write_node(self, drawing, bt_drawing_node(drawing, node->clip));
    self->level--;
}

static void write_members(BtPrinter *self, const BtDrawing *drawing, const BtNode *group)
{
    bt_print(self, "[");
    self->level++;
    for (int i = 0; i < bt_node_n_members(group) && !bt_progress_is_cancelled(self->progress);
         i++) {
        int id = bt_node_member(group, i);
        bt_progress_report(self->progress, (double)id / bt_drawing_n_ids(drawing), NULL);
        bt_print_item(self, self->level);
        write_node(self, drawing, bt_drawing_node(drawing, id));
    }
    self->level--;
    bt_print(self, "]");
}

static void write_node(BtPrinter *self, const BtDrawing *drawing, const BtNode *node)
{
    bt_print(self, "{");
    write_props(self, node);
    write_clip(self, drawing, node);
    bt_print_key(self, bt_content_keys[node->kind]);
    if (node->kind == BT_GROUP) {
        write_members(self, drawing, node);
    } else if (node->kind == BT_SHAPE) {
        bt_print(self, "[");
        for (int i = 0; i < bt_shape_n_curves(node); i++) {
            bt_print_item(self, self->level + 1);
            bt_print_curve(self, bt_shape_curve(node, i));
        }
        bt_print(self, "]");
    } else {
        bt_print_content(self, &node->props);
    }
    bt_print(self, "}");
}

static void write_reference(BtPrinter *self, const BtReference *reference)
{

    bt_print_key_at(self, 2, "reference");
    bt_print(self, "{");
    bt_print_box(self, reference->box);
    bt_print_number(self, "opacity", reference->opacity, 0.5);
    bt_print_flag(self, "movable", !reference->locked);
    bt_print_key_at(self, 3, "png");
    bt_print_base64(self, reference->image->bytes);
    bt_print(self, "}");
}

static void write_aids(BtPrinter *self, const BtPage *page)
{
    bt_print_number(self, "grid", page->grid, 0);
    if (page->n_guides) {
        bt_print_key(self, "guides");
        bt_print(self, "[");
        for (int i = 0; i < page->n_guides; i++) {
            bt_print_item(self, 0);
            write_line(self, page->guides[i]);
        }
        bt_print(self, "]");
    }
    if (page->reference.image)
        write_reference(self, &page->reference);
}

static void write_page(BtPrinter *self, const BtPage *page)
{
    bt_print_key_at(self, 1, "page");
    bt_print(self, "{");
    bt_print_number(self, "width", page->width, NAN);
    bt_print_number(self, "height", page->height, NAN);
    bt_print_string(self, "unit", page->unit->name, "px");
    bt_print_paint(self, "background", "background-opacity", page->background, NULL);
    write_aids(self, page);
    bt_print(self, "}");
}

static bool is_plain_root(const BtNode *root)
{
    BtProps plain = bt_props_default();
    return root->clip == BT_NO_NODE && !root->props.element && bt_props_equal(&root->props, &plain);
}

static bool curves_fit_version_1(const BtNode *shape)
{
    for (int i = 0; i < bt_shape_n_curves(shape); i++) {
        const BtCurve *curve = bt_shape_curve(shape, i);
        if (bt_curve_has(curve, BT_SCHEME_NONLINEAR))
            return false;
        for (const BtPoint *point = curve->points; point < curve->points + curve->n_points; point++)
            if (point->radius > 0 || point->arc || bt_point_is_aimed(point) ||
                bt_point_is_trimmed(point))
                return false;
    }
    return true;
}

static bool fits_version_1(const BtDrawing *drawing)
{
    const BtNode *root = bt_drawing_node(drawing, BT_ROOT);
    for (int i = 0; i < bt_node_n_members(root); i++) {
        const BtNode *node = bt_drawing_node(drawing, bt_node_member(root, i));
        const BtStyle *style = &node->props.style;
        if (node->kind != BT_SHAPE || node->clip != BT_NO_NODE || bt_node_is_foreign(node) ||
            node->props.element || !bt_affine_equal(node->props.matrix, BT_AFFINE_IDENTITY) ||
            (style->fill.on && style->fill.gradient) ||
            (style->stroke.on && style->stroke.gradient) || style->paint_order || style->unscaled ||
            style->crisp || style->blend_mode || style->isolated ||
            node->props.offset.distance != 0 || node->props.offset.join != BT_JOIN_ROUND ||
            !curves_fit_version_1(node))
            return false;
    }
    return is_plain_root(root);
}

/* Text and an SVG's source are brought up to date when they come in a file of version 2. */
static bool fits_version_2(const BtDrawing *drawing)
{
    g_autoptr(GArray) ids = bt_drawing_list(drawing, BT_ROOT, BT_LIST_EVERYTHING);
    BT_IDS_FOREACH (id, ids) {
        const BtNode *node = bt_drawing_node(drawing, *id);
        if (node->props.text || node->props.hole || bt_node_is_foreign(node))
            return false;
        for (int i = 0; i < bt_shape_n_curves(node); i++)
            if (bt_curve_param(bt_shape_curve(node, i), &bt_param_beside_straight) !=
                BT_STRAIGHTS_IGNORED)
                return false;
    }
    return !drawing->source;
}

static int oldest_version_for(const BtDrawing *drawing)
{
    if (!fits_version_2(drawing))
        return BT_FORMAT_VERSION;
    return fits_version_1(drawing) ? 1 : 2;
}

static void collect_defs(BtMarkup *markup, void *collector)
{
    bt_svg_writer_need(collector, markup->defs);
}

static void write_defs(BtPrinter *self, const BtDrawing *drawing)
{
    g_autoptr(GArray) ids = bt_drawing_list(drawing, BT_ROOT, BT_LIST_EVERYTHING);
    g_auto(BtSvgWriter) collector = bt_svg_writer(drawing, NULL, (BtFitting){0});
    BT_IDS_FOREACH (id, ids)
        bt_props_foreach_markup(&bt_drawing_node(drawing, *id)->props, collect_defs, &collector);
    if (collector.defs->len == 0)
        return;
    bt_print_key_at(self, 1, "defs");
    bt_print(self, "[");
    for (guint i = 0; i < collector.defs->len; i++) {
        bt_print_item(self, 2);
        bt_append_json_string(self->text, collector.defs->pdata[i]);
    }
    bt_print(self, "]");
}

bool bt_batten_write(BtOutput *output, const BtDrawing *drawing, const BtWriteOptions *options,
                     GError **error)
{
    BtPrinter writer = {
        .output = output, .text = output->buffer, .level = 1, .progress = options->progress};
    const BtNode *root = bt_drawing_node(drawing, BT_ROOT);
    bt_print(&writer, "{");
    bt_print_number(&writer, "batten", oldest_version_for(drawing), NAN);
    write_page(&writer, &drawing->page);
    write_defs(&writer, drawing);
    if (!is_plain_root(root)) {
        bt_print_key_at(&writer, 1, "root");
        bt_print(&writer, "{");
        write_props(&writer, root);
        write_clip(&writer, drawing, root);
        bt_print(&writer, "}");
    }
    bt_print_key_at(&writer, 1, "shapes");
    write_members(&writer, drawing, root);
    if (drawing->source)
        bt_print_source(&writer, drawing->source);
    bt_print(&writer, "}\n");
    if (!bt_progress_report(options->progress, 1, error))
        return false;
    if (writer.size + writer.text->len <= BT_MAX_FILE_SIZE)
        return true;
    g_set_error_literal(error, BT_IO_ERROR, BT_IO_ERROR_LIMIT,
                        _("the file would be past the size limit of 128 MB, and could not be "
                          "opened again; split or simplify the drawing"));
    return false;
}

char *bt_batten_print_shape(const BtDrawing *drawing, int decimals)
{
    g_autoptr(BtOutput) output = bt_output_new_memory();
    write_node(
        &(BtPrinter){
            .output = output, .text = output->buffer, .compact = true, .decimals = decimals},
        drawing, bt_drawing_node(drawing, BT_LONE_SHAPE));
    return g_strdup(output->buffer->str);
}

char *bt_batten_print_aids(const BtPage *page)
{
    g_autoptr(BtOutput) output = bt_output_new_memory();
    BtPrinter writer = {
        .output = output, .text = output->buffer, .compact = true, .decimals = BT_EXACT};
    bt_print(&writer, "{");
    write_aids(&writer, page);
    bt_print(&writer, "}");
    return output->buffer->len > 2 ? g_strdup(output->buffer->str) : NULL;
}