#include "io/batten/printer.h"

#include "io/batten/batten.h"
#include "render/svg/attributes.h"
#include "render/svg/path-data.h"

#define MAX_INDENT 24
/* A number this near to one of six decimals, as a share of its size, is that one. */
#define NOISE 2e-15

void bt_print_item(BtPrinter *self, int indent)
{
    int last = self->text->len ? self->text->str[self->text->len - 1] : '}';
    bool first = last == '{' || last == '[';
    if (!first)
        g_string_append_c(self->text, ',');
    if (self->compact || (first && !indent))
        return;
    g_string_append_c(self->text, indent ? '\n' : ' ');
    for (int i = 0; i < MIN(indent, MAX_INDENT); i++)
        g_string_append_c(self->text, ' ');
}

void bt_print_key_at(BtPrinter *self, int indent, const char *name)
{
    bt_print_item(self, indent);
    g_string_append_c(self->text, '"');
    g_string_append(self->text, name);
    g_string_append(self->text, self->compact ? "\":" : "\": ");
}

void bt_print_key(BtPrinter *self, const char *name)
{
    bt_print_key_at(self, 0, name);
}

void bt_print(BtPrinter *self, const char *literal)
{
    g_string_append(self->text, literal);
}

static void print_value(BtPrinter *self, double value, bool is_length)
{
    double tidy = round(value * 1e6) / 1e6;
    if (!self->compact)
        bt_append_number(self->text, value);
    else if (self->decimals == BT_EXACT)
        bt_append_number(
            self->text, fabs(value - tidy) <= NOISE * (fabs(value) + 8 * is_length) ? tidy : value);
    else if (is_length)
        bt_append_brief(self->text, value, self->decimals);
    else
        bt_append_rounded(self->text, value);
}

static void print_list(BtPrinter *self, const double *values, int count, bool are_lengths)
{
    bt_print(self, "[");
    for (int i = 0; i < count; i++) {
        bt_print_item(self, 0);
        print_value(self, values[i], are_lengths);
    }
    bt_print(self, "]");
}

void bt_print_numbers(BtPrinter *self, const double *values, int count)
{
    print_list(self, values, count, false);
}

void bt_print_vector(BtPrinter *self, BtVec v)
{
    print_list(self, (double[]){v.x, v.y}, 2, true);
}

void bt_print_base64(BtPrinter *self, GBytes *bytes)
{
    g_autofree char *encoded =
        g_base64_encode(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
    g_string_append_printf(self->text, "\"%s\"", encoded);
}

void bt_printer_drain(BtPrinter *self)
{
    size_t length = self->text->len;
    bt_output_drain(self->output);
    self->size += length - self->text->len;
}

void bt_print_number(BtPrinter *self, const char *name, double value, double unless)
{
    if (value == unless)
        return;
    bt_print_key(self, name);
    print_value(self, value, false);
}

void bt_print_length(BtPrinter *self, const char *name, double value)
{
    bt_print_key(self, name);
    print_value(self, value, true);
}

void bt_print_string(BtPrinter *self, const char *name, const char *value, const char *unless)
{
    if (g_strcmp0(value, unless) == 0)
        return;
    bt_print_key(self, name);
    bt_append_json_string(self->text, value);
}

void bt_print_flag(BtPrinter *self, const char *name, bool value)
{
    if (!value)
        return;
    bt_print_key(self, name);
    bt_print(self, "true");
}

void bt_print_box(BtPrinter *self, BtBox box)
{
    bt_print_key(self, "box");
    bt_print_numbers(self, (double[]){box.x0, box.y0, box.x1, box.y1}, 4);
}

void bt_print_matrix(BtPrinter *self, BtAffine m)
{
    if (bt_affine_equal(m, BT_AFFINE_IDENTITY))
        return;
    bt_print_key(self, "matrix");
    bt_print_numbers(self, (double[]){m.a, m.b, m.c, m.d, m.e, m.f}, 6);
}
