/* A curve's parent is looked for among the curves whose boxes hold its box, the smallest first. If
 * no interval of the candidate comes into the curve's box, one winding number decides. Otherwise
 * places all along the curve are tested, so a spike that slips between them goes unnoticed. */
#include "ops/mend/nest.h"

#include "curve/measure/measure.h"
#include "ops/mend/box-index.h"
#include "ops/mend/strides.h"

#define NONE (-1)
/* How many places of a curve are tested: for each interval, and at least in all. */
#define SAMPLES 2
#define LEAST_SAMPLES 48
/* Testing one place costs about as much as looking at this many boxes. */
#define TEST_COST 4

typedef struct {
    const GPtrArray *curves;
    BtNesting *nestings;
    BtBoxIndex index;
    double tolerance;
} Nester;

typedef enum {
    OUTSIDE = 1 << 0,
    INSIDE = 1 << 1
} Sides;

/* The side of a curve that a place is on; neither if it is within the tolerance. */
static Sides side_of(Nester *self, int curve, BtVec place)
{
    const BtCurve *outline = self->curves->pdata[curve];
    if (!bt_box_contains(bt_box_grow(self->nestings[curve].box, self->tolerance), place))
        return OUTSIDE;
    self->index.budget -= TEST_COST;
    if (bt_curve_nearest(outline, place, self->tolerance / 4,
                         &(BtNearest){.distance = self->tolerance}))
        return 0;
    return bt_curve_winding(outline, place, self->tolerance / 4) != 0 ? INSIDE : OUTSIDE;
}

/* The sides of `other` that a curve comes to. The search ends early at any side in `enough`. */
static Sides sides_of(Nester *self, int curve, int other, Sides enough)
{
    const BtCurve *outline = self->curves->pdata[curve];
    g_auto(BtIndexSet) leaves = {0};
    if (bt_curve_visible_leaves(self->curves->pdata[other], self->nestings[curve].box, 0, &leaves))
        return side_of(self, other, bt_box_centre(self->nestings[curve].box));
    int count = bt_curve_n_intervals(outline), each = MAX(SAMPLES, LEAST_SAMPLES / MAX(count, 1));
    Sides sides = 0;
    for (int i = 0; i < count && !(sides & enough); i++)
        for (int k = 0; k < each && !(sides & enough); k++)
            sides |= side_of(self, other, bt_curve_eval_in(outline, i, (double)k / each).p);
    return sides;
}

/* An order in which a parent comes after its children: by the box, and then by the area. */
static bool is_smaller(const Nester *self, int first, int second)
{
    const BtNesting *a = &self->nestings[first], *b = &self->nestings[second];
    double sizes[2];
    for (int i = 0; i < 2; i++) {
        const BtNesting *each = i ? b : a;
        sizes[i] = fabs(each->area) + bt_box_size(each->box).x * bt_box_size(each->box).y;
    }
    return sizes[0] != sizes[1] ? sizes[0] < sizes[1] : first < second;
}

static int find_parent(Nester *self, int curve)
{
    BtBox box = self->nestings[curve].box;
    GArray *found = bt_box_index_find_near(&self->index, bt_box_centre(box), 0);
    int *candidates = (int *)(void *)found->data, count = 0;
    for (guint i = 0; i < found->len; i++)
        if (is_smaller(self, curve, candidates[i]) &&
            bt_box_encloses(bt_box_grow(self->nestings[candidates[i]].box, self->tolerance), box))
            candidates[count++] = candidates[i];
    while (count > 0 && !bt_box_index_is_spent(&self->index)) {
        int smallest = 0;
        for (int i = 1; i < count; i++)
            smallest = is_smaller(self, candidates[i], candidates[smallest]) ? i : smallest;
        if (sides_of(self, curve, candidates[smallest], OUTSIDE) == INSIDE)
            return candidates[smallest];
        self->index.budget -= count;
        candidates[smallest] = candidates[--count];
    }
    return NONE;
}

static bool share_area(Nester *self, int a, int b)
{
    BtBox common = bt_box_intersect(self->nestings[a].box, self->nestings[b].box);
    if (bt_box_is_empty(bt_box_grow(common, -self->tolerance)))
        return false;
    /* Two narrow slots can cross between the places that are tested. */
    if (side_of(self, a, bt_box_centre(common)) == INSIDE &&
        side_of(self, b, bt_box_centre(common)) == INSIDE)
        return true;
    return sides_of(self, a, b, INSIDE) != OUTSIDE || sides_of(self, b, a, INSIDE) != OUTSIDE;
}

static void find_overlaps(Nester *self, int curve)
{
    BtNesting *nestings = self->nestings;
    const GArray *found = bt_box_index_find(&self->index, nestings[curve].box);
    for (guint i = 0; i < found->len && !bt_box_index_is_spent(&self->index); i++) {
        int other = g_array_index(found, int, i);
        if (other > curve && nestings[other].parent == nestings[curve].parent &&
            !(nestings[other].overlaps && nestings[curve].overlaps) &&
            share_area(self, curve, other))
            nestings[other].overlaps = nestings[curve].overlaps = true;
    }
}

/* Climbs to a curve whose depth is known, and then sets the depths and roots on the way there. */
static void set_depth(BtNesting *nestings, int curve)
{
    int steps = 0, known = curve, root = curve;
    for (; known != NONE && nestings[known].depth == NONE; known = nestings[known].parent) {
        root = known;
        steps++;
    }
    root = known == NONE ? root : nestings[known].root;
    int depth = steps + (known == NONE ? -1 : nestings[known].depth);
    for (; curve != known; curve = nestings[curve].parent) {
        nestings[curve].depth = depth--;
        nestings[curve].root = root;
    }
}

BtNesting *bt_curves_nest(const GPtrArray *curves, double tolerance, bool *complete)
{
    int count = (int)curves->len;
    Nester nester = {curves, g_new0(BtNesting, count + 1), .tolerance = tolerance};
    g_autofree BtBox *boxes = g_new0(BtBox, count + 1);
    gint64 n_points = 0;
    for (int i = 0; i < count; i++) {
        g_autoptr(GArray) strides = bt_strides_new();
        bt_strides_append(strides, curves->pdata[i], false);
        boxes[i] = bt_curve_bounds(curves->pdata[i]);
        nester.nestings[i] = (BtNesting){
            .depth = NONE, .area = bt_strides_area(strides, &(double){0}), .box = boxes[i]};
        n_points += strides->len;
    }
    bt_box_index_init(&nester.index, boxes, count);
    nester.index.budget += n_points * LEAST_SAMPLES * TEST_COST;
    for (int i = 0; i < count; i++)
        nester.nestings[i].parent = find_parent(&nester, i);
    for (int i = 0; i < count; i++) {
        set_depth(nester.nestings, i);
        if (nester.nestings[i].parent != NONE)
            find_overlaps(&nester, i);
    }
    for (BtNesting *each = nester.nestings; each < nester.nestings + count; each++)
        each->in_overlap = each->parent != NONE && nester.nestings[each->parent].overlaps;
    *complete = !bt_box_index_is_spent(&nester.index);
    bt_box_index_clear(&nester.index);
    return nester.nestings;
}
