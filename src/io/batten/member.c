#include "io/batten/member.h"

#include "doc/number.h"

#include <glib/gi18n.h>

/* A longer list would tell the user nothing more. */
#define MAX_LISTED_KEYS 8

void bt_note_unknown_key(const BtInput *input, int line, const char *key)
{
    g_autofree char *name = bt_excerpt(key);
    GPtrArray *listed = input->options->unknown_keys;
    bt_input_warn(input, line, _("the unknown key “%s” is ignored"), name);
    if (listed && listed->len < MAX_LISTED_KEYS &&
        !g_ptr_array_find_with_equal_func(listed, name, g_str_equal, NULL))
        g_ptr_array_add(listed, g_steal_pointer(&name));
}

BtKeyResult bt_must_be(BtMember m, const char *wanted)
{
    char *dump = json_dumps(m.value, JSON_ENCODE_ANY | JSON_COMPACT | JSON_REAL_PRECISION(15));
    g_autofree char *found = bt_excerpt(dump ? dump : "");
    free(dump);
    bt_json_fail(m.json, _("“%s” must be %s, not %s"), m.key, wanted, found);
    return BT_KEY_BAD;
}

BtKeyResult bt_must_be_one_of(BtMember m, char *names)
{
    g_autofree char *wanted = g_strdup_printf(_("one of %s"), names);
    g_free(names);
    return bt_must_be(m, wanted);
}

BtKeyResult bt_read_number(BtMember m, double low, double high, double *number)
{
    if (!json_is_number(m.value))
        return bt_must_be(m, _("a number"));
    *number = json_number_value(m.value);
    if (*number >= low && *number <= high)
        return BT_KEY_READ;
    char from[BT_NUMBER_SIZE], to[BT_NUMBER_SIZE];
    g_autofree char *range = g_strdup_printf(
        _("within the limits %s and %s"), bt_number_format(low, from), bt_number_format(high, to));
    return bt_must_be(m, low == -BT_MAX_COORDINATE ? _("within the limit of ±1e9") : range);
}

BtKeyResult bt_read_coordinate(BtMember m, double *number)
{
    return bt_read_number(m, -BT_MAX_COORDINATE, BT_MAX_COORDINATE, number);
}

BtKeyResult bt_read_flag(BtMember m, bool *flag)
{
    *flag = json_is_true(m.value);
    return json_is_boolean(m.value) ? BT_KEY_READ : bt_must_be(m, _("true or false"));
}

BtKeyResult bt_read_numbers(BtMember m, double low, double *numbers)
{
    for (size_t i = 0; i < json_array_size(m.value); i++)
        if (bt_read_number(bt_member_at(m, i), low, BT_MAX_COORDINATE, &numbers[i]) == BT_KEY_BAD)
            return BT_KEY_BAD;
    return BT_KEY_READ;
}

int bt_read_keyword(BtMember m, const char *const *names)
{
    int index = bt_keyword_find(names, bt_member_text(m));
    if (index < 0)
        bt_must_be_one_of(m, g_strjoinv(", ", (char **)names));
    return index;
}

BtKeyResult bt_read_box(BtMember m, BtBox *box)
{
    double v[4] = {0};
    BtKeyResult result = json_array_size(m.value) == 4
                             ? bt_read_numbers(m, -BT_MAX_COORDINATE, v)
                             : bt_must_be(m, _("four numbers: left, top, right and bottom"));
    *box = bt_box_of(bt_vec(v[0], v[1]), bt_vec(v[2], v[3]));
    return result;
}

BtKeyResult bt_read_string(BtMember m, const char **text)
{
    *text = bt_member_text(m);
    return json_is_string(m.value) ? BT_KEY_READ : bt_must_be(m, _("text in double quotes"));
}

BtKeyResult bt_read_place(BtMember m, BtVec *place)
{
    double v[2] = {0, 0};
    BtKeyResult result = json_array_size(m.value) == 2
                             ? bt_read_numbers(m, -BT_MAX_COORDINATE, v)
                             : bt_must_be(m, _("a pair of numbers, [x, y]"));
    *place = bt_vec(v[0], v[1]);
    return result;
}

BtKeyResult bt_read_object(BtMember m, BtKeyFunc func, void *data)
{
    const char *key;
    json_t *value;
    if (!json_is_object(m.value))
        return bt_must_be(m, _("a JSON object, in { }"));
    json_object_foreach ((json_t *)m.value, key, value) {
        BtKeyResult result = func((BtMember){m.json, key, value}, data);
        if (result == BT_KEY_BAD)
            return BT_KEY_BAD;
        if (result == BT_KEY_UNKNOWN)
            bt_note_unknown_key(m.json->input, 0, key);
    }
    return BT_KEY_READ;
}
