# What `make run` plays. docs/pipeline.md lists every key.
seed: 1

traces:
  # Simulated with SUMO: two carriageways, a ramp and a jam.
  highway: {path: traces/highway.fcd.xml.gz, end: 330s, synthetic: true, vehicle_types: [traces/highway/highway.rou.xml]}
  queue: {platoon: {vehicles: 16, length: 4.5m, mean_gap: 45m, min_gap: 20m, duration: 60s}}

channels:
  # Fitted to logs that are synthetic. Put your own drive test here.
  platoon_logs: {fit: {logs: [traces/platoon-*.csv], order: 10, by: hop}}
  # 802.11p with the propagation that the University of Modena measured between a bicycle and a car, over LTE-V2X.
  modena: {dot11p: {calibration: {builtin: modena-radio}}}

experiments:
  forwarding:
    trace: queue
    channel: platoon_logs
    protocol: piggyback
    with: {strategy: [single-hop, random, owl, nc-owl, nc-gain, full], random_partner: true, whole_ages: true}
    baseline: {strategy: random}
    measure: {emergency_stop: true, reaction_spread: 0.4s, braking_spread: 0.8m/s2}
    replications: 20
    warmup: 10s
  highway:
    trace: highway
    channel: modena
    protocol: piggyback
    with: {strategy: single-hop, payload: 300B, equipment: [10%, 100%]}
    measure: {bin: 50m, range: 300m}
    replications: 4
    warmup: 10s
