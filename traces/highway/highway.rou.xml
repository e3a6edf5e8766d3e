<routes>
  <vTypeDistribution id="mix">
    <vType id="car"   probability="0.9" length="4.5" minGap="2.5" sigma="0.5" tau="1.2" speedDev="0.1"/>
    <vType id="truck" probability="0.1" vClass="truck" length="12" maxSpeed="25" sigma="0.5" tau="1.5"/>
  </vTypeDistribution>
  <route id="through" edges="eb1 eb2 slow eb3"/>
  <route id="leaving" edges="eb1 ramp"/>
  <route id="back"    edges="wb"/>
  <!-- Eastbound demand is above what the roadworks let through, so a queue grows before them. -->
  <flow id="e" type="mix" route="through" begin="0" end="600" vehsPerHour="2700" departLane="random" departSpeed="max"/>
  <flow id="x" type="mix" route="leaving" begin="0" end="600" vehsPerHour="500"  departLane="0"      departSpeed="max"/>
  <flow id="w" type="mix" route="back"    begin="0" end="600" vehsPerHour="2200" departLane="random" departSpeed="max"/>
</routes>
