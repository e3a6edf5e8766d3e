package slurm

import "testing"

func TestArrayLimit(t *testing.T) {
	for config, want := range map[string]int{
		"":                            1001,
		"MaxArraySize            = 0": 0,
		"MaxArraySize = 100001\nMaxJobCount = 10\nSchedulerParameters = bf_window=60,max_array_tasks=1000": 1000,
	} {
		if got := arrayLimit(config); got != want {
			t.Errorf("%q gives %d, want %d", config, got, want)
		}
	}
}

func TestParseQueue(t *testing.T) {
	got := parseQueue("COMPLETED None\nSUSPENDED None\nCOMPLETING None\nTIMEOUT TimeLimit\nPENDING PartitionTimeLimit\nPENDING Dependency\n")
	if want := (Queue{4, "PartitionTimeLimit"}); got != want {
		t.Errorf("got %v, want %v", got, want)
	}
}
