// Which seeds belong to the same factor. This is what proves a factor irreducible.
//
// If h divides f, then f * h' / h is a polynomial whose degree in t is at most that of f, where the
// derivative is by Y. And h' / h is the sum of g' / g over the lifted seeds g of h. So the set of
// those seeds solves a linear system, and seeds that agree in all its solutions are never parted.
#pragma once

#include "base_point.hpp"

namespace small {

// Seeds that no factor of f separates, and the degrees of the factor that they are guessed to be.
struct Group {
    Seed seed;
    Monomial degrees = 0;       // but for the pivot
    Monomial lead_degrees = 0;  // of its leading coefficient
};

// Homogeneous linear equations, kept in reduced echelon form.
template <class K> class Equations {
  public:
    Equations(const K &k, size_t unknowns) : k_(k), solved_(unknowns) {}

    size_t freedom() const { return std::ranges::count(solved_, Dense()); }

    void add(Dense row) {
        k_.work.spend(OVERHEAD_STEPS * row.size() * row.size());
        for (size_t i = 0; i < row.size(); i++)
            if (!solved_[i].empty()) clear(row, i);
        const size_t first = std::ranges::find_if(row, [](Word c) { return c; }) - row.begin();
        if (first == row.size()) return;
        solved_[first] = scaled(k_, row, k_.invert(row[first]));
        for (size_t i = 0; i < row.size(); i++)
            if (i != first && !solved_[i].empty()) clear(solved_[i], first);
    }

    // The unknowns, in classes that are equal in every solution.
    std::vector<std::vector<size_t>> classes() const {
        std::vector<Dense> seen;
        std::vector<std::vector<size_t>> members;
        for (size_t i = 0; i < solved_.size(); i++) {
            Dense in_free_ones = solved_[i];  // with the sign changed
            in_free_ones.resize(solved_.size());
            in_free_ones[i] = k_.subtract(in_free_ones[i], k_.one());
            const size_t at = std::ranges::find(seen, in_free_ones) - seen.begin();
            if (at == seen.size()) {
                seen.push_back(std::move(in_free_ones));
                members.emplace_back();
            }
            members[at].push_back(i);
        }
        return members;
    }

  private:
    void clear(Dense &row, size_t unknown) const {
        const Word multiple = row[unknown];
        for (size_t i = 0; multiple && i < row.size(); i++)
            row[i] = k_.subtract(row[i], k_.multiply(multiple, solved_[unknown][i]));
    }

    const K &k_;
    std::vector<Dense> solved_;  // for each unknown its equation, or none if it is free
};

template <class K> class Grouping {
  public:
    // `image` is monic, and has the degree of f in the pivot.
    Grouping(const Centred<K> &centred, Dense image)
        : centred_(centred), k_(centred.k), pth_power_(std::move(image)) {
        for (Seed &seed : take_seeds(k_, pth_power_))
            groups.push_back({std::move(seed)});
    }

    std::vector<Group> groups;
    Monomial lead_degrees = 0;  // of the leading coefficient of f

    // Whether part of the image cannot be lifted as seeds, since p divides their multiplicity.
    bool has_pth_power() const { return degree(pth_power_); }

    bool is_irreducible() const {
        return groups.size() == 1 && groups[0].seed.multiplicity == 1 && !has_pth_power();
    }

    // Joins groups until each is a factor along every axis. False if the base point is unlucky.
    bool run() {
        if (groups.empty()) return false;
        std::vector<size_t> axes = centred_.others;
        std::ranges::stable_sort(axes, {}, [&](size_t v) { return centred_.degree_in(v); });
        for (const size_t v : axes)
            if (!is_irreducible() && !settle(v)) return false;
        return true;
    }

  private:
    using Classes = std::vector<std::vector<size_t>>;

    // Two powers of t beyond the degree nearly always give enough equations. In a small
    // characteristic many of them vanish, and the number grows.
    static constexpr size_t FIRST_SURPLUS = 2, ROUNDS = 4;

    bool settle(size_t v) {
        const Grid line = centred_.along(v);
        size_t surplus = FIRST_SURPLUS;
        for (size_t round = 0; round < ROUNDS; round++) {
            std::vector<Seed> seeds;
            for (const Group &group : groups)
                seeds.push_back(group.seed);
            if (has_pth_power()) seeds.push_back({pth_power_, 1});
            const Grid f = around_one(k_, line, line.columns + surplus);
            const auto lifted = Lifter(k_, f, seeds).run();
            if (!lifted) return false;
            const Classes classes = solve(f, *lifted, line.columns);
            if (!join(classes)) return false;
            if (is_irreducible() || measure(v, f, *lifted, classes)) return true;
            surplus = 2 * surplus + line.columns / 2;
        }
        return false;
    }

    // Takes the equations at one value of Y after another, until one brings nothing new.
    Classes solve(const Grid &f, const std::vector<Grid> &lifted, size_t first_order) const {
        Equations equations(k_, groups.size());
        for (size_t before = 0; equations.freedom() > 1 && equations.freedom() != before;) {
            const Dense weights = powers(k_, k_.random_unit(), f.rows - 1);
            Dense slopes(f.rows);
            for (size_t y = 1; y < f.rows; y++)
                slopes[y] = k_.multiply(weights[y - 1], k_.from_residue(y));
            const Dense whole = f.weighted(k_, weights);
            if (!whole[0]) continue;
            std::vector<Dense> ratios;
            for (size_t i = 0; i < groups.size(); i++)
                ratios.push_back(series_quotient(k_, lifted[i].weighted(k_, slopes),
                                                 lifted[i].weighted(k_, weights)));
            before = equations.freedom();
            for (size_t n = first_order; n < f.columns; n++) {
                Dense row;
                for (const Dense &ratio : ratios)
                    row.push_back(convolution(k_, whole, ratio, n));
                equations.add(std::move(row));
            }
        }
        return equations.classes();
    }

    bool join(const Classes &classes) {
        std::vector<Group> joined;
        for (const auto &members : classes) {
            Group &sum = joined.emplace_back(groups[members[0]]);
            for (const size_t i : std::span(members).subspan(1)) {
                if (groups[i].seed.multiplicity != sum.seed.multiplicity) return false;
                sum.seed.poly = times(k_, sum.seed.poly, groups[i].seed.poly);
                sum.degrees += groups[i].degrees;
                sum.lead_degrees += groups[i].lead_degrees;
                if (!centred_.layout.divides(sum.degrees, centred_.degrees)) return false;
            }
        }
        groups = std::move(joined);
        return true;
    }

    // Notes each group's degrees in v. False if one of them is no polynomial yet.
    bool measure(size_t v, const Grid &f, const std::vector<Grid> &lifted, const Classes &classes) {
        const Layout &layout = centred_.layout;
        const Dense lead = trimmed(f.lead()), weights = powers(k_, k_.random_unit(), f.rows - 1);
        for (size_t at = 0; at < classes.size(); at++) {
            Dense cleared = lead;
            for (const size_t i : classes[at])
                cleared = times(k_, cleared, lifted[i].weighted(k_, weights), f.columns);
            trim(cleared);
            if (cleared.size() < lead.size() || degree(cleared) > centred_.degree_in(v))
                return false;
            const size_t of_lead = degree(least_denominator(k_, lead, cleared));
            const size_t of_all = degree(cleared) - degree(lead) + of_lead;
            Group &group = groups[at];
            group.degrees = layout.without(group.degrees, v) + layout.power(v, of_all);
            group.lead_degrees = layout.without(group.lead_degrees, v) + layout.power(v, of_lead);
        }
        lead_degrees += layout.power(v, degree(lead));
        return true;
    }

    const Centred<K> &centred_;
    const K &k_;
    Dense pth_power_;
};

}  // namespace small
