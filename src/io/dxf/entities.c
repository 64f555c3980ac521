#include "io/dxf/entities.h"

/* Flags of a polyline, and of a vertex. */
enum {
    CLOSED = 1,
    IN_SPACE = 8,
    MESH = 16 | 64,
    SPLINE_FRAME = 16
};

/* A slighter bulge is a straight line, and a greater one a whole circle with no chord. */
#define LEAST_BULGE 1e-9
#define MAX_BULGE 1e9

typedef struct {
    BtVec p;
    double bulge; /* the tangent of a quarter of the angle of the arc that leaves it */
} Vertex;

typedef struct {
    double x, y, z;
} Vec3;

static Vec3 cross(Vec3 a, Vec3 b)
{
    return (Vec3){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

static Vec3 unit(Vec3 v)
{
    double length = hypot(hypot(v.x, v.y), v.z);
    return length > 0 ? (Vec3){v.x / length, v.y / length, v.z / length} : (Vec3){0, 0, 1};
}

static Vec3 normal_of(const BtDxfRecord *entity)
{
    return unit((Vec3){bt_dxf_real(entity, 210, 0), bt_dxf_real(entity, 220, 0),
                       bt_dxf_real(entity, 230, 1)});
}

/* AutoCAD's "arbitrary axis algorithm". */
BtAffine bt_dxf_plane_of(const BtDxfRecord *entity)
{
    Vec3 z = normal_of(entity);
    bool upright = fabs(z.x) < 1.0 / 64 && fabs(z.y) < 1.0 / 64;
    Vec3 x = unit(cross(upright ? (Vec3){0, 1, 0} : (Vec3){0, 0, 1}, z)), y = cross(z, x);
    double elevation = bt_dxf_real(entity, 38, bt_dxf_real(entity, 30, 0));
    return (BtAffine){x.x, x.y, y.x, y.y, elevation * z.x, elevation * z.y};
}

static void add_bulge(BtBuilder *builder, double bulge, BtVec to)
{
    BtVec chord = bt_vec_sub(to, builder->current);
    if (fabs(bulge) < LEAST_BULGE || fabs(bulge) > MAX_BULGE || bt_vec_is_zero(chord)) {
        bt_builder_line(builder, to);
        return;
    }
    BtVec centre = bt_vec_madd(bt_vec_lerp(builder->current, to, 0.5), (1 / bulge - bulge) / 4,
                               bt_vec_perp(chord)),
          spoke = bt_vec_sub(builder->current, centre);
    bt_builder_arc(builder, centre, spoke, bt_vec_perp(spoke), 0, 4 * atan(bulge), to);
}

static void add_vertices(BtBuilder *builder, const GArray *list, bool closed)
{
    const Vertex *vertices = &g_array_index(list, Vertex, 0);
    if (list->len < 2)
        return;
    bt_builder_move(builder, vertices[0].p);
    for (guint i = 1; i < list->len + closed; i++)
        add_bulge(builder, vertices[i - 1].bulge, vertices[i % list->len].p);
    if (closed)
        bt_builder_close(builder);
}

static void add_light_polyline(BtBuilder *builder, const BtDxfRecord *entity)
{
    g_autoptr(GArray) vertices = g_array_new(FALSE, FALSE, sizeof(Vertex));
    for (const BtDxfTag *tag = entity->tags; tag < entity->end; tag++) {
        if (tag->code == 10)
            g_array_append_vals(vertices, &(Vertex){{bt_dxf_value(tag), 0}, 0}, 1);
        else if (tag->code == 20 && vertices->len > 0)
            g_array_index(vertices, Vertex, vertices->len - 1).p.y = bt_dxf_value(tag);
        else if (tag->code == 42 && vertices->len > 0)
            g_array_index(vertices, Vertex, vertices->len - 1).bulge = bt_dxf_value(tag);
    }
    add_vertices(builder, vertices, bt_dxf_whole(entity, 70, 0) & CLOSED);
}

static void add_polyline(BtBuilder *builder, const BtDxfRecord *entity, const BtDxfRecord *end)
{
    g_autoptr(GArray) vertices = g_array_new(FALSE, FALSE, sizeof(Vertex));
    for (const BtDxfRecord *vertex = entity + 1; vertex < end && bt_dxf_is(vertex, "VERTEX");
         vertex++)
        if (!(bt_dxf_whole(vertex, 70, 0) & SPLINE_FRAME))
            g_array_append_vals(vertices,
                                &(Vertex){bt_dxf_point(vertex, 10), bt_dxf_real(vertex, 42, 0)}, 1);
    add_vertices(builder, vertices, bt_dxf_whole(entity, 70, 0) & CLOSED);
}

/* Angles are in turns. It runs from the first up to the second, all the way round if they are
 * equal. */
static void add_arc(BtBuilder *builder, BtVec centre, BtVec u, BtVec v, double from, double to)
{
    double sweep = to - from - floor(to - from);
    bool whole = sweep < 1e-9 || sweep > 1 - 1e-7;
    BtAffine map = {u.x, u.y, v.x, v.y, centre.x, centre.y};
    BtVec start =
              bt_affine_point(bt_affine_then(bt_affine_rotate(2 * G_PI * from), map), bt_vec(1, 0)),
          end = bt_affine_point(bt_affine_then(bt_affine_rotate(2 * G_PI * to), map), bt_vec(1, 0));
    if (bt_vec_is_zero(u) && bt_vec_is_zero(v))
        return;
    bt_builder_move(builder, start);
    bt_builder_arc(builder, centre, u, v, 2 * G_PI * from, 2 * G_PI * (whole ? 1 : sweep),
                   whole ? start : end);
    if (whole)
        bt_builder_close(builder);
}

static void add_ellipse(BtBuilder *builder, const BtDxfRecord *entity)
{
    Vec3 major = {bt_dxf_real(entity, 11, 0), bt_dxf_real(entity, 21, 0),
                  bt_dxf_real(entity, 31, 0)},
         minor = cross(normal_of(entity), major);
    add_arc(builder, bt_dxf_point(entity, 10), bt_vec(major.x, major.y),
            bt_vec_scale(bt_vec(minor.x, minor.y), bt_dxf_real(entity, 40, 1)),
            bt_dxf_real(entity, 41, 0) / (2 * G_PI), bt_dxf_real(entity, 42, 0) / (2 * G_PI));
}

static bool add_in_plane(BtBuilder *builder, const BtDxfRecord *entity, const BtDxfRecord *end)
{
    double radius = bt_dxf_real(entity, 40, 0);
    if (bt_dxf_is(entity, "ARC") || bt_dxf_is(entity, "CIRCLE"))
        add_arc(builder, bt_dxf_point(entity, 10), bt_vec(radius, 0), bt_vec(0, radius),
                bt_dxf_real(entity, 50, 0) / 360, bt_dxf_real(entity, 51, 0) / 360);
    else if (bt_dxf_is(entity, "LWPOLYLINE"))
        add_light_polyline(builder, entity);
    else if (bt_dxf_is(entity, "POLYLINE") && !(bt_dxf_whole(entity, 70, 0) & MESH))
        add_polyline(builder, entity, end);
    else
        return false;
    return true;
}

bool bt_dxf_add_entity(BtBuilder *builder, const BtDxfRecord *entity, const BtDxfRecord *end)
{
    BtAffine world = builder->map;
    if (bt_dxf_is(entity, "SPLINE"))
        return bt_dxf_add_spline(builder, entity);
    if (bt_dxf_is(entity, "ELLIPSE")) {
        add_ellipse(builder, entity);
        return true;
    }
    if (bt_dxf_is(entity, "LINE")) {
        bt_builder_move(builder, bt_dxf_point(entity, 10));
        if (!bt_vec_equal(builder->current, bt_dxf_point(entity, 11)))
            bt_builder_line(builder, bt_dxf_point(entity, 11));
        return true;
    }
    if (!(bt_dxf_is(entity, "POLYLINE") && bt_dxf_whole(entity, 70, 0) & IN_SPACE))
        builder->map = bt_affine_then(bt_dxf_plane_of(entity), world);
    bool known = add_in_plane(builder, entity, end);
    builder->map = world;
    return known;
}
