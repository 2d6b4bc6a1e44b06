cmake_minimum_required(VERSION 3.18...3.31)
project(helly LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
option(HELLY_WERROR "Treat compiler warnings as errors" OFF)

find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)
find_package(Threads REQUIRED)

function(helly_module name)
  nanobind_add_module(${name} NB_STATIC NOMINSIZE NB_SUPPRESS_WARNINGS ${ARGN})
  target_link_libraries(${name} PRIVATE Threads::Threads)
  if(NOT MSVC)
    target_compile_options(${name} PRIVATE -Wall -Wextra $<$<BOOL:${HELLY_WERROR}>:-Werror>)
  endif()
  install(TARGETS ${name} LIBRARY DESTINATION helly/_native)
endfunction()

file(GLOB reasoning_sources CONFIGURE_DEPENDS core/reasoning/*.cpp)
file(GLOB text_sources CONFIGURE_DEPENDS core/text/*.cpp)
list(REVERSE reasoning_sources)  # the search takes longest to compile, so it starts first
helly_module(_core ${reasoning_sources})
helly_module(_text ${text_sources})
