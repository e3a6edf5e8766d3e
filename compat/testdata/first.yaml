# Makes every kind of stored file and every table, from synthetic data.
traces:
  lane: {path: lane.csv}
  queue: {platoon: {vehicles: 5, duration: 5s}}
  line: {road: {length: 1km, density: 20/km, duration: 2s}}
  jam: {idm: {length: 2km, duration: 8s, settle: 60s, slow: {from: 1km, to: 1.5km, speed: 10km/h}}}
  frozen: {static: {layout: two-lane, density: 10/km, duration: 5s}}
  divided: {highway: {length: 2km, duration: 1.5s}}
channels:
  by_hop: {fit: {logs: log.csv, order: auto, by: hop}}
  by_distance: {fit: {logs: log.csv, order: 3, by: distance}}
  played: {recorded: {logs: log.csv}}
  by_hand: {markov: {classes: {all: [0.5, 0.9]}}}
  measured: {builtin: psu-cv2x}
  clear: {builtin: clear}
  congested: {builtin: congested, label: cbt24}
  radio: {dot11p: {}}
  modem: {disk: {}}
experiments:
  strategies:
    trace: queue
    channel: by_hop
    protocol: piggyback
    with: {strategy: [single-hop, full, random, oi, owl, ni, fi, ci, logo, logol, owl-np, nc-n, nc-owl, gain, nc-gain]}
    baseline: {strategy: random}
    measure: {age_at: ["5"]}
    replications: 2
  channels:
    trace: lane
    channel: [by_distance, played, by_hand, measured, clear, congested, radio]
    protocol: piggyback
    with: {channel.range: [100m, 200m]}
    each_replication: true
    write_log: true
  flood: {trace: line, channel: radio, protocol: flood, with: {density: [10/km, 20/km]}}
  hazard: {trace: divided, channel: modem, protocol: hazard}
  maps: {trace: [jam, frozen], channel: radio, protocol: [trafficfilter, otha]}
