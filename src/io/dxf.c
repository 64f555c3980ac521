/* DXF R2000, the oldest version with splines. Each curve is one cubic SPLINE, or one LWPOLYLINE if
 * it is all lines, on a layer named after its shape. y grows upward from the area's lower edge. */
#include "io/export.h"
#include "io/output.h"

#include <glib/gi18n.h>

#define MAX_LAYER_NAME 200

/* The fixed handles. Layers and entities are numbered from FIRST_FREE. */
enum {
    MODEL_SPACE = 0x20,
    PAPER_SPACE,
    ROOT_DICTIONARY,
    GROUP_DICTIONARY,
    PLOT_STYLES,
    PLOT_STYLE,
    FIRST_FREE = 0x100
};

typedef struct {
    GString *text;
    unsigned next_handle;
    BtAffine map;
    bool unicode;
    GPtrArray *layers;
    GHashTable *known; /* layer names are not case-sensitive: from the folded to the first seen */
} Writer;

static void tag(Writer *self, int code, const char *value)
{
    g_string_append_printf(self->text, "%3d\n%s\n", code, value);
}

static void number(Writer *self, int code, double value)
{
    g_string_append_printf(self->text, "%3d\n", code);
    bt_append_fixed(self->text, value, 10);
    g_string_append_c(self->text, '\n');
}

static void handle(Writer *self, int code, unsigned value)
{
    g_string_append_printf(self->text, "%3d\n%X\n", code, value);
}

static void place(Writer *self, BtVec p, bool with_z)
{
    number(self, 10, p.x);
    number(self, 20, p.y);
    if (with_z)
        number(self, 30, 0);
}

/* Starts a record. With `own` 0 it takes the next free handle. */
static void record(Writer *self, const char *type, unsigned own, unsigned owner,
                   const char *subclass)
{
    tag(self, 0, type);
    handle(self, 5, own ? own : self->next_handle++);
    handle(self, 330, owner);
    if (subclass)
        tag(self, 100, subclass);
}

/* R2000 is ASCII with \U+ escapes, and forbids these signs in a layer's name. */
static const char *layer_for(Writer *self, const char *name)
{
    GString *safe = g_string_new(NULL);
    for (const char *at = name ? name : ""; *at && safe->len < MAX_LAYER_NAME;
         at = g_utf8_next_char(at)) {
        gunichar c = g_utf8_get_char(at);
        if (c < 0x20 || c > 0xffff || (c < 0x80 && strchr("<>/\\\":;?*|,=`^\x7f", (int)c)))
            g_string_append_c(safe, '_');
        else
            g_string_append_unichar(safe, c);
    }
    g_autofree char *layer = g_strstrip(g_string_free(safe, FALSE));
    g_autofree char *folded = g_ascii_strdown(*layer ? layer : "0", -1);
    const char *known = g_hash_table_lookup(self->known, folded);
    if (known)
        return known;
    self->unicode |= !g_str_is_ascii(layer);
    char *added = g_strdup(*layer ? layer : "0");
    g_ptr_array_add(self->layers, added);
    g_hash_table_insert(self->known, g_steal_pointer(&folded), added);
    return added;
}

static void write_polyline(Writer *self, const BtContour *contour)
{
    guint count = contour->segments->len + !contour->closed;
    tag(self, 100, "AcDbPolyline");
    number(self, 90, count);
    number(self, 70, contour->closed);
    for (guint i = 0; i < count; i++)
        place(self,
              bt_affine_point(self->map,
                              i ? bt_contour_segment(contour, i - 1)->cubic.p[3] : contour->start),
              false);
}

/* Triple knots make a B-spline's control points those of the Béziers. */
static void write_spline(Writer *self, const BtContour *contour)
{
    enum {
        CLOSED = 1,
        PLANAR = 8
    };
    guint count = contour->segments->len;
    tag(self, 100, "AcDbSpline");
    for (int axis = 0; axis < 3; axis++)
        number(self, 210 + 10 * axis, axis == 2);
    number(self, 70, PLANAR | (contour->closed ? CLOSED : 0));
    number(self, 71, 3);
    number(self, 72, 3 * count + 5);
    number(self, 73, 3 * count + 1);
    number(self, 74, 0);
    for (guint i = 0; i <= count; i++)
        for (int repeat = i == 0 || i == count ? 4 : 3; repeat > 0; repeat--)
            number(self, 40, i);
    place(self, bt_affine_point(self->map, contour->start), true);
    for (guint i = 0; i < count; i++)
        for (int k = 1; k <= 3; k++)
            place(self, bt_affine_point(self->map, bt_contour_segment(contour, i)->cubic.p[k]),
                  true);
}

static void write_contours(Writer *self, const GArray *contours, const char *layer)
{
    for (guint i = 0; contours && i < contours->len; i++) {
        const BtContour *contour = &g_array_index(contours, BtContour, i);
        bool curved = false;
        for (guint k = 0; k < contour->segments->len; k++)
            curved |= !bt_contour_segment(contour, k)->line;
        if (contour->segments->len == 0)
            continue;
        record(self, curved ? "SPLINE" : "LWPOLYLINE", 0, MODEL_SPACE, "AcDbEntity");
        tag(self, 8, layer);
        (curved ? write_spline : write_polyline)(self, contour);
    }
}

static void write_shape(const BtExported *exported, void *data)
{
    const char *layer = layer_for(data, exported->shape->props.name);
    if (!exported->outline || exported->shape->props.style.fill.on)
        write_contours(data, exported->contours, layer);
    write_contours(data, exported->outline, layer);
}

static void begin_section(Writer *self, const char *name)
{
    tag(self, 0, "SECTION");
    tag(self, 2, name);
}

/* `details` holds the tags that follow each entry's name. */
static void write_table(Writer *self, const char *name, const char *subclass,
                        const char *const *entries, const char *details)
{
    unsigned table = self->next_handle++, count = g_strv_length((char **)entries);
    tag(self, 0, "TABLE");
    tag(self, 2, name);
    handle(self, 5, table);
    handle(self, 330, 0);
    tag(self, 100, "AcDbSymbolTable");
    number(self, 70, count);
    if (g_str_equal(name, "DIMSTYLE"))
        tag(self, 100, "AcDbDimStyleTable");
    for (unsigned i = 0; i < count; i++) {
        record(self, name, g_str_equal(name, "BLOCK_RECORD") ? MODEL_SPACE + i : 0, table,
               "AcDbSymbolTableRecord");
        tag(self, 100, subclass);
        tag(self, 2, entries[i]);
        g_string_append(self->text, details);
    }
    tag(self, 0, "ENDTAB");
}

static const char *const spaces[] = {"*Model_Space", "*Paper_Space", NULL};

static void write_tables(Writer *self)
{
    const char *const none[] = {NULL};
    g_autofree char *layer =
        g_strdup_printf(" 70\n0\n 62\n7\n  6\nContinuous\n390\n%X\n", PLOT_STYLE);
    g_ptr_array_add(self->layers, NULL);
    begin_section(self, "TABLES");
    write_table(self, "VPORT", NULL, none, NULL);
    write_table(self, "LTYPE", "AcDbLinetypeTableRecord",
                (const char *[]){"ByBlock", "ByLayer", "Continuous", NULL},
                " 70\n0\n  3\n\n 72\n65\n 73\n0\n 40\n0\n");
    write_table(self, "LAYER", "AcDbLayerTableRecord", (const char *const *)self->layers->pdata,
                layer);
    write_table(self, "STYLE", "AcDbTextStyleTableRecord", (const char *[]){"Standard", NULL},
                " 70\n0\n 40\n0\n 41\n1\n 50\n0\n 71\n0\n 42\n2.5\n  3\ntxt\n  4\n\n");
    write_table(self, "VIEW", NULL, none, NULL);
    write_table(self, "UCS", NULL, none, NULL);
    write_table(self, "APPID", "AcDbRegAppTableRecord", (const char *[]){"ACAD", NULL}, " 70\n0\n");
    write_table(self, "DIMSTYLE", NULL, none, NULL);
    write_table(self, "BLOCK_RECORD", "AcDbBlockTableRecord", spaces, "");
    tag(self, 0, "ENDSEC");
}

static void write_blocks(Writer *self)
{
    begin_section(self, "BLOCKS");
    for (unsigned i = 0; spaces[i]; i++) {
        record(self, "BLOCK", 0, MODEL_SPACE + i, "AcDbEntity");
        tag(self, 8, "0");
        tag(self, 100, "AcDbBlockBegin");
        tag(self, 2, spaces[i]);
        number(self, 70, 0);
        place(self, bt_vec(0, 0), true);
        tag(self, 3, spaces[i]);
        tag(self, 1, "");
        record(self, "ENDBLK", 0, MODEL_SPACE + i, "AcDbEntity");
        tag(self, 8, "0");
        tag(self, 100, "AcDbBlockEnd");
    }
    tag(self, 0, "ENDSEC");
}

static void dictionary_entry(Writer *self, const char *name, unsigned target)
{
    tag(self, 3, name);
    handle(self, 350, target);
}

static void write_objects(Writer *self)
{
    begin_section(self, "OBJECTS");
    record(self, "DICTIONARY", ROOT_DICTIONARY, 0, "AcDbDictionary");
    dictionary_entry(self, "ACAD_GROUP", GROUP_DICTIONARY);
    dictionary_entry(self, "ACAD_PLOTSTYLENAME", PLOT_STYLES);
    record(self, "DICTIONARY", GROUP_DICTIONARY, ROOT_DICTIONARY, "AcDbDictionary");
    record(self, "ACDBDICTIONARYWDFLT", PLOT_STYLES, ROOT_DICTIONARY, "AcDbDictionary");
    dictionary_entry(self, "Normal", PLOT_STYLE);
    tag(self, 100, "AcDbDictionaryWithDefault");
    handle(self, 340, PLOT_STYLE);
    record(self, "ACDBPLACEHOLDER", PLOT_STYLE, PLOT_STYLES, NULL);
    tag(self, 0, "ENDSEC");
}

/* DXF's number for a unit. It has none for px and pt, which go out in millimetres. */
static int unit_code(const BtUnit *unit)
{
    return g_str_equal(unit->name, "in") ? 1 : g_str_equal(unit->name, "cm") ? 5 : 4;
}

static void write_header(Writer *self, int unit, BtVec size)
{
    begin_section(self, "HEADER");
    tag(self, 9, "$ACADVER");
    /* R2007 is the first version in UTF-8. */
    tag(self, 1, self->unicode ? "AC1021" : "AC1015");
    tag(self, 9, "$DWGCODEPAGE");
    tag(self, 3, "ANSI_1252");
    tag(self, 9, "$HANDSEED");
    handle(self, 5, self->next_handle);
    tag(self, 9, "$INSUNITS");
    number(self, 70, unit);
    tag(self, 9, "$MEASUREMENT");
    number(self, 70, unit != 1);
    tag(self, 9, "$EXTMIN");
    place(self, bt_vec(0, 0), true);
    tag(self, 9, "$EXTMAX");
    place(self, size, true);
    tag(self, 0, "ENDSEC");
}

/* The header and the tables tell of the entities, so the sections are made from last to first. */
static bool write_dxf(BtOutput *output, const BtDrawing *drawing, const BtWriteOptions *options,
                      GError **error)
{
    BtBox area = bt_export_area(drawing, options);
    int unit = unit_code(drawing->page.unit);
    double k = unit == 4 ? drawing->page.unit->pixels / bt_unit_find("mm")->pixels : 1;
    g_autoptr(GString) entities = g_string_new(NULL);
    g_autoptr(GString) tables = g_string_new(NULL);
    g_autoptr(GPtrArray) layers = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GHashTable) known = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    Writer writer = {.text = entities,
                     .next_handle = FIRST_FREE,
                     .map = {k, 0, 0, -k, -k * area.x0, k * area.y1},
                     .layers = layers,
                     .known = known};
    layer_for(&writer, "0");
    begin_section(&writer, "ENTITIES");
    if (!bt_export_shapes(drawing, options, write_shape, &writer, error))
        return false;
    tag(&writer, 0, "ENDSEC");
    write_objects(&writer);
    tag(&writer, 0, "EOF");
    writer.text = tables;
    write_tables(&writer);
    write_blocks(&writer);
    writer.text = output->buffer;
    write_header(&writer, unit, bt_vec_scale(bt_box_size(area), k));
    g_string_append_len(output->buffer, tables->str, (gssize)tables->len);
    g_string_append_len(output->buffer, entities->str, (gssize)entities->len);
    return true;
}

const BtFormat bt_format_dxf = {N_("DXF"), {"dxf"}, NULL, BT_FORMAT_FITTED, NULL, write_dxf};
