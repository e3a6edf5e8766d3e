# The hazard warning study of Briesemeister, Schäfers and Hommel, on synthetic highways.
# docs/hazard.md sets the results beside the paper's.
seed: 1
traces:
  divided:   {highway: {kind: divided, duration: 1.5s}}
  undivided: {highway: {kind: undivided, duration: 1.5s}}
channels:
  modem: {disk: {}}
experiments:
  divided:      # figures 2 and 3
    trace: divided
    channel: modem
    protocol: hazard
    with: {zone: behind, equipment: &rates [5%, 10%, 15%, 20%, 25%, 50%, 100%]}
    replications: 200
  undivided:
    trace: undivided
    channel: modem
    protocol: hazard
    with: {zone: approaching, equipment: *rates}
    replications: 50
  carry_divided:      # the paper's outlook
    trace: divided
    channel: modem
    protocol: hazard
    with: {zone: behind, equipment: 5%, carry: [false, true], duration: 61s}
    baseline: {carry: false}
    replications: 100
  carry_undivided:
    trace: undivided
    channel: modem
    protocol: hazard
    with: {zone: approaching, equipment: 5%, carry: [false, true], duration: 61s}
    baseline: {carry: false}
    replications: 20
