/* Each span of a NURBS curve is a rational Bézier curve. Up to a cubic, or as part of an ellipse,
 * it arrives exactly; any other is fitted. */
#include "io/dxf/entities.h"
#include "ops/fit/fitter.h"

#define MAX_DEGREE 11
/* Of a span's size. */
#define FIT_SHARE 1e-5
/* Of the largest weight, below which the arithmetic means nothing. */
#define LEAST_WEIGHT 1e-6

/* A place times its weight. */
typedef struct {
    BtVec p;
    double w;
} Weighted;

typedef struct {
    int degree;
    Weighted points[MAX_DEGREE + 1];
} Span;

static Weighted mix(double j, Weighted a, double k, Weighted b)
{
    return (Weighted){bt_vec_mix(j, a.p, k, b.p), j * a.w + k * b.w};
}

static BtVec place_of(Weighted point)
{
    return bt_vec_scale(point.p, 1 / point.w);
}

/* De Casteljau's algorithm, and the quotient rule. */
static BtJet span_eval(const BtPiece *piece, double t)
{
    Span span = *BT_PIECE_DATA(const Span, piece);
    Weighted *q = span.points, d1 = {0}, d2 = {0};
    int n = span.degree;
    for (int level = n; level > 0; level--) {
        if (level == 2)
            d2 = mix(n * (n - 1), mix(1, q[0], 1, q[2]), -2 * n * (n - 1), q[1]);
        d1 = mix(n, q[1], -n, q[0]);
        for (int i = 0; i < level; i++)
            q[i] = mix(1 - t, q[i], t, q[i + 1]);
    }
    BtVec p = place_of(q[0]), speed = bt_vec_mix(1 / q->w, d1.p, -d1.w / q->w, p);
    return (BtJet){
        p, speed,
        bt_vec_madd(bt_vec_mix(1 / q->w, d2.p, -d2.w / q->w, p), -2 * d1.w / q->w, speed)};
}

/* Control point k is the blossom at k times the span's end and otherwise its start. */
static Span span_at(const Weighted *points, const double *knots, int degree, int index)
{
    Span span = {.degree = degree};
    for (int k = 0; k <= degree; k++) {
        Weighted q[MAX_DEGREE + 1];
        memcpy(q, points + index - degree, (degree + 1) * sizeof *q);
        for (int level = 1; level <= degree; level++)
            for (int i = degree; i >= level; i--) {
                double low = knots[index - degree + i], t = (knots[index + (level <= k)] - low) /
                                                            (knots[index + i + 1 - level] - low);
                q[i] = mix(1 - t, q[i - 1], t, q[i]);
            }
        span.points[k] = q[degree];
    }
    return span;
}

static void add_fitted(BtBuilder *builder, const Span *span, double size)
{
    static const BtPieceClass klass = {span_eval, bt_piece_sampled_hull};
    BtPiece piece;
    piece.klass = &klass;
    *BT_PIECE_DATA(Span, &piece) = *span;
    BtFitter *fitter = bt_fitter_new(FIT_SHARE * size, BT_FIT_KEEP_ENDS);
    bt_fitter_add(&piece, fitter);
    g_autoptr(GArray) segments = bt_fitter_finish(fitter);
    for (guint i = 0; i < segments->len; i++) {
        const BtVec *p = g_array_index(segments, BtSegment, i).cubic.p;
        bt_builder_cubic(builder, p[1], p[2], p[3]);
    }
}

/* `weight` is the middle one when the ends have 1: the cosine of half the sweep. */
static void add_elliptic(BtBuilder *builder, const BtVec p[3], double weight)
{
    double half = acos(weight), square = weight * weight;
    BtVec middle = bt_vec_lerp(p[0], p[2], 0.5),
          centre = bt_vec_madd(middle, square / (1 - square), bt_vec_sub(middle, p[1]));
    bt_builder_arc(builder, centre, bt_vec_scale(bt_vec_sub(middle, centre), 1 / weight),
                   bt_vec_scale(bt_vec_sub(p[2], p[0]), 0.5 / sin(half)), -half, 2 * half, p[2]);
}

static bool add_span(BtBuilder *builder, const Span *span)
{
    const Weighted *q = span->points;
    BtVec p[MAX_DEGREE + 1] = {{0}};
    double size = 0;
    bool rational = false;
    for (int k = 0; k <= span->degree; k++) {
        p[k] = place_of(q[k]);
        size += bt_vec_distance(p[k], p[0]);
        rational |= fabs(q[k].w / q->w - 1) > 1e-12;
    }
    if (!(size < BT_MAX_COORDINATE * 1e3))
        return false;
    double weight = span->degree == 2 ? q[1].w / sqrt(q[0].w * q[2].w) : 1;
    if (span->degree == 1)
        bt_builder_line(builder, p[1]);
    else if (span->degree == 2 && !rational)
        bt_builder_cubic(builder, bt_vec_lerp(p[0], p[1], 2.0 / 3),
                         bt_vec_lerp(p[2], p[1], 2.0 / 3), p[2]);
    else if (span->degree == 3 && !rational)
        bt_builder_cubic(builder, p[1], p[2], p[3]);
    else if (weight < 1 - 1e-7)
        add_elliptic(builder, p, weight);
    else if (size > 1e-9 * bt_vec_magnitude(p[0]))
        add_fitted(builder, span, size);
    return true;
}

static GArray *list_values(const BtDxfRecord *entity, int code)
{
    GArray *values = g_array_new(FALSE, FALSE, sizeof(double));
    for (const BtDxfTag *tag = entity->tags; tag < entity->end; tag++)
        if (tag->code == code)
            g_array_append_vals(values, &(double){bt_dxf_value(tag)}, 1);
    return values;
}

static GArray *list_points(const BtDxfRecord *entity, int code)
{
    g_autoptr(GArray) xs = list_values(entity, code);
    g_autoptr(GArray) ys = list_values(entity, code + 10);
    GArray *points = g_array_new(FALSE, FALSE, sizeof(Weighted));
    for (guint i = 0; i < MIN(xs->len, ys->len); i++)
        g_array_append_vals(
            points, &(Weighted){{g_array_index(xs, double, i), g_array_index(ys, double, i)}, 1},
            1);
    return points;
}

static bool apply_weights(const GArray *points, const BtDxfRecord *entity, int code)
{
    g_autoptr(GArray) weights = list_values(entity, code);
    double most = 0;
    for (guint i = 0; i < weights->len; i++)
        most = MAX(most, g_array_index(weights, double, i));
    for (guint i = 0; i < points->len && weights->len == points->len; i++) {
        Weighted *point = &g_array_index(points, Weighted, i);
        *point = mix(g_array_index(weights, double, i) / most, *point, 0, *point);
        if (!(point->w >= LEAST_WEIGHT))
            return false;
    }
    return true;
}

static bool add_by_control_points(BtBuilder *builder, const BtDxfRecord *entity,
                                  BtDxfSplineCodes codes, const GArray *points)
{
    g_autoptr(GArray) list = list_values(entity, 40);
    const double *knots = &g_array_index(list, double, 0);
    int degree = bt_dxf_whole(entity, codes.degree, 3), count = (int)points->len;
    bool started = false;
    if (degree < 1 || degree > MAX_DEGREE || count <= degree ||
        (int)list->len != count + degree + 1 || !apply_weights(points, entity, codes.weight))
        return false;
    for (guint i = 1; i < list->len; i++)
        if (knots[i] < knots[i - 1])
            return false;
    for (int i = degree; i < count && builder->n_points <= BT_MAX_POINTS; i++) {
        if (knots[i] == knots[i + 1])
            continue;
        Span span = span_at(&g_array_index(points, Weighted, 0), knots, degree, i);
        if (!started)
            bt_builder_move(builder, place_of(span.points[0]));
        started = true;
        if (!add_span(builder, &span))
            return false;
    }
    return started;
}

/* The fit points without repeats, measured from the first. */
static GArray *list_fit_points(const BtDxfRecord *entity, bool closed)
{
    g_autoptr(GArray) given = list_points(entity, 11);
    GArray *places = g_array_new(FALSE, FALSE, sizeof(BtVec));
    BtVec last = {0, 0};
    for (guint i = 0; i < given->len; i++) {
        BtVec p = bt_vec_sub(g_array_index(given, Weighted, i).p, bt_dxf_point(entity, 11));
        if (i == 0 || !bt_vec_equal(p, last))
            g_array_append_val(places, p);
        last = p;
    }
    if (closed && places->len > 2 && bt_vec_is_zero(last))
        g_array_set_size(places, places->len - 1);
    return places;
}

/* The C² cubic spline with chordal spacing, as CAD programs draw it. An end's tangent gives only a
 * direction, in which the curve runs at unit speed; an end without one has no curvature. */
static bool add_by_fit_points(BtBuilder *builder, const BtDxfRecord *entity, bool closed)
{
    g_autoptr(GArray) places = list_fit_points(entity, closed);
    int count = (int)places->len;
    if (count < 2)
        return false;
    BtCurveSettings settings = {.scheme = bt_scheme_default(), .closed = closed && count > 2};
    bt_curve_settings_set(&settings, &bt_param_spacing, BT_SPACING_CHORDAL);
    g_autoptr(BtCurve) curve = bt_curve_new(&settings);
    const BtVec *p = &g_array_index(places, BtVec, 0);
    for (int i = 0; i < count; i++) {
        BtPoint point = bt_point(p[i]);
        bool at_end = !settings.closed && (i == 0 || i == count - 1);
        BtVec tangent = at_end ? bt_vec_unit(bt_dxf_point(entity, i ? 13 : 12)) : bt_vec(0, 0);
        if (!(bt_vec_magnitude(p[i]) < BT_MAX_COORDINATE))
            return false;
        if (!bt_vec_is_zero(tangent))
            bt_point_pin(
                &point, i ? BT_SIDE_IN : BT_SIDE_OUT,
                bt_vec_scale(tangent, bt_vec_distance(p[i], p[i ? i - 1 : 1]) / (i ? -3 : 3)));
        bt_curve_append(curve, point);
    }
    bt_curve_solve(curve);
    BtVec origin = bt_dxf_point(entity, 11);
    bt_builder_move(builder, origin);
    for (int i = 0; i < bt_curve_n_intervals(curve); i++) {
        BtCubic cubic = bt_cubic_hermite(bt_vec_add(origin, p[i]), bt_curve_eval_in(curve, i, 0).d1,
                                         bt_vec_add(origin, p[(i + 1) % count]),
                                         bt_curve_eval_in(curve, i, 1).d1);
        bt_builder_cubic(builder, cubic.p[1], cubic.p[2], cubic.p[3]);
    }
    return true;
}

bool bt_dxf_add_spline(BtBuilder *builder, const BtDxfRecord *record, BtDxfSplineCodes codes,
                       bool closed)
{
    g_autoptr(GArray) points = list_points(record, 10);
    return points->len > 0 ? add_by_control_points(builder, record, codes, points)
                           : add_by_fit_points(builder, record, closed);
}
