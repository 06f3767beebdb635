#include "common.h"
atomic_int held, count;
static void task(int i) {
  for (int round = 0; round < 2; round++) {
    do { while (held == 1) {} } while (!cas(&held, 0, 1));
    count = count + 1;
    held = 0;
  }
}
int main(void) { ALIKE(N, N); assert(count == 2 * N); }
