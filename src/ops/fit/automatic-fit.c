/* Starts from the ends and the extrema, adds points where the error is past the tolerance, and then
 * tries to do without each point in turn. All points may move in between. */
#include "ops/fit/automatic-fit.h"

#include "curve/measure/flatten.h"
#include "curve/tension.h"
#include "ops/fit/optimiser.h"

/* Shares of the tolerance: for flattening, for the error at the samples, and how far the curve must
 * turn back for an extremum to count. */
#define FLATTEN_SHARE 0.03
#define ERROR_SHARE 0.93
#define EXTREMUM_DEPTH 3
/* In tolerances: an error that neither tension nor a neighbour's new point will make up for. */
#define FAR_OFF 10
#define FEET 10
#define CHECKS 32
#define STEPS 6
#define MAX_GROWTH_ROUNDS 24
/* Removal tries one point at a time, so it is for runs of up to this many. */
#define MAX_THINNED 40
/* In tolerances: what a tension of 100% costs, and a slope of 1 at an extremum that is not aimed.
 */
#define TENSION_WEIGHT 0.5
#define SLOPE_WEIGHT 6
#define MAX_SLIDE_WEIGHT 0.02

/* The stretch as a polyline. */
typedef struct {
    BtVec *places;
    double *lengths;
    int count;
    bool loop;
} Path;

/* What a point of the fit has besides its BtPoint. */
typedef struct {
    double along; /* the path */
    BtVec axis;   /* the direction of travel at an extremum, or zero */
    guint8 varies;
} Knot;

typedef struct {
    const BtSplineFit *fit;
    const Path *path;
    BtCurve *curve;
    GArray *knots;
    BtFoot *feet; /* FEET for each interval */
} Draft;

static Knot *knot_at(const Draft *self, int index)
{
    return &g_array_index(self->knots, Knot, bt_curve_wrap(self->curve, index));
}

static double path_length(const Path *self)
{
    return self->lengths[self->count - 1];
}

static void path_init(Path *self, const BtSplineFit *fit)
{
    g_autoptr(GArray) polyline = bt_polyline_new();
    for (int i = fit->intervals.first; i < fit->intervals.end; i++) {
        BtPiece piece;
        bt_curve_load(fit->source, i, &piece);
        bt_piece_flatten(&piece, i,
                         &(BtFlattenOptions){FLATTEN_SHARE * fit->tolerance, BT_BOX_EVERYTHING, 0},
                         polyline);
    }
    *self = (Path){g_new(BtVec, polyline->len), g_new0(double, polyline->len), (int)polyline->len,
                   fit->loop};
    for (int i = 0; i < self->count; i++) {
        self->places[i] = bt_polyline_at(polyline, i)->p;
        if (i > 0)
            self->lengths[i] =
                self->lengths[i - 1] + bt_vec_distance(self->places[i - 1], self->places[i]);
    }
}

static void path_clear(Path *self)
{
    g_free(self->places);
    g_free(self->lengths);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Path, path_clear)

static BtVec path_at(const Path *self, double along)
{
    double total = path_length(self);
    along = self->loop ? along - total * floor(along / total) : CLAMP(along, 0, total);
    int low = 0, high = self->count - 1;
    while (high - low > 1) {
        int middle = (low + high) / 2;
        if (self->lengths[middle] <= along)
            low = middle;
        else
            high = middle;
    }
    double edge = self->lengths[high] - self->lengths[low];
    return bt_vec_lerp(self->places[low], self->places[high],
                       edge > 0 ? (along - self->lengths[low]) / edge : 0);
}

/* The direction of the path, averaged over `span` on each side. */
static BtVec path_direction(const Path *self, double along, double span)
{
    return bt_vec_unit(bt_vec_sub(path_at(self, along + span), path_at(self, along - span)));
}

/* How far along the path an interval ends. */
static double end_of(const Draft *self, int interval)
{
    return knot_at(self, interval + 1)->along +
           (interval + 1 == self->curve->n_points ? path_length(self->path) : 0);
}

static BtFoot foot_at(const Draft *self, int interval, double share)
{
    double start = knot_at(self, interval)->along;
    return (BtFoot){.target = path_at(self->path, start + share * (end_of(self, interval) - start)),
                    .t = share};
}

static void prepare(const BtCurve *curve, int interval, void *data)
{
    const Draft *self = data;
    BtPiece piece;
    bt_curve_load(curve, interval, &piece);
    for (int k = 0; k < FEET; k++) {
        BtFoot *foot = &self->feet[interval * FEET + k];
        *foot = foot_at(self, interval, (k + 0.5) / FEET);
        bt_foot_project(foot, &piece);
    }
}

/* Large errors count for more than their squares, since the tolerance bounds the largest. */
static void residuals(const BtCurve *curve, int interval, double *values, void *data)
{
    const Draft *self = data;
    const Knot *knot = knot_at(self, interval);
    const BtPoint *point = &curve->points[interval];
    double tolerance = self->fit->tolerance;
    BtPiece piece;
    bt_curve_load(curve, interval, &piece);
    for (int k = 0; k < FEET; k++) {
        double error = bt_foot_offset(&self->feet[interval * FEET + k], &piece) / tolerance;
        values[k] = error * (0.4 + fmin(fabs(error), 2));
    }
    /* Keeps the point near its place on the path, which decides whose the samples are. */
    BtVec slide = bt_vec_sub(point->pos, path_at(self->path, knot->along));
    double weight = fmin(MAX_SLIDE_WEIGHT / tolerance, 4 / (end_of(self, interval) - knot->along));
    values[FEET] = weight * slide.x;
    values[FEET + 1] = weight * slide.y;
    values[FEET + 2] =
        TENSION_WEIGHT * bt_point_tension_percent(point, curve->settings.scheme) / 100;
    values[FEET + 3] = SLOPE_WEIGHT * bt_vec_cross(knot->axis, bt_piece_direction(&piece, 0));
}

/* Each knot follows its point along the path, but never past half way to the next. */
static void slide_knots(const Draft *self)
{
    for (int i = !self->fit->loop; i < bt_curve_n_intervals(self->curve); i++) {
        Knot *knot = knot_at(self, i);
        int before = bt_curve_wrap(self->curve, i - 1);
        double room = fmin(end_of(self, i) - knot->along,
                           end_of(self, before) - knot_at(self, before)->along) /
                      2;
        BtVec gap = bt_vec_sub(self->curve->points[i].pos, path_at(self->path, knot->along));
        double slide = bt_vec_dot(gap, path_direction(self->path, knot->along, room / 2));
        knot->along += CLAMP(slide, -room, room);
    }
}

static double error_of(const Draft *self, int interval)
{
    BtPiece piece;
    double worst = 0, t = 0;
    bt_curve_load(self->curve, interval, &piece);
    for (int k = 0; k <= CHECKS; k++) {
        BtFoot foot = foot_at(self, interval, (double)k / CHECKS);
        foot.t = t;
        worst = fmax(worst, bt_foot_project(&foot, &piece));
        t = fmin(foot.t + 1.0 / CHECKS, 1);
    }
    return worst / (ERROR_SHARE * self->fit->tolerance);
}

/* Gives the greatest error, as a share of what is allowed. */
static double optimise(Draft *self)
{
    int n = self->curve->n_points;
    g_autofree guint8 *varies = g_new(guint8, n);
    g_autofree BtFoot *feet = g_new(BtFoot, (size_t)n * FEET);
    double worst = 0;
    for (int i = 0; i < n; i++)
        varies[i] = knot_at(self, i)->varies;
    self->feet = feet;
    for (int round = 0; round < 2; round++) {
        bt_optimiser_run(&(BtOptimiser){self->curve, varies, 2, FEET + 4, prepare, residuals, self},
                         STEPS / 2);
        slide_knots(self);
    }
    self->feet = NULL;
    for (int i = 0; i < bt_curve_n_intervals(self->curve); i++)
        worst = fmax(worst, error_of(self, i));
    return worst;
}

static void insert_knot(const Draft *self, int index, Knot knot)
{
    BtPoint point = bt_point(path_at(self->path, knot.along));
    for (int side = 0; side < 2 && bt_curve_has(self->curve, BT_SCHEME_DIRECTIONS); side++)
        bt_point_aim(&point, side,
                     side == BT_SIDE_IN ? bt_vec_sub(bt_vec(0, 0), knot.axis) : knot.axis);
    knot.varies = BT_VARIES_POSITION;
    bt_curve_splice(self->curve, index, 0, &point, 1);
    g_array_insert_val(self->knots, index, knot);
}

/* Peaks and troughs of one coordinate, with hysteresis. A loop is walked twice, the first time only
 * to find out which way it is going. */
static void find_extrema(const Path *path, BtVec across, double depth, GArray *knots)
{
    int edges = path->count - 1, peak = 0, sign = 0;
    for (int i = 1; i <= (path->loop ? 3 : 1) * edges; i++) {
        BtVec place = path->places[path->loop ? i % edges : i],
              top = path->places[path->loop ? peak % edges : peak];
        double change = bt_vec_dot(bt_vec_sub(place, top), across);
        if (sign * change > 0) {
            peak = i;
        } else if (fabs(change) > depth) {
            if (sign != 0 && (!path->loop || (peak >= edges && peak < 2 * edges))) {
                Knot knot = {.along = path->lengths[peak % edges],
                             .axis = bt_vec(across.y, across.x)};
                if (bt_vec_dot(knot.axis, path_direction(path, knot.along, depth)) < 0)
                    knot.axis = bt_vec_sub(bt_vec(0, 0), knot.axis);
                g_array_append_val(knots, knot);
            }
            sign = change > 0 ? 1 : -1;
            peak = i;
        }
    }
}

static int compare_knots(const void *a, const void *b)
{
    double first = ((const Knot *)a)->along, second = ((const Knot *)b)->along;
    return (first > second) - (first < second);
}

/* An end is marked as a corner, which it will be once the runs are joined. Where the scheme can,
 * it is aimed for as long as the fit grows. */
static void add_end(const Draft *self, int end)
{
    const BtSplineFit *fit = self->fit;
    double along = end * path_length(self->path);
    BtSide side = end ? BT_SIDE_IN : BT_SIDE_OUT;
    BtPoint point = bt_point(self->path->places[end ? self->path->count - 1 : 0]);
    bool given = !bt_vec_is_zero(fit->direction[end]);
    BtVec direction = given ? fit->direction[end]
                            : path_direction(self->path, along, EXTREMUM_DEPTH * fit->tolerance);
    Knot knot = {.along = along};
    point.corner = !given && fit->corner[end];
    if (bt_curve_has(self->curve, BT_SCHEME_DIRECTIONS)) {
        bt_point_aim(&point, side, bt_vec_scale(direction, end ? -1 : 1));
        knot.varies = given ? 0 : BT_VARIES(end ? BT_VARY_IN_ANGLE : BT_VARY_ANGLE);
    } else if (given) {
        bt_point_pin(&point, side,
                     bt_vec_scale(direction, (end ? -0.1 : 0.1) * path_length(self->path)));
        knot.varies = BT_VARIES(end ? BT_VARY_IN_ARM : BT_VARY_OUT_ARM);
    }
    bt_curve_append(self->curve, point);
    g_array_append_val(self->knots, knot);
}

static void start(const Draft *self)
{
    double depth = EXTREMUM_DEPTH * self->fit->tolerance, total = path_length(self->path),
           last = self->fit->loop ? -HUGE_VAL : 0;
    g_autoptr(GArray) extrema = g_array_new(FALSE, FALSE, sizeof(Knot));
    find_extrema(self->path, bt_vec(1, 0), depth, extrema);
    find_extrema(self->path, bt_vec(0, 1), depth, extrema);
    for (int i = 0; self->fit->loop && extrema->len < 3 && i < 3; i++)
        g_array_append_vals(extrema, &(Knot){.along = total * (i + 0.5) / 3}, 1);
    g_array_sort(extrema, compare_knots);
    if (!self->fit->loop)
        add_end(self, 0);
    for (guint i = 0; i < extrema->len; i++) {
        Knot knot = g_array_index(extrema, Knot, i);
        if (knot.along - last > depth / 2) {
            insert_knot(self, self->curve->n_points, knot);
            last = knot.along;
        }
    }
    if (!self->fit->loop)
        add_end(self, 1);
    bt_curve_set_closed(self->curve, self->fit->loop);
}

/* Splits the intervals whose error is too large. Near the tolerance, a neighbour's new point may
 * be enough, so only the worse of two is split. */
static void grow(const Draft *self)
{
    int n = bt_curve_n_intervals(self->curve);
    g_autofree double *errors = g_new0(double, n);
    for (int i = 0; i < n; i++)
        errors[i] = error_of(self, i);
    for (int i = n - 1; i >= 0; i--)
        if (errors[i] > FAR_OFF || (errors[i] > 1 && (i == 0 || errors[i] >= errors[i - 1]) &&
                                    (i == n - 1 || errors[i] > errors[i + 1])))
            insert_knot(self, i + 1,
                        (Knot){.along = (knot_at(self, i)->along + end_of(self, i)) / 2});
}

static Draft draft_copy(const Draft *self)
{
    return (Draft){self->fit, self->path, bt_curve_copy(self->curve), g_array_copy(self->knots),
                   NULL};
}

static void draft_clear(Draft *self)
{
    g_clear_pointer(&self->curve, bt_curve_unref);
    g_clear_pointer(&self->knots, g_array_unref);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Draft, draft_clear)

static void swap(Draft *a, Draft *b)
{
    Draft held = *a;
    *a = *b;
    *b = held;
}

static void try_without(Draft *self, int index)
{
    g_auto(Draft) trial = draft_copy(self);
    bt_curve_splice(trial.curve, index, 1, NULL, 0);
    g_array_remove_index(trial.knots, index);
    double error = optimise(&trial);
    if (error > 1 && error < FAR_OFF) {
        for (int i = index - 2; i <= index; i++)
            if (bt_curve_has_interval(trial.curve, i))
                knot_at(&trial, i)->varies |= BT_VARIES(BT_VARY_TENSION);
        error = optimise(&trial);
    }
    if (error <= 1)
        swap(self, &trial);
}

/* Whether tension, on the intervals that are too far off, does all that more points would. */
static bool try_tension(Draft *self)
{
    g_auto(Draft) trial = draft_copy(self);
    for (int i = 0; i < bt_curve_n_intervals(self->curve); i++)
        if (error_of(self, i) > 1)
            knot_at(&trial, i)->varies |= BT_VARIES(BT_VARY_TENSION);
    double error = optimise(&trial);
    if (error > 1 && (error > FAR_OFF || optimise(&trial) > 1))
        return false;
    swap(self, &trial);
    return true;
}

static void try_free_end(Draft *self, int end)
{
    if (!(knot_at(self, -end)->varies & BT_VARIES(end ? BT_VARY_IN_ANGLE : BT_VARY_ANGLE)))
        return;
    g_auto(Draft) trial = draft_copy(self);
    BtPoint point = *bt_curve_point(trial.curve, -end);
    bt_point_unpin(&point, end ? BT_SIDE_IN : BT_SIDE_OUT);
    bt_curve_set_point(trial.curve, -end, &point);
    knot_at(&trial, -end)->varies &= BT_VARIES(BT_VARY_TENSION);
    if (optimise(&trial) <= 1)
        swap(self, &trial);
}

/* An extremum is worth a point only where the scheme can keep it one. */
static void thin(Draft *self)
{
    bool loop = self->fit->loop, aims = bt_curve_has(self->curve, BT_SCHEME_DIRECTIONS);
    for (int i = self->curve->n_points - 1 - !loop; i >= !loop; i--)
        if ((!aims || bt_vec_is_zero(knot_at(self, i)->axis)) && self->curve->n_points > 2 + loop &&
            !bt_progress_is_cancelled(self->fit->progress))
            try_without(self, i);
    for (int end = 0; end < 2 && !loop; end++)
        try_free_end(self, end);
}

BtCurve *bt_automatic_fit(const BtSplineFit *fit, const BtScheme *scheme, int most)
{
    g_auto(Path) path = {0};
    path_init(&path, fit);
    g_auto(Draft) draft = {fit, &path, bt_curve_new(&(BtCurveSettings){.scheme = scheme}),
                           g_array_new(FALSE, FALSE, sizeof(Knot)), NULL};
    if (!(path_length(&path) > 4 * fit->tolerance))
        return NULL;
    start(&draft);
    for (int round = 0; optimise(&draft) > 1; round++) {
        if (draft.curve->n_points <= MAX_THINNED && try_tension(&draft))
            break;
        grow(&draft);
        if (round == MAX_GROWTH_ROUNDS || draft.curve->n_points > 2 * most + 2 ||
            bt_progress_is_cancelled(fit->progress))
            return NULL;
    }
    if (draft.curve->n_points <= MAX_THINNED)
        thin(&draft);
    return bt_curve_n_intervals(draft.curve) <= most ? g_steal_pointer(&draft.curve) : NULL;
}
