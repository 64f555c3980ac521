/* Has Pango load and measure the font of a span. */
#include "render/text/layout.h"

G_LOCK_DEFINE_STATIC(fonts);

PangoContext *bt_lock_fonts(void)
{
    static PangoContext *context;
    G_LOCK(fonts);
    if (context)
        return context;
    g_autoptr(PangoFontMap) map = pango_cairo_font_map_new();
    cairo_font_options_t *options = cairo_font_options_create();
    cairo_font_options_set_hint_style(options, CAIRO_HINT_STYLE_NONE);
    cairo_font_options_set_hint_metrics(options, CAIRO_HINT_METRICS_OFF);
    context = pango_font_map_create_context(map);
    pango_cairo_context_set_font_options(context, options);
    pango_context_set_round_glyph_positions(context, FALSE);
    cairo_font_options_destroy(options);
    return context;
}

void bt_unlock_fonts(void)
{
    G_UNLOCK(fonts);
}

static int compare_names(const void *a, const void *b)
{
    return g_utf8_collate(*(char *const *)a, *(char *const *)b);
}

char **bt_font_families(void)
{
    g_autofree PangoFontFamily **families = NULL;
    int count;
    pango_context_list_families(bt_lock_fonts(), &families, &count);
    char **names = g_new0(char *, count + 1);
    for (int i = 0; i < count; i++)
        names[i] = g_strdup(pango_font_family_get_name(families[i]));
    bt_unlock_fonts();
    qsort((void *)names, count, sizeof *names, compare_names);
    return names;
}

char *bt_font_drawn_family(const char *list)
{
    g_auto(BtFontChoice) choice = bt_font_choose(list);
    g_autoptr(PangoFontDescription) wanted = pango_font_description_new();
    pango_font_description_set_family(wanted, choice.families);
    pango_font_description_set_absolute_size(wanted, BT_EM * PANGO_SCALE);
    PangoFont *font = pango_context_load_font(bt_lock_fonts(), wanted);
    g_autoptr(PangoFontDescription) found = font ? pango_font_describe(font) : NULL;
    g_clear_object(&font);
    bt_unlock_fonts();
    return g_strdup(found ? pango_font_description_get_family(found) : "");
}

/* Pango's nine widths are steps of an eighth up to 125%, and then 150% and 200%. */
static PangoStretch nearest_stretch(double percentage)
{
    if (percentage > 137.5)
        return percentage > 175 ? PANGO_STRETCH_ULTRA_EXPANDED : PANGO_STRETCH_EXTRA_EXPANDED;
    return (PangoStretch)CLAMP(round((percentage - 50) / 12.5), 0, PANGO_STRETCH_EXPANDED);
}

/* CSS writes "wght" 650 where Pango and cairo want wght=650. */
static void set_variations(PangoFontDescription *font, const char *settings)
{
    g_auto(GStrv) words = g_strsplit_set(settings, " \t\n,\"'=", -1);
    g_autoptr(GString) axes = g_string_new(NULL);
    int count = 0;
    for (char **word = words; *word; word++)
        if (**word)
            g_string_append_printf(axes, "%s%s", count++ % 2 ? "=" : axes->len ? "," : "", *word);
    if (count >= 2)
        pango_font_description_set_variations(font, axes->str);
}

/* What a face's name says counts wherever the text has only the initial value. */
const PangoFontDescription *bt_setter_font(BtSetter *self, int span)
{
    BtSpanState *state = &self->spans[self->spans[span].font_span];
    if (state->font)
        return state->font;
    const BtTextValue *values = state->values;
    g_auto(BtFontChoice) choice = bt_font_choose(values[BT_TEXT_FAMILY].string);
    double weight = values[BT_TEXT_WEIGHT].number, stretch = values[BT_TEXT_STRETCH].number;
    if (choice.weight && weight == bt_text_rows[BT_TEXT_WEIGHT].initial)
        weight = choice.weight;
    if (choice.stretch > 0 && stretch == bt_text_rows[BT_TEXT_STRETCH].initial)
        stretch = choice.stretch;
    PangoFontDescription *font = state->font = pango_font_description_new();
    pango_font_description_set_family(font, choice.families);
    pango_font_description_set_absolute_size(font, BT_EM * PANGO_SCALE);
    pango_font_description_set_weight(font, (PangoWeight)CLAMP(weight, 100, 1000));
    pango_font_description_set_stretch(font, nearest_stretch(stretch));
    if (choice.italic || values[BT_TEXT_ITALIC].number != 0)
        pango_font_description_set_style(font, PANGO_STYLE_ITALIC);
    if (values[BT_TEXT_SMALL_CAPS].number != 0)
        pango_font_description_set_variant(font, PANGO_VARIANT_SMALL_CAPS);
    set_variations(font, values[BT_TEXT_VARIATIONS].string);
    return font;
}

cairo_scaled_font_t *bt_scaled_font(PangoFont *font)
{
    return font ? pango_cairo_font_get_scaled_font(PANGO_CAIRO_FONT(font)) : NULL;
}

const BtFontMetrics *bt_setter_metrics(BtSetter *self, int span)
{
    BtSpanState *state = &self->spans[self->spans[span].font_span];
    if (state->measured)
        return &state->metrics;
    g_autoptr(PangoFont) font = pango_context_load_font(self->context, bt_setter_font(self, span));
    PangoFontMetrics *metrics = pango_font_get_metrics(font, NULL);
    double scale = state->values[BT_TEXT_SIZE].number / BT_EM, unit = scale / PANGO_SCALE;
    cairo_text_extents_t x = {0};
    if (bt_scaled_font(font))
        cairo_scaled_font_text_extents(bt_scaled_font(font), "x", &x);
    state->metrics =
        (BtFontMetrics){unit * pango_font_metrics_get_ascent(metrics),
                        unit * pango_font_metrics_get_descent(metrics),
                        -scale * x.y_bearing,
                        unit * pango_font_metrics_get_underline_position(metrics),
                        unit * pango_font_metrics_get_underline_thickness(metrics),
                        unit * pango_font_metrics_get_strikethrough_position(metrics),
                        unit * pango_font_metrics_get_strikethrough_thickness(metrics)};
    pango_font_metrics_unref(metrics);
    state->measured = true;
    return &state->metrics;
}
