/* What all readers share: loading, decoding and messages. */
#pragma once

#include "io/format.h"

#include <gio/gio.h>

/* Refuses a file past the size limit without reading it. */
GBytes *bt_load_file(const char *path, GError **error);
/* Appends inflated data to `out`, and stops once that is longer than `limit`. Gives whether the end
 * of the data was reached. */
bool bt_inflate(const char *data, size_t size, GZlibCompressorFormat format, size_t limit,
                GByteArray *out);
/* Borrows all three. `options` may be NULL. */
BtInput bt_input(const char *name, GBytes *bytes, const BtReadOptions *options);

/* Sets "name:line: cause" and gives false. Line 0 is left out. */
bool bt_input_fail(const BtInput *self, int line, GError **error, const char *format, ...)
    G_GNUC_PRINTF(4, 5);
/* Puts the name and the line before an error from elsewhere, and gives false. */
bool bt_input_locate(const BtInput *self, int line, GError **error);
void bt_input_warn(const BtInput *self, int line, const char *format, ...) G_GNUC_PRINTF(3, 4);
/* A short, printable piece of a file's text, for a message. */
char *bt_excerpt(const char *text);

/* The text as UTF-8 with \n line ends, from UTF-8, UTF-16 or UTF-32 with or without a mark. With
 * `legacy`, anything else is taken as Windows-1252. */
char *bt_input_decode(const BtInput *self, bool legacy, GError **error);
/* The encoding that bt_input_decode() would take for UTF-16 or UTF-32, else NULL. *mark is the size
 * of the byte-order mark. */
const char *bt_input_wide_encoding(const BtInput *self, size_t *mark);
/* The line on which `at` lies, from 1. */
int bt_line_of(const char *text, const char *at);
