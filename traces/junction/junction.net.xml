<?xml version="1.0" encoding="UTF-8"?>

<!-- generated on 2026-12-20 02:39:16 by Eclipse SUMO netconvert Version 1.15.0
<configuration xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/netconvertConfiguration.xsd">

    <input>
        <node-files value="junction.nod.xml"/>
        <edge-files value="junction.edg.xml"/>
    </input>

    <output>
        <output-file value="junction.net.xml"/>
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

    <location netOffset="0.00,0.00" convBoundary="0.00,-2450.00,10000.00,2.00" origBoundary="0.00,-2450.00,10000.00,2.00" projParameter="!"/>

    <edge id=":bend_0" function="internal">
        <lane id=":bend_0_0" index="0" speed="17.36" length="0.40" width="4.00" shape="5148.99,-51.77 5149.10,-51.81 5149.18,-51.84 5149.25,-51.88 5149.35,-51.93"/>
    </edge>
    <edge id=":fork_0" function="internal">
        <lane id=":fork_0_0" index="0" speed="17.36" length="20.63" width="4.00" shape="5007.35,-6.00 5014.00,-6.58 5019.23,-7.99 5023.47,-9.69 5027.16,-11.16"/>
    </edge>
    <edge id=":fork_1" function="internal">
        <lane id=":fork_1_0" index="0" speed="27.78" length="20.65" width="4.00" shape="5007.35,-6.00 5028.00,-6.00"/>
        <lane id=":fork_1_1" index="1" speed="27.78" length="20.65" width="4.00" shape="5007.35,-2.00 5028.00,-2.00"/>
    </edge>

    <edge id="R1" from="west" to="fork" priority="2">
        <lane id="R1_0" index="0" speed="27.78" length="5007.35" width="4.00" shape="0.00,-6.00 5007.35,-6.00"/>
        <lane id="R1_1" index="1" speed="27.78" length="5007.35" width="4.00" shape="0.00,-2.00 5007.35,-2.00"/>
    </edge>
    <edge id="R1b" from="fork" to="east" priority="2">
        <lane id="R1b_0" index="0" speed="27.78" length="4972.00" width="4.00" shape="5028.00,-6.00 10000.00,-6.00"/>
        <lane id="R1b_1" index="1" speed="27.78" length="4972.00" width="4.00" shape="5028.00,-2.00 10000.00,-2.00"/>
    </edge>
    <edge id="R2" from="fork" to="bend" priority="1">
        <lane id="R2_0" index="0" speed="6.94" length="128.42" width="4.00" shape="5027.16,-11.16 5148.99,-51.77"/>
    </edge>
    <edge id="R2b" from="bend" to="south" priority="1">
        <lane id="R2b_0" index="0" speed="27.78" length="4836.96" width="4.00" shape="5149.35,-51.93 9349.01,-2451.74"/>
    </edge>
    <edge id="opposite" from="far" to="near" priority="2">
        <lane id="opposite_0" index="0" speed="27.78" length="10000.00" width="4.00" shape="10000.00,8.00 0.00,8.00"/>
        <lane id="opposite_1" index="1" speed="27.78" length="10000.00" width="4.00" shape="10000.00,4.00 0.00,4.00"/>
    </edge>

    <junction id="bend" type="priority" x="5150.00" y="-50.00" incLanes="R2_0" intLanes=":bend_0_0" shape="5150.34,-50.20 5148.36,-53.67 5149.62,-49.87 5149.90,-49.97 5150.00,-50.01 5150.09,-50.05 5150.20,-50.11">
        <request index="0" response="0" foes="0" cont="0"/>
    </junction>
    <junction id="east" type="dead_end" x="10000.00" y="0.00" incLanes="R1b_0 R1b_1" intLanes="" shape="10000.00,-8.00 10000.00,0.00"/>
    <junction id="far" type="dead_end" x="10000.00" y="2.00" incLanes="" intLanes="" shape="10000.00,2.00 10000.00,10.00"/>
    <junction id="fork" type="priority" x="5000.00" y="0.00" incLanes="R1_0 R1_1" intLanes=":fork_0_0 :fork_1_0 :fork_1_1" shape="5028.00,0.00 5028.00,-8.00 5027.79,-9.26 5026.53,-13.06 5022.53,-11.60 5019.58,-10.35 5017.13,-9.35 5014.64,-8.61 5011.56,-8.16 5007.35,-8.00 5007.35,0.00">
        <request index="0" response="000" foes="000" cont="0"/>
        <request index="1" response="000" foes="000" cont="0"/>
        <request index="2" response="000" foes="000" cont="0"/>
    </junction>
    <junction id="near" type="dead_end" x="0.00" y="2.00" incLanes="opposite_0 opposite_1" intLanes="" shape="0.00,10.00 0.00,2.00"/>
    <junction id="south" type="dead_end" x="9350.00" y="-2450.00" incLanes="R2b_0" intLanes="" shape="9348.02,-2453.47 9350.00,-2450.00"/>
    <junction id="west" type="dead_end" x="0.00" y="0.00" incLanes="" intLanes="" shape="0.00,0.00 0.00,-8.00"/>

    <connection from="R1" to="R2" fromLane="0" toLane="0" via=":fork_0_0" dir="R" state="M"/>
    <connection from="R1" to="R1b" fromLane="0" toLane="0" via=":fork_1_0" dir="s" state="M"/>
    <connection from="R1" to="R1b" fromLane="1" toLane="1" via=":fork_1_1" dir="s" state="M"/>
    <connection from="R2" to="R2b" fromLane="0" toLane="0" via=":bend_0_0" dir="s" state="M"/>

    <connection from=":bend_0" to="R2b" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":fork_0" to="R2" fromLane="0" toLane="0" dir="R" state="M"/>
    <connection from=":fork_1" to="R1b" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":fork_1" to="R1b" fromLane="1" toLane="1" dir="s" state="M"/>

</net>
