/* Uneven light is found by fitting a polynomial surface to the brightness of the paper. The picture
 * is cut into blocks, and the surface is fitted by least squares to the median of each block that
 * lies near it. It starts level with the paper at the border, and the band of blocks that count
 * narrows round by round, so it spreads over the paper and ignores the artwork. */
#include "ops/trace/paper.h"

#include "ops/numerics.h"
#include "ops/trace/colour/ground.h"

#include <gsl/gsl_linalg.h>
#include <gsl/gsl_statistics_float.h>

/* How many probes along each side, or how many rows and columns, each estimate is taken from. */
#define NOISE_PROBES 64
#define BLUR_LINES 48
#define RINGING_ROWS 200
/* Levels of luma. A larger step between neighbours is an edge, and not a ripple. */
#define MAX_RIPPLE 24
/* A drawing that was saved without loss has almost no ripples, and a JPEG about one to each step.
 */
#define RINGING_RIPPLES 0.08
/* Even heavy noise has this many. They are counted if the noise seems to be over so many levels. */
#define NOISE_RIPPLES 0.002
#define BUSY_NOISE 6
/* Levels. A ramp that rises by less is no edge, and says nothing about blur. */
#define LEAST_RISE 30
/* The blocks along each side of the picture, and the probes along each side of a block. */
#define BLOCKS 40
#define BLOCK_PROBES 7
/* The degree of the surface, and the rounds in which it is fitted. */
#define DEGREE 5
#define N_TERMS ((DEGREE + 1) * (DEGREE + 2) / 2)
#define ROUNDS 14
/* Levels: how far from the surface paper may be, in the first round and in the last ones. */
#define FIRST_BAND 18.0
#define LAST_BAND 4.0
/* The weight that keeps the surface flat where no paper holds it. */
#define STIFFNESS 2e-3
/* Levels of luma above which paper is light, so that light multiplies its brightness. */
#define LIGHT_PAPER 100
/* The light is even if this share of the paper is within so many levels of its median. */
#define EVEN_SHARE 0.4
#define EVEN_BAND 0.3F
/* A border may be a frame if it has less than this share of the lightest block's luma. */
#define MAX_FRAME_LIGHT 0.55F

float bt_median(float *values, int count)
{
    return gsl_stats_float_select(values, 1, count, count / 2);
}

/* A ripple is a pixel that is slightly lighter, or slightly darker, than all four neighbours. */
static bool is_ripple(const BtBitmap *self, int x, int y, float luma)
{
    int balance = 0;
    for (int k = 0; k < 4; k++) {
        float step =
            bt_shade(bt_bitmap_at(self, x + (k == 0) - (k == 1), y + (k == 2) - (k == 3))).luma -
            luma;
        if (step == 0 || fabsf(step) > MAX_RIPPLE)
            return false;
        balance += step > 0 ? 1 : -1;
    }
    return abs(balance) == 4;
}

/* How many ripples there are for each step of an edge. */
static double ripple_ratio(const BtBitmap *self)
{
    int n_ripples = 0, n_steps = 0;
    for (int y = 0; y < self->height; y += self->height / RINGING_ROWS + 1) {
        const guint32 *row = self->pixels + (size_t)y * self->stride;
        for (int x = 1; x < self->width; x++) {
            if (row[x] == row[x - 1])
                continue;
            float luma = bt_shade(row[x]).luma;
            n_steps += fabsf(luma - bt_shade(row[x - 1]).luma) > MAX_RIPPLE;
            n_ripples += is_ripple(self, x, y, luma);
        }
    }
    return MAX(n_ripples - 2.0, 0) / MAX(n_steps, 1);
}

bool bt_bitmap_has_ringing(const BtBitmap *self)
{
    return ripple_ratio(self) > RINGING_RIPPLES;
}

/* JPEG makes neighbours alike, so the pixels compared are a few apart. */
float bt_bitmap_noise(const BtBitmap *self)
{
    float steps[NOISE_PROBES * NOISE_PROBES];
    for (int i = 0; i < NOISE_PROBES * NOISE_PROBES; i++) {
        int x = i % NOISE_PROBES * self->width / NOISE_PROBES,
            y = i / NOISE_PROBES * self->height / NOISE_PROBES;
        steps[i] = fabsf(bt_shade(bt_bitmap_at(self, x, y)).luma -
                         bt_shade(bt_bitmap_at(self, x + 2, y + 1)).luma);
    }
    /* The lower third, since half of a busy drawing can be edges. Noise puts that at 0.61 σ. */
    float noise =
        gsl_stats_float_select(steps, 1, G_N_ELEMENTS(steps), G_N_ELEMENTS(steps) / 3) / 0.61F;
    /* An icon or close hatching is nearly all edges. Unlike noise, those make no ripples. */
    bool may_be_edges = noise > BUSY_NOISE || MAX(self->width, self->height) <= NOISE_PROBES;
    return may_be_edges && ripple_ratio(self) < NOISE_RIPPLES ? 0 : noise;
}

/* A block's luma: the mean of the probes near its median. The median alone comes in whole levels.
 */
static float block_luma(const BtBitmap *self, int column, int row)
{
    enum {
        N = BLOCK_PROBES * BLOCK_PROBES,
        SIDE = BLOCKS * BLOCK_PROBES
    };
    float lumas[N], sum = 0;
    for (int i = 0; i < N; i++)
        lumas[i] =
            bt_shade(bt_bitmap_at(self,
                                  (column * BLOCK_PROBES + i % BLOCK_PROBES) * self->width / SIDE,
                                  (row * BLOCK_PROBES + i / BLOCK_PROBES) * self->height / SIDE))
                .luma;
    float median = bt_median(lumas, N), count = 0;
    for (int i = 0; i < N; i++)
        if (fabsf(lumas[i] - median) <= FIRST_BAND) {
            sum += lumas[i];
            count++;
        }
    return sum / count;
}

/* Products of Chebyshev polynomials, over a square from -1 to 1. */
static void list_terms(double x, double y, double terms[N_TERMS])
{
    double across[DEGREE + 1] = {1, x}, down[DEGREE + 1] = {1, y};
    for (int k = 2; k <= DEGREE; k++) {
        across[k] = 2 * x * across[k - 1] - across[k - 2];
        down[k] = 2 * y * down[k - 1] - down[k - 2];
    }
    for (int degree = 0, n = 0; degree <= DEGREE; degree++)
        for (int k = 0; k <= degree; k++)
            terms[n++] = across[k] * down[degree - k];
}

static double surface_at(const double surface[N_TERMS], const double terms[N_TERMS])
{
    double sum = 0;
    for (int k = 0; k < N_TERMS; k++)
        sum += surface[k] * terms[k];
    return sum;
}

static void refit(double surface[N_TERMS], const float *lumas, double level, double band,
                  double stiffness)
{
    double matrix[N_TERMS][N_TERMS] = {{0}}, sums[N_TERMS] = {0};
    for (int i = 0; i < BLOCKS * BLOCKS; i++) {
        double terms[N_TERMS], luma = lumas[i] - level;
        int column = i % BLOCKS, row = i / BLOCKS;
        list_terms((2 * column + 1.0) / BLOCKS - 1, (2 * row + 1.0) / BLOCKS - 1, terms);
        if (fabs(luma - surface_at(surface, terms)) > band)
            continue;
        for (int j = 0; j < N_TERMS; j++) {
            sums[j] += terms[j] * luma;
            for (int k = 0; k <= j; k++)
                matrix[j][k] += terms[j] * terms[k];
        }
    }
    for (int j = 0; j < N_TERMS; j++)
        matrix[j][j] += stiffness * (j * j + 1);
    gsl_matrix_view m = gsl_matrix_view_array(&matrix[0][0], N_TERMS, N_TERMS);
    gsl_vector_view b = gsl_vector_view_array(sums, N_TERMS),
                    x = gsl_vector_view_array(surface, N_TERMS);
    if (gsl_linalg_cholesky_decomp1(&m.matrix) == 0)
        gsl_linalg_cholesky_solve(&m.matrix, &b.vector, &x.vector);
}

static int list_border_blocks(const float *lumas, float *paper)
{
    for (int i = 0; i < 4 * BLOCKS; i++) {
        int side = i / BLOCKS, along = i % BLOCKS, across = side % 2 * (BLOCKS - 1);
        paper[i] = side < 2 ? lumas[across * BLOCKS + along] : lumas[along * BLOCKS + across];
    }
    return 4 * BLOCKS;
}

/* Lists the lumas of blocks that are mostly paper, and gives their number. They are those of the
 * border, or the light ones if the border is a dark frame. */
static int list_paper_blocks(const float *lumas, float *paper)
{
    guint8 probes[BLOCKS * BLOCKS];
    float border = bt_median(paper, list_border_blocks(lumas, paper)), lightest = 0;
    int count = 0;
    for (int i = 0; i < BLOCKS * BLOCKS; i++)
        lightest = MAX(lightest, lumas[i]);
    for (int i = 0; i < BLOCKS * BLOCKS; i++) {
        bool is_light = lumas[i] > (border + lightest) / 2;
        probes[i] = is_light ? BT_PROBE_LIGHT : BT_PROBE_BORDER;
        if (is_light)
            paper[count++] = lumas[i];
    }
    /* Uneven light alone can make the border of a sheet somewhat darker than its middle. */
    if (border < MAX_FRAME_LIGHT * lightest &&
        bt_ground_is_light(&(BtGroundSurvey){probes, BLOCKS, BLOCKS, {.luma = lightest}}))
        return count;
    return list_border_blocks(lumas, paper);
}

/* Whether the paper is unevenly lit. *level gets its median luma. */
static bool survey_paper(const float *lumas, float *level)
{
    float paper[BLOCKS * BLOCKS];
    int count = list_paper_blocks(lumas, paper), n_even = 0;
    *level = bt_median(paper, count);
    for (int i = 0; i < count; i++)
        n_even += fabsf(paper[i] - *level) <= EVEN_BAND;
    return n_even < EVEN_SHARE * count;
}

/* Light multiplies what light paper reflects. On a dark ground, which has little to multiply, it
 * adds. The surface is taken at the ends of short spans of a row. */
static void relight_row(const BtBitmap *self, int y, const double surface[N_TERMS], float level,
                        guint32 *out)
{
    const int span = MAX(self->width / (2 * BLOCKS), 1);
    float from = 0, to = 0;
    for (int x = -span; x < self->width; x++) {
        if (x % span == 0) {
            double terms[N_TERMS];
            list_terms(2 * (x + span + 0.5) / self->width - 1, 2 * (y + 0.5) / self->height - 1,
                       terms);
            from = to;
            to = (float)surface_at(surface, terms);
        }
        if (x < 0)
            continue;
        BtShade shade = bt_shade(bt_bitmap_at(self, x, y));
        float excess = from + (to - from) * (float)(x % span) / (float)span,
              gain = level / MAX(level + excess, level / 3);
        if (level > LIGHT_PAPER)
            shade = (BtShade){gain * shade.luma, gain * shade.blue, gain * shade.red, shade.alpha};
        else
            shade.luma -= excess;
        out[x] = bt_shade_to_pixel(shade);
    }
}

guint32 *bt_bitmap_even_out(const BtBitmap *self)
{
    float level, lumas[BLOCKS * BLOCKS];
    double surface[N_TERMS] = {0};
    if (MIN(self->width, self->height) < 2 * BLOCKS)
        return NULL;
    for (int i = 0; i < BLOCKS * BLOCKS; i++)
        lumas[i] = block_luma(self, i % BLOCKS, i / BLOCKS);
    if (!survey_paper(lumas, &level))
        return NULL;
    bt_gsl_init();
    for (int round = 0; round < ROUNDS; round++) {
        double early = MAX(1 - 1.3 * round / ROUNDS, 0);
        refit(surface, lumas, level, LAST_BAND + early * (FIRST_BAND - LAST_BAND),
              STIFFNESS * pow(1e3, early));
    }
    guint32 *pixels = g_new(guint32, (size_t)self->width * self->height);
    for (int y = 0; y < self->height; y++)
        relight_row(self, y, surface, level, pixels + (size_t)y * self->width);
    return pixels;
}

guint32 *bt_bitmap_soften(const BtBitmap *self)
{
    const guint32 lanes = 0x00ff00ff;
    guint32 *pixels = g_new(guint32, (size_t)self->width * self->height), *out = pixels;
    for (int y = 0; y < self->height; y++)
        for (int x = 0; x < self->width; x++) {
            guint32 low = 0x00080008, high = low;
            for (int k = 0; k < 9; k++) {
                guint32 pixel = bt_bitmap_at(self, x + k % 3 - 1, y + k / 3 - 1);
                int shift = (k % 3 == 1) + (k / 3 == 1);
                low += (pixel & lanes) << shift;
                high += (pixel >> 8 & lanes) << shift;
            }
            *out++ = (low >> 4 & lanes) | (high >> 4 & lanes) << 8;
        }
    return pixels;
}

/* Adds the blur of each ramp along one row or column. A ramp's rise over its steepest step is
 * √(2π) σ. */
static void measure_ramps(const BtBitmap *self, bool is_column, int line, GArray *blurs)
{
    BtShade last = {0}, start = {0};
    float steepest = 0;
    for (int at = 0; at <= (is_column ? self->height : self->width); at++) {
        BtShade shade = bt_shade(bt_bitmap_at(self, is_column ? line : at, is_column ? at : line));
        if (at == 0)
            start = last = shade;
        BtShade step = bt_shade_sub(shade, last), rise = bt_shade_sub(last, start);
        if (bt_shade_dot(step, rise) <= 0) {
            if (bt_shade_dot(rise, rise) > LEAST_RISE * LEAST_RISE) {
                float blur = sqrtf(bt_shade_dot(rise, rise) / steepest / (2 * (float)G_PI));
                g_array_append_val(blurs, blur);
            }
            start = last;
            steepest = 0;
        }
        steepest = MAX(steepest, bt_shade_dot(step, step));
        last = shade;
    }
}

/* An edge that is crossed at a slant seems softer than it is. So both rows and columns are
 * measured, and the sharpest fifth of the ramps decides. */
float bt_bitmap_blur(const BtBitmap *self)
{
    g_autoptr(GArray) blurs = g_array_new(FALSE, FALSE, sizeof(float));
    for (int k = 0; k < BLUR_LINES; k++) {
        measure_ramps(self, false, (2 * k + 1) * self->height / (2 * BLUR_LINES), blurs);
        measure_ramps(self, true, (2 * k + 1) * self->width / (2 * BLUR_LINES), blurs);
    }
    return blurs->len ? gsl_stats_float_select(&g_array_index(blurs, float, 0), 1, blurs->len,
                                               blurs->len / 5)
                      : 0;
}

BtBitmap bt_bitmap_reduce(const BtBitmap *self, int factor)
{
    int width = (self->width + factor - 1) / factor, height = (self->height + factor - 1) / factor;
    guint32 *pixels = g_new0(guint32, (size_t)width * height), *out = pixels,
            area = factor * factor;
    for (int y = 0; y < height; y++)
        for (int x = 0; x < width; x++, out++) {
            guint32 sums[4] = {0};
            for (int dy = 0; dy < factor; dy++)
                for (int dx = 0; dx < factor; dx++)
                    for (int k = 0; k < 4; k++)
                        sums[k] +=
                            bt_bitmap_at(self, x * factor + dx, y * factor + dy) >> 8 * k & 255;
            for (int k = 0; k < 4; k++)
                *out |= (sums[k] + area / 2) / area << 8 * k;
        }
    return (BtBitmap){pixels, width, height, width};
}
