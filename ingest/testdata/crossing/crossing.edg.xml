<edges>
  <edge id="west_in"  from="W" to="M" numLanes="2" speed="14"/>
  <edge id="west_out" from="M" to="W" numLanes="2" speed="14"/>
  <edge id="ME"       from="M" to="E" numLanes="2" speed="14"/>
  <edge id="-ME"      from="E" to="M" numLanes="2" speed="14"/>
  <edge id="down"     from="N" to="M" numLanes="1" speed="14"/>
</edges>
