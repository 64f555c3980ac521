#include "ops/trace/fit/corridor.h"

/* Pixels: how closely a polyline stands for a curved link, and how far apart it is tested. */
#define FLATNESS 0.04
#define TEST_SPACING 0.5
/* How many samples beyond its own a link may be matched with, since joints slide along the edge
 * and are known only to the nearest sample of the summary. */
#define SPARE_SAMPLES 256
/* A sample that is trusted less than this lies under another ink, or where three colours meet. */
#define HIDDEN_TRUST 0.1F

static const BtTrackSample *sample_at(const BtCorridor *self, int index)
{
    if (index >= 0 && index < self->count)
        return &self->samples[index];
    return &self->samples[self->closed ? (index % self->count + self->count) % self->count
                                       : CLAMP(index, 0, self->count - 1)];
}

static double radius_at(const BtCorridor *self, const BtTrackSample *sample)
{
    return (sample->trust < HIDDEN_TRUST ? 2 : 1) * self->radius + self->slack;
}

static bool is_near_segment(BtVec from, BtVec to, BtVec place, double radius)
{
    BtVec offset = bt_vec_sub(place, bt_vec_lerp(from, to, bt_segment_project(from, to, place)));
    return bt_vec_dot(offset, offset) <= radius * radius;
}

/* Appends the vertices of a polyline along a link, all but the first. */
static void flatten(const BtLink *link, GArray *vertices)
{
    double turn = fabs(bt_link_bend(link, 0)) + fabs(bt_link_bend(link, 1)),
           length = bt_vec_length(bt_link_chord(link));
    /* A chord that spans 1/n of an arc is length × turn / 8n² from it. A cubic may turn back on
     * itself, so there is a factor of 4 to spare. */
    int steps = 1 + (int)sqrt(length * turn / (2 * FLATNESS));
    BtCubic cubic = bt_link_cubic(link);
    for (int k = 1; k < steps; k++) {
        double t = (double)k / steps;
        BtVec place =
            link->kind == BT_LINK_ARC ? bt_link_arc_place(link, t) : bt_cubic_eval(&cubic, t).p;
        g_array_append_val(vertices, place);
    }
    g_array_append_vals(vertices, &link->p[1], 1);
}

/* Whether the pixels round a place are partly inked, by bilinear interpolation. */
static bool is_on_faint_ink(const BtCorridor *self, BtVec place)
{
    const BtSeparation *picture = self->separation;
    int left = (int)floor(place.x - 0.5), top = (int)floor(place.y - 0.5);
    double s = place.x - 0.5 - left, t = place.y - 0.5 - top, share = 0;
    for (int k = 0; picture && k < 4; k++) {
        int x = left + k % 2, y = top + k / 2;
        if (bt_separation_contains(picture, x, y))
            share += (k % 2 ? s : 1 - s) * (k / 2 ? t : 1 - t) *
                     picture->share[(size_t)y * picture->width + x];
    }
    return picture && share >= self->faintest;
}

/* Searches the edge from `first` up to `end`. It starts at *cursor, where the last place was found,
 * so following a whole link takes linear time. */
static bool is_near_edge(const BtCorridor *self, BtVec place, int first, int end, int *cursor)
{
    for (int tried = 0, at = *cursor; tried < end - first; tried++) {
        const BtTrackSample *sample = sample_at(self, at);
        if (is_near_segment(sample->p, sample_at(self, at + 1)->p, place,
                            radius_at(self, sample))) {
            *cursor = at;
            return true;
        }
        at = at + 1 < end ? at + 1 : first;
    }
    return false;
}

static bool stays_near_edge(const BtCorridor *self, const BtVec *vertices, int n_vertices,
                            int first, int end)
{
    int cursor = first, spare = MIN(SPARE_SAMPLES, MAX(self->count - (end - first), 0) + 1);
    for (int i = 0; i + 1 < n_vertices; i++) {
        int steps = 1 + (int)(bt_vec_distance(vertices[i], vertices[i + 1]) / TEST_SPACING);
        for (int k = i > 0; k <= steps; k++) {
            BtVec place = bt_vec_lerp(vertices[i], vertices[i + 1], (double)k / steps);
            if (!is_near_edge(self, place, first - spare, end + spare, &cursor) &&
                !is_on_faint_ink(self, place))
                return false;
        }
    }
    return true;
}

static bool passes_all_samples(const BtCorridor *self, const BtVec *vertices, int n_vertices,
                               int first, int end)
{
    for (int i = first, at = 0; i < end; i++) {
        const BtTrackSample *sample = sample_at(self, i);
        double radius = radius_at(self, sample);
        if (sample->room > 0 && sample->trust >= HIDDEN_TRUST)
            radius = sample->room * self->room * self->radius + self->slack;
        for (int tried = 1; !is_near_segment(vertices[at], vertices[at + 1], sample->p, radius);
             tried++) {
            if (tried == n_vertices - 1)
                return false;
            at = (at + 1) % (n_vertices - 1);
        }
    }
    return true;
}

bool bt_corridor_holds(const BtCorridor *self, const BtLink *links, int n_links,
                       const BtLink *before, const BtLink *after, int first, int end)
{
    g_return_val_if_fail(n_links > 0, false);
    g_autoptr(GArray) vertices = g_array_sized_new(FALSE, FALSE, sizeof(BtVec), 64);
    g_array_append_vals(vertices, before ? before->p : links->p, 1);
    if (before)
        flatten(before, vertices);
    int start = (int)vertices->len - 1;
    for (int i = 0; i < n_links; i++)
        flatten(&links[i], vertices);
    if (!stays_near_edge(self, &g_array_index(vertices, BtVec, start), (int)vertices->len - start,
                         first, end))
        return false;
    if (after)
        flatten(after, vertices);
    return passes_all_samples(self, &g_array_index(vertices, BtVec, 0), (int)vertices->len, first,
                              end);
}
