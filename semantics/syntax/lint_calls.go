package syntax

import "slices"

// summary is what the body of a function showed.
type summary struct {
	params      []*parameter
	result      *sketch
	born        int
	oldestWrite int    // among arrays from outside that are no parameters
	branches    int    // the ifs around the definition
	prelude     string // its name there, or ""
}

// parameter is what a function does with an argument.
type parameter struct {
	value    *sketch
	branches int
	inScope  bool
	// dropsAfter is the number of arguments with which it is called for a result that
	// is dropped, or neverDropped.
	dropsAfter int
	// These hold whatever branches the function takes.
	isArray, isIndex bool
}

const neverDropped = -1

func (l *linter) function(e *Expr) *sketch {
	names, body := e.Params()
	f := &summary{result: newSketch(aRecursion, e), born: l.tick(), oldestWrite: noWrite, branches: l.branches}
	value := newSketch(aFunction, e)
	value.function = f
	self := newSketch(aFunction, e)
	self.function = f
	l.bind(e.Self, self)
	for _, name := range names {
		argument := newSketch(aParameter, e)
		argument.born = l.tick()
		argument.param = &parameter{value: argument, branches: l.branches, inScope: true, dropsAfter: neverDropped}
		f.params = append(f.params, argument.param)
		l.bind(name, argument)
	}
	outerWrite, outerAccesses := l.oldestWrite, l.accesses
	l.oldestWrite, l.accesses = noWrite, nil
	f.result = l.eval(body, returned)
	if l.oldestWrite < f.born {
		f.oldestWrite = l.oldestWrite
	}
	l.oldestWrite, l.accesses = outerWrite, outerAccesses
	for i, name := range names {
		l.unbind(name)
		f.params[i].inScope = false
	}
	l.unbind(e.Self)
	return value
}

func (l *linter) call(e *Expr) *sketch {
	head, args := e.Spine()
	value := l.eval(head, kept)
	values := make([]*sketch, len(args))
	for i, arg := range args {
		values[i] = l.eval(arg, kept)
	}
	done := 0
	for done < len(args) && value.is(aFunction) {
		next := min(done+value.missing(), len(args))
		value = l.apply(e, head, value, args[done:next], values[done:next])
		done = next
	}
	if done == len(args) {
		return value
	}
	for _, argument := range values[done:] {
		argument.escape()
	}
	l.extraArguments(e, head, value, args, values, done)
	if value.is(aParameter) {
		return value.after(len(args)-done, e)
	}
	value.escape()
	return newSketch(anything, e)
}

// apply gives a function no more arguments than it needs.
func (l *linter) apply(e, head *Expr, callee *sketch, args []*Expr, values []*sketch) *sketch {
	callee.use()
	f := callee.function
	if len(args) == len(f.params) {
		switch f.prelude {
		case "fst":
			return l.project(e, values[0], 0)
		case "snd":
			return l.project(e, values[0], 1)
		case "not":
			negation := newSketch(aScalar, e, values[0])
			negation.isCAS = values[0].isCAS
			return negation
		case "alloc_fill":
			values[1].escape()
			return l.allocate(e, values[0])
		}
	}
	params, complete := f.params[callee.given:][:len(args)], len(args) == callee.missing()
	warned := len(l.warnings)
	for i, param := range params {
		dropsAfter := param.dropsAfter
		if f.prelude == "parfor" && callee.given+i == 2 {
			dropsAfter = 1 // through its recursion, which a summary does not follow
		}
		switch {
		case dropsAfter != neverDropped:
			l.dropResult(head, args[i], values[i], dropsAfter)
		case !complete || !f.result.passesOn(param):
			values[i].escape()
		}
		l.pass(e, param, values[i])
	}
	switch {
	case len(l.warnings) > warned:
		return newSketch(anything, e)
	case !complete:
		return callee.after(len(args), e)
	case f.params[0].inScope && l.branches == f.branches:
		l.accesses = append(l.accesses, access{site: e, recursion: true, branches: l.branches})
	}
	l.oldestWrite = min(l.oldestWrite, f.oldestWrite)
	return l.result(e, f, params, args, values)
}

// pass does to an argument what the function does to its parameter.
func (l *linter) pass(e *Expr, param *parameter, value *sketch) {
	if param.value.written {
		l.write(value)
	}
	if param.value.indexes && value.offset == 0 {
		value.base.indexes = true
	}
	if param.isArray {
		l.access(access{site: e, array: value})
	}
	if param.isIndex {
		l.access(access{site: e, array: newSketch(anything, e), index: value})
	}
}

// passesOn reports whether a result is made by calling param, or by forking it.
func (s *sketch) passesOn(param *parameter) bool {
	if s.is(aFork) {
		return s.parts[0].param == param || s.parts[1].param == param
	}
	return s.param == param && s.given > 0
}

// result is a function's result in terms of the arguments of one call.
func (l *linter) result(e *Expr, f *summary, params []*parameter, args []*Expr, values []*sketch) *sketch {
	actual := func(s *sketch) (*sketch, *Expr) {
		if i := slices.Index(params, s.param); i >= 0 {
			return values[i].after(s.given, args[i]), args[i]
		}
		return s, nil
	}
	switch result := f.result; result.kind {
	case aParameter:
		if result.given > 0 {
			value, _ := actual(result)
			return value
		}
		return newSketch(anything, e)
	case aFork:
		left, leftArg := actual(result.parts[0])
		right, rightArg := actual(result.parts[1])
		fork := l.fork(e, left, right, []*Expr{leftArg, rightArg})
		fork.sources = result.sources
		return fork
	case anArray:
		if result.born < f.born {
			return result
		}
		return l.allocate(e, result.parts[0])
	case aFunction, aPair:
		return result
	default:
		fresh := newSketch(result.kind, e)
		fresh.sources, fresh.isCAS = result.sources, result.isCAS
		return fresh
	}
}

// after is the result of a call with some arguments of which nothing is known.
func (s *sketch) after(count int, site *Expr) *sketch {
	for count > 0 && s.is(aFunction) && count >= s.missing() {
		s.use()
		count -= s.missing()
		s = s.function.result
		if s.is(aParameter) && !s.param.inScope {
			return newSketch(anything, site)
		}
	}
	if count == 0 {
		return s
	}
	s.use()
	if !s.is(aFunction, aParameter) {
		return newSketch(anything, site)
	}
	partial := newSketch(s.kind, site)
	partial.function, partial.param, partial.given = s.function, s.param, s.given+count
	return partial
}
