/* Numbers as text. What goes into a file never depends on the locale. */
#pragma once

#include "doc/page.h"

#define BT_NUMBER_SIZE 40

/* The shortest spelling that reads back exactly. */
const char *bt_number_format(double value, char buffer[BT_NUMBER_SIZE]);
/* Rounded to at most `decimals` places, with no trailing zeros and no exponent. */
const char *bt_number_format_fixed(double value, int decimals, char buffer[BT_NUMBER_SIZE]);
/* The same for people, with their locale's decimal mark. */
const char *bt_number_display(double value, int decimals, char buffer[BT_NUMBER_SIZE]);

/* Reads a decimal number with an optional exponent, and moves *text past it. Unlike strtod it
 * takes no hexadecimal and no words, and stops before the "e" of "1em". */
bool bt_number_scan(const char **text, double *value);
/* Reads the whole text as one finite number. */
bool bt_number_parse(const char *text, double *value);
/* Reads what a person types: arithmetic on numbers with a decimal point or comma, and with units,
 * which are converted to `unit`. Without `unit`, % and ° are passed over. */
bool bt_number_parse_typed(const char *text, const BtUnit *unit, double *value);
/* Reads several, with blanks between them, and gives their count or -1. A comma before a blank
 * separates too; any other is a decimal mark. */
int bt_number_parse_list(const char *text, const BtUnit *unit, double *values, int most);

/* Appends the shortest exact spelling. */
void bt_append_number(GString *text, double value);
void bt_append_fixed(GString *text, double value, int decimals);
