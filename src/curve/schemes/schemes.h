/* The descriptors. A new scheme is a file in this folder, a line here and a line in meson.build. */
#pragma once

#include "curve/run.h"

#include <glib/gi18n.h>

/* In the chooser's order. */
#define BT_SCHEMES(X)                                                                              \
    X(fair)                                                                                        \
    X(tension)                                                                                     \
    X(catmull_rom)                                                                                 \
    X(recursive)                                                                                   \
    X(hopi)                                                                                        \
    X(sinc)                                                                                        \
    X(linear)                                                                                      \
    X(bspline)                                                                                     \
    X(tension_bspline)                                                                             \
    X(bezier)

#define BT_DECLARE_SCHEME(name) extern const BtScheme bt_scheme_##name;
BT_SCHEMES(BT_DECLARE_SCHEME)

/* What `continuity` gives for a curve that is smooth to every order. */
#define BT_INFINITELY_SMOOTH G_MAXINT
