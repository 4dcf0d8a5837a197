// Passing arrays to and from Python, and giving way to it during long loops.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cstdint>
#include <future>
#include <optional>
#include <stdexcept>
#include <vector>

namespace nb = nanobind;

using Word = std::uint64_t;
using DoubleWord = unsigned __int128;
using Words = std::vector<Word>;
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
template <class T> nb::object to_numpy(std::vector<T> &&values, const Shape &shape) {
    values.reserve(1);  // NumPy wants an address even for an empty array
    auto *kept = new std::vector<T>(std::move(values));
    nb::capsule owner(kept, [](void *p) noexcept { delete static_cast<std::vector<T> *>(p); });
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

// Releases the interpreter lock for its lifetime. Loops report their work to `poll`, which throws
// on Ctrl-C or a passed deadline. The clock decides only when to ask, never what is computed.
class Unlocked {
  public:
    struct Stopped {};

    Unlocked() { released_.emplace(); }
    // For a further thread, which never asks Python: its `poll` throws Stopped once told to.
    explicit Unlocked(const std::atomic<bool> &stop) : stop_(&stop) {}

    void poll(size_t work) {
        if ((work_ += work) >= work_between_clock_reads) ask();
    }

    // Waits for another thread, and throws what it threw.
    void await(std::future<void> &other) {
        while (other.wait_for(pause_between_questions) == std::future_status::timeout)
            ask();
        other.get();
    }

  private:
    using Clock = std::chrono::steady_clock;
    static constexpr size_t work_between_clock_reads = 1 << 18;  // a few milliseconds at most
    static constexpr std::chrono::milliseconds pause_between_questions{50};

    [[gnu::noinline]] void ask() {
        work_ = 0;
        if (stop_) {
            if (*stop_) throw Stopped();
            return;
        }
        if (Clock::now() - asked_ < pause_between_questions) return;
        nb::gil_scoped_acquire locked;
        if (PyErr_CheckSignals()) throw nb::python_error();
        nb::module_::import_("sparsefactor._runtime.control").attr("checkpoint")();
        asked_ = Clock::now();
    }

    std::optional<nb::gil_scoped_release> released_;
    const std::atomic<bool> *stop_ = nullptr;
    size_t work_ = 0;
    Clock::time_point asked_ = Clock::now();
};

// Needs the interpreter lock.
inline size_t allowed_threads() {
    const auto run = nb::module_::import_("sparsefactor._runtime.control").attr("current_run")();
    return nb::cast<size_t>(run.attr("threads"));
}

// Calls job(i, its run) for each i below `count`, side by side. If one throws, the others stop.
template <class Job> void in_threads(size_t count, Unlocked &run, Job job) {
    std::atomic<bool> stop = false;
    std::vector<std::future<void>> others;
    try {
        for (size_t i = 1; i < count; i++)
            others.push_back(std::async([&, i] {
                Unlocked own_run(stop);
                job(i, own_run);
            }));
        job(0, run);
        for (auto &other : others)
            run.await(other);
    } catch (...) {
        stop = true;
        throw;
    }
}

// Consecutive ranges of terms, one for each thread that the caller allows. The cut affects no
// result.
class Shards {
  public:
    // `overhead` is the extra work of a shard, in terms. Needs the interpreter lock.
    explicit Shards(size_t terms, size_t overhead = 0) : terms_(terms) {
        const size_t least_terms = terms_worth_a_thread + 4 * overhead;
        if (terms < 2 * least_terms) return;
        count = std::min(terms / least_terms, allowed_threads());
    }

    size_t count = 1;

    // Calls job(shard, first, end, a pointer to its run) for each.
    template <class Job> void each(Unlocked &run, Job job) const {
        const auto start = [&](size_t shard) { return terms_ * shard / count; };
        in_threads(count, run, [&](size_t shard, Unlocked &own_run) {
            job(shard, start(shard), start(shard + 1), &own_run);
        });
    }

  private:
    // Fewer terms than this take less time than starting a thread.
    static constexpr size_t terms_worth_a_thread = 1 << 14;

    size_t terms_;
};

inline void poll(Unlocked *run, size_t work) {
    if (run) run->poll(work);
}

template <class Job> auto unlocked(Job job) {
    Unlocked run;
    return job(run);
}
