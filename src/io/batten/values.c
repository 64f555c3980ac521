#include "io/batten/values.h"

#include "doc/number.h"
#include "io/batten/batten.h"
#include "render/stage.h"

#include <glib/gi18n.h>

#define IS(name) g_str_equal(key, name)

typedef struct {
    BtJson *json;
    const char *key;
    const json_t *value;
} Member;

static BtKeyResult must_be(Member m, const char *wanted)
{
    char *dump = json_dumps(m.value, JSON_ENCODE_ANY | JSON_COMPACT | JSON_REAL_PRECISION(15));
    g_autofree char *found = bt_excerpt(dump ? dump : "");
    free(dump);
    bt_json_fail(m.json, _("“%s” must be %s, not %s"), m.key, wanted, found);
    return BT_KEY_BAD;
}

static BtKeyResult read_number(Member m, double low, double high, double *number)
{
    if (!json_is_number(m.value))
        return must_be(m, _("a number"));
    *number = json_number_value(m.value);
    if (*number >= low && *number <= high)
        return BT_KEY_READ;
    char from[BT_NUMBER_SIZE], to[BT_NUMBER_SIZE];
    g_autofree char *range = g_strdup_printf(
        _("within the limits %s and %s"), bt_number_format(low, from), bt_number_format(high, to));
    return must_be(m, low == -BT_MAX_COORDINATE ? _("within the limit of ±1e9") : range);
}

static BtKeyResult read_coordinate(Member m, double *number)
{
    return read_number(m, -BT_MAX_COORDINATE, BT_MAX_COORDINATE, number);
}

static BtKeyResult read_flag(Member m, bool *flag)
{
    *flag = json_is_true(m.value);
    return json_is_boolean(m.value) ? BT_KEY_READ : must_be(m, _("true or false"));
}

static Member element(Member m, size_t index)
{
    return (Member){m.json, m.key, json_array_get(m.value, index)};
}

static BtKeyResult read_numbers(Member m, double low, double *numbers)
{
    for (size_t i = 0; i < json_array_size(m.value); i++)
        if (read_number(element(m, i), low, BT_MAX_COORDINATE, &numbers[i]) == BT_KEY_BAD)
            return BT_KEY_BAD;
    return BT_KEY_READ;
}

static BtKeyResult read_optional_vector(Member m, bool *present, BtVec *vector)
{
    double v[2] = {0, 0};
    *present = !json_is_null(m.value);
    BtKeyResult result = !*present || json_array_size(m.value) == 2
                             ? read_numbers(m, -BT_MAX_COORDINATE, v)
                             : must_be(m, _("a pair of numbers, [dx, dy]"));
    *vector = bt_vec(v[0], v[1]);
    return result;
}

static const char *text_of(Member m)
{
    return json_is_string(m.value) ? json_string_value(m.value) : "";
}

static BtKeyResult must_be_one_of(Member m, char *names)
{
    g_autofree char *wanted = g_strdup_printf(_("one of %s"), names);
    g_free(names);
    return must_be(m, wanted);
}

/* Gives the index, or -1 with the error set. */
static int read_keyword(Member m, const char *const *names)
{
    int index = bt_keyword_find(names, text_of(m));
    if (index < 0)
        must_be_one_of(m, g_strjoinv(", ", (char **)names));
    return index;
}

static BtKeyResult read_paint(Member m, BtPaint *paint)
{
    paint->on = false;
    return json_is_null(m.value) || bt_paint_parse(text_of(m), paint)
               ? BT_KEY_READ
               : must_be(m, _("a colour such as \"#3584e4\", or null"));
}

static BtKeyResult read_line(Member m, BtAxisLine *line)
{
    for (BtAxis axis = BT_AXIS_VERTICAL;
         axis <= BT_AXIS_HORIZONTAL && json_object_size(m.value) == 1; axis++) {
        const json_t *at = json_object_get(m.value, bt_axis_names[axis]);
        line->axis = axis;
        if (at)
            return read_coordinate((Member){m.json, m.key, at}, &line->at);
    }
    return must_be(m, _("a line such as {\"x\": 100} or {\"y\": 100}"));
}

static BtKeyResult read_higher(Member m, BtPoint *point)
{
    BtHigher higher = {0};
    if (!json_is_null(m.value) &&
        (!json_is_array(m.value) || json_array_size(m.value) >= BT_MAX_ORDER))
        return must_be(m, _("a list of at most 7 pairs or nulls"));
    for (size_t i = 0; i < json_array_size(m.value); i++)
        if (read_optional_vector(element(m, i), &higher.pinned[i + 2], &higher.value[i + 2]) ==
            BT_KEY_BAD)
            return BT_KEY_BAD;
    point->higher = bt_higher_new(&higher);
    return BT_KEY_READ;
}

BtKeyResult bt_read_point_key(BtJson *json, const char *key, const json_t *value, BtPoint *point)
{
    Member m = {json, key, value};
    if (IS("x") || IS("y"))
        return read_coordinate(m, *key == 'x' ? &point->pos.x : &point->pos.y);
    if (IS("in") || IS("out")) {
        BtSide side = IS("in") ? BT_SIDE_IN : BT_SIDE_OUT;
        return read_optional_vector(m, &point->pinned[side], &point->handle[side]);
    }
    if (IS("tension") && json_is_string(value)) {
        point->tension = BT_STRAIGHT;
        return g_str_equal(text_of(m), "straight") ? BT_KEY_READ
                                                   : must_be(m, _("a number or \"straight\""));
    }
    if (IS("tension"))
        return read_number(m, BT_MIN_TENSION, BT_MAX_TENSION, &point->tension);
    if (IS("corner"))
        return read_flag(m, &point->corner);
    if (IS("pace"))
        return read_number(m, BT_MIN_PACE, BT_MAX_PACE, &point->pace);
    if (IS("width"))
        return read_number(m, 0, BT_MAX_WIDTH, &point->width);
    return IS("higher") ? read_higher(m, point) : BT_KEY_UNKNOWN;
}

BtKeyResult bt_read_curve_key(BtJson *json, const char *key, const json_t *value,
                              BtCurveSettings *settings)
{
    Member m = {json, key, value};
    if (IS("closed"))
        return read_flag(m, &settings->closed);
    if (IS("scheme")) {
        settings->scheme = bt_scheme_find(text_of(m));
        return settings->scheme ? BT_KEY_READ : must_be_one_of(m, bt_scheme_list_names());
    }
    const BtParam *param = bt_param_find(key);
    if (!param)
        return BT_KEY_UNKNOWN;
    double number = param->choices ? bt_param_find_choice(param, text_of(m)) : 0;
    if (number < 0)
        return must_be_one_of(m, bt_param_list_choices(param));
    if (!param->choices && read_number(m, param->min, param->max, &number) == BT_KEY_BAD)
        return BT_KEY_BAD;
    bt_curve_settings_set(settings, param, (int)number);
    return number == floor(number) ? BT_KEY_READ : must_be(m, _("a whole number"));
}

/* A list of numbers, or SVG's own spelling in a string. */
static BtKeyResult read_dashes(Member m, BtDashes *dashes)
{
    const char *text = g_str_equal(text_of(m), "none") ? "" : text_of(m);
    dashes->count = (int)MIN(json_array_size(m.value), BT_MAX_DASHES + 1);
    for (double length; dashes->count < BT_MAX_DASHES && bt_number_scan(&text, &length) &&
                        length >= 0 && length <= BT_MAX_COORDINATE;
         text += strspn(text, ", "))
        dashes->lengths[dashes->count++] = length;
    if (*text || dashes->count > BT_MAX_DASHES ||
        !(json_is_array(m.value) || json_is_string(m.value) || json_is_null(m.value)))
        return must_be(m, _("a list of at most 32 lengths"));
    return read_numbers(m, 0, dashes->lengths);
}

static BtKeyResult read_pen_key(Member m, BtPen *pen)
{
    const char *key = m.key;
    int index;
    if (IS("stroke-width"))
        return read_number(m, 0, BT_MAX_COORDINATE, &pen->width);
    if (IS("stroke-miterlimit"))
        return read_number(m, 1, BT_MAX_COORDINATE, &pen->miter_limit);
    if (IS("stroke-dasharray"))
        return read_dashes(m, &pen->dashes);
    if (IS("stroke-dashoffset"))
        return read_coordinate(m, &pen->dashes.offset);
    if (IS("stroke-linecap"))
        pen->cap = index = read_keyword(m, bt_cap_names);
    else if (IS("stroke-linejoin"))
        pen->join = index = read_keyword(m, bt_join_names);
    else
        return BT_KEY_UNKNOWN;
    return index < 0 ? BT_KEY_BAD : BT_KEY_READ;
}

BtKeyResult bt_read_shape_key(BtJson *json, const char *key, const json_t *value,
                              BtShapeKeys *shape)
{
    Member m = {json, key, value};
    BtStyle *style = &shape->props.style;
    if (IS("name")) {
        shape->props.name = *text_of(m) ? g_ref_string_new(text_of(m)) : NULL;
        return json_is_string(value) || json_is_null(value)
                   ? BT_KEY_READ
                   : must_be(m, _("text in double quotes"));
    }
    if (IS("hidden") || IS("locked"))
        return read_flag(m, IS("hidden") ? &shape->props.hidden : &shape->props.locked);
    if (IS("mirror"))
        return read_line(m, &shape->props.mirror);
    if (IS("stroke") || IS("fill"))
        return read_paint(m, IS("fill") ? &style->fill : &style->stroke);
    if (IS("stroke-opacity") || IS("fill-opacity"))
        return read_number(m, 0, 1,
                           IS("fill-opacity") ? &shape->fill_opacity : &shape->stroke_opacity);
    if (IS("opacity"))
        return read_number(m, 0, 1, &style->opacity);
    if (IS("fill-rule")) {
        int index = read_keyword(m, bt_fill_rule_names);
        style->fill_rule = index;
        return index < 0 ? BT_KEY_BAD : BT_KEY_READ;
    }
    return read_pen_key(m, &style->pen);
}

static BtKeyResult read_guides(Member m, BtPage *page)
{
    if (!json_is_array(m.value) || json_array_size(m.value) > BT_MAX_GUIDES)
        return must_be(m, _("a list of at most 128 lines"));
    for (size_t i = 0; i < json_array_size(m.value); i++)
        if (read_line(element(m, i), &page->guides[page->n_guides++]) == BT_KEY_BAD)
            return BT_KEY_BAD;
    return BT_KEY_READ;
}

BtKeyResult bt_read_page_key(BtJson *json, const char *key, const json_t *value, BtPage *page,
                             double *background_opacity)
{
    Member m = {json, key, value};
    if (IS("width") || IS("height"))
        return read_number(m, BT_MIN_PAGE_SIDE, BT_MAX_COORDINATE,
                           IS("width") ? &page->width : &page->height);
    if (IS("unit")) {
        page->unit = bt_unit_find(text_of(m));
        return page->unit ? BT_KEY_READ : must_be_one_of(m, g_strdup("px, mm, cm, in, pt"));
    }
    if (IS("background"))
        return read_paint(m, &page->background);
    if (IS("background-opacity"))
        return read_number(m, 0, 1, background_opacity);
    if (IS("grid"))
        return read_number(m, 0, BT_MAX_COORDINATE, &page->grid);
    return IS("guides") ? read_guides(m, page) : BT_KEY_UNKNOWN;
}

static BtKeyResult read_image(Member m, BtReference *reference)
{
    size_t size;
    BtVec pixels;
    void *data = g_base64_decode(text_of(m), &size);
    g_autoptr(GBytes) png = g_bytes_new_take(data, size);
    reference->image = bt_image_new(png);
    return bt_image_get_size(reference->image, &pixels)
               ? BT_KEY_READ
               : must_be(m, _("a PNG image in base64, within the limit of 8192 pixels a side"));
}

BtKeyResult bt_read_reference_key(BtJson *json, const char *key, const json_t *value,
                                  BtReference *reference)
{
    Member m = {json, key, value};
    if (IS("png"))
        return read_image(m, reference);
    if (IS("opacity"))
        return read_number(m, 0, 1, &reference->opacity);
    if (IS("movable")) {
        reference->locked = !json_is_true(value);
        return read_flag(m, &(bool){false});
    }
    if (!IS("box"))
        return BT_KEY_UNKNOWN;
    double v[4] = {0};
    BtKeyResult result = json_array_size(value) == 4
                             ? read_numbers(m, -BT_MAX_COORDINATE, v)
                             : must_be(m, _("four numbers: left, top, right and bottom"));
    reference->box = bt_box_of(bt_vec(v[0], v[1]), bt_vec(v[2], v[3]));
    return result;
}
