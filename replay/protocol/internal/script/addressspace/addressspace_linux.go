package addressspace

import (
	"io"
	"log"
	"syscall"
)

func init() {
	var limit syscall.Rlimit
	if syscall.Getrlimit(syscall.RLIMIT_AS, &limit) != nil || int64(limit.Cur) < 0 { // unlimited
		return
	}
	output := log.Writer()
	log.SetOutput(io.Discard)
	_ = syscall.Setrlimit(syscall.RLIMIT_AS, &syscall.Rlimit{Cur: min(limit.Cur, 4<<30), Max: limit.Max}) // if it fails, Starlark has its way
	Restore = func() {
		log.SetOutput(output)
		_ = syscall.Setrlimit(syscall.RLIMIT_AS, &limit) // a process may always go back up to its hard limit
	}
}
