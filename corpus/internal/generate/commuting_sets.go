package generate

import (
	"fmt"
	"strings"
)

// table is the program's hash set, which is declared when a task first uses it.
type table struct {
	keys     []string
	capacity int
	hash     string
	prepare  string // statements on the new set s
}

// renamedAdd is the prelude's add under other names.
const renamedAdd = `fun (slots, empty, hash) key ->
  let rec probe key at =
    let held = slots[at] in
    if key == held then ()
    else if held == empty then (if CAS slots at empty key then () else probe key at)
    else let next = (at + 1) mod length slots in
      if key < held then probe key next
      else if CAS slots at held key then probe held next else probe key at in
  probe key (hash key mod length slots)`

// addMutations each replace one part of renamedAdd.
var addMutations = [][2]string{
	{"key < held", "key > held"},
	{"key < held", "key != held"},
	{"key == held", "false"},
	{"at + 1", "at - 1"},
	{"at + 1", "at + 2"},
	{"probe held next", "probe key next"},
	{"probe held next", "()"},
	{"() else probe key at", "() else ()"},
	{"next else probe key at", "next else probe key next"},
	{"CAS slots at empty key", "(slots[at] <- key; true)"},
	{"(hash key mod", "((hash key + 1) mod"},
}

// planTable leaves room for every key, and picks a hash function that collides and wraps around.
func (g *commuter) planTable() {
	keys := []string{"0", "1", "2", "3", "4", "7", "(-1)"}
	g.Shuffle(len(keys), func(i, j int) { keys[i], keys[j] = keys[j], keys[i] })
	keys = keys[:2+g.IntN(2)]
	g.table = table{keys: keys, capacity: len(keys) + g.IntN(3), hash: g.oneOf("k", "0", "-1", "-1", "k * k", "k / 2", "k mod 2 - 1")}
}

func (g *commuter) set() string {
	t := g.table
	before := len(g.definitions)
	g.define("s", fmt.Sprintf("let s = init (fun k -> %s) %d in %ss", t.hash, t.capacity, t.prepare))
	if len(g.definitions) > before {
		g.shown = append(g.shown, "fst s")
	}
	return "s"
}

func (g *commuter) key() string { return g.oneOf(g.table.keys...) }

func (g *commuter) slot() string {
	return fmt.Sprintf("(fst %s)[%d]", g.set(), g.IntN(g.table.capacity))
}

func (g *commuter) insertion() string {
	add := "add"
	if g.chance(25) {
		add = g.define("insert", renamedAdd)
	}
	return add + " " + g.set() + " " + g.key()
}

func (g *commuter) mutatedInsertion(*phase) string {
	change := addMutations[g.IntN(len(addMutations))]
	return g.define("almost_add", strings.Replace(renamedAdd, change[0], change[1], 1)) + " " + g.set() + " " + g.key()
}

func (g *commuter) hashReadsCell(*phase) string {
	g.table.hash = g.oneOf("k + ", "") + "get " + g.shownRef("salt")
	if g.chance(30) {
		g.table.hash = "set salt (1 - get salt); get salt"
		return g.insertion()
	}
	return g.eitherOrder("set salt 1", g.insertion(), "; ")
}

func (g *commuter) otherHashOrDummy(*phase) string {
	parts := g.oneOf("fst (snd s), fun k -> k + 1", "fst (snd s), fun _ -> 1", g.key()+", snd (snd s)")
	return fmt.Sprintf("add (fst %s, %s) %s", g.set(), parts, g.key())
}

// capturedHash gives two insertions hash functions of one term, which capture different values.
func (g *commuter) capturedHash(p *phase) string {
	shifted := g.define("shifted", "fun by -> (fst "+g.set()+", fst (snd s), fun k -> k + by)")
	p.classes[0], p.beside = loads, []string{"()", "add (" + shifted + " 0) " + g.key()}
	return "add (" + shifted + " 1) " + g.key()
}

func (g *commuter) fullTable(*phase) string {
	g.table.capacity = 1 + g.IntN(2)
	return "add " + g.set() + " 5"
}

// usedTable starts the set with a key that may be out of its place, or there twice.
func (g *commuter) usedTable(*phase) string {
	for range 1 + g.IntN(2) {
		g.table.prepare += fmt.Sprintf("(fst s)[%d] <- %s; ", g.IntN(g.table.capacity), g.oneOf(g.key(), g.key(), "5", "()"))
	}
	return g.insertion()
}

func (g *commuter) oddKey(*phase) string {
	if g.chance(70) {
		g.table.hash = "0"
	}
	return "add " + g.set() + " " + g.oneOf("true", "()", "(1, 2)", "x", "(fst (snd s))", "18446744073709551616")
}
