#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <set>
#include <string>

namespace pg_paths::bench {

enum class Role : std::uint8_t { kRoad, kSocial, kRmat };

// As --graphs spells it.
std::string name_of(Role role);

// How much data is generated, and how much is asked of it.
struct Scale {
  std::uint32_t road_side = 512;
  int social_bits = 16;
  std::size_t social_ties = 180'000;
  int rmat_bits = 20;
  std::size_t rmat_edges = 10'000'000;
  std::size_t pairs = 2000;
  std::size_t matrix_side = 100;
  std::size_t transactions = 2000;  // in each round
  std::size_t copied_rows = 1'000'000;
  std::size_t road_copies = 16;
};

struct Options {
  std::set<std::string> targets;  // empty for the default ones
  std::set<Role> roles = {Role::kRoad, Role::kSocial, Role::kRmat};
  std::string road_file;
  std::string social_file;
  std::string kuzu_peer;
  std::string release_server;  // how to connect to one with an earlier release
  std::string restart_command;
  std::string markdown_file;
  std::string chart_file;
  Scale scale;
  std::uint64_t seed = 1;
  std::uint64_t runs = 1;
  double seconds = 10;
  double peer_seconds = 20;
  double timeout_seconds = 120;
  std::size_t index_checks = 300;
  bool peers = true;
};

// Empty once --help is answered. Throws std::invalid_argument.
std::optional<Options> parse_options(int argc, char** argv);

}  // namespace pg_paths::bench
