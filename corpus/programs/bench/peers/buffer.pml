#include "common.pml"
bit held; byte slots[2], puts, takes;
proctype task(byte i) {
  byte p, t;
  d_step { held == 0 -> held = 1 };
  p = puts; t = takes;
  if
  :: d_step { i % 2 == 0 && p - t < 2 -> slots[p % 2] = i + 1 }; puts = p + 1
  :: d_step { i % 2 == 1 && t < p -> assert(slots[t % 2] % 2 == 1) }; slots[t % 2] = 0; takes = t + 1
  :: else
  fi;
  d_step { held = 0; p = 0; t = 0 }
}
init { byte k; PARFOR(N); assert(takes <= puts) }
