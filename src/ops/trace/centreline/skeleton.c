/* Thins an ink to lines one pixel wide, and lists the branches between their forks and tips.
 *
 * The thinning is Guo and Hall's (1989), which keeps every part connected and every line's end.
 * Only the pixels on the ink's boundary are queued, so the time goes with the ink's area. */
#include "ops/trace/centreline/skeleton.h"

/* In 255ths: the coverage from which a pixel is part of a stroke, in clean ink and in grainy. */
#define FAINTEST 70
#define FAINTEST_GRAIN 32
/* Pixels: the largest hole that is filled before thinning, in grainy ink and in clean. */
#define MAX_PINHOLE 12
#define MAX_CLEAN_PINHOLE 3

enum {
    INKED = 1,
    QUEUED = 2,
    WALKED = 4
};

/* A cell of flags for each pixel, with a margin of one cell all round. */
typedef struct {
    guint8 *cells;
    int stride;
    int around[8];     /* The offsets to the eight neighbours, clockwise from above. */
    GHashTable *forks; /* Maps a fork's cell to its number plus 1. */
    GArray *branches;
} Grid;

static bool is_inked(const Grid *self, int at, int direction)
{
    return self->cells[at + self->around[direction % 8]] & INKED;
}

/* Guo and Hall's test of whether a pixel can be removed, in one half of a round or the other. */
static bool can_go(const Grid *self, int at, bool second_half)
{
    bool p[9];
    int crossings = 0, pairs[2] = {0, 0};
    for (int k = 0; k < 9; k++)
        p[k] = is_inked(self, at, k + 4 * second_half);
    for (int k = 0; k < 8; k += 2) {
        crossings += !p[k] && (p[k + 1] || p[k + 2]);
        pairs[0] += p[k] || p[k + 1];
        pairs[1] += p[k + 1] || p[k + 2];
    }
    int neighbours = MIN(pairs[0], pairs[1]);
    return crossings == 1 && neighbours >= 2 && neighbours <= 3 &&
           !((p[0] || p[1] || !p[3]) && p[2]);
}

static void enqueue(const Grid *self, GArray *queue, int at)
{
    if (self->cells[at] == INKED) {
        self->cells[at] |= QUEUED;
        g_array_append_val(queue, at);
    }
}

/* A pixel that neither half of a round removes waits until a neighbour goes. */
static void thin(const Grid *self, int n_cells, BtProgress *progress)
{
    g_autoptr(GArray) queue = g_array_new(FALSE, FALSE, sizeof(int));
    g_autoptr(GArray) doomed = g_array_new(FALSE, FALSE, sizeof(int));
    for (int at = 0; at < n_cells; at++)
        if (self->cells[at] && !(is_inked(self, at, 0) && is_inked(self, at, 2) &&
                                 is_inked(self, at, 4) && is_inked(self, at, 6)))
            enqueue(self, queue, at);
    for (int half = 0; queue->len > 0 && !bt_progress_is_cancelled(progress); half = !half) {
        guint kept = 0;
        g_array_set_size(doomed, 0);
        for (guint i = 0; i < queue->len; i++) {
            int at = g_array_index(queue, int, i);
            if (can_go(self, at, half))
                g_array_append_val(doomed, at);
            else if (can_go(self, at, !half))
                g_array_index(queue, int, kept++) = at;
            else
                self->cells[at] = INKED;
        }
        g_array_set_size(queue, kept);
        for (guint i = 0; i < doomed->len; i++)
            self->cells[g_array_index(doomed, int, i)] = 0;
        for (guint i = 0; i < 8 * doomed->len; i++)
            enqueue(self, queue, g_array_index(doomed, int, i / 8) + self->around[i % 8]);
    }
}

/* A diagonal neighbour counts only if no straight one leads to it. */
static int list_neighbours(const Grid *self, int at, int neighbours[8])
{
    int count = 0;
    for (int k = 0; k < 8; k++)
        if (is_inked(self, at, k) &&
            (k % 2 == 0 || (!is_inked(self, at, k - 1) && !is_inked(self, at, k + 1))))
            neighbours[count++] = at + self->around[k];
    return count;
}

static int fork_number(const Grid *self, int at)
{
    if (!g_hash_table_contains(self->forks, GINT_TO_POINTER(at)))
        g_hash_table_insert(self->forks, GINT_TO_POINTER(at),
                            GUINT_TO_POINTER(g_hash_table_size(self->forks) + 1));
    return GPOINTER_TO_INT(g_hash_table_lookup(self->forks, GINT_TO_POINTER(at))) - 1;
}

static void add_place(const Grid *self, const BtBranch *branch, int at)
{
    int row = at / self->stride;
    g_array_append_vals(branch->places, &(BtVec){at % self->stride - 0.5, row - 0.5}, 1);
}

/* Adds the branch from a cell by way of a neighbour, to the next fork or tip, or round to the
 * start. */
static void walk(const Grid *self, int start, int at, bool loop)
{
    BtBranch branch = {g_array_new(FALSE, FALSE, sizeof(BtVec)), {-1, -1}};
    int neighbours[8], last = start;
    add_place(self, &branch, start);
    while (at != start && list_neighbours(self, at, neighbours) == 2) {
        int next = neighbours[neighbours[0] == last];
        self->cells[at] |= WALKED;
        add_place(self, &branch, at);
        last = at;
        at = next;
    }
    if (!loop) {
        if (at != last)
            add_place(self, &branch, at);
        branch.forks[0] = fork_number(self, start);
        branch.forks[1] = fork_number(self, at);
    }
    g_array_append_val(self->branches, branch);
}

static void find_branches(const Grid *self, int n_cells)
{
    int neighbours[8];
    for (int at = 0; at < n_cells; at++) {
        int count = self->cells[at] ? list_neighbours(self, at, neighbours) : 2;
        if (count == 2)
            continue;
        self->cells[at] |= WALKED;
        if (count == 0)
            walk(self, at, at, false);
        for (int k = 0; k < count; k++)
            if (!(self->cells[neighbours[k]] & WALKED))
                walk(self, at, neighbours[k], false);
    }
    for (int at = 0; at < n_cells; at++)
        if (self->cells[at] && !(self->cells[at] & WALKED) &&
            list_neighbours(self, at, neighbours) == 2)
            walk(self, at, neighbours[0], true);
}

/* Grain leaves pinholes, and so does the sharp angle between two strokes that cross. Thinning would
 * make a ring round each. `largest` is in pixels, up to MAX_PINHOLE. */
static void fill_pinhole(const Grid *self, int start, int n_cells, int largest)
{
    int hole[MAX_PINHOLE + 4] = {start}, count = 1, done = 0;
    self->cells[start] = INKED;
    for (; done < count && count <= largest && hole[done] > self->stride &&
           hole[done] < n_cells - self->stride;
         done++)
        for (int k = 0; k < 8; k += 2)
            if (!is_inked(self, hole[done], k)) {
                hole[count] = hole[done] + self->around[k];
                self->cells[hole[count++]] = INKED;
            }
    for (int i = 0; done < count && i < count; i++)
        self->cells[hole[i]] = 0;
}

static void clear_branch(void *branch)
{
    g_array_unref(((BtBranch *)branch)->places);
}

GArray *bt_separation_skeleton(const BtSeparation *self, int ink, bool grainy, int *n_forks,
                               BtProgress *progress)
{
    int stride = self->width + 2, n_cells = stride * (self->height + 2);
    g_autofree guint8 *cells = g_malloc0(n_cells);
    g_autoptr(GHashTable) forks = g_hash_table_new(NULL, NULL);
    Grid grid = {cells,
                 stride,
                 {-stride, 1 - stride, 1, 1 + stride, stride, stride - 1, -1, -1 - stride},
                 forks,
                 g_array_new(FALSE, FALSE, sizeof(BtBranch))};
    g_array_set_clear_func(grid.branches, clear_branch);
    for (int y = 0; y < self->height; y++)
        for (int x = 0; x < self->width; x++)
            if (bt_separation_coverage(self, x, y, ink) >= (grainy ? FAINTEST_GRAIN : FAINTEST))
                cells[(y + 1) * stride + x + 1] = INKED;
    for (int at = stride + 1; at < n_cells; at++)
        if (!cells[at] && cells[at - 1] && cells[at - stride])
            fill_pinhole(&grid, at, n_cells, grainy ? MAX_PINHOLE : MAX_CLEAN_PINHOLE);
    thin(&grid, n_cells, progress);
    if (!bt_progress_is_cancelled(progress))
        find_branches(&grid, n_cells);
    *n_forks = (int)g_hash_table_size(forks);
    return grid.branches;
}
