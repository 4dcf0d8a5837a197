// Power series over a finite field. The first axis of an array is the order.
#include "field.hpp"

namespace {

template <class K> void negate_odd_orders(const K &k, Word *series, size_t orders, size_t row) {
    for (size_t order = 1; order < orders; order += 2)
        for (size_t i = order * row; i < (order + 1) * row; i += k.width())
            k.negate(series + i, series + i);
}

// The first `precision` orders of f(t + 1), or of f(t - 1), by additions alone.
nb::object shift(const Field &field, const WordArray &f, size_t precision, bool backwards) {
    require(field.count(f) && f.ndim() > 1 && precision, "expected a polynomial and a precision");
    const size_t length = f.shape(0), row = f.size() / length;
    Words shifted = field.run([&](const auto &k, Unlocked &run) {
        // Horner's rule in place: each step takes in one more order and multiplies by 1 + t.
        Words rows(f.data(), f.data() + f.size());
        if (backwards) negate_odd_orders(k, rows.data(), length, row);
        for (size_t start = length - 1; start--;) {
            const size_t count = std::min(precision, length - 1 - start) * row;
            Word *a = rows.data() + start * row;
            if constexpr (std::decay_t<decltype(k)>::is_word_prime)
                add_following(k, a, row, count);
            else
                for (size_t i = 0; i < count; i += k.width())
                    k.add(a + i, a + i, a + i + row);
            run.poll(count);
        }
        rows.resize(precision * row);
        if (backwards) negate_odd_orders(k, rows.data(), precision, row);
        return rows;
    });
    Shape shape = shape_of(f);
    shape[0] = precision;
    return to_numpy(std::move(shifted), shape);
}

// Solves F = G H one order at a time, then F' = G' H + G H' for each further image F'. Polynomials
// in Y are held by their values at nodes, so that a product of series costs one dot product a node.
// The tables are explained where they are made, in _engine/curves/lagrange.py.
template <class K> class Hensel {
  public:
    Hensel(const K &k, size_t orders, const WordArray &powers, const WordArray &solver,
           const WordArray &factor, const WordArray &inverses)
        : k_(k), w_(k.width()), orders_(orders), nodes_(powers.shape(0)), degree_(solver.shape(0)),
          powers_(powers.data()), solver_(solver.data()), factor_(factor.data()),
          inverses_(inverses.data()), error_(k.zeros(nodes_)), term_(k.zeros(1)),
          g_(k.zeros(nodes_ * orders)), h_(g_), g_reversed_(g_), h_reversed_(g_) {}

    // Order 0 of the first image: G is the given factor.
    void start(Word *g, const Word *f) {
        std::copy_n(factor_, (degree_ + 1) * w_, g);
        for (size_t node = 0; node < nodes_; node++) {
            k_.dot(at(g_, node, 0), powers_ + node * nodes_ * w_, g, degree_ + 1);
            k_.dot(at(h_, node, 0), powers_ + node * nodes_ * w_, f, nodes_);
            k_.multiply(at(h_, node, 0), at(h_, node, 0), inverses_ + node * w_);
        }
        keep(0);
    }

    // Finds `g`, an order of G or G', from that order of the image and of its leading coefficient.
    void step(Word *g, const Word *f, const Word *lead, size_t order, bool derived) {
        for (size_t node = 0; node < nodes_; node++) {
            Word *error = &error_[node * w_];
            k_.dot(error, powers_ + node * nodes_ * w_, f, nodes_);
            if (derived) {
                subtract_dot(error, at(g_, node, 0), reversed(h_reversed_, node, order), order);
                subtract_dot(error, at(h_, node, 0), reversed(g_reversed_, node, order), order);
            } else {
                subtract_dot(error, at(g_, node, 1), reversed(h_reversed_, node, order - 1),
                             order - 1);
            }
        }
        for (size_t i = 0; i < degree_; i++) {
            k_.dot(g + i * w_, solver_ + i * nodes_ * w_, error_.data(), nodes_);
            k_.multiply(term_.data(), lead, factor_ + i * w_);
            k_.add(g + i * w_, g + i * w_, term_.data());
        }
        k_.copy(g + degree_ * w_, lead);
        for (size_t node = 0; node < nodes_; node++) {
            Word *g_value = at(g_, node, order), *h_value = at(h_, node, order);
            k_.dot(g_value, powers_ + node * nodes_ * w_, g, degree_ + 1);
            k_.multiply(h_value, g_value, reversed(h_reversed_, node, 0));
            k_.subtract(h_value, &error_[node * w_], h_value);
            k_.multiply(h_value, h_value, inverses_ + node * w_);
        }
        if (!derived) keep(order);
    }

  private:
    Word *at(Words &values, size_t node, size_t order) {
        return &values[(node * orders_ + order) * w_];
    }
    Word *reversed(Words &values, size_t node, size_t order) {
        return at(values, node, orders_ - 1 - order);
    }

    void subtract_dot(Word *from, const Word *a, const Word *b, size_t n) {
        k_.dot(term_.data(), a, b, n);
        k_.subtract(from, from, term_.data());
    }

    void keep(size_t order) {
        for (size_t node = 0; node < nodes_; node++) {
            k_.copy(reversed(g_reversed_, node, order), at(g_, node, order));
            k_.copy(reversed(h_reversed_, node, order), at(h_, node, order));
        }
    }

    const K &k_;
    const size_t w_, orders_, nodes_, degree_;
    const Word *powers_, *solver_, *factor_, *inverses_;
    Words error_, term_;
    Words g_, h_;                    // the series being solved for
    Words g_reversed_, h_reversed_;  // G and H, backwards, as a convolution reads them
};

nb::object lift(const Field &field, const WordArray &images, const WordArray &leads,
                const WordArray &powers, const WordArray &solver, const WordArray &factor,
                const WordArray &inverses) {
    require(field.count(images, 3), "no images");
    const size_t orders = images.shape(0), count = images.shape(1), nodes = images.shape(2);
    const size_t rows = field.count(factor, 1);
    require(rows > 1 && rows <= nodes && field.count(leads, 2) == orders * count &&
                field.count(powers, 2) == nodes * nodes && powers.shape(0) == nodes &&
                field.count(solver, 2) == (rows - 1) * nodes && solver.shape(0) == rows - 1 &&
                field.count(inverses, 1) == nodes,
            "the tables do not match the images");
    Words lifted = field.run([&](const auto &k, Unlocked &run) {
        const size_t w = k.width();
        Words out = k.zeros(orders * count * rows);
        Hensel hensel(k, orders, powers, solver, factor, inverses);
        hensel.start(out.data(), images.data());
        for (size_t image = 0; image < count; image++)
            for (size_t order = image == 0; order < orders; order++) {
                const size_t i = (order * count + image) * w;
                hensel.step(&out[i * rows], images.data() + i * nodes, leads.data() + i, order,
                            image);
                run.poll(nodes * (nodes + order) * k.cost());
            }
        return out;
    });
    return to_numpy(std::move(lifted), {orders, count, rows, field.width()});
}

}  // namespace

void bind_series(nb::class_<Field> &field) { field.def("shift", shift).def("lift", lift); }
