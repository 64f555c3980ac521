/* Gradients, images and the source. */
#include "io/batten/printer.h"
#include "io/batten/text.h"

static void print_stop(BtPrinter *self, const BtStop *stop)
{
    char hex[BT_COLOUR_HEX_SIZE];
    bt_print_item(self, 0);
    bt_print(self, "[");
    bt_append_number(self->text, stop->offset);
    bt_print_item(self, 0);
    bt_append_json_string(self->text, bt_colour_format(stop->colour, hex));
    if (stop->colour.alpha != 1) {
        bt_print_item(self, 0);
        bt_append_number(self->text, stop->colour.alpha);
    }
    bt_print(self, "]");
}

void bt_print_gradient(BtPrinter *self, const char *name, const BtGradient *gradient)
{
    bt_print_key(self, name);
    bt_print(self, "{");
    bt_print_flag(self, "radial", gradient->radial);
    bt_print_flag(self, "box-units", gradient->box_units);
    bt_print_key(self, "start");
    bt_print_vector(self, gradient->start);
    bt_print_key(self, "end");
    bt_print_vector(self, gradient->end);
    if (gradient->radial) {
        bt_print_number(self, "start-radius", gradient->start_radius, 0);
        bt_print_number(self, "end-radius", gradient->end_radius, 0);
    }
    bt_print_matrix(self, gradient->transform);
    bt_print_string(self, "spread", bt_spread_names[gradient->spread], "pad");
    bt_print_key(self, "stops");
    bt_print(self, "[");
    for (int i = 0; i < gradient->n_stops; i++)
        print_stop(self, &gradient->stops[i]);
    bt_print(self, "]}");
}

static void print_picture(BtPrinter *self, const BtPicture *picture)
{
    bt_print_box(self, picture->frame);
    bt_print_string(self, "aspect", picture->aspect, NULL);
    bt_print_flag(self, "pixelated", picture->pixelated);
    bt_print_string(self, "link", picture->link, NULL);
    if (picture->image) {
        bt_print_key(self, "data");
        bt_print_base64(self, picture->image->bytes);
    }
}

void bt_print_content(BtPrinter *self, const BtProps *props)
{
    if (props->markup) {
        bt_append_json_string(self->text, props->markup->text);
        return;
    }
    bt_print(self, "{");
    if (props->text)
        bt_print_text(self, props);
    else
        print_picture(self, props->picture);
    bt_print(self, "}");
}

void bt_print_source(BtPrinter *self, GBytes *source)
{
    size_t size;
    const char *bytes = g_bytes_get_data(source, &size);
    bt_print_key_at(self, 1, "source");
    if (size == 0 || g_utf8_validate_len(bytes, size, NULL)) {
        g_autofree char *text = g_strndup(size ? bytes : "", size);
        bt_append_json_string(self->text, text);
        return;
    }
    bt_print(self, "{");
    bt_print_key(self, "base64");
    bt_print_base64(self, source);
    bt_print(self, "}");
}
