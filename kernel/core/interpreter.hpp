// Leaving the interpreter, and calling back into it.
//
// When a program ends, Python ends each daemon thread as it next asks for the interpreter lock, by
// unwinding its stack. Through the kernel's frames that would abort the process, so such a thread
// sleeps here instead until the process is gone. No table that its loops read is ever destroyed.
#pragma once

#include <nanobind/nanobind.h>

#include <chrono>
#include <thread>

// `call` uses only Python's C interface, so nothing but the end of the thread unwinds it.
template <class Call> [[gnu::noinline]] void enter_python(Call call) {
    struct Guard {
        bool returned = false;
        ~Guard() {
            while (!returned)
                std::this_thread::sleep_for(std::chrono::hours(1));
        }
    } guard;
    call();
    guard.returned = true;
}

// Handles signals, then calls a function of _runtime/control.py. Needs the interpreter lock.
inline nanobind::object call_control(const char *function) {
    PyObject *result = nullptr;
    enter_python([&] {
        if (PyErr_CheckSignals()) return;
        PyObject *const control = PyImport_ImportModule("sparsefactor._runtime.control");
        if (control) result = PyObject_CallMethod(control, function, nullptr);
        Py_XDECREF(control);
    });
    if (!result) throw nanobind::python_error();
    return nanobind::steal(result);
}

// Releases the interpreter lock for its lifetime.
class Released {
  public:
    Released() : thread_(PyEval_SaveThread()) {}
    Released(const Released &) = delete;
    ~Released() {
        enter_python([&] { PyEval_RestoreThread(thread_); });
    }

  private:
    PyThreadState *const thread_;
};
