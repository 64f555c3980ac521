#include "tools/colours.h"

#include "render/stage.h"
#include "tools/fields/field.h"

/* A long list is sampled, since this runs after every edit. */
#define MAX_SURVEYED 5000
/* The eyedropper looks this much closer than the screen does, so that edges do not mix. */
#define MAGNIFICATION 8

typedef struct {
    guint32 rgba;
    int count;
} Use;

static guint32 pack(BtColour colour)
{
    return (guint32)colour.r << 24 | colour.g << 16 | colour.b << 8 |
           (guint32)lround(255 * colour.alpha);
}

static int compare_uses(const void *first, const void *second)
{
    const Use *a = first, *b = second;
    return a->count != b->count ? b->count - a->count : (a->rgba > b->rgba) - (a->rgba < b->rgba);
}

static void count_use(GHashTable *counts, BtPaint paint)
{
    void *key = GUINT_TO_POINTER(pack(paint.colour));
    if (paint.on && !paint.gradient && !paint.pattern)
        g_hash_table_insert(counts, key,
                            GINT_TO_POINTER(GPOINTER_TO_INT(g_hash_table_lookup(counts, key)) + 1));
}

static void append_use(void *rgba, void *count, void *uses)
{
    g_array_append_vals(uses, &(Use){GPOINTER_TO_UINT(rgba), GPOINTER_TO_INT(count)}, 1);
}

int bt_editor_list_colours(const BtEditor *editor, BtColour *colours, int most)
{
    g_autoptr(GArray) ids =
        bt_drawing_list(bt_editor_drawing(editor), BT_ROOT, BT_LIST_LOCKED | BT_LIST_RESULTS);
    g_autoptr(GHashTable) counts = g_hash_table_new(NULL, NULL);
    g_autoptr(GArray) uses = g_array_new(FALSE, FALSE, sizeof(Use));
    for (guint i = 0; i < ids->len; i += ids->len / MAX_SURVEYED + 1) {
        const BtNode *node = bt_document_node(editor->document, g_array_index(ids, int, i));
        if (bt_node_is_painted(node)) {
            count_use(counts, node->props.style.fill);
            count_use(counts, node->props.style.stroke);
        }
    }
    g_hash_table_foreach(counts, append_use, uses);
    g_array_sort(uses, compare_uses);
    int count = MIN((int)uses->len, most);
    for (int i = 0; i < count; i++) {
        guint32 rgba = g_array_index(uses, Use, i).rgba;
        colours[i] =
            (BtColour){rgba >> 24, rgba >> 16 & 255, rgba >> 8 & 255, (rgba & 255) / 255.0};
    }
    return count;
}

BtColour bt_editor_colour_at(const BtEditor *editor, BtVec place)
{
    guint32 pixel = 0;
    cairo_surface_t *surface = cairo_image_surface_create_for_data(
        (guint8 *)&pixel, CAIRO_FORMAT_RGB24, 1, 1, sizeof pixel);
    cairo_t *cr = cairo_create(surface);
    double scale = MAGNIFICATION * editor->viewport.view.scale;
    BtView view = {scale, bt_vec(round(-scale * place.x), round(-scale * place.y))};
    BtPage page = *bt_document_page(editor->document);
    page.reference.opacity = 1;
    bt_paint_stage(cr, &page, &(BtStage){.desk = BT_WHITE}, view, (BtBox){0, 0, 1, 1});
    bt_paint_drawing(cr, bt_editor_drawing(editor), view, (BtBox){0, 0, 1, 1});
    cairo_destroy(cr);
    cairo_surface_destroy(surface);
    return (BtColour){pixel >> 16 & 255, pixel >> 8 & 255, pixel & 255, 1};
}

void bt_editor_apply_colour(BtEditor *editor, BtColour colour, bool other)
{
    BtValue fill, stroke;
    bt_field_get(bt_field_find("fill"), editor, &fill);
    bt_field_get(bt_field_find("stroke"), editor, &stroke);
    bool only_stroke = !fill.paint.on && !fill.partly_on && stroke.paint.on;
    bt_field_set(bt_field_find(only_stroke != other ? "stroke" : "fill"), editor,
                 (BtValue){.paint = bt_paint_of(colour)});
}
