#!/bin/sh
# Simulates the sample highway with SUMO, and writes highway.net.xml and ../highway.fcd.xml.gz.
# The traffic is simulated, not measured. The trace runs from 300 to 420 s, with a row every 0.5 s.
set -eu
cd "$(dirname "$0")"
netconvert -X never -n highway.nod.xml -e highway.edg.xml --no-turnarounds --offset.disable-normalization -o highway.net.xml
sumo -X never --xml-validation.net never --xml-validation.routes never -n highway.net.xml -r highway.rou.xml \
  --step-length 0.1 --seed 1 --no-step-log --device.fcd.begin 300 --device.fcd.period 0.5 --end 420.1 --fcd-output ../highway.fcd.xml
gzip -9nf ../highway.fcd.xml
