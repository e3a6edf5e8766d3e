#!/bin/sh
# Makes the sample town with SUMO: town.net.xml, town.poly.xml and town.fcd.xml.gz.
# The town and its traffic are invented. The trace runs from 200 to 290 s, with a row every 0.5 s.
set -eu
cd "$(dirname "$0")"
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT
cd "$work"
netgenerate --grid --grid.number 3 --grid.length 160 --grid.attach-length 120 --default.speed 13.89 --no-turnarounds.except-deadend -o town.net.xml
# Each block between the streets at 120, 280 and 440 m has four buildings, 10 m from the middle of a street. One block is a park.
awk 'BEGIN {
  split("0 130 290 450", from); split("110 270 430 560", to); print "<additional>"
  for (i = 1; i <= 4; i++) for (j = 1; j <= 4; j++) for (k = 0; k < 4; k++) {
    w = (to[i] - from[i] - 8) / 2; h = (to[j] - from[j] - 8) / 2; x = from[i] + k % 2 * (w + 8); y = from[j] + int(k / 2) * (h + 8)
    printf "<poly id=\"%d%d%d\" type=\"%s\" color=\"grey\" fill=\"1\" shape=\"%g,%g %g,%g %g,%g %g,%g %g,%g\"/>\n",
      i, j, k, i == 3 && j == 3 ? "park" : "building", x, y, x + w, y, x + w, y + h, x, y + h, x, y
  }
  print "</additional>" }' > blocks.xml
polyconvert -X never --xml blocks.xml -o town.poly.xml
python3 "$SUMO_HOME/tools/randomTrips.py" -n town.net.xml -e 300 -p 0.9 --fringe-factor 100 --seed 1 -o trips.xml
sumo -X never --xml-validation.net never -n town.net.xml -r trips.xml --step-length 0.1 --seed 1 --no-step-log \
  --device.fcd.begin 200 --device.fcd.period 0.5 --end 290.1 --fcd-output town.fcd.xml --fcd-output.attributes x,y,angle,speed,lane
gzip -9n town.fcd.xml
cp town.net.xml town.poly.xml town.fcd.xml.gz "$OLDPWD"
