#include "io/dxf/sections.h"

/* The view that a program opens with leaves this much room round the drawing. */
#define VIEW_MARGIN 1.1

static const char *const spaces[] = {"*Model_Space", "*Paper_Space"};

static void write_header(BtDxf *self, const BtDxfHead *head)
{
    bt_dxf_begin_section(self, "HEADER");
    bt_dxf_tag(self, 9, "$ACADVER");
    bt_dxf_tag(self, 1, head->version);
    bt_dxf_tag(self, 9, "$DWGCODEPAGE");
    bt_dxf_tag(self, 3, "ANSI_1252");
    bt_dxf_tag(self, 9, "$HANDSEED");
    bt_dxf_handle(self, 5, self->next_handle);
    bt_dxf_tag(self, 9, "$INSUNITS");
    bt_dxf_number(self, 70, head->unit);
    bt_dxf_tag(self, 9, "$MEASUREMENT");
    bt_dxf_number(self, 70, head->unit != 1);
    bt_dxf_tag(self, 9, "$EXTMIN");
    bt_dxf_place(self, 10, bt_vec(0, 0), true);
    bt_dxf_tag(self, 9, "$EXTMAX");
    bt_dxf_place(self, 10, head->size, true);
    bt_dxf_tag(self, 0, "ENDSEC");
}

/* The kinds of object in the file that are not built into the format. */
static void write_classes(BtDxf *self, const BtDxfHead *head)
{
    static const char *const classes[][2] = {{"ACDBDICTIONARYWDFLT", "AcDbDictionaryWithDefault"},
                                             {"ACDBPLACEHOLDER", "AcDbPlaceHolder"}};
    bt_dxf_begin_section(self, "CLASSES");
    for (guint i = 0; i < G_N_ELEMENTS(classes); i++) {
        bt_dxf_tag(self, 0, "CLASS");
        bt_dxf_tag(self, 1, classes[i][0]);
        bt_dxf_tag(self, 2, classes[i][1]);
        bt_dxf_tag(self, 3, "ObjectDBX Classes");
        bt_dxf_number(self, 90, 0);
        if (!g_str_equal(head->version, "AC1015"))
            bt_dxf_number(self, 91, 1);
        bt_dxf_number(self, 280, 0);
        bt_dxf_number(self, 281, 0);
    }
    bt_dxf_tag(self, 0, "ENDSEC");
}

typedef struct {
    const char *name, *subclass;
    unsigned handle;
} Table;

static Table begin_table(BtDxf *self, const char *name, const char *subclass, unsigned count)
{
    Table table = {name, subclass, self->next_handle++};
    bt_dxf_tag(self, 0, "TABLE");
    bt_dxf_tag(self, 2, name);
    bt_dxf_handle(self, 5, table.handle);
    bt_dxf_handle(self, 330, 0);
    bt_dxf_tag(self, 100, "AcDbSymbolTable");
    bt_dxf_number(self, 70, count);
    if (g_str_equal(name, "DIMSTYLE"))
        bt_dxf_tag(self, 100, "AcDbDimStyleTable");
    return table;
}

static void begin_entry(BtDxf *self, const Table *table, const char *name, unsigned own)
{
    bt_dxf_record(self, table->name, own, table->handle, "AcDbSymbolTableRecord");
    bt_dxf_tag(self, 100, table->subclass);
    bt_dxf_tag(self, 2, name);
}

/* `details` holds the tags that follow each entry's name. */
static void write_table(BtDxf *self, const char *name, const char *subclass,
                        const char *const *entries, const char *details)
{
    Table table = begin_table(self, name, subclass, g_strv_length((char **)entries));
    for (; *entries; entries++) {
        begin_entry(self, &table, *entries, 0);
        g_string_append(self->text, details);
    }
    bt_dxf_tag(self, 0, "ENDTAB");
}

static void write_viewport(BtDxf *self, BtVec size)
{
    Table table = begin_table(self, "VPORT", "AcDbViewportTableRecord", 1);
    begin_entry(self, &table, "*Active", 0);
    bt_dxf_number(self, 70, 0);
    bt_dxf_place(self, 10, bt_vec(0, 0), false);
    bt_dxf_place(self, 11, bt_vec(1, 1), false);
    bt_dxf_place(self, 12, bt_vec_scale(size, 0.5), false);
    bt_dxf_place(self, 16, bt_vec(0, 0), false);
    bt_dxf_number(self, 36, 1);
    bt_dxf_place(self, 17, bt_vec(0, 0), true);
    bt_dxf_number(self, 40, VIEW_MARGIN * size.y);
    bt_dxf_number(self, 41, size.x / size.y);
    bt_dxf_tag(self, 0, "ENDTAB");
}

static void write_layers(BtDxf *self, const GPtrArray *layers)
{
    Table table = begin_table(self, "LAYER", "AcDbLayerTableRecord", layers->len);
    for (guint i = 0; i < layers->len; i++) {
        const BtDxfLayer *layer = layers->pdata[i];
        begin_entry(self, &table, layer->name, 0);
        bt_dxf_number(self, 70, 0);
        bt_dxf_number(self, 62, layer->colour);
        bt_dxf_tag(self, 6, "Continuous");
        bt_dxf_handle(self, 390, BT_DXF_PLOT_STYLE);
    }
    bt_dxf_tag(self, 0, "ENDTAB");
}

static void write_tables(BtDxf *self, const BtDxfHead *head)
{
    const char *const none[] = {NULL}, *const standard[] = {"Standard", NULL};
    bt_dxf_begin_section(self, "TABLES");
    write_viewport(self, head->size);
    write_table(self, "LTYPE", "AcDbLinetypeTableRecord",
                (const char *[]){"ByBlock", "ByLayer", "Continuous", NULL},
                " 70\n0\n  3\n\n 72\n65\n 73\n0\n 40\n0\n");
    write_layers(self, head->layers);
    write_table(self, "STYLE", "AcDbTextStyleTableRecord", standard,
                " 70\n0\n 40\n0\n 41\n1\n 50\n0\n 71\n0\n 42\n2.5\n  3\ntxt\n  4\n\n");
    write_table(self, "VIEW", NULL, none, NULL);
    write_table(self, "UCS", NULL, none, NULL);
    write_table(self, "APPID", "AcDbRegAppTableRecord", (const char *[]){"ACAD", NULL}, " 70\n0\n");
    write_table(self, "DIMSTYLE", "AcDbDimStyleTableRecord", standard, " 70\n0\n");
    Table blocks = begin_table(self, "BLOCK_RECORD", "AcDbBlockTableRecord", G_N_ELEMENTS(spaces));
    for (unsigned i = 0; i < G_N_ELEMENTS(spaces); i++)
        begin_entry(self, &blocks, spaces[i], BT_DXF_MODEL_SPACE + i);
    bt_dxf_tag(self, 0, "ENDTAB");
    bt_dxf_tag(self, 0, "ENDSEC");
}

static void write_blocks(BtDxf *self)
{
    bt_dxf_begin_section(self, "BLOCKS");
    for (unsigned i = 0; i < G_N_ELEMENTS(spaces); i++) {
        bt_dxf_record(self, "BLOCK", 0, BT_DXF_MODEL_SPACE + i, "AcDbEntity");
        bt_dxf_tag(self, 8, "0");
        bt_dxf_tag(self, 100, "AcDbBlockBegin");
        bt_dxf_tag(self, 2, spaces[i]);
        bt_dxf_number(self, 70, 0);
        bt_dxf_place(self, 10, bt_vec(0, 0), true);
        bt_dxf_tag(self, 3, spaces[i]);
        bt_dxf_tag(self, 1, "");
        bt_dxf_record(self, "ENDBLK", 0, BT_DXF_MODEL_SPACE + i, "AcDbEntity");
        bt_dxf_tag(self, 8, "0");
        bt_dxf_tag(self, 100, "AcDbBlockEnd");
    }
    bt_dxf_tag(self, 0, "ENDSEC");
}

/* The header gives the next free handle, so it is made last. */
void bt_dxf_write_head(BtDxf *self, const BtDxfHead *head)
{
    g_autoptr(GString) rest = g_string_new(NULL);
    BtDxf later = {rest, self->next_handle};
    write_classes(&later, head);
    write_tables(&later, head);
    write_blocks(&later);
    self->next_handle = later.next_handle;
    write_header(self, head);
    g_string_append_len(self->text, rest->str, (gssize)rest->len);
}

static void dictionary_entry(BtDxf *self, const char *name, unsigned target)
{
    bt_dxf_tag(self, 3, name);
    bt_dxf_handle(self, 350, target);
}

void bt_dxf_write_tail(BtDxf *self)
{
    bt_dxf_begin_section(self, "OBJECTS");
    bt_dxf_record(self, "DICTIONARY", BT_DXF_ROOT_DICTIONARY, 0, "AcDbDictionary");
    dictionary_entry(self, "ACAD_GROUP", BT_DXF_GROUP_DICTIONARY);
    dictionary_entry(self, "ACAD_PLOTSTYLENAME", BT_DXF_PLOT_STYLES);
    bt_dxf_record(self, "DICTIONARY", BT_DXF_GROUP_DICTIONARY, BT_DXF_ROOT_DICTIONARY,
                  "AcDbDictionary");
    bt_dxf_record(self, "ACDBDICTIONARYWDFLT", BT_DXF_PLOT_STYLES, BT_DXF_ROOT_DICTIONARY,
                  "AcDbDictionary");
    dictionary_entry(self, "Normal", BT_DXF_PLOT_STYLE);
    bt_dxf_tag(self, 100, "AcDbDictionaryWithDefault");
    bt_dxf_handle(self, 340, BT_DXF_PLOT_STYLE);
    bt_dxf_record(self, "ACDBPLACEHOLDER", BT_DXF_PLOT_STYLE, BT_DXF_PLOT_STYLES, NULL);
    bt_dxf_tag(self, 0, "ENDSEC");
    bt_dxf_tag(self, 0, "EOF");
}
