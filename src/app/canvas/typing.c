/* Keys for the text tool, through the input method. */
#include "tools/typing.h"
#include "app/canvas/private.h"
#include "render/text.h"

static void on_commit(BtCanvas *self, const char *text)
{
    if (self->editor && self->editor->typing.active)
        bt_typing_insert(self->editor, text);
}

static void show_caret_place(BtCanvas *self)
{
    BtAffine matrix;
    const BtText *text = bt_typing_text(self->editor, &matrix);
    BtBox caret =
        bt_view_apply_box(self->editor->viewport.view,
                          bt_affine_box(matrix, bt_text_caret(text, self->editor->typing.caret)));
    BtBox widget = {0, 0, self->editor->viewport.width, self->editor->viewport.height};
    BtVec top = bt_box_clamp(widget, bt_box_origin(caret)),
          bottom = bt_box_clamp(widget, bt_vec(caret.x1, caret.y1));
    gtk_im_context_set_cursor_location(
        self->input_method, &(GdkRectangle){(int)top.x, (int)top.y, 1, (int)(bottom.y - top.y)});
}

void bt_canvas_follow_typing(BtCanvas *self)
{
    bool typing =
        self->editor && self->editor->typing.active && gtk_widget_has_focus(GTK_WIDGET(self));
    if (typing && !self->input_method) {
        self->input_method = gtk_im_multicontext_new();
        gtk_im_context_set_client_widget(self->input_method, GTK_WIDGET(self));
        gtk_im_context_set_use_preedit(self->input_method, FALSE);
        g_signal_connect_swapped(self->input_method, "commit", G_CALLBACK(on_commit), self);
        gtk_im_context_focus_in(self->input_method);
    } else if (!typing && self->input_method) {
        gtk_im_context_focus_out(self->input_method);
        gtk_im_context_set_client_widget(self->input_method, NULL);
        g_clear_object(&self->input_method);
    }
    if (typing)
        show_caret_place(self);
}

bool bt_canvas_type_key(BtCanvas *self, GdkEvent *event, BtModifiers modifiers)
{
    static const struct {
        guint keyval;
        BtKey key;
    } keys[] = {{GDK_KEY_Home, BT_KEY_HOME},
                {GDK_KEY_End, BT_KEY_END},
                {GDK_KEY_BackSpace, BT_KEY_BACKSPACE},
                {GDK_KEY_Delete, BT_KEY_DELETE},
                {GDK_KEY_KP_Delete, BT_KEY_DELETE}};
    bt_canvas_follow_typing(self);
    if (!self->input_method)
        return false;
    g_autoptr(GtkIMContext) method = g_object_ref(self->input_method);
    if (gtk_im_context_filter_keypress(method, event))
        return true;
    for (guint i = 0; gdk_event_get_event_type(event) == GDK_KEY_PRESS && i < G_N_ELEMENTS(keys);
         i++)
        if (keys[i].keyval == gdk_key_event_get_keyval(event))
            return bt_typing_key(self->editor, keys[i].key, modifiers);
    return false;
}
