#include "app/job.h"

#include "curve/curve.h"

struct BtJob {
    BtJobClass klass;
    void *owner, *data;
    BtProgress progress;
    GError *error;
    GThread *thread;
    bool abandoned;
};

static gboolean report(void *data)
{
    BtJob *self = data;
    if (self->thread)
        g_thread_join(g_steal_pointer(&self->thread));
    if (!self->abandoned)
        self->klass.done(self->owner, self->data, self->error);
    self->klass.free_data(self->data);
    g_clear_error(&self->error);
    g_free(self);
    return G_SOURCE_REMOVE;
}

static void *run(void *data)
{
    BtJob *self = data;
    self->klass.work(self->data, &self->progress, &self->error);
    g_idle_add_full(G_PRIORITY_DEFAULT, report, self, NULL);
    return NULL;
}

BtJob *bt_job_start(const BtJobClass *klass, void *owner, void *data)
{
    BtJob *self = g_new0(BtJob, 1);
    self->klass = *klass;
    self->owner = owner;
    self->data = data;
    self->thread = g_thread_new("batten-job", run, self);
    return self;
}

void bt_job_cancel(BtJob *self)
{
    self->progress.cancelled = true;
}

void bt_job_abandon(BtJob *self)
{
    self->abandoned = true;
    bt_job_cancel(self);
}

void bt_job_abandon_and_wait(BtJob *self)
{
    bt_job_abandon(self);
    g_thread_join(g_steal_pointer(&self->thread));
}

double bt_job_fraction(const BtJob *self)
{
    return self->progress.permille / 1000.0;
}

bool bt_error_is_cancelled(const GError *error)
{
    return g_error_matches(error, BT_CURVE_ERROR, BT_CURVE_ERROR_CANCELLED);
}
