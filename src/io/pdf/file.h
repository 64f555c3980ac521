/* The objects of a PDF file, by number.
 *
 * They are found by one pass over the file in which a later definition replaces an earlier one, as
 * when a viewer repairs a file. That needs no cross-reference table, and covers incremental updates
 * and object streams. Nothing is decrypted, and only the Flate filter is undone.
 *
 * Values last as long as the file. Every function follows references, and takes NULL for a value.
 */
#pragma once

#include "io/pdf/syntax.h"

typedef struct BtPdfFile BtPdfFile;

/* Borrows the bytes, which may be anything. */
BtPdfFile *bt_pdf_file_new(const char *bytes, size_t size);
void bt_pdf_file_free(BtPdfFile *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BtPdfFile, bt_pdf_file_free)

/* The dictionary of a page, counted from 1, or NULL. */
const BtPdfValue *bt_pdf_file_page(BtPdfFile *self, int number);
/* In how many objects the text occurs, outside their streams. */
int bt_pdf_file_count(const BtPdfFile *self, const char *text);

/* A dictionary's value for a key, or NULL. */
const BtPdfValue *bt_pdf_get(BtPdfFile *self, const BtPdfValue *dictionary, const char *key);
/* An array's item, or NULL. */
const BtPdfValue *bt_pdf_at(BtPdfFile *self, const BtPdfValue *array, int index);
/* Copies the first `count` numbers of the array under a key. Those that it lacks stay as they are.
 */
void bt_pdf_get_numbers(BtPdfFile *self, const BtPdfValue *dictionary, const char *key,
                        double *numbers, int count);
/* The data of the stream that has this dictionary: inflated if its filter is Flate, and else as it
 * is stored. Empty if there is none. */
BtPdfSpan bt_pdf_stream(BtPdfFile *self, const BtPdfValue *dictionary);

/* A PDF with one page of this size and content, in which the XObject /R and the shading /R are the
 * object that `resource` is. `resource` may be NULL. */
GBytes *bt_pdf_file_extract(BtPdfFile *self, const BtPdfValue *resource, int width, int height,
                            const GString *content);
