/* Numbers, transforms, gradients and definitions as SVG spells them. */
#include "doc/number.h"
#include "render/svg/attributes.h"

#define HASH_LENGTH 12
/* User units. A transform that moves things further, as from map coordinates, gets three more
 * digits, since it then nearly cancels numbers as large. */
#define FAR_AWAY 1e4

void bt_append_rounded(GString *text, double value)
{
    char rounded[G_ASCII_DTOSTR_BUF_SIZE], shortest[BT_NUMBER_SIZE];
    if (value != round(value))
        value = g_ascii_strtod(g_ascii_formatd(rounded, sizeof rounded, "%.12g", value), NULL);
    g_string_append(text, bt_number_format(value, shortest));
}

static void append_list(GString *text, const double *values, int count)
{
    for (int i = 0; i < count; i++) {
        g_string_append(text, i ? " " : "");
        bt_append_rounded(text, values[i]);
    }
}

void bt_append_numbers(GString *text, const char *name, const double *values, int count)
{
    g_string_append_printf(text, " %s=\"", name);
    append_list(text, values, count);
    g_string_append_c(text, '"');
}

void bt_append_attribute(GString *text, const char *name, const char *value)
{
    g_string_append_c(text, ' ');
    g_string_append(text, name);
    g_string_append(text, "=\"");
    bt_append_escaped(text, value, '"');
    g_string_append_c(text, '"');
}

void bt_append_frame(GString *text, BtBox frame)
{
    BtVec size = bt_box_size(frame);
    bt_append_numbers(text, "x", &frame.x0, 1);
    bt_append_numbers(text, "y", &frame.y0, 1);
    bt_append_numbers(text, "width", &size.x, 1);
    bt_append_numbers(text, "height", &size.y, 1);
}

/* Rounds to about a billionth of `size`. */
static double tidy(double value, double size)
{
    double grain = pow(10, floor(log10(size)) - 9);
    return round(value / grain) * grain + 0.0;
}

char *bt_svg_format_transform(BtAffine map)
{
    double size = bt_affine_max_scale(map), span = size + fabs(map.e) + fabs(map.f);
    if (span > FAR_AWAY) {
        size /= 1000;
        span /= 1000;
    }
    const double v[] = {tidy(map.a, size), tidy(map.b, size),       tidy(map.c, size),
                        tidy(map.d, size), tidy(map.e, 100 * span), tidy(map.f, 100 * span)};
    bool upright = v[1] == 0 && v[2] == 0, moved = v[4] != 0 || v[5] != 0,
         scaled = fabs(v[0] - 1) + fabs(v[3] - 1) > 1e-12;
    if (upright && !moved && !scaled)
        return g_strdup("");
    GString *text = g_string_new(NULL);
    if (upright && !scaled)
        append_list(g_string_append(text, "translate("), v + 4, 2);
    else if (upright && !moved)
        append_list(g_string_append(text, "scale("), (double[]){v[0], v[3]}, v[0] == v[3] ? 1 : 2);
    else
        append_list(g_string_append(text, "matrix("), v, 6);
    return g_string_free(g_string_append_c(text, ')'), FALSE);
}

static void add_number(GStrvBuilder *list, const char *name, double value, double size)
{
    g_autoptr(GString) text = g_string_new(NULL);
    bt_append_rounded(text, tidy(value, 1000 * size));
    g_strv_builder_add_many(list, name, text->str, NULL);
}

char **bt_svg_gradient_attributes(const BtGradient *gradient)
{
    g_autoptr(GStrvBuilder) list = g_strv_builder_new();
    g_autofree char *transform = bt_svg_format_transform(gradient->transform);
    double size = fmax(gradient->radial ? gradient->end_radius
                                        : bt_vec_distance(gradient->start, gradient->end),
                       1e-9);
    g_strv_builder_add_many(list, "gradientUnits",
                            gradient->box_units ? "objectBoundingBox" : "userSpaceOnUse", NULL);
    if (gradient->radial) {
        add_number(list, "cx", gradient->end.x, size);
        add_number(list, "cy", gradient->end.y, size);
        add_number(list, "r", gradient->end_radius, size);
        add_number(list, "fx", gradient->start.x, size);
        add_number(list, "fy", gradient->start.y, size);
        add_number(list, "fr", gradient->start_radius, size);
    } else {
        add_number(list, "x1", gradient->start.x, size);
        add_number(list, "y1", gradient->start.y, size);
        add_number(list, "x2", gradient->end.x, size);
        add_number(list, "y2", gradient->end.y, size);
    }
    g_strv_builder_add_many(list, "gradientTransform", transform, "spreadMethod",
                            bt_spread_names[gradient->spread], NULL);
    return g_strv_builder_end(list);
}

void bt_append_stops(GString *text, const BtGradient *gradient)
{
    for (const BtStop *stop = gradient->stops; stop < gradient->stops + gradient->n_stops; stop++) {
        char hex[BT_COLOUR_HEX_SIZE];
        g_string_append(text, "<stop");
        bt_append_numbers(text, "offset", &stop->offset, 1);
        bt_append_attribute(text, "stop-color", bt_colour_format(stop->colour, hex));
        if (stop->colour.alpha != 1)
            bt_append_numbers(text, "stop-opacity", &stop->colour.alpha, 1);
        g_string_append(text, "/>");
    }
}

GPtrArray *bt_defs_new(void)
{
    return g_ptr_array_new_with_free_func((GDestroyNotify)g_ref_string_release);
}

void bt_defs_extend(GPtrArray *defs, const GPtrArray *more)
{
    for (guint i = 0; more && i < more->len; i++)
        if (!g_ptr_array_find(defs, more->pdata[i], NULL))
            g_ptr_array_add(defs, g_ref_string_acquire(more->pdata[i]));
}

char *bt_svg_define(GPtrArray *defs, const char *element)
{
    g_autofree char *hash = g_compute_checksum_for_string(G_CHECKSUM_SHA1, element, -1);
    g_autoptr(GString) text = g_string_new(element);
    char *id = g_strdup_printf(BT_ID_PREFIX "%.*s", HASH_LENGTH, hash);
    g_autofree char *attribute = g_strdup_printf(" id=\"%s\"", id);
    g_string_insert(text, (gssize)strcspn(element, " />"), attribute);
    char *def = g_ref_string_new_intern(text->str);
    if (g_ptr_array_find(defs, def, NULL))
        g_ref_string_release(def);
    else
        g_ptr_array_add(defs, def);
    return id;
}

void bt_append_defs(GString *text, const GPtrArray *defs, const char *gap)
{
    if (defs->len == 0)
        return;
    g_string_append_printf(text, "<defs>%s", gap);
    for (guint i = 0; i < defs->len; i++)
        g_string_append(g_string_append(text, defs->pdata[i]), gap);
    g_string_append_printf(text, "</defs>%s", gap);
}
