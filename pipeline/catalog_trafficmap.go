package pipeline

import (
	"beaconry/replay/mobility"
	"beaconry/replay/protocol/otha"
	"beaconry/replay/protocol/trafficfilter"
)

func init() {
	addTrace("static", "OTHA's generated scenarios: IDM traffic with a jam, frozen", mobility.DefaultStatic)
	addProtocol("trafficfilter", "floods a speed profile of the road ahead against the traffic", trafficfilter.Default)
	addProtocol("otha", "floods a speed profile for each road and lane ahead", otha.Default)
}
