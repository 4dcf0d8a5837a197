// Factors small inputs outright. src/sparsefactor/_kernel/small.pyi documents what Python sees.
#include "answer.hpp"
#include "coefficients.hpp"
#include "core/running.hpp"
#include "integers.hpp"
#include "table_field.hpp"

#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/vector.h>

namespace small {
namespace {

// On less input, taking the interpreter lock back could take longer than the work.
constexpr size_t TERMS_WORTH_UNLOCKING = 100, BYTES_WORTH_UNLOCKING = 2000;

// The job's result, or nothing if it declines.
template <class Job> auto attempt(bool unlocks, Job job) -> std::optional<decltype(job())> {
    std::optional<Released> released;
    if (unlocks) released.emplace();
    try {
        return job();
    } catch (const Declined &) {
        return {};
    }
}

// A step with tables takes about three times as long.
Work budget(Word p, size_t steps) { return Work(p && TableField::suits(p) ? steps / 3 : steps); }

nb::object to_int(Integer n) {
    if (n == std::int64_t(n)) return nb::int_(std::int64_t(n));
    return (nb::int_(std::int64_t(n >> 64)) << nb::int_(64)) | nb::int_(Word(n));
}

template <class Unsigned> nb::object exponents_of(const Layout &layout, const IntegerPoly &f) {
    std::vector<Unsigned> exponents;
    exponents.reserve(f.size() * layout.variables);
    for (const auto &term : f)
        for (size_t v = 0; v < layout.variables; v++)
            exponents.push_back(layout.exponent(term.monomial, v));
    return to_numpy(std::move(exponents), {f.size(), layout.variables});
}

nb::object limbs_of(const IntegerPoly &f) {
    const auto is_short = [](const auto &term) { return magnitude(term.coefficient) >> 63 == 0; };
    const size_t width = std::ranges::all_of(f, is_short) ? 1 : 2;
    Words limbs;
    for (const auto &term : f)
        for (size_t i = 0; i < width; i++)
            limbs.push_back(Wide(term.coefficient) >> 64 * i);
    return to_numpy(std::move(limbs), {f.size(), 1, width});
}

nb::list to_arrays(const Layout &layout, const IntegerFactors &factors) {
    nb::list all;
    for (const auto &[g, exponent] : factors) {
        const bool fits_bytes = layout.total_degree(layout.degrees(g)) <= UINT8_MAX;
        const nb::object exponents = fits_bytes ? exponents_of<std::uint8_t>(layout, g)
                                                : exponents_of<std::uint16_t>(layout, g);
        all.append(nb::make_tuple(exponents, limbs_of(g), exponent));
    }
    return all;
}

// Calls job(layout, f), with each coefficient made from its limbs by `convert`.
template <class Convert, class Job>
nb::object on_arrays(const ExponentArray &exponents, const WordArray &limbs, Convert convert,
                     Job job) {
    const size_t count = exponents.shape(0), variables = exponents.shape(1);
    require(count && limbs.ndim() == 3 && limbs.shape(0) == count && limbs.shape(1) == 1 &&
                limbs.shape(2),
            "expected one integer for each of one or more terms");
    const size_t width = limbs.shape(2);
    const auto found = attempt(count >= TERMS_WORTH_UNLOCKING, [&] {
        Terms<decltype(convert(limbs.data(), width))> f(count);
        const Layout layout = with_exponents(exponents, [&](const auto *row) {
            decline_unless(variables);
            const Layout fitted(variables, *std::max_element(row, row + count * variables));
            for (size_t i = 0; i < count; i++, row += variables)
                for (size_t v = 0; v < variables; v++)
                    f[i].monomial |= fitted.power(v, row[v]);
            return fitted;
        });
        for (size_t i = 0; i < count; i++)
            f[i].coefficient = convert(limbs.data() + i * width, width);
        return std::pair(layout, job(layout, std::move(f)));
    });
    return found ? nb::object(to_arrays(found->first, found->second)) : nb::none();
}

Integer from_two_limbs(const Word *limbs, size_t width) {
    const Integer n = width == 1 ? Integer(std::int64_t(*limbs)) : Wide(limbs[1]) << 64 | *limbs;
    decline_unless(width <= 2 && magnitude(n) < INTEGER_BOUND);
    return n;
}

Word working_residue(const Word *limbs, size_t width) {
    Word value = residue(std::int64_t(limbs[width - 1]), WORKING_PRIME);
    for (size_t i = width - 1; i--;)
        value = (Wide(value) << 64 | limbs[i]) % WORKING_PRIME;
    return value;
}

nb::object factor_terms(const ExponentArray &exponents, const WordArray &limbs, Word p,
                        size_t steps) {
    return on_arrays(exponents, limbs, from_two_limbs, [&](const Layout &layout, IntegerPoly f) {
        Work work = budget(p, steps);
        Integer unit;
        return factor(p, layout, std::move(f), unit, work);
    });
}

nb::object guess_terms(const ExponentArray &exponents, const WordArray &limbs, size_t steps) {
    return on_arrays(exponents, limbs, working_residue, [&](const Layout &layout, Poly f) {
        Work work(steps);
        return guess_factors(layout, std::move(f), work);
    });
}

std::optional<Answer> factor_text(std::string_view text, const std::vector<std::string> &declared,
                                  Word p, size_t steps) {
    return attempt(text.size() >= BYTES_WORTH_UNLOCKING, [&] {
        Work work = budget(p, steps);
        return Answer(read_strictly(text, declared), p, work);
    });
}

auto collect_text(std::string_view text, const std::vector<std::string> &heads,
                  const std::vector<std::string> &declared, size_t steps) {
    return attempt(text.size() >= BYTES_WORTH_UNLOCKING, [&] {
        Work work(steps);
        return collect_strictly(text, heads, declared, work);
    });
}

nb::list factor_texts(const Answer &answer) {
    nb::list all;
    for (const auto &[g, exponent] : answer.factors)
        all.append(nb::make_tuple(answer.text_of(g), exponent));
    return all;
}

}  // namespace
}  // namespace small

NB_MODULE(small, module) {
    using namespace small;
    nb::set_leak_warnings(false);  // an answer may live until the interpreter ends
    module.attr("INTEGER_BITS") = INTEGER_BITS;
    module.attr("WORKING_PRIME") = WORKING_PRIME;
    module.def("factor_terms", factor_terms);
    module.def("guess_terms", guess_terms);
    module.def("factor_text", factor_text);
    module.def("collect_text", collect_text);
    nb::class_<Answer>(module, "Answer")
        .def_ro("names", &Answer::names)
        .def("unit",
             [](const Answer &a) {
                 return nb::make_tuple(to_int(a.numerator), to_int(a.denominator));
             })
        .def("arrays", [](const Answer &a) { return to_arrays(a.layout, a.factors); })
        .def("texts", factor_texts)
        .def("unit_text", &Answer::unit_text)
        .def("text", &Answer::text);
}
