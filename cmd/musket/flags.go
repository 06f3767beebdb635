package main

import (
	"errors"
	"fmt"
	"math"
	"os"
	"regexp"
	"runtime"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/KimMachineGun/automemlimit/memlimit"
	"github.com/dustin/go-humanize"
	"github.com/pbnjay/memory"
	"github.com/spf13/cobra"

	"github.com/musketlang/musket/explore"
)

func usageError(cmd *cobra.Command, err error) error {
	return fmt.Errorf("%w\nusage: %s\nsee `%s --help`", err, cmd.UseLine(), cmd.CommandPath())
}

// takesFiles checks the number of paths, and has the shell complete them.
func takesFiles(cmd *cobra.Command, count cobra.PositionalArgs, extension string) *cobra.Command {
	cmd.Args = func(cmd *cobra.Command, args []string) error {
		if i := slices.IndexFunc(args, isStraySetting); i >= 0 && cmd.Flags().Lookup("param") != nil {
			return usageError(cmd, fmt.Errorf("%s is no file; to set a param, write --param %[1]s", args[i]))
		}
		if err := count(cmd, args); err != nil {
			return usageError(cmd, err)
		}
		return nil
	}
	cmd.ValidArgsFunction = cobra.FixedCompletions([]string{extension}, cobra.ShellCompDirectiveFilterFileExt)
	return cmd
}

var setting = regexp.MustCompile(`^\w+=[-\d.,]+$`)

// isStraySetting reports whether an argument is the value of a --param that was left out.
func isStraySetting(arg string) bool {
	if !setting.MatchString(arg) {
		return false
	}
	_, err := os.Lstat(arg)
	return err != nil
}

// commonFlags are those of every command that reads programs.
type commonFlags struct {
	json      bool
	params    []string
	inputs    []string
	timeout   seconds
	maxMemory byteSize
	workers   positive
}

func addCommonFlags(cmd *cobra.Command) *commonFlags {
	f := &commonFlags{timeout: seconds(time.Minute), maxMemory: defaultMemory()}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.BoolVar(&f.json, "json", false, "print one JSON object a line")
	flags.StringArrayVar(&f.params, "param", nil, "set or sweep a param: `n=5`, n=2..8 or n=1,4,9; repeatable")
	flags.StringArrayVar(&f.inputs, "input", nil, "fix an input: `x=5` or 'a=[|1, 2|]'; repeatable")
	flags.Var(&f.timeout, "timeout", "time for each program; 0 for no limit")
	flags.Var(&f.maxMemory, "max-memory", "memory for the process")
	flags.Lookup("max-memory").DefValue = "half the machine's or the container's"
	addWorkersFlag(cmd, &f.workers)
	return f
}

var defaultMemory = sync.OnceValue(func() byteSize {
	return byteSize(availableMemory(memory.TotalMemory(), memlimit.FromCgroup) / 2)
})

// availableMemory is the machine's, or the limit of a container or job if that is less.
func availableMemory(machine uint64, cgroupLimit func() (uint64, error)) uint64 {
	if limit, err := cgroupLimit(); err == nil && limit > 0 && (limit < machine || machine == 0) {
		return limit
	}
	return machine
}

func addWorkersFlag(cmd *cobra.Command, workers *positive) {
	*workers = positive(runtime.GOMAXPROCS(0))
	cmd.Flags().Var(workers, "workers", "cores to use")
	cmd.Flags().Lookup("workers").DefValue = "all"
}

// limits also tells Go's collector of the limit on memory.
func (f *commonFlags) limits() explore.Limits {
	if f.maxMemory > 0 {
		debug.SetMemoryLimit(int64(f.maxMemory) / 4 * 3)
	}
	return explore.Limits{Timeout: time.Duration(f.timeout), MaxMemory: int64(f.maxMemory)}
}

// seconds is a duration that may be written as a bare number of seconds.
type seconds time.Duration

func (s *seconds) String() string { return fmt.Sprint(time.Duration(*s).Seconds(), "s") }
func (*seconds) Type() string     { return "duration" }

func (s *seconds) Set(text string) error {
	d, err := time.ParseDuration(text)
	if err != nil {
		d, err = time.ParseDuration(text + "s")
	}
	if *s = seconds(d); err != nil || d < 0 {
		return errors.New("write a duration such as 30s, 5m or 0")
	}
	return nil
}

type byteSize int64

func (b *byteSize) String() string { return humanize.IBytes(uint64(*b)) }
func (*byteSize) Type() string     { return "size" }

func (b *byteSize) Set(text string) error {
	size, err := humanize.ParseBytes(text)
	if *b = byteSize(min(size, math.MaxInt64)); err != nil || size > 0 && size < 1e6 {
		return errors.New("write a size of at least 1MB, such as 512MiB or 4GiB")
	}
	return nil
}

type positive int

func (p *positive) String() string { return strconv.Itoa(int(*p)) }
func (*positive) Type() string     { return "N" }

func (p *positive) Set(text string) error {
	n, err := strconv.Atoi(text)
	if *p = positive(n); err != nil || n < 1 {
		return errors.New("write a whole number from 1 up")
	}
	return nil
}

// choice is a flag with a few possible values, of which the first is the default.
type choice[T ~string] struct {
	value   *T
	choices []string
}

func addChoiceFlag[T ~string](cmd *cobra.Command, value *T, name string, choices []T, usage string) {
	c := &choice[T]{value: value}
	for _, each := range choices {
		c.choices = append(c.choices, string(each))
	}
	*value = choices[0]
	cmd.Flags().Var(c, name, usage+": "+strings.Join(c.choices, ", "))
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(c.choices, cobra.ShellCompDirectiveNoFileComp)))
}

func (c *choice[T]) String() string { return string(*c.value) }
func (*choice[T]) Type() string     { return "name" }

func (c *choice[T]) Set(text string) error {
	if *c.value = T(text); !slices.Contains(c.choices, text) {
		return fmt.Errorf("choose among %s", strings.Join(c.choices, ", "))
	}
	return nil
}
