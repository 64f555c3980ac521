#include "ops/trace/outline/trap.h"

/* Pixels by which an ink runs on under a higher one. */
#define TRAP 0.8
/* The trust in a sample that a higher ink hides. */
#define HIDDEN_TRUST 0.08F
/* Where three colours meet, a pixel is no mix of two. The samples within JUNCTION_SPAN of such a
 * place are hardly trusted. */
#define JUNCTION_TRUST 0.02F
#define JUNCTION_SPAN 1

/* Pixels round a junction that say which ink runs through it. */
#define JUNCTION_RADIUS 4

/* At a junction, the ink that fills most of the surroundings is the one whose outline runs on.
 * votes[a][b] counts the junctions that put a above b. */
static void vote_at(const BtSeparation *self, int x, int y, int votes[BT_MAX_INKS][BT_MAX_INKS])
{
    int counts[BT_MAX_INKS + 1] = {0}, total = 0, first = 0;
    for (int dy = 1 - JUNCTION_RADIUS; dy <= JUNCTION_RADIUS; dy++)
        for (int dx = 1 - JUNCTION_RADIUS; dx <= JUNCTION_RADIUS; dx++, total++)
            counts[bt_separation_ink(self, x + dx, y + dy) + 1]++;
    for (int k = 1; k <= BT_MAX_INKS; k++)
        first = counts[k] > counts[first] ? k : first;
    for (int k = 1; k <= BT_MAX_INKS && first > 0 && 5 * counts[first] > 2 * total; k++)
        votes[first - 1][k - 1] += k != first && counts[k] > 0;
}

void bt_separation_stack(const BtSeparation *self, int n_inks, int order[BT_MAX_INKS])
{
    int votes[BT_MAX_INKS][BT_MAX_INKS] = {{0}};
    bool placed[BT_MAX_INKS] = {0};
    for (int y = 0; n_inks > 1 && y + 1 < self->height; y++) {
        const guint8 *row = self->major + (size_t)y * self->width, *next = row + self->width;
        for (int x = 0; x + 1 < self->width; x++)
            if ((row[x] != row[x + 1] || next[x] != next[x + 1]) &&
                __builtin_popcount(1U << row[x] | 1U << row[x + 1] | 1U << next[x] |
                                   1U << next[x + 1]) > 2)
                vote_at(self, x, y, votes);
    }
    for (int level = 0; level < n_inks; level++) {
        int least = G_MAXINT;
        for (int ink = 0; ink < n_inks; ink++) {
            int objections = 0;
            for (int other = 0; other < n_inks; other++)
                objections += placed[other] ? 0 : MAX(votes[ink][other] - 2 * votes[other][ink], 0);
            if (!placed[ink] && objections < least) {
                least = objections;
                order[level] = ink;
            }
        }
        placed[order[level]] = true;
    }
}

static bool is_among(int ink, guint32 inks)
{
    return ink != BT_PAPER && inks >> ink & 1;
}

static int ink_at(const BtSeparation *separation, BtVec p)
{
    return bt_separation_ink(separation, (int)floor(p.x), (int)floor(p.y));
}

static BtVec outward_at(const GArray *samples, int index)
{
    int n = (int)samples->len, span = n > 12 ? 3 : 1;
    return bt_vec_perp(
        bt_vec_unit(bt_vec_sub(g_array_index(samples, BtTrackSample, (index + n - span) % n).p,
                               g_array_index(samples, BtTrackSample, (index + span) % n).p)));
}

/* Whether higher inks fill a hole. It floods from a place in it, until anything lower shows. */
static bool is_covered(const BtSeparation *separation, int ink, guint32 higher, BtVec start,
                       guint8 *seen)
{
    g_autoptr(GArray) stack = g_array_new(FALSE, FALSE, sizeof(int));
    int at = (int)start.y * separation->width + (int)start.x;
    if (seen[at])
        return false;
    for (g_array_append_val(stack, at); stack->len > 0;) {
        at = g_array_index(stack, int, stack->len - 1);
        g_array_set_size(stack, stack->len - 1);
        for (int k = 0; k < 4; k++) {
            int x = at % separation->width + (k == 0) - (k == 1),
                y = at / separation->width + (k == 2) - (k == 3),
                other = bt_separation_ink(separation, x, y), next = y * separation->width + x;
            if (other != ink && !is_among(other, higher))
                return false;
            if (other != ink && !seen[next]) {
                seen[next] = true;
                g_array_append_val(stack, next);
            }
        }
    }
    return true;
}

/* Traps one track. Gives false if it is a hole that higher inks fill, and so is not needed. */
static bool trap(const BtTrack *track, const BtSeparation *separation, guint32 higher, guint8 *seen)
{
    int n = (int)track->samples->len, n_hidden = 0;
    BtTrackSample *samples = &g_array_index(track->samples, BtTrackSample, 0);
    g_autofree int *others = g_new(int, n);
    g_autofree BtVec *outward = g_new(BtVec, n);
    BtVec inside = {0, 0};
    bool shows = false;
    for (int i = 0; i < n; i++) {
        outward[i] = outward_at(track->samples, i);
        BtVec beyond = bt_vec_madd(samples[i].p, TRAP, outward[i]);
        others[i] = ink_at(separation, beyond);
        n_hidden += is_among(others[i], higher);
        shows |= others[i] != track->ink && !is_among(others[i], higher);
        inside = is_among(others[i], higher) ? beyond : inside;
    }
    if (n_hidden > 0 && !shows && bt_track_area(track) < 0 &&
        is_covered(separation, track->ink, higher, inside, seen))
        return false;
    /* In a tight corner the probe lands in the ink itself, and says nothing. */
    for (int i = 0; i < 2 * n; i++)
        if (others[i % n] == track->ink)
            others[i % n] = others[(i + n - 1) % n];
    for (int i = 0; i < n; i++) {
        if (is_among(others[i], higher)) {
            bool has_room =
                is_among(ink_at(separation, bt_vec_madd(samples[i].p, 2 * TRAP, outward[i])),
                         higher | 1U << track->ink);
            samples[i].p = bt_vec_madd(samples[i].p, has_room ? TRAP : TRAP / 2, outward[i]);
            samples[i].trust = HIDDEN_TRUST;
        }
        for (int k = -JUNCTION_SPAN; k <= JUNCTION_SPAN; k++)
            if (others[(i + k + n) % n] != others[i])
                samples[i].trust = JUNCTION_TRUST;
    }
    bt_track_set_lengths(track);
    return true;
}

void bt_tracks_trap(GArray *tracks, guint first, const BtSeparation *separation, guint32 higher)
{
    g_autofree guint8 *seen = g_malloc0((size_t)separation->width * separation->height);
    for (guint i = tracks->len; i-- > first;)
        if (!trap(&g_array_index(tracks, BtTrack, i), separation, higher, seen))
            g_array_remove_index_fast(tracks, i);
}
