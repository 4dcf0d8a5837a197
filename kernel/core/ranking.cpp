#include "ranking.hpp"

namespace {

// Comparisons of monomials cannot be predicted, so they choose an address and not a branch.
template <class Entry, class Below>
void merge(const Entry *a, const Entry *middle, const Entry *end, Entry *out, Below below) {
    const Entry *b = middle;
    while (a != middle && b != end) {
        const size_t second = below(*a, *b);
        *out++ = a[(b - a) & -second];
        a += 1 - second;
        b += second;
    }
    std::copy(b, end, std::copy(a, middle, out));
}

}  // namespace

template <class Below> void Ranking::merge_runs(Below below, Unlocked &run) {
    const size_t count = entries_.size();
    run_starts_.resize(0);
    for (size_t i = 0; i < count; i++)
        if (!i || below(entries_[i - 1], entries_[i])) run_starts_.push_back(i);
    for (size_t runs = run_starts_.size(); runs > 1; runs = (runs + 1) / 2) {
        merged_.resize(count);
        const auto start = [&](size_t i) {
            return entries_.data() + (i < runs ? run_starts_[i] : count);
        };
        for (size_t i = 0; i < runs; i += 2) {
            merge(start(i), start(i + 1), start(i + 2), &merged_[run_starts_[i]], below);
            run.poll(start(i + 2) - start(i));
            run_starts_[i / 2] = run_starts_[i];
        }
        std::swap(entries_, merged_);
    }
}

void Ranking::sort(const Word *monomials, size_t count, size_t words, size_t stride,
                   Unlocked &run) {
    entries_.resize(count);
    for (size_t i = 0; i < count; i++)
        entries_[i] = {monomials[i * stride], i};
    if (words == 1)
        return merge_runs([](Entry a, Entry b) { return a.first_word < b.first_word; }, run);
    const auto below = [=](Entry a, Entry b) {
        if (a.first_word != b.first_word) return a.first_word < b.first_word;
        return compare_words(monomials + a.index * stride, monomials + b.index * stride, words) < 0;
    };
    merge_runs(below, run);
}
