/* Walks an SVG's elements and makes a node of each that draws. */
#include "io/batten/batten.h"
#include "io/svg/css/transform.h"
#include "io/svg/gaps/gaps.h"
#include "io/svg/geometry.h"
#include "io/svg/reader.h"
#include "io/svg/stored.h"
#include "io/svg/svg.h"
#include "io/svg/text/notes.h"

#include <glib/gi18n.h>

/* What `use` may multiply: each visit is charged its attributes' bytes and this much more. */
#define VISIT_CHARGE 64
#define MAX_WORK (3 * BT_MAX_FILE_SIZE)

static int read_element(BtSvgReader *self, BtSvgScope *scope);

static BtSvgReading reading_new(const BtPage *page)
{
    BtSvgReading reading = {.drawing = bt_drawing_new(page),
                            .origins = g_array_new(FALSE, TRUE, sizeof(BtSvgOrigin))};
    g_array_set_size(reading.origins, 1);
    return reading;
}

void bt_svg_reading_clear(BtSvgReading *self)
{
    g_clear_pointer(&self->drawing, bt_drawing_free);
    g_clear_pointer(&self->origins, g_array_unref);
}

BtBox bt_svg_measure(BtSvgReader *self, const BtSvgScope *scope, bool with_stroke)
{
    BtSvgReader trial = *self;
    BtSvgScope own = *scope;
    g_auto(BtSvgReading) reading = trial.reading = reading_new(&self->reading.drawing->page);
    BtBox box = BT_BOX_EMPTY;
    trial.error = NULL;
    trial.measuring = true;
    own.map = BT_AFFINE_IDENTITY;
    own.group = BT_ROOT;
    int id = read_element(&trial, &own);
    self->work = trial.work;
    if (id >= BT_ROOT && bt_drawing_check(reading.drawing, NULL)) {
        bt_drawing_solve(reading.drawing);
        box = with_stroke ? bt_drawing_ink_bounds(reading.drawing)
                          : bt_drawing_bounds(reading.drawing, id);
    }
    return bt_box_is_empty(box) ? (BtBox){0} : box;
}

BtBox bt_svg_reference_box(BtSvgReader *self, const BtSvgScope *scope, const char *which)
{
    if (!which || g_str_equal(which, "view-box") || !scope->node->parent ||
        !bt_svg_draws(scope->node))
        return bt_box_of(bt_vec(0, 0), scope->style.metrics.viewport);
    return bt_svg_measure(self, scope,
                          g_str_equal(which, "stroke-box") || g_str_equal(which, "border-box") ||
                              g_str_equal(which, "margin-box"));
}

/* The root's transform acts on the finished page, in px and by default about its centre. */
static BtAffine transform_page(const BtSvgReader *self, BtSvgScope *scope)
{
    const BtPage *page = &self->reading.drawing->page;
    BtAffine to_pixels = bt_affine_scale(page->unit->pixels, page->unit->pixels), own;
    if (!scope->values[BT_CSS_TRANSFORM_ORIGIN])
        scope->values[BT_CSS_TRANSFORM_ORIGIN] = "center";
    bt_css_transform(scope->values, scope->style.metrics,
                     bt_affine_box(to_pixels, bt_page_box(page)), &own);
    return bt_affine_then(bt_affine_then(to_pixels, own), bt_affine_invert(to_pixels));
}

/* The map from the element's user space to the page. */
static BtAffine map_of(BtSvgReader *self, BtSvgScope *scope)
{
    BtAffine own;
    if (!bt_css_has_transform(scope->values))
        return scope->parent->map;
    if (!scope->node->parent)
        return bt_affine_then(scope->parent->map, transform_page(self, scope));
    bt_css_transform(scope->values, scope->style.metrics,
                     bt_svg_reference_box(self, scope, scope->values[BT_CSS_TRANSFORM_BOX]), &own);
    return bt_affine_then(own, scope->parent->map);
}

void bt_svg_enter(BtSvgReader *self, BtXmlNode *node, const BtSvgScope *parent, BtSvgScope *scope)
{
    const char **values = scope->values;
    *scope = *parent;
    scope->parent = parent;
    scope->node = node;
    scope->depth++;
    bt_css_cascade(self->css, node, values);
    for (BtCssProperty i = 0; i < BT_CSS_N_PROPERTIES; i++)
        if (values[i] && !bt_css_property_is_inherited(i) && g_str_equal(values[i], "inherit"))
            values[i] = parent->values[i];
    scope->hidden |= g_strcmp0(values[BT_CSS_DISPLAY], "none") == 0;
    bt_svg_style_apply(&scope->style, self->xml, node, values);
    scope->map = map_of(self, scope);
}

int bt_svg_add(BtSvgReader *self, const BtSvgScope *scope, BtNode *node)
{
    BtProps *props = bt_node_edit_props(node);
    bool invisible = !bt_node_is_container(node) &&
                     (bt_svg_style_is(&scope->style, BT_CSS_VISIBILITY, "hidden") ||
                      bt_svg_style_is(&scope->style, BT_CSS_VISIBILITY, "collapse")),
         fine = true;
    BtSvgOrigin origin = {BT_AFFINE_IDENTITY, scope->parent->map, invisible};
    props->matrix = scope->map;
    props->element = scope->cloned ? 0 : scope->node->number;
    /* What `visibility` hides still counts in a bounding box. */
    props->hidden = invisible && !self->measuring;
    int id = bt_drawing_add(self->reading.drawing, scope->group, node);
    g_array_append_val(self->reading.origins, origin);
    self->n_parts += 1 + bt_shape_n_curves(node);
    for (int i = 0; i < bt_shape_n_curves(node); i++) {
        self->n_points += bt_shape_curve(node, i)->n_points;
        fine = fine && bt_curve_check(bt_shape_curve(node, i), NULL, self->error);
    }
    if (fine && bt_check_point_count(self->n_points, self->error) &&
        bt_check_part_count(self->n_parts, self->error))
        return id;
    bt_input_locate(self->input, scope->node->line, self->error);
    return BT_SVG_FAILED;
}

static const char *const groups[] = {"g", "a", "switch", NULL};

bool bt_svg_draws(const BtXmlNode *node)
{
    static const char *const others[] = {"svg",   "use",           "text", "flowRoot",
                                         "image", "foreignObject", NULL};
    return (bt_svg_is_shape(node) || bt_xml_is_one_of(node, groups) ||
            bt_xml_is_one_of(node, others)) &&
           bt_svg_meets_conditions(node);
}

/* In a switch, a foreign object has the text that follows it as its fallback. */
static int walk_children(BtSvgReader *self, const BtSvgScope *scope, int group)
{
    BtSvgScope inner = *scope;
    bool chooses = bt_xml_is(scope->node, "switch");
    inner.group = group;
    for (BtXmlNode *child = scope->node->first_child; child && group != BT_SVG_FAILED;
         child = child->next) {
        self->work += VISIT_CHARGE;
        if (!bt_svg_draws(child) || (chooses && bt_xml_is(child, "foreignObject"))) {
            bt_count_losses(bt_svg_losses(self, scope), bt_svg_find_omitted(child));
            continue;
        }
        if (bt_svg_walk(self, child, &inner) == BT_SVG_FAILED)
            return BT_SVG_FAILED;
        if (chooses)
            break;
    }
    return group;
}

static bool spills(BtSvgReader *self, int group, BtAffine map, BtBox frame)
{
    BtDrawing *drawing = self->reading.drawing;
    g_autoptr(GArray) ids = bt_drawing_list(drawing, group, BT_LIST_EVERYTHING);
    self->work += (size_t)VISIT_CHARGE * ids->len;
    BT_IDS_FOREACH (id, ids)
        if (!bt_node_check(bt_drawing_node(drawing, *id), *id, NULL))
            return false;
    bt_drawing_solve_node(drawing, group);
    frame = bt_box_grow(frame, 1e-4 * bt_vec_magnitude(bt_box_size(frame)));
    BT_IDS_FOREACH (id, ids) {
        const BtNode *node = bt_drawing_node(drawing, *id);
        BtBox ink = node->kind == BT_GROUP && bt_node_is_foreign(node) ? node->rough_bounds
                                                                       : bt_node_ink_bounds(node);
        if (!bt_box_encloses(frame, bt_affine_box(bt_affine_invert(map), ink)))
            return true;
    }
    return false;
}

/* An inner svg or a symbol. A `use` that brought it here may give the size. */
static int read_viewport(BtSvgReader *self, const BtSvgScope *scope)
{
    const BtXmlNode *node = scope->node,
                    *use = bt_xml_is(scope->parent->node, "use") ? scope->parent->node : NULL;
    BtSvgScope inner = *scope;
    BtSvgMetrics *metrics = &inner.style.metrics;
    BtVec at = bt_vec(bt_svg_length(node, "x", metrics, BT_ALONG_X, 0),
                      bt_svg_length(node, "y", metrics, BT_ALONG_Y, 0)),
          size = metrics->viewport;
    for (int i = 0; i < 2 && (i == 0 || use); i++)
        size = bt_vec(bt_svg_length(i ? use : node, "width", metrics, BT_ALONG_X, size.x),
                      bt_svg_length(i ? use : node, "height", metrics, BT_ALONG_Y, size.y));
    if (!(size.x > 0 && size.y > 0))
        return BT_NO_NODE;
    BtBox box = {0, 0, size.x, size.y}, frame = bt_box_of(at, bt_vec_add(at, size));
    bt_svg_parse_view_box(bt_xml_get(node, "viewBox"), &box);
    inner.map = bt_affine_then(bt_affine_fit(box, frame, bt_xml_get(node, "preserveAspectRatio")),
                               scope->map);
    metrics->viewport = bt_box_size(box);
    int group = walk_children(self, &inner, bt_svg_add(self, scope, bt_node_new(BT_GROUP, NULL)));
    const char *overflow = scope->values[BT_CSS_OVERFLOW];
    if (group == BT_SVG_FAILED || self->measuring ||
        (overflow && (g_str_equal(overflow, "visible") || g_str_equal(overflow, "auto"))) ||
        !spills(self, group, scope->map, frame))
        return group;
    return bt_svg_clip_to_frame(self, scope, group, frame) ? group : BT_SVG_FAILED;
}

/* A clone is the node that its original gives. One with effects of its own is a group around that.
 */
static int read_use(BtSvgReader *self, BtSvgScope *scope)
{
    BtXmlNode *target = bt_xml_follow_href(self->xml, scope->node);
    const BtSvgMetrics *metrics = &scope->style.metrics;
    BtAffine outer = scope->map;
    bt_svg_losses(self, scope)[BT_LOSS_LINK] += !target;
    if (!target || !(bt_svg_draws(target) || bt_xml_is(target, "symbol")) ||
        (scope->in_clip &&
         (target->active ||
          !(bt_svg_is_shape(target) || bt_xml_is(target, "text") || bt_xml_is(target, "use")))))
        return BT_NO_NODE;
    BtSvgScope inner = *scope;
    inner.map = bt_affine_then(
        bt_affine_translate(bt_vec(bt_svg_length(scope->node, "x", metrics, BT_ALONG_X, 0),
                                   bt_svg_length(scope->node, "y", metrics, BT_ALONG_Y, 0))),
        outer);
    bool grouped = bt_svg_has_effects(scope);
    if (grouped &&
        (inner.group = bt_svg_add(self, &inner, bt_node_new(BT_GROUP, NULL))) == BT_SVG_FAILED)
        return BT_SVG_FAILED;
    inner.cloned = true;
    inner.style.context = &scope->style;
    BtXmlNode *host = target->host;
    target->host = scope->node;
    int id = bt_svg_walk(self, target, &inner);
    target->host = host;
    id = grouped && id != BT_SVG_FAILED ? inner.group : id;
    if (id < 0)
        return id;
    BtProps *props = bt_node_edit_props(bt_drawing_edit_node(self->reading.drawing, id));
    BtSvgOrigin *origin = bt_svg_origin(&self->reading, id);
    props->element = scope->cloned ? 0 : scope->node->number;
    origin->inner = bt_affine_then(props->matrix, bt_affine_invert(outer));
    origin->base = scope->parent->map;
    scope->map = inner.map;
    return id;
}

static int read_root(BtSvgReader *self, const BtSvgScope *scope)
{
    BtProps *props = bt_node_edit_props(bt_drawing_edit_node(self->reading.drawing, BT_ROOT));
    props->matrix = scope->map;
    props->element = scope->node->number;
    const char *background = scope->values[BT_CSS_BACKGROUND];
    BtColour colour;
    if (background && bt_svg_parse_colour(background, &colour) && colour.alpha > 0)
        self->reading.drawing->page.background = bt_paint_of(colour);
    *bt_svg_origin(&self->reading, BT_ROOT) =
        (BtSvgOrigin){BT_AFFINE_IDENTITY, scope->parent->map, false};
    return walk_children(self, scope, BT_ROOT);
}

static int read_element(BtSvgReader *self, BtSvgScope *scope)
{
    const BtXmlNode *node = scope->node;
    if (bt_svg_is_shape(node))
        return bt_svg_read_shape(self, scope);
    if (bt_xml_is(node, "use"))
        return read_use(self, scope);
    if (bt_xml_is(node, "text"))
        return bt_svg_read_text(self, scope);
    if (bt_xml_is(node, "image"))
        return bt_svg_read_image(self, scope);
    if (!node->parent)
        return read_root(self, scope);
    if (bt_xml_is(node, "svg") || bt_xml_is(node, "symbol"))
        return read_viewport(self, scope);
    if (bt_xml_is_one_of(node, groups)) {
        int outlined = bt_svg_read_outlined(self, scope);
        return outlined != BT_NO_NODE
                   ? outlined
                   : walk_children(self, scope,
                                   bt_svg_add(self, scope, bt_node_new(BT_GROUP, NULL)));
    }
    if (bt_xml_is(node, "foreignObject"))
        return bt_svg_read_markup(self, scope);
    bt_count_losses(bt_svg_losses(self, scope), bt_svg_find_omitted(node));
    return BT_NO_NODE;
}

static bool may_enter(BtSvgReader *self, const BtXmlNode *node, const BtSvgScope *parent)
{
    self->work += VISIT_CHARGE;
    for (int i = 0; i < node->n_attributes; i++)
        self->work += strlen(node->attributes[i].value) + 1;
    const char *cause = NULL;
    if (node->active)
        cause = _("“use” refers to itself, in a cycle");
    else if (parent->depth >= BT_MAX_NESTING)
        cause = _("elements are nested past the limit of 256");
    else if (self->work > MAX_WORK || bt_capture_is_exhausted(self->capture))
        cause = _("“use” multiplies the drawing past the limit of 2,000,000 points or 384 MB");
    else if (bt_css_is_exhausted(self->css))
        cause = _("its style sheets are past the limit of 100,000,000 matching steps");
    if (cause)
        return bt_input_fail(self->input, parent->node ? parent->node->line : 0, self->error, "%s",
                             cause);
    return bt_progress_report(self->input->options->progress,
                              0.5 + MIN(0.5 * (double)self->work / (double)self->input->size, 0.5),
                              self->error);
}

int bt_svg_walk(BtSvgReader *self, BtXmlNode *node, const BtSvgScope *parent)
{
    if (!may_enter(self, node, parent))
        return BT_SVG_FAILED;
    BtSvgScope scope;
    node->active = true;
    bt_svg_enter(self, node, parent, &scope);
    if (!node->parent)
        scope.style.metrics.root_font_size = scope.style.metrics.font_size;
    bt_count_losses(bt_svg_losses(self, &scope),
                    bt_svg_find_gaps(self->xml, self->css, node, BT_DRAWN_BY_BATTEN));
    /* A transform that flattens an element hides it. One that throws it far off breaks a limit. */
    int id =
        fabs(bt_affine_determinant(scope.map)) < 1e-200 ? BT_NO_NODE : read_element(self, &scope);
    if (id >= BT_ROOT && !bt_svg_read_props(self, &scope, id))
        id = BT_SVG_FAILED;
    node->active = false;
    return id;
}

/* A side of the root in `unit`, or NAN if it is missing or relative. */
static double side_in(const char *text, const BtUnit *unit, const BtSvgMetrics *metrics)
{
    double value = NAN;
    const char *rest = text;
    if (text && bt_svg_scan_numbers(&rest, &value, 1) == 1 && bt_unit_find(rest) == unit)
        return value;
    return text && !strchr(text, '%') && bt_svg_parse_length(text, metrics, BT_ALONG_X, &value)
               ? value / unit->pixels
               : NAN;
}

/* Sets up the page and the outermost scope. False if the root gives no size at all. */
static bool read_page(const BtXmlNode *root, BtPage *page, BtSvgScope *scope)
{
    const char *width = bt_xml_get(root, "width"),
               *suffix = width ? width + strspn(width, "+-.0123456789eE") : "";
    page->unit = bt_unit_find(suffix) ? bt_unit_find(suffix) : page->unit;
    BtSvgMetrics *metrics = &scope->style.metrics;
    BtVec size = bt_vec(side_in(width, page->unit, metrics),
                        side_in(bt_xml_get(root, "height"), page->unit, metrics));
    BtBox box;
    bool has_box = bt_svg_parse_view_box(bt_xml_get(root, "viewBox"), &box),
         sized = has_box || (size.x > 0 && size.y > 0);
    BtVec own = has_box ? bt_box_size(box) : bt_vec(page->width, page->height);
    if (!(size.x > 0))
        size.x = size.y > 0 ? size.y * own.x / own.y : own.x / page->unit->pixels;
    if (!(size.y > 0))
        size.y = size.x * own.y / own.x;
    if (!has_box)
        box = (BtBox){0, 0, size.x * page->unit->pixels, size.y * page->unit->pixels};
    page->width = size.x;
    page->height = size.y;
    scope->map = bt_affine_fit(box, bt_page_box(page), bt_xml_get(root, "preserveAspectRatio"));
    metrics->viewport = metrics->root_viewport = bt_box_size(box);
    return sized;
}

static void count_unwalked(BtSvgReader *self)
{
    static const char *const moving[] = {
        "animate", "animateTransform", "animateMotion", "animateColor", "set", "script", NULL};
    for (guint i = 0; i < self->xml->nodes->len; i++)
        self->losses[BT_LOSS_ANIMATION] += bt_xml_is_one_of(self->xml->nodes->pdata[i], moving);
    const GPtrArray *unlinked = bt_capture_unlinked(self->capture);
    for (guint i = 0; i < unlinked->len; i++) {
        const BtXmlNode *node = unlinked->pdata[i];
        if ((bt_xml_is(node, "image") || bt_xml_is(node, "feImage")) &&
            bt_link_is_file_or_web(bt_xml_href(node)))
            bt_svg_warn_of_linked_image(self, node);
        else
            self->losses[BT_LOSS_LINK]++;
    }
    self->losses[BT_LOSS_STYLE] += bt_css_count_unread(self->css);
}

static void fit_page_to_ink(BtDrawing *drawing)
{
    if (!bt_drawing_check(drawing, NULL))
        return;
    bt_drawing_solve(drawing);
    BtBox ink = bt_drawing_ink_bounds(drawing);
    drawing->page.width = ink.x1 >= 1 ? ceil(ink.x1) : drawing->page.width;
    drawing->page.height = ink.y1 >= 1 ? ceil(ink.y1) : drawing->page.height;
}

bool bt_svg_read_with_origins(const BtInput *input, BtSvgReading *reading, GError **error)
{
    g_autoptr(BtXml) xml = bt_xml_read(input, error);
    if (!xml)
        return false;
    BtXmlNode *root = xml->nodes->pdata[0];
    if (!bt_xml_is(root, "svg"))
        return bt_input_fail(input, root->line, error,
                             _("this is XML, but its root is not an SVG element"));
    *reading = reading_new(NULL);
    reading->n_elements = (int)xml->nodes->len;
    BtDrawing *drawing = reading->drawing;
    BtSvgScope scope = {.style = bt_svg_style_initial(), .group = BT_NO_NODE};
    bool sized = read_page(root, &drawing->page, &scope);
    g_autoptr(BtCss) css = bt_css_new(xml);
    g_autoptr(BtImages) images = bt_images_new();
    g_autoptr(BtCapture) capture = bt_capture_new(xml, css, images, scope.style.metrics.viewport);
    g_autoptr(GHashTable) gradients =
        g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)bt_gradient_unref);
    g_autoptr(GHashTable) pictures = g_hash_table_new(NULL, NULL);
    BtSvgReader reader = {input,
                          error,
                          xml,
                          css,
                          capture,
                          images,
                          gradients,
                          pictures,
                          *reading,
                          .tolerance = bt_svg_length(root, "batten:tolerance", &scope.style.metrics,
                                                     BT_ALONG_X, bt_drawing_tolerance(drawing))};
    if (bt_svg_walk(&reader, root, &scope) == BT_SVG_FAILED)
        return false;
    *reading = reader.reading;
    bt_svg_link_operands(xml, drawing);
    if (!sized)
        fit_page_to_ink(drawing);
    if (bt_xml_get(root, "batten:page"))
        bt_batten_parse_aids(bt_xml_get(root, "batten:page"), &drawing->page);
    count_unwalked(&reader);
    bt_text_notes_warn(bt_capture_text_notes(capture), input, xml);
    bt_warn_of_losses(input, reader.losses);
    bt_images_warn_of_loaders(images, input);
    return true;
}

BtDrawing *bt_svg_read(const BtInput *input, GError **error)
{
    g_auto(BtSvgReading) reading = {0};
    if (!bt_svg_read_with_origins(input, &reading, error))
        return NULL;
    g_assert(reading.drawing);
    reading.drawing->source = g_bytes_new(input->bytes, input->size);
    return g_steal_pointer(&reading.drawing);
}
