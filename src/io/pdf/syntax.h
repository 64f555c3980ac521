/* The syntax of PDF: the values that its objects and content streams are made of. */
#pragma once

#include <glib.h>
#include <stdbool.h>

typedef enum {
    BT_PDF_NUMBER,
    BT_PDF_NAME,
    BT_PDF_STRING,
    BT_PDF_WORD, /* an operator or a keyword, such as true */
    BT_PDF_ARRAY,
    BT_PDF_DICTIONARY,
    BT_PDF_REFERENCE
} BtPdfType;

/* A stretch of bytes that belong to someone else. */
typedef struct {
    const char *start, *end;
} BtPdfSpan;

typedef struct {
    BtPdfType type;
    BtPdfSpan text;   /* as it is spelled; a name is without its slash */
    double number;    /* of a number, or of the object that a reference names */
    GPtrArray *items; /* of an array, or a dictionary's keys and values in turn; else NULL */
} BtPdfValue;

/* Reads the next value, which borrows the bytes, and moves the span's start past it. Any bytes are
 * accepted. Gives NULL at the end. */
BtPdfValue *bt_pdf_parse(BtPdfSpan *span);
void bt_pdf_value_free(BtPdfValue *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BtPdfValue, bt_pdf_value_free)

/* Whether it is the name or the word with this spelling. `self` may be NULL. */
bool bt_pdf_is(const BtPdfValue *self, const char *spelling);
/* The bytes that a string stands for. */
GByteArray *bt_pdf_string_bytes(const BtPdfValue *self);

static inline size_t bt_pdf_span_size(BtPdfSpan self)
{
    return self.end - self.start;
}

/* The count of an array's items, and 0 for anything else. `self` may be NULL. */
static inline int bt_pdf_length(const BtPdfValue *self)
{
    return self && self->type == BT_PDF_ARRAY ? (int)self->items->len : 0;
}

/* `self` may be NULL. */
static inline double bt_pdf_number(const BtPdfValue *self, double otherwise)
{
    return self && self->type == BT_PDF_NUMBER ? self->number : otherwise;
}
