/* On a smooth curve the error grows steadily with the span. So cheap estimates lead to the longest
 * one, and only that is proved. Where they mislead, and on rough curves, every try is proved. */
#include "ops/fit/cubic-span.h"

/* The two searches stop within these shares of the span. */
#define BISECTION_PRECISION 128
#define ESTIMATE_PRECISION 32
/* The error goes with about this power of the span. */
#define ERROR_ORDER 5.0
/* In tolerances: the root mean square error of a cubic that only just fits. */
#define LIMITING_ERROR 0.72
#define MAX_GUIDED_STEPS 8
#define MAX_STEPS_BACK 6

static int bisect_span(BtCubicFit *job, bool free_ends, int available, int guess, BtCubic *cubic)
{
    int good = 0, bad = available + 1, next = MIN(guess, available);
    while (bad - good > 1 + (bad > available ? 0 : good / BISECTION_PRECISION)) {
        job->count = next + 1;
        job->free_end = free_ends && next < available;
        if (bt_cubic_fit(job, cubic))
            good = next;
        else
            bad = next;
        next = bad > available ? MIN(good + good / 2 + 1, available) : (good + bad) / 2;
    }
    return good;
}

static int margin_of(int span)
{
    return 1 + span / ESTIMATE_PRECISION;
}

/* Where the error should just reach the tolerance, to judge by the span that was tried last. */
static int guided_span(const BtCubicFit *job, int good, int bad)
{
    int tried = job->count - 1, margin = margin_of(good);
    double factor = pow(LIMITING_ERROR * job->tolerance / job->error, 1 / ERROR_ORDER);
    int span = (int)round(tried * (tried == good ? CLAMP(factor, 1, 1.5) : CLAMP(factor, 0.5, 1)));
    if (bad - good <= 2 * margin || span <= good - margin || span >= bad + margin)
        return (good + bad) / 2;
    return CLAMP(span, good + margin, bad - margin);
}

/* Follows one kind of cubic from the span `next` on. Narrows *good, and gives a span that fails. */
static int follow(BtCubicFit *job, int available, int next, int *good)
{
    int bad = available + 1;
    BtCubic unused;
    job->starts = BT_STARTS_FIRST;
    for (int step = 0; bad - *good > (bad > available ? 1 : margin_of(*good)); step++) {
        job->count = next + 1;
        if (bt_cubic_fit(job, &unused))
            *good = next;
        else
            bad = next;
        if (step < MAX_GUIDED_STEPS)
            next = guided_span(job, *good, bad);
        else
            next = bad > available ? MIN(*good + *good / 2 + 1, available) : (*good + bad) / 2;
    }
    return bad;
}

/* Leaves the arms for that span in the job. */
static int estimate_span(BtCubicFit *job, int available, int guess)
{
    int good = 0, next = MIN(guess, available);
    BtCubic unused;
    job->estimate = true;
    for (int bad; (bad = follow(job, available, next, &good)) <= available;) {
        job->starts = BT_STARTS_OTHERS;
        job->count = bad + 1;
        if (!bt_cubic_fit(job, &unused))
            break;
        good = bad;
        next = guided_span(job, good, available + 1);
    }
    job->estimate = false;
    return good;
}

static int prove_span(BtCubicFit *job, int span, BtCubic *cubic)
{
    job->starts = BT_STARTS_FIRST;
    for (int step = 0; step < MAX_STEPS_BACK && span > 0; step++, span -= margin_of(span)) {
        job->count = span + 1;
        if (bt_cubic_fit(job, cubic))
            return span;
    }
    return 0;
}

int bt_cubic_fit_longest(BtCubicFit job, bool free_ends, int available, int guess, BtCubic *cubic)
{
    int span = free_ends ? 0 : prove_span(&job, estimate_span(&job, available, guess), cubic);
    job.starts = BT_STARTS_ALL;
    if (span == 0)
        span = bisect_span(&job, free_ends, available, guess, cubic);
    /* A longer span can fit where a shorter one does not, and reaching the end saves a segment. */
    job.count = available + 1;
    job.free_end = false;
    return span < available && available < 2 * span && bt_cubic_fit(&job, cubic) ? available : span;
}
