#include "io/batten/values.h"

#include "doc/number.h"
#include "io/batten/batten.h"
#include "render/image.h"

#include <glib/gi18n.h>

static BtKeyResult read_optional_vector(BtMember m, bool *present, BtVec *vector)
{
    double v[2] = {0, 0};
    *present = !json_is_null(m.value);
    BtKeyResult result = !*present || json_array_size(m.value) == 2
                             ? bt_read_numbers(m, -BT_MAX_COORDINATE, v)
                             : bt_must_be(m, _("a pair of numbers, [dx, dy]"));
    *vector = bt_vec(v[0], v[1]);
    return result;
}

static BtKeyResult read_paint(BtMember m, BtPaint *paint)
{
    paint->on = false;
    return json_is_null(m.value) || bt_paint_parse(bt_member_text(m), paint)
               ? BT_KEY_READ
               : bt_must_be(m, _("a colour such as \"#3584e4\", or null"));
}

static BtKeyResult read_line(BtMember m, BtAxisLine *line)
{
    for (BtAxis axis = BT_AXIS_VERTICAL;
         axis <= BT_AXIS_HORIZONTAL && json_object_size(m.value) == 1; axis++) {
        const json_t *at = json_object_get(m.value, bt_axis_names[axis]);
        line->axis = axis;
        if (at)
            return bt_read_coordinate((BtMember){m.json, m.key, at}, &line->at);
    }
    return bt_must_be(m, _("a line such as {\"x\": 100} or {\"y\": 100}"));
}

static BtKeyResult read_higher(BtMember m, BtPoint *point)
{
    BtHigher higher = {0};
    if (!json_is_null(m.value) &&
        (!json_is_array(m.value) || json_array_size(m.value) >= BT_MAX_ORDER))
        return bt_must_be(m, _("a list of at most 7 pairs or nulls"));
    for (size_t i = 0; i < json_array_size(m.value); i++)
        if (read_optional_vector(bt_member_at(m, i), &higher.pinned[i + 2], &higher.value[i + 2]) ==
            BT_KEY_BAD)
            return BT_KEY_BAD;
    point->higher = bt_higher_new(&higher);
    return BT_KEY_READ;
}

/* A pinned handle wins over a direction, in whichever order they come. */
static BtKeyResult read_side(BtMember m, BtSide side, bool direction, BtPoint *point)
{
    bool present;
    BtVec vector;
    BtKeyResult result = read_optional_vector(m, &present, &vector);
    if (!present || (direction && point->pinned[side]))
        return result;
    /* A unit vector stays as it is, to the last bit. */
    point->handle[side] =
        direction && fabs(bt_vec_length(vector) - 1) > 1e-12 ? bt_vec_unit(vector) : vector;
    point->pinned[side] = !direction;
    point->aimed[side] = direction && !bt_vec_is_zero(point->handle[side]);
    return result;
}

static BtKeyResult read_trim(BtMember m, BtTrim *trim)
{
    double v[2] = {0, 0};
    if (json_array_size(m.value) != 2)
        return bt_must_be(m, _("a pair of numbers, [stretch, turn]"));
    BtKeyResult result = bt_read_numbers(m, -BT_MAX_TRIM, v);
    *trim = (BtTrim){v[0], v[1]};
    return result;
}

BtKeyResult bt_read_point_key(BtJson *json, const char *key, const json_t *value, BtPoint *point)
{
    BtMember m = {json, key, value};
    if (IS("x") || IS("y"))
        return bt_read_coordinate(m, *key == 'x' ? &point->pos.x : &point->pos.y);
    if (IS("in") || IS("out"))
        return read_side(m, IS("in") ? BT_SIDE_IN : BT_SIDE_OUT, false, point);
    if (IS("in-direction") || IS("out-direction"))
        return read_side(m, IS("in-direction") ? BT_SIDE_IN : BT_SIDE_OUT, true, point);
    if (IS("in-trim") || IS("out-trim"))
        return read_trim(m, &point->trim[IS("in-trim") ? BT_SIDE_IN : BT_SIDE_OUT]);
    if (IS("radius"))
        return bt_read_number(m, 0, BT_MAX_COORDINATE, &point->radius);
    if (IS("arc"))
        return bt_read_flag(m, &point->arc);
    if (IS("tension") && json_is_string(value)) {
        point->tension = BT_STRAIGHT;
        return g_str_equal(bt_member_text(m), "straight")
                   ? BT_KEY_READ
                   : bt_must_be(m, _("a number or \"straight\""));
    }
    if (IS("tension"))
        return bt_read_number(m, BT_MIN_TENSION, BT_MAX_TENSION, &point->tension);
    if (IS("corner"))
        return bt_read_flag(m, &point->corner);
    if (IS("pace"))
        return bt_read_number(m, BT_MIN_PACE, BT_MAX_PACE, &point->pace);
    if (IS("width"))
        return bt_read_number(m, 0, BT_MAX_WIDTH, &point->width);
    return IS("higher") ? read_higher(m, point) : BT_KEY_UNKNOWN;
}

BtKeyResult bt_read_curve_key(BtJson *json, const char *key, const json_t *value,
                              BtCurveSettings *settings)
{
    BtMember m = {json, key, value};
    if (IS("closed"))
        return bt_read_flag(m, &settings->closed);
    if (IS("scheme")) {
        settings->scheme = bt_scheme_find(bt_member_text(m));
        return settings->scheme ? BT_KEY_READ : bt_must_be_one_of(m, bt_scheme_list_names());
    }
    const BtParam *param = bt_param_find(key);
    if (!param)
        return BT_KEY_UNKNOWN;
    double number = param->choices ? bt_param_find_choice(param, bt_member_text(m)) : 0;
    if (number < 0)
        return bt_must_be_one_of(m, bt_param_list_choices(param));
    if (!param->choices && bt_read_number(m, param->min, param->max, &number) == BT_KEY_BAD)
        return BT_KEY_BAD;
    bt_curve_settings_set(settings, param, (int)number);
    return number == floor(number) ? BT_KEY_READ : bt_must_be(m, _("a whole number"));
}

/* A list of numbers, or SVG's own spelling in a string. */
static BtKeyResult read_dashes(BtMember m, BtDashes *dashes)
{
    const char *text = g_str_equal(bt_member_text(m), "none") ? "" : bt_member_text(m);
    dashes->count = (int)MIN(json_array_size(m.value), BT_MAX_DASHES + 1);
    for (double length; dashes->count < BT_MAX_DASHES && bt_number_scan(&text, &length) &&
                        length >= 0 && length <= BT_MAX_COORDINATE;
         text += strspn(text, ", "))
        dashes->lengths[dashes->count++] = length;
    if (*text || dashes->count > BT_MAX_DASHES ||
        !(json_is_array(m.value) || json_is_string(m.value) || json_is_null(m.value)))
        return bt_must_be(m, _("a list of at most 32 lengths"));
    return bt_read_numbers(m, 0, dashes->lengths);
}

static BtKeyResult read_pen_key(BtMember m, BtPen *pen)
{
    const char *key = m.key;
    int index;
    if (IS("stroke-width"))
        return bt_read_number(m, 0, BT_MAX_COORDINATE, &pen->width);
    if (IS("stroke-miterlimit"))
        return bt_read_number(m, 1, BT_MAX_COORDINATE, &pen->miter_limit);
    if (IS("stroke-dasharray"))
        return read_dashes(m, &pen->dashes);
    if (IS("stroke-dashoffset"))
        return bt_read_coordinate(m, &pen->dashes.offset);
    if (IS("stroke-linecap"))
        pen->cap = index = bt_read_keyword(m, bt_cap_names);
    else if (IS("stroke-linejoin"))
        pen->join = index = bt_read_keyword(m, bt_join_names);
    else
        return BT_KEY_UNKNOWN;
    return index < 0 ? BT_KEY_BAD : BT_KEY_READ;
}

static BtKeyResult read_any_paint(BtMember m, BtLibrary *library, BtPaint *paint)
{
    if (!json_is_object(m.value) && !g_str_has_prefix(bt_member_text(m), "url("))
        return read_paint(m, paint);
    *paint = bt_paint_of(BT_BLACK);
    return json_is_object(m.value) ? bt_read_gradient(m, &paint->gradient)
                                   : bt_read_markup(m, library, "pattern", &paint->pattern);
}

static BtKeyResult read_index(BtMember m, const char *const *names, int *index)
{
    int found = bt_read_keyword(m, names);
    *index = MAX(found, 0);
    return found < 0 ? BT_KEY_BAD : BT_KEY_READ;
}

static BtKeyResult read_live_key(BtMember m, BtProps *props)
{
    bool boolean = g_str_equal(m.key, "boolean");
    int index;
    BtKeyResult result = read_index(m, boolean ? bt_boolean_names : bt_join_names, &index);
    if (boolean)
        props->boolean = index;
    else
        props->offset.join = index;
    return result;
}

static BtKeyResult read_tree_key(BtMember m, BtShapeKeys *shape)
{
    const char *key = m.key;
    BtProps *props = &shape->props;
    int effect = bt_keyword_find(bt_effect_names, key);
    double element = 0;
    if (effect >= 0)
        return bt_read_markup(m, shape->library, bt_effect_element(effect),
                              &props->effects[effect]);
    if (IS("offset"))
        return bt_read_coordinate(m, &props->offset.distance);
    if (IS("hole"))
        return bt_read_flag(m, &props->hole);
    if (IS("offset-join") || IS("boolean"))
        return read_live_key(m, props);
    if (IS("matrix"))
        return bt_read_matrix(m, &props->matrix);
    if (IS("mix-blend-mode"))
        return read_index(m, bt_blend_mode_names, &props->style.blend_mode);
    if (IS("paint-order"))
        return read_index(m, bt_paint_order_names, &props->style.paint_order);
    if (IS("layer") || IS("isolated"))
        return bt_read_flag(m, IS("layer") ? &props->layer : &props->style.isolated);
    if (IS("unscaled-stroke") || IS("crisp"))
        return bt_read_flag(m, IS("crisp") ? &props->style.crisp : &props->style.unscaled);
    if (!IS("element"))
        return read_pen_key(m, &props->style.pen);
    if (bt_read_number(m, 0, BT_MAX_COORDINATE, &element) == BT_KEY_BAD)
        return BT_KEY_BAD;
    props->element = (int)element;
    return BT_KEY_READ;
}

BtKeyResult bt_read_shape_key(BtJson *json, const char *key, const json_t *value,
                              BtShapeKeys *shape)
{
    BtMember m = {json, key, value};
    BtStyle *style = &shape->props.style;
    if (IS("name")) {
        shape->props.name = *bt_member_text(m) ? g_ref_string_new(bt_member_text(m)) : NULL;
        return json_is_string(value) || json_is_null(value)
                   ? BT_KEY_READ
                   : bt_must_be(m, _("text in double quotes"));
    }
    if (IS("hidden") || IS("locked"))
        return bt_read_flag(m, IS("hidden") ? &shape->props.hidden : &shape->props.locked);
    if (IS("mirror"))
        return read_line(m, &shape->props.mirror);
    if (IS("stroke") || IS("fill"))
        return read_any_paint(m, shape->library, IS("fill") ? &style->fill : &style->stroke);
    if (IS("stroke-opacity") || IS("fill-opacity"))
        return bt_read_number(m, 0, 1,
                              IS("fill-opacity") ? &shape->fill_opacity : &shape->stroke_opacity);
    if (IS("opacity"))
        return bt_read_number(m, 0, 1, &style->opacity);
    if (IS("fill-rule")) {
        int index = bt_read_keyword(m, bt_fill_rule_names);
        style->fill_rule = index;
        return index < 0 ? BT_KEY_BAD : BT_KEY_READ;
    }
    return read_tree_key(m, shape);
}

static BtKeyResult read_guides(BtMember m, BtPage *page)
{
    if (!json_is_array(m.value) || json_array_size(m.value) > BT_MAX_GUIDES)
        return bt_must_be(m, _("a list of at most 128 lines"));
    for (size_t i = 0; i < json_array_size(m.value); i++)
        if (read_line(bt_member_at(m, i), &page->guides[page->n_guides++]) == BT_KEY_BAD)
            return BT_KEY_BAD;
    return BT_KEY_READ;
}

BtKeyResult bt_read_page_key(BtJson *json, const char *key, const json_t *value, BtPage *page,
                             double *background_opacity)
{
    BtMember m = {json, key, value};
    if (IS("width") || IS("height"))
        return bt_read_number(m, BT_MIN_PAGE_SIDE, BT_MAX_COORDINATE,
                              IS("width") ? &page->width : &page->height);
    if (IS("unit")) {
        page->unit = bt_unit_find(bt_member_text(m));
        return page->unit ? BT_KEY_READ : bt_must_be_one_of(m, g_strdup("px, mm, cm, in, pt"));
    }
    if (IS("background"))
        return read_paint(m, &page->background);
    if (IS("background-opacity"))
        return bt_read_number(m, 0, 1, background_opacity);
    if (IS("grid"))
        return bt_read_number(m, 0, BT_MAX_COORDINATE, &page->grid);
    return IS("guides") ? read_guides(m, page) : BT_KEY_UNKNOWN;
}

static BtKeyResult read_image(BtMember m, BtReference *reference)
{
    size_t size;

    void *data = g_base64_decode(bt_member_text(m), &size);
    g_autoptr(GBytes) png = g_bytes_new_take(data, size);
    reference->image = bt_image_new(png);
    return bt_image_is_reference(reference->image)
               ? BT_KEY_READ
               : bt_must_be(m, _("a PNG image in base64, within the limit of 8192 pixels a side"));
}

BtKeyResult bt_read_reference_key(BtJson *json, const char *key, const json_t *value,
                                  BtReference *reference)
{
    BtMember m = {json, key, value};
    if (IS("png"))
        return read_image(m, reference);
    if (IS("opacity"))
        return bt_read_number(m, 0, 1, &reference->opacity);
    if (IS("movable")) {
        reference->locked = !json_is_true(value);
        return bt_read_flag(m, &(bool){false});
    }
    if (!IS("box"))
        return BT_KEY_UNKNOWN;
    return bt_read_box(m, &reference->box);
}
