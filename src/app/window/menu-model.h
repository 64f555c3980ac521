/* Menus, shortcuts and the shortcuts window, all from one list of entries so that they agree. */
#pragma once

#include <gtk/gtk.h>

typedef enum {
    BT_MENU_FILE,
    BT_MENU_EDIT,
    BT_MENU_POINTS,
    BT_MENU_CURVE,
    BT_MENU_SHAPE,
    BT_MENU_COMBINE,
    BT_MENU_ARRANGE,
    BT_MENU_TOOLS,
    BT_MENU_VIEW,
    BT_MENU_HELP,
    BT_N_MENUS
} BtMenu;

#define BT_MAX_MENU_SECTIONS 8

typedef struct {
    BtMenu menu;
    int section;
    char action[48];      /* detailed, as in "win.tool::pen" */
    const char *label;    /* translatable */
    const char *shortcut; /* alternatives have | between them; or NULL */
} BtMenuEntry;

/* `entries` is always a GArray of BtMenuEntry. */

void bt_menu_append(GMenu *menu, const BtMenuEntry *entry);
GMenu *bt_menu_build(const GArray *entries, BtMenu which);
const char *bt_menu_title(BtMenu which);

void bt_show_shortcuts(GtkWindow *parent, const GArray *entries);
/* The first of the alternatives, as people write it. */
char *bt_shortcut_label(const char *shortcut);
/* A title with its shortcut, for a tooltip. */
char *bt_describe_shortcut(const char *title, const char *shortcut);
