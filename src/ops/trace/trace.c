/* Even out the paper, find the palette, separate the inks, find their edges or centrelines, and fit
 * a chain to each. */
#include "ops/trace/trace.h"

#include "curve/transform.h"
#include "ops/parallel.h"
#include "ops/trace/corridor.h"
#include "ops/trace/curves.h"
#include "ops/trace/hairlines.h"
#include "ops/trace/lettering.h"
#include "ops/trace/paper.h"
#include "ops/trace/strokes.h"
#include "ops/trace/trap.h"

#include <glib/gi18n.h>

/* Levels of noise above which a picture is blurred first. */
#define HEAVY_NOISE 12
/* Levels. Ringing is near edges alone, and spoils their colours as this much noise would. */
#define RINGING_NOISE 3
/* Pixels of blur past which thin strokes are too washed out to tell their colour by. */
#define MAX_LETTERING_BLUR 0.9
/* Pixels: a picture is reduced until its blur is about this, but not below that size. */
#define REDUCED_BLUR 0.85
#define LEAST_REDUCED_SIDE 100
/* Pixels of edge: in all, and for each pixel of a picture that has more than a few. */
#define MAX_EDGE 2000000
#define MAX_EDGE_DENSITY 0.3
#define FEW_EDGES 8000
/* Hatching and dithering in black and white are dense, and are meant to be. */
#define FEW_BILEVEL_EDGES 400000
/* Pixels: tolerances for a clean outline, one without smoothing, and a centreline. */
#define CLEAN_TOLERANCE 0.19
#define BILEVEL_TOLERANCE 0.6
#define CENTRELINE_TOLERANCE 0.6
#define BILEVEL_CENTRELINE_TOLERANCE 1.1
/* Pixels. A smoothed picture no larger than this a side is an icon. Its details are a pixel or two
 * across, so it is followed more closely. */
#define MAX_ICON_SIDE 64
#define ICON_TOLERANCE 0.16
#define ICON_CORRIDOR_RADIUS 0.8
/* Samples. A shorter outline is a small letter or the like, whose detail ringing must not excuse.
 */
#define SMALL_OUTLINE 200
#define LEAST_TOLERANCE 0.01
/* Pixels: the most noise that the edges of a clean picture and of a scan are taken to have. */
#define MAX_CLEAN_EDGE_NOISE 0.04
#define MAX_SCAN_EDGE_NOISE 0.12
/* How much of the measures' noise is added to that. */
#define NOISE_TOLERANCE 4.5
/* JPEG spoils edges between colours over longer stretches than that noise is measured on. */
#define COLOUR_NOISE_TOLERANCE 8
/* A stroke's tolerance grows by this share for each pixel of its width. */
#define WIDTH_TOLERANCE 0.1
#define MAX_STROKE_BLUR 1.2
/* In tolerances that nobody has asked for: how far a single measure may be left. */
#define OUTLIER_ALLOWANCE 3
/* The corridor's radius is this many pixels, or this many tolerances if that is more. */
#define CORRIDOR_RADIUS 1.0
#define CORRIDOR_TOLERANCES 1.5
/* See BtCorridor. Only the samples of a clean, smoothed picture are exact enough for less than 1.
 */
#define CLEAN_STRICT_ROOM 0.6
/* In 255ths: the least coverage that shows a tip, in a clean picture and in a noisy one. */
#define FAINTEST_TIP 2
#define FAINTEST_NOISY_TIP 6

/* Levels of noise from which a picture counts as a scan. */
#define SCAN_NOISE 1
/* A longer track than this, in pixels, is taken for an enlargement, and so gets more tolerance. */
#define TYPICAL_LENGTH 700
/* Only if the ink is thicker than this many pixels, though. A grid has one long outline too. */
#define TYPICAL_THICKNESS 3
/* Pixels beyond the picture at which a tip may still end. */
#define MARGIN 2
/* The share of the progress bar that comes before fitting. */
#define PREPARATION 0.2

/* What the picture is like, which decides how closely it is followed. */
typedef struct {
    float noise;   /* In levels. */
    bool ringing;  /* Whether it was saved with loss. */
    bool tiny;     /* Whether it is an icon, in which every pixel counts. */
    bool coloured; /* Whether it has more than two colours. */
    BtSharpness sharpness;
} Quality;

typedef struct {
    GArray *tracks;
    GPtrArray *queue; /* the same, longest first */
    BtChainJob model;
    BtCorridor corridor;
    double max_scale;
    double small_tolerance; /* In place of the model's, for a small outline. */
    bool grows;             /* the tolerance does, with a track's length */
    gint64 total;
    _Atomic gint64 done;
} Fitting;

static void fit_track(const Fitting *self, BtTrack *track)
{
    BtChainJob job = self->model;
    job.measures = &g_array_index(track->measures, BtMeasure, 0);
    job.count = (int)track->measures->len;
    job.closed = track->closed;
    if (job.count < SMALL_OUTLINE)
        job.tolerance = self->small_tolerance;
    /* Of a stroke. Its corners are as round as it is wide, and its grain counts for less. */
    double width = job.measures[job.count / 2].width;
    job.overrun = width > 0 ? 3 : 2 + 12 * job.blur;
    if (width > 0) {
        job.blur = MIN(width / 4, MAX_STROKE_BLUR);
        job.tolerance *= self->grows ? 1 + WIDTH_TOLERANCE * width : 1;
    }
    double scale = self->grows ? CLAMP((double)job.count / TYPICAL_LENGTH, 1, self->max_scale) : 1;
    BtCorridor corridor = self->corridor;
    corridor.measures = job.measures;
    corridor.count = job.count;
    corridor.closed = job.closed;
    corridor.radius = MAX(corridor.radius, width / 2);
    job.corridor = &corridor;
    job.price = job.tolerance * job.tolerance * scale * sqrt(scale);
    job.tolerance *= self->grows ? OUTLIER_ALLOWANCE * sqrt(scale) : 1;
    if (job.count >= 4) {
        track->links = bt_chain_fit(&job);
        return;
    }
    BtLink line = {.kind = BT_LINK_LINE, .p = {job.measures[0].p, job.measures[job.count - 1].p}};
    track->links = g_array_append_vals(g_array_new(FALSE, FALSE, sizeof(BtLink)), &line, 1);
}

static void fit_queued(int index, void *data)
{
    Fitting *self = data;
    BtTrack *track = self->queue->pdata[index];
    if (!bt_progress_report(
            self->model.progress,
            PREPARATION + (1 - PREPARATION) * (double)self->done / (double)self->total, NULL))
        return;
    fit_track(self, track);
    self->done += track->measures->len;
}

static int compare_lengths(const void *first, const void *second)
{
    return (int)(*(BtTrack *const *)second)->measures->len -
           (int)(*(BtTrack *const *)first)->measures->len;
}

static void fit_on_all_cores(Fitting *self)
{
    g_autoptr(GPtrArray) queue = g_ptr_array_new();

    for (guint i = 0; i < self->tracks->len; i++) {
        g_ptr_array_add(queue, &g_array_index(self->tracks, BtTrack, i));
        self->total += g_array_index(self->tracks, BtTrack, i).measures->len;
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
        length += g_array_index(tracks, BtTrack, i).measures->len;
    }
    return 2 * area / MAX(length, 1);
}

/* How far the samples stray from the true edge, in pixels. Small detail looks just like noise to
 * bt_tracks_noise(), so its answer is capped by what such a picture can have. */
static double edge_noise(const GArray *tracks, const Quality *quality, bool centreline)
{
    double most = centreline                                        ? INFINITY
                  : quality->noise > SCAN_NOISE || quality->ringing ? MAX_SCAN_EDGE_NOISE
                                                                    : MAX_CLEAN_EDGE_NOISE;
    return MIN(bt_tracks_noise(tracks), most);
}

static double automatic_tolerance(const Quality *quality, double noise, bool centreline)
{
    if (quality->sharpness.bilevel)
        return centreline ? BILEVEL_CENTRELINE_TOLERANCE : BILEVEL_TOLERANCE;
    if (quality->tiny && !centreline)
        return ICON_TOLERANCE;
    return hypot(centreline ? CENTRELINE_TOLERANCE : CLEAN_TOLERANCE,
                 noise * (quality->coloured ? COLOUR_NOISE_TOLERANCE : NOISE_TOLERANCE));
}

static BtCorridor corridor_for(const BtSeparation *separation, const BtTraceOptions *options,
                               const Quality *quality)
{
    return (BtCorridor){
        .radius = MAX(quality->tiny && !quality->sharpness.bilevel ? ICON_CORRIDOR_RADIUS
                                                                   : CORRIDOR_RADIUS,
                      CORRIDOR_TOLERANCES * options->tolerance) *
                  exp2(MAX(-options->detail, 0)),
        .slack = MAX(quality->sharpness.blur - BT_SHARP_BLUR, 0),
        .strict_room = quality->sharpness.bilevel || quality->noise > SCAN_NOISE || quality->ringing
                           ? 1
                           : CLEAN_STRICT_ROOM,
        .room = 1,
        .separation = options->centreline ? NULL : separation,
        .faintest =
            quality->noise > SCAN_NOISE || quality->ringing ? FAINTEST_NOISY_TIP : FAINTEST_TIP};
}

static void fit(GArray *tracks, const BtSeparation *separation, const BtTraceOptions *options,
                const Quality *quality, BtProgress *progress)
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
        .grows = options->tolerance == 0};
    fitting.small_tolerance = fitting.model.tolerance;
    if (fitting.grows && !options->centreline && quality->noise <= SCAN_NOISE)
        fitting.small_tolerance *=
            automatic_tolerance(quality, MIN(noise, MAX_CLEAN_EDGE_NOISE), false) / tolerance;
    fit_on_all_cores(&fitting);
}

static double typical_width(const GArray *tracks, int ink)
{
    g_autoptr(GArray) widths = g_array_new(FALSE, FALSE, sizeof(float));
    for (guint t = 0; t < tracks->len; t++) {
        const BtTrack *track = &g_array_index(tracks, BtTrack, t);
        for (guint i = 0; track->ink == ink && i < track->measures->len; i += 4)
            g_array_append_val(widths, g_array_index(track->measures, BtMeasure, i).width);
    }
    return widths->len
               ? MAX(round(10.0 * bt_median(&g_array_index(widths, float, 0), (int)widths->len)) /
                         10,
                     0.1)
               : 0;
}

static void clear_layer(void *layer)
{
    g_ptr_array_unref(((BtTraceLayer *)layer)->curves);
}

static GArray *make_layers(const GArray *tracks, const BtPalette *palette, const int *order,
                           bool centreline)
{
    GArray *layers = g_array_new(FALSE, FALSE, sizeof(BtTraceLayer));
    g_array_set_clear_func(layers, clear_layer);
    for (int level = 0; level < palette->n_inks; level++) {
        int ink = order[level];
        BtTraceLayer layer = {bt_shade_to_pixel(palette->colours[ink]), bt_curves_new(),
                              centreline ? typical_width(tracks, ink) : 0};
        for (guint i = 0; i < tracks->len; i++) {
            const BtTrack *track = &g_array_index(tracks, BtTrack, i);
            BtCurve *curve = track->ink == ink ? bt_track_to_curve(track, layer.width) : NULL;
            if (curve)
                g_ptr_array_add(layer.curves, curve);
        }
        if (layer.curves->len > 0)
            g_array_append_val(layers, layer);
        else
            clear_layer(&layer);
    }
    return layers;
}

/* Gives the noise that the picture had. */
static float separate(BtBitmap bitmap, bool ringing, const BtTraceOptions *options,
                      BtPalette *palette, BtSeparation *separation, BtProgress *progress)
{
    float noise = bt_bitmap_noise(&bitmap);
    g_autofree guint32 *soft = noise > (float)(options->centreline ? SCAN_NOISE : HEAVY_NOISE)
                                   ? bt_bitmap_soften(&bitmap)
                                   : NULL;
    if (soft)
        bitmap = (BtBitmap){soft, bitmap.width, bitmap.height, bitmap.width};
    g_autofree guint32 *even = bt_bitmap_even_out(&bitmap);
    if (even)
        bitmap = (BtBitmap){even, bitmap.width, bitmap.height, bitmap.width};
    float left = MAX(soft ? bt_bitmap_noise(&bitmap) : noise, ringing ? RINGING_NOISE : 0);
    bool is_sharp_jpeg = ringing && !soft && bt_bitmap_blur(&bitmap) < MAX_LETTERING_BLUR;
    BtPaletteRequest request = {left, !is_sharp_jpeg, options->n_inks, NULL};
    bt_palette_find(palette, &bitmap, &request);
    g_autoptr(BtLettering) lettering = is_sharp_jpeg ? bt_lettering_find(&bitmap, palette) : NULL;
    request.lettering = lettering;
    if (lettering)
        bt_palette_find(palette, &bitmap, &request);
    bt_palette_choose_inks(palette, &bitmap, options->n_inks, options->swapped);
    bt_progress_report(progress, PREPARATION / 2, NULL);
    bt_separation_init(separation, &bitmap, palette, progress);
    if (lettering)
        bt_lettering_separate(lettering, palette, separation);
    return noise;
}

/* Noise that is smoothed over is noise still, and so is noise in which nothing stands out. */
static bool is_too_intricate(const BtBitmap *bitmap, float noise, BtSharpness sharpness)
{
    bool swamped = noise > 2 * HEAVY_NOISE;
    double most =
        MAX((swamped ? MAX_EDGE_DENSITY / 4 : MAX_EDGE_DENSITY) * bitmap->width * bitmap->height,
            sharpness.bilevel && !swamped ? FEW_BILEVEL_EDGES : FEW_EDGES);
    return (double)sharpness.length > MIN(most, MAX_EDGE) || (swamped && sharpness.length == 0);
}

static GArray *trace(const BtBitmap *self, const BtTraceOptions *options, BtProgress *progress,
                     GError **error)
{
    BtPalette palette;
    g_auto(BtSeparation) separation = {0};
    g_autoptr(GArray) tracks = bt_tracks_new();
    bool ringing = bt_bitmap_has_ringing(self);
    float noise = separate(*self, ringing, options, &palette, &separation, progress);
    BtSharpness sharpness = bt_separation_sharpness(&separation);
    double speck = options->speck > 0                         ? pow(options->speck, 2) + 0.5
                   : noise > SCAN_NOISE || sharpness.blur > 1 ? 6
                                                              : 1;
    if (is_too_intricate(self, noise, sharpness)) {
        g_set_error_literal(error, BT_CURVE_ERROR, BT_CURVE_ERROR_LIMIT,
                            _("the picture has too many edges to trace, as a photograph or noise "
                              "has; try fewer colours or a part of it"));
        return NULL;
    }
    bool is_clean = noise <= SCAN_NOISE && !ringing;
    if (!options->centreline && is_clean && sharpness.blur < BT_SHARP_BLUR)
        bt_separation_keep_hairlines(&separation);
    int order[BT_MAX_INKS] = {0};
    guint32 higher = (1U << palette.n_inks) - 1;
    bt_separation_stack(&separation, palette.n_inks, order);
    for (int level = 0; level < palette.n_inks && !bt_progress_is_cancelled(progress); level++) {
        int ink = order[level];
        higher &= ~(1U << ink);
        guint first = tracks->len;
        if (options->centreline)
            bt_separation_find_strokes(&separation, ink, noise > SCAN_NOISE, 2 * speck, tracks,
                                       progress);
        else
            bt_separation_find_edges(&separation, ink, sharpness, speck, tracks);
        if (!options->centreline && !options->abutting && palette.n_inks > 1)
            bt_tracks_trap(tracks, first, &separation, higher);
    }
    fit(tracks, &separation, options,
        &(Quality){noise, ringing, is_clean && MAX(self->width, self->height) <= MAX_ICON_SIDE,
                   palette.count > 2, sharpness},
        progress);
    return bt_progress_report(progress, 1, error)
               ? make_layers(tracks, &palette, order, options->centreline)
               : NULL;
}

/* An enlargement has no more detail than its original, and would show that one's pixels. */
GArray *bt_bitmap_trace(const BtBitmap *self, const BtTraceOptions *options, BtProgress *progress,
                        GError **error)
{
    int factor = (int)fmin(bt_bitmap_blur(self) / REDUCED_BLUR,
                           (double)MIN(self->width, self->height) / LEAST_REDUCED_SIDE);
    if (factor < 2)
        return trace(self, options, progress, error);
    BtBitmap small = bt_bitmap_reduce(self, factor);
    BtTraceOptions scaled = *options;
    scaled.tolerance /= factor;
    scaled.speck /= factor;
    GArray *layers = trace(&small, &scaled, progress, error);
    g_free((guint32 *)small.pixels);
    for (guint i = 0; layers && i < layers->len; i++) {
        BtTraceLayer *layer = &g_array_index(layers, BtTraceLayer, i);
        layer->width *= factor;
        for (guint k = 0; k < layer->curves->len; k++)
            bt_curve_transform(layer->curves->pdata[k], bt_affine_scale(factor, factor));
    }
    return layers;
}
