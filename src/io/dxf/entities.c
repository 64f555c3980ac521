#include "io/dxf/entities.h"

/* A flag of a spline. */
#define CLOSED 1
/* A slighter bulge is a straight line, and a greater one a whole circle with no chord. */
#define LEAST_BULGE 1e-9
#define MAX_BULGE 1e9
/* Turns. Angles this near are equal but for rounding, and an arc this near to a circle is one. */
#define LEAST_SWEEP 1e-12
#define NEARLY_WHOLE 1e-7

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

double bt_dxf_sweep(BtVec from, BtVec to, double bulge, BtVec *centre)
{
    BtVec chord = bt_vec_sub(to, from);
    if (fabs(bulge) < LEAST_BULGE || fabs(bulge) > MAX_BULGE || bt_vec_is_zero(chord))
        return 0;
    *centre = bt_vec_madd(bt_vec_lerp(from, to, 0.5), (1 / bulge - bulge) / 4, bt_vec_perp(chord));
    return 4 * atan(bulge);
}

void bt_dxf_add_segment(BtBuilder *builder, double bulge, BtVec to)
{
    BtVec centre = {0, 0};
    double sweep = bt_dxf_sweep(builder->current, to, bulge, &centre);
    BtVec spoke = bt_vec_sub(builder->current, centre);
    if (sweep == 0)
        bt_builder_line(builder, to);
    else
        bt_builder_arc(builder, centre, spoke, bt_vec_perp(spoke), 0, sweep, to);
}

void bt_dxf_add_vertices(BtBuilder *builder, const GArray *list, bool closed)
{
    if (list->len < 2)
        return;
    const BtDxfVertex *vertices = &g_array_index(list, BtDxfVertex, 0);
    bt_builder_move(builder, vertices[0].p);
    for (guint i = 1; i < list->len + closed; i++)
        bt_dxf_add_segment(builder, vertices[i - 1].bulge, vertices[i % list->len].p);
    if (closed)
        bt_builder_close(builder);
}

GArray *bt_dxf_list_vertices(const BtDxfRecord *record)
{
    GArray *vertices = g_array_new(FALSE, FALSE, sizeof(BtDxfVertex));
    BtDxfRecord rest = *record, own;
    while (bt_dxf_take_section(&rest, 10, &own))
        g_array_append_vals(vertices,
                            &(BtDxfVertex){bt_dxf_point(&own, 10), bt_dxf_real(&own, 42, 0),
                                           bt_dxf_real(&own, 40, 0), bt_dxf_real(&own, 41, 0)},
                            1);
    return vertices;
}

void bt_dxf_add_arc(BtBuilder *builder, BtVec centre, BtVec u, BtVec v, double from, double to)
{
    double sweep = to - from - floor(to - from);
    bool whole = (sweep < NEARLY_WHOLE || sweep > 1 - NEARLY_WHOLE) && fabs(to - from) > 0.5;
    BtAffine map = {u.x, u.y, v.x, v.y, centre.x, centre.y};
    BtVec start = bt_affine_point(map, bt_vec_polar(1, 2 * G_PI * from)),
          end = bt_affine_point(map, bt_vec_polar(1, 2 * G_PI * to));
    if ((bt_vec_is_zero(u) && bt_vec_is_zero(v)) || !(fabs(to - from) > LEAST_SWEEP) ||
        !isfinite(sweep))
        return;
    bt_builder_move(builder, start);
    bt_builder_arc(builder, centre, u, v, 2 * G_PI * from, 2 * G_PI * (whole ? 1 : sweep),
                   whole ? start : end);
    if (whole)
        bt_builder_close(builder);
}

/* Some programs give a whole ellipse as running from 0 to 0. */
static void add_ellipse(BtBuilder *builder, const BtDxfRecord *entity)
{
    Vec3 major = {bt_dxf_real(entity, 11, 0), bt_dxf_real(entity, 21, 0),
                  bt_dxf_real(entity, 31, 0)},
         minor = cross(normal_of(entity), major);
    double from = bt_dxf_real(entity, 41, 0) / (2 * G_PI),
           to = bt_dxf_real(entity, 42, 0) / (2 * G_PI);
    bt_dxf_add_arc(builder, bt_dxf_point(entity, 10), bt_vec(major.x, major.y),
                   bt_vec_scale(bt_vec(minor.x, minor.y), bt_dxf_real(entity, 40, 1)), from,
                   from == 0 && to == 0 ? 1 : to);
}

static void add_circular(BtBuilder *builder, const BtDxfRecord *entity)
{
    BtAffine world = builder->map;
    double radius = bt_dxf_real(entity, 40, 0);
    builder->map = bt_affine_then(bt_dxf_plane_of(entity), world);
    bt_dxf_add_arc(builder, bt_dxf_point(entity, 10), bt_vec(radius, 0), bt_vec(0, radius),
                   bt_dxf_real(entity, 50, 0) / 360, bt_dxf_real(entity, 51, 360) / 360);
    builder->map = world;
}

void bt_dxf_add_line(BtBuilder *builder, const BtDxfRecord *entity)
{
    bt_builder_move(builder, bt_dxf_point(entity, 10));
    if (!bt_vec_equal(builder->current, bt_dxf_point(entity, 11)))
        bt_builder_line(builder, bt_dxf_point(entity, 11));
}

bool bt_dxf_add_entity(BtBuilder *builder, const BtDxfRecord *entity)
{
    if (bt_dxf_is(entity, "SPLINE"))
        return bt_dxf_add_spline(builder, entity, (BtDxfSplineCodes){71, 41},
                                 bt_dxf_whole(entity, 70, 0) & CLOSED);
    if (bt_dxf_is(entity, "ELLIPSE"))
        add_ellipse(builder, entity);
    else if (bt_dxf_is(entity, "LINE"))
        bt_dxf_add_line(builder, entity);
    else if (bt_dxf_is(entity, "ARC") || bt_dxf_is(entity, "CIRCLE"))
        add_circular(builder, entity);
    else
        return false;
    return true;
}
