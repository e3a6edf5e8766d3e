// Package compat holds the tests of two promises: programs written against a
// release keep working, and what a release stored still opens and means the same.
//
// The tests build each commit in releases.txt from the git history, and ask it
// what it offers. They have the build tag peers; `make compat` runs them.
package compat
