// Factoring over GF(p).
#include "descent.hpp"
#include "factoring.hpp"
#include "table_field.hpp"

namespace small {

Factors factor_over(const PrimeField &field, const Layout &layout, Poly f) {
    return Descent(field, layout).factor(std::move(f));
}

Factors factor_modulo(Word p, const Layout &layout, Poly f, Work &work) {
    if (TableField::suits(p)) return factor_in_extension(p, layout, std::move(f), work);
    const PrimeField field(p, work);
    for (auto &term : f)
        term.coefficient = field.from_residue(term.coefficient);
    Factors found = factor_over(field, layout, std::move(f));
    for (auto &factor : found)
        for (auto &term : factor.base)
            term.coefficient = field.to_residue(term.coefficient);
    return found;
}

}  // namespace small
