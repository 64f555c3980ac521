/* SVG has no angular gradient, so Figma writes a CSS conic-gradient() on a div in a foreignObject.
 *
 * It is drawn as a fan of flat wedges, which stays sharp at any size and is vectors in a PDF.
 * Neighbouring wedges differ by at most COLOUR_STEP. Each reaches under the next, since the
 * background would show through edges that only met. Wedges that overlap must be opaque, so where
 * the opacity varies a second fan, in greys, masks the first. */
#include "io/svg/css/syntax.h"
#include "io/svg/css/transform.h"
#include "io/svg/gaps/gaps.h"
#include "io/svg/markup/private.h"
#include "render/svg/attributes.h"

/* In levels of 255. A step of this size cannot be seen. */
#define COLOUR_STEP 2
/* Degrees. A wedge is a triangle, so it must be narrow to reach past the frame's corners. */
#define MAX_WEDGE 30
/* Degrees. A wedge reaches under its neighbours by twice its width, and at least by this much. */
#define MIN_OVERLAP 3
/* In the fan's own units, which are fine enough for whole numbers. */
#define RADIUS 10000
#define MAX_STOPS 64

typedef struct {
    BtVec centre;
    double start; /* in degrees, clockwise from the top */
    int n_stops;
    /* Their offsets are in degrees, and rise from 0 or less to 360 or more. */
    BtStop stops[MAX_STOPS + 2];
} Conic;

/* Reads "from ANGLE at PLACE", where either part may be missing. */
static bool parse_geometry(Conic *self, char *text, const BtSvgMetrics *metrics)
{
    char *place = strstr(text, "at ");
    if (place) {
        self->centre = bt_css_position(place + strlen("at "), metrics);
        *place = '\0';
    }
    return !*g_strstrip(text) ||
           (g_str_has_prefix(text, "from ") &&
            bt_svg_parse_share(g_strchug(text + strlen("from ")), 360, &self->start) &&
            fabs(self->start) < BT_MAX_COORDINATE);
}

/* Reads a colour with up to two angles. A stop with none gets NAN. */
static bool parse_stop(Conic *self, const char *text)
{
    g_auto(GStrv) words = bt_css_split(text, BT_CSS_BLANKS);
    BtStop stop = {.offset = NAN};
    if (g_strv_length(words) > 3 || !bt_svg_parse_colour(words[0], &stop.colour))
        return false;
    for (int i = 1; i == 1 || (words[i - 1] && words[i]); i++) {
        if (self->n_stops > MAX_STOPS ||
            (words[i] && !(bt_svg_parse_share(words[i], 360, &stop.offset) &&
                           fabs(stop.offset) < BT_MAX_COORDINATE)))
            return false;
        self->stops[self->n_stops++] = stop;
    }
    return true;
}

/* Spreads the stops that have no angle evenly, and repeats the outer ones at the ends of the turn.
 * The first slot was left free for that. */
static void settle_stops(Conic *self)
{
    BtStop *stops = self->stops;
    int last = self->n_stops - 1;
    stops[1].offset = isnan(stops[1].offset) ? 0 : stops[1].offset;
    stops[last].offset = isnan(stops[last].offset) ? 360 : stops[last].offset;
    for (int i = 2; i <= last; i++) {
        int known = i;
        while (isnan(stops[known].offset))
            known++;
        double from = stops[i - 1].offset;
        stops[i].offset = from + fmax(stops[known].offset - from, 0) / (known - i + 1);
    }
    stops[0] = (BtStop){fmin(stops[1].offset, 0), stops[1].colour};
    stops[self->n_stops++] = (BtStop){fmax(stops[last].offset, 360), stops[last].colour};
}

static bool parse_conic(Conic *self, const char *value, BtVec size)
{
    g_autofree char *arguments = value ? bt_css_arguments(value, "conic-gradient") : NULL;
    g_auto(GStrv) parts = bt_css_split(arguments ? arguments : "", ",");
    BtSvgMetrics metrics = bt_svg_style_initial().metrics;
    metrics.viewport = size;
    *self = (Conic){.centre = bt_vec_scale(size, 0.5), .n_stops = 1};
    for (char **part = parts; *part; part++)
        if (!parse_stop(self, *part) && !(part == parts && parse_geometry(self, *part, &metrics)))
            return false;
    if (self->n_stops < 2 || !(bt_vec_magnitude(self->centre) < BT_MAX_COORDINATE))
        return false;
    settle_stops(self);
    return true;
}

/* CSS mixes colours in proportion to their opacity. */
static BtColour mix(BtColour a, BtColour b, double t)
{
    double alpha = a.alpha + t * (b.alpha - a.alpha), share = alpha > 0 ? t * b.alpha / alpha : t;
    return (BtColour){(guint8)lround(a.r + share * (b.r - a.r)),
                      (guint8)lround(a.g + share * (b.g - a.g)),
                      (guint8)lround(a.b + share * (b.b - a.b)), alpha};
}

static void append_rim(GString *text, double degrees)
{
    double angle = degrees * G_PI / 180;
    g_string_append_printf(text, "L%ld %ld", lround(RADIUS * sin(angle)),
                           lround(-RADIUS * cos(angle)));
}

static void append_wedge(GString *text, const Conic *conic, double from, double to, BtColour colour)
{
    char hex[BT_COLOUR_HEX_SIZE];
    double overlap = fmax(2 * (to - from), MIN_OVERLAP);
    g_string_append(text, "<path d=\"M0 0");
    append_rim(text, conic->start + (from == 0 ? -MIN_OVERLAP : from));
    append_rim(text, conic->start + fmin(to + overlap, 360));
    g_string_append_printf(text, "Z\" fill=\"%s\"/>", bt_colour_format(colour, hex));
}

static void append_fan(GString *text, const Conic *conic, bool of_opacity)
{
    for (const BtStop *a = conic->stops, *b = a + 1; b < conic->stops + conic->n_stops; a++, b++) {
        double from = fmax(a->offset, 0), span = fmin(b->offset, 360) - from,
               change =
                   of_opacity
                       ? 255 * fabs(a->colour.alpha - b->colour.alpha)
                       : fmax(abs(a->colour.r - b->colour.r),
                              fmax(abs(a->colour.g - b->colour.g), abs(a->colour.b - b->colour.b)));
        int count = span > 0 ? (int)ceil(fmax(change / COLOUR_STEP, span / MAX_WEDGE)) : 0;
        for (int i = 0; i < count; i++) {
            double middle = from + span * (i + 0.5) / count;
            BtColour colour =
                mix(a->colour, b->colour, (middle - a->offset) / (b->offset - a->offset));
            guint8 grey = (guint8)lround(255 * colour.alpha);
            append_wedge(text, conic, from + span * i / count, from + span * (i + 1) / count,
                         of_opacity ? (BtColour){grey, grey, grey, 1} : colour);
        }
    }
}

static bool has_style(const BtXmlNode *node, const char *property, const char *wanted)
{
    g_autofree char *value = bt_html_style(node, property);
    return g_strcmp0(value, wanted) == 0;
}

char *bt_substitute_angular_gradient(const BtXmlNode *node, BtBox frame)
{
    const BtXmlNode *div = node->first_child;
    if (!div || div->next || div->first_child || !div->text ||
        div->text->str[strspn(div->text->str, BT_CSS_BLANKS)] ||
        !has_style(div, "height", "100%") || bt_xml_is(node->parent, "switch"))
        return NULL;
    g_autofree char *background = bt_html_style(div, "background"),
                    *picture = bt_html_style(div, "background-image"),
                    *fade = bt_html_style(div, "opacity");
    BtVec size = bt_box_size(frame);
    Conic conic;
    if (!parse_conic(&conic, picture ? picture : background, size))
        return NULL;
    double opacity = 1, scale = 2 * (bt_vec_length(size) + bt_vec_length(conic.centre)) / RADIUS;
    bool even = true;
    for (int i = 1; i < conic.n_stops; i++)
        even &= conic.stops[i].colour.alpha == conic.stops[0].colour.alpha;
    bt_svg_parse_opacity(fade, &opacity);
    opacity *= even ? conic.stops[0].colour.alpha : 1;

    GString *text = g_string_new("<g>");
    if (!even) {
        append_fan(g_string_append(text, "<defs><mask id=\"fade\">"), &conic, true);
        g_string_append(text, "</mask></defs>");
    }
    g_autofree char *transform =
        bt_svg_format_transform((BtAffine){scale, 0, 0, scale, conic.centre.x, conic.centre.y});
    bt_open_viewport(text, frame);
    bt_append_attribute(g_string_append(text, "><g"), "transform", transform);
    bt_append_numbers(text, "opacity", &opacity, 1);
    append_fan(g_string_append(text, even ? ">" : " mask=\"url(#fade)\">"), &conic, false);
    return g_string_free(g_string_append(text, "</g></svg></g>"), FALSE);
}
