#include "table.hpp"

#include <unordered_map>

namespace text {
namespace {

// Limb products and exponents between polls: a few milliseconds.
constexpr std::size_t WORK_BETWEEN_POLLS = 1 << 20;

void write_multiple(std::span<const Limb> factor, bool negative, const Limb *value,
                    CoefficientShape shape, Limb *out) {
    const std::size_t width = shape.width;
    for (std::size_t i = 0; i < shape.coordinates; ++i, value += width, out += width) {
        if (width == 1) {
            *out = (factor.empty() ? 0 : factor[0]) * *value * (1 - 2 * Limb{negative});
        } else {
            multiply_low(factor, {value, width}, {out, width});
            if (negative) negate({out, width});
        }
    }
}

}  // namespace

Table::Table(const Program &program, std::size_t leaf, std::span<const std::int64_t> columns,
             std::size_t nvars, const Poll &poll)
    : scalars(1), shifts(nvars), text_(program.text), sum_(program.leaves.at(leaf)),
      columns_(columns) {
    std::vector<std::int64_t> row(nvars), least(nvars), greatest(nvars);
    std::unordered_map<std::string, std::uint32_t> numbers;
    std::vector<Factor> constants;
    std::string key;
    std::size_t count = 0;
    Term term;
    sum_.for_each(term, [&] {
        constants.clear();
        for (const Factor &factor : term.factors) {
            const std::int64_t column = columns[factor.atom];
            if (column == CONSTANT)
                constants.push_back(factor);
            else if (__builtin_add_overflow(row[column], factor.exponent, &row[column]))
                throw ParseError{"exponent", term.offset, term.offset};
        }
        for (const Factor &factor : term.factors) {
            const std::int64_t column = columns[factor.atom];
            if (column == CONSTANT) continue;
            least[column] = std::min(least[column], row[column]);
            greatest[column] = std::max(greatest[column], row[column]);
            row[column] = 0;
        }
        if (!constants.empty()) {
            key.assign(reinterpret_cast<const char *>(constants.data()),
                       constants.size() * sizeof(Factor));
            const auto [entry, is_new] = numbers.try_emplace(key, scalars.size());
            if (is_new) scalars.push_back({constants, term.offset});
            scalar_of_term.resize(count);
            scalar_of_term.push_back(entry->second);
        }
        digits = std::max(digits, term.length);
        if (++count % POLL_INTERVAL == 0) poll();
    });
    for (std::size_t i = 0; i < nvars; ++i) {
        shifts[i] = -static_cast<std::uint64_t>(least[i]);
        degree = std::max(degree, greatest[i] + shifts[i]);
    }
}

template <class Unsigned>
bool Table::write(const Limb *values, CoefficientShape shape, Unsigned *exponents,
                  Limb *coefficients, const Poll &poll) const {
    const std::size_t nvars = shifts.size(), stride = shape.coordinates * shape.width;
    const std::vector<Unsigned> blank(shifts.begin(), shifts.end());
    const std::int64_t *const columns = columns_.data();
    bool is_tidy = true;
    std::vector<Limb> literal;
    std::size_t row = 0, work = 0;
    Term term;
    sum_.for_each(term, [&] {
        Unsigned *const out = exponents + row * nvars;
        std::copy(blank.begin(), blank.end(), out);
        for (const auto [atom, exponent] : term.factors)
            if (columns[atom] != CONSTANT) out[columns[atom]] += static_cast<Unsigned>(exponent);
        if (is_tidy && row)
            is_tidy = std::lexicographical_compare(out, out + nvars, out - nvars, out);

        from_decimal(term.length ? text_.substr(term.offset, term.length) : "1", literal);
        is_tidy &= !literal.empty();
        const std::size_t scalar = row < scalar_of_term.size() ? scalar_of_term[row] : 0;
        write_multiple(literal, term.negative, values + scalar * stride, shape,
                       coefficients + row * stride);

        ++row;
        if ((work += nvars + (literal.size() + 1) * stride) > WORK_BETWEEN_POLLS) {
            work = 0;
            poll();
        }
    });
    return is_tidy;
}

template bool Table::write(const Limb *, CoefficientShape, std::uint8_t *, Limb *,
                           const Poll &) const;
template bool Table::write(const Limb *, CoefficientShape, std::uint16_t *, Limb *,
                           const Poll &) const;
template bool Table::write(const Limb *, CoefficientShape, std::uint32_t *, Limb *,
                           const Poll &) const;
template bool Table::write(const Limb *, CoefficientShape, std::uint64_t *, Limb *,
                           const Poll &) const;

}  // namespace text
