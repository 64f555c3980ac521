/* Finds which curves lie inside which. A box tree gives the curves whose boxes hold a curve's box,
 * and winding numbers at a few places on the curve decide among those. Curves that merely overlap
 * stay apart, while a hole may touch its outline. */
#include "ops/edit/nesting.h"

#include "curve/measure/measure.h"

#define PROBES 8
/* A curve is inside another if this many of its probes are, since the two may touch. */
#define LEAST_INSIDE 6
/* Of an inner curve's size: how closely outlines are followed, and how far it may stick out. */
#define PRECISION 1e-4

typedef struct {
    const GPtrArray *curves;
    const BtBoxTree *tree;
    int inner;
    BtBox box;
    double tolerance;
    int parent;  /* the smallest curve around it so far, or -1 */
    int winding; /* of all the curves around it */
} Search;

/* An order in which a curve comes before those inside it, so that no two hold each other. */
static bool is_larger(const BtBoxTree *tree, int a, int b)
{
    BtVec first = bt_box_size(tree->boxes[a]), second = bt_box_size(tree->boxes[b]);
    return first.x + first.y != second.x + second.y ? first.x + first.y > second.x + second.y
                                                    : a < b;
}

/* How often `outer` winds round `inner`, or 0 if that is not inside it. */
static int winding_around(const BtCurve *outer, const BtCurve *inner, double tolerance)
{
    int inside = 0, winding = 0;
    for (int k = 0; k < PROBES && k - inside <= PROBES - LEAST_INSIDE; k++) {
        /* The probes avoid the points and the middles of sides, where shapes most often touch. */
        BtVec p = bt_curve_eval(inner, (k + 0.3) * bt_curve_n_intervals(inner) / PROBES).p;
        int here = bt_curve_winding(outer, p, tolerance);
        inside += here != 0;
        winding = here ? here : winding;
    }
    return inside >= LEAST_INSIDE ? winding : 0;
}

static bool visit_outer(BtBox box, int first, int end, bool leaf, void *data)
{
    Search *self = data;
    if (!bt_box_encloses(bt_box_grow(box, self->tolerance), self->box))
        return false;
    if (!leaf || !is_larger(self->tree, first, self->inner))
        return true;
    int winding = winding_around(self->curves->pdata[first], self->curves->pdata[self->inner],
                                 self->tolerance);
    self->winding += winding;
    if (winding != 0 && (self->parent < 0 || is_larger(self->tree, self->parent, first)))
        self->parent = first;
    return true;
}

/* The curve whose piece a curve joins, or -1. */
static int find_owner(const GPtrArray *curves, const BtBoxTree *tree, int index, bool even_odd)
{
    BtBox box = tree->boxes[index];
    if (bt_box_is_empty(box))
        return -1;
    Search search = {curves, tree, index, box, PRECISION * bt_vec_magnitude(bt_box_size(box)),
                     -1,     0};
    bt_box_tree_visit(tree, visit_outer, &search);
    return (even_odd ? search.winding % 2 : search.winding) != 0 ? search.parent : -1;
}

int *bt_curves_find_pieces(const GPtrArray *curves, bool even_odd, bool open_ones_enclose,
                           int *count)
{
    int n = (int)curves->len, *pieces = g_new(int, n);
    g_autofree int *owners = g_new(int, n);
    BtBoxTree tree = {0};
    bt_box_tree_splice(&tree, 0, 0, n);
    for (int i = 0; i < n; i++) {
        const BtCurve *curve = curves->pdata[i];
        bool encloses = curve->n_points > 1 && (curve->settings.closed || open_ones_enclose);
        tree.boxes[i] = encloses ? bt_curve_bounds(curve) : BT_BOX_EMPTY;
        pieces[i] = -1;
    }
    bt_box_tree_refresh(&tree, 0, n);
    for (int i = 0; i < n; i++)
        owners[i] = find_owner(curves, &tree, i, even_odd);
    bt_box_tree_clear(&tree);
    *count = 0;
    for (int i = 0; i < n; i++) {
        int outline = i;
        while (owners[outline] >= 0)
            outline = owners[outline];
        if (pieces[outline] < 0)
            pieces[outline] = (*count)++;
        pieces[i] = pieces[outline];
    }
    return pieces;
}
