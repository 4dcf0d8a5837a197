// Transforms and products of many polynomials at once, over a finite field.
#include "operations.hpp"

Words transform_columns(Word p, const Word *values, Axes axes, bool backwards, Tasks &tasks) {
    const size_t length = axes.length, inner = axes.inner, columns = axes.outer * inner;
    const Transform transform(p, length);
    std::vector<std::uint32_t> reversed(length);
    for (size_t i = 1; i < length; i++)
        reversed[i] = reversed[i / 2] / 2 + (i % 2) * (length / 2);
    Words out(columns * length);
    tasks.each(whole_strips(columns) / strip_width, length * strip_width, [&] {
        return [&, buffer = Buffer(length * strip_width)](size_t strip) {
            const size_t first = strip * strip_width, used = std::min(strip_width, columns - first);
            size_t starts[strip_width];
            for (size_t j = 0; j < used; j++)
                starts[j] = (first + j) / inner * inner * length + (first + j) % inner;
            const auto each_entry = [&](bool reverse, auto move) {
                for (size_t i = 0; i < length; i++) {
                    double *const row = buffer.data() + (reverse ? reversed[i] : i) * strip_width;
                    for (size_t j = 0; j < used; j++)
                        move(row[j], starts[j] + i * inner);
                }
            };
            const Prime prime = transform;
            each_entry(backwards, [&](double &x, size_t at) { x = prime.centred(values[at]); });
            if (backwards) {
                transform.backward(buffer.data(), length, strip_width);
                transform.normalise(buffer.data(), length, length * strip_width);
            } else {
                transform.forward(buffer.data(), length, strip_width);
            }
            each_entry(!backwards, [&](double &x, size_t at) { out[at] = prime.word(x); });
        };
    });
    return out;
}

Words multiply_polynomials(const FieldDefinition &field, Polynomials a, Polynomials b,
                           Multiplier::Window window, Tasks &tasks) {
    const size_t k = field.degree(), size = Multiplier::size_for(field, a.length, b.length, window);
    const Packing shared(field, size, double(std::min(a.length, b.length)));
    const auto by = [&](const Packing &packing, size_t i) {
        return Multiplier(packing, size, b.coefficients + i * b.length * k, b.length, window);
    };
    std::optional<Multiplier> only;
    if (b.count == 1) only.emplace(by(shared, 0));
    Words out(a.count * window.count * k);
    tasks.each(a.count, 2 * size * shared.transforms.size(), [&] {
        return [&, packing = shared, buffer = shared.spectrum(size)](size_t i) {
            double *const spectrum = buffer.data();
            packing.forward(spectrum, size, a.coefficients + i * a.length * k, a.length);
            Word *const product = out.data() + i * window.count * k;
            if (only)
                only->apply(packing, product, spectrum, spectrum);
            else
                by(packing, i).apply(packing, product, spectrum, spectrum);
        };
    });
    return out;
}
