// The kernel holds only hot loops. src/sparsefactor/_kernel/core.pyi documents what Python sees.
#include "field.hpp"

void bind_field(nb::class_<Field> &);
void bind_field_products(nb::class_<Field> &);
void bind_series(nb::class_<Field> &);
void bind_hull(nb::module_ &);
void bind_integer_products(nb::module_ &);
void bind_monomials(nb::module_ &);
void bind_peeling(nb::module_ &);
void bind_steps(nb::module_ &);
void bind_terms(nb::module_ &);
void bind_vectors(nb::module_ &);

NB_MODULE(core, module) {
    nb::set_leak_warnings(false);  // cached fields live until the interpreter ends
    nb::class_<Field> field(module, "Field");
    bind_field(field);
    bind_field_products(field);
    bind_series(field);
    bind_hull(module);
    bind_integer_products(module);
    bind_monomials(module);
    bind_peeling(module);
    bind_steps(module);
    bind_terms(module);
    bind_vectors(module);
}
