/* Where the caret can stand, and which letters are at a place. */
#include "render/text/layout.h"

/* `share` is how much of the cluster lies before the caret, in reading order. */
static void add_caret(BtTextLayout *layout, int position, const BtCluster *cluster, double share)
{
    double x = cluster->advance * (cluster->leftward ? 1 - share : share);
    BtCaret caret = {position,
                     {bt_affine_point(cluster->map, bt_vec(x, -cluster->ascent)),
                      bt_affine_point(cluster->map, bt_vec(x, cluster->descent))}};
    g_array_append_val(layout->carets, caret);
}

/* The end of a line has no cluster, unless the line is empty. */
void bt_gather_carets(BtSetter *self)
{
    for (const BtLetter *letter = self->letters; letter <= self->letters + self->n_letters;
         letter++) {
        const BtCluster *cluster = bt_layout_cluster(
            self->layout, letter->cluster >= 0 ? letter->cluster : letter[-1].cluster);
        if (letter->starts_grapheme)
            add_caret(self->layout, letter->start, cluster,
                      (double)(letter->start - cluster->start) /
                          MAX(cluster->end - cluster->start, 1));
    }
}

static const BtCaret *caret_at(const BtText *self, int position, int step)
{
    const GArray *carets = bt_text_layout(self)->carets;
    int index = 0, last = (int)carets->len - 1;
    for (int high = last; index < high;) {
        int middle = (index + high) / 2;
        if (g_array_index(carets, BtCaret, middle).position < position)
            index = middle + 1;
        else
            high = middle;
    }
    return &g_array_index(carets, BtCaret, CLAMP(index + step, 0, last));
}

void bt_text_caret_ends(const BtText *self, int position, BtVec ends[2])
{
    const BtCaret *caret = caret_at(self, position, 0);
    ends[0] = caret->ends[0];
    ends[1] = caret->ends[1];
}

BtBox bt_text_caret(const BtText *self, int position)
{
    const BtCaret *caret = caret_at(self, position, 0);
    return bt_box_of(caret->ends[0], caret->ends[1]);
}

int bt_text_step(const BtText *self, int position, int direction)
{
    return caret_at(self, position, direction)->position;
}

/* Whether all its letters stand upright on level lines. */
static bool is_level(const BtText *self)
{
    const guint32 leaning = 1U << BT_TEXT_ALONG | 1U << BT_TEXT_ROTATE | 1U << BT_TEXT_WRITING_MODE;
    for (int i = 0; i < bt_text_n_spans(self); i++)
        if (bt_text_span(self, i)->given & leaning)
            return false;
    return true;
}

/* In level lines the nearest line wins, however far its end is; otherwise the nearest caret does.
 */
static int find_position(const BtText *self, int from, int to, BtVec place)
{
    const GArray *carets = bt_text_layout(self)->carets;
    BtVec least = {INFINITY, INFINITY};
    bool level = is_level(self);
    int position = from;
    for (guint i = 0; i < carets->len; i++) {
        const BtCaret *caret = &g_array_index(carets, BtCaret, i);
        double outside = fmax(caret->ends[0].y - place.y, place.y - caret->ends[1].y);
        BtVec gap = {bt_vec_distance(bt_vec_lerp(caret->ends[0], caret->ends[1], 0.5), place),
                     level ? fmax(outside, 0) : 0};
        if (caret->position >= from && caret->position <= to &&
            (gap.y < least.y || (gap.y == least.y && gap.x < least.x))) {
            least = gap;
            position = caret->position;
        }
    }
    return position;
}

int bt_text_position_at(const BtText *self, BtVec place)
{
    return find_position(self, 0, G_MAXINT, place);
}

int bt_text_position_in_line(const BtText *self, int start, BtVec place)
{
    return find_position(self, start, start + (int)strcspn(self->spec.words + start, "\n"), place);
}

GArray *bt_text_boxes(const BtText *self, int from, int to)
{
    const BtTextLayout *layout = self->layout;
    GArray *boxes = g_array_new(FALSE, FALSE, sizeof(BtBox));
    for (int i = 0, before = -2; i < (int)layout->clusters->len; i++) {
        const BtCluster *cluster = bt_layout_cluster(layout, i);
        if (cluster->end <= from || cluster->start >= to || cluster->off_path)
            continue;
        BtBox box = bt_affine_box(cluster->map, bt_cluster_cell(cluster)),
              *last = i == before + 1 ? &g_array_index(boxes, BtBox, boxes->len - 1) : NULL;
        if (last && cluster->map.b == 0 && cluster[-1].map.b == 0 &&
            cluster->map.f == cluster[-1].map.f)
            *last = bt_box_union(*last, box);
        else
            g_array_append_val(boxes, box);
        before = i;
    }
    return boxes;
}

bool bt_text_contains(const BtText *self, BtVec place)
{
    const BtTextLayout *layout = self->layout;
    if (!bt_box_contains(self->box, place) || is_level(self) || layout->marks->len == 0)
        return bt_box_contains(self->box, place);
    for (int i = 0; i < (int)layout->clusters->len; i++) {
        const BtCluster *cluster = bt_layout_cluster(layout, i);
        BtBox cell = bt_cluster_cell(cluster);
        cell.x1 += MAX(cluster->gap, 0);
        if (!cluster->off_path && bt_box_contains(bt_affine_box(cluster->map, cell), place))
            return true;
    }
    return false;
}
