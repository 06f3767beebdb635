#include "common.h"
atomic_int counter = 1, seen[N];
static void task(int i) { seen[i] = counter; counter = counter + 1; }
int main(void) { PARFOR(N); for (int i = 0; i < N; i++) assert(seen[i] <= N); }
