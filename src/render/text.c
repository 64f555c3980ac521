#include "render/text.h"

#include "ops/edit/builder.h"

#include <pango/pangocairo.h>
#include <string.h>

/* Text is set at this size and then scaled, so neither Pango's grid nor cairo's shows at any zoom.
 */
#define EM 512

typedef struct {
    cairo_scaled_font_t *font;
    GArray *glyphs; /* cairo_glyph_t, at the size EM, from the text's origin */
} Run;

typedef struct {
    int position;
    BtBox box;
} Caret;

typedef struct {
    GArray *runs, *carets;
} Layout;

/* A font map is not safe to share. */
G_LOCK_DEFINE_STATIC(fonts);

static PangoContext *shared_context(void)
{
    static PangoContext *context;
    if (context)
        return context;
    g_autoptr(PangoFontMap) map = pango_cairo_font_map_new();
    cairo_font_options_t *options = cairo_font_options_create();
    cairo_font_options_set_hint_style(options, CAIRO_HINT_STYLE_NONE);
    cairo_font_options_set_hint_metrics(options, CAIRO_HINT_METRICS_OFF);
    context = pango_font_map_create_context(map);
    pango_cairo_context_set_font_options(context, options);
    pango_context_set_round_glyph_positions(context, FALSE);
    cairo_font_options_destroy(options);
    return context;
}

static void clear_run(void *data)
{
    cairo_scaled_font_destroy(((Run *)data)->font);
    g_array_unref(((Run *)data)->glyphs);
}

static void free_layout(void *data)
{
    g_array_unref(((Layout *)data)->runs);
    g_array_unref(((Layout *)data)->carets);
    g_free(data);
}

/* From the size EM to user space. */
static BtAffine em_map(const BtText *self)
{
    double scale = self->spec.size / EM;
    return (BtAffine){scale, 0, 0, scale, self->spec.origin.x, self->spec.origin.y};
}

static PangoLayout *layout_for(const BtTextSpec *spec)
{
    PangoLayout *layout = pango_layout_new(shared_context());
    g_autoptr(PangoFontDescription) font = pango_font_description_new();
    g_autoptr(PangoAttrList) attributes = pango_attr_list_new();
    g_autoptr(GString) family = g_string_new(spec->family);
    g_string_replace(family, "'", "", 0);
    g_string_replace(family, "\"", "", 0);
    pango_font_description_set_family(font, family->str);
    pango_font_description_set_absolute_size(font, EM * PANGO_SCALE);
    pango_font_description_set_weight(font, CLAMP(spec->weight, 100, 1000));
    pango_font_description_set_style(font, spec->italic ? PANGO_STYLE_ITALIC : PANGO_STYLE_NORMAL);
    double spacing = CLAMP(spec->letter_spacing / spec->size, -8, 8);
    if (spacing != 0)
        pango_attr_list_insert(
            attributes, pango_attr_letter_spacing_new(pango_units_from_double(spacing * EM)));
    pango_layout_set_font_description(layout, font);
    pango_layout_set_attributes(layout, attributes);
    pango_layout_set_single_paragraph_mode(layout, TRUE);
    return layout;
}

static BtBox box_of(PangoRectangle rectangle, BtVec at)
{
    BtVec corner = bt_vec_madd(at, 1.0 / PANGO_SCALE, bt_vec(rectangle.x, rectangle.y));
    return bt_box_of(
        corner, bt_vec_madd(corner, 1.0 / PANGO_SCALE, bt_vec(rectangle.width, rectangle.height)));
}

static void add_runs(BtText *self, const PangoLayoutLine *line, BtVec pen)
{
    for (const GSList *each = line->runs; each; each = each->next) {
        const PangoGlyphItem *item = each->data;
        PangoFont *font = item->item->analysis.font;
        cairo_scaled_font_t *scaled =
            font ? pango_cairo_font_get_scaled_font(PANGO_CAIRO_FONT(font)) : NULL;
        Run run = {cairo_scaled_font_reference(scaled),
                   g_array_new(FALSE, FALSE, sizeof(cairo_glyph_t))};
        for (int i = 0; i < item->glyphs->num_glyphs; i++) {
            const PangoGlyphInfo *info = &item->glyphs->glyphs[i];
            cairo_glyph_t glyph = {info->glyph,
                                   pen.x + pango_units_to_double(info->geometry.x_offset),
                                   pen.y + pango_units_to_double(info->geometry.y_offset)};
            if (scaled && info->glyph != PANGO_GLYPH_EMPTY &&
                !(info->glyph & PANGO_GLYPH_UNKNOWN_FLAG))
                g_array_append_val(run.glyphs, glyph);
            pen.x += pango_units_to_double(info->geometry.width);
        }
        g_array_append_val(((Layout *)self->layout)->runs, run);
    }
}

static void add_carets(BtText *self, PangoLayout *layout, int first, BtBox line)
{
    const char *text = pango_layout_get_text(layout), *at = text;
    int count;
    const PangoLogAttr *breaks = pango_layout_get_log_attrs_readonly(layout, &count);
    for (int i = 0; i < count; i++, at = g_utf8_next_char(at)) {
        int x;
        if (!breaks[i].is_cursor_position)
            continue;
        pango_layout_line_index_to_x(pango_layout_get_line_readonly(layout, 0), (int)(at - text),
                                     FALSE, &x);
        double place = line.x0 + pango_units_to_double(x);
        Caret caret = {first + (int)(at - text),
                       bt_affine_box(em_map(self), (BtBox){place, line.y0, place, line.y1})};
        g_array_append_val(((Layout *)self->layout)->carets, caret);
    }
}

static void set_line(BtText *self, PangoLayout *layout, int first, double baseline)
{
    PangoLayoutLine *line = pango_layout_get_line_readonly(layout, 0);
    PangoRectangle ink, logical;
    pango_layout_line_get_extents(line, &ink, &logical);
    BtVec pen = bt_vec(-pango_units_to_double(logical.width) * self->spec.align / 2, baseline);
    self->box = bt_box_union(self->box, bt_affine_box(em_map(self), box_of(logical, pen)));
    self->ink = bt_box_union(self->ink, bt_affine_box(em_map(self), box_of(ink, pen)));
    add_runs(self, line, pen);
    add_carets(self, layout, first, box_of(logical, pen));
}

BtText *bt_text_set(const BtTextSpec *spec)
{
    g_assert(spec->size > 0 && bt_text_fits(spec->words));
    BtText *self = bt_text_new(spec);
    Layout *own = self->layout = g_new(Layout, 1);
    *own =
        (Layout){g_array_new(FALSE, FALSE, sizeof(Run)), g_array_new(FALSE, FALSE, sizeof(Caret))};
    g_array_set_clear_func(own->runs, clear_run);
    self->free_layout = free_layout;
    self->box = self->ink = BT_BOX_EMPTY;
    G_LOCK(fonts);
    PangoLayout *layout = layout_for(spec);
    for (int first = 0, row = 0, total = (int)strlen(spec->words); first <= total; row++) {
        int length = (int)strcspn(spec->words + first, "\n");
        pango_layout_set_text(layout, spec->words + first, length);
        set_line(self, layout, first, row * spec->line_spacing * EM);
        first += length + 1;
    }
    g_object_unref(layout);
    G_UNLOCK(fonts);
    return self;
}

typedef void (*PathFunc)(const cairo_path_data_t *element, BtVec at, void *data);

/* Each glyph's path is taken at the origin, where cairo's fixed point has room for it. */
static void foreach_element(const BtText *self, BtBox box, PathFunc func, void *data)
{
    const GArray *runs = ((const Layout *)self->layout)->runs;
    cairo_surface_t *nothing = cairo_image_surface_create(CAIRO_FORMAT_A8, 1, 1);
    cairo_t *scratch = cairo_create(nothing);
    box = bt_box_grow(box, 3 * self->spec.size);
    for (guint i = 0; i < runs->len; i++) {
        const Run *run = &g_array_index(runs, Run, i);
        for (guint k = 0; k < run->glyphs->len; k++) {
            const cairo_glyph_t *glyph = &g_array_index(run->glyphs, cairo_glyph_t, k);
            if (!bt_box_contains(box, bt_affine_point(em_map(self), bt_vec(glyph->x, glyph->y))))
                continue;
            cairo_new_path(scratch);
            cairo_set_scaled_font(scratch, run->font);
            cairo_glyph_path(scratch, &(cairo_glyph_t){glyph->index, 0, 0}, 1);
            cairo_path_t *path = cairo_copy_path(scratch);
            for (int at = 0; at < path->num_data; at += path->data[at].header.length)
                func(&path->data[at], bt_vec(glyph->x, glyph->y), data);
            cairo_path_destroy(path);
        }
    }
    cairo_destroy(scratch);
    cairo_surface_destroy(nothing);
}

static void read_places(const cairo_path_data_t *element, BtVec at, BtAffine map, BtVec places[3])
{
    for (int i = 1; i < element->header.length; i++)
        places[i - 1] =
            bt_affine_point(map, bt_vec_add(at, bt_vec(element[i].point.x, element[i].point.y)));
}

typedef struct {
    cairo_t *cr;
    BtAffine map;
} Target;

static void add_to_path(const cairo_path_data_t *element, BtVec at, void *data)
{
    const Target *target = data;
    BtVec p[3] = {0};
    read_places(element, at, target->map, p);
    if (element->header.type == CAIRO_PATH_MOVE_TO)
        cairo_move_to(target->cr, p[0].x, p[0].y);
    else if (element->header.type == CAIRO_PATH_LINE_TO)
        cairo_line_to(target->cr, p[0].x, p[0].y);
    else if (element->header.type == CAIRO_PATH_CURVE_TO)
        cairo_curve_to(target->cr, p[0].x, p[0].y, p[1].x, p[1].y, p[2].x, p[2].y);
    else
        cairo_close_path(target->cr);
}

void bt_text_add_path(const BtText *self, cairo_t *cr, BtAffine map, BtBox box)
{
    foreach_element(self, box, add_to_path, &(Target){cr, bt_affine_then(em_map(self), map)});
}

static void add_to_builder(const cairo_path_data_t *element, BtVec at, void *builder)
{
    BtVec p[3] = {0};
    read_places(element, at, BT_AFFINE_IDENTITY, p);
    if (element->header.type == CAIRO_PATH_MOVE_TO)
        bt_builder_move(builder, p[0]);
    else if (element->header.type == CAIRO_PATH_LINE_TO)
        bt_builder_line(builder, p[0]);
    else if (element->header.type == CAIRO_PATH_CURVE_TO)
        bt_builder_cubic(builder, p[0], p[1], p[2]);
    else
        bt_builder_close(builder);
}

GPtrArray *bt_text_outlines(const BtText *self, BtAffine map)
{
    g_auto(BtBuilder) builder;
    bt_builder_init(&builder, bt_affine_then(em_map(self), map));
    foreach_element(self, BT_BOX_EVERYTHING, add_to_builder, &builder);
    return g_ptr_array_ref(bt_builder_finish(&builder));
}

void bt_text_show(const BtText *self, cairo_t *cr)
{
    const GArray *runs = ((const Layout *)self->layout)->runs;
    cairo_save(cr);
    cairo_translate(cr, self->spec.origin.x, self->spec.origin.y);
    cairo_scale(cr, self->spec.size / EM, self->spec.size / EM);
    for (guint i = 0; i < runs->len; i++) {
        const Run *run = &g_array_index(runs, Run, i);
        if (run->glyphs->len == 0)
            continue;
        cairo_set_scaled_font(cr, run->font);
        cairo_show_glyphs(cr, &g_array_index(run->glyphs, cairo_glyph_t, 0), (int)run->glyphs->len);
    }
    cairo_restore(cr);
}

static const Caret *caret_at(const BtText *self, int position, int step)
{
    const GArray *carets = ((const Layout *)self->layout)->carets;
    int index = 0, last = (int)carets->len - 1;
    while (index < last && g_array_index(carets, Caret, index).position < position)
        index++;
    return &g_array_index(carets, Caret, CLAMP(index + step, 0, last));
}

BtBox bt_text_caret(const BtText *self, int position)
{
    return caret_at(self, position, 0)->box;
}

int bt_text_step(const BtText *self, int position, int direction)
{
    return caret_at(self, position, direction)->position;
}

int bt_text_position_at(const BtText *self, BtVec place)
{
    const GArray *carets = ((const Layout *)self->layout)->carets;
    BtVec least = {INFINITY, INFINITY};
    int position = 0;
    for (guint i = 0; i < carets->len; i++) {
        const Caret *caret = &g_array_index(carets, Caret, i);
        BtVec gap =
            bt_vec(fabs(caret->box.x0 - place.x), fabs(bt_box_centre(caret->box).y - place.y));
        if (gap.y < least.y || (gap.y == least.y && gap.x < least.x)) {
            least = gap;
            position = caret->position;
        }
    }
    return position;
}

static int compare_names(const void *a, const void *b)
{
    return g_utf8_collate(*(char *const *)a, *(char *const *)b);
}

char **bt_font_families(void)
{
    g_autofree PangoFontFamily **families = NULL;
    int count;
    G_LOCK(fonts);
    pango_context_list_families(shared_context(), &families, &count);
    char **names = g_new0(char *, count + 1);
    for (int i = 0; i < count; i++)
        names[i] = g_strdup(pango_font_family_get_name(families[i]));
    G_UNLOCK(fonts);
    qsort((void *)names, count, sizeof *names, compare_names);
    return names;
}
