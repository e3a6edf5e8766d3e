# How many collisions does the radio avoid? docs/safety-study.md has the answer.
# The traffic is synthetic. So is the channel congested; modena is measured.
seed: 1
traces:
  highway: {path: ../traces/highway.fcd.xml.gz, synthetic: true, vehicle_types: [../traces/highway/highway.rou.xml], net: ../traces/highway/highway.net.xml}
channels:
  modena: {dot11p: {calibration: {builtin: modena-radio}}}
  congested: {builtin: congested, label: cbt29}
experiments:
  stops:
    trace: highway
    channel: [modena, congested]
    protocol: piggyback
    with:
      strategy: [single-hop, nc-owl, nc-gain]
      equipment: [25%, 50%, 100%]
      payload: 300B
      random_partner: true
      whole_ages: true
    measure: {emergency_stop: true, reaction_spread: 0.4s, braking_spread: 0.8m/s2, range: 300m}
    baseline: {strategy: single-hop}
    replications: 4
    warmup: 10s
