package minidet

// access is what an operation needs of an operand.
type access uint8

const (
	taking     access = iota // the value itself, with whatever it owns
	inspecting               // any share, in any phase
	reading                  // any share, in the phase of that name
	writingMax
	adding
	inserting
	owning    // the whole, which it keeps
	consuming // the whole, which is then gone
)

// rule types a prelude function, or a construct, that is given all its operands.
type rule struct {
	needs []access
	// types gives the operands' types and then the result's.
	types func() []*typ
}

func shapes(all ...shape) func() []*typ {
	return func() []*typ {
		types := make([]*typ, len(all))
		for i, s := range all {
			switch types[i] = newType(s); s {
			case cellsType:
				types[i] = intArray()
			case arrowType:
				types[i] = hashFunction()
			}
		}
		return types
	}
}

// hashFunction is pure by its type: a closure captures nothing mutable, and an
// integer gives it nothing mutable either.
func hashFunction() *typ { return newType(arrowType, newType(intType), newType(intType)) }

func byValue(all ...shape) *rule { return &rule{make([]access, len(all)-1), shapes(all...)} }

// The rules that the other passes treat specially.
var (
	refRule = &rule{[]access{taking}, func() []*typ { // T-Ref
		content := newType(unknown)
		return []*typ{content, refOf(content)}
	}}
	fillRule        = &rule{[]access{consuming, taking}, shapes(cellsType, intType, cellsType)}
	orderedInitRule = &rule{make([]access, 3), func() []*typ { // T-SAlloc
		order := newType(arrowType, newType(intType), newType(arrowType, newType(intType), newType(boolType)))
		return []*typ{hashFunction(), order, newType(intType), newType(orderedSetType)}
	}}
	dedupRule = &rule{[]access{taking, taking}, func() []*typ { // section 7.4
		return []*typ{hashFunction(), intArray(), newType(pairType, intArray(), intArray())}
	}}
)

var (
	assertRule     = byValue(boolType, unitType) // T-Assert
	arithmeticRule = byValue(intType, intType, intType)
	orderRule      = byValue(intType, intType, boolType)
	logicRule      = byValue(boolType, boolType, boolType)
	equalityRule   = &rule{[]access{inspecting, inspecting}, func() []*typ {
		operand := newType(unknown)
		return []*typ{operand, operand, newType(boolType)}
	}}
	lengthRule = &rule{[]access{inspecting}, shapes(cellsType, intType)}
)

var preludeRules = map[string]*rule{
	"not": byValue(boolType, boolType), "min": arithmeticRule, "max": arithmeticRule,
	"ref": refRule, "dedup": dedupRule,

	"palloc": byValue(intType, priorityType),                                          // T-PAlloc
	"pwrite": {[]access{writingMax, taking}, shapes(priorityType, intType, unitType)}, // T-PWrite
	"pread":  {[]access{reading}, shapes(priorityType, intType)},                      // T-PRead

	"alloc_fill": byValue(intType, intType, cellsType),                              // T-AAlloc
	"init":       byValue(arrowType, intType, setType),                              // T-SAlloc
	"add":        {[]access{inserting, taking}, shapes(setType, intType, unitType)}, // T-SAdd
	"elems":      {[]access{consuming}, shapes(setType, cellsType)},                 // T-SElems

	"ordered init":  orderedInitRule,
	"ordered add":   {[]access{inserting, taking}, shapes(orderedSetType, intType, unitType)},
	"ordered elems": {[]access{consuming}, shapes(orderedSetType, cellsType)},

	"fill":           fillRule,
	"filter_compact": {[]access{reading, taking}, shapes(cellsType, intType, cellsType)},
	"atomic_add": {[]access{adding, taking}, func() []*typ { // M-KAdd
		return []*typ{refOf(newType(intType)), newType(intType), newType(unitType)}
	}},
}

// withoutRules has a hint for each prelude function whose outcome can depend on the schedule.
var withoutRules = map[string]string{
	"choose":    "its value depends on the schedule; an `input` is fixed before the run, and has a type",
	"await":     "what a task waits for depends on the schedule; order the two with the join of a par",
	"fetch_add": "the value that it gives depends on the schedule; atomic_add gives none",
	"swap":      "the value that it gives depends on the schedule",
	"lock":      "the order in which tasks take a lock depends on the schedule",
	"unlock":    "the order in which tasks take a lock depends on the schedule",
}

func preludeArity(name string) int {
	if r := preludeRules[name]; r != nil {
		return len(r.needs)
	}
	// These are lowered to constructs.
	return map[string]int{"fst": 1, "snd": 1, "get": 1, "set": 2, "seqfor": 3, "parfor": 3}[name]
}
