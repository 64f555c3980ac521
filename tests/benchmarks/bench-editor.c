/* From an event to finished tiles and overlay, on a large drawing against a small one. */
#include "bench.h"
#include "render/tiles.h"
#include "tools/commands/command.h"
#include "tools/fields/field.h"
#include "tools/operate.h"
#include "tools/toolbox/toolbox.h"

#include <malloc.h>

#define STEPS 21
#define SMALL 100
#define LARGE 100000
/* As long as the canvas waits for tiles in a drag and while the view changes, in microseconds. */
#define EDIT_PATIENCE 30000
#define VIEW_PATIENCE 10000

typedef struct {
    BtEditor *editor;
    BtTiles *tiles;
} Bench;

static void ignore_wake(void *data)
{
}

static void ignore_tile(cairo_surface_t *surface, int x, int y, void *data)
{
}

static void frame(const Bench *self, gint64 patience)
{
    BtAttention attention = bt_editor_attention(self->editor);
    bt_document_flush(self->editor->document);
    bt_tiles_update(self->tiles, bt_editor_drawing(self->editor), &self->editor->viewport,
                    &attention, patience);
    g_autoptr(BtOverlay) overlay = bt_editor_draw(self->editor);
    bt_tiles_present(self->tiles, overlay, ignore_tile, NULL);
}

static BtDrawing *stroked(int count)
{
    return drawing_of(spiral(count), NULL);
}

static BtDrawing *filled(int count)
{
    BtDrawing *drawing = stroked(count);
    BtNode *shape = bt_drawing_edit_node(drawing, 0);
    bt_node_edit_props(shape)->style.fill = (BtPaint){.on = true, .colour = {53, 132, 228, 0.5}};
    bt_curve_set_closed(bt_shape_edit_curve(shape, 0), true);
    bt_drawing_solve(drawing);
    return drawing;
}

/* Its last point lies on the axis. */
static BtDrawing *mirrored(int count)
{
    BtDrawing *drawing = stroked(count);
    bt_node_edit_props(bt_drawing_edit_node(drawing, 0))->mirror =
        (BtAxisLine){BT_AXIS_VERTICAL, bt_curve_pos(curve_in(drawing, 0), -1).x};
    bt_drawing_solve(drawing);
    g_assert_true(bt_curve_joins_reflection(curve_in(drawing, 0)));
    return drawing;
}

/* A twentieth as many shapes as `count`. */
static BtDrawing *scattered(int count)
{
    BtDrawing *drawing = drawing_of(CURVE("tension", false, 400, 40, 400, 120, 380, 200), NULL);
    for (int i = 1; i < count / 20; i++) {
        double x = 20 + i * 37 % 760, y = 20 + i * 53 % 557;
        g_autoptr(BtDrawing) one = drawing_of(
            CURVE("tension", true, x, y, x + 9, y + 2, x + 7, y + 9, x - 2, y + 6), NULL);
        bt_drawing_add(drawing, BT_ROOT, bt_node_ref(bt_drawing_node(one, 0)));
    }
    bt_drawing_solve(drawing);
    return drawing;
}

static BtDrawing *stroked_fair(int count)
{
    BtCurve *curve = spiral(count);
    BtCurveSettings settings = curve->settings;
    settings.scheme = bt_scheme_find("fair");
    bt_curve_set_settings(curve, &settings);
    bt_curve_solve(curve);
    return drawing_of(curve, NULL);
}

/* Ten filled shapes that overlap in a ring, in a group. The first is the one that is dragged. */
static BtDrawing *ten_shapes(BtBoolean boolean)
{
    BtProps props = bt_props_default();
    props.style.fill = (BtPaint){.on = true, .colour = {53, 132, 228, 1}};
    BtDrawing *drawing = bt_drawing_new(NULL);
    int shapes[10];
    for (int i = 0; i < 10; i++) {
        double x = 400 + 170 * sin(i * G_PI / 5), y = 290 - 170 * cos(i * G_PI / 5);
        BtNode *shape = bt_shape_new(&props);
        g_ptr_array_add(shape->curves, CURVE("fair", true, x, y - 80, x + 70, y - 30, x + 60,
                                             y + 50, x, y + 65, x - 75, y + 35, x - 55, y - 40));
        shapes[i] = bt_drawing_add(drawing, BT_ROOT, shape);
    }
    bt_drawing_solve(drawing);
    g_autoptr(BtEditor) editor = bt_editor_new(drawing);
    g_autoptr(GArray) ids = g_array_append_vals(bt_ids_new(), shapes, 10);
    props.boolean = boolean;
    bt_document_begin(editor->document, "Group");
    bt_editor_make_group(editor, ids, &props);
    bt_document_commit(editor->document);
    return bt_drawing_copy(bt_editor_drawing(editor));
}

static void drag_waiting(const Bench *self, int step, gint64 patience)
{
    if (step == 0)
        bt_editor_press(self->editor, &(BtPointer){bt_vec(400, 40), 0, 1, 0});
    bt_editor_motion(self->editor, &(BtPointer){bt_vec(step % 2 ? 340 : 460, 40 + step), 0, 1, 0});
    frame(self, patience);
}

static void drag(int step, void *data)
{
    drag_waiting(data, step, -1);
}

static void drag_at_once(int step, void *data)
{
    drag_waiting(data, step, EDIT_PATIENCE);
}

static void slide(const Bench *self, int step, gint64 patience)
{
    BtDocument *document = self->editor->document;
    if (step == 0)
        bt_document_begin(document, "Tension");
    bt_document_rewind(document);
    bt_set_selected_tension(self->editor, 10 + 4 * step);
    frame(self, patience);
}

static void slide_one(int step, void *data)
{
    BtEditor *editor = ((Bench *)data)->editor;
    if (step == 0)
        bt_select_only_point(editor, (BtCurveRef){0, 0}, 50);
    slide(data, step, -1);
}

static void slide_all(int step, void *data)
{
    slide(data, step, -1);
}

static void slide_all_at_once(int step, void *data)
{
    BtEditor *editor = ((Bench *)data)->editor;
    if (step == 0)
        bt_document_begin(editor->document, "Tension");
    g_assert_true(bt_preview_selected_tension(editor, 10 + 4 * step));
    frame(data, -1);
}

static void pick(int step, void *data)
{
    bt_editor_motion(((Bench *)data)->editor,
                     &(BtPointer){bt_vec(150 + 23 * step, 330 + 7 * step), 0, 1, 0});
    frame(data, -1);
}

static void undo(int step, void *data)
{
    BtEditor *editor = ((Bench *)data)->editor;
    if (step == 0) {
        drag(0, data);
        bt_editor_release(editor);
    }
    if (step % 2)
        bt_document_redo(editor->document);
    else
        bt_document_undo(editor->document);
    frame(data, -1);
}

static void pan(int step, void *data)
{
    bt_viewport_pan(&((Bench *)data)->editor->viewport, bt_vec(-23, -11));
    frame(data, VIEW_PATIENCE);
}

static void zoom(const Bench *self, int step, gint64 patience)
{
    bt_viewport_set_zoom(&self->editor->viewport, bt_document_page(self->editor->document),
                         1.7 * pow(1.05, step), bt_vec(700, 600));
    frame(self, patience);
}

static void zoom_at_once(int step, void *data)
{
    zoom(data, step, VIEW_PATIENCE);
}

static void zoom_sharp(int step, void *data)
{
    zoom(data, step, -1);
}

static double measure(BtDrawing *drawing, StepFunc func)
{
    Bench bench = {bt_editor_new(NULL), bt_tiles_new(ignore_wake, NULL)};
    BtEditor *editor = bench.editor;
    bt_editor_load(editor, drawing);
    bt_viewport_resize(&editor->viewport, bt_document_page(editor->document), 1600, 1000, 1);
    bt_document_observe(editor->document, &(BtObserver){.damaged = bt_tiles_damage}, bench.tiles);
    bt_select_only_node(editor, 0);
    frame(&bench, -1);
    double times[STEPS];
    for (int step = 0; step < STEPS; step++) {
        gint64 start = g_get_monotonic_time();
        func(step, &bench);
        times[step] = (double)(g_get_monotonic_time() - start) / 1000;
        /* What a first frame left undone is not held against the next. */
        frame(&bench, -1);
    }
    qsort(times, STEPS, sizeof *times, compare_times);
    bt_document_unobserve(editor->document, bench.tiles);
    bt_tiles_free(bench.tiles);
    bt_editor_free(editor);
    return times[STEPS / 2];
}

static double heap_megabytes(void)
{
    struct mallinfo2 heap = mallinfo2();
    return (double)(heap.uordblks + heap.hblkhd) / 1e6;
}

static void measure_history(void)
{
    g_autoptr(BtEditor) editor = bt_editor_new(stroked(LARGE));
    double before = heap_megabytes();
    for (int i = 0; i < 1000; i++) {
        bt_select_only_point(editor, (BtCurveRef){0, 0}, 97 * i);
        bt_document_begin(editor->document, "Move");
        bt_move_selected_points(editor, bt_vec(1, 1));
        bt_document_commit(editor->document);
    }
    double added = heap_megabytes() - before;
    printf("%-44s %9.2f MB\n", "history of 1,000 edits of one point", added);
    size_t held = bt_document_history_size(editor->document);
    bt_select_only_node(editor, 0);
    bt_document_begin(editor->document, "Nudge");
    bt_transform_selected_shapes(editor, bt_affine_translate(bt_vec(0.1, 0)));
    bt_document_commit(editor->document);
    printf("%-44s %9.3f MB\n", "history of a nudge of all points",
           (double)(bt_document_history_size(editor->document) - held) / 1e6);
}

int main(void)
{
    static const struct {
        const char *what;
        BtDrawing *(*make)(int count);
        StepFunc func;
    } cases[] = {{"drag", stroked, drag},

                 {"drag, among 5,000 shapes (against 5)", scattered, drag},
                 {"slider, one interval", stroked, slide_one},

                 {"slider, all intervals, finished", stroked, slide_all},
                 {"pick", stroked, pick},
                 {"pick, among 5,000 shapes (against 5)", scattered, pick},
                 {"undo", stroked, undo},
                 {"pan, first frame", stroked, pan},
                 {"zoom, first frame", stroked, zoom_at_once},
                 {"zoom, sharp", stroked, zoom_sharp}};
    printf("At 100,000 points, in a canvas of 1600 by 1000:\n");
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        double small = measure(cases[i].make(SMALL), cases[i].func);
        print_ratio(cases[i].what, measure(cases[i].make(LARGE), cases[i].func), "that at 100",
                    small);
    }
    double plain = measure(stroked(LARGE), drag);
    print_ratio("drag in fair", measure(stroked_fair(LARGE), drag), "a plain drag", plain);
    print_ratio("drag, filled, first frame", measure(filled(LARGE), drag_at_once), "a plain drag",
                plain);
    print_ratio("drag, filled, finished", measure(filled(LARGE), drag), "a plain drag", plain);
    print_ratio("drag, joined mirror", measure(mirrored(LARGE), drag), "a plain drag", plain);
    print_ratio("slider, all intervals, first frame", measure(stroked(LARGE), slide_all_at_once),
                "a plain drag", plain);
    print_ratio("drag in a live union of ten shapes", measure(ten_shapes(BT_BOOLEAN_UNION), drag),
                "that in a group", measure(ten_shapes(BT_BOOLEAN_NONE), drag));
    measure_history();
    return 0;
}
