// Products and quotients of polynomials over Z or Z[θ], in a fixed number of limbs.
#include "extension.hpp"
#include "integers.hpp"
#include "products.hpp"

namespace {

// `modulus` has the limbs of each coefficient of θ's minimal polynomial below the leading 1.
// Operands have at most `bits` bits.
template <class Job> Outcome with_ring(const WordArray &modulus, size_t bits, Job job) {
    const size_t degree = modulus.shape(0), limbs = modulus.shape(1);
    const Words tail(modulus.data(), modulus.data() + modulus.size());
    Unlocked run;
    if (degree > 1) return job(Extension(Integers<0>{limbs}, tail), run);
    if (limbs == 1) return job(Integers<1>{}, run);
    if (limbs == 2) return bits < 64 ? job(Integers<2, true>{}, run) : job(Integers<2>{}, run);
    if (limbs == 3) return job(Integers<3>{}, run);
    return job(Integers<0>{limbs}, run);
}

// Exact division by 2^twos * odd: shift, then multiply by the inverse of the odd part modulo
// 2^(64 limbs). A small result is the true quotient. A large one is either that or nonsense.
class ExactDivisor {
  public:
    ExactDivisor(size_t twos, const WordArray &inverse, size_t coordinates, size_t most_bits)
        : twos_(twos), limbs_(inverse.size()), coordinates_(coordinates), most_bits_(most_bits),
          inverse_(inverse.data()), shifted_(limbs_) {}

    Outcome::Status operator()(Word *value) {
        if (limbs_ == 1 && coordinates_ == 1) {
            if (*value & ((Word(1) << twos_) - 1)) return Outcome::inexact;
            *value = Word(std::int64_t(*value) >> twos_) * *inverse_;
            return signed_bits(value, 1) > most_bits_ ? Outcome::too_many_bits : Outcome::done;
        }
        const size_t skipped = twos_ / 64;
        const unsigned shift = twos_ % 64;
        for (size_t j = 0; j < coordinates_; j++, value += limbs_) {
            if (!is_zero(value, skipped) || value[skipped] & ((Word(1) << shift) - 1))
                return Outcome::inexact;
            const Word sign = sign_of(value, limbs_);
            const auto limb = [&](size_t i) { return i < limbs_ ? value[i] : sign; };
            for (size_t i = 0; i < limbs_; i++)
                shifted_[i] = shifted_right(limb(i + skipped + 1), limb(i + skipped), shift);
            std::fill_n(value, limbs_, 0);
            Integers<0>{limbs_}.add_product(value, inverse_, shifted_.data());
            if (signed_bits(value, limbs_) > most_bits_) return Outcome::too_many_bits;
        }
        return Outcome::done;
    }

  private:
    size_t twos_, limbs_, coordinates_, most_bits_;
    const Word *inverse_;
    Words shifted_;
};

size_t element_width(const WordArray &modulus) {
    require(modulus.ndim() == 2 && modulus.size(), "expected the limbs of a modulus");
    return modulus.size();
}

nb::object multiply_integers(const Polynomial &a, const Polynomial &b, size_t most_terms,
                             const WordArray &modulus, size_t bits) {
    const Product plan(a, b, false, element_width(modulus), most_terms);
    return plan.result(with_ring(
        modulus, bits, [&](const auto &ring, Unlocked &run) { return plan.multiply(ring, run); }));
}

nb::object divide_integers(const Polynomial &a, const Polynomial &b, size_t most_terms,
                           const WordArray &modulus, size_t divisor_bits, size_t quotient_bits,
                           size_t twos, const WordArray &inverse) {
    const Product plan(a, b, true, element_width(modulus), most_terms);
    require(inverse.size() == modulus.shape(1) && twos < 64 * inverse.size(), "wrong width");
    const ExactDivisor over_lead(twos, inverse, modulus.shape(0), quotient_bits);
    const auto job = [&](const auto &ring, Unlocked &run) {
        return plan.divide(ring, over_lead, run);
    };
    return plan.result(with_ring(modulus, std::max(divisor_bits, quotient_bits), job));
}

}  // namespace

void bind_integer_products(nb::module_ &module) {
    module.def("multiply_integers", multiply_integers);
    module.def("divide_integers", divide_integers);
}
