# Replays what first.yaml has stored in the folder out.
traces:
  lane: {path: out/traces/lane.parquet}
channels:
  by_hop: {model: out/models/by_hop.json}
  by_distance: {model: out/models/by_distance.json}
  refitted: {fit: {logs: out/logs/by_hop.parquet, order: 2, by: hop}}
  played: {recorded: {logs: out/logs/played.parquet}}
experiments:
  stored:
    trace: lane
    channel: [by_hop, by_distance, refitted, played]
    protocol: piggyback
    measure: {pairs: true}
    replications: 2
