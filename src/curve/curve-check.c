/* The limits and conditions that every stored curve keeps. */
#include "curve/curve.h"
#include "curve/run.h"

#include <glib/gi18n.h>

G_DEFINE_QUARK(bt_curve_error, bt_curve_error)

static bool in_range(BtVec v)
{
    return fabs(v.x) <= BT_MAX_COORDINATE && fabs(v.y) <= BT_MAX_COORDINATE;
}

static bool check_point(const BtPoint *point, GError **error)
{
    bool fine = in_range(point->pos) && in_range(point->handle[0]) && in_range(point->handle[1]);
    for (int k = 2; point->higher && k <= BT_MAX_ORDER; k++)
        fine &= in_range(point->higher->value[k]);
    if (!fine) {
        g_set_error_literal(error, BT_CURVE_ERROR, BT_CURVE_ERROR_LIMIT,
                            _("a coordinate is past the limit of ±1e9"));
        return false;
    }
    const char *fault = NULL;
    if (!(point->tension == BT_STRAIGHT ||
          (point->tension >= BT_MIN_TENSION && point->tension <= BT_MAX_TENSION)))
        fault = _("a tension must be from -3 to 1e6, or “straight”");
    else if (!(point->pace >= BT_MIN_PACE && point->pace <= BT_MAX_PACE))
        fault = _("a pace must be from 1e-30 to 1e30");
    else if (!(point->width >= 0 && point->width <= BT_MAX_WIDTH))
        fault = _("a point’s width must be from 0 to 1e6");
    else if (!(point->radius >= 0 && point->radius <= BT_MAX_COORDINATE))
        fault = _("a radius must be from 0 to 1e9");
    for (int side = 0; side < 2; side++)
        if (!(fabs(point->trim[side].stretch) <= BT_MAX_TRIM &&
              fabs(point->trim[side].turn) <= BT_MAX_TRIM))
            fault = _("a trim must be from -30 to 30");
    if (fault)
        g_set_error_literal(error, BT_CURVE_ERROR, BT_CURVE_ERROR_INVALID, fault);
    return !fault;
}

static bool check_graph(const BtCurve *self, int *point, GError **error)
{
    for (int i = 0; i < bt_curve_n_intervals(self); i++) {
        BtVec chord = bt_curve_chord(self, i);
        if (chord.x <= 0 && !bt_vec_is_zero(chord)) {
            *point = bt_curve_wrap(self, i + 1);
            g_set_error(error, BT_CURVE_ERROR, BT_CURVE_ERROR_INVALID,
                        _("the spacing “x” needs x to rise from each point to the next, and it "
                          "does not from point %d to point %d"),
                        i + 1, *point + 1);
            return false;
        }
    }
    return true;
}

static bool check_runs(const BtCurve *self, int *point, GError **error)
{
    const BtScheme *scheme = self->settings.scheme;
    for (int i = 0; i < bt_curve_n_intervals(self);) {
        BtRun run = bt_curve_run(self, i, G_MAXINT);
        int count = MIN(run.last - run.first + 1, self->n_points);
        if (count > scheme->max_run) {
            *point = i;
            g_set_error(error, BT_CURVE_ERROR, BT_CURVE_ERROR_LIMIT,
                        _("%d points between corners are past the limit of %d for the scheme “%s”"),
                        count, scheme->max_run, scheme->name);
            return false;
        }
        i = run.last;
    }
    return true;
}

bool bt_curve_check(const BtCurve *self, int *point, GError **error)
{
    int unused;
    point = point ? point : &unused;
    for (*point = 0; *point < self->n_points; (*point)++)
        if (!check_point(&self->points[*point], error))
            return false;
    if (bt_curve_is_graph(self) && !check_graph(self, point, error))
        return false;
    return !self->settings.scheme->max_run || check_runs(self, point, error);
}
