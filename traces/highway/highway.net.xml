<?xml version="1.0" encoding="UTF-8"?>

<!-- generated on 2026-12-20 02:27:04 by Eclipse SUMO netconvert Version 1.15.0
<configuration xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/netconvertConfiguration.xsd">

    <input>
        <node-files value="highway.nod.xml"/>
        <edge-files value="highway.edg.xml"/>
    </input>

    <output>
        <output-file value="highway.net.xml"/>
    </output>

    <processing>
        <offset.disable-normalization value="true"/>
    </processing>

    <junctions>
        <no-turnarounds value="true"/>
    </junctions>

    <report>
        <xml-validation value="never"/>
    </report>

</configuration>
-->

<net version="1.9" junctionCornerDetail="5" limitTurnSpeed="5.50" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/net_file.xsd">

    <location netOffset="0.00,0.00" convBoundary="0.00,10.00,3000.00,100.00" origBoundary="0.00,10.00,3000.00,100.00" projParameter="!"/>

    <edge id=":clear_0" function="internal">
        <lane id=":clear_0_0" index="0" speed="18.75" length="0.10" shape="2500.00,95.20 2500.00,95.20"/>
        <lane id=":clear_0_1" index="1" speed="18.75" length="0.10" shape="2500.00,98.40 2500.00,98.40"/>
    </edge>
    <edge id=":exit_0" function="internal">
        <lane id=":exit_0_0" index="0" speed="25.00" length="43.43" shape="960.56,95.20 970.84,94.71 984.08,93.59 996.38,92.39 1003.84,91.65"/>
    </edge>
    <edge id=":exit_1" function="internal">
        <lane id=":exit_1_0" index="0" speed="33.33" length="43.44" shape="960.56,95.20 1004.00,95.20"/>
        <lane id=":exit_1_1" index="1" speed="33.33" length="43.44" shape="960.56,98.40 1004.00,98.40"/>
    </edge>
    <edge id=":works_0" function="internal">
        <lane id=":works_0_0" index="0" speed="18.75" length="0.10" shape="2200.00,95.20 2200.00,95.20"/>
        <lane id=":works_0_1" index="1" speed="18.75" length="0.10" shape="2200.00,98.40 2200.00,98.40"/>
    </edge>

    <edge id="eb1" from="west" to="exit" priority="3">
        <lane id="eb1_0" index="0" speed="33.33" length="960.56" shape="0.00,95.20 960.56,95.20"/>
        <lane id="eb1_1" index="1" speed="33.33" length="960.56" shape="0.00,98.40 960.56,98.40"/>
    </edge>
    <edge id="eb2" from="exit" to="works" priority="3">
        <lane id="eb2_0" index="0" speed="33.33" length="1196.00" shape="1004.00,95.20 2200.00,95.20"/>
        <lane id="eb2_1" index="1" speed="33.33" length="1196.00" shape="1004.00,98.40 2200.00,98.40"/>
    </edge>
    <edge id="eb3" from="clear" to="east" priority="3">
        <lane id="eb3_0" index="0" speed="33.33" length="500.00" shape="2500.00,95.20 3000.00,95.20"/>
        <lane id="eb3_1" index="1" speed="33.33" length="500.00" shape="2500.00,98.40 3000.00,98.40"/>
    </edge>
    <edge id="ramp" from="exit" to="town" priority="1" shape="1000.00,93.60 1150.00,80.00 1350.00,10.00">
        <lane id="ramp_0" index="0" speed="16.67" length="358.12" shape="1003.84,91.65 1149.66,78.42 1349.47,8.49"/>
    </edge>
    <edge id="slow" from="works" to="clear" priority="3">
        <lane id="slow_0" index="0" speed="4.17" length="300.00" shape="2200.00,95.20 2500.00,95.20"/>
        <lane id="slow_1" index="1" speed="4.17" length="300.00" shape="2200.00,98.40 2500.00,98.40"/>
    </edge>
    <edge id="wb" from="east" to="west" priority="3">
        <lane id="wb_0" index="0" speed="33.33" length="3000.00" shape="3000.00,104.80 0.00,104.80"/>
        <lane id="wb_1" index="1" speed="33.33" length="3000.00" shape="3000.00,101.60 0.00,101.60"/>
    </edge>

    <junction id="clear" type="priority" x="2500.00" y="100.00" incLanes="slow_0 slow_1" intLanes=":clear_0_0 :clear_0_1" shape="2500.00,100.00 2500.00,93.60 2500.00,100.00">
        <request index="0" response="00" foes="00" cont="0"/>
        <request index="1" response="00" foes="00" cont="0"/>
    </junction>
    <junction id="east" type="dead_end" x="3000.00" y="100.00" incLanes="eb3_0 eb3_1" intLanes="" shape="3000.00,100.00 3000.00,93.60 3000.00,100.00"/>
    <junction id="exit" type="priority" x="1000.00" y="100.00" incLanes="eb1_0 eb1_1" intLanes=":exit_0_0 :exit_1_0 :exit_1_1" shape="1004.00,100.00 1004.00,93.60 1003.98,93.24 1003.69,90.05 994.52,90.99 987.74,91.84 982.16,92.56 976.57,93.11 969.77,93.47 960.56,93.60 960.56,100.00">
        <request index="0" response="000" foes="000" cont="0"/>
        <request index="1" response="000" foes="000" cont="0"/>
        <request index="2" response="000" foes="000" cont="0"/>
    </junction>
    <junction id="town" type="dead_end" x="1350.00" y="10.00" incLanes="ramp_0" intLanes="" shape="1348.94,6.98 1350.00,10.00"/>
    <junction id="west" type="dead_end" x="0.00" y="100.00" incLanes="wb_0 wb_1" intLanes="" shape="0.00,100.00 0.00,106.40 0.00,100.00"/>
    <junction id="works" type="priority" x="2200.00" y="100.00" incLanes="eb2_0 eb2_1" intLanes=":works_0_0 :works_0_1" shape="2200.00,100.00 2200.00,93.60 2200.00,100.00">
        <request index="0" response="00" foes="00" cont="0"/>
        <request index="1" response="00" foes="00" cont="0"/>
    </junction>

    <connection from="eb1" to="ramp" fromLane="0" toLane="0" via=":exit_0_0" dir="s" state="M"/>
    <connection from="eb1" to="eb2" fromLane="0" toLane="0" via=":exit_1_0" dir="s" state="M"/>
    <connection from="eb1" to="eb2" fromLane="1" toLane="1" via=":exit_1_1" dir="s" state="M"/>
    <connection from="eb2" to="slow" fromLane="0" toLane="0" via=":works_0_0" dir="s" state="M"/>
    <connection from="eb2" to="slow" fromLane="1" toLane="1" via=":works_0_1" dir="s" state="M"/>
    <connection from="slow" to="eb3" fromLane="0" toLane="0" via=":clear_0_0" dir="s" state="M"/>
    <connection from="slow" to="eb3" fromLane="1" toLane="1" via=":clear_0_1" dir="s" state="M"/>

    <connection from=":clear_0" to="eb3" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":clear_0" to="eb3" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":exit_0" to="ramp" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":exit_1" to="eb2" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":exit_1" to="eb2" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":works_0" to="slow" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":works_0" to="slow" fromLane="1" toLane="1" dir="s" state="M"/>

</net>
