package ingest_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/gopacket/gopacket/layers"

	"beaconry/ingest/internal/beacon"
	"beaconry/ingest/internal/capture"
	"beaconry/internal/text"
)

const fuzzFates = "1101110001111011111011"

// FuzzLogs changes whole files of each format.
func FuzzLogs(f *testing.F) {
	rows := heard(fuzzFates)
	for _, write := range inEveryFormat(f, rows) {
		f.Add([]byte(write()))
	}
	for _, seed := range []string{
		"time,sender,receiver,seq,hop,distance,received,direction\n0,a,b,1,1,5,1,tx\n0.1,a,b,2,1,5,0,rx\n0.2,a,b,3,1,5,1,rx\n",
		"rxTime_s;obuID;Protocol;tx_seq_num;latitude;longitude;tx.lat;tx.lon;RSSI [dBm];spare\n" + cellsLike("T;a;CAM;N;45;7;450010000;7;-80", rows),
		`{"about": {"run": 1}, "rows": [` + cellsLike(`{"t": T, "bsm": {"id": "a\n", "msgCnt": N}, "p": [{}]},`, rows) + "{}]}",
		cellsLike("{\n\"time\": T\n}", rows),
		"r 1 ns3::WifiMacHeader (QOSDATA DA(RA)=ff:ff:ff:ff:ff:ff, SA(TA)=00:00:00:00:00:01, SeqNumber=0)\n",
		"<?xml version='1.0'?><log a='1'/>",
		parquetLog(f, fuzzFates),
	} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, content []byte) {
		if got, err := tryLogs(t, nil, logFile(t, "log", string(content))); err == nil && (got.Received < 1 || got.Received > got.Slots || got.Period <= 0) {
			t.Errorf("%v", got)
		}
	})
}

// FuzzLogFrames changes two frames in a sound capture, and so reaches the headers and messages within.
// It leaves out the search for losses, which would take nearly all of the time.
func FuzzLogFrames(f *testing.F) {
	for _, c := range carriers() {
		f.Add(uint16(c.link), uint8(255), c.frame(0), c.frame(1))
	}
	common := geoNetPacket(1, 2001, -1, false)[4:]
	f.Add(uint16(1), uint8(90), ethernet(1, slices.Concat([]byte("\x12\x00\x05\x01\x02\x01h\x01\x28"), common)), ethernet(3, geoNetPacket(2, 2002, 1, true)))
	f.Add(uint16(157), uint8(90), append(make([]byte, 16), ethernet(1, slices.Concat([]byte("\x12\x00\x05\x01\x01\x01\x01h\x2a\x01\x28"), common))...), []byte{})
	f.Fuzz(func(t *testing.T, link uint16, snap uint8, first, second []byte) {
		packets := []packet{{0, first}, {0.05, second}, {0.1, first}, {0.15, second}, {0.3, first}}
		file, err := text.New(t.Context(), "log", strings.NewReader(snappedCapture(t, false, layers.LinkType(link), packets, int(snap))), text.Options{})
		if err != nil {
			t.Skip(err) // the bytes happen to look like another format
		}
		added := 0
		in := &beacon.Input{File: file, Add: func(b *beacon.Record) {
			if added++; len(b.Sender) == 0 || b.RSSI > 0 || b.Counter >= 1<<16 {
				t.Errorf("%+v", b)
			}
		}}
		if err := capture.Format.Read(in); err == nil && added+in.Skipped+in.Garbage != len(packets) {
			t.Errorf("%d packets were added, %d skipped and %d discarded", added, in.Skipped, in.Garbage)
		}
	})
}
