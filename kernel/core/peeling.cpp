// Recovering a sparse polynomial from its marked images on several curves.
//
// A cell that holds one term gives that term. Subtracting it from every image leaves further cells
// with one term, and so on, as in decoding an invertible Bloom filter. A misread term is subtracted
// like any other, so the same process later finds its negative.
#include <nanobind/stl/pair.h>
#include <nanobind/stl/vector.h>

#include <unordered_map>
#include <unordered_set>

#include "buffer.hpp"
#include "field.hpp"

namespace {

constexpr Word no_key = ~Word(0);

// Equal for equal runs, and hardly ever otherwise. A false match only misreads a term.
template <class T> Word fingerprint(const T *values, size_t count) {
    Word print = 0;
    for (size_t i = 0; i < count; i++)
        print = (print ^ print >> 29) * 0x9e3779b97f4a7c15 + values[i];
    return print;
}

class Logarithms {
  public:
    explicit Logarithms(const WordArray &powers) {
        require(powers.ndim() == 2, "expected a row of elements");
        const size_t width = powers.shape(1);
        exponents_.reserve(powers.shape(0));
        for (size_t i = 0; i < powers.shape(0); i++)
            exponents_.emplace(fingerprint(powers.data() + i * width, width), i);
    }

    size_t size() const { return exponents_.size(); }
    Word of(const Word *element, size_t width) const {
        const auto found = exponents_.find(fingerprint(element, width));
        return found == exponents_.end() ? no_key : found->second;
    }

  private:
    std::unordered_map<Word, Word> exponents_;
};

// The terms found so far, and what they leave of each image, as one table of cells.
class Peeling {
  public:
    // Each group has the radix of each variable in its key, and 1 for the others.
    Peeling(const Field &field, const std::vector<Words> &groups, const Logarithms *logarithms,
            size_t pivot, size_t rows)
        : field_(field), logarithms_(logarithms), pivot_(pivot), rows_(rows),
          variables_(groups.at(0).size()), cell_words_((groups.size() + 1) * field.width()) {
        require(pivot < variables_ && rows, "expected a pivot and its rows");
        for (const Words &radices : groups) {
            require(radices.size() == variables_, "groups of different lengths");
            Group &group = groups_.emplace_back();
            for (size_t i = 0; i < variables_; i++) {
                require(radices[i] && radices[i] <= UINT32_MAX, "a radix is out of range");
                if (radices[i] > 1) group.digits.push_back({i, radices[i]});
                group.size *= radices[i];
            }
        }
    }

    // Takes in a curve, and returns how many of its cells hold unknown terms, before and after.
    std::pair<size_t, size_t> add(const std::vector<std::int64_t> &weights, const WordArray &image,
                                  std::int64_t lowest) {
        require(field_.count(image, 3) && image.shape(1) == rows_ &&
                    image.shape(2) == groups_.size() + 1 && weights.size() == variables_,
                "the image does not match the marks");
        const size_t start = states_.size();
        curves_.push_back({weights, start, lowest, std::int64_t(image.shape(0))});
        cells_.append(image.data(), image.size());
        states_.resize(start + image.shape(0) * rows_, resting);
        return field_.run([&](const auto &k, Unlocked &run) {
            for (size_t term = 0; term < terms_; term++) {
                run.poll(variables_ + cell_words_);
                subtract(k, locate(curves_.back(), &exponents_[term * variables_]).first, term);
            }
            std::vector<size_t> round = occupied_from(start);
            const size_t before = round.size();
            for (; !round.empty(); round = std::exchange(changed_, {}))
                peel(k, round, run);
            return std::pair(before, occupied_from(start).size());
        });
    }

    bool finished() const { return is_zero(cells_.data(), cells_.size()); }

    nb::tuple terms() const {
        const size_t w = field_.width();
        Words values(terms_ * w);
        for (size_t term = 0; term < terms_; term++)
            std::copy_n(&values_[term * cell_words_], w, &values[term * w]);
        std::vector<std::uint32_t> exponents(exponents_.data(),
                                             exponents_.data() + exponents_.size());
        return nb::make_tuple(to_numpy(std::move(exponents), {terms_, variables_}),
                              to_numpy(std::move(values), {terms_, w}));
    }

  private:
    struct Group {
        std::vector<std::pair<size_t, Word>> digits;  // variables and radices, from the lowest
        Word size = 1;
    };
    struct Curve {
        std::vector<std::int64_t> weights;
        size_t start;
        std::int64_t lowest, length;
    };
    // Reading a cell only once keeps a misread term and its negative from taking turns for ever.
    enum State : std::uint8_t { resting, changed, spent };

    Word *cell(size_t i) { return &cells_[i * cell_words_]; }

    std::vector<size_t> occupied_from(size_t start) {
        std::vector<size_t> found;
        for (size_t i = start; i < states_.size(); i++)
            if (!is_zero(cell(i), cell_words_)) found.push_back(i);
        return found;
    }

    // A term's cell on a curve, and whether its power of t had to wrap around.
    std::pair<size_t, bool> locate(const Curve &curve, const std::uint32_t *exponents) const {
        std::int64_t power = -curve.lowest;
        for (size_t i = 0; i < variables_; i++)
            power += curve.weights[i] * exponents[i];
        const bool wraps = power < 0 || power >= curve.length;
        if (wraps) power = (power % curve.length + curve.length) % curve.length;
        return {curve.start + power * rows_ + exponents[pivot_], wraps};
    }

    template <class K> void subtract(const K &k, size_t place, size_t term) {
        for (size_t i = 0; i < cell_words_; i += k.width())
            k.subtract(cell(place) + i, cell(place) + i, &values_[term * cell_words_ + i]);
    }

    // Removes the terms that are alone in these cells, and lists the cells worth another look.
    template <class K> void peel(const K &k, std::vector<size_t> &round, Unlocked &run) {
        const size_t w = k.width();
        for (const size_t place : round)
            states_[place] = resting;
        std::erase_if(round, [&](size_t place) { return is_zero(cell(place), w); });
        Words values = k.zeros(round.size()), mark = k.zeros(1), keys(groups_.size());
        Words integers(field_.degree * field_.limbs);
        for (size_t i = 0; i < round.size(); i++)
            k.copy(&values[i * w], cell(round[i]));
        const Words inverses = k.inverses(values.data(), round.size(), field_.inverting_power, run);
        const auto read_keys = [&](size_t i) {
            for (size_t j = 0; j < keys.size(); j++) {
                k.multiply(mark.data(), cell(round[i]) + (j + 1) * w, &inverses[i * w]);
                if (logarithms_) {
                    keys[j] = logarithms_->of(mark.data(), w);
                } else {
                    k.write(integers.data(), mark.data(), field_.limbs);
                    keys[j] =
                        is_zero(integers.data() + 1, integers.size() - 1) ? integers[0] : no_key;
                }
                if (keys[j] >= groups_[j].size) return false;
            }
            return true;
        };
        for (size_t i = 0; i < round.size(); i++) {
            run.poll(curves_.size() * (variables_ + cell_words_) + keys.size() * k.cost());
            if (states_[round[i]] != resting || !read_keys(i) || !record(round[i], keys)) continue;
            for (const size_t place : places_) {
                subtract(k, place, terms_ - 1);
                if (states_[place] != resting) continue;
                states_[place] = changed;
                changed_.push_back(place);
            }
        }
    }

    // Adds the term that a cell spells, with its cells in places_, if it could be there.
    bool record(size_t place, const Words &keys) {
        std::uint32_t *const exponents = exponents_.extend(variables_);
        std::fill_n(exponents, variables_, 0);
        for (size_t j = 0; j < keys.size(); j++) {
            Word key = keys[j];
            for (const auto &[variable, radix] : groups_[j].digits) {
                // Dividing half words is several times quicker.
                const Word rest =
                    key >> 32 ? key / radix : std::uint32_t(key) / std::uint32_t(radix);
                exponents[variable] = key - rest * radix;
                key = rest;
            }
        }
        exponents[pivot_] = place % rows_;
        bool is_there = false, wraps = false;
        places_.clear();
        for (const Curve &curve : curves_) {
            const auto [there, wrapped] = locate(curve, exponents);
            places_.push_back(there);
            is_there |= there == place;
            wraps |= wrapped;
        }
        // Only the negative of a misread term can lie beyond the ends of a later image.
        if (!is_there || (wraps && !was_found(exponents))) {
            exponents_.resize(terms_ * variables_);
            return false;
        }
        values_.append(cell(place), cell_words_);
        states_[place] = spent;
        terms_++;
        return true;
    }

    bool was_found(const std::uint32_t *exponents) {
        for (; printed_ < terms_; printed_++)
            prints_.insert(fingerprint(&exponents_[printed_ * variables_], variables_));
        return prints_.contains(fingerprint(exponents, variables_));
    }

    const Field &field_;
    const Logarithms *logarithms_;  // null where the mark is the key itself
    const size_t pivot_, rows_, variables_, cell_words_;
    std::vector<Group> groups_;
    std::vector<Curve> curves_;
    Buffer<Word> cells_, values_;
    std::vector<State> states_;
    Buffer<std::uint32_t> exponents_;
    size_t terms_ = 0, printed_ = 0;
    std::vector<size_t> places_, changed_;
    std::unordered_set<Word> prints_;
};

}  // namespace

void bind_peeling(nb::module_ &module) {
    nb::class_<Logarithms>(module, "Logarithms")
        .def(nb::init<const WordArray &>())
        .def("__len__", &Logarithms::size);
    nb::class_<Peeling>(module, "Peeling")
        .def(nb::init<const Field &, const std::vector<Words> &, const Logarithms *, size_t,
                      size_t>(),
             nb::arg(), nb::arg(), nb::arg().none(), nb::arg(), nb::arg(), nb::keep_alive<1, 2>(),
             nb::keep_alive<1, 4>())
        .def("add", &Peeling::add)
        .def_prop_ro("finished", &Peeling::finished)
        .def("terms", &Peeling::terms);
}
