/* A loop that uses whichever cores are free. */
#pragma once

typedef void (*BtParallelFunc)(int index, void *data);

/* Calls `func` for each index below `count`, and returns when all have ended. Calls begin in order,
 * in any thread, and may have such loops of their own. For the result to be the same on any
 * machine, each must write only what is its own. */
void bt_parallel_for(int count, BtParallelFunc func, void *data);
