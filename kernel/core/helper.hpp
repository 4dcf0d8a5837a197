// A thread that takes one job after another, and starts on each within microseconds.
#pragma once

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <functional>
#include <mutex>
#include <thread>
#include <utility>

// Only its owner calls a helper. Each job that is offered must be withdrawn or waited for.
class Helper {
  public:
    using Clock = std::chrono::steady_clock;

    // Throws std::system_error if the system has no thread to spare.
    Helper() : thread_([this] { serve(); }) {}
    ~Helper() {
        enter(dismissed);
        thread_.join();
    }

    // The job must not throw.
    void offer(std::function<void()> job) {
        job_ = std::move(job);
        enter(offered);
    }

    // Takes the job back, unless the thread has started on it.
    bool withdraw() { return leave_offer(idle); }

    bool finishes_within(Clock::duration time) {
        return reaches([](State state) { return state == idle; }, time);
    }

  private:
    enum State { idle, offered, working, dismissed };
    // Waking a thread takes about a tenth of this, so one sleeps only after so long a wait.
    static constexpr std::chrono::microseconds wakeful_time{1000};

    void serve() {
        const auto is_called = [](State state) { return state != idle; };
        while (state_ != dismissed) {
            if (!reaches(is_called, std::chrono::hours(1)) || !leave_offer(working)) continue;
            job_();
            enter(idle);
        }
    }

    bool leave_offer(State next) {
        State expected = offered;
        return state_.compare_exchange_strong(expected, next);
    }

    void enter(State state) {
        state_ = state;
        if (!sleepers_) return;
        const std::lock_guard held(lock_);
        changed_.notify_all();
    }

    bool reaches(bool (*wanted)(State), Clock::duration time) {
        for (const auto start = Clock::now(); Clock::now() - start < wakeful_time;) {
            if (wanted(state_)) return true;
            std::this_thread::yield();
        }
        std::unique_lock held(lock_);
        sleepers_++;
        const bool reached = changed_.wait_for(held, time, [&] { return wanted(state_); });
        sleepers_--;
        return reached;
    }

    std::atomic<State> state_ = idle;
    std::atomic<int> sleepers_ = 0;
    std::function<void()> job_;
    std::mutex lock_;
    std::condition_variable changed_;
    std::thread thread_;
};
