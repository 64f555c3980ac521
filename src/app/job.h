/* Work in another thread, whose end is reported in the main loop. */
#pragma once

#include "ops/progress.h"

typedef struct BtJob BtJob;

typedef struct {
    bool (*work)(void *data, BtProgress *progress, GError **error);
    /* `error` is NULL after a success. The job is gone once this returns. */
    void (*done)(void *owner, void *data, const GError *error);
    GDestroyNotify free_data;
} BtJobClass;

BtJob *bt_job_start(const BtJobClass *klass, void *owner, void *data);
/* Asks the work to stop. `done` still comes. */
void bt_job_cancel(BtJob *self);
/* Cancels, and `done` never comes. */
void bt_job_abandon(BtJob *self);
/* The same, but only once the work has stopped. */
void bt_job_abandon_and_wait(BtJob *self);
double bt_job_fraction(const BtJob *self);

bool bt_error_is_cancelled(const GError *error);
