//go:build unix

package main

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// benchmark is a row of the table.
type benchmark struct {
	name string
	n    int
	// leader is the peer that is expected to win. It runs first, so that the others
	// can be stopped once they have lost.
	leader          string
	unsafe          bool // the right verdict is that there is an error
	readsFromFirst  bool // Nidhugg's --rf is expected to beat its --optimal
	spinTableBits   int  // sizes Spin's hash table to the row
	spinVectorBytes int  // the room for one state, where the usual is too little
}

var benchmarks = []benchmark{
	{name: "readers", n: 100, leader: "GenMC", spinTableBits: 26},
	{name: "spinlock", n: 200, leader: "GenMC", spinTableBits: 26},
	{name: "ticket", n: 200, leader: "GenMC", spinTableBits: 26},
	{name: "writers", n: 100, leader: "Nidhugg", spinTableBits: 26, readsFromFirst: true},
	{name: "leader", n: 200, leader: "Spin", spinTableBits: 18, spinVectorBytes: 16384},
	{name: "mcs", n: 6, leader: "Spin", spinTableBits: 24},
	{name: "safestack", n: 3, leader: "Spin", spinTableBits: 20, unsafe: true},
	{name: "barrier", n: 8, leader: "Spin", spinTableBits: 22},
	{name: "fib", n: 7, leader: "Spin", spinTableBits: 23},
	{name: "treiber", n: 4, leader: "Spin", spinTableBits: 21},
	{name: "msqueue", n: 5, leader: "Spin", spinTableBits: 21},
	{name: "casrot", n: 18, leader: "Spin", spinTableBits: 23},
	{name: "philosophers", n: 12, leader: "GenMC", spinTableBits: 25},
	{name: "lastzero", n: 13, leader: "GenMC", spinTableBits: 25},
	{name: "hashset", n: 6, leader: "Spin", spinTableBits: 22},
	{name: "disjoint", n: 2000, leader: "Nidhugg", spinTableBits: 24},
	{name: "twostage", n: 10, leader: "Spin", spinTableBits: 24, unsafe: true},
	{name: "indexer", n: 15, leader: "GenMC", spinTableBits: 25},
	{name: "priority", n: 9, leader: "Spin", spinTableBits: 24},
	{name: "counter", n: 8, leader: "Spin", spinTableBits: 24},
}

// fresh holds programs that musket was not tuned on, at sizes that were set by the peers alone.
var fresh = []benchmark{
	{name: "ttas", n: 7, leader: "Spin", spinTableBits: 22},
	{name: "bakery", n: 4, leader: "Spin", spinTableBits: 20},
	{name: "seqlock", n: 6, leader: "GenMC", spinTableBits: 22},
	{name: "buffer", n: 12, leader: "Spin", spinTableBits: 23},
	{name: "snapshots", n: 6, leader: "Spin", spinTableBits: 24},
}

// verdict picks the right one of a checker's two answers.
func (b benchmark) verdict(safe, unsafe string) verdict {
	if b.unsafe {
		return verdict{text: unsafe, isError: true}
	}
	return verdict{text: safe}
}

// selectRows reads the values of --only that name no table.
func selectRows(only []string) (rows []benchmark, err error) {
	all := slices.Concat(benchmarks, fresh)
	for _, item := range only {
		name, size, resized := strings.Cut(item, "=")
		at := slices.IndexFunc(all, func(b benchmark) bool { return b.name == name })
		if at < 0 {
			return nil, fmt.Errorf("--only %s: no row is called %q", item, name)
		}
		row := all[at]
		if resized {
			row.n, err = strconv.Atoi(size)
			if err != nil || row.n < 1 {
				return nil, fmt.Errorf("--only %s: the size must be a positive integer", item)
			}
		}
		rows = append(rows, row)
	}
	return rows, nil
}
