/* Cuts a track into a first chain of lines and arcs.
 *
 * It is dynamic programming over the places where a link may end, which gives the chain of least
 * energy among those whose links are fitted separately. The error of a line or a circle comes from
 * running moments, so each candidate costs the same however long it is. Any link that leaves the
 * corridor is then split. The samples of each link are finally averaged into a few, the summary, so
 * that the later steps take a time that depends on the number of links and not on their length. */
#include "ops/trace/fit/corridor.h"

/* Prices, as shares of the job's. They are low, since links are only ever removed later. */
#define LINE_PRICE 0.22
#define ARC_PRICE 0.36
/* A candidate is not made longer once its error is this many prices more than noise explains. */
#define HOPELESS 3
/* Radians through which one arc may turn. */
#define MAX_SWEEP 2.6
/* To save time, up to MAX_GROUP samples that are in line count as one, and a link spans no more
 * than so many such groups. */
#define MAX_GROUP 16
#define MAX_GROUPS_IN_LINK 160
/* Samples are in line within so many times their noise, plus this share of the tolerance. */
#define GROUP_NOISE 2.5
#define GROUP_TOLERANCE 0.1
/* Samples. A thin line with sides this long would lose much by tapering to a point. */
#define LONG_SIDE 30
/* The samples in the summary of a line. An arc gets more for each radian. */
#define SUMMARY 7
#define SUMMARY_PER_RADIAN 5

/* Sums over x, y and z = x² + y², about some origin. */
typedef struct {
    double w, x, y, z, xx, xy, yy, xz, yz, zz;
    double length;
} Moments;

static void add_moments(Moments *self, BtVec p, const BtTrackSample *sample)
{
    double w = sample->length * sample->trust, z = bt_vec_dot(p, p);
    *self = (Moments){self->w + w,
                      self->x + w * p.x,
                      self->y + w * p.y,
                      self->z + w * z,
                      self->xx + w * p.x * p.x,
                      self->xy + w * p.x * p.y,
                      self->yy + w * p.y * p.y,
                      self->xz + w * p.x * z,
                      self->yz + w * p.y * z,
                      self->zz + w * z * z,
                      self->length + sample->length};
}

/* Gives the moments about the centroid, and with z less its mean, which stays in `z`. */
static Moments centred(const Moments *m)
{
    double x = m->x / m->w, y = m->y / m->w, z = m->z / m->w, xx = m->xx - x * m->x,
           xy = m->xy - x * m->y, yy = m->yy - y * m->y, xz = m->xz - x * m->z,
           yz = m->yz - y * m->z;
    return (Moments){m->w,
                     x,
                     y,
                     (xx + yy) / m->w,
                     xx,
                     xy,
                     yy,
                     xz - 2 * (x * xx + y * xy),
                     yz - 2 * (x * xy + y * yy),
                     m->zz - z * m->z - 4 * (x * xz + y * yz) +
                         4 * (x * x * xx + 2 * x * y * xy + y * y * yy),
                     m->length};
}

/* For centred moments, this is the squared error of the best line. */
static double least_eigenvalue(double xx, double xy, double yy)
{
    return MAX((xx + yy) / 2 - sqrt((xx - yy) * (xx - yy) / 4 + xy * xy), 0);
}

/* The squared error of the best circle n · p + a z = 0 with |n| = 1, scaled by its gradient as in
 * Taubin's fit. */
static double arc_error(const Moments *c)
{
    if (!(c->zz > 1e-9))
        return INFINITY;
    double xx = c->xx - c->xz * c->xz / c->zz, xy = c->xy - c->xz * c->yz / c->zz,
           yy = c->yy - c->yz * c->yz / c->zz, error = least_eigenvalue(xx, xy, yy);
    BtVec n = xx > yy ? bt_vec(xy, error - xx) : bt_vec(error - yy, xy);
    double along = n.x * c->xz + n.y * c->yz,
           a2 = along * along / (c->zz * c->zz * bt_vec_dot(n, n)), gradient = 1 + 4 * a2 * c->z;
    return 4 * a2 * c->length * c->length <= MAX_SWEEP * MAX_SWEEP * gradient ? error / gradient
                                                                              : INFINITY;
}

/* Kåsa's fit, which is sound on a whole circle. */
double bt_chain_fit_circle(const BtChainJob *job, BtLink halves[2])
{
    Moments sums = {0};
    BtVec origin = job->samples[0].p;
    double area = 0, error = 0, radius = 0;
    for (int i = 0; i < job->count; i++)
        add_moments(&sums, bt_vec_sub(job->samples[i].p, origin), &job->samples[i]);
    Moments c = centred(&sums);
    double determinant = 2 * (c.xx * c.yy - c.xy * c.xy) + 1e-12;
    BtVec centre = bt_vec_add(origin, bt_vec(c.x + (c.xz * c.yy - c.yz * c.xy) / determinant,
                                             c.y + (c.yz * c.xx - c.xz * c.xy) / determinant));
    for (int i = 0; i < job->count; i++) {
        const BtTrackSample *sample = &job->samples[i];
        double distance = bt_vec_distance(sample->p, centre),
               weight = sample->length * sample->trust;
        area += bt_vec_cross(bt_vec_sub(sample->p, centre),
                             bt_vec_sub(bt_chain_sample(job, i + 1)->p, centre));
        radius += weight * distance / c.w;
        error += weight * distance * distance;
    }
    error -= c.w * radius * radius;
    /* Blur shrinks a circle. */
    radius = hypot(radius, job->blur);
    for (int k = 0; k < 2; k++) {
        BtVec spoke = bt_vec(k ? -radius : radius, 0);
        halves[k] = (BtLink){BT_LINK_ARC,
                             {bt_vec_add(centre, spoke), bt_vec_sub(centre, spoke)},
                             .angle = {copysign(G_PI_2, area * spoke.x)},
                             .smooth = true,
                             .squared = true};
        bt_link_settle(&halves[k]);
    }
    return 2 * G_PI * radius < 1.5 * sums.length + 4 ? error : INFINITY;
}

/* Where a closed track turns most sharply, which is the best place to start a chain. */
static int sharpest_sample(const BtChainJob *job)
{
    int span = MIN(3, job->count / 4), sharpest = 0;
    double most = 0;
    for (int i = 0; i < job->count && job->closed; i++) {
        if (bt_vec_equal(job->samples[i].p, bt_chain_sample(job, i - 1)->p))
            return i;
        BtVec p = job->samples[i].p,
              change = bt_vec_sub(
                  bt_vec_add(bt_chain_sample(job, i - span)->p, bt_chain_sample(job, i + span)->p),
                  bt_vec_scale(p, 2));
        double bend =
            fabs(bt_vec_cross(change, bt_vec_unit(bt_vec_sub(bt_chain_sample(job, i + span)->p,
                                                             bt_chain_sample(job, i - span)->p))));
        sharpest = bend > most ? i : sharpest;
        most = MAX(most, bend);
    }
    return sharpest;
}

static BtTrackSample mean_sample(const BtChainJob *job, int first, int end)
{
    BtTrackSample mean = {0};
    double weight = 0;
    for (int i = first; i < end; i++) {
        const BtTrackSample *sample = bt_chain_sample(job, i);
        mean.p = bt_vec_madd(mean.p, sample->length * sample->trust, sample->p);
        mean.length += sample->length;
        weight += sample->length * sample->trust;
    }
    mean.p = bt_vec_scale(mean.p, 1 / weight);
    mean.trust = (float)weight / mean.length;
    return mean;
}

/* How many samples from `first` on are so nearly in line that one place can stand for them. */
static int group_size(const BtChainJob *job, int first, int most)
{
    double slack = GROUP_NOISE * job->noise + GROUP_TOLERANCE * sqrt(job->price);
    for (int size = most; size > 2; size /= 2) {
        BtVec a = bt_chain_sample(job, first - 1)->p,
              along = bt_vec_unit(bt_vec_sub(bt_chain_sample(job, first + size)->p, a));
        int i = first;
        while (i < first + size &&
               fabs(bt_vec_cross(along, bt_vec_sub(bt_chain_sample(job, i)->p, a))) <= slack)
            i++;
        if (i == first + size)
            return size;
    }
    return 1;
}

typedef struct {
    BtTrackSample mean;
    int first;
    /* The best chain that ends just before this group. */
    double energy;
    int from;
    BtLinkKind kind;
} Group;

/* Cuts the track into groups, and adds an empty one to mark its end. */
static GArray *list_groups(const BtChainJob *job)
{
    GArray *groups = g_array_new(FALSE, FALSE, sizeof(Group));
    int at = sharpest_sample(job), end = at + job->count,
        most = CLAMP(job->count / 100, 1, MAX_GROUP);
    for (int size; at < end; at += size) {
        size = group_size(job, at, MIN(most, end - at));
        g_array_append_vals(
            groups,
            &(Group){.mean = mean_sample(job, at, at + size), .first = at, .energy = INFINITY}, 1);
    }
    return g_array_append_vals(groups, &(Group){.first = end, .energy = INFINITY}, 1);
}

static void offer(Group *end, int from, BtLinkKind kind, double energy)
{
    if (energy < end->energy) {
        end->energy = energy;
        end->from = from;
        end->kind = kind;
    }
}

static void find_best_chains(const BtChainJob *job, Group *groups, int count)
{
    int longest = MIN(job->closed ? (count + 1) / 2 : count, MAX_GROUPS_IN_LINK);
    groups[0].energy = 0;
    for (int i = 0; i < count; i++) {
        Moments sums = {0};
        for (int k = i; k < MIN(i + longest, count); k++) {
            add_moments(&sums, bt_vec_sub(groups[k].mean.p, groups[i].mean.p), &groups[k].mean);
            Moments c = centred(&sums);
            double line = least_eigenvalue(c.xx, c.xy, c.yy),
                   arc = k - i >= 3 && line > (ARC_PRICE - LINE_PRICE) * job->price ? arc_error(&c)
                                                                                    : INFINITY;
            offer(&groups[k + 1], i, BT_LINK_LINE,
                  groups[i].energy + line + LINE_PRICE * job->price);
            offer(&groups[k + 1], i, BT_LINK_ARC, groups[i].energy + arc + ARC_PRICE * job->price);
            if (k - i >= 3 &&
                MIN(line, arc) > HOPELESS * job->price + 2 * job->noise * job->noise * c.w)
                break;
        }
    }
}

/* Where a link that starts with this sample begins. */
static BtVec place_before(const BtChainJob *job, int index)
{
    if (!job->closed && (index == 0 || index == job->count))
        return job->samples[MAX(index - 1, 0)].p;
    return bt_vec_lerp(bt_chain_sample(job, index - 1)->p, bt_chain_sample(job, index)->p, 0.5);
}

/* A mean of places on an arc lies inside it, so it is moved out to their mean distance. */
static BtTrackSample summarise(const BtChainJob *job, const BtLink *link, int first, int end)
{
    BtTrackSample mean = mean_sample(job, first, end);
    BtVec normal = bt_vec_perp(bt_vec_polar(1, link->angle[0]));
    double curvature = bt_link_curvature(link, 0), spread = 0;
    for (int i = first; i < end; i++) {
        const BtTrackSample *sample = bt_chain_sample(job, i);
        BtVec offset = bt_vec_sub(sample->p, mean.p);
        spread += sample->length * sample->trust * bt_vec_dot(offset, offset) /
                  (mean.length * mean.trust);
    }
    mean.p =
        bt_vec_madd(mean.p, -curvature * spread / 2,
                    bt_vec_unit(bt_vec_madd(normal, -curvature, bt_vec_sub(mean.p, link->p[0]))));
    return mean;
}

/* The chain that is being put together, with the arguments of bt_chain_partition(). */
typedef struct {
    const BtChainJob *job;
    GArray *links, *summary, *starts;
} Partition;

/* Adds a link with its summary, which is densest at the ends, since those are going to move. */
static void add_link(const Partition *self, BtLink link, int first, int end)
{
    int parts = SUMMARY + (int)(SUMMARY_PER_RADIAN * 2 * fabs(bt_link_bend(&link, 0))) +
                (int)log2(end - first) / 2;
    link.first = (int)self->summary->len;
    for (int k = 1, at = first; at < end; k++) {
        int next =
            MAX(first + (int)lround((end - first) * (1 - cos(G_PI * MIN(k, parts) / parts)) / 2),
                at + 1);
        g_array_append_vals(self->summary, (BtTrackSample[]){summarise(self->job, &link, at, next)},
                            1);
        g_array_append_val(self->starts, at);
        link.count++;
        at = next;
    }
    g_array_append_val(self->links, link);
}

/* Covers some samples with one link if that stays inside the corridor. Otherwise it splits them at
 * the one that is farthest from the chord, as Douglas and Peucker do. */
static void cover(const Partition *self, BtLinkKind kind, int first, int end)
{
    const BtChainJob *job = self->job;
    BtCorridor corridor = *job->corridor;
    corridor.room = end - first >= LONG_SIDE ? corridor.strict_room : 1;
    BtLink link = {.kind = kind, .p = {place_before(job, first), place_before(job, end)}};
    if (kind == BT_LINK_ARC)
        bt_link_bend_through(&link, bt_chain_sample(job, (first + end) / 2)->p);
    bt_link_settle(&link);
    if (end - first == 1 || (fabs(bt_link_bend(&link, 0)) < MAX_SWEEP &&
                             bt_corridor_holds(&corridor, &link, 1, NULL, NULL, first, end))) {
        add_link(self, link, first, end);
        return;
    }
    int split = first + 1;
    double most = 0;
    for (int i = first + 1; i < end; i++) {
        double distance = bt_segment_distance(link.p[0], link.p[1], place_before(job, i));
        split = distance > most ? i : split;
        most = MAX(most, distance);
    }
    cover(self, BT_LINK_LINE, first, split);
    cover(self, BT_LINK_LINE, split, end);
}

GArray *bt_chain_partition(const BtChainJob *job, GArray *summary, GArray *starts)
{
    g_autoptr(GArray) list = list_groups(job);
    g_autoptr(GArray) ends = g_array_new(FALSE, FALSE, sizeof(int));
    Group *groups = &g_array_index(list, Group, 0);
    Partition partition = {job, g_array_new(FALSE, FALSE, sizeof(BtLink)), summary, starts};
    find_best_chains(job, groups, (int)list->len - 1);
    for (int at = (int)list->len - 1; at > 0; at = groups[at].from)
        g_array_append_val(ends, at);
    for (guint i = ends->len; i-- > 0;) {
        const Group *end = &groups[g_array_index(ends, int, i)];
        cover(&partition, end->kind, groups[end->from].first, end->first);
    }
    g_array_append_val(starts, groups[list->len - 1].first);
    return partition.links;
}
