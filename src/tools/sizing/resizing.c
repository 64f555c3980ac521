/* The box that a selection shows is not proportional to the scale of its points, because an offset
 * adds a margin and a corner radius takes one away, and both margins depend on the angles that a
 * stretch changes. So the two scale factors are solved for by Broyden's method, with each trial
 * made on a copy of the selection. The first guess treats offsets as fixed margins, which is exact
 * for a round join that grows a shape. The outcome tells whether the size was met. */
#include "tools/sizing/resizing.h"

#include "doc/live.h"
#include "doc/number.h"
#include "tools/operate.h"

#include <glib/gi18n.h>

/* The search ends within this share of the size, which is far below what a field displays. */
#define PRECISION 1e-9
/* The share of the wanted scale below which the points count as collapsed. */
#define LEAST_SHARE 1e-3
/* No trial shrinks or grows the last by more than this factor, as a slope can be far off. */
#define MAX_STEP 4.0
#define MAX_TRIALS 30
/* The search gives up after this many trials in a row that come no nearer. */
#define MAX_IDLE_TRIALS 8
/* Work is counted in plain intervals. One that is offset or combined costs about this many. */
#define REGION_WORK 40
/* What all the trials together may cost: a frame's time during a drag, and else a few seconds. */
#define HURRIED_WORK 10000
#define PATIENT_WORK 1000000

struct BtResizing {
    BtDrawing *drawing; /* the selection alone, or NULL if its box simply scales with it */
    BtNodeTransformFunc transform;
    BtBox box;
    BtBox core; /* the box without the margins that stay as they are */
    double work;
    bool needs_solving;
};

typedef struct {
    bool live, needs_solving;
    double work;
} Survey;

static void survey_node(Survey *self, const BtDrawing *drawing, int id, bool in_region)
{
    const BtNode *node = bt_drawing_node(drawing, id);
    in_region |= node->props.boolean || node->props.offset.distance != 0;
    self->live |= node->recipe != NULL;
    self->needs_solving |= node->props.boolean &&
                           (node->props.style.fill.gradient || node->props.style.stroke.gradient);
    self->work += 1;
    for (int i = 0; i < bt_shape_n_curves(node); i++)
        self->work += (in_region ? REGION_WORK : 1.0) * bt_shape_curve(node, i)->n_points;
    for (int i = 0; i < bt_node_n_members(node); i++)
        survey_node(self, drawing, bt_node_member(node, i), in_region);
    if (node->clip != BT_NO_NODE)
        survey_node(self, drawing, node->clip, false);
}

/* The selection's box, less what offsets add on each side. */
static BtBox without_offsets(const BtDrawing *drawing, BtBox box)
{
    g_autoptr(GArray) ids = bt_drawing_list(drawing, BT_ROOT, BT_LIST_LOCKED | BT_LIST_RESULTS);
    BtBox shown = BT_BOX_EMPTY, core = BT_BOX_EMPTY;
    BT_IDS_FOREACH (id, ids) {
        const BtNode *node = bt_drawing_node(drawing, *id);
        BtBox own = bt_node_bounds(node);
        if (bt_box_is_empty(own))
            continue;
        shown = bt_box_union(shown, own);
        double margin = bt_props_orient_offset(&node->props, node->props.offset).distance;
        core = bt_box_union(core, bt_box_grow(own, -margin));
    }
    core = (BtBox){box.x0 + core.x0 - shown.x0, box.y0 + core.y0 - shown.y0,
                   box.x1 + core.x1 - shown.x1, box.y1 + core.y1 - shown.y1};
    return core.x1 > core.x0 && core.y1 > core.y0 ? core : box;
}

BtResizing *bt_resizing_new(BtEditor *editor)
{
    const BtDrawing *drawing = bt_editor_drawing(editor);
    g_autoptr(GArray) roots = bt_list_editable_roots(editor);
    BtResizing *self = g_new0(BtResizing, 1);
    Survey survey = {0};
    self->transform = bt_editor_transform_func(editor);
    self->box = self->core = bt_editor_bounds(editor);
    BT_IDS_FOREACH (id, roots)
        survey_node(&survey, drawing, *id, false);
    if (!survey.live)
        return self;
    self->work = survey.work;
    self->needs_solving = survey.needs_solving;
    self->drawing = bt_drawing_new(&drawing->page);
    BT_IDS_FOREACH (id, roots)
        bt_drawing_graft(self->drawing, BT_ROOT, drawing, *id);
    bt_drawing_solve(self->drawing);
    if (!editor->options.scale_effects)
        self->core = without_offsets(self->drawing, self->box);
    return self;
}

void bt_resizing_free(BtResizing *self)
{
    g_clear_pointer(&self->drawing, bt_drawing_free);
    g_free(self);
}

bool bt_resizing_needs_solving(const BtResizing *self)
{
    return self->needs_solving;
}

/* The box that shows after a map. It is empty if nothing does. */
static BtBox try_map(const BtResizing *self, BtAffine map)
{
    g_autoptr(BtDrawing) trial = bt_drawing_copy(self->drawing);
    g_autoptr(GArray) ids = bt_drawing_list(trial, BT_ROOT, BT_LIST_EVERYTHING);
    BT_IDS_FOREACH (id, ids)
        self->transform(bt_drawing_edit_node(trial, *id), map);
    bt_drawing_solve(trial);
    bt_drawing_finish(trial, NULL, NULL);
    return bt_drawing_bounds(trial, BT_ROOT);
}

/* The box after a scaling about the origin, if the margins round the core stayed as they are. */
static BtBox estimate(const BtResizing *self, BtVec scale)
{
    BtBox core = self->core, box = self->box;
    BtVec low = bt_vec_sub(bt_box_origin(box), bt_box_origin(core)),
          high = bt_vec(box.x1 - core.x1, box.y1 - core.y1);
    return bt_box_of(bt_vec(scale.x * core.x0 + copysign(1, scale.x) * low.x,
                            scale.y * core.y0 + copysign(1, scale.y) * low.y),
                     bt_vec(scale.x * core.x1 + copysign(1, scale.x) * high.x,
                            scale.y * core.y1 + copysign(1, scale.y) * high.y));
}

typedef struct {
    const BtResizing *resizing;
    BtBox wanted;
    BtVec share; /* where the anchor is in the wanted box, from 0 to 1 */
    BtVec sign;  /* the factors are positive here, and this flips them */
    BtVec least;
    /* The best trial so far. */
    BtVec factors;
    BtResize best;
    double error;
} Search;

static BtVec times(BtVec a, BtVec b)
{
    return bt_vec(a.x * b.x, a.y * b.y);
}

/* How far a box must move to have the anchor where the wanted box has it. */
static BtVec shift_for(const Search *self, BtBox box)
{
    BtVec growth = bt_vec_sub(bt_box_size(self->wanted), bt_box_size(box));
    return bt_vec_add(bt_vec_sub(bt_box_origin(self->wanted), bt_box_origin(box)),
                      times(self->share, growth));
}

/* What the factors are expected to give. `correction` is what trials have added to the shift. */
static BtResize propose(const Search *self, BtVec factors, BtVec correction)
{
    BtVec scale = times(self->sign, factors);
    BtBox box = estimate(self->resizing, scale);
    BtVec shift = shift_for(self, box);
    return (BtResize){.map = bt_affine_then(bt_affine_scale(scale.x, scale.y),
                                            bt_affine_translate(bt_vec_add(shift, correction))),
                      .box = bt_affine_box(bt_affine_translate(shift), box)};
}

static double limit_step(double from, double to, double least)
{
    return fmax(CLAMP(to, from / MAX_STEP, from * MAX_STEP), least);
}

/* Broyden's update: the least change to the Jacobian that explains the last step. */
static BtAffine update_jacobian(BtAffine jacobian, BtVec step, BtVec change)
{
    BtVec miss = bt_vec_scale(bt_vec_sub(change, bt_affine_direction(jacobian, step)),
                              1 / bt_vec_dot(step, step));
    BtAffine updated = {jacobian.a + miss.x * step.x,
                        jacobian.b + miss.y * step.x,
                        jacobian.c + miss.x * step.y,
                        jacobian.d + miss.y * step.y,
                        0,
                        0};
    /* A size grows with its factor. Anything else comes of a leap, as at a miter's limit. */
    return updated.a > 0 && updated.d > 0 && bt_affine_determinant(updated) > 0 ? updated
                                                                                : jacobian;
}

/* Each trial is made with the very map that would be applied, because the fit of an offset can
 * differ within its tolerance between two maps that differ only by rounding. Gives whether the
 * search ended by itself, and not for want of trials. */
static bool refine(Search *self, int trials)
{
    BtVec slope = bt_box_size(self->resizing->core), size = bt_box_size(self->wanted),
          factors = self->factors, correction = {0, 0}, last = {0, 0}, last_miss = {0, 0};
    BtAffine jacobian = bt_affine_scale(slope.x > 0 ? slope.x : 1, slope.y > 0 ? slope.y : 1);
    for (int idle = 0; trials > 0 && idle < MAX_IDLE_TRIALS; trials--) {
        BtResize trial = propose(self, factors, correction);
        trial.box = try_map(self->resizing, trial.map);
        if (bt_box_is_empty(trial.box)) {
            /* An inward offset has eaten it all. */
            factors = bt_vec_is_zero(last) ? bt_vec_scale(factors, G_SQRT2)
                                           : bt_vec_lerp(factors, last, 0.5);
            continue;
        }
        BtVec miss = bt_vec_sub(bt_box_size(trial.box), size), shift = shift_for(self, trial.box);
        double error = fmax(bt_vec_magnitude(miss), bt_vec_magnitude(shift));
        idle = error < self->error ? 0 : idle + 1;
        if (idle == 0) {
            self->factors = factors;
            self->best = trial;
            self->error = error;
        }
        if (error <= PRECISION * bt_vec_magnitude(size))
            return true;
        if (!bt_vec_is_zero(last) && !bt_vec_equal(factors, last))
            jacobian =
                update_jacobian(jacobian, bt_vec_sub(factors, last), bt_vec_sub(miss, last_miss));
        BtVec next = bt_vec_sub(factors, bt_affine_direction(bt_affine_invert(jacobian), miss));
        last = factors;
        last_miss = miss;
        correction = bt_vec_add(correction, shift);
        factors = bt_vec(limit_step(last.x, next.x, self->least.x),
                         limit_step(last.y, next.y, self->least.y));
    }
    return trials > 0;
}

static double first_guess(double scale, double shown, double core)
{
    double guess = core == shown ? scale : 1 + (scale - 1) * shown / core;
    return fmax(guess, LEAST_SHARE * scale);
}

static bool has_collapsed(const Search *self)
{
    return self->factors.x <= self->least.x || self->factors.y <= self->least.y;
}

static double share_at(double place, double low, double high)
{
    return high > low ? (place - low) / (high - low) : 0;
}

BtResize bt_resizing_find(const BtResizing *self, BtVec scale, BtVec anchor, bool hurried)
{
    BtAffine plain = bt_affine_about(bt_affine_scale(scale.x, scale.y), anchor);
    BtBox wanted = bt_affine_box(plain, self->box);
    if (!self->drawing)
        return (BtResize){plain, wanted, BT_RESIZE_REACHED};

    BtVec shown = bt_box_size(self->box), core = bt_box_size(self->core);
    Search search = {.resizing = self,
                     .wanted = wanted,
                     .share = {share_at(anchor.x, wanted.x0, wanted.x1),
                               share_at(anchor.y, wanted.y0, wanted.y1)},
                     .sign = {copysign(1, scale.x), copysign(1, scale.y)},
                     .least = {LEAST_SHARE * fabs(scale.x), LEAST_SHARE * fabs(scale.y)},
                     .factors = {first_guess(fabs(scale.x), shown.x, core.x),
                                 first_guess(fabs(scale.y), shown.y, core.y)},
                     .error = INFINITY};
    search.best = propose(&search, search.factors, bt_vec(0, 0));
    int trials = (int)fmin((hurried ? HURRIED_WORK : PATIENT_WORK) / self->work, MAX_TRIALS);
    bool searched_fully = has_collapsed(&search) || refine(&search, trials) || trials == MAX_TRIALS;

    BtResize result = search.best;
    /* The offset of a curve is itself only fitted to the tolerance, on each side. */
    if (search.error <= 2 * bt_drawing_tolerance(self->drawing))
        result.outcome = BT_RESIZE_REACHED;
    else if (has_collapsed(&search))
        result.outcome = BT_RESIZE_TOO_SMALL;
    else
        result.outcome = searched_fully ? BT_RESIZE_MISSED : BT_RESIZE_UNCHECKED;
    return result;
}

void bt_resize_explain(const BtResize *self, BtEditor *editor)
{
    char width[BT_NUMBER_SIZE], height[BT_NUMBER_SIZE];
    BtVec size = bt_box_size(self->box);
    if (self->outcome == BT_RESIZE_TOO_SMALL)
        bt_editor_tell(editor,
                       _("That size is too small for the offset. Reduce the offset first."));
    else if (self->outcome == BT_RESIZE_MISSED)
        bt_editor_tell(editor,
                       _("With its offset or radii it cannot have that size. The nearest is %s × "
                         "%s %s."),
                       bt_number_display(size.x, 2, width), bt_number_display(size.y, 2, height),
                       editor->unit->name);
    else if (self->outcome == BT_RESIZE_UNCHECKED)
        bt_editor_tell(editor, _("With live effects on so many points the size may be slightly "
                                 "off. Type it again to come nearer."));
}
