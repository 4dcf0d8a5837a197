// Evaluating every monomial of a polynomial by a few table lookups.
#include <nanobind/stl/vector.h>

#include "field.hpp"

namespace {

// Neighbouring variables share a table with an entry for each of their monomials. A term is the
// list of its entries other than 1, so a pass costs nothing for the variables that it lacks.
class Monomials {
  public:
    Monomials(const ExponentArray &exponents, const Words &degrees)
        : degrees_(degrees), counts_(exponents.shape(0)) {
        const size_t terms = counts_.size(), n = degrees.size();
        require(exponents.shape(1) == n, "wrong number of variables");
        plan_tables(std::min(largest_table, entries_for_each_term * terms / (n + 1)));
        Unlocked run;
        with_exponents(exponents, [&](const auto *row) {
            const std::uint32_t *const strides = strides_.data();
            size_t used = 0;
            entries_.resize(terms * std::min(tables_.size(), expected_entries));
            for (size_t term = 0; term < terms; term++, row += n, run.poll(n)) {
                if (used + tables_.size() > entries_.size()) entries_.resize(2 * used + tables_.size());
                std::uint32_t *const first = entries_.data() + used, *entry = first;
                for (const Table &table : tables_) {
                    std::uint32_t index = 0;
                    for (size_t i = table.first; i < table.end; i++) index += row[i] * strides[i];
                    require(index < table.size, "an exponent is over its degree");
                    *entry = table.offset + index;
                    entry += index != 0;
                }
                used += counts_[term] = entry - first;
            }
        });
    }

    // The dot product of each term's exponents with the weights.
    nb::object weigh(const std::vector<std::int64_t> &weights) const {
        require(weights.size() == degrees_.size(), "wrong number of weights");
        std::vector<std::int64_t> totals(counts_.size());
        unlocked([&](Unlocked &) {
            Words table(table_entries_);
            fill_tables([&](size_t to, size_t from, size_t i) { table[to] = table[from] + weights[i]; });
            const std::uint32_t *entry = entries_.data();
            for (size_t term = 0; term < totals.size(); term++) {
                Word total = 0;
                for (const auto *end = entry + counts_[term]; entry != end;) total += table[*entry++];
                totals[term] = total;
            }
        });
        return to_numpy(std::move(totals), {counts_.size()});
    }

    // The value of each term at a point.
    nb::object evaluate(const Field &field, const WordArray &coefficients, const WordArray &point) const {
        require(field.count(coefficients) == counts_.size(), "wrong number of coefficients");
        require(field.count(point) == degrees_.size(), "wrong number of coordinates");
        Words values = field.run([&](const auto &k, Unlocked &run) {
            const size_t w = k.width();
            Words table = k.zeros(table_entries_);
            for (const Table &each : tables_) table[each.offset * w] = 1;
            fill_tables([&](size_t to, size_t from, size_t i) {
                k.multiply(&table[to * w], &table[from * w], point.data() + i * w);
                run.poll(k.cost());
            });
            Words out(coefficients.data(), coefficients.data() + coefficients.size());
            multiply_by_entries(k, out.data(), table, run);
            return out;
        });
        return to_numpy(std::move(values), {counts_.size(), field.width()});
    }

  private:
    // The tables should stay in the cache, and filling them should cost less than using them.
    static constexpr size_t largest_table = 4096, entries_for_each_term = 2;
    // Terms in many variables are nearly always sparse.
    static constexpr size_t expected_entries = 8;

    struct Table {
        size_t first, end, offset, size;  // its variables, and its place among all entries
    };

    template <class K>
    void multiply_by_entries(const K &k, Word *value, const Words &table, Unlocked &run) const {
        const std::uint32_t *entry = entries_.data();
        for (const size_t count : counts_) {
            for (const auto *end = entry + count; entry != end; entry++)
                k.multiply(value, value, &table[*entry * k.width()]);
            value += k.width(), run.poll(count * k.cost());
        }
    }

    // Each entry is used many times, so its quotient by p is worth keeping (Shoup's method).
    void multiply_by_entries(const Arithmetic<WordPrime> &k, Word *value, const Words &table,
                             Unlocked &) const {
        std::vector<std::pair<Word, Word>> factors(table.size());
        for (size_t i = 0; i < table.size(); i++)
            factors[i] = {table[i], k.normalised.divide(table[i] << k.shift, 0).first};
        const Word p = k.p;
        const std::uint32_t *entry = entries_.data();
        for (const size_t count : counts_) {
            Word product = *value;  // below 2p
            for (const auto *end = entry + count; entry != end; entry++) {
                const auto [factor, quotient] = factors[*entry];
                product = product * factor - Word(DoubleWord(product) * quotient >> 64) * p;
            }
            *value++ = std::min(product, product - p);
        }
    }

    void plan_tables(size_t largest) {
        for (size_t i = 0; i < degrees_.size(); i++) {
            require(degrees_[i] < UINT32_MAX - table_entries_, "the degree is too high for tables");
            if (tables_.empty() || (degrees_[i] && tables_.back().size * (degrees_[i] + 1) > largest))
                tables_.push_back({i, i, table_entries_, 1});
            Table &table = tables_.back();
            strides_.push_back(table.size);
            table.end++, table.size *= degrees_[i] + 1;
            table_entries_ = table.offset + table.size;
        }
    }

    // Calls step(to, from, i) where entry `to` is entry `from` times variable i, in a valid order.
    template <class Step> void fill_tables(Step step) const {
        for (const Table &table : tables_)
            for (size_t i = table.first; i < table.end; i++)
                for (size_t from = table.offset; from < table.offset + strides_[i] * degrees_[i]; from++)
                    step(from + strides_[i], from, i);
    }

    Words degrees_;
    std::vector<Table> tables_;
    size_t table_entries_ = 0;
    std::vector<std::uint32_t> strides_, counts_, entries_;
};

}  // namespace

void bind_monomials(nb::module_ &module) {
    nb::class_<Monomials>(module, "Monomials")
        .def(nb::init<const ExponentArray &, const Words &>())
        .def("weigh", &Monomials::weigh)
        .def("evaluate", &Monomials::evaluate);
}
