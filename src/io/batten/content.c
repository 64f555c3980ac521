#include "io/batten/content.h"

#include "io/svg/svg.h"
#include "render/decode.h"

#include <glib/gi18n.h>

void bt_library_clear(BtLibrary *self)
{
    g_clear_pointer(&self->capture, bt_capture_free);
    g_clear_pointer(&self->css, bt_css_free);
    g_clear_pointer(&self->xml, bt_xml_free);
    g_clear_pointer(&self->images, bt_images_free);
}

static BtImages *images_of(BtLibrary *self)
{
    if (!self->images)
        self->images = bt_images_new();
    return self->images;
}

BtKeyResult bt_read_matrix(BtMember m, BtAffine *matrix)
{
    double v[6] = {0};
    for (size_t i = 0; json_array_size(m.value) == 6 && i < 6; i++)
        if (bt_read_number(bt_member_at(m, i), -BT_MAX_MATRIX, BT_MAX_MATRIX, &v[i]) == BT_KEY_BAD)
            return BT_KEY_BAD;
    *matrix = (BtAffine){v[0], v[1], v[2], v[3], v[4], v[5]};
    return bt_matrix_in_range(*matrix)
               ? BT_KEY_READ
               : bt_must_be(m, _("the six numbers of a matrix that has an inverse"));
}

static BtKeyResult read_stops(BtMember m, BtGradient *gradient)
{
    for (int i = 0; i < gradient->n_stops; i++) {
        BtMember entry = bt_member_at(m, i);
        BtStop *stop = &gradient->stops[i];
        size_t size = json_array_size(entry.value);
        double opacity = 1;
        if (size < 2 || size > 3 ||
            !bt_colour_parse(bt_member_text(bt_member_at(entry, 1)), &stop->colour))
            return bt_must_be(entry, _("a list of stops such as [0.5, \"#3584e4\", 1]"));
        if (bt_read_number(bt_member_at(entry, 0), i ? stop[-1].offset : 0, 1, &stop->offset) ==
                BT_KEY_BAD ||
            (size == 3 && bt_read_number(bt_member_at(entry, 2), 0, 1, &opacity) == BT_KEY_BAD))
            return BT_KEY_BAD;
        stop->colour.alpha *= opacity;
    }
    return BT_KEY_READ;
}

static BtKeyResult read_gradient_key(BtMember m, void *data)
{
    BtGradient *gradient = data;
    const char *key = m.key;
    if (IS("stops"))
        return read_stops(m, gradient);
    if (IS("start") || IS("end"))
        return bt_read_place(m, IS("start") ? &gradient->start : &gradient->end);
    if (IS("start-radius") || IS("end-radius"))
        return bt_read_number(m, 0, BT_MAX_COORDINATE,
                              IS("start-radius") ? &gradient->start_radius : &gradient->end_radius);
    if (IS("radial") || IS("box-units"))
        return bt_read_flag(m, IS("radial") ? &gradient->radial : &gradient->box_units);
    if (IS("matrix"))
        return bt_read_matrix(m, &gradient->transform);
    if (!IS("spread"))
        return BT_KEY_UNKNOWN;
    int spread = bt_read_keyword(m, bt_spread_names);
    gradient->spread = MAX(spread, 0);
    return spread < 0 ? BT_KEY_BAD : BT_KEY_READ;
}

BtKeyResult bt_read_gradient(BtMember m, BtGradient **gradient)
{
    size_t count = json_array_size(json_object_get(m.value, "stops"));
    if (count == 0 || count > BT_MAX_STOPS)
        return bt_must_be(m, _("a gradient with 1 to 4,096 “stops”"));
    *gradient = bt_gradient_new((int)count);
    (*gradient)->box_units = false;
    return bt_read_object(m, read_gradient_key, *gradient);
}

static GBytes *decode_base64(const char *text)
{
    size_t size;
    void *data = g_base64_decode(text, &size);
    return g_bytes_new_take(data, size);
}

typedef struct {
    BtPicture *picture;
    BtLibrary *library;
} PictureKeys;

static BtKeyResult read_picture_key(BtMember m, void *data)
{
    BtPicture *picture = ((PictureKeys *)data)->picture;
    const char *key = m.key, *text;
    if (IS("box"))
        return bt_read_box(m, &picture->frame);
    if (IS("pixelated"))
        return bt_read_flag(m, &picture->pixelated);
    if (!IS("data") && !IS("link") && !IS("aspect"))
        return BT_KEY_UNKNOWN;
    if (bt_read_string(m, &text) == BT_KEY_BAD)
        return BT_KEY_BAD;
    if (IS("aspect")) {
        picture->aspect = g_strdup(text);
    } else if (IS("link")) {
        picture->link = g_strdup(text);
        return bt_link_is_file_or_web(text) ? BT_KEY_READ
                                            : bt_must_be(m, _("the address of a file"));
    } else {
        g_autoptr(GBytes) bytes = decode_base64(text);
        bool shown;
        picture->image =
            bt_image_ref(bt_images_add(images_of(((PictureKeys *)data)->library), bytes, &shown));
        g_autoptr(GError) no_loader = NULL;
        if (!bt_image_check_loader(bytes, &no_loader))
            bt_input_warn(m.json->input, bt_json_line(m.json), "%s", no_loader->message);
        else if (!shown)
            bt_input_warn(m.json->input, bt_json_line(m.json),
                          _("an image is broken or past the limits, and shows as a frame"));
    }
    return BT_KEY_READ;
}

BtKeyResult bt_read_picture(BtMember m, BtLibrary *library, BtPicture **picture)
{
    BtPicture *own = *picture = bt_picture_new();
    if (bt_read_object(m, read_picture_key, &(PictureKeys){own, library}) == BT_KEY_BAD)
        return BT_KEY_BAD;
    return !own->image != !own->link && own->frame.x0 < own->frame.x1 &&
                   own->frame.y0 < own->frame.y1
               ? BT_KEY_READ
               : bt_must_be(m, _("an image with a “box”, and either “data” or a “link”"));
}

/* Stops the walk at the key. */
static bool find_defs(BtJson *json, const char *key, void *data)
{
    if (!IS("defs"))
        return bt_json_skip(json);
    g_autoptr(json_t) list = bt_json_value(json);
    for (size_t i = 0; i < json_array_size(list); i++)
        g_string_append(data, bt_member_text((BtMember){.value = json_array_get(list, i)}));
    return false;
}

static bool open_library(BtLibrary *self, BtJson *json)
{
    g_autoptr(GString) defs = g_string_new(NULL);
    BtJson top = bt_json(json->input, json->text, NULL);
    if (self->capture)
        return true;
    bt_json_object(&top, "", find_defs, defs);
    if (!(self->xml = bt_xml_read_fragment(defs->str)))
        return bt_input_fail(json->input, 0, json->error,
                             _("“defs” must be a list of SVG elements"));
    self->css = bt_css_new(self->xml);
    self->capture = bt_capture_new(self->xml, self->css, images_of(self), BT_MARKUP_VIEWPORT);
    return true;
}

static BtMarkup *capture_element(BtLibrary *library, const char *text)
{
    g_autoptr(BtXml) xml = bt_xml_read_fragment(text);
    BtXmlNode *element = xml ? ((BtXmlNode *)xml->nodes->pdata[0])->first_child : NULL;
    if (!element || !bt_xml_is_one_of(element, (const char *[]){"text", "image", "g", NULL}))
        return NULL;
    BtSvgStyle style =
        bt_svg_style_in_place(library->xml, library->css, element, BT_MARKUP_VIEWPORT);
    return bt_capture_element(library->capture, element, &style);
}

BtKeyResult bt_read_markup(BtMember m, BtLibrary *library, const char *kind, BtMarkup **markup)
{
    if (!open_library(library, m.json))
        return BT_KEY_BAD;
    *markup = kind ? bt_capture_value(library->capture, bt_member_text(m), kind)
                   : capture_element(library, bt_member_text(m));
    if (*markup && !bt_capture_is_exhausted(library->capture))
        return BT_KEY_READ;
    return bt_must_be(m, kind ? _("a reference to a suitable element of “defs”")
                              : _("an SVG text or image element"));
}

BtKeyResult bt_read_source(BtMember m, GBytes **source)
{
    const json_t *encoded = json_object_get(m.value, "base64");
    if (json_is_string(m.value))
        *source = g_bytes_new(json_string_value(m.value), json_string_length(m.value));
    else if (json_is_string(encoded))
        *source = decode_base64(json_string_value(encoded));
    return *source ? BT_KEY_READ : bt_must_be(m, _("the text of an SVG file"));
}
