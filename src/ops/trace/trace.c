/* The steps of tracing, in order. trace.h says what each folder does. */
#include "ops/trace/trace.h"

#include "curve/transform.h"
#include "ops/trace/centreline/strokes.h"
#include "ops/trace/colour/lettering.h"
#include "ops/trace/fit/curves.h"
#include "ops/trace/fit/fitting.h"
#include "ops/trace/outline/hairlines.h"
#include "ops/trace/outline/trap.h"
#include "ops/trace/paper.h"

#include <glib/gi18n.h>

/* Levels of noise above which a picture is softened before anything else. */
#define HEAVY_NOISE 12
/* Levels. Ringing is near edges alone, and spoils their colours as this much noise would. */
#define RINGING_NOISE 3
/* Pixels of blur past which thin strokes are too washed out to tell their colour by. */
#define MAX_LETTERING_BLUR 0.9
/* An enlargement is reduced until its blur is about REDUCED_BLUR pixels, but its shorter side stays
 * at least LEAST_REDUCED_SIDE pixels long. */
#define REDUCED_BLUR 0.85
#define LEAST_REDUCED_SIDE 100
/* A picture is refused if it has over MAX_EDGE pixels of edge. It is also refused if it has over
 * FEW_EDGES, and more than MAX_EDGE_DENSITY for each of its pixels. */
#define MAX_EDGE 2000000
#define MAX_EDGE_DENSITY 0.3
#define FEW_EDGES 8000
/* Hatching and dithering in black and white are dense, and are meant to be. */
#define FEW_BILEVEL_EDGES 400000
/* Pixels. A clean picture no larger than this a side is an icon. */
#define MAX_ICON_SIDE 64
/* Square pixels: the smallest spot that is kept in a scan, where smaller ones are grain. */
#define SCAN_SPECK 6

/* The median width of an ink's strokes, to a tenth of a pixel; or 0 if it has none. */
static double typical_width(const GArray *tracks, int ink)
{
    g_autoptr(GArray) widths = g_array_new(FALSE, FALSE, sizeof(float));
    for (guint t = 0; t < tracks->len; t++) {
        const BtTrack *track = &g_array_index(tracks, BtTrack, t);
        for (guint i = 0; track->ink == ink && i < track->samples->len; i += 4)
            g_array_append_val(widths, g_array_index(track->samples, BtTrackSample, i).width);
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

/* Cleans the picture up, finds its palette and separates its inks. Gives the noise that the picture
 * had at first, in levels. */
static float separate(BtBitmap bitmap, bool ringing, const BtTraceOptions *options,
                      BtPalette *palette, BtSeparation *separation, BtProgress *progress)
{
    float noise = bt_bitmap_noise(&bitmap);
    g_autofree guint32 *soft = noise > (float)(options->centreline ? BT_SCAN_NOISE : HEAVY_NOISE)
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
    bt_progress_report(progress, BT_TRACE_PREPARATION / 2, NULL);
    bt_separation_init(separation, &bitmap, palette, progress);
    if (lettering)
        bt_lettering_separate(lettering, palette, separation);
    return noise;
}

/* Whether the picture is a photograph or noise. Softening hides the edges of very heavy noise, so
 * such a picture is allowed fewer, and is refused if it has none at all. */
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
    double speck = options->speck > 0                            ? pow(options->speck, 2) + 0.5
                   : noise > BT_SCAN_NOISE || sharpness.blur > 1 ? SCAN_SPECK
                                                                 : 1;
    if (is_too_intricate(self, noise, sharpness)) {
        g_set_error_literal(error, BT_CURVE_ERROR, BT_CURVE_ERROR_LIMIT,
                            _("the picture has too many edges to trace, as a photograph or noise "
                              "has; try fewer colours or a part of it"));
        return NULL;
    }
    bool is_clean = noise <= BT_SCAN_NOISE && !ringing;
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
            bt_separation_find_strokes(&separation, ink, noise > BT_SCAN_NOISE, 2 * speck, tracks,
                                       progress);
        else
            bt_separation_find_edges(&separation, ink, sharpness, speck, tracks);
        if (!options->centreline && !options->abutting && palette.n_inks > 1)
            bt_tracks_trap(tracks, first, &separation, higher);
    }
    bt_tracks_fit(tracks, &separation, options,
                  &(BtPictureQuality){noise, ringing,
                                      is_clean && MAX(self->width, self->height) <= MAX_ICON_SIDE,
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
