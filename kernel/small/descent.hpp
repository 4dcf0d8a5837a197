// Factoring over a finite field: choose a pivot, remove the content, and split what is left.
#pragma once

#include "content.hpp"
#include "division.hpp"
#include "interpolation.hpp"

namespace small {

template <class K> class Descent {
  public:
    Descent(const K &k, const Layout &layout) : k_(k), layout_(layout) {}

    // The monic irreducible factors of a nonzero f, each once.
    Factors factor(Poly f) const {
        Factors found;
        const Monomial common = layout_.strip(f);
        for (size_t v = 0; common && v < layout_.variables; v++)
            if (const int exponent = layout_.exponent(common, v))
                found.push_back({{{layout_.power(v, 1), k_.one()}}, exponent});
        for (int multiplicity = 1; !is_constant(f);) {
            const size_t before = found.size();
            if (const auto pivot = choose_pivot(f)) {
                remove_content(f, *pivot, found);
                split_primitive(f, *pivot, found);
            } else {
                take_pth_root(f);
                multiplicity *= k_.characteristic();
            }
            for (size_t i = before; i < found.size(); i++)
                found[i].exponent *= multiplicity;
        }
        return found;
    }

  private:
    // In the smallest fields that are used, about one base point in ten is unlucky.
    static constexpr int BASE_POINTS = 8;

    // The powers of v that occur, after the number of their terms; the sparsest is first.
    std::vector<std::pair<size_t, size_t>> census(const Poly &f, size_t v, size_t degree) const {
        k_.work.spend(f.size() + degree);
        std::vector<std::pair<size_t, size_t>> counts(degree + 1);
        for (const auto &term : f) {
            const size_t exponent = layout_.exponent(term.monomial, v);
            counts[exponent] = {counts[exponent].first + 1, exponent};
        }
        std::erase_if(counts, [](const auto &count) { return !count.first; });
        std::ranges::sort(counts);
        return counts;
    }

    // Of the variables by which the derivative is not 0: the least degree, then the sparsest
    // coefficient. There is none in a p-th power.
    std::optional<size_t> choose_pivot(const Poly &f) const {
        const Monomial degrees = layout_.degrees(f);
        std::vector<std::pair<size_t, size_t>> by_degree;
        for (size_t v = 0; v < layout_.variables; v++)
            if (const size_t degree = layout_.exponent(degrees, v))
                by_degree.emplace_back(degree, v);
        std::ranges::sort(by_degree);
        std::optional<size_t> best;
        size_t fewest = SIZE_MAX;
        const auto survives = [&](const auto &count) { return count.second % k_.characteristic(); };
        for (const auto &[degree, v] : by_degree) {
            if (best && (fewest == 1 || degree > layout_.exponent(degrees, *best))) break;
            const auto counts = census(f, v, degree);
            if (counts[0].first >= fewest || std::ranges::none_of(counts, survives)) continue;
            best = v;
            fewest = counts[0].first;
        }
        return best;
    }

    void take_pth_root(Poly &f) const {
        for (auto &term : f) {
            Monomial root = 0;
            for (size_t v = 0; v < layout_.variables; v++)
                root += layout_.power(v, layout_.exponent(term.monomial, v) / k_.characteristic());
            term = {root, k_.pth_root(term.coefficient)};
        }
    }

    // The factors that are free of the pivot divide every coefficient, so the sparsest has them.
    void remove_content(Poly &f, size_t pivot, Factors &found) const {
        k_.work.spend(3 * OVERHEAD_STEPS * f.size());
        std::vector<Poly> coefficients = stripped_coefficients(layout_, f, pivot);
        const Monomial room = content_degrees(k_, layout_, coefficients);
        if (!room) return;
        for (auto &[g, most] : factor(std::move(coefficients[0]))) {
            if (!layout_.divides(layout_.degrees(g), room)) continue;
            int count = 0;
            // A failure shows sooner in another coefficient than in the whole.
            while (count < most && divide_out(k_, layout_, coefficients[1], g) &&
                   divide_out(k_, layout_, f, g))
                count++;
            if (count) found.push_back({std::move(g), count});
        }
    }

    // Leaves a constant in f, or in characteristic p a polynomial in the p-th power of the pivot.
    void split_primitive(Poly &f, size_t pivot, Factors &found) const {
        if (layout_.exponent(layout_.degrees(f), pivot) == 1) return take_whole(f, found);
        for (int attempt = 0; !split_at_a_point(f, pivot, found); attempt++)
            decline_unless(attempt < BASE_POINTS);
    }

    void take_whole(Poly &f, Factors &found) const {
        make_monic(k_, f);
        found.push_back({std::exchange(f, {{0, k_.one()}}), 1});
    }

    // False, with nothing changed, if the point is unlucky.
    bool split_at_a_point(Poly &f, size_t pivot, Factors &found) const {
        const Centred centred(k_, layout_, f, pivot);
        const Dense image = centred.image(centred.f);
        if (image.size() != centred.degree_in(pivot) + 1) return false;
        expect_a_lift(centred);
        Grouping grouping(centred, monic(k_, image));
        if (!grouping.run()) return false;

        // The largest factor is never grown if it can be the last quotient.
        std::vector<Group> &groups = grouping.groups;
        std::ranges::stable_sort(groups, {}, [&](const Group &group) { return box(group); });
        const auto last = std::find_if(groups.rbegin(), groups.rend(),
                                       [](auto &group) { return group.seed.multiplicity == 1; });
        const bool keeps_one = last != groups.rend() && !grouping.has_pth_power();
        if (keeps_one) groups.erase(std::next(last).base());
        if (!groups.empty() && !divide_by_groups(centred, grouping, f, found)) return false;
        if (keeps_one) take_whole(f, found);
        return true;
    }

    // Factoring the image and the cheapest two lifts take about this much.
    void expect_a_lift(const Centred<K> &centred) const {
        size_t least = centred.others.empty() ? 0 : SIZE_MAX;
        for (const size_t v : centred.others)
            least = std::min(least, centred.degree_in(v));
        const size_t cells = centred.degree_in(centred.pivot) * least;
        k_.work.expect(cells * cells / 3);
    }

    double box(const Group &group) const {
        return group.seed.poly.size() * layout_.box(group.degrees);
    }

    // A divisor whose image is one group is irreducible, however it was guessed.
    bool divide_by_groups(const Centred<K> &centred, const Grouping<K> &grouping, Poly &f,
                          Factors &found) const {
        auto guesses = grow(centred, grouping.groups, grouping.lead_degrees);
        if (!guesses) return false;
        const Point<K> back = centred.point.inverse();
        Poly rest = f;
        for (size_t i = 0; i < guesses->size(); i++) {
            Poly &g = (*guesses)[i];
            const Seed &seed = grouping.groups[i].seed;
            if (centred.image(g) != seed.poly) return false;
            back.rescale(g);
            make_monic(k_, g);
            for (int copy = 0; copy < seed.multiplicity; copy++)
                if (!divide_out(k_, layout_, rest, g)) return false;
        }
        for (size_t i = 0; i < guesses->size(); i++)
            found.push_back({std::move((*guesses)[i]), grouping.groups[i].seed.multiplicity});
        f = std::move(rest);
        return true;
    }

    const K &k_;
    const Layout &layout_;
};

}  // namespace small
