// Times the Verilog datapath on a control trace, which is held in memory first. For each line of standard input it
// replays the trace once, and prints its cycles a second.
//
// Only a digest of two outputs is compared: the words that go out on the bus, and 16 bits of the shifters' work.

#include <chrono>
#include <fstream>

#include "trace.h"

static uint64_t digest(uint64_t so_far, uint64_t output) { return 3 * so_far + output; }

int main(int count, char** arguments) {
    if (count != 2) refuse("usage: replay TRACE");
    std::ifstream file(arguments[1]);
    Trace trace(file);
    std::vector<Inputs> cycles;
    uint64_t expected = 0, field = 0;
    for (Cycle cycle; trace.read(cycle);) {
        uint64_t bus_out = 0;
        for (const auto& [name, digits] : cycle.outputs) {
            if (name == "datapath.bus_out") trace.value(digits, &bus_out, sizeof bus_out);
            if (name == "datapath.field") trace.value(digits, &field, sizeof field);
        }
        expected = digest(digest(expected, bus_out), field);
        cycles.push_back(cycle.inputs);
    }

    for (std::string line; std::getline(std::cin, line);) {
        VerilatedContext context;
        Vdatapath model(&context);
        reset(model);
        uint64_t actual = 0;
        const auto began = std::chrono::steady_clock::now();
        for (const Inputs& inputs : cycles) {
            drive(model, inputs);
            actual = digest(actual, model.bus_out);
            rise(model);
            actual = digest(actual, model.field);
        }
        const std::chrono::duration<double> took = std::chrono::steady_clock::now() - began;
        if (actual != expected) {
            std::cerr << "error: the model's outputs differ from the simulator's\n";
            return 1;
        }
        std::cout << cycles.size() / took.count() << std::endl;
    }
}
