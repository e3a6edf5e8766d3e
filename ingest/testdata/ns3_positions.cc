// Prints t,node,x,y for each node of an ns-2 mobility script, 1 ns after each second.
// Usage: ns3_positions SCRIPT NODES SECONDS
#include <cstdio>
#include <cstdlib>

#include "ns3/core-module.h"
#include "ns3/mobility-module.h"
#include "ns3/network-module.h"

using namespace ns3;

static void Print(int second) {
  for (uint32_t i = 0; i < NodeList::GetNNodes(); i++) {
    Vector p = NodeList::GetNode(i)->GetObject<MobilityModel>()->GetPosition();
    std::printf("%d,%u,%.6f,%.6f\n", second, i, p.x, p.y);
  }
}

int main(int, char** argv) {
  NodeContainer nodes;
  nodes.Create(std::atoi(argv[2]));
  Ns2MobilityHelper(argv[1]).Install();
  for (int second = 0; second <= std::atoi(argv[3]); second++) {
    Simulator::Schedule(Seconds(second) + NanoSeconds(1), &Print, second);
  }
  Simulator::Run();
  Simulator::Destroy();
}
