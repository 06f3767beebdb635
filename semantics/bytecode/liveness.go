package bytecode

import "slices"

// markLive fills in Saved and Unused for one function. Jumps only go forward, so
// one backward pass is exact. Sets are sorted slices that are never changed.
func (c *Code) markLive(instrs []Instr, points []Point) {
	atTarget := map[Operand][]Operand{}
	for _, in := range instrs {
		if in.Op == Jump || in.Op == JumpUnless {
			atTarget[in.B] = nil
		}
	}
	var live []Operand
	for pc := len(instrs) - 1; pc >= 0; pc-- {
		in := &instrs[pc]
		switch in.Op {
		case Return:
			live = nil
		case Jump:
			live = atTarget[in.B]
		case JumpUnless:
			live = withRegisters(live, atTarget[in.B])
		}
		at, isRead := slices.BinarySearch(live, in.Dest)
		if in.Unused = !isRead; isRead {
			live = slices.Concat(live[:at], live[at+1:])
		}
		if c.Telling && in.Op == Fork && in.Prelude {
			live = withRegisters(live, c.Reads(*in))
		}
		live = withRegisters(live, points[pc].shown())
		points[pc].Saved = live
		live = withRegisters(live, c.Reads(*in))
		if in.Prelude && in.Op != Return {
			live = withRegisters(live, []Operand{SiteRegister})
		}
		if _, isTarget := atTarget[Operand(pc)]; isTarget {
			atTarget[Operand(pc)] = live
		}
	}
}

func withRegisters(set, operands []Operand) []Operand {
	grown := slices.Clip(set)
	for _, operand := range operands {
		if _, present := slices.BinarySearch(set, operand); operand >= 0 && !present {
			grown = append(grown, operand)
		}
	}
	if len(grown) == len(set) {
		return set
	}
	slices.Sort(grown)
	return slices.Compact(grown)
}
