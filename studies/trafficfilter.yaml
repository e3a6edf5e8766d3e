# The TrafficFilter on a synthetic 10 km ring with a 20 km/h zone. docs/trafficmap-studies.md has the results.
# The paper ran 50 replications of 300 s; raise both for its precision.
seed: 1
traces:
  jam: {idm: {length: 10km, density: 40/km, duration: 30s, slow: {from: 4km, to: 6km, speed: 20km/h}}}
channels:
  radio:   # decodes and senses out to 250 m, with the paper's slot of 16 us
    dot11p: {tx_power: 40.77dBm, reference_loss: 47.82dB, exponent: 3.5, sensitivity: -90.98dBm, carrier_sense: -90.98dBm,
             sinr: 6dB, decoding: threshold, slot: 16us}
experiments:
  density:
    trace: jam
    channel: radio
    protocol: trafficfilter
    with: {density: [10/km, 20/km, 30/km, 40/km, 60/km, 100/km, 150/km], scheme: [microslotted, slotted]}
    replications: 5
    warmup: 3s
  omega:
    trace: jam
    channel: radio
    protocol: trafficfilter
    with: {omega: [0, 4m/s, 6m/s, 8m/s, 12m/s, 16m/s]}
    replications: 10
    warmup: 3s
  threshold:
    trace: jam
    channel: radio
    protocol: trafficfilter
    with: {epsilon: 2m/s}
    replications: 5
    warmup: 3s
  smooth:   # drivers who accelerate briskly, so that stop-and-go waves die out
    trace: jam
    channel: radio
    protocol: trafficfilter
    with: {acceleration: 2m/s2, density: [40/km, 60/km]}
    replications: 5
    warmup: 3s
  literal:
    trace: jam
    channel: radio
    protocol: trafficfilter
    with: {stagger: 0}
    replications: 5
    warmup: 3s
