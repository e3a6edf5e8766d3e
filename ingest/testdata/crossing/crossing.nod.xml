<nodes>
  <!-- Invented roads, in degrees, so that SUMO can write both metres and degrees. -->
  <node id="W" x="10.400" y="43.7200"/>
  <node id="M" x="10.403" y="43.7201" type="traffic_light"/>
  <node id="E" x="10.406" y="43.7200"/>
  <node id="N" x="10.403" y="43.7215"/>
</nodes>
