/* Finds the flat colours of a picture, without being told how many there are.
 *
 * Clustering every pixel would also find the mixes along edges, and give each shape a fringe. So
 * only two kinds of pixel vote: those in a flat area, and those on the crest of a thin line. The
 * votes go into bins, and mean shift from the fullest bins finds the colours. A colour that is a
 * mix of two others needs many more votes than one that is not. */
#include "ops/trace/colour/palette.h"

#include "ops/trace/colour/lettering.h"

/* A larger picture is probed on a grid, so that about this many pixels vote. */
#define MAX_PROBES 200000
/* Levels. Shades nearer together than this are one colour, even with no noise. */
#define LEAST_RADIUS 13.0F
/* Levels. A pixel is flat if its neighbours are this near to it, even with no noise. */
#define LEAST_FLATNESS 4.0F
/* Levels of noise above which flatness is judged further out, and a colour needs more votes. */
#define NOISY 0.5F
/* While there are too many colours, the radius grows by this factor, up to so many times. */
#define WIDENING 1.3F
#define MAX_WIDENINGS 12
/* The votes that a colour needs, as shares of the number of probes on slopes, since stray votes
 * come from edges: a flat colour; a flat mix in a blurred picture; the crests that no colour
 * explains, all together; and those of them that agree. */
#define FLAT_VOTES 0.02F
#define BLURRED_MIX_VOTES 0.3F
#define STRAY_VOTES 0.03F
#define THIN_VOTES 0.01F

/* The votes for the pixels whose channels agree in all but their last two bits. */
typedef struct {
    guint key;
    BtShade sum;
    float count;
} Bin;

typedef struct {
    GArray *flats, *crests; /* Lists of Bins, fullest first. */
    float n_slopes;
    double area; /* The number of pixels that a probe stands for. */
    bool noisy, blurred;
} Census;

static BtShade mean_of(const Bin *bin)
{
    return bt_shade_madd((BtShade){0}, 1 / bin->count, bin->sum);
}

/* `places` maps each bin's key to its index plus 1. */
static void vote(GArray *bins, GHashTable *places, guint32 pixel, float count)
{
    guint key = pixel & 0xfcfcfcfc,
          place = GPOINTER_TO_UINT(g_hash_table_lookup(places, GUINT_TO_POINTER(key)));
    if (place == 0) {
        place = g_array_append_vals(bins, &(Bin){.key = key}, 1)->len;
        g_hash_table_insert(places, GUINT_TO_POINTER(key), GUINT_TO_POINTER(place));
    }
    Bin *bin = &g_array_index(bins, Bin, place - 1);
    bin->sum = bt_shade_madd(bin->sum, count, bt_shade(pixel));
    bin->count += count;
}

static bool is_flat(const BtBitmap *bitmap, int x, int y, int distance, float flatness)
{
    guint32 pixel = bt_bitmap_at(bitmap, x, y);
    const guint32 around[] = {
        bt_bitmap_at(bitmap, x - distance, y), bt_bitmap_at(bitmap, x + distance, y),
        bt_bitmap_at(bitmap, x, y - distance), bt_bitmap_at(bitmap, x, y + distance)};
    for (int k = 0; k < 4; k++)
        if (around[k] != pixel &&
            bt_shade_distance_squared(bt_shade(around[k]), bt_shade(pixel)) > flatness * flatness)
            return false;
    return true;
}

static int compare_bins(const void *first, const void *second)
{
    const Bin *a = first, *b = second;
    return a->count != b->count ? (a->count < b->count) - (a->count > b->count)
                                : (a->key > b->key) - (a->key < b->key);
}

/* Each row of probes starts further in, so that they miss no upright line. */
static Census take_census(const BtBitmap *bitmap, const BtPaletteRequest *request)
{
    float noise = request->noise;
    const BtLettering *lettering = request->lettering;
    int step = (int)ceil(sqrt((double)bitmap->width * bitmap->height / MAX_PROBES));
    Census census = {g_array_new(FALSE, FALSE, sizeof(Bin)),
                     g_array_new(FALSE, FALSE, sizeof(Bin)),
                     0,
                     step * step,
                     noise > NOISY,
                     request->may_be_blurred && noise > NOISY};
    g_autoptr(GHashTable) flat_places = g_hash_table_new(NULL, NULL);
    g_autoptr(GHashTable) crest_places = g_hash_table_new(NULL, NULL);
    float flatness = LEAST_FLATNESS + 3 * noise, run = 0;
    guint32 last = 0;
    for (int row = 0; row * step < bitmap->height; row++)
        for (int x = row % step; x < bitmap->width; x += step) {
            int y = MIN(row * step + x / step % step, bitmap->height - 1);
            guint32 pixel = bt_bitmap_at(bitmap, x, y);
            if (lettering && bt_lettering_covers(lettering, x, y))
                continue;
            if (is_flat(bitmap, x, y, 1 + census.noisy, flatness)) {
                if (pixel != last && run > 0)
                    vote(census.flats, flat_places, last, run);
                run = pixel == last ? run + 1 : 1;
                last = pixel;
            } else if (bt_bitmap_is_slope(bitmap, x, y, LEAST_FLATNESS / 2)) {
                census.n_slopes++;
            } else {
                vote(census.crests, crest_places, pixel, 1);
            }
        }
    if (run > 0)
        vote(census.flats, flat_places, last, run);
    g_array_sort(census.flats, compare_bins);
    g_array_sort(census.crests, compare_bins);
    return census;
}

int bt_palette_nearest(const BtPalette *self, BtShade shade, float *gap)
{
    int nearest = 0;
    *gap = INFINITY;
    for (int i = 0; i < self->count; i++) {
        float own = bt_shade_distance_squared(shade, self->swatches[i].shade);
        nearest = own < *gap ? i : nearest;
        *gap = MIN(*gap, own);
    }
    return nearest;
}

static bool is_mix(const BtPalette *self, BtShade shade, float radius)
{
    for (int i = 0; i < self->count; i++)
        for (int k = 0; k <= i; k++) {
            float gap;
            bt_shade_unmix(shade, self->swatches[i].shade, self->swatches[k].shade, &gap);
            if (gap <= radius * radius)
                return true;
        }
    return false;
}

/* Moves a shade to the densest place nearby, by mean shift. Gives the votes within the radius. */
static float climb(const GArray *bins, BtShade *shade, float radius)
{
    Bin near = {0};
    for (int step = 0; step < 3; step++) {
        near = (Bin){0};
        for (guint i = 0; i < bins->len; i++) {
            const Bin *bin = &g_array_index(bins, Bin, i);
            if (bt_shade_distance_squared(mean_of(bin), *shade) <= radius * radius) {
                near.sum = bt_shade_madd(near.sum, 1, bin->sum);
                near.count += bin->count;
            }
        }
        *shade = near.count > 0 ? mean_of(&near) : *shade;
    }
    return near.count;
}

/* Past this many, the most voted bins that give no colour are noise, and so are the rest. */
#define MAX_REJECTS 200

/* Gives false if the colours would take more than `room` swatches. */
static bool add_flat_colours(BtPalette *self, const Census *census, int room)
{
    float least = census->noisy ? MAX(12, FLAT_VOTES * census->n_slopes) : 2,
          least_of_mix =
              census->blurred ? MAX(12, BLURRED_MIX_VOTES * census->n_slopes) : MAX(4, least);
    least_of_mix = MAX(least_of_mix, FLAT_VOTES * census->n_slopes);
    for (guint i = 0, rejects = 0; i < census->flats->len && rejects < MAX_REJECTS; i++) {
        BtShade shade = mean_of(&g_array_index(census->flats, Bin, i));
        float gap;
        bt_palette_nearest(self, shade, &gap);
        if (gap <= self->radius * self->radius)
            continue;
        float count =
            climb(census->flats, &shade, census->noisy ? self->radius / 2 : LEAST_FLATNESS / 2);
        bt_palette_nearest(self, shade, &gap);
        if (gap <= self->radius * self->radius ||
            count < (is_mix(self, shade, self->radius) ? least_of_mix : least)) {
            rejects++;
            continue;
        }
        if (self->count == room)
            return false;
        self->swatches[self->count++] = (BtSwatch){shade, count * census->area, 0};
    }
    return true;
}

/* Adds one colour that is found in thin lines alone, if there is any. A thin line is diluted by
 * what lies round it, so of the crests that no colours explain, the strongest have the most say. */
static bool add_thin_colour(BtPalette *self, const Census *census)
{
    g_autoptr(GArray) strays = g_array_new(FALSE, FALSE, sizeof(Bin));
    float total = 0, best = 0;
    BtShade shade = {0};
    for (guint i = 0; i < census->crests->len; i++) {
        const Bin *bin = &g_array_index(census->crests, Bin, i);
        float gap;
        if (is_mix(self, mean_of(bin), 2 * self->radius))
            continue;
        bt_palette_nearest(self, mean_of(bin), &gap);
        float score = sqrtf(bin->count) * MIN(gap, 1e6F);
        shade = score > best ? mean_of(bin) : shade;
        best = MAX(best, score);
        total += g_array_index(g_array_append_vals(strays, bin, 1), Bin, strays->len - 1).count;
    }
    if (total < (self->count < 2 ? 1 : MAX(6, STRAY_VOTES * census->n_slopes)))
        return false;
    float count = climb(strays, &shade, self->radius / 2);
    if (self->count >= 2 && count < MAX(4, THIN_VOTES * census->n_slopes))
        return false;
    self->swatches[self->count++] = (BtSwatch){shade, total * census->area, 0};
    return true;
}

void bt_palette_find(BtPalette *self, const BtBitmap *bitmap, const BtPaletteRequest *request)
{
    float noise = request->noise;
    int n_inks = request->n_inks;
    BtLettering *lettering = request->lettering;
    Census census = take_census(bitmap, request);
    int room = n_inks > 1 ? BT_MAX_SHADES : BT_MAX_INKS + 1;
    *self = (BtPalette){.radius = MAX(LEAST_RADIUS, 4 * noise)};
    /* Someone who counts more colours than were found can see fainter differences. */
    if (add_flat_colours(self, &census, room) && n_inks > 1 && self->count <= n_inks)
        self->radius = MAX(LEAST_RADIUS / 3, 3 * noise);
    for (int i = 0; i < MAX_WIDENINGS && !add_flat_colours(self, &census, room); i++)
        *self = (BtPalette){.radius = WIDENING * self->radius};
    if (lettering && self->count > 0)
        bt_lettering_choose_colours(lettering, self, room);
    while (self->count < room && add_thin_colour(self, &census))
        continue;
    self->count = MAX(self->count, 1);
    g_array_unref(census.flats);
    g_array_unref(census.crests);
}
