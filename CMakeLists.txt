# The server-free core, the C++ tests, the fuzzers and the benchmark. The Makefile builds the
# extension itself.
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
option(SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(FUZZ "Build the libFuzzer targets, with the sanitizers (needs clang)" OFF)

add_compile_options(-Wall -Wextra $<$<BOOL:${WERROR}>:-Werror>)
if(SANITIZE OR FUZZ)
  add_compile_options(-g -fsanitize=address,undefined -fno-sanitize-recover=all)
  add_link_options(-fsanitize=address,undefined)
endif()
if(FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link)
endif()

# As in the Makefile, PROFILE's flags come last, so that PROFILE=-O0 holds.
set(PROFILE "$ENV{PROFILE}" CACHE STRING "More compiler flags")
separate_arguments(profile_flags UNIX_COMMAND "${PROFILE}")
add_compile_options(${profile_flags})
# Without this, ccache would expand each precompiled header anew.
add_compile_options($<$<CXX_COMPILER_ID:GNU>:-fpch-preprocess>)

find_program(PG_CONFIG pg_config REQUIRED)
function(ask_pg_config variable option)
  execute_process(COMMAND ${PG_CONFIG} ${option}
    OUTPUT_VARIABLE answer OUTPUT_STRIP_TRAILING_WHITESPACE)
  set(${variable} ${answer} PARENT_SCOPE)
endfunction()
ask_pg_config(pg_client_headers --includedir)
ask_pg_config(pg_server_headers --includedir-server)
ask_pg_config(pg_libraries --libdir)

file(GLOB_RECURSE core_sources CONFIGURE_DEPENDS
  src/base/*.cpp src/graph/*.cpp src/search/*.cpp src/lang/*.cpp
  src/store/model/cost_model.cpp src/store/model/upkeep_costs.cpp src/store/open/choose_source.cpp)
add_library(core STATIC ${core_sources})
target_include_directories(core PUBLIC src)
# Only tests and fuzzers link this copy.
target_compile_definitions(core PUBLIC PG_PATHS_ASSERTIONS)
target_precompile_headers(core PRIVATE <base/standard_headers.h>)

# Here only so that the compile database covers the server side.
file(GLOB_RECURSE server_side_sources CONFIGURE_DEPENDS src/*.cpp test/cluster/*.cpp)
list(REMOVE_ITEM server_side_sources ${core_sources})
add_library(server_side OBJECT EXCLUDE_FROM_ALL ${server_side_sources})
target_include_directories(server_side SYSTEM PRIVATE ${pg_server_headers})
target_compile_definitions(server_side PRIVATE _GNU_SOURCE)
target_link_libraries(server_side PRIVATE core)

find_library(LIBPQ pq HINTS ${pg_libraries} REQUIRED)
add_library(pg_client STATIC test/support/connection.cpp)
target_include_directories(pg_client PUBLIC test)
target_include_directories(pg_client SYSTEM PUBLIC ${pg_client_headers})
target_link_libraries(pg_client PUBLIC ${LIBPQ})

enable_testing()
add_subdirectory(test)
if(EXISTS ${PROJECT_SOURCE_DIR}/bench/CMakeLists.txt)
  add_subdirectory(bench)
endif()
