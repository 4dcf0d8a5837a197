// Factoring modulo a small prime: factor in an extension, and multiply conjugates together.
#include "descent.hpp"
#include "factoring.hpp"
#include "table_field.hpp"

namespace small {

Factors factor_in_extension(Word p, const Layout &layout, Poly f, Work &work) {
    const TableField field(p, work);
    for (auto &term : f)
        term.coefficient = field.from_residue(term.coefficient);
    Factors left = Descent(field, layout).factor(std::move(f)), found;
    while (!left.empty()) {
        Power<Word> norm = left.back();
        const Poly first = norm.base;
        left.pop_back();
        for (Poly conjugate = first;;) {
            for (auto &term : conjugate)
                term.coefficient = field.pth_power(term.coefficient);
            if (conjugate == first) break;
            decline_unless(std::erase_if(left, [&](auto &g) { return g.base == conjugate; }));
            norm.base = product(field, norm.base, conjugate);
        }
        for (auto &term : norm.base)
            term.coefficient = field.to_residue(term.coefficient);
        found.push_back(std::move(norm));
    }
    return found;
}

}  // namespace small
