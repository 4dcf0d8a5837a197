cmake_minimum_required(VERSION 3.18...4.0)
project(sparsefactor LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)

find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)

# NOMINSIZE: nanobind would otherwise optimise the hot loops for size.
file(GLOB kernel_sources CONFIGURE_DEPENDS kernel/*.cpp)
nanobind_add_module(_kernel NOMINSIZE ${kernel_sources})
find_package(Threads REQUIRED)
target_link_libraries(_kernel PRIVATE Threads::Threads)
install(TARGETS _kernel LIBRARY DESTINATION sparsefactor)

file(GLOB text_sources CONFIGURE_DEPENDS kernel/text/*.cpp)
if(text_sources)
  nanobind_add_module(_text_kernel NOMINSIZE ${text_sources})
  install(TARGETS _text_kernel LIBRARY DESTINATION sparsefactor)
endif()
