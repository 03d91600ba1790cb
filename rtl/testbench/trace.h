// Reads what `vpiac trace --format control` writes.
#pragma once

#include <cstdint>
#include <cstdlib>
#include <iostream>
#include <map>
#include <sstream>
#include <string>
#include <string_view>
#include <vector>

#include "Vdatapath.h"

[[noreturn]] inline void refuse(const std::string& cause) {
    std::cerr << "error: " << cause << '\n';
    std::exit(2);
}

// Puts a hexadecimal number into `size` bytes, least significant first. That is how Verilator stores every signal on a
// little-endian computer.
inline bool parse_hex(std::string_view digits, void* into, size_t size) {
    auto* bytes = static_cast<uint8_t*>(into);
    std::fill_n(bytes, size, 0);
    if (digits.empty() || digits.size() > 2 * size) return false;
    for (size_t k = 0; k < digits.size(); k++) {
        const size_t digit = std::string_view("0123456789abcdef").find(digits[digits.size() - 1 - k]);
        if (digit == std::string_view::npos) return false;
        bytes[k / 2] |= digit << 4 * (k % 2);
    }
    return true;
}

// What the datapath is given in a cycle.
struct Inputs {
    std::remove_reference_t<decltype(Vdatapath::control)> control;
    uint64_t bus_in;
};

struct Cycle {
    uint64_t number;
    Inputs inputs;
    // Each output's name and value. They last until the next line is read.
    std::vector<std::pair<std::string_view, std::string_view>> outputs;
};

class Trace {
   public:
    // The lines before the first cycle, by their first word.
    std::map<std::string, std::vector<std::string>> heading;

    explicit Trace(std::istream& in) : in(in) {
        if (!next_line() || line != "vpiac-control 1") fail("this is not a control trace of version 1");
        while (next_line() && line != "cycles") {
            std::istringstream words(line);
            std::string key, word;
            for (words >> key; words >> word;) heading[key].push_back(word);
        }
        const std::vector<std::string> built = {
            "MULTIPLIER_BITS=" + std::to_string(MULTIPLIER_BITS),
            "FLAGGED_SEGMENTS=" + std::to_string(FLAGGED_SEGMENTS),
            "SEED_BITS=" + std::to_string(SEED_BITS),
        };
        if (heading["parameters"] != built) {
            std::string wanted;
            for (const auto& parameter : heading["parameters"]) wanted += " " + parameter;
            refuse("the trace is of another machine; build the model with" + wanted);
        }
    }

    // False after the last cycle.
    bool read(Cycle& cycle) {
        if (!next_line()) fail("the trace is cut short");
        if (line == "end") return false;
        std::string_view rest = line;
        const auto word = [&rest] {
            const std::string_view first = rest.substr(0, rest.find(' '));
            rest.remove_prefix(std::min(first.size() + 1, rest.size()));
            return first;
        };
        cycle.number = cycles++;
        if (word() != std::to_string(cycle.number)) fail("cycle " + std::to_string(cycle.number) + " is missing");
        value(word(), &cycle.inputs.control, sizeof cycle.inputs.control);
        value(word(), &cycle.inputs.bus_in, sizeof cycle.inputs.bus_in);
        for (cycle.outputs.clear(); !rest.empty();) {
            const std::string_view output = word();
            const size_t equals = output.find('=');
            if (equals == std::string_view::npos) fail("an output has no value");
            cycle.outputs.emplace_back(output.substr(0, equals), output.substr(equals + 1));
        }
        return true;
    }

    void value(std::string_view digits, void* into, size_t size) const {
        if (!parse_hex(digits, into, size)) fail("`" + std::string(digits) + "` is no value for its signal");
    }

    [[noreturn]] void fail(const std::string& cause) const { refuse("line " + std::to_string(lines) + ": " + cause); }

   private:
    bool next_line() {
        lines++;
        return static_cast<bool>(std::getline(in, line));
    }

    std::istream& in;
    std::string line;
    uint64_t lines = 0, cycles = 0;
};

// The first half of a cycle, after which the wires have settled.
inline void drive(Vdatapath& model, const Inputs& inputs) {
    model.control = inputs.control;
    model.bus_in = inputs.bus_in;
    model.clock = 0;
    model.eval();
}

// The second half: the clock's edge, which loads the latches and the memories.
inline void rise(Vdatapath& model) {
    model.clock = 1;
    model.eval();
}

inline void reset(Vdatapath& model) {
    model.reset = 1;
    drive(model, {});
    rise(model);
    model.reset = 0;
}
