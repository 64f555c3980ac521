/* Shared by the tree*.c files. */
#pragma once

#include "app/inspector/thumbnails.h"
#include "app/widgets/widgets.h"
#include "tools/rows.h"

typedef struct {
    BtEditor *editor; /* NULL once detached */
    GtkListView *view;
    BtRows rows;
    BtCounter *counter;
    GtkSelectionModel *selection;
    GPtrArray *items; /* that are bound */
    BtThumbnails *thumbnails;
    guint thumbnail_timer;
    BtChanged stale;
    bool refreshing;
} BtTreeList;

/* NULL for an item whose row is gone. */
const BtRow *bt_tree_list_row(const BtTreeList *self, GtkListItem *item);
void bt_tree_list_set_open(BtTreeList *self, int id, bool open);
void bt_tree_list_want_thumbnails(BtTreeList *self);

/* tree-row.c */
void bt_tree_row_setup(BtTreeList *self, GtkListItem *item);
void bt_tree_row_update(BtTreeList *self, GtkListItem *item);
void bt_tree_row_rename(BtTreeList *self, GtkListItem *item);

/* tree-drag.c */
void bt_tree_row_add_dragging(BtTreeList *self, GtkListItem *item, GtkWidget *row);

static inline BtTreeList *bt_tree_list_of(void *object)
{
    return g_object_get_data(object, "list");
}
