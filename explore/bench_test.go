package explore_test

import (
	"fmt"
	"testing"

	"github.com/musketlang/musket/explore"
)

func BenchmarkCheck(b *testing.B) {
	for _, size := range []struct {
		name string
		n    int64
	}{
		{"readers", 18}, {"lastzero", 15}, {"indexer", 16}, {"counter", 8}, {"priority", 9}, {"hashset", 7}, {"fib", 7},
		{"spinlock", 17}, {"treiber", 5}, {"disjoint", 2000}, {"counter", 20}, {"priority", 20}, {"disjoint", 100_000}, {"disjoint", 1_000_000},
	} {
		b.Run(fmt.Sprint(size.name, "-", size.n), func(b *testing.B) {
			program := benchmark(size.name, size.n)
			for b.Loop() {
				report := check(b, program, explore.Options{})
				if report.Safe != explore.Yes {
					b.Fatal("safe is ", report.Safe)
				}
				b.ReportMetric(float64(report.Explored.States), "states")
				b.ReportMetric(float64(report.Explored.Steps), "steps")
				b.ReportMetric(float64(report.Explored.Stored), "stored")
				b.ReportMetric(float64(report.PeakBytes)/float64(max(report.Explored.Stored, 1)), "B/stored")
			}
		})
	}
}

func BenchmarkDPOR(b *testing.B) {
	for name, n := range map[string]int64{"lastzero": 15, "indexer": 16, "fib": 7, "readers": 18} {
		for _, workers := range []int{1, 2} {
			b.Run(fmt.Sprint(name, "-", n, "/workers-", workers), func(b *testing.B) {
				program := benchmark(name, n)
				for b.Loop() {
					report := check(b, program, explore.Options{Reduction: explore.DPOR, Workers: workers})
					b.ReportMetric(float64(report.Explored.Executions), "executions")
				}
			})
		}
	}
}
