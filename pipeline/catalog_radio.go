package pipeline

import (
	"beaconry/replay/channel/disk"
	"beaconry/replay/channel/dot11p"
	"beaconry/replay/mobility"
	"beaconry/replay/protocol/flood"
	"beaconry/replay/protocol/hazard"
)

func init() {
	addTrace("road", "a generated road on which the vehicles stand still", mobility.DefaultRoad)
	addTrace("idm", "a generated road on which the vehicles follow the Intelligent Driver Model", mobility.DefaultIDM)
	addTrace("highway", "a generated highway with traffic in both directions", mobility.DefaultHighway)
	addChannel("dot11p", "packet-level IEEE 802.11p, which reacts to load", dot11p.Default)
	addChannel("disk", "a fixed range with carrier sensing and collisions", disk.Default)
	addProtocol("flood", "a message that is rebroadcast from one end of the road to the other", flood.Default)
	addProtocol("hazard", "the warning of an accident, spread to those who approach it", hazard.Default)
}
