/* The unit of a file, from its header or from the notes of a garment pattern. */
#include "io/dxf/reader.h"

#include <glib/gi18n.h>

/* Values of $INSUNITS. */
enum {
    NO_UNIT = 0,
    INCHES = 1,
    MILLIMETRES = 4
};

/* In inches. */
#define SURVEY_FOOT (1200.0 / 3937 / 0.0254)

/* By $INSUNITS: the page's unit, and how many of it the file's is. */
static const struct {
    const char *name;
    double scale;
} units[] = {
    [1] = {"in", 1},
    [2] = {"in", 12},
    [3] = {"in", 63360},
    [4] = {"mm", 1},
    [5] = {"cm", 1},
    [6] = {"mm", 1e3},
    [7] = {"mm", 1e6},
    [8] = {"in", 1e-6},
    [9] = {"in", 1e-3},
    [10] = {"in", 36},
    [11] = {"mm", 1e-7},
    [12] = {"mm", 1e-6},
    [13] = {"mm", 1e-3},
    [14] = {"cm", 10},
    [15] = {"mm", 1e4},
    [16] = {"mm", 1e5},
    [17] = {"mm", 1e12},
    [18] = {"mm", 1.495978707e14},        /* the astronomical unit */
    [19] = {"mm", 9.4607304725808e18},    /* the light year */
    [20] = {"mm", 3.0856775814913673e19}, /* the parsec */
    [21] = {"in", SURVEY_FOOT},
    [22] = {"in", SURVEY_FOOT / 12},
    [23] = {"in", SURVEY_FOOT * 3},
    [24] = {"in", SURVEY_FOOT * 5280},
};

/* The value of a note such as "Units: METRIC" in upper case, or NULL if it has another key. */
static char *note_value(const BtDxfRecord *record, const char *key)
{
    const char *text = bt_dxf_is(record, "TEXT") ? bt_dxf_text(record, 1, "") : "";
    text += strspn(text, " ");
    if (g_ascii_strncasecmp(text, key, strlen(key)) != 0)
        return NULL;
    text += strlen(key);
    text += strspn(text, " ");
    return *text == ':' ? g_strstrip(g_ascii_strup(text + 1, -1)) : NULL;
}

/* AAMA and ASTM patterns say in texts what their unit is, and name their style and their pieces in
 * texts on layer 1. */
static int read_notes(const BtDxfReader *self, bool *named)
{
    int unit = NO_UNIT;
    *named = false;
    for (guint i = 0; i < self->file.records->len; i++) {
        const BtDxfRecord *record = &g_array_index(self->file.records, BtDxfRecord, i);
        g_autofree char *value = note_value(record, "Units"),
                        *style = note_value(record, "Style Name"),
                        *piece = note_value(record, "Piece Name");
        *named |= (style || piece) && g_str_equal(bt_dxf_text(record, 8, ""), "1");
        if (g_strcmp0(value, "ENGLISH") == 0)
            unit = INCHES;
        else if (g_strcmp0(value, "METRIC") == 0)
            unit = MILLIMETRES;
    }
    return unit;
}

static double number_in_header(const BtDxfReader *self, const char *name)
{
    const char *text = bt_dxf_variable(&self->file, name);
    return text ? g_ascii_strtod(text, NULL) : 0;
}

void bt_dxf_choose_unit(BtDxfReader *self)
{
    double given = number_in_header(self, "$INSUNITS"),
           line_scale = number_in_header(self, "$LTSCALE");
    bool named;
    int index = given > 0 && given < (int)G_N_ELEMENTS(units) ? (int)given : NO_UNIT,
        noted = read_notes(self, &named);
    if (noted != NO_UNIT && (named || index == NO_UNIT))
        index = noted;
    self->garment = named;
    self->unit_guessed = index == NO_UNIT;
    if (self->unit_guessed) {
        bt_input_warn(self->input, 0, _("the file gives no unit, and is read as millimetres"));
        index = MILLIMETRES;
    }
    self->unit = bt_unit_find(units[index].name);
    self->scale = units[index].scale;
    self->millimetre = bt_unit_find("mm")->pixels / self->unit->pixels;
    self->line_scale = self->scale * (line_scale > 0 ? line_scale : 1);
}
