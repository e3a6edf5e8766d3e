# The runs of WiLabV2Xsim 6.1 with which docs/sidelink.md compares the sidelink. The traffic is synthetic.
# The density is that of one of the six lanes, so 16.667/km makes 100 vehicles on a kilometre of road.
seed: 1
traces:
  highway: {highway: {length: 2km, lanes: 3, density: 16.667/km, speed: 100km/h, spread: 10%, duration: 35s}}
channels:
  lte:
    sidelink:
      {radio: lte, tx_power: 23dBm, antenna_gain: 3dB, path_loss: winner-b1, effective_height: 0.5m, shadowing_by: separation,
       mcs: 7, subchannel_size: 25, data_blocks: 20, decoding: threshold, sinr: 8.47dB, leakage: -22.4dB,
       disjoint: true, rsrp: total, sense_weak: false, share_of: heard}
  nr:
    sidelink:
      {radio: nr, tx_power: 23dBm, antenna_gain: 3dB, path_loss: winner-b1, effective_height: 0.5m, shadowing_by: separation,
       mcs: 9, subchannel_size: 10, data_blocks: 18, decoding: threshold, sinr: 9.24dB, leakage: -19.7dB,
       disjoint: true, rsrp: total, sense_weak: false, share_of: heard, reevaluation: false}
experiments:
  wilab:
    trace: highway
    channel: [lte, nr]
    protocol: piggyback
    with: {payload: 300B, keep_probability: [0, 0.8]}
    measure: {bin: 25m, range: 300m}    # outage_durations covers the pairs within the range
    replications: 5
    warmup: 10s
