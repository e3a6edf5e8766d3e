# What the notebooks show unless they are given a results folder. All its data is synthetic or simulated.
seed: 1
traces:
  highway: {path: ../traces/highway.fcd.xml.gz, net: ../traces/highway/highway.net.xml, end: 315s, synthetic: true,
            vehicle_types: [../traces/highway/highway.rou.xml]}
  queue:   {platoon: {vehicles: 16, length: 4.5m, mean_gap: 45m, min_gap: 20m, duration: 60s}}
  lane:    {road: {length: 3km, duration: 3s}}
  divided: {highway: {kind: divided, duration: 1.5s}}
channels:
  fitted: {fit: {logs: [../traces/platoon-*.csv], order: 10, by: hop}}
  modem:  {disk: {}}
  radio:        # decodes and senses out to 250 m
    dot11p: {tx_power: 40.77dBm, reference_loss: 47.82dB, exponent: 3.5, sensitivity: -90.98dBm,
             carrier_sense: -90.98dBm, sinr: 6dB, decoding: threshold, slot: 16us}
experiments:
  platoon:
    trace: queue
    channel: fitted
    protocol: piggyback
    with: {strategy: [single-hop, random, nc-owl, full], random_partner: true, whole_ages: true}
    baseline: {strategy: random}
    measure: {age_at: ["16"]}
    replications: 8
    each_replication: true
    warmup: 10s
  highway:
    trace: highway
    channel: fitted
    protocol: piggyback
    with: {strategy: [single-hop, nc-owl], random_partner: true, whole_ages: true}
    baseline: {strategy: single-hop}
    measure: {range: 150m}
    replications: 3
    warmup: 5s
  storm:
    trace: lane
    channel: radio
    protocol: flood
    with: {scheme: [slotted, microslotted], density: [20/km, 50/km, 100/km, 150/km]}
    replications: 30
  accident:
    trace: divided
    channel: modem
    protocol: hazard
    with: {equipment: [5%, 10%, 20%, 50%]}
    replications: 30
  ahead:
    trace: highway
    channel: radio
    protocol: [trafficfilter, otha]
    replications: 4
    warmup: 3s
