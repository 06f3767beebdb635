package main

import (
	"bytes"
	"context"
	"encoding/csv"
	"encoding/xml"
	"errors"
	"io"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
)

// A name and a program that are markup, a formula and a command if they are not kept as text.
const (
	awkwardName = `=1+1 <img src=x onerror="document.title='broken'"> & $(echo no) é\N.mkt`
	awkwardText = `// </script><script>document.title = "broken"</script> 😀
param n = 2
let r = ref 0 in
(* 😀 *) parfor 0 n (fun _ -> set r (get r + 1));
assert get r == n
`
)

func awkwardFolder(t *testing.T) string {
	t.Helper()
	folder := t.TempDir()
	for name, text := range map[string]string{awkwardName: awkwardText, "fine.mkt": "1"} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return folder
}

func output(t *testing.T, folder string, args ...string) []byte {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), args[0], args[1:]...)
	cmd.Dir, cmd.Env = folder, append(os.Environ(), "COLUMNS=")
	out, err := cmd.Output()
	if err != nil && cmd.ProcessState.ExitCode() != 1 {
		t.Fatalf("%q: %v", args, err)
	}
	return out
}

func TestPrintedCommandsReplay(t *testing.T) {
	folder := awkwardFolder(t)
	name := "-it's\n" + awkwardName
	if err := os.Rename(filepath.Join(folder, awkwardName), filepath.Join(folder, name)); err != nil {
		t.Fatal(err)
	}
	commands := regexp.MustCompile(`musket run .*`).FindAll(output(t, folder, "musket", "check", "--param", "n=3", "--", name), -1)
	for i, want := range []string{"n=3: stuck after 8 steps", "n=3: reached a value after 8 steps"} {
		if len(commands) != 2 || !bytes.Contains(output(t, folder, "bash", "-c", string(commands[i])), []byte(want)) {
			t.Errorf("%q do not give %s", commands, want)
		}
	}
}

func TestNamesStayText(t *testing.T) {
	folder := awkwardFolder(t)
	rows, err := csv.NewReader(bytes.NewReader(output(t, folder, "musket", "check", ".", "--csv", "-"))).ReadAll()
	if err != nil || len(rows) != 3 || rows[1][0] != "'"+awkwardName {
		t.Errorf("CSV: %q, %v", rows, err)
	}
	for _, args := range [][]string{{"check", ".", "--junit", "-"}, {"stats", awkwardName, "--param", "n=1..3", "--plot", "-"}} {
		if text := xmlText(t, output(t, folder, append([]string{"musket"}, args...)...)); !strings.Contains(text, awkwardName) {
			t.Errorf("%s: the name is not in %s", args, text)
		}
	}
	const label = `label="=1+1 <img src=x onerror=\"document.title='broken'\"> &amp; $(echo no) é\\N.mkt n=2\n`
	if graph := output(t, folder, "musket", "stats", awkwardName, "--graph", "-"); !bytes.Contains(graph, []byte(label)) {
		t.Errorf("DOT: %s", graph)
	}
}

func xmlText(t *testing.T, document []byte) string {
	var text strings.Builder
	for decoder := xml.NewDecoder(bytes.NewReader(document)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return text.String()
		} else if err != nil {
			t.Fatal(err)
		}
		switch token := token.(type) {
		case xml.CharData:
			text.Write(token)
		case xml.StartElement:
			for _, attribute := range token.Attr {
				text.WriteString(attribute.Value)
			}
		}
	}
}

// page is a tab of headless Chromium.
type page struct {
	*testing.T
	ctx context.Context
}

func openPage(t *testing.T, path string) page {
	browser, err := exec.LookPath("chromium")
	if err != nil && os.Getenv("CI") == "" {
		t.Skip("chromium is not on PATH")
	}
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(browser), chromedp.WSURLReadTimeout(2*time.Minute),
		chromedp.Flag("disable-component-update", true), chromedp.Flag("disable-quic", true), chromedp.Flag("no-sandbox", os.Geteuid() == 0))
	ctx, stopWaiting := context.WithTimeout(context.Background(), 3*time.Minute)
	ctx, stopBrowser := chromedp.NewExecAllocator(ctx, options...)
	ctx, closeTab := chromedp.NewContext(ctx)
	t.Cleanup(func() { closeTab(); stopBrowser(); stopWaiting() })
	p := page{t, ctx}
	p.do(chromedp.Navigate((&url.URL{Scheme: "file", Path: path}).String()))
	return p
}

func (p page) do(action chromedp.Action[chromedp.Void]) {
	p.Helper()
	if err := chromedp.Do(p.ctx, action); err != nil {
		p.Fatal(err)
	}
}

// shows requires the text of the visible elements that a selector picks.
func (p page) shows(selector, want string) {
	p.Helper()
	got, err := chromedp.Run(p.ctx, chromedp.Evaluate[string]("[...document.querySelectorAll(`"+selector+"`)].filter(e => e.checkVisibility()).map(e => e.textContent).join('|')"))
	if err != nil || got != want {
		p.Errorf("%s shows %q, want %q (%v)", selector, got, want, err)
	}
}

func TestStepperPage(t *testing.T) {
	folder := awkwardFolder(t)
	output(t, folder, "musket", "check", awkwardName, "--html", "page.html")
	p := openPage(t, filepath.Join(folder, "page.html"))
	p.shows("h1", awkwardName+" n=2: one run passes while another fails (SISafety refuted)")
	p.shows(".bad .source tr:first-child td + td", strings.Split(awkwardText, "\n")[0])
	p.shows(".bad .lanes th", "step|main|L (#0)|R (#1)|line")
	p.shows(".heap .cell", "1|2")
	p.shows(".ending", "task main is stuck: assertion failed; get r == n is false: get r is 1, n is 2|main gives ()")
	p.do(chromedp.Click(chromedp.CSS(".bad .back")))
	p.do(chromedp.Click(chromedp.CSS(".good .first")))
	p.shows(".bad mark", "set r (get r + 1)")
	p.shows(".heap .cell", "1|()")
	p.do(chromedp.Click(chromedp.CSS(".good .forward")))
	p.shows("output", "5 of 6|1 of 6")
	p.shows(".good .heap .cell", "0")
}

func TestBatchPage(t *testing.T) {
	folder := awkwardFolder(t)
	output(t, folder, "musket", "check", ".", "--html", "page.html")
	p := openPage(t, filepath.Join(folder, "page.html"))
	const names = "#programs > tbody > tr > td:first-child"
	p.shows(names, awkwardName+" n=2|fine.mkt")
	p.do(chromedp.Click(chromedp.CSS("#programs th:nth-child(2) button")))
	p.shows(names, "fine.mkt|"+awkwardName+" n=2")
	p.do(chromedp.SendKeys(chromedp.CSS("#search"), "img"))
	p.shows(names, awkwardName+" n=2")
	p.shows("details tr.no", "")
	p.do(chromedp.Click(chromedp.CSS("summary")))
	p.shows("details tr.no td", "|main|is stuck|5|assert get r == n")
}
