#include "app/window/overwrite.h"

#include "app/window/private.h"
#include "io/input.h"
#include "io/replace.h"
#include "io/svg/rewrite/rewrite.h"

typedef struct {
    BtWindow *window;
    const BtWriterClass *klass;
    void *data;
    char *path;
    bool is_own, is_opened; /* Whether `path` is the origin's `path`, and its `opened`. */
    bool partial;           /* Whether the new file leaves out part of the document. */
    bool in_place;          /* Whether an SVG must be rewritten, not written afresh. */
    char *extras;           /* What an SVG that could not be rewritten would lose, or NULL. */
} Overwriting;

static void free_overwriting(void *data)
{
    Overwriting *self = data;
    if (self->data)
        self->klass->free_data(self->data);
    g_free(self->path);
    g_free(self->extras);
    g_free(self);
}

char *bt_describe_unread(const BtFormat *format, int n_pages, const GPtrArray *unknown_keys)
{
    if (unknown_keys->len > 0) {
        g_autofree char *keys = g_strjoinv(", ", (char **)unknown_keys->pdata);
        return g_strdup_printf(_("Keys that this Batten does not know would be lost, such as: %s."),
                               keys);
    }
    if (format->flags & (BT_FORMAT_NATIVE | BT_FORMAT_EDITABLE))
        return NULL;
    if (format->flags & BT_FORMAT_COLUMNS)
        return g_strdup(_("Batten read two columns of it as points. Its original numbers, its "
                          "headings and any other columns would be lost."));
    if (n_pages > 1)
        return g_strdup_printf(ngettext("Batten read the drawing on one page of it. Its %d other "
                                        "page, its editable text and all else would be lost.",
                                        "Batten read the drawing on one page of it. Its %d other "
                                        "pages, its editable text and all else would be lost.",
                                        n_pages - 1),
                               n_pages - 1);
    return g_strdup(_("Batten read only the drawing in it. All else, such as its layers, its "
                      "editable text and other programs’ data, would be lost."));
}

static char *describe_extras(const char *path)
{
    g_autoptr(GBytes) file = bt_load_file(path, NULL);
    return file ? bt_svg_describe_extras(file) : NULL;
}

/* If the edits cannot be made in place, it stops with `extras` set, unless nothing would be lost.
 */
static bool write_file(void *data, BtProgress *progress, GError **error)
{
    Overwriting *self = data;
    g_autoptr(GError) fault = NULL;
    if (self->klass->write(self->data, self->in_place, progress, &fault))
        return true;
    if (!g_error_matches(fault, BT_IO_ERROR, BT_IO_ERROR_NOT_IN_PLACE)) {
        g_propagate_error(error, g_steal_pointer(&fault));
        return false;
    }
    self->extras = describe_extras(self->path);
    return self->extras || self->klass->write(self->data, false, progress, error);
}

/* The window's own change to its file must not be taken for another program's. After a partial
 * export, the window has the only whole copy of the document. */
static void note_replaced(const Overwriting *self)
{
    BtWindow *window = self->window;
    const BtOrigin *origin = bt_draft_origin(window->draft);
    if (self->is_opened && origin->unread)
        bt_draft_set_opened(window->draft, NULL, NULL);
    if (!self->is_own)
        return;
    g_autofree char *stamp = bt_file_stamp(origin->path);
    bt_draft_set_origin(window->draft, origin->path, stamp, origin->title);
    if (self->partial)
        bt_document_set_saved(window->editor->document, 0);
}

static void start(Overwriting *self);

static void on_answered(const char *response, void *data)
{
    Overwriting *self = data;
    self->window->asking = false;
    if (g_str_equal(response, "!replace")) {
        start(self);
        return;
    }
    if (g_str_equal(response, "copy"))
        self->klass->choose_copy(self->window, self->data);
    else
        self->window->afterwards = NULL;
    free_overwriting(self);
}

static void ask(Overwriting *self, const char *heading, const char *body)
{
    self->window->asking = true;
    bt_ask(self->window, heading, body,
           (const char *[]){"cancel", _("_Cancel"), "!replace", _("_Replace"), "copy",
                            _("S_ave a Copy…"), NULL},
           on_answered, self);
}

static void ask_about_extras(Overwriting *job_data)
{
    /* The job frees its own data as soon as this returns. */
    Overwriting *self = g_memdup2(job_data, sizeof *self);
    *job_data = (Overwriting){0};
    g_autofree char *name = g_filename_display_basename(self->path),
                    *extras = g_steal_pointer(&self->extras);
    g_autofree char *body =
        g_strdup_printf(_("The edits cannot be made inside “%s”. It can be written afresh with the "
                          "same picture, but would lose: %s."),
                        name, extras);
    self->in_place = false;
    ask(self, _("Part of the File Would Be Lost"), body);
}

static void on_done(void *owner, void *data, const GError *error)
{
    Overwriting *self = data;
    if (error) {
        self->window->afterwards = NULL;
    } else if (self->extras) {
        ask_about_extras(self);
    } else {
        note_replaced(self);
        self->klass->written(self->window, self->data);
    }
}

static void start(Overwriting *self)
{
    static const BtJobClass klass = {write_file, on_done, free_overwriting};
    bt_window_start_job(self->window, &klass, self, _(self->klass->doing), _(self->klass->failure));
}

static void add_paragraph(GString *body, const char *text)
{
    if (text)
        g_string_append_printf(body, "%s%s", body->len ? "\n\n" : "", text);
}

/* The losses that are known before anything is written, or an empty text. */
static GString *describe_losses(const Overwriting *self, const char *name, const char *omitted)
{
    const char *unread = self->is_opened ? bt_draft_origin(self->window->draft)->unread : NULL;
    GString *body = g_string_new(NULL);
    if (!unread && !self->partial)
        return body;
    g_string_printf(body, _("“%s” is the file that this drawing came from."), name);
    add_paragraph(body, unread ? unread : omitted);
    g_autofree char *extras = unread ? NULL : describe_extras(self->path);
    g_autofree char *sentence =
        extras ? g_strdup_printf(_("It would also lose: %s."), extras) : NULL;
    add_paragraph(body, sentence);
    return body;
}

void bt_window_write_safely(BtWindow *window, const BtWriterClass *klass, void *data,
                            const char *path, const char *omitted)
{
    const BtOrigin *origin = bt_draft_origin(window->draft);
    Overwriting *self = g_new(Overwriting, 1);
    *self = (Overwriting){.window = window,
                          .klass = klass,
                          .data = data,
                          .path = g_strdup(path),
                          .is_own = bt_is_same_file(path, origin->path),
                          .is_opened = bt_is_same_file(path, origin->opened)};
    if (!self->is_own && !self->is_opened) {
        start(self);
        return;
    }
    self->in_place = true;
    self->partial = omitted != NULL;
    g_autofree char *name = g_filename_display_basename(path), *stamp = bt_file_stamp(path);
    g_autoptr(GString) body = describe_losses(self, name, omitted);
    if (self->is_own && g_strcmp0(stamp, origin->stamp) != 0) {
        g_autofree char *changed =
            g_strdup_printf(_("Another program has changed “%s” since it was opened. Saving would "
                              "undo those changes."),
                            name);
        add_paragraph(body, changed);
        ask(self, _("The File Has Changed"), body->str);
    } else if (body->len > 0) {
        ask(self, _("Part of the File Would Be Lost"), body->str);
    } else {
        start(self);
    }
}
