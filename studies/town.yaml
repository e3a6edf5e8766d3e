# What a corner costs, and how much of that forwarding or one roadside unit wins back. docs/cities.md has the results.
# The town and its traffic are synthetic.
seed: 1
traces:
  open: {path: ../traces/town/town.fcd.xml.gz, synthetic: true, net: ../traces/town/town.net.xml}
  town: {path: ../traces/town/town.fcd.xml.gz, synthetic: true, net: ../traces/town/town.net.xml, buildings: ../traces/town/town.poly.xml}
  unit:
    path: ../traces/town/town.fcd.xml.gz
    synthetic: true
    net: ../traces/town/town.net.xml
    buildings: ../traces/town/town.poly.xml
    units: {centre: [285m, 275m]}
channels:
  radio: {dot11p: {exponent: 2, nakagami_m: 3}}   # free space, as the walls' losses assume
experiments:
  corners:
    trace: [open, town, unit]
    channel: radio
    protocol: piggyback
    with: {strategy: [single-hop, nc-gain], payload: 300B, equipment: [25%, 100%]}
    measure: {range: 150m, junctions: true}
    replications: 20
    warmup: 5s
  maps:
    trace: [town, unit]
    channel: radio
    protocol: piggyback
    with: {strategy: [single-hop, nc-gain], payload: 300B}
    measure: {range: 150m, place: 20m, interval: 1s, playback: 20s}
    replications: 5
    warmup: 5s
  warning:
    trace: town
    channel: radio
    protocol: hazard
    with: {zone_length: 300m, range: 300m}
    measure: {playback: 2s}
    warmup: 5s
