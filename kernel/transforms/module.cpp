// Number-theoretic transforms. src/sparsefactor/_kernel/transforms.pyi documents what Python sees.
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include "operations.hpp"

namespace {

std::vector<const Loops *> supported_loops() {
    std::vector<const Loops *> found{&portable_loops};
#ifdef __x86_64__
    __builtin_cpu_init();
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
        found.push_back(&avx2_loops);
    if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq"))
        found.push_back(&avx512_loops);
#endif
    return found;
}

const std::vector<const Loops *> supported = supported_loops();
std::atomic<const Loops *> chosen = supported.back();

template <class Job> auto with_threads(size_t threads, Job job) {
    Unlocked run;
    Tasks tasks(run, threads);
    return job(tasks);
}

FieldDefinition field_of(const Words &definition) {
    require(definition.size() > 1 && definition[0] > 1 && definition[0] >> 63 == 0,
            "expected a word prime and a modulus");
    return {definition[0], {definition.begin() + 1, definition.end()}};
}

void require_elements(const FieldDefinition &field, const WordArray &array, size_t axes) {
    require(array.ndim() == axes + 1 && array.shape(axes) == field.degree() && array.size(),
            "expected an array of the coordinates of elements");
}

nb::object transform(Word p, const WordArray &values, bool backwards, size_t threads) {
    require(values.ndim() == 3 && p > 1, "expected a prime and three axes");
    const Axes axes{values.shape(0), values.shape(1), values.shape(2)};
    Words out = with_threads(threads, [&](Tasks &tasks) {
        return transform_columns(p, values.data(), axes, backwards, tasks);
    });
    return to_numpy(std::move(out), shape_of(values));
}

nb::object multiply(const Words &definition, const WordArray &a, const WordArray &b, size_t start,
                    size_t stop, size_t threads) {
    const FieldDefinition field = field_of(definition);
    require_elements(field, a, 2);
    require_elements(field, b, 2);
    require(b.shape(0) == 1 || b.shape(0) == a.shape(0), "the operands do not pair up");
    require(start < stop, "no coefficients asked for");
    Words out = with_threads(threads, [&](Tasks &tasks) {
        return multiply_polynomials(field, {a.data(), a.shape(0), a.shape(1)},
                                    {b.data(), b.shape(0), b.shape(1)}, {start, stop - start},
                                    tasks);
    });
    return to_numpy(std::move(out), {a.shape(0), stop - start, field.degree()});
}

IntegerTerms terms_of(const IndexArray &powers, const WordArray &limbs, size_t length) {
    require(limbs.ndim() == 2 && limbs.shape(0) == powers.size() && limbs.shape(1),
            "expected an integer for each power");
    for (size_t i = 0; i < powers.size(); i++)
        require(size_t(powers.data()[i]) < length, "a power is out of range");
    return {powers.data(), limbs.data(), limbs.shape(0), limbs.shape(1)};
}

nb::object multiply_integers(const IndexArray &a_powers, const WordArray &a,
                             const IndexArray &b_powers, const WordArray &b, size_t length,
                             size_t bits, size_t threads) {
    const IntegerTerms left = terms_of(a_powers, a, length), right = terms_of(b_powers, b, length);
    IntegerProduct product = with_threads(threads, [&](Tasks &tasks) {
        return multiply_over_integers(left, right, length, bits, tasks);
    });
    const size_t count = product.powers.size();
    return nb::make_tuple(to_numpy(std::move(product.powers), {count}),
                          to_numpy(std::move(product.limbs), {count, bits / 64 + 1}));
}

nb::object from_residues(const Words &primes, const WordArray &residues, size_t threads) {
    require(residues.ndim() == 2 && residues.shape(0) == primes.size() && !primes.empty(),
            "expected a row for each prime");
    for (const Word p : primes)
        require(p > 2 && p < modulus_bound, "expected odd primes below 2^50");
    const size_t count = residues.shape(1), width = 50 * primes.size() / 64 + 1;
    Words out = with_threads(threads, [&](Tasks &tasks) {
        return integers_from_residues(primes, residues.data(), count, width, tasks);
    });
    return to_numpy(std::move(out), {count, width});
}

nb::object lift(const Words &definition, const WordArray &images, const WordArray &u,
                const WordArray &u_expansion, const WordArray &v, const WordArray &v_expansion,
                size_t threads) {
    const FieldDefinition field = field_of(definition);
    require_elements(field, images, 3);
    const size_t orders = images.shape(0), count = images.shape(1), total = images.shape(2) - 1;
    const auto side = [&](const WordArray &factor, const WordArray &expansion) {
        require_elements(field, factor, 1);
        require_elements(field, expansion, 1);
        const size_t degree = factor.shape(0) - 1;
        require(degree && expansion.shape(0) == total + degree - 1, "wrong length of an expansion");
        return SideTables{factor.data(), expansion.data(), degree};
    };
    const std::array tables{side(u, u_expansion), side(v, v_expansion)};
    require(tables[0].degree + tables[1].degree == total, "the factors do not match the images");
    auto lifted = with_threads(threads, [&](Tasks &tasks) {
        return lift_pair(field, images.data(), orders, count, tables, tasks);
    });
    const auto array = [&](size_t i) {
        return to_numpy(std::move(lifted[i]),
                        {orders, count, tables[i].degree + 1, field.degree()});
    };
    return nb::make_tuple(array(0), array(1));
}

nb::object gcd(const Words &definition, const WordArray &a, const WordArray &b, size_t threads) {
    const FieldDefinition field = field_of(definition);
    require(field.degree() == 1, "expected a prime field");
    Words common = with_threads(threads, [&](Tasks &tasks) {
        return monic_gcd(field.p, {a.data(), a.data() + a.size()}, {b.data(), b.data() + b.size()},
                         tasks);
    });
    const size_t length = common.size();
    return to_numpy(std::move(common), {length, 1});
}

}  // namespace

const Loops &loops() { return *chosen; }

NB_MODULE(transforms, module) {
    module.def("prime", transform_prime)
        .def("transform", transform)
        .def("multiply", multiply)
        .def("multiply_integers", multiply_integers)
        .def("from_residues", from_residues)
        .def("gcd", gcd)
        .def("lift", lift);
    module.def("distinct_degree_parts", [](const Words &f, size_t step) {
        require(!f.empty() && f.back() && step, "expected a polynomial and a step");
        return unlocked([&](Unlocked &run) { return distinct_degree_parts(f, step, run); });
    });
    module.def("root_of_unity", [](Word p, size_t order) {
        require(p > 1 && std::has_single_bit(order) && Transform::exists(p, order),
                "no transform of this length");
        return Prime(p).root_of_unity(order);
    });
    module.def("instruction_sets", [] {
        std::vector<std::string> names;
        for (const Loops *set : supported)
            names.push_back(set->name);
        return names;
    });
    module.def("use_instruction_set", [](const std::string &name) {
        const auto named = [&](const Loops *set) { return name == set->name; };
        const auto set = std::find_if(supported.begin(), supported.end(), named);
        require(set != supported.end(), "this processor lacks that instruction set");
        chosen = *set;
    });
}
