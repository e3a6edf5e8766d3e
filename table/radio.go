package table

import (
	"errors"
	"fmt"
	"math"
)

// A Radio is the propagation that a drive test met. It is the content of a radio file.
type Radio struct {
	Meta
	Propagation Propagation `json:"propagation"`
	// Estimates say how well the log determines each parameter.
	Estimates []RadioParameter `json:"estimates,omitempty"`
	// From and To are the distances in metres between which the log has its beacons.
	From float64 `json:"from_m,omitempty"`
	To   float64 `json:"to_m,omitempty"`
	// Assumptions say what is taken for granted when the radio is played.
	Assumptions []string `json:"assumptions,omitempty"`
	// NS3 holds the matching attributes of ns-3, by their paths.
	NS3 map[string]string `json:"ns3,omitempty"`
	// Refits are fits to the log with its parts weighted at random. Their spread is the fit's uncertainty.
	Refits []Propagation `json:"refits,omitempty"`
}

// A log shows only how far above its receiver's threshold the signal lay. So a radio file
// gives the loss with which a sender of this power and a receiver of this threshold would do alike.
const (
	RadioPower     = 20     // dBm
	RadioThreshold = -90.98 // dBm, at which half of all frames are received
)

// Propagation is what becomes of a signal between two antennas.
type Propagation struct {
	ReferenceLoss float64 `json:"reference_loss_db"` // at 1 m
	Exponent      float64 `json:"exponent"`
	// From Breakpoint on, unless that is 0, the loss rises with FarExponent.
	Breakpoint  float64 `json:"breakpoint_m,omitempty"`
	FarExponent float64 `json:"far_exponent,omitempty"`
	// Shadowing is normal in dB, with this deviation. Its correlation is
	// exp(-s/ShadowingDistance) when the two ends have moved by s in sum.
	Shadowing         float64 `json:"shadowing_db,omitempty"`
	ShadowingDistance float64 `json:"shadowing_distance_m,omitempty"`
	NakagamiM         float64 `json:"nakagami_m,omitempty"` // 0 for no fading
	// ResidualLoss is the share of frames that are lost however strong their signal is.
	ResidualLoss float64 `json:"residual_loss,omitempty"`
	// WallLoss and InsideLoss are for each wall and each metre inside a building. They are 0 if the drive did not tell them.
	WallLoss   float64 `json:"wall_loss_db,omitempty"`
	InsideLoss float64 `json:"inside_loss_db_per_m,omitempty"`
}

// Loss returns the path loss in dB over some metres. Below 1 m it is as at 1 m.
func (p Propagation) Loss(metres float64) float64 {
	loss := p.ReferenceLoss + 10*p.Exponent*math.Log10(max(metres, 1))
	if p.Breakpoint > 0 && metres > p.Breakpoint {
		loss += 10 * (p.FarExponent - p.Exponent) * math.Log10(metres/p.Breakpoint)
	}
	return loss
}

// Distance returns the metres over which the path loss reaches some dB.
func (p Propagation) Distance(loss float64) float64 {
	if p.Breakpoint > 0 && loss > p.Loss(p.Breakpoint) {
		return p.Breakpoint * math.Pow(10, (loss-p.Loss(p.Breakpoint))/p.FarExponent/10)
	}
	return math.Pow(10, (loss-p.ReferenceLoss)/p.Exponent/10)
}

func (p Propagation) check() error {
	for _, c := range []struct {
		key                string
		value, least, most float64
		given              bool
	}{
		{"reference_loss_db", p.ReferenceLoss, -200, 200, true},
		{"exponent", p.Exponent, 1, 10, true},
		{"breakpoint_m", p.Breakpoint, 1, 1e5, p.Breakpoint != 0 || p.FarExponent != 0},
		{"far_exponent", p.FarExponent, 1, 20, p.Breakpoint != 0},
		{"shadowing_db", p.Shadowing, 0, 20, true},
		{"shadowing_distance_m", p.ShadowingDistance, 0.1, 1e5, p.Shadowing != 0},
		{"nakagami_m", p.NakagamiM, 0.5, 1000, p.NakagamiM != 0},
		{"wall_loss_db", p.WallLoss, 0, 100, true},
		{"inside_loss_db_per_m", p.InsideLoss, 0, 10, true},
		{"residual_loss", p.ResidualLoss, 0, 0.99, true},
	} {
		if c.given && !(c.value >= c.least && c.value <= c.most) {
			return fmt.Errorf("%s is %g; it must lie between %g and %g", c.key, c.value, c.least, c.most)
		}
	}
	return nil
}

// A RadioParameter is one estimated parameter of a radio, with its 95% interval.
type RadioParameter struct {
	Name  string  `json:"name"`
	Value float64 `json:"value"`
	Low   float64 `json:"lo"`
	High  float64 `json:"hi"`
	// Determined is false if the log says so little that the value is partly a usual one.
	Determined bool `json:"determined"`
}

// Check returns why the radio cannot be played.
func (r *Radio) Check() error {
	if r.Propagation == (Propagation{}) {
		return errors.New(`it lacks the key "propagation"`)
	}
	for i, p := range r.Refits {
		if err := p.check(); err != nil {
			return fmt.Errorf("refit %d: %w", i+1, err)
		}
	}
	return r.Propagation.check()
}

// Write stores the radio as JSON. The file appears whole or not at all.
func (r *Radio) Write(path string) error {
	stored := *r
	stored.Meta = r.stamped(kindRadio)
	return writeJSON(path, stored)
}

// ReadRadio reads a radio that this or an earlier release stored.
func ReadRadio(path string) (*Radio, error) {
	r := new(Radio)
	if err := readJSON(path, kindRadio, r); err != nil {
		return nil, err
	}
	return r, nil
}
