# What `make run` plays. docs/pipeline.md lists every key.
seed: 1

traces:
  highway: {path: traces/highway.fcd.xml.gz}      # simulated with SUMO: two carriageways, a ramp and a jam
  queue: {platoon: {vehicles: 16, mean_gap: 30m, duration: 60s}}

channels:
  # Fitted to logs that are synthetic. Put your own drive test here.
  platoon_logs: {fit: {logs: [traces/platoon-*.csv], order: 10, by: hop}}
  # Measured by Penn State from a vehicle to a roadside unit over C-V2X; neither V2V nor 802.11p.
  psu_cv2x: {builtin: psu-cv2x}

experiments:
  forwarding:
    trace: queue
    channel: platoon_logs
    protocol: piggyback
    with: {strategy: [single-hop, random, owl, nc-owl, nc-gain, full]}
    baseline: {strategy: random}
    replications: 20
    warmup: 10s
  highway:
    trace: highway
    channel: psu_cv2x
    protocol: piggyback
    with: {strategy: single-hop}
    measure: {bin: 50m, range: 300m}
    replications: 4
    warmup: 10s
