/* The structure of a .batten file: page, nodes, curves and points. */
#include "io/batten/batten.h"
#include "io/batten/old-source.h"
#include "io/batten/text.h"
#include "io/batten/values.h"

#include <glib/gi18n.h>

/* Unknown keys past this many are passed over without each getting a warning. */
#define MAX_UNKNOWN_KEYS 32
#define PROGRESS_STEP 4096

typedef struct {
    BtDrawing *drawing;
    BtLibrary library;
    BtNode *shape;
    int depth;
    BtCurve *curve;
    BtCurveSettings settings;
    const char *points_at; /* where the curve's list of points starts */
    double background_opacity;
    gint64 n_points, n_parts;
    GHashTable *unknown;
    bool has_page;
    int version;
} Reader;

static bool accept(BtJson *json, Reader *self, const char *key, BtKeyResult result)
{
    if (result == BT_KEY_UNKNOWN && g_hash_table_size(self->unknown) < MAX_UNKNOWN_KEYS &&
        g_hash_table_add(self->unknown, g_strdup(key)))
        bt_note_unknown_key(json->input, bt_json_line(json), key);
    return result != BT_KEY_BAD;
}

static bool count_point(BtJson *json, Reader *self)
{
    double done = (double)(json->at - json->text) / (double)(json->end - json->text);
    if (bt_check_point_count(++self->n_points, json->error) &&
        (self->n_points % PROGRESS_STEP ||
         bt_progress_report(json->input->options->progress, done, json->error)))
        return true;
    return bt_input_locate(json->input, bt_json_line(json), json->error);
}

/* A file on one line has no useful line numbers, so the point is also given by its count. */
static void name_point(BtJson *json, const Reader *self, int index)
{
    if (!json->error || !*json->error)
        return;
    GError *error = *json->error;
    char *message =
        g_strdup_printf(_("%s (shape %d, curve %d, point %d)"), error->message,
                        bt_drawing_n_ids(self->drawing), bt_shape_n_curves(self->shape), index + 1);
    g_free(error->message);
    error->message = message;
}

static bool read_point(BtJson *json, const char *unused, void *data)
{
    Reader *self = data;
    BtPoint point = bt_point(bt_vec(NAN, NAN));
    bool plain = bt_json_plain_place(json, &point.pos);
    g_autoptr(json_t) object = plain ? NULL : bt_json_value(json);
    if ((!plain && !object) || !count_point(json, self))
        return false;
    const char *key;
    json_t *value;
    bool fine = true;
    json_object_foreach (object, key, value)
        fine = fine && accept(json, self, key, bt_read_point_key(json, key, value, &point));
    if (fine && isnan(point.pos.x + point.pos.y))
        fine =
            bt_json_fail(json, _("a point needs both “x” and “y”, as in {\"x\": 10, \"y\": 20}"));
    if (fine)
        bt_curve_append(self->curve, point);
    else
        name_point(json, self, self->curve->n_points);
    bt_points_release(&point, 1);
    return fine;
}

static bool read_curve_member(BtJson *json, const char *key, void *data)
{
    Reader *self = data;
    if (g_str_equal(key, "points")) {
        self->points_at = json->at;
        return bt_json_array(json, key, read_point, self);
    }
    g_autoptr(json_t) value = bt_json_value(json);
    return value && accept(json, self, key, bt_read_curve_key(json, key, value, &self->settings));
}

static bool stop_at_point(BtJson *json, const char *unused, void *data)
{
    return bt_json_skip(json) && (*(int *)data)-- > 0;
}

static bool check_curve(BtJson *json, Reader *self)
{
    int point;
    if (bt_curve_check(self->curve, &point, json->error))
        return true;
    name_point(json, self, point);
    json->at = self->points_at;
    bt_json_array(json, "points", stop_at_point, &point);
    return bt_input_locate(json->input, bt_json_line(json), json->error);
}

/* Empty shapes and curves take memory too. */
static bool count_part(BtJson *json, Reader *self)
{
    return bt_check_part_count(++self->n_parts, json->error) ||
           bt_input_locate(json->input, bt_json_line(json), json->error);
}

static bool read_curve(BtJson *json, const char *unused, void *data)
{
    Reader *self = data;
    self->curve = bt_curve_new(NULL);
    self->settings = bt_curve_settings_default();
    self->points_at = NULL;
    bt_shape_add_curve(self->shape, self->curve);
    if (!count_part(json, self) || !bt_json_object(json, _("a curve"), read_curve_member, self))
        return false;
    bt_curve_set_settings(self->curve, &self->settings);
    return self->points_at ? check_curve(json, self)
                           : bt_json_fail(json, _("the key “%s” is missing"), "points");
}

/* A node being read. It joins the drawing at the key that tells its kind. */
typedef struct {
    Reader *reader;
    int group, id, clip;
    BtShapeKeys keys;
} Entry;

static bool read_entry(BtJson *json, Entry *entry);

static Entry entry_in(Reader *reader, int group)
{
    return (Entry){
        reader, group, BT_NO_NODE, BT_NO_NODE, {bt_props_default(), 1, 1, &reader->library}};
}

static bool read_node(BtJson *json, const char *unused, void *data)
{
    const Entry *group = data;
    Entry entry = entry_in(group->reader, group->id);
    return read_entry(json, &entry);
}

static bool read_content(BtJson *json, const char *key, Entry *entry, BtKind kind)
{
    Reader *self = entry->reader;
    BtProps *props = &entry->keys.props;
    if (entry->id != BT_NO_NODE)
        return bt_json_fail(json, _("“%s” cannot stand here: a shape has only one kind of content"),
                            key);
    self->shape = bt_node_new(kind, NULL);
    entry->id = bt_drawing_add(self->drawing, entry->group, self->shape);
    if (kind == BT_SHAPE || kind == BT_GROUP)
        return kind == BT_SHAPE ? bt_json_array(json, key, read_curve, self)
                                : bt_json_array(json, key, read_node, entry);
    g_autoptr(json_t) value = bt_json_value(json);
    BtMember m = {json, key, value};
    if (!value)
        return false;
    if (kind == BT_TEXT)
        return bt_read_text(m, &self->library, &props->text) == BT_KEY_READ;
    return (kind == BT_IMAGE
                ? bt_read_picture(m, &self->library, &props->picture)
                : bt_read_markup(m, &self->library, NULL, &props->markup)) == BT_KEY_READ;
}

static bool read_clip(BtJson *json, Entry *entry)
{
    Entry clip = entry_in(entry->reader, BT_NO_NODE);
    if (!read_entry(json, &clip))
        return false;
    entry->clip = clip.id;
    return bt_drawing_node(entry->reader->drawing, clip.id)->kind == BT_GROUP ||
           bt_json_fail(json, _("the key “%s” is missing"), "shapes");
}

static bool read_entry_member(BtJson *json, const char *key, void *data)
{
    Entry *entry = data;
    int kind = bt_keyword_find(bt_content_keys, key);
    if (kind >= 0)
        return read_content(json, key, entry, kind);
    if (g_str_equal(key, "clip"))
        return read_clip(json, entry);
    g_autoptr(json_t) value = bt_json_value(json);
    return value &&
           accept(json, entry->reader, key, bt_read_shape_key(json, key, value, &entry->keys));
}

/* What a kind has no use for is dropped, as the writer would drop it. */
static void give_props(BtNode *node, BtProps props, bool root_or_clip)
{
    BtStyle style = bt_style_default();
    props.boolean = node->kind == BT_GROUP && !root_or_clip ? props.boolean : BT_BOOLEAN_NONE;
    if (node->kind != BT_SHAPE && !props.boolean)
        props.offset = bt_props_default().offset;
    if (!bt_node_is_painted(node) && !props.boolean) {
        bt_paint_release(&props.style.fill);
        bt_paint_release(&props.style.stroke);
        style.opacity = props.style.opacity;
        style.blend_mode = props.style.blend_mode;
        style.isolated = props.style.isolated;
        props.style = style;
    }
    props.hole &= node->kind == BT_SHAPE;
    props.layer &= node->kind == BT_GROUP && !props.boolean;
    props.mirror = node->kind == BT_SHAPE ? props.mirror : (BtAxisLine){0};
    *bt_node_edit_props(node) = props;
}

static bool read_entry(BtJson *json, Entry *entry)
{
    Reader *self = entry->reader;
    BtProps *props = &entry->keys.props;
    bool fine =
        (bt_check_depth(++self->depth - (entry->id == BT_ROOT), json->error) ||
         bt_input_locate(json->input, bt_json_line(json), json->error)) &&
        count_part(json, self) && bt_json_object(json, _("a shape"), read_entry_member, entry) &&
        (entry->id != BT_NO_NODE || bt_json_fail(json, _("the key “%s” is missing"), "curves"));
    self->depth--;
    if (!fine) {
        bt_props_release(props);
        return false;
    }
    props->style.stroke.colour.alpha *= entry->keys.stroke_opacity;
    props->style.fill.colour.alpha *= entry->keys.fill_opacity;
    if (bt_finish_text(props, &self->library, self->version))
        bt_drawing_edit_node(self->drawing, entry->id)->kind = BT_TEXT;
    give_props(bt_drawing_edit_node(self->drawing, entry->id), *props,
               entry->id == BT_ROOT || entry->group == BT_NO_NODE);
    if (entry->clip != BT_NO_NODE)
        bt_drawing_set_clip(self->drawing, entry->id, entry->clip);
    return true;
}

static bool read_reference_member(BtJson *json, const char *key, void *data)
{
    Reader *self = data;
    g_autoptr(json_t) value = bt_json_value(json);
    return value && accept(json, self, key,
                           bt_read_reference_key(json, key, value, &self->drawing->page.reference));
}

static bool read_page_member(BtJson *json, const char *key, void *data)
{
    Reader *self = data;
    if (g_str_equal(key, "reference"))
        return bt_json_object(json, _("the reference image"), read_reference_member, self);
    g_autoptr(json_t) value = bt_json_value(json);
    return value && accept(json, self, key,
                           bt_read_page_key(json, key, value, &self->drawing->page,
                                            &self->background_opacity));
}

static bool read_page(BtJson *json, Reader *self)
{
    BtPage *page = &self->drawing->page;
    page->width = page->height = 0;
    self->has_page = true;
    self->background_opacity = 1;
    if (!bt_json_object(json, _("the page"), read_page_member, self))
        return false;
    page->background.colour.alpha *= self->background_opacity;
    return (page->width > 0 && page->height > 0) ||
           bt_json_fail(json, _("the key “%s” is missing"), page->width > 0 ? "height" : "width");
}

static bool read_member(BtJson *json, const char *key, void *data)
{
    if (g_str_equal(key, "page"))
        return read_page(json, data);
    Reader *self = data;
    Entry root = entry_in(self, BT_NO_NODE);
    root.id = BT_ROOT;
    if (g_str_equal(key, "shapes"))
        return bt_json_array(json, key, read_node, &root);
    if (g_str_equal(key, "root"))
        return read_entry(json, &root);
    if (g_str_equal(key, "source")) {
        g_autoptr(json_t) value = bt_json_value(json);
        return value &&
               bt_read_source((BtMember){json, key, value}, &self->drawing->source) == BT_KEY_READ;
    }
    return bt_json_skip(json) && (g_str_equal(key, "batten") || g_str_equal(key, "defs") ||
                                  accept(json, data, key, BT_KEY_UNKNOWN));
}

/* Stops the walk, without an error, at a version that it knows. */
static bool find_version(BtJson *json, const char *key, void *data)
{
    if (!g_str_equal(key, "batten"))
        return bt_json_skip(json);
    g_autoptr(json_t) value = bt_json_value(json);
    double version = json_number_value(value);
    bool known = version >= 1 && version <= BT_FORMAT_VERSION && version == floor(version);
    *(int *)data = known ? (int)version : 0;
    if (version > BT_FORMAT_VERSION)
        bt_json_fail(json,
                     _("the file is in format version %.15g, and this Batten reads up to version "
                       "%d; it needs a newer Batten"),
                     version, BT_FORMAT_VERSION);
    else if (value && !known)
        bt_json_fail(json, _("“batten” must be the format’s version number: 1, 2 or 3"));
    return false;
}

/* The version comes first wherever it stands, since a newer file may be wrong in any other way. */
static bool check_version(BtJson json, int *version)
{
    if (bt_json_object(&json, _("a Batten file"), find_version, version))
        return bt_input_fail(json.input, 1, json.error,
                             _("this is not a Batten file: the key “batten” is missing"));
    return *version > 0;
}

static Reader reader_for(BtDrawing *drawing)
{
    return (Reader){.drawing = drawing,
                    .unknown = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL)};
}

static void reader_clear(Reader *self)
{
    g_hash_table_unref(self->unknown);
    bt_library_clear(&self->library);
}

BtDrawing *bt_batten_read(const BtInput *input, GError **error)
{
    g_autofree char *text = bt_input_decode(input, false, error);
    if (!text)
        return NULL;
    g_autoptr(BtDrawing) drawing = bt_drawing_new(NULL);
    BtJson json = bt_json(input, text, error);
    Reader reader = reader_for(drawing);
    bool fine =
        check_version(json, &reader.version) &&
        bt_json_object(&json, _("a Batten file"), read_member, &reader) && bt_json_finish(&json) &&
        (reader.has_page || bt_input_fail(input, 1, error, _("the key “%s” is missing"), "page"));
    if (fine)
        bt_warn_of_missing_fonts(input, drawing, &reader.library);
    if (fine && reader.version < 3)
        bt_reconcile_old_source(input, drawing);
    reader_clear(&reader);
    return fine ? g_steal_pointer(&drawing) : NULL;
}

BtDrawing *bt_batten_parse_shape(const char *text, GError **error)
{
    g_autoptr(BtDrawing) drawing = bt_drawing_new(NULL);
    BtInput input = {"batten:shape", text, strlen(text), &(BtReadOptions){0}};
    BtJson json = bt_json(&input, text, error);
    Reader reader = reader_for(drawing);
    Entry entry = entry_in(&reader, BT_ROOT);
    bool fine = read_entry(&json, &entry) && bt_json_finish(&json) &&
                bt_node_draws_curves(bt_drawing_node(drawing, entry.id));
    reader_clear(&reader);
    if (!fine)
        return NULL;
    /* All else is in the element's own attributes. */
    const BtNode *stored = bt_drawing_node(drawing, entry.id);
    BtProps props = bt_props_default();
    props.name = stored->props.name;
    props.style.pen = stored->props.style.pen;
    props.style.fill_rule = stored->props.style.fill_rule;
    props.style.paint_order = stored->props.style.paint_order;
    props.mirror = stored->props.mirror;
    props.boolean = stored->props.boolean;
    props.offset = stored->props.offset;
    props.hole = stored->props.hole;
    props.locked = stored->props.locked;
    props.matrix = stored->props.matrix;
    BtDrawing *lone = bt_drawing_new(NULL);
    BtNode *shape = bt_node_new(stored->kind, &props);
    for (int i = 0; i < bt_shape_n_curves(stored); i++)
        bt_shape_add_curve(shape, bt_curve_ref(bt_shape_curve(stored, i)));
    bt_drawing_add(lone, BT_ROOT, shape);
    for (int i = 0; i < bt_node_n_members(stored); i++)
        bt_drawing_graft(lone, BT_LONE_SHAPE, drawing, bt_node_member(stored, i));
    return lone;
}

void bt_batten_parse_aids(const char *text, BtPage *page)
{
    g_autoptr(BtDrawing) drawing = bt_drawing_new(NULL);
    BtInput input = {"batten:page", text, strlen(text), &(BtReadOptions){0}};
    BtJson json = bt_json(&input, text, NULL);
    Reader reader = reader_for(drawing);
    if (bt_json_object(&json, "", read_page_member, &reader)) {
        BtPage aids = bt_page_retain(&drawing->page);
        aids.width = page->width;
        aids.height = page->height;
        aids.unit = page->unit;
        aids.background = page->background;
        bt_page_release(page);
        *page = aids;
    }
    reader_clear(&reader);
}