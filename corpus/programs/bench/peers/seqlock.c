#include "common.h"
atomic_int version, first, second;
static void task(int i) {
  int v, a, b;
  if (i < N - 2) {
    do { do { v = version; } while (v % 2); a = first; b = second; } while (version != v);
    assert(a == b);
    return;
  }
  do { do { v = version; } while (v % 2); } while (!cas(&version, v, v + 1));
  first = N - i;
  second = N - i;
  version = v + 2;
}
int main(void) { ALIKE(N - 2, N); }
