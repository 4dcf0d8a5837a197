// Filling the tables of an extension field, once for each prime.
#include "table_field.hpp"

#include <atomic>
#include <memory>

namespace small {
namespace {

// In a field of this order few points are unlucky, and the table still fits the cache.
constexpr Word AMPLE_ORDER = 1 << 13;
constexpr size_t PRIME_BOUND = 400;
static_assert(PRIME_BOUND * PRIME_BOUND > TableField::LARGEST_ORDER);

using Digits = std::vector<std::uint32_t>;

// x, x^2, ..., 1 modulo p and x^k - rule(x), each as a number in base p. rule(0) is not 0.
// None unless, as for a generator, the first power in the prime field is x^stride.
Digits powers_of_root(std::uint32_t p, const Digits &rule, size_t stride) {
    const size_t k = rule.size();
    Digits multiples(p * k), digits(k), powers;
    for (size_t i = 0; i < p * k; i++)
        multiples[i] = i / k * rule[i % k] % p;
    digits[0] = 1;
    do {
        const std::uint32_t *carry = &multiples[digits.back() * k];
        std::uint32_t number = 0;
        for (size_t i = k; i--;) {
            const std::uint32_t sum = carry[i] + (i ? digits[i - 1] : 0);
            digits[i] = sum < p ? sum : sum - p;
            number = number * p + digits[i];
        }
        powers.push_back(number);
        if (powers.size() <= stride && (number < p) != (powers.size() == stride)) return {};
    } while (powers.back() != 1);
    return powers;
}

// The powers of a generator: a root that runs through all units shows that the ring is a field.
Digits powers_of_generator(Word p) {
    size_t degree = 1;
    Word order = p;
    for (; order < AMPLE_ORDER && order * p <= TableField::LARGEST_ORDER; order *= p)
        degree++;
    Work choices(0);
    for (Digits rule(degree);;) {
        for (auto &digit : rule)
            digit = choices.random() % p;
        if (!rule[0]) continue;
        Digits powers = powers_of_root(p, rule, (order - 1) / (p - 1));
        if (powers.size() == order - 1) return powers;
    }
}

}  // namespace

TableField::Tables::Tables(Word p) : residues(p) {
    const Digits powers = powers_of_generator(p);
    Digits logarithm(powers.size() + 1);
    for (size_t i = 0; i < powers.size(); i++)
        logarithm[powers[i]] = i + 1;
    successors.push_back(logarithm[1]);
    for (const std::uint32_t number : powers)
        successors.push_back(
            logarithm[(number + 1) % std::uint32_t(p) ? number + 1 : number + 1 - p]);
    logarithms.assign(logarithm.begin(), logarithm.begin() + p);
    for (Word n = 1; n < p; n++)
        residues[logarithm[n] / (powers.size() / (p - 1))] = n;
}

// There is no lock, which a fork could leave held. Of two threads that race, the first wins.
const TableField::Tables &TableField::tables_for(Word p) {
    static std::atomic<const Tables *> filled[PRIME_BOUND];
    const Tables *known = filled[p];
    if (known) return *known;
    auto fresh = std::make_unique<const Tables>(p);
    return filled[p].compare_exchange_strong(known, fresh.get()) ? *fresh.release() : *known;
}

TableField::TableField(Word p, Work &work)
    : work(work), tables_(tables_for(p)), successors_(tables_.successors.data()), p_(p),
      units_(tables_.successors.size() - 1), minus_one_(from_residue(p - 1)) {}

}  // namespace small
