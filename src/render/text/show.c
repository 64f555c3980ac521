/* Paints glyphs as glyphs. Each cluster goes with the characters that it stands for, since a PDF
 * reader could not tell them from a ligature or from the joined form of a letter. */
#include "render/matrix.h"
#include "render/text/layout.h"

/* Whether one call to cairo can show both. */
static bool are_alike(const BtTextMark *a, const BtTextMark *b)
{
    return a->font == b->font && a->is_picture == b->is_picture && a->map.a == b->map.a &&
           a->map.b == b->map.b && a->map.c == b->map.c && a->map.d == b->map.d;
}

/* `cr` has the first mark's space. */
static void show_glyphs(const BtText *self, int first, int end, cairo_t *cr)
{
    g_autofree cairo_glyph_t *glyphs = g_new(cairo_glyph_t, end - first);
    g_autofree cairo_text_cluster_t *clusters = g_new0(cairo_text_cluster_t, end - first);
    g_autoptr(GString) characters = g_string_new(NULL);
    BtAffine inverse = bt_affine_invert(bt_layout_mark(self->layout, first)->map);
    int n_clusters = 0;
    for (int i = first; i < end; i++) {
        const BtTextMark *mark = bt_layout_mark(self->layout, i);
        const BtCluster *cluster = bt_layout_cluster(self->layout, mark->cluster);
        BtVec at = bt_affine_point(inverse, bt_vec(mark->map.e, mark->map.f));
        bool continues = i > 0 && mark[-1].font && mark[-1].cluster == mark->cluster;
        glyphs[i - first] = (cairo_glyph_t){mark->index, at.x, at.y};
        n_clusters += i == first || !continues;
        clusters[n_clusters - 1].num_glyphs++;
        if (continues)
            continue;
        clusters[n_clusters - 1].num_bytes = cluster->end - cluster->start;
        g_string_append_len(characters, self->spec.words + cluster->start,
                            cluster->end - cluster->start);
    }
    cairo_set_scaled_font(cr, bt_layout_mark(self->layout, first)->font);
    /* cairo refuses Unicode's noncharacters, and would stay in error. */
    bool valid = true;
    for (const char *at = characters->str; *at; at = g_utf8_next_char(at))
        valid = valid && g_unichar_type(g_utf8_get_char(at)) != G_UNICODE_UNASSIGNED;
    if (valid)
        cairo_show_text_glyphs(cr, characters->str, (int)characters->len, glyphs, end - first,
                               clusters, n_clusters, 0);
    else
        cairo_show_glyphs(cr, glyphs, end - first);
}

static void show(const BtText *self, int part, cairo_t *cr, bool only_pictures)
{
    BtTextPart marks = bt_layout_part(self->layout, part);
    for (int first = marks.first, end; first < marks.end; first = end) {
        const BtTextMark *mark = bt_layout_mark(self->layout, first);
        for (end = first + 1;
             mark->font && end < marks.end && are_alike(mark, bt_layout_mark(self->layout, end));)
            end++;
        if (only_pictures && !mark->is_picture)
            continue;
        cairo_save(cr);
        bool regular = bt_cairo_transform(cr, mark->map);
        if (regular && mark->font) {
            show_glyphs(self, first, end, cr);
        } else if (regular) {
            cairo_rectangle(cr, 0, 0, 1, 1);
            cairo_fill(cr);
        }
        cairo_restore(cr);
    }
}

void bt_text_show(const BtText *self, int part, cairo_t *cr)
{
    show(self, part, cr, false);
}

void bt_text_show_pictures(const BtText *self, int part, cairo_t *cr)
{
    show(self, part, cr, true);
}

void bt_text_foreach_picture(const BtText *self, BtTextPictureFunc func, void *data)
{
    const BtTextLayout *layout = self->layout;
    for (int i = 0; i < (int)layout->marks->len; i++) {
        const BtTextMark *mark = bt_layout_mark(layout, i);
        const BtCluster *cluster = bt_layout_cluster(layout, mark->cluster);
        if (!mark->is_picture ||
            (i > 0 && mark[-1].is_picture && mark[-1].cluster == mark->cluster))
            continue;
        g_autofree char *characters =
            g_strndup(self->spec.words + cluster->start, cluster->end - cluster->start);
        func(characters, cluster->span, cluster->map, data);
    }
}

bool bt_text_has_pictures(const BtText *self)
{
    for (int i = 0; i < (int)bt_text_layout(self)->marks->len; i++)
        if (bt_layout_mark(self->layout, i)->is_picture)
            return true;
    return false;
}
