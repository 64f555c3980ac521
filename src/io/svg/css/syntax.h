/* Takes CSS text apart. Whatever is in quotes or brackets stays in one piece. */
#pragma once

#include <glib.h>

#define BT_CSS_BLANKS " \t\n\r\f"

/* The first of `stops` that is outside quotes and brackets, or the end. */
char *bt_css_find(const char *text, const char *stops);
/* Ends the text at the first of `stops`, and gives what follows. */
char *bt_css_cut(char *text, const char *stops);
/* The pieces between any of `stops`, stripped of blanks. Empty pieces are left out. */
char **bt_css_split(const char *text, const char *stops);
/* What is between the brackets if the whole text is one call of that function, and else NULL. */
char *bt_css_arguments(const char *text, const char *function);
