/* Each of DXF's layers becomes a layer, each inserted block a group, and each joined curve a shape.
 */
#include "doc/transform.h"
#include "io/dxf/colours.h"
#include "io/dxf/entities.h"
#include "io/input.h"
#include "ops/edit/join.h"

#include <glib/gi18n.h>

#define MAX_BLOCK_DEPTH 32
/* Tags that are looked at, with those of a block counted each time that it is inserted. */
#define MAX_WORK 60000000
#define MAX_NAMED_OMISSIONS 12
/* Millimetres. */
#define JOIN_TOLERANCE 0.002
#define DEFAULT_WEIGHT 0.25
#define MARGIN_SHARE 0.04

/* Special colours, weights and flags. */
enum {
    BY_BLOCK = 0,
    BY_LAYER = 256,
    WEIGHT_BY_LAYER = -1,
    WEIGHT_BY_BLOCK = -2,
    FROZEN = 1,
    LOCKED = 4
};

typedef struct {
    const BtInput *input;
    BtDxfFile file;
    const BtDxfRecord *end;
    GHashTable *layers, *blocks; /* their records, by name in upper case */
    GHashTable *copies;          /* how many groups one copy of a block makes, by its record */
    GTree *omissions;            /* counts, by name */
    BtDrawing *drawing;
    double millimetre; /* in page units */
    gint64 n_points, work;
    GError **error;
} Reader;

/* How entities are drawn, and what those of a block inherit. */
typedef struct {
    const char *layer;
    BtColour colour;
    double width;
} Look;

/* The curves that look alike in one list of entities, and so may be joined. */
typedef struct {
    Look look;
    GPtrArray *curves;
} Batch;

typedef struct {
    int group; /* BT_ROOT sorts the entities into layers */
    BtAffine map;
    Look inherited;
    int depth;
    GHashTable *batches, *layer_groups;
    GPtrArray *order; /* of the batches */
} Scope;

static const BtDxfRecord *find(GHashTable *table, const char *name)
{
    g_autofree char *key = g_ascii_strup(name, -1);
    return g_hash_table_lookup(table, key);
}

static void omit(const Reader *self, const char *what)
{
    if (g_tree_nnodes(self->omissions) < MAX_NAMED_OMISSIONS ||
        g_tree_lookup(self->omissions, what))
        g_tree_insert(self->omissions, (char *)what,
                      GINT_TO_POINTER(GPOINTER_TO_INT(g_tree_lookup(self->omissions, what)) + 1));
}

static BtColour colour_of(const BtDxfRecord *record, BtColour otherwise)
{
    int rgb = bt_dxf_whole(record, 420, G_MININT),
        index = (int)MIN(fabs(bt_dxf_real(record, 62, BY_LAYER)), BY_LAYER);
    if (rgb != G_MININT)
        return (BtColour){rgb >> 16 & 255, rgb >> 8 & 255, rgb & 255, 1};
    return index > BY_BLOCK && index < BY_LAYER ? bt_dxf_colour(index) : otherwise;
}

/* In a block, layer 0 stands for the layer that the block is inserted on. */
static Look look_of(const Reader *self, const Scope *scope, const BtDxfRecord *entity)
{
    const char *name = bt_dxf_text(entity, 8, "0");
    Look look = {g_str_equal(name, "0") ? scope->inherited.layer : name, BT_BLACK, 0};
    const BtDxfRecord *layer = find(self->layers, look.layer);
    int weight = bt_dxf_whole(entity, 370, WEIGHT_BY_LAYER);
    if (layer)
        look.colour = colour_of(layer, BT_BLACK);
    look.colour =
        colour_of(entity, bt_dxf_whole(entity, 62, BY_LAYER) == BY_BLOCK ? scope->inherited.colour
                                                                         : look.colour);
    weight = weight == WEIGHT_BY_LAYER && layer ? bt_dxf_whole(layer, 370, 0) : weight;
    look.width = weight == WEIGHT_BY_BLOCK ? scope->inherited.width
                                           : MAX(weight, 0) * self->millimetre / 100;
    if (bt_dxf_is(entity, "LWPOLYLINE") && bt_dxf_real(entity, 43, 0) > 0)
        look.width = bt_dxf_real(entity, 43, 0) * bt_affine_mean_scale(scope->map);
    return look;
}

static bool is_dashed(const Reader *self, const BtDxfRecord *entity, const char *layer_name)
{
    const char *type = bt_dxf_text(entity, 6, "BYLAYER");
    const BtDxfRecord *layer =
        g_ascii_strcasecmp(type, "BYLAYER") == 0 ? find(self->layers, layer_name) : NULL;
    type = layer ? bt_dxf_text(layer, 6, "") : type;
    return *type && g_ascii_strncasecmp(type, "BY", 2) != 0 &&
           g_ascii_strcasecmp(type, "CONTINUOUS") != 0;
}

static bool is_hidden(const BtDxfRecord *layer)
{
    return layer && (bt_dxf_whole(layer, 62, 1) < 0 || bt_dxf_whole(layer, 70, 0) & FROZEN);
}

static int add_group(const Reader *self, int parent, const char *name, const BtProps *props)
{
    BtNode *group = bt_node_new(BT_GROUP, props);
    g_autofree char *decoded = bt_dxf_decode(&self->file, name);
    bt_node_set_name(group, *decoded ? decoded : NULL);
    return bt_drawing_add(self->drawing, parent, group);
}

static int group_for(const Reader *self, const Scope *scope, const char *layer_name)
{
    if (scope->group != BT_ROOT)
        return scope->group;
    g_autofree char *key = g_ascii_strup(layer_name, -1);
    void *known;
    if (g_hash_table_lookup_extended(scope->layer_groups, key, NULL, &known))
        return GPOINTER_TO_INT(known);
    const BtDxfRecord *layer = find(self->layers, layer_name);
    BtProps props = bt_props_default();
    props.layer = true;
    props.hidden = is_hidden(layer);
    props.locked = layer && bt_dxf_whole(layer, 70, 0) & LOCKED;
    int id = add_group(self, BT_ROOT, layer_name, &props);
    g_hash_table_insert(scope->layer_groups, g_steal_pointer(&key), GINT_TO_POINTER(id));
    return id;
}

static GPtrArray *batch_for(const Scope *scope, Look look)
{
    g_autofree char *key = g_strdup_printf("%d %d %d %a %s", look.colour.r, look.colour.g,
                                           look.colour.b, look.width, look.layer);
    Batch *batch = g_hash_table_lookup(scope->batches, key);
    if (!batch) {
        batch = g_memdup2(&(Batch){look, bt_curves_new()}, sizeof *batch);
        g_hash_table_insert(scope->batches, g_steal_pointer(&key), batch);
        g_ptr_array_add(scope->order, batch);
    }
    return batch->curves;
}

static void free_batch(void *batch)
{
    g_ptr_array_unref(((Batch *)batch)->curves);
    g_free(batch);
}

static void add_shapes(const Reader *self, const Scope *scope, const Batch *batch)
{
    g_autoptr(GPtrArray) curves = bt_curves_join(batch->curves, JOIN_TOLERANCE * self->millimetre);
    BtProps props = bt_props_default();
    props.style.stroke = bt_paint_of(batch->look.colour);
    props.style.pen.width = batch->look.width;
    props.hidden = batch->look.layer != scope->inherited.layer && scope->group != BT_ROOT &&
                   is_hidden(find(self->layers, batch->look.layer));
    for (guint i = 0; i < curves->len; i++) {
        BtNode *shape = bt_shape_new(&props);
        bt_shape_add_curve(shape, bt_curve_ref(curves->pdata[i]));
        bt_drawing_add(self->drawing, group_for(self, scope, batch->look.layer), shape);
    }
}

static bool keeps_limits(Reader *self, const BtDxfRecord *entity)
{
    self->work += entity->end - entity->tags + 4;
    if (self->work > MAX_WORK)
        return bt_input_fail(
            self->input, entity->line, self->error,
            _("with its blocks inserted, the file is past the limit of 60,000,000 values"));
    return (bt_check_point_count(self->n_points, self->error) &&
            bt_check_part_count(bt_drawing_n_ids(self->drawing), self->error) &&
            bt_progress_report(self->input->options->progress, 0, self->error)) ||
           bt_input_locate(self->input, entity->line, self->error);
}

static bool read_entities(Reader *self, const BtDxfRecord *first, Scope scope);

static bool ends_entities(const Reader *self, const BtDxfRecord *record)
{
    return record >= self->end || bt_dxf_is(record, "ENDBLK") || bt_dxf_is(record, "ENDSEC") ||
           bt_dxf_is(record, "EOF");
}

/* The groups that an insert will make, up to G_MAXINT. Counting them first spares the memory
 * of a drawing that would only be refused. */
static int count_copies(Reader *self, const BtDxfRecord *insert, int depth)
{
    const BtDxfRecord *block = find(self->blocks, bt_dxf_text(insert, 2, ""));
    if (!block || depth == MAX_BLOCK_DEPTH || bt_dxf_whole(insert, 60, 0) ||
        bt_dxf_whole(insert, 67, 0))
        return 0;
    double each = GPOINTER_TO_INT(g_hash_table_lookup(self->copies, block));
    if (each == 0) {
        /* That is all that a block finds if it holds itself. */
        g_hash_table_insert(self->copies, (void *)block, GINT_TO_POINTER(1));
        each = 1;
        for (const BtDxfRecord *entity = block + 1; !ends_entities(self, entity); entity++)
            each += bt_dxf_is(entity, "INSERT") ? count_copies(self, entity, depth + 1) : 0;
        g_hash_table_insert(self->copies, (void *)block, GINT_TO_POINTER((int)MIN(each, G_MAXINT)));
    }
    return (int)MIN(each * (double)MAX(bt_dxf_whole(insert, 70, 1), 1) *
                        (double)MAX(bt_dxf_whole(insert, 71, 1), 1),
                    G_MAXINT);
}

static bool insert_block(Reader *self, const Scope *scope, const BtDxfRecord *insert, Look look)
{
    const char *name = bt_dxf_text(insert, 2, "");
    const BtDxfRecord *block = find(self->blocks, name);
    gint64 columns = MAX(bt_dxf_whole(insert, 70, 1), 1),
           count = columns * MAX(bt_dxf_whole(insert, 71, 1), 1);
    g_autofree char *excerpt = bt_excerpt(name);
    if (scope->depth == MAX_BLOCK_DEPTH)
        return bt_input_fail(self->input, insert->line, self->error,
                             _("block “%s” holds itself, or lies over 32 blocks deep"), excerpt);
    if (!block) {
        bt_input_warn(self->input, insert->line, _("block “%s” is not in the file"), excerpt);
        return true;
    }
    if (!bt_check_part_count((gint64)bt_drawing_n_ids(self->drawing) +
                                 count_copies(self, insert, scope->depth),
                             self->error))
        return bt_input_locate(self->input, insert->line, self->error);
    BtAffine scaled = bt_affine_then(
                 bt_affine_translate(bt_vec_scale(bt_dxf_point(block, 10), -1)),
                 bt_affine_scale(bt_dxf_real(insert, 41, 1), bt_dxf_real(insert, 42, 1))),
             placed = bt_affine_then(
                 bt_affine_then(bt_affine_rotate(bt_dxf_real(insert, 50, 0) * G_PI / 180),
                                bt_affine_translate(bt_dxf_point(insert, 10))),
                 bt_affine_then(bt_dxf_plane_of(insert), scope->map));
    for (gint64 i = 0; i < count; i++) {
        gint64 row = i / columns;
        BtVec shift = bt_vec((double)(i % columns) * bt_dxf_real(insert, 44, 0),
                             (double)row * bt_dxf_real(insert, 45, 0));
        Scope inner = {
            .group = add_group(self, group_for(self, scope, look.layer), name, NULL),
            .map = bt_affine_then(bt_affine_then(scaled, bt_affine_translate(shift)), placed),
            .inherited = look,
            .depth = scope->depth + 1};
        if (!keeps_limits(self, insert) || !read_entities(self, block + 1, inner))
            return false;
    }
    return true;
}

static bool read_entity(Reader *self, const Scope *scope, const BtDxfRecord *entity)
{
    if (bt_dxf_is(entity, "VERTEX") || bt_dxf_is(entity, "SEQEND") ||
        bt_dxf_is(entity, "VIEWPORT") || bt_dxf_whole(entity, 60, 0))
        return true;
    if (bt_dxf_whole(entity, 67, 0)) {
        omit(self, _("on paper layouts"));
        return true;
    }
    Look look = look_of(self, scope, entity);
    if (bt_dxf_is(entity, "INSERT"))
        return insert_block(self, scope, entity, look);
    g_auto(BtBuilder) builder;
    bt_builder_init(&builder, scope->map);
    if (!bt_dxf_add_entity(&builder, entity, self->end)) {
        omit(self, entity->type);
        return true;
    }
    if (is_dashed(self, entity, look.layer))
        omit(self, _("dash patterns"));
    const GPtrArray *curves = bt_builder_finish(&builder);
    for (guint i = 0; i < curves->len; i++)
        g_ptr_array_add(batch_for(scope, look), bt_curve_ref(curves->pdata[i]));
    self->n_points += builder.n_points;
    return true;
}

/* Up to the end of their block or section. */
static bool read_entities(Reader *self, const BtDxfRecord *first, Scope scope)
{
    g_autoptr(GHashTable) batches =
        g_hash_table_new_full(g_str_hash, g_str_equal, g_free, free_batch);
    g_autoptr(GHashTable) layer_groups =
        g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GPtrArray) order = g_ptr_array_new();
    scope.batches = batches;
    scope.layer_groups = layer_groups;
    scope.order = order;
    for (const BtDxfRecord *entity = first; !ends_entities(self, entity); entity++)
        if (!read_entity(self, &scope, entity) || !keeps_limits(self, entity))
            return false;
    for (guint i = 0; i < order->len; i++)
        add_shapes(self, &scope, order->pdata[i]);
    return true;
}

/* Gives the page's unit, and how many of it the file's is. */
static const BtUnit *choose_unit(const Reader *self, double *scale)
{
    static const struct {
        const char *name;
        double scale;
    } units[] = {[1] = {"in", 1},     [2] = {"in", 12},  [3] = {"in", 63360}, [4] = {"mm", 1},
                 [5] = {"cm", 1},     [6] = {"mm", 1e3}, [7] = {"mm", 1e6},   [8] = {"in", 1e-6},
                 [9] = {"in", 1e-3},  [10] = {"in", 36}, [11] = {"mm", 1e-7}, [12] = {"mm", 1e-6},
                 [13] = {"mm", 1e-3}, [14] = {"cm", 10}};
    const char *text = bt_dxf_variable(&self->file, "$INSUNITS");
    guint64 index = text ? g_ascii_strtoull(text, NULL, 10) : 0;
    if (index == 0 || index >= G_N_ELEMENTS(units)) {
        bt_input_warn(self->input, 0, _("the file gives no unit, and is read as millimetres"));
        index = 4;
    }
    *scale = units[index].scale;
    return bt_unit_find(units[index].name);
}

/* Gives the first of the drawing's own entities, or NULL. */
static const BtDxfRecord *index_records(Reader *self)
{
    const BtDxfRecord *entities = NULL;
    for (guint i = 0; i < self->file.records->len; i++) {
        const BtDxfRecord *record = &g_array_index(self->file.records, BtDxfRecord, i);
        GHashTable *table = bt_dxf_is(record, "LAYER")   ? self->layers
                            : bt_dxf_is(record, "BLOCK") ? self->blocks
                                                         : NULL;
        if (table)
            g_hash_table_insert(table, g_ascii_strup(bt_dxf_text(record, 2, ""), -1),
                                (void *)record);
        else if (bt_dxf_is(record, "SECTION") &&
                 g_ascii_strcasecmp(bt_dxf_text(record, 2, ""), "ENTITIES") == 0)
            entities = record + 1;
        self->end = record + 1;
    }
    return entities;
}

static gboolean append_omission(void *what, void *count, void *list)
{
    g_autofree char *excerpt = bt_excerpt(what);
    g_string_append_printf(list, "%s%d %s", ((GString *)list)->len ? ", " : "",
                           GPOINTER_TO_INT(count), excerpt);
    return FALSE;
}

/* A CAD drawing has no page, so it gets one around it. Lines without a weight must show at that
 * size. */
static void fit_page(const Reader *self)
{
    BtDrawing *drawing = self->drawing;
    bt_drawing_solve(drawing);
    BtBox box = bt_drawing_bounds(drawing, BT_ROOT);
    double size = bt_box_is_empty(box) ? 0 : bt_vec_magnitude(bt_box_size(box)),
           grain = pow(10, floor(log10(MAX(MARGIN_SHARE * size, 1e-4))));
    for (int id = 0; id < bt_drawing_n_ids(drawing); id++)
        if (bt_drawing_node(drawing, id)->kind == BT_SHAPE &&
            bt_drawing_node(drawing, id)->props.style.pen.width == 0)
            bt_node_edit_props(bt_drawing_edit_node(drawing, id))->style.pen.width =
                CLAMP(DEFAULT_WEIGHT * self->millimetre, size / 1500, size / 100);
    if (!(size > 0))
        return;
    box = bt_box_grow(box, MARGIN_SHARE * size);
    BtVec corner = bt_vec(grain * floor(box.x0 / grain), grain * floor(box.y0 / grain));
    drawing->page.width = grain * ceil((box.x1 - corner.x) / grain);
    drawing->page.height = grain * ceil((box.y1 - corner.y) / grain);
    bt_drawing_transform(drawing, BT_ROOT, bt_affine_translate(bt_vec_scale(corner, -1)));
}

static bool read_all(Reader *self)
{
    const BtDxfRecord *entities = index_records(self);
    g_autoptr(GString) list = g_string_new(NULL);
    double scale;
    if (!entities)
        return bt_input_fail(self->input, 0, self->error, _("the file has no ENTITIES section"));
    self->drawing->page.unit = choose_unit(self, &scale);
    self->millimetre = bt_unit_find("mm")->pixels / self->drawing->page.unit->pixels;
    if (!read_entities(self, entities,
                       (Scope){.group = BT_ROOT,
                               .map = bt_affine_scale(scale, -scale),
                               .inherited = {"0", BT_BLACK, 0}}))
        return false;
    if (!bt_drawing_check(self->drawing, self->error))
        return bt_input_locate(self->input, 0, self->error);
    fit_page(self);
    g_tree_foreach(self->omissions, append_omission, list);
    if (list->len > 0)
        bt_input_warn(self->input, 0, _("left out: %s"), list->str);
    return true;
}

BtDrawing *bt_dxf_read(const BtInput *input, GError **error)
{
    g_autoptr(BtDrawing) drawing = bt_drawing_new(NULL);
    g_autoptr(GHashTable) layers = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GHashTable) blocks = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GHashTable) copies = g_hash_table_new(NULL, NULL);
    g_autoptr(GTree) omissions = g_tree_new((GCompareFunc)g_strcmp0);
    Reader reader = {.input = input,
                     .layers = layers,
                     .blocks = blocks,
                     .copies = copies,
                     .omissions = omissions,
                     .drawing = drawing,
                     .error = error};
    bool fine = bt_dxf_file_init(&reader.file, input, error) && read_all(&reader);
    bt_dxf_file_clear(&reader.file);
    return fine ? g_steal_pointer(&drawing) : NULL;
}
