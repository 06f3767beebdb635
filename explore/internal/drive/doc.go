// Package drive is what every method stands on: a machine that is stepped within a
// budget, and the findings that methods share.
//
// A [Method] adds each bad schedule and each result that it sees to the [Findings],
// as a [Witness] that is whole from that moment. Findings only grow, so whatever
// stops a method, what they hold is true. Only a complete [Conclusion] says that
// there is nothing else to find.
//
// Every loop whose length depends on the program asks [Driver.MayGoOn], and charges
// the work that the VM does not count. [Guard] covers what is left.
package drive
