/* Makes an item of each thing that a content stream paints. */
#include "doc/limits.h"
#include "io/pdf/content.h"

/* Poppler draws a line of width 0 this wide, in units of cairo's PDF. It arrives as many points
 * wide, which is a dot at 600 dpi. */
#define HAIRLINE 0.12

BtAffine bt_pdf_get_matrix(BtPdfFile *file, const BtPdfValue *dictionary, const char *key)
{
    double m[] = {1, 0, 0, 1, 0, 0};
    bt_pdf_get_numbers(file, dictionary, key, m, 6);
    return (BtAffine){m[0], m[1], m[2], m[3], m[4], m[5]};
}

static BtBox get_box(BtPdfFile *file, const BtPdfValue *dictionary)
{
    double v[4] = {0};
    bt_pdf_get_numbers(file, dictionary, "BBox", v, 4);
    return bt_box_of(bt_vec(v[0], v[1]), bt_vec(v[2], v[3]));
}

/* A form or a pattern's tile, within its box. `map` is from the space around its own matrix. */
static BtPdfItem *read_form(BtPdfContent *self, const BtPdfValue *form, BtAffine map)
{
    BtPdfFile *file = self->reader->file;
    map = bt_affine_then(bt_pdf_get_matrix(file, form, "Matrix"), map);
    BtPdfItem *group = bt_pdf_content_run(self, form, bt_pdf_state_initial(map));
    g_ptr_array_add(group->clips, bt_pdf_path_new_box(get_box(file, form), map));
    /* cairo puts what it cannot write as vectors into a knockout group, as a bitmap. */
    self->reader->losses.flattened +=
        bt_pdf_is(bt_pdf_get(file, bt_pdf_get(file, form, "Group"), "K"), "true");
    return group;
}

/* NULL if it lets nothing through. */
static BtPdfItem *read_soft_mask(BtPdfContent *self)
{
    BtPdfReader *reader = self->reader;
    const BtPdfValue *dictionary = self->state.soft_mask;
    int n_meshes = reader->losses.meshes;
    BtPdfItem *mask =
        read_form(self, bt_pdf_get(reader->file, dictionary, "G"), self->state.soft_mask_map);
    if (bt_pdf_is(bt_pdf_get(reader->file, dictionary, "S"), "Luminosity")) {
        bt_pdf_luminosity_to_alpha(reader, mask);
        /* A translucent mesh has a second one for its alpha. */
        reader->losses.meshes = n_meshes;
    }
    return bt_pdf_simplify(reader, mask);
}

/* Takes over the item, which may be NULL. */
static void add_member(BtPdfReader *reader, BtPdfItem *group, BtPdfItem *item)
{
    if (!item)
        return;
    reader->n_points += item->path ? (gint64)item->path->verbs->len : 0;
    if (!reader->error && bt_check_part_count(++reader->n_parts, &reader->error))
        /* A closed curve takes up to three verbs more than it has points. */
        bt_check_point_count(reader->n_points / 2, &reader->error);
    if ((item = bt_pdf_simplify(reader, item)))
        bt_pdf_append(group, item);
}

/* Takes over the item, which may be NULL, and gives it the state's clips, mask and blend mode. */
static void add_item(BtPdfContent *self, BtPdfItem *item)
{
    if (!item)
        return;
    if (self->state.soft_mask) {
        BtPdfItem *masked = bt_pdf_group_new();
        if ((masked->mask = read_soft_mask(self)))
            add_member(self->reader, masked, item);
        else
            bt_pdf_item_free(item);
        item = masked;
    }
    for (guint i = 0; i < self->clips->len; i++)
        g_ptr_array_insert(item->clips, (int)i, g_rc_box_acquire(self->clips->pdata[i]));
    item->blend_mode = self->state.blend_mode;
    add_member(self->reader, self->group, item);
}

/* The part of a box that the clips leave on the page. */
static BtBox visible_part(const BtPdfContent *self, BtBox box)
{
    for (guint i = 0; i < self->clips->len; i++)
        box = bt_box_intersect(box, ((const BtPdfPath *)self->clips->pdata[i])->bounds);
    return box;
}

/* Takes over a shape with one paint, and gives `content` as far as that paint would cover it. */
static BtPdfItem *show_through(BtPdfReader *reader, BtPdfItem *shape, BtPdfItem *content)
{
    BtPdfItem *group = bt_pdf_group_new();
    group->mask = shape;
    add_member(reader, group, content);
    return group;
}

/* Sets the paint's tile. If no repeat of the tile reaches into the area, gives the tile instead. */
static BtPdfItem *set_tile(BtPdfContent *self, const BtPdfValue *pattern, BtBox area,
                           BtPdfPaint *paint)
{
    BtPdfFile *file = self->reader->file;
    BtBox box = get_box(file, pattern);
    BtVec step = bt_vec(fabs(bt_pdf_number(bt_pdf_get(file, pattern, "XStep"), 0)),
                        fabs(bt_pdf_number(bt_pdf_get(file, pattern, "YStep"), 0)));
    BtBox alone = {box.x1 - step.x, box.y1 - step.y, box.x0 + step.x, box.y0 + step.y};
    BtBox visible = self->reader->visible;
    self->reader->visible = BT_BOX_EVERYTHING;
    BtPdfItem *tile = read_form(self, pattern, self->base);
    self->reader->visible = visible;
    paint->map = bt_affine_then(bt_pdf_get_matrix(file, pattern, "Matrix"), self->base);
    paint->cell = (BtBox){box.x0, box.y0, box.x0 + step.x, box.y0 + step.y};
    if (!bt_affine_is_regular(paint->map) ||
        bt_box_encloses(alone, bt_affine_box(bt_affine_invert(paint->map), area)) ||
        bt_box_is_empty(bt_pdf_item_bounds(tile)))
        return tile;
    paint->tile = bt_pdf_simplify(self->reader, tile);
    return NULL;
}

/* Gives a shape its only paint. It takes over the shape, and may give something else for it. */
static BtPdfItem *apply_shading(BtPdfContent *self, BtPdfItem *shape, BtPdfPaint *paint,
                                const BtPdfValue *shading, BtAffine map)
{
    BtBox area = visible_part(self, bt_pdf_item_bounds(shape));
    if ((paint->gradient = bt_pdf_read_gradient(self->reader, shading, map, area)))
        return shape;
    return show_through(self->reader, shape, bt_pdf_read_mesh(self->reader, shading, map, area));
}

static BtPdfItem *make_shape(BtPdfContent *self, BtPdfPath *path, bool fill, bool stroke)
{
    const BtPdfState *state = &self->state;
    BtPdfFile *file = self->reader->file;
    BtPdfItem *shape = bt_pdf_item_new();
    shape->path = g_rc_box_acquire(path);
    shape->fill = (BtPdfPaint){.on = fill, .colour = state->fill.colour};
    shape->stroke = (BtPdfPaint){.on = stroke, .colour = state->stroke.colour};
    shape->pen = state->pen;
    shape->map = state->map;
    double scale = bt_affine_mean_scale(state->map);
    if (stroke && fabs(shape->pen.width * scale / self->reader->unit / HAIRLINE - 1) < 0.01)
        shape->pen.width = MAX(shape->pen.width, HAIRLINE / scale);
    BtPdfPaint *paint = fill ? &shape->fill : &shape->stroke;
    const BtPdfValue *pattern = fill ? state->fill.pattern : state->stroke.pattern,
                     *shading = bt_pdf_get(file, pattern, "Shading");
    if (shading)
        return apply_shading(
            self, shape, paint, shading,
            bt_affine_then(bt_pdf_get_matrix(file, pattern, "Matrix"), self->base));
    BtPdfItem *tile =
        pattern ? set_tile(self, pattern, visible_part(self, bt_pdf_item_bounds(shape)), paint)
                : NULL;
    return tile ? show_through(self->reader, shape, tile) : shape;
}

void bt_pdf_paint_path(BtPdfContent *self, BtPdfPath *path, bool fill, bool stroke)
{
    bool apart = fill && stroke && (self->state.fill.pattern || self->state.stroke.pattern);
    add_item(self, make_shape(self, path, fill, stroke && !apart));
    if (apart)
        add_item(self, make_shape(self, path, false, true));
}

void bt_pdf_paint_shading(BtPdfContent *self, const BtPdfValue *shading)
{
    /* The shape gives way to the first clip that it meets, and every form has one. */
    BtBox everywhere = self->depth == 1 && self->clips->len == 0
                           ? self->reader->page
                           : bt_box_grow((BtBox){0}, BT_MAX_COORDINATE);
    BtPdfItem *shape = bt_pdf_item_new();
    shape->path = bt_pdf_path_new_box(everywhere, BT_AFFINE_IDENTITY);
    shape->fill = (BtPdfPaint){.on = true, .colour = self->state.fill.colour};
    add_item(self, apply_shading(self, shape, &shape->fill, shading, self->state.map));
}

void bt_pdf_paint_bitmap(BtPdfContent *self, BtPdfBitmap *bitmap)
{
    if (!bitmap || !bt_affine_is_regular(self->state.map))
        return;
    BtPdfItem *picture = bt_pdf_item_new();
    picture->bitmap = bitmap;
    picture->map = bt_affine_then((BtAffine){1, 0, 0, -1, 0, 1}, self->state.map);
    picture->opacity = self->state.fill.colour.alpha;
    add_item(self, picture);
}

void bt_pdf_paint_object(BtPdfContent *self, const BtPdfValue *object)
{
    if (bt_pdf_is(bt_pdf_get(self->reader->file, object, "Subtype"), "Image")) {
        bt_pdf_paint_bitmap(self, bt_pdf_read_image(self->reader, object, self->state.fill.colour));
        return;
    }
    BtPdfItem *group = read_form(self, object, self->state.map);
    group->opacity = self->state.fill.colour.alpha;
    add_item(self, group);
}

/* A glyph of a Type 3 font is a content stream, which cairo names by its code. Gives the advance.
 */
static double add_drawn_glyph(BtPdfContent *self, BtPdfItem *run, guint code, BtAffine map)
{
    BtPdfFile *file = self->reader->file;
    const BtPdfValue *font = self->state.font;
    g_autofree char *name = g_strdup_printf("%u", code);
    BtAffine font_map = bt_pdf_get_matrix(file, font, "FontMatrix");
    BtPdfState state = bt_pdf_state_initial(bt_affine_then(font_map, map));
    state.fill.colour = state.stroke.colour = self->state.fill.colour;
    BtPdfContent outer = *self;
    outer.resources = bt_pdf_get(file, font, "Resources");
    add_member(self->reader, run,
               bt_pdf_content_run(
                   &outer, bt_pdf_get(file, bt_pdf_get(file, font, "CharProcs"), name), state));
    return font_map.a *
           bt_pdf_number(bt_pdf_at(file, bt_pdf_get(file, font, "Widths"), (int)code), 0);
}

static double add_outlined_glyph(BtPdfContent *self, BtPdfItem *run, guint code, BtAffine map)
{
    g_autoptr(BtPdfPath) path = bt_pdf_path_new();
    double advance = bt_pdf_add_glyph(self->reader, self->state.font, code, map, path);
    add_member(self->reader, run, make_shape(self, path, true, false));
    return advance;
}

static void advance_text(BtPdfContent *self, double ems)
{
    self->text_map =
        bt_affine_then(bt_affine_translate(bt_vec(ems * self->state.font_size, 0)), self->text_map);
}

static void add_string(BtPdfContent *self, BtPdfItem *run, const BtPdfValue *string)
{
    const BtPdfValue *type = bt_pdf_get(self->reader->file, self->state.font, "Subtype");
    g_autoptr(GByteArray) bytes = bt_pdf_string_bytes(string);
    guint code_size = bt_pdf_is(type, "Type0") ? 2 : 1;
    double size = self->state.font_size;
    for (guint i = 0; i + code_size <= bytes->len && !self->reader->error; i += code_size) {
        guint code = code_size == 2 ? bytes->data[i] << 8 | bytes->data[i + 1] : bytes->data[i];
        BtAffine map = bt_affine_then(bt_affine_then(bt_affine_scale(size, size), self->text_map),
                                      self->state.map);
        advance_text(self, bt_pdf_is(type, "Type3") ? add_drawn_glyph(self, run, code, map)
                                                    : add_outlined_glyph(self, run, code, map));
    }
}

void bt_pdf_paint_text(BtPdfContent *self, const BtPdfValue *text)
{
    BtPdfItem *run = bt_pdf_group_new();
    if (text->type == BT_PDF_STRING)
        add_string(self, run, text);
    for (int i = 0; i < bt_pdf_length(text); i++) {
        const BtPdfValue *part = text->items->pdata[i];
        if (part->type == BT_PDF_STRING)
            add_string(self, run, part);
        else
            advance_text(self, -bt_pdf_number(part, 0) / 1000);
    }
    add_item(self, run);
}
