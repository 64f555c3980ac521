/* Walks the entities, inserts their blocks, and keeps the limits. */
#include "curve/transform.h"
#include "io/dxf/entities.h"
#include "io/dxf/reader.h"

#include <glib/gi18n.h>

#define MAX_BLOCK_DEPTH 32
/* Tags that are looked at, with those of a block counted each time that it is inserted. */
#define MAX_WORK 60000000
/* What an entity costs besides its tags. */
#define ENTITY_COST 4

/* Flags of a block, and of the definition of an attribute. */
enum {
    EXTERNAL = 4,
    CONSTANT = 2
};

const BtDxfRecord *bt_dxf_find(GHashTable *table, const char *name)
{
    g_autofree char *key = g_ascii_strup(name, -1);
    return g_hash_table_lookup(table, key);
}

static void clear_item(void *data)
{
    BtDxfItem *item = data;
    g_clear_pointer(&item->curve, bt_curve_unref);
    g_clear_pointer(&item->node, bt_node_unref);
}

GArray *bt_dxf_items_new(void)
{
    GArray *items = g_array_new(FALSE, FALSE, sizeof(BtDxfItem));
    g_array_set_clear_func(items, clear_item);
    return items;
}

void bt_dxf_add_lines(BtDxfReader *self, const BtDxfScope *scope, const BtDxfLook *look,
                      const GPtrArray *curves)
{
    for (guint i = 0; i < curves->len; i++) {
        BtDxfItem item = {*look, scope->copy, .curve = bt_curve_ref(curves->pdata[i])};
        self->n_points += item.curve->n_points;
        g_array_append_val(self->items, item);
    }
}

void bt_dxf_add_node(BtDxfReader *self, const BtDxfScope *scope, const BtDxfLook *look,
                     BtNode *node)
{
    g_array_append_vals(self->items, &(BtDxfItem){*look, scope->copy, .node = node}, 1);
}

void bt_dxf_add_shape(BtDxfReader *self, const BtDxfScope *scope, const BtDxfLook *look,
                      const GPtrArray *curves, BtAffine map, bool filled)
{
    if (curves->len == 0 || !bt_affine_is_regular(map))
        return;
    BtProps props = filled ? bt_dxf_fill(look) : bt_dxf_stroke(self, look, 0);
    BtNode *shape = bt_shape_new(&props);
    for (guint i = 0; i < curves->len; i++) {
        BtCurve *curve = bt_curve_copy(curves->pdata[i]);
        bt_curve_transform(curve, map);
        self->n_points += curve->n_points;
        bt_shape_add_curve(shape, curve);
    }
    bt_dxf_add_node(self, scope, look, shape);
}

static bool keeps_limits(BtDxfReader *self, const BtDxfRecord *entity)
{
    self->work += ENTITY_COST + bt_dxf_cost(entity);
    if (self->work > MAX_WORK)
        return bt_input_fail(
            self->input, entity->line, self->error,
            _("with its blocks inserted, the file is past the limit of 60,000,000 values"));
    return (bt_check_point_count(self->n_points, self->error) &&
            bt_check_part_count(self->copies->len, self->error) &&
            bt_progress_report(self->input->options->progress, 0, self->error)) ||
           bt_input_locate(self->input, entity->line, self->error);
}

/* Blocks */

static bool read_entities(BtDxfReader *self, const BtDxfRecord *first, const BtDxfScope *scope);
static bool read_entity(BtDxfReader *self, const BtDxfScope *scope, const BtDxfRecord *entity);

static bool ends_entities(const BtDxfReader *self, const BtDxfRecord *record)
{
    return record >= self->end || bt_dxf_is(record, "ENDBLK") || bt_dxf_is(record, "ENDSEC") ||
           bt_dxf_is(record, "EOF");
}

/* The copies that an insert will make, up to G_MAXINT. Counting them first spares the memory
 * of a drawing that would only be refused. */
static int count_copies(BtDxfReader *self, const BtDxfRecord *insert, int depth)
{
    const BtDxfRecord *block = bt_dxf_find(self->blocks, bt_dxf_text(insert, 2, ""));
    if (!block || depth == MAX_BLOCK_DEPTH || bt_dxf_whole(insert, 60, 0) ||
        bt_dxf_whole(insert, 67, 0))
        return 0;
    double each = GPOINTER_TO_INT(g_hash_table_lookup(self->counts, block));
    if (each == 0) {
        /* That is all that a block finds if it holds itself. */
        g_hash_table_insert(self->counts, (void *)block, GINT_TO_POINTER(1));
        each = 1;
        for (const BtDxfRecord *entity = block + 1; !ends_entities(self, entity); entity++)
            each += bt_dxf_is(entity, "INSERT") ? count_copies(self, entity, depth + 1) : 0;
        g_hash_table_insert(self->counts, (void *)block, GINT_TO_POINTER((int)MIN(each, G_MAXINT)));
    }
    return (int)MIN(each * (double)MAX(bt_dxf_whole(insert, 70, 1), 1) *
                        (double)MAX(bt_dxf_whole(insert, 71, 1), 1),
                    G_MAXINT);
}

/* From a block to the scope of its insert, for the copy in a column and a row. A dimension's block
 * is drawn in the world's coordinates already, and a table's from its corner. */
static BtAffine placement_of(const BtDxfRecord *insert, const BtDxfRecord *block, BtVec cell)
{
    if (bt_dxf_is(insert, "ACAD_TABLE"))
        return bt_affine_then(
            bt_affine_rotate(bt_vec_angle(bt_vec(1, 0), bt_dxf_point(insert, 11))),
            bt_affine_translate(bt_dxf_point(insert, 10)));
    if (!bt_dxf_is(insert, "INSERT"))
        return bt_affine_translate(bt_dxf_point(insert, 12));
    const BtAffine steps[] = {
        bt_affine_scale(bt_dxf_real(insert, 41, 1), bt_dxf_real(insert, 42, 1)),
        bt_affine_translate(
            bt_vec(cell.x * bt_dxf_real(insert, 44, 0), cell.y * bt_dxf_real(insert, 45, 0))),
        bt_affine_rotate(bt_dxf_radians(insert, 50)), bt_affine_translate(bt_dxf_point(insert, 10)),
        bt_dxf_plane_of(insert)};
    BtAffine map = bt_affine_translate(bt_vec_scale(bt_dxf_point(block, 10), -1));
    for (guint i = 0; i < G_N_ELEMENTS(steps); i++)
        map = bt_affine_then(map, steps[i]);
    return map;
}

/* An insert's attributes follow it, and are placed as it is, not as its block is. */
static bool read_attributes(BtDxfReader *self, const BtDxfRecord *insert, BtDxfScope scope,
                            BtAffine map)
{
    scope.map = map;
    for (const BtDxfRecord *each = insert + 1; each < self->end && bt_dxf_is(each, "ATTRIB");
         each++)
        if (!read_entity(self, &scope, each) || !keeps_limits(self, each))
            return false;
    return true;
}

static bool insert_copies(BtDxfReader *self, const BtDxfScope *scope, const BtDxfRecord *insert,
                          const BtDxfRecord *block, const BtDxfLook *look)
{
    bool plain = bt_dxf_is(insert, "INSERT");
    int columns = plain ? MAX(bt_dxf_whole(insert, 70, 1), 1) : 1,
        rows = plain ? MAX(bt_dxf_whole(insert, 71, 1), 1) : 1;
    BtDxfCopy copy = {bt_dxf_text(insert, 2, ""), look->layer, scope->copy, BT_NO_NODE};
    BtDxfScope inner = {.depth = scope->depth + 1,
                        .inherited = *look,
                        .frozen = scope->frozen || look->layer->frozen};
    inner.inherited.role = plain ? scope->inherited.role : BT_DXF_ANNOTATION;
    for (int row = 0; row < rows; row++)
        for (int column = 0; column < columns; column++) {
            inner.copy = (int)self->copies->len;
            inner.map =
                bt_affine_then(placement_of(insert, block, bt_vec(column, row)), scope->map);
            g_array_append_val(self->copies, copy);
            self->work += bt_dxf_cost(block);
            if (!keeps_limits(self, insert) || !read_entities(self, block + 1, &inner))
                return false;
        }
    return read_attributes(self, insert, inner, scope->map);
}

static bool insert_block(BtDxfReader *self, const BtDxfScope *scope, const BtDxfRecord *insert,
                         const BtDxfLook *look)
{
    const char *name = bt_dxf_text(insert, 2, "");
    const BtDxfRecord *block = bt_dxf_find(self->blocks, name);
    bool plain = bt_dxf_is(insert, "INSERT");
    g_autofree char *excerpt = bt_excerpt(name);
    if (scope->depth == MAX_BLOCK_DEPTH)
        return bt_input_fail(self->input, insert->line, self->error,
                             _("block “%s” holds itself, or lies over 32 blocks deep"), excerpt);
    if (!block && plain)
        bt_input_warn(self->input, insert->line, _("block “%s” is not in the file"), excerpt);
    else if (!block)
        bt_dxf_omit(self, insert->type);
    else if (bt_dxf_whole(block, 70, 0) & EXTERNAL)
        bt_dxf_omit(self, BT_DXF_LOST_REFERENCE);
    if (block && plain &&
        !bt_check_part_count((gint64)self->copies->len + count_copies(self, insert, scope->depth),
                             self->error))
        return bt_input_locate(self->input, insert->line, self->error);
    return !block || insert_copies(self, scope, insert, block, look);
}

/* Entities */

static bool read_curve(BtDxfReader *self, const BtDxfScope *scope, const BtDxfRecord *entity,
                       const BtDxfLook *look)
{
    g_auto(BtBuilder) builder;
    bt_builder_init(&builder, scope->map);
    if (!bt_dxf_add_entity(&builder, entity))
        return false;
    bt_dxf_add_lines(self, scope, look, bt_builder_finish(&builder));
    return true;
}

/* A garment's notch is a point on layer 4, with its depth for a height and with an angle. The
 * points that only define a dimension, or say which vertices of a piece are corners, draw nothing.
 */
static bool read_point(BtDxfReader *self, const BtDxfScope *scope, const BtDxfRecord *entity,
                       const BtDxfLook *look)
{
    const char *layer = look->layer->name;
    if (!self->garment || !g_str_equal(layer, "4") || bt_dxf_real(entity, 30, 0) == 0)
        return g_ascii_strcasecmp(layer, "DEFPOINTS") == 0 ||
               (self->garment && (g_str_equal(layer, "2") || g_str_equal(layer, "3")));
    g_auto(BtBuilder) builder;
    bt_builder_init(&builder, scope->map);
    bt_builder_move(&builder, bt_dxf_point(entity, 10));
    bt_builder_line(
        &builder, bt_vec_add(builder.current,
                             bt_vec_polar(bt_dxf_real(entity, 30, 0), bt_dxf_radians(entity, 50))));
    bt_dxf_add_lines(self, scope, look, bt_builder_finish(&builder));
    return true;
}

/* In a block, an attribute that is not constant gives way to the insert's own. */
static bool read_definition(BtDxfReader *self, const BtDxfScope *scope, const BtDxfRecord *entity,
                            const BtDxfLook *look)
{
    return (scope->depth > 0 && !(bt_dxf_whole(entity, 70, 0) & CONSTANT)) ||
           bt_dxf_read_text(self, scope, entity, look);
}

static const struct {
    const char *type;
    bool (*read)(BtDxfReader *self, const BtDxfScope *scope, const BtDxfRecord *entity,
                 const BtDxfLook *look);
} kinds[] = {{"LWPOLYLINE", bt_dxf_read_polyline}, {"POLYLINE", bt_dxf_read_polyline},
             {"SOLID", bt_dxf_read_solid},         {"TRACE", bt_dxf_read_solid},
             {"HATCH", bt_dxf_read_hatch},         {"TEXT", bt_dxf_read_text},
             {"ATTRIB", bt_dxf_read_text},         {"ATTDEF", read_definition},
             {"MTEXT", bt_dxf_read_paragraphs},    {"POINT", read_point}};

static bool draws_a_block(const BtDxfRecord *entity)
{
    return bt_dxf_is(entity, "INSERT") || bt_dxf_is(entity, "ACAD_TABLE") ||
           bt_dxf_is(entity, "DIMENSION") || bt_dxf_is(entity, "ARC_DIMENSION") ||
           bt_dxf_is(entity, "LARGE_RADIAL_DIMENSION");
}

static bool read_entity(BtDxfReader *self, const BtDxfScope *scope, const BtDxfRecord *entity)
{
    if (bt_dxf_whole(entity, 60, 0))
        return true;
    if (bt_dxf_whole(entity, 67, 0)) {
        bt_dxf_omit(self, BT_DXF_LOST_LAYOUT);
        return true;
    }
    BtDxfLook look = bt_dxf_look_of(self, scope, entity);
    if (draws_a_block(entity))
        return insert_block(self, scope, entity, &look);
    guint kind = 0;
    while (kind < G_N_ELEMENTS(kinds) && !bt_dxf_is(entity, kinds[kind].type))
        kind++;
    if (!(kind < G_N_ELEMENTS(kinds) ? kinds[kind].read : read_curve)(self, scope, entity, &look))
        bt_dxf_omit(self, entity->type);
    return true;
}

/* Whether a record is read with the entity before it, or never draws anything. */
static bool is_passed_over(const BtDxfRecord *record)
{
    return bt_dxf_is(record, "VERTEX") || bt_dxf_is(record, "ATTRIB") ||
           bt_dxf_is(record, "SEQEND") || bt_dxf_is(record, "VIEWPORT");
}

/* Up to the end of their block or section. */
static bool read_entities(BtDxfReader *self, const BtDxfRecord *first, const BtDxfScope *scope)
{
    for (const BtDxfRecord *entity = first; !ends_entities(self, entity); entity++)
        if (!(is_passed_over(entity) || read_entity(self, scope, entity)) ||
            !keeps_limits(self, entity))
            return false;
    return true;
}

/* The file */

/* Gives the first of the drawing's own entities, or NULL. */
static const BtDxfRecord *index_records(BtDxfReader *self)
{
    const BtDxfRecord *entities = NULL;
    for (guint i = 0; i < self->file.records->len; i++) {
        const BtDxfRecord *record = &g_array_index(self->file.records, BtDxfRecord, i);
        GHashTable *table = bt_dxf_is(record, "LAYER")   ? self->layer_records
                            : bt_dxf_is(record, "BLOCK") ? self->blocks
                            : bt_dxf_is(record, "LTYPE") ? self->line_types
                            : bt_dxf_is(record, "STYLE") ? self->styles
                                                         : NULL;
        if (table)
            g_hash_table_insert(table, g_ascii_strup(bt_dxf_text(record, 2, ""), -1),
                                (void *)record);
        else if (bt_dxf_is(record, "SPATIAL_FILTER") && bt_dxf_whole(record, 71, 1))
            bt_dxf_omit(self, BT_DXF_LOST_CLIP);
        else if (bt_dxf_is(record, "SECTION") &&
                 g_ascii_strcasecmp(bt_dxf_text(record, 2, ""), "ENTITIES") == 0)
            entities = record + 1;
        self->end = record + 1;
    }
    return entities;
}

static BtDrawing *read_all(BtDxfReader *self)
{
    const BtDxfRecord *entities = index_records(self);
    double size;
    if (!entities) {
        bt_input_fail(self->input, 0, self->error, _("the file has no ENTITIES section"));
        return NULL;
    }
    bt_dxf_choose_unit(self);
    BtDxfScope scope = {.copy = BT_DXF_NO_COPY,
                        .map = bt_affine_scale(self->scale, -self->scale),
                        .inherited = {.layer = bt_dxf_layer(self, "0"), .colour = BT_BLACK}};
    if (!read_entities(self, entities, &scope) || !bt_dxf_gather(self, &size) ||
        !bt_dxf_make_parts(self, size))
        return NULL;
    bt_dxf_report_omissions(self);
    return bt_dxf_make_drawing(self);
}

static GHashTable *table_new(GDestroyNotify free_value)
{
    return g_hash_table_new_full(g_str_hash, g_str_equal, g_free, free_value);
}

BtDrawing *bt_dxf_read(const BtInput *input, GError **error)
{
    BtDxfReader reader = {.input = input,
                          .layer_records = table_new(NULL),
                          .blocks = table_new(NULL),
                          .line_types = table_new(NULL),
                          .styles = table_new(NULL),
                          .layers = table_new(bt_dxf_layer_free),
                          .fonts = table_new(g_free),
                          .counts = g_hash_table_new(NULL, NULL),
                          .omissions = g_tree_new((GCompareFunc)g_strcmp0),
                          .items = bt_dxf_items_new(),
                          .copies = g_array_new(FALSE, FALSE, sizeof(BtDxfCopy)),
                          .error = error};
    BtDrawing *drawing = bt_dxf_file_init(&reader.file, input, error) ? read_all(&reader) : NULL;
    GHashTable *tables[] = {reader.layer_records, reader.blocks, reader.line_types, reader.styles,
                            reader.layers,        reader.fonts,  reader.counts};
    for (guint i = 0; i < G_N_ELEMENTS(tables); i++)
        g_hash_table_unref(tables[i]);
    g_tree_unref(reader.omissions);
    g_array_unref(reader.items);
    g_array_unref(reader.copies);
    bt_dxf_file_clear(&reader.file);
    return drawing;
}
