#include "common.pml"
bit held; byte count;
proctype task(byte i) {
  byte v, round; bool ok;
again:
  held == 0;
  atomic { CAS(held, 0, 1); if :: ok -> ok = 0 :: else -> goto again fi };
  v = count; d_step { count = v + 1; v = 0 };
  atomic { held = 0; round++; if :: round < 2 -> goto again :: else -> round = 0 fi }
}
init { byte k; PARFOR(N); assert(count == 2 * N) }
