// Package script runs users' rules, which are written in Starlark, a small dialect of Python.
// A script has no files, clock or state of its own, so its text settles what it does.
package script

import (
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"sync"

	"go.starlark.net/resolve"
	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"beaconry/replay/protocol/internal/script/addressspace"
)

func init() { addressspace.Restore() }

// maxSteps ends a call that would not end. It lets a rule compare all pairs of 500 records.
const maxSteps = 5_000_000

const fileName = "script"

// A Script is compiled text. Many Threads may call its functions at once.
type Script struct {
	lines   []string
	globals starlark.StringDict
	loops   []*syntax.WhileStmt
	names   map[string]bool // that follow a dot
}

var compiled sync.Map // by text

// importMath matches the one import that means something: math is there without it.
var importMath = regexp.MustCompile(`(?m)^([ \t]*)import math[ \t]*$`)

// Compile checks a text and runs its top level.
func Compile(text string) (*Script, error) {
	if s, ok := compiled.Load(text); ok {
		return s.(*Script), nil
	}
	s := &Script{lines: strings.Split(text, "\n"), names: map[string]bool{}}
	dialect := &syntax.FileOptions{Set: true, While: true, TopLevelControl: true, GlobalReassign: true}
	file, program, err := starlark.SourceProgramOptions(dialect, fileName, importMath.ReplaceAllString(text, "${1}pass"), builtins.Has)
	if err != nil {
		return nil, s.explain(err)
	}
	syntax.Walk(file, func(n syntax.Node) bool {
		switch n := n.(type) {
		case *syntax.DotExpr:
			s.names[n.Name.Name] = true
		case *syntax.WhileStmt:
			s.loops = append(s.loops, n)
		}
		return true
	})
	if s.globals, err = program.Init(s.NewThread().limited(), builtins); err != nil {
		return nil, s.explain(err)
	}
	s.globals.Freeze()
	compiled.Store(text, s)
	return s, nil
}

// Functions lists the functions that the script defines.
func (s *Script) Functions() []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(s.globals)), func(name string) bool { return s.Function(name) == nil })
}

// Function returns a function by its name, or nil.
func (s *Script) Function(name string) *starlark.Function {
	f, _ := s.globals[name].(*starlark.Function)
	return f
}

// Mentions reports whether the text reads an attribute of that name.
func (s *Script) Mentions(attribute string) bool { return s.names[attribute] }

// Blame returns an error at the line that defines a function.
func (s *Script) Blame(f *starlark.Function, format string, args ...any) error {
	return s.at(f.Position(), f.Name()+" "+fmt.Sprintf(format, args...))
}

func (s *Script) at(p syntax.Position, message string) error {
	line := min(max(int(p.Line), 1), len(s.lines))
	return fmt.Errorf("line %d of the script, `%.100s`: %s", line, strings.TrimSpace(s.lines[line-1]), message)
}

const dialectHint = "a script is Python without import, class, try, is, **, f-strings, annotations, generators and a < b < c"

func (s *Script) explain(err error) error {
	if e, ok := errors.AsType[syntax.Error](err); ok {
		return s.at(e.Pos, e.Msg+"; "+dialectHint)
	}
	if list, ok := errors.AsType[resolve.ErrorList](err); ok {
		return s.at(list[0].Pos, list[0].Msg)
	}
	e, ok := errors.AsType[*starlark.EvalError](err)
	if !ok {
		return err
	}
	var at syntax.Position
	for _, frame := range e.CallStack {
		if frame.Pos.Filename() == fileName {
			at = frame.Pos
		}
	}
	switch {
	case strings.HasSuffix(e.Msg, "too many steps"):
		return s.at(s.loopAt(e.CallStack, at), fmt.Sprintf("it has not finished after %d steps; look for a loop that never ends", maxSteps))
	case strings.Contains(e.Msg, "frozen"):
		return s.at(at, e.Msg+"; keep what changes in me.memory")
	}
	return s.at(at, e.Msg)
}

// loopAt returns the outermost while loop that was running, or else the place at which the script was stopped.
// A loop that does nothing has no place of its own, and seems to stop at the statement before it.
func (s *Script) loopAt(stack starlark.CallStack, stopped syntax.Position) syntax.Position {
	for _, frame := range stack {
		for _, loop := range s.loops {
			if from, to := loop.Span(); frame.Pos.Filename() == fileName && from.Line-1 <= frame.Pos.Line && frame.Pos.Line <= to.Line {
				return from
			}
		}
	}
	return stopped
}

// A Thread calls the functions of a script, one at a time.
type Thread struct {
	*Script
	thread starlark.Thread
}

// NewThread returns a Thread for one replication.
func (s *Script) NewThread() *Thread { return &Thread{Script: s} }

func (t *Thread) limited() *starlark.Thread {
	t.thread.SetMaxExecutionSteps(t.thread.Steps + maxSteps)
	return &t.thread
}

// Call calls a function. An error names the script's line.
func (t *Thread) Call(f *starlark.Function, args ...starlark.Value) (starlark.Value, error) {
	result, err := starlark.Call(t.limited(), f, args, nil)
	if err != nil {
		return nil, t.explain(err)
	}
	return result, nil
}
