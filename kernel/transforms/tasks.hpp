// Sharing independent tasks among threads. The sharing affects no result.
#pragma once

#include "core/running.hpp"

class Tasks {
  public:
    Tasks(Unlocked &run, size_t threads) : run(run), threads_(threads) {}

    Unlocked &run;

    // Each thread calls make_worker() once, and its result on task after task. A task handles about
    // `work` residues.
    template <class MakeWorker> void each(size_t count, size_t work, MakeWorker make_worker) {
        const size_t least = run.has_helpers() ? work_worth_a_helper : work_worth_a_thread;
        const size_t threads = threads_ > 1 ? std::min({threads_, count, count * work / least}) : 1;
        if (threads <= 1) {
            auto worker = make_worker();
            for (size_t task = 0; task < count; task++) {
                worker(task);
                run.poll(work * steps_for_each_residue);
            }
            return;
        }
        // A thread does its own range first, whose data it may still hold, and then helps the
        // others.
        std::vector<Range> ranges(threads);
        for (size_t i = 0; i < threads; i++) {
            ranges[i].next = count * i / threads;
            ranges[i].end = count * (i + 1) / threads;
        }
        run.in_threads(threads, [&](size_t thread, Unlocked &own_run) {
            auto worker = make_worker();
            for (size_t i = 0; i < threads; i++) {
                Range &range = ranges[(thread + i) % threads];
                for (size_t task; (task = range.next++) < range.end;) {
                    worker(task);
                    own_run.poll(work * steps_for_each_residue);
                }
            }
        });
    }

  private:
    // Transforming fewer residues takes less time than starting a thread, or than calling on one.
    static constexpr size_t work_worth_a_thread = 1 << 15, work_worth_a_helper = 1 << 11;
    static constexpr size_t steps_for_each_residue = 4;

    // Aligned so that two threads never count in one line of the cache.
    struct alignas(128) Range {
        std::atomic<size_t> next;
        size_t end;
    };

    size_t threads_;
};
