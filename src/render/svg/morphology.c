/* librsvg cuts the radius of an feMorphology to 10 pixels, so a spread would shrink as the view
 * zooms in. Growing or thinning by a box is the same as doing so by smaller boxes in turn, one axis
 * at a time, and those steps are quicker too. */
#include "render/svg/morphology.h"

#include "doc/number.h"
#include "render/svg/attributes.h"

#include <string.h>

#define START "<feMorphology"
#define END "</feMorphology>"
/* Pixels. It is a hair under the limit, since librsvg rounds a radius up. */
#define STEP 9.9999

/* In markup every value is in double quotes and has none inside. */
static char *take_attribute(GString *tag, const char *name)
{
    g_autofree char *key = g_strdup_printf(" %s=\"", name);
    const char *start = strstr(tag->str, key);
    if (!start)
        return g_strdup("");
    char *whole = g_strndup(start, strlen(key) + strcspn(start + strlen(key), "\"") + 1);
    g_string_erase(tag, start - tag->str, (gssize)strlen(whole));
    return whole;
}

static BtVec parse_radii(const char *attribute)
{
    const char *at = attribute + strcspn(attribute, "+-.0123456789");
    BtVec radii = {0, 0};
    bt_number_scan(&at, &radii.x);
    at += strspn(at, " ,");
    return bt_number_scan(&at, &radii.y) ? radii : bt_vec(radii.x, radii.x);
}

/* The steps for an element that starts with this unclosed tag, or NULL if it needs none. */
static char *steps_for(GString *tag, double scale)
{
    g_autofree char *radius = take_attribute(tag, "radius"), *input = take_attribute(tag, "in"),
                    *result = take_attribute(tag, "result");
    BtVec radii = bt_vec_scale(parse_radii(radius), scale);
    if (!(radii.x >= 0 && radii.y >= 0 && fmax(radii.x, radii.y) > STEP))
        return NULL;
    double left[] = {fmin(radii.x, BT_MAX_MORPHOLOGY_RADIUS),
                     fmin(radii.y, BT_MAX_MORPHOLOGY_RADIUS)};
    GString *steps = g_string_new(NULL);
    for (int axis = 0; axis < 2; axis++)
        while (left[axis] > 0) {
            double step[] = {0, 0};
            step[axis] = fmin(left[axis], STEP) / scale;
            left[axis] = left[axis] > ceil(STEP) ? left[axis] - ceil(STEP) : 0;
            g_string_append_printf(steps, "%s%s", tag->str, steps->len == 0 ? input : "");
            bt_append_numbers(steps, "radius", step, 2);
            g_string_append_printf(steps, "%s/>", left[0] + left[1] == 0 ? result : "");
        }
    return g_string_free(steps, FALSE);
}

void bt_split_morphology(GString *markup, double scale)
{
    for (const char *start = markup->str; (start = strstr(start, START)); start++) {
        const char *end = strstr(start, END);
        g_autoptr(GString) tag = g_string_new_len(start, (gssize)strcspn(start, ">"));
        g_autofree char *steps = end ? steps_for(tag, scale) : NULL;
        if (!steps)
            continue;
        gssize at = start - markup->str;
        g_string_erase(markup, at, end + strlen(END) - start);
        g_string_insert(markup, at, steps);
        start = markup->str + at + strlen(steps) - 1;
    }
}
