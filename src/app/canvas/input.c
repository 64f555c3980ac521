/* Turns GTK's events into the editor's, and pans and zooms. */
#include "app/canvas/private.h"

#include "tools/drags/drag.h"
#include "tools/toolbox/toolbox.h"

#define WHEEL_PIXELS 48
#define WHEEL_ZOOM 1.25
#define KEY_PAN_PIXELS 60

static BtModifiers modifiers_of(GdkModifierType state)
{
    return (state & GDK_SHIFT_MASK ? BT_SHIFT : 0) | (state & GDK_CONTROL_MASK ? BT_CONTROL : 0) |
           (state & GDK_ALT_MASK ? BT_ALT : 0);
}

BtPointer bt_canvas_pointer(BtCanvas *self, GtkEventController *controller, double x, double y)
{
    GdkEvent *event = gtk_event_controller_get_current_event(controller);
    BtPointer pointer = {bt_view_invert(self->editor->viewport.view, bt_vec(x, y)),
                         modifiers_of(gtk_event_controller_get_current_event_state(controller)),
                         self->clicks, 0};
    if (event && gdk_event_get_device_tool(event))
        gdk_event_get_axis(event, GDK_AXIS_PRESSURE, &pointer.pressure);
    return pointer;
}

/* The page has moved under the pointer, or a modifier has changed what it would do. */
static void repeat_motion(BtCanvas *self, BtModifiers modifiers)
{
    BtPointer pointer = self->editor->pointer;
    pointer.pos = bt_view_invert(self->editor->viewport.view, self->at);
    pointer.modifiers = modifiers;
    if (self->editor->pointer_inside)
        bt_editor_motion(self->editor, &pointer);
    bt_editor_notify(self->editor);
}

static void count_click(BtCanvas *self, guint32 time, BtVec at)
{
    int most_time, most_distance;
    g_object_get(gtk_widget_get_settings(GTK_WIDGET(self)), "gtk-double-click-time", &most_time,
                 "gtk-double-click-distance", &most_distance, NULL);
    self->clicks = self->clicks == 1 && time - self->press_time <= (guint32)most_time &&
                           bt_vec_distance(at, self->press_at) <= most_distance
                       ? 2
                       : 1;
    self->press_time = time;
    self->press_at = self->at = at;
}

static void on_drag_begin(BtCanvas *self, double x, double y, GtkEventController *gesture)
{
    guint button = gtk_gesture_single_get_current_button(GTK_GESTURE_SINGLE(gesture));
    gtk_widget_grab_focus(GTK_WIDGET(self));
    count_click(self, gtk_event_controller_get_current_event_time(gesture), bt_vec(x, y));
    self->panning =
        button == GDK_BUTTON_MIDDLE || (button == GDK_BUTTON_PRIMARY && self->space_down);
    BtPointer pointer = bt_canvas_pointer(self, gesture, x, y);
    if (button == GDK_BUTTON_SECONDARY) {
        gtk_gesture_set_state(GTK_GESTURE(gesture), GTK_EVENT_SEQUENCE_DENIED);
        bt_editor_select_at(self->editor, pointer.pos);
        g_signal_emit_by_name(self, "menu", x, y);
    } else if (button == GDK_BUTTON_PRIMARY && !self->panning) {
        bt_editor_press(self->editor, &pointer);
    }
    bt_canvas_refresh(self);
}

/* GTK merges the motions of one frame. A freehand stroke wants them all. */
static void replay_history(BtCanvas *self, GtkEventController *gesture, BtVec at)
{
    GdkEvent *event = gtk_event_controller_get_current_event(gesture);
    guint count = 0;
    double x, y;
    if (!event || gdk_event_get_event_type(event) != GDK_MOTION_NOTIFY ||
        !gdk_event_get_position(event, &x, &y))
        return;
    g_autofree GdkTimeCoord *history = gdk_event_get_history(event, &count);
    for (guint i = 0; i < count; i++) {
        BtPointer pointer = bt_canvas_pointer(self, gesture, at.x + history[i].axes[GDK_AXIS_X] - x,
                                              at.y + history[i].axes[GDK_AXIS_Y] - y);
        if (history[i].flags & GDK_AXIS_FLAG_PRESSURE)
            pointer.pressure = history[i].axes[GDK_AXIS_PRESSURE];
        if (history[i].flags & GDK_AXIS_FLAG_X)
            bt_editor_motion(self->editor, &pointer);
    }
}

static void on_drag_update(BtCanvas *self, double dx, double dy, GtkEventController *gesture)
{
    BtVec at = bt_vec_add(self->press_at, bt_vec(dx, dy));
    if (self->panning) {
        bt_viewport_pan(&self->editor->viewport, bt_vec_sub(at, self->at));
        bt_editor_notify(self->editor);
    } else {
        BtPointer pointer = bt_canvas_pointer(self, gesture, at.x, at.y);
        if (self->editor->tool == &bt_tool_pencil)
            replay_history(self, gesture, at);
        bt_editor_motion(self->editor, &pointer);
    }
    self->at = at;
}

static void on_drag_end(BtCanvas *self)
{
    if (!self->editor)
        return;
    if (self->editor->drag && self->editor->drag->moved)
        self->clicks = 0;
    self->panning = false;
    bt_editor_release(self->editor);
    bt_canvas_refresh(self);
}

static void on_drag_cancel(BtCanvas *self)
{
    if (self->editor)
        bt_editor_cancel(self->editor);
}

/* After a layout GTK makes up a motion, without a time, from where the pointer is now. It can
 * overtake a release that is still queued, and the gesture would cancel for lack of a button. */
static gboolean drop_made_up_motion(BtCanvas *self, GdkEvent *event)
{
    return self->editor && self->editor->drag &&
           gdk_event_get_event_type(event) == GDK_MOTION_NOTIFY &&
           gdk_event_get_time(event) == GDK_CURRENT_TIME;
}

static void on_motion(BtCanvas *self, double x, double y, GtkEventController *controller)
{
    if (self->editor->drag || self->panning)
        return;
    BtPointer pointer = bt_canvas_pointer(self, controller, x, y);
    self->at = bt_vec(x, y);
    bt_editor_motion(self->editor, &pointer);
}

static void on_leave(BtCanvas *self)
{
    if (self->editor)
        bt_editor_leave(self->editor);
}

static void zoom_to(BtCanvas *self, double zoom, BtVec anchor)
{
    bt_viewport_set_zoom(&self->editor->viewport, bt_document_page(self->editor->document), zoom,
                         anchor);
}

static double zoom_of(BtCanvas *self)
{
    return bt_viewport_zoom(&self->editor->viewport, bt_document_page(self->editor->document));
}

static gboolean on_scroll(BtCanvas *self, double dx, double dy, GtkEventController *controller)
{
    BtModifiers modifiers = modifiers_of(gtk_event_controller_get_current_event_state(controller));
    bool wheel = gtk_event_controller_scroll_get_unit(GTK_EVENT_CONTROLLER_SCROLL(controller)) ==
                 GDK_SCROLL_UNIT_WHEEL;
    BtVec by = bt_vec_scale(modifiers & BT_SHIFT ? bt_vec(dy, dx) : bt_vec(dx, dy),
                            wheel ? -WHEEL_PIXELS : -1);
    if (modifiers & BT_CONTROL)
        zoom_to(self, zoom_of(self) * pow(WHEEL_ZOOM, (by.x + by.y) / WHEEL_PIXELS), self->at);
    else
        bt_viewport_pan(&self->editor->viewport, by);
    repeat_motion(self, modifiers);
    return TRUE;
}

static void on_pinch_begin(BtCanvas *self)
{
    bt_editor_cancel(self->editor);
    self->pinch_zoom = zoom_of(self);
}

static void on_pinch(BtCanvas *self, double scale, GtkGesture *gesture)
{
    BtVec centre = self->at;
    gtk_gesture_get_bounding_box_center(gesture, &centre.x, &centre.y);
    zoom_to(self, self->pinch_zoom * scale, centre);
    bt_editor_notify(self->editor);
}

static BtModifiers modifier_for(guint keyval)
{
    return keyval == GDK_KEY_Shift_L || keyval == GDK_KEY_Shift_R       ? BT_SHIFT
           : keyval == GDK_KEY_Control_L || keyval == GDK_KEY_Control_R ? BT_CONTROL
           : keyval == GDK_KEY_Alt_L || keyval == GDK_KEY_Alt_R         ? BT_ALT
                                                                        : 0;
}

/* An arrow that has nothing to move, or that comes with Ctrl, pans. */
static bool send_key(BtCanvas *self, BtKey key, BtModifiers modifiers)
{
    if (bt_editor_key(self->editor, key, modifiers))
        return true;
    if (key < BT_KEY_LEFT)
        return false;
    bt_viewport_pan(&self->editor->viewport,
                    bt_vec(KEY_PAN_PIXELS * ((key == BT_KEY_LEFT) - (key == BT_KEY_RIGHT)),
                           KEY_PAN_PIXELS * ((key == BT_KEY_UP) - (key == BT_KEY_DOWN))));
    repeat_motion(self, modifiers);
    return true;
}

static gboolean on_key_pressed(BtCanvas *self, guint keyval, guint code, GdkModifierType state,
                               GtkEventController *controller)
{
    static const struct {
        guint keyval;
        BtKey key;
    } keys[] = {{GDK_KEY_Escape, BT_KEY_ESCAPE},    {GDK_KEY_Return, BT_KEY_ENTER},
                {GDK_KEY_KP_Enter, BT_KEY_ENTER},   {GDK_KEY_Tab, BT_KEY_TAB},
                {GDK_KEY_ISO_Left_Tab, BT_KEY_TAB}, {GDK_KEY_Left, BT_KEY_LEFT},
                {GDK_KEY_Right, BT_KEY_RIGHT},      {GDK_KEY_Up, BT_KEY_UP},
                {GDK_KEY_Down, BT_KEY_DOWN}};
    if (!gtk_widget_is_focus(GTK_WIDGET(self)))
        return FALSE;
    if (bt_canvas_type_key(self, gtk_event_controller_get_current_event(controller),
                           modifiers_of(state)))
        return TRUE;
    if (modifier_for(keyval))
        repeat_motion(self, modifiers_of(state) | modifier_for(keyval));
    for (guint i = 0; i < G_N_ELEMENTS(keys); i++)
        if (keys[i].keyval == keyval)
            return send_key(self, keys[i].key, modifiers_of(state));
    bool menu = keyval == GDK_KEY_Menu || (keyval == GDK_KEY_F10 && (state & GDK_SHIFT_MASK));
    if (menu)
        g_signal_emit_by_name(self, "menu", bt_viewport_centre(&self->editor->viewport).x,
                              bt_viewport_centre(&self->editor->viewport).y);
    self->space_down |= keyval == GDK_KEY_space;
    bt_canvas_refresh(self);
    return menu || keyval == GDK_KEY_space;
}

static void on_key_released(BtCanvas *self, guint keyval, guint code, GdkModifierType state,
                            GtkEventController *controller)
{
    bt_canvas_type_key(self, gtk_event_controller_get_current_event(controller),
                       modifiers_of(state));
    self->space_down &= keyval != GDK_KEY_space;
    /* Letting go of a modifier just before the button must not change what a drag leaves. */
    if (modifier_for(keyval) && !self->editor->drag)
        repeat_motion(self, modifiers_of(state) & ~modifier_for(keyval));
    bt_canvas_refresh(self);
}

static void on_focus_lost(BtCanvas *self)
{
    self->space_down = false;
}

static void *add(BtCanvas *self, void *controller)
{
    gtk_widget_add_controller(GTK_WIDGET(self), controller);
    return controller;
}

void bt_canvas_add_controllers(BtCanvas *self)
{
    GtkGestureSingle *drag = add(self, gtk_gesture_drag_new());
    GtkEventController *motion = add(self, gtk_event_controller_motion_new()),
                       *keys = add(self, gtk_event_controller_key_new());
    GtkGesture *pinch = add(self, gtk_gesture_zoom_new());
    GtkEventController *filter = add(self, gtk_event_controller_legacy_new());
    gtk_event_controller_set_propagation_phase(filter, GTK_PHASE_CAPTURE);
    g_signal_connect_swapped(filter, "event", G_CALLBACK(drop_made_up_motion), self);
    gtk_gesture_single_set_button(drag, 0);
    g_signal_connect_swapped(drag, "drag-begin", G_CALLBACK(on_drag_begin), self);
    g_signal_connect_swapped(drag, "drag-update", G_CALLBACK(on_drag_update), self);
    g_signal_connect_swapped(drag, "drag-end", G_CALLBACK(on_drag_end), self);
    g_signal_connect_swapped(drag, "cancel", G_CALLBACK(on_drag_cancel), self);
    g_signal_connect_swapped(motion, "motion", G_CALLBACK(on_motion), self);
    g_signal_connect_swapped(motion, "leave", G_CALLBACK(on_leave), self);
    g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(on_key_pressed), self);
    g_signal_connect_swapped(keys, "key-released", G_CALLBACK(on_key_released), self);
    g_signal_connect_swapped(pinch, "begin", G_CALLBACK(on_pinch_begin), self);
    g_signal_connect_swapped(pinch, "scale-changed", G_CALLBACK(on_pinch), self);
    g_signal_connect_swapped(
        add(self, gtk_event_controller_scroll_new(GTK_EVENT_CONTROLLER_SCROLL_BOTH_AXES)), "scroll",
        G_CALLBACK(on_scroll), self);
    g_signal_connect_swapped(add(self, gtk_event_controller_focus_new()), "leave",
                             G_CALLBACK(on_focus_lost), self);
}
