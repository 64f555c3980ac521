#include "app/inspector/form.h"

#include "app/compat.h"
#include "app/inspector/fonts.h"
#include "app/widgets/widgets.h"
#include "doc/number.h"
#include "tools/navigate.h"

/* During a drag, costly fields rest this many times as long as it took to read them. */
#define REST_RATIO 20

typedef struct {
    BtForm *form;
    const BtField *field;
    GtkWidget *row, *line; /* the line holds the label and the controls; the row adds `note` */
    GtkWidget *main, *colour, *note;
    GtkEntry *entry;
} Control;

struct _BtForm {
    GtkBox parent;
    BtEditor *editor;
    GPtrArray *controls;
    bool refreshing;
    const Control *scrubbed; /* the control whose label is being dragged, or NULL */
    guint rest_timer;        /* runs while the costly fields rest */
    bool overdue;            /* a refresh has passed them over meanwhile */
};

G_DEFINE_FINAL_TYPE(BtForm, bt_form, GTK_TYPE_BOX)

static const BtUnit *unit_of(const Control *self)
{
    return bt_document_page(self->form->editor->document)->unit;
}

static BtValue current(const Control *self)
{
    BtValue value;
    bt_field_get(self->field, self->form->editor, &value);
    return value;
}

static void set(const Control *self, BtValue value)
{
    if (self->form->refreshing)
        return;
    bt_field_set(self->field, self->form->editor, value);
    bt_form_refresh(self->form);
}

static bool on_entered(const char *text, void *data)
{
    const Control *self = data;
    BtValue value = current(self);
    g_autofree char *hex = g_strconcat("#", text, NULL);
    bool valid = true;
    if (self->field->kind == BT_FIELD_TEXT)
        g_utf8_strncpy(value.text, text, sizeof value.text / 4 - 1);
    else if (self->field->kind == BT_FIELD_PAINT)
        valid = bt_paint_parse(*text ? text : "none", &value.paint) ||
                bt_paint_parse(hex, &value.paint);
    else
        valid = bt_number_parse_typed(
            text, self->field->kind == BT_FIELD_LENGTH ? unit_of(self) : NULL, &value.number);
    value.mixed = false;
    if (valid)
        set(self, value);
    return valid;
}

static double step_of(const Control *self)
{
    if (self->field->kind == BT_FIELD_LENGTH)
        return bt_page_nudge(bt_document_page(self->form->editor->document));
    return self->field->step > 0 ? self->field->step : 1;
}

static void on_stepped(int steps, void *data)
{
    const Control *self = data;
    BtValue value = current(self);
    value.number += steps * step_of(self);
    set(self, value);
}

static void on_switched(const Control *self)
{
    BtValue value = current(self);
    if (self->field->kind == BT_FIELD_CHOICE)
        value.number = gtk_drop_down_get_selected(GTK_DROP_DOWN(self->main));
    else
        value.number = value.paint.on = gtk_check_button_get_active(GTK_CHECK_BUTTON(self->main));
    if (self->field->kind != BT_FIELD_CHOICE || value.number <= self->field->max)
        set(self, value);
}

static void on_colour(const Control *self)
{
    set(self, (BtValue){.paint = {.on = true, .colour = bt_colour_button_get(self->colour)}});
}

static void on_slid(BtEditor *editor, double number, void *data)
{
    const BtField *field = ((Control *)data)->field;
    field->set(editor, field, &(BtValue){.number = number});
}

static void show_value(const Control *self, const BtValue *value);

static double start_scrub(double *step, void *data)
{
    *step = step_of(data);
    return current(data).number;
}

/* The field shows the number that has been reached, even if it is a step such as a turn. */
static void on_scrubbed(BtEditor *editor, double number, void *data)
{
    const Control *self = data;
    BtValue value = bt_field_constrain(self->field, (BtValue){.number = number, .passing = true});
    self->form->scrubbed = self;
    self->field->set(editor, self->field, &value);
    show_value(self, &value);
}

static GtkWidget *add_label(Control *self, const char *text, bool scrubs)
{
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", _(text), "xalign", 0.0, NULL);
    if (scrubs && self->field->kind <= BT_FIELD_SLIDER)
        bt_scrub_attach(label, (BtScrubHandler){{self->form->editor, _(self->field->label), 0,
                                                 on_scrubbed, self, NULL},
                                                start_scrub});
    gtk_box_append(GTK_BOX(self->line), label);
    return label;
}

static void append(const Control *self, void *widget, bool expand)
{
    bt_widget_set_name(widget, _(self->field->label));
    gtk_widget_set_hexpand(widget, expand);
    gtk_widget_set_valign(widget, GTK_ALIGN_CENTER);
    gtk_box_append(GTK_BOX(self->line), widget);
}

static void add_entry(Control *self, int characters, bool expand)
{
    bool numeric = self->field->kind <= BT_FIELD_SLIDER;
    self->entry = g_object_new(GTK_TYPE_ENTRY, "width-chars", characters, "max-width-chars",
                               characters, NULL);
    bt_entry_attach(self->entry, (BtEntryHandler){on_entered, numeric ? on_stepped : NULL, self});
    append(self, self->entry, expand);
}

static void add_choice(Control *self)
{
    GtkStringList *titles = gtk_string_list_new(NULL);
    for (int i = 0; i <= (int)self->field->max; i++)
        gtk_string_list_append(titles, _(self->field->choices[i].title));
    append(self, self->main = gtk_drop_down_new(G_LIST_MODEL(titles), NULL), true);
    g_signal_connect_swapped(self->main, "notify::selected", G_CALLBACK(on_switched), self);
}

static void on_font(const char *family, void *data)
{
    BtValue value = {0};
    g_utf8_strncpy(value.text, family, sizeof value.text / 4 - 1);
    set(data, value);
}

static void add_controls(Control *self)
{
    const BtField *field = self->field;
    if (field->kind == BT_FIELD_FONT) {
        append(self, self->main = bt_font_button_new(on_font, self), true);
    } else if (field->kind == BT_FIELD_CHOICE) {
        add_choice(self);
    } else if (field->kind == BT_FIELD_SLIDER) {
        append(self,
               self->main = gtk_scale_new_with_range(GTK_ORIENTATION_HORIZONTAL, field->min,
                                                     field->max, field->step),
               true);
        gtk_widget_set_size_request(self->main, 100, -1);
        bt_slider_attach(GTK_RANGE(self->main),
                         (BtSliderHandler){self->form->editor, _(field->label), field->step,
                                           on_slid, self, field->preview});
        if (g_strcmp0(field->unit, "") != 0)
            add_entry(self, 5, false);
    } else if (field->kind == BT_FIELD_TOGGLE || field->kind == BT_FIELD_PAINT) {
        append(self, self->main = gtk_check_button_new(), false);
        g_signal_connect_swapped(self->main, "toggled", G_CALLBACK(on_switched), self);
    } else if (field->kind != BT_FIELD_NOTE) {
        add_entry(self, field->kind == BT_FIELD_WHOLE || field->tag ? 3 : 6, true);
    }
    if (field->kind == BT_FIELD_PAINT) {
        append(self,
               self->colour = bt_colour_button_new(_(field->label), G_CALLBACK(on_colour), self),
               false);
        add_entry(self, 7, true);
    }
}

static void start_row(Control *self, GtkSizeGroup *labels)
{
    const BtField *field = self->field;

    self->row = gtk_box_new(GTK_ORIENTATION_VERTICAL, 2);
    self->line =
        g_object_new(GTK_TYPE_BOX, "spacing", 6, "visible", field->kind != BT_FIELD_NOTE, NULL);
    self->note = g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "wrap", labels != NULL,
                              "max-width-chars", labels ? 20 : -1, "css-classes",
                              (const char *[]){"caption", "dim-label", NULL}, NULL);
    GtkWidget *label =
        g_strcmp0(field->pair, "") == 0 || (field->tag && !field->pair)
            ? NULL
            : add_label(self, field->pair ? field->pair : field->label, !field->pair);
    if (label && labels && field->kind != BT_FIELD_NOTE)
        gtk_size_group_add_widget(labels, label);
    gtk_widget_set_valign(self->row, GTK_ALIGN_CENTER);
    gtk_box_append(GTK_BOX(self->row), self->line);
    gtk_box_append(GTK_BOX(self->row), self->note);
    gtk_box_append(GTK_BOX(self->form), self->row);
}

void bt_form_fill(BtForm *self, BtEditor *editor, const BtField *fields, GtkSizeGroup *labels)
{
    const Control *previous = NULL;
    self->editor = editor;
    for (const BtField *field = fields; field->name; field++) {
        Control *control = g_new(Control, 1);
        *control = (Control){.form = self, .field = field};
        if (previous && previous->field->pair)
            control->line = previous->line;
        else
            start_row(control, labels);
        if (field->tag)
            g_object_set(add_label(control, field->tag, true), "width-chars", 2, "xalign", 1.0,
                         "hexpand", field->kind == BT_FIELD_TOGGLE && control->row, "tooltip-text",
                         _(field->label), "css-classes",
                         (const char *[]){"caption", "dim-label", NULL}, NULL);
        add_controls(control);
        g_ptr_array_add(self->controls, control);
        previous = control;
    }
}

static void show_check(const Control *self, bool active, bool mixed)
{
    gtk_check_button_set_active(GTK_CHECK_BUTTON(self->main), active && !mixed);
    gtk_check_button_set_inconsistent(GTK_CHECK_BUTTON(self->main), mixed);
}

static void show_paint(const Control *self, const BtValue *value)
{
    BtColour colour = value->mixed ? (BtColour){0} : value->paint.colour;
    char hex[BT_COLOUR_HEX_SIZE];
    bt_colour_format(colour, hex);
    if (colour.alpha < 1)
        g_snprintf(hex + 7, 3, "%02x", (unsigned)lround(255 * colour.alpha) & 255);
    bt_entry_show(self->entry, value->paint.on && !value->mixed ? hex : "");
    if (!bt_paint_equal(bt_paint_of(bt_colour_button_get(self->colour)), bt_paint_of(colour)))
        bt_colour_button_set(self->colour, colour);
    show_check(self, value->paint.on, value->partly_on);
}

/* A drop-down must show one of its items, so while the values differ it has one more. */
static void show_choice(const Control *self, const BtValue *value)
{
    GtkDropDown *drop_down = GTK_DROP_DOWN(self->main);
    GtkStringList *titles = GTK_STRING_LIST(gtk_drop_down_get_model(drop_down));
    guint count = (guint)self->field->max + 1;
    bool has_extra = gtk_string_list_get_string(titles, count) != NULL;
    if (value->mixed && !has_extra)
        gtk_string_list_append(titles, _("Mixed"));
    gtk_drop_down_set_selected(drop_down, value->mixed ? count : (guint)value->number);
    if (!value->mixed && has_extra)
        gtk_string_list_remove(titles, count);
}

static void show_placeholder(const Control *self, bool mixed)
{
    bool has_example = self->field->kind == BT_FIELD_TEXT && self->field->unit;
    const char *text = mixed         ? _("Mixed")
                       : has_example ? _(self->field->unit)
                                     : "",
               *shown = gtk_entry_get_placeholder_text(self->entry);
    if (!g_str_equal(shown ? shown : "", text))
        gtk_entry_set_placeholder_text(self->entry, text);
}

static void show_value(const Control *self, const BtValue *value)
{
    BtFieldKind kind = self->field->kind;
    if (kind == BT_FIELD_PAINT)
        show_paint(self, value);
    else if (kind == BT_FIELD_TOGGLE)
        show_check(self, value->number != 0, value->mixed);
    else if (kind == BT_FIELD_FONT)
        bt_font_button_show(self->main, value->mixed ? _("Mixed") : value->text);
    else if (kind == BT_FIELD_CHOICE)
        show_choice(self, value);
    else if (kind == BT_FIELD_TEXT || (kind != BT_FIELD_NOTE && value->mixed))
        bt_entry_show(self->entry, value->text);
    else if (self->entry)
        bt_entry_show_number(self->entry, value->number,
                             kind == BT_FIELD_LENGTH && unit_of(self)->pixels > 2 ? 3
                             : self->field->step == 1                             ? 1
                                                                                  : 2,
                             self->field->unit);
    if (kind == BT_FIELD_SLIDER && value->least != 0)
        bt_slider_set_least(GTK_RANGE(self->main), value->least);
    if (kind == BT_FIELD_SLIDER)
        bt_slider_show(GTK_RANGE(self->main), value->number);
    if (self->entry)
        show_placeholder(self, value->mixed);
}

/* *said is the last reason given, which the rows below do not repeat. */
static void refresh_control(const Control *self, const char **said)
{
    BtValue value;
    bool shown = bt_field_get(self->field, self->form->editor, &value);
    const char *note = self->field->kind == BT_FIELD_NOTE ? value.text
                       : value.why == *said               ? NULL
                                                          : value.why;
    if (shown)
        show_value(self, &value);
    if (!self->row)
        return;
    *said = shown && value.why ? value.why : *said;
    gtk_widget_set_visible(self->row, shown);
    gtk_widget_set_sensitive(self->line, !value.why);
    gtk_widget_set_visible(self->note, note != NULL);
    bt_label_update(GTK_LABEL(self->note), note ? note : "");
}

static gboolean end_rest(void *data)
{
    BtForm *self = data;
    self->rest_timer = 0;
    if (self->overdue)
        bt_form_refresh(self);
    return G_SOURCE_REMOVE;
}

void bt_form_refresh(BtForm *self)
{
    if (self->refreshing)
        return;
    bool any = false, busy = bt_editor_is_busy(self->editor);
    const char *said = NULL;
    gint64 microseconds = 0;
    if (!busy) {
        self->scrubbed = NULL;
        g_clear_handle_id(&self->rest_timer, g_source_remove);
    }
    self->refreshing = true;
    self->overdue = self->rest_timer != 0;
    for (guint i = 0; i < self->controls->len; i++) {
        const Control *control = self->controls->pdata[i];
        gint64 start = g_get_monotonic_time();
        bool waits = control->field->costly && self->overdue;
        if (!waits && control != self->scrubbed)
            refresh_control(control, &said);
        if (!waits && control->field->costly)
            microseconds += g_get_monotonic_time() - start;
        any |= control->row && gtk_widget_get_visible(control->row);
    }
    if (busy && microseconds > 0 && gtk_widget_get_realized(GTK_WIDGET(self)))
        self->rest_timer =
            g_timeout_add_full(G_PRIORITY_DEFAULT_IDLE, (guint)(REST_RATIO * microseconds / 1000),
                               end_rest, self, NULL);
    gtk_widget_set_visible(GTK_WIDGET(self), any);
    self->refreshing = false;
}

void bt_form_focus(BtForm *self, const char *name)
{
    for (guint i = 0; i < self->controls->len; i++) {
        const Control *control = self->controls->pdata[i];
        if (control->entry && g_str_equal(control->field->name, name))
            gtk_widget_grab_focus(GTK_WIDGET(control->entry));
    }
}

/* The editor may be freed once the window has closed. */
static void bt_form_unrealize(GtkWidget *widget)
{
    g_clear_handle_id(&BT_FORM(widget)->rest_timer, g_source_remove);
    GTK_WIDGET_CLASS(bt_form_parent_class)->unrealize(widget);
}

static void bt_form_finalize(GObject *object)
{
    g_ptr_array_unref(BT_FORM(object)->controls);
    G_OBJECT_CLASS(bt_form_parent_class)->finalize(object);
}

static void bt_form_class_init(BtFormClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = bt_form_finalize;
    GTK_WIDGET_CLASS(klass)->unrealize = bt_form_unrealize;
}

static void bt_form_init(BtForm *self)
{
    self->controls = g_ptr_array_new_with_free_func(g_free);
    g_object_set(self, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 4, NULL);
    gtk_widget_add_css_class(GTK_WIDGET(self), "form");
}
