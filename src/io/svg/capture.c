#include "io/svg/capture.h"

#include "doc/number.h"
#include "io/svg/css/syntax.h"
#include "io/svg/css/transform.h"
#include "io/svg/gaps/gaps.h"
#include "io/svg/geometry.h"
#include "io/svg/markup/private.h"
#include "io/svg/text/markup.h"
#include "io/svg/text/notes.h"
#include "render/foreign.h"
#include "render/svg/writer.h"

/* Elements that drawing one piece of markup may visit, and one marker. */
#define MAX_COST 200000
#define MAX_MARKER_COST 2000
#define MAX_WORK 2e9

typedef struct {
    char *id;
    GPtrArray *defs;
    double cost;
    BtMarkupExtent extent;
} Definition;

typedef BtCapturePart Part;

static const char *const servers[] = {"linearGradient", "radialGradient", "pattern", "marker",
                                      "mask",           "clipPath",       "filter",  NULL};

static void free_definition(void *data)
{
    g_free(((Definition *)data)->id);
    g_ptr_array_unref(((Definition *)data)->defs);
    g_free(data);
}

BtCapture *bt_capture_new(const BtXml *xml, BtCss *css, BtImages *images, BtVec viewport)
{
    BtCapture *self = g_new(BtCapture, 1);
    *self = (BtCapture){.xml = xml,
                        .css = css,
                        .images = images,
                        .metrics = bt_svg_style_initial().metrics,
                        .definitions = g_hash_table_new_full(NULL, NULL, NULL, free_definition),
                        .values = g_hash_table_new_full(g_str_hash, g_str_equal, g_free,
                                                        (GDestroyNotify)bt_markup_unref),
                        .unlinked = g_ptr_array_new(),
                        .text_notes = bt_text_notes_new()};
    self->metrics.viewport = self->metrics.root_viewport = viewport;
    return self;
}

void bt_capture_free(BtCapture *self)
{
    g_ptr_array_unref(self->unlinked);
    bt_text_notes_unref(self->text_notes);
    g_hash_table_unref(self->definitions);
    g_hash_table_unref(self->values);
    g_free(self);
}

bool bt_capture_is_exhausted(const BtCapture *self)
{
    return self->work > MAX_WORK;
}

BtTextNotes *bt_capture_text_notes(const BtCapture *self)
{
    return self->text_notes;
}

const GPtrArray *bt_capture_unlinked(const BtCapture *self)
{
    return self->unlinked;
}

static bool is_content(const BtXmlNode *node)
{
    static const char *const names[] = {"g",     "a",        "switch", "svg",   "use",  "text",
                                        "tspan", "textPath", "tref",   "image", "stop", NULL};
    return bt_svg_is_shape(node) || bt_xml_is_one_of(node, names) || bt_is_filter_primitive(node);
}

BtCapturePart bt_capture_part(GString *text, GPtrArray *defs)
{
    return (Part){.text = text, .defs = defs, .extent = {.box = BT_BOX_EMPTY}};
}

static void write_element(BtCapture *self, Part *part, BtXmlNode *node, const BtSvgStyle *inherited,
                          bool is_node);

/* NULL for an element that cannot be referred to, or in a cycle. */
static const Definition *define(BtCapture *self, Part *user, BtXmlNode *node)
{
    Definition *definition = node ? g_hash_table_lookup(self->definitions, node) : NULL;
    if (definition || !node || node->active || bt_capture_is_exhausted(self))
        return definition;
    bool server = bt_xml_is_one_of(node, servers);
    user->extent.too_costly |= self->depth >= BT_MAX_LINK_DEPTH;
    if (self->depth >= BT_MAX_LINK_DEPTH ||
        !(server || is_content(node) || bt_xml_is(node, "symbol")))
        return NULL;
    g_autoptr(GString) text = g_string_new(NULL);
    Part part = bt_capture_part(text, bt_defs_new());
    BtSvgStyle style = bt_svg_style_in_place(self->xml, self->css, node, self->metrics.viewport);
    self->depth++;
    write_element(self, &part, node, server ? &style : NULL, false);
    self->depth--;
    if (bt_xml_is(node, "filter"))
        bt_extent_set_region(&part.extent, self->xml, node, &self->metrics);
    self->work += 16.0 * (double)text->len;
    definition = g_new(Definition, 1);
    *definition =
        (Definition){bt_svg_define(part.defs, text->str), part.defs, part.cost, part.extent};
    g_hash_table_insert(self->definitions, node, definition);
    return definition;
}

static const Definition *refer(BtCapture *self, Part *part, const char *reference)
{
    const Definition *definition = define(self, part, bt_xml_resolve(self->xml, reference));
    if (!definition)
        return NULL;
    self->work += (double)definition->defs->len * (16 + part->defs->len / 16.0);
    bt_defs_extend(part->defs, definition->defs);
    bt_extent_merge(&part->extent, &definition->extent);
    return definition;
}

/* Gives the value with each url() renamed, and adds what drawing those costs. */
static char *rename_references(BtCapture *self, Part *part, const char *value, double *cost)
{
    GString *text = g_string_new(NULL);
    for (const char *at; (at = strcasestr(value, "url("));) {
        const Definition *definition = refer(self, part, at);
        const char *rest = bt_css_find(at + strlen("url("), ")");
        g_string_append_len(text, value, at - value);
        value = rest + (*rest != '\0');
        if (definition)
            g_string_append_printf(text, "url(#%s)", definition->id);
        else if (!*bt_svg_skip_separator(value) && text->len == 0)
            g_string_append(text, "none");
        *cost += definition ? definition->cost : 0;
    }
    return g_strstrip(g_string_free(g_string_append(text, value), FALSE));
}

/* Whether it stays one value inside a style attribute. */
static bool is_one_value(const char *value)
{
    int depth = 0;
    char quote = 0;
    for (const char *c = value; *c && depth >= 0; c++) {
        if (*c == '"' || *c == '\'')
            quote = (char)(!quote ? *c : quote == *c ? 0 : quote);
        else if (!quote)
            depth += (*c == '(') - (*c == ')');
    }
    return depth == 0 && !quote && !strpbrk(value, ";{}[]!\\@") && !strstr(value, "/*") &&
           !strstr(value, "var(");
}

/* The others are written as attributes, or not at all. */
static bool goes_into_style(BtCssProperty property)
{
    return !(property >= BT_CSS_X && property <= BT_CSS_D) &&
           !(property >= BT_CSS_TRANSFORM && property <= BT_CSS_TRANSFORM_BOX) &&
           !bt_css_property_is_style_only(property);
}

static bool belongs_to_node(BtCssProperty property)
{
    return (property >= BT_CSS_VISIBILITY && property <= BT_CSS_TRANSFORM_BOX) ||
           (property >= BT_CSS_CLIP_PATH && property <= BT_CSS_BLEND_MODE) ||
           property == BT_CSS_ISOLATION;
}

static char *value_of(const BtXmlNode *node, BtCssProperty property, const char *own,
                      const BtSvgStyle *inherited)
{
    char number[BT_NUMBER_SIZE];
    bool paints_nothing = bt_svg_is_gradient(node) || bt_xml_is(node, "filter");
    if (!inherited || !bt_css_property_is_inherited(property))
        return g_strdup(own);
    if (paints_nothing && property != BT_CSS_COLOR &&
        property != BT_CSS_COLOR_INTERPOLATION_FILTERS)
        return NULL;
    /* librsvg's default size is not CSS's. */
    if (property == BT_CSS_FONT_SIZE && (inherited->spelled[property] || bt_xml_is(node, "text")))
        return g_strconcat(
            bt_number_format(fmin(inherited->metrics.font_size, BT_MAX_COORDINATE), number), "px",
            NULL);
    if (property == BT_CSS_FONT_WEIGHT && inherited->spelled[property])
        return g_strdup_printf("%d", inherited->font_weight);
    return g_strdup(inherited->spelled[property]);
}

static void write_style(BtCapture *self, Part *part, const BtXmlNode *node,
                        const char *const *values, const BtSvgStyle *inherited, bool is_node)
{
    g_autoptr(GString) style = g_string_new(NULL);
    for (BtCssProperty i = 0; i < BT_CSS_N_PROPERTIES; i++) {
        g_autofree char *value = !goes_into_style(i) || (is_node && belongs_to_node(i))
                                     ? NULL
                                     : value_of(node, i, values[i], inherited);
        if (!value || !is_one_value(value))
            continue;
        double *cost = &part->cost;
        if (i == BT_CSS_FILL || i == BT_CSS_STROKE)
            cost = &part->paint_cost;
        else if (i >= BT_CSS_MARKER && i <= BT_CSS_MARKER_END)
            cost = &part->marker_cost;
        g_autofree char *respelled = bt_respell_property(i, value, &self->metrics),
                        *renamed = rename_references(self, part, respelled, cost);
        if (*renamed && is_one_value(renamed))
            g_string_append_printf(style, "%s%s:%s", style->len ? ";" : "", bt_css_property_name(i),
                                   renamed);
    }
    if (style->len)
        bt_append_attribute(part->text, "style", style->str);
}

static void write_length(const BtCapture *self, Part *part, const BtXmlNode *node, const char *name,
                         const char *value)
{
    static const char *const across[] = {"x", "x1", "x2", "cx", "fx", "rx", "dx", "width", NULL},
                             *const down[] = {"y",  "y1", "y2",     "cy", "fy",
                                              "ry", "dy", "height", NULL};
    BtSvgDirection direction = g_strv_contains(across, name) ? BT_ALONG_X
                               : g_strv_contains(down, name) ? BT_ALONG_Y
                                                             : BT_ALONG_DIAGONAL;
    double length;
    if (g_str_has_suffix(value, "%") && !part->in_viewport &&
        (direction != BT_ALONG_DIAGONAL || g_str_equal(name, "r") || g_str_equal(name, "fr")) &&
        bt_svg_has_user_units(self->xml, node) &&
        bt_svg_parse_length(value, &self->metrics, direction, &length) && isfinite(length))
        bt_append_numbers(part->text, name, &length, 1);
    else
        bt_append_respelled(part->text, node, name, value, &self->metrics, direction);
}

/* Defaults that are percentages, which would mean something else in another viewport. */
static const char *default_length(const BtCapture *self, const BtXmlNode *node, const char *name)
{
    bool sized = g_str_equal(name, "width") || g_str_equal(name, "height"),
         placed = g_str_equal(name, "x") || g_str_equal(name, "y");
    if (bt_xml_href(node) || !bt_svg_has_user_units(self->xml, node))
        return NULL;
    if (bt_xml_is(node, "filter") || bt_xml_is(node, "mask"))
        return sized ? "120%" : placed ? "-10%" : NULL;
    if (bt_xml_is(node, "radialGradient"))
        return *name == 'c' || g_str_equal(name, "r") ? "50%" : NULL;
    return NULL;
}

static void write_geometry(const BtCapture *self, Part *part, const BtXmlNode *node,
                           const char *const *values)
{
    g_autofree char *data = values[BT_CSS_D] ? bt_svg_unwrap_path(values[BT_CSS_D]) : NULL;
    for (BtCssProperty i = BT_CSS_X; i <= BT_CSS_D; i++) {
        const char *name = bt_css_property_name(i), *value = i == BT_CSS_D ? data : values[i];
        value = value ? value : bt_xml_get(node, name);
        value = value ? value : default_length(self, node, name);
        if (value)
            write_length(self, part, node, name, value);
    }
}

static void write_transform(const BtCapture *self, Part *part, const char *const *values)
{
    BtAffine map;
    if (!bt_css_has_transform(values))
        return;
    bt_css_transform(values, self->metrics, bt_box_of(bt_vec(0, 0), self->metrics.viewport), &map);
    /* Any map that flattens the element hides it. */
    g_autofree char *transform =
        bt_matrix_in_range(map) ? bt_svg_format_transform(map) : g_strdup("scale(0)");
    if (*transform)
        bt_append_attribute(part->text, "transform", transform);
}

static void write_link(BtCapture *self, Part *part, const BtXmlNode *node)
{
    const char *href = bt_xml_href(node);
    if (!href || bt_xml_is(node, "a"))
        return;
    g_autoptr(GBytes) bytes =
        bt_xml_is(node, "image") || bt_xml_is(node, "feImage") ? bt_decode_data_uri(href) : NULL;
    const Definition *target = bytes ? NULL : refer(self, part, href);
    if (target) {
        part->cost += target->cost * (1 + part->paint_cost + part->marker_cost);
        g_string_append_printf(part->text, " xlink:href=\"#%s\"", target->id);
    } else if (bytes) {
        bt_capture_embedded(self, part, node, bytes);
    } else if (*href != '#') {
        g_ptr_array_add(self->unlinked, (void *)node);
    }
}

static bool is_plain_attribute(const char *name)
{
    static const char *const dropped[] = {"", "id", "class", "style", "href", "font", NULL};
    return !g_strv_contains(dropped, name) && !strchr(name, ':') &&
           g_ascii_strncasecmp(name, "on", 2) != 0 && !g_str_has_prefix(name, "data-") &&
           !g_str_has_prefix(name, "aria-") && !bt_css_is_property(name);
}

static void write_characters(Part *part, const GString *characters)
{
    g_autofree char *text =
        g_strdelimit(g_strdup(characters ? characters->str : ""), "\t\r\n", ' ');
    bt_append_escaped(part->text, text, 0);
}

static void write_children(BtCapture *self, Part *part, const BtXmlNode *node);

/* Captures part of another document with this capture's limits. */
static void write_from(BtCapture *self, Part *part, const BtXml *xml, BtXmlNode *element,
                       BtVec viewport, bool only_children)
{
    g_autoptr(BtCss) css = bt_css_new(xml);
    g_autoptr(BtCapture) inner = bt_capture_new(xml, css, self->images, viewport);
    bt_text_notes_unref(inner->text_notes);
    inner->text_notes = bt_text_notes_ref(self->text_notes);
    inner->depth = self->depth + !only_children;
    inner->work = self->work + 64.0 * xml->nodes->len;
    if (only_children)
        write_children(inner, part, element);
    else
        write_element(inner, part, element, NULL, false);
    self->work = inner->work;
    part->extent.losses |= (inner->unlinked->len > 0 ? BT_LOSS_BIT(BT_LOSS_LINK) : 0) |
                           (bt_css_count_unread(css) > 0 ? BT_LOSS_BIT(BT_LOSS_STYLE) : 0);
}

void bt_capture_inner(BtCapture *self, BtCapturePart *part, const BtXml *xml, BtXmlNode *element,
                      BtVec viewport)
{
    write_from(self, part, xml, element, viewport, false);
}

/* A substitute is captured like any other SVG, so capturing the result again changes nothing. */
static void write_substitute(BtCapture *self, Part *part, const char *substitute)
{
    g_autoptr(BtXml) xml = bt_xml_read_fragment(substitute);
    if (xml)
        write_from(self, part, xml, xml->nodes->pdata[1], self->metrics.viewport, true);
    else
        part->extent.too_costly = true;
}

/* The element is active meanwhile, since a span's pattern may hold this very text. */
static char *substitute_text(BtCapture *self, BtXmlNode *node)
{
    BtSvgStyle style = bt_svg_style_in_place(self->xml, self->css, node, self->metrics.viewport);
    BtSvgTextSource source = {.xml = self->xml, .css = self->css, .capture = self};
    size_t work = 0;
    if (node->active || bt_capture_is_exhausted(self))
        return NULL;
    node->active = true;
    char *outlines = bt_svg_outline_text(&source, node, &style, &work);
    node->active = false;
    self->work += (double)work + 16.0 * (double)(outlines ? strlen(outlines) : 0);
    return outlines;
}

/* What stands in for the content of an image or a foreignObject, which then becomes a group. */
static char *substitute_content(BtCapture *self, Part *part, const BtXmlNode *node,
                                const char *const *values)
{
    if (bt_xml_is(node, "image"))
        return bt_substitute_image(self, part, node, values);
    if (!bt_xml_is(node, "foreignObject") || !bt_svg_meets_conditions(node))
        return NULL;
    BtBox frame = bt_svg_frame(values, &self->metrics, bt_vec(0, 0));
    return bt_svg_frame_is_usable(frame) ? bt_substitute_angular_gradient(node, frame) : NULL;
}

static void write_child(BtCapture *self, Part *part, BtXmlNode *child)
{
    const char *values[BT_CSS_N_PROPERTIES];
    Part inner = bt_capture_part(part->text, part->defs);
    inner.paint_cost = part->paint_cost;
    inner.marker_cost = part->marker_cost;
    inner.in_viewport = part->in_viewport || bt_xml_get(child->parent, "viewBox");
    if (bt_xml_is(child, "feDropShadow")) {
        bt_css_cascade(self->css, child, values);
        g_autofree char *steps = bt_substitute_drop_shadow(child, values);
        write_substitute(self, part, steps);
        inner.extent.losses = bt_svg_find_gaps(self->xml, self->css, child, BT_DRAWN_BY_LIBRSVG);
    } else if (is_content(child) || bt_xml_is(child, "foreignObject")) {
        write_element(self, &inner, child, NULL, false);
    } else {
        inner.extent.losses = bt_svg_find_omitted(child);
    }
    part->cost += inner.cost;
    bt_extent_merge(&part->extent, &inner.extent);
}

static void write_children(BtCapture *self, Part *part, const BtXmlNode *node)
{
    write_characters(part, node->text);
    for (BtXmlNode *child = node->first_child; child; child = child->next) {
        write_child(self, part, child);
        write_characters(part, child->tail);
    }
}

static void write_attributes(BtCapture *self, Part *part, const BtXmlNode *node,
                             const BtSvgStyle *inherited, bool is_node)
{
    const char *blanks = bt_xml_get(node, "xml:space");
    for (int i = 0; i < node->n_attributes; i++)
        if (is_plain_attribute(node->attributes[i].name))
            write_length(self, part, node, node->attributes[i].name, node->attributes[i].value);
    if (inherited ? inherited->keeps_blanks &&
                        (is_node || bt_xml_is(node, "pattern") || bt_xml_is(node, "mask"))
                  : g_strcmp0(blanks, "preserve") == 0)
        bt_append_attribute(part->text, "xml:space", "preserve");
}

/* Its style comes last in the start tag, and it always has an end tag. */
static void write_element(BtCapture *self, Part *part, BtXmlNode *node, const BtSvgStyle *inherited,
                          bool is_node)
{
    const char *values[BT_CSS_N_PROPERTIES],
        *data = bt_xml_get(node, bt_xml_is(node, "path") ? "d" : "points");
    bt_css_cascade(self->css, node, values);
    g_autofree char *substitute = bt_xml_is(node, "text") && !is_node
                                      ? substitute_text(self, node)
                                      : substitute_content(self, part, node, values);
    bool is_path = substitute && bt_xml_is(node, "text") && bt_svg_is_in_clip(node);
    if (!substitute && bt_xml_is(node, "foreignObject")) {
        part->extent.losses |= bt_svg_find_omitted(node);
        return;
    }
    if (!is_node)
        part->extent.losses |= bt_svg_find_gaps(self->xml, self->css, node, BT_DRAWN_BY_LIBRSVG);
    const char *name = is_path ? "path" : substitute ? "g" : node->name;
    bool was_active = node->active;
    node->active = true;
    g_string_append_printf(part->text, "<%s", name);
    if (is_path)
        bt_append_attribute(part->text, "d", substitute);
    else if (!substitute)
        write_geometry(self, part, node, values);
    if (!is_node)
        write_transform(self, part, values);
    if (!substitute)
        write_attributes(self, part, node, inherited, is_node);
    g_autoptr(GString) style = g_string_new(NULL);
    GString *text = part->text;
    part->text = style;
    write_style(self, part, node, values, inherited, is_node);
    part->text = text;
    if (!substitute)
        write_link(self, part, node);
    g_string_append_printf(text, "%s>", style->str);
    if (substitute && !is_path)
        write_substitute(self, part, substitute);
    else if (!substitute)
        write_children(self, part, node);
    g_string_append_printf(text, "</%s>", name);
    part->cost += 1;
    if (bt_svg_is_shape(node) || node->text)
        part->cost += part->paint_cost + part->marker_cost * (data ? (double)strlen(data) / 4 : 4);
    part->extent.too_costly |=
        part->cost > (bt_xml_is(node, "marker") ? MAX_MARKER_COST : MAX_COST);
    bt_extent_add_element(&part->extent, self->xml, node, &self->metrics);
    node->active = was_active;
}

const char *bt_effect_element(BtEffect effect)
{
    static const char *const names[] = {
        [BT_EFFECT_FILTER] = "filter", [BT_EFFECT_MASK] = "mask", [BT_EFFECT_CLIP] = "clipPath"};
    return effect < G_N_ELEMENTS(names) ? names[effect] : "marker";
}

static void measure_marker(Part *part, const BtXmlNode *marker, const char *value)
{
    g_autofree char *element =
        g_strdup_printf("<path d=\"M0 0h0.001\" marker-start=\"%s\"/>", value);
    BtBox ink = part->extent.too_costly ? BT_BOX_EMPTY : bt_foreign_measure(element, part->defs);
    part->extent.relative = g_strcmp0(bt_xml_get(marker, "markerUnits"), "userSpaceOnUse") != 0;
    if (!bt_box_is_empty(ink))
        part->extent.radius += hypot(fmax(-ink.x0, ink.x1), fmax(-ink.y0, ink.y1));
    part->extent.radius = fmin(part->extent.radius, BT_MAX_COORDINATE);
}

/* Of blur() and drop-shadow(), generously. */
static void measure_functions(const BtCapture *self, Part *part, const char *value)
{
    for (const char *at = value; (at = strchr(at, '(')); at++) {
        const char *number = bt_svg_skip_separator(at + 1);
        bool moves = at - value >= 4 && (g_ascii_strncasecmp(at - 4, "blur", 4) == 0 ||
                                         g_ascii_strncasecmp(at - 4, "adow", 4) == 0);
        part->extent.primitives += at[1] != '#';
        for (double length; moves && *number && *number != ')';) {
            if (bt_svg_scan_length(&number, &self->metrics, BT_ALONG_X, &length))
                part->extent.radius += 3 * fmin(fabs(length), BT_MAX_COORDINATE);
            else if (*number && *number != ')')
                number = bt_svg_skip_separator(number + MAX(strcspn(number, " \t"), 1));
        }
    }
    bt_extent_add_element(&part->extent, self->xml, self->xml->nodes->pdata[0], &self->metrics);
}

static BtMarkup *capture_value(BtCapture *self, const char *value, const char *kind)
{
    const char *reference = strcasestr(value, "url(");
    BtXmlNode *target = reference ? bt_xml_resolve(self->xml, reference) : NULL;
    bool filter = g_str_equal(kind, "filter");
    if (reference ? !target || !bt_xml_is(target, kind)
                  : !filter || !strchr(value, '(') || !is_one_value(value))
        return NULL;
    g_autoptr(GPtrArray) defs = bt_defs_new();
    Part part = bt_capture_part(NULL, defs);
    const Definition *first = define(self, &part, target);
    if (target && !first)
        return NULL;
    g_autofree char *respelled = bt_respell_property(BT_CSS_FILTER, value, &self->metrics);
    g_autofree char *text = filter && is_one_value(value)
                                ? rename_references(self, &part, respelled, &part.cost)
                                : g_strdup_printf("url(#%s)", first ? first->id : "");
    if (first) {
        bt_defs_extend(defs, first->defs);
        bt_extent_merge(&part.extent, &first->extent);
        part.extent.box = first->extent.box;
        part.extent.relative = first->extent.relative;
    }
    if (filter)
        measure_functions(self, &part, text);
    else if (g_str_equal(kind, "marker"))
        measure_marker(&part, target, text);
    return bt_markup_new(text, defs, part.extent);
}

BtMarkup *bt_capture_value(BtCapture *self, const char *value, const char *kind)
{
    if (!value || !strchr(value, '('))
        return NULL;
    g_autofree char *key = g_strconcat(kind, " ", value, NULL);
    BtMarkup *markup = g_hash_table_lookup(self->values, key);
    if (!markup && (markup = capture_value(self, value, kind)))
        g_hash_table_insert(self->values, g_steal_pointer(&key), markup);
    return markup ? bt_markup_ref(markup) : NULL;
}

/* The box that an element states. That of a group is its viewport's, which comes first in it. */
static BtBox frame_of(const BtCapture *self, const BtXmlNode *node)
{
    const BtXmlNode *framed = bt_xml_is(node, "g") && node->first_child ? node->first_child : node;
    BtVec corner = bt_vec(bt_svg_length(framed, "x", &self->metrics, BT_ALONG_X, 0),
                          bt_svg_length(framed, "y", &self->metrics, BT_ALONG_Y, 0)),
          size = bt_vec(bt_svg_length(framed, "width", &self->metrics, BT_ALONG_X, 0),
                        bt_svg_length(framed, "height", &self->metrics, BT_ALONG_Y, 0));
    return bt_box_of(corner, bt_vec_add(corner, size));
}

BtMarkup *bt_capture_element(BtCapture *self, BtXmlNode *node, const BtSvgStyle *style)
{
    g_autoptr(GString) text = g_string_new(NULL);
    g_autoptr(GPtrArray) defs = bt_defs_new();
    Part part = bt_capture_part(text, defs);
    write_element(self, &part, node, style, true);
    if (text->len == 0)
        return NULL;
    part.extent.too_costly |= bt_xml_is(node, "text") && text->len > 10 * (size_t)BT_MAX_TEXT;
    self->work += 20000 + 200.0 * (double)MIN(text->len, (size_t)BT_MAX_TEXT);
    BtBox frame = bt_box_is_empty(part.extent.box) ? frame_of(self, node) : part.extent.box;
    if (part.extent.too_costly || (!bt_xml_is(node, "text") && bt_svg_frame_is_usable(frame)))
        part.extent.box = bt_box_intersect(frame, bt_box_grow((BtBox){0}, BT_MAX_COORDINATE));
    else
        part.extent.box = bt_foreign_measure(text->str, defs);
    return bt_markup_new(text->str, defs, part.extent);
}
