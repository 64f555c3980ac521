/* Reads a text as if it were a file of that name. */
#pragma once

#include "io/input.h"
#include "support.h"

/* Gives NULL on failure. *messages gets the error, or else the warnings, one to a line. */
static inline BtDrawing *try_reading(const char *name, const char *text, size_t size,
                                     BtReadOptions options, char **messages)
{
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_null_terminated(1, g_free, TRUE);
    g_autoptr(GError) error = NULL;
    BtInput input = {name, text, size, &options};
    options.warnings = warnings;
    BtDrawing *drawing = bt_read(bt_format_for_reading(&input), &input, &error);
    g_assert_true(!drawing != !error);
    *messages = error ? g_strdup(error->message) : g_strjoinv("\n", (char **)warnings->pdata);
    return drawing;
}

static inline BtDrawing *read_cleanly(const char *name, const char *text, size_t size)
{
    g_autofree char *messages = NULL;
    BtDrawing *drawing =
        try_reading(name, text, size, (BtReadOptions){.place = BT_PLACE_KEEP}, &messages);
    g_assert_cmpstr(messages, ==, "");
    return drawing;
}

/* The pattern is a glob for the whole message. */
static inline void assert_matches(const char *message, const char *pattern)
{
    if (!g_pattern_match_simple(pattern, message))
        g_assert_cmpstr(message, ==, pattern);
}

static inline void assert_refused(const char *name, const char *text, const char *pattern)
{
    g_autofree char *message = NULL;
    g_assert_null(try_reading(name, text, strlen(text), (BtReadOptions){0}, &message));
    assert_matches(message, pattern);
}

static inline char *written(const BtFormat *format, const BtDrawing *drawing,
                            BtWriteOptions options)
{
    g_autoptr(GBytes) bytes = bt_write_bytes(format, drawing, &options, NULL);
    return g_strndup(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
}
