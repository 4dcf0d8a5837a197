// The Python face of the reader and printer; _kernel/text.pyi documents it.
#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/vector.h>

#include "core/interpreter.hpp"
#include "printer.hpp"
#include "splitter.hpp"
#include "table.hpp"

namespace nb = nanobind;
using namespace text;

namespace {

using Exponents = nb::ndarray<nb::ndim<2>, nb::c_contig, nb::device::cpu>;
using ConstExponents = nb::ndarray<nb::ro, nb::ndim<2>, nb::c_contig, nb::device::cpu>;
using Limbs = nb::ndarray<Limb, nb::ndim<3>, nb::c_contig, nb::device::cpu>;
using ConstLimbs = nb::ndarray<const Limb, nb::ndim<3>, nb::c_contig, nb::device::cpu>;

// Python ends the buffer of a bytes object with the NUL that the lexer needs.
std::string_view view(const nb::bytes &data) { return {data.c_str(), data.size()}; }

// Running Python code also lets signal handlers and other threads run.
void checkpoint() { call_control("checkpoint"); }

void require(bool condition) {
    if (!condition) throw nb::value_error("the arguments do not fit together");
}

template <class Array, class Use> auto with_exponent_type(const Array &array, Use use) {
    require(array.dtype().code == static_cast<std::uint8_t>(nb::dlpack::dtype_code::UInt));
    switch (array.itemsize()) {
    case 1:
        return use(std::uint8_t{});
    case 2:
        return use(std::uint16_t{});
    case 4:
        return use(std::uint32_t{});
    default:
        return use(std::uint64_t{});
    }
}

template <class Range, class Convert> nb::list to_list(const Range &range, Convert convert) {
    nb::list list;
    for (const auto &entry : range)
        list.append(convert(entry));
    return list;
}

nb::dict to_dict(const std::map<std::string_view, std::size_t> &offsets) {
    nb::dict dict;
    for (const auto &[key, offset] : offsets)
        dict[nb::cast(key)] = offset;
    return dict;
}

struct BoundProgram : Program {
    explicit BoundProgram(Program &&program) : Program(std::move(program)) {}
    BoundProgram(const BoundProgram &) = delete;

    std::vector<std::int64_t> columns;
    std::size_t nvars = 0;
};

void bind_parser(nb::module_ &module) {
    PyObject *error = PyErr_NewException("sparsefactor._kernel.text.ParseError", nullptr, nullptr);
    module.attr("ParseError") = nb::handle(error);
    nb::register_exception_translator(
        [](const std::exception_ptr &thrown, void *type) {
            try {
                std::rethrow_exception(thrown);
            } catch (const ParseError &e) {
                PyErr_SetObject(static_cast<PyObject *>(type),
                                nb::make_tuple(e.problem, e.begin, e.end).ptr());
            }
        },
        error);

    nb::class_<BoundProgram>(module, "Program")
        .def(
            "__init__",
            [](BoundProgram *self, const nb::bytes &data, std::size_t nesting_limit, bool is_opaque,
               std::vector<std::string> heads, bool is_matrix) {
                const Options options{nesting_limit, is_opaque, std::move(heads), is_matrix};
                new (self) BoundProgram(parse(view(data), options, checkpoint));
            },
            nb::arg(), nb::arg(), nb::arg() = false, nb::arg() = nb::tuple(), nb::arg() = false,
            nb::keep_alive<1, 2>())
        .def("atoms",
             [](const BoundProgram &self) {
                 return to_list(self.atoms, [](const Atom &atom) {
                     return nb::make_tuple(atom.spelling, atom.offset);
                 });
             })
        .def("steps",
             [](const BoundProgram &self) {
                 return to_list(self.steps, [](const Step &step) {
                     constexpr const char *NAMES[] = {"leaf",      "sum",         "product",
                                                      "power",     "raise",       "determinant",
                                                      "resultant", "discriminant"};
                     return nb::make_tuple(NAMES[static_cast<int>(step.op)], step.value,
                                           step.offset, step.begin, step.end);
                 });
             })
        .def("doubts", [](const BoundProgram &self) { return to_dict(self.doubts); })
        .def("moduli", [](const BoundProgram &self) { return to_dict(self.moduli); })
        .def("eliminated", [](const BoundProgram &self) { return to_dict(self.eliminated); })
        .def("bind",
             [](BoundProgram &self, std::vector<std::int64_t> columns, std::int64_t nvars) {
                 const auto is_column = [&](std::int64_t column) {
                     return column >= CONSTANT && column < nvars;
                 };
                 require(self.columns.empty() && nvars >= 0 &&
                         std::ranges::all_of(columns, is_column));
                 self.columns = std::move(columns);
                 self.nvars = nvars;
             })
        .def(
            "table",
            [](const BoundProgram &self, std::size_t leaf) {
                require(self.columns.size() == self.atoms.size());
                return Table(self, leaf, self.columns, self.nvars, checkpoint);
            },
            nb::keep_alive<0, 1>());
}

void bind_table(nb::module_ &module) {
    nb::class_<Table>(module, "Table")
        .def("__len__", &Table::size)
        .def_ro("shifts", &Table::shifts)
        .def_ro("degree", &Table::degree)
        .def_ro("digits", &Table::digits)
        .def("scalars",
             [](const Table &self) {
                 return to_list(self.scalars, [](const Scalar &scalar) {
                     const auto pair = [](const Factor &factor) {
                         return nb::make_tuple(factor.atom, factor.exponent);
                     };
                     return nb::make_tuple(nb::tuple(to_list(scalar.factors, pair)), scalar.offset);
                 });
             })
        .def("scalar_rows",
             [](const Table &self) {
                 std::vector<std::uint32_t> rows = self.scalar_of_term;
                 rows.resize(self.size());
                 return rows;
             })
        .def("write", [](const Table &self, const ConstLimbs &values, const Exponents &exponents,
                         const Limbs &limbs) {
            require(exponents.shape(0) == self.size() && exponents.shape(1) == self.shifts.size());
            require(limbs.shape(0) == self.size() && values.shape(0) == self.scalars.size());
            require(limbs.shape(1) == values.shape(1) && limbs.shape(2) == values.shape(2));
            return with_exponent_type(exponents, [&]<class Unsigned>(Unsigned) {
                return self.write(values.data(), {limbs.shape(1), limbs.shape(2)},
                                  static_cast<Unsigned *>(exponents.data()), limbs.data(),
                                  checkpoint);
            });
        });
}

nb::object to_python(const Head &head) {
    if (!head.name.end) return nb::none();
    return nb::make_tuple(head.keyword.begin, head.keyword.end, head.name.begin, head.name.end,
                          head.end, head.sign.begin, head.sign.end);
}

nb::list split_text(const nb::bytes &data, std::string_view lines, std::string_view closers) {
    const Lines mode = lines == "join"    ? Lines::Join
                       : lines == "split" ? Lines::Split
                                          : Lines::Auto;
    const auto list = [](const List &list) {
        return nb::make_tuple(list.bracket.end - 1, list.is_wrapper, to_python(list.head));
    };
    return to_list(split(view(data), mode, closers, checkpoint), [&](const Item &item) {
        return nb::make_tuple(item.begin, item.end, item.marks, item.start, to_python(item.head),
                              item.opened.empty() ? nb::object(nb::tuple())
                                                  : to_list(item.opened, list),
                              item.closed);
    });
}

std::string print(const ConstExponents &exponents, const WriteCoefficient &write,
                  const std::vector<std::string> &names, const Notation &notation) {
    require(exponents.shape(1) == names.size());
    return with_exponent_type(exponents, [&]<class Unsigned>(Unsigned) {
        return print_terms(static_cast<const Unsigned *>(exponents.data()), exponents.shape(0),
                           names, write, notation, checkpoint);
    });
}

void bind_printer(nb::module_ &module) {
    nb::class_<Notation>(module, "Notation")
        .def(nb::init<std::string, std::string, std::string, bool>());
    module.def("print_integers", [](const ConstExponents &exponents, const ConstLimbs &limbs,
                                    const std::vector<std::string> &names,
                                    const Notation &notation) {
        require(limbs.shape(0) == exponents.shape(0) && limbs.shape(1) == 1 && limbs.shape(2) > 0);
        return print(exponents, integer_writer(limbs.data(), limbs.shape(2)), names, notation);
    });
    module.def("print_texts",
               [](const ConstExponents &exponents, const std::vector<std::string> &coefficients,
                  const std::vector<std::string> &names, const Notation &notation) {
                   require(coefficients.size() == exponents.shape(0));
                   const auto write = [&](std::size_t row, std::string &out) {
                       const bool negative = coefficients[row].starts_with('-');
                       out.append(coefficients[row], negative);
                       return negative;
                   };
                   return print(exponents, write, names, notation);
               });
}

}  // namespace

NB_MODULE(text, module) {
    bind_parser(module);
    bind_table(module);
    bind_printer(module);
    module.def("split", &split_text);
}
