//go:build peers

package ingest_test

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

func TestLogsOfNS3GiveItsOwnCounts(t *testing.T) {
	dir := t.TempDir()
	program := filepath.Join(dir, "drive")
	build := exec.CommandContext(t.Context(), "g++", "-std=c++17", "-o", program, "testdata/ns3/drive.cc",
		"-lns3-wave", "-lns3-wifi", "-lns3-propagation", "-lns3-mobility", "-lns3-network", "-lns3-core")
	if out, err := build.CombinedOutput(); err != nil {
		t.Fatalf("needs g++ and ns-3: %v\n%s", err, out)
	}
	run := exec.CommandContext(t.Context(), program)
	run.Dir = dir
	out, err := run.CombinedOutput()
	var sent, received int
	if _, scanErr := fmt.Sscan(string(out), &sent, &received); err != nil || scanErr != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	offered := 3 * sent
	if t.Logf("ns-3 counted %d of %d", received, offered); received < offered/5 || received > offered*9/10 {
		t.Fatal("the channel has to lose some frames and deliver some")
	}
	for _, files := range []string{"shared.tr", "device-*.tr", "plain-*.pcap", "radiotap-*.pcap"} {
		paths, _ := filepath.Glob(filepath.Join(dir, files))
		if got := mustLogs(t, nil, paths...); got.Received != received || got.Slots != offered || got.Period != 100*time.Millisecond || len(got.Warnings) > 0 {
			t.Errorf("%s:\n%v%q", files, got, got.Warnings)
		}
	}
	// One node's file alone lacks the others' transmissions, and so only the losses at the two ends.
	all := mustLogs(t, nil, filepath.Join(dir, "shared.tr"))
	for _, file := range []string{"device-1-0.tr", "plain-1-0.pcap", "radiotap-1-0.pcap"} {
		got := mustLogs(t, nil, filepath.Join(dir, file))
		for _, sender := range []string{"00:00:00:00:00:01", "00:00:00:00:00:03"} {
			got.want(t, sender+">", strings.Trim(all.fates[sender+">node 1"], "0"))
		}
		if got.Links != 2 {
			t.Errorf("%s:\n%v", file, got)
		}
	}
}
