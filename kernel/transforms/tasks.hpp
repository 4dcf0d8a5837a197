// Sharing independent tasks among threads. The sharing affects no result.
#pragma once

#include <atomic>

#include "core/arrays.hpp"

class Tasks {
  public:
    Tasks(Unlocked &run, size_t threads) : run(run), threads_(threads) {}

    Unlocked &run;

    // Each thread calls make_worker() once, and its result on task after task. A task handles about
    // `work` residues. Only the calling thread can be told to stop, and then stops the others.
    template <class MakeWorker> void each(size_t count, size_t work, MakeWorker make_worker) {
        std::atomic<size_t> next = 0;
        const auto serve = [&](bool polls) {
            try {
                auto worker = make_worker();
                for (size_t task; (task = next++) < count;) {
                    worker(task);
                    if (polls) run.poll(work * steps_for_each_residue);
                }
            } catch (...) {
                next = count;
                throw;
            }
        };
        std::vector<std::future<void>> others;
        for (size_t i = 1; i < std::min({threads_, count, count * work / work_worth_a_thread}); i++)
            others.push_back(std::async(serve, false));
        serve(true);
        for (auto &other : others)
            other.get();
    }

  private:
    // Transforming fewer residues than this takes less time than starting a thread.
    static constexpr size_t work_worth_a_thread = 1 << 15;
    static constexpr size_t steps_for_each_residue = 4;

    size_t threads_;
};
