package main

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/chromedp/chromedp"
)

func TestPageStepsRoundAHang(t *testing.T) {
	folder := t.TempDir()
	const source = `let x = ref 0 in let y = ref 0 in
let rec wait _ = if get x + get y == 1 then () else wait () in
par (wait ()) (set x 1; set x 0)`
	if err := os.WriteFile(filepath.Join(folder, "pulse.mkt"), []byte(source), 0o666); err != nil {
		t.Fatal(err)
	}
	output(t, folder, "musket", "check", "pulse.mkt", "--html", "page.html")
	p := openPage(t, filepath.Join(folder, "page.html"))
	p.shows("h2", "Deadlock|Good schedule")
	p.shows(".hang .looping td", "waits: y is 0, x is 0|line 2")
	p.shows(".hang .loops td:first-child", "5|6")
	p.shows(".hang output", "6 of 6, round 1")
	p.do(chromedp.Click(chromedp.CSS(".hang .forward")))
	p.shows(".hang output", "5 of 6, round 2")
	p.shows(".hang mark", "get y")
	p.do(chromedp.Click(chromedp.CSS(".hang .back")))
	p.shows(".hang output", "6 of 6, round 1")
	p.shows(".hang .command", "musket run pulse.mkt --schedule 'main*2 R*2' --loop 'L*2'")
}
