// Hensel lifting of two monic factors, at a cost quasi-linear in the orders and in the degree.
#include "operations.hpp"
#include "relaxed.hpp"

namespace {

// One factor u of F at order 0. With s the inverse of the other modulo u, it takes an error e to
// e s mod u: first to the fractional part of e s / u, a series in 1/Y, and then to u times that.
class Side {
  public:
    Side(const Packing &packing, const FieldDefinition &field, const SideTables &tables,
         size_t total, size_t error_size)
        : degree(tables.degree), packing_(packing), scratch_(packing.spectrum(error_size)),
          fraction_(packing, error_size, tables.expansion, total + degree - 1, {total - 1, degree}),
          remainder_(packing, field.size_for(2 * degree - 1), tables.factor + field.degree(),
                     degree, {degree - 1, degree}) {}

    const size_t degree;

    // Writes the coefficients, and returns their spectrum of this size.
    const double *solve(Word *out, const double *error, size_t size) {
        double *const scratch = scratch_.data();
        fraction_.apply(packing_, out, error, scratch);
        packing_.forward(scratch, remainder_.size, out, degree);
        remainder_.apply(packing_, out, scratch, scratch);
        packing_.forward(scratch, size, out, degree);
        return scratch;
    }

  private:
    const Packing packing_;
    const Buffer scratch_;
    Multiplier fraction_, remainder_;
};

}  // namespace

std::array<Words, 2> lift_pair(const FieldDefinition &field, const Word *images, size_t orders,
                               size_t count, const std::array<SideTables, 2> &tables,
                               Tasks &tasks) {
    const size_t k = field.degree(), total = tables[0].degree + tables[1].degree;
    const size_t size = field.size_for(total);
    const size_t error_size =
        field.size_for(total + std::max(tables[0].degree, tables[1].degree) - 1);
    const double terms = double(orders) * std::min(tables[0].degree, tables[1].degree);
    const Packing packing(field, std::max(error_size, RelaxedProduct::longest(orders)),
                          std::max<double>(count > 1 ? 2 * terms : terms, total));
    Side sides[] = {{packing, field, tables[0], total, error_size},
                    {packing, field, tables[1], total, error_size}};
    RelaxedProduct product(packing, orders, size, tasks);
    const Buffer spectrum = packing.spectrum(error_size);
    Words error(total * k);

    std::array<Words, 2> lifted;
    for (size_t i = 0; i < 2; i++) {
        const size_t row = (sides[i].degree + 1) * k;
        lifted[i].resize(orders * count * row);
        std::copy_n(tables[i].factor, row, lifted[i].data());
    }
    for (size_t image = 0; image < count; image++) {
        if (image) product.restart();
        for (size_t order = image == 0; order < orders; order++) {
            const size_t index = order * count + image;
            product.read(order, spectrum.data());
            packing.normalise(spectrum.data(), size);
            packing.backward(error.data(), spectrum.data(), size, 0, total);
            const Word *const f = images + index * (total + 1) * k;
            for (size_t j = 0; j < error.size(); j++)
                packing.prime.subtract(&error[j], f + j, &error[j]);
            packing.forward(spectrum.data(), error_size, error.data(), total);
            tasks.each(2, 2 * error_size * packing.transforms.size(), [&] {
                return [&](size_t i) {
                    Word *const found = &lifted[i][index * (sides[i].degree + 1) * k];
                    product.write(i, order, sides[i].solve(found, spectrum.data(), size));
                };
            });
        }
    }
    return lifted;
}
