package text

import (
	"bytes"
	"regexp"
)

// A kind is a format that is known by its first bytes, and not read.
type kind struct {
	start        *regexp.Regexp // of the bytes, each taken as one character
	name, remedy string         // the name may refer to a group of start, as ${1}
}

func starting(pattern string) *regexp.Regexp { return regexp.MustCompile(`(?s)^(?:` + pattern + `)`) }

const (
	unpackFirst = "unpack it first, since only gzip and zstd can be read as they are"
	exportCSV   = "export its table as CSV"
)

// unreadKinds are of no use to any reader, so Open refuses them.
var unreadKinds = []kind{
	{starting(`version https://git-lfs\.github\.com/spec/`), "a Git LFS pointer, not the data", "fetch the data with 'git lfs pull'"},
	{starting(`(?:/annex/objects/|(?:\.\./)*\.git/annex/objects/)`), "a git-annex pointer, not the data", "fetch the data with 'git annex get'"},
	{starting(`PK\x03\x04.*(?:xl/workbook|xl/worksheets|xl/_rels|opendocument\.spreadsheet)`), "an Excel or OpenDocument workbook", "save the sheet as CSV"},
	{starting(`PK\x03\x04.{26}\w+\.npy`), "a NumPy archive", exportCSV},
	{starting(`PK\x03\x04`), "a zip archive or a workbook", "unpack it, or save the sheet as CSV"},
	{starting(`\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1`), "an Excel workbook or another Office file", "save the sheet as CSV"},
	{starting(`\xfd7zXZ\x00`), "packed with xz", unpackFirst},
	{starting(`BZh\d1AY&SY`), "packed with bzip2", unpackFirst},
	{starting(`\x04\x22\x4d\x18`), "packed with LZ4", unpackFirst},
	{starting(`7z\xbc\xaf`), "a 7z archive", unpackFirst},
	{starting(`Rar!\x1a\x07`), "a RAR archive", unpackFirst},
	{starting(`.{257}ustar(?:\x00|  \x00)`), "a tar archive", "unpack it, and give the files that it holds"},
	{starting(`#ROSBAG V`), "a ROS bag", "export the topic as CSV, as 'rostopic echo -b FILE -p TOPIC' does"},
	{starting(`\x89MCAP`), "an MCAP recording, as ROS 2 writes it", "export the topic as CSV or JSON"},
	{starting(`SQLite format 3\x00`), "an SQLite database", "export the table as CSV, as 'sqlite3 -csv -header FILE \"select * from TABLE\"' does"},
	{starting(`MATLAB \d\.\d MAT-file`), "a MATLAB MAT file", "export its table as CSV with writetable"},
	{starting(`\x89HDF\r\n`), "an HDF5 file", exportCSV},
	{starting(`\x93NUMPY`), "a NumPy array", exportCSV},
	{starting(`\x80[\x04\x05]\x95.{5}\x00{3}`), "a Python pickle", exportCSV},
	{starting(`ARROW1\x00\x00`), "an Arrow or Feather file", "save it as Parquet or CSV"},
	{starting(`%PDF-\d`), "a PDF document", "give the data itself"},
	{starting(`\x89PNG\r\n|\xff\xd8\xff[\xe0-\xef]`), "an image", "give the data itself"},
}

// otherKinds are what some readers take and others do not.
var otherKinds = []kind{
	{starting(`\x0a\x0d\x0d\x0a|\xd4\xc3\xb2\xa1|\xa1\xb2\xc3\xd4|\x4d\x3c\xb2\xa1|\xa1\xb2\x3c\x4d`), "a packet capture", "give it to 'beaconry ingest log' or 'beaconry fit'"},
	{starting(`\s*(?i:<!DOCTYPE html|<html)`), "a web page, not the data", "download the raw file"},
	{starting(`\s*(?:<[?!].*?>\s*)*<([A-Za-z_][\w:.-]*)(?:\s+[\w:.-]+\s*=|\s*/>|>.*(?:</|/>))`), "XML with the root <${1}>, which cannot be read here", exportCSV},
	{starting(`version [23]\nrun \S+\n`), "an OMNeT++ result file", "export one row for each event as CSV"},
	{starting(`\s*(?:(?:\[\s*)?\{\s*"|\[\s*\[)`), "JSON, which cannot be read here", exportCSV},
	{starting(`\$G[PNLA][A-Z]{3},`), "NMEA sentences", "convert them to GPX or CSV, as gpsbabel does"},
}

// Foreign returns an error that names the file's format, if it is plainly not delimited text.
// A reader calls it when none of its own formats fits.
func (f *File) Foreign() error {
	head := f.Head()
	for _, content := range [][]byte{f.peeked, head} {
		if err := f.refuse(otherKinds, content); err != nil {
			return err
		}
	}
	if bytes.Count(head, []byte{0}) > len(f.peeked)/20 {
		return f.Errorf(0, "binary, and in no known format; %s", exportCSV)
	}
	return nil
}

func (f *File) refuse(kinds []kind, content []byte) error {
	const examined = 4096
	var start []rune
	for _, b := range content[:min(len(content), examined)] {
		start = append(start, rune(b))
	}
	s := string(start)
	for _, k := range kinds {
		if match := k.start.FindStringSubmatchIndex(s); match != nil {
			return f.Errorf(0, "%s; %s", k.start.ExpandString(nil, k.name, s, match), k.remedy)
		}
	}
	return nil
}
