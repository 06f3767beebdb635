package corpus

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"iter"
	"os"
	"path/filepath"
	"slices"
	"strings"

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
	files []input
	sweep Sweep
	count int
	// undeclared holds the swept params that no program has. Each is an error.
	undeclared Sweep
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
	in := &Inputs{sweep: sweep, undeclared: slices.Clone(sweep)}
	for _, path := range paths {
		if err := in.add(path, stdin); err != nil {
			return nil, err
		}
	}
	imported, mainless := map[string]bool{}, map[string]bool{}
	for i := range in.files {
		file := &in.files[i]
		program, err := file.read()
		if info, _ := os.Stat(file.name); len(in.files) <= 2 || info == nil || !info.Mode().IsRegular() {
			file.kept, file.keptErr = program, err
		}
		if err != nil {
			mainless[file.name] = file.inFolder && errors.Is(err, syntax.ErrNoMain)
			in.count++
			continue
		}
		for _, source := range program.Sources[1:] {
			imported[absolute(source.Name)] = true
		}
		in.count += sweep.Declared(program).Size()
		in.undeclared = slices.DeleteFunc(in.undeclared, func(axis Axis) bool { return program.Params[axis.Name] != nil })
	}
	if len(in.undeclared) > 0 && len(in.files) > 1 && len(mainless) < len(in.files) {
		return nil, fmt.Errorf("none of the programs has a param %s", in.undeclared[0].Name)
	}
	before := len(in.files)
	in.files = slices.DeleteFunc(in.files, func(file input) bool { return mainless[file.name] && imported[absolute(file.name)] })
	in.count -= before - len(in.files)
	return in, nil
}

func absolute(path string) string {
	if full, err := filepath.Abs(path); err == nil {
		return full
	}
	return path
}

func (in *Inputs) add(path string, stdin io.Reader) error {
	if path == "-" {
		file := input{name: path}
		var source *syntax.Source
		if source, file.keptErr = syntax.ReadSource(path, stdin); file.keptErr == nil {
			file.kept, file.keptErr = syntax.ParseSource(source)
		}
		in.files = append(in.files, file)
		return nil
	}
	if info, _ := os.Stat(path); info == nil || !info.IsDir() {
		in.files = append(in.files, input{name: path})
		return nil
	}
	before := len(in.files)
	// The separator makes the walk follow a link to a folder that was named itself.
	err := filepath.WalkDir(path+string(filepath.Separator), func(name string, entry fs.DirEntry, unreadable error) error {
		hidden := entry != nil && strings.HasPrefix(entry.Name(), ".") && filepath.Clean(name) != filepath.Clean(path)
		switch {
		case hidden && entry.IsDir():
			return filepath.SkipDir
		case unreadable != nil, !hidden && !entry.IsDir() && strings.EqualFold(filepath.Ext(name), ".mkt"):
			in.files = append(in.files, input{name: name, inFolder: true})
		}
		return nil
	})
	if err == nil && len(in.files) == before {
		return fmt.Errorf("%s: the folder holds no .mkt file", path)
	}
	return err
}

func (file input) read() (*syntax.Program, error) {
	if file.kept != nil || file.keptErr != nil {
		return file.kept, file.keptErr
	}
	return syntax.ParseFile(file.name)
}

// Len is the number of jobs.
func (in *Inputs) Len() int { return in.count }

// Jobs lists the jobs in order, reading each file as it comes to it.
func (in *Inputs) Jobs() iter.Seq[Job] {
	return func(yield func(Job) bool) {
		index := 0
		for _, file := range in.files {
			program, err := file.read()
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
					job.Program, job.Err = program.WithParams(choice)
				}
				if !yield(job) {
					return
				}
				index, first = index+1, false
			}
		}
	}
}
