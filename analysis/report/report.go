// Package report turns stored tables into one self-contained page and into
// figures for papers. It computes no metric; equal tables give equal bytes.
package report

import (
	"context"
	"fmt"
	"io"
	"path/filepath"
	"runtime"
	"strings"

	"golang.org/x/sync/errgroup"

	"beaconry/internal/atomicfile"
	"beaconry/table"
)

// Write adds report.html and figures/ to a results folder.
func Write(ctx context.Context, dir string) error {
	r, err := open(ctx, dir)
	if err != nil {
		return err
	}
	p, err := r.page(ctx, mostPlotted)
	if err != nil {
		return err
	}
	return p.save(ctx, filepath.Join(dir, "report.html"), "figures")
}

func open(ctx context.Context, dir string) (*results, error) {
	manifest, err := table.ReadManifest(dir)
	if err != nil {
		return nil, err
	}
	r := newResults(dir, manifest)
	return r, r.loadSummaries(ctx)
}

// save writes the page, and its figures into a folder beside it.
func (p *page) save(ctx context.Context, path, folder string) error {
	figures := p.figures()
	if err := render(ctx, figures); err != nil {
		return err
	}
	names := fileNames{}
	for _, f := range figures {
		f.File = folder + "/" + names.take(f.owner, f.name)
		for extension, data := range map[string][]byte{".svg": f.svg, ".pdf": f.pdf, ".geojson": f.GeoJSON} {
			if data == nil {
				continue
			}
			err := atomicfile.Write(filepath.Join(filepath.Dir(path), f.File+extension), func(w io.Writer) error {
				_, err := w.Write(data)
				return err
			})
			if err != nil {
				return err
			}
		}
	}
	for _, s := range p.Sections {
		for _, play := range s.Playbacks {
			play.File = folder + "/" + names.take(play.owner, "playback") + ".html"
			if err := atomicfile.Write(filepath.Join(filepath.Dir(path), play.File), play.write); err != nil {
				return err
			}
		}
	}
	if err := atomicfile.Write(filepath.Join(filepath.Dir(path), folder, answersFile), p.writeAnswers); err != nil {
		return err
	}
	return atomicfile.Write(path, p.write)
}

// WriteFit writes a page on one fit, from the model's description and the tables of the fit.
// The figures of NAME.html go into NAME-figures.
func WriteFit(ctx context.Context, path string, model table.Meta, tables []*table.Table) error {
	p := newPage("Fit of a channel to a log", model)
	if err := p.addFits(tables, mostPlotted, func(string) bool { return model.Synthetic }); err != nil {
		return err
	}
	p.Settings = []setting{{Role: "fit", Parameters: parameterList(model.Parameters)}}
	return p.save(ctx, path, strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))+"-figures")
}

func render(ctx context.Context, figures []*figure) error {
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	for _, f := range figures {
		group.Go(func() (err error) {
			if err := ctx.Err(); err != nil {
				return err
			}
			draw := f.chart.Render
			if f.area != nil {
				f.area.Note = f.chart.Note
				draw = f.area.Render
			}
			if f.svg, f.pdf, err = draw(); err == nil && f.area == nil && f.chart.Columns > 1 {
				f.narrow, err = f.chart.Narrow()
			}
			if err != nil {
				return fmt.Errorf("figure %s of %s: %w", f.name, f.owner, err)
			}
			return nil
		})
	}
	return group.Wait()
}
