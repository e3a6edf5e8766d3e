# The study of Librino, Renda and Santi (figures 6 to 18), and our own two strategies beside it.
# The authors' logs are not available, so every channel here is synthetic.
# docs/piggybacking-study.md sets each claim beside our figure.
seed: 1
traces:
  queue: {platoon: {vehicles: 16, mean_gap: 30m, duration: 130s}}
  highway: {path: ../traces/highway.fcd.xml.gz}
channels:
  clear: {builtin: clear}
  congested: {builtin: congested}
  # Two invented channels for which a separate implementation has given figures.
  check_clear: {markov: {by: hop, classes: {1: [0.8, 0.98], 2: [0.5, 0.95], 3: [0.5, 0.9], 4: [0.1, 0.7]}}}
  check_congested: {markov: {by: hop, classes: {1: [0.3, 0.9], 2: [0.03, 0.7]}}}
  poor: {markov: {by: hop, classes: {1: [0.3], 2: [0.1]}}}
experiments:
  no_congestion:      # figures 6 to 11 and 18, and the appendix
    trace: queue
    channel: clear
    protocol: piggyback
    with:
      strategy: [single-hop, random, oi, owl, ni, fi, ci, logo, logol, owl-np, nc-n, nc-owl, gain, nc-gain, full]
      alpha: [3, 4]
      congested: false
    measure: {age_at: [6, 12, 16]}
    baseline: {strategy: random}
    replications: 100
    warmup: 30s
  congestion:         # figures 12, 15 and 18
    trace: queue
    channel: congested
    protocol: piggyback
    with: {label: [cbt18, cbt24, cbt29], strategy: [single-hop, random, owl, nc-owl, nc-gain, full], alpha: 7, congested: false}
    baseline: {strategy: random}
    replications: 100
    warmup: 30s
  section_v:          # figures 13, 14, 16 and 17
    trace: queue
    channel: congested
    protocol: piggyback
    with: {label: cbt29, strategy: [owl, nc-owl], alpha: [3, 7], m: [3, 6], congested: [false, true]}
    replications: 100
    warmup: 30s
  check_clear:
    trace: queue
    channel: check_clear
    protocol: piggyback
    with: {strategy: [single-hop, random, owl, nc-owl, gain, nc-gain, full], alpha: [3, 4], congested: [false, true]}
    baseline: {strategy: nc-owl, alpha: 3, congested: false}
    replications: 100
    warmup: 30s
  check_congested:
    trace: queue
    channel: check_congested
    protocol: piggyback
    with: {strategy: [random, owl, nc-owl, gain, nc-gain, full], alpha: 7, congested: [false, true]}
    baseline: {strategy: nc-owl, congested: true}
    replications: 100
    warmup: 30s
  readings:           # the two readings of NC-OWL, and our strategies beside the strongest
    trace: queue
    channel: [clear, check_clear]
    protocol: piggyback
    with: {strategy: [random, nc-owl, gain, nc-gain], random_partner: [false, true], whole_ages: [false, true], congested: [false, true]}
    baseline: {strategy: nc-owl, random_partner: true, whole_ages: true, congested: false}
    replications: 100
    warmup: 30s
  readings_congested:
    trace: queue
    channel: check_congested
    protocol: piggyback
    with: {strategy: [nc-owl, gain, nc-gain], alpha: 7, random_partner: [false, true], whole_ages: [false, true]}
    baseline: {strategy: nc-owl, random_partner: true, whole_ages: true}
    replications: 100
    warmup: 30s
  highway:
    trace: highway
    channel: [check_clear, check_congested]
    protocol: piggyback
    with: {strategy: [nc-owl, gain, nc-gain], random_partner: true, whole_ages: true}
    measure: {bin: 50m}
    baseline: {strategy: nc-owl}
    replications: 3
    warmup: 20s
  poor:
    trace: queue
    channel: poor
    protocol: piggyback
    with: {strategy: [nc-owl, nc-gain], random_partner: true, whole_ages: true}
    baseline: {strategy: nc-owl}
    replications: 100
    warmup: 30s
