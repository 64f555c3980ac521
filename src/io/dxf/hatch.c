/* A hatch is an area within some boundary paths, filled with a colour or with a pattern of lines.
 * It is worked out in its own plane and from its first point, so map coordinates do no harm. */
#include "curve/measure/measure.h"
#include "curve/transform.h"
#include "io/dxf/entities.h"
#include "io/dxf/reader.h"
#include "ops/mend/nest.h"
#include "ops/mend/strides.h"

/* A flag of a path. */
#define IS_POLYLINE 2
/* Of a hatch's size: the gaps between its edges that are closed, and how exactly it is nested. */
#define GAP_SHARE 1e-3
#define NESTING_SHARE 1e-5
/* The most lines of patterns in one file. */
#define MAX_LINES 200000
/* What one point of a boundary costs, in the reader's work. */
#define POINT_COST 20

enum {
    LINE = 1,
    ARC,
    ELLIPSE,
    SPLINE
};

/* Which loops count: all of them, the outer ones and their holes, or only the outer ones. */
enum {
    STYLE_NORMAL,
    STYLE_OUTER,
    STYLE_IGNORE
};

/* An ellipse's edge gives true angles, which this turns into those of its parameter, in turns. */
static double parameter_at(double degrees, double ratio)
{
    double angle = degrees * G_PI / 180, parameter = atan2(sin(angle), fabs(ratio) * cos(angle));
    return (angle + remainder(parameter - angle, 2 * G_PI)) / (2 * G_PI);
}

/* The angles of an edge that runs clockwise are measured clockwise too. */
static void add_round_edge(BtBuilder *builder, const BtDxfRecord *edge, BtVec major, double ratio)
{
    BtVec minor = bt_vec_scale(bt_vec_perp(major), bt_dxf_whole(edge, 73, 1) ? ratio : -ratio);
    bt_dxf_add_arc(builder, bt_dxf_point(edge, 10), major, minor,
                   parameter_at(bt_dxf_real(edge, 50, 0), ratio),
                   parameter_at(bt_dxf_real(edge, 51, 360), ratio));
}

static bool add_edge(BtBuilder *builder, const BtDxfRecord *edge)
{
    switch (bt_dxf_whole(edge, 72, 0)) {
    case LINE:
        bt_dxf_add_line(builder, edge);
        return true;
    case ARC:
        add_round_edge(builder, edge, bt_vec(bt_dxf_real(edge, 40, 0), 0), 1);
        return true;
    case ELLIPSE:
        add_round_edge(builder, edge, bt_dxf_point(edge, 11), bt_dxf_real(edge, 40, 1));
        return true;
    case SPLINE:
        return bt_dxf_add_spline(builder, edge, (BtDxfSplineCodes){94, 42}, false);
    default:
        return false;
    }
}

/* Gives the size of the box round their points, or NAN if they are past the limits. */
static double measure(const GPtrArray *curves)
{
    BtBox box = BT_BOX_EMPTY;
    for (guint i = 0; i < curves->len; i++) {
        const BtCurve *curve = curves->pdata[i];
        if (!bt_curve_check(curve, NULL, NULL))
            return NAN;
        for (int k = 0; k < curve->n_points; k++)
            box = bt_box_include(box, curve->points[k].pos);
    }
    return curves->len ? bt_vec_length(bt_box_size(box)) : 0;
}

/* Edges may come in any order and direction. Those that do not join up are linked by lines. */
static void join_edges(const GPtrArray *edges, double size, GPtrArray *loops)
{
    g_autoptr(GArray) strands = bt_strands_new();
    for (guint i = 0; i < edges->len; i++)
        bt_strands_add(strands, &(BtStrand){0}, bt_curve_ref(edges->pdata[i]));
    g_autoptr(GArray) joined = bt_strands_join(strands, &(BtMending){.gap = GAP_SHARE * size});
    g_auto(BtBuilder) rest;
    bt_builder_init(&rest, BT_AFFINE_IDENTITY);
    for (guint i = 0; i < joined->len; i++) {
        const BtCurve *curve = bt_strand_at(joined, i)->curve;
        if (curve->settings.closed) {
            g_ptr_array_add(loops, bt_curve_ref(curve));
            continue;
        }
        (rest.open ? bt_builder_line : bt_builder_move)(&rest, curve->points[0].pos);
        for (int k = 0; k < bt_curve_n_intervals(curve); k++)
            bt_builder_interval(&rest, curve, k);
    }
    if (!rest.open)
        return;
    bt_builder_close(&rest);
    const BtCurve *linked = bt_builder_finish(&rest)->pdata[0];
    if (linked->settings.closed)
        g_ptr_array_add(loops, bt_curve_ref(linked));
}

static bool add_path(const BtDxfRecord *path, BtVec origin, GPtrArray *loops)
{
    g_auto(BtBuilder) builder;
    bt_builder_init(&builder, bt_affine_translate(bt_vec_scale(origin, -1)));
    if (bt_dxf_whole(path, 92, 0) & IS_POLYLINE) {
        g_autoptr(GArray) vertices = bt_dxf_list_vertices(path);
        bt_dxf_add_vertices(&builder, vertices, true);
    } else {
        for (BtDxfRecord rest = *path, edge; bt_dxf_take_section(&rest, 72, &edge);)
            if (!add_edge(&builder, &edge))
                return false;
    }
    double size = measure(bt_builder_finish(&builder));
    if (size > 0)
        join_edges(builder.curves, size, loops);
    return !isnan(size);
}

/* The loops that the hatch's style counts, with its holes winding against the others. */
static GPtrArray *choose_loops(const GPtrArray *loops, int style, double size)
{
    int deepest = style == STYLE_IGNORE ? 0 : style == STYLE_OUTER ? 1 : G_MAXINT;
    for (guint i = 0; i < loops->len; i++)
        bt_curve_solve(loops->pdata[i]);
    g_autofree BtNesting *nestings = bt_curves_nest(loops, NESTING_SHARE * size, &(bool){0});
    GPtrArray *chosen = bt_curves_new();
    for (guint i = 0; i < loops->len; i++) {
        if (nestings[i].depth > deepest)
            continue;
        if ((nestings[i].area < 0) != nestings[i].depth % 2)
            bt_curve_reverse(loops->pdata[i]);
        bt_curve_solve(loops->pdata[i]);
        g_ptr_array_add(chosen, bt_curve_ref(loops->pdata[i]));
    }
    return chosen;
}

/* The tags of the paths, without the seed points after them that have the same codes. */
static BtDxfRecord boundary_of(const BtDxfRecord *hatch)
{
    BtDxfRecord boundary = *hatch;
    while (boundary.tags < hatch->end && boundary.tags->code != 92)
        boundary.tags++;
    for (boundary.end = boundary.tags;
         boundary.end < hatch->end && boundary.end->code != 75 && boundary.end->code != 98;)
        boundary.end++;
    return boundary;
}

static void add_solid(BtDxfReader *self, const BtDxfScope *scope, const BtDxfRecord *hatch,
                      BtDxfLook look, const GPtrArray *loops, BtAffine map)
{
    int first_stop = bt_dxf_whole(hatch, 421, -1);
    guint count = self->items->len;
    if (bt_dxf_whole(hatch, 450, 0))
        bt_dxf_omit(self, BT_DXF_LOST_GRADIENT);
    if (bt_dxf_whole(hatch, 450, 0) && first_stop >= 0)
        look.colour = (BtColour){first_stop >> 16 & 255, first_stop >> 8 & 255, first_stop & 255,
                                 look.colour.alpha};
    bt_dxf_add_shape(self, scope, &look, loops, map, true);
    if (self->items->len > count)
        bt_node_edit_props(bt_dxf_item_at(self->items, count)->node)->style.fill_rule =
            BT_FILL_EVENODD;
}

bool bt_dxf_read_hatch(BtDxfReader *self, const BtDxfScope *scope, const BtDxfRecord *entity,
                       const BtDxfLook *given)
{
    BtDxfRecord rest = boundary_of(entity), path;
    BtVec origin = bt_dxf_point(&rest, 10);
    g_autoptr(GPtrArray) all = bt_curves_new();
    self->work += POINT_COST * (rest.end - rest.tags) / 2;
    while (bt_dxf_take_section(&rest, 92, &path))
        if (!add_path(&path, origin, all))
            return false;
    double size = measure(all);
    if (!(size > 0))
        return false;
    g_autoptr(GPtrArray) loops = choose_loops(all, bt_dxf_whole(entity, 75, STYLE_NORMAL), size);
    BtAffine map = bt_affine_then(bt_affine_translate(origin),
                                  bt_affine_then(bt_dxf_plane_of(entity), scope->map));
    BtDxfLook look = *given;
    look.line_type = NULL;
    if (bt_dxf_whole(entity, 70, g_ascii_strcasecmp(bt_dxf_text(entity, 2, ""), "SOLID") == 0)) {
        add_solid(self, scope, entity, look, loops, map);
        return true;
    }
    g_autoptr(GPtrArray) lines =
        bt_dxf_pattern_lines(entity, loops, origin, MAX_LINES - self->n_hatch_lines, &self->work);
    if (!lines) {
        bt_dxf_omit(self, BT_DXF_LOST_PATTERN);
        return true;
    }
    self->n_hatch_lines += lines->len;
    bt_dxf_add_shape(self, scope, &look, lines, map, false);
    return true;
}
