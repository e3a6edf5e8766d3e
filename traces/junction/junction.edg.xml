<edges>
  <edge id="R1"       from="west" to="fork"  numLanes="2" speed="27.78" width="4" priority="2"/>
  <edge id="R1b"      from="fork" to="east"  numLanes="2" speed="27.78" width="4" priority="2"/>
  <!-- The exit is limited to 25 km/h. Its queue is the jam on R1. -->
  <edge id="R2"       from="fork" to="bend"  numLanes="1" speed="6.94"  width="4" priority="1"/>
  <edge id="R2b"      from="bend" to="south" numLanes="1" speed="27.78" width="4" priority="1"/>
  <edge id="opposite" from="far"  to="near"  numLanes="2" speed="27.78" width="4" priority="2"/>
</edges>
