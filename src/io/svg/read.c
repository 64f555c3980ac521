/* Walks an SVG's elements and makes a shape of each that draws. */
#include "io/svg/geometry.h"
#include "io/svg/stored.h"
#include "io/svg/style.h"
#include "io/svg/svg.h"

#include <glib/gi18n.h>

/* What `use` may multiply: each visit is charged its attributes' bytes and this much more. */
#define VISIT_CHARGE 64
#define MAX_WORK (3 * BT_MAX_FILE_SIZE)
/* A stroke stretched by less than this keeps its look as an even one. */
#define EVEN_STRETCH 0.02

typedef struct {
    const BtInput *input;
    GError **error;
    BtXml *xml;
    BtCss *css;
    BtDrawing *drawing;
    double tolerance; /* to which Batten wrote the file, if it did */
    int losses[BT_N_LOSSES], hidden_losses[BT_N_LOSSES];
    gint64 n_points, n_parts;
    size_t work;
} Reader;

typedef struct {
    BtXmlNode *node;
    const char *values[BT_CSS_N_PROPERTIES];
    BtSvgStyle style;
    BtAffine map;
    double opacity;
    const char *name; /* of the nearest element that was given one */
    int depth;
    bool hidden;
} Scope;

static bool walk(Reader *self, BtXmlNode *node, const Scope *parent);

static int *losses_of(Reader *self, const Scope *scope)
{
    return scope->hidden ? self->hidden_losses : self->losses;
}

static bool is_set(const char *value)
{
    return value && *value && !g_str_equal(value, "none") && !g_str_equal(value, "normal");
}

/* Editors make up ids such as path1234, which are no names. */
static const char *name_of(const BtXmlNode *node)
{
    static const char *const labels[] = {"inkscape:label", "data-name", "serif:id", "aria-label"};
    for (guint i = 0; i < G_N_ELEMENTS(labels); i++)
        if (bt_xml_get(node, labels[i]))
            return bt_xml_get(node, labels[i]);
    if (node->first_child && bt_xml_is(node->first_child, "title"))
        return g_strstrip(node->first_child->text->str);
    const char *id = bt_xml_get(node, "id");
    return id && g_str_has_prefix(id, node->name) && g_ascii_isdigit(id[strlen(node->name)]) ? NULL
                                                                                             : id;
}

static bool read_element(Reader *self, Scope *scope, const Scope *parent);

static BtVec transform_origin(const char *text, const BtSvgMetrics *metrics)
{
    static const char *const words[] = {"left", "center", "right", "top", "center", "bottom", NULL};
    g_auto(GStrv) parts = g_strsplit_set(text, " \t\n", -1);
    double origin[] = {metrics->viewport.x / 2, metrics->viewport.y / 2},
           whole[] = {metrics->viewport.x, metrics->viewport.y};
    int count = 0;
    for (char **part = parts; *part && count < 2; part++) {
        int word = bt_keyword_find(words, *part);
        if (word < 0)
            bt_svg_parse_length(*part, metrics, count ? BT_ALONG_Y : BT_ALONG_X, &origin[count]);
        else if (word != 1)
            origin[word / 3] = whole[word / 3] * (word % 3) / 2;
        count += **part != '\0';
    }
    return bt_vec(origin[0], origin[1]);
}

/* The box around an element in its own user space, from a reading that is thrown away. */
static BtBox measure(Reader *self, const Scope *scope, const Scope *parent, bool with_stroke)
{
    g_autoptr(BtDrawing) drawing = bt_drawing_new(&self->drawing->page);
    Reader trial = *self;
    Scope own = *scope;
    BtBox box = BT_BOX_EMPTY;
    trial.drawing = drawing;
    trial.error = NULL;
    own.map = BT_AFFINE_IDENTITY;
    bool fine = read_element(&trial, &own, parent);
    self->work = trial.work;
    for (int i = 0; fine && i < bt_drawing_n_shapes(drawing); i++) {
        BtShape *shape = bt_drawing_edit_shape(drawing, i);
        bt_shape_solve(shape, NULL, NULL);
        if (!shape->props.hidden || scope->hidden)
            box = bt_box_union(box,
                               with_stroke ? bt_shape_ink_bounds(shape) : bt_shape_bounds(shape));
    }
    return bt_box_is_empty(box) ? (BtBox){0} : box;
}

/* Percentages and the origin refer to the box that transform-box names. */
static BtAffine own_transform(Reader *self, const Scope *scope, const Scope *parent)
{
    const char *const *values = scope->values, *which = values[BT_CSS_TRANSFORM_BOX];
    BtSvgMetrics metrics = scope->style.metrics;
    BtAffine map = BT_AFFINE_IDENTITY;
    BtVec origin = {0, 0};
    if (!values[BT_CSS_TRANSFORM])
        return map;
    if (which && !g_str_equal(which, "view-box") && scope->node->parent) {
        BtBox box = measure(self, scope, parent,
                            g_str_equal(which, "stroke-box") || g_str_equal(which, "border-box"));
        metrics.viewport = bt_box_size(box);
        origin = bt_box_origin(box);
    }
    bt_svg_parse_transform(values[BT_CSS_TRANSFORM], &metrics, &map);
    if (values[BT_CSS_TRANSFORM_ORIGIN])
        origin = bt_vec_add(origin, transform_origin(values[BT_CSS_TRANSFORM_ORIGIN], &metrics));
    return bt_affine_about(map, origin);
}

static void enter(Reader *self, BtXmlNode *node, const Scope *parent, Scope *scope)
{
    const char **values = scope->values, *name = node->parent ? name_of(node) : NULL;
    double opacity = 1;
    *scope = *parent;
    scope->node = node;
    scope->depth++;
    scope->name = name ? name : parent->name;
    bt_css_cascade(self->css, node, values);
    for (BtCssProperty i = 0; i < BT_CSS_N_PROPERTIES; i++)
        if (!bt_css_property_is_inherited(i) && g_strcmp0(values[i], "inherit") == 0)
            values[i] = parent->values[i];
    scope->hidden |= g_strcmp0(values[BT_CSS_DISPLAY], "none") == 0;
    int *losses = losses_of(self, scope);
    bt_svg_style_apply(&scope->style, self->xml, values);
    scope->map = bt_affine_then(own_transform(self, scope, parent), parent->map);
    bt_svg_parse_opacity(values[BT_CSS_OPACITY], &opacity);
    scope->opacity *= opacity;
    losses[BT_LOSS_CLIP] += is_set(values[BT_CSS_CLIP_PATH]);
    losses[BT_LOSS_MASK] += is_set(values[BT_CSS_MASK]);
    losses[BT_LOSS_FILTER] += is_set(values[BT_CSS_FILTER]);
    losses[BT_LOSS_BLEND_MODE] += is_set(values[BT_CSS_BLEND_MODE]);
}

/* Takes the shape, whose stroke is still in user units. */
static bool add_shape(Reader *self, const Scope *scope, BtShape *shape)
{
    BtShapeProps *props = bt_shape_edit_props(shape);
    bool unscaled = g_strcmp0(scope->values[BT_CSS_VECTOR_EFFECT], "non-scaling-stroke") == 0,
         fine = true;
    bt_drawing_add_shape(self->drawing, shape);
    if (!props->name || bt_xml_get(scope->node, "inkscape:label"))
        bt_shape_set_name(shape, scope->name);
    props->hidden = scope->hidden || scope->style.invisible;
    props->style.opacity = scope->opacity;
    bt_style_scale(&props->style, unscaled ? 1 / self->drawing->page.unit->pixels
                                           : sqrt(fabs(bt_affine_determinant(scope->map))));
    losses_of(self, scope)[BT_LOSS_STROKE] += bt_style_strokes(&props->style) && !unscaled &&
                                              !bt_affine_is_similarity(scope->map, EVEN_STRETCH);
    self->n_parts += 1 + bt_shape_n_curves(shape);
    for (int i = 0; i < bt_shape_n_curves(shape); i++) {
        self->n_points += bt_shape_curve(shape, i)->n_points;
        fine = fine && bt_curve_check(bt_shape_curve(shape, i), NULL, self->error);
    }
    return (fine && bt_check_point_count(self->n_points, self->error) &&
            bt_check_part_count(self->n_parts, self->error)) ||
           bt_input_locate(self->input, scope->node->line, self->error);
}

static BtStyle style_of(Reader *self, const Scope *scope)
{
    return bt_svg_style_resolve(&scope->style, self->xml, self->css, losses_of(self, scope));
}

static BtShape *build_visible(Reader *self, const Scope *scope)
{
    g_auto(BtBuilder) builder;
    bt_builder_init(&builder, scope->map);
    losses_of(self, scope)[BT_LOSS_PATH_DATA] += !bt_svg_build_shape(
        &builder, &(BtSvgElement){scope->node, scope->values, &scope->style.metrics});
    if (bt_builder_finish(&builder)->len == 0)
        return NULL;
    BtShape *shape = bt_shape_new(NULL);
    g_ptr_array_extend_and_steal(bt_shape_edit_curves(shape), g_steal_pointer(&builder.curves));
    return shape;
}

static bool read_shape(Reader *self, const Scope *scope)
{
    if (g_strcmp0(bt_xml_get(scope->node, "batten:role"), "background") == 0 &&
        bt_drawing_n_shapes(self->drawing) == 0 && !scope->hidden) {
        self->drawing->page.background = style_of(self, scope).fill;
        return true;
    }
    const char *data = scope->values[BT_CSS_D];
    bool restyled = data && data != bt_xml_get(scope->node, "d");
    self->work += restyled ? strlen(data) : 0;
    BtShape *stored = restyled ? NULL : bt_svg_stored_path(scope->node, self->tolerance),
            *shape = stored ? stored : build_visible(self, scope);
    if (!shape)
        return true;
    BtStyle style = style_of(self, scope), *own = &bt_shape_edit_props(shape)->style;
    if (stored)
        bt_shape_transform(stored, scope->map);
    /* The attributes say nothing about a paint that is off. */
    style.pen = stored && !style.stroke.on ? own->pen : style.pen;
    style.fill_rule = stored && !style.fill.on ? own->fill_rule : style.fill_rule;
    losses_of(self, scope)[BT_LOSS_STROKE] +=
        bt_xml_get(scope->node, "pathLength") && bt_style_is_dashed(&style);
    *own = style;
    return add_shape(self, scope, shape);
}

/* The shape that Batten stored with a group of outlines, or NULL. The last path is the stroke, and
 * any before it the fill; their colours win. One that another program has stroked, faded, hidden or
 * moved is no longer just that. */
static BtShape *stored_outline(Reader *self, const Scope *scope)
{
    g_autoptr(BtShape) shape = bt_svg_stored_outline(scope->node);
    int paths = 0;
    for (BtXmlNode *child = scope->node->first_child; shape && child; child = child->next) {
        Scope inner;
        enter(self, child, scope, &inner);
        if (!bt_xml_is(child, "path"))
            continue;
        BtStyle shown = style_of(self, &inner), *style = &bt_shape_edit_props(shape)->style;
        if (shown.stroke.on || inner.opacity != scope->opacity || inner.hidden != scope->hidden ||
            inner.values[BT_CSS_TRANSFORM])
            return NULL;
        style->fill = paths++ > 0 ? style->stroke : style->fill;
        style->stroke = shown.fill;
    }
    if (shape)
        bt_shape_transform(shape, scope->map);
    return g_steal_pointer(&shape);
}

/* No extensions are supported, and the language is taken to be English. */
static bool meets_conditions(const BtXmlNode *node)
{
    const char *language = bt_xml_get(node, "systemLanguage");
    return !bt_xml_get(node, "requiredExtensions") &&
           (!language || g_str_has_prefix(language, "en") || strstr(language, ",en") ||
            strstr(language, " en"));
}

static bool is_one_of(const BtXmlNode *node, const char *const *names)
{
    return g_strv_contains(names, node->name);
}

static const char *const groups[] = {"g", "a", "switch", NULL};
static const char *const others[] = {"svg",   "use",           "text", "flowRoot",
                                     "image", "foreignObject", NULL};

static bool draws(const BtXmlNode *node)
{
    return (bt_svg_is_shape(node) || is_one_of(node, groups) || is_one_of(node, others)) &&
           meets_conditions(node);
}

static bool walk_children(Reader *self, const Scope *scope)
{
    for (BtXmlNode *child = scope->node->first_child; child; child = child->next) {
        self->work += VISIT_CHARGE;
        if (!draws(child) ||
            (bt_xml_is(scope->node, "switch") && bt_xml_get(child, "requiredFeatures") &&
             bt_xml_is(child, "foreignObject")))
            continue;
        if (!walk(self, child, scope))
            return false;
        if (bt_xml_is(scope->node, "switch"))
            break;
    }
    return true;
}

static bool spills(Reader *self, int first, BtBox frame)
{
    frame = bt_box_grow(frame, 1e-3 * bt_vec_magnitude(bt_box_size(frame)));
    for (int i = first; i < bt_drawing_n_shapes(self->drawing); i++) {
        BtShape *shape = bt_drawing_edit_shape(self->drawing, i);
        bt_shape_solve(shape, NULL, NULL);
        if (!bt_box_encloses(frame, shape->rough_bounds) &&
            !bt_box_encloses(
                frame, bt_box_grow(bt_shape_bounds(shape), shape->props.style.stroke.on *
                                                               shape->props.style.pen.width / 2)))
            return true;
    }
    return false;
}

/* An inner svg or a symbol. A `use` that brought it here may give the size. */
static bool read_viewport(Reader *self, Scope *scope, const BtXmlNode *use)
{
    const BtXmlNode *node = scope->node;
    BtSvgMetrics *metrics = &scope->style.metrics;
    BtVec at = bt_vec(bt_svg_length(node, "x", metrics, BT_ALONG_X, 0),
                      bt_svg_length(node, "y", metrics, BT_ALONG_Y, 0)),
          size = metrics->viewport;
    for (int i = 0; i < 2 && (i == 0 || use); i++)
        size = bt_vec(bt_svg_length(i ? use : node, "width", metrics, BT_ALONG_X, size.x),
                      bt_svg_length(i ? use : node, "height", metrics, BT_ALONG_Y, size.y));
    if (!(size.x > 0 && size.y > 0))
        return true;
    BtBox box = {0, 0, size.x, size.y};
    scope->map = bt_affine_then(bt_affine_translate(at), scope->map);
    BtBox frame = bt_affine_box(scope->map, box);
    bt_svg_parse_view_box(bt_xml_get(node, "viewBox"), &box);
    scope->map = bt_affine_then(
        bt_svg_fit_view_box(box, size, bt_xml_get(node, "preserveAspectRatio")), scope->map);
    metrics->viewport = bt_box_size(box);
    int first = bt_drawing_n_shapes(self->drawing), *clips = &losses_of(self, scope)[BT_LOSS_CLIP];
    const char *overflow = scope->values[BT_CSS_OVERFLOW];
    if (!walk_children(self, scope))
        return false;
    self->work += (size_t)VISIT_CHARGE * (bt_drawing_n_shapes(self->drawing) - first);
    *clips += !(overflow && (g_str_equal(overflow, "visible") || g_str_equal(overflow, "auto"))) &&
              spills(self, first, frame);
    return true;
}

static bool read_use(Reader *self, Scope *scope)
{
    BtXmlNode *target = bt_xml_follow_href(self->xml, scope->node);
    const BtSvgMetrics *metrics = &scope->style.metrics;
    losses_of(self, scope)[BT_LOSS_LINK] += !target;
    scope->map = bt_affine_then(
        bt_affine_translate(bt_vec(bt_svg_length(scope->node, "x", metrics, BT_ALONG_X, 0),
                                   bt_svg_length(scope->node, "y", metrics, BT_ALONG_Y, 0))),
        scope->map);
    return !target || !(draws(target) || bt_xml_is(target, "symbol")) || walk(self, target, scope);
}

static bool read_element(Reader *self, Scope *scope, const Scope *parent)
{
    const BtXmlNode *node = scope->node;
    if (bt_svg_is_shape(node))
        return read_shape(self, scope);
    if (bt_xml_is(node, "use"))
        return read_use(self, scope);
    if (!node->parent)
        return walk_children(self, scope);
    if (bt_xml_is(node, "svg") || bt_xml_is(node, "symbol"))
        return read_viewport(self, scope,
                             parent->node && bt_xml_is(parent->node, "use") ? parent->node : NULL);
    if (is_one_of(node, groups)) {
        BtShape *stored = stored_outline(self, scope);
        return stored ? add_shape(self, scope, stored) : walk_children(self, scope);
    }
    losses_of(self, scope)[bt_xml_is(node, "image")           ? BT_LOSS_IMAGE
                           : bt_xml_is(node, "foreignObject") ? BT_LOSS_FOREIGN
                                                              : BT_LOSS_TEXT]++;
    return true;
}

static bool may_enter(Reader *self, const BtXmlNode *node, const Scope *parent)
{
    self->work += VISIT_CHARGE;
    for (int i = 0; i < node->n_attributes; i++)
        self->work += strlen(node->attributes[i].value) + 1;
    const char *cause = NULL;
    if (node->active)
        cause = _("“use” refers to itself, in a cycle");
    else if (parent->depth >= BT_MAX_NESTING)
        cause = _("elements are nested past the limit of 256");
    else if (self->work > MAX_WORK)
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

static bool walk(Reader *self, BtXmlNode *node, const Scope *parent)
{
    if (!may_enter(self, node, parent))
        return false;
    Scope scope;
    int first = bt_drawing_n_shapes(self->drawing);
    node->active = true;
    enter(self, node, parent, &scope);
    if (!node->parent)
        scope.style.metrics.root_font_size = scope.style.metrics.font_size;
    bool fine = read_element(self, &scope, parent);
    node->active = false;
    losses_of(self, &scope)[BT_LOSS_GROUP_OPACITY] +=
        scope.opacity < parent->opacity && bt_drawing_n_shapes(self->drawing) > first + 1;
    return fine;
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
static bool read_page(const BtXmlNode *root, BtPage *page, Scope *scope)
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
    scope->map = bt_svg_fit_view_box(box, size, bt_xml_get(root, "preserveAspectRatio"));
    metrics->viewport = metrics->root_viewport = bt_box_size(box);
    return sized;
}

static void count_unwalked(Reader *self)
{
    static const char *const moving[] = {"animate", "animateTransform", "animateMotion",
                                         "set",     "script",           NULL};
    for (guint i = 0; i < self->xml->nodes->len; i++)
        self->losses[BT_LOSS_ANIMATION] += is_one_of(self->xml->nodes->pdata[i], moving);
    self->losses[BT_LOSS_STYLE] += bt_css_count_unread(self->css);
}

BtDrawing *bt_svg_read(const BtInput *input, GError **error)
{
    g_autoptr(BtXml) xml = bt_xml_read(input, error);
    if (!xml)
        return NULL;
    BtXmlNode *root = xml->nodes->pdata[0];
    if (!bt_xml_is(root, "svg")) {
        bt_input_fail(input, root->line, error,
                      _("this is XML, but its root is not an SVG element"));
        return NULL;
    }
    g_autoptr(BtCss) css = bt_css_new(xml);
    g_autoptr(BtDrawing) drawing = bt_drawing_new(NULL);
    Scope scope = {.style = bt_svg_style_initial(), .opacity = 1};
    bool sized = read_page(root, &drawing->page, &scope);
    Reader reader = {.input = input,
                     .error = error,
                     .xml = xml,
                     .css = css,
                     .drawing = drawing,
                     .tolerance = bt_svg_length(root, "batten:tolerance", &scope.style.metrics,
                                                BT_ALONG_X, bt_drawing_tolerance(drawing))};
    if (!walk(&reader, root, &scope))
        return NULL;
    if (!sized && bt_drawing_check(drawing, NULL)) {
        bt_drawing_solve(drawing);
        BtBox ink = bt_drawing_ink_bounds(drawing);
        drawing->page.width = ink.x1 >= 1 ? ceil(ink.x1) : drawing->page.width;
        drawing->page.height = ink.y1 >= 1 ? ceil(ink.y1) : drawing->page.height;
    }
    count_unwalked(&reader);
    bt_warn_of_losses(input, reader.losses);
    return g_steal_pointer(&drawing);
}
