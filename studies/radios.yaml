# 802.11p, LTE-V2X and NR-V2X on one highway and one propagation. docs/radio-study.md has the results.
# The traffic is synthetic, and the channel is a published model.
seed: 1
traces:
  light:  {path: ../traces/highway/light.fcd.xml.gz, synthetic: true, vehicle_types: [../traces/highway/highway.rou.xml]}
  medium: {path: ../traces/highway/medium.fcd.xml.gz, synthetic: true, vehicle_types: [../traces/highway/highway.rou.xml]}
  heavy:  {path: ../traces/highway/heavy.fcd.xml.gz, synthetic: true, vehicle_types: [../traces/highway/highway.rou.xml]}
channels:
  # All have 10 MHz and a noise figure of 9 dB. The default sinr of dot11p is ns-3's, which is 5 dB harsher
  # than the published error curves for a highway, from which both sidelinks' defaults are within 1 dB.
  dot11p: {dot11p: {tx_power: 23dBm, antenna_gain: 3dB, path_loss: winner-b1, noise: -95dBm, sinr: 1dB, sensitivity: -95dBm,
                    carrier_sense: -85dBm, access_category: best-effort}}
  lte: {sidelink: {tx_power: 23dBm, antenna_gain: 3dB, path_loss: winner-b1, radio: lte, mcs: 8}}
  nr:  {sidelink: {tx_power: 23dBm, antenna_gain: 3dB, path_loss: winner-b1, radio: nr, mcs: 8}}
experiments:
  radios:
    trace: [light, medium, heavy]
    channel: [dot11p, lte, nr]
    protocol: piggyback
    with: {payload: 300B, strategy: [single-hop, nc-gain]}
    measure: {bin: 50m, range: 300m, emergency_stop: true, reaction_spread: 0.4s, braking_spread: 0.8m/s2}
    replications: 4
    warmup: 10s
  keeping:
    trace: medium
    channel: [lte, nr]
    protocol: piggyback
    with: {payload: 300B, strategy: [single-hop, nc-gain], keep_probability: 0.8}
    measure: {bin: 50m, range: 300m, emergency_stop: true, reaction_spread: 0.4s, braking_spread: 0.8m/s2}
    replications: 4
    warmup: 10s
