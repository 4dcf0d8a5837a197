// Products and quotients of polynomials over a finite field.
#include "field.hpp"
#include "products.hpp"

void bind_field_products(nb::class_<Field> &field) {
    using In = const Polynomial &;
    field.def("multiply_terms", [](const Field &self, In a, In b, size_t most_terms) {
        const Product plan(a, b, false, self.width(), most_terms);
        return plan.result(
            self.run([&](const auto &k, Unlocked &run) { return plan.multiply(k, run); }));
    });
    field.def("divide_terms", [](const Field &self, In a, In monic, size_t most_terms) {
        const Product plan(a, monic, true, self.width(), most_terms);
        return plan.result(self.run([&](const auto &k, Unlocked &run) {
            return plan.divide(k, [](Word *) { return Outcome::done; }, run);
        }));
    });
}
