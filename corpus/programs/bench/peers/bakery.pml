#include "common.pml"
bit choosing[N]; byte number[N], count;
#define SKIP_SELF if :: j == i -> j++ :: else fi
proctype task(byte i) {
  byte j, mine, v;
  choosing[i] = 1;
  do
  :: d_step { j < N -> mine = (number[j] > mine -> number[j] : mine); j++ }
  :: d_step { j == N -> mine++; number[i] = mine; j = 0; SKIP_SELF }; break
  od;
  choosing[i] = 0;
  do
  :: j < N && choosing[j] == 0 ->
     d_step { number[j] == 0 || number[j] > mine || (number[j] == mine && j > i) -> j++; SKIP_SELF }
  :: d_step { j >= N -> v = count; j = 0; mine = 0 }; break
  od;
  atomic { count = v + 1; v = 0 };
  number[i] = 0
}
init { byte k; PARFOR(N); assert(count == N) }
