/* Walks the outer objects and arrays of a JSON text, and hands each small value to Jansson.
 * A whole tree would take ten times the file's size, and would not know its line numbers. */
#pragma once

#include "io/input.h"

#include <jansson.h>

G_DEFINE_AUTOPTR_CLEANUP_FUNC(json_t, json_decref)

typedef struct {
    const BtInput *input;
    const char *text, *at, *end;
    const char *mark; /* where the value last looked at starts: the place that messages give */
    GError **error;
} BtJson;

/* Each must consume exactly one value. The key is NULL in an array. */
typedef bool (*BtJsonFunc)(BtJson *json, const char *key, void *data);

BtJson bt_json(const BtInput *input, const char *text, GError **error);
bool bt_json_object(BtJson *self, const char *what, BtJsonFunc member, void *data);
bool bt_json_array(BtJson *self, const char *what, BtJsonFunc element, void *data);
json_t *bt_json_value(BtJson *self);
/* Takes exactly {"x": 1, "y": 2}, the bulk of a large file, several times faster than Jansson. For
 * anything else it gives false and stays where it is. */
bool bt_json_plain_place(BtJson *self, BtVec *place);
/* Passes over a value of any size, checking only its brackets and its depth. */
bool bt_json_skip(BtJson *self);
bool bt_json_finish(BtJson *self);
int bt_json_line(const BtJson *self);
#define bt_json_fail(self, ...)                                                                    \
    bt_input_fail((self)->input, bt_json_line(self), (self)->error, __VA_ARGS__)

/* Appends a JSON string. */
void bt_append_json_string(GString *text, const char *value);
