/* The units that follow numbers in a column, such as 500Hz above 1kHz. */
#pragma once

#include <stdbool.h>

/* How many of `to` make one `from`, or NAN if they don't measure the same thing. Either may be a
 * bare prefix such as "M", or empty. */
double bt_suffix_ratio(const char *from, const char *to);
bool bt_suffix_is_length(const char *suffix);
