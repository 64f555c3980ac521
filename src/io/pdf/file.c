#include "io/pdf/file.h"

#include "io/input.h"

#include <string.h>

/* PDF's own limit. */
#define MAX_OBJECT_NUMBER 8388607
#define MAX_PAGE_TREE_DEPTH 64
/* Bytes, of all streams together. */
#define MAX_INFLATED (4 * BT_MAX_FILE_SIZE)

typedef struct {
    int number;
    BtPdfSpan text, stream; /* `stream` starts at NULL if there is none */
    BtPdfValue *value;      /* NULL until it is asked for */
    GBytes *inflated;       /* likewise */
} Object;

struct BtPdfFile {
    GPtrArray *objects; /* includes those that later ones replace */
    GHashTable *by_number, *by_value;
    int root; /* the number of the catalogue */
    size_t inflated;
};

static void free_object(void *data)
{
    Object *object = data;
    bt_pdf_value_free(object->value);
    g_clear_pointer(&object->inflated, g_bytes_unref);
    g_free(object);
}

static int object_number(double number)
{
    return number >= 1 && number <= MAX_OBJECT_NUMBER ? (int)number : 0;
}

static Object *find_object(const BtPdfFile *self, int number)
{
    return number ? g_hash_table_lookup(self->by_number, GINT_TO_POINTER(number)) : NULL;
}

static const BtPdfValue *value_of(BtPdfFile *self, Object *object)
{
    if (object && !object->value) {
        BtPdfSpan text = object->text;
        if ((object->value = bt_pdf_parse(&text)))
            g_hash_table_insert(self->by_value, object->value, object);
    }
    return object ? object->value : NULL;
}

static const BtPdfValue *resolve(BtPdfFile *self, const BtPdfValue *value)
{
    return value && value->type == BT_PDF_REFERENCE
               ? value_of(self, find_object(self, object_number(value->number)))
               : value;
}

static const BtPdfValue *get_unresolved(const BtPdfValue *dictionary, const char *key)
{
    if (!dictionary || dictionary->type != BT_PDF_DICTIONARY)
        return NULL;
    for (guint i = 0; i + 1 < dictionary->items->len; i += 2)
        if (bt_pdf_is(dictionary->items->pdata[i], key))
            return dictionary->items->pdata[i + 1];
    return NULL;
}

const BtPdfValue *bt_pdf_get(BtPdfFile *self, const BtPdfValue *dictionary, const char *key)
{
    return resolve(self, get_unresolved(resolve(self, dictionary), key));
}

const BtPdfValue *bt_pdf_at(BtPdfFile *self, const BtPdfValue *array, int index)
{
    array = resolve(self, array);
    return index >= 0 && index < bt_pdf_length(array) ? resolve(self, array->items->pdata[index])
                                                      : NULL;
}

void bt_pdf_get_numbers(BtPdfFile *self, const BtPdfValue *dictionary, const char *key,
                        double *numbers, int count)
{
    const BtPdfValue *array = bt_pdf_get(self, dictionary, key);
    for (int i = 0; i < count; i++)
        numbers[i] = bt_pdf_number(bt_pdf_at(self, array, i), numbers[i]);
}

static BtPdfSpan read_stream(BtPdfFile *self, Object *object)
{
    const BtPdfValue *dictionary = value_of(self, object),
                     *filter = bt_pdf_get(self, dictionary, "Filter");
    BtPdfSpan stored = object->stream;
    double length = bt_pdf_number(bt_pdf_get(self, dictionary, "Length"), -1);
    if (!stored.start)
        return stored;
    if (length >= 0 && length < (double)bt_pdf_span_size(stored))
        stored.end = stored.start + (size_t)length;
    if (!bt_pdf_is(bt_pdf_length(filter) == 1 ? bt_pdf_at(self, filter, 0) : filter, "FlateDecode"))
        return stored;
    if (!object->inflated) {
        g_autoptr(GByteArray) bytes = g_byte_array_new();
        if (self->inflated < MAX_INFLATED)
            bt_inflate(stored.start, bt_pdf_span_size(stored), G_ZLIB_COMPRESSOR_FORMAT_ZLIB,
                       BT_MAX_FILE_SIZE, bytes);
        self->inflated += bytes->len;
        object->inflated = g_byte_array_free_to_bytes(g_steal_pointer(&bytes));
    }
    size_t size;
    const char *data = g_bytes_get_data(object->inflated, &size);
    return size ? (BtPdfSpan){data, data + size} : (BtPdfSpan){NULL, NULL};
}

BtPdfSpan bt_pdf_stream(BtPdfFile *self, const BtPdfValue *dictionary)
{
    Object *object = g_hash_table_lookup(self->by_value, resolve(self, dictionary));
    return object ? read_stream(self, object) : (BtPdfSpan){NULL, NULL};
}

static Object *add_object(BtPdfFile *self, int number, BtPdfSpan text)
{
    Object *object = g_new(Object, 1);
    *object = (Object){.number = number, .text = text};
    g_ptr_array_add(self->objects, object);
    g_hash_table_insert(self->by_number, GINT_TO_POINTER(number), object);
    return object;
}

/* An object stream starts with the number and the offset of each object in it, in rising order. */
static void add_compressed_objects(BtPdfFile *self, Object *container)
{
    BtPdfSpan data = read_stream(self, container);
    double first = bt_pdf_number(bt_pdf_get(self, container->value, "First"), -1),
           size = (double)bt_pdf_span_size(data);
    if (!(first > 0 && first < size))
        return;
    BtPdfSpan index = {data.start, data.start + (size_t)first};
    for (Object *last = NULL; self->objects->len < MAX_OBJECT_NUMBER;) {
        g_autoptr(BtPdfValue) number = bt_pdf_parse(&index);
        g_autoptr(BtPdfValue) offset = bt_pdf_parse(&index);
        double start = first + bt_pdf_number(offset, -1);
        if (start < first || start >= size ||
            (last && data.start + (size_t)start < last->text.start))
            return;
        BtPdfSpan text = {data.start + (size_t)start, data.end};
        if (last)
            last->text.end = text.start;
        last = add_object(self, object_number(bt_pdf_number(number, 0)), text);
    }
}

/* Takes the stream, if one follows. Its length may be wrong, or be in an object yet to come. */
static BtPdfSpan take_stream(BtPdfSpan *rest, const BtPdfValue *dictionary)
{
    static const char closer[] = "endstream";
    const size_t slack = strlen(closer) + 2;
    BtPdfSpan after = *rest;
    g_autoptr(BtPdfValue) keyword = bt_pdf_parse(&after);
    if (!bt_pdf_is(keyword, "stream"))
        return (BtPdfSpan){NULL, NULL};
    for (const char *c = "\r\n"; *c; c++)
        after.start += after.start < after.end && *after.start == *c;
    double length = bt_pdf_number(get_unresolved(dictionary, "Length"), -1);
    const char *end = NULL;
    if (length >= 0 && length + (double)slack <= (double)bt_pdf_span_size(after))
        end = memmem(after.start + (size_t)length, slack, closer, strlen(closer));
    if (!end)
        end = memmem(after.start, bt_pdf_span_size(after), closer, strlen(closer));
    rest->start = end ? end : rest->end;
    return (BtPdfSpan){after.start, rest->start};
}

static void note_root(BtPdfFile *self, const BtPdfValue *trailer)
{
    const BtPdfValue *root = get_unresolved(trailer, "Root");
    if (root && root->type == BT_PDF_REFERENCE)
        self->root = object_number(root->number);
}

static void take_object(BtPdfFile *self, int number, BtPdfSpan *rest)
{
    g_autoptr(BtPdfValue) value = bt_pdf_parse(rest);
    if (!value)
        return;
    Object *object = add_object(
        self, number, (BtPdfSpan){value->text.start - (value->type == BT_PDF_NAME), rest->start});
    object->stream = take_stream(rest, value);
    if (bt_pdf_is(get_unresolved(value, "Type"), "ObjStm"))
        add_compressed_objects(self, object);
    else if (bt_pdf_is(get_unresolved(value, "Type"), "XRef"))
        note_root(self, value);
}

BtPdfFile *bt_pdf_file_new(const char *bytes, size_t size)
{
    BtPdfFile *self = g_new(BtPdfFile, 1);
    *self = (BtPdfFile){.objects = g_ptr_array_new_with_free_func(free_object),
                        .by_number = g_hash_table_new(NULL, NULL),
                        .by_value = g_hash_table_new(NULL, NULL)};
    const char *header = memmem(bytes, size, "%PDF-", strlen("%PDF-"));
    BtPdfSpan rest = {header ? header : bytes, bytes + size};
    double number = 0, generation = 0;
    for (BtPdfValue *value;
         self->objects->len < MAX_OBJECT_NUMBER && (value = bt_pdf_parse(&rest));) {
        if (bt_pdf_is(value, "obj"))
            take_object(self, object_number(number), &rest);
        note_root(self, value);
        number = generation;
        generation = bt_pdf_number(value, 0);
        bt_pdf_value_free(value);
    }
    return self;
}

void bt_pdf_file_free(BtPdfFile *self)
{
    g_hash_table_unref(self->by_number);
    g_hash_table_unref(self->by_value);
    g_ptr_array_unref(self->objects);
    g_free(self);
}

/* *left counts down the pages that are still to be passed. */
static const BtPdfValue *find_page(BtPdfFile *self, const BtPdfValue *node, int *left,
                                   GHashTable *seen, int depth)
{
    const BtPdfValue *kids = bt_pdf_get(self, node, "Kids"), *found = NULL;
    if (!kids)
        return --*left == 0 ? node : NULL;
    if (depth < MAX_PAGE_TREE_DEPTH && g_hash_table_add(seen, (void *)kids))
        for (int i = 0; *left > 0 && i < bt_pdf_length(kids); i++)
            found = find_page(self, bt_pdf_at(self, kids, i), left, seen, depth + 1);
    return found;
}

const BtPdfValue *bt_pdf_file_page(BtPdfFile *self, int number)
{
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    const BtPdfValue *catalogue = value_of(self, find_object(self, self->root));
    return find_page(self, bt_pdf_get(self, catalogue, "Pages"), &number, seen, 0);
}

int bt_pdf_file_count(const BtPdfFile *self, const char *text)
{
    int count = 0;
    for (guint i = 0; i < self->objects->len; i++) {
        const Object *object = self->objects->pdata[i];
        count +=
            memmem(object->text.start, bt_pdf_span_size(object->text), text, strlen(text)) != NULL;
    }
    return count;
}

/* The new file of bt_pdf_file_extract(). Its objects are numbered afresh. */
typedef struct {
    BtPdfFile *file;
    GString *text, *table;
    GPtrArray *copied; /* objects of the old file, in the order of their new numbers */
} Extract;

enum {
    CATALOGUE = 1,
    PAGES,
    PAGE,
    CONTENT,
    FIRST_COPY
};

static void begin_object(Extract *self, guint number)
{
    g_string_append_printf(self->table, "%010zu 00000 n \n", self->text->len);
    g_string_append_printf(self->text, "%u 0 obj\n", number);
}

static void end_object(Extract *self, BtPdfSpan stream)
{
    if (stream.start) {
        g_string_append(self->text, "\nstream\n");
        g_string_append_len(self->text, stream.start, (gssize)bt_pdf_span_size(stream));
        g_string_append(self->text, "\nendstream");
    }
    g_string_append(self->text, "\nendobj\n");
}

static void append_value(Extract *self, const BtPdfValue *value)
{
    if (value->type == BT_PDF_REFERENCE) {
        Object *object = find_object(self->file, object_number(value->number));
        guint index = self->copied->len;
        if (value_of(self->file, object) && !g_ptr_array_find(self->copied, object, &index))
            g_ptr_array_add(self->copied, object);
        g_string_append_printf(self->text, "%u 0 R",
                               index < self->copied->len ? FIRST_COPY + index : 0);
    } else if (value->items) {
        g_string_append(self->text, value->type == BT_PDF_ARRAY ? "[" : "<<");
        for (guint i = 0; i < value->items->len; i++)
            append_value(self, value->items->pdata[i]);
        g_string_append(self->text, value->type == BT_PDF_ARRAY ? "]" : ">>");
    } else {
        g_string_append(self->text, value->type == BT_PDF_NAME ? "/" : "");
        g_string_append_len(self->text, value->text.start, (gssize)bt_pdf_span_size(value->text));
    }
    g_string_append_c(self->text, ' ');
}

static void append_page(Extract *self, int width, int height, const GString *content)
{
    const BtPdfSpan no_stream = {NULL, NULL};
    begin_object(self, CATALOGUE);
    g_string_append_printf(self->text, "<</Type/Catalog/Pages %d 0 R>>", PAGES);
    end_object(self, no_stream);
    begin_object(self, PAGES);
    g_string_append_printf(self->text, "<</Type/Pages/Count 1/Kids[%d 0 R]>>", PAGE);
    end_object(self, no_stream);
    begin_object(self, PAGE);
    g_string_append_printf(self->text,
                           "<</Type/Page/Parent %d 0 R/MediaBox[0 0 %d %d]/Contents %d 0 R"
                           "/Resources<</XObject<</R %d 0 R>>/Shading<</R %d 0 R>>>>>>",
                           PAGES, width, height, CONTENT, FIRST_COPY, FIRST_COPY);
    end_object(self, no_stream);
    begin_object(self, CONTENT);
    g_string_append_printf(self->text, "<</Length %zu>>", content->len);
    end_object(self, (BtPdfSpan){content->str, content->str + content->len});
}

GBytes *bt_pdf_file_extract(BtPdfFile *self, const BtPdfValue *resource, int width, int height,
                            const GString *content)
{
    g_autoptr(GString) table = g_string_new("0000000000 65535 f \n");
    g_autoptr(GPtrArray) copied = g_ptr_array_new();
    Extract extract = {self, g_string_new("%PDF-1.5\n"), table, copied};
    Object direct = {.value = (BtPdfValue *)resolve(self, resource)},
           *first = g_hash_table_lookup(self->by_value, direct.value);
    if (direct.value)
        g_ptr_array_add(copied, first ? first : &direct);
    append_page(&extract, width, height, content);
    for (guint i = 0; i < copied->len; i++) {
        const Object *object = copied->pdata[i];
        begin_object(&extract, FIRST_COPY + i);
        append_value(&extract, object->value);
        end_object(&extract, object->stream);
    }
    guint count = FIRST_COPY + copied->len;
    g_string_append_printf(
        extract.text, "xref\n0 %u\n%strailer\n<</Size %u/Root %d 0 R>>\nstartxref\n%zu\n%%%%EOF\n",
        count, table->str, count, CATALOGUE, extract.text->len);
    return g_string_free_to_bytes(extract.text);
}
