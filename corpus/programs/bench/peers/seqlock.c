#include "common.h"
atomic_int version, first, second;
static void task(int i) {
  int v, a, b;
  if (i < N - 2) {
    for (;;) {
      v = version;
      if (v % 2) continue;
      a = first;
      b = second;
      if (version == v) break;
    }
    assert(a == b);
    return;
  }
  do { do { v = version; } while (v % 2); } while (!cas(&version, v, v + 1));
  first = N - i;
  second = N - i;
  version = v + 2;
}
int main(void) { ALIKE(N - 2, N); }
