/* A DXF file as its records: each runs from one tag with code 0 to the next. */
#pragma once

#include "io/format.h"

typedef struct {
    const char *value;
    int code, line;
} BtDxfTag;

typedef struct {
    const char *type;
    const BtDxfTag *tags, *end; /* without its first */
    int line;
} BtDxfRecord;

typedef struct {
    char *text;
    GArray *tags, *records;
    char *codepage; /* for iconv */
} BtDxfFile;

/* Reads text or binary. Every tag whose code stands for a number is checked to hold a finite one.
 */
bool bt_dxf_file_init(BtDxfFile *self, const BtInput *input, GError **error);
void bt_dxf_file_clear(BtDxfFile *self);

/* The value of a variable in the header, or NULL. */
const char *bt_dxf_variable(const BtDxfFile *self, const char *name);
/* A name, in UTF-8. */
char *bt_dxf_decode(const BtDxfFile *self, const char *text);

/* The work of going over a record once: the count of its tags, or more if they are very long. */
gint64 bt_dxf_cost(const BtDxfRecord *self);

/* The tags from the first with a code up to the next with that code or to the end, taken off the
 * front of `rest`. False if there are none. */
bool bt_dxf_take_section(BtDxfRecord *rest, int code, BtDxfRecord *section);

const char *bt_dxf_text(const BtDxfRecord *self, int code, const char *otherwise);
double bt_dxf_real(const BtDxfRecord *self, int code, double otherwise);
int bt_dxf_whole(const BtDxfRecord *self, int code, int otherwise);

static inline double bt_dxf_value(const BtDxfTag *tag)
{
    return g_ascii_strtod(tag->value, NULL);
}

static inline BtVec bt_dxf_point(const BtDxfRecord *self, int code)
{
    return bt_vec(bt_dxf_real(self, code, 0), bt_dxf_real(self, code + 10, 0));
}

static inline bool bt_dxf_has(const BtDxfRecord *self, int code)
{
    return bt_dxf_text(self, code, NULL) != NULL;
}

/* The file's angles are in degrees. */
static inline double bt_dxf_radians(const BtDxfRecord *self, int code)
{
    return bt_dxf_real(self, code, 0) * G_PI / 180;
}

static inline bool bt_dxf_is(const BtDxfRecord *self, const char *type)
{
    return g_ascii_strcasecmp(self->type, type) == 0;
}
