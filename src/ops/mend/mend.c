#include "ops/mend/mend.h"

#include "ops/mend/strides.h"

static void clear_strand(void *strand)
{
    bt_curve_unref(((BtStrand *)strand)->curve);
}

GArray *bt_strands_new(void)
{
    GArray *strands = g_array_new(FALSE, FALSE, sizeof(BtStrand));
    g_array_set_clear_func(strands, clear_strand);
    return strands;
}

static GArray *tidy(const GArray *strands, BtMending *mending)
{
    GArray *tidied = bt_strands_new();
    g_autoptr(GArray) strides = bt_strides_new();
    for (guint i = 0; i < strands->len; i++) {
        const BtStrand *strand = bt_strand_at(strands, i);
        bool closed = strand->curve->settings.closed;
        g_array_set_size(strides, 0);
        bt_strides_append(strides, strand->curve, false);
        bool changed = bt_strides_tidy(strides, &closed, mending);
        bt_strands_add(tidied, strand,
                       changed ? bt_strides_connect(strides, closed) : bt_curve_ref(strand->curve));
    }
    return tidied;
}

GArray *bt_strands_mend(const GArray *strands, BtMending *mending)
{
    g_autoptr(GArray) tidied = tidy(strands, mending);
    g_autoptr(GArray) closed = bt_strands_close(tidied, mending);
    g_autoptr(GArray) single = bt_strands_trim_doubles(closed, false, mending);
    g_autoptr(GArray) joined = bt_strands_join(single, mending);
    g_autoptr(GArray) trimmed = bt_strands_trim_doubles(joined, true, mending);
    return bt_strands_drop_repeats(trimmed, mending);
}
