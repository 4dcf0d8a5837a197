// Fields of characteristic 2 whose elements fit a word. rings.hpp has the interface.
#pragma once

#include "limbs.hpp"

// GF(2^k) for k < 64. The bits of an element are its coordinates, so products are carry-less.
class BinaryField {
  public:
    // `modulus` has the k coefficients below the leading 1.
    BinaryField(const Words &modulus, bool has_instruction)
        : degree_(modulus.size()), modulus_(Word(1) << degree_), has_instruction_(has_instruction) {
        for (size_t i = 0; i < degree_; i++)
            modulus_ |= modulus[i] << i;
        // The quotient of θ^(2k) by the modulus, for Barrett's reduction.
        Word rest = Word(1) << degree_;
        for (size_t i = 0; i <= degree_; i++) {
            const Word bit = rest >> degree_;
            reciprocal_ = reciprocal_ << 1 | bit;
            rest = (rest ^ (modulus_ & -bit)) << 1;
        }
    }

    static constexpr size_t width() { return 1; }
    static constexpr size_t wide() { return 2; }
    static constexpr size_t cost() { return 2; }

    void add(Word *out, const Word *a, const Word *b) const { *out = *a ^ *b; }
    void subtract(Word *out, const Word *a, const Word *b) const { *out = *a ^ *b; }
    void negate(Word *out, const Word *a) const { *out = *a; }
    void load(Word *sum, const Word *a) const { *sum ^= *a; }
    void add_product(Word *sum, const Word *a, const Word *b) const {
        const Pair product = times(*a, *b);
        sum[0] ^= product[0];
        sum[1] ^= product[1];
    }
    void reduce(Word *out, Word *sum) const { *out = remainder(Pair{sum[0], sum[1]}); }

    Word dot_product(const Word *a, const Word *b, size_t n) const {
        Pair sum{};
        for (size_t i = 0; i < n; i++)
            sum ^= times(a[i], b[i]);
        return remainder(sum);
    }

    void read(Word *out, const Word *integers, size_t count, size_t limbs) const {
        Word element = 0;
        for (size_t i = 0; i < count; i++)
            element |= (integers[i * limbs] & 1) << i;
        *out = element;
    }
    void write(Word *integers, const Word *a, size_t) const {
        for (size_t i = 0; i < degree_; i++)
            integers[i] = *a >> i & 1;
    }

  private:
    using Pair = Word __attribute__((vector_size(16)));

    Pair times(Word a, Word b) const {
#ifdef __x86_64__
        // Assembly, because intrinsics cannot be inlined into code that must run on any processor.
        if (has_instruction_) [[likely]] {
            Pair product{a, 0};
            asm volatile("pclmulqdq $0, %1, %0" : "+x"(product) : "x"(Pair{b, 0}));
            return product;
        }
#endif
        return times_by_shifts(a, b);
    }
    [[gnu::noinline, gnu::const]] static Pair times_by_shifts(Word a, Word b) {
        DoubleWord product = 0;
        for (; b; b &= b - 1)
            product ^= DoubleWord(a) << std::countr_zero(b);
        return Pair{Word(product), Word(product >> 64)};
    }

    Word above_degree(Pair a) const { return a[0] >> degree_ | a[1] << (64 - degree_); }
    Word remainder(Pair a) const {
        const Word quotient = above_degree(times(above_degree(a), reciprocal_));
        return a[0] ^ times(quotient, modulus_)[0];
    }

    size_t degree_;
    Word modulus_, reciprocal_ = 0;
    bool has_instruction_;
};
