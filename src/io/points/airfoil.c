/* Selig files run from the trailing edge round the nose and back. Lednicer files give the two
 * surfaces' counts, and then each surface from the nose. MSES files are like Selig's, with
 * 999 999 between the elements. Others start from the nose, and go round or along each surface. */
#include "io/points/series.h"

#define MIN_POINTS 6
#define ELEMENT_BREAK 999
/* As shares of the chord. */
#define MAX_TRAILING_GAP 0.06
#define MAX_THICKNESS 0.7
/* A thick trailing edge is this high at most, and within MAX_SLANT of the rightmost point. */
#define MAX_BASE 0.3
#define MAX_SLANT 0.02
/* Of the thickness. */
#define MAX_BASE_SHARE 0.8
/* An edge is part of the base if it is this many times as high as it is wide. */
#define STEEP 3

static BtVec place_at(const GArray *points, guint index)
{
    return g_array_index(points, BtPoint, index).pos;
}

static GArray *all_points(const BtSeriesList *self)
{
    GArray *points = g_array_new(FALSE, FALSE, sizeof(BtPoint));
    for (guint i = 0; i < self->all->len; i++) {
        const BtSeries *series = self->all->pdata[i];
        g_array_append_vals(points, series->points->data, series->points->len);
    }
    return points;
}

static BtBox bounds_of(const GArray *points, guint first, guint end)
{
    BtBox box = BT_BOX_EMPTY;
    for (guint i = first; i < end; i++)
        box = bt_box_include(box, place_at(points, i));
    return box;
}

/* Airfoils are given from x = 0 to 1, or to 100. */
static bool has_unit_chord(BtBox box)
{
    double chord = box.x1 > 10 ? 100 : 1;
    return fabs(box.x0) < MAX_SLANT * chord && fabs(box.x1 - chord) < MAX_SLANT * chord;
}

/* Makes one outline of two surfaces that start at `upper` and `lower`, if both are at the nose. */
static bool unfold(BtSeriesList *self, const GArray *points, guint upper, guint lower)
{
    BtVec nose = place_at(points, upper);
    if (!(bt_vec_distance(nose, place_at(points, lower)) <
          MAX_TRAILING_GAP * (place_at(points, lower - 1).x - nose.x)))
        return false;
    BtSeries *series = self->all->pdata[0];
    g_ptr_array_set_size(self->all, 1);
    g_array_set_size(series->points, 0);
    for (guint i = lower; i-- > upper;)
        g_array_append_val(series->points, g_array_index(points, BtPoint, i));
    lower += bt_vec_equal(nose, place_at(points, lower));
    g_array_append_vals(series->points, &g_array_index(points, BtPoint, lower),
                        points->len - lower);
    return true;
}

static bool are_counts(BtVec counts, guint total)
{
    return counts.x >= 2 && counts.y >= 2 && counts.x == floor(counts.x) &&
           counts.x + counts.y == total;
}

static bool unfold_lednicer(BtSeriesList *self, const GArray *points, guint first)
{
    return first < points->len && are_counts(place_at(points, first), points->len - first - 1) &&
           unfold(self, points, first + 1, first + 1 + (guint)place_at(points, first).x);
}

/* Lednicer's layout without its counts: x rises twice, and the surfaces end together. */
static void unfold_surfaces(BtSeriesList *self, const GArray *points)
{
    guint lower = 0, falls = 0, count = points->len;
    for (guint i = 1; i < count; i++)
        if (place_at(points, i).x < place_at(points, i - 1).x) {
            lower = i;
            falls++;
        }
    BtBox box = bounds_of(points, 0, count);
    BtVec size = bt_box_size(box);
    if (falls == 1 && MIN(lower, count - lower) >= MIN_POINTS / 2 && has_unit_chord(box) &&
        size.y < MAX_THICKNESS * size.x &&
        bt_vec_distance(place_at(points, lower - 1), place_at(points, count - 1)) <
            MIN(MAX_TRAILING_GAP * size.x, size.y / 2))
        unfold(self, points, 0, lower);
}

/* The points where the two surfaces end, in the order of the list. Between them, round the end of
 * the list if need be, lies the base of a thick edge. */
typedef struct {
    guint first, last;
} TrailingEdge;

static bool is_on_base(BtVec from, BtVec to, BtBox box)
{
    return fabs(to.y - from.y) >= STEEP * fabs(to.x - from.x) &&
           box.x1 - to.x < MAX_SLANT * (box.x1 - box.x0);
}

/* Whether the first `count` points, taken as a ring, are long and thin with a sharp turn at the
 * right. */
static bool find_trailing_edge(const GArray *points, guint count, TrailingEdge *edge)
{
    if (count < MIN_POINTS - 1)
        return false;
    BtBox box = bounds_of(points, 0, count);
    BtVec size = bt_box_size(box),
          gap = bt_vec_sub(place_at(points, count - 1), place_at(points, 0));
    guint tip = 0, steps = 0, inner = MAX(count / 16, 1);
    while (place_at(points, tip).x < box.x1)
        tip++;
    *edge = (TrailingEdge){tip, tip};
    for (guint next;
         steps < count / 2 && is_on_base(place_at(points, edge->last),
                                         place_at(points, next = (edge->last + 1) % count), box);
         steps++)
        edge->last = next;
    for (guint next; steps < count / 2 &&
                     is_on_base(place_at(points, edge->first),
                                place_at(points, next = (edge->first + count - 1) % count), box);
         steps++)
        edge->first = next;
    /* Surfaces may also stop short of each other, at any slant. */
    if (steps == 0 && count == points->len && (tip == 0 || tip == count - 1) &&
        bt_vec_length(gap) < MAX_TRAILING_GAP * size.x)
        *edge = (TrailingEdge){count - 1, 0};
    BtVec first = place_at(points, edge->first), last = place_at(points, edge->last);
    double base = bt_vec_distance(first, last),
           wedge = bt_vec_angle(
               bt_vec_sub(place_at(points, (edge->first + count - inner) % count), first),
               bt_vec_sub(place_at(points, (edge->last + inner) % count), last));
    return size.y < MAX_THICKNESS * size.x && fabs(wedge) < G_PI_2 &&
           (base < MAX_TRAILING_GAP * size.x ||
            base < MIN(MAX_BASE * size.x, MAX_BASE_SHARE * size.y));
}

static bool ends_meet(const GArray *points)
{
    return bt_vec_equal(place_at(points, 0), place_at(points, points->len - 1));
}

/* A list is taken for an airfoil on more evidence, the less it is like Selig's layout. */
static bool is_outline(const GArray *points, bool titled, TrailingEdge *edge)
{
    bool meets = ends_meet(points);
    guint count = points->len - meets;
    if (points->len < MIN_POINTS || !(meets || titled) || !find_trailing_edge(points, count, edge))
        return false;
    BtBox box = bounds_of(points, 0, count);
    double chord = box.x1 - box.x0,
           gap = bt_vec_distance(place_at(points, 0), place_at(points, points->len - 1)),
           base = bt_vec_distance(place_at(points, edge->first), place_at(points, edge->last));
    bool from_tail = edge->first == 0 || edge->first > edge->last;
    if (from_tail)
        return base < MAX_TRAILING_GAP * chord || titled || has_unit_chord(box);
    return gap < MAX_TRAILING_GAP * chord &&
           place_at(points, 0).x - box.x0 < MAX_TRAILING_GAP * chord && has_unit_chord(box);
}

static GArray *part_of(const GArray *points, guint first, guint end)
{
    GArray *part = g_array_new(FALSE, FALSE, sizeof(BtPoint));
    for (guint i = first; i < end; i++)
        if (i == first || !bt_vec_equal(place_at(points, i), place_at(points, i - 1)))
            g_array_append_val(part, g_array_index(points, BtPoint, i));
    return part;
}

static void split_elements(BtSeriesList *self)
{
    BtSeries *series = self->all->pdata[0];
    GArray *points = series->points;
    const BtVec separator = {ELEMENT_BREAK, ELEMENT_BREAK};
    guint first_end = 0;
    while (first_end < points->len && !bt_vec_equal(place_at(points, first_end), separator))
        first_end++;
    if (self->all->len > 1 || first_end == points->len)
        return;
    g_autoptr(GArray) first = part_of(points, 0, first_end);
    if (first_end == 0 || !is_outline(first, true, &(TrailingEdge){0}))
        return;
    BtSeries *element = NULL;
    for (guint i = first_end; i < points->len; i++) {
        if (bt_vec_equal(place_at(points, i), separator)) {
            element = NULL;
            continue;
        }
        element = element ? element : bt_series_list_add(self, series->name, series->line);
        g_array_append_val(element->points, g_array_index(points, BtPoint, i));
    }
    g_array_set_size(points, first_end);
}

/* A point that is given twice would be a corner, so the repeats go. */
static void close_outline(BtSeries *series, bool titled)
{
    g_autoptr(GArray) points = part_of(series->points, 0, series->points->len);
    TrailingEdge edge;
    if (!is_outline(points, titled, &edge))
        return;
    g_array_set_size(series->points, 0);
    g_array_append_vals(series->points, points->data, points->len - ends_meet(points));
    series->closed = true;
    bt_series_point(series, edge.first)->corner = bt_series_point(series, edge.last)->corner = true;
    for (guint i = edge.first; i != edge.last; i = (i + 1) % series->points->len)
        bt_series_point(series, i)->tension = BT_STRAIGHT;
}

/* A title such as "63 412" has been read as a first point, far from the airfoil. */
static bool drop_title_of_numbers(BtSeriesList *self, const GArray *points, const BtTable *table)
{
    if (points->len <= MIN_POINTS)
        return false;
    BtSeries *series = self->all->pdata[0];
    BtBox box = bounds_of(points, 1, points->len);
    g_autoptr(GArray) rest = part_of(points, 1, points->len);
    if (has_unit_chord(box) && bt_box_distance(box, place_at(points, 0)) > box.x1 &&
        self->all->len <= 2 && is_outline(rest, true, &(TrailingEdge){0})) {
        g_ptr_array_set_size(self->all, 1);
        g_array_set_size(series->points, 0);
        g_array_append_vals(series->points, rest->data, rest->len);
    } else if (!unfold_lednicer(self, points, 1)) {
        return false;
    }
    g_free(series->name);
    series->name = g_strstrip(g_strndup(table->body, strcspn(table->body, "\n")));
    return true;
}

void bt_series_list_shape_airfoil(BtSeriesList *self, const BtTable *table)
{
    if (self->order > 0)
        return;
    g_autoptr(GArray) points = all_points(self);
    bool titled = table->title != NULL;
    if (table->n_columns == 2 && !unfold_lednicer(self, points, 0)) {
        if (!titled && table->header.count == 0)
            titled = drop_title_of_numbers(self, points, table);
        else if (titled && self->all->len <= 2)
            unfold_surfaces(self, points);
    }
    split_elements(self);
    for (guint i = 0; i < self->all->len; i++)
        close_outline(self->all->pdata[i], titled);
}
