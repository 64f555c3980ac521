#include "app/widgets/widgets.h"

#include <glib/gi18n.h>

char *bt_as_sentence(const char *message)
{
    g_autofree char *initial = g_utf8_strup(message, g_utf8_next_char(message) - message);
    return g_strconcat(initial, g_utf8_next_char(message), ".", NULL);
}

void bt_widget_set_name(void *widget, const char *accessible_name)
{
    gtk_accessible_update_property(widget, GTK_ACCESSIBLE_PROPERTY_LABEL, accessible_name, -1);
}

void bt_label_update(GtkLabel *label, const char *text)
{
    if (!g_str_equal(gtk_label_get_text(label), text))
        gtk_label_set_text(label, text);
}

void bt_widget_set_class(void *widget, const char *css_class, bool on)
{
    if (on == gtk_widget_has_css_class(widget, css_class))
        return;
    if (on)
        gtk_widget_add_css_class(widget, css_class);
    else
        gtk_widget_remove_css_class(widget, css_class);
}

struct _BtCounter {
    GObject parent;
    guint count;
};

static GType counter_item_type(GListModel *model)
{
    return G_TYPE_OBJECT;
}

static guint counter_n_items(GListModel *model)
{
    return BT_COUNTER(model)->count;
}

static void *counter_item(GListModel *model, guint position)
{
    return position < BT_COUNTER(model)->count ? g_object_new(G_TYPE_OBJECT, NULL) : NULL;
}

static void counter_model_init(GListModelInterface *model)
{
    model->get_item_type = counter_item_type;
    model->get_n_items = counter_n_items;
    model->get_item = counter_item;
}

G_DEFINE_FINAL_TYPE_WITH_CODE(BtCounter, bt_counter, G_TYPE_OBJECT,
                              G_IMPLEMENT_INTERFACE(G_TYPE_LIST_MODEL, counter_model_init))

static void bt_counter_class_init(BtCounterClass *klass)
{
}

static void bt_counter_init(BtCounter *self)
{
}

void bt_counter_set(BtCounter *self, guint count)
{
    guint old = self->count, kept = MIN(old, count);
    self->count = count;
    if (count != old)
        g_list_model_items_changed(G_LIST_MODEL(self), kept, old - kept, count - kept);
}

typedef struct {
    BtAnswerFunc answered;
    void *data;
} Question;

/* Closing the dialog after an answer gives a second one, which is not passed on. */
static void on_response(AdwMessageDialog *dialog, const char *response, Question *question)
{
    BtAnswerFunc answered = question->answered;
    question->answered = NULL;
    if (answered)
        answered(response, question->data);
}

void bt_ask(void *parent, const char *heading, const char *body, const char *const *responses,
            BtAnswerFunc answered, void *data)
{
    AdwMessageDialog *dialog = ADW_MESSAGE_DIALOG(adw_message_dialog_new(parent, heading, body));
    Question *question = g_memdup2(&(Question){answered, data}, sizeof *question);
    adw_message_dialog_set_close_response(dialog, responses[0]);
    for (const char *const *id = responses; *id; id += 2) {
        adw_message_dialog_add_response(dialog, *id, id[1]);
        if (**id != '!')
            adw_message_dialog_set_default_response(dialog, *id);
        if (id > responses)
            adw_message_dialog_set_response_appearance(dialog, *id,
                                                       **id == '!' ? ADW_RESPONSE_DESTRUCTIVE
                                                       : id[2]     ? ADW_RESPONSE_DEFAULT
                                                                   : ADW_RESPONSE_SUGGESTED);
    }
    g_object_set_data_full(G_OBJECT(dialog), "question", question, g_free);
    /* The answer may close the parent, which GTK 4.8 still touches when the dialog goes. */
    g_object_set_data_full(G_OBJECT(dialog), "parent", g_object_ref(parent), g_object_unref);
    g_signal_connect(dialog, "response", G_CALLBACK(on_response), question);
    gtk_window_present(GTK_WINDOW(dialog));
}

void bt_tell(void *parent, const char *heading, const char *body)
{
    bt_ask(parent, heading, body, (const char *[]){"close", _("_Close"), NULL}, NULL, NULL);
}
