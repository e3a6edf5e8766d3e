<routes>
  <vType id="car" length="5" minGap="2" sigma="0.5" tau="1.2" speedDev="0.1"/>
  <!-- R1 and R2 carry five sixths of the traffic. The rest is there as radio noise. -->
  <flow id="t" type="car" begin="0" end="1200" period="exp(0.6)" departLane="random" departSpeed="max"><route edges="R1 R1b"/></flow>
  <flow id="x" type="car" begin="0" end="1200" period="exp(0.4)" departLane="0"      departSpeed="max"><route edges="R1 R2 R2b"/></flow>
  <flow id="w" type="car" begin="0" end="1200" period="exp(0.2)" departLane="random" departSpeed="max"><route edges="opposite"/></flow>
</routes>
