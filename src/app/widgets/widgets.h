/* Small controls that the inspector, the panels and the dialogs share. */
#pragma once

#include "tools/editor.h"

#include <adwaita.h>

/* An error's message, to stand alone. */
char *bt_as_sentence(const char *message);
void bt_widget_set_name(void *widget, const char *accessible_name);
/* Each of these leaves the widget alone if nothing differs, so that GTK redraws nothing. */
void bt_label_update(GtkLabel *label, const char *text);
void bt_widget_set_class(void *widget, const char *css_class, bool on);

typedef struct {
    /* The text has been entered: by Enter, or by leaving the field. False marks it as wrong. */
    bool (*entered)(const char *text, void *data);
    /* Up or Down has been pressed, for that many steps. May be NULL. */
    void (*stepped)(int steps, void *data);
    void *data;
} BtEntryHandler;

void bt_entry_attach(GtkEntry *entry, BtEntryHandler handler);
/* Does not disturb what is being typed. */
void bt_entry_show(GtkEntry *entry, const char *text);
void bt_entry_show_number(GtkEntry *entry, double value, int decimals, const char *unit);

/* To two figures. */
void bt_entry_show_tolerance(GtkEntry *entry, double value, const BtUnit *unit);

typedef struct {
    BtEditor *editor;
    const char *label; /* of the undo step; translated */
    double step;       /* that values are rounded to */
    /* Runs inside an open step, on the document as it was when the gesture began. */
    void (*apply)(BtEditor *editor, double value, void *data);
    void *data;
    /* NULL, or a quick part of `apply` that is done over the last value. False if there is no need
     * for one. All of it follows when the pointer rests or lets go. */
    bool (*preview)(BtEditor *editor, double value);
} BtSliderHandler;

/* Makes a whole gesture on the slider one undo step, which Escape aborts. */
void bt_slider_attach(GtkRange *slider, BtSliderHandler handler);
/* Any other change of its value, as through assistive technology, counts as the user's. */
void bt_slider_show(GtkRange *slider, double value);
void bt_slider_set_least(GtkRange *slider, double least);

typedef struct {
    BtSliderHandler edit; /* its step is not read */
    /* The value at the start of a drag, and how much a step changes it. */
    double (*start)(double *step, void *data);
} BtScrubHandler;

/* Dragging the label sideways changes a number, as one undo step, which Escape aborts. Shift takes
 * ten steps at once, and Alt a tenth. */
void bt_scrub_attach(GtkWidget *label, BtScrubHandler handler);

/* A list model of `count` items that know nothing but their place. */
#define BT_TYPE_COUNTER (bt_counter_get_type())
G_DECLARE_FINAL_TYPE(BtCounter, bt_counter, BT, COUNTER, GObject)
void bt_counter_set(BtCounter *self, guint count);

typedef void (*BtAnswerFunc)(const char *response, void *data);

/* Shows a message. `responses` holds pairs of an id and a label, and then NULL; the first one is
 * what Escape gives and the last is the default. An id that starts with ! is destructive. */
void bt_ask(void *parent, const char *heading, const char *body, const char *const *responses,
            BtAnswerFunc answered, void *data);
void bt_tell(void *parent, const char *heading, const char *body);
