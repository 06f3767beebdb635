package rocq

import (
	"slices"

	"github.com/musketlang/musket/semantics/syntax"
)

// term is a Gallina term, with the notations of notations.v turned into the
// constructors that they stand for.
type term struct {
	token         // the head: an identifier, a number, a string, or "[" for a list
	args  []*term // what it is applied to
}

func constructor(name string, at token, args ...*term) *term {
	return &term{token{identifier, name, at.span}, args}
}

// parser reads one sentence. Its errors are panics with a *syntax.Error.
type parser struct {
	tokens []token // the last is of kind end
	depth  int
}

func (p *parser) peek() token { return p.tokens[0] }

func (p *parser) next() token {
	t := p.tokens[0]
	if t.kind != end {
		p.tokens = p.tokens[1:]
	}
	return t
}

func (p *parser) accept(texts ...string) bool {
	found := slices.Contains(texts, p.peek().text)
	if found {
		p.next()
	}
	return found
}

func (p *parser) expect(text string) {
	if !p.accept(text) {
		panic(p.peek().span.Errorf("expected `%s`, found `%s`", text, p.peek().text))
	}
}

// deeper counts one more level of the tree, and returns the count from before.
func (p *parser) deeper() int {
	if p.depth++; p.depth > syntax.MaxNesting {
		panic(p.peek().span.Errorf("terms nest deeper than the limit of %d", syntax.MaxNesting))
	}
	return p.depth - 1
}

// term reads at level 200.
func (p *parser) term() *term {
	defer func(depth int) { p.depth = depth }(p.deeper())
	at := p.peek()
	switch {
	case p.accept("λ:"):
		return p.function(at, constructor("BAnon", at))
	case p.accept("μ:", "µ:"):
		return p.function(at, p.binder())
	case p.accept("let:"):
		binder := p.binder()
		p.expect(":=")
		value := p.term()
		p.expect("in")
		return constructor("Let", at, binder, value, p.term())
	case p.accept("if:"):
		condition := p.term()
		p.expect("then")
		then := p.term()
		p.expect("else")
		return constructor("If", at, condition, then, p.term())
	}
	first := p.chain()
	if p.accept(";;") {
		return constructor("Let", at, constructor("BAnon", at), first, p.term())
	}
	return first
}

func (p *parser) function(at token, self *term) *term {
	param := p.binder()
	if p.deeper(); p.accept(",") {
		return constructor("Code", at, self, param, p.term())
	}
	return constructor("Code", at, self, param, p.function(at, constructor("BAnon", at)))
}

func (p *parser) binder() *term {
	if at := p.peek(); p.accept("<>", "_") {
		return constructor("BAnon", at)
	}
	return p.atom()
}

// chain reads level 10, which holds application, indexing and every operator.
// They all bind alike and to the left: a '+ b '* c is (a '+ b) '* c.
func (p *parser) chain() *term {
	left := p.atom()
	for {
		at := p.peek()
		_, isOperator := operators[at.text]
		switch {
		case isOperator && at.text[0] == '\'':
			left = constructor(p.next().text, at, left, p.operand())
		case p.accept(".["):
			index := p.term()
			if p.expect("]"); p.accept("<-") {
				left = constructor("Store", at, left, index, p.operand())
			} else {
				left = constructor("Load", at, left, index)
			}
		case p.atAtom():
			left = &term{left.token, append(slices.Clip(left.args), p.atom())}
		default:
			return left
		}
		p.deeper()
	}
}

func (p *parser) operand() *term {
	if slices.Contains([]string{"λ:", "μ:", "let:", "if:"}, p.peek().text) {
		return p.term()
	}
	return p.atom()
}

func (p *parser) atAtom() bool {
	t := p.peek()
	return t.kind == number || t.kind == quoted || t.text == "(" || t.text == "[" || t.text == "^" ||
		t.kind == identifier && !slices.Contains([]string{"in", "then", "else"}, t.text)
}

func (p *parser) atom() *term {
	for p.accept("^") {
	}
	if !p.atAtom() && p.peek().text != "-" {
		panic(p.peek().span.Errorf("`%s` is not MusketLang notation here", p.peek().text))
	}
	result := &term{token: p.next()}
	switch result.text {
	case "match", "fun", "fix", "let", "if":
		panic(result.span.Errorf("it is computed in Gallina, with `%s`", result.text))
	case "-":
		result.kind, result.text = number, "-"+p.next().text
	case "(":
		if result = constructor("VUnit", result.token); !p.accept(")") {
			if result = p.term(); p.accept(":") {
				p.next()
			}
			p.expect(")")
		}
	case "[":
		for more := p.peek().text != "]"; more; more = p.accept(";") {
			result.args = append(result.args, p.term())
		}
		p.expect("]")
	}
	for p.accept("%") { // a scope, as in 1%Z
		p.next()
	}
	return result
}
