package syntax

import (
	"crypto/sha256"
	"encoding/binary"
	"strconv"
	"strings"
)

// Result is a value with the arrays that it reaches.
type Result struct {
	Value  *Expr
	Arrays map[int][]*Expr // by Expr.Loc
}

// ResultKey is equal for two results exactly when they are the same up to the
// renaming of locations, short of a SHA-256 collision.
type ResultKey [sha256.Size]byte

// resultWalk visits each distinct subterm of a result once, without recursion,
// and numbers the arrays in the order in which it meets them.
type resultWalk struct {
	digests map[*Expr]ResultKey
	numbers map[int]int // nil if locations keep their identity
	order   []int       // locations, by number
	buffer  []byte
}

// Key identifies the result. It takes time in proportion to the number of
// distinct subterms, however often they are shared.
func (r Result) Key() ResultKey {
	key, _ := r.walk()
	return key
}

func (r Result) walk() (ResultKey, *resultWalk) {
	w := &resultWalk{digests: map[*Expr]ResultKey{}, numbers: map[int]int{}}
	whole := sha256.New()
	add := func(e *Expr) {
		digest := w.digest(e)
		whole.Write(digest[:])
	}
	add(r.Value)
	for i := 0; i < len(w.order); i++ {
		cells := r.Arrays[w.order[i]]
		whole.Write(binary.AppendUvarint(nil, uint64(len(cells))))
		for _, cell := range cells {
			add(cell)
		}
	}
	return ResultKey(whole.Sum(nil)), w
}

// Comparer decides `==` on values. It remembers the subterms that it has seen,
// so sharing costs nothing. The zero Comparer is ready for use.
type Comparer struct{ walk resultWalk }

// Equal reports whether a and b are the same term.
func (c *Comparer) Equal(a, b *Expr) bool {
	if c.walk.digests == nil {
		c.walk.digests = map[*Expr]ResultKey{}
	}
	return c.walk.digest(a) == c.walk.digest(b)
}

// Subterms is the number of subterms that c remembers.
func (c *Comparer) Subterms() int { return len(c.walk.digests) }

func (w *resultWalk) digest(root *Expr) ResultKey {
	if root.Kind == Int && root.Int.IsInt64() {
		return w.digestNode(root) // quicker than to remember it
	}
	for stack := []*Expr{root}; len(stack) > 0; {
		e := stack[len(stack)-1]
		if _, done := w.digests[e]; done {
			stack = stack[:len(stack)-1]
			continue
		}
		height := len(stack)
		for i := len(e.Args) - 1; i >= 0; i-- {
			if _, done := w.digests[e.Args[i]]; !done {
				stack = append(stack, e.Args[i])
			}
		}
		if len(stack) == height {
			w.digests[e] = w.digestNode(e)
		}
	}
	return w.digests[root]
}

func (w *resultWalk) digestNode(e *Expr) ResultKey {
	b := w.buffer[:0]
	b = append(b, byte(e.Kind), byte(e.Op), byte(boolToInt(e.Bool)))
	b = append(append(b, e.Name...), 0)
	b = append(append(b, e.Self...), 0)
	switch e.Kind {
	case Int:
		b = e.Int.Append(b, 16)
	case Loc:
		if w.numbers == nil {
			b = binary.AppendUvarint(b, uint64(e.Loc))
			break
		}
		if _, met := w.numbers[e.Loc]; !met {
			w.numbers[e.Loc] = len(w.order)
			w.order = append(w.order, e.Loc)
		}
		b = binary.AppendUvarint(b, uint64(w.numbers[e.Loc]))
	}
	for _, arg := range e.Args {
		digest := w.digests[arg]
		b = append(b, digest[:]...)
	}
	w.buffer = b
	return sha256.Sum256(b)
}

// maxResultText is the length beyond which a printed result is cut short.
const maxResultText = 1 << 16

// String prints the result as source that evaluates to it. Arrays print as
// literals unless one is reached twice; then lets name them all. Very long text
// ends in "…".
func (r Result) String() string {
	aliased := false
	printed := map[int]bool{}
	p := &printer{limit: maxResultText}
	p.array = func(loc int) {
		aliased = aliased || printed[loc]
		printed[loc] = true
		if cells := r.Arrays[loc]; len(cells) == 0 {
			p.write("[| |]")
		} else if !aliased {
			p.list("[| ", cells, " |]")
		}
	}
	if p.expr(r.Value, levelSequence); aliased {
		p = r.printAliased()
	}
	return p.text()
}

func (r Result) printAliased() *printer {
	_, w := r.walk()
	name := func(loc int) string { return "a'" + strconv.Itoa(w.numbers[loc]+1) }
	p := &printer{limit: maxResultText}
	p.array = func(loc int) { p.write(name(loc)) }
	for _, loc := range w.order {
		p.write("let ", name(loc), " = alloc ", strconv.Itoa(len(r.Arrays[loc])), " in ")
	}
	for _, loc := range w.order {
		for i, cell := range r.Arrays[loc] {
			p.write(name(loc), "[", strconv.Itoa(i), "] <- ")
			p.expr(cell, levelOr)
			p.write("; ")
		}
	}
	p.expr(r.Value, levelSequence)
	return p
}

func (p *printer) text() string {
	if p.full() {
		return strings.ToValidUTF8(p.out.String()[:p.limit], "") + "…"
	}
	return p.out.String()
}
