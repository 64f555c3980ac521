/* Lists what is painted, in SVG's order: underlines and overlines, then glyphs, then the lines that
 * strike through. A line has the paint and the measures of the span that asks for it. */
#include "render/text/layout.h"

/* Lines of one kind that nested spans put on the same letters. More would only cover each other,
 * and each can take a mark for every letter. */
#define MAX_STACKED_LINES 4

static bool shows(const BtSetter *self, const BtCluster *cluster)
{
    return !cluster->off_path && bt_setter_number(self, cluster->span, BT_TEXT_HIDDEN) == 0;
}

static void add_mark(BtSetter *self, int span, BtTextMark mark)
{
    GArray *parts = self->layout->parts, *marks = self->layout->marks;
    span = self->spans[span].paint_span;
    /* Fonts differ in which way their contours wind, so a line that shared a part with glyphs could
     * have holes where they cross it. */
    if (parts->len == 0 || g_array_index(parts, BtTextPart, parts->len - 1).span != span ||
        !mark.font != !bt_layout_mark(self->layout, (int)marks->len - 1)->font)
        g_array_append_vals(parts, &(BtTextPart){span, (int)marks->len, (int)marks->len}, 1);
    g_array_append_val(marks, mark);
    g_array_index(parts, BtTextPart, parts->len - 1).end++;
}

/* Lengthens a line over the next piece, if that goes on straight from it. */
static bool extend_line(BtAffine *line, BtAffine piece)
{
    BtAffine relative = bt_affine_then(piece, bt_affine_invert(*line));
    if (!bt_affine_is_regular(relative) || relative.e < 0 ||
        fabs(relative.b) + fabs(relative.c) + fabs(relative.d - 1) + fabs(relative.f) > 1e-6)
        return false;
    *line = bt_affine_then(bt_affine_scale(MAX(relative.e + relative.a, 1), 1), *line);
    return true;
}

/* Whether a cluster comes straight after another, and has no place of its own. */
static bool follows(const BtSetter *self, int cluster, int before)
{
    const BtLetter *a = &self->letters[bt_layout_cluster(self->layout, cluster)->letter];
    return cluster == before + 1 && isnan(a->x) && isnan(a->y);
}

static void add_line(BtSetter *self, int span, BtDecoration kind)
{
    const BtSpanState *state = &self->spans[span];
    const BtFontMetrics *font = bt_setter_metrics(self, span);
    double thickness = kind == BT_LINE_THROUGH ? font->strike_thickness : font->underline_thickness,
           top = kind == BT_UNDERLINE  ? font->underline
                 : kind == BT_OVERLINE ? font->ascent
                                       : font->strike;
    int first = G_MAXINT, last = -1;
    for (int i = state->first_letter; i < state->end_letter; i++) {
        first = self->letters[i].cluster < 0 ? first : MIN(first, self->letters[i].cluster);
        last = MAX(last, self->letters[i].cluster);
    }
    for (int i = first, before = -2; i <= last; i++) {
        const BtCluster *cluster = bt_layout_cluster(self->layout, i);
        GArray *marks = self->layout->marks;
        if (!shows(self, cluster) || cluster->letter < state->first_letter ||
            cluster->letter >= state->end_letter || cluster->advance <= 0)
            continue;
        double width = cluster->advance + (i < last ? MAX(cluster->gap, 0) / cluster->stretch : 0),
               raised = self->spans[cluster->span].shift - state->shift;
        BtAffine piece =
            bt_affine_then((BtAffine){width, 0, 0, thickness, 0, raised - top}, cluster->map);
        if (!follows(self, i, before) ||
            !extend_line(&g_array_index(marks, BtTextMark, marks->len - 1).map, piece))
            add_mark(self, span, (BtTextMark){.map = piece, .ink = {0, 0, 1, 1}, .cluster = i});
        before = i;
    }
}

static void add_lines(BtSetter *self, BtDecoration kind)
{
    g_autofree int *stacked = g_new0(int, bt_text_n_spans(self->text));
    for (int span = 0; span < bt_text_n_spans(self->text); span++) {
        bool asks = (int)bt_setter_number(self, span, BT_TEXT_DECORATION) & kind;
        stacked[span] = asks + (span > 0 ? stacked[bt_text_span(self->text, span)->parent] : 0);
        if (asks && stacked[span] <= MAX_STACKED_LINES)
            add_line(self, span, kind);
    }
}

void bt_gather_marks(BtSetter *self)
{
    add_lines(self, BT_UNDERLINE);
    add_lines(self, BT_OVERLINE);
    for (guint i = 0; i < self->glyphs->len; i++) {
        BtTextMark glyph = g_array_index(self->glyphs, BtTextMark, i);
        const BtCluster *cluster = bt_layout_cluster(self->layout, glyph.cluster);
        glyph.map = bt_affine_then(glyph.map, cluster->map);
        if (shows(self, cluster))
            add_mark(self, cluster->span, glyph);
    }
    add_lines(self, BT_LINE_THROUGH);
}

int bt_text_n_parts(const BtText *self)
{
    return (int)bt_text_layout(self)->parts->len;
}

int bt_text_part_span(const BtText *self, int part)
{
    return g_array_index(bt_text_layout(self)->parts, BtTextPart, part).span;
}
