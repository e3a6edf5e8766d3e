<?xml version="1.0" encoding="UTF-8"?>

<!-- generated on 2026-12-24 19:27:05 by Eclipse SUMO netgenerate Version 1.15.0
<configuration xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/netgenerateConfiguration.xsd">

    <grid_network>
        <grid value="true"/>
        <grid.number value="3"/>
        <grid.length value="160"/>
        <grid.attach-length value="120"/>
    </grid_network>

    <output>
        <output-file value="town.net.xml"/>
    </output>

    <building_defaults>
        <default.speed value="13.89"/>
    </building_defaults>

    <junctions>
        <no-turnarounds.except-deadend value="true"/>
    </junctions>

</configuration>
-->

<net version="1.9" junctionCornerDetail="5" limitTurnSpeed="5.50" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/net_file.xsd">

    <location netOffset="0.00,0.00" convBoundary="0.00,0.00,560.00,560.00" origBoundary="0.00,0.00,560.00,560.00" projParameter="!"/>

    <edge id=":A0_0" function="internal">
        <lane id=":A0_0_0" index="0" speed="6.51" length="9.03" shape="118.40,127.20 118.05,124.75 117.00,123.00 115.25,121.95 112.80,121.60"/>
    </edge>
    <edge id=":A0_1" function="internal">
        <lane id=":A0_1_0" index="0" speed="13.89" length="14.40" shape="118.40,127.20 118.40,112.80"/>
    </edge>
    <edge id=":A0_2" function="internal">
        <lane id=":A0_2_0" index="0" speed="8.00" length="4.07" shape="118.40,127.20 118.95,123.35 119.04,123.20"/>
    </edge>
    <edge id=":A0_12" function="internal">
        <lane id=":A0_12_0" index="0" speed="8.00" length="10.13" shape="119.04,123.20 120.60,120.60 123.35,118.95 127.20,118.40"/>
    </edge>
    <edge id=":A0_3" function="internal">
        <lane id=":A0_3_0" index="0" speed="6.51" length="9.03" shape="127.20,121.60 124.75,121.95 123.00,123.00 121.95,124.75 121.60,127.20"/>
    </edge>
    <edge id=":A0_4" function="internal">
        <lane id=":A0_4_0" index="0" speed="13.89" length="14.40" shape="127.20,121.60 112.80,121.60"/>
    </edge>
    <edge id=":A0_5" function="internal">
        <lane id=":A0_5_0" index="0" speed="8.00" length="14.19" shape="127.20,121.60 123.35,121.05 120.60,119.40 118.95,116.65 118.40,112.80"/>
    </edge>
    <edge id=":A0_6" function="internal">
        <lane id=":A0_6_0" index="0" speed="6.51" length="9.03" shape="121.60,112.80 121.95,115.25 123.00,117.00 124.75,118.05 127.20,118.40"/>
    </edge>
    <edge id=":A0_7" function="internal">
        <lane id=":A0_7_0" index="0" speed="13.89" length="14.40" shape="121.60,112.80 121.60,127.20"/>
    </edge>
    <edge id=":A0_8" function="internal">
        <lane id=":A0_8_0" index="0" speed="8.00" length="4.07" shape="121.60,112.80 121.05,116.65 120.96,116.80"/>
    </edge>
    <edge id=":A0_13" function="internal">
        <lane id=":A0_13_0" index="0" speed="8.00" length="10.13" shape="120.96,116.80 119.40,119.40 116.65,121.05 112.80,121.60"/>
    </edge>
    <edge id=":A0_9" function="internal">
        <lane id=":A0_9_0" index="0" speed="6.51" length="9.03" shape="112.80,118.40 115.25,118.05 117.00,117.00 118.05,115.25 118.40,112.80"/>
    </edge>
    <edge id=":A0_10" function="internal">
        <lane id=":A0_10_0" index="0" speed="13.89" length="14.40" shape="112.80,118.40 127.20,118.40"/>
    </edge>
    <edge id=":A0_11" function="internal">
        <lane id=":A0_11_0" index="0" speed="8.00" length="14.19" shape="112.80,118.40 116.65,118.95 119.40,120.60 121.05,123.35 121.60,127.20"/>
    </edge>
    <edge id=":A1_0" function="internal">
        <lane id=":A1_0_0" index="0" speed="6.51" length="9.03" shape="118.40,287.20 118.05,284.75 117.00,283.00 115.25,281.95 112.80,281.60"/>
    </edge>
    <edge id=":A1_1" function="internal">
        <lane id=":A1_1_0" index="0" speed="13.89" length="14.40" shape="118.40,287.20 118.40,272.80"/>
    </edge>
    <edge id=":A1_2" function="internal">
        <lane id=":A1_2_0" index="0" speed="8.00" length="4.07" shape="118.40,287.20 118.95,283.35 119.04,283.20"/>
    </edge>
    <edge id=":A1_12" function="internal">
        <lane id=":A1_12_0" index="0" speed="8.00" length="10.13" shape="119.04,283.20 120.60,280.60 123.35,278.95 127.20,278.40"/>
    </edge>
    <edge id=":A1_3" function="internal">
        <lane id=":A1_3_0" index="0" speed="6.51" length="9.03" shape="127.20,281.60 124.75,281.95 123.00,283.00 121.95,284.75 121.60,287.20"/>
    </edge>
    <edge id=":A1_4" function="internal">
        <lane id=":A1_4_0" index="0" speed="13.89" length="14.40" shape="127.20,281.60 112.80,281.60"/>
    </edge>
    <edge id=":A1_5" function="internal">
        <lane id=":A1_5_0" index="0" speed="8.00" length="14.19" shape="127.20,281.60 123.35,281.05 120.60,279.40 118.95,276.65 118.40,272.80"/>
    </edge>
    <edge id=":A1_6" function="internal">
        <lane id=":A1_6_0" index="0" speed="6.51" length="9.03" shape="121.60,272.80 121.95,275.25 123.00,277.00 124.75,278.05 127.20,278.40"/>
    </edge>
    <edge id=":A1_7" function="internal">
        <lane id=":A1_7_0" index="0" speed="13.89" length="14.40" shape="121.60,272.80 121.60,287.20"/>
    </edge>
    <edge id=":A1_8" function="internal">
        <lane id=":A1_8_0" index="0" speed="8.00" length="4.07" shape="121.60,272.80 121.05,276.65 120.96,276.80"/>
    </edge>
    <edge id=":A1_13" function="internal">
        <lane id=":A1_13_0" index="0" speed="8.00" length="10.13" shape="120.96,276.80 119.40,279.40 116.65,281.05 112.80,281.60"/>
    </edge>
    <edge id=":A1_9" function="internal">
        <lane id=":A1_9_0" index="0" speed="6.51" length="9.03" shape="112.80,278.40 115.25,278.05 117.00,277.00 118.05,275.25 118.40,272.80"/>
    </edge>
    <edge id=":A1_10" function="internal">
        <lane id=":A1_10_0" index="0" speed="13.89" length="14.40" shape="112.80,278.40 127.20,278.40"/>
    </edge>
    <edge id=":A1_11" function="internal">
        <lane id=":A1_11_0" index="0" speed="8.00" length="14.19" shape="112.80,278.40 116.65,278.95 119.40,280.60 121.05,283.35 121.60,287.20"/>
    </edge>
    <edge id=":A2_0" function="internal">
        <lane id=":A2_0_0" index="0" speed="6.51" length="9.03" shape="118.40,447.20 118.05,444.75 117.00,443.00 115.25,441.95 112.80,441.60"/>
    </edge>
    <edge id=":A2_1" function="internal">
        <lane id=":A2_1_0" index="0" speed="13.89" length="14.40" shape="118.40,447.20 118.40,432.80"/>
    </edge>
    <edge id=":A2_2" function="internal">
        <lane id=":A2_2_0" index="0" speed="8.00" length="4.07" shape="118.40,447.20 118.95,443.35 119.04,443.20"/>
    </edge>
    <edge id=":A2_12" function="internal">
        <lane id=":A2_12_0" index="0" speed="8.00" length="10.13" shape="119.04,443.20 120.60,440.60 123.35,438.95 127.20,438.40"/>
    </edge>
    <edge id=":A2_3" function="internal">
        <lane id=":A2_3_0" index="0" speed="6.51" length="9.03" shape="127.20,441.60 124.75,441.95 123.00,443.00 121.95,444.75 121.60,447.20"/>
    </edge>
    <edge id=":A2_4" function="internal">
        <lane id=":A2_4_0" index="0" speed="13.89" length="14.40" shape="127.20,441.60 112.80,441.60"/>
    </edge>
    <edge id=":A2_5" function="internal">
        <lane id=":A2_5_0" index="0" speed="8.00" length="14.19" shape="127.20,441.60 123.35,441.05 120.60,439.40 118.95,436.65 118.40,432.80"/>
    </edge>
    <edge id=":A2_6" function="internal">
        <lane id=":A2_6_0" index="0" speed="6.51" length="9.03" shape="121.60,432.80 121.95,435.25 123.00,437.00 124.75,438.05 127.20,438.40"/>
    </edge>
    <edge id=":A2_7" function="internal">
        <lane id=":A2_7_0" index="0" speed="13.89" length="14.40" shape="121.60,432.80 121.60,447.20"/>
    </edge>
    <edge id=":A2_8" function="internal">
        <lane id=":A2_8_0" index="0" speed="8.00" length="4.07" shape="121.60,432.80 121.05,436.65 120.96,436.80"/>
    </edge>
    <edge id=":A2_13" function="internal">
        <lane id=":A2_13_0" index="0" speed="8.00" length="10.13" shape="120.96,436.80 119.40,439.40 116.65,441.05 112.80,441.60"/>
    </edge>
    <edge id=":A2_9" function="internal">
        <lane id=":A2_9_0" index="0" speed="6.51" length="9.03" shape="112.80,438.40 115.25,438.05 117.00,437.00 118.05,435.25 118.40,432.80"/>
    </edge>
    <edge id=":A2_10" function="internal">
        <lane id=":A2_10_0" index="0" speed="13.89" length="14.40" shape="112.80,438.40 127.20,438.40"/>
    </edge>
    <edge id=":A2_11" function="internal">
        <lane id=":A2_11_0" index="0" speed="8.00" length="14.19" shape="112.80,438.40 116.65,438.95 119.40,440.60 121.05,443.35 121.60,447.20"/>
    </edge>
    <edge id=":B0_0" function="internal">
        <lane id=":B0_0_0" index="0" speed="6.51" length="9.03" shape="278.40,127.20 278.05,124.75 277.00,123.00 275.25,121.95 272.80,121.60"/>
    </edge>
    <edge id=":B0_1" function="internal">
        <lane id=":B0_1_0" index="0" speed="13.89" length="14.40" shape="278.40,127.20 278.40,112.80"/>
    </edge>
    <edge id=":B0_2" function="internal">
        <lane id=":B0_2_0" index="0" speed="8.00" length="4.07" shape="278.40,127.20 278.95,123.35 279.04,123.20"/>
    </edge>
    <edge id=":B0_12" function="internal">
        <lane id=":B0_12_0" index="0" speed="8.00" length="10.13" shape="279.04,123.20 280.60,120.60 283.35,118.95 287.20,118.40"/>
    </edge>
    <edge id=":B0_3" function="internal">
        <lane id=":B0_3_0" index="0" speed="6.51" length="9.03" shape="287.20,121.60 284.75,121.95 283.00,123.00 281.95,124.75 281.60,127.20"/>
    </edge>
    <edge id=":B0_4" function="internal">
        <lane id=":B0_4_0" index="0" speed="13.89" length="14.40" shape="287.20,121.60 272.80,121.60"/>
    </edge>
    <edge id=":B0_5" function="internal">
        <lane id=":B0_5_0" index="0" speed="8.00" length="14.19" shape="287.20,121.60 283.35,121.05 280.60,119.40 278.95,116.65 278.40,112.80"/>
    </edge>
    <edge id=":B0_6" function="internal">
        <lane id=":B0_6_0" index="0" speed="6.51" length="9.03" shape="281.60,112.80 281.95,115.25 283.00,117.00 284.75,118.05 287.20,118.40"/>
    </edge>
    <edge id=":B0_7" function="internal">
        <lane id=":B0_7_0" index="0" speed="13.89" length="14.40" shape="281.60,112.80 281.60,127.20"/>
    </edge>
    <edge id=":B0_8" function="internal">
        <lane id=":B0_8_0" index="0" speed="8.00" length="4.07" shape="281.60,112.80 281.05,116.65 280.96,116.80"/>
    </edge>
    <edge id=":B0_13" function="internal">
        <lane id=":B0_13_0" index="0" speed="8.00" length="10.13" shape="280.96,116.80 279.40,119.40 276.65,121.05 272.80,121.60"/>
    </edge>
    <edge id=":B0_9" function="internal">
        <lane id=":B0_9_0" index="0" speed="6.51" length="9.03" shape="272.80,118.40 275.25,118.05 277.00,117.00 278.05,115.25 278.40,112.80"/>
    </edge>
    <edge id=":B0_10" function="internal">
        <lane id=":B0_10_0" index="0" speed="13.89" length="14.40" shape="272.80,118.40 287.20,118.40"/>
    </edge>
    <edge id=":B0_11" function="internal">
        <lane id=":B0_11_0" index="0" speed="8.00" length="14.19" shape="272.80,118.40 276.65,118.95 279.40,120.60 281.05,123.35 281.60,127.20"/>
    </edge>
    <edge id=":B1_0" function="internal">
        <lane id=":B1_0_0" index="0" speed="6.51" length="9.03" shape="278.40,287.20 278.05,284.75 277.00,283.00 275.25,281.95 272.80,281.60"/>
    </edge>
    <edge id=":B1_1" function="internal">
        <lane id=":B1_1_0" index="0" speed="13.89" length="14.40" shape="278.40,287.20 278.40,272.80"/>
    </edge>
    <edge id=":B1_2" function="internal">
        <lane id=":B1_2_0" index="0" speed="8.00" length="4.07" shape="278.40,287.20 278.95,283.35 279.04,283.20"/>
    </edge>
    <edge id=":B1_12" function="internal">
        <lane id=":B1_12_0" index="0" speed="8.00" length="10.13" shape="279.04,283.20 280.60,280.60 283.35,278.95 287.20,278.40"/>
    </edge>
    <edge id=":B1_3" function="internal">
        <lane id=":B1_3_0" index="0" speed="6.51" length="9.03" shape="287.20,281.60 284.75,281.95 283.00,283.00 281.95,284.75 281.60,287.20"/>
    </edge>
    <edge id=":B1_4" function="internal">
        <lane id=":B1_4_0" index="0" speed="13.89" length="14.40" shape="287.20,281.60 272.80,281.60"/>
    </edge>
    <edge id=":B1_5" function="internal">
        <lane id=":B1_5_0" index="0" speed="8.00" length="14.19" shape="287.20,281.60 283.35,281.05 280.60,279.40 278.95,276.65 278.40,272.80"/>
    </edge>
    <edge id=":B1_6" function="internal">
        <lane id=":B1_6_0" index="0" speed="6.51" length="9.03" shape="281.60,272.80 281.95,275.25 283.00,277.00 284.75,278.05 287.20,278.40"/>
    </edge>
    <edge id=":B1_7" function="internal">
        <lane id=":B1_7_0" index="0" speed="13.89" length="14.40" shape="281.60,272.80 281.60,287.20"/>
    </edge>
    <edge id=":B1_8" function="internal">
        <lane id=":B1_8_0" index="0" speed="8.00" length="4.07" shape="281.60,272.80 281.05,276.65 280.96,276.80"/>
    </edge>
    <edge id=":B1_13" function="internal">
        <lane id=":B1_13_0" index="0" speed="8.00" length="10.13" shape="280.96,276.80 279.40,279.40 276.65,281.05 272.80,281.60"/>
    </edge>
    <edge id=":B1_9" function="internal">
        <lane id=":B1_9_0" index="0" speed="6.51" length="9.03" shape="272.80,278.40 275.25,278.05 277.00,277.00 278.05,275.25 278.40,272.80"/>
    </edge>
    <edge id=":B1_10" function="internal">
        <lane id=":B1_10_0" index="0" speed="13.89" length="14.40" shape="272.80,278.40 287.20,278.40"/>
    </edge>
    <edge id=":B1_11" function="internal">
        <lane id=":B1_11_0" index="0" speed="8.00" length="14.19" shape="272.80,278.40 276.65,278.95 279.40,280.60 281.05,283.35 281.60,287.20"/>
    </edge>
    <edge id=":B2_0" function="internal">
        <lane id=":B2_0_0" index="0" speed="6.51" length="9.03" shape="278.40,447.20 278.05,444.75 277.00,443.00 275.25,441.95 272.80,441.60"/>
    </edge>
    <edge id=":B2_1" function="internal">
        <lane id=":B2_1_0" index="0" speed="13.89" length="14.40" shape="278.40,447.20 278.40,432.80"/>
    </edge>
    <edge id=":B2_2" function="internal">
        <lane id=":B2_2_0" index="0" speed="8.00" length="4.07" shape="278.40,447.20 278.95,443.35 279.04,443.20"/>
    </edge>
    <edge id=":B2_12" function="internal">
        <lane id=":B2_12_0" index="0" speed="8.00" length="10.13" shape="279.04,443.20 280.60,440.60 283.35,438.95 287.20,438.40"/>
    </edge>
    <edge id=":B2_3" function="internal">
        <lane id=":B2_3_0" index="0" speed="6.51" length="9.03" shape="287.20,441.60 284.75,441.95 283.00,443.00 281.95,444.75 281.60,447.20"/>
    </edge>
    <edge id=":B2_4" function="internal">
        <lane id=":B2_4_0" index="0" speed="13.89" length="14.40" shape="287.20,441.60 272.80,441.60"/>
    </edge>
    <edge id=":B2_5" function="internal">
        <lane id=":B2_5_0" index="0" speed="8.00" length="14.19" shape="287.20,441.60 283.35,441.05 280.60,439.40 278.95,436.65 278.40,432.80"/>
    </edge>
    <edge id=":B2_6" function="internal">
        <lane id=":B2_6_0" index="0" speed="6.51" length="9.03" shape="281.60,432.80 281.95,435.25 283.00,437.00 284.75,438.05 287.20,438.40"/>
    </edge>
    <edge id=":B2_7" function="internal">
        <lane id=":B2_7_0" index="0" speed="13.89" length="14.40" shape="281.60,432.80 281.60,447.20"/>
    </edge>
    <edge id=":B2_8" function="internal">
        <lane id=":B2_8_0" index="0" speed="8.00" length="4.07" shape="281.60,432.80 281.05,436.65 280.96,436.80"/>
    </edge>
    <edge id=":B2_13" function="internal">
        <lane id=":B2_13_0" index="0" speed="8.00" length="10.13" shape="280.96,436.80 279.40,439.40 276.65,441.05 272.80,441.60"/>
    </edge>
    <edge id=":B2_9" function="internal">
        <lane id=":B2_9_0" index="0" speed="6.51" length="9.03" shape="272.80,438.40 275.25,438.05 277.00,437.00 278.05,435.25 278.40,432.80"/>
    </edge>
    <edge id=":B2_10" function="internal">
        <lane id=":B2_10_0" index="0" speed="13.89" length="14.40" shape="272.80,438.40 287.20,438.40"/>
    </edge>
    <edge id=":B2_11" function="internal">
        <lane id=":B2_11_0" index="0" speed="8.00" length="14.19" shape="272.80,438.40 276.65,438.95 279.40,440.60 281.05,443.35 281.60,447.20"/>
    </edge>
    <edge id=":C0_0" function="internal">
        <lane id=":C0_0_0" index="0" speed="6.51" length="9.03" shape="438.40,127.20 438.05,124.75 437.00,123.00 435.25,121.95 432.80,121.60"/>
    </edge>
    <edge id=":C0_1" function="internal">
        <lane id=":C0_1_0" index="0" speed="13.89" length="14.40" shape="438.40,127.20 438.40,112.80"/>
    </edge>
    <edge id=":C0_2" function="internal">
        <lane id=":C0_2_0" index="0" speed="8.00" length="4.07" shape="438.40,127.20 438.95,123.35 439.04,123.20"/>
    </edge>
    <edge id=":C0_12" function="internal">
        <lane id=":C0_12_0" index="0" speed="8.00" length="10.13" shape="439.04,123.20 440.60,120.60 443.35,118.95 447.20,118.40"/>
    </edge>
    <edge id=":C0_3" function="internal">
        <lane id=":C0_3_0" index="0" speed="6.51" length="9.03" shape="447.20,121.60 444.75,121.95 443.00,123.00 441.95,124.75 441.60,127.20"/>
    </edge>
    <edge id=":C0_4" function="internal">
        <lane id=":C0_4_0" index="0" speed="13.89" length="14.40" shape="447.20,121.60 432.80,121.60"/>
    </edge>
    <edge id=":C0_5" function="internal">
        <lane id=":C0_5_0" index="0" speed="8.00" length="14.19" shape="447.20,121.60 443.35,121.05 440.60,119.40 438.95,116.65 438.40,112.80"/>
    </edge>
    <edge id=":C0_6" function="internal">
        <lane id=":C0_6_0" index="0" speed="6.51" length="9.03" shape="441.60,112.80 441.95,115.25 443.00,117.00 444.75,118.05 447.20,118.40"/>
    </edge>
    <edge id=":C0_7" function="internal">
        <lane id=":C0_7_0" index="0" speed="13.89" length="14.40" shape="441.60,112.80 441.60,127.20"/>
    </edge>
    <edge id=":C0_8" function="internal">
        <lane id=":C0_8_0" index="0" speed="8.00" length="4.07" shape="441.60,112.80 441.05,116.65 440.96,116.80"/>
    </edge>
    <edge id=":C0_13" function="internal">
        <lane id=":C0_13_0" index="0" speed="8.00" length="10.13" shape="440.96,116.80 439.40,119.40 436.65,121.05 432.80,121.60"/>
    </edge>
    <edge id=":C0_9" function="internal">
        <lane id=":C0_9_0" index="0" speed="6.51" length="9.03" shape="432.80,118.40 435.25,118.05 437.00,117.00 438.05,115.25 438.40,112.80"/>
    </edge>
    <edge id=":C0_10" function="internal">
        <lane id=":C0_10_0" index="0" speed="13.89" length="14.40" shape="432.80,118.40 447.20,118.40"/>
    </edge>
    <edge id=":C0_11" function="internal">
        <lane id=":C0_11_0" index="0" speed="8.00" length="14.19" shape="432.80,118.40 436.65,118.95 439.40,120.60 441.05,123.35 441.60,127.20"/>
    </edge>
    <edge id=":C1_0" function="internal">
        <lane id=":C1_0_0" index="0" speed="6.51" length="9.03" shape="438.40,287.20 438.05,284.75 437.00,283.00 435.25,281.95 432.80,281.60"/>
    </edge>
    <edge id=":C1_1" function="internal">
        <lane id=":C1_1_0" index="0" speed="13.89" length="14.40" shape="438.40,287.20 438.40,272.80"/>
    </edge>
    <edge id=":C1_2" function="internal">
        <lane id=":C1_2_0" index="0" speed="8.00" length="4.07" shape="438.40,287.20 438.95,283.35 439.04,283.20"/>
    </edge>
    <edge id=":C1_12" function="internal">
        <lane id=":C1_12_0" index="0" speed="8.00" length="10.13" shape="439.04,283.20 440.60,280.60 443.35,278.95 447.20,278.40"/>
    </edge>
    <edge id=":C1_3" function="internal">
        <lane id=":C1_3_0" index="0" speed="6.51" length="9.03" shape="447.20,281.60 444.75,281.95 443.00,283.00 441.95,284.75 441.60,287.20"/>
    </edge>
    <edge id=":C1_4" function="internal">
        <lane id=":C1_4_0" index="0" speed="13.89" length="14.40" shape="447.20,281.60 432.80,281.60"/>
    </edge>
    <edge id=":C1_5" function="internal">
        <lane id=":C1_5_0" index="0" speed="8.00" length="14.19" shape="447.20,281.60 443.35,281.05 440.60,279.40 438.95,276.65 438.40,272.80"/>
    </edge>
    <edge id=":C1_6" function="internal">
        <lane id=":C1_6_0" index="0" speed="6.51" length="9.03" shape="441.60,272.80 441.95,275.25 443.00,277.00 444.75,278.05 447.20,278.40"/>
    </edge>
    <edge id=":C1_7" function="internal">
        <lane id=":C1_7_0" index="0" speed="13.89" length="14.40" shape="441.60,272.80 441.60,287.20"/>
    </edge>
    <edge id=":C1_8" function="internal">
        <lane id=":C1_8_0" index="0" speed="8.00" length="4.07" shape="441.60,272.80 441.05,276.65 440.96,276.80"/>
    </edge>
    <edge id=":C1_13" function="internal">
        <lane id=":C1_13_0" index="0" speed="8.00" length="10.13" shape="440.96,276.80 439.40,279.40 436.65,281.05 432.80,281.60"/>
    </edge>
    <edge id=":C1_9" function="internal">
        <lane id=":C1_9_0" index="0" speed="6.51" length="9.03" shape="432.80,278.40 435.25,278.05 437.00,277.00 438.05,275.25 438.40,272.80"/>
    </edge>
    <edge id=":C1_10" function="internal">
        <lane id=":C1_10_0" index="0" speed="13.89" length="14.40" shape="432.80,278.40 447.20,278.40"/>
    </edge>
    <edge id=":C1_11" function="internal">
        <lane id=":C1_11_0" index="0" speed="8.00" length="14.19" shape="432.80,278.40 436.65,278.95 439.40,280.60 441.05,283.35 441.60,287.20"/>
    </edge>
    <edge id=":C2_0" function="internal">
        <lane id=":C2_0_0" index="0" speed="6.51" length="9.03" shape="438.40,447.20 438.05,444.75 437.00,443.00 435.25,441.95 432.80,441.60"/>
    </edge>
    <edge id=":C2_1" function="internal">
        <lane id=":C2_1_0" index="0" speed="13.89" length="14.40" shape="438.40,447.20 438.40,432.80"/>
    </edge>
    <edge id=":C2_2" function="internal">
        <lane id=":C2_2_0" index="0" speed="8.00" length="4.07" shape="438.40,447.20 438.95,443.35 439.04,443.20"/>
    </edge>
    <edge id=":C2_12" function="internal">
        <lane id=":C2_12_0" index="0" speed="8.00" length="10.13" shape="439.04,443.20 440.60,440.60 443.35,438.95 447.20,438.40"/>
    </edge>
    <edge id=":C2_3" function="internal">
        <lane id=":C2_3_0" index="0" speed="6.51" length="9.03" shape="447.20,441.60 444.75,441.95 443.00,443.00 441.95,444.75 441.60,447.20"/>
    </edge>
    <edge id=":C2_4" function="internal">
        <lane id=":C2_4_0" index="0" speed="13.89" length="14.40" shape="447.20,441.60 432.80,441.60"/>
    </edge>
    <edge id=":C2_5" function="internal">
        <lane id=":C2_5_0" index="0" speed="8.00" length="14.19" shape="447.20,441.60 443.35,441.05 440.60,439.40 438.95,436.65 438.40,432.80"/>
    </edge>
    <edge id=":C2_6" function="internal">
        <lane id=":C2_6_0" index="0" speed="6.51" length="9.03" shape="441.60,432.80 441.95,435.25 443.00,437.00 444.75,438.05 447.20,438.40"/>
    </edge>
    <edge id=":C2_7" function="internal">
        <lane id=":C2_7_0" index="0" speed="13.89" length="14.40" shape="441.60,432.80 441.60,447.20"/>
    </edge>
    <edge id=":C2_8" function="internal">
        <lane id=":C2_8_0" index="0" speed="8.00" length="4.07" shape="441.60,432.80 441.05,436.65 440.96,436.80"/>
    </edge>
    <edge id=":C2_13" function="internal">
        <lane id=":C2_13_0" index="0" speed="8.00" length="10.13" shape="440.96,436.80 439.40,439.40 436.65,441.05 432.80,441.60"/>
    </edge>
    <edge id=":C2_9" function="internal">
        <lane id=":C2_9_0" index="0" speed="6.51" length="9.03" shape="432.80,438.40 435.25,438.05 437.00,437.00 438.05,435.25 438.40,432.80"/>
    </edge>
    <edge id=":C2_10" function="internal">
        <lane id=":C2_10_0" index="0" speed="13.89" length="14.40" shape="432.80,438.40 447.20,438.40"/>
    </edge>
    <edge id=":C2_11" function="internal">
        <lane id=":C2_11_0" index="0" speed="8.00" length="14.19" shape="432.80,438.40 436.65,438.95 439.40,440.60 441.05,443.35 441.60,447.20"/>
    </edge>
    <edge id=":bottom0_0" function="internal">
        <lane id=":bottom0_0_0" index="0" speed="3.65" length="4.67" shape="118.40,0.00 119.20,-1.20 120.00,-1.60 120.80,-1.20 121.60,0.00"/>
    </edge>
    <edge id=":bottom1_0" function="internal">
        <lane id=":bottom1_0_0" index="0" speed="3.65" length="4.67" shape="278.40,0.00 279.20,-1.20 280.00,-1.60 280.80,-1.20 281.60,0.00"/>
    </edge>
    <edge id=":bottom2_0" function="internal">
        <lane id=":bottom2_0_0" index="0" speed="3.65" length="4.67" shape="438.40,0.00 439.20,-1.20 440.00,-1.60 440.80,-1.20 441.60,0.00"/>
    </edge>
    <edge id=":left0_0" function="internal">
        <lane id=":left0_0_0" index="0" speed="3.65" length="4.67" shape="0.00,121.60 -1.20,120.80 -1.60,120.00 -1.20,119.20 0.00,118.40"/>
    </edge>
    <edge id=":left1_0" function="internal">
        <lane id=":left1_0_0" index="0" speed="3.65" length="4.67" shape="0.00,281.60 -1.20,280.80 -1.60,280.00 -1.20,279.20 0.00,278.40"/>
    </edge>
    <edge id=":left2_0" function="internal">
        <lane id=":left2_0_0" index="0" speed="3.65" length="4.67" shape="0.00,441.60 -1.20,440.80 -1.60,440.00 -1.20,439.20 0.00,438.40"/>
    </edge>
    <edge id=":right0_0" function="internal">
        <lane id=":right0_0_0" index="0" speed="3.65" length="4.67" shape="560.00,118.40 561.20,119.20 561.60,120.00 561.20,120.80 560.00,121.60"/>
    </edge>
    <edge id=":right1_0" function="internal">
        <lane id=":right1_0_0" index="0" speed="3.65" length="4.67" shape="560.00,278.40 561.20,279.20 561.60,280.00 561.20,280.80 560.00,281.60"/>
    </edge>
    <edge id=":right2_0" function="internal">
        <lane id=":right2_0_0" index="0" speed="3.65" length="4.67" shape="560.00,438.40 561.20,439.20 561.60,440.00 561.20,440.80 560.00,441.60"/>
    </edge>
    <edge id=":top0_0" function="internal">
        <lane id=":top0_0_0" index="0" speed="3.65" length="4.67" shape="121.60,560.00 120.80,561.20 120.00,561.60 119.20,561.20 118.40,560.00"/>
    </edge>
    <edge id=":top1_0" function="internal">
        <lane id=":top1_0_0" index="0" speed="3.65" length="4.67" shape="281.60,560.00 280.80,561.20 280.00,561.60 279.20,561.20 278.40,560.00"/>
    </edge>
    <edge id=":top2_0" function="internal">
        <lane id=":top2_0_0" index="0" speed="3.65" length="4.67" shape="441.60,560.00 440.80,561.20 440.00,561.60 439.20,561.20 438.40,560.00"/>
    </edge>

    <edge id="A0A1" from="A0" to="A1" priority="-1">
        <lane id="A0A1_0" index="0" speed="13.89" length="145.60" shape="121.60,127.20 121.60,272.80"/>
    </edge>
    <edge id="A0B0" from="A0" to="B0" priority="-1">
        <lane id="A0B0_0" index="0" speed="13.89" length="145.60" shape="127.20,118.40 272.80,118.40"/>
    </edge>
    <edge id="A0bottom0" from="A0" to="bottom0" priority="-1">
        <lane id="A0bottom0_0" index="0" speed="13.89" length="112.80" shape="118.40,112.80 118.40,0.00"/>
    </edge>
    <edge id="A0left0" from="A0" to="left0" priority="-1">
        <lane id="A0left0_0" index="0" speed="13.89" length="112.80" shape="112.80,121.60 0.00,121.60"/>
    </edge>
    <edge id="A1A0" from="A1" to="A0" priority="-1">
        <lane id="A1A0_0" index="0" speed="13.89" length="145.60" shape="118.40,272.80 118.40,127.20"/>
    </edge>
    <edge id="A1A2" from="A1" to="A2" priority="-1">
        <lane id="A1A2_0" index="0" speed="13.89" length="145.60" shape="121.60,287.20 121.60,432.80"/>
    </edge>
    <edge id="A1B1" from="A1" to="B1" priority="-1">
        <lane id="A1B1_0" index="0" speed="13.89" length="145.60" shape="127.20,278.40 272.80,278.40"/>
    </edge>
    <edge id="A1left1" from="A1" to="left1" priority="-1">
        <lane id="A1left1_0" index="0" speed="13.89" length="112.80" shape="112.80,281.60 0.00,281.60"/>
    </edge>
    <edge id="A2A1" from="A2" to="A1" priority="-1">
        <lane id="A2A1_0" index="0" speed="13.89" length="145.60" shape="118.40,432.80 118.40,287.20"/>
    </edge>
    <edge id="A2B2" from="A2" to="B2" priority="-1">
        <lane id="A2B2_0" index="0" speed="13.89" length="145.60" shape="127.20,438.40 272.80,438.40"/>
    </edge>
    <edge id="A2left2" from="A2" to="left2" priority="-1">
        <lane id="A2left2_0" index="0" speed="13.89" length="112.80" shape="112.80,441.60 0.00,441.60"/>
    </edge>
    <edge id="A2top0" from="A2" to="top0" priority="-1">
        <lane id="A2top0_0" index="0" speed="13.89" length="112.80" shape="121.60,447.20 121.60,560.00"/>
    </edge>
    <edge id="B0A0" from="B0" to="A0" priority="-1">
        <lane id="B0A0_0" index="0" speed="13.89" length="145.60" shape="272.80,121.60 127.20,121.60"/>
    </edge>
    <edge id="B0B1" from="B0" to="B1" priority="-1">
        <lane id="B0B1_0" index="0" speed="13.89" length="145.60" shape="281.60,127.20 281.60,272.80"/>
    </edge>
    <edge id="B0C0" from="B0" to="C0" priority="-1">
        <lane id="B0C0_0" index="0" speed="13.89" length="145.60" shape="287.20,118.40 432.80,118.40"/>
    </edge>
    <edge id="B0bottom1" from="B0" to="bottom1" priority="-1">
        <lane id="B0bottom1_0" index="0" speed="13.89" length="112.80" shape="278.40,112.80 278.40,0.00"/>
    </edge>
    <edge id="B1A1" from="B1" to="A1" priority="-1">
        <lane id="B1A1_0" index="0" speed="13.89" length="145.60" shape="272.80,281.60 127.20,281.60"/>
    </edge>
    <edge id="B1B0" from="B1" to="B0" priority="-1">
        <lane id="B1B0_0" index="0" speed="13.89" length="145.60" shape="278.40,272.80 278.40,127.20"/>
    </edge>
    <edge id="B1B2" from="B1" to="B2" priority="-1">
        <lane id="B1B2_0" index="0" speed="13.89" length="145.60" shape="281.60,287.20 281.60,432.80"/>
    </edge>
    <edge id="B1C1" from="B1" to="C1" priority="-1">
        <lane id="B1C1_0" index="0" speed="13.89" length="145.60" shape="287.20,278.40 432.80,278.40"/>
    </edge>
    <edge id="B2A2" from="B2" to="A2" priority="-1">
        <lane id="B2A2_0" index="0" speed="13.89" length="145.60" shape="272.80,441.60 127.20,441.60"/>
    </edge>
    <edge id="B2B1" from="B2" to="B1" priority="-1">
        <lane id="B2B1_0" index="0" speed="13.89" length="145.60" shape="278.40,432.80 278.40,287.20"/>
    </edge>
    <edge id="B2C2" from="B2" to="C2" priority="-1">
        <lane id="B2C2_0" index="0" speed="13.89" length="145.60" shape="287.20,438.40 432.80,438.40"/>
    </edge>
    <edge id="B2top1" from="B2" to="top1" priority="-1">
        <lane id="B2top1_0" index="0" speed="13.89" length="112.80" shape="281.60,447.20 281.60,560.00"/>
    </edge>
    <edge id="C0B0" from="C0" to="B0" priority="-1">
        <lane id="C0B0_0" index="0" speed="13.89" length="145.60" shape="432.80,121.60 287.20,121.60"/>
    </edge>
    <edge id="C0C1" from="C0" to="C1" priority="-1">
        <lane id="C0C1_0" index="0" speed="13.89" length="145.60" shape="441.60,127.20 441.60,272.80"/>
    </edge>
    <edge id="C0bottom2" from="C0" to="bottom2" priority="-1">
        <lane id="C0bottom2_0" index="0" speed="13.89" length="112.80" shape="438.40,112.80 438.40,0.00"/>
    </edge>
    <edge id="C0right0" from="C0" to="right0" priority="-1">
        <lane id="C0right0_0" index="0" speed="13.89" length="112.80" shape="447.20,118.40 560.00,118.40"/>
    </edge>
    <edge id="C1B1" from="C1" to="B1" priority="-1">
        <lane id="C1B1_0" index="0" speed="13.89" length="145.60" shape="432.80,281.60 287.20,281.60"/>
    </edge>
    <edge id="C1C0" from="C1" to="C0" priority="-1">
        <lane id="C1C0_0" index="0" speed="13.89" length="145.60" shape="438.40,272.80 438.40,127.20"/>
    </edge>
    <edge id="C1C2" from="C1" to="C2" priority="-1">
        <lane id="C1C2_0" index="0" speed="13.89" length="145.60" shape="441.60,287.20 441.60,432.80"/>
    </edge>
    <edge id="C1right1" from="C1" to="right1" priority="-1">
        <lane id="C1right1_0" index="0" speed="13.89" length="112.80" shape="447.20,278.40 560.00,278.40"/>
    </edge>
    <edge id="C2B2" from="C2" to="B2" priority="-1">
        <lane id="C2B2_0" index="0" speed="13.89" length="145.60" shape="432.80,441.60 287.20,441.60"/>
    </edge>
    <edge id="C2C1" from="C2" to="C1" priority="-1">
        <lane id="C2C1_0" index="0" speed="13.89" length="145.60" shape="438.40,432.80 438.40,287.20"/>
    </edge>
    <edge id="C2right2" from="C2" to="right2" priority="-1">
        <lane id="C2right2_0" index="0" speed="13.89" length="112.80" shape="447.20,438.40 560.00,438.40"/>
    </edge>
    <edge id="C2top2" from="C2" to="top2" priority="-1">
        <lane id="C2top2_0" index="0" speed="13.89" length="112.80" shape="441.60,447.20 441.60,560.00"/>
    </edge>
    <edge id="bottom0A0" from="bottom0" to="A0" priority="-1">
        <lane id="bottom0A0_0" index="0" speed="13.89" length="112.80" shape="121.60,0.00 121.60,112.80"/>
    </edge>
    <edge id="bottom1B0" from="bottom1" to="B0" priority="-1">
        <lane id="bottom1B0_0" index="0" speed="13.89" length="112.80" shape="281.60,0.00 281.60,112.80"/>
    </edge>
    <edge id="bottom2C0" from="bottom2" to="C0" priority="-1">
        <lane id="bottom2C0_0" index="0" speed="13.89" length="112.80" shape="441.60,0.00 441.60,112.80"/>
    </edge>
    <edge id="left0A0" from="left0" to="A0" priority="-1">
        <lane id="left0A0_0" index="0" speed="13.89" length="112.80" shape="0.00,118.40 112.80,118.40"/>
    </edge>
    <edge id="left1A1" from="left1" to="A1" priority="-1">
        <lane id="left1A1_0" index="0" speed="13.89" length="112.80" shape="0.00,278.40 112.80,278.40"/>
    </edge>
    <edge id="left2A2" from="left2" to="A2" priority="-1">
        <lane id="left2A2_0" index="0" speed="13.89" length="112.80" shape="0.00,438.40 112.80,438.40"/>
    </edge>
    <edge id="right0C0" from="right0" to="C0" priority="-1">
        <lane id="right0C0_0" index="0" speed="13.89" length="112.80" shape="560.00,121.60 447.20,121.60"/>
    </edge>
    <edge id="right1C1" from="right1" to="C1" priority="-1">
        <lane id="right1C1_0" index="0" speed="13.89" length="112.80" shape="560.00,281.60 447.20,281.60"/>
    </edge>
    <edge id="right2C2" from="right2" to="C2" priority="-1">
        <lane id="right2C2_0" index="0" speed="13.89" length="112.80" shape="560.00,441.60 447.20,441.60"/>
    </edge>
    <edge id="top0A2" from="top0" to="A2" priority="-1">
        <lane id="top0A2_0" index="0" speed="13.89" length="112.80" shape="118.40,560.00 118.40,447.20"/>
    </edge>
    <edge id="top1B2" from="top1" to="B2" priority="-1">
        <lane id="top1B2_0" index="0" speed="13.89" length="112.80" shape="278.40,560.00 278.40,447.20"/>
    </edge>
    <edge id="top2C2" from="top2" to="C2" priority="-1">
        <lane id="top2C2_0" index="0" speed="13.89" length="112.80" shape="438.40,560.00 438.40,447.20"/>
    </edge>

    <junction id="A0" type="priority" x="120.00" y="120.00" incLanes="A1A0_0 B0A0_0 bottom0A0_0 left0A0_0" intLanes=":A0_0_0 :A0_1_0 :A0_12_0 :A0_3_0 :A0_4_0 :A0_5_0 :A0_6_0 :A0_7_0 :A0_13_0 :A0_9_0 :A0_10_0 :A0_11_0" shape="116.80,127.20 123.20,127.20 123.64,124.98 124.20,124.20 124.98,123.64 125.98,123.31 127.20,123.20 127.20,116.80 124.98,116.36 124.20,115.80 123.64,115.02 123.31,114.02 123.20,112.80 116.80,112.80 116.36,115.02 115.80,115.80 115.02,116.36 114.02,116.69 112.80,116.80 112.80,123.20 115.02,123.64 115.80,124.20 116.36,124.98 116.69,125.98">
        <request index="0"  response="000000000000" foes="000100010000" cont="0"/>
        <request index="1"  response="000000000000" foes="111100110000" cont="0"/>
        <request index="2"  response="000111000000" foes="110111110000" cont="1"/>
        <request index="3"  response="000010000000" foes="100010000000" cont="0"/>
        <request index="4"  response="000110000111" foes="100110000111" cont="0"/>
        <request index="5"  response="111110000110" foes="111110000110" cont="0"/>
        <request index="6"  response="000000000000" foes="010000000100" cont="0"/>
        <request index="7"  response="000000000000" foes="110000111100" cont="0"/>
        <request index="8"  response="000000000011" foes="110000110111" cont="1"/>
        <request index="9"  response="000000000010" foes="000000100010" cont="0"/>
        <request index="10" response="000111000110" foes="000111100110" cont="0"/>
        <request index="11" response="000110011110" foes="000110111110" cont="0"/>
    </junction>
    <junction id="A1" type="priority" x="120.00" y="280.00" incLanes="A2A1_0 B1A1_0 A0A1_0 left1A1_0" intLanes=":A1_0_0 :A1_1_0 :A1_12_0 :A1_3_0 :A1_4_0 :A1_5_0 :A1_6_0 :A1_7_0 :A1_13_0 :A1_9_0 :A1_10_0 :A1_11_0" shape="116.80,287.20 123.20,287.20 123.64,284.98 124.20,284.20 124.98,283.64 125.98,283.31 127.20,283.20 127.20,276.80 124.98,276.36 124.20,275.80 123.64,275.02 123.31,274.02 123.20,272.80 116.80,272.80 116.36,275.02 115.80,275.80 115.02,276.36 114.02,276.69 112.80,276.80 112.80,283.20 115.02,283.64 115.80,284.20 116.36,284.98 116.69,285.98">
        <request index="0"  response="000000000000" foes="000100010000" cont="0"/>
        <request index="1"  response="000000000000" foes="111100110000" cont="0"/>
        <request index="2"  response="000011000000" foes="110111110000" cont="1"/>
        <request index="3"  response="000010000000" foes="100010000000" cont="0"/>
        <request index="4"  response="000110000111" foes="100110000111" cont="0"/>
        <request index="5"  response="111110000110" foes="111110000110" cont="0"/>
        <request index="6"  response="000000000000" foes="010000000100" cont="0"/>
        <request index="7"  response="000000000000" foes="110000111100" cont="0"/>
        <request index="8"  response="000000000111" foes="110000110111" cont="1"/>
        <request index="9"  response="000000000010" foes="000000100010" cont="0"/>
        <request index="10" response="000111000110" foes="000111100110" cont="0"/>
        <request index="11" response="000110011110" foes="000110111110" cont="0"/>
    </junction>
    <junction id="A2" type="priority" x="120.00" y="440.00" incLanes="top0A2_0 B2A2_0 A1A2_0 left2A2_0" intLanes=":A2_0_0 :A2_1_0 :A2_12_0 :A2_3_0 :A2_4_0 :A2_5_0 :A2_6_0 :A2_7_0 :A2_13_0 :A2_9_0 :A2_10_0 :A2_11_0" shape="116.80,447.20 123.20,447.20 123.64,444.98 124.20,444.20 124.98,443.64 125.98,443.31 127.20,443.20 127.20,436.80 124.98,436.36 124.20,435.80 123.64,435.02 123.31,434.02 123.20,432.80 116.80,432.80 116.36,435.02 115.80,435.80 115.02,436.36 114.02,436.69 112.80,436.80 112.80,443.20 115.02,443.64 115.80,444.20 116.36,444.98 116.69,445.98">
        <request index="0"  response="000000000000" foes="000100010000" cont="0"/>
        <request index="1"  response="000000000000" foes="111100110000" cont="0"/>
        <request index="2"  response="000011000000" foes="110111110000" cont="1"/>
        <request index="3"  response="000010000000" foes="100010000000" cont="0"/>
        <request index="4"  response="000110000111" foes="100110000111" cont="0"/>
        <request index="5"  response="111110000110" foes="111110000110" cont="0"/>
        <request index="6"  response="000000000000" foes="010000000100" cont="0"/>
        <request index="7"  response="000000000000" foes="110000111100" cont="0"/>
        <request index="8"  response="000000000111" foes="110000110111" cont="1"/>
        <request index="9"  response="000000000010" foes="000000100010" cont="0"/>
        <request index="10" response="000111000110" foes="000111100110" cont="0"/>
        <request index="11" response="000110011110" foes="000110111110" cont="0"/>
    </junction>
    <junction id="B0" type="priority" x="280.00" y="120.00" incLanes="B1B0_0 C0B0_0 bottom1B0_0 A0B0_0" intLanes=":B0_0_0 :B0_1_0 :B0_12_0 :B0_3_0 :B0_4_0 :B0_5_0 :B0_6_0 :B0_7_0 :B0_13_0 :B0_9_0 :B0_10_0 :B0_11_0" shape="276.80,127.20 283.20,127.20 283.64,124.98 284.20,124.20 284.98,123.64 285.98,123.31 287.20,123.20 287.20,116.80 284.98,116.36 284.20,115.80 283.64,115.02 283.31,114.02 283.20,112.80 276.80,112.80 276.36,115.02 275.80,115.80 275.02,116.36 274.02,116.69 272.80,116.80 272.80,123.20 275.02,123.64 275.80,124.20 276.36,124.98 276.69,125.98">
        <request index="0"  response="000000000000" foes="000100010000" cont="0"/>
        <request index="1"  response="000000000000" foes="111100110000" cont="0"/>
        <request index="2"  response="000111000000" foes="110111110000" cont="1"/>
        <request index="3"  response="000010000000" foes="100010000000" cont="0"/>
        <request index="4"  response="000110000111" foes="100110000111" cont="0"/>
        <request index="5"  response="011110000110" foes="111110000110" cont="0"/>
        <request index="6"  response="000000000000" foes="010000000100" cont="0"/>
        <request index="7"  response="000000000000" foes="110000111100" cont="0"/>
        <request index="8"  response="000000000011" foes="110000110111" cont="1"/>
        <request index="9"  response="000000000010" foes="000000100010" cont="0"/>
        <request index="10" response="000111000110" foes="000111100110" cont="0"/>
        <request index="11" response="000110111110" foes="000110111110" cont="0"/>
    </junction>
    <junction id="B1" type="priority" x="280.00" y="280.00" incLanes="B2B1_0 C1B1_0 B0B1_0 A1B1_0" intLanes=":B1_0_0 :B1_1_0 :B1_12_0 :B1_3_0 :B1_4_0 :B1_5_0 :B1_6_0 :B1_7_0 :B1_13_0 :B1_9_0 :B1_10_0 :B1_11_0" shape="276.80,287.20 283.20,287.20 283.64,284.98 284.20,284.20 284.98,283.64 285.98,283.31 287.20,283.20 287.20,276.80 284.98,276.36 284.20,275.80 283.64,275.02 283.31,274.02 283.20,272.80 276.80,272.80 276.36,275.02 275.80,275.80 275.02,276.36 274.02,276.69 272.80,276.80 272.80,283.20 275.02,283.64 275.80,284.20 276.36,284.98 276.69,285.98">
        <request index="0"  response="000000000000" foes="000100010000" cont="0"/>
        <request index="1"  response="000000000000" foes="111100110000" cont="0"/>
        <request index="2"  response="000011000000" foes="110111110000" cont="1"/>
        <request index="3"  response="000010000000" foes="100010000000" cont="0"/>
        <request index="4"  response="000110000111" foes="100110000111" cont="0"/>
        <request index="5"  response="011110000110" foes="111110000110" cont="0"/>
        <request index="6"  response="000000000000" foes="010000000100" cont="0"/>
        <request index="7"  response="000000000000" foes="110000111100" cont="0"/>
        <request index="8"  response="000000000111" foes="110000110111" cont="1"/>
        <request index="9"  response="000000000010" foes="000000100010" cont="0"/>
        <request index="10" response="000111000110" foes="000111100110" cont="0"/>
        <request index="11" response="000110111110" foes="000110111110" cont="0"/>
    </junction>
    <junction id="B2" type="priority" x="280.00" y="440.00" incLanes="top1B2_0 C2B2_0 B1B2_0 A2B2_0" intLanes=":B2_0_0 :B2_1_0 :B2_12_0 :B2_3_0 :B2_4_0 :B2_5_0 :B2_6_0 :B2_7_0 :B2_13_0 :B2_9_0 :B2_10_0 :B2_11_0" shape="276.80,447.20 283.20,447.20 283.64,444.98 284.20,444.20 284.98,443.64 285.98,443.31 287.20,443.20 287.20,436.80 284.98,436.36 284.20,435.80 283.64,435.02 283.31,434.02 283.20,432.80 276.80,432.80 276.36,435.02 275.80,435.80 275.02,436.36 274.02,436.69 272.80,436.80 272.80,443.20 275.02,443.64 275.80,444.20 276.36,444.98 276.69,445.98">
        <request index="0"  response="000000000000" foes="000100010000" cont="0"/>
        <request index="1"  response="000000000000" foes="111100110000" cont="0"/>
        <request index="2"  response="000011000000" foes="110111110000" cont="1"/>
        <request index="3"  response="000010000000" foes="100010000000" cont="0"/>
        <request index="4"  response="000110000111" foes="100110000111" cont="0"/>
        <request index="5"  response="011110000110" foes="111110000110" cont="0"/>
        <request index="6"  response="000000000000" foes="010000000100" cont="0"/>
        <request index="7"  response="000000000000" foes="110000111100" cont="0"/>
        <request index="8"  response="000000000111" foes="110000110111" cont="1"/>
        <request index="9"  response="000000000010" foes="000000100010" cont="0"/>
        <request index="10" response="000111000110" foes="000111100110" cont="0"/>
        <request index="11" response="000110111110" foes="000110111110" cont="0"/>
    </junction>
    <junction id="C0" type="priority" x="440.00" y="120.00" incLanes="C1C0_0 right0C0_0 bottom2C0_0 B0C0_0" intLanes=":C0_0_0 :C0_1_0 :C0_12_0 :C0_3_0 :C0_4_0 :C0_5_0 :C0_6_0 :C0_7_0 :C0_13_0 :C0_9_0 :C0_10_0 :C0_11_0" shape="436.80,127.20 443.20,127.20 443.64,124.98 444.20,124.20 444.98,123.64 445.98,123.31 447.20,123.20 447.20,116.80 444.98,116.36 444.20,115.80 443.64,115.02 443.31,114.02 443.20,112.80 436.80,112.80 436.36,115.02 435.80,115.80 435.02,116.36 434.02,116.69 432.80,116.80 432.80,123.20 435.02,123.64 435.80,124.20 436.36,124.98 436.69,125.98">
        <request index="0"  response="000000000000" foes="000100010000" cont="0"/>
        <request index="1"  response="000000000000" foes="111100110000" cont="0"/>
        <request index="2"  response="000111000000" foes="110111110000" cont="1"/>
        <request index="3"  response="000010000000" foes="100010000000" cont="0"/>
        <request index="4"  response="000110000111" foes="100110000111" cont="0"/>
        <request index="5"  response="011110000110" foes="111110000110" cont="0"/>
        <request index="6"  response="000000000000" foes="010000000100" cont="0"/>
        <request index="7"  response="000000000000" foes="110000111100" cont="0"/>
        <request index="8"  response="000000000011" foes="110000110111" cont="1"/>
        <request index="9"  response="000000000010" foes="000000100010" cont="0"/>
        <request index="10" response="000111000110" foes="000111100110" cont="0"/>
        <request index="11" response="000110111110" foes="000110111110" cont="0"/>
    </junction>
    <junction id="C1" type="priority" x="440.00" y="280.00" incLanes="C2C1_0 right1C1_0 C0C1_0 B1C1_0" intLanes=":C1_0_0 :C1_1_0 :C1_12_0 :C1_3_0 :C1_4_0 :C1_5_0 :C1_6_0 :C1_7_0 :C1_13_0 :C1_9_0 :C1_10_0 :C1_11_0" shape="436.80,287.20 443.20,287.20 443.64,284.98 444.20,284.20 444.98,283.64 445.98,283.31 447.20,283.20 447.20,276.80 444.98,276.36 444.20,275.80 443.64,275.02 443.31,274.02 443.20,272.80 436.80,272.80 436.36,275.02 435.80,275.80 435.02,276.36 434.02,276.69 432.80,276.80 432.80,283.20 435.02,283.64 435.80,284.20 436.36,284.98 436.69,285.98">
        <request index="0"  response="000000000000" foes="000100010000" cont="0"/>
        <request index="1"  response="000000000000" foes="111100110000" cont="0"/>
        <request index="2"  response="000011000000" foes="110111110000" cont="1"/>
        <request index="3"  response="000010000000" foes="100010000000" cont="0"/>
        <request index="4"  response="000110000111" foes="100110000111" cont="0"/>
        <request index="5"  response="011110000110" foes="111110000110" cont="0"/>
        <request index="6"  response="000000000000" foes="010000000100" cont="0"/>
        <request index="7"  response="000000000000" foes="110000111100" cont="0"/>
        <request index="8"  response="000000000111" foes="110000110111" cont="1"/>
        <request index="9"  response="000000000010" foes="000000100010" cont="0"/>
        <request index="10" response="000111000110" foes="000111100110" cont="0"/>
        <request index="11" response="000110111110" foes="000110111110" cont="0"/>
    </junction>
    <junction id="C2" type="priority" x="440.00" y="440.00" incLanes="top2C2_0 right2C2_0 C1C2_0 B2C2_0" intLanes=":C2_0_0 :C2_1_0 :C2_12_0 :C2_3_0 :C2_4_0 :C2_5_0 :C2_6_0 :C2_7_0 :C2_13_0 :C2_9_0 :C2_10_0 :C2_11_0" shape="436.80,447.20 443.20,447.20 443.64,444.98 444.20,444.20 444.98,443.64 445.98,443.31 447.20,443.20 447.20,436.80 444.98,436.36 444.20,435.80 443.64,435.02 443.31,434.02 443.20,432.80 436.80,432.80 436.36,435.02 435.80,435.80 435.02,436.36 434.02,436.69 432.80,436.80 432.80,443.20 435.02,443.64 435.80,444.20 436.36,444.98 436.69,445.98">
        <request index="0"  response="000000000000" foes="000100010000" cont="0"/>
        <request index="1"  response="000000000000" foes="111100110000" cont="0"/>
        <request index="2"  response="000011000000" foes="110111110000" cont="1"/>
        <request index="3"  response="000010000000" foes="100010000000" cont="0"/>
        <request index="4"  response="000110000111" foes="100110000111" cont="0"/>
        <request index="5"  response="011110000110" foes="111110000110" cont="0"/>
        <request index="6"  response="000000000000" foes="010000000100" cont="0"/>
        <request index="7"  response="000000000000" foes="110000111100" cont="0"/>
        <request index="8"  response="000000000111" foes="110000110111" cont="1"/>
        <request index="9"  response="000000000010" foes="000000100010" cont="0"/>
        <request index="10" response="000111000110" foes="000111100110" cont="0"/>
        <request index="11" response="000110111110" foes="000110111110" cont="0"/>
    </junction>
    <junction id="bottom0" type="priority" x="120.00" y="0.00" incLanes="A0bottom0_0" intLanes=":bottom0_0_0" shape="120.00,0.00 116.80,0.00 120.00,0.00" fringe="outer">
        <request index="0" response="0" foes="0" cont="0"/>
    </junction>
    <junction id="bottom1" type="priority" x="280.00" y="0.00" incLanes="B0bottom1_0" intLanes=":bottom1_0_0" shape="280.00,0.00 276.80,0.00 280.00,0.00" fringe="outer">
        <request index="0" response="0" foes="0" cont="0"/>
    </junction>
    <junction id="bottom2" type="priority" x="440.00" y="0.00" incLanes="C0bottom2_0" intLanes=":bottom2_0_0" shape="440.00,0.00 436.80,0.00 440.00,0.00" fringe="outer">
        <request index="0" response="0" foes="0" cont="0"/>
    </junction>
    <junction id="left0" type="priority" x="0.00" y="120.00" incLanes="A0left0_0" intLanes=":left0_0_0" shape="0.00,120.00 0.00,123.20 0.00,120.00" fringe="outer">
        <request index="0" response="0" foes="0" cont="0"/>
    </junction>
    <junction id="left1" type="priority" x="0.00" y="280.00" incLanes="A1left1_0" intLanes=":left1_0_0" shape="0.00,280.00 0.00,283.20 0.00,280.00" fringe="outer">
        <request index="0" response="0" foes="0" cont="0"/>
    </junction>
    <junction id="left2" type="priority" x="0.00" y="440.00" incLanes="A2left2_0" intLanes=":left2_0_0" shape="0.00,440.00 0.00,443.20 0.00,440.00" fringe="outer">
        <request index="0" response="0" foes="0" cont="0"/>
    </junction>
    <junction id="right0" type="priority" x="560.00" y="120.00" incLanes="C0right0_0" intLanes=":right0_0_0" shape="560.00,120.00 560.00,116.80 560.00,120.00" fringe="outer">
        <request index="0" response="0" foes="0" cont="0"/>
    </junction>
    <junction id="right1" type="priority" x="560.00" y="280.00" incLanes="C1right1_0" intLanes=":right1_0_0" shape="560.00,280.00 560.00,276.80 560.00,280.00" fringe="outer">
        <request index="0" response="0" foes="0" cont="0"/>
    </junction>
    <junction id="right2" type="priority" x="560.00" y="440.00" incLanes="C2right2_0" intLanes=":right2_0_0" shape="560.00,440.00 560.00,436.80 560.00,440.00" fringe="outer">
        <request index="0" response="0" foes="0" cont="0"/>
    </junction>
    <junction id="top0" type="priority" x="120.00" y="560.00" incLanes="A2top0_0" intLanes=":top0_0_0" shape="120.00,560.00 123.20,560.00 120.00,560.00" fringe="outer">
        <request index="0" response="0" foes="0" cont="0"/>
    </junction>
    <junction id="top1" type="priority" x="280.00" y="560.00" incLanes="B2top1_0" intLanes=":top1_0_0" shape="280.00,560.00 283.20,560.00 280.00,560.00" fringe="outer">
        <request index="0" response="0" foes="0" cont="0"/>
    </junction>
    <junction id="top2" type="priority" x="440.00" y="560.00" incLanes="C2top2_0" intLanes=":top2_0_0" shape="440.00,560.00 443.20,560.00 440.00,560.00" fringe="outer">
        <request index="0" response="0" foes="0" cont="0"/>
    </junction>

    <junction id=":A0_12_0" type="internal" x="119.04" y="123.20" incLanes=":A0_2_0 bottom0A0_0" intLanes=":A0_4_0 :A0_5_0 :A0_6_0 :A0_7_0 :A0_10_0 :A0_11_0"/>
    <junction id=":A0_13_0" type="internal" x="120.96" y="116.80" incLanes=":A0_8_0 A1A0_0" intLanes=":A0_0_0 :A0_1_0 :A0_4_0 :A0_5_0 :A0_10_0 :A0_11_0"/>
    <junction id=":A1_12_0" type="internal" x="119.04" y="283.20" incLanes=":A1_2_0 A0A1_0" intLanes=":A1_4_0 :A1_5_0 :A1_6_0 :A1_7_0 :A1_10_0 :A1_11_0"/>
    <junction id=":A1_13_0" type="internal" x="120.96" y="276.80" incLanes=":A1_8_0 A2A1_0" intLanes=":A1_0_0 :A1_1_0 :A1_4_0 :A1_5_0 :A1_10_0 :A1_11_0"/>
    <junction id=":A2_12_0" type="internal" x="119.04" y="443.20" incLanes=":A2_2_0 A1A2_0" intLanes=":A2_4_0 :A2_5_0 :A2_6_0 :A2_7_0 :A2_10_0 :A2_11_0"/>
    <junction id=":A2_13_0" type="internal" x="120.96" y="436.80" incLanes=":A2_8_0 top0A2_0" intLanes=":A2_0_0 :A2_1_0 :A2_4_0 :A2_5_0 :A2_10_0 :A2_11_0"/>
    <junction id=":B0_12_0" type="internal" x="279.04" y="123.20" incLanes=":B0_2_0 bottom1B0_0" intLanes=":B0_4_0 :B0_5_0 :B0_6_0 :B0_7_0 :B0_10_0 :B0_11_0"/>
    <junction id=":B0_13_0" type="internal" x="280.96" y="116.80" incLanes=":B0_8_0 B1B0_0" intLanes=":B0_0_0 :B0_1_0 :B0_4_0 :B0_5_0 :B0_10_0 :B0_11_0"/>
    <junction id=":B1_12_0" type="internal" x="279.04" y="283.20" incLanes=":B1_2_0 B0B1_0" intLanes=":B1_4_0 :B1_5_0 :B1_6_0 :B1_7_0 :B1_10_0 :B1_11_0"/>
    <junction id=":B1_13_0" type="internal" x="280.96" y="276.80" incLanes=":B1_8_0 B2B1_0" intLanes=":B1_0_0 :B1_1_0 :B1_4_0 :B1_5_0 :B1_10_0 :B1_11_0"/>
    <junction id=":B2_12_0" type="internal" x="279.04" y="443.20" incLanes=":B2_2_0 B1B2_0" intLanes=":B2_4_0 :B2_5_0 :B2_6_0 :B2_7_0 :B2_10_0 :B2_11_0"/>
    <junction id=":B2_13_0" type="internal" x="280.96" y="436.80" incLanes=":B2_8_0 top1B2_0" intLanes=":B2_0_0 :B2_1_0 :B2_4_0 :B2_5_0 :B2_10_0 :B2_11_0"/>
    <junction id=":C0_12_0" type="internal" x="439.04" y="123.20" incLanes=":C0_2_0 bottom2C0_0" intLanes=":C0_4_0 :C0_5_0 :C0_6_0 :C0_7_0 :C0_10_0 :C0_11_0"/>
    <junction id=":C0_13_0" type="internal" x="440.96" y="116.80" incLanes=":C0_8_0 C1C0_0" intLanes=":C0_0_0 :C0_1_0 :C0_4_0 :C0_5_0 :C0_10_0 :C0_11_0"/>
    <junction id=":C1_12_0" type="internal" x="439.04" y="283.20" incLanes=":C1_2_0 C0C1_0" intLanes=":C1_4_0 :C1_5_0 :C1_6_0 :C1_7_0 :C1_10_0 :C1_11_0"/>
    <junction id=":C1_13_0" type="internal" x="440.96" y="276.80" incLanes=":C1_8_0 C2C1_0" intLanes=":C1_0_0 :C1_1_0 :C1_4_0 :C1_5_0 :C1_10_0 :C1_11_0"/>
    <junction id=":C2_12_0" type="internal" x="439.04" y="443.20" incLanes=":C2_2_0 C1C2_0" intLanes=":C2_4_0 :C2_5_0 :C2_6_0 :C2_7_0 :C2_10_0 :C2_11_0"/>
    <junction id=":C2_13_0" type="internal" x="440.96" y="436.80" incLanes=":C2_8_0 top2C2_0" intLanes=":C2_0_0 :C2_1_0 :C2_4_0 :C2_5_0 :C2_10_0 :C2_11_0"/>

    <connection from="A0A1" to="A1B1" fromLane="0" toLane="0" via=":A1_6_0" dir="r" state="M"/>
    <connection from="A0A1" to="A1A2" fromLane="0" toLane="0" via=":A1_7_0" dir="s" state="M"/>
    <connection from="A0A1" to="A1left1" fromLane="0" toLane="0" via=":A1_8_0" dir="l" state="m"/>
    <connection from="A0B0" to="B0bottom1" fromLane="0" toLane="0" via=":B0_9_0" dir="r" state="m"/>
    <connection from="A0B0" to="B0C0" fromLane="0" toLane="0" via=":B0_10_0" dir="s" state="m"/>
    <connection from="A0B0" to="B0B1" fromLane="0" toLane="0" via=":B0_11_0" dir="l" state="m"/>
    <connection from="A0bottom0" to="bottom0A0" fromLane="0" toLane="0" via=":bottom0_0_0" dir="t" state="M"/>
    <connection from="A0left0" to="left0A0" fromLane="0" toLane="0" via=":left0_0_0" dir="t" state="M"/>
    <connection from="A1A0" to="A0left0" fromLane="0" toLane="0" via=":A0_0_0" dir="r" state="M"/>
    <connection from="A1A0" to="A0bottom0" fromLane="0" toLane="0" via=":A0_1_0" dir="s" state="M"/>
    <connection from="A1A0" to="A0B0" fromLane="0" toLane="0" via=":A0_2_0" dir="l" state="m"/>
    <connection from="A1A2" to="A2B2" fromLane="0" toLane="0" via=":A2_6_0" dir="r" state="M"/>
    <connection from="A1A2" to="A2top0" fromLane="0" toLane="0" via=":A2_7_0" dir="s" state="M"/>
    <connection from="A1A2" to="A2left2" fromLane="0" toLane="0" via=":A2_8_0" dir="l" state="m"/>
    <connection from="A1B1" to="B1B0" fromLane="0" toLane="0" via=":B1_9_0" dir="r" state="m"/>
    <connection from="A1B1" to="B1C1" fromLane="0" toLane="0" via=":B1_10_0" dir="s" state="m"/>
    <connection from="A1B1" to="B1B2" fromLane="0" toLane="0" via=":B1_11_0" dir="l" state="m"/>
    <connection from="A1left1" to="left1A1" fromLane="0" toLane="0" via=":left1_0_0" dir="t" state="M"/>
    <connection from="A2A1" to="A1left1" fromLane="0" toLane="0" via=":A1_0_0" dir="r" state="M"/>
    <connection from="A2A1" to="A1A0" fromLane="0" toLane="0" via=":A1_1_0" dir="s" state="M"/>
    <connection from="A2A1" to="A1B1" fromLane="0" toLane="0" via=":A1_2_0" dir="l" state="m"/>
    <connection from="A2B2" to="B2B1" fromLane="0" toLane="0" via=":B2_9_0" dir="r" state="m"/>
    <connection from="A2B2" to="B2C2" fromLane="0" toLane="0" via=":B2_10_0" dir="s" state="m"/>
    <connection from="A2B2" to="B2top1" fromLane="0" toLane="0" via=":B2_11_0" dir="l" state="m"/>
    <connection from="A2left2" to="left2A2" fromLane="0" toLane="0" via=":left2_0_0" dir="t" state="M"/>
    <connection from="A2top0" to="top0A2" fromLane="0" toLane="0" via=":top0_0_0" dir="t" state="M"/>
    <connection from="B0A0" to="A0A1" fromLane="0" toLane="0" via=":A0_3_0" dir="r" state="m"/>
    <connection from="B0A0" to="A0left0" fromLane="0" toLane="0" via=":A0_4_0" dir="s" state="m"/>
    <connection from="B0A0" to="A0bottom0" fromLane="0" toLane="0" via=":A0_5_0" dir="l" state="m"/>
    <connection from="B0B1" to="B1C1" fromLane="0" toLane="0" via=":B1_6_0" dir="r" state="M"/>
    <connection from="B0B1" to="B1B2" fromLane="0" toLane="0" via=":B1_7_0" dir="s" state="M"/>
    <connection from="B0B1" to="B1A1" fromLane="0" toLane="0" via=":B1_8_0" dir="l" state="m"/>
    <connection from="B0C0" to="C0bottom2" fromLane="0" toLane="0" via=":C0_9_0" dir="r" state="m"/>
    <connection from="B0C0" to="C0right0" fromLane="0" toLane="0" via=":C0_10_0" dir="s" state="m"/>
    <connection from="B0C0" to="C0C1" fromLane="0" toLane="0" via=":C0_11_0" dir="l" state="m"/>
    <connection from="B0bottom1" to="bottom1B0" fromLane="0" toLane="0" via=":bottom1_0_0" dir="t" state="M"/>
    <connection from="B1A1" to="A1A2" fromLane="0" toLane="0" via=":A1_3_0" dir="r" state="m"/>
    <connection from="B1A1" to="A1left1" fromLane="0" toLane="0" via=":A1_4_0" dir="s" state="m"/>
    <connection from="B1A1" to="A1A0" fromLane="0" toLane="0" via=":A1_5_0" dir="l" state="m"/>
    <connection from="B1B0" to="B0A0" fromLane="0" toLane="0" via=":B0_0_0" dir="r" state="M"/>
    <connection from="B1B0" to="B0bottom1" fromLane="0" toLane="0" via=":B0_1_0" dir="s" state="M"/>
    <connection from="B1B0" to="B0C0" fromLane="0" toLane="0" via=":B0_2_0" dir="l" state="m"/>
    <connection from="B1B2" to="B2C2" fromLane="0" toLane="0" via=":B2_6_0" dir="r" state="M"/>
    <connection from="B1B2" to="B2top1" fromLane="0" toLane="0" via=":B2_7_0" dir="s" state="M"/>
    <connection from="B1B2" to="B2A2" fromLane="0" toLane="0" via=":B2_8_0" dir="l" state="m"/>
    <connection from="B1C1" to="C1C0" fromLane="0" toLane="0" via=":C1_9_0" dir="r" state="m"/>
    <connection from="B1C1" to="C1right1" fromLane="0" toLane="0" via=":C1_10_0" dir="s" state="m"/>
    <connection from="B1C1" to="C1C2" fromLane="0" toLane="0" via=":C1_11_0" dir="l" state="m"/>
    <connection from="B2A2" to="A2top0" fromLane="0" toLane="0" via=":A2_3_0" dir="r" state="m"/>
    <connection from="B2A2" to="A2left2" fromLane="0" toLane="0" via=":A2_4_0" dir="s" state="m"/>
    <connection from="B2A2" to="A2A1" fromLane="0" toLane="0" via=":A2_5_0" dir="l" state="m"/>
    <connection from="B2B1" to="B1A1" fromLane="0" toLane="0" via=":B1_0_0" dir="r" state="M"/>
    <connection from="B2B1" to="B1B0" fromLane="0" toLane="0" via=":B1_1_0" dir="s" state="M"/>
    <connection from="B2B1" to="B1C1" fromLane="0" toLane="0" via=":B1_2_0" dir="l" state="m"/>
    <connection from="B2C2" to="C2C1" fromLane="0" toLane="0" via=":C2_9_0" dir="r" state="m"/>
    <connection from="B2C2" to="C2right2" fromLane="0" toLane="0" via=":C2_10_0" dir="s" state="m"/>
    <connection from="B2C2" to="C2top2" fromLane="0" toLane="0" via=":C2_11_0" dir="l" state="m"/>
    <connection from="B2top1" to="top1B2" fromLane="0" toLane="0" via=":top1_0_0" dir="t" state="M"/>
    <connection from="C0B0" to="B0B1" fromLane="0" toLane="0" via=":B0_3_0" dir="r" state="m"/>
    <connection from="C0B0" to="B0A0" fromLane="0" toLane="0" via=":B0_4_0" dir="s" state="m"/>
    <connection from="C0B0" to="B0bottom1" fromLane="0" toLane="0" via=":B0_5_0" dir="l" state="m"/>
    <connection from="C0C1" to="C1right1" fromLane="0" toLane="0" via=":C1_6_0" dir="r" state="M"/>
    <connection from="C0C1" to="C1C2" fromLane="0" toLane="0" via=":C1_7_0" dir="s" state="M"/>
    <connection from="C0C1" to="C1B1" fromLane="0" toLane="0" via=":C1_8_0" dir="l" state="m"/>
    <connection from="C0bottom2" to="bottom2C0" fromLane="0" toLane="0" via=":bottom2_0_0" dir="t" state="M"/>
    <connection from="C0right0" to="right0C0" fromLane="0" toLane="0" via=":right0_0_0" dir="t" state="M"/>
    <connection from="C1B1" to="B1B2" fromLane="0" toLane="0" via=":B1_3_0" dir="r" state="m"/>
    <connection from="C1B1" to="B1A1" fromLane="0" toLane="0" via=":B1_4_0" dir="s" state="m"/>
    <connection from="C1B1" to="B1B0" fromLane="0" toLane="0" via=":B1_5_0" dir="l" state="m"/>
    <connection from="C1C0" to="C0B0" fromLane="0" toLane="0" via=":C0_0_0" dir="r" state="M"/>
    <connection from="C1C0" to="C0bottom2" fromLane="0" toLane="0" via=":C0_1_0" dir="s" state="M"/>
    <connection from="C1C0" to="C0right0" fromLane="0" toLane="0" via=":C0_2_0" dir="l" state="m"/>
    <connection from="C1C2" to="C2right2" fromLane="0" toLane="0" via=":C2_6_0" dir="r" state="M"/>
    <connection from="C1C2" to="C2top2" fromLane="0" toLane="0" via=":C2_7_0" dir="s" state="M"/>
    <connection from="C1C2" to="C2B2" fromLane="0" toLane="0" via=":C2_8_0" dir="l" state="m"/>
    <connection from="C1right1" to="right1C1" fromLane="0" toLane="0" via=":right1_0_0" dir="t" state="M"/>
    <connection from="C2B2" to="B2top1" fromLane="0" toLane="0" via=":B2_3_0" dir="r" state="m"/>
    <connection from="C2B2" to="B2A2" fromLane="0" toLane="0" via=":B2_4_0" dir="s" state="m"/>
    <connection from="C2B2" to="B2B1" fromLane="0" toLane="0" via=":B2_5_0" dir="l" state="m"/>
    <connection from="C2C1" to="C1B1" fromLane="0" toLane="0" via=":C1_0_0" dir="r" state="M"/>
    <connection from="C2C1" to="C1C0" fromLane="0" toLane="0" via=":C1_1_0" dir="s" state="M"/>
    <connection from="C2C1" to="C1right1" fromLane="0" toLane="0" via=":C1_2_0" dir="l" state="m"/>
    <connection from="C2right2" to="right2C2" fromLane="0" toLane="0" via=":right2_0_0" dir="t" state="M"/>
    <connection from="C2top2" to="top2C2" fromLane="0" toLane="0" via=":top2_0_0" dir="t" state="M"/>
    <connection from="bottom0A0" to="A0B0" fromLane="0" toLane="0" via=":A0_6_0" dir="r" state="M"/>
    <connection from="bottom0A0" to="A0A1" fromLane="0" toLane="0" via=":A0_7_0" dir="s" state="M"/>
    <connection from="bottom0A0" to="A0left0" fromLane="0" toLane="0" via=":A0_8_0" dir="l" state="m"/>
    <connection from="bottom1B0" to="B0C0" fromLane="0" toLane="0" via=":B0_6_0" dir="r" state="M"/>
    <connection from="bottom1B0" to="B0B1" fromLane="0" toLane="0" via=":B0_7_0" dir="s" state="M"/>
    <connection from="bottom1B0" to="B0A0" fromLane="0" toLane="0" via=":B0_8_0" dir="l" state="m"/>
    <connection from="bottom2C0" to="C0right0" fromLane="0" toLane="0" via=":C0_6_0" dir="r" state="M"/>
    <connection from="bottom2C0" to="C0C1" fromLane="0" toLane="0" via=":C0_7_0" dir="s" state="M"/>
    <connection from="bottom2C0" to="C0B0" fromLane="0" toLane="0" via=":C0_8_0" dir="l" state="m"/>
    <connection from="left0A0" to="A0bottom0" fromLane="0" toLane="0" via=":A0_9_0" dir="r" state="m"/>
    <connection from="left0A0" to="A0B0" fromLane="0" toLane="0" via=":A0_10_0" dir="s" state="m"/>
    <connection from="left0A0" to="A0A1" fromLane="0" toLane="0" via=":A0_11_0" dir="l" state="m"/>
    <connection from="left1A1" to="A1A0" fromLane="0" toLane="0" via=":A1_9_0" dir="r" state="m"/>
    <connection from="left1A1" to="A1B1" fromLane="0" toLane="0" via=":A1_10_0" dir="s" state="m"/>
    <connection from="left1A1" to="A1A2" fromLane="0" toLane="0" via=":A1_11_0" dir="l" state="m"/>
    <connection from="left2A2" to="A2A1" fromLane="0" toLane="0" via=":A2_9_0" dir="r" state="m"/>
    <connection from="left2A2" to="A2B2" fromLane="0" toLane="0" via=":A2_10_0" dir="s" state="m"/>
    <connection from="left2A2" to="A2top0" fromLane="0" toLane="0" via=":A2_11_0" dir="l" state="m"/>
    <connection from="right0C0" to="C0C1" fromLane="0" toLane="0" via=":C0_3_0" dir="r" state="m"/>
    <connection from="right0C0" to="C0B0" fromLane="0" toLane="0" via=":C0_4_0" dir="s" state="m"/>
    <connection from="right0C0" to="C0bottom2" fromLane="0" toLane="0" via=":C0_5_0" dir="l" state="m"/>
    <connection from="right1C1" to="C1C2" fromLane="0" toLane="0" via=":C1_3_0" dir="r" state="m"/>
    <connection from="right1C1" to="C1B1" fromLane="0" toLane="0" via=":C1_4_0" dir="s" state="m"/>
    <connection from="right1C1" to="C1C0" fromLane="0" toLane="0" via=":C1_5_0" dir="l" state="m"/>
    <connection from="right2C2" to="C2top2" fromLane="0" toLane="0" via=":C2_3_0" dir="r" state="m"/>
    <connection from="right2C2" to="C2B2" fromLane="0" toLane="0" via=":C2_4_0" dir="s" state="m"/>
    <connection from="right2C2" to="C2C1" fromLane="0" toLane="0" via=":C2_5_0" dir="l" state="m"/>
    <connection from="top0A2" to="A2left2" fromLane="0" toLane="0" via=":A2_0_0" dir="r" state="M"/>
    <connection from="top0A2" to="A2A1" fromLane="0" toLane="0" via=":A2_1_0" dir="s" state="M"/>
    <connection from="top0A2" to="A2B2" fromLane="0" toLane="0" via=":A2_2_0" dir="l" state="m"/>
    <connection from="top1B2" to="B2A2" fromLane="0" toLane="0" via=":B2_0_0" dir="r" state="M"/>
    <connection from="top1B2" to="B2B1" fromLane="0" toLane="0" via=":B2_1_0" dir="s" state="M"/>
    <connection from="top1B2" to="B2C2" fromLane="0" toLane="0" via=":B2_2_0" dir="l" state="m"/>
    <connection from="top2C2" to="C2B2" fromLane="0" toLane="0" via=":C2_0_0" dir="r" state="M"/>
    <connection from="top2C2" to="C2C1" fromLane="0" toLane="0" via=":C2_1_0" dir="s" state="M"/>
    <connection from="top2C2" to="C2right2" fromLane="0" toLane="0" via=":C2_2_0" dir="l" state="m"/>

    <connection from=":A0_0" to="A0left0" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":A0_1" to="A0bottom0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":A0_2" to="A0B0" fromLane="0" toLane="0" via=":A0_12_0" dir="l" state="m"/>
    <connection from=":A0_12" to="A0B0" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":A0_3" to="A0A1" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":A0_4" to="A0left0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":A0_5" to="A0bottom0" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":A0_6" to="A0B0" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":A0_7" to="A0A1" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":A0_8" to="A0left0" fromLane="0" toLane="0" via=":A0_13_0" dir="l" state="m"/>
    <connection from=":A0_13" to="A0left0" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":A0_9" to="A0bottom0" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":A0_10" to="A0B0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":A0_11" to="A0A1" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":A1_0" to="A1left1" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":A1_1" to="A1A0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":A1_2" to="A1B1" fromLane="0" toLane="0" via=":A1_12_0" dir="l" state="m"/>
    <connection from=":A1_12" to="A1B1" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":A1_3" to="A1A2" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":A1_4" to="A1left1" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":A1_5" to="A1A0" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":A1_6" to="A1B1" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":A1_7" to="A1A2" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":A1_8" to="A1left1" fromLane="0" toLane="0" via=":A1_13_0" dir="l" state="m"/>
    <connection from=":A1_13" to="A1left1" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":A1_9" to="A1A0" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":A1_10" to="A1B1" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":A1_11" to="A1A2" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":A2_0" to="A2left2" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":A2_1" to="A2A1" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":A2_2" to="A2B2" fromLane="0" toLane="0" via=":A2_12_0" dir="l" state="m"/>
    <connection from=":A2_12" to="A2B2" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":A2_3" to="A2top0" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":A2_4" to="A2left2" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":A2_5" to="A2A1" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":A2_6" to="A2B2" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":A2_7" to="A2top0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":A2_8" to="A2left2" fromLane="0" toLane="0" via=":A2_13_0" dir="l" state="m"/>
    <connection from=":A2_13" to="A2left2" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":A2_9" to="A2A1" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":A2_10" to="A2B2" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":A2_11" to="A2top0" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":B0_0" to="B0A0" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":B0_1" to="B0bottom1" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":B0_2" to="B0C0" fromLane="0" toLane="0" via=":B0_12_0" dir="l" state="m"/>
    <connection from=":B0_12" to="B0C0" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":B0_3" to="B0B1" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":B0_4" to="B0A0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":B0_5" to="B0bottom1" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":B0_6" to="B0C0" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":B0_7" to="B0B1" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":B0_8" to="B0A0" fromLane="0" toLane="0" via=":B0_13_0" dir="l" state="m"/>
    <connection from=":B0_13" to="B0A0" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":B0_9" to="B0bottom1" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":B0_10" to="B0C0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":B0_11" to="B0B1" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":B1_0" to="B1A1" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":B1_1" to="B1B0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":B1_2" to="B1C1" fromLane="0" toLane="0" via=":B1_12_0" dir="l" state="m"/>
    <connection from=":B1_12" to="B1C1" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":B1_3" to="B1B2" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":B1_4" to="B1A1" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":B1_5" to="B1B0" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":B1_6" to="B1C1" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":B1_7" to="B1B2" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":B1_8" to="B1A1" fromLane="0" toLane="0" via=":B1_13_0" dir="l" state="m"/>
    <connection from=":B1_13" to="B1A1" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":B1_9" to="B1B0" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":B1_10" to="B1C1" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":B1_11" to="B1B2" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":B2_0" to="B2A2" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":B2_1" to="B2B1" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":B2_2" to="B2C2" fromLane="0" toLane="0" via=":B2_12_0" dir="l" state="m"/>
    <connection from=":B2_12" to="B2C2" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":B2_3" to="B2top1" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":B2_4" to="B2A2" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":B2_5" to="B2B1" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":B2_6" to="B2C2" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":B2_7" to="B2top1" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":B2_8" to="B2A2" fromLane="0" toLane="0" via=":B2_13_0" dir="l" state="m"/>
    <connection from=":B2_13" to="B2A2" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":B2_9" to="B2B1" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":B2_10" to="B2C2" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":B2_11" to="B2top1" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":C0_0" to="C0B0" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":C0_1" to="C0bottom2" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":C0_2" to="C0right0" fromLane="0" toLane="0" via=":C0_12_0" dir="l" state="m"/>
    <connection from=":C0_12" to="C0right0" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":C0_3" to="C0C1" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":C0_4" to="C0B0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":C0_5" to="C0bottom2" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":C0_6" to="C0right0" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":C0_7" to="C0C1" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":C0_8" to="C0B0" fromLane="0" toLane="0" via=":C0_13_0" dir="l" state="m"/>
    <connection from=":C0_13" to="C0B0" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":C0_9" to="C0bottom2" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":C0_10" to="C0right0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":C0_11" to="C0C1" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":C1_0" to="C1B1" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":C1_1" to="C1C0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":C1_2" to="C1right1" fromLane="0" toLane="0" via=":C1_12_0" dir="l" state="m"/>
    <connection from=":C1_12" to="C1right1" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":C1_3" to="C1C2" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":C1_4" to="C1B1" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":C1_5" to="C1C0" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":C1_6" to="C1right1" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":C1_7" to="C1C2" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":C1_8" to="C1B1" fromLane="0" toLane="0" via=":C1_13_0" dir="l" state="m"/>
    <connection from=":C1_13" to="C1B1" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":C1_9" to="C1C0" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":C1_10" to="C1right1" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":C1_11" to="C1C2" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":C2_0" to="C2B2" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":C2_1" to="C2C1" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":C2_2" to="C2right2" fromLane="0" toLane="0" via=":C2_12_0" dir="l" state="m"/>
    <connection from=":C2_12" to="C2right2" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":C2_3" to="C2top2" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":C2_4" to="C2B2" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":C2_5" to="C2C1" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":C2_6" to="C2right2" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":C2_7" to="C2top2" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":C2_8" to="C2B2" fromLane="0" toLane="0" via=":C2_13_0" dir="l" state="m"/>
    <connection from=":C2_13" to="C2B2" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":C2_9" to="C2C1" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":C2_10" to="C2right2" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":C2_11" to="C2top2" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":bottom0_0" to="bottom0A0" fromLane="0" toLane="0" dir="t" state="M"/>
    <connection from=":bottom1_0" to="bottom1B0" fromLane="0" toLane="0" dir="t" state="M"/>
    <connection from=":bottom2_0" to="bottom2C0" fromLane="0" toLane="0" dir="t" state="M"/>
    <connection from=":left0_0" to="left0A0" fromLane="0" toLane="0" dir="t" state="M"/>
    <connection from=":left1_0" to="left1A1" fromLane="0" toLane="0" dir="t" state="M"/>
    <connection from=":left2_0" to="left2A2" fromLane="0" toLane="0" dir="t" state="M"/>
    <connection from=":right0_0" to="right0C0" fromLane="0" toLane="0" dir="t" state="M"/>
    <connection from=":right1_0" to="right1C1" fromLane="0" toLane="0" dir="t" state="M"/>
    <connection from=":right2_0" to="right2C2" fromLane="0" toLane="0" dir="t" state="M"/>
    <connection from=":top0_0" to="top0A2" fromLane="0" toLane="0" dir="t" state="M"/>
    <connection from=":top1_0" to="top1B2" fromLane="0" toLane="0" dir="t" state="M"/>
    <connection from=":top2_0" to="top2C2" fromLane="0" toLane="0" dir="t" state="M"/>

</net>
