#!/bin/sh
# Writes one simulated run in each form that the SUMO on the PATH has, into the folder given.
# The files in written/ are those of SUMO 1.28, packed with gzip.
set -eu
mkdir -p "$1"
cp "$(dirname "$0")"/crossing.*.xml "$1"
cd "$1"
netconvert -X never -n crossing.nod.xml -e crossing.edg.xml --proj.utm --no-turnarounds -o net.xml
run() {
  out=$1
  shift
  sumo -X never --xml-validation.net never --xml-validation.routes never -n net.xml -r crossing.rou.xml \
    --end 60 --no-step-log --no-warnings --fcd-output "$out" "$@"
}
run fcd.xml
run geo.xml --fcd-output.geo
run clock.xml --human-readable-time
run lanes.xml --fcd-output.attributes speed,pos,lane
run positions.xml --fcd-output.attributes x,y
run meso.xml --mesosim
run teleport.xml --time-to-teleport 3
python3 "$SUMO_HOME/tools/xml/xml2csv.py" fcd.xml -o xml2csv.csv
python3 "$SUMO_HOME/tools/traceExporter.py" --fcd-input fcd.xml -n net.xml --trj-output exported.trj
python3 "$SUMO_HOME/tools/traceExporter.py" --fcd-input fcd.xml --ns2mobility-output exported.tcl --ns2activity-output activity.tcl
if sumo --help | grep -q output.column-header; then
  run native.csv
  run plain.csv --output.column-header plain --output.column-separator ,
  run geo.csv --fcd-output.geo
  run meso.csv --mesosim
  run native.parquet --output.compression zstd
  run clock.parquet --human-readable-time --output.compression snappy
  run geo.parquet --fcd-output.geo --output.compression gzip
  run utm.xml --fcd-output.utm
fi
rm crossing.*.xml
