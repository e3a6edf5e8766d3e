<edges>
  <edge id="eb1"  from="west"  to="exit"  numLanes="2" speed="33.33" priority="3"/>
  <edge id="eb2"  from="exit"  to="works" numLanes="2" speed="33.33" priority="3"/>
  <edge id="slow" from="works" to="clear" numLanes="2" speed="4.17"  priority="3"/>
  <edge id="eb3"  from="clear" to="east"  numLanes="2" speed="33.33" priority="3"/>
  <edge id="ramp" from="exit"  to="town"  numLanes="1" speed="16.67" priority="1" shape="1000,93.6 1150,80 1350,10"/>
  <edge id="wb"   from="east"  to="west"  numLanes="2" speed="33.33" priority="3"/>
</edges>
