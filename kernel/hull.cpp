// The boundary of a polynomial's support, projected to the plane.
#include <nanobind/stl/vector.h>

#include <compare>
#include <utility>

#include "arrays.hpp"

namespace {

struct Point {
    std::int32_t x, y;
    size_t term;

    auto operator<=>(const Point &) const = default;
};
using Cursor = std::vector<Point>::iterator;

// Positive if c lies to the left of the line from a to b.
std::int64_t turn(Point a, Point b, Point c) {
    return std::int64_t(b.x - a.x) * (c.y - a.y) - std::int64_t(b.y - a.y) * (c.x - a.x);
}

// Quickhull. Takes the points on or left of the line from a to b off the end of the range, and
// adds those on the boundary.
void add_boundary(std::vector<size_t> &terms, Point a, Point b, Cursor begin, Cursor &end) {
    const auto taken = std::partition(begin, end, [&](Point c) { return turn(a, b, c) < 0; });
    auto taken_end = std::exchange(end, taken);
    if (taken == taken_end) return;
    const auto nearer = [&](Point c, Point d) { return turn(a, b, c) < turn(a, b, d); };
    const Point farthest = *std::max_element(taken, taken_end, nearer);
    if (turn(a, b, farthest) == 0) {
        for (auto point = taken; point != taken_end; ++point) terms.push_back(point->term);
        return;
    }
    add_boundary(terms, a, farthest, taken, taken_end);
    add_boundary(terms, farthest, b, taken, taken_end);
}

// Every term on the boundary of the hull of the points (x . e, y . e), and perhaps a few others.
// Differences of coordinates must be below 2^30.
std::vector<size_t> outer_terms(const ExponentArray &exponents, const std::vector<std::int32_t> &x,
                                const std::vector<std::int32_t> &y) {
    const size_t count = exponents.shape(0), n = exponents.shape(1);
    require(count && x.size() == n && y.size() == n, "expected terms, and weights for each variable");
    const Shards shards(count);
    Unlocked run;
    // Both sums share one multiplication, as the halves of a word.
    Words weights(n);
    for (size_t i = 0; i < n; i++) weights[i] = (Word(x[i]) << 32) + Word(y[i]);
    std::vector<Point> points(count);
    with_exponents(exponents, [&](const auto *rows) {
        shards.each(run, [&](size_t, size_t first, size_t end, Unlocked *own_run) {
            for (size_t term = first; term < end; term++, poll(own_run, n)) {
                Word sum = 0;
                for (size_t i = 0; i < n; i++) sum += rows[term * n + i] * weights[i];
                const auto low = std::int32_t(sum);
                points[term] = {std::int32_t((sum - Word(low)) >> 32), low, term};
            }
        });
    });
    const auto [first, last] = std::ranges::minmax(points);
    const auto off_chord = [a = first, b = last](Point c) { return turn(a, b, c) != 0; };
    auto end = std::partition(points.begin(), points.end(), off_chord);
    std::vector<size_t> terms;
    for (auto point = end; point != points.end(); ++point) terms.push_back(point->term);
    add_boundary(terms, first, last, points.begin(), end);
    add_boundary(terms, last, first, points.begin(), end);
    return terms;
}

}  // namespace

void bind_hull(nb::module_ &module) { module.def("outer_terms", outer_terms); }
