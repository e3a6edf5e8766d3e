package table

import (
	"encoding/json"
	"io"
	"math"
	"slices"
	"time"

	"github.com/parquet-go/parquet-go"
)

// rowGroupRows caps a row group, which a writer holds in memory.
const rowGroupRows = 1 << 18

// A Contact is a stretch of one link in which the fate of every beacon is known.
type Contact struct {
	Recording, Sender, Receiver string
	Stream                      string // "" if the sender has only one
}

// A Burst is one row of a log: beacons received in a row, and those lost after
// them. A row has none received if a contact, or a class within it, starts with losses.
// A row with Cut above 0 has neither: it stands for beacons of a silence that was cut away.
type Burst struct {
	Contact        Contact
	Number         int           // of the contact, from 0; its rows stand together, in order of time
	Time           time.Duration // of the first beacon, on the log's clock
	Received, Lost int
	Hop            int      // 0 if unknown
	Distance       float64  // m; NaN if unknown
	Labels         []string // one for each label column; "" if unknown

	RSSI float64 // dBm, of each of the receptions; 0 if unknown
	// Travelled is the metres that both ends had moved in sum since the link began, at the first beacon; 0 if unknown.
	Travelled float64
	// Cut counts beacons of a silence that was cut away, at their likeliest distance and class.
	// Such rows carry the Number of the contact that they follow, or precede if they open the link.
	Cut int
	// Irregular says that the link is not periodic. The row then has at most one reception, and Time is its stamp.
	Irregular bool
}

// LogDetail is the Meta.Detail of a log.
type LogDetail struct {
	Period time.Duration `json:"period_ns"`
}

// logColumns are the columns of every log. Its label columns follow them.
// Format version 1 has those before logRSSI.
var logColumns = []Column{
	{"recording", String}, {"sender", String}, {"receiver", String}, {"stream", String}, {"contact", Int},
	{"time_s", Float}, {"received", Int}, {"lost", Int}, {"hop", Int}, {"distance_m", Float},
	{"rssi_dbm", Float}, {"travelled_m", Float}, {"cut", Int}, {"irregular", Bool},
}

// Positions in logColumns.
const (
	logContact = 4 + iota
	logTime
	logReceived
	logLost
	logHop
	logDistance
	logRSSI
	logTravelled
	logCut
	logIrregular
	logLabels
)

// fixedLogColumns returns the columns that stand before some labels. A label keeps
// its name, so a column of format version 2 that has the same one gets underscores appended.
func fixedLogColumns(version int, labels []string) []Column {
	if version < 2 {
		return logColumns[:logRSSI]
	}
	columns := slices.Clone(logColumns)
	for i := logRSSI; i < logLabels; i++ {
		for slices.Contains(labels, columns[i].Name) {
			columns[i].Name += "_"
		}
	}
	return columns
}

// logBatch is the number of rows that go to and from the encoder at a time.
const logBatch = 1 << 11

// IsLogColumn reports whether every log has a column of this name, so that no label can.
func IsLogColumn(name string) bool {
	return slices.ContainsFunc(logColumns[:logRSSI], func(c Column) bool { return c.Name == name })
}

// A LogWriter writes a log column by column, several times faster than Table.Encode.
type LogWriter struct {
	w       *parquet.GenericWriter[any]
	columns [][]parquet.Value
	grouped int // rows in the open row group
}

// NewLogWriter starts a log with the label columns given.
func NewLogWriter(out io.Writer, labels []string) (*LogWriter, error) {
	columns := fixedLogColumns(versions[KindLog], labels)
	for _, name := range labels {
		columns = append(columns, Column{name, String})
	}
	schema, err := schemaOf(columns)
	if err != nil {
		return nil, err
	}
	w := parquet.NewGenericWriter[any](out, schema, parquet.Compression(&parquet.Snappy))
	return &LogWriter{w: w, columns: make([][]parquet.Value, len(columns))}, nil
}

// Write adds a row.
func (w *LogWriter) Write(b *Burst) error {
	for i, s := range [...]string{b.Contact.Recording, b.Contact.Sender, b.Contact.Receiver, b.Contact.Stream} {
		w.putString(i, s)
	}
	w.put(logContact, parquet.Int64Value(int64(b.Number)), true)
	w.put(logTime, parquet.DoubleValue(b.Time.Seconds()), true)
	w.put(logReceived, parquet.Int64Value(int64(b.Received)), true)
	w.put(logLost, parquet.Int64Value(int64(b.Lost)), true)
	w.put(logHop, parquet.Int64Value(int64(b.Hop)), b.Hop > 0)
	w.put(logDistance, parquet.DoubleValue(b.Distance), !math.IsNaN(b.Distance))
	w.put(logRSSI, parquet.DoubleValue(b.RSSI), b.RSSI != 0)
	w.put(logTravelled, parquet.DoubleValue(b.Travelled), b.Travelled != 0)
	w.put(logCut, parquet.Int64Value(int64(b.Cut)), true)
	w.put(logIrregular, parquet.BooleanValue(b.Irregular), true)
	for i, s := range b.Labels {
		w.putString(logLabels+i, s)
	}
	if len(w.columns[0]) < logBatch {
		return nil
	}
	return w.flush()
}

func (w *LogWriter) put(column int, v parquet.Value, known bool) {
	if known {
		v = v.Level(0, 1, column)
	} else {
		v = parquet.NullValue().Level(0, 0, column)
	}
	w.columns[column] = append(w.columns[column], v)
}

// putString reuses the value above if it is the same, which saves a copy of the text.
func (w *LogWriter) putString(column int, s string) {
	values := w.columns[column]
	if n := len(values); n > 0 && string(values[n-1].ByteArray()) == s {
		w.columns[column] = append(values, values[n-1])
		return
	}
	w.put(column, parquet.ByteArrayValue([]byte(s)), s != "")
}

func (w *LogWriter) flush() error {
	w.grouped += len(w.columns[0])
	for i, c := range w.w.ColumnWriters() {
		if _, err := c.WriteRowValues(w.columns[i]); err != nil {
			return err
		}
		w.columns[i] = w.columns[i][:0]
	}
	if w.grouped < rowGroupRows {
		return nil
	}
	w.grouped = 0
	return w.w.Flush()
}

// Close ends the log.
func (w *LogWriter) Close(meta Meta, detail LogDetail) (err error) {
	if meta.Detail, err = json.Marshal(detail); err != nil {
		return err
	}
	text, err := meta.encode(KindLog)
	if err == nil && len(w.columns[0]) > 0 {
		err = w.flush()
	}
	if err != nil {
		return err
	}
	w.w.SetKeyValueMetadata(metaKey, text)
	return w.w.Close()
}
