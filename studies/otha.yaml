# OTHA on its four static scenarios and on the junction, all synthetic. docs/trafficmap-studies.md has the results.
# The paper ran 50 replications of 150 s and of 300 s; see also traces/junction/make.sh.
seed: 1
traces:
  static:   {static: {duration: 13s}}
  junction: {path: ../traces/junction/junction.fcd.xml.gz, net: ../traces/junction/junction.net.xml}
channels:
  radio:   # decodes out to 250 m and senses out to 500 m
    dot11p: {tx_power: 40.77dBm, reference_loss: 47.82dB, exponent: 3.5, sensitivity: -90.98dBm, carrier_sense: -101.52dBm,
             sinr: 6dB, decoding: threshold}
experiments:
  static:
    trace: static
    channel: radio
    protocol: otha
    with:
      layout: [single-lane, two-lane, opposite, junction]
      density: [20/km, 40/km, 60/km, 80/km, 100/km]
    replications: 5
    warmup: 3s
  threshold:
    trace: static
    channel: radio
    protocol: otha
    with: {epsilon: 1m/s}
    replications: 5
    warmup: 3s
  sensing:   # the channel counts as busy only for senders within 250 m
    trace: static
    channel: radio
    protocol: otha
    with: {carrier_sense: -90.98dBm, layout: [single-lane, two-lane], density: 60/km}
    replications: 5
    warmup: 3s
  mobile:
    trace: junction
    channel: radio
    protocol: otha
    replications: 5
    warmup: 3s
