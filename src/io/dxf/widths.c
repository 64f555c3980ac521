/* Polylines, and the filled quadrilaterals SOLID and TRACE.
 *
 * A polyline of one width stays a curve with that stroke. Where the width changes it can jump at a
 * vertex, which no stroke does, so such a polyline becomes the area that it covers: the union of a
 * band for each segment and a wedge for each corner. */
#include "io/dxf/entities.h"
#include "io/dxf/reader.h"
#include "ops/region/region.h"

/* Flags of a polyline, and of a vertex. */
enum {
    CLOSED = 1,
    IN_SPACE = 8,
    MESH = 16 | 64,
    SPLINE_FRAME = 16
};

/* Radians. The side of a tapered arc is a spiral, which a cubic this short follows to a
 * ten-thousandth of its radius. */
#define SPIRAL_STEP (G_PI / 8)
/* Of the half-width: how far out a corner may reach before it is cut off. */
#define MITER_LIMIT 8
/* Of the greatest width. */
#define TOLERANCE_SHARE 1e-3
/* What uniting one point costs, in the reader's work. */
#define UNION_COST 50

static GArray *list_vertices(const BtDxfReader *self, const BtDxfRecord *entity)
{
    if (bt_dxf_is(entity, "LWPOLYLINE")) {
        GArray *vertices = bt_dxf_list_vertices(entity);
        double width = bt_dxf_real(entity, 43, 0);
        for (guint i = 0; i < vertices->len; i++) {
            BtDxfVertex *vertex = &g_array_index(vertices, BtDxfVertex, i);
            if (vertex->start_width == 0 && vertex->end_width == 0)
                vertex->start_width = vertex->end_width = width;
        }
        return vertices;
    }
    GArray *vertices = g_array_new(FALSE, FALSE, sizeof(BtDxfVertex));
    double start = bt_dxf_real(entity, 40, 0), end = bt_dxf_real(entity, 41, 0);
    for (const BtDxfRecord *each = entity + 1; each < self->end && bt_dxf_is(each, "VERTEX");
         each++)
        if (!(bt_dxf_whole(each, 70, 0) & SPLINE_FRAME))
            g_array_append_vals(vertices,
                                &(BtDxfVertex){bt_dxf_point(each, 10), bt_dxf_real(each, 42, 0),
                                               bt_dxf_real(each, 40, start),
                                               bt_dxf_real(each, 41, end)},
                                1);
    return vertices;
}

/* A segment that has a length, measured from the polyline's first vertex. */
typedef struct {
    BtVec from, to, centre;
    double bulge, sweep;
    double half[2]; /* half its width at each end */
} Band;

static GArray *list_bands(const GArray *vertices, bool closed)
{
    GArray *bands = g_array_new(FALSE, FALSE, sizeof(Band));
    for (guint i = 0; i + !closed < vertices->len; i++) {
        const BtDxfVertex *all = &g_array_index(vertices, BtDxfVertex, 0);
        Band band = {.from = bt_vec_sub(all[i].p, all->p),
                     .to = bt_vec_sub(all[(i + 1) % vertices->len].p, all->p),
                     .bulge = all[i].bulge,
                     .half = {fabs(all[i].start_width) / 2, fabs(all[i].end_width) / 2}};
        band.sweep = bt_dxf_sweep(band.from, band.to, band.bulge, &band.centre);
        if (!bt_vec_equal(band.from, band.to))
            g_array_append_val(bands, band);
    }
    return bands;
}

static BtVec direction_at(const Band *band, double t)
{
    return bt_vec_rotate(bt_vec_unit(bt_vec_sub(band->to, band->from)), (t - 0.5) * band->sweep);
}

/* The left (1) or right (-1) side of an arc's band, with its derivative. The inner side stops at
 * the centre. */
static BtJet arc_side_at(const Band *band, int side, double t)
{
    BtVec spoke = bt_vec_sub(band->from, band->centre),
          outward = bt_vec_rotate(bt_vec_unit(spoke), t * band->sweep);
    double radii[2];
    for (int end = 0; end < 2; end++)
        radii[end] = MAX(bt_vec_length(spoke) - side * copysign(band->half[end], band->sweep), 0);
    double radius = radii[0] + t * (radii[1] - radii[0]);
    return (BtJet){
        bt_vec_madd(band->centre, radius, outward),
        bt_vec_mix(radii[1] - radii[0], outward, radius * band->sweep, bt_vec_perp(outward)),
        {0, 0}};
}

static BtVec corner_of(const Band *band, int side, int end)
{
    return band->sweep != 0 ? arc_side_at(band, side, end).p
                            : bt_vec_madd(end ? band->to : band->from, side * band->half[end],
                                          bt_vec_perp(direction_at(band, end)));
}

/* The right side runs forward and the left side back, so every band winds the same way. */
static void add_side(BtBuilder *builder, const Band *band, int side)
{
    int start = side > 0, steps = (int)ceil(fabs(band->sweep) / SPIRAL_STEP);
    if (band->sweep == 0 || band->half[0] == band->half[1]) {
        bt_dxf_add_segment(builder, -side * band->bulge, corner_of(band, side, !start));
        return;
    }
    for (int i = 0; i < steps; i++) {
        double step = -side / (double)steps;
        BtJet a = arc_side_at(band, side, start + i * step),
              b = arc_side_at(band, side, start + (i + 1) * step);
        BtCubic cubic =
            bt_cubic_hermite(a.p, bt_vec_scale(a.d1, step), b.p, bt_vec_scale(b.d1, step));
        bt_builder_cubic(builder, cubic.p[1], cubic.p[2], cubic.p[3]);
    }
}

static void add_band(BtBuilder *builder, const Band *band)
{
    bt_builder_move(builder, corner_of(band, -1, 0));
    add_side(builder, band, -1);
    bt_builder_line(builder, corner_of(band, 1, 1));
    add_side(builder, band, 1);
    bt_builder_close(builder);
}

/* Fills the outside of a corner between two bands that are equally wide there. */
static void add_wedge(BtBuilder *builder, const Band *a, const Band *b)
{
    BtVec u = direction_at(a, 1), v = direction_at(b, 0);
    double turn = bt_vec_angle(u, v), half = a->half[1];
    int side = turn > 0 ? -1 : 1;
    if (half == 0 || half != b->half[0] || fabs(turn) < TOLERANCE_SHARE)
        return;
    BtVec corners[] = {corner_of(a, side, 1), corner_of(b, side, 0)};
    bt_builder_move(builder, a->to);
    bt_builder_line(builder, corners[side > 0]);
    if (cos(turn / 2) * MITER_LIMIT > 1)
        bt_builder_line(builder, bt_vec_madd(corners[0], half * fabs(tan(turn / 2)), u));
    bt_builder_line(builder, corners[side < 0]);
    bt_builder_close(builder);
}

/* If the pieces cannot be united they are kept apart, which looks the same. */
static GPtrArray *unite(BtDxfReader *self, GPtrArray *pieces, double widest)
{
    for (guint i = 0; i < pieces->len; i++) {
        if (pieces->len == 1 || !bt_curve_check(pieces->pdata[i], NULL, NULL))
            return g_ptr_array_ref(pieces);
        bt_curve_solve(pieces->pdata[i]);
        self->work += (gint64)UNION_COST * ((BtCurve *)pieces->pdata[i])->n_points;
    }
    BtRegionJob job = {TOLERANCE_SHARE * widest, self->input->options->progress, NULL};
    GPtrArray *united = bt_region_combine(&(BtOperand){pieces, BT_WINDING_NONZERO, false}, 1,
                                          BT_BOOLEAN_UNION, &job);
    return united ? united : g_ptr_array_ref(pieces);
}

/* The segments that have no width stay lines. */
static void add_tapered(BtDxfReader *self, const BtDxfScope *scope, const BtDxfLook *look,
                        const GArray *bands, bool closed, BtAffine map)
{
    g_auto(BtBuilder) area, lines;
    bt_builder_init(&area, BT_AFFINE_IDENTITY);
    bt_builder_init(&lines, map);
    double widest = 0;
    for (guint i = 0; i < bands->len; i++) {
        const Band *band = &g_array_index(bands, Band, i);
        widest = MAX(widest, band->half[0] + band->half[1]);
        if (band->half[0] + band->half[1] > 0) {
            add_band(&area, band);
        } else {
            if (!bt_vec_equal(lines.current, band->from))
                bt_builder_move(&lines, band->from);
            bt_dxf_add_segment(&lines, band->bulge, band->to);
        }
        if (closed || i + 1 < bands->len)
            add_wedge(&area, band, &g_array_index(bands, Band, (i + 1) % bands->len));
    }
    g_autoptr(GPtrArray) outline = unite(self, bt_builder_finish(&area), widest);
    bt_dxf_add_shape(self, scope, look, outline, map, true);
    bt_dxf_add_lines(self, scope, look, bt_builder_finish(&lines));
    if (look->line_type)
        bt_dxf_omit(self, BT_DXF_LOST_LINE_TYPE);
}

/* The width of all the bands, or NAN if they differ. */
static double common_width(const GArray *bands)
{
    double half = bands->len ? g_array_index(bands, Band, 0).half[0] : 0;
    for (guint i = 0; i < bands->len; i++)
        if (g_array_index(bands, Band, i).half[0] != half ||
            g_array_index(bands, Band, i).half[1] != half)
            return NAN;
    return 2 * half;
}

bool bt_dxf_read_polyline(BtDxfReader *self, const BtDxfScope *scope, const BtDxfRecord *entity,
                          const BtDxfLook *given)
{
    int flags = bt_dxf_whole(entity, 70, 0) & (bt_dxf_is(entity, "POLYLINE") ? ~0 : CLOSED);
    if (flags & MESH)
        return false;
    BtAffine map =
        flags & IN_SPACE ? scope->map : bt_affine_then(bt_dxf_plane_of(entity), scope->map);
    g_autoptr(GArray) vertices = list_vertices(self, entity);
    g_autoptr(GArray) bands = list_bands(vertices, flags & CLOSED);
    double width = common_width(bands);
    if (isnan(width)) {
        BtVec origin = g_array_index(vertices, BtDxfVertex, 0).p;
        add_tapered(self, scope, given, bands, flags & CLOSED,
                    bt_affine_then(bt_affine_translate(origin), map));
        return true;
    }
    BtDxfLook look = *given;
    look.wide = width > 0;
    look.width = look.wide ? width * bt_affine_mean_scale(map) : look.width;
    g_auto(BtBuilder) builder;
    bt_builder_init(&builder, map);
    bt_dxf_add_vertices(&builder, vertices, flags & CLOSED);
    bt_dxf_add_lines(self, scope, &look, bt_builder_finish(&builder));
    return true;
}

/* The corners come in the order 1, 2, 4, 3, and a triangle may lack the fourth. */
bool bt_dxf_read_solid(BtDxfReader *self, const BtDxfScope *scope, const BtDxfRecord *entity,
                       const BtDxfLook *look)
{
    g_auto(BtBuilder) builder;
    bt_builder_init(&builder, BT_AFFINE_IDENTITY);
    bt_builder_move(&builder, bt_dxf_point(entity, 10));
    bt_builder_line(&builder, bt_dxf_point(entity, 11));
    bt_builder_line(&builder, bt_dxf_point(entity, bt_dxf_has(entity, 13) ? 13 : 12));
    bt_builder_line(&builder, bt_dxf_point(entity, 12));
    bt_builder_close(&builder);
    bt_dxf_add_shape(self, scope, look, bt_builder_finish(&builder),
                     bt_affine_then(bt_dxf_plane_of(entity), scope->map), true);
    return true;
}
