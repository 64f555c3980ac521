#include "doc/text.h"

#include <string.h>

const char *const bt_align_names[] = {"start", "middle", "end", NULL};

BtTextSpec bt_text_spec_default(void)
{
    return (BtTextSpec){
        .words = "", .family = "sans-serif", .size = 16, .weight = 400, .line_spacing = 1.25};
}

bool bt_text_fits(const char *words)
{
    size_t total = strlen(words);
    for (size_t first = 0, length; first < total; first += length + 1)
        if ((length = strcspn(words + first, "\n")) > BT_MAX_LINE)
            return false;
    return total <= BT_MAX_TEXT;
}

BtText *bt_text_new(const BtTextSpec *spec)
{
    BtText *self = g_atomic_rc_box_new0(BtText);
    self->spec = *spec;
    self->spec.words = g_strdup(spec->words);
    self->spec.family = g_strdup(spec->family);
    return self;
}

BtText *bt_text_ref(BtText *self)
{
    return g_atomic_rc_box_acquire(self);
}

static void clear_text(void *data)
{
    BtText *self = data;
    g_free((char *)self->spec.words);
    g_free((char *)self->spec.family);
    if (self->layout)
        self->free_layout(self->layout);
}

void bt_text_unref(BtText *self)
{
    g_atomic_rc_box_release_full(self, clear_text);
}

bool bt_text_equal(const BtText *first, const BtText *second)
{
    if (first == second || !first || !second)
        return first == second;
    const BtTextSpec *a = &first->spec, *b = &second->spec;
    return g_str_equal(a->words, b->words) && g_str_equal(a->family, b->family) &&
           bt_vec_equal(a->origin, b->origin) && a->size == b->size && a->weight == b->weight &&
           a->italic == b->italic && a->align == b->align &&
           a->letter_spacing == b->letter_spacing && a->line_spacing == b->line_spacing;
}
