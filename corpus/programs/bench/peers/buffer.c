#include "common.h"
pthread_mutex_t held;
atomic_int slots[2], puts_, takes;
/* The odd tasks of buffer.mkt come first here, so that GenMC can be told that they are alike. */
static void task(int i) {
  pthread_mutex_lock(&held);
  int p = puts_, t = takes;
  if (i >= N / 2) {
    if (p - t < 2) { slots[p % 2] = 2 * (i - N / 2) + 1; puts_ = p + 1; }
  } else if (t < p) {
    assert(slots[t % 2] % 2 == 1); slots[t % 2] = 0; takes = t + 1;
  }
  pthread_mutex_unlock(&held);
}
int main(void) { pthread_mutex_init(&held, 0); ALIKE(N / 2, N); assert(takes <= puts_); }
