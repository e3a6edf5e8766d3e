//go:build linux

package main

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strconv"
)

func (b *bench) ingest() {
	b.highway()
	ours := func(cores int) func() cost {
		return func() cost { return measure(b.beaconry(cores, "ingest", "trace", "large.xml", "-o", "large.parquet")) }
	}
	costs := inTurn(10, func() cost { return measure(b.command("xmllint", "--stream", "--noout", "large.xml")) }, ours(1), ours(2))
	xmllint := costs[0]
	xml2csv := measure(b.command("python3", filepath.Join(os.Getenv("SUMO_HOME"), "tools/xml/xml2csv.py"), "large.xml", "-o", "large.csv"))
	check(os.Remove(b.path("large.csv")))

	header("The 185 MB FCD file", "CPU s", "wall s", "peak MiB", "CPU against xmllint", "times faster than xml2csv")
	report := func(name string, c cost) { row(name, c.cpu, c.wall, c.mib, c.cpu/xmllint.cpu, xml2csv.cpu/c.cpu) }
	report("xmllint --stream --noout", xmllint)
	report("xml2csv.py", xml2csv)
	report("ingest trace, one core", costs[1])
	report("ingest trace, two cores", costs[2])

	long := b.beaconry(2, "ingest", "trace", "-", "-o", "long.parquet")
	reader, writer := io.Pipe()
	long.Stdin = reader
	go func() { writer.CloseWithError(repeatTrace(writer, b.path("large.xml"), 10, 470)) }()
	c := measure(long)
	row("ten times as long, from a pipe", c.cpu, c.wall, c.mib, "", "")
	check(os.Remove(b.path("long.parquet")))
}

// repeatTrace writes the steps of an FCD file several times, each copy so many seconds after the last.
func repeatTrace(w io.Writer, path string, copies int, seconds float64) error {
	out := bufio.NewWriterSize(w, 1<<20)
	fmt.Fprintln(out, "<fcd-export>")
	for i := range copies {
		f, err := os.Open(path)
		if err != nil {
			return err
		}
		lines := bufio.NewScanner(f)
		for lines.Scan() {
			line := bytes.TrimSpace(lines.Bytes())
			if rest, ok := bytes.CutPrefix(line, []byte(`<timestep time="`)); ok {
				number, end, _ := bytes.Cut(rest, []byte(`"`))
				t, err := strconv.ParseFloat(string(number), 64)
				check(err)
				fmt.Fprintf(out, "<timestep time=\"%.2f\"%s\n", t+float64(i)*seconds, end)
			} else if bytes.HasPrefix(line, []byte("<vehicle ")) || bytes.HasPrefix(line, []byte("</timestep")) {
				fmt.Fprintf(out, "%s\n", line)
			}
		}
		check(lines.Err())
		check(f.Close())
	}
	fmt.Fprintln(out, "</fcd-export>")
	return out.Flush()
}
