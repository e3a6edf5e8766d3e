package campaign

import (
	"beaconry/replay"
	"beaconry/replay/channel/dot11p"
	"beaconry/replay/channel/sidelink"
	"beaconry/table"
)

// dot11pRadio is the settings of the channel dot11p.
type dot11pRadio struct {
	dot11p.Channel
	calibrationKey
}

func (d *dot11pRadio) Check() error {
	d.Calibration = d.From.propagation()
	return d.Channel.Check()
}

func (d *dot11pRadio) prepare(c *Campaign, s *source) {
	if d.From != nil {
		d.From.prepare(c, s, func(p *table.Propagation) replay.Channel {
			channel := d.Channel
			channel.Calibration = p
			return channel
		})
	}
}

// sidelinkRadio is the settings of the channel sidelink.
type sidelinkRadio struct {
	sidelink.Channel
	calibrationKey
}

func (d *sidelinkRadio) Check() error {
	d.Calibration = d.From.propagation()
	return d.Channel.Check()
}

func (d *sidelinkRadio) prepare(c *Campaign, s *source) {
	if d.From != nil {
		d.From.prepare(c, s, func(p *table.Propagation) replay.Channel {
			channel := d.Channel
			channel.Calibration = p
			return channel
		})
	}
}
