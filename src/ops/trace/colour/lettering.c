#include "ops/trace/colour/lettering.h"

#include <gsl/gsl_statistics_float.h>

/* A colour is a ground if it has this share of the picture. */
#define LEAST_GROUND_AREA 0.02
/* Levels. A pixel is in a mark if it is this far from the ground, which ringing seldom is. */
#define MARK_CONTRAST 40
/* Levels. A mark whose strongest pixels are nearer than this to the ground is only ringing. */
#define LEAST_PEAK 52
/* Pixels: how far JPEG smears a mark's colour. */
#define HALO 3
/* A pixel is solid if those SOLID_REACH pixels away are within so many levels of it. An area with
 * more than MAX_SOLID such pixels is thick enough to show its own colour, and is no mark. */
#define SOLID_REACH 3
#define SOLID_LEVELS 24
#define MAX_SOLID 6
/* Beside luma, how much the smeared colour differences count toward a pixel's coverage. */
#define CHROMA_WEIGHT 0.05F
/* The share of a mark's pixels that are weaker than its true colour, roughly. */
#define PEAK_QUANTILE 0.9
/* A mark is of several colours if a run of so many pixels is so many radians off the whole. */
#define RUN_LENGTH 48
#define MAX_RUN_ANGLE 0.45F
/* Pixels. A stem or a dot no wider than NARROW may cover no pixel wholly, so it takes the strength
 * of the like marks within NEIGHBOURHOOD of it. */
#define NARROW 3
#define NEIGHBOURHOOD 8
/* A mark may be a copy of a colour with its contrast, and then its saturation, scaled within these
 * limits. What is left over must be within MAX_MISMATCH levels. */
#define LEAST_CONTRAST 0.72F
#define MOST_CONTRAST 1.2F
#define LEAST_SATURATION 0.55F
#define MOST_SATURATION 1.3F
#define MAX_MISMATCH 14
/* Pixels that the marks of a new colour must have together. */
#define LEAST_COLOUR_AREA 30
/* Like marks that an older colour explains count against a new one, by this share of their area. */
#define EXPLAINED_WEIGHT 0.5

typedef struct {
    int x, y;
} Pixel;

typedef struct {
    BtShade ground;
    BtShade contrast;  /* Its own colour, less the ground's. */
    BtShade colour;    /* That of the swatch which it is traced as. */
    guint first, area; /* Its own pixels in the list. */
    guint rim;         /* The number of pixels after those that touch them. */
    Pixel low, high;   /* The corners of its box. */
} Mark;

/* What is known of a pixel. */
enum {
    UNSEEN,
    SEEN, /* in an area that is no mark on this ground */
    COVERED
};

struct BtLettering {
    BtBitmap bitmap;
    guint8 *states;
    GArray *marks, *pixels;
};

static guint8 *state_at(const BtLettering *self, Pixel pixel)
{
    return &self->states[(size_t)pixel.y * self->bitmap.width + pixel.x];
}

static BtShade contrast_at(const BtLettering *self, Pixel pixel, BtShade ground)
{
    return bt_shade_sub(bt_shade(bt_bitmap_at(&self->bitmap, pixel.x, pixel.y)), ground);
}

static bool stands_out(const BtLettering *self, Pixel pixel, BtShade ground)
{
    BtShade contrast = contrast_at(self, pixel, ground);
    return bt_shade_dot(contrast, contrast) > MARK_CONTRAST * MARK_CONTRAST;
}

static Pixel pixel_at(const BtLettering *self, guint index)
{
    return g_array_index(self->pixels, Pixel, index);
}

/* Lists the unseen neighbours of a listed pixel: those that stand out, or those that do not. */
static void add_neighbours(const BtLettering *self, guint index, BtShade ground, bool standing_out)
{
    Pixel centre = pixel_at(self, index);
    for (int y = MAX(centre.y - 1, 0); y <= MIN(centre.y + 1, self->bitmap.height - 1); y++)
        for (int x = MAX(centre.x - 1, 0); x <= MIN(centre.x + 1, self->bitmap.width - 1); x++) {
            Pixel pixel = {x, y};
            if (*state_at(self, pixel) == UNSEEN &&
                stands_out(self, pixel, ground) == standing_out) {
                *state_at(self, pixel) = SEEN;
                g_array_append_val(self->pixels, pixel);
            }
        }
}

static bool is_solid(const BtLettering *self, Pixel pixel)
{
    BtShade own = bt_shade(bt_bitmap_at(&self->bitmap, pixel.x, pixel.y));
    for (int k = 0; k < 9; k++) {
        int reach = k % 2 ? SOLID_REACH : SOLID_REACH - 1;
        guint32 other = bt_bitmap_at(&self->bitmap, pixel.x + (k % 3 - 1) * reach,
                                     pixel.y + (k / 3 - 1) * reach);
        if (bt_shade_distance_squared(bt_shade(other), own) > SOLID_LEVELS * SOLID_LEVELS)
            return false;
    }
    return true;
}

static BtShade sum_contrast(const BtLettering *self, guint first, guint end, BtShade ground)
{
    BtShade sum = {0};
    for (guint i = first; i < end; i++)
        sum = bt_shade_madd(sum, 1, contrast_at(self, pixel_at(self, i), ground));
    return sum;
}

static bool points_same_way(BtShade a, BtShade b)
{
    return bt_shade_dot(a, b) >=
           cosf(MAX_RUN_ANGLE) * sqrtf(bt_shade_dot(a, a)) * sqrtf(bt_shade_dot(b, b));
}

static bool is_thin_and_of_one_colour(const BtLettering *self, const Mark *mark)
{
    guint end = mark->first + mark->area;
    int n_solid = 0;
    for (guint i = mark->first; i < end; i++)
        if ((n_solid += is_solid(self, pixel_at(self, i))) > MAX_SOLID)
            return false;
    BtShade whole = sum_contrast(self, mark->first, end, mark->ground);
    for (guint i = mark->first; i + RUN_LENGTH <= end; i += RUN_LENGTH)
        if (!points_same_way(sum_contrast(self, i, i + RUN_LENGTH, mark->ground), whole))
            return false;
    return true;
}

/* How many times `unit` a pixel's contrast is, judged mostly by luma. */
static float strength_of(BtShade contrast, BtShade unit)
{
    BtShade weighted = {unit.luma, CHROMA_WEIGHT * unit.blue, CHROMA_WEIGHT * unit.red, unit.alpha};
    return bt_shade_dot(contrast, weighted) / MAX(bt_shade_dot(unit, weighted), FLT_MIN);
}

/* Lists the mark's halo after its own pixels, and sets its rim, its box and its contrast. */
static void sample_mark(const BtLettering *self, Mark *mark)
{
    for (guint ring = 0, at = mark->first; ring < HALO; ring++) {
        for (guint end = self->pixels->len; at < end; at++)
            add_neighbours(self, at, mark->ground, false);
        if (ring == 0)
            mark->rim = self->pixels->len - mark->first - mark->area;
    }
    BtShade sum = sum_contrast(self, mark->first, self->pixels->len, mark->ground);
    /* Luma does not spread. What the halo has of it comes from colour that was clipped. */
    sum.luma =
        sum_contrast(self, mark->first, mark->first + mark->area + mark->rim, mark->ground).luma;
    g_autofree float *strengths = g_new(float, mark->area);
    for (guint i = 0; i < mark->area; i++) {
        Pixel pixel = pixel_at(self, mark->first + i);
        strengths[i] = strength_of(contrast_at(self, pixel, mark->ground), sum);
        mark->low = (Pixel){MIN(mark->low.x, pixel.x), MIN(mark->low.y, pixel.y)};
        mark->high = (Pixel){MAX(mark->high.x, pixel.x), MAX(mark->high.y, pixel.y)};
    }
    float peak =
        gsl_stats_float_select(strengths, 1, mark->area, (size_t)(PEAK_QUANTILE * mark->area));
    mark->contrast = bt_shade_madd((BtShade){0}, peak, sum);
}

/* Floods the area that stands out round a pixel, and keeps it if it is a mark. */
static void try_area(const BtLettering *self, Pixel start, BtShade ground)
{
    Mark mark = {.ground = ground, .first = self->pixels->len, .low = start, .high = start};
    *state_at(self, start) = SEEN;
    g_array_append_val(self->pixels, start);
    for (guint at = mark.first; at < self->pixels->len; at++)
        add_neighbours(self, at, ground, true);
    mark.area = self->pixels->len - mark.first;
    if (is_thin_and_of_one_colour(self, &mark)) {
        sample_mark(self, &mark);
        for (guint i = mark.first; i < self->pixels->len; i++)
            *state_at(self, pixel_at(self, i)) = COVERED;
        g_array_append_val(self->marks, mark);
        g_array_set_size(self->pixels, mark.first + mark.area + mark.rim);
    } else {
        g_array_set_size(self->pixels, mark.first);
    }
}

static bool is_near(const Mark *a, const Mark *b)
{
    return MAX(MAX(a->low.x - b->high.x, b->low.x - a->high.x),
               2 * MAX(a->low.y - b->high.y, b->low.y - a->high.y)) <= NEIGHBOURHOOD;
}

/* The marks from `first` on are in the order of their tops, so neighbours are near in the list. */
static void strengthen_narrow_marks(const BtLettering *self, guint first)
{
    const int most_tried = 200; /* on each side; about a line of text */
    Mark *marks = &g_array_index(self->marks, Mark, 0);
    for (int i = (int)first; i < (int)self->marks->len; i++) {
        Mark *mark = &marks[i];
        const Mark *largest = mark;
        if (MIN(mark->high.x - mark->low.x, mark->high.y - mark->low.y) >= NARROW)
            continue;
        for (int k = MAX(i - most_tried, (int)first);
             k < MIN(i + most_tried, (int)self->marks->len); k++)
            if (marks[k].area > largest->area && is_near(mark, &marks[k]) &&
                points_same_way(mark->contrast, marks[k].contrast))
                largest = &marks[k];
        mark->contrast = largest->contrast;
    }
}

static void find_marks_on(const BtLettering *self, BtShade ground)
{
    guint first = self->marks->len;
    for (int y = 0; y < self->bitmap.height; y++)
        for (int x = 0; x < self->bitmap.width; x++)
            if (*state_at(self, (Pixel){x, y}) == UNSEEN && stands_out(self, (Pixel){x, y}, ground))
                try_area(self, (Pixel){x, y}, ground);
    strengthen_narrow_marks(self, first);
    for (size_t i = 0; i < (size_t)self->bitmap.width * self->bitmap.height; i++)
        self->states[i] = self->states[i] == COVERED ? COVERED : UNSEEN;
}

static int compare_areas(const void *first, const void *second)
{
    const Mark *a = first, *b = second;
    return (a->area < b->area) - (a->area > b->area);
}

BtLettering *bt_lettering_find(const BtBitmap *bitmap, const BtPalette *palette)
{
    size_t size = (size_t)bitmap->width * bitmap->height;
    g_autoptr(BtLettering) self = g_new(BtLettering, 1);
    *self = (BtLettering){*bitmap, g_malloc0(size), g_array_new(FALSE, FALSE, sizeof(Mark)),
                          g_array_new(FALSE, FALSE, sizeof(Pixel))};
    for (int i = 0; i < palette->count; i++)
        if (palette->swatches[i].area >= LEAST_GROUND_AREA * (double)size)
            find_marks_on(self, palette->swatches[i].shade);
    g_array_sort(self->marks, compare_areas);
    return self->marks->len > 0 ? g_steal_pointer(&self) : NULL;
}

void bt_lettering_free(BtLettering *self)
{
    g_array_unref(self->marks);
    g_array_unref(self->pixels);
    g_free(self->states);
    g_free(self);
}

bool bt_lettering_covers(const BtLettering *self, int x, int y)
{
    return *state_at(self, (Pixel){x, y}) == COVERED;
}

/* In levels: how far a mark is from every washed-out copy of a colour. */
static float mismatch(const Mark *mark, BtShade colour)
{
    BtShade full = bt_shade_sub(colour, mark->ground), own = mark->contrast;
    float contrast = CLAMP(strength_of(own, full), LEAST_CONTRAST, MOST_CONTRAST),
          chroma = (own.blue * full.blue + own.red * full.red) /
                   MAX(full.blue * full.blue + full.red * full.red, FLT_MIN);
    chroma = CLAMP(chroma, LEAST_SATURATION * contrast, MOST_SATURATION * contrast);
    BtShade copy = {contrast * full.luma, chroma * full.blue, chroma * full.red,
                    contrast * full.alpha};
    return sqrtf(bt_shade_distance_squared(own, copy));
}

/* The swatch that a mark is most like. *least gets its mismatch. */
static int best_swatch(const Mark *mark, const BtPalette *palette, float *least)
{
    /* Of two swatches that could both be washed out to the mark's colour, the nearer wins. */
    const float distance_weight = 0.1F;
    int best = 0;
    float best_cost = *least = INFINITY;
    for (int i = 0; i < palette->count; i++) {
        BtShade shade = palette->swatches[i].shade;
        float own = mismatch(mark, shade),
              cost = own + distance_weight *
                               sqrtf(bt_shade_distance_squared(bt_shade_sub(shade, mark->ground),
                                                               mark->contrast));
        best = cost < best_cost ? i : best;
        best_cost = MIN(best_cost, cost);
        *least = MIN(*least, own);
    }
    return best;
}

static BtShade own_colour(const Mark *mark)
{
    return bt_shade_madd(mark->ground, 1, mark->contrast);
}

/* The mean colour and the area of the marks that are like one colour, and like none that the
 * palette has. */
static BtSwatch gather(const BtLettering *self, const BtPalette *palette, BtShade colour)
{
    BtSwatch sum = {0};
    for (guint i = 0; i < self->marks->len; i++) {
        const Mark *mark = &g_array_index(self->marks, Mark, i);
        float least, own = mismatch(mark, colour);
        if (own > MAX_MISMATCH)
            continue;
        best_swatch(mark, palette, &least);
        if (own >= least)
            continue;
        sum.shade = bt_shade_madd(sum.shade, (float)mark->area, own_colour(mark));
        sum.area += mark->area;
    }
    sum.shade = sum.area > 0 ? bt_shade_madd((BtShade){0}, 1 / (float)sum.area, sum.shade) : colour;
    return sum;
}

/* How much more of the marks that are like a colour is left unexplained by the palette than not. */
static double area_unexplained(const BtLettering *self, const BtPalette *palette, BtShade colour)
{
    double balance = 0;
    for (guint i = 0; i < self->marks->len; i++) {
        const Mark *mark = &g_array_index(self->marks, Mark, i);
        float least;
        if (mismatch(mark, colour) > MAX_MISMATCH)
            continue;
        best_swatch(mark, palette, &least);
        balance += least > MAX_MISMATCH ? mark->area : -EXPLAINED_WEIGHT * mark->area;
    }
    return balance;
}

void bt_lettering_choose_colours(BtLettering *self, BtPalette *palette, int room)
{
    /* Each try looks at every mark, so the many specks of a photograph must not all get one. */
    int tries_left = 100;
    float least;
    for (guint i = 0; i < self->marks->len && palette->count < room && tries_left > 0; i++) {
        const Mark *mark = &g_array_index(self->marks, Mark, i);
        best_swatch(mark, palette, &least);
        if (least <= MAX_MISMATCH ||
            bt_shade_dot(mark->contrast, mark->contrast) < LEAST_PEAK * LEAST_PEAK)
            continue;
        tries_left--;
        BtSwatch swatch = gather(self, palette, gather(self, palette, own_colour(mark)).shade);
        if (area_unexplained(self, palette, swatch.shade) >= LEAST_COLOUR_AREA)
            palette->swatches[palette->count++] = swatch;
    }
    for (guint i = 0; i < self->marks->len; i++) {
        Mark *mark = &g_array_index(self->marks, Mark, i);
        mark->colour = palette->swatches[best_swatch(mark, palette, &least)].shade;
    }
}

void bt_lettering_separate(const BtLettering *self, const BtPalette *palette,
                           BtSeparation *separation)
{
    for (guint i = 0; i < self->marks->len; i++) {
        const Mark *mark = &g_array_index(self->marks, Mark, i);
        float gap;
        int ground = palette->swatches[bt_palette_nearest(palette, mark->ground, &gap)].ink,
            ink = palette->swatches[bt_palette_nearest(palette, mark->colour, &gap)].ink;
        BtShade full = bt_shade_sub(mark->colour, mark->ground);
        for (guint k = 0; k < mark->area + mark->rim; k++) {
            Pixel pixel = pixel_at(self, mark->first + k);
            float share = strength_of(contrast_at(self, pixel, mark->ground), full);
            bt_separation_set(separation, pixel.x, pixel.y, ground, ink, CLAMP(share, 0, 1));
        }
    }
}
