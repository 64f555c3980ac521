/* Puts each cluster in its place. The work is done in line coordinates, where x runs along the line
 * and y across it. A column turns these by a quarter, and a path bends them: there a cluster's
 * middle stands on the path, and the cluster turns with the tangent at that place. */
#include "curve/measure/measure.h"
#include "render/text/layout.h"

/* As shares of the ascent. They are what browsers take for a font that has no table of baselines.
 */
#define HANGING_BASELINE 0.8
#define MATHEMATICAL_BASELINE 0.5
/* As a share of an interval's parameter: the step that finds a direction where the speed is 0. */
#define TANGENT_STEP 1e-4

static BtCluster *cluster_at(const BtSetter *self, int index)
{
    return bt_layout_cluster(self->layout, index);
}

static BtVec to_line(const BtSetter *self, BtVec v)
{
    return self->vertical ? bt_vec(v.y, -v.x) : v;
}

static BtAffine from_line(const BtSetter *self)
{
    return self->vertical ? (BtAffine){0, 1, -1, 0, 0, 0} : BT_AFFINE_IDENTITY;
}

static BtVec shift_of(const BtSetter *self, int letter)
{
    return to_line(self, bt_vec(self->letters[letter].dx, self->letters[letter].dy));
}

static double width_of(const BtCluster *cluster)
{
    return cluster->stretch * cluster->advance;
}

/* Fits a span to its textLength. `fitted` marks the clusters of the spans inside it that have
 * lengths of their own, which stay as they are: it holds the index of that span, or -1. */
static void fit_span(BtSetter *self, int span, int *fitted)
{
    const BtSpanState *state = &self->spans[span];
    int first = G_MAXINT, last = -1, n_gaps = 0;
    double fixed = 0, loose = 0;
    for (int i = state->first_letter; i < state->end_letter; i++) {
        if (self->letters[i].cluster < 0)
            continue;
        first = MIN(first, self->letters[i].cluster);
        last = MAX(last, self->letters[i].cluster);
        fixed += i > state->first_letter ? shift_of(self, i).x : 0;
    }
    for (int i = first; i <= last; i++) {
        *(fitted[i] < 0 ? &loose : &fixed) +=
            width_of(cluster_at(self, i)) + (i < last ? cluster_at(self, i)->gap : 0);
        n_gaps += i < last && (fitted[i] < 0 || fitted[i] != fitted[i + 1]);
    }
    double room = state->values[BT_TEXT_LENGTH].number - fixed;
    bool stretches = state->values[BT_TEXT_STRETCH_GLYPHS].number != 0;
    for (int i = first; i <= last; i++) {
        BtCluster *cluster = cluster_at(self, i);
        if (stretches && fitted[i] < 0 && loose > 0 && room > 0) {
            cluster->stretch = room / loose;
            cluster->gap *= i < last ? cluster->stretch : 1;
        } else if (!stretches && i < last && (fitted[i] < 0 || fitted[i] != fitted[i + 1])) {
            cluster->gap += (room - loose) / n_gaps;
        }
        fitted[i] = span;
    }
}

static void fit_lengths(BtSetter *self)
{
    g_autofree int *fitted = g_new(int, self->layout->clusters->len);
    for (guint i = 0; i < self->layout->clusters->len; i++)
        fitted[i] = -1;
    for (int span = bt_text_n_spans(self->text) - 1; span >= 0; span--)
        if (bt_setter_number(self, span, BT_TEXT_LENGTH) > 0)
            fit_span(self, span, fitted);
}

/* How far a span's letters lie below the line, for the baseline that it aligns by. */
static double baseline_drop(BtSetter *self, int span)
{
    BtBaseline baseline = (BtBaseline)bt_setter_number(self, span, BT_TEXT_BASELINE);
    if (baseline == BT_BASELINE_AUTO && self->vertical &&
        bt_setter_number(self, span, BT_TEXT_ORIENTATION) != BT_ORIENTATION_SIDEWAYS)
        baseline = BT_BASELINE_CENTRAL;
    if (baseline == BT_BASELINE_AUTO || baseline == BT_BASELINE_ALPHABETIC)
        return 0;
    const BtFontMetrics *font = bt_setter_metrics(self, span);
    const double drops[] = {[BT_BASELINE_CENTRAL] = (font->ascent - font->descent) / 2,
                            [BT_BASELINE_MIDDLE] = font->x_height / 2,
                            [BT_BASELINE_HANGING] = HANGING_BASELINE * font->ascent,
                            [BT_BASELINE_MATHEMATICAL] = MATHEMATICAL_BASELINE * font->ascent,
                            [BT_BASELINE_TOP] = font->ascent,
                            [BT_BASELINE_BOTTOM] = -font->descent};
    return drops[baseline];
}

/* One interval of a path, and how long the path is up to its end. */
typedef struct {
    const BtCurve *curve;
    int interval;
    double end;
} Stretch;

static GArray *measure_path(const GPtrArray *curves)
{
    GArray *path = g_array_new(FALSE, FALSE, sizeof(Stretch));
    double length = 0;
    for (guint i = 0; i < curves->len; i++)
        for (int k = 0; k < bt_curve_n_intervals(curves->pdata[i]); k++) {
            BtPiece piece;
            bt_curve_load(curves->pdata[i], k, &piece);
            double own = bt_piece_length(&piece);
            if (own > 0)
                g_array_append_vals(path, &(Stretch){curves->pdata[i], k, length += own}, 1);
        }
    return path;
}

static double length_of(const GArray *path)
{
    return path->len ? g_array_index(path, Stretch, path->len - 1).end : 0;
}

double bt_text_path_length(const GPtrArray *curves)
{
    g_autoptr(GArray) path = measure_path(curves);
    return length_of(path);
}

/* The frame whose origin is that far along the path and whose x axis is its tangent. Past its ends
 * the path goes on straight. */
static BtAffine frame_at(const GArray *path, double distance)
{
    int low = 0, high = (int)path->len - 1;
    if (high < 0)
        return bt_affine_translate(bt_vec(distance, 0));
    while (low < high) {
        int middle = (low + high) / 2;
        if (g_array_index(path, Stretch, middle).end < distance)
            low = middle + 1;
        else
            high = middle;
    }
    const Stretch *stretch = &g_array_index(path, Stretch, low);
    BtPiece piece;
    BtRuler ruler;
    bt_curve_load(stretch->curve, stretch->interval, &piece);
    bt_ruler_init(&ruler, &piece);
    double t = bt_ruler_find(&ruler, distance - (low > 0 ? stretch[-1].end : 0));
    BtVec tangent = bt_vec_unit(bt_vec_sub(bt_piece_eval(&piece, MIN(t + TANGENT_STEP, 1)).p,
                                           bt_piece_eval(&piece, MAX(t - TANGENT_STEP, 0)).p)),
          place = bt_vec_madd(bt_piece_eval(&piece, t).p,
                              distance - CLAMP(distance, 0, length_of(path)), tangent);
    return (BtAffine){tangent.x, tangent.y, -tangent.y, tangent.x, place.x, place.y};
}

/* Where the next letter goes. */
typedef struct {
    BtVec at, line; /* `line` is where the last line started */
    int path_span;  /* or -1 */
    GArray *path;
} Pen;

static void start_line(BtSetter *self, Pen *pen, const BtChunk *chunk)
{
    const BtTextSpec *spec = &self->text->spec;
    const BtLetter *first = &self->letters[chunk->first_letter];
    bool rightward = bt_setter_number(self, 0, BT_TEXT_WRITING_MODE) == BT_WRITING_VERTICAL_LR;
    bool placed = chunk->first_letter > 0 && !isnan(first->x);
    if (chunk->first_letter > 0 && !placed)
        pen->at = bt_vec(pen->line.x,
                         pen->line.y + (rightward ? -1 : 1) * spec->line_spacing * spec->size);
    BtVec origin = placed ? bt_vec(NAN, NAN) : bt_affine_point(from_line(self), pen->at);
    g_array_append_val(self->layout->line_origins, origin);
}

/* Text after a path goes on from the path's end. */
static void change_path(BtSetter *self, Pen *pen, const BtChunk *chunk, int span)
{
    if (pen->path) {
        BtAffine end = frame_at(pen->path, length_of(pen->path));
        pen->at = to_line(self, bt_vec(end.e, end.f));
    }
    g_clear_pointer(&pen->path, g_array_unref);
    pen->path_span = span;
    if (span < 0)
        return;
    pen->path = measure_path(self->spans[span].values[BT_TEXT_ALONG].curves);
    pen->at = bt_vec(chunk->first_letter == 0 ? pen->at.x : 0, 0);
}

/* `at` is the cluster's left end in line coordinates. On a closed path the letters may go once
 * round, from `first` on. */
static void place_cluster(BtSetter *self, const Pen *pen, BtCluster *cluster, BtVec at,
                          double first)
{
    double drop = baseline_drop(self, cluster->span) - self->spans[cluster->span].shift,
           width = width_of(cluster);
    BtAffine own =
        bt_affine_then((BtAffine){cluster->stretch, 0, 0, 1, 0, drop},
                       bt_affine_rotate(self->letters[cluster->letter].rotate * G_PI / 180));
    if (!pen->path) {
        cluster->map =
            bt_affine_then(bt_affine_then(own, bt_affine_translate(at)), from_line(self));
        return;
    }
    const BtTextValue *values = self->spans[pen->path_span].values;
    const GPtrArray *curves = values[BT_TEXT_ALONG].curves;
    double length = length_of(pen->path), middle = at.x + width / 2,
           distance = middle + values[BT_TEXT_START].number * length;
    if (length > 0 && curves->len == 1 && ((BtCurve *)curves->pdata[0])->settings.closed) {
        cluster->off_path = middle - first > length;
        distance -= length * floor(distance / length);
    } else {
        cluster->off_path = distance < 0 || distance > length;
    }
    cluster->map =
        bt_affine_then(bt_affine_then(own, bt_affine_translate(bt_vec(-width / 2, at.y))),
                       frame_at(pen->path, distance));
}

/* `shifts` has room for each letter, and gets the sum of the chunk's dx and dy up to it. */
static void place_chunk(BtSetter *self, Pen *pen, const BtChunk *chunk, BtVec *shifts)
{
    const BtLetter *first = &self->letters[chunk->first_letter];
    BtVec given = to_line(self, bt_vec(first->x, first->y)), sum = {0, 0};
    pen->at.x = isnan(given.x) ? pen->at.x : given.x;
    pen->at.y = isnan(given.y) || pen->path ? pen->at.y : given.y;
    pen->at = bt_vec_add(pen->at, shift_of(self, chunk->first_letter));
    pen->line = chunk->starts_line ? pen->at : pen->line;

    shifts[chunk->first_letter] = sum;
    for (int i = chunk->first_letter + 1; i < chunk->end_letter; i++)
        shifts[i] = sum = bt_vec_add(sum, shift_of(self, i));
    double width = 0;
    for (int i = chunk->first_cluster; i < chunk->end_cluster; i++)
        width += width_of(cluster_at(self, i)) + cluster_at(self, i)->gap;

    /* The text runs from the anchor by `travel`, and is then moved back by a share of that. */
    bool leftward = chunk->direction == BT_DIRECTION_RTL;
    double travel = (leftward ? -width : width) + sum.x,
           left = pen->at.x - (leftward ? width : 0) -
                  travel * bt_setter_number(self, first->span, BT_TEXT_ALIGN) / 2,
           x = left;
    for (int i = chunk->first_cluster; i < chunk->end_cluster; i++) {
        BtCluster *cluster = cluster_at(self, i);
        place_cluster(self, pen, cluster, bt_vec_add(bt_vec(x, pen->at.y), shifts[cluster->letter]),
                      left);
        x += width_of(cluster) + cluster->gap;
    }
    pen->at = bt_vec_add(pen->at, bt_vec(travel, sum.y));
}

void bt_place_clusters(BtSetter *self)
{
    g_autofree BtVec *shifts = g_new(BtVec, self->n_letters + 1);
    Pen pen = {.at = to_line(self, self->text->spec.origin), .path_span = -1};
    fit_lengths(self);
    for (guint i = 0; i < self->chunks->len; i++) {
        const BtChunk *chunk = &g_array_index(self->chunks, BtChunk, i);
        int path_span = self->spans[self->letters[chunk->first_letter].span].path_span;
        if (chunk->starts_line)
            start_line(self, &pen, chunk);
        if (path_span != pen.path_span)
            change_path(self, &pen, chunk, path_span);
        place_chunk(self, &pen, chunk, shifts);
    }
    g_clear_pointer(&pen.path, g_array_unref);
    self->layout->baseline_drop = baseline_drop(self, 0);
}
