#include "parser_check.h"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  pg_paths::lang::check_parser(pg_paths::lang::parse_cypher, data, size);
  return pg_paths::lang::check_parser(pg_paths::lang::parse_gql, data, size);
}
