/* Reading the value of one key, with errors that name it. */
#pragma once

#include "io/batten/json.h"

#define IS(name) g_str_equal(key, name)

/* BT_KEY_BAD sets the error. */
typedef enum {
    BT_KEY_READ,
    BT_KEY_UNKNOWN,
    BT_KEY_BAD
} BtKeyResult;

typedef struct {
    BtJson *json;
    const char *key;
    const json_t *value;
} BtMember;

/* Warns of a key that is passed over, and lists it if the options ask for that. */
void bt_note_unknown_key(const BtInput *input, int line, const char *key);
/* `wanted` is translated. */
BtKeyResult bt_must_be(BtMember m, const char *wanted);
/* Takes the names. */
BtKeyResult bt_must_be_one_of(BtMember m, char *names);
BtKeyResult bt_read_number(BtMember m, double low, double high, double *number);
BtKeyResult bt_read_coordinate(BtMember m, double *number);
BtKeyResult bt_read_flag(BtMember m, bool *flag);
/* All of a list. */
BtKeyResult bt_read_numbers(BtMember m, double low, double *numbers);
BtKeyResult bt_read_box(BtMember m, BtBox *box);
/* Borrows the value's text. */
BtKeyResult bt_read_string(BtMember m, const char **text);
BtKeyResult bt_read_place(BtMember m, BtVec *place);
typedef BtKeyResult (*BtKeyFunc)(BtMember m, void *data);
/* Reads each member of an object, and warns of those that `func` does not know. */
BtKeyResult bt_read_object(BtMember m, BtKeyFunc func, void *data);
/* Gives the index, or -1 with the error set. */
int bt_read_keyword(BtMember m, const char *const *names);

static inline BtMember bt_member_at(BtMember m, size_t index)
{
    return (BtMember){m.json, m.key, json_array_get(m.value, index)};
}

/* Empty for what is no string. */
static inline const char *bt_member_text(BtMember m)
{
    return json_is_string(m.value) ? json_string_value(m.value) : "";
}
