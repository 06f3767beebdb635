package main

import (
	"path/filepath"
	"testing"

	"github.com/chromedp/chromedp"
)

// stepThrough goes through each panel by its buttons, twice round a loop, and by its slider.
// It gives the first thing that is wrong, or "".
const stepThrough = `(() => {
  const within = (part, box) => {
    const a = part.getBoundingClientRect(), b = box.getBoundingClientRect();
    const heading = box.querySelector("thead th")?.offsetHeight ?? 0;
    return a.top >= b.top + heading - 1 && a.bottom <= b.bottom + 1 && a.left >= b.left - 1 && a.right <= b.right + 1;
  };
  const fault = (panel) => {
    const row = panel.querySelector(".lanes .now");
    if (!row) return "no row is the current one";
    if (!within(row, panel.querySelector(".lanes"))) return "the row is outside its box";
    const { top, bottom } = row.getBoundingClientRect();
    if (top < -1 || bottom > innerHeight + 1) return "the row is off the screen";
    if (!within(panel.querySelector("mark"), panel.querySelector(".source"))) return "the expression is outside its box";
    if (document.documentElement.scrollWidth > document.documentElement.clientWidth) return "the page is too wide";
  };
  const panels = [...document.querySelectorAll(".schedule")];
  for (const panel of panels) {
    const slider = panel.querySelector("input"), count = Number(slider.max);
    const click = (name) => () => panel.querySelector(name).click();
    const slide = (_, i) => () => { slider.value = i + 1; slider.oninput(); };
    click(".first")();
    for (const move of [...Array(2 * count).fill(click(".forward")), ...Array.from({ length: count }, slide), click(".last")]) {
      move();
      const wrong = fault(panel);
      if (wrong) return panel.querySelector("h2").textContent + ", " + panel.querySelector("output").textContent + ": " + wrong;
    }
  }
  return panels.length > 0 ? "" : "no schedule";
})()`

func TestCurrentStepStaysInView(t *testing.T) {
	folder := wideFolder(t)
	var p page
	for i, args := range [][]string{
		{"check", manyTasks, "--minimize", "off"},
		{"check", manyTasks, "--minimize", "off", "--param", "n=9"},
		{"check", "hang.mkt"},
		{"check", "choice.mkt", "--param", "n=4"},
	} {
		output(t, folder, append(append([]string{"musket"}, args...), "--html", "page.html")...)
		if i == 0 {
			p = openPage(t, filepath.Join(folder, "page.html"))
		} else {
			p.do(chromedp.Reload())
		}
		for _, screen := range [][2]int64{{1280, 720}, {390, 664}} {
			p.do(chromedp.EmulateViewport(screen[0], screen[1]))
			wrong, err := chromedp.Run(p.ctx, chromedp.Evaluate[string](stepThrough))
			if err != nil || wrong != "" {
				t.Errorf("%q at %d px: %s (%v)", args, screen[0], wrong, err)
			}
		}
	}
}
