#include "common.pml"
byte version, first, second;
proctype task(byte i) {
  byte v, a, b; bool ok;
again:
  atomic { version % 2 == 0 -> v = version };
  if
  :: atomic { i < N - 2 -> a = first }; b = second;
     atomic { ok = (version == v); assert(!ok || a == b); v = 0; a = 0; b = 0; if :: ok -> ok = 0 :: else -> goto again fi }
  :: atomic { i >= N - 2 -> CAS(version, v, v + 1); if :: ok -> ok = 0 :: else -> v = 0; goto again fi };
     first = N - i; second = N - i; d_step { version = v + 2; v = 0 }
  fi
}
init { byte k; PARFOR(N) }
