package explore_test

import (
	"context"
	"fmt"
	"log"
	"time"

	"github.com/musketlang/musket/explore"
	"github.com/musketlang/musket/semantics/syntax"
)

func ExampleCheck() {
	program, err := syntax.Parse("lost-update.mkt", `
let r = ref 0 in
par (set r (get r + 1)) (set r (get r + 1));
assert get r == 2`)
	if err != nil {
		log.Fatal(err)
	}
	report, err := explore.Check(context.Background(), program, explore.Options{Limits: explore.Limits{Timeout: time.Minute}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("safe:", report.Safe, "terminates:", report.Terminates, "sisafe:", report.SISafe)
	fmt.Println("bad:", explore.FormatSchedule(report.Bad.Tasks))
	fmt.Println(report.Bad.Stuck.Span, report.Bad.Stuck.Reason)
	// Output:
	// safe: no terminates: yes sisafe: no
	// bad: main L R*2 L main
	// lost-update.mkt:4:1 assertion failed
}
