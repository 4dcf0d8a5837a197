// Distinct-degree factoring over GF(2), with 64 coefficients to a word.
#include "operations.hpp"

namespace {

// The number of coefficients, after dropping leading words that are zero.
size_t trim(Words &a) {
    while (!a.empty() && !a.back())
        a.pop_back();
    return a.empty() ? 0 : 64 * (a.size() - 1) + std::bit_width(a.back());
}

// a += b x^shift, which must fit.
void add_shifted(Words &a, const Words &b, size_t shift) {
    Word *const out = a.data() + shift / 64;
    const Word *const in = b.data();
    const size_t n = b.size();
    const unsigned bits = shift % 64;
    out[0] ^= in[0] << bits;
    for (size_t i = 1; i < n; i++)
        out[i] ^= shifted_left(in[i], in[i - 1], bits);
    if (const Word spill = shifted_left(0, in[n - 1], bits)) out[n] ^= spill;
}

// Leaves the remainder in a, and gives the quotient if asked.
void divide(Words &a, Words &b, Words *quotient = nullptr) {
    const size_t length = trim(b);
    if (quotient) quotient->assign(a.size(), 0);
    for (size_t left; (left = trim(a)) >= length;) {
        const size_t shift = left - length;
        add_shifted(a, b, shift);
        if (quotient) (*quotient)[shift / 64] |= Word(1) << shift % 64;
    }
}

Words gcd(Words a, Words b) {
    for (; trim(b); std::swap(a, b))
        divide(a, b);
    return a;
}

// Bit i of a half word goes to bit 2i.
Word spread_bits(Word x) {
    x = (x | x << 16) & 0x0000ffff0000ffff;
    x = (x | x << 8) & 0x00ff00ff00ff00ff;
    x = (x | x << 4) & 0x0f0f0f0f0f0f0f0f;
    x = (x | x << 2) & 0x3333333333333333;
    return (x | x << 1) & 0x5555555555555555;
}

// Squares modulo a polynomial, clearing eight bits at a time with a table of its multiples.
class Squarer {
  public:
    explicit Squarer(Words modulus) : degree_(trim(modulus) - 1), multiples_(256) {
        for (unsigned factor = 1; factor < 256; factor++) {
            Words multiple(modulus.size() + 2);
            for (unsigned bit = 0; bit < 8; bit++)
                if (factor >> bit & 1) add_shifted(multiple, modulus, bit);
            const unsigned top = byte_at(multiple, degree_);
            trim(multiple);
            multiples_[top] = std::move(multiple);
        }
    }

    Words square(const Words &a) const {
        Words out(2 * (degree_ / 64) + 4);
        for (size_t i = 0; i < a.size(); i++) {
            out[2 * i] = spread_bits(a[i] & 0xffffffff);
            out[2 * i + 1] = spread_bits(a[i] >> 32);
        }
        for (size_t bytes = degree_ / 8 + 1; bytes--;)
            if (const unsigned top = byte_at(out, degree_ + 8 * bytes))
                add_shifted(out, multiples_[top], 8 * bytes);
        trim(out);
        return out;
    }

  private:
    static unsigned byte_at(const Words &a, size_t bit) {
        return shifted_right(a[bit / 64 + 1], a[bit / 64], bit % 64) & 255;
    }

    size_t degree_;
    std::vector<Words> multiples_;
};

}  // namespace

std::vector<Words> distinct_degree_parts(Words f, size_t step, Unlocked &run) {
    std::vector<Words> parts;
    Squarer squarer(f);
    Words power{2};  // x^(2^degree) modulo f
    for (size_t degree = step; trim(f) > 2 * degree; degree += step) {
        for (size_t i = 0; i < step; i++)
            power = squarer.square(power);
        Words difference = power;
        difference.resize(power.size() + 1);
        difference[0] ^= 2;
        Words &part = parts.emplace_back(gcd(f, difference));
        run.poll(64 * f.size() * f.size());
        if (trim(part) == 1) continue;
        for (Words common = part, quotient; trim(common) > 1; common = gcd(f, common)) {
            divide(f, common, &quotient);
            f = quotient;
        }
        divide(power, f);
        squarer = Squarer(f);
    }
    return parts;
}
