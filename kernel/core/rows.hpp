// The table of a polynomial's exponents, whatever their type.
#pragma once

#include <bit>
#include <cstring>

#include "arrays.hpp"

inline Word load_word(const std::uint8_t *bytes) {
    Word word;
    std::memcpy(&word, bytes, sizeof word);
    return word;
}

struct Rows {
    const std::uint8_t *data;
    size_t count, variables, exponent_bytes;

    explicit Rows(const ExponentArray &exponents)
        : data(static_cast<const std::uint8_t *>(exponents.data())), count(exponents.shape(0)),
          variables(exponents.shape(1)), exponent_bytes(exponents.itemsize()) {
        with_exponents(exponents, [](auto) {});
    }

    size_t row_bytes() const { return variables * exponent_bytes; }
    const std::uint8_t *operator[](size_t row) const { return data + row * row_bytes(); }
    const std::uint8_t *end() const { return (*this)[count]; }

    // Calls `job` with a pointer to a row, in the exponents' own type.
    template <class Job> auto typed(size_t row, Job job) const {
        return with_unsigned(exponent_bytes, [&]<class E>(E) {
            return job(reinterpret_cast<const E *>((*this)[row]));
        });
    }

    Words monomial(size_t row) const {
        return typed(row, [&](const auto *first) { return Words(first, first + variables); });
    }

    // The number of variables, from the first, in which two rows agree.
    size_t agreement(size_t i, size_t j) const {
        const std::uint8_t *const a = (*this)[i], *const b = (*this)[j];
        size_t same = 0;
        for (; same + 8 <= row_bytes(); same += 8)
            if (const Word difference = load_word(a + same) ^ load_word(b + same))
                return (same + std::countr_zero(difference) / 8) >>
                       std::countr_zero(exponent_bytes);
        while (same < row_bytes() && a[same] == b[same])
            same++;
        return same >> std::countr_zero(exponent_bytes);
    }

    // The end of the rows, from `first` on, that agree with it in so many variables.
    size_t end_of_agreement(size_t first, size_t agreeing) const {
        const auto inside = [&](size_t row) {
            return row < count && agreement(first, row) >= agreeing;
        };
        size_t last = first, step = 1;
        for (; inside(last + step); step *= 2)
            last += step;
        while (step /= 2)
            last += inside(last + step) ? step : 0;
        return last + 1;
    }
};
