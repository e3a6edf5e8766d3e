//go:build peers

package compat

import (
	"go/types"
	"slices"
	"strings"
	"testing"

	"golang.org/x/exp/apidiff"
	"golang.org/x/tools/go/packages"
)

func TestReleasedGoNames(t *testing.T) {
	eachRelease(t, func(t *testing.T, release, checkout version) {
		wantBreaks(t, goBreaks(t, release.dir, checkout.dir))
	})
}

// goBreaks returns what apidiff finds incompatible between two versions of a module.
func goBreaks(t *testing.T, oldDir, newDir string) (breaks []string) {
	old, now := publicPackages(t, oldDir), publicPackages(t, newDir)
	for _, p := range old {
		i := slices.IndexFunc(now, func(q *types.Package) bool { return q.Path() == p.Path() })
		for _, name := range p.Scope().Names() {
			released := p.Scope().Lookup(name)
			if named := definedType(released); named != nil && isInternal(named.Obj().Pkg().Path()) {
				declareAs(released)
			}
			if named := definedType(released); named != nil && i >= 0 && named.Obj().Pkg() == p && named.Obj().Name() == name {
				declareAs(now[i].Scope().Lookup(name))
			}
		}
	}
	for _, c := range apidiff.ModuleChanges(&apidiff.Module{Packages: old}, &apidiff.Module{Packages: now}).Changes {
		if !c.Compatible {
			breaks = append(breaks, c.Message)
		}
	}
	return breaks
}

// declareAs makes the type that an alias stands for count as declared under the alias's name.
// Apidiff knows a type of another package only by its path and name. Without this it would
// take every moved type for a break, and would not look at its fields and methods.
func declareAs(alias types.Object) {
	if named := definedType(alias); named != nil && named.Obj().Pkg() != alias.Pkg() {
		*named.Obj() = *types.NewTypeName(alias.Pos(), alias.Pkg(), alias.Name(), named.Origin())
	}
}

// definedType returns the type that an exported name stands for, or nil if it names none.
func definedType(o types.Object) *types.Named {
	if name, ok := o.(*types.TypeName); ok && name.Exported() {
		if named, ok := types.Unalias(name.Type()).(*types.Named); ok && named.Obj().Pkg() != nil {
			return named
		}
	}
	return nil
}

func isInternal(path string) bool { return slices.Contains(strings.Split(path, "/"), "internal") }

func publicPackages(t *testing.T, dir string) (public []*types.Package) {
	all, err := packages.Load(&packages.Config{Context: t.Context(), Dir: dir, Mode: packages.NeedName | packages.NeedTypes, BuildFlags: []string{"-trimpath"}}, "./...")
	must(t, err)
	for _, p := range all {
		if len(p.Errors) > 0 {
			t.Fatal(p.Errors)
		}
		if p.Name != "main" && !isInternal(p.PkgPath) {
			public = append(public, p.Types)
		}
	}
	if public == nil {
		t.Fatalf("%s has no public package", dir)
	}
	return public
}

func TestGoBreaksAreFound(t *testing.T) {
	const (
		model   = "type Model struct{ Order int }\nfunc (m *Model) Save(string) error { return nil }\n"
		fit     = "func Fit() *Model { return nil }\n"
		moved   = "import \"m/internal/b\"\ntype Model = b.Chain\n"
		chain   = "type Chain struct{ Order int }\n"
		save    = "func (m *Chain) Save(string) error { return nil }\n"
		outside = "package c\nimport \"m/a\"\nfunc Use(*a.Model) {}\n"
	)
	module := func(a, b string) string {
		return folderOf(t, "go.mod", "module m\ngo 1.26\n", "a/a.go", "package a\n"+a, "internal/b/b.go", "package b\n"+b, "c/c.go", outside)
	}
	release := module(model+fit, "")
	wantBreaks(t, goBreaks(t, release, module(moved+fit, chain+save)))
	wantBreaks(t, goBreaks(t, release, module(model, "")), "Fit: removed")
	wantBreaks(t, goBreaks(t, release, module(model+"func Fit(int) *Model { return nil }", "")), "Fit: changed")
	wantBreaks(t, goBreaks(t, release, module(moved+fit, "type Chain struct{}")), "Order: removed", "Save: removed")
	wantBreaks(t, goBreaks(t, module(moved+fit, chain+save), module(moved+fit, chain)), "Save: removed")
}
