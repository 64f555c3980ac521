/* Lets one thread watch and cancel long work in another. */
#pragma once

#include <glib.h>
#include <stdatomic.h>
#include <stdbool.h>

/* Zero-initialised is ready. Work that nobody watches is given NULL. */
typedef struct {
    atomic_int permille;
    atomic_bool cancelled;
} BtProgress;

/* False, with BT_CURVE_ERROR_CANCELLED, if the work should stop. */
bool bt_progress_report(BtProgress *self, double fraction, GError **error);

static inline bool bt_progress_is_cancelled(BtProgress *self)
{
    return self && self->cancelled;
}
