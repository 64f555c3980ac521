#include "render/batch.h"

#include <string.h>

#define THREADS_PER_CORE 2

struct BtBatch {
    BtDrawing *drawing;
    BtView view;
    BtStage stage;
    bool staged;
    BtPaint background;
    GArray *jobs;

    GMutex lock;
    GCond finished;
    bool *painted;
    int next, end; /* of the jobs that are still to be begun */
    int n_leading; /* that are painted, from the first on */
    int awaited;   /* how many of those a waiting thread wants */
    void (*done)(void *data);
    void *data;
};

BtBatch *bt_batch_new(const BtDrawing *drawing, BtView view, const BtStage *stage,
                      BtPaint background)
{
    BtBatch *self = g_atomic_rc_box_new0(BtBatch);
    self->drawing = bt_drawing_copy(drawing);
    self->view = view;
    self->staged = stage != NULL;
    self->stage = stage ? *stage : (BtStage){0};
    self->background = background;
    self->jobs = g_array_new(FALSE, FALSE, sizeof(BtPaintJob));
    g_mutex_init(&self->lock);
    g_cond_init(&self->finished);
    return self;
}

static void clear_batch(void *data)
{
    BtBatch *self = data;
    for (int i = 0; i < bt_batch_count(self); i++) {
        cairo_surface_destroy(bt_batch_job(self, i)->base);
        cairo_surface_destroy(bt_batch_job(self, i)->surface);
        if (bt_batch_job(self, i)->focus)
            bt_focus_unref(bt_batch_job(self, i)->focus);
    }
    g_clear_pointer(&self->drawing, bt_drawing_free);
    g_array_unref(self->jobs);
    g_free(self->painted);
    g_mutex_clear(&self->lock);
    g_cond_clear(&self->finished);
}

void bt_batch_add(BtBatch *self, BtPaintJob job)
{
    cairo_surface_reference(job.base);
    if (job.focus)
        bt_focus_ref(job.focus);
    g_array_append_val(self->jobs, job);
}

static void paint(const BtBatch *self, BtPaintJob *job)
{
    gint64 start = g_get_monotonic_time();
    BtView view = {self->view.scale,
                   bt_vec_sub(self->view.offset, bt_vec((double)job->x, (double)job->y))};
    job->surface = cairo_image_surface_create(
        self->staged ? CAIRO_FORMAT_RGB24 : CAIRO_FORMAT_ARGB32, job->width, job->height);
    if (job->base) {
        memcpy(cairo_image_surface_get_data(job->surface), cairo_image_surface_get_data(job->base),
               (size_t)job->height * cairo_image_surface_get_stride(job->surface));
        cairo_surface_mark_dirty(job->surface);
    }
    cairo_t *cr = cairo_create(job->surface);
    cairo_rectangle(cr, job->part.x0, job->part.y0, job->part.x1 - job->part.x0,
                    job->part.y1 - job->part.y0);
    cairo_clip(cr);
    if (!self->staged && self->background.on) {
        bt_set_source_colour(cr, self->background.colour);
        cairo_paint(cr);
    }
    job->depth = self->staged
                     ? bt_paint_canvas(cr, self->drawing, &self->stage, job->focus, view, job->part)
                     : bt_paint_drawing(cr, self->drawing, view, job->part);
    cairo_destroy(cr);
    cairo_surface_flush(job->surface);
    job->microseconds = g_get_monotonic_time() - start;
}

/* The snapshot goes as soon as it can, or the next edit would find its curve shared and copy it. */
static void drop_drawing_if_over(BtBatch *self)
{
    if (self->n_leading == self->end)
        g_clear_pointer(&self->drawing, bt_drawing_free);
}

static void work(void *data, void *unused)
{
    BtBatch *self = data;
    g_mutex_lock(&self->lock);
    while (self->next < self->end) {
        int index = self->next++;
        g_mutex_unlock(&self->lock);
        paint(self, &g_array_index(self->jobs, BtPaintJob, index));
        g_mutex_lock(&self->lock);
        self->painted[index] = true;
        while (self->n_leading < self->end && self->painted[self->n_leading])
            self->n_leading++;
        drop_drawing_if_over(self);
        if (self->n_leading >= MIN(self->awaited, self->end))
            g_cond_signal(&self->finished);
        if (self->done)
            self->done(self->data);
    }
    g_mutex_unlock(&self->lock);
    g_atomic_rc_box_release_full(self, clear_batch);
}

void bt_batch_start(BtBatch *self, void (*done)(void *data), void *data)
{
    static GThreadPool *pool;
    int cores = (int)g_get_num_processors();
    /* There are threads to spare, so that a new batch need not wait for a stopped one's slow tiles.
     */
    if (g_once_init_enter(&pool))
        g_once_init_leave(&pool,
                          g_thread_pool_new(work, NULL, THREADS_PER_CORE * cores, FALSE, NULL));
    self->done = done;
    self->data = data;
    self->end = bt_batch_count(self);
    self->painted = g_new0(bool, self->end);
    for (int i = MIN(cores, self->end); i > 0; i--)
        g_thread_pool_push(pool, g_atomic_rc_box_acquire(self), NULL);
}

bool bt_batch_wait(BtBatch *self, int count, gint64 microseconds)
{
    gint64 deadline = g_get_monotonic_time() + microseconds;
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->lock);
    self->awaited = MIN(count, self->end);
    while (self->n_leading < self->awaited && microseconds != 0) {
        if (microseconds < 0)
            g_cond_wait(&self->finished, &self->lock);
        else if (!g_cond_wait_until(&self->finished, &self->lock, deadline))
            break;
    }
    return self->n_leading >= self->awaited;
}

int bt_batch_stop(BtBatch *self)
{
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->lock);
    self->end = self->next;
    drop_drawing_if_over(self);
    return self->end;
}

bool bt_batch_has_painted(BtBatch *self, int index)
{
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->lock);
    return self->painted[index];
}

int bt_batch_count(const BtBatch *self)
{
    return (int)self->jobs->len;
}

const BtPaintJob *bt_batch_job(const BtBatch *self, int index)
{
    return &g_array_index(self->jobs, BtPaintJob, index);
}

void bt_batch_free(BtBatch *self)
{
    g_mutex_lock(&self->lock);
    self->end = self->next;
    self->done = NULL;
    g_mutex_unlock(&self->lock);
    g_atomic_rc_box_release_full(self, clear_batch);
}
