/* A curve's storage, its edits, and reading it once solved. */
#include "curve/curve.h"

#include <string.h>

BtCurve *bt_curve_new(const BtCurveSettings *settings)
{
    BtCurve *self = g_new0(BtCurve, 1);
    g_atomic_ref_count_init(&self->refs);
    self->settings = settings ? *settings : bt_curve_settings_default();
    self->lost = BT_BOX_EMPTY;
    self->all_edited = true;
    return self;
}

BtCurve *bt_curve_copy(const BtCurve *self)
{
    BtCurve *copy = bt_curve_new(&self->settings);
    size_t n = self->n_points;
    copy->n_points = copy->capacity = self->n_points;
    copy->points = g_memdup2(self->points, n * sizeof(BtPoint));
    bt_points_retain(copy->points, copy->n_points);
    bt_box_tree_copy(&copy->tree, &self->tree);
    copy->max_width = self->max_width;
    copy->varies_width = self->varies_width;
    copy->has_radii = self->has_radii;
    copy->measured = self->measured;
    copy->lost = self->lost;
    copy->mirror = self->mirror;
    copy->reflection = self->reflection ? bt_curve_ref(self->reflection) : NULL;
    copy->offset = self->offset;
    if (self->all_edited)
        return copy;
    copy->state = g_memdup2(self->state, n * self->settings.scheme->state_size);
    copy->lengths = g_memdup2(self->lengths, n * sizeof(double));
    copy->interval_lengths = g_memdup2(self->interval_lengths, n * sizeof(double));
    copy->edited = bt_index_set_copy(&self->edited);
    copy->all_edited = false;
    copy->widths_edited = self->widths_edited;
    copy->spliced = self->spliced;
    copy->lively = bt_index_set_copy(&self->lively);
    copy->calm_stamp = self->calm_stamp;
    return copy;
}

BtCurve *bt_curve_ref(const BtCurve *self)
{
    BtCurve *shared = (BtCurve *)self;
    g_atomic_ref_count_inc(&shared->refs);
    return shared;
}

void bt_curve_unref(BtCurve *self)
{
    if (!g_atomic_ref_count_dec(&self->refs))
        return;
    bt_points_release(self->points, self->n_points);
    g_clear_pointer(&self->reflection, bt_curve_unref);
    bt_box_tree_clear(&self->tree);
    bt_index_set_clear(&self->edited);
    bt_index_set_clear(&self->lively);
    g_free(self->points);
    g_free(self->state);
    g_free(self->lengths);
    g_free(self->interval_lengths);
    g_free(self);
}

bool bt_curve_is_shared(const BtCurve *self)
{
    return !g_atomic_ref_count_compare((gatomicrefcount *)&self->refs, 1);
}

BtCurve *bt_curve_unshare(BtCurve **self)
{
    if (bt_curve_is_shared(*self)) {
        BtCurve *copy = bt_curve_copy(*self);
        bt_curve_unref(*self);
        *self = copy;
    }
    return *self;
}

BtCurve *bt_curve_new_line(BtVec from, BtVec to)
{
    BtCurve *self = bt_curve_new(NULL);
    BtPoint start = bt_point(from);
    start.tension = BT_STRAIGHT;
    bt_curve_append(self, start);
    bt_curve_append(self, bt_point(to));
    return self;
}

GPtrArray *bt_curves_new(void)
{
    return g_ptr_array_new_with_free_func((GDestroyNotify)bt_curve_unref);
}

static void edit_all(BtCurve *self)
{
    if (self->all_edited)
        return;
    self->lost = bt_box_union(self->lost, bt_box_tree_bounds(&self->tree));
    self->all_edited = true;
    bt_index_set_clear(&self->edited);
}

void bt_curve_set_settings(BtCurve *self, const BtCurveSettings *settings)
{
    if (!bt_curve_settings_equal(&self->settings, settings))
        edit_all(self);
    self->settings = *settings;
}

void bt_curve_set_closed(BtCurve *self, bool closed)
{
    BtCurveSettings settings = self->settings;
    settings.closed = closed;
    bt_curve_set_settings(self, &settings);
}

void bt_curve_set_measured(BtCurve *self, bool measured)
{
    if (measured != self->measured)
        edit_all(self);
    self->measured = measured;
}

void bt_curve_set_mirror(BtCurve *self, BtAxisLine mirror)
{
    if (!bt_axis_line_equal(mirror, self->mirror))
        edit_all(self);
    self->mirror = mirror;
}

void bt_curve_set_point(BtCurve *self, int index, const BtPoint *point)
{
    index = bt_curve_wrap(self, index);
    BtPoint *slot = &self->points[index];
    self->widths_edited |= slot->width != point->width || slot->radius != point->radius;
    bt_points_retain(point, 1);
    bt_points_release(slot, 1);
    *slot = *point;
    if (!self->all_edited)
        bt_index_set_add(&self->edited, index, index + 1);
}

/* Moves the tail of an array that has one item for each point, and zeroes the gap. */
static void *splice_array(void *array, size_t size, int count, int at, int removed, int added)
{
    if (size == 0)
        return NULL;
    char *bytes = g_realloc_n(array, count + added, size);
    memmove(bytes + (at + added) * size, bytes + (at + removed) * size,
            (count - at - removed) * size);
    memset(bytes + at * size, 0, added * size);
    return bytes;
}

static void splice_solution(BtCurve *self, int at, int removed, int added)
{
    int n = self->n_points;
    for (int i = at - 1; i <= at + removed; i++)
        if (self->settings.closed || (i >= 0 && i < n))
            self->lost = bt_box_union(self->lost, self->tree.boxes[bt_curve_wrap(self, i)]);
    bt_box_tree_splice(&self->tree, at, removed, added);
    self->state =
        splice_array(self->state, self->settings.scheme->state_size, n, at, removed, added);
    size_t length_size = self->measured ? sizeof(double) : 0;
    self->lengths = splice_array(self->lengths, length_size, n, at, removed, added);
    self->interval_lengths =
        splice_array(self->interval_lengths, length_size, n, at, removed, added);

    int count = n - removed + added;
    BtSpan around = {at - 1, at + added + 1};
    if (!self->settings.closed)
        around = (BtSpan){MAX(around.first, 0), MIN(around.end, count)};
    bt_index_set_splice(&self->edited, at, removed, added);
    bt_index_set_add_cyclic(&self->edited, around, count);
    self->widths_edited = self->spliced = true;
}

void bt_curve_splice(BtCurve *self, int at, int removed, const BtPoint *points, int added)
{
    g_assert(at >= 0 && removed >= 0 && at + removed <= self->n_points);
    if (removed == added) {
        for (int i = 0; i < added; i++)
            bt_curve_set_point(self, at + i, &points[i]);
        return;
    }
    if (removed == self->n_points)
        edit_all(self);
    if (!self->all_edited)
        splice_solution(self, at, removed, added);
    int count = self->n_points - removed + added;
    if (count > self->capacity) {
        self->capacity = MAX(count, self->capacity + self->capacity / 2);
        self->points = g_renew(BtPoint, self->points, self->capacity);
    }
    bt_points_retain(points, added);
    bt_points_release(self->points + at, removed);
    memmove(self->points + at + added, self->points + at + removed,
            (self->n_points - at - removed) * sizeof(BtPoint));
    for (int i = 0; i < added; i++)
        self->points[at + i] = points[i];
    self->n_points = count;
}

void bt_curve_append(BtCurve *self, BtPoint point)
{
    bt_curve_splice(self, self->n_points, 0, &point, 1);
}

void bt_curve_diff(const BtCurve *self, const BtCurve *target, BtSpliceFunc splice, void *data)
{
    int n = self->n_points, m = target->n_points, first = 0, tail = 0;
    if (n != m) {
        while (first < MIN(n, m) && bt_point_equal(&self->points[first], &target->points[first]))
            first++;
        while (tail < MIN(n, m) - first &&
               bt_point_equal(&self->points[n - 1 - tail], &target->points[m - 1 - tail]))
            tail++;
        splice(first, n - first - tail, target->points + first, m - first - tail, data);
        return;
    }
    for (int i = 0; i <= n; i++) {
        if (i < n && !bt_point_equal(&self->points[i], &target->points[i]))
            continue;
        if (i > first)
            splice(first, i - first, target->points + first, i - first, data);
        first = i + 1;
    }
}

bool bt_curve_equal(const BtCurve *a, const BtCurve *b)
{
    if (a->n_points != b->n_points || !bt_curve_settings_equal(&a->settings, &b->settings))
        return false;
    for (int i = 0; a != b && i < a->n_points; i++)
        if (!bt_point_equal(&a->points[i], &b->points[i]))
            return false;
    return true;
}

BtJet bt_curve_eval(const BtCurve *self, double u)
{
    int n = bt_curve_n_intervals(self);
    if (n == 0)
        return (BtJet){.p = self->n_points ? self->points[0].pos : bt_vec(0, 0)};
    int interval = CLAMP((int)floor(u), 0, n - 1);
    BtPiece piece;
    bt_curve_load(self, interval, &piece);
    return bt_piece_eval(&piece, u - interval);
}

void bt_curve_sample(const BtCurve *self, BtSpan span, int per, BtVec *places)
{
    for (int i = span.first; i < span.end; i++, places += per) {
        BtPiece piece;
        bt_curve_load(self, i, &piece);
        const BtCubic *cubic = bt_piece_get_cubic(&piece);
        if (cubic)
            bt_cubic_sample(cubic, per, places);
        for (int k = 0; !cubic && k < per; k++)
            places[k] = bt_piece_eval(&piece, (double)k / per).p;
    }
}

int bt_curve_handle_order(const BtCurve *self)
{
    const BtParam *order = self->settings.scheme->order;
    return order ? bt_curve_param(self, order) : bt_curve_has(self, BT_SCHEME_HANDLES);
}

BtVec bt_curve_derivative(const BtCurve *self, int point, BtSide side, int order)
{
    int end = side == BT_SIDE_IN, interval = point - end;
    self = bt_curve_resolve(self, &interval);
    if (self->settings.scheme->derivative)
        return self->settings.scheme->derivative(self, interval, end, order);
    BtPiece piece;
    bt_curve_load(self, interval, &piece);
    return bt_piece_eval(&piece, end).d1;
}

bool bt_curve_get_handle(const BtCurve *self, int point, BtSide side, BtVec *offset)
{
    int interval = side == BT_SIDE_IN ? point - 1 : point;
    if (!bt_curve_has(self, BT_SCHEME_HANDLES) || !bt_curve_has_interval(self, interval) ||
        bt_curve_point(self, interval)->tension == BT_STRAIGHT)
        return false;
    int index = point;
    const BtCurve *whole = bt_curve_resolve(self, &index);
    const BtPoint *p = bt_curve_point(whole, index);
    if (p->pinned[side])
        *offset = p->handle[side];
    else
        *offset = bt_vec_scale(bt_curve_derivative(self, point, side, 1),
                               side == BT_SIDE_IN ? -1.0 / 3 : 1.0 / 3);
    return true;
}
