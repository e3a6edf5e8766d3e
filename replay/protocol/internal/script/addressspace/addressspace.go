// Package addressspace keeps Starlark from taking memory under `ulimit -v`.
//
// Starlark reserves 4 GiB of addresses when the program starts, to speed up integers, and logs a line
// if it cannot. Under a limit, that would leave a replay 4 GiB less. This package lowers the limit and
// silences the log until Starlark has started. Go starts it first, because its path sorts before
// Starlark's and it imports nothing that Starlark does not.
package addressspace

// Restore puts the limit and the log back. The package that imports Starlark calls it from init.
var Restore = func() {}
