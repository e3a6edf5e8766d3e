package ingest_test

import (
	"strings"
	"testing"
)

func TestRowsAboveARepeatedHeaderAreKept(t *testing.T) {
	fates := burstyFates(300, 0.4, 0.9, 1)
	rows := heard(fates)
	log := delimited("time,who", rows[:100]) + delimited("time,who", rows[100:])
	mustLogs(t, nil, logFile(t, "log.csv", strings.ReplaceAll(log, "time,who", "time,sender"))).want(t, "who>", fates)
}
