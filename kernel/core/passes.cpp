// Passes over the terms of a polynomial: their values at a point, and their sums on a curve.
#include <nanobind/stl/pair.h>
#include <nanobind/stl/vector.h>

#include "field.hpp"
#include "monomials.hpp"

namespace {

using Tile = Monomials::Tile;
using Weights = Monomials::Weights;

nb::object weigh(const Monomials &monomials, const Weights &weights) {
    const Shards shards(monomials.terms);
    Buffer<std::int64_t> totals(monomials.terms);
    unlocked([&](Unlocked &run) {
        const Words table = monomials.weight_table(weights);
        monomials.each_tile(shards, run, 1, [&](size_t, const Tile &tile) {
            Monomials::weigh_tile(reinterpret_cast<Word *>(&totals[tile.first]), tile, table);
        });
    });
    return std::move(totals).to_numpy({monomials.terms});
}

std::pair<std::int64_t, std::int64_t> extent(const Monomials &monomials, const Weights &weights) {
    const Shards shards(monomials.terms);
    Unlocked run;
    return monomials.extent(monomials.weight_table(weights), shards, run);
}

template <class K>
Words value_table(const K &k, const Monomials &monomials, const Word *point, Unlocked &run) {
    Words one = k.zeros(1);
    one[0] = 1;
    const Words table = monomials.table(one.data(), point, k.width(), [&](auto... operands) {
        run.poll(k.cost());
        k.multiply(operands...);
    });
    if constexpr (K::is_word_prime) {
        // Each entry is used many times, so its quotient by p is worth keeping.
        Words pairs(2 * table.size());
        for (size_t i = 0; i < table.size(); i++) {
            pairs[2 * i] = table[i];
            pairs[2 * i + 1] = k.share_of(table[i]);
        }
        return pairs;
    }
    return table;
}

// Multiplies values that lie `stride` words apart by the monomials of a tile.
template <class K>
void multiply_tile(const K &k, Word *__restrict values, size_t stride, Tile tile,
                   const Word *table) {
    for (size_t depth = 0; depth < tile.depth; depth++) {
        const std::uint32_t *const layer = tile.layer(depth);
        for (size_t i = 0; i < tile.size; i++) {
            Word *const value = values + i * stride;
            if constexpr (K::is_word_prime) {
                const Word *const pair = table + 2 * size_t(layer[i]);
                *value = k.times_shared(*value, pair[0], pair[1]);
            } else {
                k.multiply(value, value, table + layer[i] * k.width());
            }
        }
    }
    if constexpr (K::is_word_prime)
        for (size_t i = 0; i < tile.size; i++)
            values[i * stride] = std::min(values[i * stride], values[i * stride] - k.p);
}

// The value of each term at each point. With `coordinates`, the coefficients are still integers.
nb::object term_values(const Monomials &monomials, const Field &field,
                       const WordArray &coefficients, size_t coordinates, const WordArray &points) {
    const size_t n = monomials.degrees.size(), count = points.ndim() == 3 ? points.shape(0) : 1;
    require(field.count(points) == count * n, "wrong number of coordinates");
    const size_t limbs = coefficients.shape(coefficients.ndim() - 1),
                 stride = count * field.width();
    const Shards shards(monomials.terms);
    Buffer<Word> values(monomials.terms * stride);
    field.run([&](const auto &k, Unlocked &run) {
        std::vector<Words> tables;
        for (size_t j = 0; j < count; j++)
            tables.push_back(value_table(k, monomials, points.data() + j * n * k.width(), run));
        monomials.each_tile(
            shards, run, count * (k.cost() + limbs), [&, k](size_t, const Tile &tile) {
                for (size_t j = 0; j < count; j++) {
                    Word *const out = &values[tile.first * stride + j * k.width()];
                    const size_t step = coordinates ? coordinates * limbs : k.width();
                    const Word *const in = coefficients.data() + tile.first * step;
                    for (size_t i = 0; i < tile.size; i++)
                        if (coordinates)
                            k.read(out + i * stride, in + i * step, coordinates, limbs);
                        else
                            k.copy(out + i * stride, in + i * step);
                    multiply_tile(k, out, stride, tile, tables[j].data());
                }
            });
    });
    Shape shape{monomials.terms, field.width()};
    if (points.ndim() == 3) shape.insert(shape.begin() + 1, count);
    return std::move(values).to_numpy(shape);
}

nb::object evaluate(const Monomials &monomials, const Field &field, const WordArray &coefficients,
                    const WordArray &points) {
    require(field.count(coefficients) == monomials.terms, "wrong number of coefficients");
    return term_values(monomials, field, coefficients, 0, points);
}

nb::object evaluate_integers(const Monomials &monomials, const Field &field,
                             const WordArray &integers, const WordArray &points) {
    field.require_integers(integers);
    require(integers.shape(0) == monomials.terms, "wrong number of coefficients");
    return term_values(monomials, field, integers, integers.shape(1), points);
}

// Each value, followed by its product with the term's weight for each group.
nb::object derive(const Monomials &monomials, const Field &field, const WordArray &values,
                  const std::vector<Weights> &groups) {
    require(field.count(values) == monomials.terms, "wrong number of values");
    const size_t count = groups.size() + 1, stride = count * field.width();
    const Shards shards(monomials.terms);
    Buffer<Word> derived(monomials.terms * stride);
    field.run([&](const auto &k, Unlocked &run) {
        std::vector<Words> tables;
        for (const Weights &group : groups)
            tables.push_back(monomials.weight_table(group));
        monomials.each_tile(shards, run, count * k.cost(), [&, k](size_t, const Tile &tile) {
            const size_t w = k.width();
            const Word *const in = values.data() + tile.first * w;
            Word *const out = &derived[tile.first * stride], keys[Monomials::tile_terms];
            for (size_t i = 0; i < tile.size; i++)
                k.copy(out + i * stride, in + i * w);
            for (size_t j = 1; j < count; j++) {
                Monomials::weigh_tile(keys, tile, tables[j - 1]);
                for (size_t i = 0; i < tile.size; i++) {
                    Word *const marked = out + i * stride + j * w;
                    k.read(marked, keys + i, 1, 1);
                    k.multiply(marked, marked, in + i * w);
                }
            }
        });
    });
    return std::move(derived).to_numpy({monomials.terms, count, field.width()});
}

template <class K>
void add_to_cells(const K &k, Word *__restrict sums, const Word *cells, const Word *values,
                  size_t terms, size_t row) {
    if (row == k.width())
        for (size_t i = 0; i < terms; i++)
            k.add(sums + cells[i] * k.width(), sums + cells[i] * k.width(), values + i * k.width());
    else
        for (size_t i = 0; i < terms; i++) {
            Word *const sum = sums + cells[i] * row;
            for (size_t j = 0; j < row; j += k.width())
                k.add(sum + j, sum + j, values + i * row + j);
        }
}

// Sums the rows of values by the terms' weights. The caller says between which those lie.
nb::object spread(const Monomials &monomials, const Field &field, const WordArray &values,
                  const Weights &weights, std::int64_t lowest, size_t size) {
    field.count(values, 2);
    require(values.shape(0) == monomials.terms, "wrong number of values");
    const size_t row = values.shape(1) * values.shape(2);
    // Each thread fills its own table.
    const Shards shards(monomials.terms, size);
    Words sums = field.run([&](const auto &k, Unlocked &run) {
        const Words table = monomials.weight_table(weights);
        std::vector<Words> parts(shards.count);
        for (Words &part : parts)
            part.resize(size * row);
        monomials.each_tile(shards, run, row, [&, k](size_t shard, const Tile &tile) {
            Word cells[Monomials::tile_terms];
            Monomials::weigh_tile(cells, tile, table, -Word(lowest));
            Word outside = 0;
            for (size_t i = 0; i < tile.size; i++)
                outside |= cells[i] | (size - 1 - cells[i]);
            require(!sign_of(&outside, 1), "a cell is out of range");
            add_to_cells(k, parts[shard].data(), cells, values.data() + tile.first * row, tile.size,
                         row);
        });
        for (size_t shard = 1; shard < parts.size(); shard++)
            for (size_t j = 0; j < size * row; j += k.width())
                k.add(&parts[0][j], &parts[0][j], &parts[shard][j]);
        return std::move(parts[0]);
    });
    return to_numpy(std::move(sums), {size, values.shape(1), field.width()});
}

}  // namespace

void bind_monomials(nb::module_ &module) {
    nb::class_<Monomials>(module, "Monomials")
        .def(nb::init<const ExponentArray &, const Words &>())
        .def("weigh", weigh)
        .def("extent", extent)
        .def("evaluate", evaluate)
        .def("evaluate_integers", evaluate_integers)
        .def("derive", derive)
        .def("spread", spread);
}
