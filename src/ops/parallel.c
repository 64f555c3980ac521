#include "ops/parallel.h"

#include <glib.h>
#include <stdatomic.h>
#include <stdbool.h>

typedef struct {
    BtParallelFunc func;
    void *data;
    int count;
    atomic_int next;
    int ended; /* guarded by `lock` */
} Loop;

static GMutex lock;
static GCond loop_ended;
/* Less the one that the first caller has. */
static atomic_int free_cores;

static void take_turns(Loop *self)
{
    int ended = 0;
    for (int index = self->next++; index < self->count; index = self->next++, ended++)
        self->func(index, self->data);
    g_mutex_lock(&lock);
    self->ended += ended;
    g_cond_broadcast(&loop_ended);
    g_mutex_unlock(&lock);
}

/* A helper that starts late finds the loop over, but still there. */
static void help(void *loop, void *unused)
{
    take_turns(loop);
    free_cores++;
    g_atomic_rc_box_release(loop);
}

static GThreadPool *get_pool(void)
{
    static GThreadPool *pool;
    if (g_once_init_enter(&pool)) {
        free_cores = (int)g_get_num_processors() - 1;
        g_once_init_leave(&pool, g_thread_pool_new(help, NULL, -1, FALSE, NULL));
    }
    return pool;
}

static bool claim_core(void)
{
    int seen = free_cores;
    while (seen > 0 && !atomic_compare_exchange_weak(&free_cores, &seen, seen - 1))
        continue;
    return seen > 0;
}

/* Meanwhile, loops inside the calls that are still running may have this core. */
static void wait_for_helpers(const Loop *self)
{
    g_mutex_lock(&lock);
    free_cores++;
    while (self->ended < self->count)
        g_cond_wait(&loop_ended, &lock);
    free_cores--;
    g_mutex_unlock(&lock);
}

void bt_parallel_for(int count, BtParallelFunc func, void *data)
{
    GThreadPool *pool = get_pool();
    if (count < 2 || free_cores <= 0) {
        for (int index = 0; index < count; index++)
            func(index, data);
        return;
    }
    Loop *self = g_atomic_rc_box_new0(Loop);
    self->func = func;
    self->data = data;
    self->count = count;
    for (int helpers = 1; helpers < count && claim_core(); helpers++)
        g_thread_pool_push(pool, g_atomic_rc_box_acquire(self), NULL);
    take_turns(self);
    wait_for_helpers(self);
    g_atomic_rc_box_release(self);
}
