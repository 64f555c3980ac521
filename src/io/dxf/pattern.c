/* Draws a hatch's pattern by the scan-line method. Each family of parallel lines is crossed with a
 * fine polygon of the boundary, the crossings of each line are sorted and paired by the even-odd
 * rule, and the family's dashes are laid along the stretches between them. */
#include "curve/measure/flatten.h"
#include "io/dxf/reader.h"
#include "ops/edit/builder.h"

/* Of a loop's size: how far the lines may end from it. */
#define FLATTENING_SHARE 1e-5
/* Passing over this many edges of the polygon takes as long as making one crossing. */
#define EDGES_FOR_A_CROSSING 64

/* Line k runs through base + k shift. The file has scaled and turned these already. */
typedef struct {
    BtVec base, along, shift;
    double spacing; /* from one line to the next, toward the left */
    GArray *dashes; /* above 0 dashes, below 0 gaps, and 0 for dots */
    double period;
} Family;

typedef struct {
    double line;  /* a whole number */
    double place; /* along it, from its own base */
} Crossing;

typedef struct {
    BtBuilder builder;
    gint64 spent, most; /* in crossings, dashes and gaps */
    bool too_dense;
} Hatcher;

static bool spend(Hatcher *self, double steps)
{
    self->too_dense |= !((double)self->spent + steps <= (double)self->most);
    self->spent += self->too_dense ? 0 : (gint64)steps;
    return !self->too_dense;
}

static int compare_crossings(const void *first, const void *second)
{
    const Crossing *a = first, *b = second;
    if (a->line != b->line)
        return a->line > b->line ? 1 : -1;
    return (a->place > b->place) - (a->place < b->place);
}

static void cross_edge(Hatcher *self, const Family *family, BtVec a, BtVec b, GArray *crossings)
{
    a = bt_vec_sub(a, family->base);
    b = bt_vec_sub(b, family->base);
    double from = bt_vec_cross(family->along, a) / family->spacing,
           to = bt_vec_cross(family->along, b) / family->spacing, first = ceil(MIN(from, to)),
           count = ceil(MAX(from, to)) - first;
    if (!spend(self, count))
        return;
    for (int i = 0; i < count; i++) {
        BtVec p = bt_vec_lerp(a, b, (first + i - from) / (to - from));
        Crossing crossing = {
            first + i, bt_vec_dot(bt_vec_madd(p, -(first + i), family->shift), family->along)};
        g_array_append_val(crossings, crossing);
    }
}

static void add_line(Hatcher *self, const Family *family, double line, double from, double to)
{
    BtVec base = bt_vec_madd(family->base, line, family->shift);
    bt_builder_move(&self->builder, bt_vec_madd(base, from, family->along));
    bt_builder_line(&self->builder, bt_vec_madd(base, to, family->along));
}

static void add_stretch(Hatcher *self, const Family *family, double line, double from, double to)
{
    if (!(family->period > 0)) {
        add_line(self, family, line, from, to);
        return;
    }
    double at = family->period * floor(from / family->period);
    for (guint i = 0; at < to && spend(self, 1); i = (i + 1) % family->dashes->len) {
        double length = g_array_index(family->dashes, double, i);
        if (length >= 0 && at + length > from)
            add_line(self, family, line, MAX(at, from), MIN(at + length, to));
        at += fabs(length);
    }
}

static void add_family(Hatcher *self, const BtDxfRecord *record, const GPtrArray *polygons,
                       BtVec origin)
{
    g_autoptr(GArray) dashes = g_array_new(FALSE, FALSE, sizeof(double));
    g_autoptr(GArray) crossings = g_array_new(FALSE, FALSE, sizeof(Crossing));
    Family family = {
        .base = bt_vec_sub(bt_vec(bt_dxf_real(record, 43, 0), bt_dxf_real(record, 44, 0)), origin),
        .along = bt_vec_polar(1, bt_dxf_radians(record, 53)),
        .shift = bt_vec(bt_dxf_real(record, 45, 0), bt_dxf_real(record, 46, 0)),
        .dashes = dashes};
    family.spacing = bt_vec_cross(family.along, family.shift);
    for (const BtDxfTag *tag = record->tags; tag < record->end; tag++)
        if (tag->code == 49) {
            g_array_append_vals(dashes, &(double){bt_dxf_value(tag)}, 1);
            family.period += fabs(bt_dxf_value(tag));
        }
    for (guint i = 0; i < polygons->len; i++) {
        const GArray *polygon = polygons->pdata[i];
        for (guint k = 0; k < polygon->len && !self->too_dense; k++)
            cross_edge(self, &family, bt_polyline_at(polygon, k)->p,
                       bt_polyline_at(polygon, (k + 1) % polygon->len)->p, crossings);
    }
    g_array_sort(crossings, compare_crossings);
    for (guint i = 0; i + 1 < crossings->len && !self->too_dense; i += 2) {
        const Crossing *pair = &g_array_index(crossings, Crossing, i);
        if (pair[1].place > pair[0].place)
            add_stretch(self, &family, pair->line, pair[0].place, pair[1].place);
    }
}

GPtrArray *bt_dxf_pattern_lines(const BtDxfRecord *hatch, const GPtrArray *loops, BtVec origin,
                                gint64 most, gint64 *work)
{
    g_autoptr(GPtrArray) polygons = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    gint64 n_vertices = 0;
    for (guint i = 0; i < loops->len; i++) {
        const BtCurve *loop = loops->pdata[i];
        double size = bt_vec_length(bt_box_size(bt_box_tree_bounds(&loop->tree)));
        GArray *polygon = bt_polyline_new();
        bt_curve_flatten(loop, &(BtFlattenOptions){FLATTENING_SHARE * size, BT_BOX_EVERYTHING, 0},
                         polygon);
        n_vertices += polygon->len;
        g_ptr_array_add(polygons, polygon);
    }
    /* Each line takes two crossings, or a dash and a gap. */
    Hatcher hatcher = {.most = 2 * most};
    bt_builder_init(&hatcher.builder, BT_AFFINE_IDENTITY);
    int n_families = 0;
    for (BtDxfRecord rest = *hatch, record;
         !hatcher.too_dense && bt_dxf_take_section(&rest, 53, &record); n_families++) {
        add_family(&hatcher, &record, polygons, origin);
        spend(&hatcher, (double)n_vertices / EDGES_FOR_A_CROSSING);
    }
    *work += n_vertices + hatcher.spent;
    GPtrArray *lines = n_families > 0 && !hatcher.too_dense
                           ? g_ptr_array_ref(bt_builder_finish(&hatcher.builder))
                           : NULL;
    bt_builder_clear(&hatcher.builder);
    return lines;
}
