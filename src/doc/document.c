#include "doc/document.h"

#include "doc/live.h"

/* Beyond this the oldest steps are forgotten. */
#define MAX_HISTORY_BYTES ((size_t)1 << 30)

typedef struct {
    const char *label;
    GArray *changes;
    BtSelection before, after;
    guint64 revision;
    size_t size;
} Step;

typedef struct {
    BtObserver observer;
    void *data;
} Watch;

struct BtDocument {
    BtDrawing *drawing;
    BtSelection selection;
    GPtrArray *steps;
    guint n_done;
    Step *open;
    size_t history_size;
    guint64 base_revision, last_revision, saved_revision;
    GArray *watches;
    BtChanged pending;
};

static void step_free(void *data)
{
    Step *step = data;
    g_array_unref(step->changes);
    bt_selection_clear(&step->before);
    bt_selection_clear(&step->after);
    g_free(step);
}

BtDocument *bt_document_new(BtDrawing *drawing)
{
    BtDocument *self = g_new0(BtDocument, 1);
    self->steps = g_ptr_array_new_with_free_func(step_free);
    self->watches = g_array_new(FALSE, FALSE, sizeof(Watch));
    bt_document_reset(self, drawing);
    return self;
}

static void forget(BtDocument *self)
{
    g_clear_pointer(&self->open, step_free);
    g_clear_pointer(&self->drawing, bt_drawing_free);
    g_ptr_array_set_size(self->steps, 0);
    bt_selection_clear(&self->selection);
    self->n_done = 0;
    self->history_size = 0;
}

void bt_document_free(BtDocument *self)
{
    forget(self);
    g_ptr_array_unref(self->steps);
    g_array_unref(self->watches);
    g_free(self);
}

static void report_damage(const BtDamage *damage, void *data)
{
    BtDocument *self = data;
    for (guint i = 0; i < self->watches->len && !bt_box_is_empty(damage->box); i++) {
        const Watch *watch = &g_array_index(self->watches, Watch, i);
        if (watch->observer.damaged)
            watch->observer.damaged(damage, watch->data);
    }
}

void bt_document_reset(BtDocument *self, BtDrawing *drawing)
{
    forget(self);
    self->drawing = drawing ? drawing : bt_drawing_new(NULL);
    self->saved_revision = self->base_revision = ++self->last_revision;
    self->pending =
        BT_CHANGED_CONTENT | BT_CHANGED_TREE | BT_CHANGED_SELECTION | BT_CHANGED_HISTORY;
    report_damage(&(BtDamage){BT_BOX_EVERYTHING, INFINITY, false}, self);
    bt_document_flush(self);
}

void bt_document_observe(BtDocument *self, const BtObserver *observer, void *data)
{
    Watch watch = {*observer, data};
    g_array_append_val(self->watches, watch);
}

void bt_document_unobserve(BtDocument *self, void *data)
{
    for (guint i = self->watches->len; i-- > 0;)
        if (g_array_index(self->watches, Watch, i).data == data)
            g_array_remove_index(self->watches, i);
}

const BtDrawing *bt_document_drawing(const BtDocument *self)
{
    return self->drawing;
}

const BtSelection *bt_document_selection(const BtDocument *self)
{
    return &self->selection;
}

BtSelection *bt_document_edit_selection(BtDocument *self)
{
    self->pending |= BT_CHANGED_SELECTION;
    return &self->selection;
}

void bt_document_flush(BtDocument *self)
{
    BtChanged what = self->pending;
    self->pending = 0;
    if (what & BT_CHANGED_TREE)
        bt_selection_prune(&self->selection, self->drawing);
    bt_drawing_solve_reporting(self->drawing, report_damage, self);
    for (guint i = 0; what && i < self->watches->len; i++) {
        Watch watch = g_array_index(self->watches, Watch, i);
        if (watch.observer.changed)
            watch.observer.changed(what, watch.data);
    }
}

void bt_document_adopt_results(BtDocument *self, const BtDrawing *finished)
{
    bt_drawing_adopt_results(self->drawing, finished);
    self->pending |= BT_CHANGED_GEOMETRY;
    bt_document_flush(self);
}

int bt_document_resume_effects(BtDocument *self)
{
    int count = bt_drawing_resume_effects(self->drawing, BT_ROOT);
    self->pending |= BT_CHANGED_GEOMETRY;
    bt_document_flush(self);
    return count;
}

static void swap(BtDocument *self, BtChange *change)
{
    bt_change_swap(change, self->drawing, &self->selection, report_damage, self);
    if (change->kind == BT_CHANGE_POINTS || change->kind == BT_CHANGE_SETTINGS)
        self->pending |= BT_CHANGED_GEOMETRY;
    else
        self->pending |= change->kind == BT_CHANGE_PAGE ? BT_CHANGED_PAGE : BT_CHANGED_SHAPES;
    if (change->kind == BT_CHANGE_PLACES || change->kind == BT_CHANGE_NODES)
        self->pending |= BT_CHANGED_TREE;
    if (change->present != change->count)
        self->pending |= BT_CHANGED_SELECTION;
}

static void replay(BtDocument *self, Step *step, bool forward)
{
    guint count = step->changes->len;
    /* It is about to be replaced, and need not be carried through every change. */
    bt_selection_clear(&self->selection);
    for (guint i = 0; i < count; i++)
        swap(self, &g_array_index(step->changes, BtChange, forward ? i : count - 1 - i));
    self->selection = bt_selection_copy(forward ? &step->after : &step->before);
}

void bt_document_begin(BtDocument *self, const char *label)
{
    g_return_if_fail(!self->open);
    self->open = g_new0(Step, 1);
    self->open->label = label;
    self->open->changes = g_array_new(FALSE, FALSE, sizeof(BtChange));
    g_array_set_clear_func(self->open->changes, (GDestroyNotify)bt_change_clear);
    self->open->before = bt_selection_copy(&self->selection);
    self->pending |= BT_CHANGED_HISTORY;
}

void bt_document_resume(BtDocument *self, const char *label, guint64 revision)
{
    if (self->open || self->n_done == 0 || self->n_done < self->steps->len ||
        revision != bt_document_revision(self) || revision == self->saved_revision) {
        bt_document_begin(self, label);
        return;
    }
    self->open = g_ptr_array_steal_index(self->steps, --self->n_done);
    self->history_size -= self->open->size;
    bt_selection_clear(&self->open->after);
    self->pending |= BT_CHANGED_HISTORY;
}

void bt_document_apply(BtDocument *self, BtChange change)
{
    g_assert(self->open);
    swap(self, &change);
    g_array_append_val(self->open->changes, change);
}

void bt_document_rewind(BtDocument *self)
{
    replay(self, self->open, false);
    g_array_set_size(self->open->changes, 0);
}

void bt_document_abort(BtDocument *self)
{
    g_return_if_fail(self->open);
    bt_document_rewind(self);
    g_clear_pointer(&self->open, step_free);
    self->pending |= BT_CHANGED_SELECTION | BT_CHANGED_HISTORY;
    bt_document_flush(self);
}

static bool check_change(const BtDrawing *drawing, const BtChange *change, GError **error)
{
    int first = change->ref.shape, end = first + 1;
    if (change->kind == BT_CHANGE_PAGE)
        return bt_page_check(&drawing->page, error);
    if (change->kind == BT_CHANGE_NODES)
        end = first + change->present;
    for (int id = first; id < end && change->kind != BT_CHANGE_PLACES; id++)
        if (!bt_node_check(bt_drawing_node(drawing, id), id, error))
            return false;
    return true;
}

/* Whatever is committed must load again, so it keeps the limits that the reader enforces. */
static bool check_step(const BtDocument *self, GError **error)
{
    const GArray *changes = self->open->changes;
    for (guint i = 0; i < changes->len; i++) {
        const BtChange *change = &g_array_index(changes, BtChange, i);
        bool repeats = i > 0 && change->kind <= BT_CHANGE_CURVES &&
                       change[-1].kind <= BT_CHANGE_CURVES &&
                       change->ref.shape == change[-1].ref.shape;
        if (!repeats && !check_change(self->drawing, change, error))
            return false;
    }
    return changes->len == 0 || bt_drawing_check_counts(self->drawing, error);
}
static void drop_step(BtDocument *self, guint index)
{
    self->history_size -= ((Step *)self->steps->pdata[index])->size;
    g_ptr_array_remove_index(self->steps, index);
}

static void push_step(BtDocument *self, Step *step)
{
    while (self->steps->len > self->n_done)
        drop_step(self, self->steps->len - 1);
    if (self->pending & BT_CHANGED_TREE)
        bt_selection_prune(&self->selection, self->drawing);
    step->after = bt_selection_copy(&self->selection);
    step->revision = ++self->last_revision;
    step->size = sizeof *step + (step->before.count + step->after.count) * sizeof(BtSelected);
    for (guint i = 0; i < step->changes->len; i++)
        step->size += bt_change_size(&g_array_index(step->changes, BtChange, i));
    self->history_size += step->size;
    g_ptr_array_add(self->steps, step);
    while (self->history_size > MAX_HISTORY_BYTES && self->steps->len > 1) {
        self->base_revision = ((Step *)self->steps->pdata[0])->revision;
        drop_step(self, 0);
    }
    self->n_done = self->steps->len;
}

bool bt_document_commit(BtDocument *self)
{
    g_return_val_if_fail(self->open, false);
    g_autoptr(GError) error = NULL;
    if (!check_step(self, &error)) {
        bt_document_abort(self);
        for (guint i = 0; i < self->watches->len; i++) {
            Watch watch = g_array_index(self->watches, Watch, i);
            if (watch.observer.refused)
                watch.observer.refused(error->message, watch.data);
        }
        return false;
    }
    if (self->open->changes->len > 0)
        push_step(self, g_steal_pointer(&self->open));
    g_clear_pointer(&self->open, step_free);
    self->pending |= BT_CHANGED_HISTORY;
    bt_document_flush(self);
    return true;
}

bool bt_document_is_editing(const BtDocument *self)
{
    return self->open != NULL;
}

static Step *step_at(const BtDocument *self, guint index)
{
    return !self->open && index < self->steps->len ? self->steps->pdata[index] : NULL;
}

const char *bt_document_undo_label(const BtDocument *self)
{
    const Step *step = step_at(self, self->n_done - 1);
    return step ? step->label : NULL;
}

const char *bt_document_redo_label(const BtDocument *self)
{
    const Step *step = step_at(self, self->n_done);
    return step ? step->label : NULL;
}

static bool travel(BtDocument *self, bool forward)
{
    Step *step = step_at(self, self->n_done - !forward);
    if (!step)
        return false;
    replay(self, step, forward);
    self->n_done += forward ? 1 : -1;
    self->pending |= BT_CHANGED_SELECTION | BT_CHANGED_HISTORY;
    bt_document_flush(self);
    return true;
}

bool bt_document_undo(BtDocument *self)
{
    return travel(self, false);
}

bool bt_document_redo(BtDocument *self)
{
    return travel(self, true);
}

size_t bt_document_history_size(const BtDocument *self)
{
    return self->history_size;
}

guint64 bt_document_revision(const BtDocument *self)
{
    return self->n_done ? ((Step *)self->steps->pdata[self->n_done - 1])->revision
                        : self->base_revision;
}

void bt_document_set_saved(BtDocument *self, guint64 revision)
{
    self->saved_revision = revision;
    self->pending |= BT_CHANGED_HISTORY;
    bt_document_flush(self);
}

bool bt_document_is_modified(const BtDocument *self)
{
    return bt_document_revision(self) != self->saved_revision ||
           (self->open && self->open->changes->len > 0);
}
