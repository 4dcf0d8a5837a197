// Evaluating every monomial of a polynomial by a few table lookups.
#include <nanobind/stl/vector.h>

#include <span>

#include "field.hpp"

namespace {

// Neighbouring variables share a table with an entry for each of their monomials. A term is the
// list of its entries other than 1, so a pass costs nothing for the variables that it lacks.
class Monomials {
  public:
    Monomials(const ExponentArray &exponents, const Words &degrees)
        : degrees_(degrees), counts_(exponents.shape(0)), shards_(counts_.size()),
          entries_(shards_.count) {
        const size_t n = degrees.size();
        require(exponents.shape(1) == n, "wrong number of variables");
        plan_tables(std::min(largest_table, entries_for_each_term * counts_.size() / (n + 1)));
        Unlocked run;
        with_exponents(exponents, [&](const auto *rows) {
            shards_.each(run, [&](size_t shard, size_t first, size_t end, Unlocked *own_run) {
                entries_[shard] = list_entries(rows, first, end, own_run);
            });
        });
    }

    // The dot product of each term's exponents with the weights.
    nb::object weigh(const std::vector<std::int64_t> &weights) const {
        require(weights.size() == degrees_.size(), "wrong number of weights");
        std::vector<std::int64_t> totals(counts_.size());
        unlocked([&](Unlocked &run) {
            Words table(table_entries_);
            fill_tables(
                [&](size_t to, size_t from, size_t i) { table[to] = table[from] + weights[i]; });
            for_terms(run, [&](size_t term, Entries entries) {
                Word total = 0;
                for (const size_t entry : entries)
                    total += table[entry];
                totals[term] = total;
            });
        });
        return to_numpy(std::move(totals), {counts_.size()});
    }

    // The value of each term at a point.
    nb::object evaluate(const Field &field, const WordArray &coefficients,
                        const WordArray &point) const {
        require(field.count(coefficients) == counts_.size(), "wrong number of coefficients");
        require(field.count(point) == degrees_.size(), "wrong number of coordinates");
        Words values = field.run([&](const auto &k, Unlocked &run) {
            const size_t w = k.width();
            Words table = k.zeros(table_entries_);
            for (const Table &each : tables_)
                table[each.offset * w] = 1;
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

    using Entries = std::span<const std::uint32_t>;
    struct Table {
        size_t first, end, offset, size;  // its variables, and its place among all entries
    };

    template <class E>
    std::vector<std::uint32_t> list_entries(const E *rows, size_t first, size_t end,
                                            Unlocked *run) {
        const size_t n = degrees_.size();
        const std::uint32_t *const strides = strides_.data();
        std::vector<std::uint32_t> entries((end - first) *
                                           std::min(tables_.size(), expected_entries));
        for (size_t term = first, used = 0; term < end; term++) {
            poll(run, n);
            if (used + tables_.size() > entries.size()) entries.resize(2 * used + tables_.size());
            const E *const row = rows + term * n;
            std::uint32_t *const start = entries.data() + used, *entry = start;
            for (const Table &table : tables_) {
                std::uint32_t index = 0;
                for (size_t i = table.first; i < table.end; i++)
                    index += row[i] * strides[i];
                require(index < table.size, "an exponent is over its degree");
                *entry = table.offset + index;
                entry += index != 0;
            }
            used += counts_[term] = entry - start;
        }
        return entries;
    }

    // Calls job(term, its entries) for each term, on a copy of the job in each thread. A job that
    // costs more than a word operation an entry says so.
    template <class Job> void for_terms(Unlocked &run, const Job &job, size_t cost = 0) const {
        shards_.each(run, [&](size_t shard, size_t first, size_t end, Unlocked *own_run) {
            const Job own_job = job;
            const std::uint32_t *entry = entries_[shard].data();
            for (size_t term = first; term < end; term++) {
                const size_t count = counts_[term];
                own_job(term, Entries(entry, count));
                entry += count;
                if (cost) poll(own_run, count * cost);
            }
        });
    }

    template <class K>
    void multiply_by_entries(const K &k, Word *values, const Words &table, Unlocked &run) const {
        const auto job = [k, values, &table](size_t term, Entries entries) {
            Word *const value = values + term * k.width();
            for (const size_t entry : entries)
                k.multiply(value, value, &table[entry * k.width()]);
        };
        for_terms(run, job, k.cost());
    }

    // Each entry is used many times, so its quotient by p is worth keeping (Shoup's method).
    void multiply_by_entries(const Arithmetic<WordPrime> &k, Word *values, const Words &table,
                             Unlocked &run) const {
        std::vector<std::pair<Word, Word>> factors(table.size());
        for (size_t i = 0; i < table.size(); i++)
            factors[i] = {table[i], k.normalised.divide(table[i] << k.shift, 0).first};
        for_terms(run, [p = k.p, values, factors = factors.data()](size_t term, Entries entries) {
            Word product = values[term];  // below 2p
            for (const size_t entry : entries) {
                const auto [factor, quotient] = factors[entry];
                product = product * factor - Word(DoubleWord(product) * quotient >> 64) * p;
            }
            values[term] = std::min(product, product - p);
        });
    }

    void plan_tables(size_t largest) {
        for (size_t i = 0; i < degrees_.size(); i++) {
            require(degrees_[i] < UINT32_MAX - table_entries_, "the degree is too high for tables");
            if (tables_.empty() ||
                (degrees_[i] && tables_.back().size * (degrees_[i] + 1) > largest))
                tables_.push_back({i, i, table_entries_, 1});
            Table &table = tables_.back();
            strides_.push_back(table.size);
            table.end++;
            table.size *= degrees_[i] + 1;
            table_entries_ = table.offset + table.size;
        }
    }

    // Calls step(to, from, i) where entry `to` is entry `from` times variable i, in a valid order.
    template <class Step> void fill_tables(Step step) const {
        for (const Table &table : tables_)
            for (size_t i = table.first; i < table.end; i++)
                for (size_t from = table.offset; from < table.offset + strides_[i] * degrees_[i];
                     from++)
                    step(from + strides_[i], from, i);
    }

    Words degrees_;
    std::vector<Table> tables_;
    size_t table_entries_ = 0;
    std::vector<std::uint32_t> strides_, counts_;
    Shards shards_;
    std::vector<std::vector<std::uint32_t>> entries_;
};

}  // namespace

void bind_monomials(nb::module_ &module) {
    nb::class_<Monomials>(module, "Monomials")
        .def(nb::init<const ExponentArray &, const Words &>())
        .def("weigh", &Monomials::weigh)
        .def("evaluate", &Monomials::evaluate);
}
