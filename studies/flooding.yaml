# The flooding study of van Eenennaam, Heijenk, Karagiannis and van Arem, on synthetic roads.
# docs/flooding.md sets the results beside the paper's and ns-3's.
seed: 1
traces:
  static: {road: {length: 10km, duration: 3s}}
  mobile: {idm: {length: 10km, duration: 3s, slow: {from: 4km, to: 6km, speed: 20km/h}}}
channels:
  radio:        # decodes and senses out to 250 m
    dot11p: {tx_power: 40.77dBm, reference_loss: 47.82dB, exponent: 3.5, sensitivity: -90.98dBm,
             carrier_sense: -90.98dBm, sinr: 6dB, decoding: threshold, slot: 16us}
experiments:
  paper:        # figures 13 to 17
    trace: [static, mobile]
    channel: radio
    protocol: flood
    with: {scheme: [slotted, microslotted], density: [10/km, 20/km, 50/km, 100/km, 150/km]}
    replications: 50
  other_schemes:
    trace: static
    channel: radio
    protocol: flood
    with: {scheme: [simple, weighted-p, slotted-p], jitter: [0ms, 1ms], density: [20/km, 150/km]}
    replications: 20
  any_duplicate:
    trace: static
    channel: radio
    protocol: flood
    with: {scheme: microslotted, cancel: any, density: &densities [20/km, 50/km, 100/km, 150/km]}
    replications: 50
  fading:
    trace: static
    channel: radio
    protocol: flood
    with: {scheme: slotted, cancel: any, nakagami_m: 3, density: *densities}
    replications: 50
  always_backoff:
    trace: static
    channel: radio
    protocol: flood
    with: {scheme: slotted, always_backoff: true, density: *densities}
    replications: 20
