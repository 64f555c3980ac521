/* Moves a stroke's samples from its skeleton, which is only good to a pixel, to its true middle.
 *
 * A section is taken across the stroke at each sample. The centroid of the ink in it is the middle,
 * and the amount of ink is the width. Blur changes neither. */
#include "ops/trace/centreline/strokes.h"
#include "ops/trace/paper.h"

/* Pixels between the probes of a section. */
#define STEP 0.5
/* The most samples on each side that a running median of widths takes in. */
#define MAX_MEDIAN_SPAN 12
/* A section ends where the ink has faded to this share of its strongest. */
#define FAINT 0.1
/* A section this much wider than its neighbours runs along some other stroke. */
#define OUTLIER 1.25
#define OUTLIER_TRUST 0.03F

static double coverage_at(const BtSeparation *self, int ink, BtVec p)
{
    int x = (int)floor(p.x - 0.5), y = (int)floor(p.y - 0.5);
    double s = p.x - 0.5 - x, t = p.y - 0.5 - y, sum = 0;
    for (int k = 0; k < 4; k++)
        sum += (k % 2 ? s : 1 - s) * (k / 2 ? t : 1 - t) *
               bt_separation_coverage(self, x + k % 2, y + k / 2, ink);
    return sum / 255;
}

double bt_ink_run(const BtSeparation *self, int ink, BtVec from, BtVec direction, double limit)
{
    double last = coverage_at(self, ink, from), half = last / 2;
    if (last == 0)
        return 0;
    for (int k = 1; k * STEP < limit; k++) {
        double coverage = coverage_at(self, ink, bt_vec_madd(from, k * STEP, direction));
        if (coverage < half)
            return STEP * (k - (half - coverage) / (last - coverage));
        last = coverage;
    }
    return limit;
}

/* Centres a sample and sets its width. The section stops where the ink fades, or gets stronger
 * again toward a neighbour. */
static void take_section(const BtSeparation *self, int ink, BtVec normal, double limit,
                         BtTrackSample *sample)
{
    double middle = coverage_at(self, ink, sample->p), amount = middle, moment = 0;
    for (int side = -1; side <= 1; side += 2) {
        double last = middle, most = middle;
        for (int k = 1; k * STEP < limit && last > FAINT * most; k++) {
            double coverage =
                coverage_at(self, ink, bt_vec_madd(sample->p, side * k * STEP, normal));
            if (coverage > last && last < most / 2)
                break;
            amount += coverage;
            moment += side * k * STEP * coverage;
            most = MAX(most, coverage);
            last = coverage;
        }
    }
    sample->p = bt_vec_madd(sample->p, amount > 0 ? moment / amount : 0, normal);
    sample->width = (float)(amount * STEP);
}

static const BtTrackSample *sample_at(const BtTrack *self, const BtTrackSample *samples, int index)
{
    int n = (int)self->samples->len;
    return &samples[self->closed ? (index % n + n) % n : CLAMP(index, 0, n - 1)];
}

static void centre_all(const BtTrack *self, const BtSeparation *separation, double radius)
{
    int n = (int)self->samples->len, span = MIN(2 + (int)radius, MAX(n / 4, 1));
    BtTrackSample *samples = &g_array_index(self->samples, BtTrackSample, 0);
    g_autofree BtTrackSample *old = g_memdup2(samples, n * sizeof *old);
    for (int i = 0; i < n; i++) {
        BtVec along = bt_vec_unit(
            bt_vec_sub(sample_at(self, old, i + span)->p, sample_at(self, old, i - span)->p));
        if (samples[i].trust == 1)
            take_section(separation, self->ink,
                         bt_vec_is_zero(along) ? bt_vec(1, 0) : bt_vec_perp(along), 4 * radius + 4,
                         &samples[i]);
    }
}

/* A running median. Samples that were not taken have no width, and get their neighbours'. */
static void even_widths(const BtTrack *self, double radius)
{
    int n = (int)self->samples->len, span = MIN(4 + 2 * (int)radius, MAX_MEDIAN_SPAN);
    BtTrackSample *samples = &g_array_index(self->samples, BtTrackSample, 0);
    g_autofree BtTrackSample *old = g_memdup2(samples, n * sizeof *old);
    for (int i = 0; i < n; i++) {
        float widths[2 * MAX_MEDIAN_SPAN + 1];
        int count = 0;
        for (int k = -span; k <= span; k++)
            if (sample_at(self, old, i + k)->width > 0)
                widths[count++] = sample_at(self, old, i + k)->width;
        samples[i].width = count > 0 ? bt_median(widths, count) : 2 * (float)radius;
        if (old[i].width > OUTLIER * samples[i].width + 0.3)
            samples[i].trust = OUTLIER_TRUST;
    }
}

/* Grain makes a pencil's width flicker. Toward an open end the mean is over less, which keeps a
 * taper. */
static void smooth_widths(const BtTrack *self, double radius)
{
    int n = (int)self->samples->len;
    BtTrackSample *samples = &g_array_index(self->samples, BtTrackSample, 0);
    g_autofree BtTrackSample *old = g_memdup2(samples, n * sizeof *old);
    for (int i = 0; i < n; i++) {
        int span = MIN(6 + 3 * (int)radius, self->closed ? n / 2 : MIN(i, n - 1 - i));
        float sum = 0;
        for (int k = -span; k <= span; k++)
            sum += sample_at(self, old, i + k)->width;
        samples[i].width = sum / (float)(2 * span + 1);
    }
}

/* Thinning bends toward a corner of the cap, so the last stretch is replaced. */
static void finish_tip(const BtTrack *self, const BtSeparation *separation, int end)
{
    GArray *samples = self->samples;
    int n = (int)samples->len, step = end ? -1 : 1, tip = end ? n - 1 : 0;
    int cut = MIN(1 + (int)g_array_index(samples, BtTrackSample, tip).width, (n - 2) / 3),
        span = MIN(3 + cut, n - 1 - cut);
    BtTrackSample last = g_array_index(samples, BtTrackSample, tip + step * cut);
    BtVec out = bt_vec_unit(
        bt_vec_sub(last.p, g_array_index(samples, BtTrackSample, tip + step * (cut + span)).p));
    double beyond = bt_ink_run(separation, self->ink, last.p, out, 2.0 * cut + 2 * last.width + 2) -
                    last.width / 2;
    if (cut == 0)
        return;
    g_array_remove_range(samples, end ? n - cut : 0, cut);
    last.p = bt_vec_madd(last.p, beyond, out);
    BtTrackSample section = last;
    take_section(separation, self->ink, bt_vec_perp(out), 2 * last.width + 2, &section);
    last.width = CLAMP(section.width, last.width / 2, last.width);
    if (beyond > STEP)
        g_array_insert_val(samples, end ? samples->len : 0, last);
}

void bt_track_centre(const BtTrack *self, const BtSeparation *separation, double radius,
                     const bool tips[2])
{
    /* The second time has better normals. */
    centre_all(self, separation, radius);
    centre_all(self, separation, radius);
    even_widths(self, radius);
    smooth_widths(self, radius);
    for (int end = 0; end < 2 && self->samples->len > 4; end++)
        if (tips[end])
            finish_tip(self, separation, end);
    bt_track_set_lengths(self);
}
