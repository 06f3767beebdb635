package explore_test

import (
	"fmt"
	"testing"
	"time"

	"github.com/musketlang/musket/explore"
)

func BenchmarkCheck(b *testing.B) {
	for _, size := range []struct {
		name string
		n    int64
	}{
		{"readers", 100}, {"spinlock", 200}, {"ticket", 200}, {"writers", 100}, {"leader", 200}, {"mcs", 6}, {"safestack", 3},
		{"barrier", 8}, {"fib", 7}, {"treiber", 4}, {"msqueue", 5}, {"casrot", 18}, {"philosophers", 12}, {"lastzero", 13},
		{"hashset", 6}, {"disjoint", 2000}, {"twostage", 10}, {"indexer", 15}, {"priority", 9}, {"counter", 8}, {"counter", 1_000_000},
		{"ttas", 7}, {"bakery", 4}, {"seqlock", 6}, {"buffer", 12}, {"snapshots", 6},
	} {
		b.Run(fmt.Sprint(size.name, "-", size.n), func(b *testing.B) {
			program := benchmark(size.name, size.n)
			var onHangs time.Duration
			for b.Loop() {
				var safetyTook time.Duration
				report := check(b, program, explore.Options{Workers: 1, Minimize: explore.AsFound, OnVerdict: func(r *explore.Report) {
					if r.HangsPending {
						safetyTook = r.Elapsed
					}
				}})
				if safetyTook > 0 {
					onHangs += report.Elapsed - safetyTook
				}
				if report.Safe == explore.Unknown {
					b.Fatal("stopped by ", report.Stopped)
				}
				b.ReportMetric(float64(report.Explored.States), "states")
				b.ReportMetric(float64(report.Explored.Steps), "steps")
				b.ReportMetric(float64(report.Explored.Stored), "stored")
				b.ReportMetric(float64(report.PeakBytes)/float64(max(report.Explored.Stored, 1)), "B/stored")
			}
			b.ReportMetric(100*onHangs.Seconds()/(b.Elapsed()-onHangs).Seconds(), "%-for-hangs")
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

// BenchmarkInputs checks the specification of dedup on all arrays of up to 6 elements from 0 to 5.
func BenchmarkInputs(b *testing.B) {
	program := benchmark("../paper/dedup-all-arrays", 6)
	b.ReportAllocs()
	for b.Loop() {
		report := check(b, program, explore.Options{Workers: 1})
		if report.Safe != explore.Yes || report.Inputs.Done != 55_987 {
			b.Fatal("safe is ", report.Safe, " after ", report.Inputs.Done, " inputs")
		}
	}
}
