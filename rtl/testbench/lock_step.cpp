// Drives the Verilog datapath with a control trace from standard input. In every cycle it compares all that the trace's
// heading names: each wire before the clock's edge, and each latch and each word of each memory after it.
//
// The exit status is 1 at the first cycle that differs, and 2 for a trace that cannot be read.

#include <cstring>
#include <deque>

#include "trace.h"
#include "verilated_syms.h"

// A wire, a latch or a memory of the model, and what the simulator has in it.
class Signal {
   public:
    // `name` is a path from the top module, whose own signals are those of the unit `datapath`.
    Signal(VerilatedContext& context, const std::string& name) : name(name) {
        const std::string path = (name.rfind("datapath.", 0) == 0 ? "TOP." : "TOP.datapath.") + name;
        const size_t dot = path.rfind('.');
        const VerilatedScope* scope = context.scopeFind(path.substr(0, dot).c_str());
        const VerilatedVar* variable = scope ? scope->varFind(path.substr(dot + 1).c_str()) : nullptr;
        if (!variable) refuse("the model has no signal `" + name + "`");
        actual = static_cast<const uint8_t*>(variable->datap());
        size = variable->entSize();
        expected.resize(variable->totalSize());
    }

    void expect(const Trace& trace, size_t index, std::string_view digits) {
        if (index >= expected.size() / size) trace.fail("`" + name + "` has no such word");
        trace.value(digits, &expected[index * size], size);
    }

    void expect_zero() { std::fill(expected.begin(), expected.end(), 0); }

    // Reports each word that differs.
    bool agrees(uint64_t cycle) const {
        if (std::memcmp(actual, expected.data(), expected.size()) == 0) return true;
        for (size_t at = 0; at < expected.size(); at += size) {
            if (std::memcmp(actual + at, &expected[at], size) == 0) continue;
            const std::string index = expected.size() > size ? "[" + std::to_string(at / size) + "]" : "";
            std::cout << "cycle " << cycle << ": " << name << index << " is " << hex(actual + at) << " in Verilog, and "
                      << hex(&expected[at]) << " in the simulator\n";
        }
        return false;
    }

   private:
    std::string hex(const uint8_t* bytes) const {
        std::string digits;
        for (size_t k = 2 * size; k-- > 0;) digits += "0123456789abcdef"[bytes[k / 2] >> 4 * (k % 2) & 15];
        return "0x" + digits.substr(std::min(digits.find_first_not_of('0'), digits.size() - 1));
    }

    std::string name;
    const uint8_t* actual;
    size_t size;
    std::vector<uint8_t> expected;
};

static bool all_agree(const std::deque<Signal>& signals, uint64_t cycle) {
    bool all = true;
    for (const Signal& signal : signals) all &= signal.agrees(cycle);
    return all;
}

int main() {
    std::ios::sync_with_stdio(false);
    VerilatedContext context;
    // What the reset leaves alone then shows up.
    context.randReset(2);
    Vdatapath model(&context);
    reset(model);

    Trace trace(std::cin);
    std::deque<Signal> wires, state;
    std::map<std::string, Signal*, std::less<>> by_name;
    for (const std::string kind : {"wires", "latches", "memories"}) {
        if (trace.heading[kind].empty()) refuse("the trace names no " + kind);
        for (const auto& name : trace.heading[kind]) {
            by_name[name] = &(kind == "wires" ? wires : state).emplace_back(context, name);
        }
    }

    uint64_t cycles = 0;
    for (Cycle cycle; trace.read(cycle); cycles++) {
        for (Signal& wire : wires) wire.expect_zero();
        for (const auto& [name, digits] : cycle.outputs) {
            const size_t bracket = name.find('[');
            const auto signal = by_name.find(name.substr(0, bracket));
            if (signal == by_name.end()) trace.fail("the heading does not name `" + std::string(name) + "`");
            const size_t index = bracket == name.npos ? 0 : std::strtoul(name.data() + bracket + 1, nullptr, 10);
            signal->second->expect(trace, index, digits);
        }
        drive(model, cycle.inputs);
        if (!all_agree(wires, cycle.number)) return 1;
        rise(model);
        if (!all_agree(state, cycle.number)) return 1;
    }
    std::cout << cycles << " cycles agree\n";
}
