// Long loops: giving way to Python during them, and sharing them among threads.
#pragma once

#include <deque>

#include "arrays.hpp"
#include "helper.hpp"
#include "interpreter.hpp"

// Releases the interpreter lock for its lifetime. Loops report their work to `poll`, which throws
// on Ctrl-C or a passed deadline. The clock decides only when to ask, never what is computed.
class Unlocked {
  public:
    using Job = std::function<void(size_t, Unlocked &)>;

    Unlocked() { released_.emplace(); }

    void poll(size_t work) {
        if ((work_ += work) >= work_between_clock_reads) ask();
    }

    // Calls job(i, its run) for each i below `count`, side by side. If one throws, so does this.
    // The further threads stay for the next such call, and end with this run.
    void in_threads(size_t count, const Job &job) {
        if (count == 1) return job(0, *this);
        const size_t helped = hire(count - 1);
        std::atomic<bool> stop = false;
        std::vector<std::exception_ptr> errors(helped);
        const auto help = [&](size_t helper) {
            try {
                Unlocked own_run(stop);
                job(helper + 1, own_run);
            } catch (const Stopped &) {
            } catch (...) {
                errors[helper] = std::current_exception();
                stop = true;
            }
        };
        for (size_t i = 0; i < helped; i++)
            (*helpers_)[i].offer([&help, i] { help(i); });
        try {
            for (size_t i = 0; i < count; i++)
                if (i == 0 || i > helped || (*helpers_)[i - 1].withdraw()) job(i, *this);
            for (Helper &helper : *helpers_)
                while (!helper.finishes_within(pause_between_questions))
                    ask();
        } catch (...) {
            stop = true;
            for (Helper &helper : *helpers_)
                while (!helper.withdraw() && !helper.finishes_within(pause_between_questions)) {
                }
            throw;
        }
        for (const std::exception_ptr &error : errors)
            if (error) std::rethrow_exception(error);
    }

    bool has_helpers() const { return helpers_.has_value(); }

  private:
    struct Stopped {};
    using Clock = Helper::Clock;
    static constexpr size_t work_between_clock_reads = 1 << 18;  // a few milliseconds at most
    static constexpr std::chrono::milliseconds pause_between_questions{50};

    // For a further thread, which never asks Python: its `poll` throws Stopped once told to.
    explicit Unlocked(const std::atomic<bool> &stop) : stop_(&stop) {}

    // How many of the wanted helpers there are.
    size_t hire(size_t wanted) {
        if (!helpers_) helpers_.emplace();
        try {
            while (helpers_->size() < wanted)
                helpers_->emplace_back();
        } catch (const std::system_error &) {
            return helpers_->size();
        }
        return wanted;
    }

    [[gnu::noinline]] void ask() {
        work_ = 0;
        if (stop_) {
            if (*stop_) throw Stopped();
            return;
        }
        if (Clock::now() - asked_ < pause_between_questions) return;
        released_.reset();
        try {
            call_control("checkpoint");
        } catch (...) {
            released_.emplace();
            throw;
        }
        released_.emplace();
        asked_ = Clock::now();
    }

    std::optional<Released> released_;
    std::optional<std::deque<Helper>> helpers_;
    const std::atomic<bool> *stop_ = nullptr;
    size_t work_ = 0;
    Clock::time_point asked_ = Clock::now();
};

// Needs the interpreter lock.
inline size_t allowed_threads() {
    return nb::cast<size_t>(call_control("current_run").attr("threads"));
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

    // Calls job(shard, first, end, its run) for each.
    template <class Job> void each(Unlocked &run, Job job) const {
        const auto start = [&](size_t shard) { return terms_ * shard / count; };
        run.in_threads(count, [&](size_t shard, Unlocked &own_run) {
            job(shard, start(shard), start(shard + 1), own_run);
        });
    }

  private:
    // Fewer terms than this take less time than starting a thread.
    static constexpr size_t terms_worth_a_thread = 1 << 14;

    size_t terms_;
};

template <class Job> auto unlocked(Job job) {
    Unlocked run;
    return job(run);
}
