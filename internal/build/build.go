// Package build identifies the running program.
package build

// Version is the program's version. The Makefile sets it from git.
var Version = "devel"
