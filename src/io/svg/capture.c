/* Keeps the definitions that captured markup refers to, each written once, and measures the result.
 * The files in markup/ write the elements. */
#include "io/svg/capture.h"

#include "io/svg/css/syntax.h"
#include "io/svg/geometry.h"
#include "io/svg/markup/private.h"
#include "io/svg/text/notes.h"
#include "render/foreign.h"
#include "render/svg/writer.h"

/* Roughly in bytes handled, for a whole file. */
#define MAX_WORK 2e9

typedef struct {
    char *id;
    GPtrArray *defs;
    double cost;
    BtMarkupExtent extent;
} Definition;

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

bool bt_capture_is_content(const BtXmlNode *node)
{
    static const char *const names[] = {"g",     "a",        "switch", "svg",   "use",  "text",
                                        "tspan", "textPath", "tref",   "image", "stop", NULL};
    return bt_svg_is_shape(node) || bt_xml_is_one_of(node, names) || bt_is_filter_primitive(node);
}

BtCapturePart bt_capture_part(GString *text, GPtrArray *defs)
{
    return (BtCapturePart){.text = text, .defs = defs, .extent = {.box = BT_BOX_EMPTY}};
}

/* NULL for an element that cannot be referred to, or in a cycle. */
static const Definition *define(BtCapture *self, BtCapturePart *user, BtXmlNode *node)
{
    Definition *definition = node ? g_hash_table_lookup(self->definitions, node) : NULL;
    if (definition || !node || node->active || bt_capture_is_exhausted(self))
        return definition;
    bool server = bt_xml_is_one_of(node, servers);
    user->extent.too_costly |= self->depth >= BT_MAX_LINK_DEPTH;
    if (self->depth >= BT_MAX_LINK_DEPTH ||
        !(server || bt_capture_is_content(node) || bt_xml_is(node, "symbol")))
        return NULL;
    g_autoptr(GString) text = g_string_new(NULL);
    BtCapturePart part = bt_capture_part(text, bt_defs_new());
    BtSvgStyle style = bt_svg_style_in_place(self->xml, self->css, node, self->metrics.viewport);
    self->depth++;
    bt_capture_write_element(self, &part, node, server ? &style : NULL, false);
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

static const Definition *refer(BtCapture *self, BtCapturePart *part, const char *reference)
{
    const Definition *definition = define(self, part, bt_xml_resolve(self->xml, reference));
    if (!definition)
        return NULL;
    self->work += (double)definition->defs->len * (16 + part->defs->len / 16.0);
    bt_defs_extend(part->defs, definition->defs);
    bt_extent_merge(&part->extent, &definition->extent);
    return definition;
}

char *bt_capture_rename_references(BtCapture *self, BtCapturePart *part, const char *value,
                                   double *cost)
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

void bt_capture_write_link(BtCapture *self, BtCapturePart *part, const BtXmlNode *node)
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

const char *bt_effect_element(BtEffect effect)
{
    static const char *const names[] = {
        [BT_EFFECT_FILTER] = "filter", [BT_EFFECT_MASK] = "mask", [BT_EFFECT_CLIP] = "clipPath"};
    return effect < G_N_ELEMENTS(names) ? names[effect] : "marker";
}

static void measure_marker(BtCapturePart *part, const BtXmlNode *marker, const char *value)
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
static void measure_functions(const BtCapture *self, BtCapturePart *part, const char *value)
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
                  : !filter || !strchr(value, '(') || !bt_css_is_one_value(value))
        return NULL;
    g_autoptr(GPtrArray) defs = bt_defs_new();
    BtCapturePart part = bt_capture_part(NULL, defs);
    const Definition *first = define(self, &part, target);
    if (target && !first)
        return NULL;
    g_autofree char *respelled = bt_respell_property(BT_CSS_FILTER, value, &self->metrics);
    g_autofree char *text = filter && bt_css_is_one_value(value)
                                ? bt_capture_rename_references(self, &part, respelled, &part.cost)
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
    BtCapturePart part = bt_capture_part(text, defs);
    bt_capture_write_element(self, &part, node, style, true);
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
