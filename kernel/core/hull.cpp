// The boundary of a polynomial's support, projected to the plane.
#include <nanobind/stl/vector.h>

#include <array>
#include <bit>
#include <compare>
#include <utility>

#include "running.hpp"

#ifdef __SSE2__
#include <emmintrin.h>
#endif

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

// The two dot products of a term's exponents.
class Projection {
  public:
    Projection(const std::vector<std::int32_t> &x, const std::vector<std::int32_t> &y)
        : both_(x.size()), short_x_((x.size() + 7) / 8 * 8), short_y_(short_x_) {
        for (size_t i = 0; i < x.size(); i++) {
            both_[i] = (Word(x[i]) << 32) + Word(y[i]);
            short_x_[i] = x[i];
            short_y_[i] = y[i];
            is_short_ &= short_x_[i] == x[i] && short_y_[i] == y[i];
        }
    }

    template <class E> Point of(const E *rows, size_t term, size_t terms) const {
        const size_t n = both_.size();
        const E *const row = rows + term * n;
#ifdef __SSE2__
        // Eight exponents at a time. Those of the following terms have the weight 0.
        if (sizeof(E) == 1 && is_short_ && (terms - term) * n >= short_x_.size()) {
            const auto load = [](const void *from) {
                return _mm_loadu_si128(static_cast<const __m128i *>(from));
            };
            __m128i x{}, y{};
            for (size_t i = 0; i < n; i += 8) {
                const __m128i bytes = _mm_loadl_epi64(reinterpret_cast<const __m128i *>(row + i));
                const __m128i exponents = _mm_unpacklo_epi8(bytes, __m128i{});
                x = _mm_add_epi32(x, _mm_madd_epi16(exponents, load(&short_x_[i])));
                y = _mm_add_epi32(y, _mm_madd_epi16(exponents, load(&short_y_[i])));
            }
            const __m128i halves =
                _mm_add_epi32(_mm_unpacklo_epi32(x, y), _mm_unpackhi_epi32(x, y));
            const __m128i sums = _mm_add_epi32(halves, _mm_srli_si128(halves, 8));
            return {_mm_cvtsi128_si32(sums), _mm_cvtsi128_si32(_mm_srli_si128(sums, 4)), term};
        }
#endif
        // Both sums share one multiplication, as the halves of a word.
        Word sum = 0;
        for (size_t i = 0; i < n; i++)
            sum += row[i] * both_[i];
        const auto low = std::int32_t(sum);
        return {std::int32_t((sum - Word(low)) >> 32), low, term};
    }

  private:
    Words both_;
    std::vector<std::int16_t> short_x_, short_y_;
    bool is_short_ = true;
};

// A point that has points of a sample in all four quadrants around it is inside the hull. In each
// vertical strip, those are the points between two heights.
class Interior {
  public:
    explicit Interior(const std::vector<Point> &sample) {
        const auto [left, right] = std::ranges::minmax(sample);
        left_ = left.x;
        shift_ = std::bit_width(Word(right.x - left.x) / strips);
        std::array<Span, strips + 1> own{};
        for (const Point &point : sample)
            own[strip(point)] = own[strip(point)].joined({point.y, point.y});
        Span before, after;
        for (size_t i = 0; i < strips; i++) {
            inside_[i] = before;
            before = before.joined(own[i]);
        }
        for (size_t i = strips; i--;) {
            inside_[i] = {std::max(inside_[i].low, after.low),
                          std::min(inside_[i].high, after.high)};
            after = after.joined(own[i]);
        }
    }

    bool holds(Point point) const {
        const Span span = inside_[strip(point)];
        return (span.low < point.y) & (point.y < span.high);
    }

  private:
    static constexpr size_t strips = 64;

    struct Span {
        std::int32_t low = INT32_MAX, high = INT32_MIN;

        Span joined(Span other) const {
            return {std::min(low, other.low), std::max(high, other.high)};
        }
    };

    // The last is for whatever lies to either side of the sample.
    size_t strip(Point point) const {
        return std::min<Word>(Word(std::int64_t(point.x) - left_) >> shift_, strips);
    }

    std::int32_t left_;
    unsigned shift_;
    std::array<Span, strips + 1> inside_{};
};

// The points of all terms but most of those inside the hull.
template <class E>
std::vector<Point> outlying_points(const E *rows, size_t terms, const Projection &projection,
                                   const Shards &shards, Unlocked &run) {
    constexpr size_t terms_for_each_sample = 31;
    std::vector<Point> sample;
    for (size_t term = 0; term < terms; term += terms_for_each_sample)
        sample.push_back(projection.of(rows, term, terms));
    const Interior interior(sample);
    std::vector<std::vector<Point>> parts(shards.count);
    shards.each(run, [&](size_t shard, size_t first, size_t end, Unlocked &own_run) {
        for (size_t term = first; term < end; term++) {
            const Point point = projection.of(rows, term, terms);
            if (interior.holds(point)) continue;
            parts[shard].push_back(point);
            own_run.poll(terms_for_each_sample);
        }
    });
    for (size_t shard = 1; shard < parts.size(); shard++)
        parts[0].insert(parts[0].end(), parts[shard].begin(), parts[shard].end());
    return std::move(parts[0]);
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
    const Projection projection(x, y);
    std::vector<Point> points = with_exponents(exponents, [&](const auto *rows) {
        return outlying_points(rows, count, projection, shards, run);
    });
    std::vector<size_t> terms;
    const Point first = std::ranges::min(points), last = std::ranges::max(points);
    auto end = points.end();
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
