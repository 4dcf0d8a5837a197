#include "primes.hpp"

#include <cmath>
#include <map>
#include <mutex>

namespace {

constexpr size_t cache_line = 64;
constexpr Word prime_step = Word(1) << 32;
// Tables of roots are kept between calls up to this length and number: 16 MB at most.
constexpr size_t longest_kept_table = 1 << 15;
constexpr size_t most_kept_tables = 64;

std::mutex tables_lock;

// By Proth's theorem, n = c 2^32 + 1 with c < 2^32 is prime if some a^((n - 1) / 2) is -1.
bool is_proth_prime(Word n) {
    const Prime candidate(n);
    for (Word a = 3;; a++)
        if (const Word sign = candidate.power(a, n / 2); sign != 1) return sign == n - 1;
}

}  // namespace

Buffer::Buffer(size_t count)
    : memory_(std::calloc(count + cache_line / sizeof(double), sizeof(double)), std::free) {
    if (!memory_) throw std::bad_alloc();
    ask_for_huge_pages(memory_.get(), count * sizeof(double));
    const auto address = reinterpret_cast<std::uintptr_t>(memory_.get());
    data_ = reinterpret_cast<double *>((address + cache_line - 1) & -cache_line);
}

Word Prime::power(Word base, Word exponent) const {
    Word result = 1;
    for (; exponent; exponent /= 2, base = times(base, base))
        if (exponent % 2) result = times(result, base);
    return result;
}

Word Prime::root_of_unity(size_t order) const {
    if (order == 1) return 1;
    for (Word a = 2;; a++) {
        const Word sign = power(a, p / 2);
        if (sign == p - 1) return power(a, (p - 1) / order);
        require(sign == 1, "expected a prime");
    }
}

Word transform_prime(size_t index) {
    static Words &found = *new Words;
    const std::lock_guard locked(tables_lock);
    for (Word n = found.empty() ? modulus_bound + 1 : found.back(); found.size() <= index;) {
        n -= prime_step;
        if (n < modulus_bound / 2) throw std::out_of_range("no more transform primes");
        if (is_proth_prime(n)) found.push_back(n);
    }
    return found[index];
}

Words primes_for(double bits) {
    // Covers the sign, and digits that are only nearly centred.
    constexpr double spare_bits = 1.01;
    Words primes;
    for (bits += spare_bits; bits > 0; bits -= std::log2(double(primes.back())))
        primes.push_back(transform_prime(primes.size()));
    return primes;
}

Transform::Transform(Word prime, size_t longest) : Prime(prime), modulus_(modulus()) {
    require(std::has_single_bit(longest) && exists(prime, longest), "no transform of this length");
    static auto &kept = *new std::map<Word, std::shared_ptr<const Roots>>;
    {
        const std::lock_guard locked(tables_lock);
        if (const auto found = kept.find(p); found != kept.end()) roots_ = found->second;
    }
    if (roots_ && roots_->longest >= longest) return;
    const Word root = root_of_unity(longest);
    roots_ = std::make_shared<const Roots>(
        Roots{longest, tabulate(root, longest), tabulate(inverse(root), longest)});
    if (longest > longest_kept_table) return;
    const std::lock_guard locked(tables_lock);
    if (kept.size() >= most_kept_tables) kept.erase(kept.begin());
    kept[p] = roots_;
}

// The first half of the powers of a root of unity, in bit-reversed order.
Buffer Transform::tabulate(Word root, size_t length) const {
    Buffer table(length / 2 + 1);
    double *const roots = table.data();
    roots[0] = 1;
    for (size_t known = 1; known < length / 2; known *= 2) {
        const Word step = power(root, length / 4 / known);
        const double weight = centred(step);
        if (known >= strip_width)
            combine(roots + known, roots, 0, &weight, 1, known);
        else
            for (size_t j = 0; j < known; j++)
                roots[known + j] = centred(times(word(roots[j]), step));
    }
    return table;
}

MixedRadix::MixedRadix(const Words &primes) : primes_(primes.begin(), primes.end()) {
    for (size_t i = 0; i < primes.size(); i++) {
        const Prime &q = primes_[i];
        Words places{1};
        for (size_t j = 0; j < i; j++)
            places.push_back(q.times(places.back(), q.remainder(0, primes[j])));
        const Word scale = i ? q.inverse(places.back()) : 1;
        for (size_t j = 0; j < i; j++)
            weights_.push_back(-q.centred(q.times(places[j], scale)));
        weights_.push_back(q.centred(scale));
    }
}

void MixedRadix::to_digits(double *rows, size_t stride, size_t count) const {
    const double *weights = weights_.data();
    for (size_t i = 0; i < primes_.size(); weights += ++i)
        loops().combine(rows + i * stride, rows, stride, weights, i + 1, count,
                        primes_[i].modulus());
}

void MixedRadix::to_limbs(Word *out, size_t limbs, const double *digits, size_t stride) const {
    // Horner's rule, on only as many limbs as the value has so far. The top one has the sign.
    size_t used = 1;
    out[0] = 0;
    for (size_t i = primes_.size(); i--;) {
        const Word q = primes_[i].p;
        __int128 carry = std::int64_t(digits[i * stride]);
        for (size_t j = 0; j + 1 < used; j++) {
            carry += DoubleWord(out[j]) * q;
            out[j] = Word(carry);
            carry >>= 64;
        }
        carry += __int128(std::int64_t(out[used - 1])) * std::int64_t(q);
        out[used - 1] = Word(carry);
        if (carry != std::int64_t(carry) && used < limbs) out[used++] = Word(carry >> 64);
    }
    std::fill(out + used, out + limbs, sign_of(out, used));
}
