/* A run is a stretch of words between the ends of spans and lines. Typing changes, removes and adds
 * runs, but keeps their order, so the old and the edited runs are paired as a heaviest common
 * subsequence, by dynamic programming. Only runs with the same look are paired, and a pair weighs
 * more the more letters it shares at its two ends. */
#include "io/svg/rewrite/runs.h"

#include "io/svg/rewrite/text.h"

/* The most pairs of runs that are weighed, which keeps a save quick. */
#define MAX_PAIRS 1000000
/* Any pair outweighs shared letters, since a run without a partner may have no element to go to. */
#define PAIR_WEIGHT (BT_MAX_TEXT + 1)

typedef struct {
    const BtText *text;
    int start, end, span;
} Run;

static GArray *find_runs(const BtText *text)
{
    const char *words = text->spec.words;
    int length = (int)strlen(words);
    g_autofree bool *cuts = g_new0(bool, length + 1);
    GArray *runs = g_array_new(FALSE, FALSE, sizeof(Run));
    for (int i = 0; i < bt_text_n_spans(text); i++)
        cuts[bt_text_span(text, i)->start] = cuts[bt_text_span(text, i)->end] = true;
    for (int start = 0, at = 0; at <= length; at++) {
        if (!cuts[at] && words[at] != '\n')
            continue;
        if (at > start)
            g_array_append_vals(runs, &(Run){text, start, at, bt_text_span_at(text, start)}, 1);
        start = at + (words[at] == '\n');
    }
    return runs;
}

/* The bytes that two runs share at their starts, and then at their ends. */
static void find_shared_ends(const Run *a, const Run *b, int *head, int *tail)
{
    const char *p = a->text->spec.words, *q = b->text->spec.words;
    int most = MIN(a->end - a->start, b->end - b->start);
    for (*head = 0; *head < most && p[a->start + *head] == q[b->start + *head];)
        ++*head;
    for (*tail = 0; *head + *tail < most && p[a->end - *tail - 1] == q[b->end - *tail - 1];)
        ++*tail;
}

static int weigh(const Run *a, const Run *b)
{
    int head, tail;
    if (!bt_same_span_look(a->text, a->span, b->text, b->span))
        return 0;
    find_shared_ends(a, b, &head, &tail);
    return PAIR_WEIGHT + head + tail;
}

/* Maps the positions inside a run. */
static void map_run(int *map, const Run *old, const Run *edited)
{
    int head, tail;
    find_shared_ends(old, edited, &head, &tail);
    for (int at = old->start + 1; at < old->end; at++) {
        map[at] = at <= old->start + head ? edited->start + at - old->start
                                          : edited->end - MIN(old->end - at, tail);
        while ((edited->text->spec.words[map[at]] & 0xc0) == 0x80)
            map[at]++;
    }
}

int *bt_text_map_positions(const BtText *old, const BtText *edited)
{
    g_autoptr(GArray) old_runs = find_runs(old), new_runs = find_runs(edited);
    const Run *a = (const Run *)old_runs->data, *b = (const Run *)new_runs->data;
    int rows = (int)old_runs->len, columns = (int)new_runs->len, width = columns + 1, done = 0,
        length = (int)strlen(old->spec.words);
    if ((gint64)rows * columns > MAX_PAIRS)
        return NULL;
    /* The weight of the best pairing of the old runs from i on with the edited ones from k on. */
    g_autofree int *best = g_new0(int, (size_t)(rows + 1) * width);
    for (int i = rows - 1; i >= 0; i--)
        for (int k = columns - 1; k >= 0; k--) {
            int *cell = &best[i * width + k], paired = weigh(&a[i], &b[k]) + cell[width + 1];
            *cell = MAX(paired, MAX(cell[1], cell[width]));
        }
    int *map = g_new(int, length + 1);
    for (int i = 0, k = 0, last = -1; i < rows && k < columns;) {
        const int *cell = &best[i * width + k];
        int weight = weigh(&a[i], &b[k]);
        if (weight > 0 && *cell == weight + cell[width + 1]) {
            /* New lines go with the run before them, unless only this one is of their span. */
            int first = k;
            while (first > last + 1 && b[first - 1].span == b[k].span &&
                   (last < 0 || b[last].span != b[k].span))
                first--;
            while (done <= a[i].start)
                map[done++] = b[first].start;
            last = k;
            map_run(map, &a[i], &b[k++]);
            done = a[i++].end;
        } else if (*cell == cell[width]) {
            i++;
        } else {
            k++;
        }
    }
    while (done <= length)
        map[done++] = (int)strlen(edited->spec.words);
    return map;
}
