// Products and quotients of polynomials over a finite field.
#include "field.hpp"
#include "products.hpp"

namespace {

// A prime so small that the sums of one product fit a word without being reduced.
struct ShortPrime : WordPrime {
    static constexpr size_t wide() { return 1; }

    void load(Word *sum, const Word *a) const { *sum += *a; }
    void add_product(Word *sum, const Word *a, const Word *b) const { *sum += *a * *b; }
    void reduce(Word *out, Word *sum) const { *out = remainder(0, *sum); }
};

// Calls job(ring, run) with the quickest ring that can sum a product for each term of f, and one
// more.
template <class Job> Outcome with_ring(const Field &field, const Polynomial &f, Job job) {
    return field.run([&]<class K>(const K &k, Unlocked &run) {
        if constexpr (K::is_word_prime)
            if (DoubleWord(k.p) * k.p < ~Word(0) / (std::get<0>(f).shape(0) + 1))
                return job(ShortPrime{k}, run);
        return job(k, run);
    });
}

nb::object multiply_terms(const Field &field, const Polynomial &a, const Polynomial &b,
                          size_t most_terms) {
    const Product plan(a, b, false, field.width(), most_terms);
    return plan.result(
        with_ring(field, a, [&](const auto &k, Unlocked &run) { return plan.multiply(k, run); }));
}

nb::object divide_terms(const Field &field, const Polynomial &a, const Polynomial &monic,
                        size_t most_terms) {
    const Product plan(a, monic, true, field.width(), most_terms);
    return plan.result(with_ring(field, monic, [&](const auto &k, Unlocked &run) {
        return plan.divide(k, [](Word *) { return Outcome::done; }, run);
    }));
}

}  // namespace

void bind_field_products(nb::class_<Field> &field) {
    field.def("multiply_terms", multiply_terms).def("divide_terms", divide_terms);
}
