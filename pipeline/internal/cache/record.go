package cache

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"time"

	"beaconry/pipeline/internal/digest"
	"beaconry/pipeline/internal/wire"
	"beaconry/replay"
)

// An ID names one replication of one run.
type ID struct {
	Key         digest.Key
	Replication int
}

// A record is the magic, a checksum of all that follows, the length of the
// whole, the ID, the time that the replication took, and its encoded result.
const (
	magic = "BCR\x01"

	checksumAt    = len(magic)
	lengthAt      = checksumAt + 4
	keyAt         = lengthAt + 8
	replicationAt = keyAt + len(digest.Key{})
	costAt        = replicationAt + 4
	resultAt      = costAt + 8
)

var (
	castagnoli = crc32.MakeTable(crc32.Castagnoli)
	le         = binary.LittleEndian
)

type record []byte

// newRecord builds a record in buffer's memory.
func newRecord(buffer []byte, id ID, cost time.Duration, result replay.Result) (record, error) {
	e := append(wire.Encoder(buffer[:0]), make([]byte, resultAt)...)
	if err := encode(&e, result); err != nil {
		return nil, err
	}
	copy(e, magic)
	le.PutUint64(e[lengthAt:], uint64(len(e)))
	copy(e[keyAt:], id.Key[:])
	le.PutUint32(e[replicationAt:], uint32(id.Replication))
	le.PutUint64(e[costAt:], uint64(cost))
	le.PutUint32(e[checksumAt:], crc32.Checksum(e[lengthAt:], castagnoli))
	return record(e), nil
}

// firstRecord returns the record at the start of data, or nil if there is no sound one.
func firstRecord(data []byte) record {
	if len(data) < resultAt || string(data[:checksumAt]) != magic {
		return nil
	}
	length := le.Uint64(data[lengthAt:])
	if length < uint64(resultAt) || length > uint64(len(data)) ||
		crc32.Checksum(data[lengthAt:length], castagnoli) != le.Uint32(data[checksumAt:]) {
		return nil
	}
	return data[:length]
}

// eachRecord calls f for the sound records of a journal, and reports whether there was nothing else.
func eachRecord(data []byte, f func(r record, offset int)) (sound bool) {
	sound = true
	for offset := 0; offset < len(data); {
		if r := firstRecord(data[offset:]); r != nil {
			f(r, offset)
			offset += len(r)
			continue
		}
		sound = false
		next := bytes.Index(data[offset+1:], []byte(magic))
		if next < 0 {
			break
		}
		offset += 1 + next
	}
	return sound
}

func (r record) id() ID {
	return ID{digest.Key(r[keyAt:replicationAt]), int(le.Uint32(r[replicationAt:]))}
}

func (r record) cost() time.Duration { return time.Duration(le.Uint64(r[costAt:])) }

func (r record) result(ages *[]float64) replay.Result {
	return decode(new(wire.Decoder(r[resultAt:])), ages)
}
