#include "ops/progress.h"

#include "curve/curve.h"

#include <glib/gi18n.h>

bool bt_progress_report(BtProgress *self, double fraction, GError **error)
{
    if (!self)
        return true;
    self->permille = (int)(1000 * fraction);
    if (!self->cancelled)
        return true;
    g_set_error_literal(error, BT_CURVE_ERROR, BT_CURVE_ERROR_CANCELLED, _("cancelled"));
    return false;
}
