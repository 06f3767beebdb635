#include "common.h"
atomic_int choosing[N], number[N], count;
static void task(int i) {
  int mine = 0, its;
  choosing[i] = 1;
  for (int j = 0; j < N; j++) { its = number[j]; if (its > mine) mine = its; }
  number[i] = ++mine;
  choosing[i] = 0;
  for (int j = 0; j < N; j++) {
    if (j == i) continue;
    while (choosing[j] == 1) {}
    do { its = number[j]; } while (its != 0 && (its < mine || (its == mine && j < i)));
  }
  count = count + 1;
  number[i] = 0;
}
int main(void) { PARFOR(N); assert(count == N); }
