<nodes>
  <!-- R1 runs east for 10 km, and R2 leaves it halfway. The westbound carriageway lies 10 m away. -->
  <node id="west"  x="0"     y="0"/>
  <node id="fork"  x="5000"  y="0"/>
  <node id="east"  x="10000" y="0"/>
  <node id="bend"  x="5150"  y="-50"/>
  <node id="south" x="9350"  y="-2450"/>
  <node id="far"   x="10000" y="2"/>
  <node id="near"  x="0"     y="2"/>
</nodes>
