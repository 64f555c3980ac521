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
