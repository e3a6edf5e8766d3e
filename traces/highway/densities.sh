#!/bin/sh
# Simulates the sample highway with less and with more demand, for studies/radios.yaml. Run make.sh first.
# The traffic is simulated, not measured. Each trace runs from 560 to 590 s, with a row every second.
set -eu
cd "$(dirname "$0")"
for pair in light:0.4 medium:0.8 heavy:2; do
  sumo -X never --xml-validation.net never --xml-validation.routes never -n highway.net.xml -r highway.rou.xml --scale "${pair#*:}" \
    --step-length 0.1 --seed 1 --no-step-log --device.fcd.begin 560 --device.fcd.period 1 --end 590.1 --fcd-output "${pair%:*}.fcd.xml"
  gzip -9nf "${pair%:*}.fcd.xml"
done
