#!/bin/sh
# Simulates the junction of the OTHA study with SUMO, and writes junction.net.xml and junction.fcd.xml.gz.
# The traffic is simulated, not measured. The trace starts at 700 s.
# Usage: make.sh [SECONDS [PERIOD]]. The study's own trace had 300 s with a row every 0.5 s.
set -eu
cd "$(dirname "$0")"
netconvert -X never -n junction.nod.xml -e junction.edg.xml --no-turnarounds --offset.disable-normalization -o junction.net.xml
sumo -X never --xml-validation.net never --xml-validation.routes never -n junction.net.xml -r junction.rou.xml \
  --step-length 0.5 --seed 1 --no-step-log --device.fcd.begin 700 --device.fcd.period "${2:-1}" --end "$((700 + ${1:-120})).1" \
  --fcd-output junction.fcd.xml --fcd-output.attributes x,y,angle,speed,lane
gzip -9nf junction.fcd.xml
