/* A drawing of a formula, for the dialog and the command line alike. */
#pragma once

#include "doc/drawing.h"
#include "ops/formula/plot.h"

typedef enum {
    BT_PLOT_X,
    BT_PLOT_Y,
    BT_PLOT_FROM,
    BT_PLOT_TO,
    BT_N_PLOT_TEXTS
} BtPlotText;

#define BT_DEFAULT_PLOT_ORDER 3

typedef struct {
    char *texts[BT_N_PLOT_TEXTS]; /* without x, or with an empty one, it is t */
    int order;
    BtPlacement place;
    double tolerance;

    /* After a failure: the text at fault and where, or BT_N_PLOT_TEXTS if none is. */
    BtPlotText faulty;
    BtMistake mistake;
    /* After a success: a translated sentence if the curve had to be broken, or NULL. */
    char *warning;
} BtPlotRequest;

/* A solved shape, placed on the page. */
BtNode *bt_plot_request_run(BtPlotRequest *self, const BtPage *page, BtProgress *progress,
                            GError **error);
/* Frees the texts and the warning. */
void bt_plot_request_clear(BtPlotRequest *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(BtPlotRequest, bt_plot_request_clear)
