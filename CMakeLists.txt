cmake_minimum_required(VERSION 3.18...4.0)
project(sparsefactor LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)

find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)

find_package(Threads REQUIRED)

set(common_headers
  <nanobind/nanobind.h> <nanobind/ndarray.h> <algorithm> <charconv> <chrono> <condition_variable>
  <deque> <functional> <numeric> <optional> <span> <string> <thread> <unordered_map> <variant> <vector>)

# Each folder of kernel/ that has a module.cpp is a module of sparsefactor._kernel.
file(GLOB modules CONFIGURE_DEPENDS kernel/*/module.cpp)
foreach(module IN LISTS modules)
  get_filename_component(folder ${module} DIRECTORY)
  get_filename_component(name ${folder} NAME)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  # NOMINSIZE: nanobind would otherwise optimise the hot loops for size.
  nanobind_add_module(${name} NOMINSIZE ${sources})
  target_include_directories(${name} PRIVATE kernel)
  target_link_libraries(${name} PRIVATE Threads::Threads)
  # Parsing the headers would take longer than compiling most files, so it is done once for all.
  set_target_properties(${name} PROPERTIES DEFINE_SYMBOL "")
  if(first_module)
    target_precompile_headers(${name} REUSE_FROM ${first_module})
  else()
    set(first_module ${name})
    target_precompile_headers(${name} PRIVATE ${common_headers})
  endif()
  install(TARGETS ${name} LIBRARY DESTINATION sparsefactor/_kernel)
endforeach()
