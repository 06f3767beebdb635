package syntax

import (
	"regexp"
	"strings"
)

// habit is a construct of another language, and what to write for it here. It shows
// in the line of an error as pattern, in which ‸ marks the error's place.
type habit struct{ pattern, hint string }

const (
	forHint      = "write a loop as `seqfor 0 n (fun i -> ...)`, which stops before n, or with `parfor`"
	whileHint    = "write a loop as `let rec loop () = if c then (...; loop ()) in loop ()`, and a wait as `await (fun () -> c)`"
	matchHint    = "there are no cases: write `if x == 0 then ... else ...`, and `let (a, b) = p in` for a pair"
	groupHint    = "group with ( and )"
	typeHint     = "there are no type annotations: write `let x = 0 in` and `fun x -> ...`"
	declareHint  = "write `let x = 0 in` to name a value, and `let x = ref 0 in` for one that changes"
	defineHint   = "write `def f x y = ...` at the top of the file, or `let f x y = ... in`"
	commentHint  = "write comments as `// ...` or `(* ... *)`"
	parHint      = "write `par (f x) (g y)` to run two tasks and wait for both, or `parfor 0 n (fun i -> ...)`"
	lockHint     = "make a lock with `let m = ref false in`, then write `lock m` and `unlock m`"
	updateHint   = "write `set r (get r + 1)`, or `atomic_add r 1` to do it atomically"
	printHint    = "there is no output: make the value the program's result, or test it with `assert`"
	failHint     = "there are no exceptions: `assert false` fails the program"
	listHint     = "there are no lists: write an array as `[| 1, 2 |]`, or nest pairs as `(1, (2, ()))`"
	dataHint     = "there are no types to declare: use pairs and arrays, with an integer as a tag"
	floatHint    = "there are no floats: numbers are integers, with `+`, `-`, `*`, `/` and `mod`"
	bitsHint     = "there are no bit operations: use `*`, `/` and `mod`"
	importHint   = "write `import \"file.mkt\"` at the top of the file"
	allocateHint = "write `alloc_fill n v` for an array of n copies of v, or `alloc n`"
	chooseHint   = "write `choose n` for any of 0 to n - 1"
	casHint      = "write `CAS r 0 old new`"
	anyUse       = `‸`
	declaration  = `‸\w+[ *]+\pL\w* *(=[^=]|[;\[,])`
	cFunction    = `‸\w+[ *]+\pL\w* *\(`
)

// foreignWords holds the habits that start with a name, for where it is unbound.
var foreignWords = byWord(map[string][]habit{
	"for foreach":    {{anyUse, forHint}},
	"while":          {{anyUse, whileHint}},
	"do loop repeat": {{`‸\w+ *(\{|::)|‸do\b`, whileHint}},
	"begin":          {{`‸begin\b *([^-+*/=<>,)\] ]|$)`, groupHint + " in place of begin and end"}},
	"endif":          {{anyUse, "an `if` needs no closing word; " + groupHint}},
	"match switch":   {{anyUse, matchHint}},
	"case":           {{`‸case\b.*(\bof\b|:)`, matchHint}},
	"function":       {{`‸function +\w+ *\(`, defineHint}, {anyUse, "write `fun x -> ...`; " + matchHint}},
	"lambda":         {{`‸lambda\b.*(:|\.|->)`, "write `fun x -> ...`"}},
	"fn func":        {{cFunction, defineHint}, {`‸fn\b.*[-=]>`, "write `fun x -> ...`"}},
	"and": {
		{`\b(if|assert)\b[^;]*‸and\b`, "write `&&`"},
		{`‸and +[\pL_(][\pL\d_ '(),]*=([^=]|$)`, "write `let x = 1 in let y = 2 in`; of two functions that call each other, pass one to the other"},
		{anyUse, "write `&&`"},
	},
	"or":                               {{anyUse, "write `||`"}},
	"elif elsif elseif":                {{anyUse, "write `else if`"}},
	"div":                              {{`[\w)\]] +‸div `, "write `/`"}},
	"land lor lxor lsl lsr asr xor":    {{anyUse, bitsHint}},
	"return":                           {{anyUse, "leave out `return`: a function gives the value of its last expression"}},
	"break continue goto":              {{anyUse, "a loop is a recursive function: call it to go on, and give a value to stop"}},
	"try":                              {{`‸try\b.*(\bwith\b|[{:]|$)`, failHint}},
	"raise failwith throw exception":   {{anyUse, failHint}},
	"invalid_arg abort":                {{anyUse, failHint}},
	"proj":                             {{anyUse, "write `proj1` or `proj2`"}},
	"incr":                             {{anyUse, updateHint}},
	"decr":                             {{anyUse, "write `set r (get r - 1)`, or `atomic_add r (-1)` to do it atomically"}},
	"ignore":                           {{anyUse, "leave out `ignore`: `e; ...` drops the value of e"}},
	"skip":                             {{`‸skip *([;)]|else|$)`, "write `()` to do nothing"}},
	"null NULL nullptr None Some":      {{anyUse, "there is no null or option: use `()` for no value, and test with `x == ()`"}},
	"malloc calloc":                    {{anyUse, allocateHint}},
	"new":                              {{`= *‸new +\w+ *\[`, allocateHint}},
	"sizeof":                           {{anyUse, "write `length a`"}},
	"len":                              {{`‸len\(`, "write `length a`"}},
	"rand random Random":               {{anyUse, chooseHint}},
	"spawn pthread_create":             {{`‸\w+ *[(\pL]`, parHint}},
	"fork":                             {{`‸fork(\(| *\(fun| *\{)`, parHint}},
	"Thread Domain proctype active":    {{`‸(Thread|Domain|proctype|active.*proctype)`, parHint}},
	"Mutex pthread_mutex_lock":         {{anyUse, lockHint}},
	"atomic d_step synchronized":       {{`‸\w+ *(\(\w+\))? *\{`, "there are no atomic blocks: use `CAS`, or " + lockHint}},
	"compare_and_swap compare_and_set": {{anyUse, casHint}},
	"print printf println puts":        {{anyUse, printHint}},
	"print_int print_string Printf":    {{anyUse, printHint}},
	"print_endline print_newline":      {{anyUse, printHint}},
	"List":                             {{`‸List\.`, listHint}},
	"type":                             {{`^\s*‸type .*=`, dataHint}},
	"struct typedef enum":              {{anyUse, dataHint}},
	"open module include require":      {{`^\s*‸\w+ +[A-Z"]`, importHint}},
	"int bool byte long short unsigned char void": {{cFunction, defineHint}, {declaration, declareHint}},
	"float double":                  {{declaration, floatHint}},
	"var val const static volatile": {{`(^|;)\s*‸\w+ +\pL[\w ]*[=:;]`, declareHint}},
	"param":                         {{`‸param +\S+ *=`, "move this `param` to the top of the file, before any def or expression"}},
	"input":                         {{`^\s*‸input +\S+ *=`, "move this `input` to the top of the file, before any def or expression"}},
	"import":                        {{`‸import *["“]`, "move this `import` to the top of the file, before any def or expression"}},
	"claim":                         {{`(^\s*‸claim +\pL|‸claim +(not|safe)\b)`, "move this `claim` to the top of the file, before any def or expression"}},
	"Array": {
		{`‸Array\.(make|create)\b`, allocateHint},
		{`‸Array\.init\b`, "write `let a = alloc n in seqfor 0 n (fun i -> a[i] <- f i); a`"},
		{`‸Array\.length\b`, "write `length a`"},
		{`‸Array\.[gs]et\b`, "write `a[i]` and `a[i] <- v`"},
		{`‸Array\.fill\b`, "write `fill a v`"},
		{`‸Array\.`, "there is no Array module: loop with `seqfor 0 (length a) (fun i -> ...)`"},
	},
	"Atomic": {
		{`‸Atomic\.compare_and_set\b`, casHint},
		{`‸Atomic\.(fetch_and_add|incr|decr)\b`, "write `fetch_add r n`, or `atomic_add r n` for no result"},
		{`‸Atomic\.exchange\b`, "write `swap r v`"},
		{`‸Atomic\.`, "every reference is atomic: write `ref v`, `get r` and `set r v`"},
	},
})

func byWord(groups map[string][]habit) map[string][]habit {
	habits := map[string][]habit{}
	for group, shared := range groups {
		for word := range strings.FieldsSeq(group) {
			habits[word] = shared
		}
	}
	return habits
}

// foreignSymbols holds the habits that show where reading fails. The first that fits counts.
var foreignSymbols = []habit{
	{`‸/\*|/‸\*`, commentHint},
	{`‸# *(include|import)\b`, importHint},
	{`‸# *define\b`, "write `param n = 4` or `def n = 4` at the top of the file"},
	{`(^|\s)‸#(\s|$)|^\s*‸#|^\s*-- .*‸`, commentHint},
	{`^\s*input +\w+ *‸([:∈\[]|in\b)`, "write `input x = 0 .. 3`, or `input a = array n of 0 .. 3`"},
	{`^\s*(param|claim|import) [^;]*‸(;|in\b)`, "a `param`, `claim` or `import` ends with no `;` or `in`"},
	{`\blet +\w+ *‸:=`, "write `let x = v in`"},
	{`\] *‸:=`, "write `a[i] <- v`"},
	{`‸:=`, "write `set r v` to change a reference, `a[i] <- v` for an array, and `let x = v in` to name a value"},
	{`‸::|‸@[^@]|‸\[ *\]`, listHint},
	{`\blet ?‸:|\bif ?‸:|λ ?‸:`, "this is the notation of Rocq: `musket import` translates such a file"},
	{`\bdef +\w+ *\(.*\) *‸: *$`, defineHint},
	{`\b(if .*|else *)‸: *$`, "write `if c then a else b`"},
	{`(\( *\w+|\b(let|def|fun) [^=]*) *‸: *['(\pL]`, typeHint},
	{`‸\?.*:`, "write `if c then a else b`"},
	{`!=‸=|==‸=`, "write `==` and `!=`"},
	{`<‸>|/‸=.*\bthen\b`, "write `!=`"},
	{`‸! *[\pL_(]`, "write `get r` to read a reference, and `not b` to negate"},
	{`[\w\]]\+‸\+ *([;)]|$)|(^|[;(]|\bin) *‸\+\+\w|[\w\]]--(\s*‸[;)]|‸$)|[-+*/%]‸=[^=]`, updateHint},
	{`\d‸\.(\d|\s|$)|\d\.‸\d|[-+*/]‸\.|‸\d+[eE][-+]?\d`, floatHint},
	{`‸0[xXbBoO]\w`, "write the number in decimal"},
	{`<‸<|>‸>|‸\^ *\d`, bitsHint},
	{`\*‸\* *\w`, "there is no power operator: multiply, or write a recursive function"},
	{`‸\.[(\[]`, "write `a[i]` for a cell, and `a[i] <- v` to store"},
	{`‸\.contents\b`, "write `get r` and `set r v`"},
	{`‸\.(length|size|len)\b`, "write `length a`"},
	{`[\w)\]]‸\.([012]|fst|snd|first|second)\b`, "write `fst p` or `snd p` for a part of a pair"},
	{`[\pL)\]]‸(\.|->)\pL`, "there are no fields: use the cells of an array, as in `p[0]`, or a pair"},
	{`\bfun .*‸=>|\bfun .*=‸>`, "write `fun x -> ...`"},
	{`\blet +\w+ *‸,|\blet +\w+ *= *\w+ *‸,`, "put a tuple in parentheses: `let (a, b) = (1, 2) in`"},
	{`‸=<`, "write `<=`"},
	{`‸\|>|‸@@`, "write the call itself, as in `f (g x)`"},
	{`;‸;`, "there is no `;;`: start each top-level definition with `def`"},
	{`\bif .*‸\{`, "write `if c then (...) else (...)`"},
	{`\b(def|let) [^=]*‸\{`, defineHint},
	{`‸\{ *\w+ *=[^=]`, "there are no records: use the cells of an array, as in `[| 1, 2 |]`, or a pair"},
	{`‸\{ *-?\w+ *,`, "write an array as `[| 1, 2 |]`"},
	{`‸[{}]`, groupHint},
	{`[\w)\]] *‸& *[\w(]`, "write `&&` for Boolean and; " + bitsHint},
	{`‸∥`, parHint},
	{`‸\|.*->`, matchHint},
	{`‸\| *[\w(]`, "write `a || b` for Boolean or, and `par a b` to run a and b in parallel"},
	{`(^|[;(=]|\bin) *‸\*\pL`, "there are no pointers: write `get r` and `set r v`"},
	{`\bimport +‸['‘]`, `put the path in double quotes`},
	{`‸["“]|‸'.'`, "there are no strings or characters: use integers"},
	{`‸\x1b\[`, "this is a terminal's colour code; save the text without colours"},
	{`‸\x{fffd}`, "the file is not UTF-8 here; save it as UTF-8"},
}

func foreignWordHint(name Span) string { return habitAt(name, foreignWords[name.Text()]) }

func foreignSymbolHint(place Span) string { return habitAt(place, foreignSymbols) }

func habitAt(place Span, habits []habit) string {
	if len(habits) == 0 {
		return ""
	}
	const context = 200
	before := place.linePrefix()
	after, _, _ := strings.Cut(place.Source.Text[place.Start:min(place.Start+context, len(place.Source.Text))], "\n")
	after, _, _ = strings.Cut(after, "//")
	line := before[max(0, len(before)-context):] + "‸" + after
	for _, h := range habits {
		if regexp.MustCompile(h.pattern).MatchString(line) {
			return h.hint
		}
	}
	return ""
}
