#include "ops/trace/fit/fitting.h"

#include "ops/parallel.h"
#include "ops/trace/fit/corridor.h"

/* Tolerances in pixels, before noise is allowed for. Each was chosen on sample pictures, as about
 * the largest that loses no visible detail. */
#define CLEAN_TOLERANCE 0.19
#define ICON_TOLERANCE 0.16
#define BILEVEL_TOLERANCE 0.6
#define CENTRELINE_TOLERANCE 0.6
#define BILEVEL_CENTRELINE_TOLERANCE 1.1
#define LEAST_TOLERANCE 0.01
/* The samples' noise is added to the tolerance, in quadrature, times one of these. JPEG spoils an
 * edge between colours over longer stretches than that noise is measured on. */
#define NOISE_TOLERANCE 4.5
#define COLOUR_NOISE_TOLERANCE 8
/* Pixels: the most noise that the samples of a clean picture and of a scan are taken to have. */
#define MAX_CLEAN_EDGE_NOISE 0.04
#define MAX_SCAN_EDGE_NOISE 0.12
/* Pixels. Ink that is thicker than this on average may be an enlargement. */
#define ENLARGED_THICKNESS 8
/* An outline with fewer samples is a small letter or the like. Ringing does not loosen its fit. */
#define SMALL_OUTLINE 200
/* An outline with more samples than TYPICAL_LENGTH is taken for an enlargement, and gets more
 * tolerance. A grid has one long outline too, so the ink must also be thicker than
 * TYPICAL_THICKNESS pixels in proportion. */
#define TYPICAL_LENGTH 700
#define TYPICAL_THICKNESS 3
/* A single sample may be this many automatic tolerances from the chain. */
#define OUTLIER_ALLOWANCE 3
/* A stroke's tolerance grows by this share for each pixel of its width. */
#define WIDTH_TOLERANCE 0.1
/* A pen rounds corners as a blur of a quarter of its width would, up to this many pixels. */
#define MAX_STROKE_BLUR 1.2
/* Pixels by which a link may be longer than its samples: in a stroke, and in an outline, where blur
 * hides more of a sharp tip for each pixel of it. */
#define STROKE_OVERRUN 3
#define OUTLINE_OVERRUN 2
#define OVERRUN_PER_BLUR 12
/* Pixels beyond the picture at which a tip may still end. */
#define MARGIN 2
/* The corridor's radius in pixels, unless CORRIDOR_TOLERANCES times a given tolerance is more. */
#define CORRIDOR_RADIUS 1.0
#define ICON_CORRIDOR_RADIUS 0.8
#define CORRIDOR_TOLERANCES 1.5
/* BtCorridor's strict_room in a clean, smoothed picture. Other samples are too rough for it. */
#define CLEAN_STRICT_ROOM 0.6
/* In 255ths: the least coverage that shows a tip, in a clean picture and in a noisy one. */
#define FAINTEST_TIP 2
#define FAINTEST_NOISY_TIP 6

typedef struct {
    GArray *tracks;
    GPtrArray *queue; /* The same tracks, longest first, so that the cores finish together. */
    BtChainJob model; /* What every track's job starts from. */
    BtCorridor corridor;
    double max_scale;       /* The most that any outline is taken to be enlarged by. */
    double small_tolerance; /* In place of the model's, for a small outline. */
    bool is_automatic; /* Whether the tolerance was chosen here, and so may suit itself to a track.
                        */
    gint64 total;      /* The samples of all tracks, and of those that are done. */
    _Atomic gint64 done;
} Fitting;

static void fit_track(const Fitting *self, BtTrack *track)
{
    BtChainJob job = self->model;
    job.samples = &g_array_index(track->samples, BtTrackSample, 0);
    job.count = (int)track->samples->len;
    job.closed = track->closed;
    if (job.count < SMALL_OUTLINE)
        job.tolerance = self->small_tolerance;
    /* Only a stroke has a width. The wider it is, the rounder its corners and the less its grain
     * matters. */
    double width = job.samples[job.count / 2].width;
    job.overrun = width > 0 ? STROKE_OVERRUN : OUTLINE_OVERRUN + OVERRUN_PER_BLUR * job.blur;
    if (width > 0) {
        job.blur = MIN(width / 4, MAX_STROKE_BLUR);
        job.tolerance *= self->is_automatic ? 1 + WIDTH_TOLERANCE * width : 1;
    }
    double scale =
        self->is_automatic ? CLAMP((double)job.count / TYPICAL_LENGTH, 1, self->max_scale) : 1;
    BtCorridor corridor = self->corridor;
    corridor.samples = job.samples;
    corridor.count = job.count;
    corridor.closed = job.closed;
    corridor.radius = MAX(corridor.radius, width / 2);
    job.corridor = &corridor;
    job.price = job.tolerance * job.tolerance * scale * sqrt(scale);
    job.tolerance *= self->is_automatic ? OUTLIER_ALLOWANCE * sqrt(scale) : 1;
    if (job.count >= 4) {
        track->links = bt_chain_fit(&job);
        return;
    }
    BtLink line = {.kind = BT_LINK_LINE, .p = {job.samples[0].p, job.samples[job.count - 1].p}};
    track->links = g_array_append_vals(g_array_new(FALSE, FALSE, sizeof(BtLink)), &line, 1);
}

static void fit_queued(int index, void *data)
{
    Fitting *self = data;
    BtTrack *track = self->queue->pdata[index];
    if (!bt_progress_report(self->model.progress,
                            BT_TRACE_PREPARATION + (1 - BT_TRACE_PREPARATION) * (double)self->done /
                                                       (double)self->total,
                            NULL))
        return;
    fit_track(self, track);
    self->done += track->samples->len;
}

static int compare_lengths(const void *first, const void *second)
{
    return (int)(*(BtTrack *const *)second)->samples->len -
           (int)(*(BtTrack *const *)first)->samples->len;
}

static void fit_on_all_cores(Fitting *self)
{
    g_autoptr(GPtrArray) queue = g_ptr_array_new();

    for (guint i = 0; i < self->tracks->len; i++) {
        g_ptr_array_add(queue, &g_array_index(self->tracks, BtTrack, i));
        self->total += g_array_index(self->tracks, BtTrack, i).samples->len;
    }
    g_ptr_array_sort(queue, compare_lengths);
    self->queue = queue;
    bt_parallel_for((int)queue->len, fit_queued, self);
}

/* The mean thickness of the ink in pixels: twice its area over the length of its outline. */
static double mean_thickness(const GArray *tracks)
{
    double area = 0, length = 0;
    for (guint i = 0; i < tracks->len; i++) {
        area += bt_track_area(&g_array_index(tracks, BtTrack, i));
        length += g_array_index(tracks, BtTrack, i).samples->len;
    }
    return 2 * area / MAX(length, 1);
}

/* How far the samples stray from the true edge, in pixels. Small detail looks just like noise to
 * bt_tracks_noise(), so its answer is capped by what such a picture can have. */
static double edge_noise(const GArray *tracks, const BtPictureQuality *quality, bool centreline)
{
    /* An enlargement is clean, but shows the pixels of its original as a waviness. */
    bool may_be_rough = quality->noise > BT_SCAN_NOISE || quality->ringing ||
                        mean_thickness(tracks) > ENLARGED_THICKNESS;
    double most = centreline ? INFINITY : may_be_rough ? MAX_SCAN_EDGE_NOISE : MAX_CLEAN_EDGE_NOISE;
    return MIN(bt_tracks_noise(tracks), most);
}

static double automatic_tolerance(const BtPictureQuality *quality, double noise, bool centreline)
{
    if (quality->sharpness.bilevel)
        return centreline ? BILEVEL_CENTRELINE_TOLERANCE : BILEVEL_TOLERANCE;
    if (quality->tiny && !centreline)
        return ICON_TOLERANCE;
    return hypot(centreline ? CENTRELINE_TOLERANCE : CLEAN_TOLERANCE,
                 noise * (quality->coloured ? COLOUR_NOISE_TOLERANCE : NOISE_TOLERANCE));
}

static BtCorridor corridor_for(const BtSeparation *separation, const BtTraceOptions *options,
                               const BtPictureQuality *quality)
{
    return (BtCorridor){
        .radius = MAX(quality->tiny && !quality->sharpness.bilevel ? ICON_CORRIDOR_RADIUS
                                                                   : CORRIDOR_RADIUS,
                      CORRIDOR_TOLERANCES * options->tolerance) *
                  exp2(MAX(-options->detail, 0)),
        .slack = MAX(quality->sharpness.blur - BT_SHARP_BLUR, 0),
        .strict_room =
            quality->sharpness.bilevel || quality->noise > BT_SCAN_NOISE || quality->ringing
                ? 1
                : CLEAN_STRICT_ROOM,
        .room = 1,
        .separation = options->centreline ? NULL : separation,
        .faintest =
            quality->noise > BT_SCAN_NOISE || quality->ringing ? FAINTEST_NOISY_TIP : FAINTEST_TIP};
}

void bt_tracks_fit(GArray *tracks, const BtSeparation *separation, const BtTraceOptions *options,
                   const BtPictureQuality *quality, BtProgress *progress)
{
    BtBox page = {0, 0, separation->width, separation->height};
    double noise = edge_noise(tracks, quality, options->centreline),
           tolerance = options->tolerance > 0
                           ? options->tolerance
                           : automatic_tolerance(quality, noise, options->centreline);
    Fitting fitting = {
        .tracks = tracks,
        .model = {.bounds = bt_box_grow(page, MARGIN),
                  .noise = noise,
                  /* The samples of a staircase are already at its square corners. */
                  .blur = quality->sharpness.bilevel ? 0 : quality->sharpness.blur,
                  .tolerance = MAX(tolerance * exp2(-options->detail), LEAST_TOLERANCE),
                  .progress = progress},
        .corridor = corridor_for(separation, options, quality),
        .max_scale =
            options->centreline ? INFINITY : MAX(mean_thickness(tracks) / TYPICAL_THICKNESS, 1),
        .is_automatic = options->tolerance == 0};
    fitting.small_tolerance = fitting.model.tolerance;
    if (fitting.is_automatic && !options->centreline && quality->noise <= BT_SCAN_NOISE)
        fitting.small_tolerance *=
            automatic_tolerance(quality, MIN(noise, MAX_CLEAN_EDGE_NOISE), false) / tolerance;
    fit_on_all_cores(&fitting);
}
