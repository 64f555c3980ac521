#include "render/svg/writer.h"

#include "render/image.h"
#include "render/picture/embed.h"
#include "render/svg/path-data.h"
#include "render/svg/text.h"

BtSvgWriter bt_svg_writer(const BtDrawing *drawing, GString *text, BtFitting fitting)
{
    return (BtSvgWriter){.drawing = drawing,
                         .text = text,
                         .defs = bt_defs_new(),
                         .fitting = fitting,
                         .painted = BT_NO_NODE,
                         .known_defs = g_hash_table_new(NULL, NULL)};
}

void bt_svg_writer_clear(BtSvgWriter *self)
{
    g_ptr_array_unref(self->defs);
    g_hash_table_unref(self->known_defs);
    g_clear_error(&self->error);
}

void bt_svg_writer_need(BtSvgWriter *self, const GPtrArray *defs)
{
    for (guint i = 0; defs && i < defs->len; i++)
        if (g_hash_table_add(self->known_defs, defs->pdata[i]))
            g_ptr_array_add(self->defs, g_ref_string_acquire(defs->pdata[i]));
}

/* `css` is more for the style attribute, or NULL. */
static void append_range(BtSvgWriter *self, const BtSvgDescription *description,
                         BtSvgAttribute first, BtSvgAttribute last, const char *css)
{
    g_autoptr(GString) style = g_string_new(css);
    for (BtSvgAttribute i = first; i <= last; i++) {
        const char *value = description->values[i];
        if (!value || g_str_equal(value, bt_svg_attribute_initial(i)))
            continue;
        bt_svg_writer_need(self, description->defs[i]);
        if (bt_svg_is_only_css(i))
            g_string_append_printf(style, "%s%s:%s", style->len ? ";" : "",
                                   bt_svg_attribute_name(i), value);
        else
            bt_append_attribute(self->text, bt_svg_attribute_name(i), value);
    }
    if (style->len)
        bt_append_attribute(self->text, "style", style->str);
}

typedef struct {
    BtSvgWriter *writer;
    const BtNode *node;
    BtAffine space;
    BtSvgDescription description;
    const char *css; /* more for the style attribute, or NULL */
} Element;

/* Ends the start tag, and gives the title. Gives whether the element still needs an end tag. */
static bool finish_tag(Element *self, const char *data, bool has_content)
{
    BtSvgWriter *writer = self->writer;
    /* In a text, a title is drawn by some programs. */
    const char *name = writer->painted == BT_NO_NODE ? self->node->props.name : NULL;
    bool titled = name && self->node->kind <= BT_GROUP && !writer->literal;
    append_range(writer, &self->description, 0, BT_SVG_N_ATTRIBUTES - 1, self->css);
    if (name && !titled)
        bt_append_attribute(writer->text, "data-name", name);
    if (writer->annotate)
        writer->annotate(writer, self->node, self->space, data);
    g_string_append(writer->text, has_content || titled ? ">" : "/>");
    if (titled) {
        bt_append_escaped(g_string_append(writer->text, "<title>"), name, '\'');
        g_string_append(writer->text, "</title>");
    }
    return has_content || titled;
}

static char *format_curves(BtSvgWriter *self, const BtNode *shape, BtAffine space, bool outline)
{
    g_autoptr(GPtrArray) curves = bt_shape_map_drawn(shape, bt_affine_invert(space));
    BtFitting fitting = self->fitting;
    BtStyle style = shape->props.style;
    fitting.tolerance /= bt_affine_max_scale(space);
    bt_style_scale(&style, 1 / bt_affine_mean_scale(space));
    int decimals = bt_svg_decimals(fitting.tolerance);
    char *data = self->literal && !outline ? bt_svg_format_literally(curves, decimals) : NULL;
    if (data || self->error)
        return data ? data : g_strdup("");
    g_autoptr(GArray) contours = outline ? bt_fit_outlines(&fitting, curves, &style, &self->error)
                                         : bt_fit_contours(&fitting, curves, &self->error);
    self->fitting.done = fitting.done;
    return contours ? bt_svg_format_contours(contours, &fitting) : g_strdup("");
}

char *bt_svg_path_data(BtSvgWriter *self, const BtNode *shape, BtAffine space)
{
    return format_curves(self, shape, space, false);
}

/* `paint` is BT_SVG_FILL or BT_SVG_STROKE. */
static void write_filled_path(BtSvgWriter *self, const char *data, const BtSvgDescription *from,
                              BtSvgAttribute paint, bool marked)
{
    BtSvgDescription own = {0};
    own.values[BT_SVG_FILL] = from->values[paint];
    own.defs[BT_SVG_FILL] = from->defs[paint];
    own.values[BT_SVG_FILL_OPACITY] = from->values[paint + 1];
    own.values[BT_SVG_FILL_RULE] = paint == BT_SVG_FILL ? from->values[BT_SVG_FILL_RULE] : NULL;
    bt_append_attribute(g_string_append(self->text, "<path"), "d", data);
    append_range(self, &own, BT_SVG_FILL, BT_SVG_FILL_RULE, NULL);
    if (self->literal)
        g_string_append_printf(
            self->text,
            " style=\"fill:%s;fill-opacity:%s;fill-rule:%s;stroke:none;marker:none;opacity:1\"",
            own.values[BT_SVG_FILL], own.values[BT_SVG_FILL_OPACITY],
            own.values[BT_SVG_FILL_RULE] ? own.values[BT_SVG_FILL_RULE] : "nonzero");
    else if (marked)
        g_string_append(self->text, " style=\"marker:none\"");
    g_string_append(self->text, "/>");
}

/* A group of the fill, if there is one, the stroke as a filled outline, and an unpainted path for
 * any markers. */
static void write_outlined(Element *self, const char *data)
{
    BtSvgWriter *writer = self->writer;
    const BtStyle *style = &self->node->props.style;
    bool first = bt_style_strokes_first(style);
    bool marked = bt_props_have_markers(&self->node->props);
    const char *area = style->fill.on ? data : "";
    g_autofree char *outline = format_curves(writer, self->node, self->space, true),
                    *both = g_strconcat(first ? outline : area, first ? area : outline,
                                        marked ? data : "", NULL);
    g_auto(BtSvgDescription) paints = {0};
    for (BtSvgAttribute i = BT_SVG_FILL; i <= BT_SVG_MARKER_END; i++)
        if (i <= BT_SVG_PAINT_ORDER || (i >= BT_SVG_MARKER_START && !marked))
            bt_svg_description_set(&paints, i, g_steal_pointer(&self->description.values[i]),
                                   g_steal_pointer(&self->description.defs[i]));
    g_string_append(writer->text, "<g");
    finish_tag(self, both, true);
    if (first)
        write_filled_path(writer, outline, &paints, BT_SVG_STROKE, marked);
    if (style->fill.on)
        write_filled_path(writer, data, &paints, BT_SVG_FILL, marked);
    if (!first)
        write_filled_path(writer, outline, &paints, BT_SVG_STROKE, marked);
    if (marked) {
        bt_append_attribute(g_string_append(writer->text, "<path"), "d", data);
        g_string_append_printf(writer->text, " style=\"fill:none;stroke:none;stroke-width:%s\"/>",
                               paints.values[BT_SVG_STROKE_WIDTH]);
    }
    g_string_append(writer->text, "</g>");
}

static void write_shape(Element *self)
{
    BtSvgWriter *writer = self->writer;
    g_autofree char *data = bt_svg_path_data(writer, self->node, self->space);
    if (!writer->in_clip && bt_style_strokes(&self->node->props.style) &&
        bt_shape_varies_width(self->node)) {
        write_outlined(self, data);
    } else if (*data || writer->annotate) {
        g_string_append(g_string_append(g_string_append(writer->text, "<path d=\""), data), "\"");
        if (finish_tag(self, data, false))
            g_string_append(writer->text, "</path>");
    }
}

static void write_group(Element *self)
{
    g_string_append(self->writer->text, "<g");
    finish_tag(self, NULL, true);
}

static void append_place(GString *text, BtVec place)
{
    bt_append_numbers(text, "x", &place.x, 1);
    bt_append_numbers(text, "y", &place.y, 1);
}

/* An unpainted rectangle gives filters and masks the text's own box to refer to. A clip holds no
 * groups, so there the attributes go to the one path. */
static void write_text_outlines(Element *self)
{
    BtSvgWriter *writer = self->writer;
    const BtProps *props = &self->node->props;
    BtVec size = bt_box_size(props->text->box);
    for (BtSvgAttribute i = BT_SVG_FONT_FAMILY; i <= BT_SVG_LETTER_SPACING; i++)
        bt_svg_description_set(&self->description, i, NULL, NULL);
    bt_svg_description_set(&self->description, BT_SVG_FILL_RULE, NULL, NULL);
    if (writer->in_clip) {
        bt_svg_description_set(&self->description, BT_SVG_CLIP_RULE, NULL, NULL);
        bt_svg_append_outlines(writer, self->node, &props->style);
        g_string_truncate(writer->text, writer->text->len - strlen("/>"));
        finish_tag(self, NULL, false);
        return;
    }
    bt_append_attribute(g_string_append(writer->text, "<g"), "aria-label", props->text->spec.words);
    finish_tag(self, NULL, true);
    if (bt_svg_writer_paints(writer) || bt_node_is_foreign(self->node)) {
        append_place(g_string_append(writer->text, "<rect"), bt_box_origin(props->text->box));
        bt_append_numbers(writer->text, "width", &size.x, 1);
        bt_append_numbers(writer->text, "height", &size.y, 1);
        g_string_append(writer->text, " fill=\"none\" stroke=\"none\"/>");
    }
    bt_svg_append_outlines(writer, self->node, &props->style);
    g_string_append(writer->text, "</g>");
}

static void write_text(Element *self)
{
    g_autoptr(GString) css = g_string_new(NULL);
    if (bt_svg_outlines_text(self->writer, self->node->props.text)) {
        write_text_outlines(self);
        return;
    }
    bt_svg_open_text(self->writer, self->node->props.text, css);
    self->css = css->str;
    finish_tag(self, NULL, true);
    bt_svg_close_text(self->writer, self->node);
}

static void write_image(Element *self)
{
    GString *text = self->writer->text;
    const BtPicture *picture = self->node->props.picture;
    BtVec size = bt_box_size(picture->frame);
    if (self->writer->painted != BT_NO_NODE &&
        !(picture->image && bt_image_get_size(picture->image, &(BtVec){0, 0})))
        return;
    /* A file that is saved for editing keeps the picture's own bytes. */
    if (!self->writer->annotate && picture->image && !bt_image_is_portable(picture->image->bytes)) {
        write_group(self);
        bt_append_portable_image(text, picture->image->bytes, picture->frame, picture->aspect);
        g_string_append(text, "</g>");
        return;
    }
    append_place(g_string_append(text, "<image"), bt_box_origin(picture->frame));
    bt_append_numbers(text, "width", &size.x, 1);
    bt_append_numbers(text, "height", &size.y, 1);
    if (picture->aspect)
        bt_append_attribute(text, "preserveAspectRatio", picture->aspect);
    if (picture->image)
        bt_append_image_link(text, picture->image->bytes);
    else
        bt_append_attribute(text, "xlink:href", picture->link);
    if (finish_tag(self, NULL, false))
        g_string_append(text, "</image>");
}

/* The markup has none of the attributes that a node has, so they can join its own. */
static void write_foreign(Element *self)
{
    BtSvgWriter *writer = self->writer;
    const BtMarkup *markup = self->node->props.markup;
    const char *rest = markup->text + strcspn(markup->text, ">");
    if (writer->painted != BT_NO_NODE && markup->extent.too_costly)
        return;
    g_autoptr(GString) tag = g_string_new_len(markup->text, rest - markup->text);
    GString *text = writer->text;
    g_autoptr(GString) own = writer->text = g_string_new(NULL);
    finish_tag(self, NULL, true);
    writer->text = text;
    const char *style = strstr(own->str, " style=\"");
    if (style && g_str_has_suffix(tag->str, "\"") && strstr(tag->str, " style=\"")) {
        /* Markup has its style last. */
        size_t length = strcspn(style + strlen(" style=\""), "\"");
        g_string_truncate(tag, tag->len - 1);
        g_string_append_printf(tag, ";%.*s\"", (int)length, style + strlen(" style=\""));
        g_string_erase(own, style - own->str, (gssize)(strlen(" style=\"\"") + length));
    }
    g_string_append(g_string_append(g_string_append(text, tag->str), own->str), rest + 1);
    bt_svg_writer_need(writer, markup->defs);
}

/* A clip holds no groups, so the shapes of any in it stand side by side. */
static void write_clip_members(BtSvgWriter *self, const BtNode *group, BtAffine space)
{
    for (int i = 0; i < bt_node_n_members(group); i++) {
        const BtNode *member = bt_drawing_node(self->drawing, bt_node_member(group, i));
        if (bt_node_is_container(member) && !member->props.hidden)
            write_clip_members(self, member, space);
        else if (bt_node_is_painted(member))
            bt_svg_write_node(self, bt_node_member(group, i), space);
    }
}

void bt_svg_describe_clip(BtSvgWriter *self, const BtNode *node, BtAffine space,
                          BtSvgDescription *description)
{
    if (node->clip == BT_NO_NODE)
        return;
    const BtNode *clip = bt_drawing_node(self->drawing, node->clip);
    g_autoptr(GString) text = g_string_new("<clipPath");
    g_auto(BtSvgWriter) inner = bt_svg_writer(self->drawing, text, self->fitting);
    g_auto(BtSvgDescription) own = {0};
    inner.annotate = self->annotate;

    inner.with_hidden = self->with_hidden;
    inner.literal = self->literal;
    inner.in_clip = true;
    inner.paints_clip = bt_svg_writer_paints(self);
    if (node->props.effects[BT_EFFECT_CLIP] && clip->clip == BT_NO_NODE)
        bt_svg_description_set(&own, BT_SVG_CLIP_PATH,
                               g_steal_pointer(&description->values[BT_SVG_CLIP_PATH]),
                               g_steal_pointer(&description->defs[BT_SVG_CLIP_PATH]));
    bt_svg_describe_clip(&inner, clip, space, &own);
    append_range(&inner, &own, BT_SVG_CLIP_PATH, BT_SVG_CLIP_PATH, NULL);
    g_string_append_c(text, '>');
    write_clip_members(&inner, clip, space);
    g_string_append(text, "</clipPath>");
    g_autofree char *id = bt_svg_define(inner.defs, text->str);
    bt_svg_description_set(description, BT_SVG_CLIP_PATH, g_strdup_printf("url(#%s)", id),
                           g_ptr_array_ref(inner.defs));
    if (!self->error)
        self->error = g_steal_pointer(&inner.error);
}

static void leave_out(BtSvgDescription *description, BtSvgAttribute attribute,
                      const BtMarkup *markup)
{
    if (markup && markup->extent.too_costly)
        bt_svg_description_set(description, attribute, g_strdup("none"), NULL);
}

static void prepare_for_painting(Element *self, bool top)
{
    const BtProps *props = &self->node->props;
    for (int i = 0; i < BT_N_EFFECTS; i++)
        leave_out(&self->description, BT_SVG_FILTER + i, props->effects[i]);
    leave_out(&self->description, BT_SVG_FILL, props->style.fill.pattern);
    leave_out(&self->description, BT_SVG_STROKE, props->style.stroke.pattern);
    if (!top)
        return;
    bt_svg_description_set(&self->description, BT_SVG_OPACITY, NULL, NULL);
    bt_svg_description_set(&self->description, BT_SVG_BLEND_MODE, NULL, NULL);
    bt_svg_description_set(&self->description, BT_SVG_DISPLAY, NULL, NULL);
}

void bt_svg_write_element(BtSvgWriter *self, int id, BtAffine space, BtAffine parent_space)
{
    static void (*const writers[BT_N_KINDS])(Element *) = {[BT_SHAPE] = write_shape,
                                                           [BT_GROUP] = write_group,
                                                           [BT_TEXT] = write_text,
                                                           [BT_IMAGE] = write_image,
                                                           [BT_FOREIGN] = write_foreign};
    const BtNode *node = bt_drawing_node(self->drawing, id);
    BtSvgContext context = {space, parent_space, 1 / self->drawing->page.unit->pixels,
                            self->in_clip, !self->annotate};
    Element element = {self, node, space, bt_svg_describe(node, &context), NULL};
    if (self->painted != BT_NO_NODE)
        prepare_for_painting(&element, id == self->painted);
    if (id != self->painted)
        bt_svg_describe_clip(self, node, space, &element.description);
    writers[node->props.boolean ? BT_SHAPE : node->kind](&element);
    bt_svg_description_clear(&element.description);
}

void bt_svg_write_node(BtSvgWriter *self, int id, BtAffine parent_space)
{
    const BtNode *node = bt_drawing_node(self->drawing, id);
    BtAffine space = bt_svg_choose_space(node, parent_space);
    const char *gap = self->in_clip ? "" : "\n";
    size_t start = self->text->len;
    if (self->error || (node->props.hidden && !self->with_hidden && id != self->painted))
        return;
    bt_svg_write_element(self, id, space, parent_space);
    g_string_append(self->text, self->text->len > start ? gap : "");

    for (int i = 0; i < bt_node_n_painted_members(node); i++)
        bt_svg_write_node(self, bt_node_member(node, i), space);
    if (bt_node_is_container(node))
        g_string_append_printf(self->text, "</g>%s", gap);
}
