#include "common.pml"
byte counter = 1, seen[N];
proctype task(byte i) {
  byte v;
  v = counter; d_step { seen[i] = v; v = 0 };
  v = counter; d_step { counter = v + 1; v = 0 }
}
init { byte k; PARFOR(N); do :: k < N -> assert(seen[k] <= N); k++ :: else -> break od }
