// The boundary of a polynomial's support, projected to the plane.
#include <nanobind/stl/vector.h>

#include <array>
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
        for (auto point = taken; point != taken_end; ++point)
            terms.push_back(point->term);
        return;
    }
    add_boundary(terms, a, farthest, taken, taken_end);
    add_boundary(terms, farthest, b, taken, taken_end);
}

// The least point, the farthest to the left of the chord, the greatest, the farthest to the right.
std::array<Point, 4> four_corners(const std::vector<Point> &points) {
    Point first = points[0], last = first;
    for (const Point &point : points) {
        if (point.x <= first.x) [[unlikely]]
            first = std::min(first, point);
        if (point.x >= last.x) [[unlikely]]
            last = std::max(last, point);
    }
    Point left = first, right = first;
    std::int64_t leftmost = 0, rightmost = 0;
    for (const Point &point : points) {
        const std::int64_t side = turn(first, last, point);
        if (side > leftmost) [[unlikely]] {
            leftmost = side;
            left = point;
        }
        if (side < rightmost) [[unlikely]] {
            rightmost = side;
            right = point;
        }
    }
    return {first, left, last, right};
}

// Every term on the boundary of the hull of the points (x . e, y . e), and perhaps a few others.
// Differences of coordinates must be below 2^30.
std::vector<size_t> outer_terms(const ExponentArray &exponents, const std::vector<std::int32_t> &x,
                                const std::vector<std::int32_t> &y) {
    const size_t count = exponents.shape(0), n = exponents.shape(1);
    require(count && x.size() == n && y.size() == n,
            "expected terms, and weights for each variable");
    const Shards shards(count);
    Unlocked run;
    // Both sums share one multiplication, as the halves of a word.
    Words weights(n);
    for (size_t i = 0; i < n; i++)
        weights[i] = (Word(x[i]) << 32) + Word(y[i]);
    std::vector<Point> points(count);
    with_exponents(exponents, [&](const auto *rows) {
        shards.each(run, [&](size_t, size_t first, size_t end, Unlocked *own_run) {
            for (size_t term = first; term < end; term++) {
                poll(own_run, n);
                Word sum = 0;
                for (size_t i = 0; i < n; i++)
                    sum += rows[term * n + i] * weights[i];
                const auto low = std::int32_t(sum);
                points[term] = {std::int32_t((sum - Word(low)) >> 32), low, term};
            }
        });
    });
    std::vector<size_t> terms;
    const auto corners = four_corners(points);
    // Most points are inside these corners, and dropping them first keeps the branches predictable.
    auto end = std::remove_if(points.begin(), points.end(), [&](Point c) {
        bool inside = true;
        for (size_t i = 0; i < 4; i++)
            inside &= turn(corners[i], corners[(i + 1) % 4], c) < 0;
        return inside;
    });
    const Point first = corners[0], last = corners[2];
    const auto chord =
        std::partition(points.begin(), end, [&](Point c) { return turn(first, last, c) != 0; });
    for (auto point = chord; point != end; ++point)
        terms.push_back(point->term);
    end = chord;
    add_boundary(terms, first, last, points.begin(), end);
    add_boundary(terms, last, first, points.begin(), end);
    return terms;
}

}  // namespace

void bind_hull(nb::module_ &module) { module.def("outer_terms", outer_terms); }
