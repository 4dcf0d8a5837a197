// Finding the pairs of terms whose exponents differ by a given step.
#include <nanobind/stl/vector.h>

#include "buffer.hpp"

namespace {

constexpr size_t terms_in_a_sieve = 512;

// The exponents of one variable from which the step stays within its degree.
struct Window {
    size_t variable;
    Word least, span;
    double share;
};

std::vector<Window> narrowest_first(const Words &degrees, const std::vector<std::int64_t> &step) {
    std::vector<Window> windows;
    for (size_t i = 0; i < step.size(); i++) {
        const Word size = step[i] < 0 ? -Word(step[i]) : step[i];
        require(size <= degrees[i], "the step is longer than the degree");
        if (size)
            windows.push_back(
                {i, step[i] < 0 ? size : 0, degrees[i] - size, -double(size) / degrees[i]});
    }
    std::ranges::stable_sort(windows, {}, &Window::share);
    return windows;
}

// The pairs that start among the terms `from` to `to`. Adding the step keeps the order of the
// terms, so one cursor finds all their partners.
template <class E>
Buffer<std::int64_t> find_pairs(const E *rows, size_t terms, size_t from, size_t to,
                                const Words &degrees, const std::vector<std::int64_t> &step,
                                size_t most, Unlocked &run) {
    const size_t n = degrees.size();
    const std::vector<Window> windows = narrowest_first(degrees, step);
    const std::vector<E> narrow_step(step.begin(), step.end());
    std::vector<E> moved(n);
    const auto above = [&](size_t term) {
        const E *const row = rows + term * n;
        return term < terms &&
               std::lexicographical_compare(moved.data(), moved.data() + n, row, row + n);
    };
    Buffer<std::int64_t> pairs;
    size_t cursor = 0, kept[terms_in_a_sieve];
    for (size_t first = from; first < to; first += terms_in_a_sieve) {
        size_t count = std::min(terms_in_a_sieve, to - first);
        run.poll(count * n);
        for (size_t i = 0; i < count; i++)
            kept[i] = first + i;
        for (const Window window : windows) {
            const size_t tested = std::exchange(count, 0);
            for (size_t i = 0; i < tested; i++) {
                const size_t term = kept[i];
                kept[count] = term;
                count += rows[term * n + window.variable] - window.least <= window.span;
            }
        }
        for (size_t i = 0; i < count; i++) {
            std::transform(narrow_step.begin(), narrow_step.end(), rows + kept[i] * n,
                           moved.begin(), std::plus<E>());
            size_t leap = 1;
            for (; above(cursor + leap - 1); leap *= 2)
                cursor += leap;
            while (leap /= 2)
                cursor += above(cursor + leap - 1) ? leap : 0;
            if (cursor == terms) return pairs;
            if (!std::equal(moved.begin(), moved.end(), rows + cursor * n)) continue;
            pairs.push_back(kept[i]);
            pairs.push_back(cursor);
            if (pairs.size() == 2 * most) return pairs;
        }
    }
    return pairs;
}

nb::object step_pairs(const ExponentArray &exponents, const Words &degrees,
                      const std::vector<std::int64_t> &step, size_t most) {
    require(degrees.size() == exponents.shape(1) && step.size() == degrees.size(),
            "wrong number of variables");
    const size_t terms = exponents.shape(0);
    // A search that may end early is left to one thread.
    const Shards shards(terms, most < terms ? terms : 0);
    std::vector<Buffer<std::int64_t>> found(shards.count);
    with_exponents(exponents, [&](const auto *rows) {
        Unlocked run;
        shards.each(run, [&](size_t shard, size_t first, size_t end, Unlocked &own_run) {
            found[shard] = find_pairs(rows, terms, first, end, degrees, step, most, own_run);
        });
    });
    Buffer<std::int64_t> &pairs = found[0];
    for (size_t shard = 1; shard < shards.count; shard++)
        pairs.append(found[shard].data(), found[shard].size());
    const Shape shape{pairs.size() / 2, 2};
    return std::move(pairs).to_numpy(shape);
}

}  // namespace

void bind_steps(nb::module_ &module) { module.def("step_pairs", step_pairs); }
