// Divide and conquer: when the first half of a range of orders is known, one product by transforms
// passes its share on to the second half.
#include "relaxed.hpp"

#include <cstring>

namespace {

// Within a block of this many orders, products are summed one by one.
constexpr size_t leaf_orders = 8;
// A level's transformed heads are kept if it has this many ranges. They then take less memory in
// all than G and H themselves.
constexpr size_t ranges_worth_keeping = 4;
constexpr size_t row_bytes = strip_width * sizeof(double);

}  // namespace

void SpectralSeries::write(size_t order, const double *spectrum) {
    for (size_t strip = 0; strip < strips; strip++)
        std::memcpy(at(strip, order), spectrum + strip * strip_width, row_bytes);
}

void SpectralSeries::read(size_t order, double *spectrum) const {
    for (size_t strip = 0; strip < strips; strip++)
        std::memcpy(spectrum + strip * strip_width, at(strip, order), row_bytes);
}

RelaxedProduct::RelaxedProduct(const Packing &packing, size_t orders, size_t size, Tasks &tasks)
    : transforms_(packing.transforms), orders_(orders), size_(size), tasks_(tasks),
      factors_{{{orders, size * transforms_.size()}, {orders, size * transforms_.size()}}},
      sums_(orders, size * transforms_.size()) {}

void RelaxedProduct::restart() {
    const size_t residues = size_ * transforms_.size();
    if (!derived_) derived_.emplace(SeriesPair{{{orders_, residues}, {orders_, residues}}});
    std::fill_n(sums_.at(0, 0), sums_.strips * sums_.stride, 0);
}

void RelaxedProduct::read(size_t order, double *spectrum) {
    const size_t done = order % leaf_orders, first = order - done;
    if (order && !done) pass_on(order);
    sums_.read(order, spectrum);
    // At the start of G H, the two sides would count the same products.
    const size_t sides = derived_ || first ? 2 : 1, strips = size_ / strip_width;
    for (size_t i = 0; done && i < transforms_.size(); i++)
        for (size_t side = 0; side < sides; side++)
            transforms_[i].convolve(spectrum + i * size_, growing()[side].at(i * strips, first),
                                    factors_[1 - side].at(i * strips, done), done, strips,
                                    sums_.stride);
}

void RelaxedProduct::pass_on(size_t end) {
    const size_t half = end & -end, length = 2 * half, count = length * strip_width;
    const size_t wanted = std::min(half, orders_ - end) * strip_width;
    const bool both_sides = derived_ || end > half;
    const size_t level = std::countr_zero(half / leaf_orders);
    const bool kept = both_sides && length * ranges_worth_keeping <= orders_;
    const bool known = level < heads_.size();
    if (kept && !known) heads_.emplace_back(2 * count * sums_.strips);

    tasks_.each(sums_.strips, 3 * count, [&] {
        return [&, scratch = Buffer((kept ? 2 : 4) * count)](size_t strip) {
            const Transform &transform = transforms_[strip * strip_width / size_];
            const auto transformed = [&](double *out, const double *rows, size_t orders) {
                std::memcpy(out, rows, orders * row_bytes);
                std::fill(out + orders * strip_width, out + count, 0);
                transform.forward(out, length, strip_width);
            };
            double *const block = scratch.data();
            double *const head =
                kept ? heads_[level].data() + 2 * count * strip : block + 2 * count;
            for (size_t side = 0; side < (both_sides ? 2 : 1); side++) {
                transformed(block + side * count, growing()[side].at(strip, end - half), half);
                if (kept && known) continue;
                transformed(head + side * count, factors_[1 - side].at(strip, 0),
                            std::min(length, orders_));
            }
            transform.multiply(block, block, head, count, both_sides ? block + count : nullptr,
                               head + count);
            transform.backward(block, length, strip_width);
            // The window is the second half; the sums so far join it as a second row.
            double *const sums = sums_.at(strip, end);
            std::memcpy(block, sums, wanted * sizeof(double));
            const double weights[] = {1, transform.inverse_of(length)};
            transform.combine(sums, block, count / 2, weights, 2, wanted);
        };
    });
}
