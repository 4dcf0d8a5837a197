// Straight-line programs at many points. src/sparsefactor/_kernel/programs.pyi documents it.
#include "grid.hpp"

namespace {

// Shards counts work in terms of a pass, and one of those takes about this many products.
constexpr size_t products_for_each_term = 16;

Indices span_of(const IndexArray &array) { return {array.data(), array.size()}; }

bool all_within(Indices indices, std::int64_t low, std::int64_t high) {
    return std::all_of(indices.begin(), indices.end(),
                       [&](auto i) { return low <= i && i < high; });
}

bool cuts(Indices ends, size_t total) {
    return all_within(ends, 0, total + 1) && std::is_sorted(ends.begin(), ends.end());
}

std::vector<Instruction> decode(Indices code, size_t leaves) {
    std::vector<Instruction> instructions;
    while (!code.empty()) {
        require(code.size() > 2 && code[1] > 0 && all_within(code.first(1), 0, 3), "a bad gate");
        const auto operation = Operation(code[0]);
        const size_t count = code[1];
        const size_t extras = operation == product_gate ? count : operation == determinant_gate;
        require(count < code.size() && 2 + count + extras <= code.size(), "the code is cut short");
        const Instruction next{operation, code.subspan(2, count), code.subspan(2 + count, extras)};
        require(all_within(next.operands, 0, leaves + instructions.size()) &&
                    all_within(next.extras, 1, INT64_MAX) &&
                    (operation != determinant_gate ||
                     DoubleWord(next.extras[0]) * next.extras[0] == count),
                "a gate has bad operands");
        instructions.push_back(next);
        code = code.subspan(2 + count + extras);
    }
    return instructions;
}

size_t products_at_each_point(const Grid &grid) {
    size_t products = grid.run_ends.size();
    for (const auto &[operation, operands, extras] : grid.instructions)
        products += operands.size() * (operation == determinant_gate ? extras[0] : 1);
    return (products + grid.term_ratios.size() / grid.nodes) * grid.depth;
}

template <class K>
void walk(const K &k, const Field &field, const Grid &grid, Word *out, size_t first, size_t end,
          const Poll &poll) {
    const auto with = [&](const auto &lanes) {
        GridWalker(grid, lanes, field.inverting_power, poll).walk(out, first, end);
    };
    if constexpr (K::is_word_prime)
        if (const auto loop = FloatLanes::loop_for(k.p); loop && grid.length > 2)
            return with(FloatLanes(k, loop));
    with(PlainLanes<K>(k, std::min(most_lanes, grid.length)));
}

nb::object on_grid(const Field &field, const IndexArray &code, const IndexArray &leaf_ends,
                   const IndexArray &run_ends, const IndexArray &run_rows,
                   const IndexArray &term_ratios, const WordArray &coefficients,
                   const WordArray &ratios, const WordArray &node_powers, size_t length) {
    field.count(coefficients, 2);
    require(field.count(node_powers, 2) && length && leaf_ends.size(), "nothing to evaluate");
    const Grid grid{decode(span_of(code), leaf_ends.size()),
                    span_of(leaf_ends),
                    span_of(run_ends),
                    span_of(run_rows),
                    span_of(term_ratios),
                    coefficients.data(),
                    ratios.data(),
                    node_powers.data(),
                    coefficients.shape(1),
                    field.count(ratios, 1),
                    node_powers.shape(0),
                    node_powers.shape(1),
                    length};
    require(grid.depth && coefficients.shape(0) == term_ratios.size() &&
                run_rows.size() == run_ends.size() && cuts(grid.leaf_ends, run_ends.size()) &&
                cuts(grid.run_ends, term_ratios.size()) &&
                all_within(grid.run_rows, 0, grid.rows) &&
                all_within(grid.term_ratios, 0, grid.ratio_count),
            "the leaves do not fit together");

    const size_t weight = products_at_each_point(grid) * most_lanes / products_for_each_term + 1;
    const Shards shards((length + most_lanes - 1) / most_lanes * grid.nodes * weight, weight / 4);
    Words values = field.run([&](const auto &k, Unlocked &run) {
        Words out = k.zeros(length * grid.depth * grid.nodes);
        shards.each(run, [&](size_t, size_t from, size_t to, Unlocked &own_run) {
            const Poll poll = [&](size_t work) { own_run.poll(work * k.cost()); };
            if (from / weight < to / weight)
                walk(k, field, grid, out.data(), from / weight, to / weight, poll);
        });
        return out;
    });
    return to_numpy(std::move(values), {length, grid.depth, grid.nodes, field.width()});
}

nb::object running_products(const Field &field, const WordArray &a) {
    const size_t n = field.count(a, 1);
    Words products = field.run([&](const auto &k, Unlocked &run) {
        const size_t w = k.width();
        Words out = k.zeros(n + 1);
        out[0] = 1;
        for (size_t i = 0; i < n * w; i += w) {
            k.multiply(&out[i + w], &out[i], a.data() + i);
            run.poll(k.cost());
        }
        return out;
    });
    return to_numpy(std::move(products), {n + 1, field.width()});
}

}  // namespace

NB_MODULE(programs, module) {
    module.def("on_grid", on_grid).def("running_products", running_products);
}
