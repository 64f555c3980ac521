#include "ops/trace/track.h"

#include "ops/trace/paper.h"

/* Pixels. A sample keeps this much weight even where its neighbours coincide. */
#define LEAST_LENGTH 0.05
/* The noise is estimated from no more samples than the first, and no fewer than the second. */
#define MAX_NOISE_PROBES 20000
#define LEAST_NOISE_PROBES 20

static void clear_track(void *data)
{
    BtTrack *track = data;
    g_clear_pointer(&track->samples, g_array_unref);
    g_clear_pointer(&track->links, g_array_unref);
}

GArray *bt_tracks_new(void)
{
    GArray *tracks = g_array_new(FALSE, FALSE, sizeof(BtTrack));
    g_array_set_clear_func(tracks, clear_track);
    return tracks;
}

void bt_track_set_lengths(const BtTrack *self)
{
    BtTrackSample *samples = &g_array_index(self->samples, BtTrackSample, 0);
    int n = (int)self->samples->len;
    for (int i = 0; i < n; i++) {
        int before = self->closed ? (i + n - 1) % n : MAX(i - 1, 0),
            after = self->closed ? (i + 1) % n : MIN(i + 1, n - 1);
        samples[i].length =
            (float)fmax(bt_vec_distance(samples[before].p, samples[after].p) / 2, LEAST_LENGTH);
    }
}

double bt_track_area(const BtTrack *self)
{
    const GArray *samples = self->samples;
    double area = 0;
    for (guint i = 0; i < samples->len; i++)
        area += bt_vec_cross(g_array_index(samples, BtTrackSample, i).p,
                             g_array_index(samples, BtTrackSample, (i + 1) % samples->len).p);
    return area / 2;
}

/* Of four samples a few pixels apart, the inner two each imply how far an arc through the outer two
 * sags. On a line or a circle they agree, so their difference is noise. */
double bt_tracks_noise(const GArray *tracks)
{
    const size_t step = 3;
    g_autoptr(GArray) strays = g_array_new(FALSE, FALSE, sizeof(float));
    for (guint t = 0; t < tracks->len && strays->len < MAX_NOISE_PROBES; t++) {
        const GArray *samples = g_array_index(tracks, BtTrack, t).samples;
        for (guint i = 0; i + 3 * step < samples->len; i++) {
            const BtTrackSample *m = &g_array_index(samples, BtTrackSample, i);
            BtVec chord = bt_vec_sub(m[3 * step].p, m->p), along = bt_vec_unit(chord);
            double length = bt_vec_length(chord), sag[2];
            for (int k = 0; k < 2; k++) {
                BtVec p = bt_vec_sub(m[(k + 1) * step].p, m->p);
                double s = bt_vec_dot(p, along) / length;
                sag[k] = bt_vec_cross(along, p) / (4.5 * s * (1 - s));
            }
            if (isfinite(sag[0] - sag[1]))
                g_array_append_vals(strays, &(float){(float)fabs(sag[0] - sag[1])}, 1);
        }
    }
    /* Noise alone puts the median at 1.005 σ. */
    return strays->len >= LEAST_NOISE_PROBES
               ? bt_median(&g_array_index(strays, float, 0), (int)strays->len)
               : 0;
}
