#include "ops/trace/outline/edges.h"

#include "ops/trace/outline/stairs.h"
#include "ops/trace/paper.h"

#include <string.h>

/* Pixels. A pixel's own square blurs by this much. */
#define PIXEL_BLUR 0.29
/* Radians. A pixel in which the edge turns by more is not cut straight, as the area's formula takes
 * it to be. */
#define CORNER_TURN 0.8
#define CORNER_TRUST 0.15F
/* A picture is sharp if this share of its cracks have, on one side, a pixel whose coverage is
 * within so many 255ths of none or all. Blur leaves no such pixel beside an edge. */
#define CRISP_SHARE 0.45
#define PURE 2
/* Pixels. A line or a gap up to this thick is thin, and a curve must pass within LEAST_ROOM of its
 * sides, plus a share of its thickness. That is under half of it, so the sides cannot meet. */
#define MAX_THIN 3
#define LEAST_ROOM 0.25F
#define ROOM_PER_PIXEL 0.15F
/* The cosine of the angle up to which a crack counts as running along a thin line. */
#define THIN_SLANT 0.7
/* How much a colour's rarity among the 4 by 4 pixels round a corner counts toward joining it. */
#define RARITY_WEIGHT 0.35
/* In 255ths. Artwork that fades by this much in the picture's outermost pixel ends there. Otherwise
 * it is cut off by the picture's side. */
#define LEAST_FADE 24
#define MAX_SURVEYED_ROWS 400
/* A picture is black-and-white if this share of its cracks have a step of over so many 255ths. */
#define BILEVEL_SHARE 0.95
#define HARD_STEP 240
/* Square pixels by which measuring a step between whole pixels overstates the blur's variance. */
#define STEP_VARIANCE 0.2

/* Whether an inked pixel is on a line so thin and sharp that two pixels away there is none of it.
 */
static bool is_crisp_line(const BtSeparation *self, int ink, int x, int y, int dx, int dy)
{
    return MAX(bt_separation_coverage(self, x - 2 * dx, y - 2 * dy, ink),
               bt_separation_coverage(self, x + 2 * dx, y + 2 * dy, ink)) == 0;
}

/* Judges by the steps in coverage across the edges that are nearly upright or level. Blur with a
 * standard deviation σ makes the steepest step 1 / (√(2π) σ). */
BtSharpness bt_separation_sharpness(const BtSeparation *self)
{
    g_autoptr(GArray) steps = g_array_new(FALSE, FALSE, sizeof(float));
    int stride = self->height / MAX_SURVEYED_ROWS + 1, n_cracks = 0, n_hard = 0, n_crisp = 0;
    for (int y = 0; y + 1 < self->height; y += stride) {
        const guint8 *row = self->major + (size_t)y * self->width;
        for (int x = 0; x + 1 < self->width; x++)
            for (int dy = 0; dy < 2; dy++) {
                int dx = !dy, ink = MAX(row[x], row[x + dx + dy * self->width]) - 1;
                if (row[x] == row[x + dx + dy * self->width])
                    continue;
                int here = bt_separation_coverage(self, x, y, ink),
                    there = bt_separation_coverage(self, x + dx, y + dy, ink),
                    across = abs(here - there),
                    along = abs(bt_separation_coverage(self, x - dy, y - dx, ink) +
                                bt_separation_coverage(self, x + dx - dy, y + dy - dx, ink) -
                                bt_separation_coverage(self, x + dy, y + dx, ink) -
                                bt_separation_coverage(self, x + 1, y + 1, ink));
                n_cracks++;
                n_hard += across > HARD_STEP;
                if (along > across)
                    continue;
                n_crisp += MIN(here, there) <= PURE || MAX(here, there) >= 255 - PURE ||
                           is_crisp_line(self, ink, here > there ? x : x + dx,
                                         here > there ? y : y + dy, dx, dy);
                g_array_append_vals(steps, &(float){(float)across / 255}, 1);
            }
    }
    double step = steps->len ? bt_median(&g_array_index(steps, float, 0), (int)steps->len) : 1,
           variance = n_crisp > CRISP_SHARE * steps->len
                          ? 0
                          : 1 / (2 * G_PI * step * step) - STEP_VARIANCE;
    return (BtSharpness){sqrt(fmax(variance, PIXEL_BLUR * PIXEL_BLUR)),
                         n_hard > BILEVEL_SHARE * n_cracks, (gint64)n_cracks * stride};
}

/* The sum of an ink's coverage over the square of pixels that reaches `radius` from a corner. */
static int coverage_round(const BtSeparation *self, int ink, int x, int y, int radius)
{
    int sum = 0;
    for (int row = y - radius; row < y + radius; row++)
        for (int column = x - radius; column < x + radius; column++)
            sum += bt_separation_coverage(self, column, row, ink);
    return sum;
}

/* Whether two inked pixels that touch only at this corner are joined. The coverage of the four
 * pixels decides, with a bias toward the colour that is rarer nearby, since that is a thin line. */
static bool is_joined_at(const BtSeparation *self, int ink, int x, int y)
{
    double near = coverage_round(self, ink, x, y, 1) / (4 * 255.0),
           far = coverage_round(self, ink, x, y, 2) / (16 * 255.0);
    return near + RARITY_WEIGHT * (0.5 - far) >= 0.5;
}

/* The next crack of a loop, which turns outward, goes straight on, or turns inward. */
static BtCrack next_crack(const BtSeparation *self, int ink, BtCrack at)
{
    int tx = -at.dy, ty = at.dx, x = at.x + tx, y = at.y + ty;
    bool ahead = bt_separation_ink(self, x, y) == ink;
    if (bt_separation_ink(self, x + at.dx, y + at.dy) == ink &&
        (ahead || is_joined_at(self, ink, MAX(at.x, x + at.dx), MAX(at.y, y + at.dy))))
        return (BtCrack){x + at.dx, y + at.dy, -tx, -ty};
    return ahead ? (BtCrack){x, y, at.dx, at.dy} : (BtCrack){at.x, at.y, tx, ty};
}

/* Across a blurred edge this is nearly linear, so it interpolates better than coverage does. */
static double logit(int coverage)
{
    double share = CLAMP(coverage, 8, 247) / 255.0;
    return log(share / (1 - share));
}

/* Where the coverage passes a half between the two pixels, or the crack itself if it does not. */
static BtVec crossing_of(const BtSeparation *self, int ink, BtCrack crack)
{
    double inner = logit(bt_separation_coverage(self, crack.x, crack.y, ink)),
           outer = logit(bt_separation_coverage(self, crack.x + crack.dx, crack.y + crack.dy, ink)),
           share = bt_separation_contains(self, crack.x + crack.dx, crack.y + crack.dy) &&
                           inner > 0 && outer < 0
                       ? inner / (inner - outer)
                       : 0.5;
    return bt_vec(crack.x + 0.5 + share * crack.dx, crack.y + 0.5 + share * crack.dy);
}

/* How far beyond a pixel's centre a straight edge with that normal lies. */
static double distance_for(double coverage, BtVec normal)
{
    double wide = fmax(fabs(normal.x), fabs(normal.y)),
           narrow = fmin(fabs(normal.x), fabs(normal.y)), least = fmin(coverage, 1 - coverage),
           distance = 2 * wide * least >= narrow
                          ? (0.5 - least) * wide
                          : (wide + narrow) / 2 - sqrt(2 * wide * narrow * least);
    return coverage > 0.5 ? distance : -distance;
}

/* Where a line or a gap is one pixel thick, both of its edges take from that pixel. What the pixel
 * lacks is on the side away from the neighbour into which the line spills. Gives how far the edge
 * is beyond the crack, or NAN if neither side of the crack is so thin. */
static double thin_offset(const BtSeparation *self, int ink, BtCrack c)
{
    double behind = bt_separation_coverage(self, c.x - c.dx, c.y - c.dy, ink) / 255.0,
           inner = bt_separation_coverage(self, c.x, c.y, ink) / 255.0,
           outer = bt_separation_coverage(self, c.x + c.dx, c.y + c.dy, ink) / 255.0,
           beyond = bt_separation_coverage(self, c.x + 2 * c.dx, c.y + 2 * c.dy, ink) / 255.0;
    const double trace = 0.02; /* Shares a pixel evenly where it spills to neither side. */
    bool is_line = bt_separation_ink(self, c.x - c.dx, c.y - c.dy) != ink,
         is_gap = bt_separation_ink(self, c.x + 2 * c.dx, c.y + 2 * c.dy) == ink;
    if (!is_line && !is_gap)
        return NAN;
    double lack = is_line ? (behind + trace) / (behind + outer + 2 * trace) : 1,
           spill = is_gap ? (1 - beyond + trace) / (2 - beyond - inner + 2 * trace) : 1;
    return spill * outer - lack * (1 - inner);
}

/* Moves each sample to where a straight edge would have to lie to give its pixel that coverage. */
static void place_by_area(const BtSeparation *self, int ink, const BtCrack *cracks,
                          BtTrackSample *samples, int n)
{
    g_autofree BtVec *places = g_new(BtVec, MAX(n, 1));
    for (int i = 0; i < n; i++)
        places[i] = samples[i].p;
    for (int i = 0; i < n; i++) {
        BtCrack c = cracks[i];
        int span = n > 8 ? 2 : 1, inner = bt_separation_coverage(self, c.x, c.y, ink),
            outer = bt_separation_coverage(self, c.x + c.dx, c.y + c.dy, ink),
            beyond = inner + outer > 255;
        BtVec inward = bt_vec_perp(
                  bt_vec_unit(bt_vec_sub(places[(i + span) % n], places[(i + n - span) % n]))),
              centre = bt_vec(c.x + 0.5 + beyond * c.dx, c.y + 0.5 + beyond * c.dy),
              across = bt_vec(c.dx, c.dy);
        if (n > 8 &&
            fabs(bt_vec_angle(bt_vec_sub(places[i], places[(i + n - span) % n]),
                              bt_vec_sub(places[(i + span) % n], places[i]))) > CORNER_TURN) {
            samples[i].trust = CORNER_TRUST;
            samples[i].room = 0; /* A sharp tip is thin too, but its sides are meant to meet. */
        }
        bool is_cropped =
            !bt_separation_contains(self, c.x + c.dx, c.y + c.dy) &&
            bt_separation_coverage(self, c.x - c.dx, c.y - c.dy, ink) - inner < LEAST_FADE;
        if (inner - outer == 255 || is_cropped)
            continue;
        double distance = distance_for((beyond ? outer : inner) / 255.0, inward),
               slant = -bt_vec_dot(inward, across),
               thin = slant > THIN_SLANT && samples[i].trust == 1 ? thin_offset(self, ink, c) : NAN;
        if (!isnan(thin))
            samples[i].p = bt_vec_madd(bt_vec(c.x + 0.5, c.y + 0.5), 0.5 + thin, across);
        else if (slant > 0.5)
            samples[i].p = bt_vec_madd(centre, distance / slant, across);
        else
            samples[i].p = bt_vec_madd(centre, -distance, inward);
    }
}

/* The number of whole pixels inside a loop. */
static double area_inside(const GArray *cracks)
{
    double area = 0;
    for (guint i = 0; i < cracks->len; i++) {
        BtCrack c = g_array_index(cracks, BtCrack, i);
        area += c.dx * (c.x + (c.dx > 0));
    }
    return fabs(area);
}

/* The thickness in whole pixels of the ink behind a crack or of the gap before it, whichever is
 * thinner; or 0 if both are thicker than MAX_THIN. */
static int thinness_at(const BtSeparation *self, int ink, BtCrack c)
{
    for (int k = 1; k <= MAX_THIN; k++)
        if (bt_separation_ink(self, c.x - k * c.dx, c.y - k * c.dy) != ink ||
            bt_separation_ink(self, c.x + (k + 1) * c.dx, c.y + (k + 1) * c.dy) == ink)
            return k;
    return 0;
}

static BtTrack track_along(const BtSeparation *self, int ink, const GArray *cracks,
                           BtSharpness sharpness)
{
    int n = (int)cracks->len;
    BtTrack track = {g_array_set_size(g_array_new(FALSE, FALSE, sizeof(BtTrackSample)), n), true,
                     ink, NULL};
    BtTrackSample *samples = &g_array_index(track.samples, BtTrackSample, 0);
    for (int i = 0; i < n; i++) {
        BtCrack crack = g_array_index(cracks, BtCrack, i);
        int thickness = thinness_at(self, ink, crack);
        samples[i] =
            (BtTrackSample){.p = crossing_of(self, ink, crack),
                            .trust = 1,
                            .room = thickness ? LEAST_ROOM + ROOM_PER_PIXEL * (float)thickness : 0};
    }
    if (sharpness.bilevel) {
        GArray *stairs = track.samples;
        track.samples = bt_ramp_stairs(&g_array_index(cracks, BtCrack, 0), samples, n);
        g_array_unref(stairs);
    } else if (sharpness.blur < BT_SHARP_BLUR) {
        place_by_area(self, ink, &g_array_index(cracks, BtCrack, 0), samples, n);
    }
    bt_track_set_lengths(&track);
    return track;
}

/* The first place from `x` on where a row differs from the byte before. */
static int skip_run(const guint8 *row, int x, int width)
{
    while (x + 8 <= width && memcmp(row + x - 1, row + x, 8) == 0)
        x += 8;
    while (x < width && row[x] == row[x - 1])
        x++;
    return x;
}

void bt_separation_find_edges(const BtSeparation *self, int ink, BtSharpness sharpness,
                              double speck, GArray *tracks)
{
    /* A bit for each pixel: whether the crack on its left has been followed. */
    g_autofree guint8 *done = g_malloc0((size_t)self->width * self->height / 8 + 1);
    g_autoptr(GArray) cracks = g_array_new(FALSE, FALSE, sizeof(BtCrack));
    for (int y = 0; y < self->height; y++) {
        const guint8 *row = self->major + (size_t)y * self->width;
        for (int x = 0; x < self->width; x = skip_run(row, x + 1, self->width)) {
            size_t at = (size_t)y * self->width + x;
            if (row[x] != ink + 1 || done[at / 8] >> at % 8 & 1)
                continue;
            BtCrack crack = {x, y, -1, 0};
            g_array_set_size(cracks, 0);
            do {
                at = (size_t)crack.y * self->width + crack.x;
                done[at / 8] |= (crack.dx < 0) << at % 8;
                g_array_append_val(cracks, crack);
                crack = next_crack(self, ink, crack);
            } while (crack.x != x || crack.y != y || crack.dx != -1);
            if (area_inside(cracks) >= speck)
                g_array_append_vals(tracks, (BtTrack[]){track_along(self, ink, cracks, sharpness)},
                                    1);
        }
    }
}
