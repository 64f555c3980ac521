/* Each tile is a cairo node that is kept from frame to frame. GTK sees no damage in a node that it
 * has drawn before, so a frame costs only the tiles that changed. */
#include "app/canvas/private.h"
#include "tools/toolbox/toolbox.h"

#include <glib/gi18n.h>

/* Microseconds that a frame waits for its tiles. A drag waits longer: there the picture is the
 * whole point, while a pan or a zoom has a stand-in to show. */
#define EDIT_PATIENCE 30000
#define VIEW_PATIENCE 10000
/* Milliseconds of rest before patched tiles are painted again exactly. */
#define SETTLE_DELAY 400

G_DEFINE_FINAL_TYPE(BtCanvas, bt_canvas, GTK_TYPE_WIDGET)

/* The canvas has a new size, or has finished a picture. */
static guint shown_signal;

static gboolean on_wake(void *data)
{
    gtk_widget_queue_draw(data);
    return G_SOURCE_CONTINUE;
}

static gboolean dispatch_wake(GSource *source, GSourceFunc callback, void *data)
{
    g_source_set_ready_time(source, -1);
    return callback(data);
}

/* The one call that comes from another thread. */
static void wake(void *source)
{
    g_source_set_ready_time(source, 0);
}

static gboolean settle(void *data)
{
    BtCanvas *self = data;
    self->settle_timer = 0;
    if (!bt_editor_is_busy(self->editor))
        bt_tiles_settle(self->tiles, bt_editor_drawing(self->editor));
    return G_SOURCE_REMOVE;
}

typedef struct {
    BtCanvas *canvas;
    GtkSnapshot *snapshot;
    GHashTable *nodes;
    BtVec phase;
} Frame;

/* A tile's place in the widget is seldom whole, or exact in floats. So its node has whole bounds
 * around it, and the nearest filter gives the tile hard edges within those. */
static GskRenderNode *make_node(cairo_surface_t *surface, BtVec at, double density)
{
    double size = BT_TILE_SIZE / density;
    BtBox box = {floor(at.x), floor(at.y), ceil(at.x + size), ceil(at.y + size)};
    GskRenderNode *node = gsk_cairo_node_new(&GRAPHENE_RECT_INIT(
        (float)box.x0, (float)box.y0, (float)(box.x1 - box.x0), (float)(box.y1 - box.y0)));
    cairo_t *cr = gsk_cairo_node_get_draw_context(node);
    cairo_translate(cr, at.x, at.y);
    cairo_scale(cr, 1 / density, 1 / density);
    cairo_set_source_surface(cr, surface, 0, 0);
    cairo_pattern_set_filter(cairo_get_source(cr), CAIRO_FILTER_NEAREST);
    cairo_paint(cr);
    cairo_destroy(cr);
    return node;
}

typedef struct {
    GskRenderNode *node;
    BtVec at;
} Placed;

static void placed_free(void *data)
{
    gsk_render_node_unref(((Placed *)data)->node);
    g_free(data);
}

static void append_tile(cairo_surface_t *surface, int x, int y, void *data)
{
    const Frame *frame = data;
    double density = frame->canvas->editor->viewport.density;
    const Placed *old = g_hash_table_lookup(frame->canvas->nodes, surface);
    Placed *placed = g_new(Placed, 1);
    placed->at = bt_vec_add(frame->phase, bt_vec(x / density, y / density));
    placed->node = old && bt_vec_equal(old->at, placed->at)
                       ? gsk_render_node_ref(old->node)
                       : make_node(surface, placed->at, density);
    g_hash_table_insert(frame->nodes, cairo_surface_reference(surface), placed);
    gtk_snapshot_append_node(frame->snapshot, placed->node);
}

/* From the widget's corner to the corner of the device pixel that it lies in. */
static BtVec find_phase(GtkWidget *widget, double density)
{
    GtkNative *native = gtk_widget_get_native(widget);
    graphene_point_t corner;
    BtVec at;
    if (!gtk_widget_compute_point(widget, GTK_WIDGET(native), graphene_point_zero(), &corner))
        return bt_vec(0, 0);
    gtk_native_get_surface_transform(native, &at.x, &at.y);
    at = bt_vec_add(at, bt_vec(corner.x, corner.y));
    return bt_vec(floor(at.x * density) / density - at.x, floor(at.y * density) / density - at.y);
}

/* Surfaces have a fractional scale from GTK 4.12 on. */
static bool has_fractional_scale(GdkSurface *surface)
{
    return surface && g_object_class_find_property(G_OBJECT_GET_CLASS(surface), "scale");
}

static double density_of(GtkWidget *widget)
{
    GdkSurface *surface = gtk_native_get_surface(gtk_widget_get_native(widget));
    double density = gtk_widget_get_scale_factor(widget);
    if (has_fractional_scale(surface))
        g_object_get(surface, "scale", &density, NULL);
    return density;
}

static void bt_canvas_realize(GtkWidget *widget)
{
    GTK_WIDGET_CLASS(bt_canvas_parent_class)->realize(widget);
    GdkSurface *surface = gtk_native_get_surface(gtk_widget_get_native(widget));
    if (has_fractional_scale(surface))
        g_signal_connect_object(surface, "notify::scale", G_CALLBACK(gtk_widget_queue_allocate),
                                widget, G_CONNECT_SWAPPED);
}

static GHashTable *node_table_new(void)
{
    return g_hash_table_new_full(NULL, NULL, (GDestroyNotify)cairo_surface_destroy, placed_free);
}

static BtStage stage_for(const BtEditor *editor)
{
    AdwStyleManager *style = adw_style_manager_get_default();
    bool dark = adw_style_manager_get_dark(style),
         contrast = adw_style_manager_get_high_contrast(style);
    /* Even a dark desk must show black artwork. */
    return (BtStage){dark ? (BtColour){0x5e, 0x5c, 0x64, 1} : (BtColour){0xe6, 0xe5, 0xe3, 1},
                     {0, 0, 0, contrast ? 1 : 0.22},
                     editor->options.show_grid,
                     editor->options.show_outlines,
                     editor->options.show_pixels ? 96 / (editor->export_dpi * editor->unit->pixels)
                                                 : 0};
}

static void bt_canvas_snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    BtCanvas *self = BT_CANVAS(widget);
    BtEditor *editor = self->editor;
    if (!editor || editor->viewport.width <= 0 || editor->viewport.height <= 0)
        return;
    BtStage stage = stage_for(editor);
    bt_tiles_set_stage(self->tiles, &stage);
    BtAttention attention = bt_editor_attention(editor);
    bool complete =
        bt_tiles_update(self->tiles, bt_editor_drawing(editor), &editor->viewport, &attention,
                        bt_editor_is_busy(editor) ? EDIT_PATIENCE : VIEW_PATIENCE);
    if (complete)
        g_source_set_ready_time(self->wake, -1);
    g_autoptr(BtOverlay) overlay = bt_editor_draw(editor);
    Frame frame = {self, snapshot, node_table_new(), find_phase(widget, editor->viewport.density)};
    bt_tiles_present(self->tiles, overlay, append_tile, &frame);
    g_hash_table_unref(self->nodes);
    self->nodes = frame.nodes;
    g_clear_handle_id(&self->settle_timer, g_source_remove);
    self->settle_timer = g_timeout_add(SETTLE_DELAY, settle, self);
    if (complete)
        g_signal_emit(self, shown_signal, 0);
}

static void bt_canvas_size_allocate(GtkWidget *widget, int width, int height, int baseline)
{
    BtEditor *editor = BT_CANVAS(widget)->editor;
    if (editor)
        bt_viewport_resize(&editor->viewport, bt_document_page(editor->document), width, height,
                           density_of(widget));
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child;
         child = gtk_widget_get_next_sibling(child))
        gtk_popover_present(GTK_POPOVER(child));
    g_signal_emit(widget, shown_signal, 0);
}

static void bt_canvas_dispose(GObject *object)
{
    BtCanvas *self = BT_CANVAS(object);
    bt_canvas_set_editor(self, NULL);
    bt_canvas_follow_typing(self);
    g_clear_pointer(&self->tiles, bt_tiles_free);
    g_clear_pointer(&self->nodes, g_hash_table_unref);
    if (self->wake)
        g_source_destroy(self->wake);
    g_clear_pointer(&self->wake, g_source_unref);
    for (GtkWidget *child; (child = gtk_widget_get_first_child(GTK_WIDGET(self)));)
        gtk_widget_unparent(child);
    G_OBJECT_CLASS(bt_canvas_parent_class)->dispose(object);
}

static void bt_canvas_class_init(BtCanvasClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
    G_OBJECT_CLASS(klass)->dispose = bt_canvas_dispose;
    widget_class->realize = bt_canvas_realize;
    widget_class->snapshot = bt_canvas_snapshot;
    widget_class->size_allocate = bt_canvas_size_allocate;
    gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_IMG);
    shown_signal = g_signal_new("shown", BT_TYPE_CANVAS, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                G_TYPE_NONE, 0);
    g_signal_new("menu", BT_TYPE_CANVAS, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 2,
                 G_TYPE_DOUBLE, G_TYPE_DOUBLE);
}

static void bt_canvas_init(BtCanvas *self)
{
    static GSourceFuncs wake_funcs = {.dispatch = dispatch_wake};
    self->wake = g_source_new(&wake_funcs, sizeof(GSource));
    g_source_set_callback(self->wake, on_wake, self, NULL);
    g_source_attach(self->wake, NULL);
    self->tiles = bt_tiles_new(wake, self->wake);
    self->nodes = node_table_new();
    gtk_widget_set_focusable(GTK_WIDGET(self), TRUE);
    gtk_widget_set_overflow(GTK_WIDGET(self), GTK_OVERFLOW_HIDDEN);
    gtk_accessible_update_property(GTK_ACCESSIBLE(self), GTK_ACCESSIBLE_PROPERTY_LABEL, _("Canvas"),
                                   -1);
    g_signal_connect(self, "notify::scale-factor", G_CALLBACK(gtk_widget_queue_allocate), NULL);
    g_signal_connect_object(adw_style_manager_get_default(), "notify",
                            G_CALLBACK(gtk_widget_queue_draw), self, G_CONNECT_SWAPPED);
    bt_canvas_add_controllers(self);
}

void bt_canvas_set_editor(BtCanvas *self, BtEditor *editor)
{
    g_clear_handle_id(&self->settle_timer, g_source_remove);
    if (self->editor)
        bt_document_unobserve(self->editor->document, self->tiles);
    self->editor = editor;
    if (editor)
        bt_document_observe(editor->document, &(BtObserver){.damaged = bt_tiles_damage},
                            self->tiles);
}

BtEditor *bt_canvas_get_editor(BtCanvas *self)
{
    return self->editor;
}

void bt_canvas_refresh(BtCanvas *self)
{
    const char *cursor = self->panning      ? "grabbing"
                         : self->space_down ? "grab"
                                            : bt_editor_cursor(self->editor);
    if (cursor != self->cursor)
        gtk_widget_set_cursor_from_name(GTK_WIDGET(self), cursor);
    self->cursor = cursor;
    bt_canvas_follow_typing(self);
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

int bt_canvas_get_depth(BtCanvas *self)
{
    return bt_tiles_depth(self->tiles);
}
