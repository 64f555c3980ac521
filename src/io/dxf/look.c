/* Layers, and the colour, weight and line type that an entity has by itself, by its layer or by its
 * block. */
#include "io/dxf/colours.h"
#include "io/dxf/reader.h"

/* Special colours, weights and flags. */
enum {
    BY_BLOCK = 0,
    BY_LAYER = 256,
    WEIGHT_BY_LAYER = -1,
    WEIGHT_BY_BLOCK = -2,
    FROZEN = 1,
    LOCKED = 4,
    OWN_TRANSPARENCY = 0x02000000
};

/* A line with more repeats of its pattern than this is solid, as it is in CAD programs. */
#define MAX_REPEATS 10000
/* Of the gap after it: the length of a dot, which needs one since dashes have square ends. */
#define DOT_SHARE 0.2
/* CAD programs cut the corners of a wide polyline only where they are this sharp. */
#define WIDE_MITER_LIMIT 8

static BtDxfHints hints_in(const char *name)
{
    static const struct {
        const char *words; /* between blanks; a plural's S is left off */
        BtDxfHints hint;
    } lists[] = {
        {" CUT CUTTING CUTLINE OUTER OUTSIDE PROFILE PART ", BT_DXF_SAYS_CUT},
        {" HOLE INNER INSIDE INTERIOR CUTOUT DRILL DRILLING SLOT POCKET ", BT_DXF_SAYS_HOLE},
        {" ENGRAVE ENGRAVED ENGRAVING GRAVUR GRAVURE ETCH ETCHING MARK MARKING SCRIBE RASTER PRINT "
         "SCORE SCORING BEND BENDING BENDLINE FOLD CREASE SEW SEAM STITCH NOTE ANNO "
         "ANNOTATION DIM DIMENSION CONSTRUCTION GUIDE CENTERLINE CENTRELINE HIDDEN DEFPOINT ",
         BT_DXF_SAYS_MARK},
        {" SHEET STOCK MATERIAL BED WORKAREA FRAME BORDER TITLE TITLEBLOCK PAGE PAPER ",
         BT_DXF_SAYS_SHEET}};
    g_autofree char *upper = g_ascii_strup(name, -1);
    g_auto(GStrv) words = g_strsplit(g_strcanon(upper, G_CSET_A_2_Z, ' '), " ", -1);
    BtDxfHints hints = 0;
    for (char **word = words; *word; word++) {
        int length = (int)strlen(*word);
        g_autofree char *whole = g_strdup_printf(" %s ", *word),
                        *singular =
                            g_strdup_printf(" %.*s ", length - g_str_has_suffix(*word, "S"), *word);
        for (guint i = 0; i < G_N_ELEMENTS(lists); i++)
            if (strstr(lists[i].words, whole) || strstr(lists[i].words, singular))
                hints |= lists[i].hint;
    }
    return hints & (BT_DXF_SAYS_CUT | BT_DXF_SAYS_HOLE)
               ? hints & (BT_DXF_SAYS_CUT | BT_DXF_SAYS_HOLE)
               : hints;
}

/* A garment's layers are numbered: 1 is a piece's edge, 11 its cutouts and 13 its drill holes. */
static BtDxfHints garment_hints(const char *name)
{
    if (g_str_equal(name, "1"))
        return BT_DXF_SAYS_CUT;
    return g_str_equal(name, "11") || g_str_equal(name, "13") ? BT_DXF_SAYS_HOLE : BT_DXF_SAYS_MARK;
}

static BtColour colour_of(const BtDxfRecord *record, BtColour otherwise)
{
    int rgb = bt_dxf_whole(record, 420, G_MININT),
        index = (int)MIN(fabs(bt_dxf_real(record, 62, BY_LAYER)), BY_LAYER);
    if (rgb != G_MININT)
        return (BtColour){rgb >> 16 & 255, rgb >> 8 & 255, rgb & 255, 1};
    return index > BY_BLOCK && index < BY_LAYER ? bt_dxf_colour(index) : otherwise;
}

BtDxfLayerState *bt_dxf_layer(BtDxfReader *self, const char *name)
{
    g_autofree char *key = g_ascii_strup(name, -1);
    BtDxfLayerState *layer = g_hash_table_lookup(self->layers, key);
    if (layer)
        return layer;
    const BtDxfRecord *found = g_hash_table_lookup(self->layer_records, key),
                      record = found ? *found : (BtDxfRecord){0};
    layer = g_new(BtDxfLayerState, 1);
    *layer = (BtDxfLayerState){.name = bt_dxf_decode(&self->file, name),
                               .colour = colour_of(&record, BT_BLACK),
                               .weight = bt_dxf_whole(&record, 370, 0),
                               .line_type = bt_dxf_text(&record, 6, ""),
                               .off = bt_dxf_whole(&record, 62, 1) < 0,
                               .frozen = bt_dxf_whole(&record, 70, 0) & FROZEN,
                               .locked = bt_dxf_whole(&record, 70, 0) & LOCKED,
                               .hints = self->garment ? garment_hints(name) : hints_in(name),
                               .group = BT_NO_NODE};
    g_hash_table_insert(self->layers, g_steal_pointer(&key), layer);
    return layer;
}

void bt_dxf_layer_free(void *layer)
{
    g_free(((BtDxfLayerState *)layer)->name);
    g_free(layer);
}

/* NULL for a line type without gaps. */
static const BtDxfRecord *find_line_type(BtDxfReader *self, const char *name)
{
    if (!*name || g_ascii_strcasecmp(name, "CONTINUOUS") == 0 ||
        g_ascii_strncasecmp(name, "BY", 2) == 0)
        return NULL;
    const BtDxfRecord *record = bt_dxf_find(self->line_types, name);
    if (!record) {
        bt_dxf_omit(self, BT_DXF_LOST_LINE_TYPE);
        return NULL;
    }
    self->work += bt_dxf_cost(record);
    for (const BtDxfTag *tag = record->tags; tag < record->end; tag++)
        if (tag->code == 49 && bt_dxf_value(tag) < 0)
            return record;
    return NULL;
}

static const BtDxfRecord *line_type_of(BtDxfReader *self, const BtDxfScope *scope,
                                       const BtDxfRecord *entity, const BtDxfLayerState *layer)
{
    const char *name = bt_dxf_text(entity, 6, "BYLAYER");
    if (g_ascii_strcasecmp(name, "BYBLOCK") == 0)
        return scope->inherited.line_type;
    return find_line_type(self, g_ascii_strcasecmp(name, "BYLAYER") == 0 ? layer->line_type : name);
}

/* In a block, layer 0 stands for the layer that the block is inserted on. Turning a layer off hides
 * only what is on it, but freezing it also hides all of the blocks that are inserted on it. */
BtDxfLook bt_dxf_look_of(BtDxfReader *self, const BtDxfScope *scope, const BtDxfRecord *entity)
{
    const char *name = bt_dxf_text(entity, 8, "0");
    BtDxfLayerState *layer =
        !*name || g_str_equal(name, "0") ? scope->inherited.layer : bt_dxf_layer(self, name);
    int weight = bt_dxf_whole(entity, 370, WEIGHT_BY_LAYER),
        transparency = bt_dxf_whole(entity, 440, 0);
    double line_scale = bt_dxf_real(entity, 48, 1);
    weight = weight == WEIGHT_BY_LAYER ? layer->weight : weight;
    BtDxfLook look = {.layer = layer,
                      .colour = colour_of(entity, bt_dxf_whole(entity, 62, BY_LAYER) == BY_BLOCK
                                                      ? scope->inherited.colour
                                                      : layer->colour),
                      .width = weight == WEIGHT_BY_BLOCK ? scope->inherited.width
                                                         : MAX(weight, 0) * self->millimetre / 100,
                      .line_type = line_type_of(self, scope, entity, layer),
                      .line_scale = self->line_scale * (line_scale > 0 ? line_scale : 1),
                      .hidden = scope->frozen || layer->off || layer->frozen};
    if (transparency & OWN_TRANSPARENCY)
        look.colour.alpha = (transparency & 255) / 255.0;
    if (look.line_type || scope->inherited.role == BT_DXF_ANNOTATION)
        look.role = BT_DXF_ANNOTATION;
    else if (look.hidden || layer->hints & BT_DXF_SAYS_MARK)
        look.role = BT_DXF_MARK;
    return look;
}

/* A line type lists dashes above 0, gaps below it, and dots as 0. A dash pattern alternates, and
 * starts with a dash. It gives false if the pattern is too long for that. */
static bool convert_dashes(BtDxfReader *self, const BtDxfLook *look, BtDashes *dashes)
{
    BtDxfRecord rest = *look->line_type, element;
    double lead = 0;
    bool symbols = false;
    while (bt_dxf_take_section(&rest, 49, &element)) {
        double length = bt_dxf_real(&element, 49, 0) * look->line_scale;
        bool is_gap = length < 0, goes_on = dashes->count % 2 == !is_gap;
        symbols |= bt_dxf_whole(&element, 74, 0) != 0;
        if (is_gap && dashes->count == 0)
            lead -= length;
        else if (goes_on)
            dashes->lengths[dashes->count - 1] += fabs(length);
        else if (dashes->count < BT_MAX_DASHES)
            dashes->lengths[dashes->count++] = fabs(length);
        else
            return false;
    }
    if (dashes->count == 0)
        return false;
    dashes->count += dashes->count % 2;
    dashes->lengths[dashes->count - 1] += lead;
    dashes->offset = lead > 0 ? bt_dashes_period(dashes) - lead : 0;
    for (int i = 0; i < dashes->count; i += 2)
        if (dashes->lengths[i] == 0) {
            dashes->lengths[i] = DOT_SHARE * dashes->lengths[i + 1];
            dashes->lengths[i + 1] -= dashes->lengths[i];
        }
    if (symbols)
        bt_dxf_omit(self, BT_DXF_LOST_SYMBOLS);
    return true;
}

BtProps bt_dxf_stroke(BtDxfReader *self, const BtDxfLook *look, double length)
{
    BtProps props = bt_props_default();
    BtPen *pen = &props.style.pen;
    BtDashes dashes = {0};
    props.style.stroke = bt_paint_of(look->colour);
    pen->width = look->width;
    if (look->wide)
        *pen = (BtPen){look->width, BT_CAP_BUTT, BT_JOIN_MITER, WIDE_MITER_LIMIT, {0}};
    if (!look->line_type)
        return props;
    if (convert_dashes(self, look, &dashes) && length < MAX_REPEATS * bt_dashes_period(&dashes) &&
        bt_dashes_period(&dashes) < BT_MAX_COORDINATE) {
        pen->dashes = dashes;
        pen->cap = BT_CAP_BUTT;
    } else {
        bt_dxf_omit(self, BT_DXF_LOST_LINE_TYPE);
    }
    return props;
}

BtProps bt_dxf_fill(const BtDxfLook *look)
{
    BtProps props = bt_props_default();
    props.style.stroke.on = false;
    props.style.fill = bt_paint_of(look->colour);
    return props;
}
