<nodes>
  <!-- 3 km from west to east. Eastbound has an off-ramp at 1 km and roadworks from 2.2 to 2.5 km. -->
  <node id="west"  x="0"    y="100"/>
  <node id="exit"  x="1000" y="100"/>
  <node id="works" x="2200" y="100"/>
  <node id="clear" x="2500" y="100"/>
  <node id="east"  x="3000" y="100"/>
  <node id="town"  x="1350" y="10"/>
</nodes>
