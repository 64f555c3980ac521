/* The libFuzzer target, built once for each FORMAT that has a reader, and once for each other
 * EXERCISE. */
#include "exercise.h"

#include <stdint.h>

#ifndef FORMAT
#define FORMAT bt_format_batten
#endif

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    g_log_set_always_fatal(G_LOG_LEVEL_CRITICAL | G_LOG_LEVEL_WARNING);
#ifdef EXERCISE
    EXERCISE((const char *)data, size);
#else
    exercise(&FORMAT, (const char *)data, size);
#endif
    return 0;
}
