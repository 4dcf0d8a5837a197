// Bounds on the content of a polynomial: the gcd of its coefficients in the pivot.
#pragma once

#include "base_point.hpp"

namespace small {

// The nonzero coefficients, each without its monomial factor. The sparsest is first.
inline std::vector<Poly> stripped_coefficients(const Layout &layout, const Poly &f, size_t pivot) {
    std::vector<Poly> all(layout.exponent(layout.degrees(f), pivot) + 1);
    for (const auto &[monomial, c] : f)
        all[layout.exponent(monomial, pivot)].push_back({layout.without(monomial, pivot), c});
    std::erase_if(all, [](const Poly &c) { return c.empty(); });
    std::ranges::stable_sort(all, {}, std::ranges::size);
    for (Poly &c : all)
        layout.strip(c);
    return all;
}

// At least the degree of their gcd in each variable, as a monomial; nearly always 1 if the gcd is.
//
// On a line where the first keeps its degree, so does the gcd, whose image divides all the images.
template <class K>
Monomial content_degrees(const K &k, const Layout &layout, const std::vector<Poly> &coefficients) {
    // So few rarely share a factor that the others lack.
    constexpr size_t COMPARED = 3;
    const Monomial first = layout.degrees(coefficients[0]);
    Monomial room = first, most = first;
    for (size_t i = 1; i < coefficients.size() && room; i++) {
        const Monomial own = layout.degrees(coefficients[i]);
        room = layout.gcd(room, own);
        most = layout.lcm(most, own);
    }
    if (!room) return 0;

    Point point(k, layout);
    for (size_t v = 0; v < layout.variables; v++)
        if (const size_t degree = layout.exponent(most, v)) point.set(v, k.random_unit(), degree);
    std::vector<Dense> common(layout.variables);
    for (size_t i = 0; i < std::min(COMPARED, coefficients.size()) && room; i++) {
        Poly c = coefficients[i];
        point.rescale(c);
        for (size_t v = 0; v < layout.variables; v++) {
            if (!layout.exponent(room, v) || (i && common[v].empty())) continue;
            Dense image = on_axis(k, layout, c, v, layout.exponent(most, v));
            if (i) {
                common[v] = gcd(k, std::move(common[v]), std::move(image));
                room =
                    layout.gcd(room, layout.without(room, v) + layout.power(v, degree(common[v])));
            } else if (image.size() > layout.exponent(first, v)) {
                common[v] = std::move(image);
            }
        }
    }
    return room;
}

}  // namespace small
