/* Chooses the methods for a job by its size, and shares its curves among the cores. */
#include "ops/edit/splice.h"
#include "ops/fit/basis.h"
#include "ops/fit/curve-fit.h"
#include "ops/parallel.h"

/* What a point with pinned handles costs, in points. */
#define HANDLE_COST 1.0
#define SHUNNED_HANDLE_COST 5
/* A tolerance under this share of a short curve's size, for each of its points, is very tight. */
#define TIGHT_SHARE 1e-5
#define LOOSENING 30
/* A job is done thoroughly if it has no more points than these, after and before. */
#define MAX_THOROUGH_RESULT 500
#define MAX_THOROUGH_SOURCE 20000

static double handle_cost_of(const BtSimplifyOptions *options)
{
    if (options->shun_handles)
        return SHUNNED_HANDLE_COST;
    return options->fewest_points ? BT_CHEAP_HANDLE_COST : HANDLE_COST;
}

static BtCurve *solved_or_copy(BtCurve *result, const BtCurve *original)
{
    result = result ? result : bt_curve_copy(original);
    bt_curve_solve(result);
    return result;
}

/* Work grows as the tolerance shrinks against the curve. What a much looser one leaves as it is, a
 * very tight one will too. */
static BtCurve *try_simplify(const BtCurve *self, const BtIndexSet *intervals, BtFitMethod method)
{
    double size = bt_vec_length(bt_box_size(bt_box_tree_bounds(&self->tree)));
    if (method.options.tolerance * self->n_points < TIGHT_SHARE * size &&
        method.options.tolerance > 0 && self->n_points <= BT_SHORT_RUN) {
        BtFitMethod looser = method;
        looser.options.tolerance *= LOOSENING;
        g_autoptr(BtCurve) trial = try_simplify(self, intervals, looser);
        if (!trial || bt_curve_equal(trial, self))
            return NULL;
    }
    BtCurve *result = bt_fit_curve(self, intervals, method);
    method.handle_cost = 0;
    if (!result && !bt_curve_is_native(self) && !method.options.bernstein)
        result = bt_fit_curve(self, intervals, method);
    return result;
}

static int longest_interval(const BtCurve *curve)
{
    int longest = 0;
    for (int i = 1; i < bt_curve_n_intervals(curve); i++)
        if (bt_vec_length(bt_curve_chord(curve, i)) > bt_vec_length(bt_curve_chord(curve, longest)))
            longest = i;
    return longest;
}

static BtCurve *simplify_to(const BtCurve *source, int count, BtFitMethod method)
{
    BtCurve *result = NULL;
    if (count < source->n_points && method.options.bernstein) {
        double size = bt_vec_length(bt_box_size(bt_box_tree_bounds(&source->tree)));
        result = bt_bernstein_fit(&(BtSplineFit){.source = source,
                                                 .intervals = {0, bt_curve_n_intervals(source)},
                                                 .tolerance = 1e-3 * size},
                                  MIN(count + source->settings.closed, BT_MAX_BASIS_DEGREE + 1));
        if (result && source->settings.closed)
            bt_curve_close_up(result);
    } else if (count < source->n_points) {
        result = bt_fit_curve_to(source, count, method);
    }
    while (result && result->n_points < count)
        bt_curve_insert(result, longest_interval(result), 0.5);
    return solved_or_copy(result, source);
}

typedef struct {
    BtSimplifyItem *items;
    int count;
    bool quick;
    atomic_int ended;
} Job;

static void simplify_item(int index, void *data)
{
    Job *self = data;
    BtSimplifyItem *item = &self->items[index];
    BtFitMethod method = {.options = item->options,
                          .handle_cost = handle_cost_of(&item->options),
                          .quick = self->quick,
                          .reports = self->count == 1};
    g_clear_pointer(&item->result, bt_curve_unref);
    item->result = item->count ? simplify_to(item->source, item->count, method)
                               : solved_or_copy(try_simplify(item->source, item->intervals, method),
                                                item->source);
    bt_progress_report(item->options.progress, (double)++self->ended / self->count, NULL);
}

static int count_fitted(const BtSimplifyItem *item)
{
    return item->intervals && bt_curve_is_native(item->source) ? bt_index_set_count(item->intervals)
                                                               : item->source->n_points;
}

/* How many points the fitted stretches end up with, or at most can. */
static gint64 count_results(const BtSimplifyItem *items, int count)
{
    gint64 sum = 0;
    for (const BtSimplifyItem *item = items; item < items + count; item++) {
        if (item->result)
            sum += item->result->n_points - (item->source->n_points - count_fitted(item));
        else
            sum += item->count ? MIN(item->count, item->source->n_points) : count_fitted(item);
    }
    return sum;
}

/* Where the size of the result is in doubt, the quick methods tell it. */
bool bt_simplify_all(BtSimplifyItem *items, int count)
{
    gint64 before = 0;
    for (int i = 0; i < count; i++)
        before += count_fitted(&items[i]);
    if (before > MAX_THOROUGH_SOURCE || count_results(items, count) > MAX_THOROUGH_RESULT)
        bt_parallel_for(count, simplify_item,
                        &(Job){.items = items, .count = count, .quick = true});
    if (before > MAX_THOROUGH_SOURCE || count_results(items, count) > MAX_THOROUGH_RESULT)
        return false;
    bt_parallel_for(count, simplify_item, &(Job){.items = items, .count = count});
    return true;
}

BtCurve *bt_curve_simplify(const BtCurve *self, const BtIndexSet *intervals,
                           const BtSimplifyOptions *options)
{
    BtSimplifyItem item = {.source = self, .intervals = intervals, .options = *options};
    bt_simplify_all(&item, 1);
    return item.result;
}

BtCurve *bt_curve_simplify_to(const BtCurve *source, int count, const BtSimplifyOptions *options)
{
    BtSimplifyItem item = {.source = source, .count = count, .options = *options};
    bt_simplify_all(&item, 1);
    return item.result;
}
