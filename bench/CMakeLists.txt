find_package(Threads REQUIRED)
find_package(ZLIB REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_executable(path_bench ${sources})
set_target_properties(path_bench PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_include_directories(path_bench PRIVATE .)
target_link_libraries(path_bench PRIVATE pg_client Threads::Threads ZLIB::ZLIB)

# Boost Graph is a contender: it runs fully optimized and without its assertions.
set_source_files_properties(peers/boost_graph.cpp peers/boost_budget.cpp
  PROPERTIES COMPILE_OPTIONS "-O3;-DNDEBUG")
