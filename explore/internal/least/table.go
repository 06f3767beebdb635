package least

import (
	"github.com/musketlang/musket/explore/internal/answer"
	"github.com/musketlang/musket/hashing"
	"github.com/musketlang/musket/semantics/storage"
	"github.com/musketlang/musket/semantics/vm"
)

// arrival is a way in which the search has come to a state.
type arrival struct {
	state hashing.Fingerprint
	cost
	running vm.NodeID // where the task that a switch would preempt stands, or zero
	round   uint32    // counted from 1, so that an empty slot has 0
}

// arrivals keeps the cheapest arrival for each state and running task. It is open
// addressed by the state alone, so one probe meets all the arrivals at a state.
type arrivals struct {
	by    answer.Minimize
	slots []arrival
	count int
}

// add keeps an arrival and reports true, unless another one makes it needless.
func (t *arrivals) add(a arrival) bool {
	if t.count*4 >= len(t.slots)*3 {
		t.grow()
	}
	var same *arrival
	mask := uint64(len(t.slots) - 1)
	at := a.state[0] & mask
	for ; t.slots[at].round != 0; at = (at + 1) & mask {
		switch old := &t.slots[at]; {
		case old.state != a.state:
		case old.running == a.running:
			if old.less(a.cost, t.by) || old.cost == a.cost && old.round == a.round {
				return false
			}
			same = old
		case !a.less(old.leaving(), t.by):
			return false
		}
	}
	if same == nil {
		same = &t.slots[at]
		t.count++
	}
	*same = a
	return true
}

// leaving is the cost once any task may take the next step.
func (a *arrival) leaving() cost {
	if a.running == 0 {
		return a.cost
	}
	return cost{a.preemptions + 1, a.steps}
}

func (t *arrivals) grow() {
	old, size := t.slots, max(64, 2*len(t.slots))
	t.slots = storage.Make[arrival](size, size)
	mask := uint64(size - 1)
	for i := range old {
		if old[i].round == 0 {
			continue
		}
		at := old[i].state[0] & mask
		for t.slots[at].round != 0 {
			at = (at + 1) & mask
		}
		t.slots[at] = old[i]
	}
}
