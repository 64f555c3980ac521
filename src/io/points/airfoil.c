/* Selig files run from the trailing edge round the nose and back. Lednicer files give the two
 * surfaces' counts, and then each surface from the nose. MSES files are like Selig's, with
 * 999 999 between the elements. */
#include "io/points/series.h"

#define MIN_POINTS 6
#define ELEMENT_BREAK 999
/* As shares of the chord. */
#define MAX_TRAILING_GAP 0.06
#define MAX_THICKNESS 0.7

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

static void unfold_lednicer(BtSeriesList *self)
{
    BtSeries *series = self->all->pdata[0];
    BtVec counts = place_at(series->points, 0);
    if (counts.x < 2 || counts.y < 2 || counts.x != floor(counts.x) || counts.y != floor(counts.y))
        return;
    g_autoptr(GArray) points = all_points(self);
    if (counts.x + counts.y != points->len - 1)
        return;
    guint upper = (guint)counts.x;
    double chord = place_at(points, upper).x - place_at(points, 1).x;
    if (!(bt_vec_distance(place_at(points, 1), place_at(points, upper + 1)) <
          MAX_TRAILING_GAP * chord))
        return;
    g_ptr_array_set_size(self->all, 1);
    g_array_set_size(series->points, 0);
    for (guint i = upper; i >= 1; i--)
        g_array_append_val(series->points, g_array_index(points, BtPoint, i));
    guint lower = upper + 1 + bt_vec_equal(place_at(points, 1), place_at(points, upper + 1));
    g_array_append_vals(series->points, &g_array_index(points, BtPoint, lower),
                        points->len - lower);
}

/* Long and thin, from its right end out to the left and back, with a sharp turn at the right. */
static bool is_outline(const GArray *points, guint first, guint end)
{
    if (end - first < MIN_POINTS)
        return false;
    BtBox box = BT_BOX_EMPTY;
    for (guint i = first; i < end; i++)
        box = bt_box_include(box, place_at(points, i));
    BtVec size = bt_box_size(box), start = place_at(points, first),
          finish = place_at(points, end - 1);
    guint inner = MAX((end - first) / 16, 1);
    BtVec leaving = bt_vec_sub(place_at(points, first + inner), start),
          returning = bt_vec_sub(place_at(points, end - 1 - inner), finish);
    return size.y < MAX_THICKNESS * size.x &&
           bt_vec_distance(start, finish) < MAX_TRAILING_GAP * size.x &&
           box.x1 - start.x < MAX_TRAILING_GAP * size.x &&
           fabs(bt_vec_angle(leaving, returning)) < G_PI_2;
}

static void split_elements(BtSeriesList *self)
{
    BtSeries *series = self->all->pdata[0];
    GArray *points = series->points;
    const BtVec separator = {ELEMENT_BREAK, ELEMENT_BREAK};
    guint first_end = 0;
    while (first_end < points->len && !bt_vec_equal(place_at(points, first_end), separator))
        first_end++;
    if (self->all->len > 1 || first_end == points->len || !is_outline(points, 0, first_end))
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

static void close_outline(BtSeries *series)
{
    BtPoint *first = bt_series_point(series, 0),
            *last = bt_series_point(series, series->points->len - 1);
    series->closed = first->corner = last->corner = true;
    if (bt_vec_equal(first->pos, last->pos))
        g_array_set_size(series->points, series->points->len - 1);
    else
        last->tension = BT_STRAIGHT;
}

void bt_series_list_shape_airfoil(BtSeriesList *self, const BtTable *table)
{
    if (self->order > 0)
        return;
    if (table->n_columns == 2)
        unfold_lednicer(self);
    split_elements(self);
    for (guint i = 0; i < self->all->len; i++) {
        BtSeries *series = self->all->pdata[i];
        bool meets = bt_vec_equal(place_at(series->points, 0),
                                  place_at(series->points, series->points->len - 1));
        if ((meets || table->title) && is_outline(series->points, 0, series->points->len))
            close_outline(series);
    }
}
