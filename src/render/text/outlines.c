/* The outlines of a text, for cairo, as curves, and as path data. */
#include "ops/edit/builder.h"
#include "render/svg/path-data.h"
#include "render/text/layout.h"

/* As a share of a letter's size: how finely path data is written. */
#define DATA_PRECISION 1e-4

/* `places` are in user space. */
typedef void (*SegmentFunc)(cairo_path_data_type_t type, const BtVec *places,
                            const BtTextMark *mark, void *data);

static void visit_line(const BtTextMark *mark, SegmentFunc func, void *data)
{
    static const BtVec corners[] = {{0, 0}, {1, 0}, {1, 1}, {0, 1}};
    for (guint i = 0; i < G_N_ELEMENTS(corners); i++)
        func(i ? CAIRO_PATH_LINE_TO : CAIRO_PATH_MOVE_TO,
             (BtVec[3]){bt_affine_point(mark->map, corners[i])}, mark, data);
    func(CAIRO_PATH_CLOSE_PATH, (BtVec[3]){0}, mark, data);
}

/* A glyph's path is taken at the origin, where cairo's fixed point has room for it. */
static void visit_glyph(cairo_t *scratch, const BtTextMark *mark, SegmentFunc func, void *data)
{
    cairo_new_path(scratch);
    cairo_set_scaled_font(scratch, mark->font);
    cairo_glyph_path(scratch, &(cairo_glyph_t){mark->index, 0, 0}, 1);
    cairo_path_t *path = cairo_copy_path(scratch);
    for (int at = 0, next; at < path->num_data; at = next) {
        const cairo_path_data_t *element = &path->data[at];
        BtVec places[3] = {0};
        next = at + element->header.length;
        for (int i = 1; i < element->header.length; i++)
            places[i - 1] =
                bt_affine_point(mark->map, bt_vec(element[i].point.x, element[i].point.y));
        /* cairo puts a needless move after each closed contour. */
        if (element->header.type != CAIRO_PATH_MOVE_TO ||
            (next < path->num_data && path->data[next].header.type != CAIRO_PATH_MOVE_TO))
            func(element->header.type, places, mark, data);
    }
    cairo_path_destroy(path);
}

static void foreach_segment(const BtText *self, int part, BtBox box, SegmentFunc func, void *data)
{
    BtTextPart marks = bt_layout_part(self->layout, part);
    cairo_surface_t *nothing = cairo_image_surface_create(CAIRO_FORMAT_A8, 1, 1);
    cairo_t *scratch = cairo_create(nothing);
    for (int i = marks.first; i < marks.end; i++) {
        const BtTextMark *mark = bt_layout_mark(self->layout, i);
        if (mark->is_picture || bt_box_is_empty(mark->ink) ||
            !bt_box_touches(box, bt_affine_box(mark->map, mark->ink)))
            continue;
        if (mark->font)
            visit_glyph(scratch, mark, func, data);
        else
            visit_line(mark, func, data);
    }
    cairo_destroy(scratch);
    cairo_surface_destroy(nothing);
}

typedef struct {
    cairo_t *cr;
    BtAffine map;
} Target;

static void add_to_path(cairo_path_data_type_t type, const BtVec *places, const BtTextMark *mark,
                        void *data)
{
    const Target *target = data;
    BtVec p[3];
    for (int i = 0; i < 3; i++)
        p[i] = bt_affine_point(target->map, places[i]);
    if (type == CAIRO_PATH_MOVE_TO)
        cairo_move_to(target->cr, p[0].x, p[0].y);
    else if (type == CAIRO_PATH_LINE_TO)
        cairo_line_to(target->cr, p[0].x, p[0].y);
    else if (type == CAIRO_PATH_CURVE_TO)
        cairo_curve_to(target->cr, p[0].x, p[0].y, p[1].x, p[1].y, p[2].x, p[2].y);
    else
        cairo_close_path(target->cr);
}

void bt_text_add_path(const BtText *self, int part, cairo_t *cr, BtAffine map, BtBox box)
{
    foreach_segment(self, part, box, add_to_path, &(Target){cr, map});
}

static void add_to_builder(cairo_path_data_type_t type, const BtVec *p, const BtTextMark *mark,
                           void *builder)
{
    if (type == CAIRO_PATH_MOVE_TO)
        bt_builder_move(builder, p[0]);
    else if (type == CAIRO_PATH_LINE_TO)
        bt_builder_line(builder, p[0]);
    else if (type == CAIRO_PATH_CURVE_TO)
        bt_builder_cubic(builder, p[0], p[1], p[2]);
    else
        bt_builder_close(builder);
}

GPtrArray *bt_text_part_outlines(const BtText *self, int part, BtAffine map)
{
    g_auto(BtBuilder) builder;
    bt_builder_init(&builder, map);
    foreach_segment(self, part, BT_BOX_EVERYTHING, add_to_builder, &builder);
    return g_ptr_array_ref(bt_builder_finish(&builder));
}

GPtrArray *bt_text_outlines(const BtText *self, BtAffine map)
{
    return bt_text_part_outlines(self, BT_ALL_PARTS, map);
}

static void add_to_data(cairo_path_data_type_t type, const BtVec *p, const BtTextMark *mark,
                        void *text)
{
    static const struct {
        char command;
        int n_places;
    } commands[] = {[CAIRO_PATH_MOVE_TO] = {'M', 1},
                    [CAIRO_PATH_LINE_TO] = {'L', 1},
                    [CAIRO_PATH_CURVE_TO] = {'C', 3},
                    [CAIRO_PATH_CLOSE_PATH] = {'Z', 0}};
    double size = hypot(mark->map.c, mark->map.d) * (mark->font ? BT_EM : 1);
    int decimals = (int)CLAMP(ceil(-log10(2 * DATA_PRECISION * size)), 0, 12);
    g_string_append_c(text, commands[type].command);
    for (int i = 0; i < commands[type].n_places; i++) {
        bt_append_brief(g_string_append(text, i ? " " : ""), p[i].x, decimals);
        bt_append_brief(g_string_append_c(text, ' '), p[i].y, decimals);
    }
}

char *bt_text_path_data(const BtText *self, int part)
{
    GString *text = g_string_new(NULL);
    foreach_segment(self, part, BT_BOX_EVERYTHING, add_to_data, text);
    return g_string_free(text, FALSE);
}
