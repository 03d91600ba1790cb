// Times the Verilog datapath on a control trace from standard input, which is held in memory first. It prints the
// cycles, and the seconds of the quickest of several replays.
//
// Only the words that go out on the bus are compared. They are a program's results.

#include <chrono>

#include "trace.h"

int main(int count, char** arguments) {
    if (count != 2) refuse("usage: replay SECONDS < TRACE");
    const double budget = std::atof(arguments[1]);

    std::ios::sync_with_stdio(false);
    Trace trace(std::cin);
    std::vector<Inputs> cycles;
    uint64_t expected = 0;
    const auto digest = [](uint64_t so_far, uint64_t word) { return 3 * so_far + word; };
    for (Cycle cycle; trace.read(cycle);) {
        uint64_t bus_out = 0;
        for (const auto& [name, digits] : cycle.outputs) {
            if (name == "datapath.bus_out") trace.value(digits, &bus_out, sizeof bus_out);
        }
        expected = digest(expected, bus_out);
        cycles.push_back(cycle.inputs);
    }

    double best = 0;
    for (double spent = 0; best == 0 || spent < budget;) {
        VerilatedContext context;
        Vdatapath model(&context);
        reset(model);
        uint64_t actual = 0;
        const auto began = std::chrono::steady_clock::now();
        for (const Inputs& inputs : cycles) {
            drive(model, inputs);
            actual = digest(actual, model.bus_out);
            rise(model);
        }
        const double seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count();
        if (actual != expected) {
            std::cerr << "error: the model sent other words over the bus than the simulator\n";
            return 1;
        }
        best = best == 0 ? seconds : std::min(best, seconds);
        spent += seconds;
    }
    std::cout << cycles.size() << ' ' << best << '\n';
}
