package por_test

import (
	"fmt"

	"github.com/musketlang/musket/por"
)

const x, y por.Cell = 0, 1

func read(task por.Task, cell por.Cell) por.Step {
	return por.Step{Task: task, Access: por.Access{Cell: cell}}
}

func write(task por.Task, cell por.Cell) por.Step {
	return por.Step{Task: task, Access: por.Access{Cell: cell, Writes: true}}
}

// A step sleeps until one that conflicts with it is taken.
func ExampleSleepSets() {
	var sets por.SleepSets
	sets.Add(read(1, x))
	sets.Add(read(2, y))

	next := sets.Top()
	sets.Inherit(0, write(3, x).Access)
	fmt.Println("after a write of x:", sets.From(next))

	sets.Drop(next)
	sets.Inherit(0, read(3, x).Access)
	fmt.Println("after a read of x:", sets.From(next))
	// Output:
	// after a write of x: [{2 {1 false}}]
	// after a read of x: [{1 {0 false}} {2 {1 false}}]
}

// A write follows the reads before it, but the reads do not follow each other.
func ExampleHistory() {
	var history por.History
	history.Append(read(1, x), false)
	mark := history.Mark()
	history.Append(read(2, x), false)
	history.Append(write(3, x), false)
	show := func(event int) {
		var before []int32
		history.Predecessors(event, func(earlier int32) {
			if earlier != 0 {
				before = append(before, earlier)
			}
		})
		fmt.Println(event, "follows", before)
	}
	show(2)
	show(3)

	history.Truncate(mark)
	history.Append(write(3, x), false)
	show(2)
	// Output:
	// 2 follows []
	// 3 follows [2 1]
	// 2 follows [1]
}

// Each nonempty set of the reads can go before the write: with the execution
// itself, that makes the four traces. The write of y races with nothing.
func ExampleRaces() {
	var history por.History
	var choices []por.Choice
	for _, step := range []por.Step{write(1, x), read(2, x), read(3, x), write(4, y)} {
		history.Append(step, false)
		choices = append(choices, por.Choice{Task: step.Task})
	}
	var races por.Races
	races.Find(&history, choices, func(later, _ int32) bool { return history.Step(int(later)).Writes })
	for start := races.Next(nil); start != nil; start = races.Next(nil) {
		var tasks []por.Task
		for _, choice := range start {
			tasks = append(tasks, choice.Task)
		}
		fmt.Println(tasks)
	}
	// Unordered output:
	// [3 2 1]
	// [2 1]
	// [3 1]
}

// The nodes of `par (set x 1) (get y; get x)`.
const (
	mainWaits por.Node = iota + 1
	leftWritesX
	rightReadsY
	rightReadsX
)

// forked gives the futures once each task has come to its first step.
func forked() *por.Futures {
	const left, right = por.Owner(2 * mainWaits), por.Owner(2*mainWaits + 1)
	nodes := map[por.Node]por.NodeInfo{
		mainWaits:   {Joins: true},
		leftWritesX: {Owner: left, IsStep: true, Access: por.Access{Cell: x, Writes: true}},
		rightReadsY: {Owner: right, IsStep: true, Access: por.Access{Cell: y}},
		rightReadsX: {Owner: right, IsStep: true, Access: por.Access{Cell: x}},
	}
	futures := por.NewFutures(func(n por.Node) por.NodeInfo { return nodes[n] })
	futures.Link(0, mainWaits)
	futures.Link(mainWaits, leftWritesX)
	futures.Link(mainWaits, rightReadsY)
	return futures
}

// A conflict enters the futures of the nodes that lead to it, once it is seen.
func ExampleFutures() {
	futures := forked()
	fmt.Println(futures.Contended(x), futures.Contended(y), futures.Quiet(rightReadsY))
	futures.Link(rightReadsY, rightReadsX)
	fmt.Println(futures.Contended(x), futures.Contended(y), futures.Quiet(rightReadsY))
	// Output:
	// false false true
	// true false false
}

// The write cannot be tried alone, since the other task may come to read x. The
// read of y can.
func ExamplePlanner() {
	futures := forked()
	futures.Link(rightReadsY, rightReadsX)
	planner := por.Planner{Futures: futures, Candidates: []por.Candidate{
		{Step: write(1, x), Node: leftWritesX},
		{Step: read(2, y), Node: rightReadsY},
	}}
	planner.Prepare()
	for seed := range planner.Candidates {
		cost := planner.Close(seed, 3)
		fmt.Println(cost, planner.Candidates[0].Member, planner.Candidates[1].Member)
	}
	// Output:
	// 2 true true
	// 1 false true
}
