package syntax

import (
	"strconv"
	"strings"
)

// printer writes terms in source syntax. It stops at its limit, since a term
// that shares subterms can be exponentially long.
type printer struct {
	out    strings.Builder
	limit  int
	indent string        // "" prints one line
	depth  int           // levels of indent
	array  func(loc int) // prints a Loc
}

// Format prints e as source that parses back to e. Lets, statements and
// branches go on their own lines, indented by depth levels.
func Format(e *Expr, depth int) string {
	p := &printer{limit: 4 * MaxFileSize, indent: "  ", depth: depth}
	p.expr(e, levelSequence)
	return p.out.String()
}

func (p *printer) full() bool { return p.out.Len() > p.limit }

func (p *printer) write(texts ...string) {
	for _, text := range texts {
		if !p.full() {
			p.out.WriteString(text)
		}
	}
}

func (p *printer) newline() {
	if p.indent == "" {
		p.write(" ")
	} else {
		p.write("\n", strings.Repeat(p.indent, min(p.depth, 40)))
	}
}

// block prints e after a keyword: on the same line if it is simple.
func (p *printer) block(e *Expr, level int) {
	if e.Kind != Let && e.Kind != If {
		p.write(" ")
		p.expr(e, level)
		return
	}
	p.depth++
	p.newline()
	p.expr(e, level)
	p.depth--
}

func levelOf(e *Expr) int {
	switch e.Kind {
	case Let, Fun, Closure:
		return levelSequence // they extend as far right as they can
	case If, Assert, Store:
		return levelStatement
	case Prim:
		return e.Op.level()
	case Call, Par, RunPar, CAS, Alloc, Length, Proj1, Proj2:
		return levelCall
	case Int:
		if e.Int.Sign() < 0 {
			return levelUnary
		}
	}
	return levelAtom
}

func (p *printer) expr(e *Expr, level int) {
	if p.full() {
		return
	}
	if elements, isLiteral := e.ArrayElements(); isLiteral {
		p.list("[| ", elements, " |]")
		return
	}
	if levelOf(e) < level {
		p.write("(")
		p.depth++
		p.expr(e, levelSequence)
		p.depth--
		p.write(")")
		return
	}
	switch e.Kind {
	case Unit:
		p.write("()")
	case Bool:
		p.write(strconv.FormatBool(e.Bool))
	case Int:
		p.write(e.Int.String())
	case Var:
		p.write(Spelling(e.Name))
	case Loc:
		p.array(e.Loc)
	case Let:
		p.let(e)
	case If:
		p.conditional(e)
	case Fun, Closure:
		p.function(e)
	case Prim:
		p.expr(e.Args[0], e.Op.level()+boolToInt(e.Op.level() == levelCompare))
		p.write(" ", e.Op.String(), " ")
		p.expr(e.Args[1], e.Op.level()+1)
	case Prod, Pair:
		p.list("(", e.Args, ")")
	case Assert:
		p.write("assert ")
		p.expr(e.Args[0], levelOr)
	case Load, Store:
		p.cell(e)
	case Call:
		p.expr(e.Args[0], levelCall)
		p.operands(e.Args[1:])
	default:
		p.write(formKeywords[e.Kind])
		p.operands(e.Args)
	}
}

var formKeywords = map[Kind]string{
	Par: "par", RunPar: "par", CAS: "CAS", Alloc: "alloc", Length: "length", Proj1: "proj1", Proj2: "proj2",
}

func boolToInt(b bool) int {
	if b {
		return 1
	}
	return 0
}

func (p *printer) operands(args []*Expr) {
	for _, arg := range args {
		p.write(" ")
		p.expr(arg, levelAtom)
	}
}

func (p *printer) list(opener string, items []*Expr, closer string) {
	p.write(opener)
	for i, item := range items {
		if i > 0 {
			p.write(", ")
		}
		p.expr(item, levelSequence)
	}
	p.write(closer)
}

func (p *printer) cell(e *Expr) {
	p.expr(e.Args[0], levelAtom)
	p.list("[", e.Args[1:2], "]")
	if e.Kind == Store {
		p.write(" <- ")
		p.expr(e.Args[2], levelOr)
	}
}

func (p *printer) let(e *Expr) {
	if e.Name == "" {
		p.expr(e.Args[0], levelStatement)
		p.write(";")
	} else {
		p.write("let ", Spelling(e.Name), " =")
		p.block(e.Args[0], levelSequence)
		p.write(" in")
	}
	p.newline()
	p.expr(e.Args[1], levelSequence)
}

func (p *printer) conditional(e *Expr) {
	p.write("if ")
	p.expr(e.Args[0], levelOr)
	p.write(" then")
	p.block(e.Args[1], levelStatement)
	p.newline()
	p.write("else")
	if e.Args[2].Kind == If {
		p.write(" ")
		p.conditional(e.Args[2])
	} else {
		p.block(e.Args[2], levelStatement)
	}
}

func (p *printer) function(e *Expr) {
	if e.Self == "" {
		p.write("fun")
	} else {
		p.write("mu ", Spelling(e.Self))
	}
	params, body := e.Params()
	for _, param := range params {
		if param == "" {
			param = "_"
		}
		p.write(" ", Spelling(param))
	}
	p.write(" ->")
	p.block(body, levelSequence)
}
