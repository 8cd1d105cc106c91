# The server-free core and its tests. The extension itself is built by the Makefile.
cmake_minimum_required(VERSION 3.18)
project(pg_paths LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()
set(CMAKE_CXX_FLAGS_RELEASE -O2)

option(WERROR "Treat warnings as errors" OFF)
add_compile_options(-Wall -Wextra $<$<BOOL:${WERROR}>:-Werror>)

file(GLOB_RECURSE core_sources CONFIGURE_DEPENDS
  src/base/*.cpp src/graph/*.cpp src/search/*.cpp src/lang/*.cpp)
add_library(core STATIC ${core_sources})
target_include_directories(core PUBLIC src)

enable_testing()
file(GLOB_RECURSE unit_sources CONFIGURE_DEPENDS test/unit/*.cpp)
if(unit_sources)
  find_package(GTest REQUIRED)
  add_executable(unit_tests ${unit_sources})
  target_include_directories(unit_tests PRIVATE test)
  target_link_libraries(unit_tests PRIVATE core GTest::gtest_main rapidcheck)
  add_test(NAME unit_tests COMMAND unit_tests)
endif()
