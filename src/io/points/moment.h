/* Dates and times of day in a cell. */
#pragma once

#include <stdbool.h>

typedef struct {
    bool has_date, has_time;
    int year, month, day;
    /* Written as numbers with the year last, so that month and day may be the other way round. */
    bool swappable;
    double seconds; /* since midnight, less any offset from UTC */
} BtMoment;

/* Reads 2024-01-31, 31.1.2024, 1/31/24, 31 Jan 2024, Jan 31, 2024 and 2024-01, each with or without
 * a time such as 13:05:09.5+01:00 or 1:05 PM, and such a time alone. */
bool bt_moment_parse(const char *text, BtMoment *moment);
/* In days if it has a date, and else in seconds. NAN if there is no such date. */
double bt_moment_value(const BtMoment *self, bool swapped);
