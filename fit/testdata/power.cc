// Prints the mean and the deviation of the power in dBm that ns-3's loss models
// give at each distance, with the attributes that the command line sets.
#include "ns3/constant-position-mobility-model.h"
#include "ns3/core-module.h"
#include "ns3/propagation-loss-model.h"
#include "ns3/wifi-phy.h"

using namespace ns3;

int main(int argc, char **argv) {
    WifiPhy::GetTypeId();
    CommandLine().Parse(argc, argv);
    Ptr<PropagationLossModel> loss = CreateObject<ThreeLogDistancePropagationLossModel>();
    loss->SetNext(CreateObject<RandomPropagationLossModel>());
    loss->GetNext()->SetNext(CreateObject<NakagamiPropagationLossModel>());
    auto a = CreateObject<ConstantPositionMobilityModel>(), b = CreateObject<ConstantPositionMobilityModel>();
    for (double metres : {50.0, 350.0}) {
        const int n = 100000;
        double sum = 0, squares = 0;
        b->SetPosition(Vector(metres, 0, 0));
        for (int i = 0; i < n; i++) {
            double power = loss->CalcRxPower(20, a, b);
            sum += power, squares += power * power;
        }
        printf("%f %f\n", sum / n, std::sqrt(squares / n - sum * sum / n / n));
    }
}
