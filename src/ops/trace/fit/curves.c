/* Arcs are cut into parts of about a quarter turn, at their extrema where that costs no more
 * points. A stroke is cut wherever its width stops changing evenly, since widths belong to points.
 */
#include "ops/trace/fit/curves.h"

#include "ops/edit/builder.h"
#include "ops/trace/fit/link.h"

/* In quarter turns: the longest part of an arc, and the shortest that is cut off at an extremum. */
#define MAX_QUARTERS 1.1
#define MIN_QUARTERS 0.1
/* A stroke's width may be off by so many pixels and this share of itself. */
#define WIDTH_SLACK 0.25
#define WIDTH_SHARE 0.07
/* A link's width is compared at this many steps, and it is split at most so many levels deep. */
#define WIDTH_PROBES 8
#define MAX_WIDTH_DEPTH 6

static void add_part(GArray *parts, const BtLink *link, double from, double to)
{
    g_array_append_vals(parts,
                        (BtLink[]){from == 0 && to == 1 ? *link : bt_link_part(link, from, to)}, 1);
}

/* Splits an arc, at its extrema if that takes no more parts than even ones would. */
static void split_arc(GArray *parts, const BtLink *arc)
{
    double sweep = 4 * bt_link_bend(arc, 0) / G_PI, quarters = fabs(sweep),
           start = arc->angle[0] / G_PI_2 * (sweep < 0 ? -1 : 1),
           first = ceil(start + MIN_QUARTERS) - start, from = 0;
    int count = MAX((int)ceil(quarters + 1 - MAX_QUARTERS), 1);
    bool at_extrema = quarters - first - (count - 2) <= MAX_QUARTERS &&
                      quarters - first - (count - 2) >= MIN_QUARTERS;
    for (int k = 1; k <= count; k++) {
        double to = k == count ? 1 : at_extrema ? (first + k - 1) / quarters : (double)k / count;
        add_part(parts, arc, from, to);
        from = to;
    }
}

/* A place among the samples, which moves along them as the chain is followed. */
typedef struct {
    const GArray *samples;
    int at;
    bool closed;
} Cursor;

static double width_near(Cursor *self, BtVec p)
{
    int n = (int)self->samples->len, best = self->at;
    double least = INFINITY;
    g_assert(n > 0);
    for (int i = self->at; i < (self->closed ? self->at + n : n); i++) {
        const BtTrackSample *sample = &g_array_index(self->samples, BtTrackSample, i % n);
        double distance = bt_vec_distance(sample->p, p);
        if (least < 2 + sample->width && distance > least + 2)
            break;
        best = distance < least ? i : best;
        least = MIN(least, distance);
    }
    self->at = best % n;
    return g_array_index(self->samples, BtTrackSample, self->at).width;
}

/* Adds each part with the width at its end. */
static void split_by_width(GArray *parts, GArray *widths, Cursor *cursor, const BtLink *link,
                           int depth)
{
    Cursor ahead = *cursor;
    BtCubic cubic = bt_link_cubic(link);
    double probes[WIDTH_PROBES + 1], most = 0, where = 0;
    for (int k = 0; k <= WIDTH_PROBES; k++)
        probes[k] = width_near(&ahead, bt_cubic_eval(&cubic, (double)k / WIDTH_PROBES).p);
    for (int k = 1; k < WIDTH_PROBES; k++) {
        double t = (double)k / WIDTH_PROBES,
               excess = fabs(probes[0] + t * (probes[WIDTH_PROBES] - probes[0]) - probes[k]) -
                        WIDTH_SLACK - WIDTH_SHARE * probes[k];
        where = excess > most ? t : where;
        most = MAX(most, excess);
    }
    if (most > 0 && depth < MAX_WIDTH_DEPTH &&
        bt_vec_length(bt_link_chord(link)) > 10 + 5 * probes[0]) {
        split_by_width(parts, widths, cursor, (BtLink[]){bt_link_part(link, 0, where)}, depth + 1);
        split_by_width(parts, widths, cursor, (BtLink[]){bt_link_part(link, where, 1)}, depth + 1);
        return;
    }
    if (widths->len == 0)
        g_array_append_val(widths, probes[0]);
    g_array_append_val(widths, probes[WIDTH_PROBES]);
    g_array_append_vals(parts, link, 1);
    *cursor = ahead;
}

static BtCurve *build(const GArray *parts, bool closed)
{
    const BtLink *links = &g_array_index(parts, BtLink, 0);
    g_auto(BtBuilder) builder;
    bt_builder_init(&builder, BT_AFFINE_IDENTITY);
    bt_builder_move(&builder, links->p[0]);
    for (guint i = 0; i < parts->len; i++) {
        BtCubic cubic = bt_link_cubic(&links[i]);
        BtVec to = closed && i + 1 == parts->len ? links->p[0] : links[i].p[1];
        if (links[i].kind == BT_LINK_LINE)
            bt_builder_line(&builder, to);
        else if (links[i].kind == BT_LINK_ARC)
            bt_builder_bend(&builder, 2 * bt_link_bend(&links[i], 0), to);
        else
            bt_builder_cubic(&builder, cubic.p[1], cubic.p[2], to);
    }
    if (closed)
        bt_builder_close(&builder);
    GPtrArray *curves = bt_builder_finish(&builder);
    return curves->len > 0 ? bt_curve_ref(curves->pdata[0]) : NULL;
}

static BtCurve *build_stroke(const BtTrack *track, const GArray *links, double width)
{
    g_autoptr(GArray) parts = g_array_new(FALSE, FALSE, sizeof(BtLink));
    g_autoptr(GArray) widths = g_array_new(FALSE, FALSE, sizeof(double));
    Cursor cursor = {track->samples, 0, track->closed};
    bool even = true;
    for (guint i = 0; i < links->len; i++)
        split_by_width(parts, widths, &cursor, &g_array_index(links, BtLink, i), 0);
    for (guint i = 0; i < widths->len; i++)
        even &=
            fabs(g_array_index(widths, double, i) - width) <= WIDTH_SLACK / 2 + WIDTH_SHARE * width;
    BtCurve *curve = build(parts, track->closed);
    for (int i = 0; curve && !even && i < curve->n_points; i++) {
        BtPoint point = curve->points[i];
        point.width =
            round(100 * g_array_index(widths, double, MIN(i, (int)widths->len - 1)) / width) / 100;
        bt_curve_set_point(curve, i, &point);
    }
    return curve;
}

BtCurve *bt_track_to_curve(const BtTrack *self, double width)
{
    g_autoptr(GArray) parts = g_array_new(FALSE, FALSE, sizeof(BtLink));
    const BtLink *links = &g_array_index(self->links, BtLink, 0);
    int count = (int)self->links->len;
    for (int i = 0; i < count; i++) {
        if (links[i].kind == BT_LINK_ARC)
            split_arc(parts, &links[i]);
        else
            add_part(parts, &links[i], 0, 1);
    }
    return width > 0 ? build_stroke(self, parts, width) : build(parts, self->closed);
}
