// Four 802.11p nodes on a fading channel broadcast at 10 Hz for a minute; the last only listens.
// Writes every kind of trace that ns-3 has, and prints the frames sent and received.
#include "ns3/core-module.h"
#include "ns3/mobility-module.h"
#include "ns3/network-module.h"
#include "ns3/wave-module.h"
#include "ns3/wifi-module.h"

using namespace ns3;

static int sent, received;

static void Send(Ptr<NetDevice> device, Ptr<UniformRandomVariable> jitter, Time due) {
  device->Send(Create<Packet>(200), device->GetBroadcast(), 0x88dc);
  sent++;
  due += MilliSeconds(100);
  if (due < Seconds(61))
    Simulator::Schedule(due + MicroSeconds(jitter->GetInteger(0, 5000)) - Simulator::Now(), Send, device, jitter, due);
}

static bool Receive(Ptr<NetDevice>, Ptr<const Packet>, uint16_t, const Address &) {
  received++;
  return true;
}

int main() {
  Packet::EnablePrinting();
  NodeContainer nodes(4);
  MobilityHelper mobility;
  mobility.SetPositionAllocator("ns3::GridPositionAllocator", "DeltaX", DoubleValue(45), "GridWidth", UintegerValue(4));
  mobility.Install(nodes);

  YansWifiChannelHelper channel = YansWifiChannelHelper::Default();
  channel.AddPropagationLoss("ns3::NakagamiPropagationLossModel");
  YansWifiPhyHelper phy;
  phy.SetChannel(channel.Create());
  phy.Set("TxPowerStart", DoubleValue(24));
  phy.Set("TxPowerEnd", DoubleValue(24));
  NetDeviceContainer devices = Wifi80211pHelper::Default().Install(phy, NqosWaveMacHelper::Default(), nodes);

  phy.EnableAsciiAll(AsciiTraceHelper().CreateFileStream("shared.tr"));
  phy.EnableAsciiAll("device");
  phy.EnablePcapAll("plain");
  phy.SetPcapDataLinkType(WifiPhyHelper::DLT_IEEE802_11_RADIO);
  phy.EnablePcapAll("radiotap");

  auto jitter = CreateObject<UniformRandomVariable>();
  for (uint32_t i = 0; i < 4; i++) {
    devices.Get(i)->SetReceiveCallback(MakeCallback(Receive));
    Time due = Seconds(1) + MilliSeconds(2 * i);
    if (i < 3) Simulator::Schedule(due, Send, devices.Get(i), jitter, due);
  }
  Simulator::Run();
  Simulator::Destroy();
  std::cout << sent << " " << received << "\n";
}
