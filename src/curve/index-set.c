#include "curve/index-set.h"

#include <string.h>

void bt_index_set_clear(BtIndexSet *self)
{
    g_free(self->spans);
    *self = (BtIndexSet){0};
}

BtIndexSet bt_index_set_copy(const BtIndexSet *self)
{
    return (BtIndexSet){g_memdup2(self->spans, self->n_spans * sizeof(BtSpan)), self->n_spans};
}

/* The first span that ends after `index`. */
static int search(const BtIndexSet *self, int index)
{
    int low = 0, high = self->n_spans;
    while (low < high) {
        int middle = (low + high) / 2;
        if (self->spans[middle].end > index)
            high = middle;
        else
            low = middle + 1;
    }
    return low;
}

static void replace_spans(BtIndexSet *self, int from, int to, const BtSpan *spans, int count)
{
    int tail = self->n_spans - to, total = from + count + tail;
    if (total > self->n_spans)
        self->spans = g_renew(BtSpan, self->spans, total);
    if (tail > 0)
        memmove(self->spans + from + count, self->spans + to, tail * sizeof(BtSpan));
    for (int i = 0; i < count; i++)
        self->spans[from + i] = spans[i];
    self->n_spans = total;
}

void bt_index_set_add(BtIndexSet *self, int first, int end)
{
    if (first >= end)
        return;
    int from = search(self, first - 1), to = from;
    for (; to < self->n_spans && self->spans[to].first <= end; to++) {
        first = MIN(first, self->spans[to].first);
        end = MAX(end, self->spans[to].end);
    }
    replace_spans(self, from, to, &(BtSpan){first, end}, 1);
}

void bt_index_set_add_cyclic(BtIndexSet *self, BtSpan span, int count)
{
    if (count == 0)
        return;
    int first = (span.first % count + count) % count,
        end = first + MIN(span.end - span.first, count);
    bt_index_set_add(self, first, MIN(end, count));
    bt_index_set_add(self, 0, end - count);
}

void bt_index_set_remove(BtIndexSet *self, int first, int end)
{
    int from = search(self, first), to = from, count = 0;
    while (to < self->n_spans && self->spans[to].first < end)
        to++;
    if (from == to || first >= end)
        return;
    BtSpan kept[2];
    if (self->spans[from].first < first)
        kept[count++] = (BtSpan){self->spans[from].first, first};
    if (self->spans[to - 1].end > end)
        kept[count++] = (BtSpan){end, self->spans[to - 1].end};
    replace_spans(self, from, to, kept, count);
}

void bt_index_set_toggle(BtIndexSet *self, int index)
{
    if (bt_index_set_contains(self, index))
        bt_index_set_remove(self, index, index + 1);
    else
        bt_index_set_add(self, index, index + 1);
}

void bt_index_set_splice(BtIndexSet *self, int at, int removed, int added)
{
    g_auto(BtIndexSet) old = *self;
    *self = (BtIndexSet){0};
    for (int i = 0; i < old.n_spans; i++) {
        BtSpan span = old.spans[i];
        bt_index_set_add(self, span.first, MIN(span.end, at));
        bt_index_set_add(self, MAX(span.first, at + removed) + added - removed,
                         span.end + added - removed);
    }
}

bool bt_index_set_contains(const BtIndexSet *self, int index)
{
    return index >= 0 && bt_index_set_next(self, index) == index;
}

int bt_index_set_next(const BtIndexSet *self, int index)
{
    int at = search(self, index);
    return at < self->n_spans ? MAX(index, self->spans[at].first) : -1;
}

int bt_index_set_count(const BtIndexSet *self)
{
    int count = 0;
    for (int i = 0; i < self->n_spans; i++)
        count += self->spans[i].end - self->spans[i].first;
    return count;
}
