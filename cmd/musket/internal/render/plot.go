package render

import (
	"cmp"
	"fmt"
	"html"
	"io"
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/musketlang/musket/corpus"
)

// point is a value at one choice of params, as its logarithm.
type point struct {
	x, log    float64
	estimated bool
}

type series struct {
	name   string
	points []point
}

// The frame of the plot, in pixels.
const (
	plotLeft, plotRight = 70.0, 590.0
	plotTop, plotBottom = 50.0, 390.0
)

// seriesColours are Okabe and Ito's, which colour-blind readers can tell apart.
var seriesColours = []string{"#000000", "#0072b2", "#009e73", "#d55e00", "#cc79a7", "#e69f00", "#56b4e9"}

func plotSeries(sweep []Measured, param string) []series {
	var all []series
	for _, m := range sweep {
		x, _ := m.Params[param].Float64()
		next := 0
		add := func(name string, value *big.Float, estimated bool) {
			if next == len(all) {
				all = append(all, series{name: name})
			}
			if value != nil && value.Sign() > 0 {
				all[next].points = append(all[next].points, point{x, log10(value), estimated})
			}
			next++
		}
		for _, c := range m.counts() {
			if c.Exact != nil {
				add(c.name, new(big.Float).SetInt(c.Exact), false)
			} else {
				add(c.name, c.Estimate, true)
			}
		}
		for _, e := range m.Reductions {
			var steps *big.Float
			if e.Stopped == "" {
				steps = new(big.Float).SetInt64(e.Steps)
			}
			add(string(e.Reduction)+" steps", steps, false)
		}
	}
	for _, s := range all {
		slices.SortStableFunc(s.points, func(a, b point) int { return cmp.Compare(a.x, b.x) })
	}
	return all
}

// Plot draws, as SVG on a log scale, how the sizes of one file grow with a param.
func Plot(out io.Writer, sweep []Measured, param string) error {
	all := plotSeries(sweep, param)
	low, high, top := math.Inf(1), math.Inf(-1), 1.0
	for _, m := range sweep {
		x, _ := m.Params[param].Float64()
		low, high = min(low, x), max(high, x)
	}
	for _, s := range all {
		for _, p := range s.points {
			top = max(top, math.Ceil(p.log))
		}
	}
	x := func(value float64) float64 {
		return plotLeft + 10 + (value-low)/max(high-low, 1)*(plotRight-plotLeft-20)
	}
	y := func(log float64) float64 { return plotBottom - log/top*(plotBottom-plotTop) }

	var svg strings.Builder
	label := func(x, y float64, anchor, markup string) {
		fmt.Fprintf(&svg, `<text x="%.1f" y="%.1f" text-anchor="%s">%s</text>`+"\n", x, y, anchor, markup)
	}
	line := func(x1, y1, x2, y2 float64, stroke string, dashed bool) {
		fmt.Fprintf(&svg, `<line x1="%.1f" y1="%.1f" x2="%.1f" y2="%.1f" stroke="%s" stroke-width="1.5"%s/>`+"\n",
			x1, y1, x2, y2, stroke, map[bool]string{true: ` stroke-dasharray="4 4"`}[dashed])
	}
	dot := func(x, y float64, colour string, hollow bool) {
		fmt.Fprintf(&svg, `<circle cx="%.1f" cy="%.1f" r="3.5" stroke="%s" fill="%s"/>`+"\n", x, y, colour, map[bool]string{true: "white", false: colour}[hollow])
	}
	title := html.EscapeString(strings.ToValidUTF8(corpus.Header{File: sweep[0].File}.Title(), "?"))
	fmt.Fprintf(&svg, `<svg xmlns="http://www.w3.org/2000/svg" width="780" height="440" viewBox="0 0 780 440" font-family="sans-serif" font-size="13">
<title>%s</title>
<rect width="780" height="440" fill="white"/>
`, title)
	label(plotLeft, 28, "start", title+": growth, on a log scale")
	for log := 0.0; log <= top; log += math.Ceil(top / 10) {
		line(plotLeft, y(log), plotRight, y(log), "#e2e2e2", false)
		label(plotLeft-8, y(log)+4, "end", fmt.Sprintf(`10<tspan dy="-6" font-size="10">%.0f</tspan>`, log))
	}
	for tick := range 13 {
		if value := low + float64(tick)*max(math.Ceil((high-low)/12), 1); value <= high {
			label(x(value), plotBottom+20, "middle", fmt.Sprintf("%.8g", value))
		}
	}
	label((plotLeft+plotRight)/2, plotBottom+40, "middle", html.EscapeString(param))
	legend := plotTop
	for i, s := range all {
		for j := 1; j < len(s.points); j++ {
			from, to := s.points[j-1], s.points[j]
			line(x(from.x), y(from.log), x(to.x), y(to.log), seriesColours[i], from.estimated || to.estimated)
		}
		for _, p := range s.points {
			dot(x(p.x), y(p.log), seriesColours[i], p.estimated)
		}
		if len(s.points) > 0 {
			dot(plotRight+24, legend, seriesColours[i], false)
			label(plotRight+36, legend+4, "start", html.EscapeString(s.name))
			legend += 22
		}
	}
	dot(plotRight+24, legend+10, "#666666", true)
	label(plotRight+36, legend+14, "start", "an estimate")
	_, err := io.WriteString(out, svg.String()+"</svg>\n")
	return err
}
