<routes>
  <vType id="saloon"/>
  <vType id="walker" vClass="pedestrian"/>
  <!-- A person comes first, and shares an id with a vehicle. -->
  <person id="side" type="walker" depart="0"><walk edges="down"/></person>
  <container id="crate" depart="1"><tranship edges="-ME" speed="4"/></container>
  <vehicle id="side" type="saloon" depart="1"><route edges="down ME"/></vehicle>
  <flow id="east" type="saloon" begin="2" end="14" period="4" departLane="random" departSpeed="max"><route edges="west_in ME"/></flow>
  <flow id="west" type="saloon" begin="3" end="11" period="4" departLane="random"><route edges="-ME west_out"/></flow>
</routes>
