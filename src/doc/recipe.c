#include "doc/recipe.h"

#include "ops/edit/fillet.h"

/* The most intervals that are quick to round, to combine and to offset. */
#define QUICK_ROUNDING 5000
#define QUICK_BOOLEAN 400
#define QUICK_OFFSET 120

static void clear_ingredient(void *ingredient)
{
    g_ptr_array_unref(((BtIngredient *)ingredient)->area.curves);
    g_clear_pointer(&((BtIngredient *)ingredient)->nested, bt_recipe_unref);
}

static const BtIngredient *ingredient_at(const BtRecipe *self, guint index)
{
    return &g_array_index(self->ingredients, BtIngredient, index);
}

BtRecipe *bt_recipe_new(const BtRecipe *model)
{
    BtRecipe *self = g_atomic_rc_box_dup(sizeof *model, (BtRecipe *)model);
    self->ingredients = g_array_new(FALSE, FALSE, sizeof(BtIngredient));
    g_array_set_clear_func(self->ingredients, clear_ingredient);
    return self;
}

static void add_curves(GPtrArray *list, const GPtrArray *curves)
{
    for (guint i = 0; i < curves->len; i++)
        g_ptr_array_add(list, bt_curve_ref(curves->pdata[i]));
}

void bt_recipe_add(BtRecipe *self, const GPtrArray *curves, BtWindingRule rule, int member)
{
    BtIngredient ingredient = {{bt_curves_new(), rule, false}, NULL, member};
    add_curves(ingredient.area.curves, curves);
    g_array_append_val(self->ingredients, ingredient);
}

void bt_recipe_add_nested(BtRecipe *self, BtRecipe *nested, int member)
{
    BtIngredient ingredient = {
        {bt_curves_new(), BT_WINDING_NONZERO, false}, bt_recipe_ref(nested), member};
    g_array_append_val(self->ingredients, ingredient);
}

BtRecipe *bt_recipe_ref(BtRecipe *self)
{
    return g_atomic_rc_box_acquire(self);
}

static void clear_recipe(void *self)
{
    g_array_unref(((BtRecipe *)self)->ingredients);
}

void bt_recipe_unref(BtRecipe *self)
{
    g_atomic_rc_box_release_full(self, clear_recipe);
}

static bool ingredients_equal(const BtIngredient *a, const BtIngredient *b)
{
    if (a->member != b->member || a->area.rule != b->area.rule ||
        a->area.curves->len != b->area.curves->len || !a->nested != !b->nested)
        return false;
    if (a->nested)
        return bt_recipe_equal(a->nested, b->nested);
    for (guint i = 0; i < a->area.curves->len; i++)
        if (!bt_curve_equal(a->area.curves->pdata[i], b->area.curves->pdata[i]))
            return false;
    return true;
}

bool bt_recipe_equal(const BtRecipe *a, const BtRecipe *b)
{
    if (a->boolean != b->boolean || a->offset.distance != b->offset.distance ||
        a->offset.join != b->offset.join || a->filled != b->filled || a->measured != b->measured ||
        a->tolerance != b->tolerance || a->ingredients->len != b->ingredients->len)
        return false;
    for (guint i = 0; i < a->ingredients->len; i++)
        if (!ingredients_equal(ingredient_at(a, i), ingredient_at(b, i)))
            return false;
    return true;
}

/* The first member of a nested recipe is what is clipped, and the others are its clip. */
static void add_input(GPtrArray *curves, const BtRecipe *self, bool nested)
{
    for (guint i = 0; i < self->ingredients->len; i++) {
        const BtIngredient *ingredient = ingredient_at(self, i);
        if (nested && ingredient->member > 0)
            break;
        if (ingredient->nested)
            add_input(curves, ingredient->nested, true);
        add_curves(curves, ingredient->area.curves);
    }
}

static void set_measured(GPtrArray *curves, bool measured)
{
    for (guint i = 0; i < curves->len; i++) {
        BtCurve **curve = (BtCurve **)&curves->pdata[i];
        if ((*curve)->measured != measured) {
            bt_curve_set_measured(bt_curve_unshare(curve), measured);
            bt_curve_solve(*curve);
        }
    }
}

GPtrArray *bt_recipe_list_input(const BtRecipe *self)
{
    GPtrArray *curves = bt_curves_new();
    add_input(curves, self, false);
    if (self->measured)
        set_measured(curves, true);
    return curves;
}

static int count_intervals(const BtRecipe *self)
{
    int count = 0;
    for (guint i = 0; i < self->ingredients->len; i++) {
        const BtIngredient *ingredient = ingredient_at(self, i);
        if (ingredient->nested)
            count += count_intervals(ingredient->nested);
        for (guint k = 0; k < ingredient->area.curves->len; k++)
            count += bt_curve_n_intervals(ingredient->area.curves->pdata[k]);
    }
    return count;
}

bool bt_recipe_is_quick(const BtRecipe *self)
{
    int intervals = count_intervals(self);
    if (self->offset.distance != 0)
        return intervals <= QUICK_OFFSET;
    return intervals <= (self->boolean ? QUICK_BOOLEAN : QUICK_ROUNDING);
}

static GPtrArray *round_corners(const BtRecipe *self)
{
    GPtrArray *curves = bt_curves_new();
    add_input(curves, self, false);
    for (guint i = 0; i < curves->len; i++) {
        g_autoptr(BtCurve) curve = curves->pdata[i];
        curves->pdata[i] =
            curve->has_radii ? bt_curve_round_corners(curve, self->tolerance) : bt_curve_ref(curve);
    }
    return curves;
}

/* `made` keeps the curves of a nested recipe's result. */
static bool get_area(const BtIngredient *self, const BtRegionJob *job, GPtrArray *made,
                     BtOperand *area)
{
    *area = self->area;
    if (!self->nested)
        return true;
    area->curves = bt_recipe_follow(self->nested, job->progress, job->error);
    if (area->curves)
        g_ptr_array_add(made, area->curves);
    return area->curves != NULL;
}

static GPtrArray *combine(const BtRecipe *self, const BtRegionJob *job)
{
    guint count = self->ingredients->len, n_members = 0;
    g_autofree BtOperand *areas = g_new(BtOperand, count + 1);
    g_autoptr(GPtrArray) made = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
    for (guint first = 0, end = 0; first < count; first = end, n_members++) {
        do {
            if (!get_area(ingredient_at(self, end), job, made, &areas[n_members + end - first]))
                return NULL;
            end++;
        } while (end < count && self->boolean != BT_BOOLEAN_UNION &&
                 ingredient_at(self, end)->member == ingredient_at(self, first)->member);
        if (end - first == 1)
            continue;
        GPtrArray *united =
            bt_region_combine(areas + n_members, (int)(end - first), BT_BOOLEAN_UNION, job);
        if (!united)
            return NULL;
        g_ptr_array_add(made, united);
        areas[n_members] = (BtOperand){united, BT_WINDING_NONZERO, false};
    }
    return bt_region_combine(areas, (int)n_members, self->boolean, job);
}

bool bt_curve_is_loop(const BtCurve *self, double tolerance)
{
    int n = bt_curve_n_intervals(self);
    return self->settings.closed ||
           (n > 0 && bt_vec_distance(bt_curve_eval(self, 0).p, bt_curve_eval(self, n).p) <=
                         BT_FINEST_FEATURE * tolerance);
}

static bool encloses_area(const BtRecipe *self, const BtCurve *curve)
{
    return self->filled || bt_curve_is_loop(curve, self->tolerance);
}

static GPtrArray *offset(const BtRecipe *self, const GPtrArray *curves, const BtRegionJob *job)
{
    g_autoptr(GPtrArray) loops = bt_curves_new();
    for (guint i = 0; i < curves->len; i++)
        if (encloses_area(self, curves->pdata[i]))
            g_ptr_array_add(loops, bt_curve_ref(curves->pdata[i]));
    BtWindingRule rule = self->boolean ? BT_WINDING_NONZERO : ingredient_at(self, 0)->area.rule;
    g_autoptr(GPtrArray) result =
        bt_region_offset(&(BtOperand){loops, rule, false}, self->offset, job);
    for (guint i = 0; result && i < curves->len; i++) {
        if (encloses_area(self, curves->pdata[i]))
            continue;
        g_autoptr(GPtrArray) parallel = bt_curve_parallel(curves->pdata[i], self->offset, job);
        if (!parallel)
            return NULL;
        add_curves(result, parallel);
    }
    return g_steal_pointer(&result);
}

GPtrArray *bt_recipe_follow(const BtRecipe *self, BtProgress *progress, GError **error)
{
    BtRegionJob job = {self->tolerance, progress, error};
    g_autoptr(GPtrArray) base = self->boolean ? combine(self, &job) : round_corners(self);
    if (!base)
        return NULL;
    g_autoptr(GPtrArray) curves =
        self->offset.distance != 0 ? offset(self, base, &job) : g_steal_pointer(&base);
    if (!curves)
        return NULL;
    for (guint i = 0; i < curves->len; i++)
        if (!bt_curve_check(curves->pdata[i], NULL, error))
            return NULL;
    set_measured(curves, self->measured);
    return g_steal_pointer(&curves);
}

/* An interval, known by a few of its places. */
typedef struct {
    guint64 hash;
    BtBox box;
    int sign;
} Print;

/* Far finer than can be seen, yet coarse enough that rounding seldom shows. */
#define PRINT_GRAIN 1e-8

static void add_prints(GArray *prints, const GPtrArray *curves, int sign)
{
    for (guint c = 0; c < curves->len; c++) {
        const BtCurve *curve = curves->pdata[c];
        for (int i = 0; i < bt_curve_n_intervals(curve); i++) {
            Print print = {0, curve->tree.boxes[i], sign};
            BtPiece piece;
            bt_curve_load(curve, i, &piece);
            for (int k = 0; k <= 3; k++) {
                BtVec p = bt_vec_scale(bt_piece_eval(&piece, k / 3.0).p, 1 / PRINT_GRAIN);
                print.hash = (print.hash * 1000003 + (guint64)llround(p.x)) * 1000003 +
                             (guint64)llround(p.y);
            }
            g_array_append_val(prints, print);
        }
    }
}

static int compare_prints(const void *a, const void *b)
{
    guint64 first = ((const Print *)a)->hash, second = ((const Print *)b)->hash;
    return (first > second) - (first < second);
}

BtBox bt_curves_difference(const GPtrArray *a, const GPtrArray *b)
{
    g_autoptr(GArray) prints = g_array_new(FALSE, FALSE, sizeof(Print));
    BtBox box = BT_BOX_EMPTY;
    int balance = 0;
    add_prints(prints, a, 1);
    add_prints(prints, b, -1);
    g_array_sort(prints, compare_prints);
    for (guint i = 0; i < prints->len; i++) {
        const Print *print = &g_array_index(prints, Print, i);
        balance += print->sign;
        if (i + 1 < prints->len && print[1].hash == print->hash)
            continue;
        if (balance != 0)
            box = bt_box_union(box, print->box);
        balance = 0;
    }
    return box;
}
