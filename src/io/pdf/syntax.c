#include "io/pdf/syntax.h"

#include "doc/number.h"

#include <string.h>

/* Brackets that lie deeper within each other are read as words. */
#define MAX_DEPTH 32

static bool is_blank(char c)
{
    return c == '\0' || g_ascii_isspace(c);
}

static bool ends_word(char c)
{
    return is_blank(c) || strchr("()<>[]{}/%", c);
}

static void skip_blanks(BtPdfSpan *span)
{
    for (bool in_comment = false; span->start < span->end; span->start++) {
        char c = *span->start;
        in_comment = c == '%' || (in_comment && c != '\n' && c != '\r');
        if (!in_comment && !is_blank(c))
            return;
    }
}

static void skip_word(BtPdfSpan *span)
{
    while (span->start < span->end && !ends_word(*span->start))
        span->start++;
}

static bool take(BtPdfSpan *span, const char *mark)
{
    size_t size = strlen(mark);
    bool found = bt_pdf_span_size(*span) >= size && memcmp(span->start, mark, size) == 0;
    span->start += found ? size : 0;
    return found;
}

static void skip_literal_string(BtPdfSpan *span)
{
    for (int depth = 1; depth > 0 && span->start < span->end;) {
        char c = *span->start++;
        depth += (c == '(') - (c == ')');
        if (c == '\\' && span->start < span->end)
            span->start++;
    }
}

static bool read_number(BtPdfSpan word, double *number)
{
    char text[BT_NUMBER_SIZE] = "";
    if (bt_pdf_span_size(word) >= sizeof text)
        return false;
    memcpy(text, word.start, bt_pdf_span_size(word));
    return bt_number_parse(text, number);
}

/* Takes the generation and the R that make a reference of the number before them. */
static bool take_reference(BtPdfSpan *span)
{
    BtPdfSpan rest = *span;
    skip_blanks(&rest);
    const char *generation = rest.start;
    while (rest.start < rest.end && g_ascii_isdigit(*rest.start))
        rest.start++;
    if (rest.start == generation)
        return false;
    skip_blanks(&rest);
    if (!take(&rest, "R") || (rest.start < rest.end && !ends_word(*rest.start)))
        return false;
    *span = rest;
    return true;
}

static BtPdfValue *parse(BtPdfSpan *span, int depth);

static GPtrArray *parse_items(BtPdfSpan *span, const char *closer, int depth)
{
    GPtrArray *items = g_ptr_array_new_with_free_func((GDestroyNotify)bt_pdf_value_free);
    for (skip_blanks(span); span->start < span->end && !take(span, closer); skip_blanks(span))
        g_ptr_array_add(items, parse(span, depth + 1));
    return items;
}

/* The span must start with something that is not blank. */
static BtPdfValue *parse(BtPdfSpan *span, int depth)
{
    BtPdfValue self = {.type = BT_PDF_WORD, .text = *span};
    if (depth < MAX_DEPTH && take(span, "<<")) {
        self.type = BT_PDF_DICTIONARY;
        self.items = parse_items(span, ">>", depth);
    } else if (depth < MAX_DEPTH && take(span, "[")) {
        self.type = BT_PDF_ARRAY;
        self.items = parse_items(span, "]", depth);
    } else if (take(span, "(")) {
        self.type = BT_PDF_STRING;
        skip_literal_string(span);
    } else if (take(span, "<")) {
        const char *closer = memchr(span->start, '>', bt_pdf_span_size(*span));
        self.type = BT_PDF_STRING;
        span->start = closer ? closer + 1 : span->end;
    } else if (take(span, "/")) {
        self.type = BT_PDF_NAME;
        self.text.start++;
        skip_word(span);
    } else {
        span->start++;
        skip_word(span);
        if (read_number((BtPdfSpan){self.text.start, span->start}, &self.number))
            self.type = take_reference(span) ? BT_PDF_REFERENCE : BT_PDF_NUMBER;
    }
    self.text.end = span->start;
    return g_memdup2(&self, sizeof self);
}

BtPdfValue *bt_pdf_parse(BtPdfSpan *span)
{
    skip_blanks(span);
    return span->start < span->end ? parse(span, 0) : NULL;
}

void bt_pdf_value_free(BtPdfValue *self)
{
    if (self && self->items)
        g_ptr_array_unref(self->items);
    g_free(self);
}

bool bt_pdf_is(const BtPdfValue *self, const char *spelling)
{
    return self && (self->type == BT_PDF_NAME || self->type == BT_PDF_WORD) &&
           bt_pdf_span_size(self->text) == strlen(spelling) &&
           memcmp(self->text.start, spelling, strlen(spelling)) == 0;
}

static void append_hexadecimal(GByteArray *bytes, BtPdfSpan text)
{
    for (int n_digits = 0; text.start < text.end; text.start++) {
        int digit = g_ascii_xdigit_value(*text.start);
        if (digit >= 0 && n_digits++ % 2 == 0)
            g_byte_array_append(bytes, &(guint8){(guint8)(digit << 4)}, 1);
        else if (digit >= 0)
            bytes->data[bytes->len - 1] |= digit;
    }
}

/* Takes what follows a backslash. Gives its byte, or -1 for a line break, which means nothing. */
static int take_escape(BtPdfSpan *text)
{
    static const char letters[] = "nrtbf", meanings[] = "\n\r\t\b\f";
    int octal = 0, n_digits = 0;
    for (; n_digits < 3 && text->start < text->end && (*text->start & ~7) == '0'; n_digits++)
        octal = 8 * octal + (*text->start++ - '0');
    if (n_digits > 0 || text->start == text->end)
        return octal & 0xff;
    char c = *text->start++;
    const char *letter = c ? strchr(letters, c) : NULL;
    return c == '\n' ? -1 : (guint8)(letter ? meanings[letter - letters] : c);
}

GByteArray *bt_pdf_string_bytes(const BtPdfValue *self)
{
    GByteArray *bytes = g_byte_array_new();
    BtPdfSpan text = {self->text.start + 1, self->text.end - 1};
    if (*self->text.start == '<')
        append_hexadecimal(bytes, text);
    while (*self->text.start == '(' && text.start < text.end) {
        int byte = take(&text, "\\") ? take_escape(&text) : (guint8)*text.start++;
        if (byte >= 0)
            g_byte_array_append(bytes, &(guint8){(guint8)byte}, 1);
    }
    return bytes;
}
