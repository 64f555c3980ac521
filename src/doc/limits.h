/* The limits that the reader of the native format enforces, and that every edit must therefore
 * keep. Each function sets the error if one is broken. */
#pragma once

#include "doc/tree.h"

#define BT_MAX_MATRIX 1e15

bool bt_drawing_check(const BtDrawing *self, GError **error);
/* Its parts. */
bool bt_page_check(const BtPage *self, GError **error);
bool bt_node_check(const BtNode *self, int id, GError **error);
bool bt_drawing_check_counts(const BtDrawing *self, GError **error);

bool bt_check_point_count(gint64 count, GError **error);
/* Of nodes and curves. */
bool bt_check_part_count(gint64 count, GError **error);
bool bt_check_depth(int depth, GError **error);
bool bt_matrix_in_range(BtAffine m);
gint64 bt_drawing_count_points(const BtDrawing *self);
