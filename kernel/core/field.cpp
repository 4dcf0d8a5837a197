// Arithmetic on whole arrays of finite field elements.
#include "field.hpp"

#include "buffer.hpp"

namespace {

// Tables of this size fit the second-level cache and take a few milliseconds to fill.
constexpr Word largest_tabulated_order = 1 << 18;
// An element costs less than a term of a pass, so a thread needs more of them to pay.
constexpr size_t start_in_elements = 1 << 14;

template <class Prime> Words read_modulus(const Prime &prime, const WordArray &definition) {
    const size_t degree = definition.shape(0) - 2, limbs = definition.shape(1);
    Words modulus(degree * prime.width());
    for (size_t i = 0; i < degree; i++)
        prime.read(&modulus[i * prime.width()], definition.data() + (i + 1) * limbs, 1, limbs);
    return modulus;
}

nb::object encode(const Field &field, const WordArray &integers) {
    field.require_integers(integers);
    const size_t n = integers.shape(0), count = integers.shape(1), limbs = integers.shape(2);
    Words elements = field.run([&](const auto &k, Unlocked &run) {
        Words out = k.zeros(n);
        for (size_t i = 0; i < n; i++) {
            run.poll(limbs * k.cost());
            k.read(&out[i * k.width()], integers.data() + i * count * limbs, count, limbs);
        }
        return out;
    });
    return to_numpy(std::move(elements), {n, field.width()});
}

nb::object decode(const Field &field, const WordArray &elements) {
    const size_t n = field.count(elements), size = field.degree * field.limbs;
    Words integers = field.run([&](const auto &k, Unlocked &) {
        Words out(n * size);
        for (size_t i = 0; i < n; i++)
            k.write(&out[i * size], elements.data() + i * k.width(), field.limbs);
        return out;
    });
    return to_numpy(std::move(integers), {n, field.degree, field.limbs});
}

// Applies an operation to each element of `a`, with those of `b` repeating in turn.
template <class Operation>
nb::object elementwise(const Field &field, const WordArray &a, const WordArray &b, Operation op) {
    const size_t n = field.count(a), period = field.count(b);
    require(n == 0 || (period && n % period == 0), "the second array does not tile the first");
    const Shards shards(n, start_in_elements);
    Buffer<Word> results(n * field.width());
    field.run([&](const auto &shared, Unlocked &run) {
        shards.each(run, [&](size_t, size_t first, size_t end, Unlocked &own_run) {
            const auto k = shared;
            for (size_t i = first, j = first ? first % period : 0; i < end; i++) {
                own_run.poll(k.cost());
                op(k, &results[i * k.width()], a.data() + i * k.width(), b.data() + j * k.width());
                j = j + 1 < period ? j + 1 : 0;
            }
        });
    });
    return std::move(results).to_numpy(shape_of(a));
}

nb::object invert(const Field &field, const WordArray &a) {
    const size_t n = field.count(a);
    Words inverses = field.run([&](const auto &k, Unlocked &run) {
        return k.inverses(a.data(), n, field.inverting_power, run);
    });
    return to_numpy(std::move(inverses), shape_of(a));
}

nb::object powers(const Field &field, const WordArray &bases, size_t count) {
    const size_t n = field.count(bases);
    require(count > 0, "no powers asked for");
    Words table = field.run([&](const auto &k, Unlocked &run) {
        const size_t w = k.width();
        Words out = k.zeros(n * count);
        for (size_t i = 0; i < n; i++) {
            Word *power = &out[i * count * w];
            *power = 1;
            for (size_t j = 1; j < count; j++, power += w) {
                run.poll(k.cost());
                k.multiply(power + w, power, bases.data() + i * w);
            }
        }
        return out;
    });
    return to_numpy(std::move(table), {n, count, field.width()});
}

nb::object dots(const Field &field, const WordArray &a, const WordArray &b) {
    field.count(a, 2);
    field.count(b, 2);
    require(a.shape(1) == b.shape(1), "rows of different lengths");
    const size_t rows = a.shape(0), columns = b.shape(0), n = a.shape(1);
    Words products = field.run([&](const auto &k, Unlocked &run) {
        const size_t w = k.width();
        Words out = k.zeros(rows * columns);
        for (size_t i = 0; i < rows; i++)
            for (size_t j = 0; j < columns; j++) {
                run.poll(n * k.cost());
                k.dot(&out[(i * columns + j) * w], a.data() + i * n * w, b.data() + j * n * w, n);
            }
        return out;
    });
    return to_numpy(std::move(products), {rows, columns, field.width()});
}

nb::object scatter(const Field &field, const IndexArray &cells, const WordArray &values,
                   size_t size) {
    field.count(values);
    require(values.ndim() > 1 && values.shape(0) == cells.size(),
            "one cell for each row is needed");
    Shape shape = shape_of(values);
    size_t row = 1;
    for (size_t axis = 1; axis < shape.size(); axis++)
        row *= shape[axis];
    Words sums = field.run([&](const auto &k, Unlocked &run) {
        Words table(size * row);
        for (size_t i = 0; i < cells.size(); i++) {
            run.poll(row);
            require(size_t(cells.data()[i]) < size, "a cell is out of range");
            Word *const sum = table.data() + cells.data()[i] * row;
            const Word *const value = values.data() + i * row;
            for (size_t j = 0; j < row; j += k.width())
                k.add(sum + j, sum + j, value + j);
        }
        return table;
    });
    shape[0] = size;
    return to_numpy(std::move(sums), shape);
}

}  // namespace

Field::Ring Field::choose_ring(const WordArray &definition) {
    require(definition.ndim() == 2 && definition.shape(0) >= 3, "expected a prime and a modulus");
    const size_t degree = definition.shape(0) - 2;
    Words p(definition.data(), definition.data() + definition.shape(1));
    const size_t bits = signed_bits(p.data(), p.size());
    require(bits > 1, "expected a prime");
    if (bits > 63) {
        p.resize((bits + 63) / 64);
        if (degree == 1 && p.size() == 2) return TwoWordPrime(p.data());
        const BigPrime prime(p);
        return degree == 1 ? Ring(prime) : Extension(prime, read_modulus(prime, definition));
    }
    const WordPrime prime(p[0]);
    if (degree == 1) return prime;
    const Words modulus = read_modulus(prime, definition);
    DoubleWord order = 1;
    for (size_t i = 0; i < degree && order <= largest_tabulated_order; i++)
        order *= prime.p;
    const bool binary = prime.p == 2 && degree < 64;
    if (binary && can_multiply_without_carries()) return BinaryField(modulus, true);
    if (order <= largest_tabulated_order)
        if (auto small = SmallField::tabulate(prime, modulus, Word(order))) return *small;
    if (binary) return BinaryField(modulus, false);
    return Extension(prime, modulus);
}

Field::Field(const WordArray &definition, const WordArray &order_less_two)
    : inverting_power(order_less_two.data(), order_less_two.data() + order_less_two.size()),
      ring_(choose_ring(definition)) {
    degree = definition.shape(0) - 2;
    limbs = signed_bits(definition.data(), definition.shape(1)) / 64 + 1;
}

void bind_field(nb::class_<Field> &field) {
    using Operand = const WordArray &;
    field.def(nb::init<Operand, Operand>())
        .def_prop_ro("width", &Field::width)
        .def("encode", encode)
        .def("decode", decode)
        .def("invert", invert)
        .def("powers", powers)
        .def("dots", dots)
        .def("scatter", scatter)
        .def("add",
             [](const Field &f, Operand a, Operand b) {
                 return elementwise(f, a, b, [](const auto &k, auto... x) { k.add(x...); });
             })
        .def("subtract",
             [](const Field &f, Operand a, Operand b) {
                 return elementwise(f, a, b, [](const auto &k, auto... x) { k.subtract(x...); });
             })
        .def("multiply", [](const Field &f, Operand a, Operand b) {
            return elementwise(f, a, b, [](const auto &k, auto... x) { k.multiply(x...); });
        });
}
