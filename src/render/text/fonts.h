/* Finds the installed font for a list of families as CSS writes it. Any thread may call. */
#pragma once

#include <glib.h>
#include <stdbool.h>

/* How the first name of a list was found. */
typedef enum {
    BT_FONT_FOUND,    /* it is installed, or it is a generic family */
    BT_FONT_STAND_IN, /* another design with the same letter widths is installed */
    BT_FONT_MISSING
} BtFontMatch;

typedef struct {
    char *families; /* for Pango, with commas between them */
    char *wanted;   /* the first name of the list */
    BtFontMatch match;
    bool ends_generic; /* the list allows any font of a kind, as "Arial, sans-serif" does */
    /* What a name such as "DejaVuSans-BoldOblique" says besides its family. The numbers are 0 if it
     * says nothing. The stretch is a percentage. */
    int weight;
    double stretch;
    bool italic;
} BtFontChoice;

BtFontChoice bt_font_choose(const char *list);
void bt_font_choice_clear(BtFontChoice *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(BtFontChoice, bt_font_choice_clear)

/* Whether a family, or a face with that PostScript or full name, is installed. Case, blanks and
 * hyphens make no difference, and generic families such as "serif" always are. */
bool bt_font_is_installed(const char *name);
/* The list in CSS's strict syntax, with quotes round each name that needs them. */
char *bt_font_list_quote(const char *list);

/* CSS's keyword for a width in percent, or NULL if it has none; and the width of a keyword, or 0.
 */
const char *bt_font_stretch_name(double percentage);
double bt_font_stretch_of(const char *keyword);
