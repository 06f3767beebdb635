package corpus

import (
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"maps"
	"os"
	"slices"
	"time"

	"github.com/musketlang/musket/explore/guard"
	"github.com/musketlang/musket/semantics/place"
	"github.com/musketlang/musket/semantics/syntax"
)

// Job is one program with one choice of params, or a file that cannot be read.
type Job struct {
	Index   int // in the whole batch, from 0
	File    string
	Program *syntax.Program
	Err     error
	// First is set on the first job of each file.
	First bool
	// addedClaims are the claims that Program may have besides those of its source.
	addedClaims string
}

// Header starts the job's JSON line.
func (j Job) Header() Header {
	if j.Err != nil {
		return ErrorHeader(j.File, j.Err)
	}
	return NewHeader(j.Program)
}

// Inputs is the programs that some paths and a sweep name. It holds only their
// names, so that a batch of any size fits.
type Inputs struct {
	files  []input
	sweep  Sweep
	count  int
	claims []syntax.Claim
	// undeclared holds the swept params that no program has. Each is an error.
	undeclared Sweep
	// paths holds every file that was read, or that a program tried to import.
	paths map[string]bool
	// inputNames holds the inputs that some program has, and sample is any program.
	inputNames map[string]bool
	sample     *syntax.Program
	fixed      syntax.Choice
}

type input struct {
	name     string
	inFolder bool
	// kept is a program that cannot, or need not, be read a second time.
	kept    *syntax.Program
	keptErr error
}

// NewInputs finds the .mkt files under the folders among paths, in order of name.
// The path "-" reads stdin. In a folder, a file with no main that another file
// imports is a library, and not a job. A sweep applies to the programs that have
// its params.
func NewInputs(paths []string, sweep Sweep, stdin io.Reader) (*Inputs, error) {
	return ReadInputs(context.Background(), paths, sweep, stdin, 0)
}

// ReadInputs is NewInputs that stops when ctx ends. A file that takes longer than
// timeout to read is a job whose Err is context.DeadlineExceeded. Zero is no limit.
func ReadInputs(ctx context.Context, paths []string, sweep Sweep, stdin io.Reader, timeout time.Duration) (*Inputs, error) {
	in := &Inputs{sweep: sweep, undeclared: slices.Clone(sweep), paths: map[string]bool{}, inputNames: map[string]bool{}}
	if err := in.list(ctx, paths); err != nil {
		return nil, err
	}
	imported, mainless := map[string]bool{}, map[string]bool{}
	for i := range in.files {
		file := &in.files[i]
		limited, cancel := guard.Within(ctx, time.Now(), timeout)
		read, err := parse(limited, file.name, stdin)
		cancel()
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		program := read.program
		for _, path := range append(read.imports, file.name) {
			in.paths[path] = true
		}
		if info, _ := os.Stat(file.name); len(in.files) <= 2 || file.name == "-" || guard.IsStop(err) || info == nil || !info.Mode().IsRegular() {
			file.kept, file.keptErr = program, err
		}
		if err != nil {
			mainless[file.name] = file.inFolder && errors.Is(err, syntax.ErrNoMain)
			in.count++
			continue
		}
		for _, source := range program.Sources[1:] {
			imported[place.Resolve(source.Name)] = true
		}
		in.sample = program
		for _, name := range program.InputNames() {
			in.inputNames[name] = true
		}
		in.count += sweep.Declared(program).Size()
		in.undeclared = slices.DeleteFunc(in.undeclared, func(axis Axis) bool { return program.Params[axis.Name] != nil })
	}
	if len(in.undeclared) > 0 && len(in.files) > 1 && len(mainless) < len(in.files) {
		return nil, fmt.Errorf("none of the programs has a param %s", in.undeclared[0].Name)
	}
	before := len(in.files)
	in.files = slices.DeleteFunc(in.files, func(file input) bool { return mainless[file.name] && imported[place.Resolve(file.name)] })
	in.count -= before - len(in.files)
	return in, nil
}

func (in *Inputs) list(ctx context.Context, paths []string) error {
	folders, err := searchFolders(ctx, paths)
	if err != nil {
		return err
	}
	for _, path := range paths {
		if folders[path] == nil {
			in.files = append(in.files, input{name: path})
			continue
		}
		for _, name := range folders[path].files {
			in.files = append(in.files, input{name: name, inFolder: true})
		}
	}
	return nil
}

// parsed is what reading a file gave. It has imports even where it has no program.
type parsed struct {
	program *syntax.Program
	imports []string
}

func parse(ctx context.Context, name string, stdin io.Reader) (parsed, error) {
	read, err := guard.Await(ctx, func(context.Context) (read parsed, err error) {
		var source *syntax.Source
		if name == "-" {
			source, err = syntax.ReadSource(name, stdin)
		} else {
			source, err = syntax.OpenSource(name)
		}
		if err == nil {
			read.program, err = syntax.ParseNoting(source, func(path string) { read.imports = append(read.imports, path) })
		}
		return read, err
	})
	if isUndecided(err) {
		err = fmt.Errorf("%s was not read: %w", name, err)
	}
	return read, err
}

// isUndecided reports whether err is no fault of the input.
func isUndecided(err error) bool { return guard.IsStop(err) || IsFault(err) }

func (file input) read(ctx context.Context) (*syntax.Program, error) {
	if file.kept != nil || file.keptErr != nil {
		return file.kept, file.keptErr
	}
	read, err := parse(ctx, file.name, nil)
	return read.program, err
}

// Paths lists the files that the jobs are read from, with their imports.
func (in *Inputs) Paths() []string { return slices.Sorted(maps.Keys(in.paths)) }

// AddClaims adds claims to every program, beside its own or its implied safe.
func (in *Inputs) AddClaims(claims ...syntax.Claim) { in.claims = append(in.claims, claims...) }

// Len is the number of jobs.
func (in *Inputs) Len() int { return in.count }

// Jobs lists the jobs in order, reading each file as it comes to it.
func (in *Inputs) Jobs() iter.Seq[Job] { return in.JobsUntil(context.Background()) }

// JobsUntil is Jobs that ends early if ctx does.
func (in *Inputs) JobsUntil(ctx context.Context) iter.Seq[Job] {
	return func(yield func(Job) bool) {
		index := 0
		for _, file := range in.files {
			program, err := file.read(ctx)
			var sweep Sweep
			if err == nil {
				sweep = in.sweep.Declared(program)
			}
			first := true
			for choice := range sweep.Choices() {
				job := Job{Index: index, File: file.name, Err: err, First: first}
				for _, axis := range in.undeclared {
					choice[axis.Name] = axis.Values[0]
				}
				if err == nil {
					job.Program, job.Err = program.For(in.fixed).WithParams(choice)
				}
				if job.Err == nil && len(in.claims) > 0 {
					job.Program, job.addedClaims = job.Program.WithClaims(in.claims...), fmt.Sprint(in.claims)
				}
				if ctx.Err() != nil || !yield(job) {
					return
				}
				index, first = index+1, false
			}
		}
	}
}
