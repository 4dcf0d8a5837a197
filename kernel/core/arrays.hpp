// Passing arrays to and from Python.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>

#include <algorithm>
#include <cstdint>
#include <optional>
#include <stdexcept>
#include <vector>

#include "pages.hpp"

namespace nb = nanobind;

using Word = std::uint64_t;
using DoubleWord = unsigned __int128;
using Words = std::vector<Word, PagedAllocator<Word>>;
using Shape = std::vector<std::size_t>;
using std::size_t;

using WordArray = nb::ndarray<const Word, nb::c_contig, nb::device::cpu>;
using IndexArray = nb::ndarray<const std::int64_t, nb::ndim<1>, nb::c_contig, nb::device::cpu>;
using ExponentArray = nb::ndarray<nb::ro, nb::ndim<2>, nb::c_contig, nb::device::cpu>;

inline void require(bool condition, const char *message) {
    if (!condition) throw std::invalid_argument(message);
}

inline Shape shape_of(const WordArray &array) {
    return {array.shape_ptr(), array.shape_ptr() + array.ndim()};
}

// Hands the vector's memory to NumPy. Needs the interpreter lock.
template <class T, class Allocator>
nb::object to_numpy(std::vector<T, Allocator> &&values, const Shape &shape) {
    using Vector = std::vector<T, Allocator>;
    values.reserve(1);  // NumPy wants an address even for an empty array
    auto *kept = new Vector(std::move(values));
    nb::capsule owner(kept, [](void *p) noexcept { delete static_cast<Vector *>(p); });
    return nb::ndarray<nb::numpy, T>(kept->data(), shape.size(), shape.data(), owner).cast();
}

// Calls `job` with a value of the unsigned type that has this many bytes.
template <class Job> auto with_unsigned(size_t bytes, Job job) {
    if (bytes == 1) return job(std::uint8_t{});
    if (bytes == 2) return job(std::uint16_t{});
    if (bytes == 4) return job(std::uint32_t{});
    return job(std::uint64_t{});
}

// Calls `job` with a pointer to the exponents, in their own type.
template <class Job> auto with_exponents(const ExponentArray &exponents, Job job) {
    require(exponents.dtype().code == std::uint8_t(nb::dlpack::dtype_code::UInt),
            "exponents must be unsigned");
    return with_unsigned(exponents.itemsize(),
                         [&]<class E>(E) { return job(static_cast<const E *>(exponents.data())); });
}
