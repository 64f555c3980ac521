#include "curve/schemes/schemes.h"

#define LIST_SCHEME(name) &bt_scheme_##name,
static const BtScheme *const schemes[] = {BT_SCHEMES(LIST_SCHEME)};

int bt_scheme_count(void)
{
    return G_N_ELEMENTS(schemes);
}

const BtScheme *bt_scheme_get(int index)
{
    return schemes[index];
}

const BtScheme *bt_scheme_default(void)
{
    return &bt_scheme_tension;
}

const BtScheme *bt_scheme_for_drawing(void)
{
    return &bt_scheme_fair;
}

const BtScheme *bt_scheme_with_order(void)
{
    return &bt_scheme_hopi;
}
