// Growing groups of seeds into factors, one variable at a time. All of it is guesswork.
//
// A factor that is known in the earlier variables gives seeds at any values of those. Lifting them
// in the next variable, at the powers of one point, gives a Vandermonde system for each new
// coefficient. That assumes with Zippel that no term vanished at the base point.
#pragma once

#include "grouping.hpp"

namespace small {

// Finds the c_i from the values sum(c_i * node_i^n) for n = 1, 2, ...
template <class K> class Vandermonde {
  public:
    Vandermonde(const K &k, const Dense &nodes) : k_(k), master_{k.one()} {
        for (const Word node : nodes)
            master_ = times(k, master_, Dense{k.negate(node), k.one()});
        for (const Word node : nodes) {
            Dense others = over(k, master_, {k.negate(node), k.one()});
            const Word value = dot(k, others, powers(k, node, nodes.size()).data() + 1);
            if (!value) return;
            inverse_.push_back(scaled(k, std::move(others), k.invert(value)));
        }
    }

    bool is_singular() const { return inverse_.size() != degree(master_); }
    // Takes one value more than there are nodes.
    bool fits(const Word *values) const { return !dot(k_, master_, values); }
    Word coefficient(size_t i, const Word *values) const { return dot(k_, inverse_[i], values); }

  private:
    const K &k_;
    Dense master_;
    std::vector<Dense> inverse_;
};

// A factor in the variables so far, with the later ones at 1.
struct Growing {
    Group group;
    std::vector<Poly> rows;  // the coefficient of each power of the pivot, in any order
};

// Brings in one variable.
template <class K> class Stage {
  public:
    Stage(const Centred<K> &centred, size_t variable, Monomial lead_degrees)
        : centred_(centred), k_(centred.k), layout_(centred.layout), variable_(variable),
          lead_degree_(layout_.exponent(lead_degrees, variable)), point_(k_, layout_) {
        for (const size_t v : centred.others)
            if (v < variable) point_.set(v, k_.random_unit(), centred.degree_in(v));
    }

    // False, with the factors unchanged, if a point was unlucky.
    bool run(std::vector<Growing> &factors) {
        for (Growing &factor : factors)
            if (layout_.exponent(factor.group.degrees, variable_) && !enlist(factor)) return false;
        if (tracks_.empty()) return true;
        // One more image is the check, which the first variable can do without.
        const bool is_checked = variable_ != centred_.others[0];
        images_ += is_checked;
        gather_terms();
        for (Track &track : tracks_) {
            k_.work.spend(track.nodes.size() * (track.degree + 1) * images_ * images_ / 2);
            track.values.assign(track.nodes.size(), Grid(track.degree + 1, images_));
        }
        for (size_t n = 0; n < images_; n++) {
            const size_t before = k_.work.left();
            if (!add_image(n)) return false;
            k_.work.expect((before - k_.work.left()) * (images_ - 1 - n));
        }
        if (is_checked && !std::ranges::all_of(tracks_, fits)) return false;
        for (Track &track : tracks_)
            read_terms(track);
        return true;
    }

  private:
    // A factor that has the variable. Each vector has an entry for each power of the pivot.
    struct Track {
        Growing *factor;
        size_t degree, lead_degree;
        std::vector<Dense> nodes = {}, terms = {};  // monomials at the point; terms at its power
        std::vector<Vandermonde<K>> systems = {};
        std::vector<Grid> values = {};  // by power of the variable, then by image
    };

    // A term of f, with the later variables at 1.
    struct Moving {
        size_t cell;
        Word value, node;
    };

    bool enlist(Growing &factor) {
        Track track{&factor, layout_.exponent(factor.group.degrees, variable_),
                    layout_.exponent(factor.group.lead_degrees, variable_)};
        if (track.lead_degree > lead_degree_) return false;
        precision_ = std::max(precision_, lead_degree_ - track.lead_degree + track.degree + 1);
        for (const Poly &row : factor.rows) {
            images_ = std::max(images_, row.size());
            k_.work.expect(images_ * images_ * factor.rows.size() * track.degree / 2);
            Dense &nodes = track.nodes.emplace_back(), &terms = track.terms.emplace_back();
            for (const auto &[monomial, coefficient] : row) {
                nodes.push_back(point_.value(monomial, k_.one()));
                terms.push_back(coefficient);
            }
            if (track.systems.emplace_back(k_, nodes).is_singular()) return false;
        }
        tracks_.push_back(std::move(track));
        return true;
    }

    // Among the terms with one power of the pivot, those that now coincide are neighbours.
    void gather_terms() {
        k_.work.spend(3 * centred_.f.size());
        const size_t columns = centred_.degree_in(variable_) + 1;
        std::vector<std::pair<Monomial, size_t>> latest(centred_.degree_in(centred_.pivot) + 1,
                                                        {~Monomial(0), 0});
        for (const auto &[monomial, coefficient] : centred_.f) {
            const size_t y = layout_.exponent(monomial, centred_.pivot);
            const Monomial kept = layout_.up_to(monomial, variable_);
            if (latest[y].first != kept) {
                latest[y] = {kept, moving_.size()};
                const size_t cell = y * columns + layout_.exponent(monomial, variable_);
                moving_.push_back({cell, 0, point_.value(monomial, k_.one())});
            }
            Word &value = moving_[latest[y].second].value;
            value = k_.add(value, coefficient);
        }
    }

    Grid next_image() {
        k_.work.spend(2 * moving_.size());
        Grid sums = centred_.grid(variable_);
        Word *cells = sums[0];
        for (auto &[cell, value, node] : moving_) {
            value = k_.multiply(value, node);
            cells[cell] = k_.add(cells[cell], value);
        }
        return around_one(k_, std::move(sums), precision_);
    }

    Dense next_seed(Track &track) const {
        Dense sums(track.terms.size());
        for (size_t y = 0; y < sums.size(); y++) {
            for (size_t i = 0; i < track.terms[y].size(); i++) {
                track.terms[y][i] = k_.multiply(track.terms[y][i], track.nodes[y][i]);
                sums[y] = k_.add(sums[y], track.terms[y][i]);
            }
        }
        return sums;
    }

    bool add_image(size_t n) {
        const Grid f = next_image();
        const Dense lead = trimmed(f.lead());
        if (lead.size() != lead_degree_ + 1 || !lead[0]) return false;
        std::vector<Seed> seeds;
        Dense scales, rest = monic(k_, f.column(0)), quotient;
        for (Track &track : tracks_) {
            Dense seed = next_seed(track);
            if (!scales.emplace_back(seed.back())) return false;
            seeds.push_back({monic(k_, std::move(seed)), track.factor->group.seed.multiplicity});
            for (int copy = 0; copy < seeds.back().multiplicity; copy++) {
                divide_into(k_, rest, seeds.back().poly, quotient);
                if (!rest.empty()) return false;
                rest.swap(quotient);
            }
        }
        if (degree(rest)) seeds.push_back({rest, 1});
        const auto lifted = Lifter(k_, f, seeds).run();
        for (size_t i = 0; lifted && i < tracks_.size(); i++)
            if (!record(tracks_[i], n, (*lifted)[i], lead, scales[i])) return false;
        return lifted.has_value();
    }

    // Clears the denominators of a lifted seed. What is known at t = 0 fixes the constant, so the
    // leading coefficient of f never has to be shared out.
    bool record(Track &track, size_t n, const Grid &lifted, const Dense &lead, Word scale) const {
        Dense own = track.lead_degree ? lead : Dense{k_.one()}, row;
        if (track.lead_degree && track.lead_degree < lead_degree_) {
            const Dense series = lifted.weighted(k_, powers(k_, k_.random_unit(), lifted.rows - 1));
            own = least_denominator(k_, lead, trimmed(times(k_, lead, series, precision_)));
            if (degree(own) != track.lead_degree) return false;
        }
        own = scaled(k_, own, k_.multiply(scale, k_.invert(own[0])));
        for (size_t y = 0; y < lifted.rows; y++) {
            if (track.nodes[y].empty()) continue;
            multiply_into(k_, own, lifted.row(y), track.degree + 1, row);
            around_zero(k_, row);
            track.values[y].set_column(n, row);
        }
        return true;
    }

    static bool fits(const Track &track) {
        for (size_t y = 0; y < track.values.size(); y++)
            for (size_t e = 0; e <= track.degree; e++)
                if (!track.systems[y].fits(track.values[y][e])) return false;
        return true;
    }

    void read_terms(Track &track) const {
        for (size_t y = 0; y < track.values.size(); y++) {
            Poly &row = track.factor->rows[y], grown;
            for (size_t i = 0; i < row.size(); i++)
                for (size_t e = 0; e <= track.degree; e++)
                    if (const Word c = track.systems[y].coefficient(i, track.values[y][e]))
                        grown.push_back({row[i].monomial + layout_.power(variable_, e), c});
            row = std::move(grown);
        }
    }

    const Centred<K> &centred_;
    const K &k_;
    const Layout &layout_;
    size_t variable_, lead_degree_;
    Point<K> point_;  // in the earlier variables
    size_t images_ = 0, precision_ = 0;
    std::vector<Track> tracks_;
    std::vector<Moving> moving_;
};

// A guess at the factor of each group, in the rescaled variables.
template <class K>
std::optional<std::vector<Poly>> grow(const Centred<K> &centred, const std::vector<Group> &groups,
                                      Monomial lead_degrees) {
    // After so many failures it is the base point that is unlucky.
    constexpr int TRIES = 3;
    std::vector<Growing> factors;
    for (const Group &group : groups) {
        Growing &factor = factors.emplace_back(Growing{group, {}});
        for (const Word c : group.seed.poly)
            factor.rows.push_back(c ? Poly{{0, c}} : Poly{});
    }
    for (const size_t v : centred.others)
        for (int tries = 1; !Stage(centred, v, lead_degrees).run(factors); tries++)
            if (tries == TRIES) return {};
    std::vector<Poly> guesses;
    for (const Growing &factor : factors) {
        Poly &g = guesses.emplace_back();
        for (size_t y = 0; y < factor.rows.size(); y++)
            for (const auto &[monomial, coefficient] : factor.rows[y])
                g.push_back({monomial + centred.layout.power(centred.pivot, y), coefficient});
        combine_in(centred.k, g);
    }
    return guesses;
}

}  // namespace small
