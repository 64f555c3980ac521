/* The small values of a .batten file: points, and the members of pages and shapes. */
#pragma once

#include "io/batten/content.h"

/* Each reads the value of one key into its last argument. BT_KEY_BAD sets the error. */
BtKeyResult bt_read_point_key(BtJson *json, const char *key, const json_t *value, BtPoint *point);
BtKeyResult bt_read_curve_key(BtJson *json, const char *key, const json_t *value,
                              BtCurveSettings *settings);

/* A colour may carry an alpha and have an opacity key as well, in either order. */
typedef struct {
    BtProps props;
    double stroke_opacity, fill_opacity;
    BtLibrary *library;
} BtShapeKeys;

BtKeyResult bt_read_shape_key(BtJson *json, const char *key, const json_t *value,
                              BtShapeKeys *shape);
BtKeyResult bt_read_page_key(BtJson *json, const char *key, const json_t *value, BtPage *page,
                             double *background_opacity);
BtKeyResult bt_read_reference_key(BtJson *json, const char *key, const json_t *value,
                                  BtReference *reference);
