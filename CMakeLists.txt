cmake_minimum_required(VERSION 3.18...3.31)
project(helly LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
option(HELLY_WERROR "Treat compiler warnings as errors" OFF)
option(HELLY_SANITIZE "Build unoptimised, with assertions, ASan and UBSan" OFF)

find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)
find_package(Threads REQUIRED)

if(HELLY_SANITIZE)
  # These come after the build type's flags, and so override them.
  add_compile_options(-O0 -g1 -UNDEBUG -D_GLIBCXX_ASSERTIONS
    -fsanitize=address,undefined -fno-sanitize-recover=all)
  add_link_options(-fsanitize=address,undefined)
  set(keep_symbols NOSTRIP)
endif()

function(helly_module name)
  nanobind_add_module(${name} NB_STATIC NOMINSIZE NB_SUPPRESS_WARNINGS ${keep_symbols} ${ARGN})
  target_include_directories(${name} PRIVATE core)
  target_link_libraries(${name} PRIVATE Threads::Threads)
  if(NOT MSVC)
    target_compile_options(${name} PRIVATE -Wall -Wextra $<$<BOOL:${HELLY_WERROR}>:-Werror>)
    # The comma operator hides several statements in one. Only Clang can say so.
    target_compile_options(${name} PRIVATE $<$<CXX_COMPILER_ID:Clang,AppleClang>:-Wcomma>)
  endif()
  install(TARGETS ${name} LIBRARY DESTINATION helly/_native)
endfunction()

# The slowest to compile come first, so that the cores finish together.
helly_module(_core
  core/python/search.cpp
  core/python/elimination.cpp
  core/python/closure.cpp
  core/python/explain.cpp
  core/python/algebra.cpp
  core/python/core_module.cpp
  core/graph/triangulation.cpp
  core/simd/row_kernels.cpp)
helly_module(_text core/python/text_module.cpp)
