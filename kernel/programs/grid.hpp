// The values of a straight-line program at t = 1, q, q^2, ... for each of several values of Y.
// src/sparsefactor/_kernel/programs.pyi describes the arrays.
#pragma once

#include "determinants.hpp"

enum Operation : std::int64_t { sum_gate, product_gate, determinant_gate };

using Indices = std::span<const std::int64_t>;

struct Instruction {
    Operation operation;
    Indices operands;
    Indices extras;  // the powers of a product, or the order of a determinant
};

struct Grid {
    std::vector<Instruction> instructions;
    // A leaf is a sum of runs, each times a power of Y. A run is a sum of terms in t.
    Indices leaf_ends, run_ends, run_rows, term_ratios;
    const Word *coefficients, *ratios, *node_powers;
    size_t depth, ratio_count, nodes, rows, length;
};

// Works through consecutive values of t, one in each lane.
template <class Lanes> class GridWalker {
  public:
    using Cell = typename Lanes::Cell;

    GridWalker(const Grid &grid, const Lanes &lanes, const Words &inverting_power, const Poll &poll)
        : grid_(grid), poll_(poll), jets_(lanes, grid.depth, inverting_power),
          determinants_(jets_, poll), w_(lanes.width()),
          coefficients_(constants(grid.coefficients, grid.term_ratios.size() * grid.depth)),
          node_powers_(constants(grid.node_powers, grid.nodes * grid.rows)),
          powers_(grid.ratio_count * lanes.size()), leaps_(grid.ratio_count * w_),
          runs_(jets_.zeros(grid.run_ends.size())),
          registers_(jets_.zeros(grid.leaf_ends.size() + grid.instructions.size())) {}

    // Fills `out`, whose axes are t, the part of the jet, and Y. Step i is node i % nodes, at the
    // values of t in block i / nodes.
    void walk(Word *out, size_t first_step, size_t end_step) {
        auto &lanes = jets_.lanes;
        const size_t end = grid_.length;
        size_t step = first_step, t = step / grid_.nodes * lanes.count;
        start_at(t);
        for (; step < end_step; t += lanes.count) {
            sum_runs();
            for (size_t node = step % grid_.nodes; node < grid_.nodes && step < end_step;
                 node++, step++) {
                const Cell *value = run_program(node);
                for (size_t lane = 0; lane < std::min(lanes.count, end - t); lane++)
                    for (size_t part = 0; part < grid_.depth; part++)
                        lanes.read(out + (((t + lane) * grid_.depth + part) * grid_.nodes + node) *
                                             w_,
                                   value + part * lanes.size() + lane * w_);
            }
            for (size_t i = 0; i < grid_.ratio_count; i++) {
                const Pair<Cell> pair{power(i), &leaps_[i * w_]};
                lanes.combine(power(i), nullptr, {&pair, 1}, Factors::constants);
            }
        }
    }

  private:
    Aligned<Cell> constants(const Word *elements, size_t count) const {
        Aligned<Cell> cells(count * w_);
        for (size_t i = 0; i < cells.size(); i += w_)
            jets_.lanes.write(&cells[i], elements + i);
        return cells;
    }

    void start_at(size_t first) {
        const auto &lanes = jets_.lanes;
        const Word start[] = {first}, leap[] = {lanes.count};
        for (size_t i = 0; i < grid_.ratio_count; i++) {
            const Word *ratio = grid_.ratios + i * w_;
            Words value = raised(lanes.k, ratio, start);
            for (size_t lane = 0; lane < lanes.count; lane++) {
                lanes.write(power(i) + lane * w_, value.data());
                lanes.k.multiply(value.data(), value.data(), ratio);
            }
            lanes.write(&leaps_[i * w_], raised(lanes.k, ratio, leap).data());
            poll_(lanes.size());
        }
    }

    void sum_runs() {
        size_t begin = 0;
        for (size_t run = 0; run < grid_.run_ends.size(); run++) {
            const size_t end = grid_.run_ends[run];
            for (size_t part = 0; part < grid_.depth; part++) {
                pairs_.clear();
                for (size_t term = begin; term < end; term++)
                    pairs_.push_back({power(grid_.term_ratios[term]),
                                      &coefficients_[(term * grid_.depth + part) * w_]});
                Cell *out = &runs_[run * jets_.size() + part * jets_.lanes.size()];
                jets_.lanes.combine(out, nullptr, pairs_, Factors::constants);
            }
            poll_((end - begin) * jets_.size());
            begin = end;
        }
    }

    const Cell *run_program(size_t node) {
        const Cell *node_powers = &node_powers_[node * grid_.rows * w_];
        size_t next = 0, begin = 0;
        for (const size_t end : grid_.leaf_ends) {
            jets_.linear(value(next++), end - begin, [&](size_t i) {
                return Pair<Cell>{&runs_[(begin + i) * jets_.size()],
                                  node_powers + grid_.run_rows[begin + i] * w_};
            });
            begin = end;
        }
        poll_(runs_.size());
        for (const Instruction &instruction : grid_.instructions)
            apply(value(next++), instruction);
        return value(next - 1);
    }

    void apply(Cell *out, const Instruction &instruction) {
        const auto [operation, operands, extras] = instruction;
        operands_.clear();
        for (const auto operand : operands)
            operands_.push_back(value(operand));
        if (operation == sum_gate) {
            jets_.add(out, operands.size(), [&](size_t i) { return operands_[i]; });
        } else if (operation == product_gate) {
            jets_.copy(out, operands_[0]);
            for (size_t i = 0; i < operands.size(); i++)
                if (const Word power = extras[i] - (i == 0))
                    jets_.multiply_by_power(out, operands_[i], power);
        } else {
            determinants_.compute(out, operands_, extras[0]);
        }
        poll_(operands.size() * jets_.size());
    }

    Cell *power(size_t ratio) { return &powers_[ratio * jets_.lanes.size()]; }
    Cell *value(size_t index) { return &registers_[index * jets_.size()]; }

    const Grid &grid_;
    const Poll &poll_;
    Jets<Lanes> jets_;
    Determinants<Lanes> determinants_;
    const size_t w_;
    const Aligned<Cell> coefficients_, node_powers_;
    Aligned<Cell> powers_, leaps_, runs_, registers_;
    std::vector<Pair<Cell>> pairs_;
    std::vector<const Cell *> operands_;
};
