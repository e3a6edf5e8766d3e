package table

import (
	"bufio"
	"fmt"
	"strconv"
	"strings"
)

var latexEscaper = strings.NewReplacer(`\`, `\textbackslash{}`, "&", `\&`, "%", `\%`, "$", `\$`, "#", `\#`, "_", `\_`,
	"{", `\{`, "}", `\}`, "~", `\textasciitilde{}`, "^", `\textasciicircum{}`, "<", `\textless{}`, ">", `\textgreater{}`,
	"|", `\textbar{}`, "[", "{[}", "]", "{]}", "*", "{*}", "\n", " ", "\r", " ")

// latexUnits turns the ending of a column's name into a unit. Longer endings come first.
var latexUnits = [][2]string{{"_per_m", "1/m"}, {"_mps2", "m/s$^2$"}, {"_mps", "m/s"}, {"_bytes", "B"}, {"_bps", "bit/s"},
	{"_dbm", "dBm"}, {"_deg", "deg"}, {"_db", "dB"}, {"_hz", "Hz"}, {"_m", "m"}, {"_s", "s"}}

func latexHeading(name string) string {
	unit := ""
	for _, u := range latexUnits {
		if stem, ok := strings.CutSuffix(name, u[0]); ok {
			name, unit = stem, " ("+u[1]+")"
			break
		}
	}
	return latexEscaper.Replace(strings.ReplaceAll(name, "_", " ")) + unit
}

func latexCell(cell any, digits int) string {
	switch v := cell.(type) {
	case nil:
		return "--"
	case float64:
		mantissa, exponent, scientific := strings.Cut(rounded(v, digits), "e")
		if power, err := strconv.Atoi(exponent); scientific && err == nil {
			return fmt.Sprintf(`$%s\times10^{%d}$`, mantissa, power)
		}
		return "$" + mantissa + "$"
	}
	return latexEscaper.Replace(fmt.Sprint(cell))
}

func renderLaTeX(w *bufio.Writer, meta Meta, columns []Column, rows Rows) error {
	folded := fold(columns)
	cells, alignment := make([]string, len(folded)), ""
	for i, s := range folded {
		cells[i] = latexHeading(s.Name)
		alignment += map[bool]string{true: "l", false: "r"}[s.Type == String]
	}
	fmt.Fprintln(w, `% Needs \usepackage{booktabs}. Brackets hold 95% confidence intervals.`)
	for _, note := range meta.remarks() {
		fmt.Fprintln(w, "%", latexEscaper.Replace(note))
	}
	fmt.Fprintf(w, "\\begin{tabular}{%s}\n\\toprule\n%s \\\\\n\\midrule\n", alignment, strings.Join(cells, " & "))
	err := eachRow(rows, func(row []any) error {
		for i, s := range folded {
			cells[i] = s.cell(row, latexCell)
		}
		_, err := fmt.Fprintf(w, "%s \\\\\n", strings.Join(cells, " & "))
		return err
	})
	fmt.Fprintln(w, `\bottomrule`)
	if meta.Synthetic {
		fmt.Fprintf(w, "\\multicolumn{%d}{l}{\\footnotesize Made from synthetic data.} \\\\\n", len(folded))
	}
	fmt.Fprintln(w, `\end{tabular}`)
	return err
}
